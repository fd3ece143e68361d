"""Reads each row's fields: its person, date, occasion, service and attributes."""

import re
from collections.abc import Callable
from datetime import timedelta

import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import redcap
from outcomes.ingest.cells import attribute_value, folded, is_missing, number, tidy_label
from outcomes.ingest.dates import read_dates, stand_for_no_date
from outcomes.ingest.plan import Plan, Planner
from outcomes.ingest.sheet import Sheet, distinct

BLANK_OCCASION = "(blank)"
SHEET = "{sheet}"
"""In the `values` setting, this placeholder stands for the name of each sheet."""
ALWAYS_TOLERATED_INVALID = 5
MOST_INVALID_SHARE = 0.05
_NOT_ENDED = re.compile(
    "(still )?(open|active|current|on-?going|in (treatment|care|progress))"
    "|not (yet )?(discharged|ended|closed)"
)
_MOST_DAYS = 33_000
"""This many days from 1960 is in 2050. A larger number is an Excel date that was imported."""


class Fields:
    """Reads the fields of one sheet, and gathers in `notes` what the user should know of them."""

    def __init__(self, sheet: Sheet, plan: Plan, planner: Planner) -> None:
        self.sheet, self.plan, self.planner = sheet, plan, planner
        self.notes: list[str] = []

    def constant(self, value: str | None) -> pl.Series:
        return pl.repeat(value, len(self.sheet.lines), dtype=pl.String, eager=True)

    def by_row(self, values: dict[int, str]) -> pl.Series:
        """Returns a column with the given values at their row indexes, and nulls elsewhere."""
        empty = self.constant(None)
        return (
            empty.scatter(sorted(values), [values[r] for r in sorted(values)]) if values else empty
        )

    def person(self) -> pl.Series:
        """Returns each row's person_id, or its file and line if each row is a person of its own."""
        if self.planner.reading.one_row_per_person:
            source = ":".join(filter(None, (self.planner.file, self.sheet.name)))
            return f"{source}:" + pl.Series(self.sheet.lines).cast(pl.String)
        parts = []
        for index in self.plan.fields["person_id"]:
            text = self.sheet.column(index).str.strip_chars().str.strip_chars("\u200b\ufeff")
            if (text.str.len_bytes() != text.str.len_chars()).any():
                values, value_indexes = distinct(text)
                text = pl.Series(values, dtype=pl.String).gather(value_indexes)
            may_be_na = index in self.plan.fields.get("service", [])
            parts.append(
                _without_decimal_zeros(text.replace([""] if may_be_na else ["", "NA"], None))
            )
        return _joined(parts)

    @property
    def needs_service(self) -> bool:
        """Returns whether the service has yet to be put in front of each identifier."""
        reading, fields = self.planner.reading, self.plan.fields
        if reading.person_ids != "per_service" or reading.one_row_per_person:
            return False
        if "service" not in fields and "service" not in reading.values:
            raise UserError(
                f"{self.sheet.place(self.planner.file)}: `person_ids` is per_service, but no "
                "column gives the service. Name one under `columns`, or give this file "
                "`values: {service: NAME}` under `files`, in outcomes.yml."
            )
        return not set(fields.get("service", [-1])) <= set(fields["person_id"])

    def _with_value_labels(
        self, index: int, read: Callable[[str], str | None], most_unlabelled: float
    ) -> pl.Series:
        """Reads a column's cells with `read`, and replaces its codes with the file's value labels.

        The labels are not used if more than `most_unlabelled` distinct codes lack one.
        """
        values, value_indexes = distinct(self.sheet.column(index))
        names = self.sheet.value_labels.get(index, {})
        kept = {value: read(value) for value in values}
        unlabelled = [value for value, text in kept.items() if text and value not in names]
        if names and len(unlabelled) <= most_unlabelled:
            kept = {value: text and names.get(value, text) for value, text in kept.items()}
            if unlabelled:
                header = self.sheet.headers[index]
                self.notes.append(
                    f"column '{header}': {len(unlabelled)} of its codes have no label"
                )
        return pl.Series([kept[value] for value in values], dtype=pl.String).gather(value_indexes)

    def label(
        self, name: str, no_value: tuple[str, ...] = ("", "NA"), labels: bool = True
    ) -> pl.Series:
        """Returns a text field for each row, from its columns or else from the `values` setting."""
        given = {**self.planner.reading.values}.get(name)  # type: ignore[call-overload]
        default = self.constant(self.sheet.name if given == SHEET else given)
        if name not in self.plan.fields:
            return default
        parts = [
            self._with_value_labels(
                index,
                lambda text: None if text in no_value else tidy_label(text),
                float("inf") if labels else -1,
            )
            for index in self.plan.fields[name]
        ]
        return _joined(parts).fill_null(default)

    def attribute(self, indexes: list[int]) -> pl.Series:
        """Returns an attribute's value for each row.

        Value labels are not used if the unlabelled codes outnumber them. So an age with one
        labelled code, or a rating with labelled ends, stays a number.
        """
        codes = self.planner.reading.missing_codes
        return _joined(
            [
                self._with_value_labels(
                    index,
                    lambda text: attribute_value(text, codes),
                    len(self.sheet.value_labels.get(index, ())),
                )
                for index in indexes
            ]
        )

    def occasion(self, date: pl.Series) -> pl.Series:
        """Returns each row's occasion.

        It is null where the dates will give the order, or where every row is a baseline.
        """
        listed = [folded(label) for label in self.planner.occasions]
        labels = codes = self.label("occasion", labels=False)
        given = set(map(folded, codes.drop_nulls().unique()))
        if not listed or not given <= set(listed):
            labels = self.label("occasion")
            named = set(map(folded, labels.drop_nulls().unique()))
            if len(given & set(listed)) > len(named & set(listed)):
                labels = codes
        has_dates = date.null_count() < len(date)
        if labels.null_count() == len(labels) and folded(self.sheet.name or "") in listed:
            labels = self.constant(self.sheet.name)
        if "instance" in self.plan.fields and not has_dates:
            labels = redcap.with_instances(labels, self.label("instance"))
        if has_dates and labels.null_count() == len(labels):
            return labels.zip_with(date.is_not_null(), self.constant(BLANK_OCCASION))
        has_column = bool({"occasion", "date"} & set(self.plan.fields))
        return labels.fill_null(BLANK_OCCASION) if has_column else labels

    def dates(self, name: str = "date", order: str | None = None) -> tuple[pl.Series, pl.Series]:
        """Returns each row's date, and the reason for each cell that could not be read as one.

        If the field has several columns, the date comes from the first that has one.
        """
        dates, faults = self.constant(None).cast(pl.Date), self.constant(None)
        for column in self.plan.fields.get(name, []):
            header = self.sheet.headers[column]
            place = f"{self.sheet.place(self.planner.file)}, column '{header}'"
            values, value_indexes = distinct(self.sheet.column(column))
            values = ["" if is_missing(value, ()) else self._as_date(value) for value in values]
            if name == "end_date":
                values = ["" if _NOT_ENDED.fullmatch(folded(value)) else value for value in values]
            is_unknown = stand_for_no_date(values)
            if (unknown := pl.Series(is_unknown, dtype=pl.Boolean).gather(value_indexes)).any():
                self.notes.append(
                    f"column '{header}': {unknown.sum():,} with a placeholder and so no date, "
                    f"first at line {self.sheet.lines[int(unknown.arg_max() or 0)]}"
                )
            values = [
                "" if is_blank else value
                for value, is_blank in zip(values, is_unknown, strict=True)
            ]
            parsed = read_dates(values, self.planner.reading.date_order or order, place)
            reasons = [
                f"'{value[:40]}' in {header} is not a date" if value and not day else None
                for value, day in zip(values, parsed, strict=True)
            ]
            bad = pl.Series(reasons, dtype=pl.String).gather(value_indexes)
            n_bad = len(bad) - bad.null_count()
            if n_bad > max(ALWAYS_TOLERATED_INVALID, MOST_INVALID_SHARE * len(bad)):
                row = int(bad.is_not_null().arg_max() or 0)
                raise UserError(
                    f"{place}, line {self.sheet.lines[row]}: {bad[row]}, and {n_bad - 1} more are "
                    "not. Write dates as 2024-01-31, or check `date_order` in outcomes.yml."
                )
            dates = dates.fill_null(pl.Series(parsed, dtype=pl.Date).gather(value_indexes))
            faults = faults.fill_null(bad)
        return dates, faults

    def _as_date(self, text: str) -> str:
        days = number(text) if self.sheet.day_zero else None
        if self.sheet.day_zero and days is not None and 0 <= days < _MOST_DAYS:
            return (self.sheet.day_zero + timedelta(int(days))).isoformat()
        return text


def _joined(parts: list[pl.Series]) -> pl.Series:
    """Joins several columns with slashes. The result is null where any part is null."""
    if len(parts) == 1:
        return parts[0]
    return pl.select(pl.concat_str([pl.lit(part) for part in parts], separator="/")).to_series()


def _without_decimal_zeros(ids: pl.Series) -> pl.Series:
    """Restores whole-number identifiers that another tool has turned into decimals.

    In many tools, one blank turns a column of whole numbers into 4411.0, 4412.0 and nan.
    """
    if not ids.str.contains(r"^[0-9]+[.,]0+$").any():
        return ids
    if ids.str.contains(r"^[0-9]+[.,][0-9]*[1-9][0-9]*$").any():
        return ids
    return ids.str.replace(r"^([0-9]+)[.,]0+$", "${1}").replace(["nan", "NaN"], None)
