"""Items with their parameters, and the curves that follow from them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit

from outcomes.psychometrics.arrays import Answers, Flags, Floats, Integers

MODELS = ("rasch", "2pl", "rsm", "pcm", "gpcm", "grm")
RASCH_FAMILY = ("rasch", "rsm", "pcm")


@dataclass(frozen=True)
class Prior:
    """A normal distribution of the trait."""

    mean: float = 0.0
    sd: float = 1.0


STANDARD_NORMAL = Prior()


@dataclass(frozen=True)
class ItemBank:
    """Items in slope-intercept form.

    `parameters` is (items, most categories): the slope, then an intercept for each category
    after the first. With `graded`, the logit of X >= k is slope * theta + intercept k; without,
    that is the logit of k against k - 1. Places past an item's categories are ignored. An item
    whose slope is NaN has no parameters, and its answers carry no information.
    """

    parameters: Floats
    categories: Integers
    graded: bool

    @classmethod
    def from_thresholds(cls, slopes: Floats, thresholds: Floats, graded: bool) -> ItemBank:
        """`thresholds` is (items, most categories - 1), NaN past an item's last."""
        slopes, thresholds = np.asarray(slopes, float), np.asarray(thresholds, float)
        thresholds = thresholds.reshape(len(slopes), -1)
        categories = np.maximum(np.isfinite(thresholds).sum(axis=1) + 1, 2)
        intercepts = np.nan_to_num(-slopes[:, None] * thresholds)
        return cls(np.column_stack([slopes, intercepts]), categories, graded)

    def __len__(self) -> int:
        return len(self.categories)

    @property
    def slopes(self) -> Floats:
        return self.parameters[:, 0]

    @property
    def thresholds(self) -> Floats:
        """(items, most categories - 1), NaN past an item's last."""
        with np.errstate(divide="ignore", invalid="ignore"):
            thresholds = -self.parameters[:, 1:] / self.parameters[:, :1]
        return np.where(self.declared[:, 1:], thresholds, np.nan)

    @property
    def declared(self) -> Flags:
        """(items, most categories): which places are real."""
        return np.arange(self.parameters.shape[1]) < self.categories[:, None]

    @property
    def is_known(self) -> Flags:
        return np.isfinite(self.slopes)

    def select(self, items: Integers | list[int]) -> ItemBank:
        return ItemBank(self.parameters[items], self.categories[items], self.graded)

    def log_probabilities(self, theta: Floats) -> Floats:
        """(items, categories, thetas). Zero in a place that is not real or not known."""
        real = (self.declared & self.is_known[:, None])[:, :, None]
        with np.errstate(all="ignore"):
            if self.graded:
                logits, gaps = self._cumulative_logits(theta)
                logs = log_expit(logits[:, :-1]) + log_expit(-logits[:, 1:])
                logs += np.log(-np.expm1(-gaps))[:, :, None]
            else:
                steps = self.slopes[:, None, None] * theta + self.parameters[:, :, None]
                steps[:, 0] = 0
                logs = np.where(real, steps.cumsum(axis=1), -np.inf)
                logs -= logs.max(axis=1, keepdims=True)
                logs -= np.log(np.exp(logs).sum(axis=1, keepdims=True))
        return np.where(real, logs, 0.0)

    def probabilities(self, theta: Floats) -> Floats:
        """(items, categories, thetas)."""
        real = self.declared & self.is_known[:, None]
        return np.exp(self.log_probabilities(theta)) * real[:, :, None]

    def trait_gradients(self, theta: Floats) -> Floats:
        """(items, categories, thetas): the derivative of each log probability in theta."""
        return np.nan_to_num(self._logit_gradients(theta) * self.slopes[:, None, None])

    def information(self, theta: Floats) -> Floats:
        """(items, thetas): Fisher information."""
        return (self.probabilities(theta) * self.trait_gradients(theta) ** 2).sum(axis=1)

    def expected(self, theta: Floats, points: Floats | None = None) -> Floats:
        """(items, thetas): expected points. `points` is (items, categories); 0, 1, ... if None."""
        values = np.arange(self.parameters.shape[1]) if points is None else np.nan_to_num(points)
        return (self.probabilities(theta) * values[..., None]).sum(axis=1)

    def simulate(self, theta: Floats, rng: np.random.Generator) -> Answers:
        """(persons, items): one draw for each value of `theta`."""
        answers = np.empty((len(theta), len(self)), np.int8)
        for item in range(len(self)):
            below = self.select([item]).probabilities(theta)[0].cumsum(axis=0)
            answers[:, item] = (rng.random(len(theta)) > below[: self.categories[item] - 1]).sum(0)
        return answers

    def parameter_gradients(self, theta: Floats) -> Floats:
        """(items, categories, thetas, parameters): derivatives of each log probability."""
        n_items, width = self.parameters.shape
        gradients = np.zeros((n_items, width, len(theta), width))
        gradients[..., 0] = self._logit_gradients(theta) * theta
        if self.graded:
            logits, gaps = self._cumulative_logits(theta)
            at_least, repulsion = expit(logits), _repulsion(gaps)[:, :, None]
            for k in range(1, width):
                gradients[:, k, :, k] = 1 - at_least[:, k] + repulsion[:, k]
                gradients[:, k - 1, :, k] = -at_least[:, k] - repulsion[:, k - 1]
        else:
            at_least = self.probabilities(theta)[:, ::-1].cumsum(axis=1)[:, ::-1]
            for k in range(1, width):
                gradients[..., k] = (np.arange(width) >= k)[:, None] - at_least[:, None, k]
        return gradients * self.declared[:, :, None, None]

    def curvature(self, theta: Floats, counts: Floats) -> Floats:
        """(items, parameters, parameters): minus the Hessian of sum(counts * log probability)."""
        if not self.graded:
            gradients = self.parameter_gradients(theta)
            weights = self.probabilities(theta) * counts.sum(axis=1, keepdims=True)
            flat = gradients.reshape(len(self), -1, gradients.shape[-1])
            return (flat * weights.reshape(len(self), -1, 1)).transpose(0, 2, 1) @ flat
        n_items, width = self.parameters.shape
        logits, gaps = self._cumulative_logits(theta)
        repulsion = _repulsion(gaps)
        between = repulsion * (1 + repulsion) * counts.sum(axis=2)
        result = np.zeros((n_items, width, width))
        for k in range(1, width):
            weight = expit(logits[:, k]) * expit(-logits[:, k]) * (counts[:, k] + counts[:, k - 1])
            result[:, 0, 0] += weight @ theta**2
            result[:, 0, k] = result[:, k, 0] = weight @ theta
            result[:, k, k] = weight.sum(axis=1) + between[:, k] + between[:, k - 1]
            if k + 1 < width:
                result[:, k, k + 1] = result[:, k + 1, k] = -between[:, k]
        return result

    def _logit_gradients(self, theta: Floats) -> Floats:
        """Derivatives of each log probability in slope * theta."""
        if self.graded:
            at_least = expit(self._cumulative_logits(theta)[0])
            return 1 - at_least[:, :-1] - at_least[:, 1:]
        return np.arange(self.parameters.shape[1])[:, None] - self.expected(theta)[:, None]

    def _cumulative_logits(self, theta: Floats) -> tuple[Floats, Floats]:
        """Logits of X >= 0 ... X >= categories, and the gap that each category spans."""
        edges = np.full((len(self), self.parameters.shape[1] + 1), -np.inf)
        edges[:, :-1] = np.where(self.declared, self.parameters, -np.inf)
        edges[:, 0] = np.inf
        with np.errstate(invalid="ignore"):
            gaps = np.where(self.declared, -np.diff(edges, axis=1), np.inf)
        return edges[:, :, None] + self.slopes[:, None, None] * theta, gaps


def _repulsion(gaps: Floats) -> Floats:
    """The derivative of log(1 - exp(-gap)), which keeps graded intercepts apart."""
    with np.errstate(over="ignore", divide="ignore"):
        return 1 / np.expm1(gaps)
