"""How much the error in a calibration's parameters adds to the error of an effect size.

If the parameters are a little wrong, each level of the trait is read a little too high or too low.
What is common to both occasions only moves the scale's origin and unit, and d does not see it. The
rest follows by the delta method, and does not shrink however many people are scored.
"""

from collections.abc import Sequence

import numpy as np

from outcomes.psychometrics.arrays import Floats
from outcomes.psychometrics.irt.bank import ItemBank, Prior
from outcomes.psychometrics.irt.calibration import Calibration

_Z = np.linspace(-4, 4, 41)
_DENSITY = np.exp(-(_Z**2) / 2)
_STEP = 0.1


def errors_of_change(
    fit: Calibration, before: Sequence[int], after: Sequence[int], sizes: Floats
) -> tuple[Floats, Floats]:
    """Returns the SD that the calibration gives an effect of each of these `sizes`, in SDs.

    `before` and `after` are the items of the bank that score the two occasions. The second result
    is the SD for each unit of difference between two such effects, as between two arms.
    """
    if (spread := fit.spread) is None:
        return np.full(len(sizes), np.nan), np.full(len(sizes), np.nan)
    first, last = fit.groups[0], fit.groups[-1]
    mean_error, sd_error = _misreading(fit.bank, spread, list(before), first)

    def error_at(d: float) -> Floats:
        later = Prior(first.mean + d * first.sd, last.sd)
        later_error = _misreading(fit.bank, spread, list(after), later)[0]
        return (later_error - mean_error - d * sd_error) / first.sd

    errors = np.array([error_at(d) for d in sizes])
    slopes = (np.array([error_at(d + _STEP) for d in sizes]) - errors) / _STEP
    return np.linalg.norm(errors, axis=1), np.linalg.norm(slopes, axis=1)


def _misreading(
    bank: ItemBank, spread: Floats, items: list[int], people: Prior
) -> tuple[Floats, Floats]:
    """Returns how the people's estimated mean and SD move along each direction of `spread`.

    Each person counts by how reliably their level is measured, as in a normal model.
    """
    items = [item for item in items if bank.is_known[item]]
    own, theta = bank.select(items), people.mean + people.sd * _Z
    weighted = own.probabilities(theta) * own.trait_gradients(theta)
    cross = np.einsum("ict,ictp->tip", weighted, own.parameter_gradients(theta))
    information = own.information(theta).sum(axis=0)
    precision = information + people.sd**-2
    moves = -np.tensordot(cross, spread[items], 2) / precision[:, None]
    reliability = information / precision
    weights = _DENSITY * reliability
    return _DENSITY @ moves / weights.sum(), (weights * _Z) @ moves / (
        weights @ (reliability * _Z**2)
    )
