"""The bounds from the jobs' dual prices, and the policy that those guide."""

import json
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, io
from prodmaint import singlemachine as sm
from prodmaint._engine.deadline import NEVER
from prodmaint.lifetimes import Weibull
from prodmaint.papers.hoyningen2015 import instances
from prodmaint.singlemachine import _solve
from prodmaint.singlemachine._prices import bound, master
from prodmaint.singlemachine._prices.policy import PricedPolicy
from tests.singlemachine.reference import any_move, bounds, drawn, expected_cost, make

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def policy_of(problem):
    return PricedPolicy(problem, master.generate_columns(problem, NEVER)[1])


@pytest.mark.parametrize(
    ("scenario", "over_cycles", "optimum"), [(1, 668.5, 684.571), (2, 3024.3, 3028.262)]
)
def test_the_bounds_of_order_8(scenario, over_cycles, optimum):
    first, second = bounds(instances(8, scenario)[-1])
    assert first == pytest.approx(over_cycles, abs=0.05)
    assert 0.9995 * optimum < second <= optimum


@pytest.mark.parametrize("age", [0, 11.3])
@pytest.mark.parametrize("seed", range(6))
def test_no_bound_is_above_a_plain_recursion(seed, age):
    problem = replace(drawn(seed, jobs=5), age=age)
    assert max(bounds(problem)) <= expected_cost(problem, any_move) + 1e-7


@pytest.mark.slow
@pytest.mark.parametrize("entries", [30, 300, 3000])
def test_the_bounds_hold_on_a_grid_that_is_far_too_coarse(entries, monkeypatch):
    """There the cells' width, and the jobs that are shorter than a cell, decide."""
    monkeypatch.setattr(master, "_ENTRIES", entries)
    monkeypatch.setattr(bound, "_ENTRIES", entries)
    for seed in range(45):
        problem = replace(drawn(seed, jobs=9), age=seed % 2 * seed / 3, pm_cost=2.0 ** (seed % 7))
        assert max(bounds(problem)) <= sm.solve(problem).objective + 1e-9


@pytest.mark.parametrize("age", [0, 9])
def test_equal_jobs_leave_nothing_to_relax(age):
    problem = make([3] * 40, age=age)
    assert bounds(problem)[1] == pytest.approx(sm.solve(problem).objective, rel=1e-9)


@pytest.mark.parametrize(("seed", "number"), [(2, 0), (5, 26)])
def test_the_bound_is_kept_where_highs_gives_up_on_a_fine_tolerance(seed, number, monkeypatch):
    problem = instances(1, seed)[number]
    found, _ = master.generate_columns(problem, NEVER)
    monkeypatch.setattr(master, "_TOLERANCES", (1e-7,))
    assert found == pytest.approx(master.generate_columns(problem, NEVER)[0], rel=1e-4)
    assert found > 0


def test_a_bound_stays_useful_where_pm_never_pays():
    problem = make([1, 2] * 40, pm_cost=1e6)
    optimum, failure = sm.solve(problem).objective, 20 + 2 * 3 + 2 * 2
    assert optimum - failure <= bounds(problem)[0] <= optimum


@pytest.mark.slow
@pytest.mark.parametrize("age", [0, 13])
@pytest.mark.parametrize("seed", [0, 1, 2, 5])
def test_the_policys_estimate_agrees_with_its_exact_cost(seed, age):
    problem = replace(drawn(seed, jobs=9), age=age)
    policy, numbers = policy_of(problem), {job: n for n, job in enumerate(problem.jobs)}
    cycle = []

    def as_a_rule(state):
        if state.age in (0, problem.age) and (state.age == 0 or len(state.jobs) == 9):
            kinds = policy._grid.kind_of[[numbers[job] for job in state.jobs]]
            left = np.bincount(kinds, minlength=len(policy._grid.counts))[None]
            cycle[:] = [problem.jobs[n] for n in policy._cycles(left, state.age > 0)[0] if n >= 0]
        return cycle.pop(0) if cycle else None

    exact, estimate = sm.solve(problem, method=as_a_rule), policy.estimate(2000, seed, NEVER)
    assert exact.status == "evaluated"
    assert estimate.objective == pytest.approx(exact.objective, abs=4 * estimate.std_error + 1e-9)
    assert estimate.plan.sequence == exact.plan.sequence
    assert estimate.plan.repairs == pytest.approx(exact.plan.repairs, rel=0.03)


@pytest.fixture(scope="module")
def solved():
    problem = replace(instances(1, 2)[-1], age=120)
    return problem, sm.solve(problem, runs=2000)


@pytest.mark.slow
def test_a_hundred_distinct_jobs_get_a_narrow_gap(solved):
    problem, best = solved
    assert (best.status, best.plan.rule) == ("estimated", "priced")
    assert 0 < best.gap < 0.015
    assert best.objective < sm.solve(problem, method="ffd", runs=2000).objective
    assert "No plan can beat" in io.singlemachine.answer(problem, best).text()


@pytest.mark.slow
def test_the_policy_meets_real_failures_at_its_estimated_cost(solved, tmp_path):
    problem, best = solved
    (tmp_path / "result.json").write_text(io.result_json(best))
    assert json.loads(io.result_json(best))["bound"] == best.bound
    runs = sm.simulate(problem, io.read_result(tmp_path / "result.json"), runs=4000)
    assert runs.mean == pytest.approx(best.objective, abs=4 * runs.std_error)
    assert runs.outcomes["pms"].mean() == pytest.approx(best.plan.pms, rel=0.01)
    with pytest.raises(InvalidInputError, match="another problem"):
        sm.simulate(replace(problem, lifetime=Weibull(3, 400)), best)


@pytest.mark.slow
@pytest.mark.parametrize("looks", [1, 10, 60, 150])
def test_a_search_that_is_cut_short_has_a_bound_too(clock, solved, looks):
    problem, best = solved
    result = sm.solve(problem, runs=2000, time_limit=clock.limit(looks))
    assert result.bound <= best.bound < result.objective


def test_a_bound_that_a_plan_beats_is_dropped(monkeypatch):
    monkeypatch.setattr(_solve, "with_work_left", lambda *_: 1e4)
    monkeypatch.setattr(_solve, "within_reach", lambda _: False)
    monkeypatch.setattr(_solve, "affordable_runs", lambda *_: 0)
    with pytest.warns(UserWarning, match="not proved best"):
        assert sm.solve(drawn(0, jobs=9)).bound is None
