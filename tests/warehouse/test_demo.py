"""The demo's marts, against what design.yml planted."""

import re

import polars as pl
import pytest
import yaml

from outcomes.demo import DESIGN
from outcomes.instruments import parse_instrument


def test_every_instrument_with_a_model_gets_theta(demo):
    assert (
        demo.rows("select distinct instrument from scores where theta_status = 'not_calibrated'")
        == []
    )
    assert {
        name
        for (name,) in demo.rows("select distinct instrument from scores where theta is not null")
    } == set(DESIGN["instruments"]) - {"bipf"}


def test_the_weak_service_signals_on_every_measure(demo):
    found = demo.rows(
        "select service, signal, count(*) from service_outcomes "
        "join scales using (instrument, scale) "
        "where is_main and period = 'all' and signal_level = 99.8 group by all order by 3 desc"
    )
    assert found[0] == ("Larch", "worse", len(DESIGN["instruments"]))
    # Any other is rare, and in the direction of the small effect that was planted there.
    for service, signal, n in found[1:]:
        assert n <= 2 and (DESIGN["services"][service]["effect"] > 0) == (signal == "worse")
    assert demo.rows("select distinct signal from service_outcomes where service = 'Willow'") == [
        (None,)
    ]


def test_the_talking_therapy_team_has_open_cases_and_returners_and_follows_up_too_many_to_compare(
    demo,
):
    services = tuple(DESIGN["appointments"]["services"])
    assert demo.rows(
        "select count(distinct service) filter (state = 'open'), count(*) > count(distinct "
        f"person_id), bool_and(status = 'ok') from episodes where service in {services}"
    ) == [(1, True, True)]
    assert demo.rows(
        "select count(signal), count(*) filter (status_code = 'high_follow_up') from "
        "service_outcomes "
        f"where service in {services} and period = 'all' and scale = 'total'"
    ) == [(0, 2)]


def test_the_latent_effects_average_out_at_the_true_ones(demo):
    services = pl.DataFrame(list(DESIGN["services"].values()))
    change = (services["effect"] * services["people"]).sum() / services["people"].sum() + sum(
        DESIGN["arms"].values()
    ) / 2
    truth = {
        "change": change,
        "arm_difference": DESIGN["arms"]["enhanced"] - DESIGN["arms"]["usual"],
    }
    found = demo.rows(
        "select term, avg(abs(d)) from effect_sizes where metric = 'latent' and occasion = 'post' "
        "and scale in ('total', 'combined') and level = 'pooled' group by term"
    )
    assert dict(found) == pytest.approx({term: -value for term, value in truth.items()}, abs=0.04)


def test_linking_brings_together_what_raw_scores_set_apart(demo):
    d = dict(
        demo.rows(
            "select scale, d from effect_sizes where instrument = 'ptsd' and level = 'overall' "
            "and metric = 'theta' and occasion = 'post' and term = 'change'"
        )
    )
    assert abs(d["caps4_rasch"] - d["mpss_rasch"]) > 0.4 and abs(d["caps4"] - d["mpss"]) < 0.1
    assert demo.value("select count(*) from link_agreement where occasion = 'pre'") == 17
    assert (
        demo.value(
            "select abs(estimate) from link_equity where statistic = 'first_order' "
            "and occasion = 'pre'"
        )
        < 0.05
    )


def test_where_items_change_their_meaning_only_the_links_latent_figure_is_shown(demo):
    found = demo.frame(
        "select d, is_in_doubt from effect_sizes where metric = 'latent' and level = 'pooled' and "
        "is_headline and term = 'change' and 'caps4' in (instrument, scale) order by instrument"
    )
    (alone, linked), page = found["d"], (demo.root / "report.html").read_text()
    assert found["is_in_doubt"].to_list() == [True, False] and alone < -1.5 < linked
    printed = [float(d) for d in re.findall(r"Latent(?:, linked)? (-\d.\d\d)", page)]
    assert min(printed) > -1.5 and min(abs(d - linked) for d in printed) < 0.015
    assert "Latent, linked" in page


def test_what_the_papers_found_shows(demo):
    messages = demo.frame("select message from findings where instrument = 'hrqolda'")["message"]
    assert messages.str.contains(r"^Item 15 misfits: outfit 2\.\d, expected 0.6 to 1.4.$").any()
    assert demo.rows(
        "select points, status from category_statistics where instrument = 'hrqolda' "
        "and status != 'ok'"
    ) == [(4, "disordered_threshold")]
    assert (
        demo.value(
            "select estimate from factor_fit where instrument = 'sure' and statistic = 'n_factors'"
        )
        == 5
    )
    rmsea = dict(
        demo.rows(
            "select analysis, estimate from factor_fit where instrument = 'sure' "
            "and statistic = 'rmsea'"
        )
    )
    assert rmsea["cfa"] < 0.03 and rmsea["one_factor"] > 0.08
    assert demo.value("select cutoff from cutoff_accuracy where is_best") == pytest.approx(
        47, abs=1
    )
    assert demo.rows(
        "select item, count(*) from dif where is_flagged and attribute = 'sex' "
        "group by 1 having count(*) > 1"
    ) == [("barc10_5", 3)]


def test_proposals_are_yaml_that_loads(demo, site):
    recode = demo.value(
        "select yaml from proposals where instrument = 'hrqolda' and kind = 'recode'"
    )
    collapsed = parse_instrument(
        yaml.safe_load(site.ok("instruments", "hrqolda") + recode), "pasted"
    )
    assert len(collapsed.items[0].points) == 4
    site.write(
        "instruments/short.yml", demo.value("select yaml from proposals where instrument = 'arc'")
    )
    assert (
        "item arc_" in (out := site.ok("load", "--check", demo.root / "inbox" / "recovery.csv"))
        and out.count("of arc_short") == 10
    )


def test_marts_are_commented_and_hold_no_nan_and_every_null_estimate_has_a_reason(demo):
    assert (
        demo.rows(
            "select table_name from duckdb_tables() where database_name = 'warehouse' "
            "and coalesce(comment, '') = ''"
        )
        == []
    )
    assert (
        demo.rows(
            "select column_name from duckdb_columns() where database_name = 'warehouse' "
            "and coalesce(comment, '') = ''"
        )
        == []
    )
    for name, table in demo.marts().items():
        assert all(
            table[column].drop_nulls().is_finite().all()
            for column in table.select(pl.col(pl.Float64)).columns
        ), name
        if {"estimate", "status"} <= set(table.columns) and name != "group_comparisons":
            assert table.filter(pl.col("estimate").is_null(), status="ok").is_empty(), name
        if {"person_id", "assessment_id", "episode_id"} & set(table.columns):
            assert "Person-level" in demo.ok("marts", name)


def test_the_demo_never_overwrites_a_real_workspace(site):
    assert "is a workspace already" in site.refused("demo")


def test_the_only_findings_are_those_that_the_design_plants(demo):
    """It plants one weak service, and no change over time or difference between groups."""
    assert demo.rows("from trend_findings where direction != 'none'") == []
    assert demo.rows("from comparisons where signal in ('better', 'worse')") == []
    assert demo.rows("from indicator_rates where stands_out and period = 'all'") == []
    named = "select distinct service from service_outcomes where stands_out and period = 'all'"
    assert demo.rows(named) == [("Larch",)]
