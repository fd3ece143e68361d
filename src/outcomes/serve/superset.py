"""A bundle for Apache Superset to import: a connection, datasets, metrics and dashboards."""

import uuid
import zipfile
from collections.abc import Iterator
from pathlib import Path

import yaml
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from outcomes.errors import UserError
from outcomes.files import replacing
from outcomes.serve.dashboards import (
    RESULTS,
    TIME_COLUMNS,
    Dashboard,
    Filter,
    Keys,
    Metric,
    dashboard_of_counts,
    dashboard_of_results,
)
from outcomes.serve.query import Mart, connect, displaced, marts_of, rows_of
from outcomes.workspace import Workspace

_ASK = "X" * 10
"""In place of a password, this makes Superset ask for one."""
_NEVER = -1
"""This cache timeout turns Superset's cache off, so that a refresh shows at once."""


def write_bundle(
    workspace: Workspace,
    path: Path | None = None,
    source: str | None = None,
    schema: str = "outcomes",
    counts_only: bool = False,
) -> Path:
    """Writes the bundle as a zip file, and returns its path.

    `source` is PostgreSQL's address, or the warehouse's path as Superset sees it. With
    `counts_only`, the bundle has no dataset with rows of people.
    """
    report = workspace.settings.report
    with connect(workspace, ours=True) as connection:
        marts = marts_of(connection)
        marts |= displaced(marts)
        if counts_only:
            dashboards = [dashboard_of_counts(connection, report.title)]
        else:
            dashboards = [
                dashboard_of_results(connection, marts[RESULTS], report.title, report.lead),
                dashboard_of_counts(connection, f"{report.title}: counts only"),
            ]
        has_services = rows_of(
            connection, "select 1 from episodes where service is not null limit 1"
        )
        meanings = {
            row["metric"]: f"{row['meaning']} Empty unless one scale is chosen."
            for row in rows_of(connection, "select * from metrics")
        }
    url = _url_of(source or str(workspace.warehouse.resolve()))
    bundle = _Bundle(url, "main" if url.drivername == "duckdb" else schema)
    files = {
        "metadata": {"version": "1.0.0", "type": "Dashboard"},
        "databases/outcomes": bundle.database(),
    }
    for each in dashboards:
        files[f"dashboards/{each.key}"] = bundle.dashboard(each)
        for name, metrics in each.metrics.items():
            files[f"datasets/outcomes/{name}"] = bundle.dataset(
                name, marts[name], metrics, meanings
            )
        charts = bundle.charts(each, "service" if has_services else "overall")
        files |= {f"charts/{each.key}_{number}": x for number, x in enumerate(charts, 1)}
    path = (path or workspace.root / "superset.zip").resolve()
    with replacing(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, keys in files.items():
            archive.writestr(f"outcomes/{name}.yaml", yaml.safe_dump(keys, sort_keys=False))
    return path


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
            "main_dttm_col": TIME_COLUMNS.get(name),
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

    def charts(self, dashboard: Dashboard, level: str) -> Iterator[Keys]:
        """Yields each chart's definition.

        `level` is the level of the marts whose rows add up to everyone, with nobody counted twice.
        """
        for chart in (chart for row in dashboard.rows for chart in row["charts"]):
            mart, filters = chart.get("mart", dashboard.mart), []
            if column := TIME_COLUMNS.get(mart):
                filters.append(
                    {"expressionType": "SIMPLE", "subject": column, "operator": "TEMPORAL_RANGE"}
                    | {"comparator": "No filter"}
                )
            if where := chart.get("where"):
                filters += [{"expressionType": "SQL", "sqlExpression": where.format(level=level)}]
            yield self._named("chart", chart["name"]) | {
                "slice_name": chart["name"],
                "viz_type": chart["params"]["viz_type"],
                "dataset_uuid": self._id("dataset", mart),
                "params": chart["params"]
                | {
                    "row_limit": 10_000,
                    "adhoc_filters": [each | {"clause": "WHERE"} for each in filters],
                },
            }

    def dashboard(self, dashboard: Dashboard) -> Keys:
        filters = [
            self._filter(each, dashboard.mart) | {"id": f"NATIVE_FILTER-{number}"}
            for number, each in enumerate(dashboard.filters, 1)
        ]
        # The dashboard of counts keeps the UUID that it had when it was the only one.
        names = ["dashboard"] if dashboard.key == "counts" else ["dashboard", dashboard.key]
        return self._named(*names) | {
            "dashboard_title": dashboard.title,
            "published": True,
            "position": self._layout(dashboard.rows),
            "metadata": {"native_filter_configuration": filters, "cross_filters_enabled": False},
        }

    def _filter(self, wanted: Filter, mart: str) -> Keys:
        target = {"column": {"name": wanted.column}, "datasetUuid": self._id("dataset", mart)}
        is_single = wanted.only is not None
        chosen = {
            "filterState": {"value": wanted.only},
            "extraFormData": {"filters": [{"col": wanted.column, "op": "IN", "val": wanted.only}]},
        }
        return {
            "name": wanted.name,
            "type": "NATIVE_FILTER",
            "filterType": wanted.kind,
            "targets": [target if wanted.column else {}],
            "controlValues": {"multiSelect": not is_single, "enableEmptyFilter": is_single},
            "defaultDataMask": chosen if wanted.only else {},
            "cascadeParentIds": [],
            "scope": {"rootPath": ["ROOT_ID"], "excluded": []},
        }

    def _layout(self, rows: list[Keys]) -> Keys:
        parts: Keys = {"DASHBOARD_VERSION_KEY": "v2"}

        def add(key: str, parents: list[str], **meta: object) -> list[str]:
            kind = key.split("_")[0].split("-")[0]
            parts[key] = {"id": key, "type": kind, "children": [], "parents": parents, "meta": meta}
            if parents:
                parts[parents[-1]]["children"].append(key)
            return [*parents, key]

        grid = add("GRID_ID", add("ROOT_ID", []))
        for place, row in enumerate(rows):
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
