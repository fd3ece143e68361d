"""A calibration as rows, which is how the store keeps it, and back to something that scores."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import polars as pl

from outcomes.analysis.records import Row, schema_of
from outcomes.analysis.targets import Target
from outcomes.psychometrics import ItemBank, Prior, TraitEstimates, eap
from outcomes.psychometrics.arrays import Answers, Flags

BASELINE, LATER = "baseline", "later"

FROZEN = schema_of(
    text="result calibration_id name model source source_digest scoring_key sample created_at "
    "twin_model notes status instrument item occasion parameter attribute method contrast",
    whole="version through_load n_persons n_parameters iterations",
    real="log_likelihood aic bic prior_sd twin_statistic twin_df twin_p theta_shift_mean "
    "theta_shift_max theta_correlation estimate se test_statistic df p p_adjusted effect",
    flag="converged is_fixed is_flagged",
)
"""`result` is calibration (one row for a version), parameter or dif."""

SCHEMA = pl.Schema(FROZEN | schema_of(flag="is_active is_current is_new"))


def parameter_names(n_categories: int) -> list[str]:
    return ["slope", *(f"threshold_{k}" for k in range(1, n_categories))]


def banks_of(rows: Iterable[Row], target: Target, model: str) -> dict[str | None, ItemBank]:
    """One bank for all occasions, or one each for BASELINE and LATER."""
    places = {(instrument, item.name): at for at, (instrument, item) in enumerate(target.items)}
    names = parameter_names(target.categories.max())
    tables: dict[str | None, np.ndarray] = {}
    for row in rows:
        if row.get("item"):
            table = tables.setdefault(row["occasion"], np.full((len(places), len(names)), np.nan))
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
    def from_rows(cls, target: Target, rows: list[Row]) -> "Version":
        record = next(row for row in rows if row["result"] == "calibration")
        parameters = [row for row in rows if row["result"] == "parameter"]
        return cls(target, record, banks_of(parameters, target, record["model"]))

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


def active_versions(table: pl.DataFrame, targets: dict[str, Target]) -> dict[str, Version]:
    groups = table.filter("is_active").partition_by("name", as_dict=True)
    return {
        name: Version.from_rows(target, groups[name,].to_dicts())
        for name, target in targets.items()
        if (name,) in groups
    }
