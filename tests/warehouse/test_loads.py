import json
import os
import shutil
import subprocess

import numpy as np
import polars as pl
import pytest
from support.nights import loaded
from support.site import assert_same_marts
from support.workspaces import PHQ9, phq9_waves

from outcomes.store.occasions import occasions_of


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1])
def test_any_sequence_of_changes_gives_the_marts_of_a_rebuild(clinic, tmp_path, seed):
    site, rng = clinic.copy(tmp_path / "site"), np.random.default_rng(seed)

    def load(step):
        site.write(f"inbox/{step}.csv", phq9_waves(20, seed=step, first=1000 * step + 1000))

    def correct(step):
        """Other answers, services, dates and episodes for people who are there already."""
        known = pl.read_csv(site.root / "inbox" / "first.csv").sample(15, seed=step)
        changed = known.with_columns(phq9_1=3 - pl.col("phq9_1"), service=pl.lit("South"), age=30)
        again = phq9_waves(10, seed=step).with_columns(episode=pl.lit(str(rng.integers(1, 3))))
        site.write(f"inbox/{step}a.csv", changed)
        site.write(f"inbox/{step}b.csv", again)

    def withdraw(step):
        site.ok(
            "withdraw",
            rng.choice(
                site.frame("select load_id from loads where load_id > 1 and not is_withdrawn")[
                    "load_id"
                ]
            ),
        )

    def forget(step):
        site.ok("forget", "--yes", f"P{step + 2:04}")

    # A withdrawal or an erasure rebuilds, so the steps after the last are the ones that count.
    middle, ending = [withdraw, forget, correct], [load, correct]
    steps = [load, *rng.permutation(middle), *rng.permutation(ending)]
    for step, change in enumerate(steps):
        change(step + 10 * seed)
        site.ok("refresh")
    assert site.was_incremental
    built_up = site.marts()
    shutil.rmtree(site.root / "build")
    shutil.rmtree(site.root / "inbox")
    site.warehouse.unlink()
    site.ok("refresh")
    assert_same_marts(built_up, site.marts())


@pytest.mark.reads("runs", "scores", "loads")
def test_a_cumulative_export_counts_once_and_its_correction_stands(clinic, tmp_path):
    site, before = clinic.copy(tmp_path / "site"), clinic.value("select count(*) from scores")
    rows = pl.read_csv(site.root / "inbox" / "first.csv")
    assert "loaded already" in site.ok(
        "load", site.write("same.csv", (site.root / "inbox/first.csv").read_text())
    )
    is_corrected = (pl.col("person_id") == "P0000") & (pl.col("occasion") == "pre")
    site.write(
        "inbox/first.csv",
        rows.with_columns(
            pl.when(is_corrected).then(3).otherwise(name).alias(name) for name in PHQ9.split(",")
        ),
    )
    site.write("inbox/bad.csv", "person_id,unknown\na,1\n")
    result = site.run("refresh")
    assert (
        result.code == 2
        and "bad.csv" in result.err
        and "Traceback" not in result.err
        and "Published" in result.out
    )
    assert site.value("select count(*) from scores") == before
    assert (
        site.value("select score from scores where person_id = 'P0000' and occasion = 'pre'") == 27
    )
    status = json.loads(site.ok("status", "--json"))
    assert (
        status["waiting_in_inbox"] == ["bad.csv"] and "bad.csv" in status["last_error"]["message"]
    )
    assert status["calibrations"][0]["is_active"] and not status["is_up_to_date"]
    assert "bad.csv" in site.value(
        "select coalesce(message, '') from runs order by run_id desc limit 1"
    )


@pytest.mark.reads("assessments", "load_warnings")
def test_a_settings_change_reads_files_again_or_says_what_to_do(site):
    site.write("inbox/a.csv", "person_id,sex,phq9_1\na,f,1\n")
    outside = site.write("b.csv", "person_id,sex,phq9_1\nb,m,1\n")
    site.write("inbox/c.csv", "person_id,phq9_1\nc,1\n")
    site.ok("load", outside)
    loaded(site)
    outside.unlink()
    site.add_settings("attributes: [sex]")
    assert "b.csv (load 1) would now be read differently" in site.refused("refresh")
    assert site.value("select count(distinct person_id) from assessments") == 3
    assert site.rows("select issue, subject from load_warnings") == [
        ("load_read_otherwise", "load 1")
    ]
    site.ok("keep", "b.csv")
    assert loaded(site).intake.problems == []
    assert loaded(site).store.scan("attributes").collect()["content"].to_list() == ["f"]


def test_a_load_that_a_new_definition_would_refuse_is_left_out_and_stops_no_other(site):
    site.write("inbox/a.csv", phq9_waves(30, seed=1))
    site.write("inbox/b.csv", "person_id,gad7\nother,3\n")
    loaded(site)
    settings = (site.root / "outcomes.yml").read_text()
    site.add_settings("codes_start_at: {phq9: 1}")
    assert "refused whole" in site.refused("refresh")
    assert site.rows("select distinct person_id from scores") == [("other",)]
    assert "Load 1 is left out" in (site.ok("report") and (site.root / "report.html").read_text())
    site.write("outcomes.yml", settings)
    loader = loaded(site)
    assert loader.intake.problems == []
    assert loader.store.scan("visits").collect()["person_id"].n_unique() == 31


@pytest.mark.reads("responses")
def test_a_file_let_in_late_does_not_overwrite_those_that_followed_it(site):
    site.write("inbox/january.csv", "person_id,date,phq9_1\na,01/02/2025,3\n")
    site.write("inbox/march.csv", "person_id,date,phq9_1\na,2025-02-01,1\n")
    assert "date_order" in site.refused("refresh")
    site.add_settings("date_order: day_first")
    site.ok("refresh")
    assert site.rows(
        "select response, n_versions from responses join assessments using (assessment_id) "
        "where item = 'phq9_1'"
    ) == [(1, 2)]


def test_a_re_export_that_leaves_rows_standing_says_so(site):
    site.write("inbox/a.csv", "person_id,phq9_1\na,1\nbb,1\n")
    loaded(site)
    site.write("inbox/a.csv", "person_id,phq9_1\na,1\nb,1\n")
    assert "still supplies 1 assessments" in loaded(site).intake.warnings[0]


def test_a_file_still_being_written_is_left_for_next_time(site):
    path = site.write("inbox/a.csv", "person_id,phq9_1\na,1\n")
    site.write("inbox/b.csv.part", "person_id,phq9_1\nb,1\n")
    with path.open("a"):
        assert loaded(site).intake.unfinished == ["a.csv", "b.csv.part"]
    assert [load.file for load in loaded(site).intake.loaded] == ["a.csv"]


@pytest.mark.parametrize(
    ("rows", "listed", "expected"),
    [
        ("a,10,\na,2.0,\nb,2,\n", [], {"2": 1, "10": 2}),
        (
            "a,start,2024-06-01\na,end,2024-07-01\nb,Start,2025-01-01\nc,start,2025-02-01\n",
            [],
            {"Start": 1, "start": 1, "end": 2},
        ),
        (
            "a,Month 6,\na,intake_arm_2,\na,other,\n",
            ["intake", "month_6"],
            {"intake_arm_2": 1, "Month 6": 2, "other": None},
        ),
    ],
)
def test_occasions_are_ordered_by_the_list_as_numbers_or_by_dates(site, rows, listed, expected):
    site.write("inbox/a.csv", "person_id,occasion,date,phq9_1\n" + rows.replace("\n", ",1\n"))
    assert {
        label: number for label, _, number, _ in occasions_of(loaded(site).store, listed).rows()
    } == expected


def test_the_alphabet_is_never_an_order(site):
    site.write("inbox/a.csv", "person_id,occasion,phq9_1\na,post,1\na,pre,1\n")
    found = occasions_of(loaded(site).store, [])
    assert found.ordered == [] and "occasions: [pre, post]" in found.problem


@pytest.mark.parametrize(
    ("labels", "is_dated"),
    [(("1", "2"), False), (("1", "2"), True), (("pre", "post"), True), (("pre",), False)],
)
def test_one_mistyped_occasion_leaves_the_order_of_the_rest(site, labels, is_dated):
    rows = [
        f"p{n},{label},{f'2025-0{k + 2}-01' * is_dated},3"
        for n in range(30)
        for k, label in enumerate(labels)
    ]
    slip = f"q,2b,{'2025-01-01' * (labels[0] == '1' and is_dated)},3"
    site.write("inbox/a.csv", "\n".join(["person_id,occasion,date,phq9", *rows, slip]))
    found = occasions_of(loaded(site).store, [])
    assert found.ordered == list(labels)
    assert (
        f"a.csv, line {len(rows) + 2}" in found.problem and "outcomes withdraw 1" in found.problem
    )


@pytest.mark.reads("person_change")
def test_a_mistyped_occasion_stops_nobody_from_being_published(site):
    site.write("inbox/a.csv", "person_id,occasion,phq9\na,1,20\na,2,5\nb,1,20\nb,2b,5\n")
    assert "outcomes withdraw 1" in site.refused("refresh")
    assert site.rows("select person_id, change from person_change order by 1") == [
        ("a", -15),
        ("b", None),
    ]


def test_a_store_from_a_later_version_is_refused(site):
    site.write("store/format.json", '{"format": 99}')
    assert "Upgrade outcomes-warehouse" in site.refused("refresh")


@pytest.mark.slow
def test_forgetting_leaves_no_trace_and_keeps_the_person_out(clinic, tmp_path):
    site, person = clinic.copy(tmp_path / "site"), "Zebedee-4711"
    rows = phq9_waves(3, seed=5).with_columns(person_id=pl.lit(person))
    held = site.write(
        "inbox/held.csv", pl.concat([rows, rows.head(1).with_columns(phq9_1=3 - pl.col("phq9_1"))])
    )
    site.ok("refresh")
    site.ok("export", tmp_path / "sent", "--mart", "scores")
    assert site.start("forget", person, stdin=subprocess.DEVNULL).wait() == 2
    assert site.value(f"select count(*) from scores where person_id = '{person}'")

    out = site.ok("forget", "--yes", person)
    assert str(held) in out and str(tmp_path / "sent") in out and "first.csv" not in out
    held.unlink()
    site.ok("load", site.write("../later.csv", rows.with_columns(phq9_2=0)))
    site.ok("refresh")
    assert person not in str([table.rows() for table in site.marts().values()])
    for path in filter(os.path.isfile, site.root.rglob("*")):
        content = (
            str(pl.read_parquet(path).rows()).encode()
            if path.suffix == ".parquet"
            else path.read_bytes()
        )
        assert person.encode() not in content, path
    assert "Nobody in the store" in site.refused("forget", "--yes", "nobody")


def test_what_a_refresh_writes_is_private_to_its_owner(clinic):
    made = [
        clinic.warehouse,
        *(path for name in ("store", "build") for path in (clinic.root / name).rglob("*")),
    ]
    assert [path for path in (clinic.root, *made) if path.stat().st_mode & 0o077] == []
