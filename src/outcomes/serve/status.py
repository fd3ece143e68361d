"""How fresh the warehouse is, and what is in the store. Needs no lock."""

from datetime import datetime
from typing import Any

from outcomes.build.publishing import published_stamp
from outcomes.build.state import State
from outcomes.errors import UserError
from outcomes.files import now
from outcomes.serve.check import days_since, newest_assessment
from outcomes.store.arrivals import Arrivals
from outcomes.store.calibrations import calibrations
from outcomes.store.inbox import Inbox
from outcomes.store.loads import Store
from outcomes.store.pulling import freshness
from outcomes.store.runs import RunLog, standing
from outcomes.workspace import Workspace

_OF_LOAD = (
    "load_id",
    "file",
    "loaded_at",
    "n_rows",
    "n_assessments",
    "n_rejected",
    "is_withdrawn",
    "is_replaced",
)


def status(workspace: Workspace) -> dict[str, Any]:
    store, runs = Store(workspace.store), RunLog(workspace.store).read()
    published = [run for run in runs if run["status"] == "published"]
    ended = standing([run for run in runs if run["status"] != "running"])
    troubled = [run for run in ended if run["message"] or run["status"] == "interrupted"]
    new = Arrivals(workspace, store).new_among(Inbox(workspace).contents())
    waiting, sources = [workspace.name_of(path) for path in new], []
    state = State.last(workspace)
    try:
        sources = [each | _staleness(each) for each in freshness(workspace)]
        is_built = bool(published) and state == State.now(workspace, store, published[-1]["engine"])
    except UserError:
        is_built = False
    try:
        newest = newest_assessment(workspace)
    except UserError:
        newest = None
    return {
        "workspace": str(workspace.root),
        "published_at": published[-1]["finished_at"] if published else None,
        "is_up_to_date": bool(
            state
            and is_built
            and not waiting
            and not any(each["is_stale"] for each in sources)
            and state.published == published_stamp(workspace)
        ),
        "newest_assessment": newest and newest.isoformat(),
        "days_old": newest and days_since(newest),
        "notes": state.notes if state else [],
        "waiting_in_inbox": waiting,
        "sources": sources,
        "last_run": runs[-1] if runs else None,
        "last_error": troubled[-1] if troubled else None,
        "loads": [{name: getattr(load, name) for name in _OF_LOAD} for load in store.loads()],
        "calibrations": calibrations(store),
    }


def _staleness(source: dict[str, Any]) -> dict[str, Any]:
    when = source["pulled_at"]
    age = when and datetime.fromisoformat(now()) - datetime.fromisoformat(when)
    hours = round(age.total_seconds() / 3600, 1) if when else None
    return {"is_stale": bool(source["error"] or not when), "hours_old": hours}
