import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.special import expit, logsumexp
from scipy.stats import norm
from support.simulated import bank_for

from outcomes.psychometrics import ItemBank, NotEstimable, calibrate, eap, maximum_likelihood
from outcomes.psychometrics.irt.scoring import summed_score_eap, theta_at_total

GRID = np.linspace(-9, 9, 721)


def by_definition(slope, thresholds, graded, theta):
    """(categories, thetas), straight from the formulas in docs/methods.md."""
    logits = slope * (theta - thresholds[np.isfinite(thresholds), None])
    if graded:
        return -np.diff(np.vstack([np.ones_like(theta), expit(logits), 0 * theta]), axis=0)
    weights = np.exp(np.vstack([0 * theta, logits.cumsum(axis=0)]))
    return weights / weights.sum(axis=0)


def log_joint(slopes, thresholds, graded, answers, sd=1.0, grid=GRID):
    logs = np.tile(norm.logpdf(grid, 0, sd) + np.log(grid[1] - grid[0]), (len(answers), 1))
    for slope, own, given_answers in zip(slopes, thresholds, answers.T, strict=True):
        table = np.log(np.maximum(by_definition(slope, own, graded, grid), 1e-300))
        logs += np.where(given_answers[:, None] >= 0, table[given_answers], 0)
    return logs


def simulate(model, n=1500, n_items=8, n_categories=4, seed=0):
    rng = np.random.default_rng(seed)
    bank = bank_for(model, n_items, n_categories, rng)
    return bank, bank.simulate(rng.normal(size=n), rng)


@pytest.mark.parametrize("model", ["rasch", "2pl", "rsm", "pcm", "gpcm", "grm"])
def test_recovers_true_parameters_within_their_standard_errors(model):
    size = 2 if model in ("rasch", "2pl") else 4
    truth, answers = simulate(model, 4000, 10, size)
    answers[np.random.default_rng(1).random(answers.shape) < 0.1] = -1
    fit = calibrate(answers, model=model, categories=size)
    z = (fit.bank.thresholds - truth.thresholds) / fit.standard_errors[:, 1:]
    assert fit.converged and np.abs(z).max() < 4 and 0.3 < z.std() < 1.6
    direct = log_joint(fit.bank.slopes, fit.bank.thresholds, model == "grm", answers, fit.prior.sd)
    assert fit.log_likelihood == pytest.approx(logsumexp(direct, axis=1).sum(), abs=0.01)


def test_matches_a_general_optimiser_in_maximum_and_standard_errors():
    _, answers = simulate("2pl", 400, 4, 2)
    patterns, counts = np.unique(answers, axis=0, return_counts=True)

    def loss(x):
        return -counts @ logsumexp(log_joint(x[:4], x[4:, None], False, patterns), axis=1)

    best = minimize(loss, np.repeat([1.0, 0.0], 4))
    fit = calibrate(answers, "2pl")
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-4)
    steps = 1e-3 * np.eye(8)
    hessian = [
        [sum(s * t * loss(best.x + s * a + t * b) for s in (1, -1) for t in (1, -1)) for a in steps]
        for b in steps
    ]
    errors = np.sqrt(np.diag(np.linalg.inv(np.array(hessian) / 4e-6)))
    assert fit.standard_errors.T.ravel() == pytest.approx(errors, rel=0.01)


def test_items_may_have_different_numbers_of_categories():
    rng = np.random.default_rng(2)
    thresholds = np.array([[0, np.nan, np.nan], [-1, 1, np.nan], [-1, 0, 1], [-0.5, 0.2, 1.4]])
    truth = ItemBank.from_thresholds(np.full(4, 1.8), thresholds, True)
    fit = calibrate(truth.simulate(rng.normal(size=8000), rng), "grm", [2, 3, 4, 4])
    np.testing.assert_allclose(fit.bank.thresholds, thresholds, atol=0.12)


def test_later_groups_get_their_own_mean_and_sd_even_with_other_categories_used():
    rng = np.random.default_rng(3)
    truth, groups = bank_for("grm", 10, 4, rng), np.repeat([0, 1], 3000)
    answers = truth.simulate(np.append(rng.normal(0, 1, 3000), rng.normal(-1.5, 0.7, 3000)), rng)
    answers[(groups == 1) & (answers[:, 0] == 3), 0] = -1
    later = calibrate(answers, "grm", 4, groups=groups).groups[1]
    assert (later.mean, later.sd) == pytest.approx((-1.5, 0.7), abs=0.08)


def test_anchors_put_new_items_on_their_metric():
    rng = np.random.default_rng(4)
    truth = bank_for("grm", 10, 3, rng)
    fixed = ItemBank(
        np.where(np.arange(10)[:, None] < 5, truth.parameters, np.nan), truth.categories, True
    )
    fit = calibrate(truth.simulate(rng.normal(0.8, 1.3, 5000), rng), "grm", 3, fixed=fixed)
    assert (fit.groups[0].mean, fit.groups[0].sd) == pytest.approx((0.8, 1.3), abs=0.07)
    np.testing.assert_array_equal(fit.bank.parameters[:5], truth.parameters[:5])
    np.testing.assert_allclose(fit.bank.thresholds, truth.thresholds, atol=0.15)


@pytest.mark.parametrize("model", ["grm", "gpcm", "pcm"])
@pytest.mark.parametrize("unused", [0, 3])
def test_an_unused_category_keeps_every_label_and_can_be_scored_later(model, unused):
    truth, answers = simulate(model, 3000, 8, 7)
    answers[answers[:, 0] == unused, 0] = -1
    fit = calibrate(answers, model, 7)
    assert [(n.kind, n.item, n.category) for n in fit.notes] == [("empty_category", 0, unused)]
    assert fit.bank.thresholds[0, 5] == pytest.approx(truth.thresholds[0, 5], abs=0.4)
    assert fit.converged and np.isfinite(eap(fit.bank, np.full((1, 8), unused)).theta).all()


def test_rating_scale_steps_are_shared_with_an_item_that_lacks_its_top_category():
    _, answers = simulate("rsm")
    answers[:, 2] = np.minimum(answers[:, 2], 2)
    steps = np.diff(calibrate(answers, "rsm", 4).bank.thresholds)
    np.testing.assert_allclose(steps, steps[[0] * 8], atol=1e-9)


def test_awkward_items_get_a_note_and_finite_parameters():
    _, answers = simulate("2pl", 500, 9, 2)
    answers[:, 0], answers[:, 1], answers[:, 2] = 1, 1 - answers[:, 1], answers[:, 3]
    fit = calibrate(answers, "2pl")
    notes = {(note.kind, note.item) for note in fit.notes}
    assert {("constant", 0), ("negative_slope", 1), ("runaway_slope", 2)} <= notes
    assert fit.converged and np.isfinite(fit.bank.parameters).all()


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.sampled_from(["rsm", "pcm", "gpcm", "grm"]), st.integers(2, 30))
def test_any_small_sample_gives_finite_scores_or_a_reason(seed, model, n):
    rng = np.random.default_rng(seed)
    answers = rng.choice([-1, 0, 1, 2], (n, 4), p=rng.dirichlet(np.ones(4)))
    try:
        fit = calibrate(answers, model, 3)
    except NotEstimable as reason:
        assert str(reason)
    else:
        scores = eap(fit.bank, answers, fit.prior)
        assert (np.isfinite(scores.theta) == (answers >= 0).any(axis=1)).all()


@pytest.mark.parametrize(("n_items", "slope"), [(5, 1.0), (300, 4.0)])
def test_eap_matches_direct_integration_however_long_and_sharp_the_test(n_items, slope):
    rng = np.random.default_rng(5)
    thresholds = np.sort(rng.normal(size=(n_items, 4)), axis=1)
    bank = ItemBank.from_thresholds(np.full(n_items, slope), thresholds, True)
    answers, grid = bank.simulate(np.array([-6, -1, 0.123, 2, 6.0]), rng), np.linspace(-9, 9, 9001)
    logs = log_joint(bank.slopes, thresholds, True, answers, grid=grid)
    weights = np.exp(logs - logsumexp(logs, axis=1, keepdims=True))
    found = eap(bank, answers)
    assert found.theta == pytest.approx(weights @ grid, abs=1e-4)
    assert found.se == pytest.approx(np.sqrt(weights @ grid**2 - (weights @ grid) ** 2), abs=1e-4)


def test_a_person_gets_the_same_theta_alone_or_in_a_batch():
    bank, answers = simulate("grm", 5000)
    together = eap(bank, answers).theta
    assert [eap(bank, answers[[k]]).theta[0] for k in (0, 2047, 4999)] == list(
        together[[0, 2047, 4999]]
    )


def test_rasch_measure_of_equal_items_is_the_log_odds_and_extremes_have_none():
    bank = ItemBank.from_thresholds(np.ones(4), np.zeros((4, 1)), False)
    found = maximum_likelihood(bank, np.array([[1, 1, 1, 0], [1, 1, 1, 1], [0, 0, -1, -1]]))
    assert (found.theta[0], found.se[0]) == pytest.approx((np.log(3), 0.75**-0.5), abs=1e-4)
    assert np.isnan(found.theta[1:]).all()
    assert theta_at_total(bank, np.tile([0, 1.0], (4, 1)), np.array([3.0])) == pytest.approx(
        np.log(3), abs=1e-4
    )


def test_crosswalk_matches_summing_over_every_pattern():
    bank, _ = simulate("grm", 1, 3, 3)
    patterns = np.array(list(np.ndindex(3, 3, 3)))
    joint = np.exp(log_joint(bank.slopes, bank.thresholds, True, patterns))
    by_total = np.array([joint[patterns.sum(axis=1) == total].sum(axis=0) for total in range(7)])
    _, found = summed_score_eap(bank, np.tile([0.0, 1, 2], (3, 1)))
    assert found.theta == pytest.approx(by_total @ GRID / by_total.sum(axis=1), abs=1e-5)
