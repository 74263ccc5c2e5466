import math

import numpy as np
import pytest
from scipy import integrate, stats

from prodmaint import InvalidInputError
from prodmaint.lifetimes import (
    Gamma,
    Lognormal,
    Weibull,
    age_replacement_interval,
    age_replacement_intervals,
    minimal_repair_interval,
    minimal_repair_intervals,
)

PEERS = {Weibull: stats.weibull_min, Gamma: stats.gamma, Lognormal: stats.lognorm}


@pytest.mark.parametrize("scale", [1e-6, 100, 1e9])
@pytest.mark.parametrize("shape", [1.001, 2, 30])
def test_weibull_minimal_repair_has_its_closed_form(shape, scale):
    best = minimal_repair_interval(Weibull(shape, scale), pm_cost=10, repair_cost=40)
    age = scale * (10 / 40 / (shape - 1)) ** (1 / shape)
    assert best.age == pytest.approx(age, rel=1e-10, abs=0)
    assert best.cost_rate == pytest.approx(10 * shape / (shape - 1) / age, rel=1e-10, abs=0)


@pytest.mark.parametrize("seed", range(30))
def test_no_age_on_a_fine_grid_is_cheaper(seed):
    random = np.random.default_rng(seed)
    kind = list(PEERS)[seed % 3]
    lifetime = kind(random.uniform(0.1, 1.2) if kind is Lognormal else random.uniform(1, 5), 10)
    peer = PEERS[kind](lifetime.shape, scale=10)
    pm, failure, duration = random.uniform(1, 10), random.uniform(5, 60), random.uniform(0, 1)
    ages = np.linspace(0, peer.isf(1e-6), 40_001)

    cycle = integrate.cumulative_simpson(peer.sf(ages), x=ages)
    rates = (pm * peer.sf(ages[1:]) + failure * peer.cdf(ages[1:])) / cycle
    best = age_replacement_interval(lifetime, pm_cost=pm, failure_cost=failure)
    assert best.cost_rate == pytest.approx(min(rates.min(), failure / peer.mean()), rel=1e-5)

    rates = (pm - failure * peer.logsf(ages)) / (ages + duration)
    without_pm = -failure * peer.logsf(ages[-1]) / ages[-1]
    best = minimal_repair_interval(
        lifetime, pm_cost=pm, repair_cost=failure, pm_duration=duration, service_life=ages[-1]
    )
    assert best.cost_rate == pytest.approx(min(rates.min(), without_pm), rel=1e-5)


@pytest.mark.parametrize(
    ("lifetime", "repair_cost", "rate", "reason"),
    [
        (Weibull(1, 100), 40, 0.4, "does not rise"),
        (Weibull(0.6, 100), 40, 0, "does not rise"),
        (Gamma(0.6, 100), 40, 0.4, "does not rise"),
        (Weibull(3, 100), 0, 0, "repairs cost nothing"),
        (Lognormal(0.3, 100), 40, 0, "falls to zero"),
        # The dip lies near age e ** 250, and saves nothing that a float can hold.
        (Gamma(1.001, 100), 40, 0.4, "no interval saves"),
    ],
)
def test_minimal_repair_says_when_pm_never_pays(lifetime, repair_cost, rate, reason):
    best = minimal_repair_interval(lifetime, pm_cost=10, repair_cost=repair_cost)
    assert (best.pays, best.age, best.cost_rate) == (False, math.inf, pytest.approx(rate))
    assert "never pays" in str(best) and reason in str(best)


@pytest.mark.parametrize(
    ("lifetime", "failure_cost"),
    [(Weibull(1, 9), 40), (Weibull(3, 9), 10), (Weibull(1.02, 9), 15), (Gamma(2, 9), 15)],
)
def test_age_replacement_says_when_pm_never_pays(lifetime, failure_cost):
    best = age_replacement_interval(lifetime, pm_cost=10, failure_cost=failure_cost)
    assert not best.pays and best.reason
    assert best.cost_rate == failure_cost / lifetime.mean


def test_free_pm_is_done_without_pause():
    assert minimal_repair_interval(Weibull(2, 9), pm_cost=0, repair_cost=1).age == 0
    assert age_replacement_interval(Gamma(2, 9), pm_cost=0, failure_cost=1).age == 0


def test_a_negative_cost_is_named():
    with pytest.raises(InvalidInputError, match="repair_cost is -4, but must be at least 0"):
        minimal_repair_interval(Weibull(2, 9), pm_cost=1, repair_cost=-4)


class PlainWeibull(Weibull):
    """Only a Weibull itself gets the quick solvers, so this one gets the general root finder."""


def plant(size=300):
    """Return components of every kind, with the odd free PM, free repair and hazard near flat."""
    random = np.random.default_rng(0)
    kinds = random.choice([Weibull, Gamma, Lognormal], size, p=[0.9, 0.05, 0.05])
    shapes = np.where(random.random(size) < 0.1, 0.7, 1 + 10 ** random.uniform(-3, 1.3, size))
    scales = 10 ** random.uniform(-3, 6, size)
    pm, failure, stop = 10 ** random.uniform(-2, 2, (3, size)) * (random.random((3, size)) > 0.1)
    lifetimes = [kind(*each) for kind, *each in zip(kinds, shapes, scales, strict=True)]
    return lifetimes, pm, failure, stop * scales / 100


def general(lifetime):
    return PlainWeibull(lifetime.shape, lifetime.scale) if type(lifetime) is Weibull else lifetime


@pytest.mark.parametrize("lives", [None, 1.5])
def test_the_quick_weibull_interval_is_the_general_one(lives):
    for lifetime, pm, repair, stop in zip(*plant(100), strict=True):
        terms = {"pm_cost": pm, "repair_cost": repair, "pm_duration": stop}
        terms["service_life"] = lives and lives * lifetime.scale
        quick, plain = (minimal_repair_interval(x, **terms) for x in (lifetime, general(lifetime)))
        assert quick.reason == plain.reason
        assert quick.age == pytest.approx(plain.age, rel=1e-8, abs=1e-300)
        assert quick.cost_rate == pytest.approx(plain.cost_rate, rel=1e-10, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("many", "one", "names"),
    [
        (minimal_repair_intervals, minimal_repair_interval, "pm_cost repair_cost pm_duration"),
        (age_replacement_intervals, age_replacement_interval, "pm_cost failure_cost"),
    ],
)
def test_many_intervals_at_once_are_the_general_ones(many, one, names):
    lifetimes, *columns = plant()
    terms = dict(zip(names.split(), columns, strict=False))
    found = many(lifetimes, **terms)
    plain = [
        one(general(lifetime), **{name: column[i] for name, column in terms.items()})
        for i, lifetime in enumerate(lifetimes)
    ]
    assert found.ages == pytest.approx([best.age for best in plain], rel=1e-8, abs=1e-300)
    assert found.cost_rates == pytest.approx([best.cost_rate for best in plain], rel=1e-10, abs=0)
    assert 30 < np.isfinite(found.ages).sum() < 270


def test_one_cost_serves_all_components():
    found = minimal_repair_intervals([Weibull(2, 100), Weibull(1, 100)], pm_cost=10, repair_cost=40)
    assert np.array(found) == pytest.approx(np.array([[50, math.inf], [0.4, 0.4]]))


@pytest.mark.parametrize(
    ("second", "pm_cost", "field"),
    [
        (Weibull(2, 9), [1, -1], "pm_cost[1]"),
        (Weibull(2, 9), [1], "the length of pm_cost"),
        (Weibull(2, 9), math.nan, "pm_cost"),
        ((2, 9), 1, "lifetimes[1]"),
    ],
)
def test_a_bad_component_among_many_is_named(second, pm_cost, field):
    with pytest.raises(InvalidInputError) as error:
        minimal_repair_intervals([Weibull(2, 9), second], pm_cost=pm_cost, repair_cost=4)
    assert error.value.field == field
