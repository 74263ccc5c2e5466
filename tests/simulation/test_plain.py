"""Each model's runs against a plain simulator's, on awkward problems, and against cases by hand."""

import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from scipy import stats

from benchmarks import inputs
from benchmarks.models.flowshop import with_repairs
from prodmaint import (
    InvalidInputError,
    flowshop,
    lotsizing,
    opportunistic,
    papers,
    singlemachine,
    timewindow,
)
from prodmaint.lifetimes import Gamma, Weibull
from tests.common import planned
from tests.flowshop.plain import awkward_shop
from tests.simulation.checks import FIT, assert_alike, assert_mean
from tests.timewindow.plain import random_machine


def assert_like_plain(runs, model, problem, result, count=1500):
    random, simulator = Random(0), inputs.of(model).simulator.run
    theirs = [simulator(random, problem, result) for _ in range(count)]
    ours = {"objective": runs.objectives, "failures": runs.failures, **runs.outcomes}
    for name in theirs[0]:
        assert_alike(ours[name], [run[name] for run in theirs])


@pytest.mark.parametrize("seed", range(5))
def test_lots_with_set_up_times_stock_and_surplus(seed):
    random = np.random.default_rng(seed)
    items = [
        lotsizing.Item(
            name,
            random.choice([0, 1, 2.5, 4], 6),
            setup_cost=12,
            holding_cost=1,
            unit_time=random.choice([0.5, 1]),
            setup_time=random.choice([0, 1]),
            stock=random.choice([0, 3]),
        )
        for name in "ABC"
    ]
    care = lotsizing.Maintenance(
        Weibull(2, 2.5), pm_cost=9, repair_cost=7, pm_capacity=1, repair_capacity=6
    )
    problem = lotsizing.Problem(items, 20, replace(care, age=1.5 if seed % 2 else None))
    best = lotsizing.solve(problem).plan
    lots = {
        each.item: np.add(each.production, [0, 0, 0, 0, 0, 1 if each.item == "A" else 0])
        for each in best.lots
    }
    result = lotsizing.evaluate(problem, best.calendar, lots)
    runs = lotsizing.simulate(problem, result)
    assert runs.chance("shortage") > 0.01
    assert_like_plain(runs, "lotsizing", problem, result, 4000)


def test_stock_of_one_item_does_not_cover_the_demand_for_another():
    items = [
        lotsizing.Item(name, demand, setup_cost=1, holding_cost=1)
        for name, demand in {"A": [0, 0, 9], "B": [0, 3, 0]}.items()
    ]
    care = lotsizing.Maintenance(Weibull(1, 10), pm_cost=0, repair_cost=1, repair_capacity=8)
    problem = lotsizing.Problem(items, [100, 10, 10], care)
    result = lotsizing.evaluate(problem, [1], {"A": [9, 0, 0], "B": [0, 3, 0]})
    runs = lotsizing.simulate(problem, result)
    assert runs.outcomes["shortage"].tolist() == runs.outcomes["overload"].tolist()
    assert_mean(runs.outcomes["shortage"], 1 - math.exp(-0.1))


def test_the_papers_optimum_does_not_fit_in_56_runs_of_100():
    problem, result = planned("lotsizing")
    loads = np.sum([each.load for each in result.plan.lots], axis=0)
    room = 15 - np.isin(range(1, 9), result.plan.calendar) - loads
    fits = np.where(loads > 0, stats.poisson.cdf(room // 5, result.plan.failures), 1)
    assert lotsizing.overload_chances(problem, result) == pytest.approx(1 - fits)
    assert round(1 - fits.prod(), 2) == 0.56
    assert_mean(lotsizing.simulate(problem, result).outcomes["overload"], 1 - fits.prod())


@pytest.mark.parametrize("tail", ["paper", "guarded"])
def test_a_plant_in_service_with_unfinished_cycles(tail):
    problem = replace(papers.zhou2012.random_example(3), tail=tail)
    parts = [replace(part, age=20 * j) for j, part in enumerate(problem.plant.components)]
    problem = replace(problem, plant=replace(problem.plant, components=parts))
    result = opportunistic.solve(problem, method="postpone")
    runs = opportunistic.simulate(problem, result)
    assert_mean(runs.objectives, result.objective)
    spent = replace(runs, objectives=runs.outcomes["spent"])
    assert_like_plain(spent, "opportunistic", problem, result)


@pytest.mark.parametrize("seed", range(8))
def test_a_line_with_skipped_machines_and_stops_at_jobs_ends(seed):
    problem = awkward_shop(seed, objective=["profit", "makespan"][seed // 2 % 2])
    machines = [
        replace(
            m, repair_duration=0 if i == 1 else 2.5, repair_cost=3, age=9 if i == seed % 3 else 0
        )
        for i, m in enumerate(problem.machines)
    ]
    problem = replace(problem, machines=machines)
    result = flowshop.simple_policy(problem)
    assert_like_plain(flowshop.simulate(problem, result), "flowshop", problem, result)


def test_very_many_failures_keep_their_mean_delay():
    saw = flowshop.Machine("saw", Weibull(1, 0.01), threshold=0.5, repair_duration=1)
    jobs = [
        flowshop.Job(name, [time], due=0, tardiness_cost=1) for name, time in [("A", 10), ("B", 30)]
    ]
    problem = flowshop.Problem(jobs, [saw])
    runs = flowshop.simulate(problem, flowshop.simple_policy(problem), runs=500)
    assert_mean(runs.objectives, -(10 + 1000) - (40 + 4000))


def test_the_best_threshold_is_that_of_minimal_repair_in_closed_form():
    # With perfect PM, H at the best interval is pm / (repair (shape - 1)).
    def best(repair_cost):
        life, costs = Weibull(2, 10), {"pm_cost": 10, "repair_cost": repair_cost}
        saw = flowshop.Machine("saw", life, threshold=0.5, replacement_cost=1e6, **costs)
        wear = {"age_reduction": 0, "hazard_increase": 0, "floor_cycles": False}
        problem = flowshop.Problem([flowshop.Job("A", [1000], due=1000)], [saw], **wear)
        return flowshop.best_threshold(problem, flowshop.simple_policy(problem), [0.1, 0.5, 0.9])

    for threshold in 0.1, 0.5, 0.9:
        assert best(10 / -math.log(threshold)).threshold == threshold
    assert best(0).threshold == 0.1


def test_a_threshold_that_leaves_no_time_to_work_is_left_out():
    problem = with_repairs(awkward_shop(1))
    result = flowshop.simple_policy(problem)
    assert list(flowshop.best_threshold(problem, result, [0.5, 0.9999], runs=20).means) == [0.5]
    for thresholds, words in ([0.9999], "leaves time to work"), ([70], "between 0 and 1"):
        with pytest.raises(InvalidInputError, match=words):
            flowshop.best_threshold(problem, result, thresholds)


@pytest.mark.parametrize(("order", "scenario", "age"), [(8, 1, 0), (1, 3, 250), (6, 2, 900)])
def test_first_fit(order, scenario, age):
    problem = replace(papers.hoyningen2015.instances(order, scenario)[-1], age=age)
    result = singlemachine.evaluate(problem, 390, method="ffd", runs=2)
    assert_like_plain(
        singlemachine.simulate(problem, result), "singlemachine", problem, result, 600
    )


@pytest.mark.parametrize("uncertainty", [None, FIT.uncertainty])
@pytest.mark.parametrize("life", [Weibull(2, 60), Gamma(3, 15)])
def test_first_fit_as_a_rule_of_ones_own_has_the_same_runs(life, uncertainty):
    jobs = [singlemachine.Job(f"J{n}", 5 + 7 * (n % 5)) for n in range(70)]
    problem = replace(planned("singlemachine")[0], jobs=jobs, lifetime=life, age=12)

    def first_fit(state):
        fitting = [job for job in state.jobs if state.age + job.duration <= 50 or not state.age]
        return max(fitting, key=lambda job: job.duration, default=None)

    built_in = singlemachine.evaluate(problem, 50, method="ffd", runs=2)
    ours, theirs = (
        singlemachine.simulate(problem, each, runs=15, uncertainty=uncertainty)
        for each in (first_fit, built_in)
    )
    assert ours.objectives == pytest.approx(theirs.objectives)
    assert (ours.failures + ours.outcomes["pms"]).max() > 32  # Beyond the lives drawn at first.


def test_one_job_is_late_unless_the_first_life_is_long_enough():
    problem = replace(planned("singlemachine")[0], jobs=[singlemachine.Job("A", 500)])
    result = singlemachine.solve(problem)
    runs, other = (singlemachine.simulate(problem, result, due=due) for due in (500, 1e9))
    assert_mean(runs.outcomes["late"], 1 - problem.lifetime.survival(500))
    assert other.chance("late") == 0 and other.mean == runs.mean


def test_a_result_that_does_not_hold_its_policy_is_refused():
    problem = replace(planned("singlemachine")[0], jobs=planned("singlemachine")[0].jobs[:9])
    own = singlemachine.solve(problem, method=lambda state: state.jobs[0])
    with pytest.raises(InvalidInputError, match="must be the rule's function"):
        singlemachine.simulate(problem, own)
    with pytest.raises(InvalidInputError, match="best policy of another problem"):
        singlemachine.simulate(replace(problem, age=300), singlemachine.solve(problem))
    with pytest.raises(InvalidInputError, match="must have the jobs of this problem"):
        singlemachine.simulate(problem, planned("singlemachine")[1])
    machine = planned("timewindow")[0]
    with pytest.raises(InvalidInputError, match="must be the rule's function"):
        timewindow.simulate(machine, timewindow.solve(machine, method=lambda state: [], runs=2))


@pytest.mark.parametrize("seed", range(3))
def test_the_window(seed):
    problem = random_machine(seed)
    result = timewindow.evaluate(problem, timewindow.Policy(200, 100))
    runs = timewindow.simulate(problem, result)
    assert runs.mean == pytest.approx(result.objective)
    assert_like_plain(runs, "timewindow", problem, result)


@pytest.mark.parametrize("uncertain", [False, True])
def test_a_window_as_a_rule_of_ones_own_has_the_same_runs(uncertain):
    problem, result = planned("timewindow")

    def within(state):
        return [name for name, time in state.due_in.items() if time <= 1200]

    drawn = {problem.components[1].name: FIT.uncertainty} if uncertain else None
    ours, theirs = (
        timewindow.simulate(problem, each, runs=30, uncertainty=drawn) for each in (within, result)
    )
    assert ours.objectives == pytest.approx(theirs.objectives)
