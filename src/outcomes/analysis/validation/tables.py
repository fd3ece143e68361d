"""The columns of each kind of result."""

from outcomes.analysis.records import schema_of

_INTERVAL = "estimate ci_low ci_high"
_OF_MODEL = "instrument analysis attribute status"
_OF_PAIR = "name occasion instrument_1 instrument_2 status"

SCHEMAS = {
    "scale_statistics": schema_of(
        "instrument scale statistic status", "n_persons", f"{_INTERVAL} p"
    ),
    "item_statistics": schema_of("instrument scale item statistic status", "n_persons", _INTERVAL),
    "category_statistics": schema_of(
        "instrument scale status status_code",
        "category n_answers",
        "points average_measure infit outfit threshold",
    ),
    "response_statistics": schema_of(
        "instrument scale status status_code",
        "n_answers",
        "response points average_measure infit outfit threshold",
    ),
    "principal_components": schema_of(
        "instrument scale variables variable status",
        "component n_persons",
        "loading eigenvalue share",
    ),
    "person_measures": schema_of(
        "instrument scale status",
        "assessment_id",
        "measure centred_measure se infit outfit infit_z outfit_z",
    ),
    "correlations": schema_of("variable_1 variable_2 status", "n_persons", f"{_INTERVAL} p"),
    "cutoff_accuracy": schema_of(
        "instrument scale", "n_persons", "cutoff sensitivity specificity youden_j", "is_best"
    ),
    "group_comparisons": schema_of(
        "instrument scale outcome grouped_by method group_1 group_2 status",
        "n_persons",
        f"{_INTERVAL} statistic df p p_adjusted d sd median",
    ),
    "dif_tests": schema_of(
        "instrument scale name attribute item method parameter contrast status",
        "n_persons",
        "test_statistic df p p_adjusted effect",
        "is_flagged",
    ),
    "factor_fit": schema_of(f"{_OF_MODEL} statistic", "n_persons", "estimate"),
    "factor_loadings": schema_of(f"{_OF_MODEL} factor item", real="loading"),
    "factor_correlations": schema_of(f"{_OF_MODEL} factor other_factor", real="estimate"),
    "proposals": schema_of(
        "instrument scale kind message yaml status", real="alpha r_with_full_form"
    ),
    "item_drift": schema_of(
        "calibration_id name instrument item status",
        "n_answers",
        "mean_residual effect infit z p",
        "is_drifting",
    ),
    "link_equity": schema_of(f"{_OF_PAIR} statistic", "n_persons", f"theta {_INTERVAL}"),
    "link_agreement": schema_of(
        f"{_OF_PAIR} item_1 item_2", "n_persons", "endorsement_1 endorsement_2 concordance kappa"
    ),
}
