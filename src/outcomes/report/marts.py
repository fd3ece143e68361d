"""The marts, as narrowed to the report's service and period."""

from typing import Any

from outcomes.errors import UserError, did_you_mean
from outcomes.quoting import literal
from outcomes.report.span import ALL, Span
from outcomes.serve.query import Connection, rows_of

Row = dict[str, Any]
_CHOSEN = "chosen months"


class Marts:
    def __init__(
        self, connection: Connection, service: str | None = None, span: Span | None = None
    ) -> None:
        self._connection, self.service, self.span = connection, service, span or Span()
        self.period = self.span.period or _CHOSEN
        for name, wanted in (("service", service), ("period", self.span.period)):
            known = self.column(
                f"select distinct {name} from (select service, period from service_outcomes_public "
                "union select service, period from indicator_rates_public "
                "union select service, period from retention_public) "
                f"where {name} is not null order by 1"
            )
            if wanted not in (None, ALL if name == "period" else None, *known):
                hint = did_you_mean(wanted or "", known)
                raise UserError(
                    f"There is no {name} '{wanted}'.{hint} Use one of: "
                    f"{', '.join(known[:40]) or 'none'}."
                )
        (run,) = self.rows(
            "select started_at, min_cell from runs order by run_id desc limit 1"
        ) or [{}]
        self.min_cell: int = run.get("min_cell") or 5
        self.built_at = run.get("started_at")

    def narrow(self, tables: dict[str, Any]) -> None:
        """These stand in for the marts of the same names, as the report's period."""
        for name, table in tables.items():
            self._connection.register(f"{name}_given", table)
            self._connection.execute(
                f"create or replace temp view {name} as "
                f"select * replace ({literal(self.period)} as period) from {name}_given"
            )

    def rows(self, sql: str, *parameters: object) -> list[Row]:
        return rows_of(self._connection, sql, *parameters)

    def column(self, sql: str, *parameters: object) -> list[Any]:
        return [next(iter(row.values())) for row in self.rows(sql, *parameters)]

    def of_scale(self, mart: str, scale: Row, **equal: object) -> list[Row]:
        """A mart's rows for one scale, in a fixed order. None matches a null."""
        equal |= {"instrument": scale["instrument"], "scale": scale["scale"]}
        conditions = " and ".join(f"{name} is not distinct from ?" for name in equal)
        return self.rows(f"select * from {mart} where {conditions} order by all", *equal.values())
