"""The settings that a return rests on, and how they have changed since it was saved."""

import json
from collections.abc import Collection, Iterator
from typing import Any

import polars as pl

from outcomes.analysis.records import schema_of, table_of
from outcomes.documents import digest
from outcomes.instruments import to_document
from outcomes.settings.links import links_of
from outcomes.settings.schema import Periods
from outcomes.store.loads import Store
from outcomes.store.returns import Record, saved_episodes, saved_figures, saved_records
from outcomes.workspace import Workspace

_SETTINGS: dict[str, Any] = {
    "endings": True,
    "periods": True,
    "episodes": {"gap_days", "lapse_days", "entry_days", "credit"},
    "reviews": True,
    "occasions": True,
    "effects": {"headline"},
    "person_ids": True,
    "missing_codes": True,
    "date_order": True,
    "already_reversed": True,
    "codes_start_at": True,
    "codes": True,
}
"""These can move an indicator although no record has changed."""
_OF_STANDARD = {"finished", "measures", "not_covered", "reviews"}
"""An indicator's own keys are left out, since each figure is saved with its definition."""
_RETURNS = schema_of(
    text="name changed_settings known_from known_to", whole="first_month last_load"
)


def record_of(workspace: Workspace, store: Store, name: str, standards: Collection[str]) -> Record:
    """Returns what a return of these standards would rest on today."""
    settings, loads = _settings_of(workspace), store.loads()
    of_standards, scales = [], []
    for standard in workspace.standards:
        if standard.id in standards:
            of_standards += [f"standards.{standard.id}", f"standard_services.{standard.id}"]
            scales += [rule.scale for rule in standard.indicators.values() if rule.scale]
            scales += [choice.scale for choices in standard.measures.values() for choice in choices]
    links = links_of(workspace.settings, workspace.instruments)
    of_links = [name for name in links if f"{name}.combined" in scales]
    scales += [scale for name in of_links for scale in links[name].scales]
    of_instruments = [f"instruments.{scale.partition('.')[0]}" for scale in scales]
    of_instruments += [f"links.{name}" for name in of_links]
    return Record(
        name=name,
        settings={key: settings.get(key) for key in (*_SETTINGS, *of_standards, *of_instruments)},
        last_load=max((load.load_id for load in loads), default=0),
        n_withdrawn=sum(load.is_withdrawn for load in loads),
    )


def _settings_of(workspace: Workspace) -> dict[str, Any]:
    """Returns every setting that could move a return, under the key by which it is reported."""
    settings = workspace.settings
    found = settings.model_dump(mode="json", include=_SETTINGS, by_alias=True)
    for each in workspace.standards:
        found[f"standards.{each.id}"] = each.model_dump(
            mode="json", include=_OF_STANDARD, by_alias=True, exclude_defaults=True
        )
    for standard, services in settings.standard_services.items():
        found[f"standard_services.{standard}"] = services
    for name, link in settings.links.items():
        found[f"links.{name}"] = link.model_dump(mode="json")
    for instrument in workspace.own_instruments.values():
        found[f"instruments.{instrument.id}"] = digest(to_document(instrument))
    return found


def return_tables(workspace: Workspace, store: Store) -> dict[str, pl.DataFrame]:
    """Returns the saved returns as the tables that dbt reads."""
    today, rows = _settings_of(workspace), []
    n_withdrawn = sum(load.is_withdrawn for load in store.loads())
    for record in saved_records(store):
        changes = [
            said
            for key, then in record.settings.items()
            for said in _changes(key, then, today.get(key))
        ]
        last_load = record.last_load
        if last_load is not None and record.n_withdrawn != n_withdrawn:
            # A withdrawn load leaves no trace of whom it changed, so it may be anyone.
            last_load = 0
        periods = record.settings.get("periods")
        rows.append(
            {
                "name": record.name,
                "changed_settings": "; ".join(changes) or None,
                "first_month": Periods(**periods).first_month if periods else None,
                "last_load": last_load,
                "known_from": record.known_from,
                "known_to": record.known_to,
            }
        )
    return {
        "saved_returns": table_of(rows, _RETURNS),
        "saved_figures": saved_figures(store),
        "saved_episodes": saved_episodes(store),
    }


def _changes(key: str, then: Any, now: Any) -> Iterator[str]:
    """Yields a clause for each value under this key that is no longer what it was."""
    if isinstance(then, dict) and isinstance(now, dict):
        for inner in then | now:
            yield from _changes(f"{key}.{inner}", then.get(inner), now.get(inner))
    elif then != now and key.startswith(("standards.", "instruments.")):
        yield f"{key} has changed"
    elif then != now:
        yield f"{key} was {_shown(then)} and is now {_shown(now)}"


def _shown(value: Any) -> str:
    return "not set" if value in (None, []) else json.dumps(value, ensure_ascii=False)
