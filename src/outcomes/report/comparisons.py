"""What the report says of groups that were compared, and of initiatives."""

from itertools import groupby
from operator import itemgetter

from outcomes.report.marts import Marts, Row
from outcomes.report.names import key_of
from outcomes.report.ranking import Outcome
from outcomes.report.span import ALL
from outcomes.report.tables import Cell, Table, cell, signal_cell, table_of
from outcomes.report.wording import Remark, label, listed, sentence, units
from outcomes.settings import Settings

_NAMED = """
select comparisons.*, units, coalesce(indicators.name, 'change on the ' || short_name) as title
from shown_comparisons as comparisons
left join scales using (instrument, scale)
left join (select distinct standard, indicator, name, position from indicator_rates_public)
    as indicators on is_indicator and instrument = standard and scale = indicator
where (is_indicator or list_contains($1, outcome))
    and ($2 is null or kind = 'initiative' or (kind = 'service' and value = $2))
order by grouped_by, indicators.position nulls last, list_position($1, outcome), value
"""


def compared(marts: Marts, settings: Settings, scales: list[Row]) -> list[Row]:
    """Returns the page's comparisons on the indicators and these scales. They are over all time."""
    outcomes = [f"{row['instrument']}.{row['scale']}" for row in scales]
    elsewhere = [
        name
        for name, each in settings.initiatives.items()
        if marts.service
        and each.services
        and key_of(marts.service) not in map(key_of, each.services)
    ]
    rows = marts.rows(_NAMED, [*outcomes, ""], marts.service) if marts.period == ALL else []
    return [row for row in rows if row["grouped_by"] not in elsewhere]


def initiatives_said(rows: list[Row], lead: Outcome | None) -> list[Remark]:
    """Returns a remark on each initiative, for the outcome that leads."""
    own = [row for row in rows if row["kind"] == "initiative" and Outcome.of(row) == lead]
    return [Remark(row["signal"] or "", _initiative(row)) for row in own]


def _initiative(row: Row) -> str:
    opening = f"{label(row['grouped_by']).capitalize()}:"
    if row["signal"] is None:
        return (
            f"{opening} there is no verdict on those who started since it began ({row['status']})."
        )
    fared = "not clearly differ from" if row["signal"] == "none" else f"{row['signal']} than"
    against = (
        "allowing for other services"
        if row["has_control"]
        else "though no other service shows what would have happened without it"
    )
    return f"{opening} those who started since did {fared} those before, {against}" + (
        "." if row["signal"] == "none" else f": {size_of(row)}."
    )


def size_of(row: Row) -> str:
    """Returns a difference with its interval, as in: +4 percentage points (-1 to +9)."""
    times, digits = (100, 0) if row["is_indicator"] else (1, 1)
    size, low, high = (
        f"{times * row[name]:+z.{digits}f}" for name in ("difference", "ci_low", "ci_high")
    )
    unit = "percentage points" if row["is_indicator"] else units(row)
    return f"{size} {unit} (95% interval {low} to {high})"


def comparisons_table(rows: list[Row], service: str | None) -> Table:
    """On a page of all services, their own comparisons are left to the table of services."""
    cells: list[dict[str, Cell | str]] = []
    for row in (x for x in rows if x["signal"] and (service or x["kind"] != "service")):
        form = "+z.0%" if row["is_indicator"] else "+z.1f"
        cells.append(
            {
                "Outcome": sentence(row["title"]),
                "Group": f"{label(row['grouped_by'])}: {row['value']}",
                "People": cell(row, "n"),
                "Difference": cell(row, "difference", form),
                "Low": cell(row, "ci_low", form),
                "High": cell(row, "ci_high", form),
                "Signal": signal_cell(row),
            }
        )
    note = (
        "A group is set against the average, and an initiative against the time before it. Both "
        "allow for first scores and case mix. A signal also allows for the number of groups, and "
        "for how much services or clinicians ordinarily differ, so an interval may miss 0 "
        "without one. Low and High are the ends of the 95% interval. A "
        "signal is a reason to look closer, not proof: up to one outcome in twenty has one "
        "by chance."
    )
    return table_of("Differences", cells, note)


def groups_said(rows: list[Row]) -> list[Remark]:
    """Returns a remark for each signal, and one for each way of grouping that has none."""
    rows = [row for row in rows if row["kind"] in ("group", "staff")]
    said = []
    for grouped_by, group in groupby(rows, itemgetter("grouped_by")):
        own, by = list(group), f"By {label(grouped_by)},"
        judged = {row["outcome"] for row in own if row["signal"]}
        signals = [row for row in own if row["signal"] in ("better", "worse")]
        said += [
            Remark(
                row["signal"],
                f"{by} {row['value']} did {row['signal']} than the others on "
                f"“{row['title']}”: {size_of(row)} against the average.",
            )
            for row in signals
        ]
        if judged and not signals:
            outcomes = f"any of {len(judged)} outcomes" if len(judged) > 1 else "the one outcome"
            said.append(Remark("", f"{by} there is no clear difference on {outcomes} compared."))
        never = {row["value"] for row in own} - {row["value"] for row in own if row["signal"]}
        if never:
            said.append(Remark("", f"{by} {listed(sorted(never))} could not be compared."))
    return said
