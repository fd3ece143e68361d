"""Reads the text of one cell as a number, a label or a missing value."""

import re
import unicodedata
from collections.abc import Collection

from outcomes.instruments.definition import plain

_NO_VALUE = {"", "na", "n/a", "n.a.", "#n/a", "#null!", "nan", "null", "<na>", "\\n", "missing"}
_NO_VALUE |= {".", "-", "--", "\u2013", "\u2014", "?"}
_NUMBER = re.compile(r"[-+]?([0-9]{1,18}([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]{1,2}|[eE]-079)?")
# SAS transport files hold IBM floats. Some converters turn their zero into the smallest such
# float, which is about 5.4e-79.
_SAS_ZERO = re.compile(r"5([.,][0-9]*)?[eE]-0?79")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., ])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")


def folded(text: str) -> str:
    """Returns the text in lower case and with single spaces, for comparison."""
    return " ".join(text.casefold().split())


def number(text: str) -> float | None:
    """Parses a number with a decimal point or a decimal comma, or returns None.

    In `1,234` the comma could mark decimals or thousands, so that is not read as a number.
    """
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").removeprefix("'")
    if grouped := _GROUPED.fullmatch(text):
        text = (
            text.replace(grouped[1], "") if grouped[1] == " " or grouped[2] or grouped[3] else text
        )
    if not _NUMBER.fullmatch(text) or _THOUSANDS.fullmatch(text):
        return None
    value = float(text.replace(",", "."))
    return 0.0 if _SAS_ZERO.fullmatch(text) else value


def tidy_label(text: str) -> str:
    """Returns a label as it is written, except that a whole number such as `2.0` becomes `2`."""
    return "0" if _SAS_ZERO.fullmatch(text) else re.sub(r"^(-?[0-9]+)[.,]0+$", r"\1", text)


def is_missing(text: str, codes: Collection[str]) -> bool:
    value = number(text)
    if value is not None:
        return any(number(code) == value for code in codes)
    return folded(text) in _NO_VALUE or folded(text) in map(folded, codes)


def attribute_value(text: str, missing_codes: Collection[str]) -> str | None:
    if is_missing(text, missing_codes):
        return None
    value = number(text)
    return text if value is None or text.isdigit() else str(plain(value))
