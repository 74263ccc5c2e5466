"""Machines that have an age, against the event-by-event simulator."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import flowshop
from prodmaint.flowshop import Job, Machine, Problem
from prodmaint.lifetimes import Weibull
from tests.flowshop import plain


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["profit", "makespan"])
@pytest.mark.parametrize("seed", range(16))
def test_every_method_finds_the_best_of_all_simulated_orders(seed, objective):
    problem, random = plain.awkward_shop(seed, 4, objective), np.random.default_rng(seed)
    machines = [replace(m, age=random.choice([0, 1, 2.5, 9, 14])) for m in problem.machines]
    problem = replace(problem, machines=machines)
    values = []
    for order in itertools.permutations(job.name for job in problem.jobs):
        value, _, stops = plain.simulate(problem, order)
        result = flowshop.evaluate(problem, order)
        assert result.objective == pytest.approx(float(value))
        starts = [[stop.start for stop in table.stops] for table in result.plan.timetables]
        assert starts == [pytest.approx([float(stop[0]) for stop in each]) for each in stops]
        values.append(float(value))
    best = max(values) if objective == "profit" else min(values)
    for method in ("exact", "greedy"):
        assert flowshop.solve(problem, method=method, iterations=50).objective == pytest.approx(
            best
        )


@pytest.mark.parametrize(
    ("age", "starts", "worn"), [(0, [10, 21], 1), (4, [6, 17], 1), (30, [0, 9, 20], 3)]
)
def test_the_first_cycle_is_what_is_left_of_it(age, starts, worn):
    """The threshold is met at age 10. A PM leaves a tenth of the time run, and takes 2."""
    saw = Machine("saw", Weibull(2, 10), threshold=np.exp(-1.1), pm_duration=2, age=age)
    problem = Problem([Job("a", [20])], [saw], objective="makespan")
    (table,) = flowshop.evaluate(problem, ["a"]).plan.timetables
    assert [stop.start for stop in table.stops] == starts
    assert [cycle.age for cycle in table.cycles[:2]] == [age, worn]
