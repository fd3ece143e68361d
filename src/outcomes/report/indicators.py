"""What the report says of the standards' indicators, and of retention."""

from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

import altair as alt

from outcomes.report.drawing import BETTER, Figure, data, figure
from outcomes.report.marts import Marts, Row
from outcomes.report.span import ALL
from outcomes.report.wording import day, percent

_MOST_COLUMNS = 5
_QUOTED_DAYS = {84: "twelve weeks", 182: "six months"}


@dataclass(frozen=True)
class Indicators:
    """These are one standard's rows of indicator_rates_public."""

    rows: list[Row]
    """The rows for the report's service, or for all services, in the standard's order."""
    by_service: dict[str, dict[str, Row]]
    scope: str
    """Where and when, as in: at 3 services, up to 31 December 2025."""
    n_unlisted_endings: int | None
    """So many episodes ended for an unlisted reason. None stands for a few."""

    @property
    def name(self) -> str:
        return str(self.rows[0]["standard_name"])

    @property
    def has_measures(self) -> bool:
        return any(row["kind"] == "improvement" for row in self.rows)

    @property
    def leading(self) -> list[Row]:
        """Returns the indicator of a score with the most people, and then those of other things."""
        rated = [row for row in self.rows if row["rate"] is not None]
        judged = [row for row in rated if row["judges_scores"]]
        first = max(judged, key=itemgetter("n_in_rate"), default=None)
        others = [row for row in rated if row not in judged]
        return [*filter(None, [first]), *others][:_MOST_COLUMNS]

    @property
    def caution(self) -> str:
        depends = any(row["kind"] in ("ended_as", "no_return_days") for row in self.rows)
        if self.n_unlisted_endings == 0 or not depends:
            return ""
        n = f"about {self.n_unlisted_endings:,}" if self.n_unlisted_endings else "a few"
        return (
            f"Over all time and services, {n} episodes ended for a reason that is not listed under "
            "endings in outcomes.yml. They count as not completed until it is."
        )

    @property
    def story(self) -> str:
        if not self.leading:
            return f"By the rules of {self.name} there is no rate to show yet."
        row = self.leading[0]
        text = (
            f"{self.name}{self.scope}. {row['name']}: {percent(row['rate'])}, or about "
            f"{row['n_met']:,} of {row['n_in_rate']:,} people (95% interval "
            f"{percent(row['rate_low'])} to {percent(row['rate_high'])})."
        )
        missing = f"about {row['n_missing']:,}" if row["n_missing"] else "some"
        lack = "were not seen" if row["judges_scores"] else "have no record of it"
        least = row["rate_if_missing_not_met"]
        if row["n_missing"] and row["missing_is_not_met"]:
            text += f" That counts {missing} who {lack} as not meeting it."
        elif row["n_missing"] or (least is not None and least < row["rate"]):
            text += f" {missing.capitalize()} more {lack}."
            text += f" If none of them met it, the figure is {percent(least)}." * (
                least is not None
            )
        if row["n_pending"]:
            text += f" For about {row['n_pending']:,} it is too soon to tell."
        return text


def indicators_of(marts: Marts) -> list[Indicators]:
    """Returns the standards in the order of the settings. One with nobody in it is left out."""
    rows = marts.rows(
        "select * from indicator_rates_public where period = $2 and (service = $1 or $1 is null) "
        "order by position, service",
        marts.service,
        marts.period,
    )
    unlisted = marts.column(
        "select n from data_quality_public where issue = 'end_reason_not_listed'"
    )
    (as_of,) = marts.column("select max(as_of) from service_activity_public")
    when = f"up to {day(as_of)}" if marts.period == ALL and as_of else marts.span.words
    found = []
    for _, group in groupby(rows, itemgetter("standard")):
        own: list[Row] = []
        by_service: dict[str, dict[str, Row]] = {}
        for row in group:
            if row["service"] == marts.service:
                own.append(row)
            else:
                by_service.setdefault(row["service"], {})[row["indicator"]] = row
        where = f" at {len(by_service)} services" * (len(by_service) > 1)
        where = f" at {marts.service}" if marts.service else where
        by_service = dict(sorted(by_service.items()))
        found.append(Indicators(own, by_service, f"{where}, {when}", [*unlisted, 0][0]))
    return found


def retention_of(marts: Marts) -> Figure | None:
    weeks = marts.rows(
        "select *, day / 7 as week from retention_public "
        "where service is not distinct from ? and period = ? order by day",
        marts.service,
        marts.period,
    )
    if len(weeks) < 2:
        return None
    base = data(weeks, "week", "in_treatment", "in_treatment_low", "in_treatment_high").encode(
        x=alt.X("week:Q", title="Weeks since starting")
    )
    share = alt.Y(
        "in_treatment:Q",
        title="Still in treatment",
        scale=alt.Scale(domain=[0, 1]),
        axis=alt.Axis(format="%"),
    )
    band = base.mark_area(color=BETTER, opacity=0.2, interpolate="step-after")
    line = base.mark_line(color=BETTER, interpolate="step-after")
    chart = band.encode(y="in_treatment_low:Q", y2="in_treatment_high:Q") + line.encode(y=share)
    quoted = [row for row in weeks if row["day"] in _QUOTED_DAYS] or weeks[-1:]
    said = " and ".join(
        f"{percent(row['in_treatment'])} after "
        + _QUOTED_DAYS.get(row["day"], f"{row['day']} days")
        for row in quoted
    )
    return figure(
        "How long people stay",
        chart,
        f"Of about {weeks[0]['n_started']:,} who started at {marts.service or 'any service'}, "
        f"those still in treatment were {said}. "
        "Every ending counts as leaving, planned or not. The band is a 95% interval.",
    )
