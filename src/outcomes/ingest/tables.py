"""From a file's frames to the tables of a load, setting aside the rows that cannot be used."""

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
from outcomes.ingest.frame import NOT_SEEN, Frame
from outcomes.ingest.keys import NO_ANSWER
from outcomes.ingest.labels import listed_as
from outcomes.ingest.sheet import Rows
from outcomes.ingest.vocabulary import Target
from outcomes.settings.schema import EPISODE_FIELDS

VISIT = {"person_id": pl.String, "episode": pl.String, "occasion": pl.String, "date": pl.Date}
ASSESSMENT = [*VISIT, "instrument"]
"""What a later load must share with an assessment to replace it."""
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
"""A visit is the rows that share a key. `layout` gives each item's slot in `responses`, from 1.

An assessment with no item answered has null `responses`, and its scores in `supplied`.
"""


class _Answers:
    """Every item's answers across the file's sheets, each different answer numbered from 1."""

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

    def given(self, name: Target, wanted: NDArray[np.bool_]) -> tuple[Rows, NDArray[np.int32]]:
        """The wanted rows that answer the item, and their answers' numbers."""
        all_rows, all_numbers = [], []
        for start, column in self.columns[name]:
            rows, places = column.given()
            keep = wanted[rows + start]
            numbers = np.array([self.numbers[answer] for answer in column.answers], np.int32)
            all_rows.append(rows[keep] + start)
            all_numbers.append(numbers[places[keep]])
        return np.concatenate(all_rows), np.concatenate(all_numbers)


def tables_of(sheets: Sequence[list[Frame]], occasions: list[str]) -> dict[str, pl.DataFrame]:
    """`sheets` holds each sheet's frames."""
    frames = [frame for each in sheets for frame in each]
    answers, starts = _Answers(frames), np.cumsum([0, *(len(each[0].rows) for each in sheets)])
    rows = pl.concat(
        (
            frame.rows.hstack([] if frame.episodes is None else frame.episodes).with_columns(
                file_row=pl.int_range(pl.len()) + int(start)
            )
            for each, start in zip(sheets, starts, strict=False)
            for frame in each
        ),
        how="diagonal",
    ).with_row_index("row")
    # As staging will see them, or two spellings would replace each other and not conflict.
    labels = {
        each: folded(listed_as(each, occasions)) for each in rows["occasion"].drop_nulls().unique()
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
    visit = rows["visit"].to_numpy()
    shared = rows["reason"].is_null().to_numpy() & (np.bincount(visit)[visit] > 1)
    reasons: dict[int, str] = {}
    for name in answers.columns if shared.any() else ():
        at, numbers = answers.given(name, shared)
        one_of = np.zeros(len(rows), np.int32)
        one_of[visit[at]] = numbers
        disputed = np.isin(visit[at], visit[at][one_of[visit[at]] != numbers])
        reason = f"another row for this person and occasion gives a different answer to {name}"
        reasons = dict.fromkeys(at[disputed].tolist(), reason) | reasons
    conflict = pl.col("row").replace_strict(reasons, default=None, return_dtype=pl.String)
    return rows.with_columns(reason=pl.coalesce("reason", conflict)) if reasons else rows


def _visits(rows: pl.DataFrame, has_waves: bool) -> pl.DataFrame:
    """A row of the file counts once: as set aside if any of it is, else with its first visit."""
    kept = rows.filter(pl.col("reason").is_null()).with_columns(n_rows=pl.lit(1, pl.Int64))
    if has_waves:
        set_aside = rows.filter(pl.col("reason") != NOT_SEEN)["file_row"].implode()
        counts = pl.col("file_row").is_first_distinct() & ~pl.col("file_row").is_in(set_aside)
        kept = kept.with_columns(n_rows=counts.cast(pl.Int64))
    if kept["visit"].n_unique() == len(kept):
        return kept
    return kept.group_by("visit", maintain_order=True).agg(
        pl.col(*VISIT).first(), pl.col("service", "arm").drop_nulls().first(), pl.sum("n_rows")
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


def _episodes(rows: pl.DataFrame) -> pl.DataFrame:
    """Rows that disagree are all kept, and the models report them."""
    if "is_whole_row" not in rows:
        return pl.DataFrame(schema=SCHEMAS["episodes"])
    says = pl.any_horizontal(pl.col(*EPISODE_FIELDS, "unread").is_not_null(), "has_end_column")
    kept = rows.filter(pl.col("reason").is_null(), says | pl.col("is_whole_row"))
    return kept.select(*SCHEMAS["episodes"]).unique(maintain_order=True)


def _slots(answers: _Answers) -> dict[str, tuple[list[Target], list[Target]]]:
    """Each instrument's items, and its supplied scores."""
    slots: dict[str, tuple[list[Target], list[Target]]] = defaultdict(lambda: ([], []))
    for target in answers.columns:
        items, scores = slots[target.instrument]
        if target.is_score:
            scores.append(target)
        else:
            items.append(target)
    return slots


def _assessments(rows: pl.DataFrame, answers: _Answers) -> tuple[pl.DataFrame, pl.DataFrame]:
    """And their supplied scores."""
    usable, visit = rows["reason"].is_null().to_numpy(), rows["visit"].to_numpy()
    responses = pa.array([answer.response for answer in answers.numbers], pa.float64())
    texts = pa.array([answer.text for answer in answers.numbers], pa.string())
    is_text = np.array([answer.text is not None for answer in answers.numbers])
    visits, dense = np.unique(visit, return_inverse=True)
    parts = [pl.DataFrame(schema=SCHEMAS["assessments"]).drop("number")]
    supplied = [pl.DataFrame(schema=SCHEMAS["supplied"])]
    for instrument, (items, scores) in _slots(answers).items():
        shape = len(visits), len(items) + len(scores)
        grid = np.zeros(shape, np.min_scalar_type(len(answers.numbers)))
        answered = np.zeros(len(rows), bool)
        for slot, target in enumerate([*items, *scores]):
            at, numbers = answers.given(target, usable)
            grid[dense[at], slot] = numbers
            answered[at] = True
        first = np.flatnonzero(answered)
        first = np.sort(first[np.unique(dense[first], return_index=True)[1]])
        grid, totals = np.hsplit(grid[dense[first]], [len(items)])
        part = rows[first].with_columns(
            instrument=pl.lit(instrument),
            responses=_lists(responses, grid, np.any(grid, axis=1)),
            unread=_lists(texts, grid, is_text[grid].max(axis=1, initial=False)),
        )
        for target, numbers in zip(scores, totals.T, strict=True):
            at = np.flatnonzero(numbers)
            given = {
                "number": at + sum(map(len, parts)),
                "person_id": part["person_id"].gather(at),
                "scale": pl.repeat(target.name, len(at), eager=True),
                "score": responses.take(numbers[at]),
                "unread": texts.take(numbers[at]),
                "has_items": np.any(grid[at], axis=1),
            }
            supplied.append(pl.DataFrame(given, SCHEMAS["supplied"]))
        parts.append(part.select(parts[0].columns))
    return pl.concat(parts).with_row_index("number"), pl.concat(supplied)


def _lists(values: pa.Array, grid: NDArray[np.integer], wanted: NDArray[np.bool_]) -> pl.Series:
    """A list of values for each wanted row of `grid`, and null for the others."""
    offsets = np.append(0, np.cumsum(np.where(wanted, grid.shape[1], 0)))
    flat = values.take(grid[wanted].ravel())
    return pl.Series(pa.LargeListArray.from_arrays(offsets, flat, mask=pa.array(~wanted)))


def _rejected(rows: pl.DataFrame, answers: _Answers) -> pl.DataFrame:
    """One for each row of the file, although it may hold several occasions."""
    wanted = (rows["reason"] != NOT_SEEN).fill_null(False).to_numpy()
    rejected, known = rows.filter(wanted), list(answers.numbers)
    has_several = rejected["file_row"].is_duplicated()
    keys = rejected.with_columns(prefix=pl.when(has_several).then(pl.col("occasion") + " "))
    places = {row: rest for row, *rest in keys.select("row", "file_row", "prefix").rows()}
    given: dict[int, dict[str, object]] = {row: {} for row in rejected["file_row"]}
    for target in answers.columns if given else ():
        for row, number in zip(*answers.given(target, wanted), strict=True):
            file_row, prefix = places[row]
            given[file_row][f"{prefix or ''}{target}"] = known[number].shown
    for row in rejected.iter_rows(named=True) if "is_whole_row" in rows else ():
        given[row["file_row"]] |= {k: str(row[k]) for k in EPISODE_FIELDS if row[k] is not None}
    return rejected.filter(pl.col("file_row").is_first_distinct()).with_columns(
        answers=pl.Series(
            [json.dumps(each, ensure_ascii=False) for each in given.values()], dtype=pl.String
        ),
        retracts=pl.when("is_retraction").then("record_id"),
        clinician="clinician" if "clinician" in rows else None,
    )
