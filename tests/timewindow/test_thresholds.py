from dataclasses import replace

import numpy as np
import pytest

from prodmaint import timewindow
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from tests.timewindow.plain import BELT, SMALL, needed, random_machine, stop_cost


def equation_2(problem, part, ages):
    off = needed(problem, part.name)
    access = sum(p.disassembly_duration for p in problem.components if p.name in off)
    failures = part.lifetime.cumulative_hazard(ages)
    cost = failures * stop_cost(problem, [part], []) + stop_cost(problem, [], [part])
    return cost / (ages + failures * (part.repair_duration + access) + part.pm_duration + access)


def test_the_small_machine_has_the_intervals_of_an_independent_computation():
    found = timewindow.thresholds(SMALL)
    intervals = [562.2743, 881.6948, 786.8439, 1530.8075]
    assert [t.interval for t in found] == pytest.approx(intervals, abs=5e-5)
    assert [t.cost_rate for t in found] == pytest.approx([0.7367, 1.1134, 1.2451, 0.6727], abs=5e-5)
    assert [t.disassembly_time for t in found] == [1, 3, 3.5, 1.5]
    assert found[0].reliability == pytest.approx(np.exp(-((562.2743 / 900) ** 2.5)))


@pytest.mark.parametrize("seed", range(20))
def test_no_age_within_the_horizon_beats_the_interval(seed):
    problem = random_machine(seed, kinds=(Weibull, Gamma, Lognormal))
    ages = np.linspace(1, problem.horizon, 2000)
    for part, own in zip(problem.components, timewindow.thresholds(problem), strict=True):
        rates = equation_2(problem, part, ages)
        assert timewindow.cost_rate(problem, part.name, ages[700]) == pytest.approx(rates[700])
        if own.interval is None:
            failures = part.lifetime.cumulative_hazard(problem.horizon)
            lost = failures * (part.repair_duration + own.disassembly_time)
            assert rates.min() >= failures * stop_cost(problem, [part], []) / (ages[-1] + lost)
        else:
            assert own.cost_rate <= rates.min() * (1 + 1e-12)


def test_a_slow_cheap_repair_still_has_an_optimal_interval():
    part = replace(BELT, repair_cost_rate=1, repair_duration=400, pm_cost_rate=900)
    problem = replace(SMALL, components=[part], downtime_cost=0)
    ages = np.arange(1.0, 20_000)
    best = ages[equation_2(problem, part, ages).argmin()]
    assert timewindow.thresholds(problem)[0].interval == pytest.approx(best, abs=1)


@pytest.mark.slow
@pytest.mark.parametrize("lifetime", [Weibull(1, 900), Weibull(0.6, 900), Gamma(0.9, 900)])
def test_a_component_that_does_not_wear_out_gets_no_pm_and_the_rest_do(lifetime):
    problem = replace(SMALL, components=[replace(BELT, lifetime=lifetime), *SMALL.components[1:]])
    plan = timewindow.solve(problem, method="joint", runs=100).plan
    assert plan.thresholds[0] == timewindow.Threshold("belt", 1, None, None, None)
    maintained = {name for stop in plan.first_stops for name in stop.maintained}
    assert maintained == {"bearing", "seal", "pump"}


def test_a_lognormal_component_gets_pm_although_its_hazard_dies_away():
    problem = replace(SMALL, components=[replace(BELT, lifetime=Lognormal(0.3, 900))])
    assert 400 < timewindow.thresholds(problem)[0].interval < 900
