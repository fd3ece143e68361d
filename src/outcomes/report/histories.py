"""What a page says of one client: how each episode ended, and how their scores have gone."""

from outcomes.report.marts import Row
from outcomes.report.path_chart import STAGES, PathChart, when
from outcomes.report.wording import day, number, starts_as_cases

_ENDINGS = {
    "completed": "completed treatment",
    "dropped_out": "dropped out",
    "transferred": "was transferred",
    "died": "died",
    "other": "left",
}
_CHANGES = {
    "improved": "That is better, by more than the questionnaire's usual error.",
    "deteriorated": "That is a real change for the worse, and worth talking about.",
    "unchanged": "A change of that size could be ordinary ups and downs.",
}
_MIGHT_HAVE_EASED = (
    "Nearly everyone here begins at a bad time, and scores often ease after one, so some of this "
    "might have come anyway."
)


def how_it_stands(episode: Row) -> str:
    """Says how a row of `episodes` ended, or that it has not."""
    if episode["state"] == "open":
        return "in treatment" if episode["started_on"] else "waiting to start"
    if episode["state"] == "unknown":
        return "no end is recorded"
    if episode["state"] == "lapsed":
        return f"lapsed, with nothing recorded since {day(episode['ended_on'])}"
    on = episode["end_date"]
    if episode["ending"] == "died":
        on = episode["died_on"] or on
    said = _ENDINGS[episode["ending"]] + (f" on {day(on)}" if on else ", on an unrecorded day")
    if episode["ending"] == "other" and episode["end_reason"]:
        return f"{said} ({episode['end_reason']})"
    return said


def scores_said(chart: PathChart, is_whole: bool) -> str:
    """Says what the latest score is, and judges its change only if that is treatment's change.

    `is_whole` is false if the page leaves out scores that were given at another service.
    """
    last, here = chart.last, "" if is_whole else " at this service"
    if len(chart.rows) == 1:
        return f"There is one score{here} so far: {number(last['score'])}."
    if last["ends_change"]:
        is_first_ever = chart.rows[0]["starts_change"] and _same_episode(chart.rows[0], last)
        said = [
            f"The first score{'' if is_first_ever else ' of this episode'} was "
            f"{number(last['baseline_score'])}, and the latest{here} is {number(last['score'])}."
        ]
        if last["reliable_change"]:
            said.append(_CHANGES[last["reliable_change"]])
        if last["reliable_change"] == "improved" and starts_as_cases(last):
            said.append(_MIGHT_HAVE_EASED)
        return " ".join(said)
    said = [
        f"The latest score{here} is {number(last['score'])} ({when(last)}, "
        f"{STAGES[last['stage']]})."
    ]
    for end in [row for row in chart.rows if row["ends_change"]][-1:]:
        course = "In treatment" if _same_episode(end, last) else "In an earlier episode"
        said.append(
            f"{course}, the score went from {number(end['baseline_score'])} to "
            f"{number(end['score'])}."
        )
    return " ".join(said)


def _same_episode(one: Row, other: Row) -> bool:
    return bool(one["episode_id"] == other["episode_id"])
