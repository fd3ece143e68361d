"""Reads what a sheet's rows say of their episodes: dates, sessions, problem and clinician."""

from dataclasses import replace

import polars as pl

from outcomes.ingest.cells import is_missing, number
from outcomes.ingest.dates import order_shown_by
from outcomes.ingest.fields import Fields
from outcomes.ingest.sheet import distinct
from outcomes.settings.schema import EPISODE_DATES, EPISODE_FIELDS

STATED = pl.Schema(
    {
        "referral_date": pl.Date,
        "treatment_start": pl.Date,
        "end_date": pl.Date,
        "end_reason": pl.String,
        "sessions": pl.Int64,
        "problem": pl.String,
        "clinician": pl.String,
        "has_end_column": pl.Boolean,
        "is_whole_row": pl.Boolean,
        "unread": pl.String,
    }
)
"""These are the columns that describe a row's episode.

`is_whole_row` is true if the sheet has only episodes and no answers. `unread` says which date could
not be read.
"""
_MOST_SESSIONS = 100_000


def episodes_of(fields: Fields) -> pl.DataFrame | None:
    """Returns the episode fields of each of the sheet's rows, or None if it has no such column."""
    plan, sheet = fields.plan, fields.sheet
    if not set(EPISODE_FIELDS) & set(plan.fields):
        return None
    # A few referral dates may not show whether the day comes first, so all date columns are used.
    date_columns = [
        index for name in ("date", *EPISODE_DATES) for index in plan.fields.get(name, [])
    ]
    order = order_shown_by(
        [cell for index in date_columns for cell in distinct(sheet.column(index))[0]]
    )
    referral, bad_referral = fields.dates("referral_date", order)
    start, bad_start = fields.dates("treatment_start", order)
    end, bad_end = fields.dates("end_date", order)
    if _is_when_form_was_finished(fields, end):
        header = sheet.headers[plan.fields["end_date"][0]]
        fields.notes.append(
            f"column '{header}' seems to be when each form was finished, and was not read. If it "
            f"is when treatment ended, add `columns: {{end_date: {header}}}` to outcomes.yml"
        )
        others = {name: indexes for name, indexes in plan.fields.items() if name != "end_date"}
        fields.plan = replace(plan, fields=others)
        return episodes_of(fields)
    stated = {
        "referral_date": referral,
        "treatment_start": start,
        "end_date": end,
        "sessions": _sessions(fields),
    }
    for name in ("end_reason", "problem", "clinician"):
        labels = fields.label(name)
        blank = [label for label in labels.drop_nulls().unique() if is_missing(label, ())]
        stated[name] = labels.replace(blank, None) if blank else labels
    return pl.DataFrame(stated).with_columns(
        has_end_column="end_date" in plan.fields,
        is_whole_row=plan.has_only_episodes,
        unread=bad_referral.fill_null(bad_start).fill_null(bad_end),
    )


def _is_when_form_was_finished(fields: Fields, end: pl.Series) -> bool:
    """Returns whether a column called end_date seems to be when each form was finished.

    Such a column changes with each assessment, which the end of treatment does not.
    """
    plan, is_filled = fields.plan, end.null_count() < 0.2 * len(end)
    if (
        not is_filled
        or not plan.has_answers
        or {"referral_date", "treatment_start"} & {*plan.fields}
    ):
        return False
    if "end_date" in fields.planner.reading.columns:
        return False
    rows = pl.DataFrame({"person": fields.person(), "episode": fields.label("episode"), "end": end})
    rows = rows.filter(pl.col("end").is_not_null(), pl.struct("person", "episode").is_duplicated())
    is_the_date = (end == fields.dates()[0]).sum() > 0.8 * len(end)
    return is_the_date or (2 * len(rows) > len(end) and rows.n_unique() > 0.8 * len(rows))


def _is_plausible_count(count: float | None) -> bool:
    """Returns whether a number is a plausible count of sessions.

    A code such as 7 or 9 may mean a refusal elsewhere, but is an ordinary number of sessions.
    """
    return count is not None and 0 <= count < 77


def _sessions(fields: Fields) -> pl.Series:
    """Returns each row's count of sessions.

    A cell that is not a count gets a note and is left blank. The warehouse then counts the days
    with an assessment instead.
    """
    cells, counts = fields.label("sessions", labels=False), {}
    codes = [
        code
        for code in fields.planner.reading.missing_codes
        if not _is_plausible_count(number(code))
    ]
    for cell in cells.drop_nulls().unique():
        if not is_missing(cell, codes):
            n = number(cell)
            is_count = n is not None and n.is_integer() and 0 <= n < _MOST_SESSIONS
            counts[cell] = int(n or 0) if is_count else None
    bad = cells.is_in([cell for cell, n in counts.items() if n is None]).fill_null(False)
    if bad.any():
        header = fields.sheet.headers[fields.plan.fields["sessions"][0]]
        fields.notes.append(
            f"column '{header}': {bad.sum():,} are no count of sessions and were left blank, "
            f"first at line {fields.sheet.lines[int(bad.arg_max() or 0)]}"
        )
    return cells.replace_strict(counts, default=None, return_dtype=pl.Int64)
