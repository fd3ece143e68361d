"""Dates, with day-first or month-first settled from the whole column."""

import re
from datetime import date, timedelta

from outcomes.errors import UserError
from outcomes.ingest.cells import number

_MONTHS = "january february march april may june july august september october november december"
_TIME = re.compile(
    r"([T ,:]+[0-9]{1,2}:[0-9]{2}[0-9:.,]* ?([ap]\.?m\.?)? ?(z|utc|gmt|[-+][0-9:]+)?)$", re.I
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+", re.I)
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_EXCEL_SERIALS = (20_000, 80_000)
_YEARS = range(1900, 2200)


def read_dates(cells: list[str], order: str | None, place: str) -> list[date | None]:
    """None for a cell that is no date. `order` is the `date_order` setting."""
    readings = [_readings(cell) for cell in cells]
    if order is None:
        order = _settled_order(cells, readings, place)
    return [by_day if order == "day_first" else by_month for by_day, by_month in readings]


def _settled_order(
    cells: list[str], readings: list[tuple[date | None, date | None]], place: str
) -> str:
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


def _readings(cell: str) -> tuple[date | None, date | None]:
    """The date if the day comes first, and if the month does."""
    if len(cell) > 60:
        return None, None
    serial = number(cell)
    if serial is not None and _EXCEL_SERIALS[0] <= serial < _EXCEL_SERIALS[1]:
        day = _EXCEL_DAY_ZERO + timedelta(int(serial))
        return day, day
    text = _WEEKDAY.sub("", _TIME.sub("", cell)).casefold()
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
    # Two-digit years turn at 69, as in POSIX.
    full = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 69 else 1900)
    try:
        return date(full, int(month), int(day)) if full in _YEARS else None
    except (ValueError, OverflowError):
        return None
