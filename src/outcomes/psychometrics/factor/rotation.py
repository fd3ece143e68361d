"""Varimax and promax."""

import numpy as np

from outcomes.psychometrics.arrays import Floats

_POWER = 4


def varimax(loadings: Floats) -> Floats:
    """With Kaiser's normalisation, from the principal axes."""
    loadings = loadings @ np.linalg.svd(loadings, full_matrices=False)[2].T
    lengths = np.maximum(np.linalg.norm(loadings, axis=1, keepdims=True), 1e-12)
    unit, turn = loadings / lengths, np.eye(loadings.shape[1])
    for _ in range(2000):
        turned = unit @ turn
        left, _, right = np.linalg.svd(unit.T @ (turned**3 - turned * (turned**2).mean(axis=0)))
        previous, turn = turn, left @ right
        if np.abs(turn - previous).max() < 1e-9:
            break
    return loadings @ turn


def promax(loadings: Floats) -> tuple[Floats, Floats]:
    """The pattern, largest factor first, and the factor correlations (Hendrickson and White)."""
    if loadings.shape[1] == 1:
        return loadings, np.eye(1)
    simple = varimax(loadings)
    turn = np.linalg.lstsq(simple, simple * np.abs(simple) ** (_POWER - 1), rcond=None)[0]
    turn *= np.sqrt(np.diag(np.linalg.inv(turn.T @ turn)))
    turn = turn[:, np.argsort(-((simple @ turn) ** 2).sum(axis=0))]
    return simple @ turn, np.linalg.inv(turn.T @ turn)
