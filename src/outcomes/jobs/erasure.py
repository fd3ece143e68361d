"""Erasing a person from all that is ours, whatever else is wrong, and listing what remains."""

from contextlib import suppress

import polars as pl

from outcomes.build.dbt import Announce, quietly
from outcomes.build.refresh import Run, running
from outcomes.errors import UserError
from outcomes.jobs.outputs import write_outputs
from outcomes.store import cleaning
from outcomes.store.erasure import (
    Erasure,
    Tombstones,
    finish_erasing,
    loads_holding,
    mark_erasures_finished,
    note_erasure,
    unfinished_erasures,
)
from outcomes.store.exports import private_exports
from outcomes.store.pages import sites_of
from outcomes.store.returns import saved_episodes
from outcomes.workspace import Workspace

_HELD_OPEN = "(another program holds it open: close that, and run `outcomes forget` again)"


def forget(
    workspace: Workspace, person: str, announce: Announce = quietly, clean: bool = False
) -> tuple[Run, list[str]]:
    """Erases a person, and also returns the places that only the user can clean of them.

    With `clean`, their rows are taken out of the text files in the inbox.
    """
    with running(workspace, announce=announce) as run:
        _record_request(run, person, clean)
        return run, finish_erasures(run)


def _record_request(run: Run, person: str, clean: bool) -> None:
    """Stores the request, so that a later run finishes it if this one is killed."""
    store = run.loader.store
    tombstones = Tombstones(store)
    is_known = (
        loads_holding(store, person)
        or person in saved_episodes(store)["person_id"]
        or tombstones.among(pl.Series([person]))
    )
    if not is_known:
        raise UserError("Nobody in the store has that person_id. Give it exactly: 007 is not 7.")
    note_erasure(store, person, clean)
    tombstones.add(person)


def finish_erasures(run: Run) -> list[str]:
    """Carries out every erasure that has been asked for, by this run or by one that was killed.

    Each step is safe to repeat. It returns the places that may still hold those people.
    """
    from outcomes.serve.traces import own_files_naming, own_marts_naming

    workspace, loader = run.workspace, run.loader
    erasures = unfinished_erasures(loader.store)
    persons = [erasure.person for erasure in erasures]
    stuck = finish_erasing(workspace, loader.store, loader.deleted_pages.append)
    while loader.deleted_pages:
        run.delivered.append(f"Deleted {loader.deleted_pages.pop(0)}")
    places = [place for erasure in erasures for place in _clean_records(run, erasure)]
    places += [f"{path} {_HELD_OPEN}" for path in stuck]
    places += [str(path) for person in persons for path in own_files_naming(workspace, person)]
    marts = []
    if _republish(run, persons):
        with suppress(UserError):
            write_outputs(run, sites=sites_of(workspace))
        marts = [name for person in persons for name in own_marts_naming(workspace, person)]
    elif workspace.warehouse.exists():
        places.append(f"{workspace.warehouse} {_HELD_OPEN}")
    places += [f"your own mart {name}, until you mend what it is made from" for name in marts]
    if stuck and not run.intake.problems:
        run.intake.problems.append("Some build files could not be deleted.")
    # An export that was written afresh has those marts in it too.
    places += [each for each in private_exports(workspace) if marts or each not in run.renewed]
    mark_erasures_finished(loader.store)
    return list(dict.fromkeys(places))


def _clean_records(run: Run, erasure: Erasure) -> list[str]:
    """Cleans the inbox if that was asked for, and returns the files and sources that are left."""
    loader = run.loader
    holders = cleaning.holders_of(loader, erasure)
    cleaning.expect_cleaning(loader, erasure.load_ids, holders)
    left = []
    for holder in holders:
        if erasure.cleans_inbox and cleaning.clean(loader, holder, erasure.person):
            run.delivered.append(f"Cleaned {holder}")
        else:
            left.append(str(holder))
    return left + [f"the source {name}" for name in erasure.sources]


def _republish(run: Run, persons: list[str]) -> bool:
    """Returns whether there is now a warehouse without them."""
    import duckdb

    from outcomes.build.scrubbing import scrub

    workspace, problems = run.workspace, run.intake.problems
    try:
        run.update_marts()
        return True
    except Exception as error:
        problems.append(f"The marts could not be built again. {error}")
    if not workspace.warehouse.exists():
        return False
    try:
        for person in persons:
            scrub(workspace, person)
        problems.append(
            "The person's rows were taken out of the last marts. Totals count them until the next "
            "refresh succeeds."
        )
        return True
    except (UserError, OSError, duckdb.Error):
        # Better no warehouse until the next refresh than one that still holds them.
        with suppress(OSError):
            workspace.warehouse.unlink()
            problems.append(
                f"{workspace.warehouse.name} was deleted. The next refresh makes it again."
            )
        return False
