"""From a file's frames to the tables of a load, setting aside the rows that cannot be used."""

import json
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import polars as pl
import pyarrow as pa
from numpy.typing import NDArray

from outcomes.ingest.cells import NO_ANSWER, Answer, folded
from outcomes.ingest.frame import AnswerColumn, Frame
from outcomes.ingest.labels import listed_as
from outcomes.ingest.plan import ItemName
from outcomes.ingest.sheet import Rows
from outcomes.instruments.definition import plain

_KEY = {"person_id": pl.String, "episode": pl.String, "occasion": pl.String, "date": pl.Date}
_PLACE = {"sheet": pl.String, "line": pl.Int64}
SCHEMAS = {
    "visits": pl.Schema(
        _KEY | {"visit": pl.Int64, "service": pl.String, "arm": pl.String, "n_rows": pl.Int64}
    ),
    "attributes": pl.Schema(
        {"visit": pl.Int64, "person_id": pl.String, "attribute": pl.String, "content": pl.String}
    ),
    "assessments": pl.Schema(
        _PLACE
        | _KEY
        | {
            "number": pl.Int64,
            "instrument": pl.String,
            "record_id": pl.String,
            "is_amendment": pl.Boolean,
        }
        | {"responses": pl.List(pl.Float64), "unread": pl.List(pl.String)}
    ),
    "layout": pl.Schema({"instrument": pl.String, "item": pl.String, "slot": pl.Int64}),
    "rejected": pl.Schema(
        _PLACE | _KEY | {"reason": pl.String, "answers": pl.String, "retracts": pl.String}
    ),
}
"""A visit is the rows that share a key. `layout` gives each item's slot in `responses`, from 1."""


class _Answers:
    """Every item's answers across the file's sheets, each different answer numbered from 1."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self.numbers = {NO_ANSWER: 0}
        self.columns: dict[ItemName, list[tuple[int, AnswerColumn]]] = defaultdict(list)
        start = 0
        for frame in frames:
            for column in frame.answers:
                self.columns[column.name].append((start, column))
                for answer in column.answers:
                    self.numbers.setdefault(answer, len(self.numbers))
            start += len(frame.rows)

    def given(self, name: ItemName, wanted: NDArray[np.bool_]) -> tuple[Rows, NDArray[np.int32]]:
        """The wanted rows that answer the item, and their answers' numbers."""
        all_rows, all_numbers = [], []
        for start, column in self.columns[name]:
            rows, places = column.given()
            keep = wanted[rows + start]
            numbers = np.array([self.numbers[answer] for answer in column.answers], np.int32)
            all_rows.append(rows[keep] + start)
            all_numbers.append(numbers[places[keep]])
        return np.concatenate(all_rows), np.concatenate(all_numbers)


def tables_of(frames: Sequence[Frame], occasions: list[str]) -> dict[str, pl.DataFrame]:
    answers = _Answers(frames)
    rows = pl.concat([frame.rows for frame in frames]).with_row_index("row")
    # As staging will see them, or two spellings would replace each other and not conflict.
    labels = {
        each: folded(listed_as(each, occasions)) for each in rows["occasion"].drop_nulls().unique()
    }
    key = "person_id", pl.col("episode").fill_null("1"), pl.col("occasion").replace(labels), "date"
    rows = rows.with_columns(visit=pl.col("row").min().over(*key))
    rows = _with_conflicts(rows, answers)
    kept = pl.col("reason").is_null()
    tables = {
        "visits": _visits(rows.filter(kept)),
        "attributes": _attributes(rows, frames),
        "assessments": _assessments(rows, answers),
        "layout": pl.DataFrame(
            [
                (*name, slot)
                for names in _slots(answers).values()
                for slot, name in enumerate(names, 1)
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
    visit = rows["visit"].to_numpy()
    shared = rows["reason"].is_null().to_numpy() & (np.bincount(visit)[visit] > 1)
    reasons: dict[int, str] = {}
    for name in answers.columns if shared.any() else ():
        at, numbers = answers.given(name, shared)
        one_of = np.zeros(len(rows), np.int32)
        one_of[visit[at]] = numbers
        disputed = np.isin(visit[at], visit[at][one_of[visit[at]] != numbers])
        reason = f"another row for this person and occasion gives a different answer to {name[1]}"
        reasons = dict.fromkeys(at[disputed].tolist(), reason) | reasons
    conflict = pl.col("row").replace_strict(reasons, default=None, return_dtype=pl.String)
    return rows.with_columns(reason=pl.coalesce("reason", conflict)) if reasons else rows


def _visits(rows: pl.DataFrame) -> pl.DataFrame:
    if rows["visit"].n_unique() == len(rows):
        return rows.with_columns(n_rows=1)
    return rows.group_by("visit", maintain_order=True).agg(
        pl.col(*_KEY).first(), pl.col("service", "arm").drop_nulls().first(), n_rows=pl.len()
    )


def _attributes(rows: pl.DataFrame, frames: Sequence[Frame]) -> pl.DataFrame:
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


def _slots(answers: _Answers) -> dict[str, list[ItemName]]:
    slots = defaultdict(list)
    for name in answers.columns:
        slots[name[0]].append(name)
    return slots


def _assessments(rows: pl.DataFrame, answers: _Answers) -> pl.DataFrame:
    usable, visit = rows["reason"].is_null().to_numpy(), rows["visit"].to_numpy()
    responses = pa.array([answer.response for answer in answers.numbers], pa.float64())
    texts = pa.array([answer.text for answer in answers.numbers], pa.string())
    is_text = np.array([answer.text is not None for answer in answers.numbers])
    visits, dense = np.unique(visit, return_inverse=True)
    parts = [pl.DataFrame(schema=SCHEMAS["assessments"]).drop("number")]
    for instrument, names in _slots(answers).items():
        grid = np.zeros((len(visits), len(names)), np.min_scalar_type(len(answers.numbers)))
        answered = np.zeros(len(rows), bool)
        for slot, name in enumerate(names):
            at, numbers = answers.given(name, usable)
            grid[dense[at], slot] = numbers
            answered[at] = True
        first = np.flatnonzero(answered)
        first = np.sort(first[np.unique(dense[first], return_index=True)[1]])
        grid = grid[dense[first]]
        has_text = is_text[grid].max(axis=1, initial=False)
        part = rows[first].with_columns(
            instrument=pl.lit(instrument),
            responses=_lists(responses, grid, np.ones(len(grid), bool)),
            unread=_lists(texts, grid, has_text),
        )
        parts.append(part.select(parts[0].columns))
    return pl.concat(parts).with_row_index("number")


def _lists(values: pa.Array, grid: NDArray[np.integer], wanted: NDArray[np.bool_]) -> pl.Series:
    """A list of values for each wanted row of `grid`, and null for the others."""
    offsets = np.append(0, np.cumsum(wanted * grid.shape[1]))
    flat = values.take(grid[wanted].ravel())
    return pl.Series(pa.LargeListArray.from_arrays(offsets, flat, mask=pa.array(~wanted)))


def _rejected(rows: pl.DataFrame, answers: _Answers) -> pl.DataFrame:
    wanted = rows["reason"].is_not_null().to_numpy()
    known: list[Answer] = list(answers.numbers)
    given: dict[int, dict[str, object]] = {row: {} for row in np.flatnonzero(wanted).tolist()}
    for name in answers.columns if given else ():
        for row, number in zip(*answers.given(name, wanted), strict=True):
            answer = known[number]
            given[row][name[1]] = answer.text if answer.response is None else plain(answer.response)
    return rows.filter(wanted).with_columns(
        answers=pl.Series(
            [json.dumps(each, ensure_ascii=False) for each in given.values()], dtype=pl.String
        ),
        retracts=pl.when("is_retraction").then("record_id"),
    )
