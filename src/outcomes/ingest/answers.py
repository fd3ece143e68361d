"""Reads a sheet's answers and supplied scores, a column at a time."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from outcomes.ingest.cells import is_missing, number
from outcomes.ingest.dates import readings_of, stand_for_no_date
from outcomes.ingest.keys import NO_ANSWER, Answer, AnswerKey, Key
from outcomes.ingest.plan import Plan, Planner
from outcomes.ingest.sheet import Rows, Sheet, distinct
from outcomes.ingest.vocabulary import Target


@dataclass(frozen=True)
class AnswerColumn:
    """Holds the answers to one item or score, with each distinct answer stored once.

    Row `rows[i]` (or row i, if `rows` is None) gave `answers[answer_indexes[i]]`.
    """

    target: Target
    header: str
    answers: list[Answer]
    answer_indexes: NDArray[np.integer]
    rows: Rows | None = None

    def given(self) -> tuple[Rows, NDArray[np.integer]]:
        """Returns the rows that have an answer, and the index of each one's answer in `answers`."""
        answered = np.flatnonzero(
            np.array([answer != NO_ANSWER for answer in self.answers], bool)[self.answer_indexes]
        )
        return (answered if self.rows is None else self.rows[answered]), self.answer_indexes[
            answered
        ]


def _column(
    sheet: Sheet,
    planner: Planner,
    target: Target,
    index: int,
    header: str,
    rows: Rows | None = None,
) -> AnswerColumn:
    cells, key = sheet.column(index), planner.key(target)
    cells = _with_shifted_risks(sheet, index, key, cells)
    values, answer_indexes = distinct(cells if rows is None else cells.gather(rows))
    answers = key.read(values, sheet.value_labels.get(index, {}))
    return AnswerColumn(
        target, header, answers, answer_indexes.astype(np.min_scalar_type(len(values))), rows
    )


def _with_shifted_risks(sheet: Sheet, index: int, key: Key, cells: pl.Series) -> pl.Series:
    """Returns a column's cells, with any risk answer that a misaligned row may have moved.

    An extra or missing comma moves every later cell, so such a row is also read from its end. If
    either reading is a risk answer, that one is kept. The row is set aside in any case, so no
    score changes.
    """
    if not isinstance(key, AnswerKey) or key.item.risk_from is None:
        return cells
    shifted = {
        row: others[index]
        for row, others in sheet.right_aligned_cells.items()
        if index < len(others) and key.is_risk(others[index]) and not key.is_risk(cells[row])
    }
    return cells.clone().scatter(list(shifted), list(shifted.values())) if shifted else cells


def wide_answers(sheet: Sheet, plan: Plan, planner: Planner) -> dict[int, list[AnswerColumn]]:
    """Returns the answers in each column that holds an item or a score, by column index."""
    return {
        index: [_column(sheet, planner, target, index, sheet.headers[index]) for target in targets]
        for index, targets in plan.answers.items()
    }


def long_answers(
    sheet: Sheet, plan: Plan, planner: Planner, items: pl.Series
) -> tuple[list[AnswerColumn], list[str]]:
    """Returns the answers of a sheet with a row for each answer, and its distinct item names.

    `items` holds the name of each row's item.
    """
    names, name_indexes = distinct(items)
    index = plan.fields["response"][0]
    cells = sheet.column(index)
    responses = Sheet(sheet.headers, lambda _: cells, sheet.lines, value_labels=sheet.value_labels)
    order = np.argsort(name_indexes, kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(name_indexes, minlength=len(names)))[:-1])
    found = planner.named_in_rows(names, sheet.name)
    answers = [
        _column(responses, planner, target, index, name, rows)
        for name, targets, rows in zip(names, found, groups, strict=False)
        for target in targets
    ]
    return answers, sorted(set(names))


def starts_with_descriptions(sheet: Sheet, plan: Plan, planner: Planner) -> bool:
    """Returns whether the first row describes the columns, and so is not a person.

    Such a row has words, found nowhere else in their column, where answers and dates belong.
    """
    targets = plan.targets()
    typed = [*targets, *plan.fields.get("date", []), *plan.fields.get("response", [])]
    if sheet.record_ids or not len(sheet.lines):
        return False
    words = []
    for index in typed:
        cells = sheet.column(index)
        text = (cells[0] or "").strip()
        if is_missing(text, ()) or stand_for_no_date([text])[0]:
            continue
        keys = [planner.key(target) for target in targets.get(index, ())]
        is_answer = any(key.is_valid(key.read([text], {})[0]) for key in keys)
        if is_answer or number(text) is not None or any(readings_of(text)):
            return False
        if (cells == cells[0]).sum() > 1:
            return False
        words.append(text)
    if len(set(words)) == 1 and len(typed) == 1:
        # A single word proves little, unless this row's identifier is also the only one among the
        # first rows to have no digit.
        ids = [sheet.column(index).head(50) for index in plan.fields.get("person_id", [])]
        has_digit = [column.str.contains("[0-9]").fill_null(True) for column in ids]
        return any(len(flags) > 2 and not flags[0] and flags[1:].all() for flags in has_digit)
    return len(set(words)) > 1 and len(set(words)) > len(words) / 2
