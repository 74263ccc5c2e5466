import json
import math
from dataclasses import asdict, replace

import numba
import numpy as np
import pytest

from prodmaint import singlemachine as sm
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from prodmaint.papers.hoyningen2015 import instances, simulate_plainly
from prodmaint.singlemachine._curve import std_error
from prodmaint.singlemachine._problem import cost
from prodmaint.singlemachine._rules import FirstFit
from tests.singlemachine.reference import drawn, make, rule_cost

RULES = ("spt", "lpt", "ffd", "given")


def simulated(problem, interval, runs, seed=0):
    """Run the simulator on a problem that `evaluate` would value exactly."""
    *_, estimates = FirstFit(problem).simulate(np.array([interval]), runs, (seed, 0))
    return cost(problem, estimates.means)[0], std_error(problem, estimates)[0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
def test_each_rule_agrees_with_plain_recursion(seed):
    problem = drawn(seed)
    for rule in RULES:
        for interval in (4, 13.7, None):
            result = sm.evaluate(problem, interval, rule=rule)
            assert result.status == "evaluated"
            assert result.objective == pytest.approx(rule_cost(problem, rule, interval), abs=1e-7)


@pytest.mark.parametrize("rule", RULES)
def test_each_expectation_agrees_with_the_plain_simulator(rule):
    problem = make(np.random.default_rng(1).uniform(1, 9, 25))
    plan = sm.evaluate(problem, 16.5, rule=rule).plan
    runs = simulate_plainly(problem, 16.5, rule=rule, runs=5000)
    errors = runs.mean(axis=0) - (plan.repairs, plan.pms, plan.repeated_time)
    assert (abs(errors) < 4 * runs.std(axis=0) / math.sqrt(len(runs))).all()


@pytest.mark.parametrize("lifetime", [Weibull(4, 18), Gamma(3, 6), Lognormal(0.5, 18)])
@pytest.mark.parametrize("interval", [5, 14.2, math.inf])
def test_the_simulator_agrees_with_exact_ffd(lifetime, interval):
    problem = make([6.1] * 9 + [math.pi] * 7 + [1.3] * 8, lifetime)
    estimate, error = simulated(problem, interval, 20_000)
    exact = sm.evaluate(problem, interval, rule="ffd").objective
    assert estimate == pytest.approx(exact, abs=4 * error + 1e-7)


def test_the_standard_error_is_the_scatter_between_seeds():
    problem = make([6.1] * 9 + [math.pi] * 7 + [1.3] * 8)
    exact = sm.evaluate(problem, 15, rule="ffd").objective
    estimates, errors = np.transpose([simulated(problem, 15, 300, seed) for seed in range(400)])
    scores = (estimates - exact) / errors
    assert abs(scores.mean()) < 0.2
    assert 0.85 < scores.std() < 1.15


def test_a_seed_gives_the_same_result_on_any_number_of_threads():
    problem, before = instances(1, 2)[-1], numba.get_num_threads()
    results = []
    try:
        for threads in (1, numba.config.NUMBA_NUM_THREADS):
            numba.set_num_threads(threads)
            results.append(sm.evaluate(problem, 250, rule="ffd", runs=30_001, seed=3))
    finally:
        numba.set_num_threads(before)
    assert results[0] == results[1]
    assert (results[0].status, results[0].seed, results[0].plan.runs) == ("estimated", 3, 30_001)
    assert sm.evaluate(problem, 250, rule="ffd", runs=30_001).objective != results[0].objective


@pytest.mark.parametrize(
    ("rule", "durations", "pm_after"),
    [
        ("lpt", (8, 7, 4, 4, 3, 2, 1), ("J7", "J6", "J5")),
        ("ffd", (8, 2, 7, 3, 4, 4, 1), ("J2", "J3")),
        ("spt", (1, 2, 3, 4, 4, 7, 8), ("J4", "J5", "J6")),
    ],
)
def test_the_jobs_of_table_1_get_the_expected_schedule(rule, durations, pm_after):
    plan = sm.evaluate(make([1, 2, 3, 4, 4, 7, 8]), 10, rule=rule).plan
    assert (plan.durations, plan.pm_after) == (durations, pm_after)


def test_a_fixed_sequence_says_where_the_pm_goes_after_each_restart():
    plan = sm.evaluate(make([4, 4, 4, 4]), 8, rule="given").plan
    assert plan.next_pm_after == ("J2", "J3", None, None)


@pytest.mark.parametrize("rule", RULES)
def test_jobs_of_a_tenth_and_two_tenths_fit_in_three_tenths(rule):
    problem = make([0.1, 0.2], Weibull(2, 1))
    assert sm.evaluate(problem, 0.3, rule=rule).plan.pms == 0
    assert sm.evaluate(problem, 0.2999, rule=rule).plan.pms == pytest.approx(1)


@pytest.mark.parametrize("duration", [5, 29.5, 47])
def test_one_job_longer_than_the_interval_is_tried_until_it_succeeds(duration):
    problem = make([duration])
    plan = sm.evaluate(problem, 1).plan
    assert plan.repairs == pytest.approx(1 / problem.lifetime.survival(duration) - 1)
    assert plan.pms == 0


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("interval", [0, 5, 9])
def test_jobs_that_take_no_time_change_nothing(rule, interval):
    padded = sm.evaluate(make([0, 7, 0, 2, 3, 8, 0]), interval, rule=rule)
    plain = sm.evaluate(make([7, 2, 3, 8]), interval, rule=rule)
    assert padded.objective == pytest.approx(plain.objective)
    assert len(padded.plan.sequence) == 7


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_unit_of_time_does_not_matter(unit):
    durations = np.array([7, 2, 3, 8, 5, 5])
    times = {"pm_duration": unit, "repair_duration": 3 * unit, "lateness_cost": 2 / unit}
    scaled = make(durations * unit, Weibull(3, 20 * unit), **times)
    for rule in ("best", "ffd", "spt"):
        expected = sm.solve(make(durations), rule=rule).objective
        assert sm.solve(scaled, rule=rule).objective == pytest.approx(expected)


def test_an_almost_certain_life_is_never_overrun():
    plan = sm.solve(make([3.3] * 9, Weibull(50_000, 10)), rule="spt").plan
    assert (plan.pms, plan.repairs) == pytest.approx((2, 0))


def test_random_is_one_shuffle_that_the_seed_fixes():
    problem = drawn(0)
    result = sm.evaluate(problem, 12, rule="random", seed=5)
    assert result.objective == pytest.approx(rule_cost(make_like(problem, result), "given", 12))
    assert result == sm.evaluate(problem, 12, rule="random", seed=5)
    assert result.plan.sequence != sm.evaluate(problem, 12, rule="random").plan.sequence


def make_like(problem, result):
    jobs = [sm.Job(*pair) for pair in zip(result.plan.sequence, result.plan.durations, strict=True)]
    return replace(problem, jobs=jobs)


def test_best_at_an_interval_is_the_cheapest_rule_there():
    problem = drawn(1)
    costs = {rule: sm.evaluate(problem, 12, rule=rule).objective for rule in (*RULES, "random")}
    result = sm.evaluate(problem, 12)
    assert result.method == "best"
    assert result.objective == costs[result.plan.rule] == min(costs.values())


@pytest.mark.parametrize("rule", ["spt", "ffd"])
def test_one_curve_serves_all_cost_settings(rule):
    first, *_, last = instances(1, 2)
    curve = sm.curve(first, [200, 300, math.inf], rule=rule, runs=4500)
    for place, interval in enumerate(curve.intervals):
        result = sm.evaluate(last, interval, rule=rule, runs=4500)
        assert curve.cost(last)[place] == pytest.approx(result.objective)
        assert curve.std_error(last)[place] == pytest.approx(result.std_error or 0)


@pytest.mark.parametrize("rule", ["best", "sequence", "ffd", "spt"])
def test_a_result_is_plain_json_and_adds_up(rule):
    problem = drawn(2)
    result = sm.solve(problem, rule=rule)
    plan = json.loads(json.dumps(asdict(result), allow_nan=False))["plan"]
    assert sorted(plan["sequence"]) == [job.name for job in problem.jobs]
    expected = np.array([plan["repairs"], plan["pms"], plan["repeated_time"], 0])
    assert sum(result.breakdown.values()) == pytest.approx(cost(problem, expected))
