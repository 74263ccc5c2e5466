"""A machine that has an age, against the plain recursion."""

from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, io, singlemachine
from prodmaint.lifetimes import Weibull
from prodmaint.singlemachine._rules import FirstFit
from tests.singlemachine import reference


def aged(seed, jobs=5):
    return replace(reference.drawn(seed, jobs), age=[0.3, 4, 9.5, 14, 31, 6, 45][seed % 7])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(21))
def test_the_optimum_is_the_best_of_all_moves(seed):
    problem = aged(seed)
    result = singlemachine.solve(problem)
    best = reference.expected_cost(problem, reference.any_move)
    assert (result.status, result.objective) == ("optimal", pytest.approx(best, rel=1e-7))
    fixed = singlemachine.solve(problem, rule="sequence")
    placed = reference.expected_cost(problem, reference.next_job_or_pm, fixed.plan.durations)
    assert fixed.objective == pytest.approx(placed, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["given", "lpt", "ffd"])
@pytest.mark.parametrize("seed", range(7))
def test_a_rule_has_its_plain_cost_and_no_interval_beats_its_best(seed, rule):
    problem = aged(seed)
    for interval in (None, 3, 11, 17.5, 60):
        found = singlemachine.evaluate(problem, interval, rule=rule).objective
        assert found == pytest.approx(reference.rule_cost(problem, rule, interval), rel=1e-6)
    least = singlemachine.curve(problem, np.arange(0, 100, 0.05), rule=rule).cost().min()
    assert singlemachine.solve(problem, rule=rule).objective <= least + 1e-7 * abs(least)


@pytest.mark.parametrize("seed", range(3))
def test_simulated_ffd_agrees_with_its_exact_value(seed):
    problem, intervals = aged(seed + 1, 8), np.array([16.0])
    rule = FirstFit(problem)
    *_, simulated = rule.simulate(intervals, 20_000, (seed, 0))
    errors = np.sqrt(simulated.covariances[0].diagonal())
    exact = next(rule.estimates(intervals, 2, (0, 0))).means[0]
    assert (abs(simulated.means[0] - exact) <= 4 * errors + 1e-9).all()


def test_a_worn_machine_is_maintained_first_and_age_means_nothing_without_wear(tmp_path):
    new = reference.make([6, 7, 8])
    result = singlemachine.solve(replace(new, age=60))
    assert result.plan.pm_first
    assert result.objective == pytest.approx(singlemachine.solve(new).objective + 4 + 2)
    (path := tmp_path / "result.json").write_text(io.result_json(result))
    assert io.read_result(path) == result
    assert "pm_first" not in io.result_json(singlemachine.solve(new))

    steady = replace(new, lifetime=Weibull(1, 20))
    old = singlemachine.solve(replace(steady, age=5000))
    assert old.objective == pytest.approx(singlemachine.solve(steady).objective)
    with pytest.raises(InvalidInputError, match="unit of the scale"):
        replace(new, age=1e9)
