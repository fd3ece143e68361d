"""Files that each repeat the one before, as a nightly export of everything does."""

from fnmatch import fnmatchcase
from itertools import pairwise

import polars as pl

from outcomes.guessing.proposals import Choose, Doubt, Option
from outcomes.ingest import FileContents
from outcomes.ingest.tables import ASSESSMENT
from outcomes.settings.editing import Line
from outcomes.store.loading import Loader
from outcomes.store.series import pattern_of, share_repeated

_CLEAR = 0.75
_MOST_COMPARED = 10


def snapshot_lines(loader: Loader, files: dict[str, FileContents], choose: Choose) -> list[Line]:
    store, settings = loader.store, loader.workspace.settings
    stored = store.current_loads()
    names = [*(load.file for load in stored), *files]

    def rows_of(place: int) -> pl.DataFrame:
        is_stored = place < len(stored)
        tables = store.tables(stored[place]) if is_stored else files[names[place]].tables
        key = "assessment_id" if is_stored else "number"
        totals = tables["supplied"].group_by(key).agg(total=pl.sum("score"))
        rows = tables["assessments"].join(totals, key, "left")
        return rows.select(*ASSESSMENT, "total", answered=pl.col("responses").list.sum())

    patterns = {
        pattern
        for place in range(len(stored), len(names))
        for other in names[:place]
        if (pattern := pattern_of(other, names[place]))
    }
    lines: list[Line] = []
    # The widest first: one that also takes in another site's files will fail.
    for pattern in sorted(patterns, key=lambda each: (len(each), each)):
        places = [place for place, name in enumerate(names) if fnmatchcase(name, pattern)]
        is_settled = pattern in settings.files and settings.files[pattern].snapshot is not None
        taken = [line.keys[1] for line in lines]
        if is_settled or any(
            settings.series_of(names[at]) or any(fnmatchcase(names[at], each) for each in taken)
            for at in places
        ):
            continue
        tables = [rows_of(place) for place in places[-_MOST_COMPARED:]]
        # With no date or occasion, a second wave would look the same.
        is_placed = all(rows["date"].count() or rows["occasion"].count() for rows in tables)
        if (
            len(tables) > 1
            and is_placed
            and all(share_repeated(*two) >= _CLEAR for two in pairwise(tables))
        ):
            said = f"{names[places[-1]]} repeats {names[places[-2]]}"
            options = [
                Option(meaning, [Line(("snapshot",), value, said).for_files(pattern)])
                for value, meaning in (
                    (True, "Each is the whole truth, and replaces the one before"),
                    (False, "Each only adds and corrects"),
                )
            ]
            # Two sites that each number their clients have the same keys, but not the same answers.
            is_clear = all(_share_unchanged(*two) >= 0.5 for two in pairwise(tables))
            lines += options[choose(Doubt(f"{said}. Why?", options, is_clear))].lines
    return lines


def _share_unchanged(earlier: pl.DataFrame, later: pl.DataFrame) -> float:
    return len(earlier.join(later, earlier.columns, "semi", nulls_equal=True)) / len(earlier)
