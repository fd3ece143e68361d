"""Comparing services, or any other groups: case-mix adjustment, funnel limits and shrinkage."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtr, softmax

from outcomes.psychometrics.arrays import Flags, Floats, NotEstimable

LEAST_PAIRS = 30
"""For a verdict."""
LEAST_TO_INFORM = 10
"""For a service to be among those that another is compared with."""
LEAST_RELIABILITY = 0.75
"""What a verdict must survive. Alpha is no guide: it misses how a score varies from day to day."""
MATTERS = 0.1
"""The least difference that earns a verdict, in baseline SDs."""
TAILS = np.array([0.025, 0.001])
FOLLOW_UP_GAP = 0.1

_FAR_OUT = 0.85
_MOST_HIDDEN = 3
"""This many outlying groups are tried together, in case they hide each other."""
_HIDDEN_GAP = 0.4
"""Each must lie this many baseline SDs from the median."""
_HIDDEN_CHANCE = 0.1
"""Each must also lie beyond a limit, which shares this chance among the groups."""
_TAUS = np.linspace(0, 1.2, 49) ** 2
_TAU_PRIOR = np.gradient(_TAUS) * (np.exp(-_TAUS / 0.025) + 0.25 * np.exp(-_TAUS / 0.11))
"""The SD between ordinary services, in baseline SDs: about as likely near 0.025 as near 0.11.

It matters with under ten services, which cannot show how much services differ.
"""


@dataclass(frozen=True)
class Adjustment:
    """Each service's size and mean residual, and the residual variance within services."""

    n: Floats
    residuals: Floats
    variance: float
    df: float
    baseline_sd: float
    unreliability: Floats
    """The part of each residual that error in the baseline could account for."""
    mixes: Floats
    """(services, slopes): scaled so that a squared distance is the variance that slopes add."""
    weights: Floats | None = None
    """A residual is the sum of these times the columns after the constant."""
    n_effective: Floats | None = None
    """Where a group's people are not independent, it tells as much as this many who are."""

    @property
    def variances(self) -> Floats:
        """Returns the sampling variance of each mean residual."""
        return self.variance / (self.n if self.n_effective is None else self.n_effective)

    def contrast(self, shares: Floats) -> tuple[float, float]:
        """Returns the sum of the residuals times `shares`, which add up to 0, and its SE."""
        variance = shares**2 @ self.variances + ((shares @ self.mixes) ** 2).sum()
        return float(shares @ self.residuals), float(np.sqrt(variance))


def adjust(products: Floats, error_variance: float = 0.0) -> Adjustment:
    """Regress the last column on the others, with slopes from within services.

    `products` is (services, columns, columns): each service's sums of cross-products. The first
    column is the constant 1, and the last but one the baseline, which has `error_variance` or more.
    """
    total, n = products.sum(axis=0), products[:, 0, 0]
    means = products[:, 0, 1:] / n[:, None]
    within = total[1:, 1:] - means.T @ (means * n[:, None])
    apart = means - total[0, 1:] / n.sum()
    varies = np.diag(within)[:-1] > 1e-11 * np.diag(total)[1:-1]
    size = np.where(varies, np.sqrt(np.abs(np.diag(within)[:-1])), np.inf)
    bends, axes = np.linalg.eigh(within[:-1, :-1] / np.outer(size, size))
    root = axes[:, bends > 1e-9] / np.sqrt(bends[bends > 1e-9]) / size[:, None]
    inverse = root @ root.T
    weights = np.append(-inverse @ within[:-1, -1], 1)
    df = n.sum() - root.shape[1] - len(n)
    variance = max(weights @ within @ weights, 0) / df if df > 0 else np.nan
    # Errors in variables, by Sherman and Morrison. Case mix may leave little of the baseline.
    error = max((1 - LEAST_RELIABILITY) * within[-2, -2], error_variance * (n.sum() - len(n)))
    lost = min(error * inverse[-1, -1], 0.5)
    steeper = -weights[-2] * inverse[-1] / (inverse[-1, -1] or np.inf) * lost / (1 - lost)
    squares = within[-2, -2] + n @ apart[:, -2] ** 2
    return Adjustment(
        n=n,
        residuals=apart @ weights,
        variance=variance,
        df=df,
        baseline_sd=float(np.sqrt(max(squares, 0) / max(n.sum() - 1, 1))),
        unreliability=apart[:, :-1] @ steeper,
        mixes=apart[:, :-1] @ root * np.sqrt(variance),
        weights=weights,
    )


def follow_up_gaps(n_paired: Floats, n_started: Floats) -> Floats:
    """Returns -1 where the share paired is well under the others' median, and 1 where well over.

    The gap must be FOLLOW_UP_GAP or more, and beyond chance. Elsewhere the result is 0.
    """
    shares, gaps = n_paired / n_started, np.zeros(len(n_paired))
    for own in np.flatnonzero(n_paired >= LEAST_TO_INFORM):
        others = (n_started >= LEAST_PAIRS) & (np.arange(len(shares)) != own)
        if others.any():
            usual = np.median(shares[others])
            spread = usual * (1 - usual) * (1 / n_started[own] + 1 / n_started[others].sum())
            if abs(shares[own] - usual) > max(FOLLOW_UP_GAP, 3.09 * np.sqrt(spread)):
                gaps[own] = np.sign(shares[own] - usual)
    return gaps


def lacks_follow_up(n_paired: Floats, n_started: Floats) -> Flags:
    """Returns where the share paired is well under the others' median."""
    return follow_up_gaps(n_paired, n_started) < 0


@dataclass(frozen=True)
class Funnel:
    """Where each service's residual would lie if it were like the others."""

    variance: float
    tau2: float
    compared: Flags
    centres: Floats
    lows: Floats
    """(services, TAILS)"""
    highs: Floats
    levels: Floats
    """How many of the limits each lies beyond, negative if below."""

    def se(self, n: Floats) -> Floats:
        return np.sqrt(self.variance / n + self.tau2)


def funnel(
    adjusted: Adjustment,
    trusted: Flags | None = None,
    tails: Floats = TAILS,
    groups_vary: bool = True,
) -> Funnel:
    """Sets each group against the `trusted` others, less any that is itself far out.

    `tails` are the chances of lying beyond each limit, on one side. With `groups_vary`, the limits
    allow for the ordinary differences that there are between any teams or clinicians.
    """
    taus, prior = (_TAUS, _TAU_PRIOR) if groups_vary else (np.zeros(1), np.ones(1))
    trusted = np.ones(len(adjusted.n), bool) if trusted is None else trusted
    usual = trusted & (adjusted.n >= LEAST_TO_INFORM)
    if usual.sum() < 2:
        raise NotEstimable("there is no other service to compare with")
    if not adjusted.variance > 1e-12:
        raise NotEstimable("change does not vary within services")
    # Two that are far out would each make the other look ordinary.
    apart = np.abs(adjusted.residuals - np.median(adjusted.residuals[usual]))
    if (near := usual & (apart < _FAR_OUT * adjusted.baseline_sd)).sum() > usual.sum() / 2 >= 2:
        usual = near
    compared = trusted & (adjusted.n >= LEAST_PAIRS)

    def beyond(others: Flags, tail: float) -> Floats:
        """Returns each group's distance from these others, as a share of the way to its limit."""
        found = _against(adjusted, others, compared, np.array([tail]), taus, prior)
        gap = adjusted.residuals - found.centres
        return gap / (np.where(gap > 0, found.highs[:, 0], found.lows[:, 0]) - found.centres)

    if groups_vary:
        usual = _less_those_that_hide_each_other(adjusted, usual, beyond)
    while usual.sum() > 2 and (far := np.where(usual, beyond(usual, TAILS[-1]), 0)).max() > 1:
        usual[far.argmax()] = False
    return _against(adjusted, usual, compared, tails, taus, prior)


def _less_those_that_hide_each_other(
    adjusted: Adjustment, usual: Flags, beyond: Callable[[Flags, float], Floats]
) -> Flags:
    """Leaves out the two or three farthest on one side, if each stands apart from all the rest.

    Tested one at a time, each would pass for ordinary beside the other. Rosner's test of several
    outliers works in the same way.
    """
    gaps = adjusted.residuals - np.median(adjusted.residuals[usual])
    z = np.where(usual, gaps / np.sqrt(adjusted.variances), 0)
    farthest = np.argsort(-z * np.sign(z[np.abs(z).argmax()]))
    for count in range(min(_MOST_HIDDEN, usual.sum() // 3), 1, -1):
        rest = usual.copy()
        rest[farthest[:count]] = False
        is_worth_trying = np.abs(gaps[farthest[:count]]).min() > _HIDDEN_GAP * adjusted.baseline_sd
        tail = min(_HIDDEN_CHANCE / usual.sum(), TAILS[0])
        if is_worth_trying and beyond(rest, tail)[farthest[:count]].min() > 1:
            return rest
    return usual


def _against(
    adjusted: Adjustment, usual: Flags, compared: Flags, tails: Floats, taus: Floats, prior: Floats
) -> Funnel:
    """The predictive range under random effects, averaged over how much services may differ."""
    residuals, unit = adjusted.residuals, adjusted.baseline_sd or np.sqrt(adjusted.variance)
    spreads = adjusted.variances[:, None] + (unit * taus) ** 2
    weights = usual[:, None] / spreads

    def others(values: Floats) -> Floats:
        return values.sum(axis=0) - values

    total, pull = others(weights), others(weights * residuals[:, None])
    deviance = others(usual[:, None] * np.log(spreads) + weights * residuals[:, None] ** 2)
    deviance += np.log(total) - pull**2 / total
    posterior = softmax(np.log(prior) - deviance / 2, axis=1)
    blend = (posterior / total) @ weights.T * (1 - np.eye(len(usual)))
    centres = blend @ residuals
    slopes = ((adjusted.mixes - blend @ adjusted.mixes) ** 2).sum(axis=1)
    sds = np.sqrt(spreads + 1 / total + slopes[:, None])
    reach = np.maximum(_quantiles(posterior, sds, tails), MATTERS * unit)
    # A sicker intake keeps some of its lead, and chance severity none. Either may be the case.
    bias = (adjusted.unreliability - blend @ adjusted.unreliability)[:, None]
    lows = centres[:, None] - reach + np.minimum(bias, 0)
    highs = centres[:, None] + reach + np.maximum(bias, 0)
    levels = (residuals[:, None] > highs).sum(axis=1) - (residuals[:, None] < lows).sum(axis=1)
    tau2 = float(posterior[usual].mean(axis=0) @ (unit * taus) ** 2)
    return Funnel(adjusted.variance, tau2, compared, centres, lows, highs, levels * compared)


def _quantiles(shares: Floats, sds: Floats, tails: Floats) -> Floats:
    """(services, tails), of mixtures of centred normals. From below, Newton never overshoots."""
    shares, sds = shares[:, None], sds[:, None]
    at = 1.9 * sds.min(axis=2) * np.ones(len(tails))
    for _ in range(100):
        z = at[..., None] / sds
        excess = (shares * ndtr(-z)).sum(axis=2) - tails
        at += excess / (shares * np.exp(-(z**2) / 2) / sds).sum(axis=2) * np.sqrt(2 * np.pi)
        if np.abs(excess).max() < 1e-11:
            break
    return at


def shrink(adjusted: Adjustment) -> tuple[Floats, Floats]:
    """Each service's predicted residual and its SD, under a random intercept fitted by REML."""
    n, means, df = adjusted.n, adjusted.residuals, adjusted.df
    if len(n) < 3 or not adjusted.variance > 1e-12:
        raise NotEstimable("shrinkage needs three services whose change varies")

    def profile(root_ratio: float) -> tuple[float, float, float, Floats]:
        weights = 1 / (root_ratio**2 + 1 / n)
        centre = weights @ means / weights.sum()
        variance = (adjusted.variance * df + weights @ (means - centre) ** 2) / (df + len(n) - 1)
        deviance = (df + len(n) - 1) * np.log(variance) - np.log(weights).sum()
        return deviance + np.log(weights.sum()), centre, variance, weights

    best = minimize_scalar(
        lambda x: profile(x)[0], bounds=(0, 10), method="bounded", options={"xatol": 1e-7}
    ).x
    _, centre, variance, weights = profile(best)
    kept = best**2 * weights
    spread = variance * (kept / n + (1 - kept) ** 2 / weights.sum())
    return centre + kept * (means - centre), np.sqrt(spread)
