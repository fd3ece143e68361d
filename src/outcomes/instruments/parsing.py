"""From a YAML file to a checked instrument."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from outcomes.documents import read_folder, validated
from outcomes.errors import UserError, did_you_mean
from outcomes.instruments.definition import (
    PRESENT_OR_NOT,
    YES_OR_NO,
    Choice,
    Criterion,
    Instrument,
    Item,
    Scale,
    Skip,
    name_key,
    plain,
)
from outcomes.instruments.schema import InstrumentKeys, Responses, RiskKeys, ScaleKeys

MOST_RESPONSES = 127


class _Fault(Exception):
    """This error's arguments are a key of the YAML file, and what is wrong there."""


def read_instruments(folder: Path) -> dict[str, Instrument]:
    return read_folder(folder, parse_instrument)


def parse_instrument(document: Any, shown: str) -> Instrument:
    keys = validated(InstrumentKeys, document, shown)
    try:
        items = _items(keys)
        instrument = Instrument(
            id=keys.id,
            name=keys.name or keys.id,
            higher_is=keys.higher_is,
            items=tuple(items.values()),
            skips=_skips(keys, items),
            scales=tuple(_scale(name, keys, items) for name in keys.scales),
            source=keys.source,
            short_form_of=keys.short_form_of,
            other_names=tuple(keys.other_names),
            unscored_questions=keys.unscored_questions,
        )
        for scale in instrument.scales:
            _check_limits(instrument, scale)
    except _Fault as fault:
        raise UserError(f"{shown}: {fault.args[0]}: {fault.args[1]}") from None
    return instrument


def _known(key: str, names: Iterable[str], known: Collection[str], noun: str = "item") -> None:
    for name, times in Counter(list(names)).items():
        if name not in known:
            hint = did_you_mean(name, known) or f" Name one of the instrument's {noun}s."
            raise _Fault(key, f"unknown {noun} '{name}'.{hint}")
        if times > 1:
            raise _Fault(key, f"'{name}' is there twice. List it once.")


def _listed(numbers: Iterable[float]) -> str:
    return ", ".join(str(plain(number)) for number in sorted(numbers))


def _choices(
    key: str, responses: Responses, recode: dict[float, float] | None, loinc: dict[float, str]
) -> tuple[Choice, ...]:
    labels = responses if isinstance(responses, dict) else dict.fromkeys(responses)
    if len(labels) != len(responses) or not 2 <= len(labels) <= MOST_RESPONSES:
        raise _Fault(f"{key}responses", f"give from 2 to {MOST_RESPONSES} different responses.")
    folded = [" ".join(label.casefold().split()) for label in labels.values() if label]
    if len(set(folded)) < len(folded):
        raise _Fault(f"{key}responses", "two responses share a label. Give each its own.")
    points = {code: code for code in labels} if recode is None else recode
    if missed := set(labels) - set(points):
        raise _Fault(f"{key}recode", f"misses response {_listed(missed)}. Give each its points.")
    if extra := set(points) - set(labels):
        raise _Fault(f"{key}recode", f"{_listed(extra)} is not a response. Remove it.")
    if len(set(points.values())) < 2:
        raise _Fault(f"{key}recode", "every response scores the same. Keep two categories.")
    return tuple(
        Choice(code, points[code], labels[code] or None, loinc.get(code)) for code in sorted(labels)
    )


def _items(keys: InstrumentKeys) -> dict[str, Item]:
    if keys.items is None:
        return _no_items(keys)
    if keys.responses is None:
        raise _Fault("responses", "this key is needed. Add it.")
    names = keys.items
    if isinstance(names, int):
        names = [f"{keys.id}_{number + 1}" for number in range(names)]
    gates = [*keys.gates, *_implied_gates(keys, names)]
    seen: dict[str, str] = {}
    for name in [*names, *gates, *keys.derived]:
        if not name_key(name) or name_key(name) in seen:
            twin = seen.get(name_key(name), "")
            raise _Fault("items", f"a header cannot tell '{name}' from '{twin}'. Rename one.")
        seen[name_key(name)] = name

    shared = _choices("", keys.responses, keys.recode, keys.answer_loinc)
    items = {name: Item(name, "item", shared) for name in names}
    items |= {name: Item(name, "gate", YES_OR_NO) for name in gates}
    _known("overrides", [name for each in keys.overrides for name in each.items], items)
    for number, each in enumerate(keys.overrides, 1):
        responses = keys.responses if each.responses is None else each.responses
        inherits = set(responses) == set(keys.responses) and set(each.items) <= set(names)
        recode = keys.recode if each.recode is None and inherits else each.recode
        if recode is None and keys.recode and set(each.items) & set(names):
            raise _Fault(f"overrides.{number}.recode", "these responses need their own recode.")
        loinc = each.answer_loinc or (keys.answer_loinc if each.responses is None else {})
        choices = _choices(f"overrides.{number}.", responses, recode, loinc)
        items |= {name: replace(items[name], choices=choices) for name in each.items}

    _known("reverse", keys.reverse, names)
    for name in keys.reverse:
        codes = {round(choice.response, 9) for choice in items[name].choices}
        if codes != {round(items[name].mirrored(code), 9) for code in codes}:
            raise _Fault("reverse", f"'{name}' has unevenly spaced responses. Use a recode.")
        items[name] = replace(items[name], is_reversed=True)
    for name, needs in keys.derived.items():
        _known(f"derived.{name}", needs, names)
        items[name] = Item(name, "derived", PRESENT_OR_NOT, needs=tuple(needs.items()))
    _known("risk_items", keys.risk_items, [*names, *gates])
    items |= {name: _with_risk(items[name], risk) for name, risk in keys.risk_items.items()}
    _known("labels", keys.labels, items)
    _known("loinc", keys.loinc, items)
    _known("key_words", keys.key_words, items)
    _known("same_as", keys.same_as, items)
    return {
        name: replace(
            item,
            label=keys.labels.get(name) or None,
            loinc=keys.loinc.get(name),
            same_as=keys.same_as.get(name),
            key_words=tuple(keys.key_words.get(name, ())),
            choices=tuple(
                replace(choice, other_labels=tuple(keys.other_labels.get(choice.label or "", ())))
                for choice in item.choices
            ),
        )
        for name, item in items.items()
    }


def _with_risk(item: Item, risk: RiskKeys) -> Item:
    codes = [choice.response for choice in item.choices]
    low = codes[0] if risk.at_least is None else risk.at_least
    high = codes[-1] if risk.at_most is None else risk.at_most
    alerting = [code for code in codes if low <= code <= high]
    if not 0 < len(alerting) < len(codes):
        raise _Fault(
            f"risk_items.{item.name}",
            f"give `at_least` or `at_most`, so that some of the responses {_listed(codes)} raise "
            "an alert and some do not.",
        )
    return replace(item, risk_from=alerting[0], risk_to=alerting[-1])


def _no_items(keys: InstrumentKeys) -> dict[str, Item]:
    without_items = {
        "id",
        "name",
        "source",
        "other_names",
        "higher_is",
        "scales",
        "units",
        "well_side",
    }
    if needing := sorted(keys.model_fields_set - without_items - {"items"}):
        raise _Fault("items", f"this key is needed with `{needing[0]}`. Add it.")
    return {}


def _implied_gates(keys: InstrumentKeys, names: list[str]) -> list[str]:
    """Returns the names in a skip's `when` that are not declared, and so are taken for gates.

    A name that looks like a mistyped item is not among them.
    """
    stems = {name_key(name).rstrip("0123456789_") for name in names if name[-1:].isdigit()}
    conditions = dict.fromkeys(name for skip in keys.skips for name in skip.when)
    return [
        name
        for name in conditions
        if name not in {*names, *keys.gates, *keys.derived}
        and not (name[-1:].isdigit() and name_key(name).rstrip("0123456789_") in stems)
    ]


def _skips(keys: InstrumentKeys, items: dict[str, Item]) -> tuple[Skip, ...]:
    asked = [name for name, item in items.items() if item.kind != "derived"]
    skips = []
    for number, skip in enumerate(keys.skips, 1):
        key = f"skips.{number}"
        _known(f"{key}.when", skip.when, asked)
        _known(f"{key}.items", skip.items, asked)
        for name, value in skip.when.items():
            codes = [choice.response for choice in items[name].choices]
            if value not in codes:
                raise _Fault(
                    f"{key}.when",
                    f"'{name}' has the responses {_listed(codes)}, not {plain(value)}. "
                    "Correct the value, or give it other responses under overrides.",
                )
        fill = None if skip.fill == "not_applicable" else float(skip.fill)
        for name in skip.items:
            if fill is not None and fill not in items[name].points:
                raise _Fault(
                    f"{key}.as", f"'{name}' scores {_listed(items[name].points)}. Use one."
                )
        skips.append(Skip(tuple(skip.when.items()), tuple(skip.items), fill))
    return tuple(skips)


def _scale(name: str, instrument: InstrumentKeys, items: dict[str, Item]) -> Scale:
    key, keys = f"scales.{name}", instrument.scales[name]
    members = [] if _is_supplied(key, keys, items) else _members(key, keys, instrument, items)
    for (lower, low), (upper, high) in pairwise(keys.bands.items()):
        if high <= low:
            raise _Fault(
                f"{key}.bands",
                f"'{upper}' from {plain(high)} overlaps '{lower}' from {plain(low)}. "
                "Give lower bounds in rising order.",
            )
    scale = Scale(
        name=name,
        method="supplied" if keys.range else keys.method,
        members=tuple(members),
        min_answered=float(keys.min_answered),
        bands=tuple(keys.bands.items()),
        cutoff=keys.cutoff,
        reliable_change=keys.reliable_change,
        model=None if keys.model == "none" else keys.model,
        criteria=tuple(Criterion(tuple(c.items), c.at_least, c.needed) for c in keys.criteria),
        invalid_if_all=tuple(sorted(set(keys.invalid_if_all))),
        range=keys.range,
        reliability=keys.reliability,
        sd=keys.sd,
        multiplier=float(keys.multiplier),
        table=tuple(sorted(keys.table.items())),
        unless=keys.unless,
        higher_is=keys.higher_is,
        note=keys.note,
        units=keys.units or instrument.units,
        well_side=keys.well_side or instrument.well_side,
        other_names=tuple(keys.other_names),
        loinc=keys.loinc,
        optional=tuple(name for name in members if name in keys.optional),
        cutoffs=tuple(
            (attribute, *each)
            for attribute, values in keys.cutoff_by.items()
            for each in sorted({name.strip(): at for name, at in values.items()}.items())
        ),
    )
    _known(f"{key}.optional", keys.optional, members if scale.adds_items else [])
    if not scale.adds_items and (scale.multiplier != 1 or scale.table):
        raise _Fault(key, f"{scale.method} takes no multiplier and no table. Remove them.")
    if scale.unless is not None:
        others = [n for n, each in instrument.scales.items() if each.criteria and not each.unless]
        _known(f"{key}.unless", [scale.unless], others, "criteria scale")
        if not scale.criteria:
            raise _Fault(f"{key}.unless", "this needs `method: criteria`. Add it.")
    if not scale.adds_items and (scale.model or scale.invalid_if_all):
        raise _Fault(key, f"{scale.method} takes no model and no invalid_if_all. Remove them.")
    if scale.model in ("rasch", "2pl") and any(len(items[m].points) > 2 for m in members):
        raise _Fault(f"{key}.model", f"{scale.model} is for two categories. Use pcm or grm.")
    if scale.method == "percent_of_max" and any(items[m].points[-1] <= 0 for m in members):
        raise _Fault(f"{key}.method", "percent_of_max needs top points above 0. Recode the items.")
    return scale


def _is_supplied(key: str, keys: ScaleKeys, items: dict[str, Item]) -> bool:
    """Says whether files supply the scale's score, which is so if it has a range and no items."""
    if keys.range is None:
        if not items:
            raise _Fault(key, "give its `range`, as in [0, 63], or give the instrument `items`.")
        return False
    if keys.range[0] >= keys.range[1]:
        raise _Fault(f"{key}.range", "give the lowest score, then the highest.")
    for_items = {"items", "scales", "criteria", "method", "min_answered", "invalid_if_all", "model"}
    if given := sorted(keys.model_fields_set & for_items):
        raise _Fault(key, f"`range` is for a scale with no items. Remove it, or `{given[0]}`.")
    return True


def _members(
    key: str, keys: ScaleKeys, instrument: InstrumentKeys, items: dict[str, Item]
) -> list[str]:
    if bool(keys.criteria) != (keys.method == "criteria"):
        raise _Fault(f"{key}.criteria", "give `method: criteria` and `criteria` together.")
    if keys.method == "mean_of_scales":
        others = [
            name
            for name, each in instrument.scales.items()
            if each.method != keys.method and not each.range
        ]
        members = keys.scales or (others if keys.items == "all" else keys.items)
        _known(f"{key}.scales", members, others, "scale")
    elif keys.scales:
        raise _Fault(f"{key}.scales", "this needs `method: mean_of_scales`. Add it.")
    elif keys.criteria:
        members = [name for criterion in keys.criteria for name in criterion.items]
        _known(f"{key}.criteria", members, items)
        if any(criterion.needed > len(criterion.items) for criterion in keys.criteria):
            raise _Fault(f"{key}.criteria", "one needs more items than it lists. Lower `needed`.")
    else:
        every = [name for name, item in items.items() if item.kind == "item"]
        members = every if keys.items == "all" else keys.items
        _known(f"{key}.items", members, items)
    if not members:
        raise _Fault(key, "has nothing to score. List its items or scales.")
    return members


def _check_limits(instrument: Instrument, scale: Scale) -> None:
    if scale.table:
        ends = instrument.raw_range(scale)
        is_rising = all(one[1] < other[1] for one, other in pairwise(scale.table))
        if not is_rising or (scale.table[0][0], scale.table[-1][0]) != ends:
            raise _Fault(
                f"scales.{scale.name}.table",
                f"give rising scores for the raw scores from {plain(ends[0])} to {plain(ends[1])}.",
            )
    low, high = instrument.score_range(scale)
    key, span = f"scales.{scale.name}", f"Scores run from {plain(low)} to {plain(high)}"
    if scale.bands and scale.bands[0][1] > low:
        raise _Fault(f"{key}.bands", f"the lowest scores have no band. {span}; start there.")
    if scale.bands and scale.bands[-1][1] > high:
        raise _Fault(f"{key}.bands", f"nobody can reach '{scale.bands[-1][0]}'. {span}.")
    if scale.cutoffs and scale.cutoff is None:
        raise _Fault(f"{key}.cutoff", "with `cutoff_by`, give the one for everyone else.")
    for cutoff in (scale.cutoff, *(each for _, _, each in scale.cutoffs)):
        if cutoff is not None and not low <= cutoff <= high:
            raise _Fault(f"{key}.cutoff", f"{plain(cutoff)} is out of reach. {span}.")
