import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize_scalar
from support.simulated import ordinal_factors

from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.factor import models
from outcomes.psychometrics.factor.polychoric import Polychorics, polychorics

PATTERN = np.repeat(np.eye(3, dtype=bool), 4, axis=0)
LOADINGS = PATTERN * np.repeat([0.85, 0.75, 0.65], 4)[:, None]


def test_polychoric_maximises_the_likelihood_from_scipys_bivariate_normal():
    answers = ordinal_factors(
        np.full((3, 1), 0.8), 0, 300, np.random.default_rng(0), cuts=(-0.5, 0.7)
    )
    table = np.histogram2d(answers[:, 0], answers[:, 1], bins=3)[0]
    h, k = (np.r_[-9, stats.norm.ppf(table.sum(a).cumsum()[:2] / 300), 9] for a in (1, 0))

    def loss(rho):
        corners = stats.multivariate_normal([0, 0], [[1, rho], [rho, 1]]).cdf(
            np.dstack(np.meshgrid(h, k, indexing="ij"))
        )
        return -(table * np.log(np.diff(np.diff(corners, axis=0)))).sum()

    best = minimize_scalar(loss, bounds=(0, 0.9), method="bounded").x
    assert polychorics(answers).matrix[0, 1] == pytest.approx(best, abs=1e-3)


def test_promax_and_parallel_analysis_recover_planted_factors():
    answers = ordinal_factors(LOADINGS, 0.4, 4000, np.random.default_rng(1))
    data = polychorics(answers)
    fit = models.exploratory(data, 3)
    np.testing.assert_allclose(fit.loadings, LOADINGS, atol=0.07)
    assert fit.correlations[0, 1] == pytest.approx(0.4, abs=0.06) and fit.fit["df"] == 33
    assert models.parallel_analysis(answers, data.matrix).n_factors == 3
    assert models.confirmatory(data, np.ones((12, 1), bool)).fit["rmsea"] > 0.1


def test_chi_square_of_a_true_model_has_its_nominal_mean():
    rng = np.random.default_rng(2)
    samples = (ordinal_factors(LOADINGS, 0.4, 600, rng) for _ in range(60))
    chi2 = [models.confirmatory(polychorics(each), PATTERN).fit["chi2"] for each in samples]
    assert np.mean(chi2) == pytest.approx(51, abs=4)


def test_mimic_finds_the_direct_effect_and_not_the_factor_shift():
    rng, groups = np.random.default_rng(3), np.repeat([0, 1], 1000)
    shift = groups[:, None] * (0.6 * LOADINGS.sum(axis=1) + 0.5 * (np.arange(12) == 5))
    answers = ordinal_factors(LOADINGS, 0.4, 2000, rng, shift)
    fit, effects = models.mimic(polychorics(answers, groups), PATTERN)
    assert [j for j, effect in enumerate(effects) if effect.test.p < 0.004] == [5]
    assert effects[5].shift == pytest.approx(0.5, abs=0.1) and fit.fit["df"] == 60


def test_mimic_holds_its_level_without_dif():
    rng, groups = np.random.default_rng(4), np.repeat([0, 1], 300)
    p = []
    for _ in range(60):
        answers = ordinal_factors(np.full((6, 1), 0.7), 0, 600, rng, 0.4 * groups[:, None])
        p += [
            e.test.p for e in models.mimic(polychorics(answers, groups), np.ones((6, 1), bool))[1]
        ]
    assert 0.02 < np.mean(np.array(p) < 0.05) < 0.09


def test_awkward_data_gets_a_reason_or_a_warning():
    answers = ordinal_factors(LOADINGS, 0.4, 120, np.random.default_rng(5), cuts=(1.4,))
    assert "empty cells were given half a count" in polychorics(answers).warnings
    with pytest.raises(NotEstimable, match="needs 50"):
        polychorics(answers[:30])
    with pytest.raises(NotEstimable, match="alike"):
        polychorics(answers * (np.arange(12) > 0))
    with pytest.raises(NotEstimable, match="cannot identify"):
        models.exploratory(polychorics(answers), 9)
    matrix = np.array([[1, 0.8, 0.8], [0.8, 1, 0.5], [0.8, 0.5, 1]])
    heywood = Polychorics(matrix, np.zeros((3, 0)), np.eye(3) / 500, 500, ())
    assert "Heywood" in models.confirmatory(heywood, np.ones((3, 1), bool)).warnings[0]
