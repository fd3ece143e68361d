"""An indicator's rule in words, for a funder to read beside its figures."""

from outcomes.resources import BUILTIN
from outcomes.settings.schema import Review
from outcomes.standards.schema import END, Indicator, Range, Standard

_OF_MEASURES = {
    "recovery": "Of the finished courses, less those known to begin on the well side, those that "
    "ended on the well side of every measure.",
    "reliable_recovery": "Of the finished courses, less those known to begin on the well side, "
    "those that both recovered and improved reliably.",
    "improvement": "Of the finished courses, those that improved reliably on a measure and got "
    "reliably worse on none.",
}
_RULES_OF_MEASURES = {
    "recovery": "ended on the well side of every measure",
    "reliable_recovery": "recovered, and improved reliably",
    "improvement": "improved reliably on a measure, and got reliably worse on none",
}
_DAY_ZERO = {"start": "starting", "first_case": "first being a case", "end": "leaving"}


def definition_of(standard: Standard, name: str, reviews: dict[str, Review]) -> str:
    """Returns who is counted, and what meets the indicator. `reviews` are the settings' own."""
    indicator = standard.indicators[name]
    if indicator.rule is None:
        return f"{_OF_MEASURES[name.removesuffix(BUILTIN)]} {_measures(standard)}"
    sentences = [_rule(indicator, reviews | standard.reviews)]
    for attribute, group in indicator.where.items():
        values = _limits(group) if isinstance(group, Range) else " or ".join(group)
        sentences.append(f"It is kept to those whose {attribute} is {values}.")
    if indicator.finished_only:
        sentences.append("Only finished courses count.")
    if indicator.leave_out:
        endings = " or ".join(indicator.leave_out).replace("_", " ")
        sentences.append(f"Episodes that ended as {endings} are left out.")
    if indicator.rule in ("scale", "ended_as") and not indicator.met.seen:
        fate = "count as not meeting it" if indicator.missing == "not_met" else "are left out"
        sentences.append(f"People with no {'score' if indicator.scale else 'reason'} {fate}.")
    return " ".join(sentences)


def rule_of(standard: Standard, name: str, reviews: dict[str, Review]) -> str:
    """Returns what meets the indicator, in few enough words to stand beside its name."""
    indicator = standard.indicators[name]
    if indicator.rule is None:
        return _RULES_OF_MEASURES[name.removesuffix(BUILTIN)]
    if indicator.stayed_days:
        otherwise = ", or completed sooner" if indicator.or_completed else ""
        return f"stayed {indicator.stayed_days} days{otherwise}"
    if indicator.ended_as:
        return f"ended as {indicator.ended_as.replace('_', ' ')}, of those who left"
    if indicator.no_return_days:
        return f"did not start again within {indicator.no_return_days} days of completing"
    if indicator.scale is None:
        return f"started within {indicator.waited_days} days of referral"
    return ", ".join(_test_of_score(indicator, reviews | standard.reviews))


def _rule(indicator: Indicator, reviews: dict[str, Review]) -> str:
    if indicator.stayed_days:
        otherwise = " or completed" if indicator.or_completed else ""
        return f"Of those who started, those who stayed {indicator.stayed_days} days{otherwise}."
    if indicator.ended_as:
        return f"Of those who left, those who ended as {indicator.ended_as.replace('_', ' ')}."
    if indicator.no_return_days:
        days = indicator.no_return_days
        return f"Of those who completed, those who did not start again within {days} days."
    if indicator.scale is None:
        days = indicator.waited_days or 0
        return f"Of those referred who started, those who did so within {days} days."
    return (
        f"Of those with a baseline{_range(indicator.among)} on {indicator.scale}, those with "
        f"{' '.join(_test_of_score(indicator, reviews))}."
    )


def _test_of_score(indicator: Indicator, reviews: dict[str, Review]) -> tuple[str, str]:
    """Returns the words for what a score must be, and for when."""
    when = "at the end of treatment"
    if review := reviews.get(indicator.at or END):
        when = f"{review.first_day} to {review.last_day} days after {_DAY_ZERO[review.after]}"
    met = indicator.met
    tests = [
        f"a score{_range(met)}" if _range(met) or met.seen else "",
        f"an improvement of {met.improved_by:g} or more" if met.improved_by else "",
        f"an improvement of {met.improved_percent:g}% or more" if met.improved_percent else "",
        "a reliable improvement" if met.reliably_improved else "",
    ]
    return " and ".join(filter(None, tests)), when


def _range(limits: Range) -> str:
    return f" of {_limits(limits)}" if _limits(limits) else ""


def _limits(limits: Range) -> str:
    ends = [(limits.at_least, "or more"), (limits.at_most, "or less")]
    return " and ".join(f"{value:g} {side}" for value, side in ends if value is not None)


def _measures(standard: Standard) -> str:
    measures = [
        " or ".join(
            each.scale + (f" (cutoff {each.cutoff:g})" if each.cutoff is not None else "")
            for each in choices
        )
        for choices in standard.measures.values()
    ]
    sessions = standard.finished.min_sessions
    finished = f" A finished course has {sessions} sessions or more." if sessions else ""
    return f"The measures are {', and '.join(measures)}.{finished}"
