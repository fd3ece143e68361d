"""Tests `outcomes start` as a command."""

import os
import pty

import pytest
from support.nights import loaded
from support.site import Site

from outcomes import jobs
from outcomes.guessing.proposals import take_best
from outcomes.workspace import Workspace

OURS = "# Ours.\nreport: {title: Our clinic}   # as on the letterhead\n"
FILE = "Client No,Seen on,GAD_T\n1,01/02/2025,15\n1,03/04/2025,5\n"


@pytest.mark.slow
def test_at_a_terminal_it_asks_and_keeps_the_users_lines(site):
    site.write("outcomes.yml", OURS)
    site.write("inbox/a.csv", FILE)
    assert "date_order: month_first" in site.refused("start", site.root / "inbox/a.csv", "--yes")
    ours, theirs = pty.openpty()
    process = site.start("start", "inbox/a.csv", stdin=theirs)
    os.write(ours, b"7\n2\n")
    out, error = process.communicate()
    assert process.returncode == 0 and "2. The month comes first" in out, error
    assert (site.root / "outcomes.yml").read_text().startswith(OURS)
    assert site.rows("select month(baseline_date), change from person_change") == [(1, -10)]
    assert "Our clinic" in (site.root / "report.html").read_text()

    settings = (site.root / "outcomes.yml").read_text()
    assert "Report:" in site.ok("start", site.root / "inbox/a.csv")
    assert (site.root / "outcomes.yml").read_text() == settings


def test_a_file_that_cannot_be_read_is_offered_start(site):
    path = site.write("inbox/my file.csv", FILE)
    for command in (["load", path], ["load", "--check", path]):
        assert f"outcomes start '{path}' -w {site.root}" in site.refused(*command)


def test_a_wrong_path_makes_no_workspace_and_an_old_encoding_is_kept(site, tmp_path):
    assert "no such file" in Site(tmp_path / "new").refused("start", tmp_path / "none.csv")
    assert not (tmp_path / "new").exists()
    (site.root / "outcomes.yml").write_text(OURS, encoding="utf-16")
    Workspace(site.root).add_settings([], "")
    assert (site.root / "outcomes.yml").read_text("utf-16") == OURS


@pytest.mark.parametrize("header", ["PHQ9 Q9", "PHQ-9 Item 9", "PHQ question 9", "PHQ9 self-harm"])
def test_a_lone_risk_item_beside_a_total_is_stored(site, header):
    path = site.write("a.csv", f"id,date,PHQ-9 Score,{header},Q9\na,2025-01-13,20,3,1\n")
    jobs.settle(Workspace(site.root), [path], take_best)
    site.ok("load", path)
    store = loaded(site).store
    assert store.scan("layout").collect()["item"].to_list() == ["phq9_9"]
    assert store.scan("assessments").collect()["responses"].to_list() == [[3]]
    assert store.scan("supplied").collect()["score"].to_list() == [20]


def export(header, first, total):
    rows = [f"{k},{wave},{total - 5 * wave}" for k in range(first, first + 8) for wave in (1, 2)]
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("second", "remedy"),
    [
        (export("Patient ID,occasion,PHQ Total", 20, 15), "Rename it, as to south_export.csv"),
        (export("Client No,occasion,PHQ Score", 1, 15), "snapshot: false"),
    ],
    ids=["other headers", "the same numbers"],
)
def test_a_file_of_the_same_name_from_another_folder_never_displaces_the_first(
    site, second, remedy
):
    first = site.write("north/export.csv", export("Client No,occasion,PHQ Score", 1, 20))
    jobs.settle(Workspace(site.root), [first], take_best)
    site.ok("load", first)
    settings = (site.root / "outcomes.yml").read_text()
    assert remedy in site.refused("start", site.write("south/export.csv", second), "--yes")
    assert (site.root / "outcomes.yml").read_text() == settings


def test_the_help_loads_neither_polars_nor_numpy(site):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    said, imported = site.start("--help", env=environment).communicate()
    modules = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "refresh" in said and "typer" in modules and not {"polars", "numpy"} & modules
