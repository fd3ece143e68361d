"""A column that is taken for an item or a score."""

from dataclasses import dataclass

from outcomes.guessing.columns import Column
from outcomes.ingest.keys import NO_ANSWER, AnswerKey
from outcomes.ingest.vocabulary import OCCASION, Target
from outcomes.instruments import Item
from outcomes.instruments.definition import name_key

Span = tuple[int, int]


@dataclass(frozen=True)
class Match:
    """A column is taken for `target`. `wave_at` is where its header names its occasion."""

    column: Column
    target: Target
    wave_at: Span | None = None

    @property
    def wave(self) -> str | None:
        return self.column.header[slice(*self.wave_at)] if self.wave_at else None

    @property
    def wave_key(self) -> str:
        return name_key(self.wave or "")

    @property
    def template(self) -> str:
        return with_occasion(self.column.header, self.wave_at)


def with_occasion(header: str, at: Span | None) -> str:
    return header[: at[0]] + OCCASION + header[at[1] :] if at else header


def is_refusal(code: float, highest: float) -> bool:
    """Whether a code is one such as 9, 77 or -1 that is well clear of the real ones."""
    digits = f"{abs(code):g}"
    is_usual = digits.strip("9") in ("", "6", "7", "8") or set(digits) in ({"7"}, {"8"})
    return code.is_integer() and (code < 0 or (is_usual and code > highest + 1))


def could_hold(column: Column, item: Item) -> bool:
    """Whether its values are the item's responses, perhaps shifted by one or among refusals.

    A column that is headed as a total never could, however low its values are.
    """
    if column.says_total:
        return False
    key, values = AnswerKey(item), list(column.counts)
    low, high = key.responses[0], key.responses[-1]
    n_good = n_bad = 0
    for value, answer in zip(values, key.read(values, column.labels), strict=True):
        code = answer.response
        if (
            code is not None
            and low - 1 <= code <= high + 1
            and (code % 1 == 0 or key.is_valid(answer))
        ):
            n_good += column.counts[value]
        elif answer != NO_ANSWER and (code is None or not is_refusal(code, high)):
            n_bad += column.counts[value]
    # Labels that we do not know are still labels, and the reader says how to add them.
    is_labelled = not column.numbers and len(values) <= len(key.responses) + 2
    return n_bad <= n_good / 4 or is_labelled
