"""Checks for invalid answers and scores. A few get a note, and many get the file refused."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from outcomes.errors import UserError
from outcomes.ingest.cells import number
from outcomes.ingest.fields import ALWAYS_TOLERATED_INVALID, MOST_INVALID_SHARE
from outcomes.ingest.frame import Frame
from outcomes.ingest.keys import AnswerKey
from outcomes.ingest.plan import Planner
from outcomes.ingest.vocabulary import Target
from outcomes.instruments.definition import plain


@dataclass
class _Tally:
    """Counts the answers to one instrument or scale, and describes the first invalid one."""

    given: int = 0
    invalid: int = 0
    place: str = ""
    fault: str = ""
    is_word: bool = False
    codes: dict[Target, set[float]] = field(default_factory=lambda: defaultdict(set))

    @property
    def is_too_many(self) -> bool:
        return are_too_many(self.invalid, self.given)


def are_too_many(n_invalid: int, n_given: int) -> bool:
    """Returns whether there are so many invalid answers that the file must be refused."""
    return n_invalid > max(ALWAYS_TOLERATED_INVALID, MOST_INVALID_SHARE * n_given)


def invalid_answers(
    sheets: dict[str, list[Frame]], planner: Planner, was_accepted: bool
) -> list[str]:
    """Returns notes on a file's few invalid answers, or raises UserError if there are many.

    They are counted for each instrument, so that a long one cannot hide the faults of a short one.
    """
    tallies = _tallies(sheets, planner)
    notes = []
    for name, tally in tallies.items():
        instrument, _, scale = name.partition(".")
        if fault := _choice_numbers_fault(tally, planner):
            if not was_accepted:
                raise UserError(f"{planner.file}: {fault}")
            notes.append(fault.rstrip("."))
        # Faulty totals do not refuse a file that has their items too. They change no score, and
        # are the service's own error to find.
        elif tally.is_too_many and not (scale and (was_accepted or instrument in tallies)):
            raise UserError(
                f"{tally.place}: {tally.fault}. {tally.invalid:,} of the {tally.given:,} "
                f"{'scores of' if scale else 'answers to'} {name} are invalid, over 5%, so the "
                f"file is refused whole. {_remedy(name, tally)}; if it means no answer, list it "
                "under `missing_codes`."
            )
        if tally.invalid:
            notes.append(
                f"{name}: {tally.invalid:,} invalid and not scored, first at {tally.place}"
            )
    return notes


def _tallies(sheets: dict[str, list[Frame]], planner: Planner) -> dict[str, _Tally]:
    """Returns a tally for each instrument's items together, and one for each scale's scores."""
    tallies: dict[str, _Tally] = defaultdict(_Tally)
    for place, frame in ((place, frame) for place, frames in sheets.items() for frame in frames):
        usable = frame.rows["reason"].is_null().to_numpy()
        for column in frame.answers:
            target, key = column.target, planner.key(column.target)
            tally = tallies[str(target) if target.is_score else target.instrument]
            rows, answer_indexes = column.given()
            is_invalid = ~np.array([key.is_valid(answer) for answer in column.answers], bool)[
                answer_indexes
            ]
            is_invalid &= usable[rows]
            tally.given += int(usable[rows].sum())
            tally.invalid += int(is_invalid.sum())
            tally.codes[target] |= {a.response for a in column.answers if a.response is not None}
            if is_invalid.any() and not tally.place:
                value = str(column.answers[answer_indexes[is_invalid.argmax()]].shown)
                line = frame.rows["line"][int(rows[is_invalid.argmax()])]
                tally.place = f"{place}, line {line}, column '{column.header}'"
                tally.fault = f"'{value[:40]}' is not {key.allowed}"
                tally.is_word = number(value) is None
    return tallies


def _remedy(name: str, tally: _Tally) -> str:
    """Returns advice on the setting that would make the invalid answers readable."""
    if "." in name:
        return (
            f"If the column holds something else, add `score_columns: {{{name}: null}}` to "
            "outcomes.yml"
        )
    if tally.is_word:
        return (
            f"If it is a label, list the file's labels for {name}, lowest first, under `codes` "
            f"in outcomes.yml, or save `outcomes instruments {name}` as instruments/{name}.yml "
            "and give them under `responses` or `other_labels`"
        )
    return f"If its codes are shifted, add `codes_start_at: {{{name}: 1}}` (or 0) to outcomes.yml"


def first_choice_number(responses: Sequence[float], codes: set[float]) -> int | None:
    """Detects codes that number an item's choices, as when 0, 2 and 4 are stored as 0, 1 and 2.

    Returns the number given to the first choice (0 or 1), or None if the codes are not of this
    kind.
    """
    if responses[-1] - responses[0] == len(responses) - 1:
        return None
    # A code far out of range, such as 99 for a refusal, is no evidence either way.
    codes = {code for code in codes if 0 <= code <= max(responses[-1], len(responses))}
    starts = [first for first in (0, 1) if codes <= set(range(first, first + len(responses)))]
    return starts[0] if starts and not codes <= set(responses) else None


def _choice_numbers_fault(tally: _Tally, planner: Planner) -> str | None:
    """Returns an error message if items seem to hold each choice's number and not its response.

    Most such codes are valid responses too, so they would score low and never reach the 5% of
    invalid answers at which a file is refused.
    """
    items_by_responses = defaultdict(list)
    for target in tally.codes:
        key = planner.key(target)
        if isinstance(key, AnswerKey) and not key.has_own_codes:
            items_by_responses[tuple(key.responses)].append((key.item, tally.codes[target]))
    for responses, members in items_by_responses.items():
        items, codes = [item for item, _ in members], set().union(*(c for _, c in members))
        # If the codes of the whole instrument are shifted up, the error should name that instead.
        is_plain_shift = (
            len(items_by_responses) > 1 and tally.is_too_many and min(codes, default=0) > 0
        )
        if (first := first_choice_number(responses, codes)) is not None and not is_plain_shift:
            choice_numbers = ", ".join(map(str, range(first, first + len(responses))))
            setting = ", ".join(f"{item.name}: {first}" for item in items)
            real_responses = ", ".join(str(plain(response)) for response in responses)
            return (
                f"{' and '.join(item.name for item in items)} seem to hold each answer's position "
                f"({choice_numbers}), and not its response ({real_responses}), which would "
                f"score too low. Add `codes_start_at: {{{setting}}}` to "
                f"outcomes.yml, or correct the stray {plain(min(codes - set(responses)))}."
            )
    return None
