"""A bundle for Apache Superset to import: a connection, datasets, metrics and a dashboard."""

import uuid
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from outcomes.errors import UserError
from outcomes.files import replacing
from outcomes.serve.query import Mart, connect, displaced, marts_of, rows_of
from outcomes.workspace import Workspace

Keys = dict[str, Any]
Metric = tuple[str, str, str, str]

_ROWS = yaml.safe_load(Path(__file__).with_suffix(".yml").read_text("utf-8"))
_MONTHLY = "monthly_outcomes"
_BY_MONTH = (_MONTHLY, "service_trends")
_METRICS: dict[str, list[Metric]] = {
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
"""Each metric has a name, a label, SQL and a format.

Those of monthly_outcomes are not here, but in the mart `metrics`.
"""
_ASK = "X" * 10
"""In place of a password, this makes Superset ask for one."""
_NEVER = -1
"""This cache timeout turns Superset's cache off, so that a refresh shows at once."""


def write_bundle(
    workspace: Workspace,
    path: Path | None = None,
    source: str | None = None,
    schema: str = "outcomes",
) -> Path:
    """Writes the bundle as a zip file, and returns its path.

    `source` is PostgreSQL's address, or the warehouse's path as Superset sees it.
    """
    with connect(workspace, ours=True) as connection:
        marts = marts_of(connection)
        marts |= displaced(marts)
        metrics = rows_of(connection, "select * from metrics order by metric")
        leading = rows_of(
            connection,
            "select scale_key from monthly_outcomes inner join dim_scale using (scale_key) "
            "group by scale_key, is_main "
            "order by is_main desc, sum(n_cases) is null, sum(n_paired) desc, scale_key desc "
            "limit 1",
        )
        has_services = rows_of(
            connection, "select 1 from episodes where service is not null limit 1"
        )
    url = _url_of(source or str(workspace.warehouse.resolve()))
    bundle = _Bundle(url, "main" if url.drivername == "duckdb" else schema)
    meanings = {x["metric"]: f"{x['meaning']} Empty unless one scale is chosen." for x in metrics}
    files = {
        "metadata": {"version": "1.0.0", "type": "Dashboard"},
        "databases/outcomes": bundle.database(),
        **{
            f"datasets/outcomes/{name}": bundle.dataset(name, marts[name], own, meanings)
            for name, own in ({_MONTHLY: _monthly_metrics(metrics)} | _METRICS).items()
        },
        **{
            f"charts/{number}": chart
            for number, chart in enumerate(
                bundle.charts("service" if has_services else "overall"), 1
            )
        },
        "dashboards/outcomes": bundle.dashboard(
            workspace.settings.report.title, [row["scale_key"] for row in leading]
        ),
    }
    path = (path or workspace.root / "superset.zip").resolve()
    with replacing(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, keys in files.items():
            archive.writestr(f"outcomes/{name}.yaml", yaml.safe_dump(keys, sort_keys=False))
    return path


def _monthly_metrics(metrics: list[Keys]) -> list[Metric]:
    """Returns the metrics of monthly_outcomes, each of which is null unless one scale is chosen.

    Scales share their people, so a sum over two would count each person twice.
    """
    total = {"metric": "episodes", "label": "Episodes", "expression": "sum(n_episodes)"}
    return [
        (
            each["metric"],
            each["label"],
            f"case when count(distinct scale_key) = 1 then {each['expression']} end",
            {True: ".0%", False: ".1f", None: ",d"}[each.get("is_share")],
        )
        for each in (total, *metrics)
    ]


def _url_of(source: str) -> URL:
    if not source.startswith(("postgres://", "postgresql://")):
        if "://" in source or "?" in source:
            raise UserError(
                "Give a path without a question mark, or postgresql://USER@HOST/DATABASE."
            )
        return URL.create("duckdb", database=source)
    try:
        url = make_url(source)
    except (ArgumentError, ValueError):
        raise UserError(
            "Give PostgreSQL's address as postgresql://USER@HOST:PORT/DATABASE."
        ) from None
    url = url.difference_update_query(["password"])
    return url.set(drivername="postgresql+psycopg2", password=_ASK)


class _Bundle:
    def __init__(self, url: URL, schema: str) -> None:
        self.url, self.schema = url, schema

    def _id(self, *names: str) -> str:
        """Returns a repeatable UUID, so that a second import of a source replaces the first."""
        return str(uuid.uuid5(uuid.NAMESPACE_URL, "\n".join([str(self.url), self.schema, *names])))

    def _named(self, *names: str) -> Keys:
        return {"uuid": self._id(*names), "version": "1.0.0"}

    def database(self) -> Keys:
        is_file = self.url.drivername == "duckdb"
        return self._named("database") | {
            "database_name": f"Outcomes warehouse {self._id('database')[:4]}",
            "sqlalchemy_uri": f"duckdb:///{self.url.database}"
            if is_file
            else self.url.render_as_string(hide_password=False),
            "cache_timeout": _NEVER,
            "expose_in_sqllab": False,
            "allow_dml": False,
            "allow_csv_upload": False,
            "extra": {"engine_params": {"connect_args": {"read_only": True} if is_file else {}}},
        }

    def dataset(self, name: str, mart: Mart, metrics: list[Metric], meanings: Keys) -> Keys:
        return self._named("dataset", name) | {
            "table_name": mart.name,
            "schema": self.schema,
            "database_uuid": self._id("database"),
            "description": mart.comment,
            "main_dttm_col": "month" if name in _BY_MONTH else None,
            "cache_timeout": _NEVER,
            "columns": [
                {"column_name": column, "type": kind, "description": comment}
                | {"is_dttm": kind == "DATE", "groupby": True, "filterable": True}
                for column, kind, comment in mart.columns
            ],
            "metrics": [
                {"metric_name": metric, "verbose_name": label, "description": meanings.get(metric)}
                | {"expression": expression, "d3format": form}
                for metric, label, expression, form in metrics
            ],
        }

    def charts(self, level: str) -> Iterator[Keys]:
        """Yields each chart's definition.

        `level` is the level of the marts whose rows add up to everyone, with nobody counted twice.
        """
        for chart in (chart for row in _ROWS for chart in row["charts"]):
            months = {"expressionType": "SIMPLE", "subject": "month", "operator": "TEMPORAL_RANGE"}
            filters = []
            if chart.get("mart", _MONTHLY) in _BY_MONTH:
                filters.append(months | {"comparator": "No filter"})
            if where := chart.get("where"):
                filters += [{"expressionType": "SQL", "sqlExpression": where.format(level=level)}]
            yield self._named("chart", chart["name"]) | {
                "slice_name": chart["name"],
                "viz_type": chart["params"]["viz_type"],
                "dataset_uuid": self._id("dataset", chart.get("mart", _MONTHLY)),
                "params": chart["params"]
                | {
                    "row_limit": 10_000,
                    "adhoc_filters": [each | {"clause": "WHERE"} for each in filters],
                },
            }

    def dashboard(self, title: str, scales: list[str]) -> Keys:
        first_scale = {
            "filterState": {"value": scales},
            "extraFormData": {"filters": [{"col": "scale_key", "op": "IN", "val": scales}]},
        }
        filters = [
            self._filter("Measure", "scale_key", multiSelect=False, enableEmptyFilter=True)
            | {"defaultDataMask": first_scale if scales else {}},
            self._filter("Service", "service", multiSelect=True),
            self._filter("Date", None),
        ]
        return self._named("dashboard") | {
            "dashboard_title": title,
            "published": True,
            "position": self._layout(),
            "metadata": {"native_filter_configuration": filters, "cross_filters_enabled": False},
        }

    def _filter(self, name: str, column: str | None, **controls: bool) -> Keys:
        target = {"column": {"name": column}, "datasetUuid": self._id("dataset", _MONTHLY)}
        return {
            "id": f"NATIVE_FILTER-{name}",
            "name": name,
            "type": "NATIVE_FILTER",
            "filterType": "filter_select" if column else "filter_time",
            "targets": [target if column else {}],
            "controlValues": controls,
            "defaultDataMask": {},
            "cascadeParentIds": [],
            "scope": {"rootPath": ["ROOT_ID"], "excluded": []},
        }

    def _layout(self) -> Keys:
        parts: Keys = {"DASHBOARD_VERSION_KEY": "v2"}

        def add(key: str, parents: list[str], **meta: object) -> list[str]:
            kind = key.split("_")[0].split("-")[0]
            parts[key] = {"id": key, "type": kind, "children": [], "parents": parents, "meta": meta}
            if parents:
                parts[parents[-1]]["children"].append(key)
            return [*parents, key]

        grid = add("GRID_ID", add("ROOT_ID", []))
        for place, row in enumerate(_ROWS):
            within = add(f"ROW-{place}", grid, background="BACKGROUND_TRANSPARENT")
            for chart in row["charts"]:
                add(
                    f"CHART-{len(parts)}",
                    within,
                    chartId=len(parts),
                    uuid=self._id("chart", chart["name"]),
                    sliceName=chart["name"],
                    width=chart["width"],
                    height=row["height"],
                )
        return parts
