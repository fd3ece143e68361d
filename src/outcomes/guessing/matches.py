"""Matches between a column and the item or score that it is taken to hold."""

from dataclasses import dataclass

from outcomes.guessing.columns import Column
from outcomes.ingest.keys import NO_ANSWER, AnswerKey
from outcomes.ingest.vocabulary import OCCASION, Target
from outcomes.instruments import Item
from outcomes.instruments.definition import name_key

Span = tuple[int, int]


@dataclass(frozen=True)
class Match:
    """Records that a column holds `target`. `wave_span` is where its header names an occasion."""

    column: Column
    target: Target
    wave_span: Span | None = None

    @property
    def wave(self) -> str | None:
        return self.column.header[slice(*self.wave_span)] if self.wave_span else None

    @property
    def wave_key(self) -> str:
        return name_key(self.wave or "")

    @property
    def template(self) -> str:
        """Returns the header with `{occasion}` in place of its wave, as the settings write it."""
        return with_occasion(self.column.header, self.wave_span)


def with_occasion(header: str, span: Span | None) -> str:
    return header[: span[0]] + OCCASION + header[span[1] :] if span else header


def is_refusal(code: float, highest: float) -> bool:
    """Returns whether a code looks like one for no answer, such as 9, 77 or -1.

    It must be negative, or well above the `highest` real value.
    """
    digits = f"{abs(code):g}"
    is_conventional = digits.strip("9") in ("", "6", "7", "8") or set(digits) in ({"7"}, {"8"})
    return code.is_integer() and (code < 0 or (is_conventional and code > highest + 1))


def could_hold(column: Column, item: Item) -> bool:
    """Returns whether a column's values could be the item's responses.

    They may be shifted by one, or mixed with refusal codes. A column whose header calls it a total
    never counts, however low its values are.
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
    # A few unknown labels could still be the responses. Loading the file says how to add them.
    is_labelled = not column.numbers and len(values) <= len(key.responses) + 2
    return n_bad <= n_good / 4 or is_labelled
