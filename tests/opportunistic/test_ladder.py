"""The allowance, the search over the jobs' order, and the rungs that they give."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import io, opportunistic
from prodmaint._engine.deadline import NEVER
from prodmaint.lifetimes import Lognormal, Weibull
from prodmaint.opportunistic import Component, Job, Plant, Problem, evaluate, solve
from prodmaint.opportunistic._allowance import Rule
from prodmaint.papers import zhou2012
from prodmaint.papers._baselines import Effort
from prodmaint.papers._baselines.opportunistic import Opportunistic

BASELINES = Opportunistic(opportunistic)


def problem_of(scales, durations, ages=(0, 0), **options):
    """With a shape of 2, a part's best interval is its scale at a free stop, and twice it alone."""
    parts = [
        Component(name, Weibull(2, scale), pm_cost_rate=100e9, repair_cost=100, age=age)
        for name, scale, age in zip("ab", scales, ages, strict=False)
    ]
    jobs = [Job(str(k), duration) for k, duration in enumerate(durations)]
    return Problem(Plant(parts, downtime_cost=300e9, pm_duration=1e-9), jobs, **options)


def awkward_plant(seed, jobs=5):
    """Parts in service, some that do not wear, jobs of no length, and a horizon within a job."""
    random = np.random.default_rng(seed)
    lifetimes = [Weibull(2.5, 60), Weibull(1.7, 200), Weibull(0.8, 90), Lognormal(0.3, 80)]
    parts = [
        Component(
            str(j),
            lifetimes[random.integers(4)],
            pm_cost_rate=random.choice([0, 10, 30]),
            repair_cost=random.choice([0, 200, 200, 900]),
            age=random.choice([0, 20, 150]),
        )
        for j in range(3)
    ]
    durations = [*random.choice([0, 10, 25, 40, 70], jobs - 1), 35]
    plant = Plant(parts, downtime_cost=random.choice([0, 10, 80]), pm_duration=2)
    horizon = random.choice([0.1, 0.8, 1, 1]) * sum(durations)
    jobs = [Job(str(k), duration) for k, duration in enumerate(durations)]
    return Problem(plant, jobs, horizon=horizon, tail="guarded")


@pytest.mark.parametrize(
    ("rule", "a", "b"),
    [
        # The breaks are 10 hours apart. Alone, a is due after 26 hours and b after 74.
        (Rule("own"), (3, 6, 9), (7,)),
        (Rule("own", rounding=0), (2, 4, 6, 8), (7,)),
        (Rule("own", rounding=1 - 1e-9), (3, 6, 9), (8,)),
        (Rule("common", 24), (2, 4, 6, 8), (2, 4, 6, 8)),
        # At a free stop they are due after 13 and 37 hours.
        (Rule("multiples", 20), (2, 4, 6, 8), (4, 8)),
        (Rule("multiples", 12), (1, 2, 3, 4, 5, 6, 7, 8, 9), (3, 6, 9)),
        (Rule("powers", 12), (1, 2, 3, 4, 5, 6, 7, 8, 9), (5,)),
        (Rule("multiples", 24, phase=1), (2, 5, 7), (5,)),
        (Rule("threshold", threshold=1), (3, 6, 9), (6,)),
    ],
)
def test_each_rule_stops_where_it_says(rule, a, b):
    plan = opportunistic.Tuner(problem_of((13, 37), [10] * 10)).best([rule]).plan
    before_the_last = [tuple(k for k in plan.schedule[name] if k < 10) for name in "ab"]
    assert before_the_last == [a, b]


def test_like_parts_get_the_interval_of_the_closed_form():
    # A stop for both costs 500, and their repairs 200 (T / 19)^2, so that the best T is 30.04.
    problem = problem_of((19, 19), [10] * 12, tail="guarded")
    found = opportunistic.allowance(problem)
    assert found.plan.schedule == {"a": (3, 6, 9, 12), "b": (3, 6, 9, 12)}
    assert found.objective == pytest.approx(4 * (500 + 200 * (30 / 19) ** 2))
    assert not found.cut_short


def test_an_overdue_part_is_renewed_before_the_first_job():
    assert 0 in opportunistic.allowance(problem_of((19, 19), [10] * 6, (90, 0))).plan.schedule["a"]


@pytest.mark.parametrize("seed", range(8))
def test_the_allowance_is_the_cheapest_of_its_rules_by_the_plain_evaluator(seed):
    problem = awkward_plant(seed)
    tuner = opportunistic.Tuner(problem)
    rules = tuner.rules()[::67]
    costs = [evaluate(problem, tuner.best([rule]).plan.schedule).objective for rule in rules]
    assert tuner.best(rules).objective == pytest.approx(min(costs))


def test_the_allowance_does_not_exploit_the_papers_tail():
    problem = zhou2012.example()
    found = opportunistic.allowance(problem)
    assert found.plan == replace(
        opportunistic.allowance(replace(problem, tail="guarded")).plan,
        cost_rate=found.plan.cost_rate,
    )
    assert found.objective == evaluate(problem, found.plan.schedule).objective


def test_without_time_the_first_rule_still_gives_a_plan():
    problem = zhou2012.example()
    found = opportunistic.allowance(problem, time_limit=1e-9)
    assert found.cut_short
    assert found.objective < evaluate(replace(problem, tail="guarded"), {}).objective
    costs = list(BASELINES.rungs(problem, Effort(time_limit=1e-9)).values())
    assert costs == sorted(costs, reverse=True)


@pytest.mark.parametrize("seed", range(8))
def test_no_rung_costs_more_than_the_one_below(seed):
    problem = awkward_plant(seed)
    costs = BASELINES.rungs(problem, Effort(seed=seed))
    assert list(costs) == ["blind", "allowance", "in_turn", "joint"]
    assert list(costs.values()) == sorted(costs.values(), reverse=True)
    assert costs["in_turn"] == pytest.approx(solve(problem).objective)
    assert costs["allowance"] == pytest.approx(BASELINES.allowance(problem, Effort()).objective)
    assert min(BASELINES.rivals(problem, Effort()).values()) >= costs["in_turn"] * (1 - 1e-9)


@pytest.mark.parametrize("seed", range(2))
def test_the_joint_search_finds_the_best_of_all_orders(seed):
    problem = replace(zhou2012.random_example(seed, 3, 4, 40), tail="guarded")
    orders = itertools.permutations(problem.jobs)
    least = min(solve(replace(problem, jobs=jobs)).objective for jobs in orders)
    ordered, found = opportunistic.best_order(problem, solve(problem), seed, NEVER)
    assert found.objective == pytest.approx(least)
    assert set(ordered.jobs) == set(problem.jobs)
    assert evaluate(ordered, found.plan.schedule).objective == found.objective


def test_the_jobs_are_paired_to_fill_equal_cycles():
    problem = problem_of((19, 19), [4, 7, 11, 14, 16, 19, 23, 26], tail="guarded")
    costs = BASELINES.rungs(problem, Effort())
    assert costs["joint"] == pytest.approx(4 * (500 + 200 * (30 / 19) ** 2))
    assert costs["in_turn"] > 1.005 * costs["joint"]


@pytest.mark.parametrize("ratio", BASELINES.ladder_factors["lifetimes"].levels)
def test_the_lifetimes_spread_about_their_geometric_mean(ratio):
    problem = zhou2012.example()
    spread = BASELINES.with_ladder_factors(problem, {"lifetimes": ratio})
    before, after = (
        np.array([part.lifetime.scale for part in each.plant.components])
        for each in (problem, spread)
    )
    assert after.max() / after.min() == pytest.approx(ratio)
    assert after.prod() == pytest.approx(before.prod())


def test_the_answer_leads_its_comparison_with_the_allowance():
    # Stops after 28 and 60 hours cost 1000 + 200 (28^2 + 32^2) / 19^2, and two of 30 hours less.
    problem = problem_of((19, 19), [28, 2, 30], tail="guarded")
    given = evaluate(problem, {"a": [1, 3], "b": [1, 3]})
    saving = io.opportunistic.answer(problem, given).text()
    assert re.search(r"Against the best common interval, of (29|30|31)[.\d]* hours", saving)
    assert "this plan is worse by 4.432 (0.2 % of 1997.23). Doing each PM before" in saving
    assert "do equally well" in io.opportunistic.answer(problem, solve(problem)).summary[-2]
    hurried = io.opportunistic.answer(problem, given, time_limit=1e-9).text()
    assert "Only some of the simple rules were tried" in hurried


def test_a_long_list_and_no_time_give_no_allowance():
    problem = problem_of((19, 19), [1] * 1200, tail="guarded")
    result = evaluate(problem, {})
    saving = io.opportunistic.answer(problem, result, result, time_limit=0.1).summary[-2]
    assert saving.startswith("There was no time to compare")


def test_a_saving_that_only_the_papers_tail_gives_is_not_claimed():
    problem = problem_of((19, 19), [10] * 12)
    result = evaluate(problem, {"a": [3, 6], "b": [3, 6]})
    ongoing = evaluate(replace(problem, tail="ongoing"), result.plan.schedule).objective
    _, _, caveat, *_, saving, _ = io.opportunistic.answer(problem, result).summary
    assert caveat.startswith("Take care")
    assert f"this plan costs {ongoing:.2f}." in saving and "saves" not in saving


def test_ctrl_c_during_the_allowance_does_not_cost_the_answer(clock):
    problem = zhou2012.example()
    result = opportunistic.simple_policy(problem)
    clock.ctrl_c_at = clock.looks + 2
    assert "There was no time to compare" in io.opportunistic.answer(problem, result).summary[-2]
