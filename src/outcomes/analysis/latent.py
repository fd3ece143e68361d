"""Change in the trait itself, with the items fixed at their calibration."""

from collections.abc import Iterable, Iterator
from functools import partial
from operator import itemgetter

import numpy as np
import polars as pl

from outcomes.analysis import effects
from outcomes.analysis.allowance import Errors, with_calibration_error
from outcomes.analysis.arms import (
    MOST_ARMS,
    OVERALL,
    POOLED,
    Arms,
    boundary_note,
    ordered_arms,
    ordered_services,
    places_of,
    status_of_effect,
)
from outcomes.analysis.catalogue import Options
from outcomes.analysis.clinicians import with_clinicians
from outcomes.analysis.effects import FIRST_TO_LAST, PAIRWISE, last_label, occasion_number
from outcomes.analysis.records import (
    NOT_ESTIMABLE,
    Row,
    attempt,
    estimated,
    schema_of,
    status,
    table_of,
)
from outcomes.analysis.sample import Answered, Sample, places_among
from outcomes.analysis.versions import BASELINE, LATER, Version
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.irt.latent import latent_change

SCHEMA = pl.Schema(
    effects.SCHEMA
    | schema_of(
        text="shifted_items", real="shifted_share unshifted_d unshifted_d_low unshifted_d_high"
    )
)
_LEVELS = (POOLED, OVERALL)


def latent_fits(
    options: Options,
    versions: dict[str, Version],
    sample: Sample,
    errors: Errors,
    shifts: pl.DataFrame,
    clinicians: pl.DataFrame,
) -> pl.DataFrame:
    """Where `shift_tests` has flagged items, each change is fitted again without those."""
    rows = []
    for name, version in versions.items():
        if version.target.kind == "rasch_analogue":
            continue
        sittings = sample.sittings(version.target)
        flagged = set(shifts.filter("is_flagged", name=name)["item"])
        names = [item.name for _, item in version.target.items]
        shifted = [each for each in names if each in flagged]
        changes = with_clinicians(_changes(options, version, sittings), clinicians)
        own = list(with_calibration_error(changes, errors))
        if shifted:
            answers = np.where(np.isin(names, shifted), -1, sittings.answers).astype(np.int8)
            without = _changes(options, version, Answered(sittings.rows, answers))
            _add_corrections(own, with_calibration_error(without, errors), shifted)
            own = [row | {"shifted_share": len(shifted) / len(names)} for row in own]
        rows += own
    return table_of(rows, SCHEMA)


def _add_corrections(rows: list[Row], without: Iterable[Row], shifted: list[str]) -> None:
    key_of = itemgetter("level", "scale", "occasion")
    changes = {key_of(row): row for row in without if row["term"] == "change"}
    for row in rows:
        if row["term"] == "change" and key_of(row) in changes:
            other = changes[key_of(row)]
            row |= {f"unshifted_{name}": other.get(name) for name in ("d", "d_low", "d_high")}
            row["shifted_items"] = ", ".join(shifted)


def _changes(options: Options, version: Version, sittings: Answered) -> Iterator[Row]:
    target, last = version.target, last_label(options)
    first = target.parts[0]
    for source, items in target.sources.items():
        own = Answered(sittings.rows, sittings.answers[:, items]).with_answers()
        for place, (occasion, before, after) in enumerate(comparisons_of(own, last)):
            keys = {
                "instrument": target.name if target.kind == "link" else first.instrument.id,
                "scale": source if target.kind == "link" else first.scale.name,
                "metric": "latent",
                "occasion": occasion,
                "occasion_number": occasion_number(options, occasion),
                "higher_is": first.instrument.direction(first.scale),
                "method": FIRST_TO_LAST if occasion == last else PAIRWISE,
            }
            skips = place > 0 and occasion != last
            note = f"{PAIRWISE}: the occasions between are not used" if skips else ""
            work = partial(_fit, options, version, source, before, after, note)
            fallbacks = ({"term": "change", "level": level} for level in _LEVELS)
            yield from (keys | row for row in attempt(work, *fallbacks))


def comparisons_of(sittings: Answered, last_name: str) -> Iterator[tuple[str, Answered, Answered]]:
    """Yields each later occasion's name, with the baselines and the sittings on that occasion."""
    number = pl.col("occasion_number")
    sittings = sittings.where(
        pl.struct("episode_id", "is_placed_by_date", number).is_first_distinct()
    )
    labelled, dated = (
        sittings.where(~pl.col("is_placed_by_date")),
        sittings.where(pl.col("is_placed_by_date") & pl.col("is_counted")),
    )
    later = labelled.rows.filter(number > 1).sort(number)
    for occasion in later["occasion"].unique(maintain_order=True):
        yield occasion, labelled.where(number == 1), labelled.where(pl.col("occasion") == occasion)
    is_first = number == number.min().over("episode_id")
    if len(last := dated.where((number == number.max().over("episode_id")) & ~is_first)):
        yield last_name, dated.where(is_first), last


def _fit(
    options: Options, version: Version, source: str, before: Answered, after: Answered, note: str
) -> Iterator[Row]:
    persons = pl.concat([before.rows, after.rows]).unique("episode_id", maintain_order=True)
    answers = np.full((2, len(persons), before.answers.shape[1]), -1, np.int8)
    for wave, each in zip(answers, (before, after), strict=True):
        wave[places_among(persons["episode_id"], each.rows["episode_id"])] = each.answers
    names = ordered_arms(persons["arm"], options.reference_arm)
    services = ordered_services(persons["service"])
    service, arm = places_of(persons, services, names)
    counts = np.zeros((2, len(services), len(names)))
    for count, wave in zip(counts, answers, strict=True):
        np.add.at(count, (service, arm), (wave >= 0).any(axis=1))
    arms = Arms(names, counts)
    if not 0 < arms.usable.sum() <= MOST_ARMS:
        raise NotEstimable(f"needs from 1 to {MOST_ARMS} arms with people on both occasions")
    kept = arms.usable[arm]
    overall = latent_change(
        (version.bank(BASELINE, source), version.bank(LATER, source)),
        answers[0, kept],
        answers[1, kept],
        (np.cumsum(arms.usable) - 1)[arm[kept]],
        service[kept],
    )
    for level, fit in zip(_LEVELS, (overall.pooled or overall, overall), strict=True):
        for term, place in arms.terms():
            if place is None:
                yield term | {"level": level} | status(NOT_ESTIMABLE, arms.why_no_difference)
                continue
            effect, limit = arms.claim(fit.effects[place], place, level)
            d = arms.claim(fit.standardised[place], place, level)[0]
            yield (
                term
                | estimated(effect)
                | {
                    "level": level,
                    "n_persons": fit.n_persons,
                    "n_least": arms.n_least(place),
                    "n_seen": None if place else int(arms.totals[1, arms.usable].sum()),
                    "baseline_sd": fit.baseline_sd,
                    "d": d.value,
                    "d_low": d.low,
                    "d_high": d.high,
                    "n_levels": fit.levels,
                    "on_boundary": fit.on_boundary,
                }
                | status_of_effect(limit, note, arms.note or boundary_note(fit.on_boundary))
            )
