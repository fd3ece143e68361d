"""Real data with R's answers, and files as real tools write them. Both lie outside the project."""

import re
import subprocess
import sys
from pathlib import Path

import duckdb
import numpy as np
import polars as pl
import pytest
from scipy.optimize import minimize
from scipy.special import expit

from outcomes.ingest import Planner
from outcomes.ingest.readers import read_sheets
from outcomes.instruments import builtin_instruments
from outcomes.settings import Settings

pytestmark = pytest.mark.external

SHARED = Path(__file__).resolve().parents[2] / "shared"
CASES = SHARED / "conformance" / "cases"
DISPUTED = "irt/trial_latent_change"
NAMES = sorted(str(path.parent.relative_to(CASES)) for path in CASES.rglob("checks.yml"))


def check(name, folder):
    command = [sys.executable, SHARED / "conformance" / "check", "--keep", CASES / name]
    done = subprocess.run(
        command, capture_output=True, text=True, env={"TMPDIR": str(folder), "PATH": ""}
    )
    print(done.stdout, done.stderr)
    return done


def test_all_four_folders_are_there():
    assert {name.split("/")[0] for name in NAMES} == {"core", "irt", "services", "validation"}


@pytest.mark.parametrize("name", [name for name in NAMES if name != DISPUTED])
def test_the_marts_agree_with_r(name, tmp_path):
    assert check(name, tmp_path).returncode == 0


def test_latent_change_is_the_maximum_of_the_likelihood_where_the_reference_is_not(tmp_path):
    """The reference misses the maximum at four of its five occasions, by up to 0.036 in the SD.

    So this maximises the same likelihood directly, with R's own item parameters and none of our
    code. Ours must match that, and may differ from the reference only where that fits worse.
    """
    workspace = (
        Path(re.search("workspaces: (.*)", check(DISPUTED, tmp_path).stdout)[1])
        / Path(DISPUTED).name
    )
    with duckdb.connect(workspace / "warehouse.duckdb", read_only=True) as marts:
        ours = marts.sql(
            "select occasion::int, estimate, baseline_sd, d from effect_sizes "
            "where metric = 'latent' order by 1"
        ).fetchall()
    reference = pl.read_csv(CASES / DISPUTED / "expected" / "latent_change.csv").rows()
    assert len(ours) == len(reference) == 5
    for (occasion, *found), (_, *expected) in zip(ours, reference, strict=True):
        deviance = trial_deviance(occasion)
        best = minimize(deviance, [-0.3, 1, 0, 1, 1])
        assert found == pytest.approx([*best.x[:2], best.x[0] / best.x[1]], abs=0.002)
        if found != pytest.approx(expected, abs=0.01):
            at_reference = minimize(
                lambda rest, f=deviance, fixed=expected[:2]: f([*fixed, *rest]), best.x[2:]
            )
            assert at_reference.fun > best.fun + 0.1


def trial_deviance(occasion):
    """Of (change, SD before, mean before, SD after, atanh correlation), on a 161 x 161 grid."""
    trial = pl.read_csv(
        SHARED / "conformance" / "data" / "happiness_trial.csv",
        null_values="NA",
        infer_schema_length=None,
    )
    trial = trial.filter(~pl.struct("id", "occasion").is_duplicated())
    answers = trial.select(f"cesd{n:02}" for n in range(1, 21)).to_numpy() - 1
    answers[:, [3, 7, 11, 15]] = 3 - answers[:, [3, 7, 11, 15]]
    parameters = pl.read_csv(CASES / "core" / "happiness_trial" / "expected" / "parameters.csv")
    table = parameters.pivot("parameter", index="item", values="estimate").sort(
        pl.col("item").str.slice(5).cast(int)
    )
    grid, thresholds = np.linspace(-6, 6, 161), table.select(pl.col("^threshold.*$")).to_numpy()
    at_least = expit(table["slope"].to_numpy()[:, None, None] * (grid - thresholds[:, :, None]))
    chances = -np.diff(at_least, axis=1, prepend=1, append=0)
    person = trial["id"].rank("dense").to_numpy() - 1
    before, after = np.ones((2, person.max() + 1, len(grid)))
    for likelihoods, wave in ((before, 0), (after, occasion)):
        at = (trial["occasion"] == wave).to_numpy()
        likelihoods[person[at]] = chances[np.arange(20), answers[at]].prod(axis=1)

    def deviance(x):
        u, v, r = (grid[:, None] - x[2]) / x[1], (grid - x[2] - x[0]) / x[3], np.tanh(x[4])
        weights = np.exp(-(u * u - 2 * r * u * v + v * v) / (2 * (1 - r * r)))
        return -2 * np.log((before @ weights * after).sum(axis=1) / weights.sum()).sum()

    return deviance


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
