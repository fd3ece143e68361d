"""The errors that are not bugs, each with its own exit code, and phrases for messages."""

from collections.abc import Iterable
from difflib import get_close_matches


class UserError(Exception):
    """The user can fix this error. The message names the place and the remedy."""


class WorkspaceBusy(Exception):
    """Another run holds the workspace."""


def nearest(name: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices}
    found = get_close_matches(name[:200].casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[found[0]] if found else None


def did_you_mean(name: str, choices: Iterable[str]) -> str:
    """Returns a sentence that suggests the nearest choice, or "" if none is near."""
    found = nearest(name, choices)
    return f" Did you mean '{found}'?" if found else ""


def counted(n: int, noun: str) -> str:
    """Returns a count and its noun for a message, as in "1 row" or "1,200 rows"."""
    return f"1 {noun}" if n == 1 else f"{n:,} {noun}s"
