import resource
import signal
import time
from pathlib import Path

import duckdb
import polars as pl
import pytest
from support.site import assert_same_marts
from support.workspaces import phq9_waves

from outcomes.build import publishing
from outcomes.build.dbt import BuildError

COUNT = "select count(distinct person_id) from scores"


@pytest.fixture
def due(clinic, tmp_path):
    site = clinic.copy(tmp_path / "it's {{ a }} [site]")
    site.write("inbox/second.csv", phq9_waves(50, seed=2, first=300))
    return site


def wait_for(process, has_happened):
    while process.poll() is None and not has_happened():
        time.sleep(0.002)


@pytest.mark.slow
def test_kills_at_each_stage_leave_the_warehouse_whole_and_the_next_refresh_finishes(due):
    log = due.root / "build/logs/dbt.log"
    stages = [
        lambda: any(due.root.glob("store/drafts/*")) or (due.root / "store/loads/000002").exists(),
        lambda: log.exists() and " scores in " in log.read_text(),
        lambda: any(due.root.glob("*warehouse.new*")) or (due.root / "build/state.json").exists(),
    ]
    for has_happened in stages:
        log.unlink(missing_ok=True)
        process = due.start("refresh")
        wait_for(process, has_happened)
        if has_happened is stages[1]:
            busy = due.run("refresh")
            assert busy.code == 3 and "Another run" in busy.err
        process.kill()
        assert process.wait() == -signal.SIGKILL
        assert due.value(COUNT) in (300, 350)
    due.ok("refresh")
    assert due.value(COUNT) == 350
    assert due.value("select count(*) from runs where status = 'interrupted'")
    assert "Last error" not in due.ok("status")
    finished = due.marts()
    due.ok("refresh", "--full")
    assert_same_marts(finished, due.marts())


@pytest.mark.slow
def test_a_full_disk_leaves_the_warehouse_whole(due):
    """A cap on file size makes writes fail as a full disk does."""
    for size in (1_000, 3_000, 6_000, 3_000_000):
        process = due.start(
            "refresh",
            preexec_fn=lambda size=size: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        )
        _, error = process.communicate()
        assert (
            process.returncode == 2 and "The disk is full" in error and "Traceback" not in error
        ), error
        assert due.value(COUNT) == 300
    due.ok("refresh")
    assert due.value(COUNT) == 350


def test_a_reader_never_blocks_a_refresh_and_nothing_new_needs_no_dbt(due):
    with duckdb.connect(due.warehouse, read_only=True) as reader:
        process = due.start("refresh")
        assert process.wait() == 0
        assert reader.sql(COUNT).fetchall() == [(300,)]
    assert due.value(COUNT) == 350
    (due.root / "build/logs/dbt.log").unlink()
    assert "Nothing new" in due.ok("refresh") and not (due.root / "build/logs/dbt.log").exists()


def test_a_process_sees_new_data_only_once_all_its_connections_close(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    with duckdb.connect(newer := tmp_path / "newer.duckdb") as connection:
        connection.execute("create table scores as select 'a' as person_id")
    with duckdb.connect(site.warehouse, read_only=True):
        newer.replace(site.warehouse)
        with duckdb.connect(site.warehouse, read_only=True) as second:
            assert second.sql(COUNT).fetchall() == [(300,)]
    with duckdb.connect(site.warehouse, read_only=True) as later:
        assert later.sql(COUNT).fetchall() == [(1,)]


@pytest.mark.reads("scores")
def test_a_refused_swap_keeps_the_new_file_and_says_so(due, monkeypatch):
    replace, tries = Path.replace, []

    def as_windows(source, target):
        if target == due.warehouse:
            tries.append(source)
            raise PermissionError
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_windows)
        patch.setattr(publishing, "RETRY_SECONDS", (0.01, 0.01))
        assert "The new marts are in warehouse.new.duckdb" in due.refused("refresh")
    assert len(tries) == 3 and tries[0].exists() and due.value(COUNT) == 300
    due.ok("refresh")
    assert due.value(COUNT) == 350 and not tries[0].exists()


@pytest.mark.slow
def test_own_models_are_built_tested_and_published_and_then_delivered(due):
    due.write(
        "models/by_sex.sql",
        "select value as sex, count(*) as n from {{ ref('person_attributes') }} "
        "where attribute = 'sex' group by 1",
    )
    tests = (
        "models: [{name: by_sex, description: Ours., columns: [{name: sex, data_tests: "
        "[{accepted_values: {arguments: {values: [f, m]}}}]}]}]"
    )
    due.write("models/by_sex.yml", tests)
    due.add_settings(
        "report: {on_refresh: true}\nexports: [{format: csv, to: bi, marts: [by_sex]}]"
    )
    assert "Exported 1 mart" in due.ok("refresh")
    assert due.rows("select sex from by_sex order by 1") == [("f",), ("m",)]
    assert (
        "Ours." in due.ok("marts")
        and (due.root / "bi/by_sex.csv").exists()
        and (due.root / "report.html").exists()
    )
    assert "Exported" not in due.ok("refresh")

    due.write("models/by_sex.sql", "select 'x' as sex")
    assert "models/by_sex.yml: the test accepted_values" in due.refused("refresh")
    assert due.rows("select sex from by_sex order by 1") == [("f",), ("m",)]


def test_nothing_is_published_if_rows_do_not_add_up(due):
    visits = due.root / "store/loads/000001/visits.parquet"
    pl.read_parquet(visits, glob=False).slice(1).write_parquet(visits)
    with pytest.raises(BuildError, match="the test every_"):
        due.run("refresh")
    assert due.value(COUNT) == 300
