import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
from support.documents import commands_in
from support.workspaces import MARKUP

pytestmark = pytest.mark.external

PASSWORD = "only-for-this-test"


@pytest.fixture(scope="module")
def address():
    """A server of our own on loopback. PostgreSQL refuses to run as root."""
    programs = sorted(Path("/usr/lib/postgresql").glob("*/bin"))[-1]
    owner = {"user": "postgres"} if os.getuid() == 0 else {}
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "password").write_text(PASSWORD)
        for path in (folder, f"{folder}/password") if owner else ():
            shutil.chown(path, "postgres")

        def run(program, *arguments):
            subprocess.run(
                [programs / program, "-D", "data", *arguments],
                cwd=folder,
                check=True,
                stdout=subprocess.DEVNULL,
                **owner,
            )

        run(
            "initdb",
            "-U",
            "loader",
            "-A",
            "scram-sha-256",
            "--pwfile=password",
            "-E",
            "UTF8",
            "--no-locale",
        )
        run("pg_ctl", "start", "-w", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k {folder}")
        yield f"postgresql://loader@127.0.0.1:{port}/postgres"
        run("pg_ctl", "stop", "-m", "immediate")


@pytest.fixture
def database(address, monkeypatch):
    import psycopg

    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    with psycopg.connect(address, autocommit=True) as connection:
        yield connection


def test_marts_are_replaced_and_grants_and_views_live_on(clinic, tmp_path, address, database):
    site = clinic.copy(tmp_path / "site")
    site.ok("export", address, "--schema", 'it\'s "ours"')
    table = '"it\'s ""ours""".scores'
    database.execute(
        f"create role reader; grant select on {table} to reader; create view mine as select * "
        f"from {table}"
    )
    database.execute(f"delete from {table} where occasion = 'post'")
    site.ok("export", address, "--schema", 'it\'s "ours"')
    sql = (
        "select person_id, service, arm, date, theta, meets_cutoff from {} order by person_id, date"
    )
    assert database.execute(sql.format("mine")).fetchall() == site.rows(sql.format("scores"))
    assert database.execute(
        "select count(*) > 0 from mine where service = %s", [MARKUP]
    ).fetchone() == (True,)
    assert database.execute(
        "select has_table_privilege('reader', %s, 'select')", [table]
    ).fetchone() == (True,)
    assert (
        "Person-level"
        in database.execute("select obj_description(%s::regclass)", [table]).fetchone()[0]
    )
    assert "not safe to publish" in site.refused(
        "export", address, "--schema", 'it\'s "ours"', "--public"
    )


def test_a_failure_part_way_changes_nothing(clinic, tmp_path, address, database):
    site = clinic.copy(tmp_path / "site")
    site.ok("export", address, "--schema", "whole")
    database.execute(
        "delete from whole.assessments; alter table whole.scores add check (score < 0) not valid"
    )
    assert "Nothing was changed there" in site.refused("export", address, "--schema", "whole")
    assert database.execute("select count(*) from whole.assessments").fetchone() == (0,)


def test_the_documented_command_sends_only_public_marts(clinic, tmp_path, address, database):
    (command,) = [
        words
        for words in commands_in("docs/operating.md")
        if words[1] == "export" and "://" in words[2]
    ]
    clinic.copy(tmp_path / "site").ok("export", address, *command[3:])
    names = {
        name
        for (name,) in database.execute(
            "select tablename from pg_tables where schemaname = 'outcomes'"
        )
    }
    assert "service_outcomes_public" in names and "scores" not in names


def test_the_password_comes_only_from_the_environment(clinic, address, monkeypatch):
    monkeypatch.setenv("PGPASSWORD", "wrong")
    assert "PGPASSWORD" in clinic.refused("export", address)
    message = clinic.refused("export", address.replace("loader", f"loader:{PASSWORD}"))
    assert "Take the password out" in message and PASSWORD not in message
