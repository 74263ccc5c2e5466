import json
import math
import tracemalloc
from dataclasses import asdict, replace

import numpy as np
import pytest

from prodmaint import timewindow
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from prodmaint.timewindow import Policy
from tests.timewindow import plain
from tests.timewindow.plain import BELT, SMALL, random_machine

ALL_KINDS = (Weibull, Gamma, Lognormal)
TOTALS = ["repair_cost", "pm_cost", "disassembly_cost", "downtime_cost"]
TOTALS += ["stops", "failures", "pms", "downtime", "availability"]


@pytest.mark.parametrize(("kinds", "rel"), [((Weibull,), 1e-9), (ALL_KINDS, 1e-5)])
@pytest.mark.parametrize("seed", range(12))
def test_the_compiled_runs_are_those_of_the_plain_simulator(seed, kinds, rel):
    problem = random_machine(seed, kinds)
    policy = Policy(*np.random.default_rng(seed).uniform(0, 700, 2))
    runs = [plain.simulate(problem, policy, seed, run) for run in range(2)]
    for run, expected in enumerate(runs):
        log = timewindow.event_log(problem, policy, run=run, seed=seed)
        assert [(s.failed, s.maintained) for s in log] == [stop[1:3] for stop in expected]
        assert [s.time for s in log] == pytest.approx([stop[0] for stop in expected], rel=rel)
        assert [s.cost for s in log] == pytest.approx([stop[3] for stop in expected])
    costs = [sum(stop[3] for stop in run) for run in runs]
    result = timewindow.evaluate(problem, policy, runs=2, seed=seed)
    assert result.objective == pytest.approx(np.mean(costs))
    assert result.std_error == pytest.approx(abs(costs[0] - costs[1]) / 2, abs=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_window_zero_has_its_closed_form(seed):
    problem = random_machine(seed, ALL_KINDS)
    result = timewindow.evaluate(problem, 0)
    assert (result.status, result.std_error, result.seed) == ("evaluated", None, None)
    assert result.objective == pytest.approx(plain.cost_at_window_zero(problem))


def test_the_closed_form_holds_over_thousands_of_stops():
    problem = replace(SMALL, horizon=1e6)
    assert timewindow.evaluate(problem, 0).objective == pytest.approx(
        plain.cost_at_window_zero(problem)
    )


@pytest.mark.parametrize("window", [0, 350])
@pytest.mark.parametrize("seed", range(8))
def test_without_opportunities_at_failures_every_total_agrees_with_the_exact_one(seed, window):
    problem, policy = random_machine(seed, ALL_KINDS), Policy(window, failure_window=0)
    exact = timewindow.evaluate(problem, policy).plan
    simulated = timewindow.evaluate(problem, policy, method="simulate", seed=seed).plan
    for name in TOTALS:
        ours = getattr(simulated, name)
        assert ours.mean == pytest.approx(getattr(exact, name).mean, abs=4 * ours.std_error + 1e-6)


def test_the_small_machine_costs_what_an_independent_simulator_found():
    """That one had 20,000 runs too, and standard errors of 21 to 28."""
    known = {100: 33613, 200: 31644, 300: 31738, 400: 30571, 500: 30647, 600: 31269, 800: 32502}
    assert timewindow.evaluate(SMALL, 0).objective == pytest.approx(36555.19, abs=0.005)
    for point in timewindow.cost_curve(SMALL, list(known), runs=20_000):
        assert 20.5 < point.cost.std_error < 28.5
        error = math.sqrt(2) * point.cost.std_error
        assert point.cost.mean == pytest.approx(known[point.window], abs=3 * error)


@pytest.mark.slow
def test_standard_errors_match_the_spread_between_seeds():
    plans = [timewindow.evaluate(SMALL, 400, runs=50, seed=seed).plan for seed in range(150)]
    for name in TOTALS:
        means, errors = zip(*(asdict(getattr(plan, name)).values() for plan in plans), strict=True)
        assert np.std(means) == pytest.approx(np.mean(errors), rel=0.2)


def test_a_seed_gives_the_same_result_on_any_number_of_threads():
    one, *others = (timewindow.evaluate(SMALL, 400, runs=30_001, threads=n) for n in (1, 2, 7))
    assert others == [one, one]
    assert timewindow.evaluate(SMALL, 400, runs=30_001, seed=1).objective != one.objective


def test_common_random_numbers_sharpen_a_difference():
    near, far = (timewindow.evaluate(SMALL, window) for window in (400, 420))
    saved = timewindow.saving(SMALL, 400, against=420)
    assert saved.mean == pytest.approx(far.objective - near.objective)
    assert saved.std_error < 0.5 * math.hypot(near.std_error, far.std_error)


def test_the_totals_are_those_of_the_event_logs():
    logs = [timewindow.event_log(SMALL, 300, run=run) for run in range(3)]
    result = timewindow.evaluate(SMALL, 300, runs=3)
    plan, stops = result.plan, [stop for log in logs for stop in log]
    downtime = sum(stop.duration for stop in stops) / 3
    assert sum(result.breakdown.values()) == pytest.approx(sum(stop.cost for stop in stops) / 3)
    assert plan.downtime.mean == pytest.approx(downtime)
    assert plan.availability.mean == pytest.approx(10_000 / (10_000 + downtime))
    assert plan.stops.mean == len(stops) / 3
    assert plan.failures.mean == sum(stop.failed is not None for stop in stops) / 3
    assert plan.pms.mean == sum(len(stop.maintained) for stop in stops) / 3
    assert (plan.first_stops, plan.more_stops) == (logs[0], False)


@pytest.mark.parametrize("method", ["auto", "simulate"])
def test_rounding_error_neither_parts_two_pms_nor_adds_one_at_the_horizon(method):
    sound = [replace(BELT, name=name, lifetime=Weibull(3, 1e9)) for name in "ab"]
    problem = replace(SMALL, components=sound, horizon=1)
    plan = timewindow.evaluate(problem, Policy(0, 0, [0.1, 0.3]), method=method).plan
    assert plan.stops.mean == pytest.approx(9)
    assert plan.pms.mean == 9 + 3
    edge = timewindow.evaluate(problem, Policy(0.3, 0, [0.6, 0.9]), method=method).plan
    assert [stop.maintained for stop in edge.first_stops] == [("a", "b")]


def test_a_horizon_shorter_than_every_interval_has_only_repairs():
    result = timewindow.evaluate(replace(SMALL, horizon=10), 100)
    assert result.plan.pms.mean == 0
    assert result.plan.first_stops == ()


@pytest.mark.slow
@pytest.mark.parametrize("window", [0, 400])
def test_memory_does_not_grow_with_the_horizon(window):
    def peak(horizon):
        tracemalloc.start()
        plan = timewindow.evaluate(replace(SMALL, horizon=horizon), window, runs=10).plan
        assert plan.more_stops
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1e5)
    assert peak(2e6) < 1.5 * peak(1e5)


def test_a_result_is_plain_json():
    ageless = replace(BELT, name="frame", lifetime=Weibull(1, 5000))
    result = timewindow.solve(replace(SMALL, components=[ageless, *SMALL.components]), runs=100)
    plan = json.loads(json.dumps(asdict(result), allow_nan=False))["plan"]
    assert Policy(**plan["policy"]) == result.plan.policy
