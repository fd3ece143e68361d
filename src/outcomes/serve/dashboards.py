"""What each of the two Superset dashboards shows: its charts, metrics and filters."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from outcomes.serve.query import Connection, Mart, rows_of

Keys = dict[str, Any]
Metric = tuple[str, str, str, str]
"""A metric has a name, a label, SQL and a format."""

RESULTS = "outcome_results"
MONTHLY = "monthly_outcomes"
TIME_COLUMNS = {RESULTS: "known_on", MONTHLY: "month", "service_trends": "month"}
"""A dashboard's filter for dates applies to these columns."""
_OF_RESULTS: list[Metric] = [
    ("people", "People", "count(value)", ",d"),
    ("figure", "Rate or mean change", "avg(value)", ".2f"),
    ("estimated", "With an estimate for the missing", "avg(estimated_value)", ".2f"),
    ("cautious", "With 0 for the missing", "avg(cautious_value)", ".2f"),
    ("missing", "Missing", "count(case when status = 'missing' then 1 end)", ",d"),
    ("pending", "Too soon to tell", "count(case when status = 'pending' then 1 end)", ",d"),
    ("episodes", "Episodes", "count(*)", ",d"),
]
_OF_OTHER_MARTS: dict[str, list[Metric]] = {
    "indicator_rates": [
        ("people", "Out of", "sum(n_in_rate)", ",d"),
        ("share_met", "Rate", "1.0 * sum(n_met) / nullif(sum(n_in_rate), 0)", ".0%"),
        (
            "cautious",
            "If the missing did not",
            "1.0 * sum(n_met) / nullif(sum(n_settled), 0)",
            ".0%",
        ),
        ("aim", "Target", "max(target)", ".0%"),
        ("others", "Benchmark", "max(benchmark)", ".0%"),
    ],
    "retention": [("staying", "Still in treatment", "max(in_treatment)", ".0%")],
    "service_trends": [],
}
_LEADING_SCALE = (
    "select scale_key from monthly_outcomes inner join dim_scale using (scale_key) "
    "group by scale_key, is_main "
    "order by is_main desc, sum(n_cases) is null, sum(n_paired) desc, scale_key desc limit 1"
)
_LEADING_INDICATOR = (
    "select standard || '.' || indicator from indicator_rates "
    "where level = 'overall' and period = 'all' and rate is not null "
    "order by judges_scores desc, n_in_rate desc, position limit 1"
)


@dataclass(frozen=True)
class Filter:
    name: str
    kind: str
    """This is Superset's own name: filter_select, filter_range or filter_time."""
    column: str | None = None
    only: list[str] | None = None
    """A filter that must have exactly one value has this list, with that value if there is any."""


@dataclass(frozen=True)
class Dashboard:
    key: str
    title: str
    mart: str
    """The filters list the values of this mart, and a chart reads it unless it names another."""
    rows: list[Keys]
    metrics: dict[str, list[Metric]]
    filters: list[Filter]


def dashboard_of_results(
    connection: Connection, results: Mart, title: str, lead: str | None
) -> Dashboard:
    """Returns the dashboard on outcome_results, which opens with `lead` if anyone has that."""
    named = f"select outcome from {RESULTS} where outcome = ? limit 1"
    leading = (
        _column(connection, named, lead)
        or _column(connection, _LEADING_INDICATOR)
        or _column(connection, _LEADING_SCALE)
    )
    filters = [
        Filter("Outcome", "filter_select", "outcome", only=leading),
        Filter("Service", "filter_select", "service"),
        Filter("Known on", "filter_time"),
    ]
    kinds = {name: kind for name, kind, _ in results.columns}
    for name in results.attributes:
        kind = "filter_select" if kinds[name] == "VARCHAR" else "filter_range"
        filters.append(Filter(name, kind, name))
    for name in ("arm", "clinician", "problem", "ending"):
        if _column(connection, f"select 1 from episodes where {name} is not null limit 1"):
            filters.append(Filter(name.capitalize(), "filter_select", name))
    metrics = {RESULTS: _of_one("outcome", _OF_RESULTS)}
    return Dashboard("results", title, RESULTS, _rows_of("results"), metrics, filters)


def dashboard_of_counts(connection: Connection, title: str) -> Dashboard:
    """Returns the dashboard for those who may not see rows of people."""
    monthly: list[Metric] = [("episodes", "Episodes", "sum(n_episodes)", ",d")]
    monthly += [
        (each["metric"], each["label"], each["expression"], ".0%" if each["is_share"] else ".1f")
        for each in rows_of(connection, "select * from metrics order by metric")
    ]
    filters = [
        Filter("Measure", "filter_select", "scale_key", only=_column(connection, _LEADING_SCALE)),
        Filter("Service", "filter_select", "service"),
        Filter("Date", "filter_time"),
    ]
    metrics = {MONTHLY: _of_one("scale_key", monthly), **_OF_OTHER_MARTS}
    return Dashboard("counts", title, MONTHLY, _rows_of("counts"), metrics, filters)


def _of_one(column: str, metrics: list[Metric]) -> list[Metric]:
    """Makes each metric null unless the column has one value.

    Outcomes share their people, so a figure over two would count each person twice.
    """
    return [
        (name, label, f"case when count(distinct {column}) = 1 then {sql} end", form)
        for name, label, sql, form in metrics
    ]


def _rows_of(key: str) -> list[Keys]:
    return list(yaml.safe_load(Path(__file__).with_name(f"superset_{key}.yml").read_bytes()))


def _column(connection: Connection, sql: str, *parameters: object) -> list[Any]:
    return [value for (value,) in connection.execute(sql, parameters).fetchall()]
