"""An export replaces only what an export wrote."""

import shutil

import duckdb
import polars as pl
import pytest


@pytest.fixture
def site(clinic, tmp_path):
    return clinic.copy(tmp_path / "site")


def with_mart(site, sql):
    with duckdb.connect(site.warehouse) as connection:
        connection.execute(sql)


@pytest.mark.parametrize(
    ("kind", "name"),
    [("csv", "scores.csv"), ("parquet", "scores.parquet"), ("excel", "outcomes.xlsx")],
)
def test_someone_elses_file_stops_the_export_and_our_own_does_not(site, tmp_path, kind, name):
    (folder := tmp_path / "out").mkdir()
    theirs = pl.DataFrame({"person_id": ["a"], "score": [1]})
    getattr(theirs, f"write_{kind}")(
        folder / name, **{"worksheet": "scores"} if kind == "excel" else {}
    )
    before, command = (
        (folder / name).read_bytes(),
        ["--format", kind, "--mart", "scales", "--mart", "scores"],
    )
    assert "not from an export of ours" in site.refused("export", folder, *command)
    assert [path.read_bytes() for path in folder.iterdir()] == [before]
    (folder / name).unlink()
    site.ok("export", folder, *command)
    # Moved, it is on no record, like an export of an earlier version.
    site.ok("export", shutil.move(folder, tmp_path / "moved"), *command)


def test_public_marts_never_join_the_file_of_a_mart_that_was_removed(site, tmp_path):
    with_mart(site, "create table mine as select person_id as who from scores")
    site.ok("export", tmp_path / "out", "--mart", "mine")
    with_mart(site, "drop table mine")
    assert "mine.parquet is not safe" in site.refused("export", tmp_path / "out", "--public")
    (site.root / "store/exported.json").unlink()
    assert "mine.parquet is not safe" in site.refused("export", tmp_path / "out", "--public")
    (tmp_path / "out/mine.parquet").unlink()
    site.ok("export", tmp_path / "out", "--public")
    site.ok("export", tmp_path / "out", "--public")


@pytest.mark.parametrize("header", ["Person_ID,phq9", "a;person_id", "person_id\tb"])
def test_public_marts_never_join_anyones_file_of_people(site, tmp_path, header):
    site.write("out/theirs.csv", header + "\n1,2\n")
    assert "theirs.csv is not safe" in site.refused("export", site.root / "out", "--public")


def test_a_cell_too_long_for_excel_is_cut_and_the_rest_of_its_row_stays(site, tmp_path):
    with_mart(
        site, "create table odd as select repeat('x', 40000) as a, repeat('😀', 20000) as b, 3 as c"
    )
    assert "text was cut" in site.ok("export", tmp_path / "a.xlsx", "--mart", "odd")
    a, b, c = pl.read_excel(tmp_path / "a.xlsx").row(0)
    assert (
        len(a) == 32_767 and a.endswith("[cut short]") and b.endswith("😀 [cut short]") and c == 3
    )


@pytest.mark.parametrize(
    ("comment", "is_sent"),
    [
        ("NOT Safe to publish.", False),
        ("Never say: Safe to publish.", False),
        ("Is it Safe to publish.?", False),
        ("Counts alone.\nSafe to publish. Checked.", True),
    ],
)
def test_only_the_whole_sentence_makes_a_users_mart_public(site, tmp_path, comment, is_sent):
    with_mart(site, f"create table mine as select 1 as n; comment on table mine is '{comment}'")
    site.ok("export", tmp_path / "out", "--public")
    assert (tmp_path / "out/mine.parquet").exists() == is_sent


def test_nothing_private_may_lie_in_a_subfolder_of_a_public_export(site, tmp_path):
    page = tmp_path / "out/staff/deep/page.html"
    site.ok("report", "--person", "P0001", "-o", page)
    assert "page.html is not safe" in site.refused("export", tmp_path / "out", "--public")
    copy = page.rename(page.with_name("copy.html"))
    assert "copy.html is not safe" in site.refused("export", tmp_path / "out", "--public")
    copy.unlink()
    site.ok("export", tmp_path / "out", "--public")
    assert "holds personal data" in site.refused("report", "--person", "P0001", "-o", page)
