"""People, their traits over time, and the files that a service would export."""

from datetime import date, timedelta
from typing import Any

import numpy as np
import polars as pl
from scipy.special import expit

from outcomes.demo.answers import Form
from outcomes.demo.appointments import simulate_appointments
from outcomes.demo.cohorts import simulate_cohorts
from outcomes.instruments import builtin_instruments
from outcomes.psychometrics.arrays import Floats

Design = dict[str, Any]
_SHARED = 0.75
"""This is each trait's correlation with a person's general severity."""


class _Drift:
    """Draws standard normal values for each person, which correlate with their first values."""

    def __init__(self, n: int, rng: np.random.Generator) -> None:
        self.n, self.rng = n, rng
        self.drawn: dict[tuple[str, float], Floats] = {}

    def at(self, name: str, stability: float) -> Floats:
        if (name, stability) not in self.drawn:
            start = self.at(name, 1.0) if stability < 1 else 0.0
            fresh = np.sqrt(1 - stability**2) if stability < 1 else 1.0
            self.drawn[name, stability] = stability * start + fresh * self.rng.normal(size=self.n)
        return self.drawn[name, stability]


def simulate(design: Design) -> dict[str, pl.DataFrame]:
    rng = np.random.default_rng(design["seed"])
    people = _people(design, rng)
    forms = {
        name: Form(builtin_instruments()[name], keys, rng)
        for name, keys in design["instruments"].items()
    }
    drift, is_woman = _Drift(len(people), rng), (people["sex"] == "female").to_numpy()
    # The worse off drop out sooner, which a comparison of completers alone would miss.
    leaving = (
        0.3 * drift.at("severity", 1.0) + rng.normal(size=len(people))
    ).argsort().argsort() / len(people)
    files: dict[str, list[pl.DataFrame]] = {name: [] for name in design["files"]}
    for occasion, wave in design["occasions"].items():
        stability, answers = wave["stability"], {}
        shift = (people["baseline"] + wave["treated"] * people["effect"]).to_numpy()
        for name, form in forms.items():

            def trait(
                scale: str, form: Form = form, stability: float = stability, shift: Floats = shift
            ) -> Floats:
                own = form.keys.get("own_to_each_scale", 0.0)
                common = _SHARED * drift.at("severity", stability)
                common = common + np.sqrt(1 - _SHARED**2) * drift.at(form.keys["trait"], stability)
                return (
                    shift
                    + np.sqrt(1 - own**2) * common
                    + own * drift.at(form.instrument.id + scale, stability)
                )

            answers[name] = form.fill(trait, is_woman, wave["day"] == 0, design["missing_answers"])
        fields = _fields(design, people, occasion, answers, rng)
        for name, keys in design["files"].items():
            if occasion in keys["occasions"]:
                table = fields.hstack(
                    [column for each in keys["instruments"] for column in answers[each]]
                )
                files[name].append(table.filter(leaving < wave["kept"]))
    tables = {name: pl.concat(parts).sort("date", "person_id") for name, parts in files.items()}
    first = next(iter(tables))
    tables[first] = _with_bad_rows(tables[first], len(fields.columns))
    tables |= simulate_appointments(design["appointments"], forms, rng)
    starters = people.select(
        "person_id",
        "service",
        "effect",
        started_on=pl.lit(date.fromisoformat(design["first_day"])) + pl.duration(days="enrolled"),
        has_stayed=leaving < design["occasions"]["post"]["kept"],
        is_followed_up=leaving < design["occasions"]["month_6"]["kept"],
    )
    # The last of the bad rows is a client, with only one answer out of range.
    bad = tables[first].row(-1, named=True)
    bad_row_client = {"person_id": bad["person_id"], "service": bad["service"], "effect": 0.0}
    bad_row_client |= {"started_on": date.fromisoformat(bad["date"])}
    bad_row_client |= {"has_stayed": False, "is_followed_up": False}
    return tables | simulate_cohorts(design["cohorts"], [*starters.to_dicts(), bad_row_client], rng)


def _people(design: Design, rng: np.random.Generator) -> pl.DataFrame:
    services = pl.DataFrame(
        [{"service": name, **keys} for name, keys in design["services"].items()]
    )
    people = services[np.repeat(np.arange(len(services)), services["people"])]
    n = len(people)
    arm = pl.Series(rng.choice(list(design["arms"]), n))
    return people.with_columns(
        person_id=pl.Series([f"S{number + 1:04}" for number in range(n)]),
        arm=arm,
        effect=pl.col("effect") + arm.replace_strict(design["arms"]),
        sex=rng.choice(["female", "male"], n),
        age=np.clip(rng.normal(40, 11, n), 18, 80).astype(int),
        enrolled=rng.integers(design["enrolment_days"], size=n),
    )


def _fields(
    design: Design,
    people: pl.DataFrame,
    occasion: str,
    answers: dict[str, pl.DataFrame],
    rng: np.random.Generator,
) -> pl.DataFrame:
    day, criterion = design["occasions"][occasion]["day"], design["criterion"]
    start = date.fromisoformat(design["first_day"]) + timedelta(day)
    own = answers[criterion["instrument"]]
    totals = own.mean_horizontal().to_numpy() * own.width
    is_met = rng.random(len(people)) < expit(
        (totals - criterion["cutoff"] + 0.5) / criterion["softness"]
    )
    return people.select(
        "person_id",
        "service",
        "arm",
        pl.lit(occasion).alias("occasion"),
        (pl.lit(start) + pl.duration(days="enrolled")).cast(pl.String).alias("date"),
        "sex",
        "age",
        pl.lit(is_met.astype(int)).alias(criterion["attribute"]),
    )


def _with_bad_rows(table: pl.DataFrame, first_item: int) -> pl.DataFrame:
    """Adds rows with no person, an impossible date, a conflict, and an answer out of range."""
    item = table.columns[first_item]
    bad = (
        table.drop_nulls(item)
        .head(5)
        .with_columns(
            person_id=pl.Series([None, "S9001", "S9002", "S9002", "S9003"]),
            date=pl.Series(["2024-03-01", "2024-02-30", "2024-03-04", "2024-03-04", "2024-03-05"]),
            occasion=pl.first("occasion"),
            **{item: pl.Series([1, 1, 1, 2, 44], dtype=table.schema[item])},
        )
    )
    return pl.concat([table, bad])
