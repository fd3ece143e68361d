"""Likelihood-ratio tests of whether an item works alike in several groups.

Each item is copied once for each group, and only that group answers the copy. A hypothesis is
then a choice of which copies move together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from outcomes.psychometrics.arrays import Answers, Floats, Integers, NotEstimable
from outcomes.psychometrics.irt import constraints
from outcomes.psychometrics.irt.calibration import calibrate, sample_of
from outcomes.psychometrics.irt.likelihood import Sample
from outcomes.psychometrics.irt.optimise import Problem, climb, solve
from outcomes.psychometrics.results import Significance
from outcomes.psychometrics.threads import one_blas_thread

# Enough to keep an empty category's threshold finite, and too little to hide a difference.
_PSEUDO_COUNT = 0.1


def copied(sample: Sample, copy_of_person: Integers, n_copies: int) -> Sample:
    """Item j's copy c is item c * items + j."""
    answers = np.hstack(
        [np.where((copy_of_person == c)[:, None], sample.answers.T, -1) for c in range(n_copies)]
    )
    categories = np.tile(sample.categories, n_copies)
    return Sample(answers, categories, sample.graded, sample.groups, sample.n_groups)


def small_pseudo_counts(sample: Sample) -> Floats:
    declared = np.arange(sample.shape[1]) < sample.categories[:, None]
    return _PSEUDO_COUNT * (declared & (sample.counts == 0))


@dataclass(frozen=True)
class ItemDif:
    """`gap` is the range, over the groups, of the item's mean threshold."""

    test: Significance
    gap: float


def likelihood_ratio_dif(
    answers: Answers, model: str, categories: Sequence[int] | Integers, groups: Integers
) -> list[ItemDif | NotEstimable]:
    """Free one item at a time, the others anchoring, with free group means and variances."""
    plain = sample_of(answers, model, categories, groups)
    if plain.n_groups < 2:
        raise NotEstimable("only one group answered")
    equal = calibrate(plain.answers.T, model, plain.categories, groups=plain.groups).solution
    n_items, n_groups, cut = plain.shape[0], plain.n_groups, plain.n_item_parameters
    sample = copied(plain, plain.groups, n_groups)
    places = np.append(np.tile(np.arange(cut), n_groups), np.arange(cut, plain.size))
    null = Problem(
        sample,
        equal.problem.directions[places],
        small_pseudo_counts(sample) * (model != "rsm"),
        equal.problem.precision[places],
        equal.problem.centre[places],
    )
    results: list[ItemDif | NotEstimable] = []
    with one_blas_thread():
        base = solve(null, equal.point.vector[places])
        information = base.problem.information(base.point, base.nodes)
        for item in range(n_items):
            copies = item + n_items * np.arange(n_groups)
            if ((sample.counts[copies] > 0).sum(axis=1) < 2).any():
                results.append(NotEstimable("a group's answers do not vary"))
                continue
            extra = [d for c in copies[1:] for d in constraints.tied_directions(sample, model, [c])]
            directions = np.hstack([null.directions, constraints.stack(sample, extra)])
            freed = climb(
                replace(base.problem, directions=directions),
                base.point.vector,
                base.nodes,
                information,
                tolerance=1e-4,
            )
            if not (base.converged and freed.converged):
                results.append(NotEstimable("the model did not converge"))
                continue
            gain = 2 * (freed.point.value - base.point.value)
            locations = np.nanmean(sample.bank(freed.point.vector).thresholds[copies], axis=1)
            results.append(ItemDif(Significance.chi_square(gain, len(extra)), np.ptp(locations)))
    return results
