"""The endings, reviews and indicators as the tables that dbt reads."""

from collections.abc import Iterator, Sequence
from typing import get_args

import polars as pl

from outcomes.analysis.effects import LAST, dated_label
from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.resources import BUILTIN
from outcomes.settings import Settings
from outcomes.settings.schema import Ending, Review
from outcomes.standards import Standard
from outcomes.standards.definitions import definition_of, rule_of
from outcomes.standards.indicators import PROBLEM
from outcomes.standards.schema import END, Indicator, Met, Range
from outcomes.workspace import Workspace

_REVIEWS = schema_of(
    text="standard review occasion take after", whole="position first_day last_day"
)
_INDICATORS = schema_of(
    text="outcome standard standard_name standard_note indicator name kind instrument scale "
    "review review_standard ended_as benchmark_source definition rule",
    whole="position days",
    real="among_at_least among_at_most at_least at_most improved_by improved_percent target "
    "benchmark benchmark_low benchmark_high",
    flag="reliably_improved seen judges_scores missing_is_not_met finished_only is_by_start "
    "or_completed is_after_end is_users",
    texts="leave_out",
)
_GROUPS = schema_of(
    text="standard indicator attribute value", real="at_least at_most", flag="is_problem"
)
_COUNTED_FROM_THE_START = ("at_review", "stayed_days", "waited_days")


def cohort_tables(workspace: Workspace, occasions: Sequence[str]) -> dict[str, pl.DataFrame]:
    """Returns the tables of endings, reviews and indicators, by their names in `inputs`."""
    settings, standards = workspace.settings, workspace.standards
    usual = {ending: [ending] for ending in get_args(Ending)}
    endings = [
        {"ending": ending, "reason": reason, "is_listed": is_listed}
        for is_listed, known in ((False, usual), (True, settings.endings))
        for ending, reasons in known.items()
        for reason in reasons
    ]
    reviews = [*_reviews(None, settings.reviews, occasions)]
    reviews += [row for each in standards for row in _reviews(each.id, each.reviews, occasions)]
    declared = [(each, *named) for each in standards for named in each.indicators.items()]
    # The models join on `position`, which is an indicator's number among all that are chosen.
    indicators = [
        _indicator(settings, standard, name, indicator)
        | {"position": number, "is_users": standard.id in workspace.own_standards}
        for number, (standard, name, indicator) in enumerate(declared, 1)
    ]
    groups = [
        {"standard": standard.id, "indicator": name, "attribute": attribute}
        | {"is_problem": attribute.lower() == PROBLEM}
        | allowed
        for standard, name, indicator in declared
        for attribute, group in indicator.where.items()
        for allowed in _allowed(group)
    ]
    services = [
        {"standard": standard, "service": service}
        for standard, names in settings.standard_services.items()
        for service in names
    ]
    return {
        "endings": table_of(endings, schema_of(text="ending reason", flag="is_listed")),
        "reviews": table_of(reviews, _REVIEWS),
        "indicators": table_of(indicators, _INDICATORS),
        "indicator_groups": table_of(groups, _GROUPS),
        "standard_services": table_of(services, schema_of(text="standard service")),
    }


def _allowed(group: list[str] | Range) -> list[Row]:
    """Returns a row for each value that puts someone in the group, or one row for its range."""
    if isinstance(group, Range):
        return [group.model_dump()]
    return [{"value": value} for value in group]


def _reviews(
    standard: str | None, reviews: dict[str, Review], occasions: Sequence[str]
) -> Iterator[Row]:
    """Yields a row for each review, numbered in order of time.

    `occasion` is the review's name in effect_sizes, for those that are part of that model.
    """
    in_order = sorted(reviews.items(), key=lambda named: named[1].first_day)
    for number, (name, review) in enumerate(in_order, 1):
        is_modelled = standard is None and review.after == "start"
        occasion = f"{LAST} review" if name == LAST else dated_label(name, occasions)
        yield review.model_dump() | {
            "standard": standard,
            "review": name,
            "position": number,
            "occasion": occasion if is_modelled else None,
        }


def _indicator(settings: Settings, standard: Standard, name: str, indicator: Indicator) -> Row:
    """Returns an indicator's row of `inputs.indicators`."""
    instrument, _, scale = (indicator.scale or "").partition(".")
    review = (settings.reviews | standard.reviews).get(indicator.at or "")
    is_at_end = indicator.at == END and review is None
    is_after_end = review is not None and review.after == "end"
    if not indicator.scale:
        kind = indicator.rule or name.removesuffix(BUILTIN)
    elif is_at_end:
        kind = "at_end"
    else:
        kind = "at_review"
    benchmark = indicator.benchmark.model_dump() if indicator.benchmark else {}
    return indicator.met.model_dump() | {
        "outcome": f"{standard.id}.{name}",
        "standard": standard.id,
        "standard_name": standard.name or standard.id,
        "standard_note": standard.note,
        "indicator": name,
        "name": indicator.name,
        "definition": definition_of(standard, name, settings.reviews),
        "rule": rule_of(standard, name, settings.reviews),
        "kind": kind,
        "is_by_start": kind in _COUNTED_FROM_THE_START
        and not (indicator.finished_only or is_after_end),
        "is_after_end": is_after_end,
        "or_completed": indicator.or_completed,
        "judges_scores": bool(indicator.scale) and indicator.met != Met(seen=True),
        "instrument": instrument or None,
        "scale": scale or None,
        "review_standard": standard.id if indicator.at in standard.reviews else None,
        "review": None if is_at_end else indicator.at,
        "among_at_least": indicator.among.at_least,
        "among_at_most": indicator.among.at_most,
        "ended_as": indicator.ended_as,
        "days": indicator.stayed_days or indicator.no_return_days or indicator.waited_days,
        "missing_is_not_met": indicator.missing == "not_met",
        "finished_only": indicator.finished_only,
        "leave_out": indicator.leave_out,
        "target": indicator.target,
        "benchmark": benchmark.get("rate"),
        **{f"benchmark_{key}": benchmark.get(key) for key in ("low", "high", "source")},
    }
