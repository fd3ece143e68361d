"""Which services need attention, and on what."""

from collections import defaultdict

from outcomes.report.indicators import Indicators
from outcomes.report.marts import Row
from outcomes.report.measure import Measure
from outcomes.report.wording import Remark, listed

_EVERY_NAME, _MOST_NAMED = 1000, 4
"""On a page of all services, a sentence names this many outcomes and counts the rest."""


def attention_of(
    service: str | None, measures: list[Measure], standards: list[Indicators], findings: list[Row]
) -> list[Remark]:
    """Returns the bad news first. A page of all services has only the strong signals."""
    verdicts: dict[str, list[Row]] = defaultdict(list)
    for measure in (each for each in measures if each.row["method"]):
        for row in measure.services:
            verdicts[row["service"]].append(row | {"name": measure.short_title})
    short: dict[str | None, list[str]] = defaultdict(list)
    for standard in standards:
        others = (row for rows in standard.by_service.values() for row in rows.values())
        for row in (*standard.rows, *others):
            if row["comparison"]:
                verdicts[row["service"]].append(row["comparison"] | {"name": f"“{row['name']}”"})
            if row["against_target"] == "clearly_short":
                short[row["service"]].append(f"“{row['name']}”")
    most = _EVERY_NAME if service else _MOST_NAMED
    names = [service] if service else sorted(verdicts)
    worse, better = (_signals(way, names, verdicts, most) for way in ("worse", "better"))
    under = [
        Remark("worse", f"{_who(name)} clearly short of target on {listed(own, most)}.", name)
        for name, own in short.items()
    ]
    falling = [
        Remark(
            "worse",
            f"At {row['service']}, “{row['name']}” has been worse since {row['since']:%B %Y}."
            if row["service"]
            else f"“{row['name']}” has been worse since {row['since']:%B %Y}.",
            row["service"],
        )
        for row in findings
        if row["direction"] == "worse"
    ]
    if service:
        own = verdicts[service]
        bad = [*worse, *_hint("worse", service, own), *under, *falling]
        return [*bad, *better, *_hint("better", service, own), *_coverage(service, own)]
    judged = {name for name in names if any(row["signal"] for row in verdicts[name])}
    hinted = [
        x
        for x in names
        if _flagged("worse", verdicts[x], False) and not _flagged("worse", verdicts[x], True)
    ]
    quiet = []
    if hinted:
        quiet.append(Remark("", f"Weaker signals point to {listed(hinted, _MOST_NAMED)}."))
    if judged and not worse and not better:
        quiet.append(Remark("", "No service that was compared stands out strongly."))
    if len(names) > 1 and (never := [name for name in names if name not in judged]):
        said = f"{listed(never, _MOST_NAMED)} could not" if judged else "No service could"
        quiet.append(Remark("", f"{said} be compared."))
    return [*worse, *under, *falling, *better, *quiet]


def _who(service: str | None) -> str:
    return f"{service} is" if service else "Overall, we are"


def _flagged(way: str, rows: list[Row], is_strong: bool) -> list[str]:
    return [
        x["name"] for x in rows if x["signal"] == way and (x.get("signal_level") != 95) == is_strong
    ]


def _signals(way: str, names: list[str], verdicts: dict[str, list[Row]], most: int) -> list[Remark]:
    flagged = {name: _flagged(way, verdicts[name], is_strong=True) for name in names}
    return [
        Remark(way, f"{name} did {way} than expected on {listed(flagged[name], most)}.", name)
        for name in sorted(names, key=lambda name: -len(flagged[name]))
        if flagged[name]
    ]


def _hint(way: str, service: str, rows: list[Row]) -> list[Remark]:
    names = _flagged(way, rows, is_strong=False)
    if not names:
        return []
    text = f"There is a hint that {service} did {way} on {listed(names, _EVERY_NAME)}."
    return [Remark(way, text)]


def _coverage(service: str, rows: list[Row]) -> list[Remark]:
    """Says how much of the service's work was compared, since no signal is not a clean bill."""
    n_judged = sum(bool(row["signal"]) for row in rows)
    if not rows:
        return []
    if not n_judged:
        return [Remark("", f"{service} has no verdict. On {rows[0]['name']}: {rows[0]['status']}.")]
    scope = f"{n_judged} of its {len(rows)} outcomes" if len(rows) > 1 else "its one outcome"
    is_quiet = all(row["signal"] in (None, "none") for row in rows)
    ending = ", and does not stand out there." if is_quiet else "."
    return [Remark("", f"{service} was compared with other services on {scope}{ending}")]
