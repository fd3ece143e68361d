"""Turning the marts' figures into phrases and sentences."""

from datetime import date
from typing import NamedTuple

from outcomes.report.marts import Row

_SIZES = ((0.8, "large"), (0.5, "medium"), (0.2, "small"), (0.0, "very small"))
"""These are Cohen's conventional words for the size of an effect."""
_REGRESSION_TO_THE_MEAN = (
    "Nearly everyone began on the worse side of the cutoff. People chosen for a bad score tend to "
    "score better next time even with no help, so some or all of this may not be real change."
)


class Remark(NamedTuple):
    """This is a sentence that the page shows as a highlighted line."""

    direction: str
    """This is "better" or "worse" if the text says so, and gives the line its colour."""
    text: str
    service: str | None = None
    """On the staff site, the remark links to this service's page."""


def count(n: int | None) -> str:
    return "*" if n is None else f"{n:,}"


def percent(share: float | None) -> str:
    return "*" if share is None else f"{share:.0%}"


def number(value: float) -> str:
    return f"{round(value, 1):g}"


def precise(value: float, format_spec: str) -> str:
    """Formats a number as a spec such as +z.1f does, but never shows one that is not 0 as 0.

    It gives up to two more decimals, so that a limit of -0.03 is not written +0.0.
    """
    start, dot, rest = format_spec.partition(".")
    if "z" in start and dot:
        for more in range(3):
            text = format(value, f"{start}.{int(rest[:-1]) + more}{rest[-1]}")
            if text.strip("+-0.%"):
                return text
    return format(value, format_spec)


def day(when: date | None) -> str:
    return f"{when.day} {when:%B %Y}" if when else ""


def label(name: str) -> str:
    return name.replace("_", " ")


def scale_title(scale: Row) -> str:
    """Returns a scale's title, which is empty for a joint measure.

    A subscale is never given the name of the whole instrument.
    """
    return scale["instrument_name" if scale["is_whole"] else "short_name"] or ""


def occasion(name: str) -> str:
    if name.isdigit():
        return f"assessment {name}"
    return "the last assessment" if name in ("last", "last by date") else f"“{label(name)}”"


def listed(names: list[str], most: int | None = 12) -> str:
    """Joins names as in "A, B and C". Those after the first `most` are only counted."""
    if most is not None and len(names) > most:
        names = [*names[:most], f"{len(names) - most} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def about(row: Row, column: str) -> str:
    """Returns a count as text, with "about" before it if it is rounded."""
    return f"about {row[column]:,}" if row["is_rounded"] else f"{row[column]:,}"


def people(row: Row, column: str) -> str:
    return f"{about(row, column)} {'person' if row[column] == 1 else 'people'}"


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def units(scale: Row) -> str:
    return scale.get("units") or "points"


def well(scale: Row) -> str:
    """Returns the word for someone who has crossed to the better side of the scale's cutoff."""
    return scale.get("well_side") or "recovered"


def describe_follow_up(row: Row, scope: str = "") -> str:
    """Says how many people are counted, and how many of them were followed up.

    The text starts in lower case, so that it can continue a sentence.
    """
    if row["n_started"] is None:
        return f"the counts{scope} are too small to show."
    if row["n_started"] == 0:
        return f"nobody has left treatment yet{scope}."
    # A period counts people by the end of their episode, and those still in treatment are never
    # counted. So "started" is true only over all time, and only if nobody is still in treatment.
    is_dated = row["period"] != "all" or (scope and "all time" not in scope)
    if row["n_open"] != 0:
        verb = "left treatment"
    elif is_dated:
        verb = "were last seen"
    else:
        verb = "started"
    text = f"{people(row, 'n_started')} {verb}{scope}"
    if row["n_paired"] == 0:
        return f"{text}, and nobody has been followed up yet."
    if row["n_paired"] is None:
        return f"{text}. The number followed up is hidden, to protect a small count."
    share = "" if row["paired_rate"] is None else f" ({percent(row['paired_rate'])})"
    return f"{text}, and {row['n_paired']:,}{share} were followed up."


def describe_rates(row: Row) -> list[str]:
    """Returns sentences on the shares who improved, got worse and recovered."""
    rates = {"improvement_rate": "improved reliably", "deterioration_rate": "got reliably worse"}
    parts = [
        f"{percent(row[rate])} {verb}" for rate, verb in rates.items() if row[rate] is not None
    ]
    sentences = [f"Of those, {' and '.join(parts)}."] if parts else []
    if row["recovery_rate"] is not None:
        sentences.append(
            f"Of the {row['n_cases']:,} who began on the worse side of the cutoff, "
            f"{percent(row['recovery_rate'])} {_became_well(row)} (95% interval "
            f"{percent(row['recovery_rate_low'])} to {percent(row['recovery_rate_high'])})."
        )
        if has_worst_case_rate(row):
            sentences.append(
                f"It is {percent(row['all_cases_recovery_rate'])} if those not followed up count "
                f"as not {well(row)}."
            )
    if row["n_open"]:
        sentences.append(
            sentence(f"{about(row, 'n_open')} are still in treatment, and are not counted.")
        )
    return sentences


def has_worst_case_rate(row: Row) -> bool:
    """Says whether there is a recovery rate among all cases, and some were not followed up."""
    return row["all_cases_recovery_rate"] is not None and row["n_all_cases"] > (row["n_cases"] or 0)


def _became_well(scale: Row) -> str:
    return f"were {well(scale)} at their last score" if scale.get("well_side") else well(scale)


def describe_change_of_cases(row: Row) -> str:
    """Says how the average changed among those who began on the worse side of the cutoff.

    People who never used a drug cannot use less of it, so counting them would dilute the change.
    """
    change = row["mean_case_change"]
    moved = f"{'rose' if change > 0 else 'fell'} by {number(abs(change))} {units(row)}"
    or_so = " or so" if row["is_rounded"] else ""
    return (
        f"Among the {row['n_cases']:,}{or_so} who were not {well(row)} at the start and were "
        f"followed up, the average {moved if change else 'hardly moved'} from first score to last."
    )


def starts_as_cases(row: Row) -> bool:
    """Says whether nearly everyone began as a case, as happens where a cutoff decides admission."""
    return (row["n_started"] or 0) >= 20 and (row["n_all_cases"] or 0) >= 0.9 * row["n_started"]


def describe_change(row: Row, effect: Row | None) -> list[str]:
    """Returns sentences on the average change, from the mixed model where there is one."""
    if effect:
        change, low, high = effect["estimate"], effect["ci_low"], effect["ci_high"]
        is_clear = effect["is_clear"]
        caveats = _changed_meaning_caution(effect, row) + _coverage_and_assumption(effect)
        when = f"By {occasion(effect['occasion'])}"
        if effect["method"] == "first_to_last":
            when = "From each person's first score to their last,"
    elif row["mean_change_low"] is not None:
        change, low, high = row["mean_change"], row["mean_change_low"], row["mean_change_high"]
        is_clear = row["is_change_clear"]
        caveats = _if_leavers_unchanged(row, row["n_started"], row["n_paired"])
        when = "From first score to last, among those followed up,"
    else:
        return []
    spec = ".1f" if abs(change) >= 1 else ".2f"
    signed = f"+z{spec}"
    # `is_clear` comes from the exact interval. A public interval is rounded and wider, so it may
    # include 0 although the change is clear.
    interval = f"the 95% interval runs from {precise(low, signed)} to {precise(high, signed)}"
    if not is_clear:
        return [
            f"{when} the average score changed by {precise(change, signed)} {units(row)}.",
            f"We cannot be sure that it changed at all: {interval}.",
            *caveats,
        ]
    if change == 0:
        return [f"{when} the average score changed, but by less than the rounding.", *caveats]
    direction = "better" if (change > 0) == (row["higher_is"] == "better") else "worse"
    size = next(name for least, name in _SIZES if abs(effect["d"]) >= least) if effect else ""
    judgement = f", {' '.join(filter(None, ['a', size]))} change for the {direction}"
    if effect and effect["status_code"] == "items_change_meaning":
        judgement = ""
    elif direction == "better" and starts_as_cases(row):
        judgement, caveats = "", [*caveats, _REGRESSION_TO_THE_MEAN]
        if effect:
            caveats.append(
                "Their first scores are also alike, which makes the effect size too large."
            )
    if effect:
        judgement += f" (effect size {abs(effect['d']):.2f}"
        if effect["reference_d"] is not None:
            judgement += f", or {abs(effect['reference_d']):.2f} against a reference SD"
        judgement += ")"
    least, most = sorted((abs(low), abs(high)))
    return [
        f"{when} the average score {'rose' if change > 0 else 'fell'} by {abs(change):{spec}} "
        f"{units(row)}{judgement}.",
        f"We are 95% sure that it lies between {least:{spec}} and {most:{spec}}."
        if low * high > 0
        else "We are 95% sure that it changed, though rounding blurs by how much.",
        *caveats,
    ]


def _changed_meaning_caution(effect: Row, row: Row) -> list[str]:
    """Returns sentences that say why a raw change misleads, and give the better figure."""
    if effect["status_code"] != "items_change_meaning":
        return []
    warning = "That figure misleads, because some questions changed their meaning during treatment."
    d, low, high = (effect[name] for name in ("better_d", "better_d_low", "better_d_high"))
    if effect["level"] == "service":
        return [warning, "A better one can be given only for all services together."]
    if d is None:
        return [
            warning,
            "A better one needs a link that names its anchors: the questions that did not.",
        ]
    if low is None or low <= 0 <= high:
        found = "there is no clear change"
    else:
        direction = "better" if (d > 0) == (row["higher_is"] == "better") else "worse"
        found = f"there is a change for the {direction}"
    return [warning, f"By {effect['better_from']}, {found} (effect size {abs(d):.2f}). Quote that."]


def _coverage_and_assumption(effect: Row) -> list[str]:
    """Says whom an effect size covers, and what the model assumes of those not followed up."""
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
        *_if_leavers_unchanged(effect, effect["n_persons"], effect["n_seen"]),
    ]


def _if_leavers_unchanged(row: Row, n_started: int | None, n_seen: int | None) -> list[str]:
    """Says what the average change would be if those not followed up had not changed at all."""
    if (change := row["if_leavers_unchanged"]) is None or n_started == n_seen:
        return []
    moved = "rose" if change > 0 else "fell"
    return [f"If those not followed up ended as they began, it {moved} by {abs(change):.1f}."]


def describe_arm_difference(effect: Row, unit: str = "points") -> str:
    """Says how an arm's change differed from that of the reference arm.

    The row has a `direction`, better or worse, only where people were assigned at random.
    """
    text = (
        f"The {effect['arm']} arm changed by {precise(effect['estimate'], '+z.1f')} {unit} "
        f"compared with {effect['reference_arm']}"
    )
    if effect["status_code"] == "few_clinicians":
        text += ", but each arm has its own clinicians, and too few to tell arm from clinician."
    elif effect["ci_low"] is None:
        text += ", but the arms are whole services, and too few to tell arm from service."
    else:
        low, high = (precise(effect[end], "+z.1f") for end in ("ci_low", "ci_high"))
        text += f" (95% interval {low} to {high})"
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


def describe_trajectory(points: list[Row]) -> str:
    """Returns the caption for a chart of average scores over time.

    The first and last averages are compared only if about as many people answered at both.
    """
    first, last = points[0], points[-1]
    start, end = occasion(first["occasion"]), occasion(last["occasion"])
    if 0.9 <= last["n_persons"] / first["n_persons"] <= 1.1:
        return f"From {first['mean_score']:.1f} at {start} to {last['mean_score']:.1f} at {end}."
    return (
        f"Each point is the average of those who answered then: {about(first, 'n_persons')} at "
        f"{start}, and {last['n_persons']:,} at {end}. As the people differ, the line does not "
        "measure change."
    )


def follow_up_caution(service: Row, scale: Row) -> str:
    """Warns that a service followed up a far smaller or larger share than the others did."""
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


def suspect_forms_caution(service: Row, _: Row) -> str:
    """Warns that many of a service's last forms may not have been filled in properly."""
    return (
        f"At {service['service']}, far more last forms than expected have one answer throughout, "
        "or repeat the form before. They are scored, but it gets no verdict."
    )


def describe_signals(services: list[Row]) -> str:
    """Says which services stand out in the funnel plot, and which merely lie outside its limits."""
    sentences = []
    for direction in ("worse", "better"):
        names = [x["service"] for x in services if x["signal"] == direction and x["stands_out"]]
        if names:
            sentences.append(f"{listed(names)} did {direction} than expected.")
    if any(row["signal"] != "none" and not row["stands_out"] for row in services):
        sentences.append(
            "With this many services and scales, some lie outside the limits by chance."
        )
    return " ".join(sentences) or "No service lies outside the limits."


def standing_of(row: Row) -> str | None:
    """Returns a service's or a group's standing, from its row of service_outcomes or comparisons.

    It is better or worse if it stands out. It is above or below if it differs from the others, but
    by no more than some would by chance, or than services ordinarily do. Otherwise it is none.
    """
    if "stands_out" in row:
        if row["stands_out"] or row["signal"] in (None, "none"):
            return row["signal"]
        return "above" if row["signal"] == "better" else "below"
    if row["signal"] != "none" or not row["is_clear"]:
        return row["signal"]
    is_higher = row["ci_low"] + row["ci_high"] > 0
    return "above" if is_higher == row["is_higher_better"] else "below"
