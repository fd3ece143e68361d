"""The settings that say what is compared, as the tables that dbt reads."""

import polars as pl

from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.build.attributes import attribute_columns
from outcomes.errors import UserError, did_you_mean
from outcomes.settings import Settings
from outcomes.settings.schema import GROUPING_FIELDS

_GROUPINGS = schema_of(text="grouped_by field attribute", flag="is_for_scales")
_INITIATIVES = pl.Schema(
    schema_of(text="name", flag="is_everywhere", texts="services") | {"start": pl.Date}
)


def comparison_tables(settings: Settings, has_indicators: bool) -> dict[str, pl.DataFrame]:
    """Returns the groupings, the initiatives, and the attributes with a part in comparisons."""
    names = list(settings.compare_by)
    if has_indicators:
        # Indicators are always compared by service. For scales, service_outcomes does that.
        names.append("service")
    groupings = [
        _grouping(name, settings) | {"is_for_scales": name in settings.compare_by}
        for name in dict.fromkeys(names)
    ]
    initiatives = [
        {
            "name": name,
            "start": initiative.start,
            "is_everywhere": not initiative.services,
            "services": initiative.services,
        }
        for name, initiative in settings.initiatives.items()
    ]
    attributes = {
        "case_mix": set(settings.services.case_mix),
        "staff_attributes": settings.staff_attributes,
    }
    return {
        "groupings": table_of(groupings, _GROUPINGS),
        "initiatives": table_of(initiatives, _INITIATIVES),
        **{
            table: table_of([{"attribute": name} for name in names], schema_of(text="attribute"))
            for table, names in attributes.items()
        },
    }


def _grouping(name: str, settings: Settings) -> Row:
    if name in GROUPING_FIELDS:
        return {"grouped_by": name, "field": name}
    return {"grouped_by": name, "attribute": settings.banded.get(name, name)}


def tables_to_compare(settings: Settings, by: str) -> dict[str, pl.DataFrame]:
    """Returns the groupings and initiatives that compare by one column of outcome_results alone.

    An initiative's name will do in place of a column's.
    """
    known: dict[str, Row] = {name: {"field": name} for name in (*GROUPING_FIELDS, "ending")}
    known |= {x["name"]: {"attribute": x["attribute"]} for x in attribute_columns(settings)}
    names = [*known, *settings.initiatives]
    found = next(
        (name for name in (by, *names) if name in names and name.lower() == by.lower()), None
    )
    if found is None:
        raise UserError(
            f"--by: there are no groups called '{by}'.{did_you_mean(by, names)} Use one of "
            f"{', '.join(names)}, or list it under `attributes` in outcomes.yml."
        )
    groupings = []
    if found not in settings.initiatives:
        groupings.append(known[found] | {"grouped_by": found, "is_for_scales": True})
    initiatives = comparison_tables(settings, has_indicators=False)["initiatives"]
    return {
        "groupings": table_of(groupings, _GROUPINGS),
        "initiatives": initiatives.filter(name=found),
    }
