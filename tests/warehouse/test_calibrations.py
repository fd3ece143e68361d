import re

import numpy as np
import pytest
from support.site import Site
from support.workspaces import BANK, phq9_waves

from outcomes.analysis.fixed import read_fixed
from outcomes.analysis.targets import targets_of
from outcomes.errors import UserError
from outcomes.instruments import builtin_instruments
from outcomes.psychometrics import ItemBank
from outcomes.settings import Settings

THETAS = "select person_id, occasion, theta from scores where person_id < 'P0300' order by all"


@pytest.mark.slow
def test_scores_stay_until_a_new_version_and_come_back_with_the_old(clinic, tmp_path):
    site, first = clinic.copy(tmp_path / "site"), clinic.rows(THETAS)
    drifted = BANK.parameters.copy()
    drifted[4, 1:] += 1.5
    site.write(
        "inbox/second.csv",
        phq9_waves(400, seed=2, first=300, bank=ItemBank(drifted, BANK.categories, True)),
    )
    site.ok("refresh")
    assert site.rows(THETAS) == first
    assert site.rows("select item from item_drift where is_drifting") == [("phq9_5",)]
    assert "Drift" in (site.ok("report") and (site.root / "report.html").read_text())

    out = site.ok("calibrate", "phq9.total")
    assert (
        "Version 2 of phq9.total is active, from 700 people" in out
        and "phq9_5" in out
        and "Theta moved by" in out
    )
    assert site.rows(THETAS) != first
    assert site.rows("select version, is_active from calibrations order by 1") == [
        (1, False),
        (2, True),
    ]

    site.ok("calibrate", "phq9.total", "--activate", 1)
    assert site.rows(THETAS) == first
    assert "has no version 7" in site.refused("calibrate", "phq9.total", "--activate", 7)
    assert "Did you mean 'phq9.total'" in site.refused("calibrate", "phq9")


def test_a_changed_key_never_meets_the_old_parameters(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    site.write("instruments/phq9.yml", site.ok("instruments", "phq9") + "reverse: [phq9_1]\n")
    assert (
        "the scoring key has changed, so theta is withheld. Run: outcomes calibrate phq9.total"
        in site.ok("refresh")
    )
    assert site.rows("select count(theta), count(score) = count(*) from scores") == [(0, True)]
    assert "the slope of phq9_1 is negative: its key may be wrong" in site.ok(
        "calibrate", "phq9.total"
    )


@pytest.mark.slow
@pytest.mark.reads("scores", "calibrations")
def test_the_first_refresh_with_enough_people_scores_the_earlier_ones_too(site):
    site.write("inbox/a.csv", phq9_waves(150, seed=1))
    site.ok("refresh")
    assert "too few people: 150" in site.refused("calibrate", "phq9.total")
    site.ok("refresh")
    site.write("inbox/b.csv", phq9_waves(100, seed=2, first=150))
    site.ok("refresh")
    assert site.value("select count(*) - count(theta) from scores") == 0
    assert site.rows("select version, n_persons from calibrations") == [(1, 250)]


@pytest.mark.reads("scores")
def test_one_workspaces_parameters_serve_another_with_one_person(clinic, tmp_path):
    site = Site(tmp_path / "other")
    site.ok("init")
    site.write("theirs.csv", clinic.ok("query", "--format", "csv", "select * from item_parameters"))
    site.add_settings("calibration: {parameters: {phq9.total: theirs.csv}}")
    site.write("inbox/one.csv", phq9_waves(300, seed=1).head(1))
    site.ok("refresh")
    assert site.value("select theta from scores") == clinic.value(
        "select theta from scores where person_id = 'P0000' and occasion = 'pre'"
    )


@pytest.mark.reads("calibrations", "item_parameters", "scores")
def test_anchors_put_the_other_items_on_their_scale(site):
    lines = ["item,parameter,estimate"]
    for item in range(4):
        lines += [f"PHQ9.{item + 1},slope,{BANK.slopes[item]}"]
        lines += [
            f"PHQ9.{item + 1},threshold_{k + 1},{value + 1}"
            for k, value in enumerate(BANK.thresholds[item])
        ]
    site.write("anchors.csv", "\n".join(lines))
    site.add_settings("calibration: {parameters: {phq9.total: anchors.csv}, max_persons: 1500}")
    site.write("inbox/a.csv", phq9_waves(3000, seed=3))
    site.ok("refresh")
    free = site.frame(
        "select estimate from item_parameters where not is_fixed and parameter like 'threshold%' "
        "order by item, parameter"
    )
    assert np.mean(free["estimate"].to_numpy() - BANK.thresholds[4:].ravel()) == pytest.approx(
        1, abs=0.08
    )
    assert site.value(
        "select n_persons from calibrations where source = 'anchored'"
    ) == pytest.approx(1500, rel=0.06)
    assert site.value("select count(*) - count(theta) from scores") == 0


WHOLE = (
    "item,parameter,estimate\nphq9_1,slope,2\nphq9_1,threshold_1,0\nphq9_1,threshold_2,1\n"
    "phq9_1,threshold_3,2\n"
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (WHOLE + "phq9_11,slope,1\n", "line 6, column item: phq9.total has no item 'phq9_11'"),
        (WHOLE + "phq9_1,slope,1\n", "line 6: slope of phq9_1 is there twice"),
        (WHOLE.replace("slope,2", "slope,steep"), "line 2, column estimate"),
        (WHOLE.replace("phq9_1,threshold_3,2\n", ""), "it has 4 categories"),
        (WHOLE.replace("threshold_3,2", "threshold_3,-2"), "graded thresholds must rise"),
        (WHOLE.replace("\n", ",scoring_key\n"), "another scoring key"),
        ("a,b\n1,2\n", "the columns item, parameter, estimate"),
    ],
)
def test_a_faulty_parameters_file_names_the_place(tmp_path, content, message):
    (tmp_path / "p.csv").write_text(content)
    with pytest.raises(UserError, match=f"^p.csv.*{re.escape(message)}"):
        read_fixed("p.csv", targets_of(Settings(), builtin_instruments())["phq9.total"], tmp_path)
