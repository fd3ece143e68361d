"""Noticing that a snapshot has lost a column, or that one has suddenly gone blank."""

from collections import Counter
from contextlib import suppress

import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import Planner
from outcomes.ingest.fields import BLANK_OCCASION
from outcomes.ingest.plan import use_of
from outcomes.ingest.vocabulary import Target
from outcomes.settings.schema import EPISODE_FIELDS
from outcomes.store.loads import Load, Tables

_LEAST_IF_ALL_GO = 3
_LEAST_IF_MOST_GO = 10
"""A loss of fewer values than these is ignored, as they may have been deleted one by one."""


def lost_column(planner: Planner, before: Load, old: Tables, load: Load, new: Tables) -> str | None:
    """Says which column the new snapshot has lost, if any.

    Both are judged by today's settings, so a column that the user stopped reading is not lost.
    """
    headers_before, headers = _headers(before, planner), _headers(load, planner)
    for use, header in headers_before.items():
        if use not in headers:
            return f"the column '{header}'"
    stayed = pl.concat(new[name]["person_id"] for name in ("visits", "rejected"))
    then, now = _filled(old, stayed), _filled(new, stayed)
    for use, header in headers.items():
        gone = then[use] - now[use]
        if gone > then[use] / 2 and gone >= (_LEAST_IF_MOST_GO if now[use] else _LEAST_IF_ALL_GO):
            return f"{gone:,} of the {then[use]:,} values of '{header}'"
    # A long file has no column for an item, so a rare item may come and go. A common one may not.
    for use in sorted(then.keys() & _in_rows(before, planner)):
        if not now[use] and then[use] >= _LEAST_IF_ALL_GO:
            return f"every row of the {use}"
    return None


def _headers(load: Load, planner: Planner) -> dict[str, str]:
    """Returns the header of each column that is read, by what it is read as."""
    found: dict[str, str] = {}
    for outline in load.outlines:
        with suppress(UserError):
            plan = planner.plan(outline["headers"], outline["name"], load.file)
            for place, uses in plan.uses().items():
                found |= dict.fromkeys(uses, outline["headers"][place])
    return found


def _in_rows(load: Load, planner: Planner) -> set[str]:
    """Returns the items and scores that the rows of a long file name."""
    found: set[str] = set()
    for outline in load.outlines:
        with suppress(UserError):
            named = planner.named_in_rows(outline["item_names"], outline["name"])
            found |= {use_of(target) for targets in named for target in targets}
    return found


def _filled(tables: Tables, persons: pl.Series) -> Counter[str]:
    """Counts the values that these people have in each column, by what the column is read as."""
    is_theirs = pl.col("person_id").is_in(persons.implode())
    own = {name: rows.filter(is_theirs) for name, rows in tables.items() if name != "layout"}
    filled = Counter({name: own["episodes"][name].count() for name in EPISODE_FIELDS})
    filled.update({name: own["visits"][name].count() for name in ("episode", "date", "service")})
    filled["arm"] = own["visits"]["arm"].count()
    filled["occasion"] = (own["visits"]["occasion"] != BLANK_OCCASION).arg_true().len()
    for name, n in own["attributes"]["attribute"].value_counts().rows():
        filled[f"attribute {name}"] = n

    def count(target: Target, occasions: pl.Series) -> None:
        for occasion, n in occasions.value_counts().rows():
            filled.update({use_of(target): n, f"{use_of(target)} at {occasion}": n})

    assessments = own["assessments"]
    scores = own["supplied"].join(assessments, "assessment_id")
    for (instrument, scale), rows in scores.group_by("instrument", "scale"):
        count(Target(str(instrument), str(scale), is_score=True), rows["occasion"])
    slots = tables["layout"].group_by("instrument", "item", "slot").agg("load_id")
    for instrument, item, slot, load_ids in slots.rows():
        is_answered = pl.col("responses").list.get(slot - 1, null_on_oob=True).is_not_null()
        is_laid_out = (pl.col("instrument") == instrument) & pl.col("load_id").is_in(load_ids)
        answered = assessments.select(pl.col("occasion").filter(is_laid_out & is_answered))
        count(Target(instrument, item), answered["occasion"])
    return filled
