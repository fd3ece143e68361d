"""From an instrument to the YAML document that parses back to it."""

from collections import Counter, defaultdict
from typing import Any

from outcomes.instruments.definition import YES_OR_NO, Choice, Instrument, Scale, plain


def to_document(instrument: Instrument) -> dict[str, Any]:
    items = instrument.numbered
    names = [item.name for item in items]
    is_numbered = names == [f"{instrument.id}_{n + 1}" for n in range(len(names))]
    shared = Counter(item.choices for item in items).most_common(1)[0][0] if items else ()
    others = defaultdict(list)
    for item in instrument.asked:
        if item.choices != (shared if item.kind == "item" else YES_OR_NO):
            others[item.choices].append(item.name)
    common = _choices(shared, always_recode=False)
    return _filled(
        id=instrument.id,
        name=instrument.name,
        source=instrument.source,
        short_form_of=instrument.short_form_of,
        other_names=list(instrument.other_names),
        higher_is=instrument.higher_is,
        items=len(names) if names and is_numbered else names,
        unscored_questions=instrument.unscored_questions or None,
        **common,
        other_labels={
            choice.label: list(choice.other_labels)
            for item in instrument.asked
            for choice in item.choices
            if choice.other_labels
        },
        gates=[item.name for item in instrument.items if item.kind == "gate"],
        reverse=[item.name for item in items if item.is_reversed],
        overrides=[
            {"items": members, **_choices(choices, always_recode="recode" in common)}
            for choices, members in others.items()
        ],
        derived={item.name: _numbers(item.needs) for item in instrument.items if item.needs},
        skips=[
            {
                "when": _numbers(skip.when),
                "items": list(skip.items),
                "as": "not_applicable" if skip.fill is None else plain(skip.fill),
            }
            for skip in instrument.skips
        ],
        scales={scale.name: _scale(scale, names) for scale in instrument.scales},
        risk_items={
            item.name: _filled(at_least=item.risk_from, at_most=item.risk_to)
            for item in instrument.items
            if item.risk_from is not None
        },
        labels={item.name: item.label for item in instrument.items if item.label},
        key_words={item.name: list(item.key_words) for item in instrument.items if item.key_words},
        same_as={item.name: item.same_as for item in instrument.items if item.same_as},
        loinc={item.name: item.loinc for item in instrument.items if item.loinc},
    )


def _filled(**keys: Any) -> dict[str, Any]:
    return {
        key: plain(value) if isinstance(value, float) else value
        for key, value in keys.items()
        if value not in (None, [], {})
    }


def _numbers(pairs: tuple[tuple[str, float], ...]) -> dict[str, float]:
    return {name: plain(number) for name, number in pairs}


def _choices(choices: tuple[Choice, ...], always_recode: bool) -> dict[str, Any]:
    labels = {plain(choice.response): choice.label for choice in choices}
    recode = {plain(choice.response): plain(choice.points) for choice in choices}
    return _filled(
        responses=labels if any(labels.values()) else list(labels),
        recode=recode if always_recode or list(recode) != list(recode.values()) else None,
        answer_loinc={plain(choice.response): choice.loinc for choice in choices if choice.loinc},
    )


def _scale(scale: Scale, every_item: list[str]) -> dict[str, Any]:
    members = list(scale.members)
    return _filled(
        items=("all" if members == every_item else members) if scale.adds_items else None,
        optional=list(scale.optional),
        scales=members if scale.method == "mean_of_scales" else None,
        method=None if scale.range else scale.method,
        range=[plain(end) for end in scale.range or ()],
        criteria=[
            {"items": list(each.items), "at_least": plain(each.at_least), "needed": each.needed}
            for each in scale.criteria
        ],
        min_answered=None if scale.min_answered == 1 else scale.min_answered,
        invalid_if_all=[plain(response) for response in scale.invalid_if_all],
        multiplier=None if scale.multiplier == 1 else scale.multiplier,
        table={plain(raw): plain(score) for raw, score in scale.table},
        unless=scale.unless,
        higher_is=scale.higher_is,
        note=scale.note,
        units=scale.units,
        well_side=scale.well_side,
        other_names=list(scale.other_names),
        loinc=scale.loinc,
        bands=_numbers(scale.bands),
        cutoff=scale.cutoff,
        cutoff_by={
            attribute: {value: plain(cutoff) for _, value, cutoff in scale.cutoffs}
            for attribute, _, _ in scale.cutoffs[:1]
        },
        reliable_change=scale.reliable_change,
        reliability=scale.reliability,
        sd=scale.sd,
        model=scale.model,
    )
