"""A return: taking it from the marts, and saying what has moved since it was sent."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

import polars as pl

from outcomes.errors import UserError, counted, did_you_mean
from outcomes.serve.query import Connection, connect, rows_of
from outcomes.workspace import Workspace

CAUSES = {
    "n_changed_settings": ("episode under changed settings", "episodes under changed settings"),
    "n_late_discharges": ("late discharge", "late discharges"),
    "n_late_records": ("episode recorded late", "episodes recorded late"),
    "n_corrected_scores": ("corrected score", "corrected scores"),
    "n_removed": ("person removed", "people removed"),
    "n_other_corrections": ("other correction", "other corrections"),
    "n_new_since": ("new since", "new since"),
}
_NOT_COMPARABLE = ("not_chosen", "redefined", "other_years")
"""A figure with one of these statuses is no longer the one that was sent."""
_EPISODES = """
select results.* replace (
        case when $2 is null then results.quarter when known_on between $3 and $4 then $2 end
        as quarter
    ),
    episodes.ended_on, episodes.referral_date, episodes.treatment_start,
    episodes.end_date, episodes.end_reason, results.status in ('met', 'not_met')
    or (results.status = 'missing' and missing_is_not_met) as is_in_rate
from indicator_episodes as results
inner join episodes using (person_id, episode)
inner join (select distinct standard, indicator, missing_is_not_met from indicator_rates)
    using (standard, indicator)
where (standard = $1 or $1 is null) and reason_code not in ('other_service', 'not_in_group')
"""


@dataclass(frozen=True)
class Days:
    """A return may be of the results that became known from the first day to the last."""

    first: date
    last: date

    @classmethod
    def of(cls, start: str | None, end: str | None) -> "Days | None":
        """Reads --from and --to, or returns None if neither is given."""
        if start is None and end is None:
            return None
        days = cls(_day("--from", start), _day("--to", end))
        if days.first > days.last:
            raise UserError(f"--from {start} is after --to {end}. Swap them.")
        return days

    @property
    def period(self) -> str:
        return f"{self.first} to {self.last}"


def _day(flag: str, text: str | None) -> date:
    try:
        return date.fromisoformat(text or "")
    except ValueError:
        raise UserError(
            f"{flag} needs a day, as in --from 2025-07-01 --to 2025-09-30. Give both."
        ) from None


def figures_of(
    workspace: Workspace, standard: str | None, period: str | None, days: Days | None = None
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Returns the rows of `indicator_rates` that a return is made of, and of its public form."""
    with connect(workspace, ours=True) as connection:
        _check_scope(connection, standard, period)
        if days:
            from outcomes.build.cuts import rates_known_between

            for name, rows in rates_known_between(workspace, days.first, days.last).items():
                connection.register(name, rows)
        exact, public = (
            connection.sql(
                "select *, n_in_rate as n, (select max(as_of) from service_activity) as as_of "
                f"from {mart} where (standard = $1 or $1 is null) and (period = $2 or $2 is null) "
                "order by service nulls first, period_start nulls first, period, position",
                params=[standard, period],
            ).pl()
            for mart in ("indicator_rates", "indicator_rates_public")
        )
    if exact.is_empty():
        when = f"became known from {days.period}" if days else f"falls in {period}"
        raise UserError(f"No result {when}, so there is nothing to save. Check the dates.")
    if days:
        exact, public = (rows.with_columns(period=pl.lit(days.period)) for rows in (exact, public))
    return exact, public


def _check_scope(connection: Connection, standard: str | None, period: str | None) -> None:
    for column, wanted in (("standard", standard), ("period", period)):
        known = connection.sql(f"select distinct {column} from indicator_rates order by 1")
        names = [name for (name,) in known.fetchall()]
        if not names:
            raise UserError(
                "There are no indicators to save. Choose `standards` in outcomes.yml, and give "
                "dated episodes."
            )
        if wanted not in (None, *names):
            raise UserError(
                f"There is no {column} '{wanted}'.{did_you_mean(wanted or '', names)} Use one "
                f"of: {', '.join(names)}."
            )


def episodes_of(workspace: Workspace, standard: str | None, days: Days | None) -> pl.DataFrame:
    """Returns how each episode counts today, in every period, since it may move between them.

    With `days`, an episode's `quarter` is that one period, or null if it lies outside them.
    """
    between = [days.period, days.first, days.last] if days else [None, None, None]
    with connect(workspace, ours=True) as connection:
        return connection.sql(_EPISODES, params=[standard, *between]).pl()


def saved_returns(workspace: Workspace) -> list[dict[str, Any]]:
    """Returns a row for each return. `n_revised` leaves out what only time has moved."""
    revised = " + ".join(name for name in CAUSES if name != "n_new_since")
    with connect(workspace, ours=True) as connection:
        return rows_of(
            connection,
            "select name, saved_at, changed_settings, has_its_settings, count(*) as n_figures, "
            "count(*) filter (has_moved) as n_moved, "
            f"count(*) filter (has_moved and ({revised} > 0 or status_code != 'ok')) as n_revised "
            "from returns group by all order by saved_at, name",
        )


def check_is_saved(name: str, names: Collection[str]) -> None:
    """Refuses a name that is not among those of the saved returns."""
    if name not in names:
        raise UserError(
            f"There is no return '{name}'.{did_you_mean(name, names)} `outcomes returns list` "
            "shows those that were saved."
        )


def moved_figures(workspace: Workspace, name: str) -> list[dict[str, Any]]:
    """Returns the figures of a return that have moved, with the reasons in `why`."""
    check_is_saved(name, [row["name"] for row in saved_returns(workspace)])
    with connect(workspace, ours=True) as connection:
        rows = rows_of(
            connection,
            "select * from returns where name = ? and has_moved order by service nulls first, "
            "period_type != 'quarter', period, standard, indicator",
            name,
        )
    return [row | {"why": _why(row)} for row in rows]


def causes_of(moved: list[dict[str, Any]]) -> list[str]:
    """Says of each cause how many of these figures it has moved, the most first."""
    found = Counter(row["status"] for row in moved if row["status_code"] in _NOT_COMPARABLE)
    comparable = [row for row in moved if row["status_code"] not in _NOT_COMPARABLE]
    for name, (one, several) in CAUSES.items():
        if counts := [row[name] for row in comparable if row[name]]:
            most = f"1 {one}" if max(counts) == 1 else f"up to {max(counts):,} {several}"
            found[most] = len(counts)
    return [f"{cause}, in {counted(n, 'figure')}" for cause, n in found.most_common()]


def _why(row: dict[str, Any]) -> str:
    if row["status_code"] in _NOT_COMPARABLE:
        return str(row["status"])
    return ", ".join(
        f"{row[name]:,} {one if row[name] == 1 else several}"
        for name, (one, several) in CAUSES.items()
        if row[name]
    )
