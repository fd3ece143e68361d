"""The table that sets the latest quarter beside the one before it, and beside all services."""

from collections import defaultdict
from dataclasses import replace

from outcomes.report.marts import Marts, Row
from outcomes.report.ranking import Outcome
from outcomes.report.tables import NOT_APPLICABLE, Cell, Table, cell, share, table_of
from outcomes.report.wording import percent

_FOLLOW_UP_GAP = 0.1
# A scale with no cutoff has no recovery rate, so its rate of reliable improvement is shown instead.
_RATES = """
select standard as instrument, indicator as scale, true as is_indicator, service, period,
    period_start, is_rounded, '' as figure, rate, n_in_rate as n, n_pending, n_settled, rule,
    1 - n_missing / nullif(n_settled, 0) as follow_up
from shown_indicator_rates
union all
select instrument, scale, false, service, period, period_start, is_rounded,
    ': ' || if(has_cutoff, coalesce(well_side, 'recovered'), 'improved reliably'),
    if(has_cutoff, recovery_rate, improvement_rate), if(has_cutoff, n_cases, n_paired), 0, n_paired,
    '', paired_rate
from (
    select *, cutoff is not null or method is null as has_cutoff
    from shown_service_outcomes left join scales using (instrument, scale)
)
where has_cutoff or reliable_change is not null or method = 'link'
"""


def quarters_table(marts: Marts, names: dict[Outcome, str]) -> Table:
    """Returns each outcome's rate in one quarter, beside its rate in the quarter before.

    A report on one quarter shows that quarter. Any other shows the latest quarter in which most
    people's result on that outcome is no longer pending.
    """
    rows = marts.rows(
        f"select * from ({_RATES}) where period like '%Q%' and (service is null or service = $1) "
        "and period_start <= $2 order by period",
        marts.service,
        marts.span.last,
    )
    by_quarter: dict[tuple[Outcome, str | None], dict[str, Row]] = defaultdict(dict)
    for row in rows:
        by_quarter[Outcome.of(row), row["service"]][row["period"]] = row
    cells: list[dict[str, Cell | str]] = []
    for outcome, name in names.items():
        this_service, everyone = by_quarter[outcome, marts.service], by_quarter[outcome, None]
        mostly_settled = [
            period
            for period, row in everyone.items()
            if row["period_start"] >= marts.span.first
            and (row["n_pending"] or 0) < (row["n_settled"] or 0)
        ]
        quarter = marts.period if marts.period in everyone else max(mostly_settled, default=None)
        if quarter is None or not {quarter, _previous_quarter(quarter)} & this_service.keys():
            continue
        cells.append(
            {
                "Outcome": Cell(
                    name + everyone[quarter]["figure"], detail=everyone[quarter]["rule"]
                ),
                "Quarter": quarter,
                "Rate": replace(
                    _rate(this_service.get(quarter)),
                    detail=_change_in_follow_up(this_service, quarter),
                ),
                "Out of": cell(this_service.get(quarter), "n"),
                "Quarter before": _rate(this_service.get(_previous_quarter(quarter))),
                "Then out of": cell(this_service.get(_previous_quarter(quarter)), "n"),
                "All services": _rate(everyone[quarter]) if marts.service else NOT_APPLICABLE,
            }
        )
    note = (
        "Each row is the latest quarter in which most people have an outcome, and it may not be "
        "over. Small numbers move a lot by chance, so look to the trends before you act."
    )
    return table_of("This quarter and the last", cells, note)


def _rate(row: Row | None) -> Cell:
    return share(row, "rate", row is not None and row["n"] != 0)


def _change_in_follow_up(by_quarter: dict[str, Row], quarter: str) -> str:
    """Says how follow-up differs from the quarter before, if by enough to move the rate."""
    before, now = (
        by_quarter.get(each, {}).get("follow_up") for each in (_previous_quarter(quarter), quarter)
    )
    if before is None or now is None or abs(now - before) <= _FOLLOW_UP_GAP:
        return ""
    return f"follow-up went from {percent(before)} to {percent(now)}"


def _previous_quarter(quarter: str) -> str:
    year, number = map(int, quarter.split("-Q"))
    return f"{year}-Q{number - 1}" if number > 1 else f"{year - 1}-Q4"
