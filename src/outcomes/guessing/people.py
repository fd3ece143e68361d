"""Finds the column that identifies the person. Names are never chosen without asking."""

import re

from outcomes.guessing.columns import Column, is_nearly_fixed_within, n_combinations
from outcomes.guessing.proposals import Asker, Option
from outcomes.settings.editing import Line

_PERSON_WORDS = (
    "person|participant|part|client|patient|pat|pt|subject|subj|sub|user|serviceuser|respondent"
    "|resp|member|student|child|case|worker|prolific|nhs|study|anon|anonymous|pseudo|unique"
)
_IDENTIFIER_WORDS = "id|ids|no|nr|num|number|code|ref|reference|key|identifier|pid|uid|pseudonym"
_SURE_HEADER = re.compile(
    rf"(?:{_PERSON_WORDS})+(?:{_IDENTIFIER_WORDS})+|(?:{_IDENTIFIER_WORDS})(?:{_PERSON_WORDS})"
    "|pid|uid|seqn|usubjid|subjid|mrn|urn|pseudonym"
    "|participant|client|patient|subject|respondent|person|user"
)
_LIKELY_HEADER = re.compile(
    rf"id|identifier|code|ref|(?:record|hash|external)(?:{_IDENTIFIER_WORDS})|.*[a-z]id"
)
_OTHER_THING = re.compile(
    "row|index|unnamed|line|serial|response|session|visit|assessment|appointment|encounter|contact"
    "|form|survey|event|entry|submission|episode|referral|clinic|therapist|staff|worker(?!id)|site"
    "|service(?!user)|team|provider|cent(re|er)|item|question|instance|post|zip|valid|covid|paid"
)
# This matches names such as "Ann Lee", "LEE, Ann (400)" and "ann.lee".
_LIKE_A_NAME = (
    r"^[\p{L}'’.,-]{2,}( [\p{L}'’.,-]+)+$|\p{L}{2},? \p{L}{2}|^\p{L}{2,}[.]\p{L}{2,}[0-9]*$"
)
_PERSONAL = re.compile("name|e?mail|phone|mobile|address|initials|comment|note")


def strength_of(words: list[str]) -> int:
    """Returns 2 if a header surely names a person's identifier, 1 if it may, and otherwise 0."""
    key = "".join(word for word in words if not word.isdigit())
    if _OTHER_THING.search(key):
        return 0
    if key == "studyid":
        return 1
    has_both = all(
        any(re.fullmatch(kind, word) for word in words)
        for kind in (_PERSON_WORDS, _IDENTIFIER_WORDS)
    )
    # In a long header, words such as "person" and "number" are just part of a question.
    has_both &= len(words) <= 15
    if _SURE_HEADER.fullmatch(key) or has_both:
        return 2
    return 1 if _LIKELY_HEADER.fullmatch(key) else 0


def name_strength(column: Column) -> int:
    return strength_of(column.words)


def is_personal(column: Column) -> bool:
    """Returns whether the column seems to hold names, contact details or free text."""
    if column.share(r"\S@\S+\.\S") > 0:
        return True
    key = "".join(column.words)
    if _PERSONAL.search(key) and not key.startswith("unnamed"):
        return True
    has_code_word = any(re.fullmatch(_IDENTIFIER_WORDS, word) for word in column.words)
    is_capitalised = column.share(r"^\p{Lu}\p{Ll}{2,}$") > 0.8 and not has_code_word
    is_words = column.share(_LIKE_A_NAME) > 0.3
    return is_capitalised or is_words or column.share(r"^(\S+ ){4}") > 0.3


def _is_counter(column: Column) -> bool:
    numbers = column.cells.cast(int, strict=False)
    return len(numbers) > 1 and not numbers.has_nulls() and bool((numbers.diff() == 1).all())


def _names_people(column: Column) -> bool:
    key = "".join(column.words)
    is_named = bool(re.search("name|e?mail", key)) and not _OTHER_THING.search(key)
    return is_named or name_strength(column) > 0 or column.share(r"^\S+@\S+$") > 0.8


def find_person(
    columns: list[Column], times: list[Column], sites: list[Column], asker: Asker
) -> Column | None:
    """Finds the column that identifies the person, or returns None if each row is a person.

    `times` and `sites` are the columns, such as dates and services, that may tell one person's rows
    apart.
    """
    filled = [c for c in columns if 2 * c.n_filled > len(c.cells) or not len(c.cells)]

    def repeats(column: Column) -> bool:
        is_apart = n_combinations([column, *times, *sites]) >= 0.7 * column.n_filled
        return column.n_distinct < column.n_filled and is_apart

    def is_code(column: Column) -> bool:
        """Returns whether the values mix letters and digits, and seldom occur twice at one time."""
        return (
            bool(times)
            and not _OTHER_THING.search("".join(column.words))
            and column.share(r"^\S*(\p{L}\S*[0-9]|[0-9]\S*\p{L})\S*$") == 1
            and column.n_distinct >= max(2, column.n_filled / 60)
            and n_combinations([column, *times]) >= 0.95 * column.n_filled
        )

    def is_stable(column: Column) -> bool:
        """Returns whether the column's values recur over time, as a person's identifier would.

        If other columns vary, one of them must stay the same for each value, as a person's sex
        does.
        """
        others = [c for c in filled if c is not column and 1 < c.n_distinct < column.n_distinct]
        return (
            bool(times)
            and not _OTHER_THING.search("".join(column.words))
            and not {"age", "year", "score", "total"} & set(column.words)
            and 3 <= column.n_distinct <= 0.75 * column.n_filled
            and n_combinations([column, *times]) >= 0.95 * column.n_filled
            and (not others or any(is_nearly_fixed_within(other, column) for other in others))
        )

    impersonal = [column for column in filled if not is_personal(column)]
    named = sorted(filter(name_strength, impersonal), key=name_strength, reverse=True)
    if repeating := list(filter(repeats, named)):
        repeating.sort(key=lambda column: (-name_strength(column), -column.n_distinct))
        first = repeating[0]
        rivals = [c for c in repeating[1:] if not _is_same(c, first)]
        is_clear = all(name_strength(c) < name_strength(first) for c in rivals)
        return _ask_for_person([first, *rivals], asker, is_clear) if rivals else first
    mostly_unique = [c for c in named if c.n_distinct >= 0.7 * c.n_filled]
    mostly_unique.sort(key=lambda column: (-name_strength(column), _is_counter(column)))
    if mostly_unique and name_strength(mostly_unique[0]) > 1:
        return mostly_unique[0]
    unnamed = [column for column in impersonal if column not in named and repeats(column)]
    if len(codes := list(filter(is_code, unnamed))) == 1:
        return _ask_for_person([*codes, *mostly_unique[:1]], asker, has_best=True)
    if stable := codes or list(filter(is_stable, unnamed)):
        return _ask_for_person([*stable, *mostly_unique[:1]], asker, has_best=False)
    personal = [c for c in filled if c not in impersonal and _names_people(c)]
    personal = [
        c
        for c in personal
        if repeats(c) or (not mostly_unique and c.n_distinct >= 0.7 * c.n_filled)
    ]
    if personal and not (mostly_unique and not _is_counter(mostly_unique[0])):
        question = (
            f"the only identifier is '{personal[0].header}', which holds names, email addresses "
            "or free text. Those are never stored on a guess. A column of client numbers is best; "
            "without one, which is the person?"
        )
        return _ask_for_person(personal, asker, has_best=False, question=question)
    if mostly_unique or not named:
        return mostly_unique[0] if mostly_unique else None
    question = (
        f"'{named[0].header}' has several rows for a value, and no date or occasion tells them "
        "apart. Name that column under `columns` too, if there is one. Which is the person?"
    )
    return _ask_for_person(named[:1], asker, has_best=False, question=question)


def _is_same(one: Column, other: Column) -> bool:
    """Returns whether two columns divide the rows into the same groups."""
    return one.n_distinct == other.n_distinct == n_combinations([one, other])


def person_lines(person: Column | None) -> list[Line]:
    if person is None:
        return [Line(("one_row_per_person",), True, "no identifier, so rows are not linked")]
    reason = f"different values: {person.n_distinct:,}; rows: {person.n_filled:,}"
    return [Line(("columns", "person_id"), person.header, reason)]


def _ask_for_person(
    columns: list[Column], asker: Asker, has_best: bool, question: str = "which is the person?"
) -> Column | None:
    """Asks the user which of the columns is the person, if any."""
    choices = [*columns, None]
    options = [
        Option(
            f"'{choice.header}'" if choice else "None: each row is a person", person_lines(choice)
        )
        for choice in choices
    ]
    return choices[asker.ask(question, options, has_best)]
