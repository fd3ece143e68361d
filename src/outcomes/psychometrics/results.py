"""The two shapes that most statistics take, and the adjustment of many p values."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtr, ndtri, stdtr, stdtrit

from outcomes.psychometrics.arrays import Floats

Z_95 = float(ndtri(0.975))


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% interval. NaN marks what does not apply."""

    value: float
    low: float = np.nan
    high: float = np.nan
    se: float = np.nan
    df: float = np.nan
    p: float = np.nan

    @classmethod
    def wald(cls, value: float, se: float, df: float = np.nan) -> Estimate:
        """By Student's t, or by the normal distribution without `df`."""
        if not se > 0:
            return cls(float(value))
        ratio = -abs(value) / se
        reach = se * (Z_95 if np.isnan(df) else stdtrit(df, 0.975))
        p = 2 * (ndtr(ratio) if np.isnan(df) else stdtr(df, ratio))
        return cls(*map(float, (value, value - reach, value + reach, se, df, p)))


@dataclass(frozen=True)
class Significance:
    """A test's statistic and p value."""

    statistic: float
    df: float
    p: float

    @classmethod
    def chi_square(cls, statistic: float, df: float) -> Significance:
        statistic = max(float(statistic), 0.0)
        return cls(statistic, float(df), float(chdtrc(df, statistic)))


def benjamini_hochberg(p: Floats) -> Floats:
    """Adjusted p values that hold the false discovery rate. NaN stays NaN."""
    known = np.flatnonzero(np.isfinite(p))
    order = known[np.argsort(-p[known])]
    adjusted = np.full(len(p), np.nan)
    adjusted[order] = np.minimum.accumulate(p[order] * len(order) / np.arange(len(order), 0, -1))
    return adjusted
