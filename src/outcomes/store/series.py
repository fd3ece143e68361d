"""Series of snapshots: which loads belong to one, and when a new snapshot looks cut short."""

import re
import shlex
from dataclasses import replace
from os.path import commonprefix

import polars as pl

from outcomes.ingest import FileContents, Planner
from outcomes.ingest.tables import ASSESSMENT
from outcomes.settings import Settings
from outcomes.settings.schema import SOURCE
from outcomes.store import snapshots
from outcomes.store.contents import quick_fingerprint
from outcomes.store.loads import Load, Store, Tables
from outcomes.store.lost_columns import lost_column
from outcomes.workspace import Workspace


class CutShort(Exception):
    """A snapshot looks incomplete. The message says why."""


def series_of(load: Load, settings: Settings) -> str | None:
    """Names a load's series by today's settings, or by its old pattern if its name was erased."""
    then = settings.files.get(load.series or "")
    return settings.series_of(load.file) or (load.series if then and then.snapshot else None)


def head_for(store: Store, settings: Settings, name: str) -> Load | None:
    """Finds the snapshot that a file of this name would replace."""
    series = settings.series_of(name)
    own = [each for each in store.current_loads() if series and series_of(each, settings) == series]
    return own[-1] if own else None


def how_to_accept(workspace: Workspace, name: str) -> str:
    if name.startswith(SOURCE) and name.removeprefix(SOURCE) not in workspace.settings.sources:
        return "If it is right, give it again with --accept, or in Python with accept=True."
    name = name.removeprefix(SOURCE)
    return f"If it is right, run: outcomes accept {shlex.quote(name)}{workspace.option}"


def add(
    workspace: Workspace,
    store: Store,
    head: Load | None,
    load: Load,
    contents: FileContents,
    new: Tables,
    is_accepted: bool,
) -> Load | None:
    """Stores a snapshot after `head`, unless a source has nothing new. Raises CutShort."""
    settings = workspace.settings
    if contents.ends_mid_row and not is_accepted:
        raise CutShort("it ends in the middle of a row")
    if not head:
        store.add_snapshot(load, [], new, {})
        return load
    old, by_count = store.tables(head), settings.reading_for(load.file).one_row_per_person
    if not is_accepted:
        planner = Planner(load.file, settings, workspace.instruments)
        lacks = snapshots.shortfall(old, new, by_count)
        if lacks := lacks or lost_column(planner, head, old, load, new):
            raise CutShort(f"it lacks {lacks} in the snapshot before it")
    plain = [each.load_id for each in store.current_loads() if not series_of(each, settings)]
    changed = snapshots.changed_people(store, old, new, load.loaded_at, plain)
    # A cut within the last cell shows only in the lack of the usual line break.
    if contents.ends_in_newline is False and head.ends_in_newline and not is_accepted:
        is_shorter = len(new["assessments"]) < len(old["assessments"])
        if is_shorter or contents.lines["person_id"].tail(1).is_in(changed.implode()).any():
            raise CutShort("it ends with no line break, perhaps in the middle of a row")
    if load.file.startswith(SOURCE) and changed.is_empty() and not head.is_held:
        # The order of the rows may differ, or a column that is not stored.
        then = head.n_rows, head.rules, quick_fingerprint(old)
        if then == (load.n_rows, load.rules, quick_fingerprint(new)):
            return None
    return snapshots.succeed(store, head, load, new, changed)


def gather(workspace: Workspace, store: Store, accepted: str | None) -> list[str]:
    """Makes one series of the loads that the settings now call snapshots. Returns any problems."""
    groups: dict[str | None, list[Load]] = {}
    for load in store.current_loads():
        groups.setdefault(series_of(load, workspace.settings), []).append(load)
    problems, plain = [], [each.load_id for each in groups.get(None, [])]
    for series, (head, *later) in groups.items():
        if not series or not later:
            continue
        last = store.tables(later[-1])
        planner = Planner(later[-1].file, workspace.settings, workspace.instruments)
        lacking = (
            snapshots.shortfall(tables := store.tables(each), last, is_strict=True)
            or lost_column(planner, each, tables, later[-1], last)
            for each in (head, *later[:-1])
        )
        if accepted != later[-1].file and (lacks := next(filter(None, lacking), None)):
            problems.append(
                f"{later[-1].file} is now a snapshot, but it lacks {lacks} in an earlier file of "
                f"'{series}'. So far they all count. Narrow the pattern if they are not one "
                f"export. {how_to_accept(workspace, later[-1].file)}"
            )
            continue
        for load in later:
            load, tables = replace(load, series=series), store.tables(load)
            changed = snapshots.changed_people(
                store, store.tables(head), tables, load.loaded_at, plain
            )
            head = snapshots.succeed(store, head, load, tables, changed, is_stored=True)
    return problems


def share_repeated(earlier: pl.DataFrame, later: pl.DataFrame) -> float:
    """Returns the share of the earlier load's assessments that the later one has too."""
    return len(earlier.join(later.select(ASSESSMENT), ASSESSMENT, "semi", nulls_equal=True)) / max(
        len(earlier), 1
    )


def pattern_of(one: str, other: str) -> str | None:
    """Returns one pattern that matches both names, if they differ only in their numbers."""
    if re.sub("[0-9]+", "0", one) != re.sub("[0-9]+", "0", other):
        return None
    literal = re.sub(r"[*?\[]", r"[\g<0>]", one)
    if one == other:
        return literal
    # The first number may be a site's, which both share. A date is a run of numbers.
    shared = commonprefix([literal, re.sub(r"[*?\[]", r"[\g<0>]", other)])
    start = re.search(r"((19|20)[0-9]{2}[-_.0-9T]*|([0-9]{1,2}[-.])*[0-9]*)$", shared)
    rest = literal[start.start() :] if start else ""
    return literal.removesuffix(rest) + re.sub(r"[0-9]([-_.T]?[0-9])*", "*", rest)


def remarks_on(store: Store, settings: Settings, load: Load, tables: Tables) -> list[str]:
    """Warns of a plain file that repeats most of the one before it, as a snapshot would."""
    for earlier in reversed(store.current_loads()):
        if earlier.load_id < load.load_id and (pattern := pattern_of(earlier.file, load.file)):
            break
    else:
        return []
    path = store.folder(earlier) / "assessments.parquet"
    then, now = pl.read_parquet(path, columns=ASSESSMENT, glob=False), tables["assessments"]
    share, said = share_repeated(then, now), []
    if 0 < share < 1 and (earlier.file == load.file or share >= 0.5):
        said.append(
            f"Load {earlier.load_id} of {earlier.file} still supplies "
            f"{round((1 - share) * len(then)):,} assessments that {load.file} lacks. If the new "
            f"file replaces it whole, run: outcomes withdraw {earlier.load_id}"
        )
    is_settled = pattern in settings.files and settings.files[pattern].snapshot is not None
    if share >= 0.5 and not is_settled:
        said.append(
            f"{load.file} repeats load {earlier.load_id}, as a snapshot would, so rows that are "
            "deleted at the source would stay. If each such file is the whole truth, add to "
            f'outcomes.yml: files: {{"{pattern}": {{snapshot: true}}}}'
        )
    return said
