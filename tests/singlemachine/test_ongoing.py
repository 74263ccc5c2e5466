"""The tail of a machine that goes on."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize

from benchmarks.ongoing import singlemachine as rolled
from prodmaint import InvalidInputError, io, singlemachine
from prodmaint._engine.deadline import NEVER
from prodmaint.io import singlemachine as tables
from prodmaint.lifetimes import Weibull
from prodmaint.singlemachine._prices.master import generate_columns
from prodmaint.singlemachine._prices.policy import PricedPolicy
from prodmaint.singlemachine._rules import FirstFit
from tests.singlemachine import reference
from tests.singlemachine.reference import make


def ongoing(seed, jobs=5):
    return replace(reference.drawn(seed, jobs), tail="ongoing", age=[0, 1, 9][seed // 2 % 3])


@pytest.mark.parametrize("age", [0, 3, 15])
def test_the_tail_is_the_cost_to_the_next_renewal_less_the_long_run_rate(age):
    problem = make([2], age=age, tail="ongoing")
    pm, failure, alive = 6, 26 + 2 * 1, problem.lifetime.survival

    def cycle(start, end):
        survives = alive(end) / alive(start)
        worked = integrate.quad(alive, start, end)[0] / alive(start)
        return pm * survives + failure * (1 - survives), worked

    best = optimize.minimize_scalar(lambda end: np.divide(*cycle(0, end)), bounds=(1, 40))

    def charge(start):
        cost, worked = cycle(start, max(start, best.x))
        return cost - best.fun * worked

    survives = alive(age + 2) / alive(age)
    tail = singlemachine.evaluate(problem, None, method="given").breakdown["tail"]
    assert tail == pytest.approx(survives * charge(age + 2) + (1 - survives) * charge(2), rel=1e-4)
    assert singlemachine.long_run(problem).age == pytest.approx(best.x, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_every_way_to_value_a_rule_has_the_same_tail(seed):
    problem = ongoing(seed)

    def first_fit(state):
        fitting = [job for job in state.jobs if not state.age or state.age + job.duration <= 14.01]
        return max(fitting, key=lambda job: job.duration, default=None)

    ffd = singlemachine.evaluate(problem, 14.01, method="ffd")
    assert singlemachine.solve(problem, method=first_fit).breakdown == pytest.approx(ffd.breakdown)
    *_, drawn = FirstFit(problem).simulate(np.array([14.01]), 4_000, (0, 0))
    error = np.sqrt(drawn.covariances[0, 3, 3])
    assert drawn.means[0, 3] == pytest.approx(ffd.breakdown["tail"], abs=4 * error + 1e-6)
    given = singlemachine.evaluate(problem, 14.01, method="given")
    plan = given.plan
    plain = singlemachine.evaluate_sequence(
        problem,
        plan.sequence,
        plan.pm_after,
        pm_first=plan.pm_first,
        next_pm_after=plan.next_pm_after,
    )
    assert plain.breakdown == pytest.approx(given.breakdown)


@pytest.mark.parametrize("seed", range(10))
def test_the_optimum_is_that_of_a_plain_recursion_and_no_bound_passes_it(seed):
    problem = ongoing(seed, jobs=4)
    best = singlemachine.solve(problem)
    charge = problem._charges[False]
    plain = reference.expected_cost(problem, reference.any_move, ending=charge)
    assert best.status == "optimal"
    assert best.objective == pytest.approx(plain, abs=1e-3)
    assert max(reference.bounds(problem)) <= best.objective + 1e-9
    assert singlemachine.solve(problem, method="sequence").objective >= best.objective - 1e-9


def test_the_runs_bear_the_tail_too():
    problem = make([2, 1, 3, 2.5], age=1, tail="ongoing")
    names = [job.name for job in problem.jobs]
    priced = PricedPolicy(problem, generate_columns(problem, NEVER)[1]).estimate(400, 0, NEVER)
    closed = singlemachine.evaluate_sequence(problem, names, names[-1:])
    assert closed.breakdown["tail"] == 0
    solved = [singlemachine.solve(problem, method=each) for each in ("best", "ffd", "given")]
    for result in *solved, priced, closed:
        runs = singlemachine.simulate(problem, result)
        assert abs(runs.mean - result.objective) < 4 * runs.std_error


def test_a_machine_that_does_not_wear_has_no_tail():
    assert singlemachine.solve(make([3, 4], Weibull(1, 20), tail="ongoing")).breakdown["tail"] == 0


def test_a_curve_is_not_priced_anew_since_its_tail_rests_on_the_prices():
    problem = ongoing(0)
    with pytest.raises(InvalidInputError, match="pm_cost"):
        singlemachine.curve(problem, [9], method="spt").cost(replace(problem, pm_cost=1))


def test_the_tail_is_saved_with_the_settings_and_the_result(tmp_path):
    problem = ongoing(0)
    assert tables.read(**tables.tables(problem), **tables.settings(problem)) == problem
    (path := tmp_path / "result.json").write_text(io.result_json(singlemachine.solve(problem)))
    assert io.read_result(path).breakdown["tail"] > 0
    assert "tail" not in singlemachine.solve(replace(problem, tail="paper")).breakdown


@pytest.mark.slow
def test_rolled_plans_come_close_to_the_best_policy_for_the_whole_time():
    found = [rolled.gaps(seed, size, jobs=40) for seed, size in enumerate([2, 4, 2])]
    paper, ours = (np.mean([each[tail] for each in found]) for tail in ("paper", "ongoing"))
    assert 0 <= ours < 2 < paper


def said(problem, result=None):
    return " ".join(tables.answer(problem, result or singlemachine.solve(problem)).summary)


@pytest.mark.parametrize("jobs", [2, 12])
def test_the_flag_is_named_where_it_moves_a_pm_and_only_there(jobs):
    named = set()
    for age in 0, 3, 6, 9, 12, 25:
        problem = make([2 / jobs] * jobs, age=age)
        plans = (singlemachine.solve(replace(problem, tail=t)).plan for t in ("paper", "ongoing"))
        moved = len({(plan.pm_first, plan.pm_after) for plan in plans}) > 1
        named.add(is_named := "--tail ongoing" in said(problem))
        assert is_named == moved
    assert named == {True, False}
    assert "--tail" not in said(make([1, 1], age=12, tail="ongoing"))


def test_a_saving_that_comes_from_leaving_wear_is_not_quoted():
    problem = make([1, 1], age=12)
    best = singlemachine.solve(problem)
    mine = singlemachine.evaluate_sequence(problem, ["J1", "J2"], pm_first=True)
    assert best.objective < mine.objective
    against_mine = " ".join(tables.answer(problem, best, allowance=mine).summary)
    assert "is worse by" in against_mine and "this plan saves" not in against_mine
    assert "wins only by leaving more wear" in " ".join(io.compare(problem, mine, best).summary)


def test_the_standing_rule_does_not_depend_on_the_length_of_the_order():
    rules = {said(make([2] * jobs)).partition("standing rule")[2][:80] for jobs in (1, 9)}
    assert len(rules) == 1 and "nearest to an age of" in rules.pop()
