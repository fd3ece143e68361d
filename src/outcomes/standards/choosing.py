"""Reading standards, and checking the chosen ones against the instruments."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from pathlib import Path

from outcomes.documents import read_folder, validated
from outcomes.errors import UserError, did_you_mean
from outcomes.instruments import Instrument
from outcomes.settings import Settings
from outcomes.settings.links import JudgedScale, judged_scales
from outcomes.standards.indicators import NO_PERCENT_OF_THETA, check_targets, completed_indicators
from outcomes.standards.schema import Choice, Standard


def read_standards(folder: Path) -> dict[str, Standard]:
    return read_folder(folder, partial(validated, Standard))


@cache
def builtin_standards() -> dict[str, Standard]:
    return read_standards(Path(__file__).parent / "builtin")


def chosen_standards(
    names: Sequence[str],
    known: Mapping[str, Standard],
    instruments: Mapping[str, Instrument],
    settings: Settings | None = None,
) -> list[Standard]:
    """Returns the named standards, with every threshold and indicator filled in."""
    chosen, settings = [], settings or Settings()
    scales = judged_scales(settings, instruments) if names else {}
    for name in dict.fromkeys(names):
        if name not in known:
            hint = did_you_mean(name, known) or f" Use one of {', '.join(known)}."
            raise UserError(
                f"outcomes.yml: standards: there is no standard '{name}'.{hint} Your own go in "
                "standards/."
            )
        measures = {}
        for measure, choices in known[name].measures.items():
            place = f"The standard {name}: measures.{measure}"
            if choices[-1].problems:
                raise UserError(f"{place}: end the list with a scale that has no `problems`.")
            measures[measure] = [_completed(each, place, scales) for each in choices]
        indicators = completed_indicators(known[name], settings, scales)
        chosen.append(
            known[name].model_copy(update={"measures": measures, "indicators": indicators})
        )
    check_targets(chosen, settings)
    return chosen


def _completed(choice: Choice, place: str, scales: Mapping[str, JudgedScale]) -> Choice:
    if choice.scale not in scales:
        hint = did_you_mean(choice.scale, scales) or did_you_mean(f"{choice.scale}.total", scales)
        raise UserError(
            f"{place}: there is no scale '{choice.scale}'.{hint} Name it as instrument.scale, or "
            "define it in instruments/."
        )
    scale = scales[choice.scale]
    cutoff = scale.cutoff if choice.cutoff is None else choice.cutoff
    if cutoff is None and not scale.has_cutoff:
        raise UserError(f"{place}: {choice.scale} has no cutoff. Give it one here.")
    if scale.is_link and choice.goal.percent:
        raise UserError(f"{place}: goal.percent: {NO_PERCENT_OF_THETA} Give `score` instead.")
    low, high = scale.low, scale.high
    for key, score in (("cutoff", cutoff), ("goal.score", choice.goal.score)):
        if score is not None and not low <= score <= high + 1:
            raise UserError(
                f"{place}: {key} is {score:g}, but {choice.scale} runs from {low:g} to {high:g}. "
                "Correct it."
            )
    if not all(any(map(str.isalnum, problem)) for problem in choice.problems):
        raise UserError(f"{place}: a problem is blank. Give a code, such as F43.1.")
    least = choice.reliable_change or scale.reliable_change
    return choice.model_copy(update={"cutoff": cutoff, "reliable_change": least})
