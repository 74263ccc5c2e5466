"""The allowance, the scenarios of failures, and the rungs that they give."""

import itertools
import math
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

from prodmaint import flowshop, io
from prodmaint._engine.deadline import NEVER
from prodmaint.flowshop import Job, Machine, Problem, evaluate, solve
from prodmaint.flowshop._scenarios import Sample, Setting, Station, mean_cost
from prodmaint.lifetimes import Weibull
from prodmaint.papers import chen2015
from prodmaint.papers._baselines import Effort
from prodmaint.papers._baselines.flowshop import FlowShop
from tests.flowshop.plain import awkward_shop

BASELINES = FlowShop(flowshop)
PERFECT = {"policy": "periodic", "age_reduction": 0, "hazard_increase": 0, "floor_cycles": False}


def with_repairs(problem, duration, cost):
    machines = [replace(m, repair_duration=duration, repair_cost=cost) for m in problem.machines]
    return replace(problem, machines=machines)


def setting_of(problem):
    machines = range(len(problem.machines))
    return Setting([Station(problem, i) for i in machines], np.zeros(len(machines)))


def saw(cycle, **options):
    """A machine whose first cycle has that length."""
    return Machine("saw", Weibull(2, 100), threshold=math.exp(-((cycle / 100) ** 2)), **options)


def test_the_blind_planner_gets_the_mean_of_the_orders_that_tie():
    # Without stops neither job is late. With the PM of 5 after 12 hours, A is 5 late if it is last.
    jobs = [Job("A", [10], due=20, tardiness_cost=1), Job("B", [10], due=25, tardiness_cost=1)]
    problem = Problem(jobs, [saw(12, pm_duration=5, pm_cost=7)], **PERFECT)
    blind = [BASELINES.rungs(problem, Effort(seed=seed))["blind"] for seed in range(12)]
    assert fmean(blind) == pytest.approx(7 + 2.5, abs=0.6)  # Three standard errors.
    costs = BASELINES.rungs(problem, Effort())
    assert (costs["allowance"], costs["in_turn"], costs["joint"]) == (7, 7, None)
    assert flowshop.allowance(problem).plan.sequence == ("A", "B")


@pytest.mark.parametrize("seed", range(3))
def test_the_allowance_is_the_best_order_for_its_stretched_times(seed):
    problem = chen2015.random_shop(5, 3, seed, tightness=0.7)
    found = flowshop.allowance(problem)
    tables = found.plan.timetables
    lost = np.array([sum(stop.end - stop.start for stop in table.stops) for table in tables])
    work = np.array([table.operating_time for table in tables])
    slower = 1 + found.rule.stretch * (
        lost.sum() / work.sum() if found.rule.common else lost / work
    )
    believed = Problem(
        [replace(job, times=job.times * slower) for job in problem.jobs],
        [Machine(machine.name) for machine in problem.machines],
    )
    orders = itertools.permutations(job.name for job in problem.jobs)
    best = max(orders, key=flowshop.Evaluator(believed))
    assert found.plan.sequence == best
    assert found.objective == evaluate(problem, best).objective
    assert found.evaluations is None


def test_without_time_there_is_still_a_plan_on_each_rung():
    problem = with_repairs(chen2015.random_shop(12, 3), 4, 100)
    found = flowshop.allowance(problem, time_limit=1e-9)
    assert found.objective == evaluate(problem, found.plan.sequence).objective
    assert all(cost > 0 for cost in BASELINES.rungs(problem, Effort(time_limit=1e-9)).values())


@pytest.mark.parametrize("objective", ["profit", "makespan"])
@pytest.mark.parametrize("seed", range(5))
def test_no_rung_costs_more_than_the_one_below(seed, objective):
    problem = awkward_shop(seed, objective=objective)
    costs = BASELINES.rungs(problem, Effort(seed=seed))
    assert costs["blind"] >= costs["allowance"] >= costs["in_turn"] - 1e-9
    assert costs["in_turn"] == pytest.approx(BASELINES.cost(solve(problem, method="exact")))
    assert costs["joint"] is None


@pytest.mark.parametrize("seed", range(3))
def test_nor_does_one_where_repairs_cost_only_money(seed):
    costs = BASELINES.rungs(with_repairs(awkward_shop(seed), 0, 30), Effort(seed=seed))
    assert costs["blind"] >= costs["allowance"] >= costs["in_turn"] - 1e-9 >= costs["joint"] - 2e-9


@pytest.mark.parametrize("objective", ["profit", "makespan"])
@pytest.mark.parametrize("seed", range(3))
def test_the_scenarios_agree_with_the_simulation(seed, objective):
    problem = with_repairs(awkward_shop(seed, objective=objective), 1.5, 0)
    result, setting = flowshop.simple_policy(problem), setting_of(problem)
    shop, order = setting.model.shop, np.arange(len(problem.jobs))
    lost = setting.repair_times(Sample(4000, seed))
    value = setting.model.objective
    assert value(mean_cost(shop, 0 * lost, order)) == pytest.approx(result.objective)
    runs = flowshop.simulate(problem, result, runs=4000)
    error = runs.objectives.std() * math.sqrt(2 / 4000)
    assert value(mean_cost(shop, lost, order)) == pytest.approx(runs.mean, abs=4 * error + 1e-9)


@pytest.mark.parametrize("work", [30, 130, 1000])
def test_the_end_of_the_horizon_does_not_move_the_best_threshold(work):
    # The cost per hour is (100 + 400 (T / 100)^2) / T: 5 at the given T of 100, and 4 at T = 50.
    machine = saw(100, pm_cost=100, repair_cost=400)
    problem = Problem([Job("A", [work], due=0)], [machine], **PERFECT)
    costs = BASELINES.rungs(problem, Effort())
    assert (costs["in_turn"], costs["joint"]) == pytest.approx((5 * work, 4 * work))


@pytest.mark.parametrize("work", [30, 130, 450])
def test_a_life_is_paid_for_as_it_is_used(work):
    # A life has three cycles of 50 hours, two PMs, a replacement, and 3 / 4 of a failure.
    machine = saw(50, pm_cost=10, replacement_cost=100, repair_cost=40, cycles_per_life=3)
    machine = replace(machine, pm_duration=1, replacement_duration=10, repair_duration=4)
    problem = Problem([Job("A", [work], due=0)], [machine], **PERFECT | {"policy": "aperiodic"})
    station = Station(problem, 0)
    assert station.paid + station.wear_left == pytest.approx([work, work / 10])


def test_with_repairs_the_searches_come_near_the_best_of_an_enumeration():
    problem = with_repairs(chen2015.random_shop(4, 1, tightness=0.3), 20, 500)
    costs = BASELINES.rungs(problem, Effort())
    assert costs == BASELINES.rungs(problem, Effort())
    given = flowshop.Planners(problem, 0, (2000, 0), NEVER).given
    orders, judging = np.array(list(itertools.permutations(range(4)))), Sample(2000, 0)
    assert costs["in_turn"] == pytest.approx(given.costs(orders, judging).min())
    stations = map(given.stations[0].at, np.geomspace(0.05, 5, 30))
    least = min(Setting([each], given.prices).costs(orders, judging).min() for each in stations)
    assert costs["joint"] == pytest.approx(least, rel=0.01)
    assert costs["joint"] < 0.99 * costs["in_turn"]
    assert min(BASELINES.rivals(problem, Effort()).values()) > 0.99 * least


def test_the_answer_leads_its_comparison_with_the_allowance():
    jobs = [Job("B", [10], due=25, tardiness_cost=1), Job("A", [10], due=20, tardiness_cost=1)]
    problem = Problem(jobs, [saw(12, pm_duration=5, pm_cost=7)], **PERFECT)
    rule = "Against the order for times that are stretched by each machine's mean downtime"
    best, listed = solve(problem), flowshop.simple_policy(problem)
    assert io.flowshop.answer(problem, best).summary[-2] == (
        f"{rule}, this plan gains nothing: the two do equally well. "
        "Running the jobs as they are listed gives -12, so this plan gains 5."
    )
    saving = io.flowshop.answer(problem, listed).summary[3]
    assert saving.startswith(f"{rule}, this plan is worse by 5 (from -7).")
    unmaintained = replace(problem, machines=[Machine("saw")])
    assert "no downtime" in io.flowshop.answer(unmaintained, solve(unmaintained)).summary[-2]


def test_the_answer_says_when_the_allowance_had_less_effort():
    problem = chen2015.random_shop(14, 3)
    result = solve(problem, method="greedy", iterations=20)
    assert "shorter search" in io.flowshop.answer(problem, result, time_limit=1e-9).summary[-2]
    assert "shorter search" not in io.flowshop.answer(problem, result).summary[-2]
