"""Checks the guessed reading of a file against the evidence in it, as the last step of a guess.

Each check yields doubts, which are questions for the user. Every answer adds settings, and the
file is then guessed again. So answering at a terminal and editing the settings have one effect.
"""

from collections.abc import Iterator

from outcomes.guessing.checks.draft import DraftReading
from outcomes.guessing.checks.forms import lacking_items
from outcomes.guessing.checks.leftovers import unexplained_columns
from outcomes.guessing.checks.reversals import reversed_twice
from outcomes.guessing.checks.totals import (
    totals_of_blank_items,
    totals_that_disagree,
    totals_without_items,
)
from outcomes.guessing.checks.unnamed import unnamed_blocks
from outcomes.guessing.checks.values import lost_values
from outcomes.guessing.proposals import Doubt

# A later check relies on what the earlier ones have settled.
_CHECKS = (
    lacking_items,
    lost_values,
    totals_that_disagree,
    totals_of_blank_items,
    totals_without_items,
    reversed_twice,
    unexplained_columns,
)


def doubts_about(sheets: list[DraftReading], is_recognised: bool) -> Iterator[Doubt]:
    """Yields the questions that the checks raise about the reading of a file.

    `is_recognised` may be true of a file with no answers, such as a list of referrals.
    """
    for draft in sheets:
        for check in _CHECKS:
            # If nothing was recognised, an error says more than a question with one option.
            yield from (d for d in check(draft) if is_recognised or len(d.options) > 1)
    if not is_recognised or any(draft.matches for draft in sheets):
        yield from unnamed_blocks(sheets)
