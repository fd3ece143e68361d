"""Handles two features of REDCap's exports: repeating forms and checkboxes."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import polars as pl

from outcomes.ingest.answers import AnswerColumn
from outcomes.ingest.keys import NO_ANSWER
from outcomes.ingest.sheet import Sheet


def with_instances(events: pl.Series, instances: pl.Series) -> pl.Series:
    """Returns occasion labels for undated repeats of a form, such as `intake #2`.

    The first repeat has the event's name alone. Without events, the label is the repeat's number.
    """
    event, instance = pl.lit(events), pl.lit(instances).fill_null("1")
    if events.null_count() == len(events):
        return pl.select(instance).to_series()
    repeat = pl.when(instance == "1").then(event).otherwise(event + " #" + instance)
    return pl.select(repeat).to_series()


def without_untouched_forms(
    sheet: Sheet, columns: dict[int, list[AnswerColumn]]
) -> list[AnswerColumn]:
    """Returns the answer columns, with the checkboxes of unopened forms made blank.

    REDCap writes 0 for every checkbox of a form that nobody opened, and those are not answers.
    """
    forms: dict[int | None, list[AnswerColumn]] = defaultdict(list)
    for index, answers in columns.items():
        is_box = "___" in sheet.headers[index] or "(choice=" in sheet.headers[index]
        forms[_status_column(sheet, index) if is_box else None] += answers
    result = forms.pop(None, [])
    for status, boxes in forms.items():
        state = sheet.column(status).fill_null("").str.strip_chars().str.to_lowercase()  # type: ignore[arg-type]
        untouched = state.is_in(["", "0", "incomplete"]).to_numpy().copy()
        for box in boxes:
            untouched &= np.array([not answer.response for answer in box.answers], bool)[
                box.answer_indexes
            ]
        for box in boxes:
            answer_indexes = np.where(untouched, len(box.answers), box.answer_indexes)
            result.append(
                replace(box, answers=[*box.answers, NO_ANSWER], answer_indexes=answer_indexes)
            )
    return result


def _status_column(sheet: Sheet, column_index: int) -> int | None:
    """Finds the status column of the form that a column belongs to. REDCap puts it last."""
    later = enumerate(sheet.headers[column_index:], column_index)
    return next(
        (index for index, header in later if header.endswith(("_complete", "Complete?"))), None
    )
