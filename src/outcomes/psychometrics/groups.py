"""Comparing groups of people: on a score, or on one item among people with equal totals."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from outcomes.psychometrics.arrays import Flags, Floats, NotEstimable
from outcomes.psychometrics.results import Estimate, Significance


def _pooled(samples: Sequence[Floats]) -> tuple[float, int]:
    df = sum(len(sample) - 1 for sample in samples)
    if len(samples) < 2 or df < 1:
        raise NotEstimable("too few people in two groups")
    variance = sum(sample.var() * len(sample) for sample in samples) / df
    if variance < 1e-12:
        raise NotEstimable("values do not vary within groups")
    return variance, df


def mean(sample: Floats) -> Estimate:
    if len(sample) < 2:
        return Estimate(float(sample.mean()))
    return Estimate.wald(sample.mean(), sample.std(ddof=1) / len(sample) ** 0.5, len(sample) - 1)


def anova(samples: Sequence[Floats]) -> Significance:
    """One-way F, with its numerator's degrees of freedom."""
    within, df = _pooled(samples)
    overall, df_between = np.concatenate(samples).mean(), len(samples) - 1
    f = sum(len(s) * (s.mean() - overall) ** 2 for s in samples) / df_between / within
    return Significance(float(f), df_between, float(fdtrc(df_between, df, f)))


def difference(first: Floats, second: Floats) -> tuple[Estimate, float]:
    """Second less first by Student's t, and Cohen's d on their pooled SD."""
    variance, df = _pooled([first, second])
    gap = second.mean() - first.mean()
    se = np.sqrt(variance * (1 / len(first) + 1 / len(second)))
    return Estimate.wald(gap, se, df), float(gap / np.sqrt(variance))


@dataclass(frozen=True)
class MantelHaenszel:
    """`effect` is positive when the focal group scores higher.

    For a binary item it is the ETS delta, 2.35 times the common log odds ratio. Otherwise it is
    the standardised mean difference over the item's SD.
    """

    test: Significance
    effect: float


def mantel_haenszel(item: Floats, totals: Floats, is_focal: Flags, binary: bool) -> MantelHaenszel:
    """With R's continuity correction for a binary item, and Mantel's (1963) test for others."""
    _, strata = np.unique(totals, return_inverse=True)
    terms = (np.ones(len(item)), is_focal, item, item**2, item * is_focal)
    sums = np.array([np.bincount(strata, term) for term in terms])
    n, focal, total, squares, observed = sums[:, (sums[1] > 0) & (sums[1] < sums[0])]
    reference = n - focal
    variance = (focal * reference * (n * squares - total**2) / (n**2 * (n - 1))).sum()
    if not variance > 1e-12:
        raise NotEstimable("no total has both groups and differing answers")
    gap = abs((observed - focal * total / n).sum())
    if binary:
        gap -= 0.5 if gap >= 0.5 else 0
        higher = (observed * (reference - total + observed) / n).sum()
        lower = ((focal - observed) * (total - observed) / n).sum()
        effect = 2.35 * np.log(higher / lower) if higher * lower > 0 else np.nan
    else:
        gaps = observed / focal - (total - observed) / reference
        effect = gaps @ focal / focal.sum() / item.std(ddof=1)
    return MantelHaenszel(Significance.chi_square(gap**2 / variance, 1), float(effect))
