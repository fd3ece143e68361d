"""Whether a calibration's items work alike at baseline and at the end of treatment."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Options
from outcomes.analysis.effects import last_label
from outcomes.analysis.latent import comparisons_of
from outcomes.analysis.records import Row, attempt, schema_of, table_of, tested
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.versions import LATER, TEST, Version
from outcomes.psychometrics.irt.invariance import item_shifts

SCHEMA = pl.Schema(schema_of(text="name") | TEST)
LEAST_PERSONS = 50
_MOST_PERSONS = 2000
"""So many on each occasion find any shift that matters. The sample's order is a stable hash."""


def shift_tests(
    options: Options, versions: dict[str, Version], sample: Sample, waves: pl.DataFrame
) -> pl.DataFrame:
    """A link with parameters for each occasion is left out, since it allows for shifts already.

    `waves` is `int_waves`. Where none of them ends treatment, the fullest later one is tested.
    """
    rows, last = [], last_label(options)
    for name, version in versions.items():
        target = version.target
        if target.kind == "rasch_analogue" or LATER in version.banks:
            continue
        instrument = name if target.kind == "link" else target.parts[0].instrument.id
        headline = waves.filter("is_headline", instrument=instrument)["occasion"].to_list()
        comparisons = [
            (occasion, before, after)
            for occasion, before, after in comparisons_of(sample.sittings(target), last)
            if min(len(before), len(after)) >= LEAST_PERSONS
        ]
        labelled = [each for each in comparisons if each[0] != last]
        labelled.sort(key=lambda each: (each[0] in headline, len(each[2])))
        for occasion, before, after in labelled[-1:] + [x for x in comparisons if x[0] == last]:
            keys = {
                "name": name,
                "attribute": "occasion",
                "method": "score",
                "parameter": "intercept",
                "contrast": f"{occasion} against baseline",
            }
            fallbacks = [{"item": item.name} for _, item in target.items]
            work = partial(_tests, version, before, after)
            rows += [keys | row for row in attempt(work, *fallbacks)]
    return table_of(rows, SCHEMA)


def _tests(version: Version, before: Answered, after: Answered) -> Iterator[Row]:
    target, answers = version.target, [each.answers[:_MOST_PERSONS] for each in (before, after)]
    shifts = item_shifts(answers[0], answers[1], version.record["model"], target.categories)
    n_tested = sum(shift is not None for shift in shifts)
    for (_, item), shift in zip(target.items, shifts, strict=True):
        keys = {"item": item.name, "n_persons": len(answers[1])}
        if shift is None:
            yield keys | {"status": "its answers do not vary on both occasions"}
        else:
            yield (
                keys
                | tested(shift.test)
                | {
                    "p_adjusted": np.minimum(shift.test.p * n_tested, 1),
                    "effect": shift.size,
                    "is_flagged": shift.is_flagged,
                }
            )
