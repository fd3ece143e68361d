"""Whether the instruments measure well.

One analysis may give several kinds of result, as a Rasch fit gives those of items and of people.
Each row names its `table`. The costly analyses run once, in the model `validation_fits`, and the
other models take their own rows from that.
"""

from collections.abc import Callable, Iterator
from typing import Any

import polars as pl

from outcomes.analysis.engine import collect
from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.analysis.validation import (
    accuracy,
    classical,
    comparisons,
    dif,
    factors,
    rasch,
    retest,
    short_form,
)
from outcomes.analysis.validation.reduction import WeakItems
from outcomes.analysis.validation.study import Studies, Study
from outcomes.analysis.validation.tables import SCHEMAS
from outcomes.psychometrics.threads import one_blas_thread

_FITTED = (
    "scale_statistics",
    "item_statistics",
    "category_statistics",
    "person_measures",
    "dif_tests",
    "factor_fit",
    "factor_loadings",
    "factor_correlations",
    "proposals",
)
_STATISTICS = (classical.statistics, classical.reliable_ranges)
_ON_REQUEST: dict[str, tuple[Callable[[Study], Iterator[Row]], ...]] = {
    "scale_statistics": (accuracy.against_criterion, retest.agreement),
    "item_statistics": (retest.agreement,),
    "principal_components": (classical.components,),
    "cutoff_accuracy": (accuracy.against_criterion,),
    "group_comparisons": (comparisons.known_groups, comparisons.across_bands),
}
"""These quick analyses run for an instrument that is listed under `validation`."""


def validation_fits(studies: Studies) -> pl.DataFrame:
    """Returns one row for each validated instrument, with a list of rows for each table."""
    fits = []
    for study in (each for each in studies.each(only_requested=True) if each.parts):
        with one_blas_thread():
            biased = list(dif.tests(study))
            flagged = {row["item"] for row in biased if row.get("is_flagged")}
            rows = [*biased, *rasch.analyses(study), *factors.analyses(study)]
            weak = WeakItems.among([*rows, *retest.agreement(study)])
            rows += weak.proposal() + short_form.proposal(study, flagged, weak)
        key = {"instrument": study.instrument.id}
        fits.append(key | {name: [x | key for x in rows if x["table"] == name] for name in _FITTED})
    lists = pl.Schema({name: pl.List(pl.Struct(SCHEMAS[name])) for name in _FITTED})
    return table_of(fits, pl.Schema(schema_of(text="instrument") | lists))


def fitted(table: str, fits: Any) -> pl.DataFrame:
    """Takes the rows of one table out of the relation `validation_fits`."""
    rows = collect(fits).select(table).filter(pl.col(table).list.len() > 0)
    return rows.explode(table).unnest(table)


def results(table: str, studies: Studies) -> pl.DataFrame:
    """Runs the quick analyses that give rows of this table."""
    always = _STATISTICS if table in ("scale_statistics", "item_statistics") else ()
    rows = [
        row | {"instrument": study.instrument.id}
        for study in studies.each(only_requested=not always)
        for analysis in (*always, *(_ON_REQUEST[table] if study.plan else ()))
        for row in analysis(study)
        if row["table"] == table
    ]
    return table_of(rows, SCHEMAS[table])
