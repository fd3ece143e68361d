"""The top of a page: its main outcome in a sentence and a few figures, and by service."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from outcomes.report import wording
from outcomes.report.indicators import (
    Indicators,
    describe_indicator,
    describe_rule,
    estimated_rate_cell,
    rate_cell,
    worst_case_rate_cell,
)
from outcomes.report.marts import Marts, Row
from outcomes.report.measure import Measure
from outcomes.report.ranking import Outcome
from outcomes.report.span import ALL, Span
from outcomes.report.tables import NOT_APPLICABLE, Cell, cell, share, signal_cell
from outcomes.report.wording import about, people, percent


class Tile(NamedTuple):
    """This is one headline figure, which the page shows in a box."""

    value: str
    name: str
    base: str
    """This says what the value is a share of, since tiles side by side differ in that."""


@dataclass(frozen=True)
class Summary:
    lead: str
    """This is the page's opening sentence."""
    heading: str = ""
    sentences: list[str] = field(default_factory=list)
    tiles: list[Tile] = field(default_factory=list)
    services: dict[str, dict[str, Cell | str]] = field(default_factory=dict)
    """These are each service's table cells for the main outcome, by heading."""
    services_note: str = ""


def summary_of(
    marts: Marts, lead: Outcome | None, measures: list[Measure], standards: list[Indicators]
) -> Summary:
    """Returns the summary of `lead`, the main outcome, or a sentence on why there is none."""
    for standard in standards:
        if any(Outcome.of(row) == lead for row in standard.rows):
            return _indicator_summary(standard, standard.leading(lead))
    for measure in measures:
        if Outcome.of(measure.row) == lead:
            return _measure_summary(marts, measure)
    if measures or standards:
        return Summary("Nobody in this period counts towards the main outcome. Others are below.")
    if marts.span.period and marts.period not in (ALL, *marts.known("period")):
        return Summary(
            f"No figures are public for {marts.period}. With so few people, those of a period "
            "would give small counts away. Staff can see them with --exact."
        )
    return Summary("Nobody has been scored here yet.")


def _indicator_summary(standard: Indicators, rows: list[Row]) -> Summary:
    lead, *others = describe_indicator(rows[0])
    by_service = {
        name: rates.get(rows[0]["indicator"]) for name, rates in standard.by_service.items()
    }
    note = "The rate makes no allowance for who each service's clients are."
    if rows[0]["period"] == ALL:
        note += " The signal does."
    return Summary(
        lead=lead,
        heading=f"{standard.name}{standard.scope}",
        sentences=others,
        tiles=[
            Tile(percent(row["rate"]), row["name"], _base(row))
            for row in rows
            if row["rate"] is not None
        ],
        services={
            name: {
                "Rate": rate_cell(row),
                "Out of": cell(row, "n_in_rate"),
                "With an estimate for the missing": estimated_rate_cell(row),
                "If the missing did not meet it": worst_case_rate_cell(row),
                "Signal": signal_cell(row["comparison"])
                if row["period"] == ALL
                else NOT_APPLICABLE,
            }
            for name, row in by_service.items()
            if row
        },
        services_note=f"{describe_rule(rows[0])} {note}",
    )


def _base(row: Row) -> str:
    """Says whom an indicator's tile is a share of, and what it aims at."""
    parts = [f"of {people(row, 'n_in_rate')}"]
    if row["kind"] == "stayed_days":
        parts.append(row["rule"])
    aims = (name for name in ("target", "benchmark") if row[name] is not None)
    return "; ".join([*parts, *(f"{name} {100 * row[name]:g}%" for name in aims)])


def _measure_summary(marts: Marts, measure: Measure) -> Summary:
    row, well = measure.row, wording.well(measure.row)
    months = [
        monthly
        for monthly in marts.of_scale("monthly_outcomes", row, is_stray=False)
        if marts.service in (None, monthly["service"])
    ]
    sentences = list(measure.change)
    if any(monthly["n_end_unknown"] and monthly["month"] for monthly in months):
        sentences.append(
            "The files do not say who is still in treatment, so people count at their latest "
            "score, which can make recovery look lower."
        )
    if not measure.can_improve:
        sentences.append("This scale has no threshold for reliable change yet.")
    tiles = [
        ("paired_rate", "were followed up", "n_started", "people"),
        ("improvement_rate", "improved reliably", "n_paired", "followed up"),
        ("recovery_rate", well, "n_cases", "cases followed up"),
    ]
    if wording.has_worst_case_rate(row):
        tiles.append(("all_cases_recovery_rate", f"are known to be {well}", "n_all_cases", "cases"))
    scope = _scope(marts, [monthly["month"] for monthly in months], measure.services)
    listed_services = [] if marts.service else measure.services
    note = ""
    if row["higher_is"]:
        note = (
            f"Change is in {wording.units(row)}, where "
            f"{'a rise' if row['higher_is'] == 'better' else 'a fall'} is better. The signal sets "
            "it against the other services', allowing for where clients began."
        )
    return Summary(
        lead=f"On the {measure.title}, {wording.describe_follow_up(row, scope)}",
        sentences=sentences,
        tiles=[
            Tile(percent(row[rate]), name, f"of {about(row, total)} {whom}")
            for rate, name, total, whom in tiles
            if row[rate] is not None
        ],
        services={service["service"]: _cells(measure, service) for service in listed_services},
        services_note=note,
    )


def _cells(measure: Measure, row: Row) -> dict[str, Cell | str]:
    recovers = measure.can_recover and row["n_cases"] != 0
    has_change = row["n_paired"] != 0 and row["method"] is not None
    return {
        "People": cell(row, "n_started"),
        "Two scores": share(row, "paired_rate", row["n_started"] != 0),
        wording.well(row).capitalize(): share(row, "recovery_rate", recovers),
        "Of all cases": share(row, "all_cases_recovery_rate", recovers),
        "Change": cell(row, "mean_change", "+z.1f", has_change),
        "Signal": signal_cell(row) if row["method"] else NOT_APPLICABLE,
    }


def _scope(marts: Marts, months: list[date], services: list[Row]) -> str:
    """Returns where and when, as in " at North from April 2024 to March 2025".

    It quotes no count of people, so it is safe on a public page.
    """
    when = marts.span.words
    if marts.span.period == ALL:
        is_dated = months and all(months)
        when = Span(ALL, min(months), max(months)).words if is_dated else "over all time"
    names = (
        [marts.service]
        if marts.service
        else [row["service"] for row in services if row["n_started"] != 0]
    )
    if not names:
        return f" {when}"
    where = f"{len(names)} services" if len(names) > 1 else names[0]
    return f" at {where} {when}"
