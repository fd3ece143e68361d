"""Every command and example in the docs. The tests of their queries are in tests/documented."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
import typer
import yaml
from support.commands import CHECKS
from support.documents import PAGES, ROOT, blocks_in, commands_in, queries
from support.site import Site

from outcomes.cli import app
from outcomes.instruments import builtin_instruments, parse_instrument
from outcomes.workspace import Workspace

ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
}
RUN_ELSEWHERE = ("docs/architecture.md", "docs/dbt.md")
"""Other tests run the commands of these pages, which need more than a workspace."""
COMMAND_PAGES = [page for page in PAGES[1:] if page not in RUN_ELSEWHERE]


def each_block(language):
    return [
        pytest.param(block, id=f"{page}:{n}")
        for page in PAGES
        for n, block in enumerate(blocks_in(page, language), 1)
    ]


def runs_elsewhere(words):
    """.ci/run and tests/external run make, pip, Spark, PostgreSQL and the PDF extra."""
    is_external = re.search(r"spark|://|\.pdf", " ".join(words))
    return words[0] in ("make", "pip", ".ci/run") or bool(is_external)


def commands_to_run(page):
    return [words for words in commands_in(page) if not runs_elsewhere(words)]


def shell(script, folder):
    done = subprocess.run(
        ["sh", "-ec", script], cwd=folder, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert done.returncode == 0, script + done.stdout[-3000:] + done.stderr
    return done.stdout


def test_every_query_has_a_test_of_its_result():
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/documented/test_*.py"))
    tested = set(re.findall(r'result_of\(\s*demo,\s*"([^"]+)"', tests))
    untested = {key: sql for key, sql in queries().items() if key not in tested}
    assert untested == {}, "Check each with result_of(demo, KEY) in tests/documented."


def test_every_command_has_a_check_of_what_it_does():
    commands = {shlex.join(words) for page in COMMAND_PAGES for words in commands_to_run(page)}
    assert commands == set(CHECKS), "Keep CHECKS in tests/support/commands.py in step."


def test_the_readme_shows_its_querys_real_result(demo):
    assert demo.ok("query", blocks_in("README.md", "sql")[0]) == blocks_in("README.md", "text")[0]


def test_python_reads_the_marts_and_recovers_the_slopes_that_it_simulates(demo, monkeypatch):
    reading, estimating = (block for page in PAGES for block in blocks_in(page, "python"))
    monkeypatch.chdir(demo.root)
    printed = []
    for code in (reading, estimating):
        exec(code, {"print": lambda *values: printed.extend(values)})
    outcomes, thetas, _, slopes, first_thetas = printed
    assert outcomes.shape == demo.frame("select * from service_outcomes").shape
    expected = demo.frame("scores").group_by("service").agg(pl.mean("theta"))
    assert dict(thetas.rows()) == pytest.approx(dict(expected.rows()))
    # The trait and the noise have the same SD: a normal slope of 1, which is 1.7 in logits.
    assert slopes.mean() == pytest.approx(1.7, abs=0.15) and len(first_thetas) == 3


@pytest.mark.parametrize("text", each_block("yaml"))
def test_yaml_is_valid(site, text):
    if {"measures", "indicators"} & set(yaml.safe_load(text)):
        site.write("standards/example.yml", text)
        site.add_settings(f"standards: [{yaml.safe_load(text)['id']}]")
        assert Workspace(site.root).standards
    elif "id" in yaml.safe_load(text):
        site.write("instruments/example.yml", text)
        assert Workspace(site.root).own_instruments
    elif text.startswith("# sure.yml"):
        merged = yaml.safe_load(site.ok("instruments", "sure")) | yaml.safe_load(text)
        assert parse_instrument(merged, "sure.yml").score_range(
            builtin_instruments()["sure"].scales[0]
        ) == (21, 63)
    else:
        site.write("outcomes.yml", text)
        assert Workspace(site.root).settings.model_fields_set == set(yaml.safe_load(text))
        assert len(Workspace(site.root).standards) == len(yaml.safe_load(text).get("standards", []))


def test_the_example_of_referrals_loads(site):
    path = site.write("referrals.csv", blocks_in("docs/episodes.md", "csv")[0])
    assert "2 rows, 0 assessments, 0 rows set aside" in site.ok("load", path)


@pytest.mark.slow
def test_the_readmes_steps_take_its_example_to_a_report(tmp_path):
    (tmp_path / "export.csv").write_text(blocks_in("README.md", "csv")[0])
    (steps,) = [block for block in blocks_in("README.md", "sh") if "outcomes start" in block]
    (tmp_path / ".venv/bin").mkdir(parents=True)
    (tmp_path / ".venv/bin/activate").touch()
    out, site = shell(steps, tmp_path), Site(tmp_path / "clinic")
    assert blocks_in("README.md", "yaml")[0] in out and (site.root / "report.html").exists()
    assert site.rows(
        "select person_id, service, change from person_change where instrument = 'phq9' order by 1"
    ) == [("007", "North", -11), ("008", "North", -2)]
    stored = [pl.read_parquet(path).rows() for path in site.root.glob("store/loads/*/*.parquet")]
    assert "Example" in (tmp_path / "export.csv").read_text() and "Example" not in str(stored)


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in COMMAND_PAGES if commands_to_run(page)])
def test_a_pages_commands_do_what_it_says(clinic, tmp_path, page, monkeypatch):
    site = clinic.copy(tmp_path / "site")
    site.write("answers.csv", "person_id,date,GAD7.1\n007,2025-01-06,3\n")
    site.write("export.csv", blocks_in("README.md", "csv")[0])
    site.write("question.sql", "select 1")
    if "returns save" in (ROOT / page).read_text("utf-8"):
        site.write("standards/own.yml", "{id: own, indicators: {kept: {stayed_days: 30}}}")
        site.add_settings("standards: [own]\nepisodes: {lapse_days: 90}")
    if page == "docs/first-file.md":
        # The page has its reader add this rule by hand, and its last query depends on it.
        site.write("clinic/outcomes.yml", blocks_in(page, "yaml")[0])
    monkeypatch.chdir(site.root)
    for words in commands_to_run(page):
        out = site.ok(*words[1:])
        assert CHECKS[shlex.join(words)](site, out), f"{shlex.join(words)}\n{out}"


def test_the_schedules_call_refresh_as_it_is_spelt(clinic, tmp_path):
    text = (ROOT / "docs/operating.md").read_text("utf-8")
    calls = re.findall(r"outcomes(?:\.exe)? (refresh --workspace) \S*clinic", text)
    assert len(calls) == 3
    site = clinic.copy(tmp_path / "site")
    assert site.start(*calls[0].split(), site.root).wait() == 0


def test_the_docs_name_every_mart_and_only_links_that_exist(demo):
    listed = re.findall(r"`(\w+)`", (ROOT / "docs/marts.md").read_text("utf-8"))
    assert set(demo.marts()) <= set(listed)
    for page in PAGES:
        for target in re.findall(r"\]\((?!https)([^)#]+)", (ROOT / page).read_text("utf-8")):
            assert (ROOT / page).parent.joinpath(target).exists(), (page, target)


def test_the_page_of_commands_names_every_command():
    text = (ROOT / "docs/commands.md").read_text("utf-8")
    names = typer.main.get_command(app).commands
    assert [name for name in names if not re.search(rf"(outcomes |`){name}\b", text)] == []


def test_every_column_of_every_mart_is_described(demo):
    comments = demo.rows(
        "select table_name, column_name, comment from duckdb_columns() "
        "where database_name = 'warehouse'"
    )
    assert len(comments) > 1000 and [each for each in comments if len(each[2].split()) < 3] == []
