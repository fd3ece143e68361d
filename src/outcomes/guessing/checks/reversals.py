"""Checks that the file does not store a reverse-scored item already reversed."""

from collections.abc import Iterator

import numpy as np

from outcomes.guessing.checks.draft import DraftReading, Values, describe_columns
from outcomes.guessing.checks.totals import is_confirmed
from outcomes.guessing.matches import Match
from outcomes.guessing.proposals import Doubt, Option

_DOUBTFUL_Z = -2


def reversed_twice(draft: DraftReading) -> Iterator[Doubt]:
    """Asks about a reverse-scored item that, once reversed, disagrees with the form's other items.

    No answer is taken by default, since an item that people misread disagrees with the others too.
    """
    if draft.is_long:
        return
    for instrument, forms in draft.forms_with_items().items():
        if any(is_confirmed(draft, form, name) for form in forms for name in form.scores):
            continue
        complete_forms = [form for form in forms if not form.lacking]
        points = {
            item: np.concatenate([draft.points(form.items[item.name]) for form in complete_forms])
            for item in (instrument.numbered if complete_forms else ())
        }
        forward = [values for item, values in points.items() if not item.is_reversed]
        rest = np.mean(forward, axis=0) if forward else np.empty(0)
        open_to_doubt = {
            item: complete_forms[0].items[item.name]
            for item in points
            if forward
            and item.is_reversed
            and _could_be_stored_reversed(draft, complete_forms[0].items[item.name])
        }
        z = {item: _correlation_z(points[item], rest) for item in open_to_doubt}
        at_odds = [
            item
            for item in open_to_doubt
            if _is_top_when_rest_are_lowest(points[item], rest, item.points)
            or (z[item] <= 0 and {"r", "rev", "reversed"} & set(open_to_doubt[item].column.words))
        ]
        if at_odds or min(z.values(), default=0) < _DOUBTFUL_Z:
            matches = [m for item, m in open_to_doubt.items() if z[item] < 0 or item in at_odds]
            yield Doubt(
                f"{describe_columns([m.column for m in matches])} would run against the rest of "
                f"the {instrument.name} when we reverse it. Is it stored already reversed?",
                [
                    Option("Yes", draft.already_reversed_lines(matches)),
                    Option("No", [draft.as_written(match) for match in matches]),
                ],
            )


def _could_be_stored_reversed(draft: DraftReading, match: Match) -> bool:
    """Returns whether the item could be stored reversed, with no setting that says so yet.

    Bare codes could be. A label means what it says, unless a yes-or-no question was worded the
    other way round.
    """
    key, name = draft.key(match), match.target.name
    is_set = key.is_already_reversed or name in draft.user_planner.reading.codes
    return not is_set and (len(key.responses) == 2 or draft.has_bare_codes(match))


def _correlation_z(one: Values, other: Values) -> float:
    """Returns two columns' correlation in standard errors.

    Returns 0 if either does not vary, or if fewer than three rows have both.
    """
    both = ~np.isnan(one + other)
    if both.sum() < 3 or not np.ptp(one[both]) or not np.ptp(other[both]):
        return 0
    return float(np.corrcoef(one[both], other[both])[0, 1] * np.sqrt(both.sum()))


def _is_top_when_rest_are_lowest(points: Values, rest: Values, ends: tuple[float, ...]) -> bool:
    """Returns whether the item mostly scores highest on rows where the others score lowest.

    This detects forms that are filled with nothing but zeros, which even a few rows can show.
    """
    at_floor = points[(rest == ends[0]) & ~np.isnan(points)]
    return len(at_floor) > 0 and bool((at_floor == ends[-1]).mean() > 0.5)
