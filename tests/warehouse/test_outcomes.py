"""The marts' SQL sums and estimators, against direct calculations on the person-level rows."""

import numpy as np
import polars as pl
import pytest
from scipy import optimize, stats
from support.workspaces import BANK, PHQ9

from outcomes.psychometrics import ItemBank, eap
from outcomes.psychometrics.waves import fit_waves, wave_moments


def test_adjusted_change_is_least_squares_within_services_with_missing_case_mix_kept(clinic):
    people = clinic.frame(
        "select c.service, baseline_score, last_score, a.number as age, s.value as sex "
        "from person_change as c "
        "left join person_attributes as a on a.episode_id = c.episode_id and a.attribute = 'age' "
        "left join person_attributes as s on s.episode_id = c.episode_id and s.attribute = 'sex' "
        "where change is not null"
    )
    assert people["age"].null_count() and people["sex"].null_count()
    columns = [
        pl.lit(1),
        "baseline_score",
        pl.col("age").fill_null(0),
        pl.col("age").is_null().alias("no_age"),
    ]
    design = np.column_stack(
        [
            people.select(columns).to_numpy(),
            people["sex"].eq_missing("f"),
            people["sex"].eq_missing("m"),
        ]
    ).astype(float)
    last = people["last_score"].to_numpy()
    dummies = people["service"].to_dummies().to_numpy()
    residuals = last - design @ np.linalg.lstsq(np.hstack([design, dummies]), last)[0][:6]
    residuals -= residuals.mean()
    overall = (last - design[:, 1]).mean()
    expected = {
        name: overall + residuals[people["service"] == name].mean()
        for name in people["service"].unique()
    }
    found = clinic.rows(
        "select service, adjusted_change from service_outcomes where level = 'service' "
        "and period = 'all'"
    )
    assert dict(found) == pytest.approx(expected)


def test_intervals_match_scipy_down_to_the_smallest_cells(demo):
    rows = demo.rows(
        "select n_recovered, n_cases, recovery_rate_low, recovery_rate_high from service_outcomes "
        "where instrument = 'phq9' and n_cases > 0"
    )
    for n, total, *interval in rows:
        assert interval == pytest.approx(
            stats.binomtest(n, total).proportion_ci(method="wilson"), abs=1e-9
        )
    changes = demo.rows(
        "select list(change), any_value(mean_change_low), any_value(mean_change_high) "
        "from person_change as c "
        "join service_outcomes as s using (service, instrument, scale) "
        "where instrument = 'phq9' and period = quarter and change is not null and is_counted "
        "group by service, quarter having stddev(change) > 0"
    )
    assert min(len(values) for values, *_ in changes) <= 4
    for values, *interval in changes:
        assert interval == pytest.approx(
            stats.ttest_1samp(values, 0).confidence_interval(), abs=0.002 * stats.sem(values)
        )


@pytest.mark.parametrize("level", ["pooled", "overall"])
def test_effect_sizes_from_sql_sums_equal_a_fit_on_the_people(demo, level):
    people = demo.frame("from scores where instrument = 'sure' and scale = 'total'").pivot(
        "occasion", index=["person_id", "service", "arm"], values="score"
    )
    scores = people.select("pre", "week_1", "post", "month_6").to_numpy()
    services = people["service"].rank("dense").to_numpy().astype(int) - 1
    arms = (people["arm"] == "enhanced").to_numpy().astype(int)
    (fit,) = fit_waves([wave_moments(scores, services * (level == "overall"), arms)])
    found = demo.rows(
        f"select estimate, se, d from effect_sizes where level = '{level}' and instrument = 'sure' "
        "and scale = 'total' and metric = 'score' and occasion = 'post' order by term desc"
    )
    expected = [
        (each.value, each.se, each.value / np.nanstd(scores[:, 0], ddof=1))
        for each in (fit[2].change, *fit[2].arm_differences)
    ]
    assert np.array(found) == pytest.approx(np.array(expected), rel=1e-4)


def test_theta_is_the_eap_under_the_published_item_parameters(clinic):
    table = (
        clinic.frame("select * from item_parameters where item is not null")
        .pivot("parameter", index="item", values="estimate")
        .sort("item")
    )
    bank = ItemBank.from_thresholds(
        table["slope"], table.select("threshold_1", "threshold_2", "threshold_3").to_numpy(), True
    )
    assert np.corrcoef(bank.thresholds.ravel(), BANK.thresholds.ravel())[0, 1] > 0.97
    given = pl.read_csv(clinic.root / "inbox" / "first.csv").sort("person_id", "occasion")
    scores = clinic.frame("select * from scores order by person_id, occasion")
    assert scores["theta"].to_numpy() == pytest.approx(
        eap(bank, given.select(PHQ9.split(",")).to_numpy()).theta
    )
    assert scores["t_score"].to_numpy() == pytest.approx(50 + 10 * scores["theta"].to_numpy())
    for score, theta in clinic.rows(
        "select score_from, theta_from from cutoff_bands where instrument = 'phq9' and position > 1"
    ):
        assert bank.expected(np.array([theta])).sum() == pytest.approx(score, abs=1e-3)


def test_change_on_theta_uses_the_persons_own_errors(clinic):
    people = clinic.frame(
        "select theta_reliable_change, (b.theta - a.theta) / sqrt(a.theta_se ** 2 + b.theta_se ** "
        "2) as z from person_change "
        "join scores as a using (episode_id) join scores as b using (episode_id) "
        "where a.occasion = 'pre' and b.occasion = 'post'"
    )
    expected = np.select(
        [people["z"] < -1.96, people["z"] > 1.96], ["improved", "deteriorated"], "unchanged"
    )
    assert people["theta_reliable_change"].to_list() == expected.tolist() and "improved" in expected


def test_breakdowns_add_up_to_the_totals(clinic):
    paired = clinic.value(
        "select n_paired from service_outcomes where level = 'overall' and period = 'all'"
    )
    for sql in (
        "select sum(n_persons) from band_moves where level = 'service' and period like '%Q%'",
        "select sum(n_persons) from change_grid where level = 'overall' and period = 'all'",
        "select sum(n_paired) from attribute_outcomes where level = 'service' "
        "and attribute = 'age'",
        "select sum(n_persons) from trajectories where level = 'overall' and occasion = 'post'",
    ):
        assert clinic.value(sql) == paired


def test_every_mart_exists_when_there_is_nothing_to_score(site, demo):
    assert "put your files in" in site.ok("refresh")
    empty, full = site.marts(), demo.marts()
    full["outcome_results"] = full["outcome_results"].drop("sex", "age", "abstinent")
    assert {name: table.schema for name, table in empty.items()} == {
        name: table.schema for name, table in full.items()
    }
    assert empty["scores"].is_empty() and empty["service_outcomes_public"].is_empty()
    assert "Nobody has been scored" in (
        site.ok("report") and (site.root / "report.html").read_text()
    )


def test_one_service_with_no_follow_up_and_doubtful_codes(site):
    rng = np.random.default_rng(0)
    answers = BANK.simulate(rng.normal(size=60), rng)
    answers[:, 2] = 3 - answers[:, 2]
    table = (
        pl.DataFrame(np.maximum(answers, 1), schema=PHQ9.split(","))
        .with_row_index("person_id")
        .with_columns(service=pl.lit("Only"))
    )
    site.write("inbox/a.csv", table)
    assert "Reversed twice?" in site.ok("refresh")
    assert set(site.rows("select issue, item from data_quality")) == {
        ("negative_item_correlation", "phq9_3"),
        ("lowest_code_unused", None),
    }
    assert site.rows(
        "select distinct period, n_started, n_paired, status from service_outcomes"
    ) == [("all", 60, 0, "nobody has a follow-up yet")]
    assert site.rows("select distinct occasion from scores") == [("baseline",)]
    assert "nobody has been followed up yet" in (
        site.ok("report") and (site.root / "report.html").read_text()
    )


def test_shrunken_change_is_the_blup_of_a_random_intercept_fitted_by_brute_force(demo):
    where = "instrument = 'phq9' and period = 'all' and level = 'service'"
    services = demo.frame(f"from service_outcomes where {where} and adjusted_change is not null")
    n, means = services["n_paired"].to_numpy(), services["adjusted_change"].to_numpy()
    within, df = services["funnel_variance"].max(), n.sum() - len(n)

    def restricted_deviance(logs):
        residual, between = np.exp(logs)
        weights = 1 / (between + residual / n)
        centre = np.average(means, weights=weights)
        of_means = weights @ (means - centre) ** 2 - np.log(weights).sum() + np.log(weights.sum())
        return of_means + df * (np.log(residual) + within / residual), centre, between * weights

    best = optimize.minimize(lambda x: restricted_deviance(x)[0], [3, 0], method="Nelder-Mead").x
    _, centre, kept = restricted_deviance(best)
    assert kept.min() < 0.7 < kept.max()
    wanted = centre + kept * (means - centre)
    assert services["shrunken_change"].to_numpy() == pytest.approx(wanted, abs=0.002)
