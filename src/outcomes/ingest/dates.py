"""Reads dates, and works out from the whole column whether the day or the month comes first."""

import re
from datetime import date, timedelta
from functools import lru_cache

from outcomes.errors import UserError
from outcomes.ingest.cells import number

_MONTHS = "january february march april may june july august september october november december"
# This matches a time, and any zone's name or offset after it. Both are dropped, so the day is
# the one that is written, which is the local one.
_TIME = re.compile(
    r"( at |[T ,:]+)[0-9]{1,2}:[0-9]{2}[0-9:.,]*"
    r"(?: ?(?:[^\W\d]|[./()\[\]]|[-+\u2212][0-9]{1,2}(?::?[0-9]{2})?))*(?=( [0-9]{4})?$)",
    re.I,
)
_UNKNOWN = re.compile(
    r"\[?(unk|unkn|unknown|nk|none|nat|tbc|tbd|no date|not (known|completed|recorded|done))\]?"
    r"|[-/.: 0]+|[-/. 9]+|(00?[-/.]0?1|0?1[-/.]00?)[-/.]1900",
    re.I,
)
# Databases and statistics packages show these for a missing date: their first day, or their last.
_PLACEHOLDERS = {
    date.fromisoformat(day)
    for days in (
        "0001-01-01 1582-10-14 1601-01-01 1753-01-01 1800-01-01 1899-12-30 1899-12-31 1900-01-01",
        "1900-01-02 1901-01-01 1904-01-01 1959-12-31 1960-01-01 1969-12-31 1970-01-01 2079-06-06",
        "2099-01-01 2099-12-31 2100-01-01 2999-01-01 2999-12-31 9999-01-01 9999-09-09 9999-12-31",
    )
    for day in days.split()
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+", re.I)
_EXCEL_DAY_ZERO = date(1899, 12, 30)
# A number in this range is read as an Excel date, from 1982 on. A smaller number is more likely
# a count of days from 1960, as in SAS and Stata.
_EXCEL_SERIALS = (30_000, 80_000)
_YEARS = range(1900, 2200)


def stand_for_no_date(cells: list[str]) -> list[bool]:
    """Returns whether each cell is a placeholder for no date, such as UNK or 1 January 1900."""
    readings = [set(filter(None, readings_of(cell))) for cell in cells]
    # 1 January 1970 is a real date if the column has other dates from that year or the next.
    real = {day.year for days in readings if not days & _PLACEHOLDERS for day in days}
    return [
        bool(_UNKNOWN.fullmatch(cell))
        or any(not real & {day.year, day.year + 1} for day in days & _PLACEHOLDERS)
        for cell, days in zip(cells, readings, strict=True)
    ]


def read_dates(cells: list[str], order: str | None, place: str) -> list[date | None]:
    """Returns each cell's date, or None if it is not one. `order` is the `date_order` setting."""
    readings = [readings_of(cell) for cell in cells]
    if order is None:
        order = _settled_order(cells, readings, place)
    return [by_day if order == "day_first" else by_month for by_day, by_month in readings]


def needs_order(cells: list[str]) -> str | None:
    """Returns a cell that could be either of two dates, if no other cell settles the order."""
    cells = [
        cell for cell, is_blank in zip(cells, stand_for_no_date(cells), strict=True) if not is_blank
    ]
    readings = [readings_of(cell) for cell in cells]
    if any(bool(by_day) != bool(by_month) for by_day, by_month in readings):
        return None
    return next(
        (
            cell
            for cell, (day_first, month_first) in zip(cells, readings, strict=True)
            if day_first != month_first
        ),
        None,
    )


def order_shown_by(cells: list[str]) -> str | None:
    """Returns the order of day and month, if some cells require it and none contradicts it."""
    readings = [readings_of(cell) for cell in cells]
    orders = {
        "day_first" if by_day else "month_first"
        for by_day, by_month in readings
        if bool(by_day) != bool(by_month)
    }
    return orders.pop() if len(orders) == 1 else None


def _settled_order(
    cells: list[str], readings: list[tuple[date | None, date | None]], place: str
) -> str:
    """Returns the order of day and month, or raises UserError if it is mixed or unclear."""
    pairs = list(zip(cells, readings, strict=True))
    only_day = [cell for cell, (by_day, by_month) in pairs if by_day and not by_month]
    only_month = [cell for cell, (by_day, by_month) in pairs if by_month and not by_day]
    either = [cell for cell, (by_day, by_month) in pairs if by_day != by_month]
    remedy = "Add `date_order: day_first` or `date_order: month_first` to outcomes.yml."
    if only_day and only_month:
        raise UserError(
            f"{place}: '{only_day[0]}' has the day first but '{only_month[0]}' the month. {remedy}"
        )
    if either and not only_day and not only_month:
        raise UserError(f"{place}: '{either[0]}' could have the day or the month first. {remedy}")
    return "month_first" if only_month else "day_first"


@lru_cache(maxsize=100_000)
def readings_of(cell: str) -> tuple[date | None, date | None]:
    """Returns the cell's date if the day comes first, and its date if the month comes first."""
    if len(cell) > 100:
        return None, None
    serial = number(cell)
    if serial is not None and _EXCEL_SERIALS[0] <= serial < _EXCEL_SERIALS[1]:
        day = _EXCEL_DAY_ZERO + timedelta(int(serial))
        return day, day
    text = _WEEKDAY.sub("", _TIME.sub("", " ".join(cell.split()))).casefold()
    text = re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text)
    text = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})(\.0)?$", r"\1-\2-\3", text)
    parts = re.findall(r"[0-9]+|[^\W0-9]+", text)
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    if len(parts) != 3 or len(numbers) < 2:
        return None, None
    if len(numbers) == 2:
        word = next(part for part in parts if part not in numbers)
        months = [n for n, name in enumerate(_MONTHS.split(), 1) if name.startswith(word)]
        year, day_of_month = numbers if len(numbers[0]) == 4 else numbers[::-1]
        found = _date(year, str(months[0]), day_of_month) if len(word) > 2 and months else None
        return found, found
    first, second, third = numbers
    if len(first) == 4:
        return _date(first, second, third), _date(first, second, third)
    return _date(third, second, first), _date(third, first, second)


def _date(year: str, month: str, day: str) -> date | None:
    # As in POSIX, two-digit years from 69 are in the 1900s, and the others are in the 2000s.
    full = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 69 else 1900)
    try:
        found = date(full, int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if full in _YEARS or (len(year) == 4 and found in _PLACEHOLDERS) else None
