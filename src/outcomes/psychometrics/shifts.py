"""Finding the month from which a monthly figure has stood at another level."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from outcomes.psychometrics.arrays import Floats, NotEstimable

FALSE_ALARMS = 0.04
"""At most this share of stable charts have a shift."""
LEAST_MONTHS, LEAST_PEOPLE = 3, 30
"""Each side of a shift needs this many."""
MONTHS_BEFORE, MOST_MONTHS_AFTER = 12, 24
_FOUR_IN_FIVE = 0.8416
"""The normal deviate that is passed one time in five."""


@dataclass(frozen=True)
class Shift:
    """The likeliest shift in a series, whether or not chance could explain it."""

    is_found: bool
    first_month: int
    """The place of the first month at the new level."""
    before: float
    after: float
    n_before: int
    n_after: int
    smallest_detectable: float
    chance: float = 1.0
    """A stable chart shows so large a shift at most this often."""


def find_shift(
    n: Floats, values: Floats, variance: float, false_alarms: float = FALSE_ALARMS
) -> Shift:
    """Tries each month as the first of a new level, against the twelve months before it.

    `n` and `values` are each month's people and their mean. `variance` is that among people.
    """
    months = np.arange(len(n))
    starts = months[LEAST_MONTHS : len(n) - LEAST_MONTHS + 1, None]
    before = n * ((months < starts) & (months >= starts - MONTHS_BEFORE))
    after = n * (months >= starts)
    usable = np.minimum(before.sum(axis=1), after.sum(axis=1)) >= LEAST_PEOPLE
    usable &= starts[:, 0] >= len(n) - MOST_MONTHS_AFTER
    if not usable.any():
        raise NotEstimable(
            f"it needs {LEAST_MONTHS} judged months and {LEAST_PEOPLE} people both before and "
            "after a change"
        )
    starts, before, after = starts[usable, 0], before[usable], after[usable]
    n_before, n_after = before.sum(axis=1), after.sum(axis=1)
    contrasts = after / n_after[:, None] - before / n_before[:, None]
    spreads = np.sqrt(1 / n_before + 1 / n_after)
    distances = contrasts @ values / spreads
    best = int(np.abs(distances).argmax())
    sd, df = _spread(n, values, variance, starts[best])
    if sd < 1e-9 and abs(distances[best]) < 1e-9:
        raise NotEstimable("everyone has the same outcome")
    length = _path_length(contrasts / np.sqrt(n) / spreads[:, None])
    z = brentq(lambda z: _chance(z, length) - false_alarms, 1, 8, xtol=1e-6)
    limit = stdtrit(df, ndtr(z))
    # An old shift is no longer the news if a later one has gone the other way.
    reversals = -np.sign(distances[best]) * distances * (starts > starts[best])
    if reversals.max() > limit * sd:
        best = int(reversals.argmax())
    within_a_year = starts >= min(len(n) - MONTHS_BEFORE, starts[-1])
    return Shift(
        is_found=bool(abs(distances[best]) > limit * sd),
        first_month=int(starts[best]),
        before=float(before[best] @ values / n_before[best]),
        after=float(after[best] @ values / n_after[best]),
        n_before=int(n_before[best]),
        n_after=int(n_after[best]),
        smallest_detectable=float((limit + _FOUR_IN_FIVE) * sd * spreads[within_a_year].min()),
        chance=_chance(-ndtri(stdtr(df, -abs(distances[best]) / max(sd, 1e-12))), length),
    )


def sides_of(first_month: int) -> tuple[slice, slice]:
    """Returns the months that a shift from this one compares: those before it, and those since."""
    return slice(max(first_month - MONTHS_BEFORE, 0), first_month), slice(first_month, None)


def _spread(n: Floats, values: Floats, variance: float, shift: int) -> tuple[float, float]:
    """Returns an SD among people that explains how months differ, and its degrees of freedom.

    Real months differ by more than their people explain. The excess is judged from the steps
    between them, but for the one at the shift. Each step is worth two thirds of a degree.
    """
    steps = np.delete(np.diff(values) ** 2 / (1 / n[1:] + 1 / n[:-1]), shift - 1)
    if steps.mean() <= variance:
        return float(np.sqrt(variance)), np.inf
    excess = 1 - variance / steps.mean()
    return float(np.sqrt(steps.mean())), 2 / 3 * len(steps) / excess**2


def _path_length(directions: Floats) -> float:
    """Returns the length of the path through the tries. Each is a row, and a unit vector."""
    return float(np.arccos(np.clip((directions[1:] * directions[:-1]).sum(axis=1), -1, 1)).sum())


def _chance(z: float, length: float) -> float:
    """Bounds the chance that the largest of the tries passes z.

    The bound goes by the length of their path, so tries that are nearly the same count as little
    more than one.
    """
    return float(2 * ndtr(-z) + length * np.exp(-z * z / 2) / np.pi)
