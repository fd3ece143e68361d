"""Agreement between two measurements of the same people: on retest, or across instruments."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri

from outcomes.psychometrics.arrays import Floats, Integers, NotEstimable, complete_rows
from outcomes.psychometrics.results import Estimate

BOOTSTRAP_SAMPLES = 1000


def _pairs(first: Floats, second: Floats) -> Floats:
    pairs = complete_rows(np.column_stack([first, second]))
    if len(pairs) < 3:
        raise NotEstimable("fewer than three pairs")
    return pairs


def weighted_kappa(first: Floats, second: Floats) -> Estimate:
    """Cohen's kappa with quadratic weights, on category numbers."""
    x, y = _pairs(first, second).T
    by_chance = x.var() + y.var() + (x.mean() - y.mean()) ** 2
    if by_chance < 1e-12:
        raise NotEstimable("answers do not vary")
    return Estimate(float(1 - ((x - y) ** 2).mean() / by_chance))


def icc(first: Floats, second: Floats) -> Estimate:
    """ICC(2,1), for absolute agreement, with Shrout and Fleiss's interval."""
    pairs = _pairs(first, second)
    n = len(pairs)
    persons = 2 * pairs.mean(axis=1).var(ddof=1)
    occasions = n * pairs.mean(axis=0).var(ddof=1)
    error = np.diff(pairs).var(ddof=1) / 2
    if persons < 1e-12:
        raise NotEstimable("scores do not vary")
    value = float((persons - error) / (persons + error + 2 * (occasions - error) / n))
    if error < 1e-12:
        return Estimate(value)
    a, b = 2 * value * occasions / error, n * (1 + value) - 2 * value
    df = (n - 1) * (a + b) ** 2 / ((n - 1) * a**2 + b**2)
    upper, lower = fdtri(n - 1, df, 0.975), fdtri(df, n - 1, 0.975)
    noise = 2 * occasions + (n - 2) * error
    low = n * (persons - upper * error) / (upper * noise + n * persons)
    return Estimate(value, low, n * (lower * persons - error) / (noise + n * lower * persons))


def mean_difference(first: Floats, second: Floats) -> Estimate:
    """Second less first, by the paired t test."""
    change = np.diff(_pairs(first, second)).ravel()
    se = change.std(ddof=1) / np.sqrt(len(change))
    return Estimate.wald(change.mean(), se, len(change) - 1)


@dataclass(frozen=True)
class Equity:
    """First order: the mean of first less second. Second order: the ratio of their variances."""

    mean_difference: Estimate
    variance_ratio: Estimate


def equity(first: Floats, second: Floats, persons: Integers, seed: int = 0) -> Equity:
    """With percentile intervals from resampling persons, each with all their assessments."""
    _, persons = np.unique(persons, return_inverse=True)
    terms = (np.ones(len(first)), first, second, first**2, second**2)
    sums = np.column_stack([np.bincount(persons, term) for term in terms])
    if len(sums) < 10:
        raise NotEstimable("fewer than ten people answered both")
    rng = np.random.default_rng(seed)
    draws = [sums.sum(axis=0)] + [
        np.bincount(rng.integers(len(sums), size=len(sums)), minlength=len(sums)) @ sums
        for _ in range(BOOTSTRAP_SAMPLES)
    ]
    n, x, y, xx, yy = np.array(draws).T
    below = yy - y * y / n

    def summarise(values: Floats) -> Estimate:
        return Estimate(float(values[0]), *np.quantile(values[1:], [0.025, 0.975]))

    ratio = (xx - x * x / n) / np.where(below > 1e-9, below, np.nan)
    return Equity(summarise((x - y) / n), summarise(ratio))
