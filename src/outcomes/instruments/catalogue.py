"""Instruments as rows and back: the built-in ones are seeds, and a user's join the same tables."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from outcomes.instruments.definition import Choice, Criterion, Instrument, Item, Scale, Skip

Row = dict[str, Any]

COLUMNS: dict[str, dict[str, type]] = {
    "instruments": {"name": str, "higher_is": str, "source": str, "short_form_of": str},
    "items": {
        "item": str,
        "position": int,
        "kind": str,
        "response_set": int,
        "is_reversed": bool,
        "label": str,
        "loinc": str,
        "risk_from": float,
        "risk_to": float,
    },
    "choices": {
        "response_set": int,
        "response": float,
        "points": float,
        "label": str,
        "loinc": str,
    },
    "derivations": {"item": str, "source_item": str, "at_least": float},
    "skips": {"skip": int, "role": str, "item": str, "amount": float},
    "scales": {
        "scale": str,
        "position": int,
        "method": str,
        "min_answered": float,
        "cutoff": float,
        "reliable_change": float,
        "model": str,
        "lowest_score": float,
        "highest_score": float,
        "is_main": bool,
        "reliability": float,
        "sd": float,
        "multiplier": float,
        "unless": str,
        "higher_is": str,
        "note": str,
        "is_whole": bool,
        "units": str,
        "well_side": str,
    },
    "scale_members": {
        "scale": str,
        "member": str,
        "criterion": int,
        "at_least": float,
        "needed": int,
        "position": int,
        "is_optional": bool,
    },
    "bands": {"scale": str, "band": str, "score_from": float},
    "lookups": {"scale": str, "raw": float, "score": float},
    "cutoffs": {"scale": str, "attribute": str, "value": str, "cutoff": float},
    "invalid_profiles": {"scale": str, "response": float},
}
"""These are each table's columns after the first, which is always `instrument`."""


_ORDER = ("position", "skip", "response", "score_from", "source_item", "item", "raw", "value")


def to_rows(instruments: Iterable[Instrument]) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {table: [] for table in COLUMNS}
    for instrument in instruments:
        for table, *values in _rows_of(instrument):
            row = dict(zip(COLUMNS[table], values, strict=True))
            tables[table].append({"instrument": instrument.id, **row})
    return tables


def _rows_of(instrument: Instrument) -> Iterable[tuple[Any, ...]]:
    yield (
        "instruments",
        instrument.name,
        instrument.higher_is,
        instrument.source,
        instrument.short_form_of,
    )
    sets = list(dict.fromkeys(item.choices for item in instrument.items))
    for number, choices in enumerate(sets, 1):
        yield from (("choices", number, c.response, c.points, c.label, c.loinc) for c in choices)
    for place, item in enumerate(instrument.items, 1):
        number = sets.index(item.choices) + 1
        described = item.label, item.loinc, item.risk_from, item.risk_to
        yield "items", item.name, place, item.kind, number, item.is_reversed, *described
        yield from (("derivations", item.name, *need) for need in item.needs)
    for number, skip in enumerate(instrument.skips, 1):
        yield from (("skips", number, "when", *condition) for condition in skip.when)
        yield from (("skips", number, "then", name, skip.fill) for name in skip.items)
    for place, scale in enumerate(instrument.scales, 1):
        rules = scale.method, scale.min_answered, scale.cutoff, scale.reliable_change, scale.model
        facts = (
            *instrument.score_range(scale),
            scale is instrument.main_scale,
            scale.reliability,
            scale.sd,
        )
        more = scale.multiplier, scale.unless, scale.higher_is, scale.note
        is_whole, words = scale is instrument.whole_scale, (scale.units, scale.well_side)
        yield "scales", scale.name, place, *rules, *facts, *more, is_whole, *words
        yield from (("lookups", scale.name, *pair) for pair in scale.table)
        yield from (("cutoffs", scale.name, *cutoff) for cutoff in scale.cutoffs)
        criteria = {
            name: (number, rule.at_least, rule.needed)
            for number, rule in enumerate(scale.criteria, 1)
            for name in rule.items
        }
        for member_number, name in enumerate(scale.members, 1):
            rule = criteria.get(name, [None] * 3)
            yield "scale_members", scale.name, name, *rule, member_number, name in scale.optional
        yield from (("bands", scale.name, *band) for band in scale.bands)
        yield from (("invalid_profiles", scale.name, code) for code in scale.invalid_if_all)


def from_rows(instrument: str, tables: dict[str, list[Row]]) -> Instrument:
    """Rebuilds an instrument from its rows.

    The rows lack what only reading a file needs, such as other names, other labels and key words.
    """
    tables = {
        name: sorted(rows, key=lambda row: [row[key] for key in _ORDER if key in row])
        for name, rows in tables.items()
    }

    def pick(table: str, *columns: str, **where: Any) -> tuple[Any, ...]:
        rows = tables[table]
        for column, value in where.items():
            rows = [row for row in rows if row[column] == value]
        values = [tuple(row[name] for name in columns) for row in rows]
        return tuple(each if len(columns) > 1 else each[0] for each in values)

    @cache
    def choices(response_set: int) -> tuple[Choice, ...]:
        rows = pick("choices", "response", "points", "label", "loinc", response_set=response_set)
        return tuple(Choice(*values) for values in rows)

    def item(row: Row) -> Item:
        return Item(
            name=row["item"],
            kind=row["kind"],
            choices=choices(row["response_set"]),
            is_reversed=row["is_reversed"],
            label=row["label"],
            loinc=row["loinc"],
            risk_from=row["risk_from"],
            risk_to=row["risk_to"],
            needs=pick("derivations", "source_item", "at_least", item=row["item"]),
        )

    def skip(number: int) -> Skip:
        return Skip(
            when=pick("skips", "item", "amount", skip=number, role="when"),
            items=pick("skips", "item", skip=number, role="then"),
            fill=pick("skips", "amount", skip=number, role="then")[0],
        )

    def scale(row: Row) -> Scale:
        name = row["scale"]
        rules = dict.fromkeys(pick("scale_members", "criterion", "at_least", "needed", scale=name))
        return Scale(
            name=name,
            method=row["method"],
            members=pick("scale_members", "member", scale=name),
            optional=pick("scale_members", "member", scale=name, is_optional=True),
            min_answered=row["min_answered"],
            bands=pick("bands", "band", "score_from", scale=name),
            cutoff=row["cutoff"],
            reliable_change=row["reliable_change"],
            model=row["model"],
            criteria=tuple(
                Criterion(pick("scale_members", "member", scale=name, criterion=number), *rule)
                for number, *rule in rules
                if number
            ),
            invalid_if_all=pick("invalid_profiles", "response", scale=name),
            range=(row["lowest_score"], row["highest_score"])
            if row["method"] == "supplied"
            else None,
            reliability=row["reliability"],
            sd=row["sd"],
            multiplier=row["multiplier"],
            table=pick("lookups", "raw", "score", scale=name),
            unless=row["unless"],
            higher_is=row["higher_is"],
            note=row["note"],
            units=row["units"],
            well_side=row["well_side"],
            cutoffs=pick("cutoffs", "attribute", "value", "cutoff", scale=name),
        )

    return Instrument(
        id=instrument,
        items=tuple(map(item, tables["items"])),
        skips=tuple(map(skip, dict.fromkeys(pick("skips", "skip")))),
        scales=tuple(map(scale, tables["scales"])),
        **tables["instruments"][0],
    )
