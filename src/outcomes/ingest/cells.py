"""What the text of one cell means."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from outcomes.instruments import Item
from outcomes.instruments.definition import plain

_NO_VALUE = {"", "na", "n/a", "n.a.", "#n/a", "#null!", "nan", "null", "<na>", "\\n", "missing"}
_NO_VALUE |= {".", "-", "--", "\u2013", "\u2014", "?"}
_BINARY = dict.fromkeys(("no", "n", "false", "unchecked"), 0.0)
_BINARY |= dict.fromkeys(("yes", "y", "true", "checked"), 1.0)
_NUMBER = re.compile(r"[-+]?([0-9]{1,18}([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., ])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
# A label with a digit in it may be a range, such as "2 - 3 times", and is not taken apart.
_CODE_AND_LABEL = re.compile(r"\(?(-?[0-9]+) ?[-=:.,)] *([^\W\d]\D*)|(\D+?) ?\((-?[0-9]+)\)")


def folded(text: str) -> str:
    return " ".join(text.casefold().split())


def number(text: str) -> float | None:
    """With a decimal point or comma. `1,234` could be either, so it is no number."""
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").removeprefix("'")
    if grouped := _GROUPED.fullmatch(text):
        text = (
            text.replace(grouped[1], "") if grouped[1] == " " or grouped[2] or grouped[3] else text
        )
    if not _NUMBER.fullmatch(text) or _THOUSANDS.fullmatch(text):
        return None
    return float(text.replace(",", "."))


def tidy_label(text: str) -> str:
    """A label as written, but `2` for `2.0`."""
    return re.sub(r"^(-?[0-9]+)[.,]0+$", r"\1", text)


def is_missing(text: str, codes: Collection[str]) -> bool:
    value = number(text)
    if value is not None:
        return any(number(code) == value for code in codes)
    return folded(text) in _NO_VALUE or folded(text) in map(folded, codes)


def attribute_value(text: str, missing_codes: Collection[str]) -> str | None:
    if is_missing(text, missing_codes):
        return None
    value = number(text)
    return text if value is None or text.isdigit() else str(plain(value))


@dataclass(frozen=True)
class Answer:
    """A response as the form numbers it, or the text of a cell that is not one."""

    response: float | None = None
    text: str | None = None


NO_ANSWER = Answer()


@dataclass(frozen=True)
class AnswerKey:
    """How one file writes the answers to one item."""

    item: Item
    missing_codes: tuple[str, ...] = ()
    first_code: float | None = None
    is_already_reversed: bool = False

    def is_valid(self, answer: Answer) -> bool:
        return any(choice.response == answer.response for choice in self.item.choices)

    def read(self, cells: list[str], value_labels: Mapping[str, str]) -> list[Answer]:
        """A file's own label for a code outranks the code."""
        named = {cell: self._by_label(label) for cell, label in value_labels.items()}
        codes_differ = any(
            answer and number(cell) is not None and answer != self._by_text(cell)
            for cell, answer in named.items()
        )
        answers = []
        for cell in cells:
            answer = named.get(cell) or self._by_text(cell)
            is_doubtful = codes_differ and not named.get(cell) and answer != NO_ANSWER
            answers.append(Answer(text=value_labels.get(cell, cell)) if is_doubtful else answer)
        return answers

    def _by_label(self, text: str) -> Answer | None:
        for choice in self.item.choices:
            if folded(text) in {folded(name) for name in (choice.label, choice.loinc) if name}:
                return Answer(choice.response)
        return None

    def _by_text(self, text: str) -> Answer:
        code = number(tidy_label(text))
        if code is None and (answer := self._by_label(text)):
            return answer
        if is_missing(text, self.missing_codes):
            return NO_ANSWER
        responses = [choice.response for choice in self.item.choices]
        if code is None and responses == [0, 1] and folded(text) in _BINARY:
            return Answer(_BINARY[folded(text)])
        if code is None and len(text) < 200 and (both := _CODE_AND_LABEL.fullmatch(text)):
            if any(choice.label for choice in self.item.choices):
                return self._by_label(both[2] or both[3]) or Answer(text=text)
            return self._by_text(both[1] or both[4])
        if code is None:
            return Answer(text=text)
        if self.first_code is not None:
            place = code - self.first_code
            if not place.is_integer() or not 0 <= place < len(responses):
                return Answer(text=text)
            code = responses[int(place)]
        if self.is_already_reversed and code in responses:
            code = responses[-1 - responses.index(code)]
        return Answer(code)
