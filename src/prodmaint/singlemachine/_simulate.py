"""A plan or a rule against drawn failures.

A run's n-th life ends where the cumulative hazard has grown by its n-th random number, under any
plan. Derived in notebooks/guide/real_failures, "The single machine".
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import accumulate, count
from typing import Any

import numpy as np

from prodmaint import InvalidInputError, ProdmaintError, Result
from prodmaint._base import checks
from prodmaint._engine.deadline import NEVER
from prodmaint._engine.proof import PRECISION
from prodmaint.lifetimes import Uncertainty, parts_of
from prodmaint.simulation import (
    RUNS,
    Block,
    Outcomes,
    Sampling,
    Simulation,
    parts_in_series,
    plan_of,
)
from prodmaint.singlemachine import _kernels
from prodmaint.singlemachine._check import schedule_of
from prodmaint.singlemachine._lives import Lives
from prodmaint.singlemachine._optimum import BestPolicy, within_reach
from prodmaint.singlemachine._own_rule import OwnPolicy, OwnRule
from prodmaint.singlemachine._plan import Plan
from prodmaint.singlemachine._plan import result as priced_result
from prodmaint.singlemachine._prices.master import generate_columns
from prodmaint.singlemachine._prices.policy import PricedPolicy
from prodmaint.singlemachine._problem import Problem, prices
from prodmaint.singlemachine._rules import FirstFit, limits_for
from prodmaint.singlemachine._table import Floats

# Returns each run's repairs, PMs, repeated time and the length of its last cycle.
Totals = Callable[[Lives], Floats]

_PATH = ("sequence", "durations", "pm_after", "pm_first", "due_date")
_KEPT_JOBS = 2_000_000
_LIVES_AT_ONCE = 32
# Under a drawn lifetime, the longest job needs at most this many times the fitted one's attempts.
_MOST_TIMES_THE_ATTEMPTS = 100
# Restarts of the longest job that can be taken for granted. Past those, the most restarts of all
# jobs in one run, which cannot be interrupted, and in all runs, which then take minutes.
_USUAL_RESTARTS, _MOST_IN_A_RUN, _MOST_IN_ALL = 10, 1e7, 1e9


def simulate(
    problem: Problem,
    result: Result[Plan] | OwnRule,
    *,
    due: float | None = None,
    runs: int = RUNS,
    seed: int = 0,
    uncertainty: Uncertainty | Mapping[str, Uncertainty | None] | None = None,
    threads: int | None = None,
) -> Simulation:
    """Run a plan against drawn failures, and return each run's cost K.

    As in the paper, a repair makes the machine new, and the job starts again. The plan then goes on
    as it does where its expected cost is worked out: a fixed order stays, and FFD, the best policy
    and your own rule choose again. K is linear in the end of the last job, so a run that ends
    before the paper's due date gets a credit. Each run bears the tail of the age at which it ends.

    The ``outcomes`` are the ``makespan``, the number of ``pms``, and ``late``: the last job ends
    after ``due``. Jobs so long that the runs would expect over a billion restarts are refused.

    Args:
        problem: The jobs, the machine and the costs.
        result: Of :func:`solve`, :func:`evaluate` or :func:`evaluate_sequence`. Or your own rule,
            as :func:`solve` takes it. A policy of ``best`` is worked out again, so its result
            must be of this very problem.
        due: The time against which ``late`` is judged. It changes no cost. By default it is the
            paper's due date. It is negative for an order that is overdue at the start.
        runs: How many runs to simulate.
        seed: Of the failures.
        uncertainty: That of the lifetime's fit, or for parts in series that of each by its name.
            Each run then draws its own lifetime too.
        threads: By default all cores. It has no effect on the result.

    >>> from prodmaint import papers, singlemachine
    >>> problem = papers.hoyningen2015.example()
    >>> runs = singlemachine.simulate(problem, singlemachine.evaluate(problem, 390, method="ffd"))
    >>> [round(each, -2) for each in (runs.quantile(0.5), runs.mean, runs.bad_case)]
    [300.0, 700.0, 2700.0]
    """
    checks.instance("problem", problem, Problem)
    sampling = Sampling(runs, seed, threads)
    check_restarts(problem, sampling.runs)
    due = problem.due_date if due is None else checks.finite("due", due)
    totals = _follower(problem, result)
    if callable(result) or result.plan.rule == "policy":
        sampling.threads = 1  # A policy plans one cycle at a time.
    longest = float(problem._durations.max())
    worst = problem.lifetime.cumulative_hazard(longest) + math.log(_MOST_TIMES_THE_ATTEMPTS)

    def player(uncertain: Mapping[str, Uncertainty]) -> Callable[[Block], Outcomes]:
        parts = parts_in_series(problem.lifetime, uncertain, longest, worst)

        def play(block: Block) -> Outcomes:
            repairs, pms, repeated, last_cycle = totals(Lives(problem, parts, block)).T
            for_repair, for_pm, for_delay = prices(problem).tolist()
            cost = for_repair * repairs + for_pm * (pms - problem.least_pms) + for_delay * repeated
            new, used = (problem._charges[each](last_cycle) for each in (False, True))
            cost += np.where(repairs + pms > 0, new, used)
            stopped = problem.repair_duration * repairs + problem.pm_duration * pms
            makespan = problem.work + stopped + repeated
            late = makespan > due * (1 + 1e-12)
            return Outcomes(cost, repairs, {"makespan": makespan, "pms": pms, "late": late})

        return play

    attempts = float(np.exp(problem.lifetime.cumulative_hazard(problem._durations)).sum())
    names = [part.name for part in parts_of(problem.lifetime)]
    effort = len(names) * (attempts + _LIVES_AT_ONCE)
    return sampling.simulate("singlemachine", player, effort, uncertainty, names)


def check_restarts(problem: Problem, runs: int) -> None:
    """Refuse a simulation that would hardly end, since jobs must start again so often."""
    restarts = np.expm1(problem.lifetime.cumulative_hazard(problem._durations))
    in_a_run, longest = float(restarts.sum()), problem.jobs[int(restarts.argmax())]
    affordable = int(_MOST_IN_ALL / max(in_a_run, 1)) if in_a_run <= _MOST_IN_A_RUN else 0
    if restarts.max() > _USUAL_RESTARTS and runs > affordable:
        fewer = f" Or ask for at most {affordable} runs." if affordable else ""
        raise ProdmaintError(
            f"Simulating {runs} runs would take too long: job {longest.name!r} lasts "
            f"{longest.duration:g}, where the mean time to failure is {problem.lifetime.mean:.4g}, "
            f"so it fails and must restart about {restarts.max():.0f} times in each. Split the "
            f"job, or check that its duration and the lifetime's scale are in the same unit.{fewer}"
        )


def _follower(problem: Problem, result: Result[Plan] | OwnRule) -> Totals:
    if callable(result):
        return _by_states(problem, OwnPolicy(problem, result))
    plan = plan_of(result, "singlemachine")
    if sorted(plan.sequence) != sorted(job.name for job in problem.jobs):
        raise InvalidInputError("result", list(plan.sequence), "have the jobs of this problem")
    if plan.rule == "own":
        wanted = "be the rule's function, since its result holds only the path without failures"
        raise InvalidInputError("result", "that of your own rule", wanted)
    if plan.rule not in ("policy", "priced"):
        return _compiled(problem, plan)
    if plan.rule == "priced":
        if totals := _by_prices(problem, plan):
            return totals
    elif within_reach(problem):
        if not (policy := BestPolicy(problem)).solve(NEVER):
            raise KeyboardInterrupt
        if math.isclose(policy.result().plan.makespan, plan.makespan, rel_tol=PRECISION):
            return _by_states(problem, policy)
    wanted = "be of this problem. For its order and PMs alone, use evaluate_sequence"
    raise InvalidInputError("result", "the best policy of another problem", wanted)


def _compiled(problem: Problem, plan: Plan) -> Totals:
    """Follow a fixed order, or FFD."""
    step, packing, closing = problem._table.step, FirstFit(problem).packing, False
    limits = limits_for(problem, np.array([math.inf if plan.interval is None else plan.interval]))
    if plan.next_pm_after is None:
        sequence, ends, opening = np.zeros(0), np.zeros(0, np.int64), 0 if problem.age else -1
    else:
        order, ends, first_pm = schedule_of(problem, plan)
        sequence, opening = problem._durations[order] / step, -1 if first_pm is None else first_pm
        closing = plan.sequence[-1] in plan.pm_after

    def totals(lives: Lives) -> Floats:
        planned = *packing, limits[0], sequence, ends, opening
        found = _kernels.real_runs(*planned, *lives.for_kernel(step))
        if closing:
            found[:, 1], found[:, 3] = found[:, 1] + 1, 0
        return np.asarray(found * (1, 1, step, step))

    return totals


def _by_prices(problem: Problem, plan: Plan) -> Totals | None:
    """Follow the policy from the prices, unless it is another than the plan's."""
    if (found := generate_columns(problem, NEVER)[1]) is None:
        NEVER.check()
        return None
    policy = PricedPolicy(problem, found)
    path = priced_result(problem, plan.rule, "estimated", policy.schedule(), (0, 0, 0, 0)).plan
    if any(getattr(path, field) != getattr(plan, field) for field in _PATH):
        return None

    def totals(lives: Lives) -> Floats:
        return policy.totals(lives.runs, lambda rows, draw: lives.nth(rows, np.array([draw]))[:, 0])

    return totals


def _by_states(problem: Problem, policy: BestPolicy | OwnPolicy) -> Totals:
    """Follow a policy that plans each cycle from the jobs that are left."""

    @lru_cache(_KEPT_JOBS // len(problem.jobs))
    def cycle(left: Any, used: bool) -> tuple[list[float], Callable[[int], Any]]:
        """Return the ages at which its jobs end, and what is left once so many are done."""
        durations, after = policy.cycle(left, used)
        return [0.0, *accumulate(durations)], lru_cache(None)(after)

    def run(lives: Iterator[float]) -> tuple[int, int, float, float]:
        repairs, pms, repeated, left, used = 0, 0, 0.0, policy.everything, problem.age > 0
        while left:
            (ends, after), life, used = cycle(left, used), next(lives), False
            left = after(done := bisect_right(ends, life) - 1)
            if done < len(ends) - 1:
                repairs, repeated = repairs + 1, repeated + life - ends[done]
            elif left:
                pms += 1
        return repairs, pms, repeated, ends[-1]

    def totals(lives: Lives) -> Floats:
        early = lives.nth(np.arange(lives.runs), np.arange(_LIVES_AT_ONCE))

        def of_run(row: int) -> Iterator[float]:
            yield from early[row].tolist()
            for first in count(_LIVES_AT_ONCE, 8 * _LIVES_AT_ONCE):
                draws = first + np.arange(8 * _LIVES_AT_ONCE)
                yield from lives.nth(np.array([row]), draws)[0].tolist()

        return np.array([run(of_run(row)) for row in range(lives.runs)], dtype=float)

    return totals
