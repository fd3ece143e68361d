import numpy as np
import pytest
from support.simulated import bank_for

from outcomes.psychometrics import NotEstimable, calibrate
from outcomes.psychometrics.irt.invariance import item_shifts
from outcomes.psychometrics.irt.latent import latent_change
from outcomes.psychometrics.irt.pairing import link_pairs
from outcomes.psychometrics.irt.uncertainty import errors_of_change


def test_the_stated_error_is_the_spread_of_one_effect_over_many_calibrations():
    """The same 3,000 people are measured each time, so only the calibration varies."""
    rng = np.random.default_rng(0)
    bank, first = bank_for("2pl", 8, 2, rng), rng.normal(size=3000)
    before = bank.simulate(first, rng)
    after = bank.simulate(0.6 * first + rng.normal(-1.5, 0.8, 3000), rng)
    found, stated = [], []
    for _ in range(60):
        fit = calibrate(bank.simulate(rng.normal(size=400), rng), "2pl", 2)
        found.append(latent_change((fit.bank, fit.bank), before, after).standardised[0].value)
        stated.append(errors_of_change(fit, range(8), range(8), np.array([-1.5]))[0][0])
    # An SD of 60 values is itself uncertain by 9%.
    assert np.std(found) == pytest.approx(np.mean(stated), rel=0.3)
    assert errors_of_change(fit, range(8), range(8), np.zeros(1))[0] == pytest.approx(0)


@pytest.mark.parametrize(("model", "size"), [("2pl", 2), ("rsm", 4), ("gpcm", 4), ("grm", 4)])
def test_the_shifted_items_are_found_beside_a_real_change(model, size):
    rng = np.random.default_rng(1)
    bank, later = bank_for(model, 12, size, rng), rng.normal(-0.7, 1, 1200)
    before, after = bank.simulate(rng.normal(size=1500), rng), bank.simulate(later, rng)
    after[:, :3] = bank.simulate(later - 0.7, rng)[:, :3]
    after[:, 11] = 0
    *found, constant = item_shifts(before, after, model, [size] * 12)
    assert [each.is_flagged for each in found] == [True] * 3 + [False] * 8 and constant is None
    assert [each.size for each in found[:3]] == pytest.approx([0.7] * 3, abs=0.25)
    with pytest.raises(NotEstimable):
        item_shifts(before, np.zeros_like(after), model, [size] * 12)


def test_an_anchor_that_shifts_is_found_against_the_others():
    rng = np.random.default_rng(2)
    bank = bank_for("2pl", 6, 2, rng).select([*range(6)] * 2)
    later = rng.normal(-0.5, 1, 1000)
    before, after = bank.simulate(rng.normal(size=1000), rng), bank.simulate(later, rng)
    after[:, [1, 7]] = bank.simulate(later - 0.7, rng)[:, [1, 7]]
    link = link_pairs(np.vstack([before, after]), "2pl", 2, np.repeat([0, 1], 1000), [0, 1, 2, 3])
    p, symptom = min((test.p, symptom) for symptom, test in link.anchor_shifts)
    assert symptom == 1 and p < 0.001 and link.any_shift.p < 0.001
