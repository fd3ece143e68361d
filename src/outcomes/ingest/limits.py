"""The limits on the size of a file. Each lies well above real use."""

from outcomes.errors import UserError

MOST_COLUMNS = 20_000
MOST_CELL_CHARACTERS = 1_000_000
MOST_LINE_CHARACTERS = 10_000_000
MOST_CELLS = 400_000_000
MOST_SHEET_CELLS = 50_000_000
MOST_BYTES = 2_000_000_000
MOST_DOCUMENT_BYTES = 500_000_000
MOST_JSON_DEPTH = 100


def over_limit_error(limit: int, what: str, place: str) -> UserError:
    """Returns the error for a file that is over a limit."""
    return UserError(
        f"{place}: over the limit of {limit:,} {what}. Split the file, or export less."
    )


def check(amount: int, limit: int, what: str, place: str) -> None:
    """Raises UserError if the amount is over the limit."""
    if amount > limit:
        raise over_limit_error(limit, what, place)
