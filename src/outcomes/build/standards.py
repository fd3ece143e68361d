"""The measures of the chosen standards as the tables that dbt reads."""

from collections.abc import Mapping, Sequence

import polars as pl

from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.instruments import Instrument
from outcomes.standards import Standard

_STANDARDS = schema_of(
    text="standard name", whole="min_sessions", flag="counts_lapsed counts_unpaired"
)
_MEASURES = schema_of(
    text="standard measure instrument scale",
    whole="position",
    real="cutoff reliable_change goal_score goal_percent",
    flag="is_higher_worse is_for_all is_last",
)
_PROBLEMS = schema_of(text="standard measure problem", whole="position")


def standard_tables(
    standards: Sequence[Standard], instruments: Mapping[str, Instrument]
) -> dict[str, pl.DataFrame]:
    books: list[Row] = []
    measures: list[Row] = []
    problems: list[Row] = []
    for each in (each for each in standards if each.measures):
        books.append(
            {
                "standard": each.id,
                "name": each.name or each.id,
                "min_sessions": each.finished.min_sessions,
                "counts_lapsed": each.finished.lapsed,
                "counts_unpaired": each.finished.unpaired,
            }
        )
        problems += [{"standard": each.id, "problem": name} for name in each.not_covered]
        for measure, choices in each.measures.items():
            for position, choice in enumerate(choices, 1):
                keys = {"standard": each.id, "measure": measure, "position": position}
                instrument, _, scale = choice.scale.partition(".")
                problems += [keys | {"problem": name} for name in choice.problems]
                measures.append(
                    keys
                    | {
                        "instrument": instrument,
                        "scale": scale,
                        "cutoff": choice.cutoff,
                        "reliable_change": choice.reliable_change,
                        "goal_score": choice.goal.score,
                        "goal_percent": choice.goal.percent,
                        "is_higher_worse": instruments[instrument].direction(
                            instruments[instrument].scale(scale)
                        )
                        == "worse",
                        "is_for_all": not choice.problems,
                        "is_last": position == len(choices),
                    }
                )
    return {
        "standards": table_of(books, _STANDARDS),
        "standard_measures": table_of(measures, _MEASURES),
        "standard_problems": table_of(problems, _PROBLEMS),
    }
