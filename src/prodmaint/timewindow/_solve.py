"""Search for the best policy, then judge the winner on fresh random numbers."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Literal, cast, get_args

from prodmaint import Result
from prodmaint._base import checks
from prodmaint._engine.deadline import Deadline
from prodmaint.simulation import RUNS, check_runs
from prodmaint.timewindow._check import check_stops
from prodmaint.timewindow._evaluate import value
from prodmaint.timewindow._gain_search import GainSearch
from prodmaint.timewindow._long_run import TO_SEARCH, long_run
from prodmaint.timewindow._machine import Machine
from prodmaint.timewindow._moves import interval_moves, window_moves
from prodmaint.timewindow._own_rule import OwnRule, OwnSimulator, plans_its_stops
from prodmaint.timewindow._plan import Plan
from prodmaint.timewindow._problem import Policy, Problem
from prodmaint.timewindow._search import Search
from prodmaint.timewindow._simulate import Simulator
from prodmaint.timewindow._thresholds import thresholds_at

Method = Literal["window", "planned-only", "two-windows", "intervals", "joint", "min-cut"]

# About how many policies a method simulates: a fixed number, and a number for each component.
_POLICIES = {
    "window": (120, 0),
    "two-windows": (330, 0),
    "intervals": (200, 90),
    "joint": (450, 140),
}
# The rounds of the search for gains, if there is no time limit.
_ROUNDS = 4
_SEARCH_SHARE = 0.8
_FEWEST_RUNS = 16
_SECONDS_AFTER_INTERRUPT = 0.5


def solve(
    problem: Problem,
    *,
    method: Method | OwnRule = "window",
    runs: int = RUNS,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Result[Plan]:
    """Search for the policy with the least expected cost over the horizon.

    Under the ongoing tail, that is the cost of so long a time in the long run.

    The first method is the paper's policy, and the others are ours. None proves its answer best.

    - ``window``: one window at every stop, with the intervals of Eq. 2.
    - ``planned-only``: the same, but failures are no opportunities. Its costs are exact.
    - ``two-windows``: one window at planned stops, and another at failures.
    - ``intervals``: one window, tuned together with the intervals.
    - ``joint``: both windows and the intervals.
    - ``min-cut``: no window. Each stop weighs the components' gains against the disassembly that
      they share, and knows what failed and how much time is left. It usually costs least. Given a
      ``time_limit``, its search goes on for as long as it gains.

    A component for which Eq. 2 has no interval gets no PM under any of them.

    Every policy tried meets the same random numbers, on a tenth of ``runs``. The winner has been
    lucky on those, so its cost is estimated on ``runs`` fresh ones, those of :func:`evaluate`.
    A time limit that is too short for this cuts the runs, and then the search. It cannot cut the
    first compilation, the solving of Eq. 2 or the last two runs, without which there is no answer.
    A policy that has an exact cost gets it, unless that too would take many seconds.

    Args:
        problem: The components, the horizon and the costs of a stop.
        method: One of those above. Or your own rule, as a function of a :class:`State`, which is
            simulated on the random numbers of :func:`evaluate`, at some milliseconds a run.
        runs: How many runs of the horizon to simulate for the winner.
        time_limit: In seconds. Then, as on Ctrl-C, the result is the best policy so far.
        seed: Of the simulation.
        threads: By default all cores. It has no effect on the result.

    >>> from prodmaint import papers, timewindow
    >>> result = timewindow.solve(papers.zhou2015.example(), seed=0)
    >>> result.status, result.plan.policy.window
    ('estimated', 1291.0)
    """
    deadline = Deadline(time_limit)
    searching = deadline.part(_SEARCH_SHARE)
    runs, machine = check_runs(runs), Machine(problem)
    if callable(method):
        return _own(machine, method, runs, seed, deadline)
    checks.one_of("method", method, get_args(Method))
    if method == "min-cut":
        rounds = _ROUNDS if math.isinf(deadline.left) else math.inf
        return _by_gains(Simulator(machine, seed, threads), runs, rounds, deadline)
    searched, search_runs = long_run(machine, TO_SEARCH, max(runs // 10, min(runs, 100)), 0.0)
    search = Search(
        Simulator(searched, seed, threads, for_search=True),
        runs=search_runs,
        deadline=searching,
        exact=method == "planned-only",
    )
    fresh = Simulator(machine, seed, threads)
    try:
        with suppress(TimeoutError):
            _run(search, method)
        result = value(fresh, search.best, runs, deadline)
    except KeyboardInterrupt:
        result = value(fresh, search.best, runs, Deadline(_SECONDS_AFTER_INTERRUPT))
    check_stops(machine, search.best, result.plan)
    return replace(
        result,
        method=method,
        status="feasible" if result.status == "evaluated" else "estimated",
        plan=replace(result.plan, curve=search.curve()),
        seed=result.seed if search.exact else fresh.seed,
    )


def _by_gains(fresh: Simulator, runs: int, rounds: float, deadline: Deadline) -> Result[Plan]:
    searched, _ = long_run(fresh.machine, TO_SEARCH, runs, 0.0)
    search = GainSearch(searched, fresh.seed)
    try:
        search.run(rounds, deadline.part(_SEARCH_SHARE))
        result = value(fresh, fresh.machine.rule(search.best()), runs, deadline)
    except KeyboardInterrupt:
        rule = fresh.machine.rule(search.best())
        result = value(fresh, rule, runs, Deadline(_SECONDS_AFTER_INTERRUPT))
    if result.status == "evaluated":
        result = replace(result, status="feasible")
    return replace(result, method="min-cut")


def _own(machine: Machine, rule: OwnRule, runs: int, seed: int, deadline: Deadline) -> Result[Plan]:
    simulator = OwnSimulator(machine, seed, rule)
    result = value(simulator, machine.rule(0.0), runs, deadline, Simulator.totals)
    plan = result.plan
    if plans_its_stops(rule):
        never = (None,) * len(plan.thresholds)
        thresholds = thresholds_at(machine.problem, never)
        plan = replace(plan, policy=Policy(0, 0, never), thresholds=thresholds)
    return replace(result, method="own", plan=plan)


def _run(search: Search, method: Method) -> None:
    if 0 < search.deadline.left < math.inf and not search.exact:
        search.runs = _affordable_runs(search, method)
    search.scan()
    moves = interval_moves(search.simulator.machine) if method in ("intervals", "joint") else []
    if moves:
        search.tune(window_moves(two_windows=False) + moves)
    if method in ("two-windows", "joint"):
        # The best fixed calendar lies in a valley of its own, which small moves do not reach.
        calendar = Search(search.simulator, search.runs, search.deadline, exact=True)
        calendar.scan()
        calendar.tune(window_moves(two_windows=False) + moves)
        search.price(calendar.best)
        search.split_windows()
        search.tune(window_moves(two_windows=True) + moves)


def _affordable_runs(search: Search, method: Method) -> int:
    """Time a few runs, since a rough look at every policy beats a close look at the first few."""
    fixed, each = _POLICIES[method]
    policies = fixed + each * len(search.best.intervals)
    search.simulator.log(search.best, 0, most=1)  # This loads the compiled code.
    budget = search.deadline.left / policies
    trial = Deadline(budget or math.ulp(0))
    done = len(search.simulator.totals(search.best, search.runs, trial))
    affordable = done * budget / max(trial.elapsed, 1e-9)
    return int(min(search.runs, max(affordable, _FEWEST_RUNS)))


def solved_if_ongoing(
    problem: Problem, result: Result[Plan], most_runs: int, time_limit: float | None
) -> Result[Plan] | None:
    """Repeat a result's search under the ongoing tail. Return None if no search made it."""
    if result.method not in get_args(Method):
        return None
    return solve(
        replace(problem, tail="ongoing"),
        method=cast(Method, result.method),
        runs=max(min(result.plan.runs or most_runs, most_runs), 2),
        time_limit=time_limit,
        seed=result.seed or 0,
    )


def glance_at_gains(problem: Problem, runs: int, seed: int, time_limit: float) -> Result[Plan]:
    """Return a quick ``min-cut`` policy, to show whether that method would be worth its search."""
    return _by_gains(Simulator(Machine(problem), seed), runs, 1, Deadline(time_limit))
