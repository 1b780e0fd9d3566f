import numpy as np
import pytest
from scipy import stats

import fertgui
from fertgui import examples
from fertgui.fitting.figures import fitted_values
from fertgui.models import CATALOGUE, gompertz, inverse_gaussian, quadratic_spline
from fertgui.models.coale_trussell import coale_mcneil
from fertgui.models.relational_gompertz import gompit
from tests.samples import exact, noisy

AGES = np.arange(12.5, 55)


def test_schmertmanns_worked_example():
    _, thetas, end = quadratic_spline.pieces(15.6, 32.4, 36.6)
    assert end == pytest.approx(49.2)
    assert thetas == pytest.approx((0.00529, -0.01602, -0.03021, 0.05039, -0.00840), abs=6e-6)
    curve = CATALOGUE["quadratic-spline"].evaluate(
        [15.6, 32.4, 36.6, 49.19999], {"R": 2, "alpha": 15.6, "P": 32.4, "H": 36.6}
    )
    assert curve == pytest.approx([0, 2, 1, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("shift", "n", "a_and_b"), [(0, 420.44, (14.4989, 0.24264)), (5, 240.51, (10.9661, 0.20143)), (10, 121.01, None)]
)
def test_prodemogs_initial_values_for_togo_1961(shift, n, a_and_b):
    start = inverse_gaussian.from_moments(7.0, 29.434, 60.652, shift)
    assert start[2] == pytest.approx(n, rel=1e-4)
    if a_and_b:
        assert inverse_gaussian.to_prodemog(*start)[:2] == pytest.approx(a_and_b, rel=1e-4)


@pytest.mark.parametrize(
    ("key", "values", "density"),
    [
        ("gamma", (2, 9, 1.7, 12), stats.gamma(9, 12, 1.7)),
        ("beta", (2, 13, 51, 3, 5), stats.beta(3, 5, 13, 38)),
        ("gumbel", (2, 26, 5), stats.gumbel_r(26, 5)),
        ("lognormal", (2, 3, 0.3, 8), stats.lognorm(0.3, 8, np.exp(3))),
        ("inverse-gaussian", (2, 24, 300, 5), stats.invgauss(24 / 300, 5, 300)),
        ("hadwiger", (2 / np.sqrt(np.pi), 4, 29), stats.invgauss(1 / 32, 0, 32 * 29)),
        ("skew-normal", (2, 24, 8, 2, 0), stats.skewnorm(2, 24, 8)),
        ("weibull-mixture", (0.5, 6, 30, 1.5, 6, 30), stats.weibull_min(6, 0, 30)),
    ],
)
def test_densities_match_scipy(key, values, density):
    model = CATALOGUE[key]
    np.testing.assert_allclose(
        model.evaluate(AGES, dict(zip(model.names, values, strict=True))), 2 * density.pdf(AGES), atol=1e-12
    )


def test_brass_polynomial_with_the_usual_span():
    assert CATALOGUE["brass-polynomial"].moments(1, 15, 33)[:2] == pytest.approx((98826.75, 28.2))


def test_gompertz_rates_are_the_slope_of_its_cumulated_curve():
    def cumulated(x):
        return 2 * 0.3 ** (0.8 ** (x - 25))

    rates = CATALOGUE["gompertz"].evaluate(AGES, {"K": 2, "A": 0.3, "B": 0.8, "x0": 25})
    np.testing.assert_allclose(rates, (cumulated(AGES + 1e-5) - cumulated(AGES - 1e-5)) / 2e-5, atol=1e-9)
    assert gompertz.from_gompertz(*gompertz.to_gompertz(2, 26, 5)) == pytest.approx((2, 26, 5))


def test_relational_gompertz_cumulates_to_the_standard():
    schedule = exact("relational-gompertz", {"TFR": 5, "alpha": 0.2, "beta": 1.1}, width=5, first=10)
    shares = np.cumsum(schedule.observed)
    assert shares[-1] == pytest.approx(1)
    assert gompit(shares[[1, 3, 5]]) == pytest.approx(0.2 + 1.1 * np.array([-0.6913, 0.7, 2.62602]))


def test_a_loaded_schedule_serves_as_the_standard():
    schedule = noisy()
    fit = fertgui.fit(schedule, "relational-gompertz", standard=schedule)
    assert fit.parameters == pytest.approx({"TFR": sum(schedule.values), "alpha": 0, "beta": 1}, abs=1e-7)


def test_coale_trussell_is_marriage_times_natural_fertility_times_control():
    married = coale_mcneil(np.array([30.5]), 15, 0.7)[0][0]
    assert married == pytest.approx(stats.gamma(0.174 / 0.2881).sf(np.exp(-0.2881 * (15.5 / 0.7 - 6.06))))
    rate = CATALOGUE["coale-trussell"].evaluate([30.5], {"M": 0.9, "m": 1.2, "a0": 15, "k": 0.7})
    assert rate == pytest.approx(0.9 * married * 0.42 * np.exp(1.2 * -0.52))


@pytest.mark.parametrize("family", [("hadwiger", "inverse-gaussian", "hadwiger-prodemog"), ("gumbel", "gompertz")])
def test_forms_of_one_family_give_one_curve(family):
    schedule = examples.nigeria()[0]
    first, *others = (fitted_values(schedule, CATALOGUE[key], fertgui.fit(schedule, key).parameters) for key in family)
    for other in others:
        np.testing.assert_allclose(other, first, atol=1e-6)


def test_every_published_curve_comes_back_from_its_own_rates():
    for preset in examples.presets():
        fit = fertgui.fit(exact(preset.model, preset.values), preset.model)
        assert fit.parameters == pytest.approx(preset.values, rel=1e-4), preset


def test_cubic_spline_takes_the_users_knots_and_stays_above_zero():
    fit = fertgui.fit(noisy(women=200), "cubic-spline", knots=[20, 25, 30])
    assert list(fit.parameters) == [f"b{n}" for n in range(1, 8)]
    assert min(fit.parameters.values()) >= 0
    with pytest.raises(fertgui.InputError, match="between 15 and 50"):
        fertgui.fit(noisy(), "cubic-spline", knots=[20, 60])
