"""Value given policies, by simulation or, where there is one, by the exact formula."""

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal, get_args

import numpy as np

from prodmaint import Result
from prodmaint._base import checks
from prodmaint._engine.deadline import NEVER, Deadline
from prodmaint.simulation import RUNS, check_runs
from prodmaint.timewindow import _kernel
from prodmaint.timewindow._exact import expected_totals, is_quick
from prodmaint.timewindow._machine import Floats, Machine, Rule
from prodmaint.timewindow._plan import CurvePoint, Estimate, Plan, Stop
from prodmaint.timewindow._problem import Policy, Problem
from prodmaint.timewindow._simulate import Simulator
from prodmaint.timewindow._thresholds import thresholds_at

Method = Literal["auto", "simulate"]

_FIRST_STOPS = 100


def evaluate(
    problem: Problem,
    policy: Policy | float,
    *,
    method: Method = "auto",
    runs: int = RUNS,
    seed: int = 0,
    threads: int | None = None,
) -> Result[Plan]:
    """Return the expected cost over the horizon of a policy, or of the paper's with that window.

    Args:
        problem: The components, the horizon and the costs of a stop.
        policy: A :class:`Policy`, or the length of a window.
        method: With ``auto`` the cost is exact if failures are no opportunities, as at window 0,
            and otherwise simulated. ``simulate`` always simulates.
        runs: How many runs of the horizon to simulate.
        seed: Of the simulation.
        threads: By default all cores. It has no effect on the result.

    >>> from prodmaint import papers, timewindow
    >>> problem = papers.zhou2015.example()
    >>> alone, shared = (timewindow.evaluate(problem, window) for window in (0, 1200))
    >>> alone.status, shared.status, round(shared.objective / alone.objective, 2)
    ('evaluated', 'estimated', 0.89)
    """
    checks.one_of("method", method, get_args(Method))
    simulator, runs = Simulator(Machine(problem), seed, threads), check_runs(runs)
    rule = simulator.machine.rule(policy)
    if method == "auto":
        return summarise(simulator, rule, best_totals(simulator, rule, runs))
    return summarise(simulator, rule, simulator.totals(rule, runs))


def cost_curve(
    problem: Problem,
    windows: Iterable[float],
    *,
    failure_window: float | None = None,
    runs: int = RUNS,
    seed: int = 0,
    threads: int | None = None,
) -> tuple[CurvePoint, ...]:
    """Return the cost with each window, on common random numbers or, where possible, exactly."""
    simulator, runs = Simulator(Machine(problem), seed, threads), check_runs(runs)
    points = []
    for window in checks.sequence("windows", windows):
        rule = simulator.machine.rule(Policy(window, failure_window))
        points.append(CurvePoint(rule.window, cost(problem, best_totals(simulator, rule, runs))))
    return tuple(points)


def saving(
    problem: Problem,
    policy: Policy | float,
    *,
    against: Policy | float = 0.0,
    runs: int = RUNS,
    seed: int = 0,
    threads: int | None = None,
) -> Estimate:
    """Return how much less a policy costs than another, by default than sharing no stops.

    Both are simulated on the same random numbers, and the standard error is of the differences.
    """
    simulator, runs = Simulator(Machine(problem), seed, threads), check_runs(runs)
    rules = [simulator.machine.rule(choice) for choice in (against, policy)]
    return cost(problem, simulator.totals(rules[0], runs) - simulator.totals(rules[1], runs))


def event_log(
    problem: Problem, policy: Policy | float, *, run: int = 0, seed: int = 0
) -> tuple[Stop, ...]:
    """Return every stop of one of the runs that :func:`evaluate` simulates with that seed."""
    simulator = Simulator(Machine(problem), seed)
    run = checks.whole("run", run, least=0, most=2**62)
    return simulator.log(simulator.machine.rule(policy), run)


def best_totals(simulator: Simulator, rule: Rule, runs: int, deadline: Deadline = NEVER) -> Floats:
    """Return the one row of exact totals if it is within reach, and else a row for each run."""
    if rule.failure_window == 0:
        machine = simulator.machine
        with suppress(TimeoutError):
            return expected_totals(machine, rule, None if is_quick(machine, rule) else deadline)
    return simulator.totals(rule, runs, deadline)


def cost(problem: Problem, totals: Floats) -> Estimate:
    """Return the mean of the runs' costs."""
    return _estimate(costs(problem, totals))


def costs(problem: Problem, totals: Floats) -> Floats:
    """Return each run's cost."""
    return np.asarray(np.sum(list(_costs_by_kind(problem, totals).values()), axis=0))


def summarise(simulator: Simulator, rule: Rule, totals: Floats) -> Result[Plan]:
    """Make a result from the totals of several runs, or from one row of exact totals."""
    problem, policy, exact = simulator.machine.problem, rule.policy(), len(totals) == 1
    assert policy.intervals is not None
    kinds = {kind: _estimate(each) for kind, each in _costs_by_kind(problem, totals).items()}
    total, downtime = cost(problem, totals), _estimate(totals[:, _kernel.DOWNTIME])
    availability = problem.horizon / (problem.horizon + downtime.mean)
    # By the delta method: this is the slope of the availability against the downtime.
    slope = availability**2 / problem.horizon
    stops = simulator.log(rule, 0, _FIRST_STOPS + 1)
    plan = Plan(
        policy=policy,
        thresholds=thresholds_at(problem, policy.intervals),
        horizon=problem.horizon,
        runs=None if exact else len(totals),
        repair_cost=kinds["repair"],
        pm_cost=kinds["pm"],
        disassembly_cost=kinds["disassembly"],
        downtime_cost=kinds["downtime"],
        stops=_estimate(totals[:, _kernel.STOPS]),
        failures=_estimate(totals[:, _kernel.FAILURES]),
        pms=_estimate(totals[:, _kernel.PMS]),
        downtime=downtime,
        availability=Estimate(availability, downtime.std_error and slope * downtime.std_error),
        first_stops=stops[:_FIRST_STOPS],
        more_stops=len(stops) > _FIRST_STOPS,
    )
    return Result(
        model="timewindow",
        method="exact" if exact else "simulate",
        status="evaluated" if exact else "estimated",
        objective=total.mean,
        breakdown={kind: estimate.mean for kind, estimate in kinds.items()},
        plan=plan,
        std_error=total.std_error,
        seed=None if exact else simulator.seed,
    )


def _costs_by_kind(problem: Problem, totals: Floats) -> dict[str, Floats]:
    return {
        "repair": totals[:, _kernel.REPAIR_COST],
        "pm": totals[:, _kernel.PM_COST],
        "disassembly": problem.disassembly_cost * totals[:, _kernel.DISASSEMBLY_TIME],
        "downtime": problem.downtime_cost * totals[:, _kernel.DOWNTIME],
    }


def _estimate(values: Floats) -> Estimate:
    error = float(values.std(ddof=1)) / math.sqrt(len(values)) if len(values) > 1 else None
    return Estimate(float(values.mean()), error)


def simple_policy(problem: Problem) -> Result[Plan]:
    """Maintain each component at its own interval, and bring no PM forward."""
    return evaluate(problem, 0.0)
