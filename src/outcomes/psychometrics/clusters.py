"""A random intercept for clusters that each lie within one group, as therapists within arms do."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from outcomes.psychometrics.arrays import Flags, Floats, Integers, NotEstimable

_MOST_ROOT_RATIO = 10.0


@dataclass(frozen=True)
class Clustered:
    """This is the REML fit of `y ~ group + covariates + (1 | cluster)`."""

    variance: float
    """This is the variance among the people of one cluster."""
    cluster_variance: float
    df: int
    """These are the degrees of freedom of a contrast between groups."""
    products: Floats
    """(groups, columns, columns): least squares on these cross-products gives the model's fit."""


def are_nested(counts: Floats) -> bool:
    """Says whether most of the contrast between groups lies between clusters, and not within them.

    `counts` is (clusters, groups).
    """
    counts = counts[counts.any(axis=1)]
    sizes = counts.sum(axis=1)
    n = sizes.sum()
    if n < 2 * len(sizes) or not n:
        return False
    within = (n - (counts**2 / sizes[:, None]).sum()) / (n - len(sizes))
    whole = (n - (counts.sum(axis=0) ** 2).sum() / n) / (n - 1)
    return bool(within < 0.5 * whole)


def fit_clusters(products: Floats, group: Integers, is_unknown: Flags) -> Clustered:
    """Fits the model from each cluster's sums of cross-products.

    `products` is (clusters, columns, columns), with the constant first and y last. A row that
    `is_unknown` holds people whose cluster is not known, and each of them counts as their own.
    """
    n, sums = products[:, 0, 0], products[:, 0]
    outer = sums[:, :, None] * sums[:, None]
    members = np.eye(group.max() + 1)[group]

    def weighted(ratio: float) -> Floats:
        known = products - outer * (ratio / (1 + n * ratio))[:, None, None]
        each = np.where(is_unknown[:, None, None], products / (1 + ratio), known)
        return np.tensordot(members.T, each, 1)

    basis = _basis(_within(weighted(0))[:-1, :-1], products.sum(axis=0))
    n_within = _basis(_within(products)[:-1, :-1], products.sum(axis=0)).shape[1]
    df = len(n) - members.shape[1] - (basis.shape[1] - n_within)
    residual_df = n.sum() - members.shape[1] - basis.shape[1]
    if df < 1 or residual_df < 1:
        raise NotEstimable("the groups cannot be told from their clinicians")

    def profile(root_ratio: float) -> tuple[float, float]:
        ratio = root_ratio**2
        by_group = weighted(ratio)
        within = _within(by_group)
        covariates, with_y = basis.T @ within[:-1, :-1] @ basis, basis.T @ within[:-1, -1]
        squares = max(within[-1, -1] - with_y @ np.linalg.solve(covariates, with_y), 1e-300)
        spread = np.where(is_unknown, n * np.log1p(ratio), np.log1p(n * ratio)).sum()
        design = np.log(by_group[:, 0, 0]).sum() + np.linalg.slogdet(covariates)[1]
        return residual_df * np.log(squares) + spread + design, squares / residual_df

    best = minimize_scalar(
        lambda x: profile(x)[0],
        bounds=(0, _MOST_ROOT_RATIO),
        method="bounded",
        options={"xatol": 1e-7},
    ).x
    variance = float(profile(best)[1])
    return Clustered(variance, variance * best**2, int(df), weighted(best**2))


def _within(products: Floats) -> Floats:
    """Returns the cross-products of all but the constant, about the means of each row."""
    sums = products[:, 0, 1:]
    return products[:, 1:, 1:].sum(axis=0) - sums.T @ (sums / products[:, 0, :1])


def _basis(within: Floats, total: Floats) -> Floats:
    """Returns (covariates, rank): independent combinations of the covariates that vary."""
    size = np.sqrt(np.maximum(np.diag(total)[1:-1], 1e-300))
    bends, axes = np.linalg.eigh(within / np.outer(size, size))
    return axes[:, bends > 1e-10] / size[:, None]
