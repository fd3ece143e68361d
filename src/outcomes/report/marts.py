"""A page's access to the marts: exact or public figures, for one service and one period."""

from datetime import datetime
from functools import cached_property
from typing import Any

from outcomes.errors import UserError, did_you_mean
from outcomes.quoting import literal
from outcomes.report.span import ALL, Span
from outcomes.serve.query import Connection, rows_of

Row = dict[str, Any]
_CUSTOM_PERIOD = "chosen months"
_BAND_TOTALS = "".join(
    f", (sum(n_persons * (band_move = '{way}')::int) over "
    f"(partition by service, period, instrument, scale))::bigint as n_{way}"
    for way in ("better", "same", "worse")
)
_SHOWN = {
    "band_moves": _BAND_TOTALS,
    "change_grid": "",
    "comparisons": ", ci_low > 0 or ci_high < 0 as is_clear",
    "data_quality": "",
    "effect_sizes": "",
    "episode_endings": "",
    "indicator_rates": "",
    "retention": "",
    "service_activity": "",
    "service_outcomes": "",
    "service_trends": ", n as n_persons",
    "standard_rates": "",
    "trajectories": "",
    "trend_findings": "",
}
"""These marts have a public version, which is rounded and hides small counts.

Each name maps to the SQL that adds to the exact mart the columns that only the public one has.
"""


def create_shown_views(connection: Connection, is_exact: bool) -> None:
    """Creates a view shown_NAME over each mart in `_SHOWN`, or over its public version.

    Pages query these views, so that the same code writes an exact page and a public one.
    """
    for name in _SHOWN:
        source = name if is_exact else f"{name}_public"
        connection.execute(f"create temp view shown_{name} as {_select(name, source, is_exact)}")


def _select(name: str, source: str, is_exact: bool) -> str:
    added_columns = _SHOWN[name] if is_exact else ""
    return f"select *, {not is_exact} as is_rounded {added_columns} from {source}"


class Marts:
    """This runs a page's queries, and knows which service and period the page covers."""

    def __init__(
        self,
        connection: Connection,
        service: str | None = None,
        span: Span | None = None,
        is_exact: bool = True,
    ) -> None:
        self._connection, self.service, self.span = connection, service, span or Span()
        self.period, self.is_exact = self.span.period or _CUSTOM_PERIOD, is_exact

    @cached_property
    def _last_run(self) -> Row:
        runs = self.rows("select * from runs order by run_id desc limit 1")
        return runs[0] if runs else {}

    @property
    def min_cell(self) -> int:
        return int(self._last_run.get("min_cell") or 5)

    @property
    def built_at(self) -> datetime | None:
        return self._last_run.get("started_at")

    @cached_property
    def had_a_problem(self) -> bool:
        """Says whether the last refresh, or the run that built these marts, left something out."""
        of_refresh = self.column("select message from runs where is_refresh order by run_id desc")
        return bool(self._last_run.get("message") or any(of_refresh[:1]))

    def known(self, column: str) -> list[str]:
        """Lists the services, or the periods, that have any figure."""
        return self.column(
            f"select distinct {column} from (select service, period from shown_service_outcomes "
            "union select service, period from shown_indicator_rates "
            "union select service, period from shown_retention) "
            f"where {column} is not null order by 1"
        )

    def check_scope(self) -> None:
        """Raises UserError if the marts have no such service or period."""
        for name, wanted in (("service", self.service), ("period", self.span.period)):
            known = self.known(name)
            if wanted not in (None, *known) and not (name == "period" and self._is_a_period()):
                raise UserError(
                    f"There is no {name} '{wanted}'.{did_you_mean(wanted or '', known)} Use one "
                    f"of: {', '.join(known[:40]) or 'none'}."
                )

    def _is_a_period(self) -> bool:
        """Says whether the exact marts have the page's period.

        With very few people, a period that has exact figures may have no public ones.
        """
        return self.period == ALL or self.period in self.column(
            "select period from service_outcomes union select period from indicator_rates"
        )

    def narrow(self, tables: dict[str, Any]) -> None:
        """Points the shown_NAME views at tables that were built for a custom run of months."""
        for name in tables.keys() & _SHOWN.keys():
            given = tables[name if self.is_exact else f"{name}_public"]
            self._connection.register(f"{name}_given", given)
            source = f"(select * replace ({literal(self.period)} as period) from {name}_given)"
            self._connection.execute(
                f"create or replace temp view shown_{name} as "
                f"{_select(name, source, self.is_exact)}"
            )

    def rows(self, sql: str, *parameters: object) -> list[Row]:
        return rows_of(self._connection, sql, *parameters)

    def column(self, sql: str, *parameters: object) -> list[Any]:
        return [next(iter(row.values())) for row in self.rows(sql, *parameters)]

    def of_scale(self, mart: str, scale: Row, **equal: object) -> list[Row]:
        """Returns a mart's rows for one scale, in a fixed order.

        Each keyword names a column and the value that it must have. None matches a null.
        """
        equal |= {"instrument": scale["instrument"], "scale": scale["scale"]}
        tests = [f"{name} {'is null' if value is None else '= ?'}" for name, value in equal.items()]
        given = [value for value in equal.values() if value is not None]
        return self.rows(f"select * from {mart} where {' and '.join(tests)} order by all", *given)
