"""One sheet, wide or long, as typed rows and the answers that they hold."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from outcomes.errors import UserError
from outcomes.ingest import redcap
from outcomes.ingest.cells import NO_ANSWER, Answer, attribute_value, folded, is_missing, tidy_label
from outcomes.ingest.dates import read_dates
from outcomes.ingest.plan import ItemName, Plan, Planner
from outcomes.ingest.sheet import Rows, Sheet, distinct

BLANK_OCCASION = "(blank)"
A_FEW = 5
MOST_INVALID = 0.05
_TOTALS = ["total", "totals", "grand total", "subtotal", "mean", "average"]


@dataclass(frozen=True)
class AnswerColumn:
    """Row `rows[i]` (or row i, if `rows` is None) gave `answers[places[i]]`."""

    name: ItemName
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


@dataclass(frozen=True)
class Frame:
    """`rows` has the fields, `line`, `sheet`, and a `reason` where a row cannot be used."""

    rows: pl.DataFrame
    attributes: dict[str, pl.Series]
    answers: list[AnswerColumn]
    item_names: list[str]
    """The different cells of a long sheet's item column."""


def frame_of(sheet: Sheet, plan: Plan, planner: Planner) -> Frame:
    cells = _Cells(sheet, plan, planner)
    person = cells.person()
    date, bad_date = cells.dates()
    rows = pl.DataFrame(
        {
            "line": sheet.lines,
            "person_id": person,
            "episode": cells.label("episode"),
            "occasion": cells.occasion(date),
            "date": date,
            "service": cells.label("service", no_value=("",)),
            "arm": cells.label("arm", no_value=("",)),
            "record_id": pl.Series(sheet.record_ids or cells.constant(None), dtype=pl.String),
            "fault": cells.by_row(sheet.faults),
            "bad_date": bad_date,
        }
    ).with_columns(
        sheet=pl.lit(sheet.name, pl.String),
        is_amendment=pl.int_range(pl.len()).is_in(list(sheet.amended)),
        is_retraction=pl.int_range(pl.len()).is_in(list(sheet.retracted)),
    )
    is_total = pl.col("person_id").str.to_lowercase().str.strip_suffix(":").is_in(_TOTALS)
    reason = pl.coalesce(
        "fault",
        pl.when(pl.col("person_id").is_null()).then(pl.lit("no person_id")),
        pl.when(is_total).then(pl.lit("a row of totals, not a person")),
        "bad_date",
    )
    answers, item_names = _long_answers(cells) if plan.is_long else ([], [])
    answers += redcap.without_untouched_forms(sheet, _wide_answers(cells))
    attributes = {name: cells.attribute(places) for name, places in plan.attributes.items()}
    rows = rows.with_columns(reason=reason).drop("fault", "bad_date")
    return Frame(rows, attributes, answers, item_names)


class _Cells:
    def __init__(self, sheet: Sheet, plan: Plan, planner: Planner) -> None:
        self.sheet, self.plan, self.planner = sheet, plan, planner

    def constant(self, value: str | None) -> pl.Series:
        return pl.repeat(value, len(self.sheet.lines), dtype=pl.String, eager=True)

    def by_row(self, values: dict[int, str]) -> pl.Series:
        empty = self.constant(None)
        return (
            empty.scatter(sorted(values), [values[r] for r in sorted(values)]) if values else empty
        )

    def joined(self, parts: list[pl.Series]) -> pl.Series:
        """Null where any part is."""
        return pl.select(pl.concat_str([pl.lit(part) for part in parts], separator="/")).to_series()

    def person(self) -> pl.Series:
        parts = []
        for place in self.plan.fields["person_id"]:
            text = self.sheet.column(place).str.strip_chars().str.strip_chars("\u200b\ufeff")
            may_be_na = place in self.plan.fields.get("service", [])
            parts.append(text.replace([""] if may_be_na else ["", "NA"], None))
        return self.joined(parts)

    def mapped(self, place: int, read: Callable[[str], str | None], labels: bool) -> pl.Series:
        values, places = distinct(self.sheet.column(place))
        names = self.sheet.value_labels.get(place, {})
        kept = [read(value) for value in values]
        if labels and all(value in names for value, one in zip(values, kept, strict=True) if one):
            kept = [one and names[value] for value, one in zip(values, kept, strict=True)]
        return pl.Series(kept, dtype=pl.String).gather(places)

    def label(
        self, name: str, no_value: tuple[str, ...] = ("", "NA"), labels: bool = True
    ) -> pl.Series:
        default = self.constant({**self.planner.reading.values}.get(name))  # type: ignore[call-overload]
        if name not in self.plan.fields:
            return default
        parts = [
            self.mapped(place, lambda text: None if text in no_value else tidy_label(text), labels)
            for place in self.plan.fields[name]
        ]
        return self.joined(parts).fill_null(default)

    def attribute(self, places: list[int]) -> pl.Series:
        codes = self.planner.reading.missing_codes
        return self.joined(
            [
                self.mapped(place, lambda text: attribute_value(text, codes), True)
                for place in places
            ]
        )

    def occasion(self, date: pl.Series) -> pl.Series:
        """Null where the dates will give the order, or where all is baseline."""
        listed = [folded(label) for label in self.planner.occasions]
        labels = self.label("occasion", labels=False)
        if not listed or not set(map(folded, labels.drop_nulls().unique())) <= set(listed):
            labels = self.label("occasion")
        has_dates = date.null_count() < len(date)
        if labels.null_count() == len(labels) and folded(self.sheet.name or "") in listed:
            labels = self.constant(self.sheet.name)
        if "instance" in self.plan.fields and not has_dates:
            labels = redcap.with_instances(labels, self.label("instance"))
        if has_dates and labels.null_count() == len(labels):
            return labels.zip_with(date.is_not_null(), self.constant(BLANK_OCCASION))
        has_column = bool({"occasion", "date"} & set(self.plan.fields))
        return labels.fill_null(BLANK_OCCASION) if has_column else labels

    def dates(self) -> tuple[pl.Series, pl.Series]:
        """Each row's date, from the first date column that has one, and why it has none."""
        dates, faults = self.constant(None).cast(pl.Date), self.constant(None)
        for column in self.plan.fields.get("date", []):
            header = self.sheet.headers[column]
            place = f"{self.sheet.place(self.planner.file)}, column '{header}'"
            values, places = distinct(self.sheet.column(column))
            parsed = read_dates(values, self.planner.reading.date_order, place)
            reasons = [
                None
                if day or is_missing(value, ())
                else f"'{value[:40]}' in {header} is not a date"
                for value, day in zip(values, parsed, strict=True)
            ]
            bad = pl.Series(reasons, dtype=pl.String).gather(places)
            n_bad = len(bad) - bad.null_count()
            if n_bad > max(A_FEW, MOST_INVALID * len(bad)):
                row = int(bad.is_not_null().arg_max() or 0)
                raise UserError(
                    f"{place}, line {self.sheet.lines[row]}: {bad[row]}, and {n_bad - 1} more are "
                    "not. Write dates as 2024-01-31, or check `date_order` in outcomes.yml."
                )
            dates = dates.fill_null(pl.Series(parsed, dtype=pl.Date).gather(places))
            faults = faults.fill_null(bad)
        return dates, faults

    def answers(
        self, name: ItemName, header: str, column: int, cells: pl.Series, rows: Rows | None = None
    ) -> AnswerColumn:
        values, places = distinct(cells)
        labels = self.sheet.value_labels.get(column, {})
        answers = self.planner.answer_key(name).read(values, labels)
        return AnswerColumn(
            name, header, answers, places.astype(np.min_scalar_type(len(values))), rows
        )


def _wide_answers(cells: _Cells) -> dict[int, list[AnswerColumn]]:
    sheet = cells.sheet
    return {
        place: [
            cells.answers(name, sheet.headers[place], place, sheet.column(place)) for name in names
        ]
        for place, names in cells.plan.items.items()
    }


def _long_answers(cells: _Cells) -> tuple[list[AnswerColumn], list[str]]:
    names, places = distinct(cells.label("item"))
    column = cells.plan.fields["response"][0]
    responses = cells.sheet.column(column)
    order = np.argsort(places, kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(places, minlength=len(names)))[:-1])
    answers = [
        cells.answers(name, header, column, responses.gather(rows), rows)
        for header, rows in zip(names, groups, strict=False)
        for name in cells.planner.items_named(header, cells.sheet.name)
    ]
    return answers, sorted(set(names))
