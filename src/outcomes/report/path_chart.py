"""The coordinates for a chart of one person's scores, which templates/path.html draws.

A caseload can have thousands of these charts, which is too many for the chart library.
"""

import math
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import groupby
from operator import itemgetter

from outcomes.report.marts import Row
from outcomes.report.tables import NOT_APPLICABLE, Cell, Table, number_cell, table_of
from outcomes.report.wording import day, label, number

_MIN_DAYS = 21
"""The axis of a dated chart spans at least this many days."""
_MIN_STEPS = 3
"""Where scores have no dates, the axis spans at least this many steps from score to score."""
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
    left = 26
    right = 232
    top = 6
    bottom = 86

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
        """Lists the episode ends to mark: those on or after the first score of a dated chart."""
        return [end for end in self.ends if self.is_dated and end >= self.rows[0]["date"]]

    @cached_property
    def last_day(self) -> date:
        """Returns the latest day that a dated chart shows."""
        return max([self.last["date"], *self.marked_ends])

    @property
    def table(self) -> Table:
        needs_stage = any(row["stage"] != "treatment" for row in self.rows)
        cells: list[dict[str, Cell | str]] = []
        for row in self.rows:
            # Rounding inwards keeps a score that is outside the range from looking inside it.
            low, high = row["expected_low"], row["expected_high"]
            is_off_track = row["status"] == "not_on_track"
            cells.append(
                {
                    "When": day_or_occasion(row),
                    "Score": Cell(
                        number(row["score"]), row["score"], "worse" if is_off_track else ""
                    ),
                    "Band": label(row["band"] or NOT_APPLICABLE),
                    "Usual low": number_cell(low and math.ceil(10 * low) / 10, "g"),
                    "Usual high": number_cell(high and math.floor(10 * high) / 10, "g"),
                    "Stage": STAGES[row["stage"]] if needs_stage else NOT_APPLICABLE,
                }
            )
        return table_of(f"{self.last['short_name']} scores", cells)

    def x(self, index: int) -> float:
        """Returns the x coordinate of the score at this index of `rows`."""
        if self.is_dated:
            return self.x_of_day(self.rows[index]["date"])
        return self._x_of_share(index / max(len(self.rows) - 1, _MIN_STEPS))

    def x_of_day(self, when: date) -> float:
        first = self.rows[0]["date"]
        return self._x_of_share((when - first).days / max((self.last_day - first).days, _MIN_DAYS))

    def _x_of_share(self, share: float) -> float:
        return round(self.left + 6 + share * (self.right - self.left - 10), 1)

    def y(self, score: float) -> float:
        low, high = self.last["lowest_score"], self.last["highest_score"]
        share = (score - low) / ((high - low) or 1)
        return float(round(self.bottom - share * (self.bottom - self.top), 1))

    @property
    def line(self) -> str:
        return " ".join(self._point(index, row["score"]) for index, row in enumerate(self.rows))

    @property
    def ranges(self) -> list[str]:
        """Returns a polygon for each episode's expected range, which starts at its first score."""
        tracked = [row | {"index": index} for index, row in enumerate(self.rows) if row["status"]]
        outlines = []
        for _, rows in groupby(tracked, itemgetter("episode_id")):
            first, *later = rows
            if later := [row for row in later if row["expected"] is not None]:
                edge = [(first["index"], first["score"])]
                edge += [(row["index"], row["expected_high"]) for row in later]
                edge += [(row["index"], row["expected_low"]) for row in reversed(later)]
                outlines.append(" ".join(self._point(*point) for point in edge))
        return outlines

    def _point(self, index: int, score: float) -> str:
        return f"{self.x(index)},{self.y(score)}"

    @property
    def axis_labels(self) -> list[tuple[float, str, str]]:
        """Returns the x, alignment and text of the label at each end of the axis.

        If two labels would be too close, there is a single one.
        """
        if self.is_dated:
            days = self.rows[0]["date"], self.last_day
            first, last = (f"{end.day} {end:%b %Y}" for end in days)
            x_last = self.x_of_day(self.last_day)
        else:
            first, last = day_or_occasion(self.rows[0]), day_or_occasion(self.last)
            x_last = self.x(len(self.rows) - 1)
        if x_last < self.width * 0.7:
            return [(self.left, "start", first if first == last else f"{first} to {last}")]
        return [(self.left, "start", first), (x_last, "end", last)]


def day_or_occasion(row: Row) -> str:
    """Returns the day of a score, or else its occasion."""
    if row["date"]:
        return day(row["date"])
    return "no date" if row["occasion_number"] is None else label(row["occasion"])
