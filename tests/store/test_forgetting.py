"""Erasure, when files are cleaned and when other things are broken."""

import lzma
import os
from pathlib import Path

import polars as pl
import pytest
from support.nights import SNAPSHOTS, loaded
from support.site import Site

from outcomes import jobs
from outcomes.build import publishing
from outcomes.build.refresh import Run
from outcomes.jobs import erasure
from outcomes.store.erasure import Tombstones
from outcomes.store.loads import Store
from outcomes.store.pages import persons_on
from outcomes.workspace import Workspace

PERSON = "Zebedee-4711"
THEIRS = f'{PERSON},2025-01-01,7,"two\r\nlines"\r\n'


def export(total, person="a"):
    return f"person_id,date,phq9,note\r\n{THEIRS}{person},2025-01-01,{total},é\r\n"


def totals(site):
    rows = loaded(site).store.scan("supplied").sort("load_id").collect()
    return dict(rows.select("person_id", "score").rows())


def traces(root):
    def content(path):
        if path.suffix == ".parquet":
            return str(pl.read_parquet(path).rows()).encode()
        return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()

    files = filter(os.path.isfile, root.rglob("*"))
    return [path for path in files if PERSON.encode() in content(path) or PERSON in path.name]


@pytest.fixture
def unbuilt(site, monkeypatch):
    """Its jobs stop short of the marts."""
    monkeypatch.setattr(Run, "update_marts", lambda *_, **__: None)
    return site


@pytest.mark.parametrize("is_by_hand", [True, False])
@pytest.mark.parametrize("stem", ["file_", "nightly_"])
def test_cleaned_files_keep_their_place_and_their_standing(unbuilt, is_by_hand, stem):
    unbuilt.add_settings(SNAPSHOTS)
    texts = [export(10), export(20), export(3)]
    paths = [unbuilt.write(f"inbox/{stem}{n}.csv", text) for n, text in enumerate(texts)]
    unbuilt.ok("refresh")
    unbuilt.ok("withdraw", paths[2].name)
    out = unbuilt.ok("forget", "--yes", PERSON, *["--clean"] * (not is_by_hand))
    assert all(str(path) in out for path in paths) and ("may still hold" in out) == is_by_hand
    for at in (1, 2, 0) if is_by_hand else ():
        unbuilt.write(f"inbox/{paths[at].name}", texts[at].replace(THEIRS, ""))
    assert totals(unbuilt) == totals(unbuilt) == {"a": 20} and traces(unbuilt.root) == []
    assert len(loaded(unbuilt).store.loads()) == 3
    unbuilt.add_settings("attributes: [note]")
    assert loaded(unbuilt).intake.problems == [] and totals(unbuilt) == {"a": 20}


@pytest.mark.parametrize("is_by_hand", [True, False])
def test_a_snapshot_that_was_passed_over_stays_so_when_it_is_cleaned(unbuilt, is_by_hand):
    unbuilt.add_settings(SNAPSHOTS)
    unbuilt.write("inbox/nightly_2.csv", export(5))
    unbuilt.ok("refresh")
    os.utime(unbuilt.write("inbox/nightly_1.csv", export(25)), (1e9, 1e9))
    assert "passed over" in unbuilt.ok("refresh")
    unbuilt.ok("forget", "--yes", PERSON, *["--clean"] * (not is_by_hand))
    for night, total in ((2, 5), (1, 25)) if is_by_hand else ():
        unbuilt.write(f"inbox/nightly_{night}.csv", export(total).replace(THEIRS, ""))
    assert totals(unbuilt) == totals(unbuilt) == {"a": 5}


def test_a_client_numbered_like_a_year_leaves_the_dates_in_names_alone(unbuilt):
    unbuilt.write("inbox/all_2025-04-01.csv", export(5, "2025"))
    unbuilt.write("inbox/2025.csv", "person_id,gad7\n2025,3\n")
    unbuilt.ok("refresh")
    unbuilt.ok("forget", "--yes", "2025")
    names = [load.file for load in loaded(unbuilt).store.loads()]
    assert sorted(names) == ["(forgotten).csv", "all_2025-04-01.csv"]


def test_a_file_that_changed_in_more_than_that_is_a_new_load(unbuilt):
    unbuilt.write("inbox/a.csv", export(10))
    unbuilt.ok("refresh")
    unbuilt.ok("forget", "--yes", PERSON)
    unbuilt.write("inbox/a.csv", export(11).replace(THEIRS, ""))
    assert totals(unbuilt) == {"a": 11}


def test_what_cannot_be_cleaned_is_left_whole_and_listed(unbuilt):
    mentions = export(1).replace("é", f"sister of {PERSON}")
    left = [
        unbuilt.write("inbox/a.csv", mentions),
        unbuilt.write("inbox/b.csv", "no,columns\n1,2\n"),
    ]
    left.append(outside := unbuilt.write("../outside.csv", export(2)).resolve())
    unbuilt.ok("load", outside)
    unbuilt.run("refresh")
    before = [path.read_bytes() for path in left]
    for _ in range(2):
        listed = unbuilt.ok("forget", "--yes", "--clean", PERSON).partition("may still hold")[2]
        assert all(str(path) in listed for path in left) and "not searched" in listed
    assert [path.read_bytes() for path in left] == before


def test_their_identifier_goes_from_the_names_of_loads(unbuilt):
    unbuilt.add_settings(f"files: {{{PERSON}.csv: {{missing_codes: [99]}}}}")
    path = unbuilt.write(f"inbox/{PERSON}.csv", export(10))
    unbuilt.ok("refresh")
    out = unbuilt.ok("forget", "--yes", PERSON)
    assert traces(unbuilt.root / "store") == [] and str(path) in out and "outcomes.yml" in out
    assert [load.file for load in loaded(unbuilt).store.loads()] == ["(forgotten).csv"]
    unbuilt.write(f"inbox/form_{PERSON}_2.csv", export(11))
    assert totals(unbuilt) == {"a": 11} and traces(unbuilt.root / "store") == []


@pytest.fixture
def blocked(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    site.ok("export", tmp_path / "sent", "--mart", "scores")
    site.add_settings("exports: [{format: parquet, to: bi, marts: [scores]}]")
    site.ok("export")
    site.write("models/broken.sql", "select {{ nonsense")
    return site


def test_when_the_marts_cannot_be_built_the_person_is_taken_out_of_the_last(blocked, tmp_path):
    before = blocked.value("select count(distinct person_id) from scores")
    result = blocked.run("forget", "--yes", "P0001")
    assert result.code == 2 and "taken out of the last marts" in result.err
    listed = result.out.partition("may still hold")[2]
    assert "first.csv" in listed and str(tmp_path / "sent") in listed and "/bi" not in listed
    assert blocked.value("select count(distinct person_id) from scores") == before - 1
    assert "P0001" not in pl.read_parquet(blocked.root / "bi/scores.parquet")["person_id"]
    assert "P0001" not in str([table.rows() for table in blocked.marts().values()])
    assert "Person-level" in blocked.ok("marts", "scores")


def test_settings_that_cannot_be_read_do_not_stop_an_erasure(blocked):
    blocked.add_settings("nonsense: 1")
    result = blocked.run("forget", "--yes", "P0001")
    assert result.code == 2 and str(blocked.root / "bi") in result.out
    assert blocked.value("select count(*) from scores where person_id = 'P0001'") == 0


@pytest.mark.slow
def test_a_warehouse_that_windows_will_not_let_go_is_listed(blocked, monkeypatch):
    def refusing(method):
        def as_windows(path, *others, **options):
            if blocked.warehouse in (path, *others):
                raise PermissionError
            return method(path, *others, **options)

        return as_windows

    with monkeypatch.context() as patch:
        for name in ("replace", "unlink"):
            patch.setattr(Path, name, refusing(getattr(Path, name)))
        patch.setattr(publishing, "RETRY_SECONDS", ())
        result = blocked.run("forget", "--yes", "P0001")
    assert result.code == 2 and f"{blocked.warehouse} (another program holds it" in result.out
    assert str(blocked.root / "bi") in result.out
    assert "another program" not in blocked.run("forget", "--yes", "P0001").out
    assert blocked.value("select count(*) from scores where person_id = 'P0001'") == 0


@pytest.mark.parametrize(
    "line", [f"{PERSON};2025-02-01;9;x", f"{PERSON};9", f"{PERSON} 2025-02-01 9", f"7\t{PERSON}"]
)
def test_a_malformed_row_of_theirs_goes_too(unbuilt, line):
    unbuilt.write("inbox/a.csv", export(10) + f"{line}\r\nb;2025-02-01;9;x\r\n")
    unbuilt.ok("refresh")
    unbuilt.ok("forget", "--yes", PERSON)
    assert traces(unbuilt.root / "store") == []
    assert set(loaded(unbuilt).store.scan("rejected").collect()["person_id"]) == {None, "b"}
    unbuilt.write("inbox/b.csv", export(11) + f"{line}\r\n")
    assert totals(unbuilt) == {"a": 11} and traces(unbuilt.root / "store") == []


@pytest.mark.slow
def test_the_refresh_that_finishes_a_killed_erasure_deletes_their_pages(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    site.ok("report", "--person", "P0001", "-o", tmp_path / "theirs.html")
    site.ok("report", "--person", "P0001"), site.ok("report", "--person", "P0002")
    Tombstones(Store(site.root / "store")).add("P0001")
    site.ok("refresh")
    (left,) = site.root.glob("private/*")
    assert "p0002" in left.name and not (tmp_path / "theirs.html").exists()


def test_a_cleaned_file_is_still_known_after_an_upgrade_of_polars(unbuilt, monkeypatch):
    unbuilt.add_settings(SNAPSHOTS)
    for night, total in ((1, 10), (2, 20)):
        unbuilt.write(f"inbox/nightly_{night}.csv", export(total))
    unbuilt.ok("refresh")
    unbuilt.ok("forget", "--yes", PERSON)
    usual = pl.DataFrame.hash_rows
    monkeypatch.setattr(pl.DataFrame, "hash_rows", lambda rows: usual(rows, seed=1))
    unbuilt.write("inbox/nightly_1.csv", export(10).replace(THEIRS, ""))
    assert totals(unbuilt) == {"a": 20}


@pytest.fixture(scope="module")
def in_use(shared):
    """It has a site and an export in folders of their own, and two clients at risk."""

    def build(site):
        site.ok("init")
        rows = [f"{name},North,2025-01-13,15,2" for name in (PERSON, "17")]
        site.write("inbox/a.csv", "\n".join(["person_id,service,date,phq9,phq9_9", *rows]))
        site.ok("refresh")
        site.ok("site", "--output", site.root / "team")
        site.ok("export", site.root / "sent", "--mart", "scores")

    return shared("in_use", build)


def on_caseload(site):
    (page,) = site.root.glob("team/services/*/caseload.html")
    return persons_on(page)


def test_a_site_and_an_export_are_found_after_the_workspace_is_renamed(in_use, tmp_path):
    site = Site(in_use.copy(tmp_path / "before").root.rename(tmp_path / "after"))
    assert str(site.root / "sent") in site.ok("forget", "--yes", PERSON)
    assert on_caseload(site) == ["17"] and traces(site.root / "team") == []
    assert on_caseload(in_use) == ["17", PERSON]


@pytest.mark.parametrize(
    "step",
    [
        (Tombstones, "add"),
        pytest.param((erasure, "_clean_records"), marks=pytest.mark.slow),
        pytest.param((erasure, "write_outputs"), marks=pytest.mark.slow),
    ],
)
def test_a_refresh_finishes_a_killed_erasure_as_forget_would_have(
    in_use, tmp_path, monkeypatch, step
):
    def killed(*_, **__):
        raise KeyboardInterrupt

    site = in_use.copy(tmp_path / "site")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(*step, killed)
        jobs.forget(Workspace(site.root), PERSON, clean=True)
    listed = site.ok("refresh").partition("may still hold")[2]
    assert str(site.root / "sent") in listed and on_caseload(site) == ["17"]
    assert traces(site.root) == [site.root / "sent/scores.parquet"]
    assert "erasure" not in site.ok("refresh")


def test_a_users_seed_and_the_mart_made_from_it_are_listed(in_use, tmp_path):
    site = in_use.copy(tmp_path / "site")
    site.add_settings("exports: [{format: csv, to: bi, marts: [housed]}]")
    seed = site.write("seeds/housing.csv", "client,rooms\n17,1\n170,2\n")
    site.write("seeds/costs.csv", "unit,pounds\nvisit,170\n")
    site.write("models/housed.sql", "select * from {{ ref('housing') }}")
    site.write("models/counted.sql", "select 17 as n_visits")
    listed = site.ok("forget", "--yes", "--clean", "17").partition("may still hold")[2]
    assert str(seed) in listed and "mart housed" in listed and str(site.root / "bi") in listed
    assert "costs" not in listed and "counted" not in listed
    site.write("seeds/notes.csv", "note\nclient 4417 has moved\n")
    site.write("models/noted.sql", "select 4417 as whom")
    site.ok("load", site.write("b.csv", "person_id,phq9\n4417,3\n"))
    listed = site.ok("forget", "--yes", "4417").partition("may still hold")[2]
    assert "notes.csv" in listed and "mart noted" in listed and "housed" not in listed
