import duckdb
import pytest
from support.documents import blocks_in, commands_in
from support.servers import PASSWORD, postgres
from support.workspaces import MARKUP

pytestmark = pytest.mark.external
NO_ANALYSTS_YET = (
    "drop schema if exists outcomes cascade; drop table if exists analysts; "
    "drop role if exists analyst; create role analyst"
)


@pytest.fixture(scope="module")
def address():
    with postgres() as url:
        yield url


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


def test_the_documented_commands_send_only_what_they_ask_for(clinic, tmp_path, address, database):
    for_dashboard, public = [
        words[3:]
        for words in commands_in("docs/bi.md")
        if words[1] == "export" and "://" in words[2]
    ]
    site = clinic.copy(tmp_path / "site")

    def sent(options):
        site.ok("export", address, *options)
        tables = database.execute("select tablename from pg_tables where schemaname = 'outcomes'")
        return {name for (name,) in tables}

    names = sent(public)
    assert "service_outcomes_public" in names and "scores" not in names
    names = sent(for_dashboard)
    assert set(for_dashboard[1::2]) <= names and "scores" not in names


def test_the_password_comes_only_from_the_environment(clinic, address, monkeypatch):
    monkeypatch.setenv("PGPASSWORD", "wrong")
    assert "PGPASSWORD" in clinic.refused("export", address)
    message = clinic.refused("export", address.replace("loader", "loader:hunter2"))
    assert "Take the password out" in message and "hunter2" not in message


def with_mart(site, sql):
    with duckdb.connect(site.warehouse) as connection:
        connection.execute(sql)


def test_someone_elses_table_is_never_touched(clinic, tmp_path, address, database):
    database.execute(
        "create schema theirs; create table theirs.assessments as select 1 as person_id"
    )
    site = clinic.copy(tmp_path / "site")
    assert "theirs.assessments is not from an export of ours" in site.refused(
        "export", address, "--schema", "theirs"
    )
    assert database.execute("select * from theirs.assessments").fetchall() == [(1,)]
    site.ok("export", address, "--schema", "theirs", "--mart", "scores")


def test_tables_from_before_they_were_marked_are_still_ours(clinic, tmp_path, address, database):
    clinic.copy(tmp_path / "one").ok("export", address, "--schema", "old", "--mart", "scores")
    database.execute(
        "alter table old.scores drop constraint outcomes_warehouse_private, drop supplied_score; "
        "comment on table old.scores is 'As it was then.'"
    )
    assert clinic.copy(tmp_path / "two").ok("export", address, "--schema", "old")


def test_public_marts_never_join_another_roles_tables_or_a_removed_marts(
    clinic, tmp_path, address, database
):
    database.execute(
        f"create role guest login password '{PASSWORD}'; create schema mixed; "
        "grant all on schema mixed to guest; create table mixed.scores (a int)"
    )
    site = clinic.copy(tmp_path / "site")
    assert "mixed.scores is not safe" in site.refused(
        "export", address.replace("loader", "guest"), "--schema", "mixed", "--public"
    )
    with_mart(site, "create table mine as select person_id as who from scores")
    site.ok("export", address, "--schema", "once", "--mart", "mine")
    with_mart(site, "drop table mine")
    assert "once.mine is not safe" in site.refused(
        "export", address, "--schema", "once", "--public"
    )


def test_a_nul_and_long_names_arrive_and_are_noted(clinic, tmp_path, address, database):
    site, long = clinic.copy(tmp_path / "site"), "é" * 40
    with_mart(site, f'create table odd as select \'a\' || chr(0) as "{long}1", 2 as "{long}2"')
    for _ in range(2):
        out = site.ok("export", address, "--schema", "odd", "--mart", "odd")
        assert "NUL" in out and out.count("is too long") == 2
    assert database.execute("select * from odd.odd").fetchall() == [("a\ufffd", 2)]


def test_tables_have_their_keys_and_the_policy_of_the_docs_outlives_an_export(
    clinic, tmp_path, address, database
):
    site = clinic.copy(tmp_path / "site")
    database.execute(NO_ANALYSTS_YET)
    site.ok("export", address)
    database.execute(blocks_in("docs/bi.md", "pgsql")[0])
    database.execute("insert into analysts values ('analyst', 'North')")
    site.ok("export", address)
    keys = dict(
        database.execute(
            "select conrelid::regclass::text, pg_get_constraintdef(oid) from pg_constraint "
            "where connamespace = 'outcomes'::regnamespace and contype in ('p', 'u')"
        ).fetchall()
    )
    assert set(keys) == {f"outcomes.{name}" for name in site.marts()}
    assert keys["outcomes.responses"] == "PRIMARY KEY (assessment_id, item)"
    assert keys["outcomes.service_outcomes"].startswith("UNIQUE")
    database.execute("set role analyst")
    seen = database.execute("select service, count(*) from outcomes.scores group by 1").fetchall()
    assert seen == site.rows(
        "select service, count(*) from scores where service = 'North' group by 1"
    )
    assert "Use another schema" in site.refused("export", address, "--service", "North")


@pytest.mark.parametrize("on_delete", ["cascade", "set null", "no action"])
def test_rows_that_refer_to_ours_are_never_lost(clinic, tmp_path, address, database, on_delete):
    site, schema = clinic.copy(tmp_path / "site"), on_delete.replace(" ", "_") + "_keys"
    export = ["export", address, "--schema", schema]
    export += ["--mart", "monthly_outcomes", "--mart", "dim_service"]
    site.ok(*export)
    refers = f"references {schema}.dim_service (service) on delete {on_delete}"
    database.execute(
        f"create table {schema}.budgets (service text {refers}, pounds int); "
        f"insert into {schema}.budgets values ('North', 100); "
        f"alter table {schema}.monthly_outcomes add foreign key (service) {refers}"
    )

    def held(table):
        return sorted(database.execute(f"select service from {schema}.{table}").fetchall())

    def rename(old, new):
        for mart in ("dim_service", "monthly_outcomes"):
            with_mart(site, f"update {mart} set service = '{new}' where service = '{old}'")

    rename("South", "West")
    site.ok(*export)
    assert held("budgets") == [("North",)]
    for mart in ("dim_service", "monthly_outcomes"):
        assert held(mart) == sorted(site.rows(f"select service from {mart}"))
    rename("North", "East")
    refusal = " ".join(site.refused(*export).split())
    assert "budgets" in refusal and "Nothing was changed there" in refusal
    assert held("budgets") == [("North",)] and ("North",) in held("monthly_outcomes")


def test_a_view_obeys_the_policy_only_with_security_invoker(clinic, tmp_path, address, database):
    database.execute(NO_ANALYSTS_YET)
    clinic.copy(tmp_path / "site").ok("export", address, "--mart", "scores")
    for block in blocks_in("docs/bi.md", "pgsql"):
        database.execute(block)
    database.execute(
        "insert into analysts values ('analyst', 'North'); "
        "create view outcomes.plain as select * from outcomes.scores; "
        "grant select on outcomes.plain to analyst; set role analyst"
    )
    seen = "select count(distinct service) from outcomes."
    assert database.execute(seen + "phq9_scores").fetchone() == (1,)
    assert database.execute(seen + "plain").fetchone() == (4,)
