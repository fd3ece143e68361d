"""Running every analysis of each instrument in use."""

from collections.abc import Iterable

import polars as pl

from outcomes.analysis.records import Row, schema_of, schema_of_mart, table_of
from outcomes.analysis.validation import classical
from outcomes.analysis.validation.study import Study
from outcomes.psychometrics.threads import one_blas_thread

_MARTS = (
    "scale_statistics",
    "item_statistics",
    "category_statistics",
    "principal_components",
    "cutoff_accuracy",
    "group_comparisons",
    "factor_fit",
    "factor_loadings",
    "factor_correlations",
    "proposals",
)
_INTERMEDIATE = {
    "person_measures": schema_of(
        text="instrument scale status",
        whole="assessment_id",
        real="measure centred_measure se infit outfit infit_z outfit_z",
    ),
    "dif_tests": schema_of(
        text="instrument scale name attribute item method parameter contrast status",
        whole="n_persons",
        real="test_statistic df p p_adjusted effect",
        flag="is_flagged",
    ),
}


def validation_fits(studies: Iterable[Study]) -> pl.DataFrame:
    """Returns one row for each instrument, with a list of rows for each table."""
    schemas = {name: schema_of_mart(name) for name in _MARTS} | _INTERMEDIATE
    fits = []
    for study in studies:
        rows = [*classical.statistics(study), *classical.reliable_ranges(study)]
        if study.plan:
            rows += _requested_analyses(study)
        key = {"instrument": study.instrument.id}
        fits.append(key | {name: [x | key for x in rows if x["table"] == name] for name in schemas})
    lists = pl.Schema({name: pl.List(pl.Struct(schema)) for name, schema in schemas.items()})
    return table_of(fits, pl.Schema(schema_of(text="instrument") | lists))


def _requested_analyses(study: Study) -> list[Row]:
    """Runs the analyses that are only for an instrument listed under `validation`."""
    # Few workspaces ask for these, and importing them takes longer than a small build's models.
    from outcomes.analysis.validation import (
        accuracy,
        comparisons,
        dif,
        factors,
        rasch,
        retest,
        short_form,
    )
    from outcomes.analysis.validation.reduction import WeakItems

    retested = list(retest.agreement(study))
    rows = [
        *retested,
        *accuracy.against_criterion(study),
        *classical.components(study),
        *comparisons.known_groups(study),
        *comparisons.across_bands(study),
    ]
    if not study.parts:
        return rows
    with one_blas_thread():
        biased = list(dif.tests(study))
        flagged = {row["item"] for row in biased if row.get("is_flagged")}
        fitted = [*biased, *rasch.analyses(study), *factors.analyses(study)]
        weak = WeakItems.among([*fitted, *retested])
        return [*rows, *fitted, *weak.proposal(), *short_form.proposal(study, flagged, weak)]
