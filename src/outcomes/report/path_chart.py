"""Where to draw one person's scores. A caseload has thousands, too many for the chart library."""

import math
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import groupby
from operator import itemgetter

from outcomes.report.marts import Row
from outcomes.report.tables import NOT_APPLICABLE, Cell, Table, number_cell, table_of
from outcomes.report.wording import day, label, number

_LEAST_DAYS = 21
_LEAST_STEPS = 3
"""A chart spans at least so many days, or so many scores where they have no dates."""
STAGES = {
    "treatment": "in treatment",
    "before": "before treatment",
    "after": "after treatment",
    "after_death": "dated after their death",
    "unplaced": "in no episode",
}


@dataclass(frozen=True)
class PathChart:
    rows: list[Row]
    """These are one person's scores on one scale, the earliest first."""
    ends: list[date] = field(default_factory=list)
    """These are the days on which the person's episodes ended."""
    width = 240
    height = 104
    left, right, top, bottom = 26, 232, 6, 86

    @property
    def last(self) -> Row:
        return self.rows[-1]

    @property
    def has_range(self) -> bool:
        return any(row["expected"] is not None for row in self.rows)

    @cached_property
    def is_dated(self) -> bool:
        return all(row["date"] for row in self.rows)

    @cached_property
    def marked_ends(self) -> list[date]:
        """Lists the ends to mark, which are those from the first score on."""
        return [end for end in self.ends if self.is_dated and end >= self.rows[0]["date"]]

    @cached_property
    def last_day(self) -> date:
        """This is where the axis of a dated chart ends."""
        return max([self.last["date"], *self.marked_ends])

    @property
    def table(self) -> Table:
        needs_stage = any(row["stage"] != "treatment" for row in self.rows)
        cells: list[dict[str, Cell | str]] = []
        for row in self.rows:
            # Rounding inwards keeps a score that is outside the range from looking inside it.
            low, high = row["expected_low"], row["expected_high"]
            is_off = row["status"] == "not_on_track"
            cells.append(
                {
                    "When": when(row),
                    "Score": Cell(number(row["score"]), row["score"], "worse" if is_off else ""),
                    "Band": label(row["band"] or NOT_APPLICABLE),
                    "Usual low": number_cell(low and math.ceil(10 * low) / 10, "g"),
                    "Usual high": number_cell(high and math.floor(10 * high) / 10, "g"),
                    "Stage": STAGES[row["stage"]] if needs_stage else NOT_APPLICABLE,
                }
            )
        return table_of(f"{self.last['short_name']} scores", cells)

    def x(self, place: int) -> float:
        """Returns where to draw the score that has this place among the rows."""
        if self.is_dated:
            return self.x_of_day(self.rows[place]["date"])
        return self._across(place / max(len(self.rows) - 1, _LEAST_STEPS))

    def x_of_day(self, on: date) -> float:
        first = self.rows[0]["date"]
        return self._across((on - first).days / max((self.last_day - first).days, _LEAST_DAYS))

    def _across(self, share: float) -> float:
        return round(self.left + 6 + share * (self.right - self.left - 10), 1)

    def y(self, score: float) -> float:
        low, high = self.last["lowest_score"], self.last["highest_score"]
        share = (score - low) / ((high - low) or 1)
        return float(round(self.bottom - share * (self.bottom - self.top), 1))

    @property
    def line(self) -> str:
        return " ".join(self._point(place, row["score"]) for place, row in enumerate(self.rows))

    @property
    def ranges(self) -> list[str]:
        """Gives the outline of each episode's expected range, which opens from its first score."""
        judged = [row | {"place": n} for n, row in enumerate(self.rows) if row["status"]]
        outlines = []
        for _, rows in groupby(judged, itemgetter("episode_id")):
            first, *later = rows
            if later := [row for row in later if row["expected"] is not None]:
                edge = [(first["place"], first["score"])]
                edge += [(row["place"], row["expected_high"]) for row in later]
                edge += [(row["place"], row["expected_low"]) for row in reversed(later)]
                outlines.append(" ".join(self._point(*each) for each in edge))
        return outlines

    def _point(self, place: int, score: float) -> str:
        return f"{self.x(place)},{self.y(score)}"

    @property
    def axis_labels(self) -> list[tuple[float, str, str]]:
        """Gives the place, alignment and text of the label at each end of the axis."""
        if self.is_dated:
            days = self.rows[0]["date"], self.last_day
            first, last = (f"{each.day} {each:%b %Y}" for each in days)
            x_last = self.x_of_day(self.last_day)
        else:
            first, last, x_last = when(self.rows[0]), when(self.last), self.x(len(self.rows) - 1)
        if x_last < self.width * 0.7:
            return [(self.left, "start", first if first == last else f"{first} to {last}")]
        return [(self.left, "start", first), (x_last, "end", last)]


def when(row: Row) -> str:
    """Returns the day of a score, or else its occasion."""
    if row["date"]:
        return day(row["date"])
    return "no date" if row["occasion_number"] is None else label(row["occasion"])
