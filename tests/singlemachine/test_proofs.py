from dataclasses import replace

import pytest

from prodmaint.lifetimes import Weibull
from prodmaint.singlemachine import _optimum, _solve, solve
from tests.singlemachine.reference import drawn, expected_cost, make, next_job_or_pm


def test_a_rare_and_ruinous_failure_is_not_lost_in_rounding():
    free = dict.fromkeys(["pm_cost", "pm_duration", "lateness_cost"], 0)
    result = solve(make([1, 1], Weibull(2, 1e9), repair_cost=1e18, **free))
    assert (result.status, result.objective) == ("optimal", pytest.approx(2))


def test_a_job_shorter_than_the_table_resolves_is_valued_from_the_lifetime():
    problem = make([1e-4, 2e-4, 9.5, 8.5], Weibull(0.3, 20), pm_cost=0, pm_duration=0)
    result = solve(problem, rule="spt")
    ends = result.plan.next_pm_after
    assert set(ends) == {None}
    plain = expected_cost(problem, lambda left, age: next_job_or_pm(left, 0), result.plan.durations)
    assert result.objective == pytest.approx(plain, rel=1e-8)


def test_a_recursion_that_misprices_its_policy_proves_nothing(monkeypatch):
    prices = _optimum.prices
    monkeypatch.setattr(_optimum, "prices", lambda problem: prices(problem) * (0.9, 1, 1))
    assert solve(drawn(0)).status == "feasible"


def test_an_optimum_that_a_heuristic_beats_is_no_proof(monkeypatch):
    optimum = _solve.optimum
    monkeypatch.setattr(
        _solve, "optimum", lambda *given: replace(optimum(*given), objective=1e3, bound=1e3)
    )
    with pytest.warns(UserWarning, match="not proved best"):
        result = solve(drawn(0))
    assert (result.status, result.plan.rule) == ("feasible", "sequence")
