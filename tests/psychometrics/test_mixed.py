import numpy as np
import pytest
from scipy import stats
from scipy.linalg import block_diag
from scipy.optimize import minimize

from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.mixed import fit_many, fit_pre_post, moments_of


def trial(rng, sizes, service_sd=(2.0, 2.0), dropout=1 / 3, n_arms=1):
    """True average change -5. Those worse at baseline drop out more."""
    services = np.repeat(np.arange(len(sizes)), sizes)
    level, change = (rng.normal(0, sd, len(sizes))[services] for sd in service_sd)
    own = rng.normal(0, 8, len(services))
    before = 30 + level + own
    after = 25 + level + change + 0.6 * own + rng.normal(0, 6, len(services))
    after[rng.random(len(services)) < dropout * (1 + 0.5 * np.sign(own))] = np.nan
    return before, after, services, rng.integers(n_arms, size=len(services))


def test_interval_for_change_covers_the_truth_with_seven_services_and_dropout():
    rng = np.random.default_rng(2024)
    sizes = [30, 40, 45, 50, 55, 60, 73]
    fits = fit_many([moments_of(*trial(rng, sizes)) for _ in range(1000)])
    coverage = np.mean([fit.change.low < -5 < fit.change.high for fit in fits])
    print(f"coverage {coverage:.3f}")
    assert 0.93 <= coverage <= 0.97


def test_without_dropout_it_is_the_paired_t_test():
    before, after, *_ = trial(np.random.default_rng(0), [25], dropout=0)
    fit, test = fit_pre_post(moments_of(before, after)), stats.ttest_rel(after, before)
    assert (fit.change.low, fit.change.high) == pytest.approx(test.confidence_interval(), abs=1e-4)
    assert (fit.change.df, fit.change.p) == pytest.approx((24, test.pvalue), rel=1e-4)
    assert fit.baseline_sd == pytest.approx(before.std(ddof=1))


def test_two_arms_without_dropout_are_the_t_test_of_change():
    before, after, services, arms = trial(np.random.default_rng(1), [40], dropout=0, n_arms=2)
    found = fit_pre_post(moments_of(before, after, services, arms)).arm_differences[0]
    test = stats.ttest_ind((after - before)[arms == 1], (after - before)[arms == 0])
    assert (found.value / found.se, found.df) == pytest.approx((test.statistic, 38), rel=1e-4)


def test_equal_services_give_the_t_test_of_their_mean_changes():
    before, after, services, _ = trial(np.random.default_rng(2), [30] * 6, (6, 6), dropout=0)
    found = fit_pre_post(moments_of(before, after, services)).change
    test = stats.ttest_1samp((after - before).reshape(6, 30).mean(axis=1), 0)
    assert (found.value / found.se, found.df) == pytest.approx((test.statistic, 5), rel=1e-3)


@pytest.mark.parametrize("reml", [True, False])
def test_matches_the_likelihood_written_out_for_every_observation(reml):
    before, after, services, arms = trial(np.random.default_rng(3), [12] * 5, (5, 4), n_arms=3)
    before[:2][np.isfinite(after[:2])] = np.nan
    y = np.column_stack([before, after]).ravel()
    seen = np.isfinite(y)
    dummies = np.eye(3)[arms][:, 1:]
    x = np.kron(np.column_stack([np.ones(60), dummies - dummies.mean(axis=0)]), [[1, 0], [1, 1]])[
        seen
    ]

    def solve(v):
        person, service = (np.array([[a, 0], [b, c]]) for a, b, c in v.reshape(2, 3))
        full = np.kron(np.eye(60), person @ person.T)
        full += block_diag(*[np.kron(np.ones((12, 12)), service @ service.T)] * 5)
        inverse = np.linalg.inv(full[np.ix_(seen, seen)])
        normal = x.T @ inverse @ x
        beta = np.linalg.solve(normal, x.T @ inverse @ y[seen])
        left = y[seen] - x @ beta
        deviance = left @ inverse @ left - np.linalg.slogdet(inverse)[1]
        return deviance + reml * np.linalg.slogdet(normal)[1], beta, np.linalg.inv(normal)

    _, beta, covariance = solve(minimize(lambda v: solve(v)[0], [8, 4, 6, 4, 3, 3]).x)
    fit = fit_pre_post(moments_of(before, after, services, arms), reml)
    terms = [fit.change, *fit.arm_differences]
    assert [term.value for term in terms] == pytest.approx(beta[1::2], abs=1e-3)
    assert [term.se for term in terms] == pytest.approx(
        np.sqrt(np.diag(covariance))[1::2], rel=1e-3
    )


def test_identical_services_are_a_flagged_result():
    before, after, *_ = trial(np.random.default_rng(4), [40])
    fit = fit_pre_post(moments_of(np.tile(before, 4), np.tile(after, 4), np.repeat(range(4), 40)))
    assert fit.on_boundary and fit.levels == 3 and fit.change.se > 0


def test_two_services_are_pooled():
    assert fit_pre_post(moments_of(*trial(np.random.default_rng(5), [30, 30]))).levels == 2


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        ([1, 2, 3, 4], [2, 1, np.nan, np.nan], "too few"),
        ([3, 3, 3, 3], [2, 1, 5, 0], "do not vary"),
        ([1, 2, 3, 4], [2, 3, 4, 5], "follow exactly"),
    ],
)
def test_hopeless_data_gets_a_reason(before, after, reason):
    with pytest.raises(NotEstimable, match=reason):
        fit_pre_post(moments_of(np.array(before, float), np.array(after, float)))
