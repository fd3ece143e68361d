"""Whether the instruments measure well. Every analysis gives rows of one sparse table."""

from collections.abc import Iterator

import polars as pl

from outcomes.analysis.context import Context
from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.analysis.sample import Sample
from outcomes.analysis.validation import (
    accuracy,
    classical,
    comparisons,
    dif,
    drift,
    factors,
    linking,
    rasch,
    retest,
    short_form,
)
from outcomes.analysis.validation.findings import findings
from outcomes.analysis.validation.study import Outside, Study
from outcomes.analysis.versions import Version
from outcomes.psychometrics.threads import one_blas_thread

SCHEMA = schema_of(
    text="result digest status instrument scale name calibration_id item statistic attribute "
    "method "
    "parameter contrast analysis factor other_factor variable_1 variable_2 outcome grouped_by "
    "group_1 group_2 kind occasion instrument_1 instrument_2 item_1 item_2 topic message yaml",
    whole="assessment_id category n_persons n_answers",
    real="estimate ci_low ci_high se df p p_adjusted test_statistic effect d points measure infit "
    "outfit infit_z outfit_z threshold loading cutoff sensitivity specificity youden_j theta "
    "endorsement_1 endorsement_2 concordance kappa z",
    flag="is_flagged is_best",
)
"""`result` names the mart that a row belongs to."""


def validation_results(
    context: Context,
    versions: dict[str, Version],
    sampled: pl.DataFrame,
    outside: Outside,
    earlier: pl.DataFrame,
) -> pl.DataFrame:
    sample = Sample(sampled)
    rows = [*comparisons.correlations(outside)]
    for instrument in context.instruments.values():
        if instrument.id not in sample:
            continue
        study = Study(instrument, sample.of(instrument), outside, context)
        own = [*classical.statistics(study), *classical.reliable_ranges(study, versions)]
        if instrument.id in context.settings.validation:
            own += [*accuracy.against_criterion(study), *retest.agreement(study)]
            own += [*comparisons.known_groups(study), *comparisons.across_bands(study)]
            digest = study.digest()
            kept = earlier.filter(digest=digest).to_dicts()
            with one_blas_thread():
                own += kept or [row | {"digest": digest} for row in _costly(study)]
        rows += [row | {"instrument": instrument.id} for row in own]
    for version in versions.values():
        rows += [*drift.item_drift(version, sample), *linking.agreement(version, sample)]
    return table_of([*rows, *findings(rows, context.instruments)], SCHEMA)


def _costly(study: Study) -> Iterator[Row]:
    biased = list(dif.tests(study))
    yield from biased
    yield from rasch.analyses(study)
    yield from factors.analyses(study)
    yield from short_form.proposal(study, {row["item"] for row in biased if row.get("is_flagged")})
