"""The planner with one interval, and the ladder, against the plain recursion."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import io, singlemachine
from prodmaint._show import words
from prodmaint.papers._baselines import Effort
from prodmaint.papers._baselines.singlemachine import SingleMachine
from tests.singlemachine import reference
from tests.singlemachine.reference import PM, drawn, expected_cost, in_order, make

BASELINES = SingleMachine(singlemachine)


def at_nearest_break(interval):
    return lambda left, age: [0 if age == 0 or age + left[0] / 2 < interval else PM]


def in_service(seed, jobs):
    return replace(drawn(seed, jobs), age=[0, 6.5][seed % 2])


@pytest.mark.parametrize("seed", range(6))
def test_no_interval_beats_the_allowance_and_its_cost_is_exact(seed):
    problem = in_service(seed, 5)
    found = singlemachine.allowance(problem)
    rule = {"given": in_order, "nearest": at_nearest_break}[found.method]
    own = expected_cost(problem, rule(found.plan.interval or np.inf))
    assert found.objective == pytest.approx(own, abs=1e-6)
    for interval in range(2, 50, 4):
        assert own <= expected_cost(problem, in_order(interval)) + 1e-6


def test_the_nearest_break_is_taken_where_it_is_cheaper():
    # Only it can run 6 and 10 together, and yet do a PM between 11 and 4.
    problem = make([6, 10, 11, 4, 9], reference.Weibull(6, 24), pm_cost=9)
    found = singlemachine.allowance(problem)
    plain = expected_cost(problem, at_nearest_break(found.plan.interval))
    assert (found.method, found.objective) == ("nearest", pytest.approx(plain))
    assert plain < min(expected_cost(problem, in_order(interval)) for interval in range(41))


@pytest.mark.parametrize("seed", range(6))
def test_the_rungs_are_those_of_the_recursion_and_never_rise(seed):
    problem = in_service(seed, 4)
    rungs = BASELINES.rungs(problem, Effort())
    assert all(lower >= higher for lower, higher in itertools.pairwise(rungs.values()))
    first, third = (singlemachine.decomposition_interval(problem, n) for n in (1, 3))
    listed = [job.duration for job in problem.jobs]
    allowance = singlemachine.allowance(problem)
    in_turn = [
        expected_cost(problem, reference.next_job_or_pm, order)
        for order in (listed, sorted(listed), sorted(listed, reverse=True))
    ]
    for interval in third, allowance.plan.interval or np.inf:
        in_turn.append(reference.rule_cost(problem, "ffd", interval))
    plain = {
        "blind": expected_cost(problem, in_order(first)),
        "allowance": allowance.objective,
        "in_turn": min(in_turn),
        "joint": expected_cost(problem, reference.any_move),
    }
    assert rungs == pytest.approx(plain, abs=1e-6)


def test_without_time_there_is_still_a_plan_on_each_rung():
    problem = drawn(0)
    assert singlemachine.allowance(problem, time_limit=1e-12).status == "feasible"
    hurried = BASELINES.rungs(problem, Effort(time_limit=1e-12))
    assert hurried["joint"] >= expected_cost(problem, reference.any_move) - 1e-6
    assert hurried["joint"] <= hurried["blind"]


def comparison(problem, result, **options):
    summary = io.singlemachine.answer(problem, result, **options).summary
    return next(text for text in summary if text.startswith("Against"))


def test_the_answer_leads_with_the_saving_against_the_best_interval():
    problem = make([9, 9, 2, 9, 2, 2, 9], pm_cost=9)
    costs = {interval: expected_cost(problem, in_order(interval)) for interval in range(2, 43)}
    interval = min(costs, key=costs.get)
    saving = costs[interval] - expected_cost(problem, reference.any_move)
    text = comparison(problem, singlemachine.solve(problem))
    assert f"would pass {interval}), this plan saves {words.amount(saving)} (" in text
    assert "is worse by" in comparison(problem, singlemachine.simple_policy(problem))


def test_the_answer_owns_up_to_noise_and_to_a_short_search():
    problem = drawn(0)
    tuned = singlemachine.allowance(problem)
    lucky = replace(tuned, objective=tuned.objective - 1, std_error=0.6)
    assert "within the simulation's noise" in comparison(problem, lucky)
    assert "noise" not in comparison(problem, replace(lucky, std_error=0.4))
    assert "after a short search" in comparison(problem, tuned, time_limit=1e-12)
