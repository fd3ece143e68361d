"""Reading `outcomes.yml`, and the checks that need the instruments."""

import codecs
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise
from pathlib import Path

from outcomes.documents import naming_odd_spaces, read_yaml, validated
from outcomes.errors import UserError, did_you_mean
from outcomes.instruments import Instrument, builtin_instruments
from outcomes.settings.links import link_fault, links_of, named_scales
from outcomes.settings.schema import (
    EPISODE_FIELDS,
    FIELDS,
    GROUPING_FIELDS,
    Reading,
    Settings,
    reason_key,
)
from outcomes.settings.sources import source_fault

FILE_NAME = "outcomes.yml"


def read_settings(path: Path, instruments: Mapping[str, Instrument]) -> Settings:
    with naming_odd_spaces(path, FILE_NAME):
        return checked_settings(read_yaml(path, FILE_NAME), instruments)


def checked_settings(document: object, instruments: Mapping[str, Instrument]) -> Settings:
    if isinstance(document, dict) and "snapshot" in document:
        raise _fault(
            "snapshot", 'put it under a pattern, as in files: {"nightly_*": {snapshot: true}}.'
        )
    settings = validated(Settings, document, FILE_NAME)
    _check_reading("", settings, settings, instruments)
    for pattern, reading in settings.files.items():
        _check_reading(f"files.{pattern}.", reading, settings, instruments)
    for name, source in settings.sources.items():
        _check_reading(f"sources.{name}.", source, settings, instruments)
        if fault := source_fault(source):
            raise _fault(f"sources.{name}", fault)
    occasions = [label.casefold() for label in settings.occasions]
    if len(set(occasions)) < len(occasions):
        raise _fault("occasions", "a label is there twice. List each once.")
    if settings.effects.headline and occasions:
        ends = [*occasions[1:], "last"]
        _known("effects.headline", [settings.effects.headline.casefold()], ends, "later occasion")
    _check_cohorts(settings)
    _check_comparisons(settings)
    _check_bands(settings)

    scales = named_scales(instruments)
    _known("effects.reference_sd", settings.effects.reference_sd, scales, "scale")
    # A later release may give a built-in instrument a name that a link or a joint measure has.
    own = {
        name for name, each in instruments.items() if each is not builtin_instruments().get(name)
    }
    for name in settings.links:
        link = links_of(settings, instruments)[name]
        _known(f"links.{name}.scales", link.scales, scales, "scale")
        if name in own:
            raise _fault(f"links.{name}", "an instrument has this name. Rename the link.")
        if fault := link_fault(link, instruments):
            raise _fault(f"links.{name}", fault)
    for name, members in settings.services.joint.items():
        _known(f"services.joint.{name}", members, scales, "scale")
        if name in own or len(set(members)) < len(members):
            raise _fault(f"services.joint.{name}", "use a new name, and list each scale once.")
        if lacking := [member for member in members if scales[member][1].cutoff is None]:
            raise _fault(f"services.joint.{name}", f"{lacking[0]} has no cutoff. Give it one.")
    modelled = [name for name, (_, scale) in scales.items() if scale.model]
    calibrations = [*modelled, *links_of(settings, instruments)]
    _known("calibration.parameters", settings.calibration.parameters, calibrations, "calibration")
    _known("validation", settings.validation, instruments, "instrument")
    for name, each in settings.validation.items():
        if each.retest and each.retest[0].casefold() == each.retest[1].casefold():
            raise _fault(f"validation.{name}.retest", "name two different occasions.")
        if each.retest and occasions:
            labels = [label.casefold() for label in each.retest]
            _known(f"validation.{name}.retest", labels, occasions, "occasion")
    return settings


def _check_cohorts(settings: Settings) -> None:
    windows = sorted(settings.reviews.items(), key=lambda named: named[1].first_day)
    for (earlier, one), (later, other) in pairwise(windows):
        if other.first_day <= one.last_day:
            raise _fault(
                f"reviews.{later}",
                f"it opens on day {other.first_day}, and overlaps {earlier}, which closes on day "
                f"{one.last_day}. Give each day to one review.",
            )
    listed: dict[str, str] = {}
    for ending, reasons in settings.endings.items():
        for reason in reasons:
            if (first := listed.setdefault(reason_key(reason), ending)) != ending:
                raise _fault(f"endings.{ending}", f"'{reason}' is under {first} too. List it once.")
    for name in settings.standard_services.keys() - set(settings.standards):
        raise _fault(f"standard_services.{name}", "it is not under `standards`. Add it there.")


def _check_comparisons(settings: Settings) -> None:
    for name in settings.compare_by:
        if name in (*FIELDS, *EPISODE_FIELDS) and name not in GROUPING_FIELDS:
            remedy = f"Name an attribute, or one of {', '.join(GROUPING_FIELDS)}."
            raise _fault("compare_by", f"{name} does not put episodes into groups. {remedy}")
    for name in settings.initiatives.keys() & {"service", *settings.compare_by}:
        raise _fault(f"initiatives.{name}", "groups are compared under this name. Rename it.")


def _check_bands(settings: Settings) -> None:
    stored = settings.stored_attributes
    for name, limits in settings.attribute_bands.items():
        key = f"attribute_bands.{name}"
        if any(low >= high for low, high in pairwise(limits)):
            raise _fault(key, "list each number once, lowest first, as in [30, 45].")
        if name in (*FIELDS, *EPISODE_FIELDS):
            raise _fault(key, f"{name} is no attribute. Name a column of numbers, such as age.")
        for other in stored:
            if other != name and other.lower() == name.lower():
                raise _fault(key, f"the attribute is called {other}. Spell it that way.")
            if other.lower() == f"{name}_band".lower():
                raise _fault(key, f"{other} is an attribute already. Keep that, or these bands.")


def _fault(key: str, message: str) -> UserError:
    return UserError(f"{FILE_NAME}: {key}: {message}")


def _known(key: str, names: Iterable[str], known: Collection[str], noun: str) -> None:
    for name in names:
        if name not in known:
            hint = did_you_mean(name, known)
            if not hint and noun == "scale":
                hint = did_you_mean(f"{name}.total", known)
            hint = hint or f" Use one of {', '.join(list(known)[:20])}."
            raise _fault(key, f"there is no {noun} '{name}'.{hint}")


def _check_reading(
    key: str, reading: Reading, settings: Settings, instruments: Mapping[str, Instrument]
) -> None:
    fields = [*FIELDS, *EPISODE_FIELDS, *settings.stored_attributes]
    _known(f"{key}columns", reading.columns, fields, "field or attribute")
    for name in (name for name in reading.columns if name not in EPISODE_FIELDS):
        if not reading.columns[name]:
            raise _fault(f"{key}columns.{name}", "give a header, or remove the key.")
    _known(f"{key}item_columns", reading.item_columns, instruments, "instrument")
    for name, headers in reading.item_columns.items():
        if isinstance(headers, dict):
            items = [item.name for item in instruments[name].asked]
            _known(f"{key}item_columns.{name}", headers, items, "item")
        elif "{n}" not in headers:
            raise _fault(f"{key}item_columns.{name}", "put {n} where the item's number goes.")
    _known(f"{key}score_columns", reading.score_columns, named_scales(instruments), "scale")
    every = [*instruments, *(item.name for each in instruments.values() for item in each.asked)]
    _known(f"{key}already_reversed", reading.already_reversed, every, "instrument or item")
    _known(f"{key}codes_start_at", reading.codes_start_at, every, "instrument or item")
    _known(f"{key}codes", reading.codes, every, "instrument or item")
    for name, codes in reading.codes.items():
        n_responses = [
            len(item.choices)
            for each in instruments.values()
            for item in each.asked
            if name in (each.id, item.name)
        ]
        if n_responses and (len(codes) not in n_responses or len(set(codes)) < len(codes)):
            raise _fault(
                f"{key}codes.{name}",
                f"give {n_responses[0]} different codes: one for each response, lowest first.",
            )
    try:
        codecs.lookup(reading.encoding or "utf-8")
        b"text".decode(reading.encoding or "utf-8", "ignore")
    except LookupError:
        raise _fault(f"{key}encoding", "unknown encoding. Use a name such as cp1250.") from None
