"""A calibration as a row, and back to something that scores."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Instruments
from outcomes.analysis.engine import collect
from outcomes.analysis.records import Row, schema_of
from outcomes.analysis.targets import TARGET, Target, target_of
from outcomes.psychometrics import ItemBank, Prior, TraitEstimates, eap
from outcomes.psychometrics.arrays import Answers, Flags

BASELINE, LATER = "baseline", "later"

PARAMETER = schema_of(
    text="instrument item occasion parameter", real="estimate se", flag="is_fixed"
)
TEST = schema_of(
    text="attribute item method parameter contrast status",
    whole="n_persons",
    real="test_statistic df p p_adjusted effect",
    flag="is_flagged",
)
ERROR = schema_of(text="scored_from", real="d d_error d_error_per_unit")
"""This is the SD that the calibration's own error gives an effect of size `d`, and each unit of
difference between two such effects."""
FROZEN = schema_of(
    text="calibration_id name model source source_digest scoring_key sample created_at "
    "twin_model notes status shifting_anchor",
    whole="version through_load n_persons n_parameters iterations",
    real="log_likelihood aic bic prior_sd twin_statistic twin_df twin_p theta_shift_mean "
    "theta_shift_max theta_correlation any_shift_p",
    flag="converged has_named_anchors",
)
FROZEN["parameters"], FROZEN["tests"] = pl.List(pl.Struct(PARAMETER)), pl.List(pl.Struct(TEST))
FROZEN["errors"] = pl.List(pl.Struct(ERROR))
"""One row for a version. Only a paired link has tests, and only what was estimated has errors."""

SCHEMA = pl.Schema(
    FROZEN
    | TARGET
    | schema_of(
        text="theta_doubt latent_doubt doubt_code issue status_code",
        flag="is_active is_current is_new has_warning_note",
        texts="reinterpreted",
    )
)
"""A doubt is why change on that metric may be wrong. `issue` is its name in data_quality.

A link lists as `reinterpreted` those of its scales whose items change their meaning over time.
"""


def parameter_names(n_categories: int) -> list[str]:
    return ["slope", *(f"threshold_{k}" for k in range(1, n_categories))]


def banks_of(rows: Iterable[Row], target: Target, model: str) -> dict[str | None, ItemBank]:
    """One bank for all occasions, or one each for BASELINE and LATER."""
    places = {(instrument, item.name): at for at, (instrument, item) in enumerate(target.items)}
    names = parameter_names(target.categories.max())
    tables: dict[str | None, np.ndarray] = {}
    for row in rows:
        if row.get("item"):
            table = tables.setdefault(
                row.get("occasion"), np.full((len(places), len(names)), np.nan)
            )
            table[places[row["instrument"], row["item"]], names.index(row["parameter"])] = row[
                "estimate"
            ]
    return {
        occasion: ItemBank(
            np.column_stack([table[:, 0], np.nan_to_num(-table[:, :1] * table[:, 1:])]),
            target.categories,
            model == "grm",
        )
        for occasion, table in tables.items()
    }


@dataclass(frozen=True)
class Version:
    target: Target
    record: Row
    banks: dict[str | None, ItemBank]

    @classmethod
    def of(cls, target: Target, record: Row) -> "Version":
        return cls(target, record, banks_of(record["parameters"], target, record["model"]))

    @property
    def prior(self) -> Prior:
        return Prior(0.0, self.record["prior_sd"])

    def bank(self, occasion: str, source: str | None = None) -> ItemBank:
        bank = self.banks[occasion if occasion in self.banks else None]
        return bank.select(self.target.sources[source]) if source else bank

    def score(
        self, answers: Answers, is_baseline: Flags, source: str | None = None
    ) -> TraitEstimates:
        """`answers` has all of the target's items, whichever `source` is scored."""
        answers = answers[:, self.target.sources[source]] if source else answers
        theta, se = np.empty(len(answers)), np.empty(len(answers))
        for occasion, rows in ((BASELINE, is_baseline), (LATER, ~is_baseline)):
            if rows.any():
                estimates = eap(self.bank(occasion, source), answers[rows], self.prior)
                theta[rows], se[rows] = estimates.theta, estimates.se
        return TraitEstimates(theta, se)


def active_versions(instruments: Instruments, fits: Any) -> dict[str, Version]:
    """`fits` is `calibration_fits`."""
    records = collect(fits).filter("is_active").sort("name").to_dicts()
    return {each["name"]: Version.of(target_of(each, instruments), each) for each in records}
