"""Guesses which columns describe episodes, and asks about the settings that episodes need."""

import re

from outcomes.guessing.columns import Column
from outcomes.guessing.people import is_personal
from outcomes.guessing.proposals import Choose, Doubt, Option
from outcomes.instruments.definition import name_key
from outcomes.settings import Reading
from outcomes.settings.editing import Line
from outcomes.settings.schema import EPISODE_DATES

_CARE_WORDS = "(episode|treatment|care|case|therapy|service|spell|course|referral)"
_ENDED = "(discharged?|disch|closure|closed?|exit)"


def _dated(event: str) -> str:
    """Returns a pattern for the headers of an event's date, such as "date of X" or "X date"."""
    return f"(date|dt)?(of)?({event})(date|dt|on)?"


_NAMES = {
    "referral_date": _dated(
        f"referr?(al|ed)(request)?(received|rec)?|{_CARE_WORDS}open(ed)?"
        "|(episode|case|referral|spell|service)start(ed)?"
    ),
    "treatment_start": _dated(
        "admi(ssion|tted|t)|(treatment|therapy|care|course|modality|intervention|tx)"
        "(start(ed)?|commenced|commencement)|(start|commencement)(of)?treatment|firsttreatment"
    ),
    "end_date": _dated(f"{_CARE_WORDS}?{_ENDED}|servdisch|{_CARE_WORDS}end(ed)?"),
    "end_reason": f"({_CARE_WORDS}?({_ENDED}|end(ing)?))(reason|code|type|status)"
    f"|reason(for)?({_ENDED}|end(ing)?|leaving)",
    "sessions": "(n|no|num|number|total)?(of)?(attended|treatment)*(sessions|appointments|contacts)"
    "(attended)?|(session|appointment|contact)count",
    "problem": "(primary|main|presenting|provisional)?(problem|diagnosis|complaint)"
    "(code|descriptor)?|icd(10)?(code)?",
    "clinician": "(clinician|therapist|practitioner|keyworker|counsell?or)(id|code|no|number)?",
}
_VAGUE_NAMES = {"referral_date": _dated("start(ed)?|opened|intake"), "end_date": _dated("end(ed)?")}
"""These headers count only in a sheet without answers.

In a sheet with answers, they more often say when a form was opened and closed.
"""
_MOST_LABELS = 60
_QUESTIONS = {
    "episodes.gap_days": (
        "Some people came back after a long gap. Is that a new course of treatment?",
        "Yes, after more than {} days",
        "a longer gap starts a new episode",
    ),
    "episodes.lapse_days": (
        "Nothing says who is still in treatment. When is a course over?",
        "After more than {} days without an assessment",
        "after a longer silence, an episode is over",
    ),
    "episodes.credit": (
        "Some people moved from one service to another. Which gets their outcome?",
        "The {} service",
        "which service gets an episode that moved: first or last",
    ),
}


def find_episode_fields(
    columns: list[Column], reading: Reading, has_answers: bool
) -> dict[str, Column]:
    """Finds the column of each episode field: by the settings, its own name or a usual header."""
    found: dict[str, Column] = {}
    for field, pattern in _NAMES.items():
        keys = [name_key(header) for header in reading.columns.get(field, [field])]
        pattern += "" if has_answers or field not in _VAGUE_NAMES else f"|{_VAGUE_NAMES[field]}"
        named = [column for column in columns if name_key(column.header) in keys]
        if field not in reading.columns:
            likely = [c for c in columns if re.fullmatch(pattern, "".join(c.words))]
            named += [column for column in likely if _fits(field, column)]
        found |= {field: named[0]} if named else {}
    if "referral_date" in found and not {"treatment_start"} & {*found, *reading.columns}:
        # If there is a referral date too, a column called just "start" is the start of treatment.
        starts = [c for c in columns if re.fullmatch(_dated("start(ed)?"), "".join(c.words))]
        starts = [
            c for c in starts if c.holds_dates and c not in found.values() and not has_answers
        ]
        found |= {"treatment_start": starts[0]} if starts else {}
    if found.get("treatment_start") is found.get("referral_date"):
        found.pop("treatment_start", None)
    # In a sheet with answers, a discharge date with no other episode field may date the last wave.
    is_doubtful = has_answers and not {"referral_date", "treatment_start", "end_reason"} & {*found}
    if is_doubtful or not set(EPISODE_DATES) & set(found):
        return {name: found[name] for name in found if name == "clinician" and has_answers}
    return found


def _fits(field: str, column: Column) -> bool:
    """Returns whether a column's values suit the field. Names and free text are never guessed."""
    if field in EPISODE_DATES:
        return column.holds_dates or not column.n_filled
    if field == "sessions":
        return column.is_numeric
    if field == "clinician":
        return not is_personal(column) and column.share("[0-9]") > 0.9
    is_few = column.n_distinct <= min(_MOST_LABELS, max(4, column.n_filled / 3))
    return column.share(r"^\S*[0-9]\S*$") == 1 or (is_few and not column.share("@|.{81}"))


def episode_lines(found: dict[str, Column], reading: Reading) -> list[Line]:
    return [
        Line(("columns", field), column.header, "of the episode")
        for field, column in found.items()
        if field not in reading.columns and name_key(column.header) != name_key(field)
    ]


def setting_lines(proposed: dict[str, str], choose: Choose) -> list[Line]:
    """Asks whether to adopt each proposed setting for episodes, and returns those accepted.

    `proposed` maps a setting, such as `episodes.gap_days`, to the value that the data suggest.
    """
    lines = []
    for setting, value in proposed.items():
        question, answer, reason = _QUESTIONS[setting]
        keys = tuple(setting.split("."))
        values: list[object] = [int(value)] if value.isdigit() else ["last", "first"]
        options = [Option(answer.format(choice), [Line(keys, choice, reason)]) for choice in values]
        options.append(Option("I will set it later", []))
        lines += options[choose(Doubt(question, options, has_best=True))].lines
    return lines
