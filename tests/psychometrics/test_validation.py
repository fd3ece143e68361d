import numpy as np
import pytest
from scipy import stats
from support.simulated import bank_for

from outcomes.psychometrics import ItemBank, NotEstimable, agreement, classical, groups
from outcomes.psychometrics.irt.categories import category_table, propose_collapse
from outcomes.psychometrics.irt.fit import residuals, separation
from outcomes.psychometrics.irt.short_form import choose_short_form
from outcomes.psychometrics.results import benjamini_hochberg
from outcomes.psychometrics.roc import roc


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_item_analysis_matches_dropping_each_item(rng):
    points = rng.normal(size=(80, 1)) + rng.normal(size=(80, 5))
    by_hand = 5 / 4 * (1 - points.var(axis=0).sum() / points.sum(axis=1).var())
    assert classical.alpha(points).value == pytest.approx(by_hand)
    rest_r, without = classical.item_analysis(points)
    for item in range(5):
        rest = np.delete(points, item, axis=1)
        assert rest_r[item] == pytest.approx(stats.pearsonr(points[:, item], rest.sum(axis=1))[0])
        assert without[item] == pytest.approx(classical.alpha(rest).value)


def test_alpha_interval_covers_the_true_reliability(rng):
    fits = [
        classical.alpha(rng.normal(size=(40, 1)) + rng.normal(size=(40, 4))) for _ in range(1500)
    ]
    assert np.mean([fit.low < 0.8 < fit.high for fit in fits]) == pytest.approx(0.95, abs=0.02)


def test_two_items_have_kmo_of_a_half_and_bartletts_closed_form(rng):
    points = rng.normal(size=(50, 1)) + rng.normal(size=(50, 2))
    r, found = np.corrcoef(points.T)[0, 1], classical.adequacy(points)
    assert (found.kmo, found.bartlett.statistic) == pytest.approx((0.5, -47.5 * np.log(1 - r * r)))
    with pytest.raises(NotEstimable, match="singular"):
        classical.adequacy(points[:, [0, 0, 1]])


def test_correlation_t_anova_and_adjustment_match_scipy(rng):
    x, y, z = rng.normal(size=(3, 30))
    found, theirs = classical.correlation(x, x + y), stats.pearsonr(x, x + y)
    assert (found.low, found.high, found.p) == pytest.approx(
        (*theirs.confidence_interval(), theirs.pvalue)
    )
    assert groups.difference(x, y[:20])[0].p == pytest.approx(stats.ttest_ind(x, y[:20]).pvalue)
    assert groups.anova([x, y, z[:9]]).p == pytest.approx(stats.f_oneway(x, y, z[:9]).pvalue)
    assert agreement.mean_difference(x, y).p == pytest.approx(stats.ttest_rel(x, y).pvalue)
    p = rng.random(12) ** 3
    assert benjamini_hochberg(p) == pytest.approx(stats.false_discovery_control(p))


def test_kappa_matches_the_weighted_table(rng):
    x = rng.integers(4, size=100)
    y = np.clip(x + rng.integers(-1, 3, 100), 0, 3)
    table = np.histogram2d(x, y, bins=4)[0] / 100
    weights = np.subtract.outer(range(4), range(4)) ** 2
    expected = 1 - (weights * table).sum() / (weights * np.outer(table.sum(1), table.sum(0))).sum()
    assert agreement.weighted_kappa(x, y).value == pytest.approx(expected)


def test_icc_counts_a_shift_against_agreement(rng):
    true = rng.normal(0, 2, 20000)
    found = agreement.icc(true + rng.normal(size=20000), true + 1 + rng.normal(size=20000))
    assert found.value == pytest.approx(4 / (4 + 1 + 0.5), abs=0.01)
    assert found.low < found.value < found.high


def test_auc_and_delongs_error_match_comparing_every_pair(rng):
    positive = rng.random(90) < 0.4
    scores = np.round(rng.normal(size=90) * 2 + 2 * positive)
    wins = (np.sign(scores[positive][:, None] - scores[~positive]) + 1) / 2
    variance = sum(wins.mean(axis=k).var(ddof=1) / wins.shape[1 - k] for k in (0, 1))
    found = roc(scores, positive)
    assert (found.auc.value, found.auc.se) == pytest.approx((wins.mean(), variance**0.5))
    assert found.sensitivity == pytest.approx(
        [(scores[positive] >= c).mean() for c in found.cutoffs]
    )


def test_mantel_haenszel_in_one_stratum_is_yates_chi_square():
    item, focal = np.repeat([1, 0, 1, 0], [30, 10, 15, 25]), np.repeat([True, False], 40)
    found = groups.mantel_haenszel(item, np.zeros(80), focal, binary=True)
    yates = stats.chi2_contingency([[30, 10], [15, 25]]).statistic
    assert (found.test.statistic, found.effect) == pytest.approx(
        (yates * 79 / 80, 2.35 * np.log(5))
    )


def test_a_noisy_item_misfits_and_the_others_do_not(rng):
    bank = bank_for("rsm", 25, 4, rng)
    answers = bank.simulate(rng.normal(size=1000), rng)
    answers[:, 0] = rng.integers(4, size=1000)
    fit = residuals(bank, answers).mean_squares(axis=0)
    assert fit.outfit[0] > 2 and fit.outfit_z[0] > 2
    assert fit.infit[1:] == pytest.approx(0.95, abs=0.15)
    assert separation(np.array([-2.0, 2.0]), np.ones(2)) == pytest.approx((3**0.5, 0.75))


def test_collapse_merges_categories_that_were_one_and_leaves_sound_ones(rng):
    bank = ItemBank.from_thresholds(np.ones(12), rng.normal(0, 0.5, (12, 1)) + [-1, 1], False)
    sound = bank.simulate(rng.normal(0, 1.3, 800), rng)
    split = np.choose(
        sound, [rng.random(sound.shape) < 0.25, 2, 4 - (rng.random(sound.shape) < 0.25)]
    )
    assert "disordered_threshold" in {check for _, check in category_table(split, 5).faults()}
    assert list(propose_collapse(split, 5)) == [0, 0, 1, 2, 2]
    assert list(propose_collapse(sound, 3)) == [0, 1, 2]
    assert category_table(sound, 3).outfit == pytest.approx(1, abs=0.15)


def test_short_form_takes_steep_spread_items_without_dif():
    slopes = np.array([2, 0.5, 2, 2, 2.2, 2, 0.4])
    bank = ItemBank.from_thresholds(slopes, np.array([-1.3, 0, -1.3, 0, 1.3, 1.3, 1]), False)
    has_dif = np.arange(7) == 4
    assert choose_short_form(bank, [[0, 1], [2, 3], [4, 5, 6]], has_dif) == [0, 3, 5]
