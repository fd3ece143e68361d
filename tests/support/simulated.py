"""Simulated items and answers with a known truth."""

import numpy as np

from outcomes.psychometrics import ItemBank
from outcomes.psychometrics.irt.bank import RASCH_FAMILY


def bank_for(model, n_items, n_categories, rng):
    slopes = np.ones(n_items) if model in RASCH_FAMILY else rng.uniform(1, 2.2, n_items)
    steps = np.linspace(-1.2, 1.2, n_categories - 1) if n_categories > 2 else np.zeros(1)
    thresholds = rng.uniform(-1, 1, (n_items, 1)) + steps
    if model != "rsm":
        thresholds = thresholds + rng.uniform(-0.2, 0.2, thresholds.shape)
    return ItemBank.from_thresholds(slopes, thresholds, model == "grm")


def ordinal_factors(loadings, correlation, n, rng, shift=0.0, cuts=(-1.0, -0.2, 0.5, 1.2)):
    """Answers cut from normal variables that follow a factor model."""
    n_factors = loadings.shape[1]
    phi = np.full((n_factors, n_factors), correlation) + (1 - correlation) * np.eye(n_factors)
    common = rng.multivariate_normal(np.zeros(n_factors), phi, n) @ loadings.T
    unique = np.sqrt(1 - ((loadings @ phi) * loadings).sum(axis=1))
    return np.digitize(common + shift + unique * rng.normal(size=common.shape), cuts)
