"""Each model as the directions in which its parameters may move, with starting values."""

import numpy as np
from scipy.special import logit

from outcomes.psychometrics.arrays import Flags, Floats, Integers
from outcomes.psychometrics.irt.bank import RASCH_FAMILY
from outcomes.psychometrics.irt.likelihood import Sample


def direction(sample: Sample, items: Integers | list[int], places: range | list[int]) -> Floats:
    """Moves these places of these items together."""
    vector = np.zeros(sample.size)
    vector[: sample.n_item_parameters].reshape(sample.shape)[
        np.array(items, int)[:, None], list(places)
    ] = 1
    return vector


def stack(sample: Sample, directions: list[Floats]) -> Floats:
    return np.array(directions).reshape(-1, sample.size).T


def tied_directions(sample: Sample, model: str, items: list[int]) -> list[Floats]:
    """What one item may do in the model; several `items` do it as one."""
    width = int(sample.categories[items[0]])
    slope = [] if model in RASCH_FAMILY else [direction(sample, items, [0])]
    if model == "rsm":
        return [direction(sample, items, range(1, width))]
    return slope + [direction(sample, items, [k]) for k in range(1, width)]


def step_directions(sample: Sample, free: Flags, anchored: Flags) -> list[Floats]:
    """The rating-scale steps, shared by items with the same number of categories."""
    return [
        direction(sample, np.flatnonzero(free & (sample.categories == width)), [k])
        for width in set(sample.categories[free]) - set(sample.categories[anchored])
        for k in range(2, width)
    ]


def group_directions(sample: Sample, model: str, is_anchored: bool) -> list[Floats]:
    """Means and SDs. Unless items are fixed, the first group sets the origin, and the unit."""
    first = 0 if is_anchored else 1 if model in RASCH_FAMILY else 2
    return list(np.eye(sample.size)[sample.n_item_parameters + first :])


def starting_parameters(counts: Floats, categories: Integers, model: str) -> Floats:
    """(items, categories), from how often each category was chosen."""
    declared = np.arange(counts.shape[1]) < categories[:, None]
    smoothed = np.where(declared, counts + 0.5, 1e-9)
    parameters = np.ones(counts.shape)
    if model == "grm":
        at_least = smoothed[:, ::-1].cumsum(axis=1)[:, ::-1]
        parameters[:, 0] = 1.5
        parameters[:, 1:] = 1.35 * logit(at_least[:, 1:] / at_least[:, :1])
    else:
        parameters[:, 1:] = np.diff(np.log(smoothed), axis=1)
    return parameters * declared


def share_steps(parameters: Floats, categories: Integers, anchored: Flags) -> Floats:
    """The nearest rating-scale parameters; an anchored item's steps are kept as they are."""
    result = parameters.copy()
    for width in set(categories):
        alike = categories == width
        location = parameters[:, 1:width].mean(axis=1, keepdims=True)
        source = alike & anchored if (alike & anchored).any() else alike
        steps = (parameters[:, 1:width] - location)[source].mean(axis=0)
        result[alike & ~anchored, 1:width] = (location + steps)[alike & ~anchored]
    return result
