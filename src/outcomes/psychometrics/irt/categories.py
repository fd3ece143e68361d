"""Linacre's (2002) checks on a rating scale's categories, and the collapse that passes them."""

from dataclasses import dataclass

import numpy as np

from outcomes.psychometrics.arrays import Answers, Floats, Integers
from outcomes.psychometrics.irt.calibration import calibrate
from outcomes.psychometrics.irt.fit import residuals

LEAST_COUNT = 10
MOST_OUTFIT = 2.0


@dataclass(frozen=True)
class CategoryTable:
    """One value for each category, over all the items. `threshold` is the step into it."""

    count: Integers
    average_measure: Floats
    infit: Floats
    outfit: Floats
    threshold: Floats

    def faults(self) -> list[tuple[int, str]]:
        """Each failing category, with the check that it fails."""
        failing = {
            "rare": self.count < LEAST_COUNT,
            "disordered_threshold": np.append(np.diff(self.threshold) <= 0, False),
            "disordered_average": np.append(False, np.diff(self.average_measure) <= 0),
            "misfit": self.outfit >= MOST_OUTFIT,
        }
        return [(int(k), check) for check, flags in failing.items() for k in np.flatnonzero(flags)]


def category_table(answers: Answers, n_categories: int) -> CategoryTable:
    """Under the rating-scale model. A measure is the person's less the item's."""
    bank = calibrate(answers, "rsm", n_categories).bank
    fit = residuals(bank, answers)
    locations = bank.thresholds.mean(axis=1)
    relative = fit.measures.theta[:, None] - locations
    expected = fit.probabilities @ np.arange(n_categories)
    weights = 1 / np.where(fit.used, fit.variance, 1)
    rows = []
    with np.errstate(all="ignore"):
        for k in range(n_categories):
            chosen = fit.used & (answers == k)
            modelled = fit.probabilities[..., k] * (k - expected) ** 2
            rows.append(
                (
                    relative[chosen].sum() / chosen.sum(),
                    fit.squared[chosen].sum() / modelled.sum(),
                    fit.standardised_squares[chosen].sum() / (modelled * weights).sum(),
                )
            )
    steps = (bank.thresholds - locations[:, None])[bank.is_known][0]
    counts = np.bincount(answers[answers >= 0], minlength=n_categories)
    average, infit, outfit = np.array(rows).T
    return CategoryTable(counts, average, infit, outfit, np.append(np.nan, steps))


def propose_collapse(answers: Answers, n_categories: int) -> Integers:
    """The new category for each old one.

    Merges the rarest failing category with the neighbour whose average measure is nearer, refits,
    and repeats until every check passes or two categories are left.
    """
    mapping = np.arange(n_categories)
    while (size := int(mapping.max()) + 1) > 2:
        table = category_table(np.where(answers >= 0, mapping[answers], -1), size)
        if not (faults := table.faults()):
            break
        worst = min((k for k, _ in faults), key=lambda k: table.count[k])
        gaps = np.concatenate([[np.inf], np.nan_to_num(np.diff(table.average_measure)), [np.inf]])
        upper = worst if gaps[worst] <= gaps[worst + 1] else worst + 1
        mapping = mapping - (mapping >= upper)
    return mapping
