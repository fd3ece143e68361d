"""The test of a form's own responses, for scales whose key collapses them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Instruments
from outcomes.analysis.records import Row, attempt, schema_of_mart, table_of
from outcomes.analysis.targets import Part
from outcomes.analysis.validation.rasch import category_rows
from outcomes.analysis.validation.study import require_persons
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.irt.categories import category_table


def response_statistics(instruments: Instruments, responses: pl.DataFrame) -> pl.DataFrame:
    """`responses` is `int_sample_responses`."""
    rows = []
    for (name,), own in responses.partition_by("instrument", as_dict=True).items():
        instrument = instruments[str(name)]
        parts = [Part(instrument, scale) for scale in instrument.scales if scale.adds_items]
        for part in [part for part in parts if part.scale.model] or parts:
            if any(len(item.points) < len(item.choices) for item in part.items):
                keys = {"instrument": name, "scale": part.scale.name}
                rows += [keys | row for row in attempt(partial(_uncollapsed, part, own), {})]
    return table_of(rows, schema_of_mart("response_statistics"))


def _uncollapsed(part: Part, responses: pl.DataFrame) -> Iterator[Row]:
    choices = part.items[0].choices
    if len({tuple((c.response, c.points) for c in item.choices) for item in part.items}) > 1:
        raise NotEstimable("the items do not share one set of responses")
    own = responses.filter(pl.col("item").is_in(part.scale.members))
    require_persons(n := own["draw"].n_unique())
    codes = [choice.response for choice in choices]
    column = own["item"].replace_strict(part.scale.members, range(len(part.items))).to_numpy()
    category = np.searchsorted(codes, own["response"].to_numpy())
    is_reversed = np.array([item.is_reversed for item in part.items])[column]
    answers = np.full((n, len(part.items)), -1, np.int8)
    answers[own["draw"].rank("dense").to_numpy() - 1, column] = np.where(
        is_reversed, len(codes) - 1 - category, category
    )
    for row, choice in zip(
        category_rows(category_table(answers, len(codes))), choices, strict=True
    ):
        yield row | {"response": choice.response, "points": choice.points}
