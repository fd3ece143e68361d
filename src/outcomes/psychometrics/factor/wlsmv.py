"""Diagonally weighted least squares, with the scaled and shifted chi-square (WLSMV)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from scipy.special import chdtrc

from outcomes.psychometrics.arrays import Flags, Floats, NotEstimable
from outcomes.psychometrics.factor.polychoric import Polychorics


@dataclass(frozen=True)
class Structure:
    """Which parameters are free.

    `loadings` is (items, factors). Factors have unit variance, and correlate if `oblique`. Groups
    shift every factor, and the items in `direct` besides.
    """

    loadings: Flags
    oblique: bool
    n_shifts: int = 0
    direct: tuple[int, ...] = ()

    def unpack(self, vector: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Loadings, factor correlations, factor shifts and direct effects, over leading axes."""
        (n_items, n_factors), lead = self.loadings.shape, vector.shape[:-1]
        upper = np.triu_indices(n_factors, 1 if self.oblique else n_factors)
        cuts = np.cumsum([self.loadings.sum(), len(upper[0]), n_factors * self.n_shifts])
        own, between, shifts, effects = np.split(vector, cuts, axis=-1)
        loadings = np.zeros((*lead, n_items, n_factors), vector.dtype)
        loadings[..., self.loadings] = own
        correlations = np.zeros((*lead, n_factors, n_factors), vector.dtype) + np.eye(n_factors)
        correlations[..., upper[0], upper[1]] = correlations[..., upper[1], upper[0]] = between
        direct = np.zeros((*lead, n_items, self.n_shifts), vector.dtype)
        direct[..., self.direct, :] = effects.reshape(*lead, len(self.direct), self.n_shifts)
        return loadings, correlations, shifts.reshape(*lead, n_factors, self.n_shifts), direct

    def pack(self, loadings: Floats) -> Floats:
        """A start: these loadings, slightly correlated factors, and no shift."""
        n_factors = self.loadings.shape[1]
        between = np.full(self.oblique * n_factors * (n_factors - 1) // 2, 0.1)
        shifts = np.zeros((n_factors + len(self.direct)) * self.n_shifts)
        return np.concatenate([loadings[self.loadings], between, shifts])

    def implied(self, vector: Floats) -> Floats:
        loadings, correlations, shifts, direct = self.unpack(vector)
        first, second = np.triu_indices(len(self.loadings), 1)
        among = (loadings @ correlations @ loadings.swapaxes(-1, -2))[..., first, second]
        moved = loadings @ shifts + direct
        return np.concatenate([among, moved.reshape(*vector.shape[:-1], -1)], axis=-1)

    def jacobian(self, vector: Floats) -> Floats:
        """Exact by central differences, as no parameter enters more than squared."""
        unit = np.eye(len(vector))
        return (self.implied(vector + unit) - self.implied(vector - unit)).T / 2


@dataclass(frozen=True)
class Solution:
    """`covariance` is the sandwich covariance of `vector`; `fit` holds chi2, df, rmsea, ..."""

    structure: Structure
    vector: Floats
    covariance: Floats
    fit: dict[str, float]
    warnings: tuple[str, ...]


def estimate(data: Polychorics, structure: Structure, start: Floats) -> Solution:
    observed, root = data.statistics, np.diag(data.covariance) ** -0.5
    if not np.isfinite(root).all():
        raise NotEstimable("a correlation has no sampling variance")
    if not np.isfinite(structure.implied(start) - observed).all():
        raise NotEstimable("the correlations give no starting values")
    result = least_squares(
        lambda x: root * (structure.implied(x) - observed),
        start,
        lambda x: root[:, None] * structure.jacobian(x),
        ftol=1e-11,
        xtol=1e-10,
        max_nfev=200,
    )
    if not result.success:
        raise NotEstimable("the model did not converge")
    left, values, right = np.linalg.svd(result.jac, full_matrices=False)
    rank = int((values > 1e-7 * values[0]).sum())
    n_factors = structure.loadings.shape[1]
    rotations = 0 if structure.oblique else n_factors * (n_factors - 1) // 2
    if rank < len(start) - rotations:
        raise NotEstimable("the model is not identified")
    basis, scaled = left[:, :rank], data.covariance * np.outer(root, root)
    inverse = right[:rank].T / values[:rank]
    loadings, correlations, _, _ = structure.unpack(result.x)
    warnings = list(data.warnings)
    if ((loadings @ correlations) * loadings).sum(axis=1).max() >= 1:
        warnings.append("Heywood case: an item's residual variance is negative")
    if np.linalg.eigvalsh(correlations)[0] <= 0:
        warnings.append("the factor correlations are not positive definite")
    fit = _fit_indices(data, result.fun, root, scaled, basis)
    covariance = inverse @ (basis.T @ scaled @ basis) @ inverse.T
    return Solution(structure, result.x, covariance, fit, tuple(warnings))


def direct_effects(data: Polychorics, solution: Solution) -> list[tuple[Floats, Floats] | None]:
    """Each item's direct effects if they alone were freed too, with their covariance.

    From one Gauss-Newton step, which in large samples equals refitting. None for an item that is
    free already, or whose effects would not be identified.
    """
    structure, root = solution.structure, np.diag(data.covariance) ** -0.5
    basis = np.linalg.qr(root[:, None] * structure.jacobian(solution.vector))[0]
    residuals = root * (data.statistics - structure.implied(solution.vector))
    places = len(root) - data.shifts.size + np.arange(data.shifts.size).reshape(data.shifts.shape)
    found: list[tuple[Floats, Floats] | None] = []
    for own in places:
        beyond = -basis @ basis[own].T
        beyond[own, np.arange(len(own))] += 1
        if np.linalg.svd(beyond, compute_uv=False)[-1] < 1e-6:
            found.append(None)
            continue
        step = np.linalg.pinv(beyond * root[own])
        found.append((step @ residuals, (step * root) @ data.covariance @ (step * root).T))
    return found


def _scaled_and_shifted(
    residuals: Floats, scaled: Floats, basis: Floats, n: int
) -> tuple[float, int]:
    """Asparouhov and Muthén's (2010) statistic. `basis` spans what the model can fit."""
    df = len(residuals) - basis.shape[1]
    if not df:
        return 0.0, 0
    reached = scaled @ basis
    inner = basis.T @ reached
    trace = scaled.trace() - inner.trace()
    trace_of_square = (scaled**2).sum() - 2 * (reached**2).sum() + (inner**2).sum()
    factor = np.sqrt(df / trace_of_square)
    return max(float(factor * (residuals @ residuals * (n - 1) / n - trace) + df), 0.0), df


def _fit_indices(
    data: Polychorics, residuals: Floats, root: Floats, scaled: Floats, basis: Floats
) -> dict[str, float]:
    chi2, df = _scaled_and_shifted(residuals, scaled, basis, data.n)
    n_items = len(data.matrix)
    pairs = slice(n_items * (n_items - 1) // 2)
    null, null_df = _scaled_and_shifted(
        (root * data.statistics)[pairs], scaled[pairs, pairs], basis[pairs, :0], data.n
    )
    misfit, per_df = max(chi2 - df, 0), chi2 / df if df else np.nan
    return {
        "chi2": chi2,
        "df": df,
        "p": float(chdtrc(df, chi2)) if df else np.nan,
        "relative_chi2": per_df,
        "rmsea": float(np.sqrt(misfit / (df * (data.n - 1)))) if df else np.nan,
        "cfi": 1 - misfit / max(null - null_df, misfit, 1e-12) if df else np.nan,
        "tli": (null / null_df - per_df) / (null / null_df - 1) if null > null_df else np.nan,
        "srmr": float(np.sqrt(((residuals / root)[pairs] ** 2).sum() / (pairs.stop + n_items))),
    }
