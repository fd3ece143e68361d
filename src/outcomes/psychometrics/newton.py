"""Newton's method on many small problems at once, with derivatives by central differences."""

from collections.abc import Callable

import numpy as np

from outcomes.psychometrics.arrays import Flags, Floats, Integers

Objective = Callable[[Floats, Integers], Floats]
"""Takes (points, problems, parameters) and which problems these are; gives (points, problems)."""

STEP = 1e-4
_LENGTHS = np.array([2, 1, 0.5, 0.2, 0.05, 0.01, 1e-3])
_MOST_STEPS = 80


def stencil(size: int) -> Floats:
    """(points, parameters): the offsets at which `derivatives` needs a function's values."""
    unit = np.eye(size)
    first, second = np.triu_indices(size, 1)
    forward = np.vstack([unit, unit[first] + unit[second]])
    return STEP * np.vstack([np.zeros(size), forward, -forward])


def derivatives(values: Floats, size: int) -> tuple[Floats, Floats]:
    """The gradient and Hessian, in the last axes, from values at `stencil` along the first."""
    forward, backward = np.split(np.moveaxis(values[1:] - values[0], 0, -1), 2, axis=-1)
    bends = (forward + backward) / STEP**2
    first, second = np.triu_indices(size, 1)
    hessian = bends[..., :size, None] * np.eye(size)
    mixed = (bends[..., size:] - bends[..., first] - bends[..., second]) / 2
    hessian[..., first, second] = hessian[..., second, first] = mixed
    return (forward - backward)[..., :size] / (2 * STEP), hessian


def minimise(objective: Objective, start: Floats) -> tuple[Floats, Flags]:
    """The minimum of each row of `start`, and whether it was reached."""
    at, size = start.copy(), start.shape[1]
    offsets = stencil(size)[:, None]
    converged = np.zeros(len(at), bool)
    active = np.arange(len(at))
    for _ in range(_MOST_STEPS):
        values = objective(at[active] + offsets, active)
        usable = np.isfinite(values).all(axis=0)
        active, values = active[usable], values[:, usable]
        gradient, hessian = derivatives(values, size)
        bends, axes = np.linalg.eigh(hessian)
        along = np.einsum("fij,fi->fj", axes, gradient)
        moves = along / np.maximum(np.abs(bends), 1e-4)
        gain = (along * moves).sum(axis=1)
        # A saddle has no gradient to follow, so step off it along the downward axis.
        is_saddle = (bends[:, 0] < -1e-2 - 1e-7 * np.abs(values[0])) & (gain < 1e-3)
        moves[is_saddle, 0] = 0.1
        step = -np.einsum("fij,fj->fi", axes, moves)
        step /= np.maximum(np.abs(step).max(axis=1, keepdims=True), 1)
        trials = at[active] + _LENGTHS[:, None, None] * step
        reached = np.nan_to_num(objective(trials, active), nan=np.inf, neginf=np.inf)
        is_near = (gain < 1e-7) & ~is_saddle
        best = np.where(is_near, 1, reached.argmin(axis=0))
        columns = np.arange(len(active))
        improved = (reached[best, columns] < values[0]) | is_near
        at[active[improved]] = trials[best, columns][improved]
        converged[active] = is_near | (~improved & (gain < 1e-3))
        active = active[improved & ~is_near]
        if not active.size:
            break
    return at, converged
