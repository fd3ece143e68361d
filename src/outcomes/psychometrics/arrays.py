"""Array types and the one exception shared by the estimators."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]
Integers = NDArray[Any]
Flags = NDArray[Any]
Answers = NDArray[Any]
"""(persons, items) integers, with categories from 0 and -1 for no answer."""


class NotEstimable(ValueError):
    """The data cannot give this statistic. The message says why, in a few words."""


def category_counts(answers: Answers, n_categories: int) -> Floats:
    """(items, categories): how often each category was chosen."""
    by_item = np.ascontiguousarray(answers.T)
    return np.array(
        [[np.count_nonzero(item == k) for k in range(n_categories)] for item in by_item], float
    ).reshape(len(by_item), n_categories)


def complete_rows(values: Floats) -> Floats:
    """The rows without a NaN."""
    return values[~np.isnan(values).any(axis=1)]
