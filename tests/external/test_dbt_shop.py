"""As an analytics engineer would adopt it: plain dbt, the package, Dagster and R."""

import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
import yaml
from support.documents import ROOT, blocks_in

pytestmark = pytest.mark.external

BIN = Path(sys.executable).parent
ACTIVE = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}


def shell(script, folder, environment=ACTIVE):
    done = subprocess.run(
        ["sh", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-4000:]
    return done.stdout


def test_the_three_commands_pass_in_a_fresh_clone_and_leave_it_clean(tmp_path):
    shell(f"git clone -q {ROOT} clone", tmp_path)
    out = shell(blocks_in("docs/dbt.md", "sh")[0], tmp_path / "clone")
    assert "All checks passed" in out and "WARN=0 ERROR=0 SKIP=0" in out and "WARNING" not in out
    manifest = json.loads((tmp_path / "clone/target/manifest.json").read_text())
    assert len(manifest["exposures"]) == 3 and shell("git status --short", tmp_path / "clone") == ""
    with duckdb.connect(tmp_path / "clone/target/sample/build/marts.duckdb") as marts:
        assert marts.sql("select count(theta) > 0 from scores").fetchall() == [(True,)]


def test_one_build_of_a_host_project_runs_from_its_seed_to_its_own_mart(tmp_path):
    packages, variables = map(yaml.safe_load, blocks_in("docs/dbt.md", "yml"))
    revision = shell("git rev-parse HEAD", ROOT).strip()
    packages["packages"][0] |= {"git": ROOT.as_uri(), "revision": revision}
    variables["vars"]["outcomes_command"] = str(BIN / "outcomes")
    answers = [
        f"c{k},2025-0{month}-13,{20 - k * (month - 1)}" for k in range(8) for month in (1, 2)
    ]
    referrals = [f"c{k},North,2025-01-01,2025-03-01" for k in range(8)]
    profile = {"target": "dev", "outputs": {"dev": {"type": "duckdb", "path": "host.duckdb"}}}

    def write(n_clients):
        files = {
            "packages.yml": yaml.dump(packages),
            "dbt_project.yml": yaml.dump({"name": "host", "profile": "host"} | variables),
            "profiles.yml": yaml.dump({"host": profile}),
            "seeds/raw_answers.csv": "\n".join(["client,date,phq9", *answers[: 2 * n_clients]]),
            "seeds/stg_referrals.csv": "\n".join(
                ["person_id,service,referral_date,end_date", *referrals[:n_clients]]
            ),
            "models/stg_answers.sql": "select client as person_id, date, phq9 "
            "from {{ ref('raw_answers') }}",
            "models/mine.sql": blocks_in("docs/dbt.md", "sql")[1],
        }
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)

    def host(sql):
        with duckdb.connect(tmp_path / "host.duckdb") as connection:
            return connection.sql(sql).fetchall()

    write(8)
    # The host's environment has dbt, and nothing of ours.
    shell(f"{sys.executable} -m venv env", tmp_path)
    shell(f"env/bin/pip install -q -c {ROOT / 'constraints.txt'} dbt-core dbt-duckdb", tmp_path)
    quiet = os.environ | {"DO_NOT_TRACK": "1", "DBT_VERSION_CHECK": "false"}
    shell("env/bin/dbt deps; env/bin/dbt seed; env/bin/dbt build --empty", tmp_path, quiet)
    assert host("from mine") == [] and not list(tmp_path.glob("clinic*"))
    shell("env/bin/dbt build", tmp_path, quiet)
    assert host("from mine") == [("North", -3.5)]
    assert host("select comment from duckdb_tables() where table_name = 'outcomes__scores'")[0][0]
    runs = (tmp_path / "clinic_dev/store/runs.json").read_text()
    for rehearsal in ("--empty", "--sample '3 days'"):
        shell(f"env/bin/dbt build {rehearsal} --vars '{{outcomes_accept: true}}'", tmp_path, quiet)
        assert host("select status from outcomes__refresh") == [("skipped",)]
        assert (tmp_path / "clinic_dev/store/runs.json").read_text() == runs
    write(7)
    shell("env/bin/dbt build", tmp_path, quiet)
    assert host("from mine") == [("North", -3)]
    assert host("select count(*) from outcomes__episodes where person_id = 'c7'") == [(0,)]


def test_the_dagster_asset_of_the_docs_publishes_its_frame(tmp_path):
    driver = """
@dagster.asset
def answers():
    return pandas.DataFrame({"person_id": ["007", "008"], "phq9": [12, 3]})

assert dagster.materialize([answers, outcome_marts]).success
print(outcomes.read("select person_id, score from scores order by 1", "clinic").rows())
"""
    (tmp_path / "assets.py").write_text(blocks_in("docs/operating.md", "py")[0] + driver)
    out = shell("outcomes init clinic; python assets.py", tmp_path)
    assert "[('007', 12.0), ('008', 3.0)]" in out


def test_r_reads_the_marts(clinic, tmp_path):
    (tmp_path / "read.R").write_text(blocks_in("docs/commands.md", "r")[0])
    site = clinic.copy(tmp_path / "site")
    export = blocks_in("docs/commands.md", "sh")[-1]
    *_, instrument, mean = shell(f"{export} LANG=C.UTF-8 Rscript ../read.R", site.root).split()
    assert instrument == "phq9"
    assert float(mean) == pytest.approx(clinic.value("select avg(change) from person_change"), 1e-5)
