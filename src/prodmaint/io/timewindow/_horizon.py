"""What a policy costs in the long run, and whether the end of the horizon has chosen it."""

from contextlib import suppress
from dataclasses import replace

from prodmaint import Result, timewindow
from prodmaint._engine.deadline import Deadline
from prodmaint._show import words
from prodmaint._show.clock import Clock
from prodmaint.io import _horizon
from prodmaint.io._going_on import NOTABLE
from prodmaint.timewindow import Plan, Problem

# These runs are enough to see a notable saving.
_RUNS = 2_000


def going_on(problem: Problem, result: Result[Plan]) -> Result[Plan]:
    """Value a policy under the ongoing tail."""
    if problem.tail == "ongoing":
        return result
    ongoing, plan = replace(problem, tail="ongoing"), result.plan
    runs = max(plan.runs or _RUNS, 2)
    return timewindow.evaluate(ongoing, plan.policy, runs=runs, seed=result.seed or 0)


def caveats(
    problem: Problem, result: Result[Plan], ours: Result[Plan], clock: Clock, deadline: Deadline
) -> list[str]:
    """Say so if the same search beats ``ours``, the policy's value in the long run."""
    best = None
    with suppress(KeyboardInterrupt):
        best = timewindow.solved_if_ongoing(problem, result, _RUNS, deadline.limit())
    if best is None:
        return []
    gain = ours.objective - best.objective
    if gain <= max(NOTABLE * ours.objective, words.noise(ours, best)):
        return []
    other = f"a window of {clock.span(best.plan.policy.window)}"
    if result.method not in ("window", "planned-only"):
        other = "a policy with other ages"
    share = words.chance(gain / ours.objective)
    return [_horizon.caveat(f"In the long run, {other} costs {share} less than this plan.")]
