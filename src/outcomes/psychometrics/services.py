"""Comparing services: case-mix adjustment, funnel limits and shrinkage."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from outcomes.psychometrics.arrays import Flags, Floats, NotEstimable

LEAST_PAIRS = 30
WINSORISED = 0.1


@dataclass(frozen=True)
class Adjustment:
    """Each service's size and mean residual, and the residual variance within services."""

    n: Floats
    residuals: Floats
    variance: float
    df: float


def adjust(products: Floats) -> Adjustment:
    """Regress the last column on the others, the first of which is the constant 1.

    `products` is (services, columns, columns): each service's sums of cross-products.
    """
    total, n = products.sum(axis=0), products[:, 0, 0]
    means = total[0] / total[0, 0]
    centred = (total - total[0, 0] * np.outer(means, means))[1:, 1:]
    varies = np.diag(centred)[:-1] > 1e-11 * np.diag(total)[1:-1]
    size = np.where(varies, np.sqrt(np.abs(np.diag(centred)[:-1])), np.inf)
    slopes, _, rank, _ = np.linalg.lstsq(
        centred[:-1, :-1] / np.outer(size, size), centred[:-1, -1] / size, rcond=1e-9
    )
    weights = np.append(-slopes / size, 1)
    residuals = (products[:, 0, 1:] / n[:, None] - means[1:]) @ weights
    df = n.sum() - rank - len(n)
    within = max(weights @ centred @ weights - n @ residuals**2, 0)
    return Adjustment(n, residuals, within / df if df > 0 else np.nan, df)


@dataclass(frozen=True)
class Funnel:
    """A service's limits lie z * sqrt(variance / n + tau2) either side of the overall value."""

    variance: float
    tau2: float
    compared: Flags

    def se(self, n: Floats) -> Floats:
        return np.sqrt(self.variance / n + self.tau2)


def funnel(adjusted: Adjustment) -> Funnel:
    """With additive over-dispersion from winsorised z scores (Spiegelhalter, 2005)."""
    compared = adjusted.n >= LEAST_PAIRS
    if len(adjusted.n) < 2:
        raise NotEstimable("there is no other service to compare with")
    if not adjusted.variance > 1e-12:
        raise NotEstimable("change does not vary within services")
    weights = adjusted.n[compared] / adjusted.variance
    # Among two services, any difference would be read as over-dispersion.
    if len(weights) < 3:
        return Funnel(adjusted.variance, 0.0, compared)
    z = adjusted.residuals[compared] * np.sqrt(weights)
    z = np.clip(z, *np.quantile(z, [WINSORISED, 1 - WINSORISED]))
    tau2 = (z @ z - (len(z) - 1)) / (weights.sum() - weights @ weights / weights.sum())
    return Funnel(adjusted.variance, max(float(tau2), 0.0), compared)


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
