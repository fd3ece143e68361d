"""Records that make a service seem to change, from files to marts and sentences."""

import re
from datetime import timedelta

import numpy as np
import polars as pl
import pytest
from polars import col
from pytest import approx
from support.services import TODAY, UP_TO_TODAY, built, said
from support.unchanging import N_DAYS, N_RUNS, contacts, courses, exported, reviewed, starters

ABSTINENCE = """\
id: own
reviews: {month_6: {from: 150, to: 210}}
indicators:
  opiates: {scale: days_of_use.opiates, at: month_6, met: {at_most: 0}, target: 0.45}
  cocaine: {scale: days_of_use.cocaine, at: month_6, met: {at_most: 0}}
"""
STAYING = "{id: own, indicators: {completed: {ended_as: completed}, kept: {stayed_days: 60}}}"
TRUE_SHARE_KEPT = 0.4 + 0.6 * 30 / 85


def share_found(site, outcome, direction="'better', 'worse'", prefix="Run"):
    found, n_runs = site.rows(
        f"select avg((direction in ({direction}))::int), count(*) from trend_findings where "
        f"outcome = '{outcome}' and measure != 'paired_rate' and service like '{prefix} %'"
    )[0]
    print(f"{outcome} at {prefix}: {direction} in {found:.0%} of {n_runs} runs")
    assert n_runs == N_RUNS
    return found


@pytest.fixture(scope="module")
def fading(shared):
    def build(site):
        site.write("standards/own.yml", ABSTINENCE)
        settings = UP_TO_TODAY + "standards: [own]\nreport: {lead: own.opiates}"
        built(site, settings, forms=reviewed(np.random.default_rng(1)))

    return shared("fading", build)


def test_seeing_fewer_of_those_still_using_is_no_rise_and_meets_no_target(fading, tmp_path):
    assert share_found(fading, "own.opiates") <= 0.1
    year = fading.frame("from indicator_rates where indicator = 'opiates' and period = '2025'")
    overall = year.filter(level="overall").row(0, named=True)
    print({key: overall[key] for key in ("rate", "estimated_rate", "rate_if_missing_not_met")})
    assert overall["rate"] == approx(0.56, abs=0.02) and overall["against_target"] == "short"
    assert overall["rate_if_missing_not_met"] < overall["estimated_rate"] < 0.45
    page = said(fading, tmp_path, "--exact")
    assert "We cannot tell yet whether the rate is changing" in page and "it rose" not in page
    assert "Over that time, follow-up went from 90% to 60%" in page
    assert "better than ordinary variation" not in page and "who were like them, it is" in page
    assert "follow-up went from" in said(fading, tmp_path, "--exact", "--period", "2024-Q3")


def test_a_real_fall_is_still_found(fading):
    assert share_found(fading, "own.cocaine", "'worse'") >= 0.8


def test_completers_wait_for_the_dropouts_to_lapse(site, tmp_path):
    rng = np.random.default_rng(2)
    episodes = courses(rng, starters(rng, a_month=15))
    site.write("standards/own.yml", STAYING)
    recorded = exported(episodes, entered_on=pl.when(end_reason="completed").then("end_date"))
    settings = "episodes: {as_of: 2025-12-31, lapse_days: 60}\nstandards: [own]"
    built(site, settings, episodes=recorded, forms=contacts(episodes))
    latest = "level = 'overall' and period = '2025-Q4' and indicator = 'completed'"
    assert site.value(f"select rate from indicator_rates where {latest}") == approx(0.4, abs=0.06)
    curve = (
        "select in_treatment from retention where service is null and period = '2025' and day = 56"
    )
    assert site.value(curve) == approx(0.4 + 0.6 * 33 / 85, abs=0.015)
    assert share_found(site, "own.completed") <= 0.1 and share_found(site, "own.kept") <= 0.1
    page = said(site, tmp_path, "--period", "2025-Q4")
    assert int(re.search(r"Completed: (\d+)%", page)[1]) == approx(40, abs=6)
    assert "it is too soon to tell" in page


def test_late_discharges_are_noticed_and_then_waited_for(site, tmp_path):
    rng = np.random.default_rng(3)
    episodes = courses(rng, starters(rng))
    delay = pl.duration(days=pl.Series(rng.integers(30, 151, len(episodes))))
    entered_on = col("end_date") + pl.when(end_reason="dropped out").then(delay).otherwise(
        timedelta()
    )
    episodes = episodes.with_columns(entered_on=entered_on)
    exports = {
        f"export_{number}": exported(episodes, TODAY - timedelta(days_ago), col("entered_on"))
        for number, days_ago in enumerate((120, 90, 60, 30, 0))
    }
    site.write("standards/own.yml", STAYING)
    settings = 'standards: [own]\nfiles: {"export_*": {snapshot: true}}\n'
    built(site, settings + UP_TO_TODAY, **exports)
    warnings = site.frame("episode_warnings")
    assert len(warnings) == N_RUNS and set(warnings["issue"]) == {"endings_arrive_late"}
    assert set(warnings["proposed"]) <= {"120", "150"}
    page = said(site, tmp_path)
    assert "Set episodes.entry_days to 150" in page and "it rose" not in page
    assert share_found(site, "own.kept") <= 0.1 and share_found(site, "own.completed") <= 0.1

    built(site, settings + "episodes: {as_of: 2025-12-31, entry_days: 150}")
    assert site.frame("episode_warnings").is_empty()
    assert share_found(site, "own.kept") <= 0.1 and share_found(site, "own.completed") <= 0.1
    year = "level = 'overall' and period = '2025' and indicator = 'kept'"
    assert site.value(f"select rate from indicator_rates where {year}") == approx(
        TRUE_SHARE_KEPT, abs=0.02
    )


@pytest.mark.reads("episode_warnings")
def test_many_open_episodes_that_have_long_been_silent_are_noticed(site):
    rng = np.random.default_rng(4)
    episodes = courses(rng, starters(rng).filter(col("service").is_in(["Run 0", "Run 1"])))
    is_slow = (col("service") == "Run 0") & (col("end_reason") == "dropped out")
    entered_on = col("end_date") + pl.duration(days=pl.when(is_slow).then(140).otherwise(0))
    built(
        site, UP_TO_TODAY, episodes=exported(episodes, TODAY, entered_on), forms=contacts(episodes)
    )
    assert site.rows("select service, issue, proposed from episode_warnings") == [
        ("Run 0", "open_but_long_silent", "150")
    ]


def test_a_fall_in_intake_is_no_rise_in_completion_and_a_real_fall_is_found(site, tmp_path):
    rng = np.random.default_rng(5)
    busy = starters(rng, a_month=60)
    fewer = busy.filter((col("day") < N_DAYS - 170) | pl.Series(rng.random(len(busy)) < 0.3))
    steady = starters(rng, "Fall")
    falling = np.where(steady["day"].to_numpy() > N_DAYS - 450, 0.35, 0.5)
    episodes = pl.concat([courses(rng, fewer, 0.5), courses(rng, steady, falling)])
    site.write("standards/own.yml", STAYING)
    built(site, UP_TO_TODAY + "standards: [own]", episodes=exported(episodes))
    assert share_found(site, "own.completed") <= 0.1
    assert share_found(site, "own.completed", "'worse'", "Fall") >= 0.8
    explained = site.frame("from trend_findings where status_code = 'intake_changed'")
    assert len(explained) > N_RUNS / 3
    page = said(site, tmp_path, "--service", explained["service"].drop_nulls()[0])
    assert "is changing: the number who start has changed" in page and "it rose" not in page


def test_a_rate_has_no_monthly_signal_under_ten_people(site, tmp_path):
    rng = np.random.default_rng(6)
    site.write("standards/own.yml", STAYING)
    episodes = exported(courses(rng, starters(rng, a_month=8), 0.15))
    built(site, UP_TO_TODAY + "standards: [own]", episodes=episodes)
    months = site.frame("from service_trends where is_judged")
    few = months.filter(col("n") < 10)
    assert set(few.filter(col("value") > col("limit_high"))["status_code"]) == {"few_people"}
    assert set(few["signal"]) == {"none"} and months["rule"].is_not_null().any()
    withheld = few.filter(col("value") > col("limit_high"), outcome="own.completed").row(
        0, named=True
    )
    page = said(site, tmp_path, "--exact", "--service", withheld["service"])
    assert "The band is ordinary variation" in page and f"In {withheld['month']:%B %Y}" not in page
