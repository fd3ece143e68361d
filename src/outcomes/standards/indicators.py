"""Checking a standard's indicators against the workspace, and adding what the settings give."""

from collections.abc import Mapping

from outcomes.errors import UserError, did_you_mean
from outcomes.resources import BUILTIN
from outcomes.settings import Settings
from outcomes.settings.links import JudgedScale
from outcomes.standards.schema import END, OF_MEASURES, Indicator, Met, Range, Standard

PROBLEM = "problem"
"""`where` may name this field of an episode, as well as any attribute."""
NO_PERCENT_OF_THETA = "a link's score is θ, which has no true zero to take a percentage from."


def completed_indicators(
    standard: Standard, settings: Settings, scales: Mapping[str, JudgedScale]
) -> dict[str, Indicator]:
    """Returns a standard's indicators, checked, with the settings' targets and benchmarks.

    Those that come from the standard's measures are first. Where the standard gives the name of one
    to a rule of its own, ours is NAME_builtin.
    """
    taken = {name for name, each in standard.indicators.items() if each.rule}
    of_measures = {
        name + BUILTIN if name in taken else name: Indicator()
        for name in OF_MEASURES
        if standard.measures
    }
    completed = {}
    for name, each in (of_measures | standard.indicators).items():
        place = f"The standard {standard.id}: indicators.{name}"
        if fault := _fault(name, each, standard, settings, scales):
            raise UserError(place + fault)
        key = f"{standard.id}.{name}"
        usual_name = name.replace("_", " ").capitalize()
        if not each.rule:
            usual_name = OF_MEASURES[name.removesuffix(BUILTIN)]
        completed[name] = each.model_copy(
            update={
                "name": each.name or usual_name,
                "target": settings.targets.get(key, each.target),
                "benchmark": settings.benchmarks.get(key, each.benchmark),
            }
        )
    return completed


def check_targets(standards: list[Standard], settings: Settings) -> None:
    known = [f"{each.id}.{name}" for each in standards for name in each.indicators]
    for key, given in (("targets", settings.targets), ("benchmarks", settings.benchmarks)):
        for name in sorted(given.keys() - set(known)):
            raise UserError(
                f"outcomes.yml: {key}.{name}: no chosen standard has this indicator."
                f"{did_you_mean(name, known)} Name it as standard.indicator."
            )


def _fault(
    name: str,
    indicator: Indicator,
    standard: Standard,
    settings: Settings,
    scales: Mapping[str, JudgedScale],
) -> str | None:
    """Returns the rest of the key and what is wrong there, if anything is."""
    if indicator.rule is None:
        is_of_measures = name.removesuffix(BUILTIN) in OF_MEASURES and standard.measures
        if not is_of_measures or indicator.model_fields_set - {"name", "target", "benchmark"}:
            return ": give `scale`, `stayed_days`, `ended_as`, `waited_days` or `no_return_days`."
    if indicator.finished_only and not standard.measures:
        return ".finished_only: only a standard with `measures` has finished courses. Remove it."
    stored = [PROBLEM, *map(str.lower, settings.stored_attributes)]
    for attribute, group in indicator.where.items():
        if attribute.lower() not in stored:
            return (
                f".where.{attribute}: it is not stored.{did_you_mean(attribute, stored)} List it "
                "under `attributes` in outcomes.yml."
            )
        if fault := _group_fault(group, is_problem=attribute.lower() == PROBLEM):
            return f".where.{attribute}: {fault}"
    if indicator.scale is None:
        return None
    reviews = [*standard.reviews, *settings.reviews, END]
    if indicator.at not in reviews:
        return (
            f".at: there is no review '{indicator.at}'. Use one of {', '.join(reviews)}, or "
            "declare it under `reviews`."
        )
    return _scale_fault(indicator.scale, indicator, scales)


def _group_fault(group: list[str] | Range, is_problem: bool) -> str | None:
    """Returns what is wrong with one entry under `where`, if anything is."""
    if isinstance(group, list):
        if is_problem and not all(any(map(str.isalnum, code)) for code in group):
            return "a problem is blank. Give a code, such as F43.1."
    elif is_problem:
        return "a problem has no range. List its codes, as in [F43.1]."
    elif group == Range():
        return "give `at_least` or `at_most`, or list the values."
    elif (
        group.at_least is not None and group.at_most is not None and group.at_least > group.at_most
    ):
        return "`at_least` is above `at_most`. Swap them."
    return None


def _scale_fault(name: str, indicator: Indicator, scales: Mapping[str, JudgedScale]) -> str | None:
    instruments = {key.partition(".")[0] for key in scales}
    if name in instruments and (indicator.met, indicator.among) == (Met(seen=True), Range()):
        return None
    if name not in scales:
        hint = did_you_mean(name, scales) or did_you_mean(f"{name}.total", scales)
        return (
            f".scale: there is no scale '{name}'.{hint} Name it as instrument.scale, or define it "
            "in instruments/."
        )
    if scales[name].is_link and indicator.met.improved_percent:
        return f".met.improved_percent: {NO_PERCENT_OF_THETA} Use `improved_by` instead."
    low, high = scales[name].low, scales[name].high
    for key, limits in (("among", indicator.among), ("met", indicator.met)):
        least = low if limits.at_least is None else max(low, limits.at_least)
        most = high if limits.at_most is None else min(high, limits.at_most)
        if least > most:
            return f".{key}: no score passes, as {name} runs from {low:g} to {high:g}. Correct it."
    return None
