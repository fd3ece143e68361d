"""What a page says of one client: how each episode ended, and how their scores have gone."""

from outcomes.report.marts import Row
from outcomes.report.path_chart import STAGES, PathChart, day_or_occasion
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
_REGRESSION_TO_THE_MEAN = (
    "Nearly everyone here begins at a bad time, and scores often ease after one, so some of this "
    "might have come anyway."
)


def describe_state(episode: Row) -> str:
    """Says how and when an episode ended, or that it has not. It takes a row of `episodes`."""
    if episode["state"] == "open":
        return "in treatment" if episode["started_on"] else "waiting to start"
    if episode["state"] == "unknown":
        return "no end is recorded"
    if episode["state"] == "lapsed":
        return f"lapsed, with nothing recorded since {day(episode['ended_on'])}"
    end_day = episode["end_date"]
    if episode["ending"] == "died":
        end_day = episode["died_on"] or end_day
    text = _ENDINGS[episode["ending"]]
    text += f" on {day(end_day)}" if end_day else ", on an unrecorded day"
    if episode["ending"] == "other" and episode["end_reason"]:
        return f"{text} ({episode['end_reason']})"
    return text


def describe_scores(chart: PathChart, shows_every_score: bool) -> str:
    """Says what the latest score is.

    The change is called better or worse only if the latest score is the one that the marts use as
    the episode's last. `shows_every_score` is false if the page leaves out scores that were given
    at another service.
    """
    last, here = chart.last, "" if shows_every_score else " at this service"
    if len(chart.rows) == 1:
        return f"There is one score{here} so far: {number(last['score'])}."
    if last["ends_change"]:
        is_first_ever = chart.rows[0]["starts_change"] and _same_episode(chart.rows[0], last)
        sentences = [
            f"The first score{'' if is_first_ever else ' of this episode'} was "
            f"{number(last['baseline_score'])}, and the latest{here} is {number(last['score'])}."
        ]
        if last["reliable_change"]:
            sentences.append(_CHANGES[last["reliable_change"]])
        if last["reliable_change"] == "improved" and starts_as_cases(last):
            sentences.append(_REGRESSION_TO_THE_MEAN)
        return " ".join(sentences)
    sentences = [
        f"The latest score{here} is {number(last['score'])} ({day_or_occasion(last)}, "
        f"{STAGES[last['stage']]})."
    ]
    if final_scores := [row for row in chart.rows if row["ends_change"]]:
        end = final_scores[-1]
        course = "In treatment" if _same_episode(end, last) else "In an earlier episode"
        sentences.append(
            f"{course}, the score went from {number(end['baseline_score'])} to "
            f"{number(end['score'])}."
        )
    return " ".join(sentences)


def _same_episode(one: Row, other: Row) -> bool:
    return bool(one["episode_id"] == other["episode_id"])
