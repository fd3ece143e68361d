"""The links of a workspace: the built-in ones that still fit its instruments, and its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from outcomes.instruments import Instrument, Scale
from outcomes.instruments.seeds import read_published
from outcomes.settings.schema import Link, Settings


@cache
def _builtin_links() -> dict[str, Link]:
    links = {}
    for name, group in groupby(read_published("links"), lambda row: row["name"]):
        rows = list(group)
        scales = [f"{row['instrument']}.{row['scale']}" for row in rows]
        keys = {"scales": scales, "model": rows[0]["model"], "paired": rows[0]["is_paired"]}
        links[name] = Link.model_validate(keys)
    return links


def named_scales(instruments: Mapping[str, Instrument]) -> dict[str, tuple[Instrument, Scale]]:
    """Returns every scale with its instrument, under the key `instrument.scale`."""
    return {
        f"{each.id}.{scale.name}": (each, scale)
        for each in instruments.values()
        for scale in each.scales
    }


def link_fault(link: Link, instruments: Mapping[str, Instrument]) -> str | None:
    """Says why the link's scales cannot be linked, or returns None if they can."""
    if not link.scales:
        return "list its `scales`."
    members = [named_scales(instruments).get(name) for name in link.scales]
    parts = [member for member in members if member and member[1].adds_items]
    if len(parts) < len(members) or len({each.id for each, _ in parts}) < len(parts):
        return "name scales that add up items, each of a different instrument."
    if len({each.direction(scale) for each, scale in parts}) > 1:
        return "the instruments run in opposite directions. Reverse the items of one."
    widths = [[len(each.item(name).points) for name in scale.members] for each, scale in parts]
    if link.model in ("rasch", "2pl") and max(map(max, widths)) > 2:
        return f"{link.model} is for two categories. Use pcm or grm."
    if link.paired and (len(widths) != 2 or widths[0] != widths[1]):
        return "paired needs two scales with the same numbers of items and categories."
    if link.anchors and not (link.paired and set(link.anchors) <= set(parts[0][1].members)):
        return "anchors need `paired: true`, and are items of the first scale."
    for name, score in link.cutoff.items():
        if name not in link.scales:
            return f"give its cutoff as a score on one of {', '.join(link.scales)}."
        instrument, scale = parts[link.scales.index(name)]
        low, high = instrument.score_range(scale)
        if not low < score <= high:
            return f"give a cutoff over {low:g}, and of {high:g} at most."
    return None


def links_of(settings: Settings, instruments: Mapping[str, Instrument]) -> dict[str, Link]:
    builtin = {
        name: link
        for name, link in _builtin_links().items()
        if name not in instruments and not link_fault(link, instruments)
    }
    links = builtin | settings.links
    for name, link in settings.links.items():
        if not link.scales and name in builtin:
            links[name] = builtin[name].model_copy(update=link.model_dump(exclude_unset=True))
    return links


@dataclass(frozen=True)
class JudgedScale:
    """This is what a standard needs to know of a scale, or of a link's combined θ."""

    low: float
    high: float
    higher_is: str
    has_cutoff: bool
    cutoff: float | None = None
    reliable_change: float | None = None
    is_link: bool = False
    """A link's cutoff and reliable change are known only to the build that calibrates it."""


def judged_scales(
    settings: Settings, instruments: Mapping[str, Instrument]
) -> dict[str, JudgedScale]:
    """Returns every scale that a standard may name, under its key."""
    scales = {
        key: JudgedScale(
            *instrument.score_range(scale),
            instrument.direction(scale),
            scale.cutoff is not None,
            scale.cutoff,
            scale.reliable_change,
        )
        for key, (instrument, scale) in named_scales(instruments).items()
    }
    for name, link in links_of(settings, instruments).items():
        members = [scales[key] for key in link.scales]
        has_cutoff = bool(link.cutoff) or any(member.has_cutoff for member in members)
        scales[f"{name}.combined"] = JudgedScale(
            -4, 4, members[0].higher_is, has_cutoff, is_link=True
        )
    return scales
