"""A workspace's own seeds, macros, tests and snapshots, and dbt run on them."""

import json
import re
from datetime import date

import polars as pl
import pytest
from support.documents import blocks_in, commands_in
from support.site import assert_same_marts
from support.workspaces import phq9_waves

from outcomes.build.cuts import marts_between
from outcomes.workspace import Workspace

FILES = {
    "seeds/regions.csv": "service,region\nNorth,1\nSouth,2\n",
    "macros/salted.sql": "{% macro salted(x) %}{{ x }} || '{{ env_var('DBT_SALT', 'none') }}'"
    "{% endmacro %}",
    "models/by_region.sql": "{{ config(schema='board') }} select {{ salted('service') }} as name, "
    "region from {{ ref('regions') }}",
    "models/outside.sql": "{{ config(materialized='external') }} "
    "select count(*) as n from {{ ref('scores') }}",
    "models/kept.sql": "{{ config(materialized='incremental') }} select person_id, occasion, score "
    "from {{ ref('scores') }} {% if is_incremental() %} where false {% endif %}",
    "snapshots/history.sql": "{% snapshot history %} {{ config(unique_key='k', strategy='check', "
    "check_cols='all') }} select person_id || occasion as k, score from {{ ref('scores') }} "
    "{% endsnapshot %}",
    "tests/few_regions.sql": "{{ config(severity='warn') }} from {{ ref('regions') }}",
    "tests/notes.txt": "A file that is not dbt's is left alone.",
}


@pytest.mark.slow
def test_own_files_are_built_tested_and_published_as_a_dbt_user_expects(
    clinic, tmp_path, monkeypatch
):
    site = clinic.copy(tmp_path / "site")
    for name, text in FILES.items():
        site.write(name, text)
    monkeypatch.setenv("DBT_SALT", "+pepper")
    monkeypatch.setenv("DBT_TARGET", "production")
    said = site.ok("refresh")
    assert "few_regions warns of 2 rows" in said and "few_regions warns" in site.ok("status")
    assert "incremental model kept is built afresh" in said and "snapshot history is" in said
    assert site.rows("from by_region order by 2") == [("North+pepper", 1), ("South+pepper", 2)]
    assert site.rows("from main_board.by_region") and "by_region" in site.ok("marts")
    (site.root / "outside.parquet").unlink()
    site.ok("export", tmp_path / "out")
    assert pl.read_parquet(tmp_path / "out/outside.parquet").item() == len(site.frame("scores"))
    assert len(pl.read_parquet(tmp_path / "out/by_region.parquet")) == 2
    assert "Nothing new" in site.ok("refresh")

    corrected = phq9_waves(300, seed=1).head(1).with_columns(pl.col("^phq9_.*$") * 0 + 3)
    site.write("inbox/corrected.csv", corrected)
    site.ok("refresh")
    assert site.value("select score from kept where person_id = 'P0000' and occasion = 'pre'") == 27
    assert site.rows("select score from history where k = 'P0000pre'") == [(27,)]

    monkeypatch.setenv("DBT_SALT", "+salt")
    assert "due a refresh" in site.ok("status")
    site.write("tests/never.sql", "select 1")
    assert re.search("tests/never.sql: the test never failed", site.refused("refresh"))
    assert site.value("select min(name) from by_region") == "North+pepper"


SHARED_NAMES = {
    # The disclosure models read this one by a ref that is worked out.
    "models/service_outcomes.sql": "select count(*) as n "
    "from {{ ref('service_outcomes_builtin') }}",
    # The published view `responses` reads ours of this name.
    "models/assessments.sql": "select n + 1 as n from {{ ref('service_outcomes') }}",
    "models/responses.sql": "select count(*) as n from {{ ref('outcomes', 'responses') }}",
    "models/int_clock.sql": "{{ config(materialized='view') }} from {{ ref('issue_advice') }}",
    "seeds/issue_advice.csv": "n\n7\n",
    "tests/scores.sql": "from {{ ref('scores') }} where score < 0",
    "macros/mine.sql": "{% macro min_cell() %}99{% endmacro %}"
    "{% macro generate_alias_name(given, node) %}"
    "{{ 'mine' if node.name in ('limits', 'scores') else node.name }}{% endmacro %}",
    "models/limits.sql": "select {{ min_cell() }} as theirs, {{ min_cell_builtin() }} as ours, "
    "{{ text_literal('a') }} as other, {{ is_shown(6) }} as is_shown, {{ min_cell() }} as again",
    "models/limits.yml": "models: [{name: limits, description: \"{{ doc('level') }}\", "
    "data_tests: [grain: {arguments: "
    "{columns: [ours]}}]}]",
}


@pytest.fixture(scope="module")
def sharing(shared, clinic):
    def build(site):
        clinic.copy(site.root)
        for name, text in SHARED_NAMES.items():
            site.write(name, text)
        site.write("said.txt", site.ok("refresh"))

    return shared("shared_names", build)


def test_a_users_file_may_have_the_name_of_any_of_ours(sharing, clinic):
    ours, marts = clinic.marts(), sharing.marts()
    n_outcomes, n_responses = len(ours["service_outcomes"]), len(ours["responses"])
    own = {"service_outcomes": n_outcomes, "assessments": n_outcomes + 1, "responses": n_responses}
    assert {name: marts.pop(name).item() for name in own} == own
    assert marts.pop("int_clock").item() == 7 and marts.pop("mine").rows() == [
        (99, 5, "a", True, 99)
    ]
    for name in own:
        assert f"Ours of that name is now {name}_builtin" in (sharing.root / "said.txt").read_text()
        marts[name] = marts.pop(f"{name}_builtin")
    assert_same_marts(ours, marts, without=("runs", "mart_index"))
    assert "a model of the workspace has its usual one" in sharing.ok("marts", "responses_builtin")


def test_a_report_of_any_months_reads_our_marts_and_not_the_users(sharing, clinic):
    months = date(2025, 3, 1), date(2025, 8, 31)
    tables = [marts_between(Workspace(site.root), *months) for site in (sharing, clinic)]
    assert len(tables[0]["service_outcomes"]) == 5
    assert_same_marts(*({name: pl.DataFrame(x) for name, x in each.items()} for each in tables))


@pytest.mark.slow
def test_a_model_is_a_table_by_default_and_can_read_our_yaml_from_the_graph(site):
    site.write("inbox/a.csv", "person_id,phq9\nA,3\n")
    site.write(
        "models/mine.sql",
        "{{ config(post_hook='update {{ this }} set n = -n') }} select "
        "{{ graph.nodes['model.outcomes.scores'].columns | length if execute else 0 }} as n",
    )
    site.ok("refresh")
    assert site.value("from mine") == -len(site.frame("scores").columns)


@pytest.mark.slow
def test_shared_names_hold_in_an_incremental_build_and_in_dbt_itself(sharing, tmp_path):
    site = sharing.copy(tmp_path / "site")
    site.write("inbox/more.csv", phq9_waves(3, seed=2, first=300))
    site.write("models/limits.sql", "select 5 as ours")
    site.ok("refresh")
    site.write("inbox/yet_more.csv", phq9_waves(3, seed=3, first=400))
    site.ok("refresh")
    assert site.was_incremental
    assert site.value("from responses") == 9 * site.value("select count(*) from scores")
    assert site.run("dbt", "run", "--select", "service_outcomes_public", "limits").code == 0
    site.write("models/int_clock.sql", "{{ config(materialized='view') }} select 'x'::int as n")
    assert "models/int_clock.sql: Conversion Error" in site.refused("refresh")
    site.write("models/responses_builtin.sql", "select 1 as n")
    assert "models/responses_builtin.sql: Your model responses has" in site.refused("refresh")


@pytest.mark.slow
def test_the_docs_model_is_built_and_documented_with_its_lineage(clinic, tmp_path):
    site = clinic.copy(tmp_path / "site")
    site.write("models/waiting.sql", blocks_in("docs/dbt.md", "sql")[0])
    site.ok("refresh")
    assert len(site.frame("waiting")) == 4
    for words in (each for each in commands_in("docs/dbt.md") if each[0] == "outcomes"):
        site.ok(*words[1:])
    target = site.root / "build/target"
    parents = json.loads((target / "manifest.json").read_text())["parent_map"]
    assert parents["model.workspace.waiting"] == ["model.outcomes.person_change"]
    assert "model.outcomes.int_scale_change" in parents["model.outcomes.person_change"]
    assert (
        "n_waiting"
        in json.loads((target / "catalog.json").read_text())["nodes"]["model.workspace.waiting"][
            "columns"
        ]
    )
    site.write("models/waiting.sql", "select nothing from nowhere")
    assert site.run("dbt", "run", "-s", "waiting").code == 1 and len(site.frame("waiting")) == 4
    assert "No such command" in site.refused("dbt", "bulid")
