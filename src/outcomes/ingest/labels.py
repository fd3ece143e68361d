"""Matches a file's label for an occasion to one that the settings list."""

import re

from outcomes.ingest.cells import folded, number, tidy_label
from outcomes.instruments.definition import name_key

_REDCAP_ARM = re.compile(r"(_arm_[0-9]+| \(Arm [0-9]+[^)]*\))$")


def listed_as(label: str, listed: list[str]) -> str:
    """Returns the listed occasion that a label means, or the label itself if it matches none.

    Differences of case and spacing, and REDCap's arm suffix, do not make another occasion.
    """

    def loosely(text: str) -> object:
        return number(text) if number(text) is not None else name_key(text)

    for key in (lambda text: folded(tidy_label(text)), loosely):
        for spelling in (label, _REDCAP_ARM.sub("", label)):
            found = [name for name in listed if key(name) == key(spelling)]
            if len(found) == 1:
                return found[0]
    return label
