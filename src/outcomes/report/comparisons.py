"""What the report says of groups that were compared, and of initiatives."""

from itertools import groupby
from operator import itemgetter

from outcomes.report.marts import Marts, Row
from outcomes.report.names import key_of
from outcomes.report.ranking import Outcome
from outcomes.report.span import ALL
from outcomes.report.tables import Cell, Table, cell, signal_cell, table_of
from outcomes.report.wording import Remark, label, listed, percent, precise, sentence, units
from outcomes.settings import Settings

_COMPARISONS = """
select comparisons.*, units, coalesce(indicators.name, 'change on the ' || short_name) as title,
    rule, is_indicator or higher_is = 'better' as is_higher_better
from shown_comparisons as comparisons
left join scales using (instrument, scale)
left join (select distinct standard, indicator, name, rule, position from indicator_rates_public)
    as indicators on is_indicator and instrument = standard and scale = indicator
where (is_indicator or list_contains($1, outcome))
    and ($2 is null or kind = 'initiative' or (kind = 'service' and value = $2))
order by grouped_by, indicators.position nulls last, list_position($1, outcome), value
"""
_FROM_THE_AVERAGE = ("difference", "ci_low", "ci_high")
_FROM_THE_OTHERS = ("gap", "gap_low", "gap_high")


def comparisons_of(marts: Marts, settings: Settings, scales: list[Row]) -> list[Row]:
    """Returns the page's rows of the comparisons mart, for every indicator and for these scales.

    Comparisons cover all time, so a report on one period has none.
    """
    outcomes = [f"{row['instrument']}.{row['scale']}" for row in scales]
    initiatives_elsewhere = [
        name
        for name, initiative in settings.initiatives.items()
        if marts.service
        and initiative.services
        and key_of(marts.service) not in map(key_of, initiative.services)
    ]
    rows = marts.rows(_COMPARISONS, [*outcomes, ""], marts.service) if marts.period == ALL else []
    return [row for row in rows if row["grouped_by"] not in initiatives_elsewhere]


def initiative_remarks(rows: list[Row], lead: Outcome | None) -> list[Remark]:
    """Returns a remark on each initiative's result on `lead`, the outcome that opens the page."""
    initiatives = [row for row in rows if row["kind"] == "initiative" and Outcome.of(row) == lead]
    return [Remark(row["signal"] or "", _describe_initiative(row)) for row in initiatives]


def _describe_initiative(row: Row) -> str:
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
        "." if row["signal"] == "none" else f": {_describe_difference(row)}."
    )


def _describe_difference(row: Row, columns: tuple[str, ...] = _FROM_THE_AVERAGE) -> str:
    """Returns a difference in words, as in "+4 percentage points (95% interval -1 to +9)"."""
    multiplier, digits = (100, 0) if row["is_indicator"] else (1, 1)
    size, low, high = (precise(multiplier * row[name], f"+z.{digits}f") for name in columns)
    unit = "percentage points" if row["is_indicator"] else units(row)
    return f"{size} {unit} (95% interval {low} to {high})"


def comparisons_table(rows: list[Row], service: str | None) -> Table:
    """Returns the table of differences.

    A page of all services leaves out the rows that compare services, since its table of services
    covers those.
    """
    cells: list[dict[str, Cell | str]] = []
    shown = [row for row in rows if row["signal"] and (service or row["kind"] != "service")]
    for row in shown:
        format_spec = "+z.0%" if row["is_indicator"] else "+z.1f"
        cells.append(
            {
                "Outcome": Cell(sentence(row["title"]), detail=row["rule"] or ""),
                "Group": f"{label(row['grouped_by'])}: {row['value']}",
                "People": cell(row, "n"),
                "Rate or change": cell(
                    row,
                    "mean",
                    ".0%" if row["is_indicator"] else format_spec,
                    applies=row["kind"] == "group" or not row["is_rounded"],
                ),
                "From the average": cell(row, "difference", format_spec),
                "Low": cell(row, "ci_low", format_spec),
                "High": cell(row, "ci_high", format_spec),
                "Signal": signal_cell(row),
            }
        )
    note = (
        "A group is set against the average, and an initiative against the time before it. Both "
        "allow for first scores and case mix. Low and High are the ends of the 95% interval. A "
        "signal also allows for the number of groups and outcomes, and for how much services or "
        "clinicians ordinarily differ. It is a reason to look closer, not proof."
    )
    return table_of("Differences", cells, note)


def group_remarks(rows: list[Row]) -> list[Remark]:
    """Returns a remark on each group that did better or worse than the others.

    Other remarks name each grouping that shows no difference, and the groups that could not be
    compared.
    """
    rows = [row for row in rows if row["kind"] in ("group", "staff")]
    remarks = []
    for grouped_by, group in groupby(rows, itemgetter("grouped_by")):
        members, by = list(group), f"By {label(grouped_by)},"
        compared = {row["outcome"] for row in members if row["signal"]}
        signals = [row for row in members if row["signal"] in ("better", "worse")]
        for _, same_outcome in groupby(members, itemgetter("outcome")):
            remarks += _signal_remarks(by, list(same_outcome))
        if compared and not signals:
            outcomes = (
                f"any of {len(compared)} outcomes" if len(compared) > 1 else "the one outcome"
            )
            remarks.append(Remark("", f"{by} there is no clear difference on {outcomes} compared."))
        with_a_verdict = {row["value"] for row in members if row["signal"]}
        not_compared = {row["value"] for row in members} - with_a_verdict
        if not_compared:
            remarks.append(
                Remark("", f"{by} {listed(sorted(not_compared))} could not be compared.")
            )
    return remarks


def _signal_remarks(by: str, groups: list[Row]) -> list[Remark]:
    """Returns a remark on each group with a signal on one outcome. Two groups share one remark."""
    signals = [row for row in groups if row["signal"] in ("better", "worse")]
    if signals and len(groups) == 2 and all(row["mean"] is not None for row in groups):
        one = min(signals, key=itemgetter("signal"))
        (other,) = (row for row in groups if row is not one)
        first, second = (
            percent(row["mean"]) if row["is_indicator"] else precise(row["mean"], "+z.1f")
            for row in (one, other)
        )
        text = (
            f"{by} {one['value']} did {one['signal']} than {other['value']} on “{one['title']}”: "
            f"{first} against {second}. Allowing for first scores and case mix, the gap is "
            f"{_describe_difference(one, _FROM_THE_OTHERS)}."
        )
        return [Remark(one["signal"], text)]
    return [
        Remark(
            row["signal"],
            f"{by} {row['value']} did {row['signal']} than the others on “{row['title']}”: "
            f"{_describe_difference(row, _FROM_THE_OTHERS)}.",
        )
        for row in signals
    ]
