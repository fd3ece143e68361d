"""The remarks that tell a reader which services need attention, and on which outcomes."""

from collections import defaultdict

from outcomes.report.indicators import Indicators
from outcomes.report.marts import Row
from outcomes.report.measure import Measure
from outcomes.report.wording import Remark, listed, standing_of

_MOST_NAMED = 4
"""On a page of all services, a sentence names this many things and counts the rest."""


def attention_of(
    service: str | None,
    measures: list[Measure],
    standards: list[Indicators],
    trend_findings: list[Row],
) -> list[Remark]:
    """Returns remarks on services that stand out, miss a target or are getting worse.

    Bad news comes first. A page of all services names only what stands out once all its services
    and outcomes are allowed for.
    """
    verdicts: dict[str, list[Row]] = defaultdict(list)
    for measure in measures:
        # A joint measure has no method, and is not compared between services.
        if not measure.row["method"]:
            continue
        for row in measure.services:
            verdicts[row["service"]].append(row | {"name": measure.short_title})
    missed_targets: dict[str | None, list[str]] = defaultdict(list)
    for standard in standards:
        others = (row for rows in standard.by_service.values() for row in rows.values())
        for row in (*standard.rows, *others):
            if row["comparison"]:
                verdicts[row["service"]].append(row["comparison"] | {"name": f"“{row['name']}”"})
            if row["against_target"] == "clearly_short" and (service or row["stands_out"]):
                missed_targets[row["service"]].append(f"“{row['name']}”")
    most = None if service else _MOST_NAMED
    services = [service] if service else sorted(verdicts)
    worse, better = (
        _strong_signal_remarks(direction, services, verdicts, most)
        for direction in ("worse", "better")
    )
    short_of_target = [
        Remark(
            "worse",
            f"{_subject_and_verb(name)} clearly short of target on {listed(missed, most)}.",
            name,
        )
        for name, missed in missed_targets.items()
    ]
    worsening = [
        Remark(
            "worse",
            f"At {row['service']}, “{row['name']}” has been worse since {row['since']:%B %Y}."
            if row["service"]
            else f"“{row['name']}” has been worse since {row['since']:%B %Y}.",
            row["service"],
        )
        for row in trend_findings
        if row["direction"] == "worse" and (service or row["stands_out"])
    ]
    if service:
        rows = verdicts[service]
        return [
            *worse,
            *short_of_target,
            *worsening,
            *better,
            *_variation_remarks(service, rows),
            *_coverage_remarks(service, rows),
        ]
    compared = {name for name in services if any(row["signal"] for row in verdicts[name])}
    neutral = []
    if compared and not worse and not better:
        neutral.append(Remark("", "No service that was compared stands out strongly."))
    if len(services) > 1 and (not_compared := [name for name in services if name not in compared]):
        subject = (
            f"{listed(not_compared, _MOST_NAMED)} could not" if compared else "No service could"
        )
        neutral.append(Remark("", f"{subject} be compared."))
    return [*worse, *short_of_target, *worsening, *better, *neutral]


def _subject_and_verb(service: str | None) -> str:
    return f"{service} is" if service else "Overall, we are"


def _outcomes_where(standing: str, rows: list[Row]) -> list[str]:
    return [row["name"] for row in rows if standing_of(row) == standing]


def _strong_signal_remarks(
    direction: str, services: list[str], verdicts: dict[str, list[Row]], most: int | None
) -> list[Remark]:
    """Returns a remark on each service with strong signals. The one with the most comes first."""
    outcomes = {name: _outcomes_where(direction, verdicts[name]) for name in services}
    return [
        Remark(
            direction,
            f"{name} did {direction} than expected on {listed(outcomes[name], most)}.",
            name,
        )
        for name in sorted(services, key=lambda name: -len(outcomes[name]))
        if outcomes[name]
    ]


def _variation_remarks(service: str, rows: list[Row]) -> list[Remark]:
    """Names the outcomes on which the service differs from the others without standing out."""
    return [
        Remark(
            "",
            f"{service} is {side} the others on {listed(names, most=None)}, but services vary "
            "this much.",
        )
        for side in ("below", "above")
        if (names := _outcomes_where(side, rows))
    ]


def _coverage_remarks(service: str, rows: list[Row]) -> list[Remark]:
    """Says on how many outcomes the service was compared.

    Having no signal is not good news if the service could not be compared.
    """
    n_compared = sum(bool(row["signal"]) for row in rows)
    if not rows:
        return []
    if not n_compared:
        return [Remark("", f"{service} has no verdict. On {rows[0]['name']}: {rows[0]['status']}.")]
    scope = f"{n_compared} of its {len(rows)} outcomes" if len(rows) > 1 else "its one outcome"
    has_no_signal = all(standing_of(row) in (None, "none") for row in rows)
    ending = ", and does not stand out there." if has_no_signal else "."
    return [Remark("", f"{service} was compared with other services on {scope}{ending}")]
