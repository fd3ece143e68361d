"""Reading stored loads again, when the user's settings or instruments would read them otherwise."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import polars as pl

from outcomes.files import sha256
from outcomes.ingest import plan_digest
from outcomes.ingest.tables import ASSESSMENT
from outcomes.store import format_1
from outcomes.store.erasure import FORGOTTEN
from outcomes.store.loads import Load, LoadState, Store
from outcomes.store.rules import Rules
from outcomes.workspace import Workspace

_SHOWN_FAULTS = 5
_REMEDY = (
    "Undo the change, put the right file in inbox/, run `outcomes withdraw LOAD` to take it out, "
    "or run `outcomes keep LOAD` (or `keep all`) to use it as it was read."
)
_OUTCOMES = {
    LoadState.HELD: "It is left out of the marts.",
    LoadState.OUTDATED: "It counts as it was first read.",
}
Read = Callable[[Path, str, str, Load], str | None]
"""This function reads a file, given its path, name and hash, to replace a stored load.

It returns the reason if it cannot.
"""


def is_stale(store: Store, rules: Rules, load: Load) -> bool:
    """Says whether the user's own changes would have the load read in another way."""
    if load.rules == rules.name:
        return False
    if load.rules:
        then: Rules | None = Rules.saved(store, load.rules)
    elif then := format_1.rules_of(load, rules):
        load = replace(load, rules=then.save(store))
        store.update(load)
    plans = {plan_digest(load.outlines, each.planner(load.file)) for each in (then, rules) if each}
    if then and len(plans) == 1:
        # The load takes today's rules, so that the next refresh need not compare them again.
        store.update(replace(load, rules=rules.save(store)))
        return False
    return True


def keep_as_read(store: Store, rules: Rules, load: Load) -> None:
    store.update(replace(load, rules=rules.save(store), state=LoadState.IN_USE))


def read_again(
    workspace: Workspace,
    store: Store,
    rules: Rules,
    inbox: Callable[[], Mapping[Path, object]],
    read: Read,
) -> list[str]:
    """Reads every stale load again, and returns the problems. One that is refused is held back."""
    faults = []
    for load in store.current_loads():
        if not is_stale(store, rules, load):
            if load.state != LoadState.IN_USE:
                keep_as_read(store, rules, load)
            continue
        fault, path = None, workspace.root / load.path
        found = [(each, content) for each, content in inbox().items() if content in load.hashes]
        if not found and path.is_file() and (content := sha256(path)) in load.hashes:
            found = [(path, content)]
        if found:
            path, content = found[0][0], str(found[0][1])
            name = workspace.name_of(path) if FORGOTTEN in load.file else load.file
            if not (fault := read(path, name, content, load)):
                continue
        if not load.is_held and _is_wholly_replaced(store, load):
            state = LoadState.IN_USE
        else:
            state = LoadState.HELD if fault or load.is_held else LoadState.OUTDATED
            faults.append(
                f"{load.file} (load {load.load_id}) would now be read differently. "
                f"{fault or 'The file is gone or changed.'} {_OUTCOMES[state]}"
            )
        if state != load.state:
            store.update(replace(load, state=state))
    if not faults:
        return []
    lines = faults[:_SHOWN_FAULTS]
    if len(faults) > _SHOWN_FAULTS:
        lines.append(f"So would {len(faults) - _SHOWN_FAULTS} more.")
    return ["\n".join([*lines, _REMEDY])]


def _is_wholly_replaced(store: Store, load: Load) -> bool:
    """Says whether later loads replace all of this load's assessments.

    If they do, it no longer matters how the load was read.
    """
    later = store.scan("assessments").filter(pl.col("load_id") > load.load_id)
    own = store.tables(load)["assessments"].lazy()
    standing = own.join(later, ASSESSMENT, "anti", nulls_equal=True)
    return load.n_assessments > 0 and standing.collect().is_empty()
