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
    minimal_repair_interval,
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
