"""The papers' tables on the demo, against plain calculations from the person-level marts."""

import numpy as np
import polars as pl
import pytest


def test_equity_of_the_raw_analogues_and_its_verdict(demo):
    difference, ratio = demo.rows(
        "select avg(a.rasch_theta - b.rasch_theta), var_samp(a.rasch_theta) / "
        "var_samp(b.rasch_theta) "
        "from linked_scores as a join linked_scores as b using (episode_id, occasion) "
        "where a.source = 'caps4' and b.source = 'mpss'"
    )[0]
    found = dict(demo.rows("select statistic, estimate from link_equity where occasion is null"))
    assert found["raw_first_order"] == pytest.approx(difference, abs=1e-6)
    assert found["raw_second_order"] == pytest.approx(ratio)
    said = dict(demo.rows("select statistic, message from findings where topic = 'equity'"))
    assert set(said) == {"equity", "raw_equity"} and "differ" in said["raw_equity"]
    assert f"variance ratio {ratio:.2f}" in said["raw_equity"]


def test_the_two_halves_share_nobody_and_leave_nobody_out(demo):
    n = dict(
        demo.rows(
            "select distinct analysis, n_persons from factor_fit where instrument = 'gad7' "
            "and estimate > 0"
        )
    )
    assert (
        n["efa"] + n["one_factor"] == n["mimic"]
        and abs(n["efa"] - n["one_factor"]) < 0.1 * n["mimic"]
    )


def test_the_responses_before_the_collapse_add_up_to_the_categories_after(demo):
    query = (
        "select points, sum(n_answers), count(*) from {} where instrument = 'sure' group by 1 "
        "order by 1"
    )
    before, after = (demo.rows(query.format(f"{of}_statistics")) for of in ("response", "category"))
    assert [row[:2] for row in before] == [row[:2] for row in after]
    assert [row[2] for row in before] == [2, 1, 2]


def test_principal_components_equal_a_singular_value_decomposition(demo):
    scores = demo.frame(
        "select episode_id, scale, score from scores where instrument = 'arc' and occasion = 'pre'"
    ).pivot("scale", index="episode_id")
    found = demo.frame(
        "from principal_components where instrument = 'arc' and variables = 'subscales' "
        "and component = 1"
    )
    x = scores[found["variable"].to_list()].drop_nulls().to_numpy()
    _, sizes, axes = np.linalg.svd((x - x.mean(axis=0)) / x.std(axis=0), full_matrices=False)
    assert len(found) == 10
    assert found["loading"].to_numpy() == pytest.approx(abs(axes[0]) * sizes[0] / len(x) ** 0.5)


def test_the_barc10_table_is_the_papers(demo):
    assert demo.rows(
        "select arc_domain, threshold, slope from barc10_reference where item = 'barc10_1'"
    ) == [("substance use", -2.01, 1.47)]


def test_measures_are_centred_on_the_items_and_standardised_fit_is_judged(demo):
    items = demo.frame(
        "select item, statistic, estimate from item_statistics where instrument = 'hrqolda'"
    ).pivot("statistic", index="item")
    assert items["centred_measure"].mean() == pytest.approx(0, abs=1e-9)
    for mart in ("person_fit", "wright_map"):
        shift = demo.value(
            f"select avg(measure - centred_measure) from {mart} where instrument = 'hrqolda'"
        )
        assert shift == pytest.approx(items["measure"].mean())
    flagged = demo.frame("from findings where instrument = 'hrqolda' and statistic = 'infit_z'")
    assert set(flagged["item"]) == set(items.filter(pl.col("infit_z").abs() > 2)["item"]) != set()


def test_groups_have_their_sd_and_median(demo):
    wanted = demo.rows(
        "select stddev(score), median(score) from scores join person_attributes using (episode_id) "
        "where instrument = 'gad7' and occasion_number = 1 and attribute = 'sex' and value = 'male'"
    )[0]
    assert demo.rows(
        "select sd, median from group_comparisons where instrument = 'gad7' and method = "
        "'mean' and group_1 = 'male'"
    ) == [pytest.approx(wanted)]
    assert "made for the overall score" in demo.value(
        "select note from scales where instrument = 'ipf' and scale = 'work'"
    )
