"""The time that a report covers: all of it, a year, a quarter, or any run of whole months."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta

from outcomes.errors import UserError

ALL = "all"


@dataclass(frozen=True)
class Span:
    period: str | None = ALL
    """This is the period's name in the marts, or None for a run of months that they do not hold."""
    first: date = date.min
    last: date = date.max

    @classmethod
    def of(
        cls,
        period: str = ALL,
        start: str | None = None,
        end: str | None = None,
        first_month: int = 1,
    ) -> "Span":
        """Returns the span for a named period, or for the months from `start` to `end`.

        Months that make up exactly one year or quarter get its name. `first_month` is the month in
        which the workspace's years start.
        """
        if start is None and end is None:
            named = re.fullmatch(r"([1-9][0-9]{3})(?:-Q([1-4])|-[0-9]{2})?", period.upper())
            if not named:
                return cls(period)
            year, quarter = int(named[1]), int(named[2] or 0)
            if quarter:
                first = date(year, 3 * quarter - 2, 1)
                return cls(named[0], first, _end_of(date(year, 3 * quarter, 1)))
            next_first = date(min(year + 1, date.max.year), first_month, 1)
            return cls(named[0], date(year, first_month, 1), next_first - timedelta(1))
        if period != ALL:
            raise UserError("Give --period, or --from and --to, not both.")
        first = _month("--from", start) if start is not None else date.min
        last = _end_of(_month("--to", end)) if end is not None else date.max
        if first > last:
            raise UserError(f"--from {start} is after --to {end}. Swap them.")
        year_name = str(first.year)
        if first_month > 1:
            year_name += f"-{(first.year + 1) % 100:02}"
        for name in (year_name, f"{first.year}-Q{(first.month + 2) // 3}"):
            span = cls.of(name, first_month=first_month)
            if (span.first, span.last) == (first, last):
                return span
        return cls(None, first, last)

    @property
    def words(self) -> str:
        """Returns the span in words, as in "from April 2024 to March 2025"."""
        first, last = f"{self.first:%B %Y}", f"{self.last:%B %Y}"
        if self.first == date.min:
            return "at any time" if self.last == date.max else f"up to {last}"
        if self.last == date.max:
            return f"from {first} on"
        return f"in {first}" if first == last else f"from {first} to {last}"


def _month(flag: str, text: str) -> date:
    try:
        if re.fullmatch(r"[1-9][0-9]{3}-[0-9]{2}(-[0-9]{2})?", text):
            return date.fromisoformat(f"{text}-01"[:10]).replace(day=1)
    except ValueError:
        pass
    raise UserError(
        f"{flag} is '{text}'. Give a month such as 2025-04, or a day such as 2025-04-01."
    )


def _end_of(month: date) -> date:
    return month.replace(day=calendar.monthrange(month.year, month.month)[1])
