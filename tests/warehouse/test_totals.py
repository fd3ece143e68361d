"""Supplied scores, from the file to the report. They are added to the clinic incrementally."""

import html
import json

import numpy as np
import polars as pl
import pytest
from support.site import assert_same_marts
from support.workspaces import PHQ9, build_clinic, spread

BDI = """\
id: bdi
name: Beck Depression Inventory
higher_is: worse
scales:
  total:
    range: [0, 63]
    bands: {minimal: 0, mild: 14, severe: 29}
    cutoff: 14
    reliability: 0.8
    sd: 8
  short: {range: [0, 21], reliability: 0.75}
  other: {range: [0, 21]}
"""


def simulated_totals():
    """Three services of unequal size, whose true change is -8. A quarter leave."""
    rng, n = np.random.default_rng(3), 400
    before = rng.normal(30, 7, n)
    after = 22 + 0.6 * (before - 30) + rng.normal(0, 5, n)
    return pl.DataFrame(
        {
            "person_id": [f"B{k}" for k in range(n)],
            "service": rng.choice(["East", "West", "Small"], n, p=[0.6, 0.37, 0.03]),
            "bdi.pre": before.round().clip(0, 63),
            "bdi.post": np.where(rng.random(n) < 0.75, after.round().clip(0, 63), np.nan),
            "bdi_short_pre": rng.integers(22, size=n),
            "bdi_other_pre": rng.integers(22, size=n),
        }
    ).fill_nan(None)


def fhir(name, subject, status):
    items = [{"linkId": "gad7_total", "answer": [{"valueInteger": 12}]}]
    keys = {"resourceType": "QuestionnaireResponse", "id": name, "status": status, "item": items}
    return json.dumps(keys | ({"subject": {"reference": f"Patient/{subject}"}} if subject else {}))


def build(site):
    site.ok("init")
    site.write("instruments/bdi.yml", BDI)
    site.write("inbox/bdi.csv", simulated_totals())
    site.write("inbox/1.json", "\n".join(fhir(n, f"{n}-first", "completed") for n in "abc"))
    site.write("inbox/2.json", fhir("c", "c-other-system", "completed"))
    site.write("inbox/early.csv", "person_id,occasion,phq9_total\ntotal-first,pre,20\n")
    build_clinic(site)
    site.write(
        "inbox/both.csv",
        f"person_id,occasion,{PHQ9},phq9_total\n"
        f"agrees,pre,{spread(12, 9)},12\nwrong,pre,{spread(12, 9)},13\n"
        f"wrong,post,{spread(3, 9)},30\nrounded,pre,{spread(9, 8)},,10\n"
        f"sparse,pre,1{',' * 9}15\ntotal-first,pre,{spread(19, 9)},\n",
    )
    site.write(
        "inbox/totals.csv",
        "person_id,occasion,phq9,bdi\nalone,pre,20,30\nalone,post,4.5,20\nedge,pre,27,23\n"
        "edge,post,28,13\nagrees,pre,12,\nnear,pre,,22\nnear,post,n/k,13\n",
    )
    later = [("a", "a-meant", "amended"), ("b", None, "entered-in-error")]
    later += [("c", "c-first", "entered-in-error")]
    site.write("inbox/3.json", "\n".join(fhir(*each) for each in later))
    site.ok("refresh")


@pytest.fixture(scope="module")
def totals(shared):
    return shared("totals", build)


def test_items_stand_and_a_total_counts_where_they_give_no_score(totals):
    assert totals.rows(
        "select person_id, occasion, score, source, supplied_score, band, n_answered from scores "
        "where instrument = 'phq9' and person_id not like 'P%' order by 1, 2 desc"
    ) == [
        ("agrees", "pre", 12, "items", 12, "moderate", 9),
        ("alone", "pre", 20, "supplied", 20, "severe", None),
        ("alone", "post", 4.5, "supplied", 4.5, "minimal", None),
        ("edge", "pre", 27, "supplied", 27, "severe", None),
        ("edge", "post", None, "supplied", 28, None, None),
        ("near", "post", None, "supplied", None, None, None),
        ("rounded", "pre", 10.125, "items", 10, "moderate", 8),
        ("sparse", "pre", 15, "supplied", 15, "moderately_severe", 1),
        ("total-first", "pre", 19, "items", 20, "moderately_severe", 9),
        ("wrong", "pre", 12, "items", 13, "moderate", 9),
        ("wrong", "post", 3, "items", 30, "minimal", 9),
    ]
    assert totals.value("select count(*) from responses where person_id = 'alone'") == 0


def test_each_disagreement_and_each_invalid_score_is_reported(totals):
    found = totals.rows("select issue, example from data_quality where issue like '%score%'")
    differs, invalid = "supplied_score_differs", "invalid_scores"
    assert sorted((issue, text.replace(", episode 1,", "")) for issue, text in found) == [
        (invalid, "person edge at post: total supplied as 28"),
        (invalid, "person near at post: total supplied as n/k"),
        (differs, "person total-first at pre: total supplied as 20, but the items give 19"),
        (differs, "person wrong at post: total supplied as 30, but the items give 3"),
        (differs, "person wrong at pre: total supplied as 13, but the items give 12"),
    ]


def test_theta_of_a_supplied_score_is_the_mean_over_every_pattern_with_that_total(totals):
    table = totals.frame("from item_parameters where name = 'phq9.total' and item is not null")
    table = table.pivot("parameter", index="item", values="estimate")
    grid = np.linspace(-7, 7, 561)
    by_total = np.exp(-(grid**2) / 2)[None]
    for item in table.iter_rows(named=True):
        steps = np.array([item[f"threshold_{k}"] for k in (1, 2, 3)])[:, None]
        chances = -np.diff(
            1 / (1 + np.exp(-item["slope"] * (grid - steps))), axis=0, prepend=1, append=0
        )
        by_total = sum(np.pad(by_total * p, ((k, 3 - k), (0, 0))) for k, p in enumerate(chances))
    means = by_total @ grid / by_total.sum(axis=1)
    found = totals.rows(
        "select score, theta from scores where source = 'supplied' and theta is not null"
    )
    expected = {20: means[20], 27: means[27], 15: means[15], 4.5: means[4:6].mean()}
    assert dict(found) == pytest.approx(expected, abs=1e-3)


def test_reliable_change_from_a_given_reliability_and_sd(totals):
    """1.96 x 8 x the root of 2 x 0.2 is 9.92, so 10 points are reliable and 9 are not."""
    assert totals.rows(
        "select person_id, change, reliable_change, recovered from person_change "
        "where instrument = 'bdi' and person_id not like 'B%' order by 1"
    ) == [
        ("alone", -10, "improved", False),
        ("edge", -10, "improved", True),
        ("near", -9, "unchanged", True),
    ]
    norms = {
        row["scale"]: row
        for row in totals.frame("from scale_norms where instrument = 'bdi'").to_dicts()
    }
    sd = simulated_totals()["bdi_short_pre"].std()
    assert norms["short"]["se_of_change"] == pytest.approx(sd * np.sqrt(0.5))
    assert "Give the scale `reliable_change`" in norms["other"]["status"]


def test_effects_and_service_outcomes_of_totals(totals):
    given = simulated_totals().filter(service="East")
    pairs = given.drop_nulls("bdi.post")
    cases = pairs.filter(pl.col("bdi.pre") >= 14)
    assert totals.rows(
        "select n_started, n_paired, n_cases, n_recovered from service_outcomes "
        "where service = 'East' and scale = 'total' and period = 'all'"
    ) == [(len(given), len(pairs), len(cases), (cases["bdi.post"] < 14).sum())]
    ((low, high),) = totals.rows(
        "select ci_low, ci_high from effect_sizes where instrument = 'bdi' and service = 'East'"
    )
    assert low < -8 < high and high - low < 2


def test_explain_and_the_report_speak_of_supplied_scores(totals, tmp_path):
    assert "the score was supplied in the file" in totals.ok("explain", "alone")
    assert "the file supplied 13, which is not used" in totals.ok("explain", "wrong")
    assert "28, which is not a score from 0 to 27" in totals.ok("explain", "edge")
    totals.ok("report", "--output", tmp_path / "r.html")
    page = html.unescape((tmp_path / "r.html").read_text())
    assert "<h2>Beck Depression Inventory</h2>" in page and "About 405 people started" in page
    assert "Supplied score differs" in page and "wrong," not in page


def test_a_fhir_record_is_taken_back_whoever_it_now_names(totals):
    assert totals.rows("select person_id from scores where instrument = 'gad7' order by 1") == [
        ("a-meant",),
        ("c-other-system",),
    ]


@pytest.mark.slow
def test_the_incremental_build_equals_a_rebuild_and_forgetting_covers_totals(totals, tmp_path):
    site = totals.copy(tmp_path / "site")
    site.ok("refresh", "--full")
    assert_same_marts(totals.marts(), site.marts(), tolerance=1e-5)
    site.ok("forget", "--yes", "alone")
    assert "alone" not in pl.read_parquet(site.root / "store/loads/*/supplied.parquet")["person_id"]
