"""Differences that are only chance, and one that is not, from files to marts and sentences."""

from datetime import date

import numpy as np
import polars as pl
import pytest
from polars import col
from pytest import approx
from support.partial import building_only
from support.services import UP_TO_TODAY, built, said
from support.site import Site

from outcomes.report.wording import precise

N_RUNS = 300


def therapists(rng, n_runs):
    """Sixteen therapists with unequal caseloads each give one of two equal programmes.

    They explain 5% of the variance of last scores. Each run is a scale of its own. A further thirty
    people were given no arm.
    """
    therapist = np.repeat(np.arange(17), [*rng.integers(12, 45, 16), 30])
    n = len(therapist)
    people = pl.DataFrame(
        {
            "person_id": np.arange(n),
            "clinician": [f"T{k}" for k in therapist],
            "programme": [None if k == 16 else "ab"[k % 2] for k in therapist],
        }
    ).with_columns(arm="programme")
    first = rng.normal(size=(n, n_runs))
    last = 0.6 * first - 0.5 + rng.normal(0, 0.05**0.5, (17, n_runs))[therapist]
    last += rng.normal(0, 0.59**0.5, (n, n_runs))
    return pl.concat(
        people.with_columns(occasion=pl.lit(name)).hstack(
            pl.DataFrame((50 + 10 * scores).round(), [f"run_s{k}" for k in range(n_runs)])
        )
        for name, scores in (("pre", first), ("post", last))
    )


@pytest.fixture(scope="module")
def nested(shared):
    def build(site):
        scales = ", ".join(f"s{k}: {{range: [0, 100]}}" for k in range(N_RUNS))
        site.write("instruments/run.yml", f"{{id: run, higher_is: worse, scales: {{{scales}}}}}")
        settings = "occasions: [pre, post]\ncompare_by: [programme]\neffects: {randomised: true}"
        with building_only("comparisons", "effect_sizes"):
            built(site, settings, forms=therapists(np.random.default_rng(1), N_RUNS))

    return shared("nested", build)


def test_equal_programmes_and_arms_seldom_differ_when_each_has_its_own_therapists(nested):
    programmes = nested.frame("from comparisons where value = 'b'")
    arms = nested.frame("from effect_sizes where term = 'arm_difference' and level = 'overall'")
    clear = ((programmes["gap_low"] > 0) | (programmes["gap_high"] < 0)).mean()
    print(f"programmes differ in {clear:.0%} of runs, and arms in {arms['is_clear'].mean():.0%}")
    assert len(programmes) == len(arms) == N_RUNS and set(arms["arm"]) == {"b"}
    assert clear <= 0.08 and arms["is_clear"].mean() <= 0.08
    assert (programmes["signal"] != "none").sum() <= 1


def test_the_allowance_for_therapists_is_lme4s(nested):
    """lme4 2.0 gave these, for lmer(last ~ programme + first + (1 | clinician)).

    For the arms its model was of change. Ours does not weight by therapist, so it is only near.
    """
    row = nested.frame("from comparisons where value = 'b' and scale = 's0'").row(0, named=True)
    se = (row["gap_high"] - row["gap"]) / 2.144787  # Student's t on 14 degrees of freedom
    assert (row["gap"], se) == approx((0.744523, 1.396716), abs=1e-4)
    arm = nested.frame("from effect_sizes where arm = 'b' and scale = 's0' and level = 'overall'")
    assert (arm["se"].item(), arm["df"].item()) == approx((1.536351, 14), rel=0.06)


def reports(rng, n_indicators=19):
    """Six ordinary services of unequal size, whose rates have an SD of five points."""
    service = np.repeat(np.arange(6), [60, 90, 120, 150, 220, 300])
    chances = 0.4 + rng.normal(0, 0.05, (6, n_indicators))[service]
    return service, rng.random(chances.shape) < chances


def with_indicators(site, service, is_met, settings="", **columns):
    """Builds a workspace with an indicator, and a scale, for each column of `is_met`."""
    names = [f"s{k}" for k in range(is_met.shape[1])]
    scales = ", ".join(f"{name}: {{range: [0, 28]}}" for name in names)
    rules = ", ".join(f"{x}: {{scale: use.{x}, at: end, met: {{at_most: 0}}}}" for x in names)
    site.write("instruments/use.yml", f"{{id: use, higher_is: worse, scales: {{{scales}}}}}")
    site.write("standards/own.yml", f"{{id: own, indicators: {{{rules}}}}}")
    first = np.random.default_rng(0).integers(10, 29, is_met.shape)
    people = pl.DataFrame({"service": [f"Site {k}" for k in service], **columns})
    people = people.with_row_index("person_id").with_columns(end_date=date(2025, 6, 1))
    forms = pl.concat(
        people.with_columns(date=day).hstack(pl.DataFrame(scores, [f"use_{x}" for x in names]))
        for day, scores in ((date(2025, 1, 6), first), (date(2025, 6, 1), first * ~is_met))
    )
    built(site, f"{UP_TO_TODAY}standards: [own]\n{settings}", forms=forms)


def accuses_anyone(site):
    return site.value(
        "select (select count(*) from comparisons where signal = 'worse') + (select count(*) from "
        "service_outcomes where period = 'all' and stands_out and signal = 'worse') > 0"
    )


def test_six_ordinary_services_are_not_accused_on_nineteen_indicators(site, tmp_path):
    with_indicators(site, *reports(np.random.default_rng(1)))
    page = said(site, tmp_path, "--exact")
    assert not accuses_anyone(site) and "worse than expected" not in page
    differing = site.frame("from comparisons where kind = 'service' and ci_high < 0")
    own = said(site, tmp_path, "--exact", "--service", differing["value"][0])
    assert "is below the others on" in own and "but services vary this much" in own


@pytest.mark.slow
@pytest.mark.reads("comparisons", "service_outcomes")
def test_at_most_one_such_report_in_ten_accuses_anyone(tmp_path):
    accusing = []
    for seed in range(20):
        site = Site(tmp_path / str(seed))
        with_indicators(site, *reports(np.random.default_rng(seed)))
        accusing.append(accuses_anyone(site))
    print(f"{sum(accusing)} of {len(accusing)} reports accuse a service")
    assert sum(accusing) <= 2


def test_two_poor_sites_do_not_hide_each_other(site, tmp_path):
    """These are the counts of a real trial's ten sites. Eleven more indicators share the chance."""
    met, n = [20, 1, 21, 2, 11, 10, 11, 4, 6, 19], [40, 1, 36, 33, 24, 49, 20, 20, 11, 39]
    is_met = np.random.default_rng(1).random((sum(n), 12)) < 0.4
    is_met[:, 0] = np.concatenate([np.arange(size) < k for k, size in zip(met, n, strict=True)])
    with_indicators(site, np.repeat(np.arange(10), n), is_met)
    worse = site.frame("from comparisons where signal = 'worse'")
    assert ("own.s0", "Site 3") in worse.select("outcome", "value").rows()
    assert set(worse["value"]) <= {"Site 3", "Site 5"}
    page = said(site, tmp_path, "--service", "Site 3")
    assert "Site 3 did worse than expected on" in page and "does not stand out" not in page


def test_two_groups_get_both_rates_and_the_gap_between_them(site, tmp_path):
    programme = np.repeat(["groups", "one to one"], 200)
    is_met = np.arange(400) % 5 < np.where(programme == "groups", 4, 3)
    settings = "compare_by: [programme]"
    with_indicators(site, [0] * 400, is_met[:, None], settings, programme=programme)
    gaps = site.frame("from comparisons where grouped_by = 'programme' and is_indicator")
    assert gaps.sort("value")["gap"].to_list() == approx([0.2, -0.2], abs=0.005)
    for options in ([], ["--exact"]):
        page = said(site, tmp_path, *options)
        assert "groups did better than one to one on “S0”: 80% against 60%" in page
        assert "the gap is +20 percentage points" in page and "one to one did worse" not in page


def test_every_table_says_that_completers_count_as_staying(site, tmp_path):
    site.write("standards/own.yml", "{id: own, indicators: {kept: {stayed_days: 180}}}")
    starts = pl.date_range(date(2024, 1, 1), date(2025, 5, 31), eager=True)
    episodes = pl.DataFrame({"treatment_start": starts}).with_row_index("person_id")
    episodes = episodes.with_columns(
        service=pl.format("Site {}", col("person_id") % 2),
        end_date=col("treatment_start") + pl.duration(days=30),
        end_reason=pl.when(col("person_id") % 10 < 7)
        .then(pl.lit("completed"))
        .otherwise(pl.lit("died")),
    )
    built(site, UP_TO_TODAY + "standards: [own]", episodes=episodes)
    site.ok("report", "-o", tmp_path / "page.html")
    tables = (tmp_path / "page.html").read_text().split('<div class="table">')[1:]
    naming = [table for table in (x.partition("</section>")[0] for x in tables) if "Kept" in table]
    assert len(naming) >= 4
    assert all("stayed 180 days, or completed sooner" in table for table in naming)


@pytest.mark.parametrize(
    ("value", "spec", "shown"),
    [
        (-0.03, "+z.1f", "-0.03"),
        (0.004, "+z.0%", "+0.4%"),
        (-1.26, "+z.1f", "-1.3"),
        (-1e-9, "+z.1f", "+0.0"),
    ],
)
def test_a_small_limit_keeps_its_sign(value, spec, shown):
    assert precise(value, spec) == shown
