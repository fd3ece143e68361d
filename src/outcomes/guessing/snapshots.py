"""Detects snapshots: files that each repeat the one before, as a full nightly export does."""

from fnmatch import fnmatchcase
from itertools import pairwise

import polars as pl

from outcomes.guessing.proposals import Choose, Doubt, Option
from outcomes.ingest import FileContents
from outcomes.ingest.tables import ASSESSMENT
from outcomes.settings.editing import Line
from outcomes.store.loading import Loader
from outcomes.store.series import pattern_of, share_repeated

_LEAST_SHARE_REPEATED = 0.75
_MOST_COMPARED = 10


def snapshot_lines(loader: Loader, files: dict[str, FileContents], choose: Choose) -> list[Line]:
    """Finds series of files that repeat each other, and asks whether they are snapshots."""
    store, settings = loader.store, loader.workspace.settings
    stored = store.current_loads()
    names = [*(load.file for load in stored), *files]

    def rows_of(index: int) -> pl.DataFrame:
        is_stored = index < len(stored)
        tables = store.tables(stored[index]) if is_stored else files[names[index]].tables
        key = "assessment_id" if is_stored else "number"
        totals = tables["supplied"].group_by(key).agg(total=pl.sum("score"))
        rows = tables["assessments"].join(totals, key, "left")
        return rows.select(*ASSESSMENT, "total", answered=pl.col("responses").list.sum())

    patterns = {
        pattern
        for index in range(len(stored), len(names))
        for other in names[:index]
        if (pattern := pattern_of(other, names[index]))
    }
    lines: list[Line] = []
    # The shortest, and so widest, pattern is tried first. If it also matches another site's
    # files, those will not repeat each other, and a narrower pattern gets its turn.
    for pattern in sorted(patterns, key=lambda candidate: (len(candidate), candidate)):
        indexes = [index for index, name in enumerate(names) if fnmatchcase(name, pattern)]
        is_settled = pattern in settings.files and settings.files[pattern].snapshot is not None
        taken = [line.keys[1] for line in lines]
        if is_settled or any(
            settings.series_of(names[index])
            or any(fnmatchcase(names[index], wider) for wider in taken)
            for index in indexes
        ):
            continue
        tables = [rows_of(index) for index in indexes[-_MOST_COMPARED:]]
        # With no date or occasion, a second wave of the same people would look like a repeat.
        has_time = all(rows["date"].count() or rows["occasion"].count() for rows in tables)
        if (
            len(tables) > 1
            and has_time
            and all(share_repeated(*pair) >= _LEAST_SHARE_REPEATED for pair in pairwise(tables))
        ):
            reason = f"{names[indexes[-1]]} repeats {names[indexes[-2]]}"
            options = [
                Option(meaning, [Line(("snapshot",), value, reason).for_files(pattern)])
                for value, meaning in (
                    (True, "Each is the whole truth, and replaces the one before"),
                    (False, "Each only adds and corrects"),
                )
            ]
            # Two sites that each number their clients have the same keys, but not the same answers.
            is_clear = all(_share_unchanged(*pair) >= 0.5 for pair in pairwise(tables))
            lines += options[choose(Doubt(f"{reason}. Why?", options, is_clear))].lines
    return lines


def _share_unchanged(earlier: pl.DataFrame, later: pl.DataFrame) -> float:
    """Returns the share of the earlier file's rows that are in the later file unchanged."""
    return len(earlier.join(later, earlier.columns, "semi", nulls_equal=True)) / len(earlier)
