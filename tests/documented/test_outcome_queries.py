"""The docs' queries about outcomes, against the demo's design, its files or its personal marts."""

import numpy as np
import polars as pl
import pytest
from polars import col
from pytest import approx
from scipy import stats
from support.demo_truth import (
    AS_OF,
    DESIGN,
    SERVICES,
    TRUE_EFFECT,
    assert_holds,
    band_of,
    days_between,
    exported,
    reviews_from_files,
)
from support.documents import result_of

# PHQ-9's cutoff is 10 and its reliable change is 6. GAD-7's are 8 and 4.
PHQ9_CUTOFF, PHQ9_RELIABLE = 10, 6
GAD7_CUTOFF, GAD7_RELIABLE = 8, 4


def rates(cutoff=PHQ9_CUTOFF, reliable=PHQ9_RELIABLE):
    """The figures of service_outcomes, from first and last scores alone."""
    first, last = col("baseline_score"), col("last_score")
    change, is_paired = (last - first).round(9), last.is_not_null()
    n_cases = (is_paired & (first >= cutoff)).sum()
    recovered, improved = (first >= cutoff) & (last < cutoff), change <= -reliable
    return {
        "n_started": pl.len(),
        "n_paired": is_paired.sum(),
        "n_cases": n_cases,
        "paired_rate": is_paired.mean(),
        "recovery_rate": (recovered.sum() / n_cases).fill_nan(None),
        "all_cases_recovery_rate": recovered.sum() / (first >= cutoff).sum(),
        "reliable_recovery_rate": (recovered & improved).sum() / n_cases,
        "improvement_rate": improved.mean(),
        "deterioration_rate": (change >= reliable).mean(),
        "mean_baseline": first.filter(is_paired).mean(),
        "mean_change": change.mean(),
    }


@pytest.fixture(scope="module")
def changes(demo):
    return demo.frame("person_change").with_columns(month=col("ended_on").dt.month_start())


@pytest.fixture(scope="module")
def everyones_phq9(changes):
    return changes.filter(instrument="phq9")


@pytest.fixture(scope="module")
def phq9(everyones_phq9):
    return everyones_phq9.filter("is_counted")


@pytest.fixture(scope="module")
def both_measures(changes):
    """Each episode's verdicts on PHQ-9 and GAD-7 together. They are null without enough scores."""
    scores = changes.filter(col("instrument").is_in(["phq9", "gad7"])).pivot(
        "instrument", index=["episode_id", "is_counted"], values=["baseline_score", "last_score"]
    )
    phq9, gad7 = (
        (col(f"last_score_{name}") - col(f"baseline_score_{name}")).round(9)
        for name in ("phq9", "gad7")
    )
    was_case, is_case = (
        (col(f"{when}_score_phq9") >= PHQ9_CUTOFF) | (col(f"{when}_score_gad7") >= GAD7_CUTOFF)
        for when in ("baseline", "last")
    )
    is_paired = phq9.is_not_null() & gad7.is_not_null()
    one_fell = (phq9 <= -PHQ9_RELIABLE) | (gad7 <= -GAD7_RELIABLE)
    neither_rose = (phq9 < PHQ9_RELIABLE) & (gad7 < GAD7_RELIABLE)
    return scores.with_columns(
        was_case=was_case,
        is_paired=is_paired,
        recovered=is_paired & was_case & ~is_case,
        improved=is_paired & one_fell & neither_rose,
    )


@pytest.fixture(scope="module")
def indicators(demo):
    """Four of substance_use's indicators, from the files. `is_met` is null where it is missing."""
    verdicts = {
        f"Abstinent from {name} at six months": reviews_from_files(demo, column, 150, 240).select(
            is_settled="is_closed", is_met=col("score") == 0
        )
        for name, column in [("opiates", "opiate_days"), ("alcohol", "alcohol_days")]
    }
    episodes, start = exported(demo, "episodes.csv"), col("treatment_start")
    verdicts["Stayed twelve weeks or completed"] = episodes.select(
        is_settled=days_between(start, pl.lit(AS_OF)) >= 84,
        is_met=(days_between(start, col("end_date").fill_null(AS_OF)) >= 84)
        | col("end_reason").eq_missing("Planned exit"),
    )
    verdicts["Completed treatment"] = episodes.select(
        is_settled=col("end_date").is_not_null(), is_met=col("end_reason") == "Planned exit"
    )
    settled = col("is_met").filter("is_settled")
    return pl.concat(
        people.select(
            name=pl.lit(name),
            n_met=settled.sum(),
            n_in_rate=settled.count(),
            n_missing=settled.null_count(),
            n_pending=(~col("is_settled")).sum(),
            rate=settled.mean(),
            rate_if_missing_not_met=settled.fill_null(False).mean(),
        )
        for name, people in verdicts.items()
    )


def test_a_funders_figures_are_those_of_the_files(demo, indicators):
    result = result_of(demo, "funders-return:74871b")
    assert_holds(result.join(indicators, on="name", how="semi"), indicators)


def test_the_reasons_account_for_every_episode(demo, indicators):
    counts = dict(
        result_of(demo, "funders-return:8e270d").group_by("status").agg(pl.sum("n")).rows()
    )
    opiates = indicators.row(0, named=True)
    n_episodes = len(exported(demo, "episodes.csv")) + len(exported(demo, "referrals.csv"))
    assert sum(counts.values()) == n_episodes
    assert (counts["met"], counts["not_met"], counts["missing"], counts["pending"]) == (
        opiates["n_met"],
        opiates["n_in_rate"] - opiates["n_met"],
        opiates["n_missing"],
        opiates["n_pending"],
    )


def test_reviews_are_those_of_the_files(demo):
    expected = pl.concat(
        reviews_from_files(demo, "opiate_days", *window)
        .group_by("status")
        .agg(n=pl.len(), mean_change=(col("score") - col("baseline")).mean().round(1))
        .with_columns(review=pl.lit(name))
        for name, window in {"three_months": (70, 112), "six_months": (150, 240)}.items()
    )
    assert_holds(result_of(demo, "indicators:20423e"), expected)


def test_retention_is_a_count_of_those_who_leave_day_by_day(demo):
    times = (
        demo.frame("episodes")
        .drop_nulls("started_on")
        .select("ending", day=days_between(col("started_on"), col("ended_on").fill_null(AS_OF)))
    )
    rows, staying, left = [], 1.0, {"completed": 0.0, "dropped_out": 0.0}
    for day in range(times["day"].max() + 1):
        n_at_risk, endings = (times["day"] >= day).sum(), times.filter(day=day)["ending"]
        for ending in left:
            left[ending] += staying * (endings == ending).sum() / n_at_risk
        staying *= 1 - endings.count() / n_at_risk
        rows.append({"day": day, "n_at_risk": n_at_risk, "in_treatment": staying, **left})
    expected = pl.DataFrame(rows).filter(col("day").is_in([28, 84, 182]))
    assert_holds(result_of(demo, "indicators:2f1cca"), expected, in_order=True)


def test_the_national_rates_count_the_unpaired_as_not_recovered(demo, both_measures):
    finished = (
        demo.frame("episodes")
        .filter(col("end_date").dt.year() == 2025, col("n_sessions") >= 2, service="Ash")
        .join(both_measures, on="episode_id", how="left")
    )
    figures = finished.select(
        n_finished=pl.len(),
        recovery=(col("recovered").sum() / col("was_case").fill_null(True).sum()).round(3),
        improvement=(col("improved").sum() / pl.len()).round(3),
    )
    expected = pl.DataFrame({"service": ["Ash", None]}).join(figures, how="cross")
    assert_holds(result_of(demo, "indicators:380107"), expected)


def test_the_joint_rates_are_over_those_with_two_scores_on_both(demo, both_measures):
    expected = both_measures.filter("is_counted", "is_paired").select(
        n_cases=col("was_case").sum(),
        recovery_rate=col("recovered").sum() / col("was_case").sum(),
        reliable_recovery_rate=(col("recovered") & col("improved")).sum() / col("was_case").sum(),
        improvement_rate=col("improved").mean(),
    )
    assert_holds(result_of(demo, "marts:f087b3"), expected)


def test_monthly_sums_count_each_person_once(demo, phq9):
    expected = phq9.group_by("month").agg(**rates()).sort("month")
    assert_holds(result_of(demo, "bi:92a575"), expected, in_order=True)


def test_each_metrics_expression_gives_its_rate(demo, phq9):
    metrics = result_of(demo, "bi:5221fc").rows()
    columns = ", ".join(f"{expression} as {name}" for name, expression in metrics)
    result = demo.frame(f"select {columns} from monthly_outcomes where scale_key = 'phq9.total'")
    assert set(result.columns) == {name for name in rates() if not name.startswith("n_")}
    assert_holds(result, phq9.select(**rates()))


def test_the_share_paired_is_of_the_designed_number_of_people(demo, phq9):
    result = result_of(demo, "doing-well:4aa9a5")
    assert_holds(result, phq9.group_by("service").agg(**rates()).sort("paired_rate"), in_order=True)
    assert_holds(result.filter(col("service") != "Ash"), SERVICES.rename({"people": "n_started"}))


def test_the_recovery_rate_has_wilsons_interval(demo, phq9):
    expected = phq9.select(**rates())
    n_cases, rate = expected.select("n_cases", "recovery_rate").row(0)
    low, high = stats.binomtest(round(rate * n_cases), n_cases).proportion_ci(method="wilson")
    expected = expected.with_columns(recovery_rate_low=low, recovery_rate_high=high)
    assert_holds(result_of(demo, "doing-well:b41b59"), expected)


def test_no_trend_is_found_since_the_design_has_none(demo):
    result = result_of(demo, "doing-well:b6c5f3")
    assert set(result["service"]) == {*SERVICES["service"], "Ash", None}
    assert set(result["direction"]) == {"none"}
    detectable = dict(result.select("service", "smallest_detectable").drop_nulls().rows())
    assert 0 < detectable["Ash"] < detectable["Hazel"] and "Willow" not in detectable


def test_the_control_chart_has_laneys_limits(demo, phq9):
    result = result_of(demo, "doing-well:89a1a0")
    months = phq9.filter(service="Ash").group_by("month").agg(**rates()).filter(col("n_cases") > 0)
    months = months.select("month", n="n_cases", value="recovery_rate").sort("month")
    is_in_limits = col("status").is_in(["ok", "no signal under ten people"])
    judged = months.join(result.filter(is_in_limits), on="month", how="semi").sort("month")
    centre = np.average(judged["value"], weights=judged["n"])
    sigma = (centre * (1 - centre) / col("n")).sqrt()
    moving_range = judged.select(((col("value") - centre) / sigma).diff().abs().mean()).item()
    margin = 3 * sigma * moving_range / 1.128
    expected = months.with_columns(
        limit_low=(centre - margin).clip(0, 1), limit_high=(centre + margin).clip(0, 1)
    )
    assert_holds(result, expected, in_order=True)


def test_the_weak_service_signals_and_the_sicker_and_the_small_one_do_not(demo, phq9):
    result = result_of(demo, "doing-well:eb032c")
    assert_holds(result, phq9.group_by("service").agg(**rates()))
    assert result.filter(signal_level=99.8).select("service", "signal").rows() == [
        ("Larch", "worse")
    ]
    signals = dict(result.select("service", "signal").rows())
    assert (signals["Hazel"], signals["Willow"]) == ("none", None)


def test_groups_have_their_raw_means_and_no_signal_since_the_design_has_no_difference(demo, phq9):
    result = result_of(demo, "doing-well:313ff6")
    sexes = demo.frame("person_attributes").filter(attribute="sex").select("episode_id", "value")
    clinicians = demo.frame("episodes").select("episode_id", value="clinician").drop_nulls()
    expected = (
        phq9.join(pl.concat([sexes, clinicians]), on="episode_id")
        .group_by("value")
        .agg(n=col("change").count(), mean=col("change").mean())
    )
    assert_holds(result.filter(outcome="phq9.total"), expected)
    assert set(result["outcome"]) == {"phq9.total", "substance_use.retained"}
    assert set(result.filter(col("grouped_by") != "service")["signal"]) == {"none"}


def test_the_initiative_that_does_nothing_is_found_to_do_nothing(demo):
    result = result_of(demo, "doing-well:6547a1")
    covers_zero = (col("ci_low") < 0) & (col("ci_high") > 0)
    assert sorted(result.select("outcome", "grouped_by", "signal", covers_zero).rows()) == [
        ("phq9.total", "new_groups", "none", True),
        ("substance_use.retained", "new_groups", "none", True),
    ]


def test_outcomes_by_number_of_sessions(demo, phq9):
    sessions = demo.frame("select episode_id, n_sessions from episodes")
    expected = phq9.join(sessions, on="episode_id").group_by("n_sessions").agg(**rates())
    assert_holds(result_of(demo, "doing-well:e07c7e"), expected.sort("n_sessions"), in_order=True)


def test_the_slope_is_near_that_of_least_squares_within_episodes(demo):
    scores = demo.frame("scores").filter(instrument="phq9", service="Ash").drop_nulls("score")
    time = col("date").rank().log()
    within = scores.select(
        time=(time - time.mean()).over("episode_id"),
        score=(col("score") - col("score").mean()).over("episode_id"),
    )
    slope = stats.linregress(within["time"], within["score"]).slope
    result = result_of(demo, "doing-well:789bdc")
    assert result["service"].to_list() == ["Ash", None]
    assert result["slope"].to_list() == approx([slope, slope], rel=0.05)


def test_activity_counts_the_years_referrals_and_ends(demo):
    was_referred, has_ended = (col(day).dt.year() == 2025 for day in ("referral_date", "end_date"))
    files = pl.concat(
        [exported(demo, "episodes.csv"), exported(demo, "referrals.csv")], how="diagonal"
    )
    expected = files.group_by("service").agg(
        n_referred=was_referred.sum(),
        n_ended=has_ended.sum(),
        n_open=(was_referred & col("end_date").is_null()).sum(),
    )
    assert_holds(result_of(demo, "episodes:0a4578"), expected.sort("service"), in_order=True)


def test_those_waiting_for_a_follow_up_are_cases_with_one_score(demo, everyones_phq9):
    waiting = everyones_phq9.filter(
        col("last_score").is_null(), col("baseline_score") >= PHQ9_CUTOFF
    )
    assert_holds(result_of(demo, "marts:8d0210"), waiting)


def test_the_dropouts_began_worse_as_the_simulation_has_it(demo, everyones_phq9):
    result = result_of(demo, "marts:4b053e").sort("status")
    expected = everyones_phq9.group_by(
        status=pl.when(col("last_score").is_null())
        .then(pl.lit("no_follow_up"))
        .otherwise(pl.lit("paired"))
    ).agg(n=pl.len(), mean_baseline=pl.mean("baseline_score"))
    assert_holds(result, expected)
    assert result["mean_baseline"][0] > result["mean_baseline"][1] + 1


def test_the_enhanced_arm_is_better_by_the_designed_amount_once_it_is_treated(demo):
    result = result_of(demo, "marts:6bc7e3").drop_nulls("d")
    designed = DESIGN["arms"]["usual"] - DESIGN["arms"]["enhanced"]
    treated, untreated = result.filter(occasion="post"), result.filter(occasion="week_1")
    assert set(result.select("arm", "reference_arm").rows()) == {("enhanced", "usual")}
    assert set(treated["direction"]) == {"better"} and not untreated["is_clear"].all()
    assert treated["d"].abs().mean() == approx(designed, abs=0.06)
    assert untreated["d"].abs().mean() == approx(0, abs=0.06)


def test_the_severely_depressed_end_in_the_phq9s_published_bands(demo, phq9):
    bands = ["minimal", "mild", "moderate", "moderately_severe", "severe"]
    last_band = band_of(col("last_score"), bands)
    severe = phq9.filter(col("baseline_score") >= 20).drop_nulls("last_score")
    expected = severe.group_by(last_band=last_band).agg(n_persons=pl.len())
    assert_holds(result_of(demo, "marts:3f4625"), expected)


def test_the_crosswalk_matches_counts_that_the_same_share_of_people_reach(demo):
    result = result_of(demo, "marts:d07cf5")
    assert result["caps4"].to_list() == list(range(18)) and result["mpss"].is_sorted()
    counts = demo.frame("scores").filter(scale="symptoms", occasion="pre").drop_nulls("score")
    caps4, mpss = (counts.filter(instrument=name)["score"] for name in ("caps4", "mpss"))
    shares = stats.percentileofscore(caps4, range(18), kind="mean") / 100
    assert result["mpss"].to_list() == approx(np.quantile(mpss, shares), abs=1)


def test_the_rows_set_aside_are_the_four_that_the_simulation_spoils(demo):
    last_line = len((demo.root / "inbox/recovery.csv").read_text().splitlines())
    result = result_of(demo, "marts:10bc9c")
    assert result.select("file", "line").rows() == [
        ("recovery.csv", line) for line in range(last_line - 4, last_line)
    ]
    faults = ["no person_id", "not a date", "different answer", "different answer"]
    assert all(fault in reason for fault, reason in zip(faults, result["reason"], strict=True))


@pytest.fixture(scope="module")
def standing_risks(demo):
    """The living people's positive answers to PHQ-9's ninth item that have no later answer."""
    answers = pl.concat(
        exported(demo, name).select("person_id", "date", "phq9_9", "line", file=pl.lit(name))
        for name in ("mood.csv", "appointments.csv")
    ).drop_nulls("phq9_9")
    dead = exported(demo, "episodes.csv").filter(end_reason="Died")
    latest = answers.filter(col("date") == col("date").max().over("person_id"))
    return latest.filter(col("phq9_9") > 0).join(dead, on="person_id", how="anti")


def test_the_caseload_alerts_are_of_open_episodes_and_put_risk_first(demo, standing_risks):
    result, still_open = (
        result_of(demo, "progress:5fdbc0"),
        demo.frame("episodes").filter(state="open"),
    )
    assert set(result["alert"]) == {"risk", "not_on_track", "overdue"}
    assert set(result["person_id"]) <= set(still_open["person_id"])
    at_risk = still_open.join(standing_risks, on="person_id", how="semi")
    expected = at_risk.with_columns(days_since=days_between(col("last_date"), pl.lit(AS_OF)))
    assert_holds(result.filter(alert="risk"), expected)
    assert result.filter(alert="overdue")["days_since"].min() >= 21


def test_a_risk_answer_needs_attention_until_a_later_answer_or_a_death(demo, standing_risks):
    assert_holds(result_of(demo, "progress:bc61e2"), standing_risks)


def test_a_client_is_not_on_track_where_their_score_is_above_the_range(demo):
    result = result_of(demo, "progress:54a199")
    forms = exported(demo, "appointments.csv").filter(person_id="T0027").sort("date")
    assert result["score"].to_list() == forms["phq9_total"].to_list()
    assert result["status"].to_list() == ["first"] + [
        "not_on_track" if score > high else "on_track"
        for score, high in result.select("score", "expected_high")[1:].rows()
    ]
    assert result.select(pl.corr("score", "p_recovery")).item() < -0.5


def test_expected_progress_is_as_accurate_as_the_page_hopes(demo):
    overall = result_of(demo, "progress:10b74d").row(
        by_predicate=col("session").is_null(), named=True
    )
    assert overall["coverage"] == approx(0.8, abs=0.02)
    assert overall["flagged_share"] == approx(0.1, abs=0.02)
    assert overall["live_flagged_share"] == approx(0.1, abs=0.03)
    assert overall["auc"] > 0.7
    assert overall["flagged_recovery_rate"] < overall["others_recovery_rate"] / 2


def test_the_size_of_the_change_has_a_row_for_fixed_times_and_one_for_appointments(demo, phq9):
    rows = result_of(demo, "which-figure:ab1282").rows_by_key("occasion", named=True)
    is_by_appointment = col("service") == "Ash"
    groups = {"post": phq9.filter(~is_by_appointment), "last": phq9.filter(is_by_appointment)}
    assert set(rows) == set(groups)
    for occasion, people in groups.items():
        (row,), change = rows[occasion], people["change"]
        assert (row["n_persons"], row["n_seen"]) == (len(people), change.count())
        assert row["if_leavers_unchanged"] == approx(change.sum() / len(people))
        assert row["d"] == approx(row["estimate"] / people["baseline_score"].std(), rel=0.01)
        assert row["ci_low"] < change.mean() < row["ci_high"]


def test_a_link_has_change_on_theta_and_no_recovery_without_a_cutoff(demo):
    thetas = demo.frame("linked_scores").filter(source="combined")
    people = thetas.pivot("occasion", index=["episode_id", "service"], values=["theta", "theta_se"])
    change = col("theta_post") - col("theta_pre")
    error = (col("theta_se_pre") ** 2 + col("theta_se_post") ** 2).sqrt()
    figures = {
        "n_paired": change.count(),
        "mean_change": change.mean(),
        "improvement_rate": (change < -1.96 * error).mean(),
        "recovery_rate": None,
    }
    expected = [people.group_by("service").agg(**figures), people.select(**figures)]
    assert_holds(result_of(demo, "which-figure:8ef12c"), pl.concat(expected, how="diagonal"))


def test_the_better_effect_size_is_near_the_truth_where_items_change_their_meaning(demo):
    result = result_of(demo, "which-figure:bf54e5")
    assert set(result.select("instrument", "better_from").rows()) == {("caps4", "the ptsd link")}
    assert (result["better_d"] - TRUE_EFFECT).abs().max() < 0.1
    assert (result["d"] - TRUE_EFFECT).abs().min() > 0.3
