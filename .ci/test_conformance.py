"""Real data with R's answers, and files as real tools write them. Both lie outside the project."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import outcomes
from outcomes.ingest import Planner
from outcomes.ingest.readers import read_sheets
from outcomes.instruments import builtin_instruments
from outcomes.settings import Settings

pytestmark = pytest.mark.external

SHARED = Path(__file__).resolve().parents[2] / "shared"
CONFORMANCE = SHARED / "conformance"
FOLDERS = [
    "cases/core",
    "cases/irt",
    "cases/services",
    "cases/validation",
    "routine/totals",
    "routine/episodes",
    "routine/growth",
    "routine/effects",
    "routine/trends",
    "cohorts/indicators",
    "cohorts/comparisons",
    "results/cuts",
    "results/estimates",
]
POOLS_THE_RUN_IN = "routine/trends/recovery_by_month"
"""R's chart takes its centre and limits from a new feed's first months too, and ours does not."""
CASES = {
    folder: sorted(path.parent for path in (CONFORMANCE / folder).rglob("checks.yml"))
    for folder in FOLDERS
}


def test_every_folder_has_cases():
    assert [folder for folder, cases in CASES.items() if not cases] == []


@pytest.mark.parametrize(
    "case", [str(case.relative_to(CONFORMANCE)) for cases in CASES.values() for case in cases]
)
def test_the_marts_agree_with_r(case, tmp_path):
    folder = CONFORMANCE / case
    if case == POOLS_THE_RUN_IN:
        folder = shutil.copytree(folder, tmp_path / "case", copy_function=shutil.copyfile)
        (tmp_path / "data").symlink_to(CONFORMANCE / "data")
        with (folder / "outcomes.yml").open("a") as settings:
            settings.write("\ntrends: {run_in: false}\n")
    done = subprocess.run(
        [sys.executable, CONFORMANCE / "check", "--keep", folder],
        capture_output=True,
        text=True,
        env={"TMPDIR": str(tmp_path), "PATH": ""},
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_by_default_the_chart_is_rs_without_its_run_in(tmp_path):
    (tmp_path / "inbox").mkdir()
    shutil.copyfile(CONFORMANCE / POOLS_THE_RUN_IN / "outcomes.yml", tmp_path / "outcomes.yml")
    for name in ("referrals", "contacts"):
        shutil.copy2(CONFORMANCE / f"data/{name}.csv", tmp_path / "inbox")
    subprocess.run([sys.executable, "-m", "outcomes", "refresh"], cwd=tmp_path, check=True)
    ours = outcomes.read(
        "from service_trends where level = 'overall' and scale_key = 'phq9.total' "
        "and measure = 'recovery_rate' order by month",
        tmp_path,
    )
    months = pl.read_csv(CONFORMANCE / POOLS_THE_RUN_IN / "expected/recovery_rate.csv")
    assert ours["value"].to_list() == pytest.approx(months["value"].to_list())
    assert ours["status_code"].to_list() == ["run_in"] * 4 + ["ok"] * 18
    n, value = months["n"].to_numpy()[4:], months["value"].to_numpy()[4:]
    centre = np.average(value, weights=n)
    sigma = np.sqrt(centre * (1 - centre) / n)
    reach = 3 * sigma * np.abs(np.diff((value - centre) / sigma)).mean() / 1.128
    print(f"centre {centre:.4f}, and the last month's limits {reach[-1]:.4f} from it")
    assert ours["limit_low"].to_numpy()[4:] == pytest.approx(centre - reach)
    assert ours["limit_high"].to_numpy()[4:] == pytest.approx(centre + reach)


@pytest.mark.parametrize(
    ("name", "header", "first"),
    [
        ("qualtrics/sample.csv", "ResponseId", "R_2YPOQ602ER1jkf1"),
        ("qualtrics/sample_legacy.csv", "ResponseID", "R_2YPOQ602ER1jkf1"),
        ("qualtrics/tufts_matrix_3header.csv", "ResponseID", "R_9H2nlL82R9Yq21v"),
        ("qualtrics/tufts_matrix_legacy.csv", "ResponseID", "R_9H2nlL82R9Yq21v"),
        ("redcap/dag_data.csv", "redcap_data_access_group", "daga"),
        ("redcap/checkboxes-1_data.csv", "record_id", "1"),
        ("redcap/vignette-repeating_data.csv", "record_id", "1"),
        ("spss/pyreadstat_sample.zsav", "mydate", "2018-05-06"),
        ("fhir/QuestionnaireResponse-phq-9-example.json", "44250-9", "LA6570-1"),
        ("fhir/mii_QuestionnaireResponse-phq-9.json", "PHQ.1", "LA6571-9"),
    ],
)
def test_real_exports_start_at_their_first_row(name, header, first):
    (sheet,) = read_sheets(
        SHARED / "exports" / name, Planner(name, Settings(), builtin_instruments())
    )
    assert sheet.column(sheet.headers.index(header))[0] == first and not sheet.faults


def test_expected_progress_matches_a_regression_on_first_and_latest_score(tmp_path):
    """That regression's AUCs on these data are 0.72, 0.77 and 0.80, to two places."""
    for folder in ("inbox", "instruments"):
        (tmp_path / folder).mkdir()
    shutil.copy2(CONFORMANCE / "data/therapy_sessions.csv", tmp_path / "inbox")
    (tmp_path / "outcomes.yml").write_text("columns: {person_id: id}")
    (tmp_path / "instruments/bdi.yml").write_text(
        "{id: bdi, higher_is: worse, scales: {total: {range: [0, 63], cutoff: 10}}}"
    )
    subprocess.run([sys.executable, "-m", "outcomes", "refresh"], cwd=tmp_path)
    record = {
        row["session"]: row for row in outcomes.read("progress_accuracy", tmp_path).to_dicts()
    }
    assert 0.77 <= record[None]["coverage"] <= 0.83
    for session, least in {2: 0.72, 4: 0.77, 6: 0.80}.items():
        assert record[session]["auc"] >= least
