"""Trying to get hidden counts back from the counts and rates of service_outcomes_public."""

from pathlib import Path

import duckdb
import jinja2
import numpy as np
import polars as pl
import pytest
from scipy import stats
from scipy.optimize import Bounds, LinearConstraint, milp
from support.workspaces import PHQ9, spread

COUNTS = [
    "n_started",
    "n_all_cases",
    "n_paired",
    "n_cases",
    "n_improved",
    "n_deteriorated",
    "n_recovered",
    "n_reliably_recovered",
]
WITHIN = [
    ("n_started", ["n_paired"]),
    ("n_started", ["n_all_cases"]),
    ("n_all_cases", ["n_cases"]),
    ("n_paired", ["n_cases"]),
    ("n_paired", ["n_improved", "n_deteriorated"]),
    ("n_cases", ["n_recovered"]),
    ("n_recovered", ["n_reliably_recovered"]),
    ("n_improved", ["n_reliably_recovered"]),
]
RATES = {
    "paired_rate": ("n_paired", "n_started"),
    "improvement_rate": ("n_improved", "n_paired"),
    "deterioration_rate": ("n_deteriorated", "n_paired"),
    "recovery_rate": ("n_recovered", "n_cases"),
    "reliable_recovery_rate": ("n_reliably_recovered", "n_cases"),
    "all_cases_recovery_rate": ("n_recovered", "n_all_cases"),
}
SITUATIONS = {
    # Each service's people, quarter by quarter. Plain rounding would give the first three away.
    "a": {"A": [8], "B": [8], "C": [1]},
    "b": {"A": [12], "B": [12], "C": [4]},
    "c": {"A": [4], "B": [4]},
    "d": {"A": [1, 1], "B": [1, 1]},
    "e": {"A": [8, 8, 1], "B": [13, 0, 2]},
}


@pytest.fixture(scope="module")
def small(shared):
    def build(site):
        """Each situation is an instrument of its own, so that one refresh covers them all."""
        site.ok("init")
        rng = np.random.default_rng(0)
        drawn = {
            f"r{chr(97 + k)}": {s: rng.choice([0, 1, 2, 4, 7, 8, 12], 2).tolist() for s in "ABC"}
            for k in range(12)
        }
        # Large enough for rates, beside a service that is hidden.
        drawn |= {
            f"s{chr(97 + k)}": {
                "A": [a],
                "B": [b],
                "C": [[1, 1, 4][k % 3]],
            }
            for k, (a, b) in enumerate(np.random.default_rng(1).integers(25, 90, (8, 2)))
        }
        for name, services in (SITUATIONS | drawn).items():
            site.write(
                f"instruments/{name}.yml",
                f"{{id: {name}, higher_is: worse, responses: [0, 1, 2, 3], items: 9, "
                "scales: {total: {cutoff: 10, reliable_change: 6}}}",
            )
            lines = [f"person_id,service,date,{PHQ9.replace('phq9', name)}"]
            for service, quarters in services.items():
                for quarter, n in enumerate(quarters):
                    for _ in range(n):
                        person, last = (
                            f"{name}{len(lines)}",
                            rng.choice([3, 15, 25], p=[0.8, 0.1, 0.1]) if name in drawn else 3,
                        )
                        lines += [
                            f"{person},{service},2025-{3 * quarter + 1:02}-{day},{spread(total, 9)}"
                            for day, total in ((10, 15), (20, last))
                        ]
            site.write(f"inbox/{name}.csv", "\n".join(lines))
        site.ok("refresh")

    return shared("small", build)


def exactly_known(exact, public):
    """The hidden counts that only one value fits, given every sum and every rounded count."""
    keys = exact.select("service", "period").rows()
    cells = [(key, name) for key in keys for name in COUNTS]
    place = {cell: n for n, cell in enumerate(cells)}
    true, shown = (
        np.array(table.select(COUNTS).rows(), float).ravel() for table in (exact, public)
    )
    # The attacker is even told which hidden cells are small, except that a total of 5 may be
    # hidden.
    is_total = np.array([service is None for (service, _), _ in cells])
    most = np.where((true == 4) & is_total, 5, 4)
    is_small = (true >= 1) & (true < 5)
    low = np.where(np.isnan(shown), is_small, np.where(shown == 0, 0, np.maximum(shown - 2, 5)))
    high = np.where(
        np.isnan(shown), np.where(is_small, most, np.inf), np.where(shown == 0, 0, shown + 2)
    )
    rules = []

    def add(whole, parts, slack):
        row = np.zeros(len(cells))
        row[place[whole]], row[[place[part] for part in parts]] = 1, -1
        rules.append(LinearConstraint(row, 0, slack))

    for key in keys:
        service, period = key
        by_service = [k for k in keys if service is None and k[0] and k[1] == period]
        by_period = [
            k
            for k in keys
            if k[0] == service
            and (len(k[1]) == 4 if period == "all" else k[1].startswith(f"{period}-"))
        ]
        for parts in filter(None, (by_service, by_period)):
            for name in COUNTS:
                add((key, name), [(k, name) for k in parts], 0)
        for whole, parts in WITHIN:
            add((key, whole), [(key, name) for name in parts], np.inf)
    for key, row in zip(keys, public.to_dicts(), strict=True):
        for name, (n, total) in RATES.items():
            for side in (-1, 1) if row.get(name) is not None else ():
                within = np.zeros(len(cells))
                within[[place[key, n], place[key, total]]] = side, -side * row[name] - 0.025
                rules.append(LinearConstraint(within, -np.inf, 1e-9 if side < 0 else -1e-4))
    known = []
    for at in np.flatnonzero(is_small):
        ends = [
            milp(
                sign * np.eye(len(cells))[at],
                constraints=rules,
                integrality=1,
                bounds=Bounds(low, high),
            ).x[at]
            for sign in (1, -1)
        ]
        known += [cells[at]] if round(ends[0]) == round(ends[1]) else []
    return known


def tables(site, instrument):
    return [
        site.frame(
            f"select * from {mart} where instrument = '{instrument}' order by service, period"
        )
        for mart in ("service_outcomes", "service_outcomes_public")
    ]


@pytest.mark.parametrize("instrument", "abc")
def test_the_attack_works_on_plain_rounding(small, instrument):
    exact, _ = tables(small, instrument)
    rounded = exact.with_columns(
        pl.when(~pl.col(name).is_between(1, 4)).then((pl.col(name) + 2) // 5 * 5).alias(name)
        for name in COUNTS
    ).drop(RATES)
    assert exactly_known(exact, rounded)


@pytest.mark.slow
def test_no_subtraction_gives_a_hidden_count_back(small):
    for (instrument,) in small.rows("select distinct instrument from service_outcomes"):
        assert exactly_known(*tables(small, instrument)) == [], instrument


def test_nothing_that_derives_from_a_hidden_count_is_shown(small):
    public = small.frame("service_outcomes_public")
    hidden = public.filter(pl.col("n_paired").is_null())
    assert (
        len(hidden)
        and hidden.select(pl.col(pl.Float64)).null_count().row(0)
        == (len(hidden),) * hidden.select(pl.col(pl.Float64)).width
    )


@pytest.mark.parametrize(
    ("mart", "keys"),
    [
        ("service_outcomes", "period, instrument, scale"),
        ("standard_rates", "period, standard"),
        ("attribute_outcomes", "instrument, scale, attribute, value"),
    ],
)
def test_a_public_rate_is_within_two_and_a_half_points_or_hidden(demo, mart, keys):
    names = [name for name in demo.frame(f"{mart}_public").columns if name.endswith("_rate")]
    for name in names:
        gap, shown = demo.rows(
            f"select max(abs(p.{name} - e.{name})), "
            f"avg((p.{name} is not null)::int) filter (e.n_paired >= 50 and e.{name} > 0.3) "
            f"from {mart} as e join {mart}_public as p using ({keys}) "
            "where e.service is not distinct from p.service"
        )[0]
        assert gap <= 0.025 + 1e-12 and (shown is None or shown > 0.85), name


def test_public_intervals_cover_whatever_the_size():
    """Exactly, by running the macros on every count that a total could have."""
    macros = "".join(
        (Path(__file__).parents[2] / f"macros/{name}.sql").read_text()
        for name in ("disclosure", "intervals", "public_rates")
    )
    sql = (
        "select total, n, {{ with_public_interval('rate', 'shown') }} from (select *, "
        "{{ public_rate(nearest_five('n'), nearest_five('total'), 'n', 'total') }} as rate, "
        "{{ nearest_five('total') }} as shown from range(300) as a(n), range(18, 300) as b(total) "
        "where n <= total and n not between 1 and 4)"
    )
    table = duckdb.sql(jinja2.Template(macros + sql).render()).pl()
    assert (table["rate"] - table["n"] / table["total"]).abs().max() <= 0.025 + 1e-12
    coverage = np.array(
        [
            table.select(
                "total",
                covered=pl.lit(p).is_between("rate_low", "rate_high")
                * pl.Series(stats.binom.pmf(table["n"], table["total"], p)),
            )
            .group_by("total", maintain_order=True)
            .sum()["covered"]
            for p in np.linspace(0.5, 0.85, 36)
        ]
    ).mean(axis=0)
    print(f"coverage from {coverage.min():.3f} to {coverage.max():.3f}")
    assert coverage.min() > 0.93 and coverage.max() < 0.98


def test_counts_are_the_nearest_five_and_few_others_are_hidden(demo):
    pairs = demo.frame(
        "select e.n_improved as exact, p.n_improved as shown from service_outcomes as e "
        "join service_outcomes_public as p "
        "using (period, instrument, scale) where e.service is not distinct from p.service "
        "and e.n_improved >= 5"
    )
    assert (pairs["exact"] - pairs["shown"]).abs().max() == 2
    assert pairs["shown"].is_null().mean() < 0.05


def test_the_other_public_marts_show_no_small_count(demo):
    for name, table in demo.marts().items():
        counts = [column for column in table.columns if column == "n" or column.startswith("n_")]
        if name.endswith("_public"):
            assert counts and all(
                (table[column].drop_nulls() % 5 == 0).all() for column in counts
            ), name
    shown = demo.value("select count(*) from band_moves_public")
    assert 0.9 < shown / demo.value("select count(*) from band_moves where n_persons > 5") <= 1


def test_a_count_under_five_is_never_published_as_five(small):
    for name in COUNTS:
        shown = small.rows(
            f"select distinct e.{name} as exact, p.{name} from service_outcomes as e "
            "join service_outcomes_public as p using (period, instrument, scale) "
            f"where e.service is not distinct from p.service and e.{name} between 1 and 4"
        )
        assert shown and all(public is None for _, public in shown), name
        assert name != "n_recovered" or (3, None) in shown
