"""Loads of format 1, which kept a fingerprint of how they were read, and not the settings.

The fingerprint is worked out here as it was then. This file must not change when the reader does.
"""

from collections import defaultdict
from dataclasses import replace

import polars as pl

from outcomes.documents import digest
from outcomes.ingest.cells import folded
from outcomes.ingest.vocabulary import mapped_header
from outcomes.instruments import Instrument, builtin_instruments
from outcomes.instruments.definition import name_key
from outcomes.settings import Reading
from outcomes.store.loads import Load, Store
from outcomes.store.rules import Rules

_LABELLED = ("arc", "gad7", "hrqolda", "pcl5", "phq9", "sure")
_UNLABELLED = ("audit", "barc10", "bipf", "caps4", "ipf", "mpss")
_FIELDS = {
    "person_id": ("person_id", "record_id"),
    "occasion": ("occasion", "redcap_event_name", "Event Name"),
    "date": ("date", "RecordedDate"),
    "episode": ("episode",),
    "service": ("service", "redcap_data_access_group", "Data Access Group"),
    "arm": ("arm",),
    "item": ("item",),
    "response": ("response",),
    "instance": ("redcap_repeat_instance", "Repeat Instance"),
}
_LATER_KEYS: dict[str, object] = {
    "score_columns": {},
    "person_ids": None,
    "one_row_per_person": False,
}


def rules_of(load: Load, now: Rules) -> Rules | None:
    """Returns the part of today's rules that format 1 knew, if the load was read by those."""
    if _fingerprint(load, now) not in (load.plan, None):
        return None
    known = {*_FIELDS, *now.settings.stored_attributes}

    def as_then(reading: Reading) -> dict[str, object]:
        return _LATER_KEYS | {"columns": {k: v for k, v in reading.columns.items() if k in known}}

    files = {k: each.model_copy(update=as_then(each)) for k, each in now.settings.files.items()}
    return Rules(
        now.settings.model_copy(update=as_then(now.settings) | {"files": files}),
        {name: each for name, each in now.own_instruments.items() if each.items},
    )


def spelt_as_stored(store: Store, tables: dict[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """Spells 4411 as 4411.0 where format 1 stored it so, to keep that person in one piece."""
    old = [load.load_id for load in store.current_loads() if load.first_format == 1]
    if not old:
        return tables
    person, visits = pl.col("person_id"), store.scan("visits").filter(pl.col("load_id").is_in(old))
    stored = visits.select(person.unique()).collect()["person_id"]
    decimal = stored.filter(stored.str.contains(r"(^|/)[0-9]+[.,]0+(/|$)"))
    whole = decimal.str.replace_all(r"([0-9])[.,]0+(/|$)", "${1}${2}")
    names = dict(zip(whole, decimal, strict=True))
    names = {name: names[name] for name in names.keys() - set(stored)} if names else {}
    return {
        name: rows.with_columns(person.replace(names)) if names and "person_id" in rows else rows
        for name, rows in tables.items()
    }


def _instruments(now: Rules) -> dict[str, Instrument]:
    builtin = {name: builtin_instruments()[name] for name in (*_LABELLED, *_UNLABELLED)}
    for name in _UNLABELLED:
        items = tuple(
            replace(item, choices=tuple(replace(choice, label=None) for choice in item.choices))
            if item.kind == "item"
            else item
            for item in builtin[name].items
        )
        builtin[name] = replace(builtin[name], items=items)
    return {**builtin, **now.own_instruments}


def _fingerprint(load: Load, now: Rules) -> str | None:
    """Works out format 1's fingerprint, or None where its reader would have raised an error."""
    reading, instruments = now.settings.reading_for(load.file), _instruments(now)
    usual, chosen = defaultdict(list), defaultdict(list)
    for each in instruments.values():
        for number, item in enumerate(each.asked, 1):
            for header in filter(None, (item.name, item.loinc)):
                usual[name_key(header)].append((each.id, item.name))
            if header := mapped_header(reading, instruments, each, item, number):
                chosen[name_key(header)].append((each.id, item.name))
    known, occasions = usual | chosen, now.settings.occasions

    def named(header: str, sheet: str | None) -> list[tuple[str, str]]:
        keys = name_key(f"{sheet or ''} {header}"), name_key(header)
        return (known.get(keys[0]) or known.get(keys[1], [])) if keys[1] else []

    parts: list[object] = [reading.values, reading.missing_codes, reading.sheets, reading.encoding]
    for outline in load.outlines:
        headers, sheet = outline["headers"], outline["name"]
        fields = _columns(headers, reading, _FIELDS)
        attributes = _columns(headers, reading, {n: (n,) for n in now.settings.stored_attributes})
        items = {n: found for n, header in enumerate(headers) if (found := named(header, sheet))}
        in_rows = [named(name, sheet) for name in outline["item_names"]]
        wide = [name for names in items.values() for name in names]
        is_contested = len(set(wide)) < len(wide) or any(
            len({instruments[name].short_form_of or name for name, _ in names}) > 1
            for names in (*items.values(), *in_rows)
        )
        if fields is None or attributes is None or is_contested:
            return None
        if "person_id" not in fields and any(name_key(h).startswith("redcap") for h in headers):
            fields["person_id"] = [next(n for n, header in enumerate(headers) if header)]
        if not {"item", "response"} <= set(fields):
            fields = {name: fields[name] for name in fields if name not in ("item", "response")}
        choices, codes = [], []
        for instrument, name in (*wide, *(name for names in in_rows for name in names)):
            item = instruments[instrument].item(name)
            owners = [name, *([instrument] if item.kind == "item" else [])]
            starts = [reading.codes_start_at[n] for n in owners if n in reading.codes_start_at]
            is_turned = item.is_reversed and bool({*owners} & {*reading.already_reversed})
            choices.append([(c.response, c.label, c.loinc) for c in item.choices])
            codes.append((starts[0] if starts else None, is_turned))
        parts += [
            [fields, attributes, items, in_rows],
            choices,
            codes,
            "date" in fields and reading.date_order,
            folded(sheet or "") in map(folded, occasions),
            outline.get("has_value_labels") and occasions,
        ]
    return digest(parts)


def _columns(
    headers: list[str], reading: Reading, names: dict[str, tuple[str, ...]]
) -> dict[str, list[int]] | None:
    keys, found = [name_key(header) for header in headers], {}
    for name, usual in names.items():
        wanted = [name_key(header) for header in reading.columns.get(name, [])]
        there = [key for key in wanted if key in keys]
        others = [key for key in map(name_key, usual) if key in keys][:1]
        chosen = there if there and (there == wanted or name == "date") else others
        if (there and not chosen) or any(keys.count(key) > 1 for key in chosen):
            return None
        if chosen:
            found[name] = [keys.index(key) for key in chosen]
    return found
