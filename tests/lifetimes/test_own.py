"""Lifetimes from SciPy and from a function, against closed forms and quadrature."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from prodmaint import InvalidInputError, lifetimes, opportunistic, papers
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from tests.lifetimes import own
from tests.lifetimes.test_subclasses import ANSWERS


@pytest.mark.parametrize(
    ("frozen", "ours"),
    [
        (stats.weibull_min(2, 0, 50), Weibull(2, 50)),
        (stats.weibull_min(c=2, scale=50), Weibull(2, 50)),
        (stats.expon(scale=9), Weibull(1, 9)),
        (stats.gamma(3), Gamma(3, 1)),
        (stats.lognorm(s=0.5, scale=7), Lognormal(0.5, 7)),
    ],
)
def test_scipys_families_become_ours(frozen, ours):
    assert lifetimes.from_scipy(frozen) == ours


@pytest.mark.parametrize(
    "frozen",
    [
        stats.weibull_min(2.5, loc=30, scale=70),
        stats.fisk(3, scale=100),
        stats.gompertz(0.05, scale=30),
        stats.uniform(20, 80),
        stats.truncnorm(-3, np.inf, 90, 30),
        stats.lomax(2.5, scale=1e-3),
        stats.invgauss(0.3, scale=1e6),
        stats.exponweib(0.3, 2, scale=100),
    ],
    ids=lambda frozen: frozen.dist.name,
)
def test_any_other_distribution_keeps_its_survival_and_mean(frozen):
    life, ages = lifetimes.from_scipy(frozen), frozen.ppf([0.01, 0.3, 0.9, 0.9999])
    assert life.survival(ages) == pytest.approx(frozen.sf(ages), rel=1e-9)
    assert life.hazard(ages) == pytest.approx(frozen.pdf(ages) / frozen.sf(ages), rel=1e-2)
    assert life.mean == pytest.approx(frozen.mean(), rel=1e-7)
    area = integrate.quad(frozen.sf, 0, ages[2], points=[frozen.support()[0]], epsabs=0)[0]
    assert life.limited_mean(ages[2]) == pytest.approx(area, rel=1e-7)
    assert pickle.loads(pickle.dumps(life)).mean == life.mean
    assert replace(life, scale=2 * life.scale).mean == pytest.approx(2 * life.mean)


def test_a_mixture_of_scipys_newer_kind_is_taken():
    weibull = stats.make_distribution(stats.weibull_min)
    mixed = stats.Mixture([40 * weibull(c=6), 200 * weibull(c=3)], weights=[0.4, 0.6])
    assert lifetimes.from_scipy(mixed).mean == pytest.approx(own.mixture(100).mean)


@pytest.mark.slow
@pytest.mark.parametrize("answer", ANSWERS.values(), ids=ANSWERS)
def test_each_model_gives_a_weibulls_results_for_its_cumulative_hazard(answer):
    def given(shape, scale):
        return lifetimes.from_hazard(lambda age: math.pow(age / scale, shape))

    expected = answer(Weibull)
    assert answer(
        lambda k, s: lifetimes.from_scipy(stats.weibull_min(k, scale=s))
    ) == pytest.approx(expected, rel=0)
    assert answer(given) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("pm_cost", [0, 2, 10, 25, 39, 120])
@pytest.mark.parametrize("kind", own.KINDS)
def test_the_best_interval_is_the_lowest_of_several_dips(kind, pm_cost):
    life, ages = kind(100), np.linspace(0.005, 600, 120_000)
    hazards = life.cumulative_hazard(ages)
    alive = 0.005 + integrate.cumulative_trapezoid(np.exp(-hazards), ages, initial=0)
    minimal = lifetimes.minimal_repair_interval(
        life, pm_cost=pm_cost, repair_cost=40, service_life=600
    )
    least = min(((pm_cost + 40 * hazards) / ages).min(), 40 * hazards[-1] / 600)
    assert minimal.cost_rate == pytest.approx(least, rel=1e-5, abs=1e-6)
    renewed = lifetimes.age_replacement_interval(life, pm_cost=pm_cost, failure_cost=40)
    least = ((40 - (40 - pm_cost) * np.exp(-hazards)) / alive).min()
    assert renewed.cost_rate == pytest.approx(min(least, 40 / life.mean), rel=1e-4, abs=1e-6)


def test_a_survival_that_underflows_is_not_taken_for_wear():
    life = lifetimes.from_hazard(lambda t: -np.log(0.5 * np.exp(-t) + 0.5 * np.exp(-t / 9)))
    assert life.hazard(1e6) == pytest.approx(1 / 9, rel=1e-4)
    assert not lifetimes.minimal_repair_interval(life, pm_cost=1, repair_cost=9).pays


def test_a_function_may_take_one_age_at_a_time():
    life = lifetimes.from_hazard(lambda t: 0.0 if t < 50 else math.expm1((t - 50) / 20))
    assert life.cumulative_hazard([10, 70, 1e9]) == pytest.approx([0, math.e - 1, math.inf])


def test_a_lognormal_component_may_gain_from_pm_although_it_has_no_interval():
    problem = papers.zhou2012.example()
    part = replace(problem.plant.components[0], lifetime=Lognormal(0.3, 80), repair_cost=900)
    result = opportunistic.solve(replace(problem, plant=replace(problem.plant, components=[part])))
    assert result.status == "optimal" and result.plan.stops


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda t: np.exp(-t), "be 0 at age 0, and it is 1. Is it the survival function"),
        (lambda t: 1 - np.exp(-t), "Is it the distribution function"),
        (lambda t: 0 * t, "grow without bound"),
        (lambda t: -t, "never fall"),
        (lambda t: t + 2 * np.sin(t), "never fall"),
        (lambda t: t * np.exp(-t), "never fall"),
        (lambda t: np.nan * t, "be a number at every age"),
        (lambda t: np.sqrt(t - 5), "be a number at every age"),
        (lambda t: "many", "number"),
        (lambda t: None, "number"),
        (lambda: 1, "take an age and return a number"),
        (3, "be a function of age"),
    ],
)
def test_what_is_no_cumulative_hazard_is_refused(function, words):
    with pytest.raises(InvalidInputError, match=words) as error:
        lifetimes.from_hazard(function)
    assert "?." not in str(error.value)


@pytest.mark.parametrize(
    ("frozen", "words"),
    [
        (stats.norm(100, 50), "no ages below 0"),
        (stats.poisson(3), "continuous"),
        (stats.gamma, "with its parameters"),
        (stats.gamma(-1), "valid value"),
        (stats.gamma([1, 2]), "valid value"),
        ("weibull", "continuous"),
    ],
)
def test_what_is_no_distribution_of_a_life_is_refused(frozen, words):
    with pytest.raises(InvalidInputError, match=words):
        lifetimes.from_scipy(frozen)


class HalfFailAtThree(stats.rv_continuous):
    def _cdf(self, x):
        return -np.expm1(-x) / 2 + (x >= 3) / 2


@pytest.mark.parametrize(
    ("frozen", "words"),
    [
        (stats.Binomial(n=10, p=0.3), "it is discrete"),
        (stats.make_distribution(stats.poisson)(mu=50), "it is discrete"),
        (stats.geom(0.01), "it is discrete"),
        (stats.rv_discrete(values=([1, 2], [0.5, 0.5]))(), "it is discrete"),
        (stats.Binomial, "continuous distribution with its parameters"),
        (HalfFailAtThree(a=0)(), "the one age 3 has a chance of its own"),
    ],
)
def test_a_life_that_is_discrete_even_in_part_is_refused(frozen, words):
    with pytest.raises(InvalidInputError, match=words):
        lifetimes.from_scipy(frozen)


@pytest.mark.parametrize("frozen", [stats.gamma(0.05, loc=5), stats.uniform(100, 1e-3)])
def test_a_steep_survival_is_not_taken_for_a_discrete_one(frozen):
    assert lifetimes.from_scipy(frozen).mean == pytest.approx(frozen.mean())
