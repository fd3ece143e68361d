"""The measures of the chosen standards as the tables that dbt reads."""

from collections.abc import Mapping, Sequence

import polars as pl

from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.settings.links import JudgedScale
from outcomes.standards import Standard

_STANDARDS = schema_of(
    text="standard name", whole="min_sessions", flag="counts_lapsed counts_unpaired is_rated"
)
_MEASURES = schema_of(
    text="standard measure instrument scale",
    whole="choice_number",
    real="cutoff reliable_change goal_score goal_percent",
    flag="is_higher_worse is_for_all is_last",
)
_PROBLEMS = schema_of(text="standard measure problem", whole="choice_number")


def standard_tables(
    standards: Sequence[Standard], scales: Mapping[str, JudgedScale]
) -> dict[str, pl.DataFrame]:
    """Returns the standards that have measures, with each measure's scales and problems."""
    chosen: list[Row] = []
    measures: list[Row] = []
    problems: list[Row] = []
    for standard in standards:
        if not standard.measures:
            continue
        chosen.append(
            {
                "standard": standard.id,
                "name": standard.name or standard.id,
                "min_sessions": standard.finished.min_sessions,
                "counts_lapsed": standard.finished.lapsed,
                "counts_unpaired": standard.finished.unpaired,
                "is_rated": all(
                    choice.reliable_change is not None or scales[choice.scale].is_link
                    for choices in standard.measures.values()
                    for choice in choices
                ),
            }
        )
        problems += [{"standard": standard.id, "problem": name} for name in standard.not_covered]
        for measure, choices in standard.measures.items():
            for choice_number, choice in enumerate(choices, 1):
                keys = {"standard": standard.id, "measure": measure, "choice_number": choice_number}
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
                        "is_higher_worse": scales[choice.scale].higher_is == "worse",
                        "is_for_all": not choice.problems,
                        "is_last": choice_number == len(choices),
                    }
                )
    return {
        "standards": table_of(chosen, _STANDARDS),
        "standard_measures": table_of(measures, _MEASURES),
        "standard_problems": table_of(problems, _PROBLEMS),
    }
