"""Data that no estimator can use give a status. A fault of ours must not pass for one."""

import numpy as np
import polars as pl
import pytest

from outcomes.analysis.records import attempt
from outcomes.psychometrics import NotEstimable

SHAPES = {
    "constant": lambda rng, n: np.ones((n, 4)),
    "extremes": lambda rng, n: np.repeat(rng.choice([0, 3], (n, 1)), 4, axis=1),
    "twins": lambda rng, n: np.repeat(rng.integers(4, size=(n, 2)), 2, axis=1),
    "floor": lambda rng, n: np.eye(n, 4),
    "lowest": lambda rng, n: np.zeros((n, 4)),
    "blank": lambda rng, n: rng.integers(4, size=(n, 4)) * [1, 1, 1, np.nan],
    "sparse": lambda rng, n: np.where(
        np.eye(4)[rng.integers(4, size=n)], rng.integers(4, size=(n, 4)), np.nan
    ),
    "opposed": lambda rng, n: np.abs(rng.integers(4, size=(n, 1)) - [0, 3, 0, 3]),
    "noise": lambda rng, n: rng.integers(4, size=(n, 4)),
}


def test_only_what_cannot_be_estimated_becomes_a_status():
    def failing(error):
        raise error

    (row,) = attempt(lambda: failing(NotEstimable("too few")), {})
    assert row == {"status_code": "not_estimable", "status": "too few"}
    with pytest.raises(ValueError, match="broadcast"):
        attempt(lambda: [np.zeros(2) + np.zeros(3)], {})


@pytest.mark.parametrize("n", [1, *(pytest.param(n, marks=pytest.mark.slow) for n in (3, 40))])
def test_no_degenerate_answers_stop_a_refresh(site, n):
    rng, names = np.random.default_rng(n), []
    for shape, answers in SHAPES.items():
        for model in ("grm", "rsm"):
            names.append(name := f"{shape}{model}")
            site.write(
                f"instruments/{name}.yml",
                f"{{id: {name}, higher_is: worse, responses: [0, 1, 2, 3], items: 4, scales: "
                f"{{total: {{model: {model}, cutoff: 4, min_answered: 0.2, "
                "bands: {a: 0, b: 5}}}}",
            )
            waves = [
                pl.DataFrame(
                    answers(rng, n) * 1.0, [f"{name}_{k}" for k in range(1, 5)], orient="row"
                )
                .fill_nan(None)
                .with_columns(person_id=np.arange(n), occasion=wave)
                .with_columns(sex=pl.col("person_id") % 2, service=pl.col("person_id") % 3)
                for wave in (1, 2, 3)
            ]
            site.write(f"inbox/{name}.csv", pl.concat(waves))
    asked = "{factors: 2, groups: [sex], retest: [1, 2], criterion: {attribute: sex, positive: 1}}"
    site.add_settings("calibration: {min_persons: 1}\nvalidation:")
    site.add_settings("\n".join(f"  {name}: {asked}" for name in names))
    site.add_settings("links: {both: {scales: [noisegrm.total, extremesgrm.total]}}")
    site.ok("refresh")
    assert site.value("select count(distinct instrument) from scale_statistics") == len(names)
    assert site.rows("from scale_statistics where estimate is null and status = 'ok'") == []
