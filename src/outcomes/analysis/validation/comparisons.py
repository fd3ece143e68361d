"""Scores against other things: correlations, known groups, and outside measures by band."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import polars as pl

from outcomes.analysis.records import Row, attempt, estimated, schema_of_mart, table_of, tested
from outcomes.analysis.validation.study import Outside, Study
from outcomes.instruments import Scale
from outcomes.psychometrics.arrays import Floats
from outcomes.psychometrics.classical import correlation
from outcomes.psychometrics.groups import anova, difference, mean


def correlations(outside: Outside) -> pl.DataFrame:
    return table_of(_correlations(outside), schema_of_mart("correlations"))


def _correlations(outside: Outside) -> Iterator[Row]:
    """Each pair in both orders, so that a query need filter only one column."""
    episodes = outside.scores.select("episode_id").unique().sort("episode_id")
    values = {name: outside.aligned(name, episodes) for name in outside.numbers}
    for one, other in combinations(values, 2):
        if n := int((np.isfinite(values[one]) & np.isfinite(values[other])).sum()):
            (row,) = attempt(partial(_correlation, values[one], values[other]), {})
            row |= {"n_persons": n}
            yield row | {"variable_1": one, "variable_2": other}
            yield row | {"variable_1": other, "variable_2": one}


def _correlation(one: Floats, other: Floats) -> Iterator[Row]:
    yield estimated(correlation(one, other))


def known_groups(study: Study) -> Iterator[Row]:
    for scale in study.instrument.scales:
        for attribute in study.plan["groups"]:
            keys = _keys(scale, f"{study.instrument.id}.{scale.name}", attribute)
            work = partial(_by_attribute, study, scale, attribute)
            yield from (keys | row for row in attempt(work, {"method": "anova"}))


def _by_attribute(study: Study, scale: Scale, attribute: str) -> Iterator[Row]:
    groups, names = study.groups(attribute)
    scores = study.scores(scale)
    samples = {name: scores[groups == place] for place, name in enumerate(names)}
    return _compare(samples, combinations(names, 2))


def across_bands(study: Study) -> Iterator[Row]:
    """The outside measures are the numeric attributes, and other instruments' main scales."""
    others = [each for each in study.instruments.values() if each.id != study.instrument.id]
    names = [f"{each.id}.{each.main_scale.name}" for each in others]
    names += study.outside.attributes["attribute"].unique().sort().to_list()
    for scale in filter(lambda scale: scale.bands, study.instrument.scales):
        own = study.outside.scores.filter(
            pl.col("occasion_number") == 1, instrument=study.instrument.id, scale=scale.name
        )
        own = own.sort("episode_id")
        for name in filter(study.outside.numbers.__contains__, names):
            values = study.outside.aligned(name, own)
            samples = {band: values[(own["band"] == band).to_numpy()] for band, _ in scale.bands}
            if np.isfinite(values).any():
                yield from (
                    _keys(scale, name, "band") | row for row in _compare(samples, pairwise(samples))
                )


def _keys(scale: Scale, outcome: str, grouped_by: str) -> Row:
    return {
        "table": "group_comparisons",
        "scale": scale.name,
        "outcome": outcome,
        "grouped_by": grouped_by,
    }


def _compare(samples: dict[str, Floats], pairs: Iterable[tuple[str, str]]) -> Iterator[Row]:
    samples = {name: values[np.isfinite(values)] for name, values in samples.items()}

    def one_mean(name: str) -> Iterator[Row]:
        values = samples[name]
        yield estimated(mean(values)) | {
            "p": None,
            "sd": values.std(ddof=1),
            "median": np.median(values),
        }

    def t_test(one: str, other: str) -> Iterator[Row]:
        gap, d = difference(samples[one], samples[other])
        yield estimated(gap) | {"d": d, "statistic": np.divide(gap.value, gap.se)}

    for name, values in samples.items():
        keys = {"method": "mean", "group_1": name, "n_persons": len(values)}
        yield keys | attempt(partial(one_mean, name), {})[0]
    filled = [values for values in samples.values() if len(values)]
    keys = {"method": "anova", "n_persons": sum(map(len, filled))}
    (test,) = attempt(lambda: [tested(anova(filled))], {})
    yield keys | test | {"statistic": test.get("test_statistic")}
    tests: list[Row] = [
        {
            "method": "t",
            "group_1": one,
            "group_2": other,
            "n_persons": len(samples[one]) + len(samples[other]),
        }
        | attempt(partial(t_test, one, other), {})[0]
        for one, other in pairs
    ]
    made = [row for row in tests if "p" in row]
    for row in made:
        row["p_adjusted"] = np.minimum(row["p"] * len(made), 1)
    yield from tests
