"""How the pages tell whether two names mean the same service or clinician.

The marts count each spelling of a service apart, so its pages go by that exact spelling. A
clinician has one caseload however their name is capitalised, and capitals do not matter in a name
that someone types. Queries hand names over as they are, because databases and Python lower some
letters differently.
"""

import unicodedata
from collections.abc import Collection

_DOT_ABOVE = "\N{COMBINING DOT ABOVE}"


def key_of(name: str) -> str:
    """Returns the name without its capitals, so that İpek, IPEK and ipek have one key."""
    return unicodedata.normalize("NFC", name).casefold().replace(f"i{_DOT_ABOVE}", "i")


def spellings_of(typed: str, known: Collection[str]) -> set[str]:
    """Returns the known name that was typed, or else those that differ only in their capitals."""
    if typed in known:
        return {typed}
    return {name for name in known if key_of(name) == key_of(typed)}
