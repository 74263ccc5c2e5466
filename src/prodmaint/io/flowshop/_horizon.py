"""What a flow shop's answer says of the work after the horizon."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from prodmaint import InvalidInputError, Result, flowshop
from prodmaint._engine.deadline import NEVER
from prodmaint._show import words
from prodmaint._show.paragraphs import Caveat
from prodmaint.flowshop import Plan, Problem
from prodmaint.io import _budget, _horizon

# In a shop with more operations, the end of the list is too small a part for a quick look.
_MOST_OPERATIONS = 5_000


def caveats(problem: Problem, result: Result[Plan], time_limit: float | None) -> list[str]:
    """Warn if an order is best only because no job follows it."""
    operations = len(problem.jobs) * len(problem.machines)
    if problem.tail == "ongoing" or result.status == "evaluated" or operations > _MOST_OPERATIONS:
        return []
    # No more work may fit into the machines' lives, and Ctrl-C here must not cost the plan.
    with suppress(InvalidInputError, KeyboardInterrupt):
        if flowshop.holds_up_later_jobs(problem, result, time_limit):
            effect = "This order lets machines stand idle, which would hold up the next jobs."
            return [_horizon.caveat(effect, "run the jobs in another order")]
    return []


def forecast(problem: Problem, result: Result[Plan], rival: Result[Plan]) -> float:
    """Return the part of a plan's lead that lies in the lateness of later jobs.

    That forecast is a cautious one, so not all of it would be saved, and no answer quotes it.
    """
    if problem.objective == "makespan":
        return 0.0
    later = _sign(problem) * (rival.breakdown.get("tail", 0) - result.breakdown.get("tail", 0))
    return max(min(later, _sign(problem) * (rival.objective - result.objective)), 0.0)


def _sign(problem: Problem) -> int:
    return -1 if problem.objective == "profit" else 1


def within(
    problem: Problem, result: Result[Plan], rival: Result[Plan], rule: str, plan: str = "this plan"
) -> str:
    """Quote only what is saved within the horizon. Return nothing if no ``forecast`` adds to it."""
    later, rounding = forecast(problem, result, rival), words.rounding(result)
    if later <= rounding:
        return ""
    rest = _sign(problem) * (rival.objective - result.objective) - later
    saved = "nothing"
    if rest > rounding:
        saved = words.amount_of(rest, _budget.unit_of(problem, problem.objective))
    return f"Against {rule}, {plan} holds up later jobs less, and saves {saved} within the horizon."


def thresholds(
    problem: Problem, result: Result[Plan], noun: str, options: dict[str, Any]
) -> tuple[list[str], dict[str, pd.DataFrame]]:
    """Advise on the reliability threshold, for the long run whatever the problem's tail."""
    best, settings = None, {name: value for name, value in options.items() if name != "threads"}
    try:
        with suppress(KeyboardInterrupt):
            NEVER.check()
            best = flowshop.best_threshold(replace(problem, tail="ongoing"), result, **settings)
    except InvalidInputError:  # No threshold of the list suits this line.
        return [], {}
    if best is None:
        return ["There was no time to try other reliability thresholds."], {}
    tables = {"thresholds": pd.DataFrame(best.means.items(), columns=["threshold", f"mean_{noun}"])}
    text = (
        f"Of {len(best.means)} reliability thresholds from {min(best.means):g} to "
        f"{max(best.means):g}, each set for all machines, {best.threshold:g} is best in the long "
        "run: for jobs like these, with the machines anywhere in their lives."
    )
    if (change := best.change) is None:
        return [f"{text} At your own, the cycles would in time leave no room for work."], tables
    text += (
        f" Against the same failures it changes the mean {noun} of such a list by "
        f"{words.difference(change)}, with a 95 % confidence interval in brackets."
    )
    gain = (change.low, change.high) if best.simulation.maximise else (-change.high, -change.low)
    if gain[0] <= 0:
        return [f"{text} So {'keep yours' if gain[1] < 0 else 'yours do about as well'}."], tables
    advice = Caveat(
        f"Take care: in the long run, a reliability threshold of {best.threshold:g} on all "
        "machines beats yours. Plan again with it, since the best order may change too."
    )
    return [advice, text], tables
