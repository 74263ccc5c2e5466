import math

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from prodmaint import InvalidInputError
from prodmaint.lifetimes import Gamma, Lognormal, Weibull

PEERS = {Weibull: stats.weibull_min, Gamma: stats.gamma, Lognormal: stats.lognorm}
LIFETIMES = [kind(shape, 40) for kind in PEERS for shape in (0.5, 1, 2.7)]


@pytest.mark.parametrize("lifetime", LIFETIMES, ids=repr)
def test_agrees_with_scipy_in_the_body(lifetime):
    peer = PEERS[type(lifetime)](lifetime.shape, scale=lifetime.scale)
    ages = peer.ppf([0.001, 0.2, 0.5, 0.9, 0.9999])
    assert lifetime.survival(ages) == pytest.approx(peer.sf(ages))
    assert lifetime.hazard(ages) == pytest.approx(peer.pdf(ages) / peer.sf(ages))
    assert lifetime.mean == pytest.approx(peer.mean())
    assert lifetime.limited_mean(55) == pytest.approx(integrate.quad(peer.sf, 0, 55)[0])


@pytest.mark.parametrize("shape", [0.05, 0.7, 2, 9.5, 400])
@pytest.mark.parametrize("age", [1e-12, 0.3, 50, 110, 125, 760, 800, 1e3, 1e5, 1e12])
def test_gamma_is_accurate_at_both_ends(shape, age):
    with mpmath.workdps(60):
        alive = mpmath.gammainc(shape, age, regularized=True)
        failed = mpmath.gammainc(shape, 0, age, regularized=True) if age < shape else 1 - alive
        cumulative = -mpmath.log1p(-failed) if failed < 0.5 else -mpmath.log(alive)
        density = mpmath.mpf(age) ** (shape - 1) * mpmath.exp(-age) / mpmath.gamma(shape)
    close = {"rel": 1e-10, "abs": 1e-300}
    assert Gamma(shape, 1).cumulative_hazard(age) == pytest.approx(float(cumulative), **close)
    assert Gamma(shape, 1).hazard(age) == pytest.approx(float(density / alive), **close)


@pytest.mark.parametrize("age", [0.3, 2, 1e3, 1e30])
def test_lognormal_is_accurate_at_both_ends(age):
    with mpmath.workdps(80):
        z = mpmath.log(age) / mpmath.mpf(0.1)
        cumulative = float(-mpmath.log(mpmath.ncdf(-z)))
        hazard = float(mpmath.npdf(z) / mpmath.ncdf(-z) / 0.1 / age)
    assert Lognormal(0.1, 1).cumulative_hazard(age) == pytest.approx(cumulative, rel=1e-10, abs=0)
    assert Lognormal(0.1, 1).hazard(age) == pytest.approx(hazard, rel=1e-10, abs=0)


@pytest.mark.parametrize("lifetime", LIFETIMES, ids=repr)
def test_age_zero_gives_no_nan(lifetime):
    assert lifetime.cumulative_hazard(0) == lifetime.limited_mean(0) == 0
    assert lifetime.hazard(0) >= 0


@pytest.mark.parametrize("shape", [0.05, 0.5, 3])
def test_the_lognormal_hazard_peaks_where_it_says(shape):
    lifetime = Lognormal(shape, 10)
    around = lifetime.hazard(lifetime.hazard_peak * np.array([0.999, 1, 1.001]))
    assert around.argmax() == 1


def test_answers_in_the_shape_of_the_question():
    assert type(Gamma(2, 1).cumulative_hazard(3)) is float
    assert Gamma(2, 1).cumulative_hazard(np.full((2, 3), 900.0)).shape == (2, 3)


@pytest.mark.parametrize("bad", [0, -1, math.nan, math.inf, "2", None, True])
def test_a_bad_parameter_is_named_with_its_value(bad):
    with pytest.raises(InvalidInputError, match=f"shape is {bad!r}, but must"):
        Weibull(bad, 1)


@pytest.mark.parametrize("bad", [-1.0, math.nan, math.inf])
def test_a_bad_age_is_refused(bad):
    with pytest.raises(InvalidInputError, match=f"age is {bad}"):
        Weibull(2, 1).survival([1, bad])
