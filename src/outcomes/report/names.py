"""How the pages tell whether two names mean the same service or clinician.

The marts treat each spelling of a service as a separate service, so pages match it exactly. A
clinician has one caseload however their name is capitalised, and capitals do not matter in a name
that someone types. Case is folded in Python and never in SQL, because databases and Python
turn some letters to lower case differently.
"""

import unicodedata
from collections.abc import Collection

_DOT_ABOVE = "\N{COMBINING DOT ABOVE}"


def key_of(name: str) -> str:
    """Returns the name in lower case, so that İpek, IPEK and ipek have one key."""
    return unicodedata.normalize("NFC", name).casefold().replace(f"i{_DOT_ABOVE}", "i")


def spellings_of(typed: str, known: Collection[str]) -> set[str]:
    """Returns the known name that was typed, or else those that differ only in their capitals."""
    if typed in known:
        return {typed}
    return {name for name in known if key_of(name) == key_of(typed)}
