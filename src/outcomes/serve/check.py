"""The messages for a monitor. They hold only counts and dates, so they are safe to email."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from outcomes.documents import digest
from outcomes.errors import UserError, WorkspaceBusy, counted
from outcomes.files import now, read_json, write_json
from outcomes.serve.query import connect
from outcomes.store.runs import RunLog, standing
from outcomes.workspace import Workspace

_FINDINGS = {
    "a change over time": "select (service, instrument, split_part(scale, '.', 1), direction, "
    "measure = 'paired_rate'), service, instrument, scale, measure, direction "
    "from trend_findings where stands_out and not is_repeat",
    "a service that stands out": "select (service, instrument, scale), service, instrument, scale, "
    "signal, signal_level from service_outcomes "
    "where period = 'all' and stands_out",
    "a group that stands out": "select (instrument, split_part(scale, '.', 1), grouped_by, value, "
    "signal), outcome, grouped_by, value, signal from comparisons "
    "where signal in ('better', 'worse')",
    "an indicator clearly short of its target": "select (standard, indicator, service), standard, "
    "indicator, service from indicator_rates "
    "where period = 'all' and stands_out",
    "a sent return whose figures have moved": "select distinct name, name from returns "
    "where has_moved",
}
"""This maps each kind of finding to a query for its subject, and for the columns that identify it.

A scale's change, its θ and its shares move together, so their findings have one subject.
"""


def reasons_for_attention(workspace: Workspace, max_age: int | None, signals: bool) -> list[str]:
    """Returns a sentence for each reason, and none if all is well."""
    reasons = list(_of_last_runs(workspace))
    if not workspace.warehouse.exists():
        return reasons if reasons or not (max_age is not None or signals) else [_NOTHING_PUBLISHED]
    try:
        if max_age is not None:
            reasons += _of_age(newest_assessment(workspace), max_age)
        if signals:
            reasons += _of_signals(workspace)
    except UserError:
        reasons.append("The warehouse cannot be read. `outcomes refresh` builds it again.")
    return reasons


_NOTHING_PUBLISHED = "Nothing has been published yet. Run `outcomes refresh`."


def _of_last_runs(workspace: Workspace) -> Iterator[str]:
    """Yields a sentence for each of the latest runs that went wrong.

    A run's own message may quote a cell or a file's name, so only `outcomes status` shows that.
    """
    runs = RunLog(workspace.store).read()
    if runs and runs[-1]["status"] == "running" and _is_busy(workspace):
        runs.pop()
    if not runs:
        yield _NOTHING_PUBLISHED
    for run in standing(runs):
        kind = "The last refresh" if run["is_refresh"] else "A command other than a refresh"
        said = f"{kind}, at {run['started_at']} UTC,"
        if run["status"] in ("running", "interrupted"):
            yield f"{said} was cut short. The next refresh finishes the job."
        elif run["status"] == "failed":
            yield f"{said} failed, and published nothing. `outcomes status` says why."
        elif run["message"]:
            yield f"{said} left out a file, a source or an export. `outcomes status` says which."


def _is_busy(workspace: Workspace) -> bool:
    try:
        with workspace.locked():
            return False
    except (WorkspaceBusy, OSError):
        return True


def newest_assessment(workspace: Workspace) -> date | None:
    """Returns the date of the newest assessment, or the day it was loaded if none has a date.

    A mistyped year in the future must not make old data look fresh.
    """
    with connect(workspace, ours=True) as connection:
        found = connection.execute(
            "select if(count(date) > 0, max(date) filter (date <= loaded_at::date + 1), "
            "max(loaded_at::date)) from assessments inner join loads using (load_id)"
        ).fetchall()
    return found[0][0]


def days_since(day: date) -> int:
    return max((date.fromisoformat(now()[:10]) - day).days, 0)


def _of_age(newest: date | None, max_age: int) -> Iterator[str]:
    if newest is None:
        yield "There is no assessment at all."
    elif (age := days_since(newest)) > max_age:
        yield f"The newest assessment is from {newest}: {age:,} days old, over {max_age:,}."


def _of_signals(workspace: Workspace) -> Iterator[str]:
    """Yields sentences on risk answers and on new findings.

    Risk answers are reported for as long as they need attention. A finding is reported only when it
    first appears.
    """
    with connect(workspace, ours=True) as connection:
        n_people = connection.execute(
            "select count(distinct person_id) from risk_answers where needs_attention"
        ).fetchall()[0][0]
        found: dict[tuple[str, str], set[str]] = {}
        for kind, sql in _FINDINGS.items():
            for subject, *columns in connection.execute(sql).fetchall():
                found.setdefault((kind, str(subject)), set()).add(digest([kind, *columns]))
    if n_people:
        who = "1 person has" if n_people == 1 else f"{n_people:,} people have"
        yield f"{who} a standing risk answer. `outcomes report --caseload` says who."
    record = workspace.store / "findings_told.json"
    told = set(read_json(record, []))
    new = Counter(kind for (kind, _), keys in found.items() if keys.isdisjoint(told))
    for kind, n_new in new.items():
        yield f"{counted(n_new, 'new finding')} of {kind}. See `outcomes site`."
    # A monitor that may not write is told of the same findings each time.
    with suppress(OSError), workspace.private():
        write_json(record, sorted(set().union(*found.values())))
