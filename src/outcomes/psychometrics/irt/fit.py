"""How well answers agree with the items: Rasch residual statistics, and drift in newer data."""

from dataclasses import dataclass

import numpy as np

from outcomes.psychometrics.arrays import Answers, Flags, Floats, NotEstimable
from outcomes.psychometrics.irt.bank import ItemBank, Prior
from outcomes.psychometrics.irt.quadrature import log_weights, nodes_for
from outcomes.psychometrics.irt.scoring import TraitEstimates, log_likelihoods, maximum_likelihood


@dataclass(frozen=True)
class MeanSquares:
    """Infit and outfit, each also standardised by Wilson and Hilferty's cube root."""

    infit: Floats
    outfit: Floats
    infit_z: Floats
    outfit_z: Floats


@dataclass(frozen=True)
class Residuals:
    """At maximum-likelihood measures; arrays are (persons, items), zero where not `used`.

    Persons with the lowest or highest possible score have no measure, and are not used.
    """

    answers: Answers
    measures: TraitEstimates
    used: Flags
    squared: Floats
    variance: Floats
    kurtosis: Floats
    probabilities: Floats

    @property
    def standardised_squares(self) -> Floats:
        return self.squared / np.where(self.used, self.variance, 1)

    def mean_squares(self, axis: int) -> MeanSquares:
        """For each item (axis 0) or each person (axis 1)."""
        with np.errstate(all="ignore"):
            n, information = self.used.sum(axis), self.variance.sum(axis)
            infit = self.squared.sum(axis) / information
            outfit = self.standardised_squares.sum(axis) / n
            infit_sd = np.sqrt((self.kurtosis - self.variance**2).sum(axis)) / information
            excess = self.kurtosis / np.where(self.used, self.variance, 1) ** 2
            outfit_sd = np.sqrt(excess.sum(axis) / n**2 - 1 / n)
            infit_z, outfit_z = (
                (np.cbrt(square) - 1) * 3 / sd + sd / 3
                for square, sd in ((infit, infit_sd), (outfit, outfit_sd))
            )
        return MeanSquares(infit, outfit, infit_z, outfit_z)


def residuals(bank: ItemBank, answers: Answers) -> Residuals:
    measures = maximum_likelihood(bank, answers)
    used = (answers >= 0) & np.isfinite(measures.theta)[:, None] & bank.is_known
    if used.any(axis=1).sum() < 3:
        raise NotEstimable("too few people between the lowest and highest scores")
    probabilities = bank.probabilities(np.nan_to_num(measures.theta)).transpose(2, 0, 1)
    probabilities = probabilities * used[..., None]
    values = np.arange(probabilities.shape[2])
    expected = probabilities @ values
    squares = (values - expected[..., None]) ** 2
    return Residuals(
        answers,
        measures,
        used,
        squared=(answers - expected) ** 2 * used,
        variance=(probabilities * squares).sum(axis=2),
        kurtosis=(probabilities * squares**2).sum(axis=2),
        probabilities=probabilities,
    )


def separation(measures: Floats, errors: Floats) -> tuple[float, float]:
    """Separation (true SD over root mean square error) and reliability."""
    known = np.isfinite(measures) & np.isfinite(errors)
    if known.sum() < 2 or measures[known].var() < 1e-12:
        raise NotEstimable("measures do not vary")
    observed, error = measures[known].var(), (errors[known] ** 2).mean()
    true = max(observed - error, 0.0)
    return float(np.sqrt(true / error)), float(true / observed)


def rest_residuals(bank: ItemBank, answers: Answers, prior: Prior) -> tuple[Floats, Floats]:
    """(persons, items): each answer less what the person's other answers predict, and that
    prediction's variance. NaN where there is no answer."""
    nodes = nodes_for(bank, [prior])
    probabilities = np.maximum(bank.probabilities(nodes), 1e-200)
    values = np.arange(probabilities.shape[1])
    moments = np.einsum("jkq,km->jqm", probabilities, values[:, None] ** np.arange(3))
    gaps, variances = np.full(answers.shape, np.nan), np.full(answers.shape, np.nan)
    for rows, logs in log_likelihoods(bank, answers, nodes):
        logs += log_weights(nodes, prior)
        posterior = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -300))
        for item in np.flatnonzero(bank.is_known):
            given = answers[rows, item]
            total, first, second = ((posterior / probabilities[item, given]) @ moments[item]).T
            gaps[rows, item] = np.where(given >= 0, given - first / total, np.nan)
            variances[rows, item] = np.where(
                given >= 0, second / total - (first / total) ** 2, np.nan
            )
    return gaps, variances
