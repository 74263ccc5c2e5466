import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate

from prodmaint import InvalidInputError
from prodmaint.lifetimes import Weibull
from prodmaint.opportunistic import (
    Component,
    Job,
    Planner,
    Plant,
    Problem,
    evaluate,
    groups,
    saving,
    solve,
)
from prodmaint.papers import zhou2012 as paper


def part(name="A", lifetime=None, **fields):
    defaults = {"pm_cost_rate": 10, "repair_cost": 200}
    return Component(name, lifetime or Weibull(2, 100), **defaults | fields)


def plant(*parts, pm_duration=2):
    return Plant(parts or [part()], downtime_cost=10, pm_duration=pm_duration)


@pytest.mark.parametrize("seed", range(40))
def test_three_candidates_find_the_best_of_all_splits(seed):
    random = np.random.default_rng(seed)
    base = paper.random_example(seed, downtime_cost=random.choice([1, 10])).plant
    aged = replace(
        base, components=[replace(c, age=random.uniform(0, 60)) for c in base.components]
    )
    planner = Planner(
        aged, epsilon=random.choice([0, 0.15]), correct_eq10=seed % 2 == 0, stopped=seed % 3 == 0
    )
    duration = random.uniform(5, 70)
    decision = planner.consider(duration)
    most = max(split.total_saving for split in decision.alternatives())
    assert decision.best().total_saving == pytest.approx(most)
    assert planner.step(duration) == decision.best()[:2]


@pytest.mark.parametrize("age", [0, 0.5, 30, 900])
@pytest.mark.parametrize(("shape", "duration"), [(1.1, 2), (2, 0.01), (6, 30)])
def test_the_penalty_is_the_integral_of_eq_7(age, shape, duration):
    one = plant(part(lifetime=Weibull(shape, 100)), pm_duration=duration)

    def rate(t):
        return (20 * duration + 200 * (t / 100) ** shape) / (t + duration)

    expected = integrate.quad(rate, age, one.intervals["A"].age, limit=200)[0]
    assert saving(one, one.components[0], age).penalty == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(("correct", "stops_saved"), [(False, 0), (True, 1)])
def test_eq_10_as_printed_undercounts_postponing_everything(correct, stops_saved):
    two = plant(part("A", age=30), part("B", age=30))
    decision = Planner(two, epsilon=0, correct_eq10=correct).consider(30)
    assert decision.split([False, False]).downtime_saving == stops_saved * two.stop_cost
    assert decision.split([True, True]).downtime_saving == two.stop_cost


def test_groups_are_measured_from_their_shortest_interval():
    example = paper.example().plant
    assert groups(example, "64321", 0.15) == (("1", "2"), ("3", "4"), ("6",))
    assert groups(plant(part("A"), part("B")), "AB", 0) == (("A",), ("B",))


def test_an_old_component_is_maintained_before_the_first_job():
    problem = Problem(plant(part(age=150)), [Job("J", 60)], tail="guarded")
    for method in ("exact", "paper", "advance"):
        first = solve(problem, method=method).plan.stops[0]
        assert (first.number, first.after_job, first.time) == (0, None, 0)


def test_a_pm_is_not_advanced_onto_a_new_component():
    planner = Planner(plant(), "advance")
    assert planner.step(500) == ((), ())
    assert planner.step(1) == (("A",), ())
    assert planner.ages == {"A": 1}


def test_a_pm_due_exactly_at_the_end_waits_for_the_next_job():
    one = plant()
    planner = Planner(one, "postpone")
    assert planner.step(one.intervals["A"].age) == ((), ())
    assert planner.step(1) == ((), ("A",))


@pytest.mark.parametrize("method", ["exact", "paper", "advance", "postpone"])
@pytest.mark.parametrize("pm_duration", [0, 2])
def test_a_component_that_does_not_wear_gets_no_pm(method, pm_duration):
    parts = part("steady", Weibull(1, 20)), part("young", Weibull(0.5, 20)), part("worn")
    jobs = [Job(str(k), 45) for k in range(4)]
    problem = Problem(plant(*parts, pm_duration=pm_duration), jobs, tail="guarded")
    schedule = solve(problem, method=method).plan.schedule
    assert schedule["steady"] == schedule["young"] == () != schedule["worn"]


PROBLEM = Problem(plant(), [Job("J", 5)])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: part(age=-1), "component 'A': age is -1, but must be at least 0"),
        (lambda: part(lifetime=5), "lifetime is 5, but must be of type Lifetime"),
        (lambda: plant(part(), part()), "components: name is 'A', but must be unique"),
        (lambda: plant(pm_duration="2"), "pm_duration is '2', but must be a number"),
        (lambda: Job("J", float("inf")), "job 'J': duration is inf, but must be a finite number"),
        (lambda: Problem(plant(), []), "jobs is [], but must have at least one entry"),
        (lambda: Problem(plant(), [Job("J", 0)]), "total duration is 0.0, but must be greater"),
        (lambda: replace(PROBLEM, horizon=6), "horizon is 6.0, but must be at most 5"),
        (lambda: replace(PROBLEM, tail="none"), "tail is 'none', but must be one of"),
        (lambda: solve(PROBLEM, method="paper", epsilon=-1), "epsilon is -1, but"),
        (lambda: evaluate(PROBLEM, {"B": [1]}), "a name in the schedule is 'B', but"),
        (
            lambda: evaluate(PROBLEM, {"A": [2]}),
            "stop is 2, but must be a whole number from 0 to 1",
        ),
        (lambda: Planner(plant()).step(-3), "duration is -3, but must be at least 0"),
    ],
)
def test_an_error_names_the_field_and_the_value(build, message):
    with pytest.raises(InvalidInputError, match=re.escape(message)):
        build()
