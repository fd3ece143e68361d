"""One build of the marts, on either engine."""

import shutil
from collections import Counter
from dataclasses import replace

import duckdb

from outcomes.build.dbt import Announce
from outcomes.build.direct import build_directly
from outcomes.build.freezing import ESTIMATING_MODELS, freeze_new_versions
from outcomes.build.inputs import CARRIED_OVER, Request, write_inputs
from outcomes.build.own.models import OwnModels
from outcomes.build.plan import plan_of
from outcomes.build.state import State, stamps_of_tables
from outcomes.files import write_parquet
from outcomes.resources import OWN_DATABASE
from outcomes.store.loading import Loader
from outcomes.store.loads import Store
from outcomes.store.occasions import occasions_of
from outcomes.store.snapshots import KEPT
from outcomes.workspace import Workspace


def build(
    workspace: Workspace,
    store: Store,
    engine: str,
    request: Request,
    full: bool,
    announce: Announce,
) -> State:
    """Builds and tests the marts in build/, freezes what was estimated, and returns the state.

    Spark writes its marts to its own output, and here as well if that is a local folder.
    """
    occasions, own = occasions_of(store, workspace.settings.occasions), OwnModels(workspace)
    order = [list(row) for row in (*occasions.rows(), [occasions.baseline])]
    built_through = 0
    if engine == "duckdb" and not full and not own.need_a_full_build:
        state = replace(State.now(workspace, store, engine), occasions=order)
        built_through = _last_load_built(workspace, store, state)
    write_inputs(workspace, store, occasions, built_through, request, own.index_rows())
    is_incremental = built_through > 0
    if is_incremental:
        _carry_over(workspace)
    else:
        discard_tables(workspace)

    plan = plan_of(workspace, announce)
    notes = own.notes(plan)
    if engine == "spark":
        from outcomes.build.spark import build_on_spark

        with build_on_spark(workspace, ESTIMATING_MODELS, announce, notes, own) as estimates:
            freeze_new_versions(store, estimates, request)
    else:
        build_directly(workspace, plan, is_incremental, announce)
        notes += own.build(announce)
        with duckdb.connect(workspace.build / "work.duckdb", read_only=True) as work:
            estimates = [work.table(name).pl() for name in ESTIMATING_MODELS]
        if freeze_new_versions(store, estimates, request) and is_incremental:
            # The people built earlier have yet to be scored with what was just frozen.
            return build(workspace, store, engine, Request(), True, announce)
    # Plain dbt then builds everyone, with what is now frozen.
    write_inputs(workspace, store, occasions, 0, Request(), own.index_rows())
    state = State.now(workspace, store, engine)
    return replace(state, notes=notes, occasions=order, tables=stamps_of_tables(workspace))


def _last_load_built(workspace: Workspace, store: Store, state: State) -> int:
    """Returns the last load that the built tables hold, or 0 if they cannot be built upon."""
    last = State.last(workspace)
    if not (last and last.has_its_tables(workspace) and state.extends(last)):
        return 0
    built_through = max(map(int, last.loads), default=0)
    # A series of snapshots marks the people who left it only for its last few loads.
    new_loads = Counter(load.home for load in store.loads() if load.load_id > built_through)
    if max(new_loads.values(), default=0) >= KEPT - 1:
        return 0
    return built_through


def _carry_over(workspace: Workspace) -> None:
    """Readies the last build's tables for an incremental build.

    What that build knew of everyone becomes an input, which this one compares its own with. The
    workspace's own models are always built afresh.
    """
    State.discard(workspace)
    with duckdb.connect(workspace.build / "work.duckdb", read_only=True) as work:
        for name in CARRIED_OVER:
            table = work.table(f"int_{name}").pl()
            write_parquet(workspace.build / "inputs" / f"last_{name}.parquet", table)
    for path in workspace.build.glob(f"{OWN_DATABASE}.duckdb*"):
        path.unlink()


def discard_tables(workspace: Workspace) -> None:
    """Deletes all that the last build made, so that the next one is a full build."""
    State.discard(workspace)
    for path in workspace.build.glob("*.duckdb*"):
        path.unlink()
    shutil.rmtree(workspace.build / "spill", ignore_errors=True)


def prepare(workspace: Workspace) -> None:
    """Readies a workspace for plain dbt commands. Its next refresh is then a full build."""
    with workspace.locked():
        store = Loader(workspace).store
        occasions = occasions_of(store, workspace.settings.occasions)
        write_inputs(workspace, store, occasions, 0, Request())
        discard_tables(workspace)
