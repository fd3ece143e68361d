"""Finds the rows of a Qualtrics export that came from no participant."""

import polars as pl

from outcomes.ingest.sheet import Sheet
from outcomes.instruments.definition import name_key

# Status is a label or a code: 1 for a preview, 2 for a test and 8 for spam. Qualtrics may add to
# the code another for where the response came from.
_MARKS = {
    "status": r"preview|survey test|spam|^(1|2|8|9|10|12|17|40)([.]0)?$",
    "distributionchannel": r"^(preview|test)$",
}
_QUALTRICS_COLUMNS = {
    "responseid",
    "recordeddate",
    "distributionchannel",
    "ipaddress",
    "responseset",
}


def not_respondents(sheet: Sheet) -> dict[int, str]:
    """Returns the reason to set aside each preview, test or spam response, by row index."""
    keys = [name_key(header) for header in sheet.headers]
    qualtrics_columns = _QUALTRICS_COLUMNS & set(keys)
    # Other systems have a response id and a status too, so a numeric status counts only if the
    # file is certainly from Qualtrics.
    is_surely_qualtrics = len(qualtrics_columns) > 1 or (
        bool(qualtrics_columns) and "startdate" in keys
    )
    faults: dict[int, str] = {}
    for key, marks in _MARKS.items():
        if qualtrics_columns and key in keys:
            cells = sheet.column(keys.index(key)).cast(pl.String).str.strip_chars()
            found = cells.str.to_lowercase().str.contains(marks).fill_null(False)
            found &= cells.str.contains("[a-zA-Z]").fill_null(False) | is_surely_qualtrics
            rows = found.arg_true().to_list()
            faults |= dict.fromkeys(rows, "Qualtrics marks it as a preview, a test or spam")
    return faults
