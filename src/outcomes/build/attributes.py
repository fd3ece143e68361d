"""The columns that attributes add to outcome_results, and their bands, as tables for dbt."""

from itertools import pairwise

import polars as pl

from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.contracts import contract_of
from outcomes.settings import Settings

_COLUMNS = schema_of(text="name attribute", whole="position", flag="is_band")
_BANDS = schema_of(text="attribute band", real="at_least under")


def attribute_tables(settings: Settings) -> dict[str, pl.DataFrame]:
    """Returns the two tables, by their names in `inputs`."""
    bands = [
        {"attribute": attribute, "band": _band(low, high), "at_least": low, "under": high}
        for attribute, limits in settings.attribute_bands.items()
        for low, high in pairwise([None, *limits, None])
    ]
    return {
        "attribute_columns": table_of(attribute_columns(settings), _COLUMNS),
        "attribute_bands": table_of(bands, _BANDS),
    }


def attribute_columns(settings: Settings) -> list[Row]:
    """Returns a row for each attribute's column, and for each column of bands."""
    wanted = [(name, name, False) for name in settings.stored_attributes]
    wanted += [(name, attribute, True) for name, attribute in settings.banded.items()]
    ours = {column["name"] for column in contract_of("outcome_results")["columns"]}
    # SQL does not tell names apart by their capitals.
    taken, usual = set(ours), {name.lower() for name, _, _ in wanted}
    rows = []
    for position, (given, attribute, is_band) in enumerate(wanted, 1):
        name = given
        while name.lower() in taken or (name != given and name.lower() in usual):
            name += "_attribute"
        taken.add(name.lower())
        rows.append(
            {"name": name, "attribute": attribute, "position": position, "is_band": is_band}
        )
    return rows


def _band(low: float | None, high: float | None) -> str:
    """Names the band from `low` up to, but not including, `high`."""
    if low is None:
        return f"under {high:.15g}"
    if high is None:
        return f"{low:.15g} and over"
    if not (low.is_integer() and high.is_integer()):
        return f"{low:.15g} to under {high:.15g}"
    return f"{low:.15g}" if high - low == 1 else f"{low:.15g} to {high - 1:.15g}"
