"""A person's episodes, and why each did or did not count, read back from the marts."""

from collections.abc import Iterator
from typing import Any

from outcomes.instruments.definition import plain
from outcomes.serve.query import Connection, connect, rows_of
from outcomes.workspace import Workspace

Row = dict[str, Any]
_FACTS = {
    "referral_date": "referred {}",
    "started_on": "started {}",
    "first_date": "first assessed {}",
    "last_date": "last assessed {}",
    "end_date": "ended {}",
    "end_reason": "reason: {}",
    "ending": "ending: {}",
    "n_sessions": "sessions: {}",
    "problem": "problem: {}",
    "clinician": "clinician: {}",
}
_WHY_COUNTED = {
    "ended": "it has an end date",
    "lapsed": "it has been silent for longer than episodes.lapse_days",
    "unknown": "nothing says how episodes end, so it is taken to be over",
}
_NOT_FINISHED = {
    "open": "it is still open",
    "in_doubt": "its dates are in doubt",
    "no_end_recorded": "no end is recorded",
    "lapsed": "it lapsed, and the standard needs an end date",
    "too_few_sessions": "it had too few sessions",
    "unpaired": "the standard needs two scores on every measure",
}


def explain_episodes(workspace: Workspace, person: str) -> list[list[str]]:
    """Returns a list for each of the person's episodes: its heading, and then its lines."""
    with connect(workspace, ours=True) as connection:
        episodes = rows_of(
            connection,
            "select episodes.*, advice from episodes left join data_quality "
            "on issue = 'episode_' || status where person_id = ? "
            "order by coalesce(referral_date, started_on, first_date, end_date), episode",
            person,
        )
        return [
            [*_episode(each), *_standards(connection, each), *_indicators(connection, each)]
            for each in episodes
        ]


def _episode(row: Row) -> Iterator[str]:
    place = f" at {row['service']}" if row["service"] else ""
    yield f"Episode {row['episode']}{place}: {row['state']}"
    yield "; ".join(text.format(row[key]) for key, text in _FACTS.items() if row[key] is not None)
    if row["first_service"] != row["last_service"]:
        yield f"It moved from {row['first_service']} to {row['last_service']}."
    if row["advice"]:
        yield f"{row['status'].replace('_', ' ').capitalize()}. {row['advice']}"
    if row["state"] == "open":
        yield "Not in the outcome rates: it is still open."
    elif row["episode_id"] is None:
        yield "Not in the outcome rates of any scale: it has no assessment."
    elif row["is_counted"]:
        period = f" for {row['quarter']}" if row["quarter"] else ""
        why = _WHY_COUNTED[row["state"]]
        if row["state"] == "ended" and row["end_date"] is None:
            why = "it has ended, although no file gives the date"
        yield f"In the outcome rates{period}: {why}."


def _standards(connection: Connection, episode: Row) -> Iterator[str]:
    own, keys = "where person_id = ? and episode = ?", (episode["person_id"], episode["episode"])
    scores = rows_of(connection, f"select * from standard_scores {own} order by measure", *keys)
    for row in rows_of(connection, f"select * from standard_outcomes {own} order by 1", *keys):
        if not row["is_finished"]:
            yield f"{row['standard']}: not counted, since {_NOT_FINISHED[row['status']]}."
            continue
        yield f"{row['standard']}: finished; {'; '.join(_recovery_and_change(row))}."
        for each in (each for each in scores if each["standard"] == row["standard"]):
            ends = [each[key] for key in ("first_score", "last_score")]
            said = " to ".join(str(plain(round(x, 2))) for x in ends if x is not None)
            yield (
                f"  {each['measure']}, by {each['instrument']}.{each['scale']}: "
                f"{said or 'no score'} (cutoff {plain(each['cutoff'])})"
            )


def _indicators(connection: Connection, episode: Row) -> Iterator[str]:
    for row in rows_of(
        connection,
        "select * from indicator_episodes where person_id = ? and episode = ? "
        "order by standard, status = 'left_out', indicator",
        episode["person_id"],
        episode["episode"],
    ):
        ends = [row[key] for key in ("baseline_score", "score") if row[key] is not None]
        scores = f" ({' to '.join(str(plain(round(x, 2))) for x in ends)})" if ends else ""
        status = row["status"].replace("_", " ")
        yield f"{row['standard']}.{row['indicator']}: {status}, since {row['reason']}{scores}."


def _recovery_and_change(row: Row) -> Iterator[str]:
    """Yields phrases that say whether a finished course recovered, and changed reliably."""
    if row["was_case"] is False:
        yield "not a case at first, so in no recovery rate"
    elif not row["is_paired"]:
        yield "counted as not recovered, since a measure lacks two scores"
    else:
        yield "recovered" if row["recovered"] else "not recovered"
    if way := row["reliable_change"]:
        yield "no reliable change" if way == "unchanged" else f"reliably {way}"
