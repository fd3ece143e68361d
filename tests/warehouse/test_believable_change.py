"""Change that cannot be believed says so, from simulated files to marts and sentences.

These are a few runs of the studies that benchmarks/truth.py makes 200 times.
"""

import os
import re
import subprocess
import sys
from datetime import date

import numpy as np
import polars as pl
import pytest
import studies
import yaml
from studies import TRUE_D
from support.documents import ROOT
from support.services import built, said
from support.simulated import ordinal_factors
from support.site import Site

from outcomes.build.cuts import marts_between
from outcomes.workspace import Workspace

HEADLINE = "from effect_sizes where level = 'pooled' and term = 'change' and is_headline"
ANCHORED = "links: {ptsd: {anchors: [caps4_13, caps4_14, caps4_15], cutoff: {caps4.symptoms: 6}}}"


def covers(rows, truth):
    return (rows["d_low"] < truth) & (rows["d_high"] > truth)


def papers_forms():
    """Returns ratings whose symptoms follow Table 3, for 349 people before and 221 after."""
    rng, waves = np.random.default_rng(0), []
    for bank, trait, occasion, n in zip(
        studies.table_3(),
        studies.traits(rng, 349, TRUE_D),
        ("pre", "post"),
        (349, 221),
        strict=True,
    ):
        present = bank.simulate(trait[:n], rng)
        ratings = {
            f"{form}_{rating}_{item + 1}": 2 * present[:, first + item]
            for form, first, kinds in (("caps4", 0, "fi"), ("mpss", 17, "fs"))
            for rating in kinds
            for item in range(17)
        }
        waves.append(pl.DataFrame({"person_id": range(n), "occasion": occasion} | ratings))
    return pl.concat(waves)


@pytest.fixture(scope="module")
def papers(shared):
    return shared(
        "papers", lambda site: built(site, f"occasions: [pre, post]\n{ANCHORED}", a=papers_forms())
    )


def test_with_its_anchors_the_papers_study_gives_the_true_effect(papers):
    linked = papers.frame(f"{HEADLINE} and instrument = 'ptsd' and metric = 'latent'")
    assert len(linked) == 3 and covers(linked, TRUE_D).all() and set(linked["status"]) == {"ok"}
    # Over 200 runs, the estimate's SD is about 0.12, of which the sample alone explains 0.08.
    assert linked.filter(scale="combined")["se"].item() == pytest.approx(0.12, abs=0.025)
    on_theta = papers.frame(f"{HEADLINE} and instrument = 'ptsd' and scale = 'combined'")
    assert on_theta["calibration_se"].to_list() == pytest.approx([0.09, 0.09], abs=0.03)


def test_the_headline_says_that_the_raw_figure_misleads_and_gives_the_links(papers, tmp_path):
    (raw,) = papers.frame(f"{HEADLINE} and instrument = 'caps4' and scale = 'total'").to_dicts()
    (linked,) = papers.frame(f"{HEADLINE} and scale = 'combined' and metric = 'latent'")["d"]
    assert raw["d"] < -1.2 and raw["better_d"] == linked and not raw["is_in_doubt"]
    for options in ([], ["--exact"]):
        text = said(papers, tmp_path, *options)
        assert "That figure misleads, because some questions changed their meaning" in text
        assert "By the ptsd link, there is a change for the better (effect size 0." in text
    assert f"(effect size {-linked:.2f}). Quote that." in text


def test_a_cutoff_in_the_settings_gives_the_link_a_recovery_rate(papers):
    around = papers.rows(
        "select theta from crosswalks where name = 'ptsd' and instrument = 'caps4' "
        "and occasion = 'baseline' and score in (5, 6)"
    )
    ((cutoff, note),) = papers.rows("select cutoff, note from scales where instrument = 'ptsd'")
    assert cutoff == pytest.approx(np.mean(around)) and "a score of 6 on the" in note
    assert papers.value(
        "select n_recovered from service_outcomes "
        "where instrument = 'ptsd' and level = 'overall' and period = 'all'"
    ) == papers.value(
        "select count(*) from person_change "
        f"where instrument = 'ptsd' and baseline_score >= {cutoff} and last_score < {cutoff}"
    )


def test_equal_slopes_are_tested_against_free_ones_with_no_change_of_model(papers):
    """The link's Rasch analogue makes the same comparison from the other side."""
    free, equal = papers.rows(
        "select twin_model, twin_df, twin_statistic from calibrations "
        "where name in ('caps4.symptoms', 'ptsd.caps4_rasch') order by name"
    )
    assert (free[:2], equal[:2]) == (("rasch", 16), ("2pl", 16))
    assert free[2] == pytest.approx(equal[2], abs=0.01)


@pytest.mark.parametrize(
    ("link", "remedy"),
    [
        ("mine: {model: grm}", "list its `scales`"),
        ("ptsd: {cutoff: {phq9.total: 10}}", "a score on one of caps4.symptoms"),
        ("ptsd: {cutoff: {caps4.symptoms: 45}}", "of 17 at most"),
    ],
)
def test_a_wrong_link_is_named(site, link, remedy):
    site.add_settings(f"links: {{{link}}}")
    assert remedy in " ".join(site.refused("refresh").split())


@pytest.mark.slow
def test_with_no_anchors_a_link_is_in_doubt_only_if_its_items_shift(tmp_path):
    shifting = studies.linked(tmp_path / "shifting", range(1))
    assert shifting["is_in_doubt"].all() and shifting["status"].str.contains("name them").all()
    assert "That figure misleads" in said(Site(tmp_path / "shifting"), tmp_path)
    sound = studies.linked(tmp_path / "sound", range(1), shifts=False)
    assert not sound["is_in_doubt"].any() and covers(sound, TRUE_D).all()


@pytest.mark.slow
@pytest.mark.reads("effect_sizes")
def test_a_few_runs_with_anchors_are_unbiased_and_covered(tmp_path):
    runs = studies.linked(tmp_path, range(12), anchors=True).filter(scale="combined")
    # The mean of twelve has an SD of 0.035.
    assert runs["d"].mean() == pytest.approx(TRUE_D, abs=0.08) and covers(runs, TRUE_D).sum() >= 10


@pytest.mark.slow
def test_a_link_that_the_third_release_froze_stays_and_asks_to_be_calibrated_again(site, tmp_path):
    archive = subprocess.check_output(["git", "archive", "f5d6033"], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", tmp_path], input=archive, check=True)
    link = "{scales: [caps4.symptoms, mpss.symptoms], model: 2pl, paired: true"
    link += ", anchors: [caps4_13, caps4_14, caps4_15]}"
    site.write("outcomes.yml", f"occasions: [pre, post]\nlinks: {{ptsd: {link}}}")
    site.write("inbox/a.csv", papers_forms())
    then = os.environ | {"PYTHONPATH": str(tmp_path / "src")}
    subprocess.run(
        [sys.executable, "-m", "outcomes", "refresh"], cwd=site.root, env=then, check=True
    )
    latent = f"{HEADLINE} and scale = 'combined' and metric = 'latent'"
    before = site.value(f"select d {latent}")
    assert "outcomes calibrate ptsd" in site.ok("refresh")
    assert site.rows(f"select d, is_in_doubt, status_code {latent}") == [
        (pytest.approx(before), True, "link_needs_calibrating")
    ]
    site.ok("calibrate", "ptsd")
    renewed = site.frame(latent)
    assert covers(renewed, TRUE_D).all() and not renewed["is_in_doubt"].any()


def test_items_that_change_their_meaning_are_no_recovery(tmp_path):
    runs = studies.changed_meaning(tmp_path / "study", range(3), n_shifted=6, change=0)
    assert runs["is_in_doubt"].all() and (runs["better_d"] - runs["d"] > 0.2).all()
    assert runs["better_d"].to_list() == pytest.approx([0] * 3, abs=0.16)
    site = Site(tmp_path / "study")
    shifted = site.frame("from dif where name = 'form0x.total' and is_flagged")
    assert set(shifted["item"]) == {f"form0x_{n}" for n in range(1, 7)}
    assert shifted["effect"].mean() == pytest.approx(1, abs=0.15)
    text = said(site, tmp_path)
    assert "By the items other than form0x_1, form0x_2" in text and "no clear change" in text
    assert "a latent figure allows for" not in text


@pytest.mark.reads("effect_sizes", "dif")
def test_a_sound_scale_is_not_doubted_and_asking_for_the_test_adds_nothing(tmp_path):
    runs = studies.changed_meaning(tmp_path, range(3), n_shifted=0, change=TRUE_D)
    assert set(runs["status"]) == {"ok"}
    site = Site(tmp_path)
    site.add_settings("validation: {form0x: {groups: [occasion]}}")
    site.ok("keep", "all")
    site.ok("refresh")
    assert site.rows(
        "select attribute, method, count(p) from dif where name = 'form0x.total' group by all"
    ) == [("occasion", "score", 20)]


@pytest.mark.parametrize(
    ("manner", "issue"), [("ticked", "straight_lined_forms"), ("copied", "repeated_forms")]
)
def test_forms_that_were_not_really_filled_in_cost_a_service_its_verdict(tmp_path, manner, issue):
    runs = studies.three_services(tmp_path / "study", range(3), **{manner: 1 / 3})
    assert runs.select("signal", "status_code").rows() == [(None, "suspect_forms")] * 3
    site = Site(tmp_path / "study")
    pre, post = (
        site.frame(
            "select list(response order by item) as answers from responses "
            f"where instrument = 'form0x' and service = 'Odd' and occasion = '{occasion}' "
            "group by person_id order by person_id"
        )["answers"]
        for occasion in ("pre", "post")
    )
    is_straight = post.list.n_unique() == 1
    by_hand = (is_straight.sum(), ((pre == post) & ~is_straight).sum())
    assert site.rows(
        "select n_straight_lined, n_repeated, n_paired from service_outcomes "
        "where instrument = 'form0x' and service = 'Odd' and period = 'all'"
    ) == [(*by_hand, 150)]
    assert site.rows(
        f"select n, example like 'Odd,%' from data_quality where issue = '{issue}' "
        "and instrument = 'form0x'"
    ) == [(by_hand[manner == "copied"], True)]
    assert "At Odd, far more last forms than expected" in said(site, tmp_path)
    assert site.rows(
        "select service, count(*) from odd_forms where instrument = 'form0x' and is_suspect "
        "group by all"
    ) == [("Odd", by_hand[manner == "copied"])]


def test_any_run_of_months_withholds_the_verdict_too(tmp_path):
    studies.three_services(tmp_path, range(1), ticked=1 / 3, dates=("2024-01-08", "2024-03-04"))
    narrowed = marts_between(Workspace(tmp_path), date(2024, 2, 1), date(2024, 3, 31))
    odd = pl.DataFrame(narrowed["service_outcomes"]).filter(service="Odd")
    assert odd.select("signal", "status_code").rows() == [(None, "suspect_forms")]


@pytest.mark.reads("service_outcomes")
def test_a_service_that_is_truly_better_keeps_its_verdict(tmp_path):
    runs = studies.three_services(tmp_path, range(5), better=0.5)
    assert runs.select("signal", "status_code").rows() == [("better", "ok")] * 5


@pytest.mark.reads("data_quality")
def test_a_form_that_its_reversed_items_contradict_is_counted_at_a_lone_service(site):
    forms = ["0000000000", "4444444444", "0440000000", "2222222222"]
    header = "person_id,service," + ",".join(f"core10_{n}" for n in range(1, 11))
    rows = [f"c{k},North,{','.join(form)}" for k, form in enumerate(forms)]
    built(site, "", a="\n".join([header, *rows]))
    assert site.rows("select n, example from data_quality where issue = 'contradictory_forms'") == [
        (2, "North")
    ]
    assert site.value("select count(score) from scores where scale = 'total'") == 4


@pytest.mark.reads("proposals")
def test_the_sures_criteria_name_the_weak_items_and_the_short_form_avoids_them(site):
    """Item 1 loads on both factors and is the steepest, 2 on neither, and 7 is unstable."""
    rng, loadings = np.random.default_rng(0), np.kron(np.eye(2), np.full((6, 1), 0.7))
    loadings[0], loadings[1] = (0.58, 0.58), (0.15, 0)
    first = ordinal_factors(loadings, 0.3, 800, rng)
    second = first.copy()
    second[:, 6] = rng.permutation(second[:, 6])
    items = [f"two_{n}" for n in range(1, 13)]
    scales = {"total": {"model": "grm"}, "one": {"items": items[:6]}, "other": {"items": items[6:]}}
    form = {"id": "two", "higher_is": "worse", "items": 12, "responses": [0, 1, 2, 3, 4]}
    site.write("instruments/two.yml", yaml.safe_dump(form | {"scales": scales}))
    waves = [
        pl.DataFrame(answers, items).with_row_index("person_id").with_columns(occasion=pl.lit(name))
        for name, answers in (("pre", first), ("again", second))
    ]
    settings = "occasions: [pre, again]\nvalidation: {two: {factors: 2, retest: [pre, again]}}"
    built(site, settings, a=pl.concat(waves))
    proposed = dict(site.rows("select kind, message from proposals"))
    assert proposed["drop_items"] == (
        "Consider dropping items that are unstable on retest (weighted kappa under 0.4): two_7; "
        "load weakly (nowhere over 0.4): two_2; load on two factors (both over 0.4): two_1."
    )
    assert not {"two_1", "two_2", "two_7"} & set(re.findall(r"two_\d+", proposed["short_form"]))
