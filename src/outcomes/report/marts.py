"""The marts that a page reads, exact or public, as narrowed to its service and period."""

from datetime import datetime
from functools import cached_property
from typing import Any

from outcomes.errors import UserError, did_you_mean
from outcomes.quoting import literal
from outcomes.report.span import ALL, Span
from outcomes.serve.query import Connection, rows_of

Row = dict[str, Any]
_CHOSEN = "chosen months"
_BAND_TOTALS = "".join(
    f", (sum(n_persons * (band_move = '{way}')::int) over "
    f"(partition by service, period, instrument, scale))::bigint as n_{way}"
    for way in ("better", "same", "worse")
)
_SHOWN = {
    "band_moves": _BAND_TOTALS,
    "change_grid": "",
    "comparisons": "",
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
"""These marts have a public form. Each is given with the columns that only that form has."""


def show(connection: Connection, is_exact: bool) -> None:
    """Makes a view shown_NAME of each mart or of its public form. Pages read only those."""
    for name in _SHOWN:
        source = name if is_exact else f"{name}_public"
        connection.execute(f"create temp view shown_{name} as {_select(name, source, is_exact)}")


def _select(name: str, source: str, is_exact: bool) -> str:
    added_columns = _SHOWN[name] if is_exact else ""
    return f"select *, {not is_exact} as is_rounded {added_columns} from {source}"


class Marts:
    def __init__(
        self,
        connection: Connection,
        service: str | None = None,
        span: Span | None = None,
        is_exact: bool = True,
    ) -> None:
        self._connection, self.service, self.span = connection, service, span or Span()
        self.period, self.is_exact = self.span.period or _CHOSEN, is_exact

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
        """Whether the last refresh, or the run that built these marts, left something out."""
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
        for name, wanted in (("service", self.service), ("period", self.span.period)):
            known = self.known(name)
            if wanted not in (None, *known) and not (name == "period" and self._is_a_period()):
                raise UserError(
                    f"There is no {name} '{wanted}'.{did_you_mean(wanted or '', known)} Use one "
                    f"of: {', '.join(known[:40]) or 'none'}."
                )

    def _is_a_period(self) -> bool:
        """With very few people, a period that has figures may have no public ones."""
        return self.period == ALL or self.period in self.column(
            "select period from service_outcomes union select period from indicator_rates"
        )

    def narrow(self, tables: dict[str, Any]) -> None:
        """Puts these in place of the marts of the same names, as the page's period."""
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
        """Returns a mart's rows for one scale, in a fixed order. None matches a null."""
        equal |= {"instrument": scale["instrument"], "scale": scale["scale"]}
        tests = [f"{name} {'is null' if x is None else '= ?'}" for name, x in equal.items()]
        given = [value for value in equal.values() if value is not None]
        return self.rows(f"select * from {mart} where {' and '.join(tests)} order by all", *given)
