"""Evenly spaced nodes, chosen from the items so that no posterior falls between or beyond them."""

from collections.abc import Sequence

import numpy as np

from outcomes.psychometrics.arrays import Floats
from outcomes.psychometrics.irt.bank import ItemBank, Prior

_PRIOR_SDS = 6.0
_NEGLIGIBLE_LOG_DENSITY = -18.0
_MOST_NODES = 4001


def nodes_for(bank: ItemBank, priors: Sequence[Prior], fineness: float = 1.0) -> Floats:
    """Nodes at most one posterior SD apart (over `fineness`), wherever the test is sharpest.

    On such a grid the error of integrating a normal density is about exp(-2 pi^2), or 3e-9.
    """
    low = min(prior.mean - _PRIOR_SDS * prior.sd for prior in priors)
    high = max(prior.mean + _PRIOR_SDS * prior.sd for prior in priors)
    wide = np.linspace(2 * low - high, 2 * high - low, 181)
    gradients = bank.trait_gradients(wide)
    # The posterior that reaches furthest takes, for each item, the category pulling that way.
    for pull in (gradients.max(axis=1), gradients.min(axis=1)):
        for prior in priors:
            slope = pull.sum(axis=0) - (wide - prior.mean) / prior.sd**2
            log_density = slope.cumsum() * (wide[1] - wide[0])
            reached = wide[log_density - log_density.max() > _NEGLIGIBLE_LOG_DENSITY]
            low, high = min(low, reached[0]), max(high, reached[-1])
    peaks = bank.thresholds[np.isfinite(bank.thresholds)]
    probes = np.concatenate([np.linspace(low, high, 61), np.unique(peaks.round(1))])
    precision = bank.information(probes).sum(axis=0).max() + max(p.sd**-2 for p in priors)
    steepest = np.nan_to_num(np.abs(bank.slopes)).max()
    spacing = min(precision**-0.5, 1.2 / max(steepest, 1e-3)) / fineness
    return np.linspace(low, high, min(int((high - low) / spacing) + 2, _MOST_NODES))


def log_weights(nodes: Floats, prior: Prior) -> Floats:
    """The prior on the nodes, in logs, summing to one."""
    logs = -0.5 * ((nodes - prior.mean) / prior.sd) ** 2
    logs -= logs.max()
    return logs - np.log(np.exp(logs).sum())
