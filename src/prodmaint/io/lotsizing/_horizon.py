"""Where the end of the horizon changes a lot-sizing plan."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from prodmaint import NoPlanError, Result, lotsizing
from prodmaint._show import words
from prodmaint.io import _horizon
from prodmaint.io.lotsizing._tables import ages_at_pms, period_names
from prodmaint.lotsizing import Plan, Problem


def caveats(
    problem: Problem, plan: Plan, replan: Callable[[Problem], Result[Plan]] | None
) -> list[str]:
    """Say so if the ongoing tail would leave more stock, or a younger machine."""
    changes = []
    if replan is not None and problem.tail != "ongoing":
        with suppress(NoPlanError, KeyboardInterrupt):
            changes = _changes(problem, plan, replan(replace(problem, tail="ongoing")).plan)
    if problem.maintenance is not None and overdue(problem, plan):
        age, best = ages_at_pms(problem, plan)[-1], problem.maintenance.best_interval.age
        effect = (
            f"This plan leaves the machine overdue, at an age of {words.amount(age)} periods, "
            f"where the best interval between PMs is {best:.{3 if best < 1000 else 6}g}. "
            "--tail guarded charges for that age, but not for an empty store."
        )
    elif changes:
        effect = "This plan leaves work to later periods that is cheaper to do now."
    else:
        return []
    return [_horizon.caveat(effect, ", and ".join(changes))]


def _changes(problem: Problem, plan: Plan, ongoing: Plan) -> list[str]:
    changes = []
    if ongoing.calendar and uncharged(problem, ongoing) < uncharged(problem, plan):
        when = [period_names(problem)[t - 1] for t in ongoing.calendar]
        changes.append(f"do PM in {words.plural('period', len(when))} {words.briefly(when)}")
    if stocked := more_stock(ongoing, plan):
        changes.append(f"leave stock of {words.listing(stocked, 5)}")
    return changes


def more_stock(plan: Plan, other: Plan) -> list[str]:
    """Name the items of which a plan leaves more than another does, beyond rounding."""
    return [
        own.item
        for own, theirs in zip(plan.lots, other.lots, strict=True)
        if own.inventory[-1] > theirs.inventory[-1] + 1e-5 * sum(own.production)
    ]


def uncharged(problem: Problem, plan: Plan) -> float:
    """Return what the machine's final age will cost, if the problem's tail leaves that out."""
    guarded = lotsizing.maintenance_cost(replace(problem, tail="guarded"), plan.calendar)
    return guarded - lotsizing.maintenance_cost(problem, plan.calendar)


def charged_alike(
    problem: Problem, result: Result[Plan], rival: Result[Plan]
) -> tuple[Result[Plan], float, bool]:
    """Return a result and a rival's cost, and whether their final ages had to be charged for.

    A saving that comes from leaving the machine older is spent again after the horizon.
    """
    ours, theirs = uncharged(problem, result.plan), uncharged(problem, rival.plan)
    if abs(ours - theirs) <= words.rounding(result):
        return result, rival.objective, False
    return replace(result, objective=result.objective + ours), rival.objective + theirs, True


def overdue(problem: Problem, plan: Plan) -> bool:
    """Say if the plan leaves the machine overdue, and a look past the horizon would not."""
    if (care := problem.maintenance) is None or problem.tail != "paper":
        return False
    if ages_at_pms(problem, plan)[-1] <= care.best_interval.age:
        return False
    # One more PM, in the last cycle, is the least change that could mend it.
    guarded = replace(problem, tail="guarded")
    own, since = lotsizing.maintenance_cost(guarded, plan.calendar), max([0, *plan.calendar])
    later = range(since + 1, problem.periods + 1)
    return any(lotsizing.maintenance_cost(guarded, (*plan.calendar, t)) < own for t in later)


def long_run_cycle(problem: Problem, result: Result[Plan]) -> list[str]:
    """For a planner who keeps to a cycle, name the one that is cheapest over many horizons."""
    if (care := problem.maintenance) is None or result.method == "free":
        return []
    if not (best := care.best_interval).pays:
        return []
    pm, repair = (np.ravel(cost)[-1] for cost in (care.pm_cost, care.repair_cost))
    cycle = min(
        (max(math.floor(best.age), 1), math.floor(best.age) + 1),
        key=lambda length: (pm + repair * care.lifetime.cumulative_hazard(length)) / length,
    )
    return [
        "In the long run, PM and repairs cost least with a cycle of "
        f"{words.count(cycle, 'period')}. That leaves out the capacity that they take."
    ]
