"""Growth, dose and response, expected progress and the caseload, as the marts give them."""

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from support.sessions import OPEN, SETTINGS, sessions
from support.site import assert_same_marts
from support.workspaces import MARKUP

from outcomes.psychometrics.growth import designs_of, fit_growth
from outcomes.psychometrics.roc import roc

ALERTS = {
    "blank": "risk",
    "eased": "none",
    "unasked": "risk",
    "worse": "not_on_track",
    "away": "overdue",
    MARKUP: "risk",
}


def slope_of(site, where="level = 'pooled'"):
    return site.frame(
        "from growth_models where instrument = 'phq9' and metric = 'score' and term = "
        f"'slope' and {where}"
    ).row(0, named=True)


def test_growth_finds_the_true_slope_although_the_worst_leave(treated):
    pooled, tiny = slope_of(treated), slope_of(treated, "service = 'Tiny'")
    assert pooled["ci_low"] < -3.5 < pooled["ci_high"] and pooled["se"] < 0.15
    assert (pooled["time"], pooled["shape"], pooled["n_persons"]) == ("session", "log", 706)
    assert tiny["n_persons"] < 25 and tiny["ci_low"] < -3.5 < tiny["ci_high"]


@pytest.mark.reads("growth_models")
def test_time_in_weeks_equals_a_fit_to_the_rows(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    site.add_settings("growth: {time: weeks, shape: sqrt}")
    site.ok("refresh")
    rows = site.frame(
        "select dense_rank() over (order by episode_id) - 1, "
        "sqrt((date - min(date) over (partition by episode_id)) / 7), score "
        "from scores where instrument = 'phq9' and score is not null"
    )
    (fit,) = fit_growth([designs_of(*(column.to_numpy() for column in rows))])
    assert slope_of(site)["estimate"] == pytest.approx(fit.slopes[0].value)


def test_two_occasions_give_no_curve_and_say_so(clinic):
    row = slope_of(clinic)
    assert row["estimate"] is None and "three occasions" in row["status"]


def test_dose_and_response_counts_what_the_file_holds(treated):
    people = sessions(700, seed=0).group_by("person_id")
    people = people.agg(n=pl.len(), first=pl.first("phq9"), last=pl.last("phq9"))
    wanted = (
        people.filter(pl.col("n") > 1)
        .group_by("n")
        .agg(
            pl.len(),
            (pl.col("last") - pl.col("first")).mean(),
            (pl.col("last") < 10).filter(pl.col("first") >= 10).mean().alias("recovered"),
        )
    )
    found = treated.frame(
        "select n_sessions, n_paired, mean_change, recovery_rate from dose_response "
        "where level = 'overall' and instrument = 'phq9' and n_sessions > 1 order by 1"
    )
    assert found.to_numpy() == pytest.approx(wanted.sort("n").to_numpy())


@pytest.mark.slow
def test_the_range_holds_80_in_100_new_people_and_the_chances_are_true(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    site.write("inbox/new.csv", sessions(1500, seed=1, first=1000))
    site.ok("refresh")
    assert site.was_incremental and site.value("select max(version) from progress_models") == 1
    new = site.frame(
        "select *, last_value(score) over whole < 10 as ends_well, session < max(session) "
        "over whole as goes_on "
        "from progress where instrument = 'phq9' and regexp_matches(person_id, '^P[0-9]{4}') "
        "window whole as (partition by episode_id order by session rows between unbounded "
        "preceding and unbounded following)"
    )
    later = new.filter(pl.col("session") > 1)
    assert (
        0.77
        < later["score"].is_between(later["expected_low"], later["expected_high"]).mean()
        < 0.83
    )
    assert 0.08 < (later["status"] == "not_on_track").mean() < 0.12
    assert later["expected_low"].min() >= 0 and later["expected_high"].max() <= 27
    assert later["expected"].is_between(later["expected_low"], later["expected_high"]).all()
    going = later.filter("goes_on")
    for _, fifth in going.group_by((pl.col("p_recovery") * 5).floor()):
        assert fifth["p_recovery"].mean() == pytest.approx(fifth["ends_well"].mean(), abs=0.1)
    fourth = going.filter(session=4)
    seen = roc(fourth["p_recovery"].to_numpy(), fourth["ends_well"].to_numpy()).auc.value
    claimed = site.frame("from progress_accuracy where instrument = 'phq9' and session = 4").row(
        0, named=True
    )
    assert claimed["auc"] == pytest.approx(seen, abs=0.04)
    assert claimed["flagged_recovery_rate"] < claimed["others_recovery_rate"] - 0.2
    topped_up = site.marts()
    site.ok("refresh", "--full")
    assert_same_marts(topped_up, site.marts(), tolerance=1e-5)


@pytest.mark.reads("progress")
def test_no_row_uses_a_later_session(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    short = sessions(700, seed=0).filter(pl.int_range(pl.len()).over("person_id") < 3)
    site.write("inbox/short.csv", short.with_columns(person_id="cut " + pl.col("person_id")))
    site.ok("refresh")
    query = (
        "select replace(person_id, 'cut ', '') as person, instrument, session, score, expected, "
        "expected_low, expected_high, p_recovery, status from progress "
        "where person_id like '{}%' and session <= 3 order by all"
    )
    assert_frame_equal(site.frame(query.format("cut")), treated.frame(query.format("P")))


def test_a_scale_that_runs_the_other_way_is_its_mirror(treated):
    rows = treated.frame(
        "select a.status = b.status as agrees, 54 - 2 * a.expected_high - b.expected_low as ends, "
        "a.p_recovery - b.p_recovery as chance from progress as a join progress as b "
        "using (person_id, session) where a.instrument = 'phq9' and b.instrument = 'well'"
    )
    assert len(rows) > 3000 and rows["agrees"].all()
    assert rows["ends"].abs().max() < 1e-4 and rows["chance"].abs().max() < 1e-6


def test_the_parameters_mart_gives_a_row_by_hand(treated):
    weights = treated.rows(
        "select feature, power, estimate from progress_parameters "
        "where instrument = 'phq9' and target = 'worse_end'"
    )
    end = sum(w * (11 / 27 if name == "first" else 1) * np.log(2) ** k for name, k, w in weights)
    assert treated.value(
        "select expected_high from progress where person_id = 'worse' and session = 2"
    ) == pytest.approx(27 * end)


@pytest.mark.slow
def test_calibrate_renews_the_model_and_an_earlier_one_comes_back(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    high = (
        "select expected_high from progress where person_id = 'P1' and instrument = 'well' "
        "order by session"
    )
    site.write("inbox/new.csv", sessions(300, seed=2, first=1000))
    site.ok("load", site.root / "inbox/new.csv")
    assert "uses version 2, from 1,000 episodes" in site.ok("calibrate", "well.total")
    assert site.rows(high) != treated.rows(high)
    site.ok("calibrate", "well.total", "--progress", "--activate", "1")
    assert site.rows(high) == treated.rows(high)
    assert "no version 3" in site.refused(
        "calibrate", "well.total", "--progress", "--activate", "3"
    )


def test_the_caseload_by_hand(treated):
    assert dict(treated.rows("select person_id, alert from caseload")) == ALERTS
    reasons = dict(treated.rows("select person_id, reason from caseload"))
    assert reasons["blank"] == "PHQ-9 item 9 (self-harm) was answered 2 on 2025-12-29."
    assert "on 2025-12-01" in reasons["unasked"] and reasons["away"] == "No assessment for 51 days."
    assert "worse than the expected" in reasons["worse"] and "first score of 11" in reasons["worse"]


def test_a_risk_item_beside_a_total_is_no_form_with_blanks(treated):
    blanks = "select max(n) from data_quality where issue = 'missing_answers'"
    assert treated.value(blanks) == 1


@pytest.mark.reads("caseload")
def test_too_few_episodes_give_no_model_and_every_alert_still(site):
    site.write("outcomes.yml", SETTINGS + "caseload: {overdue_days: 51}")
    site.write("inbox/past.csv", sessions(150, seed=0).drop("well"))
    site.write("inbox/open.csv", OPEN)
    site.ok("refresh")
    assert site.rows("select distinct status, expected, p_recovery from progress") == [
        ("no_model", None, None)
    ]
    assert "too few finished episodes: 150" in site.value("select status from progress_models")
    assert dict(site.rows("select person_id, alert from caseload")) == ALERTS | {"away": "none"}


def test_those_who_wait_are_each_in_the_caseload(demo):
    assert demo.rows("select count(*), count(last_date) from caseload") == demo.rows(
        "select count(*), count(last_date) from episodes where state = 'open'"
    )
    assert demo.value("select count(distinct alert) from caseload") == 4
