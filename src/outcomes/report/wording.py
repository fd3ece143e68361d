"""The numbers as sentences."""

from datetime import date
from typing import NamedTuple

from outcomes.report.marts import Row

_SIZES = ((0.8, "large"), (0.5, "medium"), (0.2, "small"), (0.0, "very small"))
"""Cohen's conventions."""
ADMITTED_BY_CUTOFF = (
    "Nearly everyone began on the worse side of the cutoff. People chosen for a bad score tend to "
    "score better next time even with no help, so some or all of this may not be real change."
)


class Remark(NamedTuple):
    way: str
    """This is better or worse, where the sentence says so."""
    text: str
    service: str | None = None
    """In the site, the remark links to this service's page."""


def count(n: int | None) -> str:
    return "*" if n is None else f"{n:,}"


def percent(share: float | None) -> str:
    return "*" if share is None else f"{share:.0%}"


def number(value: float) -> str:
    return f"{round(value, 1):g}"


def day(when: date | None) -> str:
    return f"{when.day} {when:%B %Y}" if when else ""


def label(name: str) -> str:
    return name.replace("_", " ")


def scale_title(scale: Row) -> str:
    """A part of an instrument is never called by the whole's name. Empty for joint measures."""
    return scale["instrument_name" if scale["is_whole"] else "short_name"] or ""


def occasion(name: str) -> str:
    if name.isdigit():
        return f"assessment {name}"
    return "the last assessment" if name in ("last", "last by date") else f"“{label(name)}”"


def listed(names: list[str], most: int = 12) -> str:
    names = [*names[:most], f"{len(names) - most} more"] if len(names) > most else names
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def about(row: Row, column: str) -> str:
    """Returns a count, and says so if it is rounded."""
    return f"about {row[column]:,}" if row["is_rounded"] else f"{row[column]:,}"


def people(row: Row, column: str) -> str:
    return f"{about(row, column)} {'person' if row[column] == 1 else 'people'}"


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def units(scale: Row) -> str:
    return scale.get("units") or "points"


def well(scale: Row) -> str:
    """Returns the word for someone who has crossed the scale's cutoff."""
    return scale.get("well_side") or "recovered"


def who_was_seen(row: Row, scope: str = "") -> str:
    """Returns how many are counted and how many were followed up, with no capital letter."""
    if row["n_started"] is None:
        return f"the counts{scope} are too small to show."
    if row["n_started"] == 0:
        return f"nobody has left treatment yet{scope}."
    # A period counts people by their end, and so does all time where some are still in treatment.
    is_dated = row["period"] != "all" or (scope and "all time" not in scope)
    verb = "left treatment" if row["n_open"] != 0 else "were last seen" if is_dated else "started"
    text = f"{people(row, 'n_started')} {verb}{scope}"
    if row["n_paired"] == 0:
        return f"{text}, and nobody has been followed up yet."
    if row["n_paired"] is None:
        return f"{text}. The number followed up is hidden, to protect a small count."
    share = "" if row["paired_rate"] is None else f" ({percent(row['paired_rate'])})"
    return f"{text}, and {row['n_paired']:,}{share} were followed up."


def who_got_better(row: Row) -> list[str]:
    rates = {"improvement_rate": "improved reliably", "deterioration_rate": "got reliably worse"}
    parts = [
        f"{percent(row[rate])} {verb}" for rate, verb in rates.items() if row[rate] is not None
    ]
    said = [f"Of those, {' and '.join(parts)}."] if parts else []
    if row["recovery_rate"] is not None:
        said.append(
            f"Of the {row['n_cases']:,} who began on the worse side of the cutoff, "
            f"{percent(row['recovery_rate'])} {_became_well(row)} (95% interval "
            f"{percent(row['recovery_rate_low'])} to {percent(row['recovery_rate_high'])})."
        )
        if has_cautious_rate(row):
            said.append(
                f"It is {percent(row['all_cases_recovery_rate'])} if those not followed up count "
                f"as not {well(row)}."
            )
    if row["n_open"]:
        said.append(
            sentence(f"{about(row, 'n_open')} are still in treatment, and are not counted.")
        )
    return said


def has_cautious_rate(row: Row) -> bool:
    return row["all_cases_recovery_rate"] is not None and row["n_all_cases"] > (row["n_cases"] or 0)


def _became_well(scale: Row) -> str:
    return f"were {well(scale)} at their last score" if scale.get("well_side") else well(scale)


def change_of_cases(row: Row) -> str:
    """People who never used a drug cannot use less of it, and would water the change down."""
    change = row["mean_case_change"]
    moved = f"{'rose' if change > 0 else 'fell'} by {number(abs(change))} {units(row)}"
    or_so = " or so" if row["is_rounded"] else ""
    return (
        f"Among the {row['n_cases']:,}{or_so} who were not {well(row)} at the start and were "
        f"followed up, the average {moved if change else 'hardly moved'} from first score to last."
    )


def starts_as_cases(row: Row) -> bool:
    """Returns whether nearly everyone began as a case, as they do where a cutoff admits them."""
    return (row["n_started"] or 0) >= 20 and (row["n_all_cases"] or 0) >= 0.9 * row["n_started"]


def size_of_change(row: Row, effect: Row | None) -> list[str]:
    """Returns sentences on the average change, from the mixed model where there is one."""
    if effect:
        change, low, high = effect["estimate"], effect["ci_low"], effect["ci_high"]
        is_clear, basis = effect["is_clear"], _changed_meaning(effect, row) + _basis(effect)
        when = f"By {occasion(effect['occasion'])}"
        if effect["method"] == "first_to_last":
            when = "From each person's first score to their last,"
    elif row["mean_change_low"] is not None:
        change, low, high = row["mean_change"], row["mean_change_low"], row["mean_change_high"]
        is_clear = row["is_change_clear"]
        basis = _if_unchanged(row, row["n_started"], row["n_paired"])
        when = "From first score to last, among those followed up,"
    else:
        return []
    form = ".1f" if abs(change) >= 1 else ".2f"
    # Only the exact interval gives the verdict. A public one is wider, and may hold 0 all the same.
    interval = f"the 95% interval runs from {low:+z{form}} to {high:+z{form}}"
    if not is_clear:
        return [
            f"{when} the average score changed by {change:+z{form}} {units(row)}.",
            f"We cannot be sure that it changed at all: {interval}.",
            *basis,
        ]
    if change == 0:
        return [f"{when} the average score changed, but by less than the rounding.", *basis]
    way = "better" if (change > 0) == (row["higher_is"] == "better") else "worse"
    size = next(name for least, name in _SIZES if abs(effect["d"]) >= least) if effect else ""
    judgement = f", {' '.join(filter(None, ['a', size]))} change for the {way}"
    if effect and effect["status_code"] == "items_change_meaning":
        judgement = ""
    elif way == "better" and starts_as_cases(row):
        judgement, basis = "", [*basis, ADMITTED_BY_CUTOFF]
        if effect:
            basis.append(
                "Their first scores are also alike, which makes the effect size too large."
            )
    if effect:
        judgement += f" (effect size {abs(effect['d']):.2f}"
        if effect["reference_d"] is not None:
            judgement += f", or {abs(effect['reference_d']):.2f} against a reference SD"
        judgement += ")"
    least, most = sorted((abs(low), abs(high)))
    return [
        f"{when} the average score {'rose' if change > 0 else 'fell'} by {abs(change):{form}} "
        f"{units(row)}{judgement}.",
        f"We are 95% sure that it lies between {least:{form}} and {most:{form}}."
        if low * high > 0
        else "We are 95% sure that it changed, though rounding blurs by how much.",
        *basis,
    ]


def _changed_meaning(effect: Row, row: Row) -> list[str]:
    """Returns sentences that say why a raw change misleads, and give the better figure."""
    if effect["status_code"] != "items_change_meaning":
        return []
    said = "That figure misleads, because some questions changed their meaning during treatment."
    d, low, high = (effect[name] for name in ("better_d", "better_d_low", "better_d_high"))
    if effect["level"] == "service":
        return [said, "A better one can be given only for all services together."]
    if d is None:
        return [
            said,
            "A better one needs a link that names its anchors: the questions that did not.",
        ]
    if low is None or low <= 0 <= high:
        found = "there is no clear change"
    else:
        way = "better" if (d > 0) == (row["higher_is"] == "better") else "worse"
        found = f"there is a change for the {way}"
    return [said, f"By {effect['better_from']}, {found} (effect size {abs(d):.2f}). Quote that."]


def _basis(effect: Row) -> list[str]:
    """Returns whom the figure covers, and what the model assumes of those who were not seen."""
    covers = f"This covers {people(effect, 'n_persons')}"
    if effect["services_left_out"]:
        covers += f", and nobody at {effect['services_left_out']}"
    if effect["n_left_out"]:
        covers += f". It leaves out {about(effect, 'n_left_out')} others with a score"
    if effect["n_seen"] >= effect["n_persons"]:
        return [f"{covers}."]
    seen = "have two scores" if effect["method"] == "first_to_last" else "were seen then"
    alike = "earlier scores" if effect["method"] == "all_waves" else "first score"
    return [
        f"{covers}.",
        f"Of those covered, {effect['n_seen']:,} {seen}, and the rest are taken to have gone on "
        f"like others with the same {alike}.",
        *_if_unchanged(effect, effect["n_persons"], effect["n_seen"]),
    ]


def _if_unchanged(row: Row, n_started: int | None, n_seen: int | None) -> list[str]:
    if (change := row["if_leavers_unchanged"]) is None or n_started == n_seen:
        return []
    way = "rose" if change > 0 else "fell"
    return [f"If those not followed up ended as they began, it {way} by {abs(change):.1f}."]


def arm_difference(effect: Row, unit: str = "points") -> str:
    """`direction` is there only where people were assigned at random."""
    text = (
        f"The {effect['arm']} arm changed by {effect['estimate']:+z.1f} {unit} compared with "
        f"{effect['reference_arm']}"
    )
    if effect["ci_low"] is None:
        text += ", but the arms are whole services, and too few to tell arm from service."
    else:
        text += f" (95% interval {effect['ci_low']:+z.1f} to {effect['ci_high']:+z.1f})"
        if not effect["is_clear"]:
            text += ": no clear difference."
        elif effect["direction"]:
            text += f", which is {effect['direction']}."
        else:
            text += ". The arms are not marked as randomised, so this need not be due to the arm."
    gap = effect["baseline_difference"]
    if abs(gap * effect["d"]) > 0.1 * abs(effect["estimate"]):
        text += (
            f" At baseline it was already {abs(gap):.1f} {unit} "
            f"{'higher' if gap > 0 else 'lower'}, and an unequal start can by itself make "
            "changes differ."
        )
    return text


def along(points: list[Row]) -> str:
    """Two averages are compared only if they are of nearly the same people."""
    first, last = points[0], points[-1]
    start, end = occasion(first["occasion"]), occasion(last["occasion"])
    if 0.9 <= last["n_persons"] / first["n_persons"] <= 1.1:
        return f"From {first['mean_score']:.1f} at {start} to {last['mean_score']:.1f} at {end}."
    return (
        f"Each point is the average of those who answered then: {about(first, 'n_persons')} at "
        f"{start}, and {last['n_persons']:,} at {end}. As the people differ, the line does not "
        "measure change."
    )


def partly_followed(service: Row, scale: Row) -> str:
    size = "smaller" if service["status_code"] == "low_follow_up" else "larger"
    text = f"{service['service']} followed up a much {size} share than the others"
    if service["paired_rate"] is not None:
        text += f" ({percent(service['paired_rate'])})"
    text += ", so it gets no verdict."
    if None not in (service["recovery_rate"], service["all_cases_recovery_rate"]):
        text += (
            f" Its {'rate' if scale.get('well_side') else 'recovery rate'} is "
            f"{percent(service['recovery_rate'])} among those followed up, "
            f"and {percent(service['all_cases_recovery_rate'])} if the rest count as not "
            f"{well(scale)}."
        )
    return text


def suspect_forms(service: Row, _: Row) -> str:
    return (
        f"At {service['service']}, far more last forms than expected have one answer throughout, "
        "or repeat the form before. They are scored, but it gets no verdict."
    )


def signalling(services: list[Row]) -> str:
    sentences = [
        f"{listed(names)} did {way} than expected, beyond the {level:g}% limit."
        for level in (99.8, 95.0)
        for way in ("worse", "better")
        if (
            names := [
                s["service"] for s in services if (s["signal"], s["signal_level"]) == (way, level)
            ]
        )
    ]
    return " ".join(sentences) or "No service lies outside the limits."
