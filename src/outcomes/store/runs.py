"""The record of refreshes, and of the errors of sources."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from outcomes.files import now, read_json, write_json

KEPT_RUNS = 1000
SOURCES = "sources.json"
_CLEARED = (
    "Its message was deleted when a person was forgotten. Refresh to see what is still wrong."
)


class RunLog:
    """Records each run as running, published, unchanged, failed or interrupted."""

    def __init__(self, store: Path) -> None:
        self.path = store / "runs.json"

    def read(self) -> list[dict[str, Any]]:
        """Returns every run. One from before format 4 has no mark, and counts as a refresh."""
        return [{"is_refresh": True} | run for run in read_json(self.path, [])]

    def start(self, engine: str) -> dict[str, Any]:
        runs = [
            run | {"status": "interrupted"} if run["status"] == "running" else run
            for run in self.read()
        ]
        run = {
            "run_id": runs[-1]["run_id"] + 1 if runs else 1,
            "started_at": now(),
            "finished_at": None,
            "engine": engine,
            "status": "running",
            "message": None,
            "is_refresh": False,
        }
        # A schedule finds nothing new most of the time; one such run in a row is enough to keep.
        are_unchanged = [each["status"] for each in runs[-2:]] == ["unchanged"] * 2
        if are_unchanged and runs[-2] not in standing(runs):
            del runs[-2]
        write_json(self.path, [*runs[-KEPT_RUNS:], run])
        return run

    def mark_as_refresh(self) -> None:
        self._update(is_refresh=True)

    def discard(self) -> None:
        """Takes the run that has just started out of the log."""
        write_json(self.path, self.read()[:-1])

    def note(self, message: str | None) -> None:
        self._update(message=message)

    def finish(self, status: str, message: str | None) -> None:
        """Records the end of a run. If a full disk prevents it, the run counts as interrupted."""
        with suppress(OSError):
            self._update(finished_at=now(), status=status, message=message)

    def _update(self, **fields: object) -> None:
        *earlier, run = self.read()
        write_json(self.path, [*earlier, run | fields])

    def clear_messages(self) -> None:
        """Replaces every run's message, since one may quote a forgotten person's cell."""
        runs = [run | {"message": run["message"] and _CLEARED} for run in self.read()]
        write_json(self.path, runs)


def standing(runs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Returns the last refresh, and the last run if that is another.

    Only a refresh reads the inbox and the sources, so no other run settles what it left out.
    """
    refreshes = [run for run in runs if run["is_refresh"]][-1:]
    return refreshes + [run for run in runs[-1:] if not run["is_refresh"]]


def clear_source_errors(store: Path) -> None:
    """Replaces every source's error, since one may quote a forgotten person's cell."""
    if record := read_json(store / SOURCES, {}):
        for each in record.values():
            each["error"] = each["error"] and "it could not be read"
        write_json(store / SOURCES, record)
