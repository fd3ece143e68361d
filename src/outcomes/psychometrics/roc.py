"""How well a score tells two known groups apart."""

from dataclasses import dataclass

import numpy as np

from outcomes.psychometrics.arrays import Flags, Floats, NotEstimable
from outcomes.psychometrics.results import Z_95, Estimate


@dataclass(frozen=True)
class Roc:
    """A score at or above a cutoff counts as positive."""

    auc: Estimate
    cutoffs: Floats
    sensitivity: Floats
    specificity: Floats

    @property
    def youden(self) -> Floats:
        return self.sensitivity + self.specificity - 1


def roc(scores: Floats, is_positive: Flags, cutoffs: Floats | None = None) -> Roc:
    """The curve at `cutoffs` (by default each score seen), and its area with DeLong's interval."""
    positive, negative = np.sort(scores[is_positive]), np.sort(scores[~is_positive])
    if min(len(positive), len(negative)) < 2:
        raise NotEstimable("the criterion needs two people on each side")

    def share_below(group: Floats, values: Floats) -> Floats:
        ranks = np.searchsorted(group, values, "left") + np.searchsorted(group, values, "right")
        return ranks / (2 * len(group))

    wins, losses = share_below(negative, positive), share_below(positive, negative)
    area = float(wins.mean())
    se = float(np.sqrt(wins.var(ddof=1) / len(wins) + losses.var(ddof=1) / len(losses)))
    cutoffs = np.unique(scores) if cutoffs is None else cutoffs
    return Roc(
        Estimate(area, max(area - Z_95 * se, 0), min(area + Z_95 * se, 1), se),
        cutoffs,
        1 - np.searchsorted(positive, cutoffs) / len(positive),
        np.searchsorted(negative, cutoffs) / len(negative),
    )
