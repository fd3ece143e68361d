"""Converts one sheet, wide or long, into typed rows and the answers that they hold."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from outcomes.ingest import qualtrics, redcap
from outcomes.ingest.answers import AnswerColumn, long_answers, wide_answers
from outcomes.ingest.episodes import episodes_of
from outcomes.ingest.fields import Fields
from outcomes.ingest.plan import Plan, Planner
from outcomes.ingest.sheet import Sheet
from outcomes.settings.schema import EPISODE_FIELDS

NOT_ASSESSED = ""
"""This `reason` marks a row on an occasion for which it has no answers.

Such a row is neither kept nor set aside.
"""
_TOTALS = ["total", "totals", "grand total", "subtotal", "mean", "average"]


@dataclass(frozen=True)
class Frame:
    """Holds a sheet's rows with their attributes and answers, for one set of its columns.

    `rows` has a column for each field, as well as `line`, `sheet`, and a `reason` that is filled
    where a row cannot be used.
    """

    rows: pl.DataFrame
    attributes: dict[str, pl.Series]
    answers: list[AnswerColumn]
    item_names: list[str]
    """These are the distinct cells of a long sheet's item column."""
    notes: list[str]
    episodes: pl.DataFrame | None = None


def frames_of(sheet: Sheet, plan: Plan, planner: Planner) -> list[Frame]:
    """Returns a frame for the columns that name no occasion, and one for each named occasion."""
    plain = _frame(sheet, plan, planner)
    if not plan.waves:
        return [plain]
    if "occasion" not in plan.fields and "occasion" not in planner.reading.values:
        baseline = pl.lit(planner.occasions[0] if planner.occasions else None, pl.String)
        plain = replace(plain, rows=plain.rows.with_columns(occasion=baseline))
    frames = [plain]
    not_shared = ("date", "item", "response", *EPISODE_FIELDS)
    shared = {k: v for k, v in plan.fields.items() if k not in not_shared}
    for occasion, wave in plan.waves.items():
        wave_plan = Plan(shared | wave.fields, plan.attributes | wave.attributes, wave.answers)
        frame = _frame(sheet, wave_plan, planner)
        rows = frame.rows.with_columns(occasion=pl.lit(occasion))
        frames.append(replace(frame, rows=rows, episodes=plain.episodes))
    seen = np.zeros((len(frames), len(sheet.lines)), bool)
    for answered, frame in zip(seen, frames, strict=True):
        for column in frame.answers:
            answered[column.given()[0]] = True
    first = seen.argmax(axis=0)
    labels = pl.concat(frame.rows["occasion"] for frame in frames)
    labels = labels.gather(first * len(first) + np.arange(len(first)))
    for frame_index, frame in enumerate(frames):
        is_first = pl.lit(pl.Series(first == frame_index))
        # A date column that names no occasion can date only one of a row's occasions. It is given
        # to the first that has answers.
        takes_date = pl.col("occasion").eq_missing(pl.lit(labels)) & pl.col("date").is_null()
        rows = frame.rows.with_columns(
            date=pl.when(takes_date).then(pl.lit(plain.rows["date"])).otherwise("date"),
            reason=pl.when(is_first)
            .then(pl.coalesce("reason", pl.lit(plain.rows["reason"])))
            .when(pl.lit(pl.Series(seen[frame_index])))
            .then("reason")
            .otherwise(pl.lit(NOT_ASSESSED)),
        )
        frames[frame_index] = replace(frame, rows=rows)
    return frames


def _frame(sheet: Sheet, plan: Plan, planner: Planner) -> Frame:
    fields = Fields(sheet, plan, planner)
    date, bad_date = fields.dates()
    episodes = episodes_of(fields)
    if episodes is not None and plan.has_only_episodes:
        bad_date = episodes["unread"]
    rows = pl.DataFrame(
        {
            "line": sheet.lines,
            "person_id": fields.person(),
            "episode": fields.label("episode"),
            "occasion": fields.occasion(date),
            "date": date,
            "service": fields.label("service", no_value=("",)),
            "arm": fields.label("arm", no_value=("",)),
            "record_id": pl.Series(sheet.record_ids or fields.constant(None), dtype=pl.String),
            "fault": fields.by_row(qualtrics.not_respondents(sheet) | sheet.faults),
            "bad_date": bad_date,
        }
    ).with_columns(
        sheet=pl.lit(sheet.name, pl.String),
        is_amendment=pl.int_range(pl.len()).is_in(list(sheet.amended)),
        is_retraction=pl.int_range(pl.len()).is_in(list(sheet.retracted)),
    )
    person = pl.col("person_id")
    reason = pl.coalesce(
        "fault",
        pl.when(person.is_null())
        .then(pl.lit("no person_id"))
        .when(person.str.to_lowercase().str.strip_suffix(":").is_in(_TOTALS))
        .then(pl.lit("a row of totals, not a person"))
        .when(person.str.contains(r"^[0-9][.,][0-9]{1,6}E\+[0-9]{2}$"))
        .then(pl.lit("a spreadsheet has rounded the person_id, so it could be several people's"))
        .when(pl.col("service").is_null() & fields.needs_service)
        .then(pl.lit("no service, and person_ids is per_service")),
        "bad_date",
    )
    rows = rows.with_columns(reason=reason).drop("fault", "bad_date")
    if fields.needs_service:
        rows = rows.with_columns(person_id=pl.coalesce(pl.col("service") + "/" + person, person))
    answers, item_names = (
        long_answers(sheet, plan, planner, fields.label("item")) if plan.is_long else ([], [])
    )
    answers += redcap.without_untouched_forms(sheet, wide_answers(sheet, plan, planner))
    attributes = {name: fields.attribute(indexes) for name, indexes in plan.attributes.items()}
    return Frame(rows, attributes, answers, item_names, fields.notes, episodes)
