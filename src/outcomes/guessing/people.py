"""Which column is the person: one that repeats and is stable, and never a name on a guess."""

import re

from outcomes.guessing.columns import Column, is_steady_within, n_combinations
from outcomes.guessing.proposals import Asker, Option
from outcomes.settings.editing import Line

_WHO = (
    "person|participant|part|client|patient|pat|pt|subject|subj|sub|user|serviceuser|respondent"
    "|resp|member|student|child|case|worker|prolific|nhs|study|anon|anonymous|pseudo|unique"
)
_CODE = "id|ids|no|nr|num|number|code|ref|reference|key|identifier|pid|uid|pseudonym"
_SURE = re.compile(
    rf"(?:{_WHO})+(?:{_CODE})+|(?:{_CODE})(?:{_WHO})|pid|uid|seqn|usubjid|subjid|mrn|urn|pseudonym"
    "|participant|client|patient|subject|respondent|person|user"
)
_LIKELY = re.compile(rf"id|identifier|code|ref|(?:record|hash|external)(?:{_CODE})|.*[a-z]id")
_OTHER_THING = re.compile(
    "row|index|unnamed|line|serial|response|session|visit|assessment|appointment|encounter|contact"
    "|form|survey|event|entry|submission|episode|referral|clinic|therapist|staff|worker(?!id)|site"
    "|service(?!user)|team|provider|cent(re|er)|item|question|instance|post|zip|valid|covid|paid"
)
# Ann Lee; LEE, Ann (400); ann.lee
_WORDS = r"^[\p{L}'’.,-]{2,}( [\p{L}'’.,-]+)+$|\p{L}{2},? \p{L}{2}|^\p{L}{2,}[.]\p{L}{2,}[0-9]*$"
_PERSONAL = re.compile("name|e?mail|phone|mobile|address|initials|comment|note")


def strength_of(words: list[str]) -> int:
    """Returns 2 for a header that surely names a person's code, and 1 for one that may."""
    key = "".join(word for word in words if not word.isdigit())
    if _OTHER_THING.search(key):
        return 0
    if key == "studyid":
        return 1
    has_both = all(any(re.fullmatch(kind, word) for word in words) for kind in (_WHO, _CODE))
    # Among many words, "person" and "number" belong to some other question.
    has_both &= len(words) <= 15
    if _SURE.fullmatch(key) or has_both:
        return 2
    return 1 if _LIKELY.fullmatch(key) else 0


def name_strength(column: Column) -> int:
    return strength_of(column.words)


def is_personal(column: Column) -> bool:
    """Whether the column holds names, email addresses or free text."""
    if column.share(r"\S@\S+\.\S") > 0:
        return True
    key = "".join(column.words)
    if _PERSONAL.search(key) and not key.startswith("unnamed"):
        return True
    has_code_word = any(re.fullmatch(_CODE, word) for word in column.words)
    is_capitalised = column.share(r"^\p{Lu}\p{Ll}{2,}$") > 0.8 and not has_code_word
    is_words = column.share(_WORDS) > 0.3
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
    """Finds the person's column, or None if each row is a person. `times` may tell rows apart."""
    filled = [c for c in columns if 2 * c.n_filled > len(c.cells) or not len(c.cells)]

    def repeats(column: Column) -> bool:
        is_apart = n_combinations([column, *times, *sites]) >= 0.7 * column.n_filled
        return column.n_different < column.n_filled and is_apart

    def is_code(column: Column) -> bool:
        """Whether its values mix letters and digits, and none occurs twice at one time."""
        return (
            bool(times)
            and not _OTHER_THING.search("".join(column.words))
            and column.share(r"^\S*(\p{L}\S*[0-9]|[0-9]\S*\p{L})\S*$") == 1
            and column.n_different >= max(2, column.n_filled / 60)
            and n_combinations([column, *times]) >= 0.95 * column.n_filled
        )

    def is_stable(column: Column) -> bool:
        """Whether some other column that varies stays the same for each of its values."""
        others = [c for c in filled if c is not column and 1 < c.n_different < column.n_different]
        return (
            bool(times)
            and not _OTHER_THING.search("".join(column.words))
            and not {"age", "year", "score", "total"} & set(column.words)
            and 3 <= column.n_different <= 0.75 * column.n_filled
            and n_combinations([column, *times]) >= 0.95 * column.n_filled
            and (not others or any(is_steady_within(other, column) for other in others))
        )

    safe = [column for column in filled if not is_personal(column)]
    named = sorted(filter(name_strength, safe), key=name_strength, reverse=True)
    if repeating := list(filter(repeats, named)):
        repeating.sort(key=lambda column: (-name_strength(column), -column.n_different))
        first = repeating[0]
        rivals = [c for c in repeating[1:] if not _is_same(c, first)]
        is_clear = all(name_strength(c) < name_strength(first) for c in rivals)
        return _chosen([first, *rivals], asker, is_clear) if rivals else first
    once = [c for c in named if c.n_different >= 0.7 * c.n_filled]
    once.sort(key=lambda column: (-name_strength(column), _is_counter(column)))
    if once and name_strength(once[0]) > 1:
        return once[0]
    unnamed = [column for column in safe if column not in named and repeats(column)]
    if len(codes := list(filter(is_code, unnamed))) == 1:
        return _chosen([*codes, *once[:1]], asker, has_best=True)
    if stable := codes or list(filter(is_stable, unnamed)):
        return _chosen([*stable, *once[:1]], asker, has_best=False)
    personal = [c for c in filled if c not in safe and _names_people(c)]
    personal = [
        c for c in personal if repeats(c) or (not once and c.n_different >= 0.7 * c.n_filled)
    ]
    if personal and not (once and not _is_counter(once[0])):
        question = (
            f"the only identifier is '{personal[0].header}', which holds names, email addresses "
            "or free text. Those are never stored on a guess. A column of client numbers is best; "
            "without one, which is the person?"
        )
        return _chosen(personal, asker, has_best=False, question=question)
    if once or not named:
        return once[0] if once else None
    question = (
        f"'{named[0].header}' has several rows for a value, and no date or occasion tells them "
        "apart. Name that column under `columns` too, if there is one. Which is the person?"
    )
    return _chosen(named[:1], asker, has_best=False, question=question)


def _is_same(one: Column, other: Column) -> bool:
    return one.n_different == other.n_different == n_combinations([one, other])


def person_lines(person: Column | None) -> list[Line]:
    if person is None:
        return [Line(("one_row_per_person",), True, "no identifier, so rows are not linked")]
    reason = f"different values: {person.n_different:,}; rows: {person.n_filled:,}"
    return [Line(("columns", "person_id"), person.header, reason)]


def _chosen(
    columns: list[Column], asker: Asker, has_best: bool, question: str = "which is the person?"
) -> Column | None:
    choices = [*columns, None]
    options = [
        Option(f"'{each.header}'" if each else "None: each row is a person", person_lines(each))
        for each in choices
    ]
    return choices[asker.ask(question, options, has_best)]
