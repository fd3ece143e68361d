"""The dbt project, as an analytics engineer meets it: own models, tests and lineage."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import duckdb
import pytest
import yaml
from support.documents import ROOT
from support.site import Site, assert_same_marts
from support.workspaces import phq9_waves

from outcomes.build.building import prepare
from outcomes.build.direct import run_node
from outcomes.build.nodes import Column, Node
from outcomes.build.plan import plan_of
from outcomes.contracts import contracts
from outcomes.report.marts import _SHOWN
from outcomes.serve.dashboards import _OF_OTHER_MARTS
from outcomes.serve.dbt_package import generated_models
from outcomes.workspace import Workspace

CONTRACT = """\
models:
  - name: mine
    config: {contract: {enforced: true}}
    constraints: [{type: check, expression: n < 1000}]
    columns:
      - {name: service, data_type: varchar, constraints: [{type: primary_key}]}
      - {name: n, data_type: bigint}
"""


def dbt(folder, script, **variables):
    places = {"PROJECT_DIR": ROOT, "PROFILES_DIR": ROOT}
    places |= {"TARGET_PATH": folder / "target", "LOG_PATH": folder / "logs"}
    environment = os.environ | {f"DBT_{name}": str(path) for name, path in places.items()}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        ["sh", "-ec", script],
        cwd=folder,
        env=environment | variables,
        capture_output=True,
        text=True,
    )


@pytest.fixture(scope="module")
def plain(shared, demo):
    def build(site):
        demo.copy(site.root / "demo")
        steps = (
            "outcomes prepare -w demo; dbt build; dbt build -s +scores; dbt test; dbt docs generate"
        )
        done = dbt(site.root, steps, OUTCOMES_WORKSPACE=str(site.root / "demo"))
        assert done.returncode == 0, done.stdout[-5000:] + done.stderr
        site.write("output.txt", done.stdout)

    return shared("plain_dbt", build).root


def test_every_unit_test_and_grain_test_passes_on_the_demo(demo, tmp_path):
    site = demo.copy(tmp_path / "site")
    tested = site.run("dbt", "test", "--log-level", "none")
    results = json.loads((site.root / "build/target/run_results.json").read_text())["results"]
    assert [x["unique_id"] for x in results if x["status"] != "pass"] == [] and tested.code == 0
    passed = " ".join(result["unique_id"] for result in results)
    assert [name for name in contracts() if f".grain_{name}_" not in passed] == []
    unit_tests = [
        yaml.safe_load(path.read_text()) for path in ROOT.glob("models/**/unit_tests.yml")
    ]
    assert passed.count("unit_test.outcomes.") == sum(len(x["unit_tests"]) for x in unit_tests)


def test_the_plan_builds_every_model_for_a_users_own_to_read(clinic):
    models = {
        path.stem for path in (*ROOT.glob("models/**/*.sql"), *ROOT.glob("python_models/*/*.py"))
    }
    assert models <= {node.name for node in plan_of(Workspace(clinic.root), print)}


def test_the_architecture_names_only_files_and_models_that_exist():
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    assert [
        x
        for x in re.findall(r"`((?:src|macros|seeds)/[a-z_/.]+)`", page)
        if not (ROOT / x).exists()
    ] == []
    models = {path.stem for path in ROOT.glob("*models/**/*.*")}
    steps = re.findall(r"^\| \d \| (.*?) \|", page, re.M)
    assert len(steps) == 14 and set(re.findall(r"`(\w+)`", " ".join(steps))) <= models


@pytest.mark.slow
def test_plain_dbt_builds_tests_and_documents_the_demo(plain):
    out = (plain / "output.txt").read_text()
    assert out.count("WARN=0 ERROR=0 SKIP=0") == 3 and "WARNING" not in out
    assert re.search(r"\d+ unit tests", out) and (plain / "target/catalog.json").exists()


@pytest.mark.slow
def test_a_refresh_builds_what_dbt_would(plain, demo):
    built = Site(plain / "built")
    shutil.copytree(demo.root, built.root)
    shutil.copyfile(plain / "demo/build/marts.duckdb", built.warehouse)
    assert_same_marts(built.marts(), demo.marts(), tolerance=1e-5)
    columns = (
        "select table_name, t.comment as about, column_name, column_index, data_type, is_nullable, "
        "c.comment from duckdb_columns() as c join duckdb_tables() as t using (table_name) "
        # Publishing describes the attributes' columns, and plain dbt does not publish.
        "where table_name != 'episode_attributes' "
        "order by all"
    )
    assert built.rows(columns) == demo.rows(columns)


@pytest.mark.slow
def test_with_no_cache_the_plan_is_kept_in_the_workspace_and_never_trusted_if_altered(
    site, monkeypatch
):
    no_folder = site.write("home", "a file")
    monkeypatch.setattr("outcomes.build.plan.user_cache_path", lambda _: no_folder)
    workspace, said = Workspace(site.root), []
    prepare(workspace)
    first = plan_of(workspace, said.append)
    assert plan_of(workspace, said.append) == first and said == ["Compiling"]
    (kept,) = site.root.glob("build/plan-*.json")
    assert site.root.name + "/" not in kept.read_text()
    kept.write_text(kept.read_text().replace("was_case and not is_case", "true"))
    assert plan_of(workspace, said.append) == first and said == ["Compiling"] * 2


@pytest.mark.slow
def test_everything_is_described_and_every_mart_declares_its_grain(plain):
    manifest = json.loads((plain / "target/manifest.json").read_text())
    nodes = [each for each in manifest["nodes"].values() if each["resource_type"] != "test"]
    assert [
        n["name"] for n in (*nodes, *manifest["sources"].values()) if not n["description"]
    ] == []
    with_grain = {
        each["attached_node"]
        for each in manifest["nodes"].values()
        if each.get("test_metadata", {}).get("name") == "grain"
    }
    published = {each["unique_id"] for each in nodes if each["database"] == "marts"}
    # These are no marts. A row repeated in one is repeated in the view that reads it.
    behind_views = {"response_rows", "response_items", "scale_results", "indicator_results"}
    assert published - with_grain == {f"model.outcomes.{name}" for name in behind_views}


@pytest.mark.slow
def test_the_lineage_leads_from_the_seeds_and_settings_to_every_estimate(plain):
    parents = json.loads((plain / "target/manifest.json").read_text())["parent_map"]

    def upstream(node):
        found, waiting = set(), [node]
        while waiting:
            new = set(parents[waiting.pop()]) - found
            found |= new
            waiting += new
        return found

    wanted = {"seed.outcomes.builtin_choices", "source.outcomes.inputs.given_parameters"}
    for path in set(ROOT.glob("python_models/*/*.py")) - set(ROOT.glob("*/storage/*.py")):
        # The responses as given are tested by a model of their own, with no given parameters.
        needed = wanted if path.stem != "response_statistics" else {min(wanted)}
        assert needed <= upstream(f"model.outcomes.{path.stem}"), path.name
    catalog = json.loads((plain / "target/catalog.json").read_text())["nodes"]
    assert [name for name, each in catalog.items() if "result" in each["columns"]] == []


@pytest.mark.slow
def test_the_rules_for_episodes_read_no_mart(plain):
    nodes = json.loads((plain / "target/manifest.json").read_text())["nodes"]
    first = [n for n in nodes.values() if n["fqn"][2:3] in (["incremental"], ["episodes"])]
    read = {key for each in first for key in each["depends_on"]["nodes"] if key in nodes}
    assert len(first) > 15 and [key for key in read if nodes[key]["database"] == "marts"] == []


def test_the_exposures_name_every_mart_that_the_pages_and_the_dashboard_show():
    exposures = yaml.safe_load((ROOT / "models/exposures.yml").read_text())["exposures"]
    report, site, dashboard = ({ref[5:-2] for ref in each["depends_on"]} for each in exposures)
    assert {f"{name}_public" for name in _SHOWN} <= report and set(_SHOWN) <= site
    assert {"outcome_results", "monthly_outcomes", *_OF_OTHER_MARTS} <= dashboard


def test_the_packages_models_are_those_that_the_contracts_give():
    files = generated_models()
    assert all(path.read_text("utf-8") == text for path, text in files.items()), "run: make package"
    assert set(ROOT.glob("dbt_package/models/marts/*")) <= set(files)


def test_the_direct_way_holds_a_model_to_its_contract():
    columns = [Column("n", "bigint"), Column("day", "date")]
    node = Node("m", "m", "m", "m.sql", "in_place", "sql", "", False, True, "", columns, [], [])
    with duckdb.connect() as connection:
        run_node(connection, replace(node, code="select 1 as n, current_date as day"), False)
        for select, fault in {
            "select 1.5 as n, current_date as day": "n is DECIMAL, not BIGINT",
            "select 1 as n": "day is missing",
            "select 1 as n, current_date as day, 2 as more": "more is not declared",
        }.items():
            with pytest.raises(duckdb.Error, match=fault):
                run_node(connection, replace(node, code=select), False)
        assert connection.sql("select n, typeof(n) from m").fetchall() == [(1, "BIGINT")]


def test_the_list_of_marts_leads_with_eight_and_the_docs_agree_with_it(demo):
    index = demo.frame("mart_index")
    assert (
        set(index["mart"]) == set(demo.marts()) and not index.null_count().sum_horizontal().item()
    )
    first = demo.ok("marts").partition("\n\n")[0].splitlines()[3:]
    assert {line.split()[0] for line in first} == set(index.filter("is_main")["mart"])
    assert len(first) == 8 and first[0].split()[0] == "outcome_results"
    page = (ROOT / "docs/marts.md").read_text("utf-8").replace("**", "")
    marts = demo.marts()
    for mart, privacy, question in index.select("mart", "privacy", "question").rows():
        assert f"| `{mart}` | {privacy} | {question} |" in page
        has_people = {"person_id", "episode_id", "assessment_id"} & set(marts[mart].columns)
        assert privacy == "personal" or not has_people, mart


@pytest.mark.slow
def test_a_users_declared_privacy_outranks_the_sentence(site, tmp_path):
    described = {
        "declared": "config: {meta: {privacy: public, topic: ours, question: Isn't it fine}}",
        "by_sentence": "description: Safe to publish.",
        "kept_back": "description: Safe to publish.\n    config: {meta: {privacy: exact}}",
        "mart_index": "description: Mine.",
    }
    for name, text in described.items():
        site.write(f"models/{name}.sql", "select 1 as n")
        site.write(f"models/{name}.yml", f"models:\n  - name: {name}\n    {text}\n")
    site.ok("refresh")
    site.ok("export", tmp_path / "out", "--public")
    sent = {path.stem for path in (tmp_path / "out").iterdir()}
    assert sent & set(described) == {"declared", "by_sentence"} and "scales" in sent
    assert re.search("Ours\n.*\n.*\n  declared +public +Isn't it fine", site.ok("marts"))


@pytest.mark.slow
def test_dbt_on_a_workspace_that_is_not_prepared_says_so_in_a_line(tmp_path):
    done = dbt(tmp_path, "dbt build", OUTCOMES_WORKSPACE=str(tmp_path))
    said = done.stdout + done.stderr
    assert done.returncode and "is no prepared workspace. Set OUTCOMES_WORKSPACE" in said
    assert "Traceback" not in said and len(said.splitlines()) < 15


@pytest.mark.slow
def test_a_model_of_any_table_sees_everyone_after_an_incremental_build(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    site.write("models/mine.sql", "select count(*) as n from {{ ref('int_scale_scores') }}")
    site.ok("refresh")
    site.write("inbox/more.csv", phq9_waves(3, seed=2, first=300))
    site.ok("refresh")
    assert site.value("from mine") == site.value("select count(*) from scores") > 500


@pytest.mark.slow
def test_a_users_constraints_hold_through_an_incremental_build(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    site.write("models/mine.yml", CONTRACT)
    site.write(
        "models/mine.sql",
        "select service, cast(count(*) as integer) as n from {{ ref('scores') }} group by 1",
    )
    site.write("models/seen.sql", "{{ config(materialized='view') }} from {{ ref('mine') }}")
    site.ok("refresh")
    kinds = site.frame("from duckdb_constraints() where table_name = 'mine'")["constraint_type"]
    assert {"PRIMARY KEY", "CHECK"} <= set(kinds) and len(site.frame("seen")) == 4
    site.write("inbox/more.csv", phq9_waves(700, seed=2, first=300, services=["North"]))
    assert re.search("(?s)models/mine.sql.*CHECK constraint failed", site.refused("refresh"))
    assert site.was_incremental
