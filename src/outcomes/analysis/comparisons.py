"""Any groups' outcomes side by side, and initiatives, by the rules that services are held to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl
from scipy.sparse.csgraph import connected_components
from scipy.special import ndtr, stdtrit

from outcomes.analysis.groups import explain, matrices_of, standing_of
from outcomes.analysis.records import (
    CANNOT_ESTIMATE,
    NO_SERVICE,
    NOT_ESTIMABLE,
    OK,
    Row,
    attempt,
    schema_of_mart,
    status,
    table_of,
)
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import Flags, Floats, Integers
from outcomes.psychometrics.clusters import are_nested, fit_clusters
from outcomes.psychometrics.services import LEAST_PAIRS, TAILS, Adjustment, adjust, funnel

_COMPARISON = ["outcome", "grouped_by"]
_CELL = ["value", "service", "month", "clinician"]
_COUNTS = ["n", "n_started", "n_followed", "n_switched", "n_warned", "n_suspect"]
_LEAST_TAIL = 1e-9
_LEAST_EVENTS = 5
"""A group must be large enough to expect this many who meet an indicator, and who do not."""


@dataclass(frozen=True)
class _Cells:
    """One outcome's people, summed by group, service, month of starting and clinician."""

    counts: pl.DataFrame
    """The rows of `int_group_cells` that have someone with an outcome."""
    matrices: Floats
    is_indicator: bool
    is_higher_better: bool
    error_variance: float
    tail: float
    """This is the outcome's share of the chance that any outcome like it signals on one side."""

    def where(self, kept: Flags) -> "_Cells":
        return replace(self, counts=self.counts.filter(kept), matrices=self.matrices[kept])

    def numbered(self, column: str) -> Integers:
        return self.counts[column].rank("dense").to_numpy().astype(int) - 1

    def holds(self, *values: str) -> Flags:
        return self.counts["value"].is_in(values).to_numpy()

    def mean(self, kept: Flags | slice = slice(None)) -> float:
        """Returns the share who met an indicator, or the mean change on a scale."""
        n, *_, baseline, last = self.matrices[kept, 0].sum(axis=0)
        return float((last if self.is_indicator else last - baseline) / n)

    def products(self, group: Integers, terms: Floats) -> Floats:
        """Returns each group's cross-products, with `terms`, which has a row for each cell."""
        width, sums = terms.shape[1], self.matrices[:, 0]
        order = [width, *range(width), *range(width + 1, width + sums.shape[1])]
        products = []
        for own in (group == number for number in range(group.max() + 1)):
            mixed = terms[own].T @ sums[own]
            among_terms = terms[own].T * sums[own, 0] @ terms[own]
            whole = np.block([[among_terms, mixed], [mixed.T, self.matrices[own].sum(axis=0)]])
            products.append(whole[np.ix_(order, order)])
        return np.array(products)

    def adjusted(self, group: Integers, terms: Floats) -> Adjustment:
        """Regresses on the baseline, the case mix and the terms."""
        adjusted = adjust(self.products(group, terms), self.error_variance)
        if adjusted.df < 1:
            raise NotEstimable("too few people to adjust")
        if self.is_indicator:
            # What matters is measured in the outcome's own SD, since the baseline has other units.
            return replace(adjusted, baseline_sd=np.sqrt(self.mean() * (1 - self.mean())))
        return adjusted

    def has_few_events(self, n: float) -> bool:
        return self.is_indicator and n * min(self.mean(), 1 - self.mean()) < _LEAST_EVENTS

    def signal(self, level: float, difference: float) -> str:
        """A limit that is passed on the other side from the difference shown gives no signal."""
        if level * difference <= 0:
            return "none"
        return "better" if (level > 0) == self.is_higher_better else "worse"


def comparisons(
    groupings: pl.DataFrame,
    cells: pl.DataFrame,
    products: pl.DataFrame,
    outcomes: pl.DataFrame,
    norms: pl.DataFrame,
) -> pl.DataFrame:
    """Returns the mart, from `int_group_cells`, `int_group_products` and `int_outcomes`."""
    kinds = {
        name: "staff" if is_staff else "service" if name == "service" else "group"
        for name, is_staff in groupings.select("grouped_by", "is_staff").rows()
    }
    described = {row["outcome"]: row for row in outcomes.iter_rows(named=True)}
    named = pl.col("service").fill_null(NO_SERVICE)
    cells = cells.with_columns(named).sort(*_COMPARISON, *_CELL)
    sums = products.with_columns(named).partition_by(_COMPARISON, as_dict=True)
    rows: list[Row] = []
    for key, every in cells.partition_by(_COMPARISON, as_dict=True).items():
        outcome, grouped_by = described[key[0]], key[1]
        kind = kinds.get(grouped_by, "initiative")
        usable = every.filter("is_usable", pl.col("value").is_not_null())
        counts = usable.filter(pl.col("n") > 0).with_row_index("place")
        matrices = np.zeros((0, 3, 3))
        if len(counts):
            placed = sums[key].join(counts.select(*_CELL, "place"), _CELL, nulls_equal=True)
            placed = placed.sort("place", "term_1", "term_2")
            matrices = matrices_of(placed, placed["place"].to_numpy().astype(int))
        error = _error_variance(outcome, norms, matrices.sum(axis=0))
        tail = TAILS[0] / outcome["n_in_family"]
        own = _Cells(
            counts, matrices, outcome["is_share"], outcome["is_higher_better"], error, tail
        )
        totals = usable.group_by("value").agg(pl.sum(*_COUNTS)).sort("value")
        with np.errstate(all="ignore"):
            if kind == "initiative":
                started = every.filter(value="after")
                found = [_initiative(own, totals, is_awaited=not started["is_usable"].all())]
            else:
                n_without = every.filter(pl.col("value").is_null())["n"].sum()
                found = _groups(own, totals.filter(pl.col("n") > 0), kind, int(n_without))
        keys = {"grouped_by": grouped_by, "kind": kind, "is_indicator": outcome["is_share"]}
        rows += [outcome | keys | row for row in found]
    return table_of(rows, schema_of_mart("comparisons"))


def _error_variance(outcome: Row, norms: pl.DataFrame, products: Floats) -> float:
    """Returns the variance of the error in an outcome's baseline, or 0 if that is not known.

    Error is taken to be the same share of the variance of θ as of the score's.
    """
    scale = outcome["scale"].removesuffix(".theta")
    found = norms.filter("is_active", instrument=outcome["instrument"], scale=scale)
    if outcome["figure"] not in ("change", "theta") or found.is_empty() or not products[0, 0]:
        return 0
    error = float(found["se_of_change"][0] ** 2 / 2)
    if outcome["figure"] == "change":
        return error
    n, total, squares = products[0, 0], products[0, -2], products[-2, -2]
    return float(error / found["sd"][0] ** 2 * (squares / n - (total / n) ** 2))


def _groups(cells: _Cells, totals: pl.DataFrame, kind: str, n_without: int) -> list[Row]:
    if not len(totals):
        return []
    group, service = cells.numbered("value"), cells.numbered("service")
    statuses, trusted = standing_of(totals)
    rows = [
        {"value": value, "n": n, "mean": cells.mean(group == at), "n_without_value": n_without}
        | statuses[at]
        for at, (value, n) in enumerate(totals.select("value", "n").rows())
    ]
    for row in rows:
        if row["status_code"] == OK and len(rows) > 1 and cells.has_few_events(row["n"]):
            row |= status("few_events", "no signal, as nearly everyone has the same outcome")
    is_within_services = kind == "group" and _can_be_told_apart(group, service)
    is_nested = len(rows) > 1 and _has_own_clinicians(cells, group)
    try:
        if len(rows) < 2:
            raise NotEstimable("there is no other group to compare with")
        terms = _dummies(service * is_within_services)
        adjusted = cells.adjusted(group, terms)
        if is_nested:
            adjusted = _allowing_for_clinicians(cells, group, terms, adjusted)
        for row, own in zip(rows, np.eye(len(rows)), strict=True):
            row |= _interval(adjusted, own - adjusted.n / adjusted.n.sum())
            others = adjusted.n * (1 - own)
            gap = _interval(adjusted, own - others / others.sum())
            row |= {"gap": gap["difference"], "gap_low": gap["ci_low"], "gap_high": gap["ci_high"]}
        n_judged = sum(row["status_code"] == OK for row in rows)
        if n_judged < 2 and (trusted & (adjusted.n >= LEAST_PAIRS)).sum() < 2:
            raise NotEstimable("no other group has enough people and a similar follow-up")
        # Two groups make one comparison. More share the chance of a false signal among them.
        tail = cells.tail / (n_judged if n_judged > 2 else 1)
        if is_nested:
            # The limits are normal ones, and few clinicians call for Student's.
            tail = max(ndtr(stdtrit(adjusted.df, tail)), _LEAST_TAIL)
        levels = funnel(adjusted, trusted, np.array([tail]), not is_within_services).levels
        for row, level in zip(rows, levels, strict=True):
            if row["status_code"] == OK:
                row["signal"] = cells.signal(level, row["difference"])
    except CANNOT_ESTIMATE as error:
        explain(rows, error)
    notes = []
    if n_without:
        notes.append(f"{n_without} with no value are left out")
    if is_nested and rows[0].get("difference") is not None:
        notes.append("it allows for each group having its own clinicians")
    if kind == "group" and not is_within_services:
        notes.append("the groups cannot be told from their services")
    for row in rows:
        reasons = notes if row["status_code"] == OK else [row["status"], *notes]
        row["status"] = "; ".join(reasons) or OK
    return rows


def _can_be_told_apart(group: Integers, service: Integers) -> bool:
    """Returns whether every two groups meet in a service, or through groups that do."""
    meets = np.zeros((group.max() + 1, service.max() + 1))
    meets[group, service] = 1
    return bool(connected_components(meets @ meets.T, return_labels=False) == 1)


def _has_own_clinicians(cells: _Cells, group: Integers) -> bool:
    """Returns whether most people's clinician is known, and most clinicians keep to one group."""
    is_known = cells.counts["clinician"].is_not_null().to_numpy()
    n = cells.matrices[:, 0, 0]
    if n[is_known].sum() <= n.sum() / 2:
        return False
    clinician = cells.where(is_known).numbered("clinician")
    counts = np.zeros((clinician.max() + 1, group.max() + 1))
    np.add.at(counts, (clinician, group[is_known]), n[is_known])
    return are_nested(counts)


def _allowing_for_clinicians(
    cells: _Cells, group: Integers, terms: Floats, plain: Adjustment
) -> Adjustment:
    """Adjusts again, with a random intercept for each clinician's clients in a group."""
    keys = cells.counts.select(pl.struct("value", "clinician").rank("dense")).to_series()
    cluster = keys.to_numpy().astype(int) - 1
    first = np.unique(cluster, return_index=True)[1]
    is_unknown = cells.counts["clinician"].is_null().to_numpy()[first]
    fit = fit_clusters(cells.products(cluster, terms), group[first], is_unknown)
    weighted = adjust(fit.products, cells.error_variance)
    if not weighted.variance > 0:
        raise NotEstimable("too few people to adjust")
    return replace(
        weighted,
        n=plain.n,
        n_effective=weighted.n,
        baseline_sd=plain.baseline_sd,
        variance=fit.variance,
        df=fit.df,
        mixes=weighted.mixes * np.sqrt(fit.variance / weighted.variance),
    )


def _dummies(numbers: Integers) -> Floats:
    return np.eye(numbers.max() + 1)[numbers, 1:]


def _interval(adjusted: Adjustment, shares: Floats) -> Row:
    difference, se = adjusted.contrast(shares)
    margin = stdtrit(adjusted.df, 0.975) * se
    return {"difference": difference, "ci_low": difference - margin, "ci_high": difference + margin}


def _initiative(cells: _Cells, totals: pl.DataFrame, is_awaited: bool) -> Row:
    is_after = cells.holds("after")
    row: Row = {"value": "after", "n": cells.counts.filter(is_after)["n"].sum()}
    if not is_after.any() and not is_awaited:
        return row | status(NOT_ESTIMABLE, "nobody who started since it began has this outcome")
    if not is_after.any():
        why = "too soon: in no month since it began are nine in ten of the outcomes settled"
        return row | status("too_soon", why)
    return row | {"mean": cells.mean(is_after)} | attempt(partial(_change, cells, totals), {})[0]


def _change(cells: _Cells, totals: pl.DataFrame) -> Iterator[Row]:
    """Yields the change at an initiative's services, less that at the others."""
    services = cells.counts["service"].to_numpy()

    def on_both_sides(prefix: str) -> Flags:
        before, after = (services[cells.holds(prefix + side)] for side in ("before", "after"))
        return np.isin(services, np.intersect1d(before, after))

    if not on_both_sides("").any():
        raise NotEstimable("its services have nobody who started before it")
    has_control = bool(on_both_sides("others_").any())
    cells = cells.where(cells.holds("before", "after") | has_control)
    group, terms = cells.holds("after").astype(int), _dummies(cells.numbered("service"))
    if has_control:
        terms = np.column_stack([terms, cells.holds("after", "others_after")])
    plain = _allowing_for_months(cells, group, terms)
    row = _interval(plain, np.array([-1.0, 1.0])) | {"has_control": has_control}

    statuses, _ = standing_of(totals.filter(pl.col("value").is_in(["after", "before"])))
    if doubt := next((each for each in statuses if each["status_code"] != OK), None):
        if doubt["status_code"] in ("low_follow_up", "high_follow_up"):
            doubt["status"] = "not compared, as follow-up was very different before it"
        yield row | doubt
    elif cells.has_few_events(plain.n.min()):
        yield row | status("few_events", "no signal, as nearly everyone has the same outcome")
    else:
        # A steady drift also makes the later months differ, so the step must survive one.
        months = cells.counts["month"].dt.year() * 12 + cells.counts["month"].dt.month()
        if not has_control and months.n_unique() < 6:
            raise NotEstimable("with no other service, it needs six settled months of starting")
        drift = months.to_numpy() - months.to_numpy().mean()
        drifting = _allowing_for_months(cells, group, np.column_stack([terms, drift]))
        levels = {
            funnel(each, tails=np.array([cells.tail]), groups_vary=False).levels[1]
            for each in (plain, drifting)
        }
        note = "no other service shows what would have happened without it"
        yield (
            row
            | {"signal": cells.signal(levels.pop() if len(levels) == 1 else 0, row["difference"])}
            | status(OK, OK if has_control else note)
        )


def _allowing_for_months(cells: _Cells, group: Integers, terms: Floats) -> Adjustment:
    """Adjusts, and widens the errors if services' months vary more than their people explain."""
    adjusted, sums = cells.adjusted(group, terms), cells.matrices[:, 0]
    n, df = sums[:, 0], len(sums) - terms.shape[1] - 2
    residuals = np.column_stack([terms, sums[:, 1:] / n[:, None]]) @ adjusted.weights
    residuals -= (np.bincount(group, n * residuals) / adjusted.n)[group]
    wider = max(n @ residuals**2 / df / adjusted.variance, 1) if df > 0 else 1
    return replace(
        adjusted, variance=adjusted.variance * wider, mixes=adjusted.mixes * np.sqrt(wider)
    )
