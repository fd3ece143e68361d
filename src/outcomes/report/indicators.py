"""What a page says of the standards' indicators, and of retention."""

from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

import altair as alt

from outcomes.report.drawing import BETTER, Figure, data, figure
from outcomes.report.marts import Marts, Row
from outcomes.report.ranking import Outcome
from outcomes.report.span import ALL
from outcomes.report.tables import (
    NOT_APPLICABLE,
    Cell,
    Table,
    cell,
    number_cell,
    share,
    signal_cell,
    table_of,
)
from outcomes.report.wording import about, day, people, percent, sentence

_MOST_LEADING = 4
_QUOTED_DAYS = {84: "twelve weeks", 182: "six months"}
_AGAINST_TARGET = {
    None: Cell(NOT_APPLICABLE),
    "met": Cell("met", direction="better"),
    "short": Cell("short"),
    "clearly_short": Cell("clearly short", direction="worse"),
}


@dataclass(frozen=True)
class Indicators:
    """This holds one standard's rows of indicator_rates.

    Each row has an added key, `comparison`: its service's row of the comparisons mart, or None.
    """

    rows: list[Row]
    """These are the rows for the page's service, or for all services, in the standard's order."""
    by_service: dict[str, dict[str, Row]]
    """On a page of all services, these are each service's rows, by indicator."""
    scope: str
    """This says where and when, as in " at 3 services, up to 31 December 2025"."""
    caution: str

    @property
    def name(self) -> str:
        return str(self.rows[0]["standard_name"])

    def leading(self, lead: Outcome | None) -> list[Row]:
        """Returns the few indicators that the page features.

        `lead`, the outcome that opens the page, comes first if it is in this standard. Then come
        the indicators that are not about a score, such as retention.
        """
        others = [row for row in self.rows if row["rate"] is not None and not row["judges_scores"]]
        first = [row for row in self.rows if Outcome.of(row) == lead]
        return [*first, *(row for row in others if row not in first)][:_MOST_LEADING]

    @property
    def table(self) -> Table:
        rows: list[dict[str, Cell | str]] = [
            {
                "Indicator": Cell(row["name"], detail=row["rule"]),
                "Rate": rate_cell(row),
                "Low": rate_cell(row, "rate_low"),
                "High": rate_cell(row, "rate_high"),
                "Out of": cell(row, "n_in_rate", applies=row["status_code"] != "no_threshold"),
                "Missing": cell(row, "n_missing"),
                "With an estimate for them": estimated_rate_cell(row),
                "If none of them met it": worst_case_rate_cell(row),
                "Too soon": cell(row, "n_pending"),
                "Target": number_cell(row["target"], ".0%"),
                "Against target": _AGAINST_TARGET[row["against_target"]],
                "Benchmark": number_cell(row["benchmark"], ".1%"),
                "Its quartiles": f"{row['benchmark_low']:.0%} to {row['benchmark_high']:.0%}"
                if None not in (row["benchmark_low"], row["benchmark_high"])
                else NOT_APPLICABLE,
                "Signal": signal_cell(row["comparison"]) if row["comparison"] else NOT_APPLICABLE,
            }
            for row in self.rows
        ]
        sources = "; ".join(
            dict.fromkeys(filter(None, (row["benchmark_source"] for row in self.rows)))
        )
        notes = [
            "Low and High are the ends of the 95% interval. A missing person was not seen, or has "
            "no record of what is asked. The estimate counts each as the seen who were like them, "
            "and a target is met only if it agrees.",
            f"The benchmarks are from {sources}." if sources else "",
            self.rows[0]["standard_note"],
        ]
        return table_of(self.name, rows, " ".join(filter(None, notes)))

    def table_by_service(self, lead: Outcome | None) -> Table:
        leading = self.leading(lead)
        rows: list[dict[str, Cell | str]] = [
            {"Service": service}
            | {row["name"]: rate_cell(rates.get(row["indicator"])) for row in leading}
            for service, rates in self.by_service.items()
            if leading and len(self.by_service) > 1
        ]
        rules = " ".join(describe_rule(row) for row in leading)
        return table_of("By service, with no allowance for who their clients are", rows, rules)


def rate_cell(row: Row | None, column: str = "rate") -> Cell:
    has_rate = bool(row and row["status_code"] in ("ok", "small_counts_hidden"))
    return share(row, column, has_rate)


def worst_case_rate_cell(row: Row) -> Cell:
    """Returns the rate if nobody who is missing met the indicator, where that could differ."""
    differs = row["n_missing"] != 0 and not row["missing_is_not_met"]
    return rate_cell(row if differs else None, "rate_if_missing_not_met")


def estimated_rate_cell(row: Row) -> Cell:
    """Returns the rate with an estimate for the missing, where that could differ."""
    return rate_cell(row if _has_an_estimate(row) else None, "estimated_rate")


def _has_an_estimate(row: Row) -> bool:
    return bool(row["kind"] == "at_review" and row["n_missing"] != 0)


def describe_rule(row: Row) -> str:
    return f"“{row['name']}” means: {row['rule']}."


def describe_indicator(row: Row) -> list[str]:
    """Returns a sentence on an indicator's rate, then others on who is missing or pending."""
    if row["rate"] is None:
        sentences = [f"{row['name']}: there is no rate to show, as {row['status']}."]
    else:
        sentences = [
            f"{row['name']}: {percent(row['rate'])}, or {about(row, 'n_met')} of "
            f"{row['n_in_rate']:,} people (95% interval {percent(row['rate_low'])} to "
            f"{percent(row['rate_high'])})."
        ]
        missing = about(row, "n_missing") if row["n_missing"] else "some"
        lack = "were not seen" if row["judges_scores"] else "have no record of it"
        worst_case = row["rate_if_missing_not_met"]
        if row["n_missing"] and row["missing_is_not_met"]:
            sentences.append(f"That counts {missing} who {lack} as not meeting it.")
        elif row["n_missing"] or (worst_case is not None and worst_case < row["rate"]):
            sentences.append(sentence(f"{missing} more {lack}."))
            if _has_an_estimate(row) and row["estimated_rate"] is not None:
                estimate = percent(row["estimated_rate"])
                sentences[-1] += f" If they did as the seen who were like them, it is {estimate}."
            if worst_case is not None:
                sentences[-1] += f" If none of them met it, the figure is {percent(worst_case)}."
    if row["kind"] == "stayed_days":
        sentences.append(describe_rule(row))
    if row["n_pending"]:
        sentences.append(f"For {people(row, 'n_pending')} it is too soon to tell.")
    return sentences


def indicators_of(marts: Marts, comparisons: list[Row]) -> list[Indicators]:
    """Returns the indicators of each standard, in the order of the settings.

    A standard with nobody in it is left out.
    """
    rows = marts.rows(
        "select * from shown_indicator_rates where period = $2 and (service = $1 or $1 is null) "
        "order by position, service",
        marts.service,
        marts.period,
    )
    verdicts = {
        (Outcome.of(row), row["value"]): row for row in comparisons if row["kind"] == "service"
    }
    (as_of,) = marts.column("select max(as_of) from shown_service_activity")
    when = f"up to {day(as_of)}" if marts.period == ALL and as_of else marts.span.words
    standards = []
    for _, group in groupby(rows, itemgetter("standard")):
        page_rows: list[Row] = []
        by_service: dict[str, dict[str, Row]] = {}
        for row in group:
            row["comparison"] = verdicts.get((Outcome.of(row), row["service"]))
            if row["service"] == marts.service:
                page_rows.append(row)
            else:
                by_service.setdefault(row["service"], {})[row["indicator"]] = row
        if marts.service:
            where = f" at {marts.service}"
        elif len(by_service) > 1:
            where = f" at {len(by_service)} services"
        else:
            where = ""
        by_service = dict(sorted(by_service.items()))
        caution = _unlisted_endings_caution(marts, page_rows)
        standards.append(Indicators(page_rows, by_service, f"{where}, {when}", caution))
    return standards


def _unlisted_endings_caution(marts: Marts, rows: list[Row]) -> str:
    """Returns a caution if these indicators depend on end reasons that the settings do not list."""
    unlisted = marts.column(
        "select n from data_quality_public where issue = 'end_reason_not_listed'"
    )
    if not unlisted or not any(row["kind"] in ("ended_as", "no_return_days") for row in rows):
        return ""
    n = f"about {unlisted[0]:,}" if unlisted[0] else "a few"
    return (
        f"Over all time and services, {n} episodes ended for a reason that is not listed under "
        "endings in outcomes.yml. They count as not completed until it is."
    )


def retention_of(marts: Marts) -> Figure | None:
    """Returns the chart of how long people stay in treatment, if it has two points or more."""
    weeks = marts.rows(
        "select *, day / 7 as week from shown_retention "
        "where service is not distinct from ? and period = ? order by day",
        marts.service,
        marts.period,
    )
    if len(weeks) < 2:
        return None
    base = data(weeks, "week", "in_treatment", "in_treatment_low", "in_treatment_high").encode(
        x=alt.X("week:Q", title="Weeks since starting")
    )
    y = alt.Y(
        "in_treatment:Q",
        title="Still in treatment",
        scale=alt.Scale(domain=[0, 1]),
        axis=alt.Axis(format="%"),
    )
    band = base.mark_area(color=BETTER, opacity=0.2, interpolate="step-after")
    line = base.mark_line(color=BETTER, interpolate="step-after")
    chart = band.encode(y="in_treatment_low:Q", y2="in_treatment_high:Q") + line.encode(y=y)
    quoted = [row for row in weeks if row["day"] in _QUOTED_DAYS] or weeks[-1:]
    shares = " and ".join(
        f"{percent(row['in_treatment'])} after "
        + _QUOTED_DAYS.get(row["day"], f"{row['day']} days")
        for row in quoted
    )
    return figure(
        "How long people stay",
        chart,
        f"Of {about(weeks[0], 'n_started')} who started, "
        f"those still in treatment were {shares}. "
        "Planned endings count as leaving. The band is a 95% interval.",
    )
