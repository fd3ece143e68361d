"""A sheet's answers and supplied scores, a column at a time."""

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
    """Row `rows[i]` (or row i, if `rows` is None) gave `answers[places[i]]`."""

    target: Target
    header: str
    answers: list[Answer]
    places: NDArray[np.integer]
    rows: Rows | None = None

    def given(self) -> tuple[Rows, NDArray[np.integer]]:
        """The rows with an answer, and its place."""
        at = np.flatnonzero(
            np.array([each != NO_ANSWER for each in self.answers], bool)[self.places]
        )
        return (at if self.rows is None else self.rows[at]), self.places[at]


def _column(
    sheet: Sheet,
    planner: Planner,
    target: Target,
    place: int,
    header: str,
    rows: Rows | None = None,
) -> AnswerColumn:
    cells, key = sheet.column(place), planner.key(target)
    cells = _with_shifted_risks(sheet, place, key, cells)
    values, places = distinct(cells if rows is None else cells.gather(rows))
    answers = key.read(values, sheet.value_labels.get(place, {}))
    return AnswerColumn(
        target, header, answers, places.astype(np.min_scalar_type(len(values))), rows
    )


def _with_shifted_risks(sheet: Sheet, place: int, key: Key, cells: pl.Series) -> pl.Series:
    """A stray comma moves every later cell. If either reading is a risk answer, that one is kept.

    Such a row is set aside in any case, so no score changes.
    """
    if not isinstance(key, AnswerKey) or key.item.risk_from is None:
        return cells
    shifted = {
        row: others[place]
        for row, others in sheet.counted_from_the_end.items()
        if place < len(others) and key.is_risk(others[place]) and not key.is_risk(cells[row])
    }
    return cells.clone().scatter(list(shifted), list(shifted.values())) if shifted else cells


def wide_answers(sheet: Sheet, plan: Plan, planner: Planner) -> dict[int, list[AnswerColumn]]:
    return {
        place: [_column(sheet, planner, each, place, sheet.headers[place]) for each in targets]
        for place, targets in plan.answers.items()
    }


def long_answers(
    sheet: Sheet, plan: Plan, planner: Planner, items: pl.Series
) -> tuple[list[AnswerColumn], list[str]]:
    """`items` names each row's item. Also gives the different names."""
    names, places = distinct(items)
    place = plan.fields["response"][0]
    cells = sheet.column(place)
    responses = Sheet(sheet.headers, lambda _: cells, sheet.lines, value_labels=sheet.value_labels)
    order = np.argsort(places, kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(places, minlength=len(names)))[:-1])
    found = planner.named_in_rows(names, sheet.name)
    answers = [
        _column(responses, planner, target, place, name, rows)
        for name, targets, rows in zip(names, found, groups, strict=False)
        for target in targets
    ]
    return answers, sorted(set(names))


def starts_with_descriptions(sheet: Sheet, plan: Plan, planner: Planner) -> bool:
    """Whether the first row has words of its own wherever an answer or a date belongs."""
    targets = plan.targets()
    typed = [*targets, *plan.fields.get("date", []), *plan.fields.get("response", [])]
    if sheet.record_ids or not len(sheet.lines):
        return False
    words = []
    for place in typed:
        cells = sheet.column(place)
        text = (cells[0] or "").strip()
        if is_missing(text, ()) or stand_for_no_date([text])[0]:
            continue
        keys = [planner.key(target) for target in targets.get(place, ())]
        is_answer = any(key.is_valid(key.read([text], {})[0]) for key in keys)
        if is_answer or number(text) is not None or any(readings_of(text)):
            return False
        if (cells == cells[0]).sum() > 1:
            return False
        words.append(text)
    if len(set(words)) == 1 and len(typed) == 1:
        # One word proves little, unless the identifier is a word among numbers as well.
        ids = [sheet.column(place).head(50) for place in plan.fields.get("person_id", [])]
        has_digit = [each.str.contains("[0-9]").fill_null(True) for each in ids]
        return any(len(each) > 2 and not each[0] and each[1:].all() for each in has_digit)
    return len(set(words)) > 1 and len(set(words)) > len(words) / 2
