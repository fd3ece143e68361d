import numpy as np
import pytest

from outcomes.psychometrics.services import adjust, funnel, shrink

Z_998 = 3.090232


def products_of(columns, services):
    design = np.column_stack([np.ones(len(services)), *columns])
    return np.array([design[services == s].T @ design[services == s] for s in np.unique(services)])


def z_scores(rng, sicker=0.0, worse=0.0, n_services=20):
    services = np.repeat(np.arange(n_services), rng.integers(40, 200, n_services))
    first = rng.normal(15 + sicker * (services == 0), 5)
    last = 2 + 0.5 * first + worse * (services == 0) + rng.normal(0, 4, len(first))
    adjusted = adjust(products_of([first, last], services))
    return adjusted.residuals / funnel(adjusted).se(adjusted.n)


def test_identical_services_signal_at_about_the_nominal_rate():
    rng = np.random.default_rng(0)
    z = np.abs([z_scores(rng) for _ in range(600)])
    print(f"outside 95%: {(z > 1.96).mean():.4f}, outside 99.8%: {(z > Z_998).mean():.4f}")
    assert 0.03 < (z > 1.96).mean() < 0.06 and 0.0003 < (z > Z_998).mean() < 0.004


def test_sicker_clients_do_not_signal_but_a_worse_service_does():
    rng = np.random.default_rng(1)
    sicker = np.mean([abs(z_scores(rng, sicker=5)[0]) > Z_998 for _ in range(300)])
    worse = np.mean([z_scores(rng, worse=3)[0] > Z_998 for _ in range(300)])
    print(f"sicker {sicker:.3f}, worse {worse:.3f}")
    assert sicker < 0.015 and worse > 0.95


def test_adjustment_is_least_squares_even_with_a_repeated_or_constant_column():
    rng = np.random.default_rng(2)
    services, (first, age, last) = rng.integers(4, size=200), rng.normal(40, 9, (3, 200))
    design = np.column_stack([np.ones(200), first, age])
    left = last - design @ np.linalg.lstsq(design, last, rcond=None)[0]
    found = adjust(products_of([first, age, 2 * age, np.ones(200), last], services))
    assert found.residuals == pytest.approx([left[services == s].mean() for s in range(4)])


def test_equal_services_shrink_by_the_analysis_of_variance_factor():
    rng = np.random.default_rng(3)
    services = np.repeat(range(8), 25)
    last = rng.normal(0, 2, 8)[services] + rng.normal(0, 4, 200)
    adjusted = adjust(products_of([np.ones(200), last], services))
    table = last.reshape(8, 25)
    kept = 1 - table.var(axis=1, ddof=1).mean() / (25 * table.mean(axis=1).var(ddof=1))
    assert shrink(adjusted)[0] == pytest.approx(kept * adjusted.residuals, abs=1e-5)


def test_services_that_all_differ_widen_the_limits():
    rng = np.random.default_rng(4)
    services = np.repeat(range(200), 100)
    last = rng.normal(0, 2, 200)[services] + rng.normal(0, 4, len(services))
    # Winsorising a normal at 10% leaves 0.68 of its variance, 4 + 0.16.
    found = funnel(adjust(products_of([np.ones(len(last)), last], services)))
    assert found.tau2 == pytest.approx(0.68 * 4.16 - 0.16, rel=0.25)
