import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from tests.library.laws import ALMOST_ONE, ConstantSource, assert_continuous, assert_discrete, at
from variates import inversion, sample

GRID = [1e-15, 1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-6, ALMOST_ONE]
UNIFORMS = st.sampled_from([0.0, ALMOST_ONE]) | st.floats(0, 1, exclude_max=True)
POSITIVE = st.floats(1e-300, 1e300)


def test_the_exponential_by_hand():
    assert round(at(inversion.exponential, 0.3, rate=5), 6) == 0.071335


@pytest.mark.parametrize("rate", [1e-290, 0.2, 5, 1e290])
def test_exponential_gives_scipys_quantiles(rate):
    ours = [at(inversion.exponential, u, rate=rate) for u in GRID]
    np.testing.assert_allclose(ours, stats.expon(scale=1 / rate).ppf(GRID), rtol=1e-13)


@pytest.mark.parametrize(("shape", "rate"), [(0.06, 1), (0.5, 1e-9), (2, 0.5), (1e6, 1e9)])
def test_weibull_gives_scipys_quantiles(shape, rate):
    ours = [at(inversion.weibull, u, shape=shape, rate=rate) for u in GRID]
    np.testing.assert_allclose(ours, stats.weibull_min(shape, scale=1 / rate).ppf(GRID), rtol=1e-12)


@given(UNIFORMS, POSITIVE, POSITIVE)
def test_lifetimes_are_finite_or_refused(u, shape, rate):
    assert 0 <= at(inversion.exponential, u, rate=rate) < math.inf
    try:
        assert 0 <= at(inversion.weibull, u, shape=shape, rate=rate) < math.inf
    except ValueError as error:
        assert "shape must be large enough" in str(error)


@given(UNIFORMS)
def test_an_accident_is_on_the_road_at_the_right_quantile(u):
    mile = at(inversion.road_accident, u)
    assert inversion.road_accident_density(mile) > 0
    assert inversion.road_accident_cdf(mile) == pytest.approx(u, abs=1e-14)


@pytest.mark.parametrize("x", [3, 5.5, 7, 9.1, 11])
def test_the_roads_cdf_is_the_integral_of_its_density(x):
    area = integrate.quad(inversion.road_accident_density, 0, x, points=[4, 7, 10])[0]
    assert inversion.road_accident_cdf(x) == pytest.approx(area)


def test_arrivals_are_poisson_in_number_and_uniform_in_time():
    rng = np.random.default_rng(1)
    days = [inversion.poisson_process(rng, 3, 8) for _ in range(3000)]
    assert_discrete([len(day) for day in days], stats.poisson(24).cdf)
    assert_continuous(np.concatenate(days), stats.uniform(0, 8).cdf)
    assert inversion.poisson_process(rng, 3, 0) == []


def test_arrivals_give_up_on_a_stuck_source():
    with pytest.raises(RuntimeError, match="stuck"):
        inversion.poisson_process(ConstantSource(0.0), 3, 8)


@pytest.mark.parametrize("law", [stats.norm(-1e6, 3), stats.gamma(2), stats.poisson(4)])
def test_numerical_inversion_gives_scipys_quantiles(law):
    for u in (1e-6, 0.3, 0.99):
        assert at(inversion.numerical_inversion, u, cdf=law.cdf) == pytest.approx(law.ppf(u))


def test_the_generalised_inverse_takes_the_left_end_of_a_flat_stretch():
    def cdf(x):
        return 0.5 * min(max(x, 0), 1) if x < 2 else 1.0

    assert [inversion.generalised_inverse(cdf, u) for u in (0.5, 0.7, 1)] == [1, 2, 2]


@pytest.mark.parametrize(("low", "high"), [(0.5, 1.5), (-math.inf, -20), (3, math.inf)])
def test_truncation(low, high):
    normal = {"cdf": stats.norm.cdf, "quantile": stats.norm.ppf, "low": low, "high": high}
    for u in (0.01, 0.5, 0.99):
        expected = stats.truncnorm(low, high).ppf(u)
        assert at(inversion.truncated, u, **normal) == pytest.approx(expected)
    for u in (0, ALMOST_ONE):
        x = at(inversion.truncated, u, **normal)
        assert low <= x <= high and math.isfinite(x)


def test_inversion_survives_a_zero():
    assert -9 < at(inversion.by_inversion, 0, quantile=stats.norm.ppf) < -8


@pytest.mark.parametrize(
    ("sampler", "arguments", "named"),
    [
        *((inversion.exponential, [bad], "rate") for bad in (0, -1, math.nan, math.inf, 1e-320)),
        (inversion.weibull, [math.nan, 1], "shape"),
        (inversion.weibull, [0.001, 1], "shape"),
        (inversion.weibull, [1, -1], "rate"),
        (inversion.poisson_process, [1, -1], "horizon"),
        (inversion.poisson_process, [1e9, 1], "rate . horizon"),
        (inversion.by_inversion, [lambda u: math.nan], "quantile"),
        (inversion.numerical_inversion, [lambda x: math.nan], "cdf"),
        (inversion.numerical_inversion, [lambda x: 0.0], "cdf"),
        (inversion.numerical_inversion, [lambda x: 1.0], "cdf"),
        (inversion.truncated, [stats.norm.cdf, stats.norm.ppf, 2, 1], "high"),
        (inversion.truncated, [stats.norm.cdf, stats.norm.ppf, 9, 10], "far tail"),
    ],
)
def test_bad_parameters_are_named(sampler, arguments, named):
    with pytest.raises(ValueError, match=named):
        sample(sampler, 1, *arguments, rng=1)


def test_a_quantile_out_of_reach_is_refused_with_the_last_point_tried():
    with pytest.raises(ValueError, match=r"cdf\(6.7e\+299\) must be 1, got 0"):
        inversion.generalised_inverse(lambda x: float(x >= 9e299), 0.5)
