"""The beginning that every job shares."""

from collections.abc import Iterator
from contextlib import contextmanager

from outcomes.build.dbt import Announce, quietly
from outcomes.build.refresh import Run, running
from outcomes.jobs.erasure import finish_erasures
from outcomes.store.erasure import unfinished_erasures
from outcomes.workspace import Workspace


@contextmanager
def job(
    workspace: Workspace, engine: str | None = None, announce: Announce = quietly
) -> Iterator[Run]:
    """Starts a run, which first finishes any erasure that was cut short."""
    with running(workspace, engine, announce) as run:
        if unfinished_erasures(run.loader.store):
            said = ["Finished an erasure that was cut short."]
            if places := finish_erasures(run):
                said += ["These may still hold the person, and are yours to clean:"]
                said += [f"  {place}" for place in places]
            run.intake.warnings.append("\n".join(said))
        yield run
