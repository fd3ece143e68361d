import json
import os
import shutil

import polars as pl
import pytest
from support.documents import commands_in
from support.site import assert_same_marts

pytestmark = pytest.mark.external

CLUSTER = "spark: {master: 'local-cluster[2,1,1024]'}"
(REFRESH,) = [words[1:] for words in commands_in("docs/scale.md") if "spark" in words]


def on_spark(site):
    # On so little data, Java's optimising compiler costs more time than it saves. Without it, Java
    # keeps only 48 MB for compiled code, which a whole build can fill.
    options = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m"
    process = site.start(*REFRESH, env=os.environ | {"JAVA_TOOL_OPTIONS": options})
    out, error = process.communicate()
    return process.returncode, out + error


def test_every_mart_of_the_demo_equals_duckdbs_on_separate_executors(demo, tmp_path):
    site = demo.copy(tmp_path / "site")
    for made in ("build", "store/calibrations", "store/norms", "store/progress"):
        shutil.rmtree(site.root / made)
    site.warehouse.unlink()
    site.add_settings(CLUSTER)
    code, output = on_spark(site)
    assert code == 0, output
    ours, theirs = (
        {name: table.drop("created_at", strict=False) for name, table in each.marts().items()}
        for each in (demo, site)
    )
    # The engines add in different orders, which an optimiser's stopping rule can magnify.
    assert_same_marts(ours, theirs, tolerance=1e-4)
    assert site.ok("marts", "scores") == demo.ok("marts", "scores")
    assert (site.root / "marts").stat().st_mode & 0o077 == 0
    run = json.loads((site.root / "marts/published/part-0.json").read_text())["run"]
    # The warehouse has these two as views, so Spark's own tables are read here.
    for view in ("outcome_results", "outcome_facts"):
        written = pl.read_parquet(site.root / "marts/runs" / run / view / "*.parquet")
        assert_same_marts({view: ours[view]}, {view: written}, tolerance=1e-4)
    asked = ("compare", "phq9.total.recovered", "--by", "sex")
    assert site.ok(*asked) == demo.ok(*asked)


def test_awkward_cases_match_too_and_a_failed_test_publishes_nothing(by_hand, tmp_path):
    site = by_hand.copy(tmp_path / "site")
    site.write(
        "models/mine.sql", "select instrument, count(*) as n from {{ ref('scores') }} group by 1"
    )
    code, output = on_spark(site)
    assert code == 0, output
    marts = site.marts()
    assert marts.pop("mine")["n"].sum() == len(marts["scores"])
    index = marts["mart_index"]
    marts["mart_index"] = index.filter(index["mart"] != "mine")
    assert len(index) == len(marts["mart_index"]) + 1
    assert_same_marts(by_hand.marts(), marts)

    published = (site.root / "marts/published/part-0.json").read_text()
    site.write("models/mine.sql", "select 1 as n from {{ ref('stg_items') }}")
    site.write(
        "models/mine.yml", "models: [{name: mine, columns: [{name: n, data_tests: [unique]}]}]"
    )
    code, output = on_spark(site)
    assert code == 2 and "the test unique_mine_n failed" in output, output
    assert (site.root / "marts/published/part-0.json").read_text() == published
    assert len(list((site.root / "marts/runs").iterdir())) == 1


def test_referrals_gaps_and_standards_match_too(courses, tmp_path):
    site = courses.copy(tmp_path / "site")
    site.add_settings("episodes: {gap_days: 20, lapse_days: 45, credit: last}")
    site.ok("refresh")
    ours = site.marts()
    code, output = on_spark(site)
    assert code == 0, output
    assert_same_marts(ours, site.marts())


def test_missing_java_gets_a_clear_message(site):
    environment = {name: value for name, value in os.environ.items() if name != "JAVA_HOME"} | {
        "PATH": ""
    }
    process = site.start(*REFRESH, env=environment)
    assert "Spark needs Java 17" in process.communicate()[1] and process.returncode == 2
