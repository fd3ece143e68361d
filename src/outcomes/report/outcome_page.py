"""The page of outcomes, used for the public report, the exact report and the staff site."""

from collections.abc import Mapping

from outcomes.report.attention import attention_of
from outcomes.report.comparisons import (
    comparisons_of,
    comparisons_table,
    group_remarks,
    initiative_remarks,
)
from outcomes.report.courses import activity_of, standards_of, warnings_of
from outcomes.report.indicators import indicators_of, retention_of
from outcomes.report.marts import Marts
from outcomes.report.measurement import data_quality, measurement_sections
from outcomes.report.quarters import quarters_table
from outcomes.report.ranking import Outcome, Ranking
from outcomes.report.results import measures_of, measures_table
from outcomes.report.span import ALL
from outcomes.report.summary import summary_of
from outcomes.report.tables import Cell, Table, table_of
from outcomes.report.trends import findings_of, findings_table, trend_of
from outcomes.report.wording import Remark
from outcomes.settings import Settings

_MOST_REMARKS = 8


def outcome_page(
    marts: Marts,
    settings: Settings,
    ranking: Ranking,
    with_detail: bool = False,
    links: Mapping[str, str] | None = None,
    caseloads: Table | None = None,
) -> dict[str, object]:
    """Returns the variables for report.html.

    `with_detail` adds each measure's charts, and the section on how well the instruments measure.
    The staff site has no detail. It passes `links` to each service's page, and a table of
    `caseloads`.
    """
    lead, links = ranking.lead(marts.service), links or {}
    measures = measures_of(marts, ranking, with_detail)
    comparisons = comparisons_of(marts, settings, [measure.row for measure in measures])
    standards = indicators_of(marts, comparisons)
    names = {Outcome.of(row): row["name"] for standard in standards for row in standard.rows}
    names |= {Outcome.of(measure.row): measure.short_title for measure in measures}
    summary = summary_of(marts, lead, measures, standards)

    # Each control chart has a small chance of a false alarm, so only the few featured outcomes are
    # charted, and only their trends are flagged for attention.
    charted = {
        Outcome.of(row): Outcome.of(row).key
        for standard in standards
        for row in standard.leading(lead)
    }
    charted |= {Outcome.of(measure.row): measure.row for measure in measures[:1]}
    trends = {key: trend_of(marts, row, names[key]) for key, row in charted.items()}
    lead_trend = trends.pop(lead, None) if lead else None
    findings = findings_of(marts, names) if marts.period == ALL else []
    flagged_trends = [
        row
        for row in findings
        if Outcome.of(row) in charted and (Outcome.of(row), row["service"]) != (lead, marts.service)
    ]
    attention = attention_of(marts.service, measures, standards, flagged_trends)
    if standards and marts.period != ALL and len(marts.known("service")) > 1:
        attention.append(Remark("", "Services are compared on indicators only over all time."))
    n_in_summary = len(attention) if marts.service or links else _MOST_REMARKS
    services: list[dict[str, Cell | str]] = [
        {"Service": Cell(name, link=links.get(name)), **cells}
        for name, cells in summary.services.items()
    ]
    instruments = [measure.row["instrument"] for measure in measures]
    return {
        "title": settings.report.title,
        "marts": marts,
        "links": links,
        "caseloads": caseloads,
        "summary": summary,
        "warnings": warnings_of(marts),
        "attention": attention[:n_in_summary],
        "more_attention": attention[n_in_summary:],
        "trend": lead_trend,
        "initiatives": initiative_remarks(comparisons, lead),
        "retention": retention_of(marts),
        "services": table_of(
            f"By service: {names.get(lead, '') if lead else ''}", services, summary.services_note
        ),
        "indicators": [(standard, standard.table_by_service(lead)) for standard in standards],
        "standards": standards_of(marts),
        "quarters": quarters_table(marts, names) if marts.span.period else None,
        "findings": findings_table([row for row in findings if row["service"] == marts.service]),
        "trend_charts": [trend.figure for trend in trends.values() if trend and trend.figure],
        "groups": group_remarks(comparisons),
        "differences": comparisons_table(comparisons, marts.service),
        "measures": measures,
        "measures_table": measures_table(measures, "Results on each measure"),
        "details": [
            (measure, measures_table(measure.subscales, f"{measure.title}: its scales", "Scale"))
            for measure in measures
            if with_detail and measure.row["method"]
        ],
        "activity": activity_of(marts),
        "measurement": measurement_sections(marts, instruments) if with_detail else [],
        "quality": data_quality(marts) if with_detail or not marts.service else [],
    }
