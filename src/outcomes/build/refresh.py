"""Load, build, test, publish: each step only if there is something for it to do."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from outcomes.build.dbt import Announce, quietly
from outcomes.build.publishing import publish, published_stamp
from outcomes.build.state import State, stamps_of_tables
from outcomes.errors import UserError
from outcomes.store.cleaning import renew_fingerprints
from outcomes.store.loading import Intake, Loader
from outcomes.store.occasions import occasions_of
from outcomes.store.runs import RunLog
from outcomes.workspace import Workspace


@dataclass
class Run:
    """A run is all that is done while the workspace's lock is held once."""

    workspace: Workspace
    loader: Loader
    engine: str
    announce: Announce
    is_published: bool = False
    delivered: list[str] = field(default_factory=list)
    renewed: list[str] = field(default_factory=list)
    """These exports now hold nothing older than the marts."""
    is_refresh: bool = False
    is_building: bool = False

    @property
    def intake(self) -> Intake:
        return self.loader.intake

    @property
    def has_warehouse(self) -> bool:
        """Returns whether there is a local warehouse, which Spark's remote output lacks."""
        return self.engine == "duckdb" or self.workspace.settings.spark.is_local

    def begin_refresh(self) -> None:
        """Records that this run reads the inbox and the sources, so its end is a refresh's."""
        self.is_refresh = True
        RunLog(self.loader.store.root).mark_as_refresh()

    def update_marts(
        self,
        full: bool = False,
        calibrations: Sequence[str] = (),
        norms: Sequence[str] = (),
        progress: Sequence[str] = (),
    ) -> None:
        """Builds and publishes if anything has changed, estimating anew whatever is named."""
        self.is_building = True
        self._update_marts(full, calibrations, norms, progress)
        self.is_building = False

    def _update_marts(
        self, full: bool, calibrations: Sequence[str], norms: Sequence[str], progress: Sequence[str]
    ) -> None:
        workspace, store = self.workspace, self.loader.store
        self.loader.read_stale_again()
        if not workspace.settings.occasions and (problem := occasions_of(store, []).problem):
            self.intake.problems.append(problem)
        state, full = State.last(workspace), full or bool(calibrations or norms or progress)
        is_built = state == State.now(workspace, store, self.engine) and not full
        is_published = state and state.published == (published_stamp(workspace) or [])
        if is_built and (is_published or not self.has_warehouse):
            return
        if state is None or not is_built or not state.has_its_tables(workspace):
            from outcomes.build.building import build
            from outcomes.build.inputs import Request

            self.announce("Preparing")
            RunLog(store.root).note("\n".join(self.intake.problems) or None)
            request = Request(list(calibrations), list(norms), list(progress))
            state = build(workspace, store, self.engine, request, full, self.announce)
            state.save(workspace)
            self.intake.warnings += state.notes
        if self.has_warehouse:
            self.announce("Publishing")
            publish(workspace)
            stamps = published_stamp(workspace), stamps_of_tables(workspace)
            replace(state, published=stamps[0], tables=stamps[1]).save(workspace)
        self.is_published = True


@contextmanager
def running(
    workspace: Workspace,
    engine: str | None = None,
    announce: Announce = quietly,
) -> Iterator[Run]:
    """Holds the lock, and records how the run ends. The engine is the last run's, unless given."""
    with workspace.locked():
        loader = Loader(workspace, announce)
        renew_fingerprints(loader)
        log = RunLog(loader.store.root)
        engines = [run["engine"] for run in log.read() if run["status"] == "published"]
        run = Run(workspace, loader, engine or ["duckdb", *engines][-1], announce)
        log.start(run.engine)
        try:
            yield run
        except Exception as error:
            message = "\n".join([*run.intake.problems, str(error)])
            is_mistyped = isinstance(error, UserError) and not (run.is_refresh or run.is_building)
            if not is_mistyped:
                log.finish("failed", message)
            elif run.is_published:
                log.finish("published", "\n".join(run.intake.problems) or None)
            else:
                log.discard()
            if isinstance(error, UserError):
                raise UserError(message) from None
            raise
        log.finish(
            "published" if run.is_published else "unchanged", "\n".join(run.intake.problems) or None
        )
