"""Keys that convert a file's cells into the responses to an item, or the scores of a scale."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from outcomes.ingest.cells import folded, is_missing, number, tidy_label
from outcomes.instruments import Item
from outcomes.instruments.definition import plain

_BINARY = dict.fromkeys(("no", "n", "false", "unchecked"), 0.0)
_BINARY |= dict.fromkeys(("yes", "y", "true", "checked"), 1.0)
_REMARK = r" ?\([^()]*[^\W\d][^()]*\)"
# This matches "1 - Several days" or "Several days (1)". In the first form, the label may have
# digits only inside brackets, so that a range such as "2 - 3 times" is not taken apart.
_CODE_AND_LABEL = re.compile(
    rf"\(?(-?[0-9]+) ?[-\u2013=:.,)(] *([^\W\d]\D*(?:{_REMARK})?)|(.*[^\W\d]\)?) ?\((-?[0-9]+)\)"
)
_NUMBER_WORDS = "zero one two three four five six seven eight nine ten"
_SAME_WORDS = {word: str(n) for n, word in enumerate(_NUMBER_WORDS.split())}
_SAME_WORDS |= dict.fromkeys(("a", "the", "of", "per", "times"), "") | {"+": "ormore"}


def _normalised(label: str) -> str:
    """Normalises a label, so that `Two-to-four times per month` equals `2-4 times a month`."""
    text = unicodedata.normalize("NFKC", label).casefold()
    text = re.sub(r"(?<=[0-9]) ?[-\u2013\u2014] ?(?=[0-9])", " to ", text)
    words = re.findall(r"^-[0-9]+|[0-9]+|[^\W\d_]+|[<>+]", text)
    return "".join(_SAME_WORDS.get(word, word) for word in words)


@dataclass(frozen=True)
class Answer:
    """Holds a response as the form numbers it, or else the text of an unreadable cell."""

    response: float | None = None
    text: str | None = None

    @property
    def shown(self) -> object:
        return self.text if self.response is None else plain(self.response)


NO_ANSWER = Answer()


YES_AND_NO = {"yes": "1", "y": "1", "true": "1", "no": "0", "n": "0", "false": "0"}
"""A score that runs from 0 to 1 may be given in these words."""


@dataclass(frozen=True)
class ScoreKey:
    """Reads the cells of a column of supplied scores for one scale."""

    lowest: float
    highest: float
    missing_codes: tuple[str, ...] = ()

    @property
    def allowed(self) -> str:
        return f"a score from {plain(self.lowest)} to {plain(self.highest)}"

    @property
    def rules(self) -> object:
        """Returns all that affects what is stored, so that a change to it can be detected.

        The scale's range matters only in that it decides which missing codes are real scores.
        """
        return self.read(list(self.missing_codes), {})

    def is_valid(self, answer: Answer) -> bool:
        return answer.response is not None and self.lowest <= answer.response <= self.highest

    def read(self, cells: list[str], value_labels: Mapping[str, str]) -> list[Answer]:
        if (self.lowest, self.highest) == (0, 1):
            # A statistics package may code yes as 1 and no as 2, so its labels come first.
            words = [value_labels.get(cell, cell).strip().casefold() for cell in cells]
            cells = [YES_AND_NO.get(word, cell) for word, cell in zip(words, cells, strict=True)]
        return [self._read(cell) for cell in cells]

    def _read(self, text: str) -> Answer:
        """Reads one cell. A missing code such as 9 is kept if it is a possible score."""
        value = number(text)
        answer = Answer(text=text) if value is None else Answer(round(value, 9))
        is_blank = not self.is_valid(answer) and is_missing(text, self.missing_codes)
        return NO_ANSWER if is_blank else answer


@dataclass(frozen=True)
class AnswerKey:
    """Reads the cells of a column of answers to one item, whether they are codes or labels."""

    item: Item
    missing_codes: tuple[str, ...] = ()
    first_code: float | None = None
    is_already_reversed: bool = False
    codes: tuple[str, ...] = ()
    """These are the file's codes for the responses, in order. They outrank any label."""

    @property
    def has_own_codes(self) -> bool:
        """Returns whether the settings say which code the file uses for each response."""
        return self.first_code is not None or bool(self.codes)

    @cached_property
    def responses(self) -> list[float]:
        return [choice.response for choice in self.item.choices]

    @property
    def allowed(self) -> str:
        return f"one of {', '.join(self.written)}"

    @cached_property
    def written(self) -> tuple[str, ...]:
        """Returns the code that the file is taken to use for each response."""
        codes = self.responses
        if self.first_code is not None:
            codes = [self.first_code + index for index in range(len(codes))]
        return self.codes or tuple(str(plain(code)) for code in codes)

    @property
    def rules(self) -> object:
        """Returns all that affects what is stored, so that a change to it can be detected."""
        choices = [(c.response, c.label, c.loinc, c.other_labels) for c in self.item.choices]
        return choices, self.first_code, self.is_already_reversed, self.codes

    def is_valid(self, answer: Answer) -> bool:
        return answer.response in self.responses

    def read(self, cells: list[str], value_labels: Mapping[str, str]) -> list[Answer]:
        """Returns the answer that each cell stands for.

        A label outranks its code. If any label disagrees with its code, the codes that have no
        known label cannot be trusted, and are kept as unread text.
        """
        labelled = self._labelled(cells, value_labels)
        named = {cell: self._by_label(label) for cell, (_, label) in labelled.items()}
        codes_differ = any(
            named[cell] and number(code) is not None and named[cell] != self._by_text(code)
            for cell, (code, _) in labelled.items()
        )
        answers = []
        for cell in cells:
            code = labelled.get(cell, (cell,))[0]
            answer = named.get(cell) or self._by_text(code)
            is_doubtful = codes_differ and not named.get(cell) and not self._by_label(cell)
            if is_doubtful and answer != NO_ANSWER:
                answer = Answer(text=value_labels.get(cell, cell))
            if self.codes and self._response_index(code) is not None:
                answer = self._by_text(code)
            answers.append(answer)
        return answers

    def bare_codes(self, cells: list[str], value_labels: Mapping[str, str]) -> dict[str, float]:
        """Returns the number in each cell that carries none of the form's labels."""
        labelled = self._labelled(cells, value_labels)
        pairs = {cell: labelled.get(cell, (cell, "")) for cell in cells}
        codes = {
            cell: number(code) for cell, (code, name) in pairs.items() if not self.is_label(name)
        }
        return {cell: code for cell, code in codes.items() if code is not None}

    def _labelled(
        self, cells: list[str], value_labels: Mapping[str, str]
    ) -> dict[str, tuple[str, str]]:
        """Returns the code and the label of each cell that has both."""
        labelled = {cell: (cell, label) for cell, label in value_labels.items()}
        for cell in cells:
            both = len(cell) < 200 and not self._by_label(cell) and _CODE_AND_LABEL.fullmatch(cell)
            if both and not is_missing(cell, self.missing_codes):
                labelled[cell] = both[1] or both[4], both[2] or both[3]
        return labelled

    def is_risk(self, text: str) -> bool:
        """Returns whether a cell's response lies in the range that the item marks as a risk."""
        response = self.read([text.strip()], {})[0].response
        low, high = self.item.risk_from, self.item.risk_to
        return (
            response is not None
            and low is not None
            and high is not None
            and low <= response <= high
        )

    def is_label(self, text: str | None) -> bool:
        return bool(text and self._by_label(text))

    @cached_property
    def _labels(self) -> list[dict[str, set[float]]]:
        """Returns two look-ups from label to responses: an exact one, and a normalised one."""
        tables: list[dict[str, set[float]]] = [{}, {}]
        for choice in self.item.choices:
            for name in filter(None, (choice.label, choice.loinc)):
                tables[0].setdefault(folded(name), set()).add(choice.response)
            for name in filter(None, (choice.label, *choice.other_labels)):
                tables[1].setdefault(_normalised(name), set()).add(choice.response)
        return tables

    def _by_label(self, text: str) -> Answer | None:
        exact, loose = self._labels
        found = exact.get(folded(text))
        if not found and len(text) < 200 and not is_missing(text, ()) and number(text) is None:
            keys = (_normalised(spelling) for spelling in (text, re.sub(f"{_REMARK}$", "", text)))
            found = next((loose[k] for k in keys if k and not k.isdigit() and k in loose), None)
        return Answer(min(found)) if found and len(found) == 1 else None

    def _response_index(self, text: str) -> int | None:
        """Returns the index of the response whose code in the file is `text`, or None."""
        code = number(tidy_label(text))
        for index, written in enumerate(self.written):
            if folded(text) == folded(written) or (code is not None and code == number(written)):
                return index
        return None

    def _by_text(self, text: str) -> Answer:
        code = number(tidy_label(text))
        index = self._response_index(text) if self.codes or code is not None else None
        if code is None and index is None and (answer := self._by_label(text)):
            return answer
        if is_missing(text, self.missing_codes) and not (self.codes and index is not None):
            return NO_ANSWER
        if index is not None:
            return Answer(self.responses[-1 - index if self.is_already_reversed else index])
        if code is None and self.responses == [0, 1] and folded(text) in _BINARY:
            return Answer(_BINARY[folded(text)])
        return Answer(text=text) if code is None or self.has_own_codes else Answer(code)


Key = AnswerKey | ScoreKey
