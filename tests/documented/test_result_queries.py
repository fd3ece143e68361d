"""The docs' queries on outcome_results, against the demo's files and its first and last scores."""

from datetime import date

import polars as pl
import pytest
from polars import col
from pytest import approx
from scipy import stats
from support.demo_truth import assert_holds, exported, reviews_from_files
from support.documents import result_of

IN_2025 = col("known_on").dt.year() == 2025
RATE = {"n": col("value").count(), "rate": col("value").mean()}


def wilson(rows):
    ends = [
        stats.binomtest(round(n * rate), n).proportion_ci(method="wilson")
        for n, rate in rows.select("n", "rate").rows()
    ]
    return rows.hstack(pl.DataFrame(ends, ["low", "high"], orient="row"))


@pytest.fixture(scope="module")
def people(demo):
    files = (
        exported(demo, name) for name in ("recovery.csv", "mood.csv", "trauma.csv", "referrals.csv")
    )
    rows = pl.concat(each.select("person_id", "sex", "age") for each in files)
    return rows.drop_nulls().unique("person_id")


@pytest.fixture(scope="module")
def starters(demo):
    return exported(demo, "episodes.csv").with_columns(
        known_on=col("treatment_start") + pl.duration(days=240)
    )


@pytest.fixture(scope="module")
def abstinence(demo, people, starters):
    """Those who used opiates at the start, and whose six-month window has closed."""
    reviews = reviews_from_files(demo, "opiate_days", 150, 240).filter("is_closed")
    reviews = reviews.join(starters, on="person_id").join(people, on="person_id", how="left")
    return reviews.with_columns(value=(col("score") == 0).cast(float))


def changes_on(demo, instrument):
    changes = demo.frame("person_change").filter("is_counted", instrument=instrument)
    return changes.with_columns(value=(col("last_score") - col("baseline_score")).round(9))


def test_the_readmes_rates_are_those_of_the_files(demo, abstinence):
    expected = (
        abstinence.filter(IN_2025)
        .group_by("sex")
        .agg(
            seen=col("value").count(),
            percent=(100 * col("value").mean()).round(),
            if_the_unseen_were_not=(100 * col("value").fill_null(0).mean()).round(),
        )
    )
    assert_holds(result_of(demo, "README:49d766"), expected.sort("sex"), in_order=True)


def test_the_last_twelve_months_are_by_the_day_on_which_each_result_was_known(
    demo, abstinence, starters
):
    result = {name: rest for name, *rest in result_of(demo, "marts:5bc6f0").rows()}
    left = starters.filter(col("end_date").dt.year() == 2025)
    completed = left.select(value=col("end_reason") == "Planned exit")
    for name, rows in {
        "Abstinent from opiates at six months": abstinence.filter(IN_2025),
        "Completed treatment": completed,
    }.items():
        assert result[name] == approx(rows.select(**RATE).row(0))


def test_a_cut_has_wilsons_limits(demo, abstinence):
    women = abstinence.filter(IN_2025, sex="female", service="Cedar").select(**RATE)
    assert_holds(result_of(demo, "marts:5bbcba"), wilson(women))
    heavy = abstinence.filter(col("baseline") >= 20).group_by("service").agg(**RATE)
    assert_holds(result_of(demo, "marts:eed28b"), wilson(heavy))


def test_the_reviews_that_fell_due_are_those_whose_window_closed(demo, starters):
    forms = exported(demo, "reviews.csv").join(starters.drop("service"), on="person_id")
    day = (col("date") - col("treatment_start")).dt.total_days()
    seen = forms.group_by("person_id").agg(
        has_baseline=day.min() <= 30, is_done=day.is_between(150, 240).any()
    )
    due = starters.join(seen, on="person_id").filter(
        "has_baseline", col("known_on").is_between(date(2025, 10, 1), date(2025, 12, 31))
    )
    expected = due.group_by("service").agg(n_due=pl.len(), n_done=pl.sum("is_done"))
    assert_holds(result_of(demo, "marts:01c269"), expected)


def test_the_estimate_lies_between_the_other_two_rates(demo, abstinence):
    seen, estimated, cautious = result_of(demo, "marts:366d30").row(0)
    values = abstinence["value"]
    assert (seen, cautious) == approx((values.mean(), values.fill_null(0).mean()))
    assert cautious < estimated < seen


def test_quarters_are_those_in_which_treatment_ended(demo):
    gad7 = changes_on(demo, "gad7").drop_nulls("value")
    expected = gad7.group_by(quarter=col("ended_on").dt.truncate("1q")).agg(
        n=pl.len(), improved=(col("value") <= -4).mean()
    )
    assert_holds(result_of(demo, "marts:2122e9"), expected.sort("quarter"), in_order=True)


def test_a_mean_has_students_limits(demo, people):
    phq9 = changes_on(demo, "phq9").drop_nulls("value").join(people, on="person_id")
    for is_older, n, change, *ends in result_of(demo, "marts:b15ebe").rows():
        values = phq9.filter((col("age") >= 45) == is_older)["value"]
        assert (n, change) == approx((len(values), values.mean()))
        assert ends == approx(stats.ttest_1samp(values, 0).confidence_interval())


def test_endings_are_those_of_the_files(demo, abstinence):
    endings = {
        "Planned exit": "completed",
        "Dropped out": "dropped_out",
        "Left against advice": "dropped_out",
        "Transferred": "transferred",
    }
    seen = abstinence.drop_nulls("value")
    expected = seen.group_by(ending=col("end_reason").replace(endings)).agg(**RATE)
    assert_holds(result_of(demo, "marts:ccdf8a"), expected)


def test_the_reliably_worse_rose_by_six_or_more(demo):
    worse = changes_on(demo, "phq9").filter(col("value") >= 6)
    expected = worse.select("person_id", "service", baseline="baseline_score")
    assert_holds(result_of(demo, "marts:d93427"), expected)


def test_last_scores_and_reviews_are_of_different_people(demo, abstinence):
    last = changes_on(demo, "days_of_use").filter(col("baseline_score") >= 1, scale="opiates")
    by_outcome = {
        "days_of_use.opiates.recovered": last.select(value=col("last_score") == 0),
        "substance_use.opiate_abstinence": abstinence,
    }
    expected = pl.concat(
        rows.select(outcome=pl.lit(name), **RATE) for name, rows in by_outcome.items()
    )
    assert_holds(result_of(demo, "marts:f4e7fe"), expected)
