"""Builds the tables of a load from a file's rows, and sets aside those that cannot be used."""

import json
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import polars as pl
import pyarrow as pa
from numpy.typing import NDArray

from outcomes.ingest.answers import AnswerColumn
from outcomes.ingest.cells import folded
from outcomes.ingest.episodes import STATED
from outcomes.ingest.frame import NOT_ASSESSED, Frame
from outcomes.ingest.keys import NO_ANSWER
from outcomes.ingest.labels import listed_as
from outcomes.ingest.sheet import Rows
from outcomes.ingest.vocabulary import Target
from outcomes.settings.schema import EPISODE_FIELDS

VISIT = {"person_id": pl.String, "episode": pl.String, "occasion": pl.String, "date": pl.Date}
ASSESSMENT = [*VISIT, "instrument"]
"""A later load replaces an assessment if it has one with the same values in these columns."""
_PLACE = {"sheet": pl.String, "line": pl.Int64}
SCHEMAS = {
    "visits": pl.Schema(
        VISIT | {"visit": pl.Int64, "service": pl.String, "arm": pl.String, "n_rows": pl.Int64}
    ),
    "attributes": pl.Schema(
        {"visit": pl.Int64, "person_id": pl.String, "attribute": pl.String, "content": pl.String}
    ),
    "assessments": pl.Schema(
        _PLACE
        | VISIT
        | {
            "number": pl.Int64,
            "instrument": pl.String,
            "record_id": pl.String,
            "is_amendment": pl.Boolean,
        }
        | {"responses": pl.List(pl.Float64), "unread": pl.List(pl.String)}
    ),
    "supplied": pl.Schema(
        {"number": pl.Int64, "person_id": pl.String, "scale": pl.String}
        | {"score": pl.Float64, "unread": pl.String, "has_items": pl.Boolean}
    ),
    "episodes": pl.Schema(
        {"visit": pl.Int64, "person_id": pl.String, "episode": pl.String, "date": pl.Date}
        | {"service": pl.String, **STATED}
    ),
    "layout": pl.Schema({"instrument": pl.String, "item": pl.String, "slot": pl.Int64}),
    "rejected": pl.Schema(
        _PLACE
        | VISIT
        | {"reason": pl.String, "answers": pl.String, "retracts": pl.String}
        | {"service": pl.String, "clinician": pl.String}
    ),
}
"""These are the tables of a load, with their columns.

A visit stands for all the rows with one person, episode, occasion and date. `layout` gives each
item's slot in `responses`, counting from 1. An assessment with no item answered has null
`responses`, and its scores are in `supplied`.
"""


class _Answers:
    """Gathers each item's answers from all the sheets, and numbers the distinct answers from 1."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self.numbers = {NO_ANSWER: 0}
        self.columns: dict[Target, list[tuple[int, AnswerColumn]]] = defaultdict(list)
        start = 0
        for frame in frames:
            for column in frame.answers:
                self.columns[column.target].append((start, column))
                for answer in column.answers:
                    self.numbers.setdefault(answer, len(self.numbers))
            start += len(frame.rows)

    def given(self, target: Target, wanted: NDArray[np.bool_]) -> tuple[Rows, NDArray[np.int32]]:
        """Returns the wanted rows that answer the target, and the number of each one's answer."""
        all_rows, all_numbers = [], []
        for start, column in self.columns[target]:
            rows, answer_indexes = column.given()
            keep = wanted[rows + start]
            numbers = np.array([self.numbers[answer] for answer in column.answers], np.int32)
            all_rows.append(rows[keep] + start)
            all_numbers.append(numbers[answer_indexes[keep]])
        return np.concatenate(all_rows), np.concatenate(all_numbers)


def tables_of(sheets: Sequence[list[Frame]], occasions: list[str]) -> dict[str, pl.DataFrame]:
    """Returns the tables of a load, by name. `sheets` holds the frames of each sheet."""
    frames = [frame for sheet_frames in sheets for frame in sheet_frames]
    answers, starts = (
        _Answers(frames),
        np.cumsum([0, *(len(sheet_frames[0].rows) for sheet_frames in sheets)]),
    )
    rows = pl.concat(
        (
            frame.rows.hstack([] if frame.episodes is None else frame.episodes).with_columns(
                file_row=pl.int_range(pl.len()) + int(start)
            )
            for sheet_frames, start in zip(sheets, starts, strict=False)
            for frame in sheet_frames
        ),
        how="diagonal",
    ).with_row_index("row")
    # Occasions are compared as the staging models will spell them. Otherwise rows with two
    # spellings of one occasion would replace each other, and their conflict would go unreported.
    labels = {
        label: folded(listed_as(label, occasions))
        for label in rows["occasion"].drop_nulls().unique()
    }
    key = "person_id", pl.col("episode").fill_null("1"), pl.col("occasion").replace(labels), "date"
    visit = pl.col("row").min().over(*key)
    if "is_whole_row" in rows:
        visit = pl.when("is_whole_row").then("row").otherwise(visit)
    rows = rows.with_columns(visit=visit)
    rows = _with_conflicts(rows, answers)
    assessments, supplied = _assessments(rows, answers)
    tables = {
        "visits": _visits(rows, len(frames) > len(sheets)),
        "attributes": _attributes(rows, frames),
        "assessments": assessments,
        "supplied": supplied,
        "episodes": _episodes(rows),
        "layout": pl.DataFrame(
            [
                (instrument, item.name, slot)
                for instrument, (items, _) in _slots(answers).items()
                for slot, item in enumerate(items, 1)
            ],
            schema=SCHEMAS["layout"],
            orient="row",
        ),
        "rejected": _rejected(rows, answers),
    }
    return {
        name: table.select(*SCHEMAS[name]).cast(SCHEMAS[name]) for name, table in tables.items()
    }


def _with_conflicts(rows: pl.DataFrame, answers: _Answers) -> pl.DataFrame:
    """Sets aside the rows of a visit that give different answers to the same item."""
    visit = rows["visit"].to_numpy()
    shared = rows["reason"].is_null().to_numpy() & (np.bincount(visit)[visit] > 1)
    if not shared.any():
        return rows
    reasons: dict[int, str] = {}
    for target in answers.columns:
        row_indexes, numbers = answers.given(target, shared)
        answer_of_visit = np.zeros(len(rows), np.int32)
        answer_of_visit[visit[row_indexes]] = numbers
        disputed = np.isin(
            visit[row_indexes], visit[row_indexes][answer_of_visit[visit[row_indexes]] != numbers]
        )
        reason = f"another row for this person and occasion gives a different answer to {target}"
        reasons = dict.fromkeys(row_indexes[disputed].tolist(), reason) | reasons
    conflict = pl.col("row").replace_strict(reasons, default=None, return_dtype=pl.String)
    return rows.with_columns(reason=pl.coalesce("reason", conflict)) if reasons else rows


def _visits(rows: pl.DataFrame, has_waves: bool) -> pl.DataFrame:
    """Returns one row for each visit, with the number of the file's rows that it accounts for.

    A row of the file that holds several occasions counts only once: as set aside if any part of it
    is, and otherwise with its first visit.
    """
    kept = rows.filter(pl.col("reason").is_null()).with_columns(n_rows=pl.lit(1, pl.Int64))
    if has_waves:
        set_aside = rows.filter(pl.col("reason") != NOT_ASSESSED)["file_row"].implode()
        counts = pl.col("file_row").is_first_distinct() & ~pl.col("file_row").is_in(set_aside)
        kept = kept.with_columns(n_rows=counts.cast(pl.Int64))
    if kept["visit"].n_unique() == len(kept):
        return kept
    return kept.group_by("visit", maintain_order=True).agg(
        pl.col(*VISIT).first(), pl.col("service", "arm").drop_nulls().first(), pl.sum("n_rows")
    )


def _attributes(rows: pl.DataFrame, frames: Sequence[Frame]) -> pl.DataFrame:
    """Returns each visit's value of each attribute, taken from its first row that has one."""
    parts, start = [pl.DataFrame(schema=SCHEMAS["attributes"])], 0
    for frame in frames:
        for name, values in frame.attributes.items():
            part = rows.slice(start, len(values)).with_columns(
                attribute=pl.lit(name), content=values
            )
            part = part.filter(pl.col("reason").is_null(), pl.col("content").is_not_null())
            parts.append(
                part.unique("visit", keep="first")
                .sort("row")
                .select(*SCHEMAS["attributes"])
                .cast(SCHEMAS["attributes"])
            )
        start += len(frame.rows)
    return pl.concat(parts)


def _episodes(rows: pl.DataFrame) -> pl.DataFrame:
    """Returns what the rows say about their episodes.

    Rows that disagree are all kept, and the dbt models report the disagreement.
    """
    if "is_whole_row" not in rows:
        return pl.DataFrame(schema=SCHEMAS["episodes"])
    describes_episode = pl.any_horizontal(
        pl.col(*EPISODE_FIELDS, "unread").is_not_null(), "has_end_column"
    )
    kept = rows.filter(pl.col("reason").is_null(), describes_episode | pl.col("is_whole_row"))
    return kept.select(*SCHEMAS["episodes"]).unique(maintain_order=True)


def _slots(answers: _Answers) -> dict[str, tuple[list[Target], list[Target]]]:
    """Returns the items and the supplied scores that the file has for each instrument."""
    slots: dict[str, tuple[list[Target], list[Target]]] = defaultdict(lambda: ([], []))
    for target in answers.columns:
        items, scores = slots[target.instrument]
        if target.is_score:
            scores.append(target)
        else:
            items.append(target)
    return slots


def _assessments(rows: pl.DataFrame, answers: _Answers) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Returns the table of assessments, and the table of their supplied scores."""
    usable, visit = rows["reason"].is_null().to_numpy(), rows["visit"].to_numpy()
    responses = pa.array([answer.response for answer in answers.numbers], pa.float64())
    texts = pa.array([answer.text for answer in answers.numbers], pa.string())
    is_text = np.array([answer.text is not None for answer in answers.numbers])
    visits, visit_index = np.unique(visit, return_inverse=True)
    parts = [pl.DataFrame(schema=SCHEMAS["assessments"]).drop("number")]
    supplied = [pl.DataFrame(schema=SCHEMAS["supplied"])]
    for instrument, (items, scores) in _slots(answers).items():
        shape = len(visits), len(items) + len(scores)
        grid = np.zeros(shape, np.min_scalar_type(len(answers.numbers)))
        answered = np.zeros(len(rows), bool)
        for slot, target in enumerate([*items, *scores]):
            row_indexes, numbers = answers.given(target, usable)
            grid[visit_index[row_indexes], slot] = numbers
            answered[row_indexes] = True
        first_rows = np.flatnonzero(answered)
        first_rows = np.sort(first_rows[np.unique(visit_index[first_rows], return_index=True)[1]])
        grid, totals = np.hsplit(grid[visit_index[first_rows]], [len(items)])
        part = rows[first_rows].with_columns(
            instrument=pl.lit(instrument),
            responses=_lists(responses, grid, np.any(grid, axis=1)),
            unread=_lists(texts, grid, is_text[grid].max(axis=1, initial=False)),
        )
        for target, numbers in zip(scores, totals.T, strict=True):
            row_indexes = np.flatnonzero(numbers)
            given = {
                "number": row_indexes + sum(map(len, parts)),
                "person_id": part["person_id"].gather(row_indexes),
                "scale": pl.repeat(target.name, len(row_indexes), eager=True),
                "score": responses.take(numbers[row_indexes]),
                "unread": texts.take(numbers[row_indexes]),
                "has_items": np.any(grid[row_indexes], axis=1),
            }
            supplied.append(pl.DataFrame(given, SCHEMAS["supplied"]))
        parts.append(part.select(parts[0].columns))
    return pl.concat(parts).with_row_index("number"), pl.concat(supplied)


def _lists(values: pa.Array, grid: NDArray[np.integer], wanted: NDArray[np.bool_]) -> pl.Series:
    """Returns a list of values for each wanted row of `grid`, and null for the other rows.

    Each cell of `grid` is an index into `values`.
    """
    offsets = np.append(0, np.cumsum(np.where(wanted, grid.shape[1], 0)))
    flat = values.take(grid[wanted].ravel())
    return pl.Series(pa.LargeListArray.from_arrays(offsets, flat, mask=pa.array(~wanted)))


def _rejected(rows: pl.DataFrame, answers: _Answers) -> pl.DataFrame:
    """Returns the rows that were set aside, with their answers as JSON.

    A row of the file appears once, even if it holds several occasions.
    """
    wanted = (rows["reason"] != NOT_ASSESSED).fill_null(False).to_numpy()
    rejected, known = rows.filter(wanted), list(answers.numbers)
    has_several = rejected["file_row"].is_duplicated()
    keys = rejected.with_columns(prefix=pl.when(has_several).then(pl.col("occasion") + " "))
    file_row_and_prefix = {
        row: rest for row, *rest in keys.select("row", "file_row", "prefix").rows()
    }
    given: dict[int, dict[str, object]] = {row: {} for row in rejected["file_row"]}
    if given:
        for target in answers.columns:
            for row, number in zip(*answers.given(target, wanted), strict=True):
                file_row, prefix = file_row_and_prefix[row]
                given[file_row][f"{prefix or ''}{target}"] = known[number].shown
    if "is_whole_row" in rows:
        for row in rejected.iter_rows(named=True):
            given[row["file_row"]] |= {k: str(row[k]) for k in EPISODE_FIELDS if row[k] is not None}
    return rejected.filter(pl.col("file_row").is_first_distinct()).with_columns(
        answers=pl.Series(
            [json.dumps(row_answers, ensure_ascii=False) for row_answers in given.values()],
            dtype=pl.String,
        ),
        retracts=pl.when("is_retraction").then("record_id"),
        clinician="clinician" if "clinician" in rows else None,
    )
