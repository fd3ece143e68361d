"""A series of snapshots is stored once. Each adds the people who changed, and drops those who left.

A person's rows keep the id of the snapshot in which they last changed, so that an incremental
build rescores only the people who changed. The rows that a snapshot displaced are kept for a while,
in case it is withdrawn.
"""

from dataclasses import replace
from datetime import date, timedelta

import polars as pl

from outcomes.errors import UserError
from outcomes.ingest.tables import ASSESSMENT
from outcomes.settings.schema import EPISODE_DATES
from outcomes.store.contents import GONE, contents_of
from outcomes.store.loads import UNDO, Load, LoadState, Store, Tables

KEPT = 14
"""This many of the latest snapshots can be withdrawn. A removed person is marked for as long."""


def shortfall(
    old: Tables, new: Tables, by_count: bool = False, is_strict: bool = False
) -> str | None:
    """Says what the new snapshot lacks, if that is so much that it is more likely cut short.

    People with no identifier of their own are compared `by_count`.
    """
    then, now = (contents_of(each).select("person_id") for each in (old, new))
    gone = len(then) - len(now) if by_count else len(then.join(now, "person_id", "anti"))
    if 5 * gone > len(then):
        return f"{gone:,} of the {len(then):,} people"
    then, now = old["assessments"], new["assessments"]
    if is_strict:
        gone = len(then.join(now, ASSESSMENT, "anti", nulls_equal=True))
        is_short = 5 * gone > len(then)
    else:
        gone = len(then) - len(now)
        is_short = 2 * gone > len(then) and (gone >= 10 or not len(now))
    return f"{gone:,} of the {len(then):,} assessments" if is_short else None


def changed_people(
    store: Store, old: Tables, new: Tables, today: str, plain: list[int]
) -> pl.Series:
    """Lists the people to store anew. `plain` numbers the loads that are not snapshots."""
    both = contents_of(old).join(contents_of(new), "person_id", "full", coalesce=True)
    changed = [both.filter(pl.col("content").ne_missing(pl.col("content_right")))]
    # A person has also changed if a date of theirs was in the future when stored, and now is not.
    grace = {each.load_id: _grace(each.loaded_at) for each in store.loads()}
    then = pl.col("load_id").replace_strict(grace, default=None, return_dtype=pl.Date)
    for table, day in (("visits", "date"), *(("episodes", name) for name in EPISODE_DATES)):
        changed.append(old[table].filter(pl.col(day).is_between(then, _grace(today), "right")))
    if plain:
        # So has anyone who was in a plain file since, because the newest load must override it.
        visits = store.scan("visits").filter(pl.col("load_id").is_in(plain))
        spoken = visits.group_by("person_id").agg(last=pl.max("load_id")).collect()
        stored = old["visits"].filter(pl.col("visit") != GONE).join(spoken, "person_id")
        changed.append(stored.filter(pl.col("last") > pl.col("load_id")))
    return pl.concat(each["person_id"] for each in changed).drop_nulls().unique()


def _grace(moment: str) -> date:
    return date.fromisoformat(moment[:10]) + timedelta(1)


def succeed(
    store: Store, head: Load, load: Load, new: Tables, changed: pl.Series, is_stored: bool = False
) -> Load:
    """Puts `load` in the place of `head`. If it `is_stored` already, its own folder goes."""
    old, undo, number = store.tables(head), store.tables(head, UNDO), load.load_id
    earlier = [*store.earlier(head), head, *(store.earlier(load) if is_stored else ())]
    earlier = sorted(earlier, key=lambda each: each.load_id)
    is_simple = not (is_stored and store.earlier(load))
    horizon = [0, *(each.load_id for each in earlier)][-KEPT:][0]
    # Rejected rows are always taken from the newest file, whether or not their person changed.
    is_new = pl.col("person_id").is_in(changed.implode()) | pl.col("person_id").is_null()
    tables = {}
    for name in old.keys() - {"layout"}:
        goes = pl.lit(True) if name == "rejected" else is_new
        tables[name] = pl.concat([old[name].filter(~goes), new[name].filter(goes)])
        displaced = old[name].filter(goes).with_columns(until=pl.lit(number, pl.Int64))
        undo[name] = pl.concat([undo[name].filter(pl.col("until") > horizon), displaced])
    left = changed.filter(~changed.is_in(new["visits"]["person_id"].implode())).sort()
    marks = left.to_frame().with_columns(visit=GONE, n_rows=0, load_id=number)
    visits = tables["visits"].filter((pl.col("visit") != GONE) | (pl.col("load_id") > horizon))
    tables["visits"] = pl.concat(
        [visits, marks.cast(dict.fromkeys(marks.columns[1:], pl.Int64))], how="diagonal"
    )
    used = pl.concat(each["assessments"]["load_id"] for each in (tables, undo)).unique()
    layout = pl.concat([old["layout"], new["layout"]])
    tables["layout"] = layout.filter(pl.col("load_id").is_in(used.implode()))
    home = head.folder_id or head.load_id
    earlier = [
        replace(
            each,
            folder_id=home,
            series=load.series,
            state=each.state if each.is_withdrawn else LoadState.REPLACED,
            # Without its outlines, a snapshot cannot be put back.
            outlines=each.outlines if each.load_id >= horizon and is_simple else [],
        )
        for each in earlier
    ]
    absorbs = [load] if is_stored else []
    load = replace(load, folder_id=home, state=LoadState.IN_USE)
    store.add_snapshot(load, earlier, tables, undo, absorbs)
    return load


def withdraw(store: Store, load: Load) -> None:
    """Withdraws a load. If it is a snapshot, the one before it is in use again."""
    earlier = store.earlier(load)
    standing = [each for each in earlier if each.is_replaced]
    if not standing:
        store.withdraw(load)
        return
    if not (before := standing[-1]).outlines:
        raise UserError(
            f"The snapshot before {load.file} is no longer stored. Load the right export: it "
            "replaces this one."
        )
    tables, undo = store.tables(load), store.tables(load, UNDO)
    for name in tables.keys() - {"layout"}:
        back = pl.col("until") == load.load_id
        kept = tables[name].filter(pl.col("load_id") <= before.load_id)
        tables[name] = pl.concat([kept, undo[name].filter(back).drop("until")])
        undo[name] = undo[name].filter(~back)
    others = [each for each in earlier if each is not before] + [
        replace(load, state=LoadState.WITHDRAWN)
    ]
    store.add_snapshot(replace(before, state=LoadState.IN_USE), others, tables, undo)
