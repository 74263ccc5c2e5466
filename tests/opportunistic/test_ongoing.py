"""The ongoing tail, against enumeration and against plans that are rolled forward."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from benchmarks.ongoing.opportunistic import Yardstick, drawn, rolled, spent
from prodmaint import InvalidInputError, io, opportunistic
from prodmaint.lifetimes import Lognormal, Weibull
from prodmaint.opportunistic import Component, Job, Plant, Problem, evaluate, solve
from prodmaint.papers import zhou2012

PARTS = [
    Component("Knife", Weibull(4, 240), pm_cost_rate=45, repair_cost=900, age=90),
    Component("Heater", Weibull(6, 1300), pm_cost_rate=70, repair_cost=1000, age=250),
    Component("Belt", Weibull(4, 900), pm_cost_rate=75, repair_cost=1100, age=100),
]
WEEK = Problem(
    Plant(PARTS, downtime_cost=300, pm_duration=2),
    [Job(f"J{k}", 20) for k in range(1, 5)],
    tail="ongoing",
)


def said(problem, result=None):
    return " ".join(io.opportunistic.answer(problem, result or solve(problem)).summary)


def small(seed):
    """Two parts and three jobs. Every other horizon falls within a job."""
    problem = drawn(seed, jobs=3)
    plant = replace(problem.plant, components=problem.plant.components[:2])
    horizon = 0.8 * sum(job.duration for job in problem.jobs) if seed % 2 else None
    return Problem(plant, problem.jobs, horizon=horizon, tail="ongoing")


def test_a_week_replaces_only_what_ten_weeks_would():
    weeks = replace(WEEK, jobs=[Job(f"J{k}", 20) for k in range(1, 41)], tail="guarded")
    (stop,) = solve(WEEK).plan.stops
    assert stop == solve(weeks).plan.stops[0] and stop.components == ("Knife",)


@pytest.mark.parametrize("seed", range(4))
def test_the_proved_plan_is_the_cheapest_of_all_that_are_evaluated(seed):
    problem = small(seed)
    choices = [(), (0,), (1,), (2,), (3,), (0, 2), (0, 3), (1, 3)]
    costs = [evaluate(problem, {"C1": a, "C2": b}).objective for a, b in product(choices, repeat=2)]
    best = solve(problem)
    assert best.status == "optimal" and best.objective == pytest.approx(min(costs))


def test_all_but_the_tail_is_spent_within_the_horizon():
    result = solve(WEEK)
    paid = spent(WEEK, {name: set(stops) for name, stops in result.plan.schedule.items()})
    assert result.objective - result.breakdown["tail"] == pytest.approx(paid)
    assert result.plan.cost_rate == pytest.approx(paid / 80)
    runs = opportunistic.simulate(WEEK, result, runs=4000)
    assert runs.outcomes["spent"].mean() == pytest.approx(paid, rel=0.03)
    assert runs.mean - runs.outcomes["spent"].mean() == pytest.approx(result.breakdown["tail"])


def test_a_plant_that_is_left_new_or_does_not_wear_is_charged_nothing():
    assert evaluate(WEEK, {part.name: [4] for part in PARTS}).breakdown["tail"] == 0
    fuse = replace(PARTS[0], lifetime=Weibull(1, 70))
    result = solve(replace(WEEK, plant=replace(WEEK.plant, components=[fuse])))
    assert result.breakdown == pytest.approx(
        {"downtime": 0, "pm": 0, "repair": 900 * 80 / 70, "tail": 0}
    )


def test_short_plans_come_close_to_one_long_plan_on_average():
    sticks = [Yardstick(drawn(seed, jobs=32)) for seed in (20, 21)]

    def gap(length, tail):
        return np.mean([stick.gap(rolled(stick.problem, length, tail)) for stick in sticks])

    assert max(gap(3, "ongoing"), gap(8, "ongoing")) < 2 < gap(3, "guarded")


def test_a_part_whose_hazard_dies_away_is_not_put_off_for_ever():
    seal = Component("seal", Lognormal(0.3, 200), pm_cost_rate=10, repair_cost=900)
    jobs = [Job(str(k), 20) for k in range(30)]
    problem = Problem(Plant([seal], downtime_cost=100, pm_duration=2), jobs, tail="guarded")
    best = solve(problem).plan.schedule["seal"]
    assert abs(len(rolled(problem, 1, "ongoing")["seal"]) - len(best)) <= 1 < len(best)


def test_a_rolling_horizon_takes_the_ongoing_tail():
    assert opportunistic.rolling_horizon(WEEK, 1).plan == solve(WEEK).plan


def test_the_quoted_saving_is_what_rolling_both_plans_forward_gives():
    year = replace(drawn(22, jobs=60), tail="ongoing")
    quoted = re.search(r"saves \S+ \((\S+) %\)", said(replace(year, jobs=year.jobs[:6])))
    ours, theirs = (
        spent(year, rolled(year, 6, "ongoing", plan))
        for plan in (solve, opportunistic.simple_policy)
    )
    assert float(quoted[1]) == pytest.approx(100 * (1 - ours / theirs), abs=3)


@pytest.mark.parametrize("tail", ["paper", "guarded"])
def test_healthy_parts_at_the_last_stop_are_named_and_no_saving_is_claimed(tail):
    text = said(replace(WEEK, tail=tail))
    assert "replaces healthy parts: Heater and Belt." in text and "saves" not in text
    assert "use --tail ongoing. That would stop for PM after job J4 (Knife)." in text


def test_no_caveat_where_the_decision_is_the_same():
    example = zhou2012.example()
    assert "--tail" not in said(example) + said(WEEK, solve(WEEK, method="paper"))


def test_a_users_plan_is_not_faulted_for_leaving_healthy_parts_in():
    for tail in "guarded", "ongoing":
        problem = replace(WEEK, tail=tail)
        text = " ".join(
            io.compare(problem, evaluate(problem, {"Knife": [4]}), solve(problem)).summary
        )
        assert ("All of the difference" in text) == (tail == "guarded")
        assert ("does just as well" in text) == (tail == "ongoing")


def test_a_hazard_that_overflows_after_the_horizon_is_refused_only_with_the_flag():
    steep = [replace(PARTS[0], lifetime=Weibull(300, 10), age=0)]
    problem = replace(WEEK, plant=replace(WEEK.plant, components=steep), tail="paper")
    assert "leaves Knife overdue" in said(problem)
    with pytest.raises(InvalidInputError, match="finite number of failures"):
        solve(replace(problem, tail="ongoing"))


def test_the_plan_does_not_depend_on_the_unit_of_time():
    problem = replace(drawn(23, jobs=8), tail="ongoing")
    parts = [
        replace(c, lifetime=Weibull(c.lifetime.shape, 60 * c.lifetime.scale), age=60 * c.age)
        for c in problem.plant.components
    ]
    jobs = [Job(job.name, 60 * job.duration) for job in problem.jobs]
    minutes = replace(problem, plant=replace(problem.plant, components=parts), jobs=jobs)
    assert np.isclose(solve(minutes).objective, solve(problem).objective)
