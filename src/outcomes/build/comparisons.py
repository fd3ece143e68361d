"""The settings that say what is compared, as the tables that dbt reads."""

import polars as pl

from outcomes.analysis.records import schema_of, table_of
from outcomes.settings import Settings
from outcomes.settings.schema import GROUPING_FIELDS

_GROUPINGS = schema_of(text="grouped_by field", flag="is_for_scales")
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
        {
            "grouped_by": name,
            "field": name if name in GROUPING_FIELDS else None,
            "is_for_scales": name in settings.compare_by,
        }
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
