"""How each of a person's scores came about, read back from the marts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from outcomes.errors import UserError
from outcomes.instruments.definition import plain
from outcomes.serve.query import Connection, connect, rows_of
from outcomes.workspace import Workspace

Row = dict[str, Any]
_METHODS = {
    "sum": "the mean of the answered items' points, times the number of items",
    "mean": "the mean of the answered items' points",
    "percent_of_max": "the points as a percentage of the most that the answered items allow",
    "mean_of_scales": "the mean of the scored scales",
    "criteria": "1 if each criterion has enough items at its mark",
}
_UNPLACED = {
    "outside": "no episode covers its date",
    "unclear": "it could be in more than one episode",
}
_NO_THETA = {
    "no_model": None,
    "not_calibrated": "no theta: there is no usable calibration (see the calibrations mart)",
    "no_answers": "no theta: no answer to a calibrated item",
}


@dataclass(frozen=True)
class Explanation:
    """This explains one assessment.

    Each of `items` holds an item's name, the answer, what was done to it, and its points.
    """

    heading: str
    source: str
    items: list[tuple[str, str, str, str]]
    scales: list[list[str]]


def explain(
    workspace: Workspace, person: str, instrument: str | None = None
) -> tuple[list[Explanation], list[str]]:
    """Explains the person's assessments, and says why any rows of theirs were set aside."""
    with connect(workspace, ours=True) as connection:
        assessments = rows_of(
            connection,
            "select * from assessments where person_id = ? "
            "and instrument = coalesce(?, instrument) "
            "order by episode, occasion_number, date, instrument",
            person,
            instrument,
        )
        rejected = rows_of(
            connection,
            "select * from rejected_rows where person_id = ? order by load_id, line",
            person,
        )
        referred = rows_of(connection, "select 1 from episodes where person_id = ?", person)
        if not assessments and not rejected and (instrument or not referred):
            raise no_such_person(connection, person, instrument)
        explained = [_explain(connection, each) for each in assessments]
    return explained, [f"{_place(row)} was set aside: {row['reason']}." for row in rejected]


def no_such_person(connection: Connection, person: str, instrument: str | None = None) -> UserError:
    near = rows_of(
        connection,
        "select person_id from assessments where person_id != $1 "
        "order by levenshtein(ltrim(lower(person_id), '0'), ltrim(lower($1), '0')), person_id "
        "limit 1",
        person,
    )
    hint = f" The nearest is '{near[0]['person_id']}'." if near and not instrument else ""
    return UserError(
        f"There is no {instrument or 'assessment'} for a person '{person}'.{hint} Give the "
        "person_id exactly."
    )


def _place(row: Row) -> str:
    sheet = f", sheet '{row['sheet']}'" if row["sheet"] else ""
    return f"{row['file']}{sheet}, line {row['line']}"


def _shown(number: float | None) -> str:
    return "" if number is None else str(plain(round(number, 2)))


def _explain(connection: Connection, assessment: Row) -> Explanation:
    answers = rows_of(
        connection,
        "select * from responses join items using (instrument, item) where assessment_id = ? "
        "order by position",
        assessment["assessment_id"],
    )
    scores = rows_of(
        connection,
        "select * from scores join scales using (instrument, scale) where assessment_id = ? "
        "order by position",
        assessment["assessment_id"],
    )
    details = [
        f"{name} {assessment[name]}"
        for name in ("episode", "date", "service", "arm")
        if assessment[name]
    ]
    source = f"From {_place(assessment)} (load {assessment['load_id']})."
    if assessment["n_versions"] > 1:
        source += f" It was loaded {assessment['n_versions']} times, and the latest stands."
    if assessment["is_after_death"]:
        source += " Left out of every outcome: it is dated after the person's recorded death."
    elif assessment["placement"] in _UNPLACED:
        source += f" Left out of change: {_UNPLACED[assessment['placement']]}."
    elif assessment["is_follow_up"]:
        source += " A follow-up, after the episode's end, so it is no last score."
    elif not assessment["is_in_treatment"]:
        source += " It comes after the occasion that ends treatment, so it is no last score."
    elif not assessment["counts_for_change"]:
        source += " Left out of change: its occasion is not listed, or has a later assessment."
    return Explanation(
        heading=f"{assessment['instrument']} at {assessment['occasion']} ({', '.join(details)})",
        source=source,
        items=[
            (
                row["item"],
                row["invalid_text"] or _shown(row["response"]),
                _steps(row),
                _shown(row["points"]),
            )
            for row in answers
        ],
        scales=[_scale(row) for row in scores],
    )


def _steps(row: Row) -> str:
    if row["status"] == "skipped":
        return (
            "skipped: not applicable"
            if row["points"] is None
            else "skipped: the blank is filled in"
        )
    if row["status"] != "answered":
        return "invalid: not one of its responses" if row["status"] == "invalid" else "missing"
    if row["kind"] != "item":
        return "a gate, not scored" if row["kind"] == "gate" else f"derived: {row['derived_from']}"
    steps, oriented = [], row["response"]
    if row["is_reversed"]:
        oriented = row["lowest_response"] + row["highest_response"] - oriented
        steps.append(f"reversed to {_shown(oriented)}")
    if round(oriented, 9) != round(row["points"], 9):
        steps.append(f"recoded to {_shown(row['points'])}")
    return ", ".join(steps)


def _origin(row: Row) -> Iterator[str]:
    if row["n_applicable"] is not None:
        needs = f"{row['min_answered']:.0%}" if row["min_answered"] else "one"
        of = " of the scales" if row["method"] == "mean_of_scales" else ""
        yield (
            f"{row['n_answered']} of {row['n_applicable']} applicable items answered; needs "
            f"{needs}{of}"
        )
    given = row["supplied_text"] or _shown(row["supplied_score"])
    if row["source"] == "items":
        times = f", times {_shown(row['multiplier'])}" if row["multiplier"] != 1 else ""
        table = ", then converted by the scale's table" if row["has_table"] else ""
        yield f"the score is {_METHODS[row['method']]}{times}{table}"
        if given and given != _shown(row["score"]):
            yield f"the file supplied {given}, which is not used"
    elif row["score"] is None:
        span = f"{_shown(row['lowest_score'])} to {_shown(row['highest_score'])}"
        yield f"the file supplied {given}, which is not a score from {span}"
    else:
        yield "the score was supplied in the file"


def _scale(row: Row) -> list[str]:
    outcome = _shown(row["score"]) or f"no score ({row['status'].replace('_', ' ')})"
    lines = [f"{row['scale']}: {outcome}", *_origin(row)]
    if row["status"] == "invalid_profile":
        lines.append("every answer in one scale was the same extreme, which voids the assessment")
    if row["band"]:
        lines.append(f"band: {row['band']}")
    if row["note"]:
        lines.append(row["note"])
    if row["meets_cutoff"] is not None:
        lines.append(
            f"{'at or above' if row['meets_cutoff'] else 'under'} the cutoff of "
            f"{_shown(row['own_cutoff'])}"
        )
    if row["theta"] is not None:
        lines.append(
            f"theta {row['theta']:.2f} (SD {row['theta_se']:.2f}), T score {row['t_score']:.0f}, "
            f"from calibration {row['calibration_id']}"
            + (", by the total alone" if row["source"] == "supplied" else "")
        )
    elif reason := _NO_THETA.get(row["theta_status"]):
        lines.append(reason)
    return lines
