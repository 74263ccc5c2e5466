"""A line whose parts are in series, against sums by hand and a plain simulator."""

import itertools
import random

import numpy as np
import pandas as pd
import pytest

from prodmaint import io, lotsizing

# Each part's Weibull shape, scale and age, in periods.
PARTS = {"belt": (3, 4, 3.5), "knife": (2, 2.5, 0.5), "motor": (1, 3, 2)}
FIT = pd.DataFrame(
    [(name, *values, "periods") for name, values in PARTS.items()],
    columns=["component", "shape", "scale", "age", "time_unit"],
)
ITEMS = pd.DataFrame({"item": ["bolt"], "setup_cost": [400], "holding_cost": [1]})
DEMAND = pd.DataFrame({"period": [1, 2, 3, 4], "bolt": [40, 40, 40, 40]})


def line(fit=FIT, pm_cost=100, **options):
    costs = {"pm_cost": pm_cost, "repair_cost": 30, "repair_capacity": 10}
    return io.lotsizing.read(ITEMS, DEMAND, capacity=120, fit=fit, **costs, **options)


def plain_failures(calendar, draws):
    """Draw each part's failures one by one, and count them by period."""
    counts = [0] * 4
    for shape, scale, age in PARTS.values():
        for t in range(4):
            if t + 1 in calendar:
                age = 0
            hazard = (age / scale) ** shape
            while scale * (hazard := hazard + draws.expovariate(1)) ** (1 / shape) < age + 1:
                counts[t] += 1
            age += 1
    return counts


@pytest.mark.parametrize("pm_cost", [100, 900])
def test_the_service_level_covers_the_failures_of_all_parts(pm_cost):
    problem, draws = line(pm_cost=pm_cost, service=0.95), random.Random(0)
    result = lotsizing.solve(problem)
    failures = np.array([plain_failures(result.plan.calendar, draws) for _ in range(5000)])
    assert failures.mean(axis=0) == pytest.approx(result.plan.failures, rel=0.06)
    overloads = (np.array(result.plan.lots[0].load) + 10 * failures > 120).mean(axis=0)
    assert 0.005 < overloads.max() < 0.06
    assert lotsizing.overload_chances(problem, result) == pytest.approx(overloads, abs=0.01)
    runs = io.simulate(problem, result, runs=5000)
    assert runs.risks["overload"] == pytest.approx(overloads, abs=0.015)
    assert runs.failures.mean() == pytest.approx(failures.sum(axis=1).mean(), rel=0.03)


def test_the_tail_of_a_line_without_pm_starts_from_each_parts_own_age():
    def hazard(ages):
        return sum((age / p[1]) ** p[0] for age, p in zip(ages, PARTS.values(), strict=True))

    wait = np.linspace(0, 60, 60_001)
    rate = ((9000 + 30 * hazard([wait[1:]] * 3)) / wait[1:]).min()
    later = hazard([age + 4 + wait for _, _, age in PARTS.values()])
    least = (9000 + 30 * (later - later[0]) - rate * wait).min()
    result = lotsizing.evaluate(line(pm_cost=9000, tail="guarded"), [])
    assert result.breakdown["tail"] == pytest.approx(least, rel=1e-4)


def test_the_optimum_is_the_best_of_all_calendars():
    problem = line(tail="guarded")
    calendars = [c for n in range(5) for c in itertools.combinations(range(1, 5), n)]
    least = min(lotsizing.evaluate(problem, each).objective for each in calendars)
    assert lotsizing.solve(problem).objective == pytest.approx(least)


def test_the_tables_and_settings_give_the_line_back():
    problem = line(service=0.9)
    again = io.lotsizing.read(**io.lotsizing.tables(problem), **io.lotsizing.settings(problem))
    assert again == problem


def test_one_row_can_still_be_chosen():
    problem = line(where={"component": "knife"})
    assert (problem.maintenance.lifetime.scale, problem.maintenance.age) == (2.5, 0.5)


def test_a_doubt_names_the_part_that_runs_past_its_records():
    problem = line(FIT.assign(oldest_age=[5, 5, 9]))
    (doubt,) = io.doubts(problem, lotsizing.evaluate(problem, []))
    assert "past the records of belt. It lets belt reach age 7.5" in doubt
