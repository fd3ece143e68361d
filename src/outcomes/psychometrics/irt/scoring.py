"""Trait estimates from answers, given the items."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from outcomes.psychometrics.arrays import Answers, Floats, Integers
from outcomes.psychometrics.irt.bank import STANDARD_NORMAL, ItemBank, Prior
from outcomes.psychometrics.irt.quadrature import log_weights, nodes_for

_BLOCK = 2048
_MEASURE_GRID = np.linspace(-16, 16, 4097)


@dataclass(frozen=True)
class TraitEstimates:
    """One value for each person; NaN where there is none."""

    theta: Floats
    se: Floats


def log_likelihoods(
    bank: ItemBank, answers: Answers, nodes: Floats
) -> Iterator[tuple[slice, Floats]]:
    """Blocks of rows, each with its (persons, nodes) log-likelihood."""
    if (answers >= bank.categories).any():
        raise ValueError("an answer lies past its item's categories")
    items, categories = np.nonzero(bank.declared)
    # Multiples of 2^-32 add exactly in any order, so a person's result does not depend on
    # how the matrix product splits the batch.
    table = np.round(bank.log_probabilities(nodes)[items, categories] * 2.0**32) / 2.0**32
    for start in range(0, len(answers), _BLOCK):
        rows = slice(start, start + _BLOCK)
        chosen = answers[rows].T[items] == categories.astype(answers.dtype)[:, None]
        yield rows, chosen.astype(float).T @ table


def eap(bank: ItemBank, answers: Answers, prior: Prior = STANDARD_NORMAL) -> TraitEstimates:
    """Posterior mean and SD of the trait for each row of `answers`; NaN with no answer.

    `answers` is (persons, items), with categories from 0 and -1 for no answer.
    """
    answers = np.asarray(answers)
    nodes = nodes_for(bank, [prior])
    log_prior = log_weights(nodes, prior)
    theta, se = np.empty(len(answers)), np.empty(len(answers))
    for rows, logs in log_likelihoods(bank, answers, nodes):
        logs += log_prior
        logs -= logs.max(axis=1, keepdims=True)
        theta[rows], se[rows] = _moments(np.exp(logs, out=logs), nodes)
    silent = ~(answers[:, bank.is_known] >= 0).any(axis=1)
    theta[silent] = se[silent] = np.nan
    return TraitEstimates(theta, se)


def maximum_likelihood(bank: ItemBank, answers: Answers) -> TraitEstimates:
    """The trait value that makes each row likeliest, with its SE from the Fisher information.

    NaN for the lowest and highest possible answers, which have no finite measure.
    """
    answers = np.asarray(answers)
    grid, width = _MEASURE_GRID, bank.parameters.shape[1] + 1
    # Place 0 of each item stands for no answer.
    gradients = np.zeros((len(bank), width, len(grid)))
    gradients[:, 1:] = bank.trait_gradients(grid)
    information = np.zeros_like(gradients)
    information[:, 1:] = bank.information(grid)[:, None]
    first_places = (np.arange(len(bank)) * width + 1)[:, None]
    theta, se = np.empty(len(answers)), np.empty(len(answers))
    for start in range(0, len(answers), _BLOCK):
        rows = slice(start, start + _BLOCK)
        places = (np.ascontiguousarray(answers[rows].T) + first_places) * len(grid)
        theta[rows], se[rows] = _bisect(gradients.ravel(), information.ravel(), places)
    return TraitEstimates(theta, se)


def _bisect(gradients: Floats, information: Floats, places: Integers) -> tuple[Floats, Floats]:
    def total(table: Floats, at: Integers | int) -> Floats:
        return np.ascontiguousarray(table.take(np.asarray(places + at, np.intp))).sum(axis=0)

    grid = _MEASURE_GRID
    low: Integers = np.zeros(places.shape[1], np.intp)
    stride = len(grid) // 2
    while stride:
        low += stride * (total(gradients, low + stride) > 0)
        stride //= 2
    left, right = total(gradients, low), total(gradients, low + 1)
    found = (total(gradients, 0) > 1e-9) & (total(gradients, len(grid) - 1) < -1e-9)
    with np.errstate(all="ignore"):
        share = np.where(found, left / (left - right), np.nan)
        precision = (1 - share) * total(information, low) + share * total(information, low + 1)
        return grid[low] + share * (grid[1] - grid[0]), precision**-0.5


def summed_score_eap(
    bank: ItemBank, points: Floats, prior: Prior = STANDARD_NORMAL
) -> tuple[Floats, TraitEstimates]:
    """Each possible total, and the EAP given only that total (Lord and Wingersky's recursion).

    `points` is (items, categories): what each category adds to the total.
    """
    nodes = nodes_for(bank, [prior])
    logs = bank.log_probabilities(nodes)
    by_total = {0.0: log_weights(nodes, prior)}
    for item, n_categories in enumerate(bank.categories):
        grown: dict[float, Floats] = {}
        for total, so_far in by_total.items():
            for k in range(n_categories):
                key, term = round(total + points[item, k], 9), so_far + logs[item, k]
                grown[key] = np.logaddexp(grown[key], term) if key in grown else term
        by_total = grown
    totals = sorted(by_total)
    stacked = np.array([by_total[total] for total in totals])
    weights = np.exp(stacked - stacked.max(axis=1, keepdims=True))
    return np.array(totals), TraitEstimates(*_moments(weights, nodes))


def theta_at_total(bank: ItemBank, points: Floats, totals: Floats) -> Floats:
    """Where the test characteristic curve reaches each total; NaN at or beyond its ends."""
    grid = _MEASURE_GRID
    curve = bank.expected(grid, points).sum(axis=0)
    # Only a negative slope bends the curve back; keep the stretch that rises through the middle.
    falls = np.flatnonzero(np.diff(curve) < -1e-12)
    middle = len(grid) // 2
    rising = slice(
        falls[falls < middle].max(initial=-1) + 1, falls[falls >= middle].min(initial=len(grid))
    )
    if not bank.is_known.all() or curve[rising].size < 2:
        return np.full(len(totals), np.nan)
    inside = (totals > curve[rising][0] + 1e-9) & (totals < curve[rising][-1] - 1e-9)
    return np.where(inside, np.interp(totals, curve[rising], grid[rising]), np.nan)


def _moments(weights: Floats, nodes: Floats) -> tuple[Floats, Floats]:
    total = weights.sum(axis=1)
    weighted = weights * nodes
    mean = weighted.sum(axis=1) / total
    weighted *= nodes
    return mean, np.sqrt(np.maximum(weighted.sum(axis=1) / total - mean**2, 0))
