"""What the end of the horizon does to a schedule of PMs, and to the saving that it shows."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from prodmaint import InvalidInputError, Result, opportunistic
from prodmaint._engine.deadline import Deadline
from prodmaint._show import words
from prodmaint.io import _horizon
from prodmaint.io._going_on import NOTABLE
from prodmaint.opportunistic import Plan, Problem, Stop

Replan = Callable[[Problem], Result[Plan]]

# The most jobs and components for which a simple rule can be followed and valued in a second.
_ROWS_IN_A_SECOND = 5_000
# The most components for which plans can be checked under the ongoing tail in a second.
_COMPONENTS_IN_A_SECOND = 500
# A component is healthy up to this share of the interval that it has where stops are shared.
_HEALTHY = 0.8
_OTHERWISE = "This plan times its PMs to suit that end."


class Compared(NamedTuple):
    """A plan and its rivals, on one scale."""

    result: Result[Plan]
    allowance: Result[Plan] | None
    simple: Result[Plan]
    basis: str = ""
    """The words before the plan's cost, if the scale is not the problem's own."""


def when(stop: Stop) -> str:
    return "before the first job" if stop.after_job is None else f"after job {stop.after_job}"


def going_on(problem: Problem, result: Result[Plan]) -> Result[Plan]:
    """Value a plan under the ongoing tail."""
    if problem.tail == "ongoing":
        return result
    valued = opportunistic.evaluate(_ongoing(problem), result.plan.schedule)
    return replace(result, objective=valued.objective, breakdown=valued.breakdown)


def review(
    problem: Problem,
    result: Result[Plan],
    allowance: Result[Plan] | None,
    simple: Result[Plan] | None,
    time_limit: float | None,
    replan: Replan | None,
) -> tuple[Compared, list[str]]:
    """Return the fairest comparison that there is time for, and the caveats."""
    compared = Compared(result, allowance, simple or opportunistic.simple_policy(problem))
    if allowance is result:  # Only the plan's own tables are wanted.
        return compared, []
    rows = len(problem.jobs) + len(problem.plant.components)
    caveats = caveats_of(problem, result, None)
    if not caveats and problem.tail != "ongoing":
        caveats = ["It was not checked how much of a saving comes from the end of the horizon."]
    if time_limit is not None and rows > _ROWS_IN_A_SECOND * max(time_limit, 0.2):
        return compared, caveats
    # Neither Ctrl-C nor a long run that is too much for the model may cost the answer's own plan.
    with suppress(KeyboardInterrupt, InvalidInputError):
        deadline = Deadline(time_limit)
        wanted = problem.tail == "ongoing" and not (allowance or simple)
        if wanted and (long_run := _in_the_long_run(problem, result, replan, deadline)):
            return long_run, []
        allowance = allowance or opportunistic.allowance(problem, time_limit=deadline.limit(0.5))
        compared = compared._replace(allowance=allowance)
        if len(problem.plant.components) <= _COMPONENTS_IN_A_SECOND * max(deadline.left, 0.2):
            compared = _lasting(problem, compared, deadline)
            caveats = caveats_of(problem, result, deadline)
    return compared, caveats


def _lasting(problem: Problem, within: Compared, deadline: Deadline) -> Compared:
    """Return a comparison without the part of a saving that the end of the horizon makes."""
    if problem.tail == "ongoing" or within.allowance is None:
        return within
    result, allowance, simple = (going_on(problem, each) for each in within[:3] if each)
    if isinstance(allowance, opportunistic.Allowance):  # It too was tuned to the horizon's end.
        other = opportunistic.allowance(_ongoing(problem), time_limit=deadline.limit(0.5))
        allowance = min(allowance, other, key=attrgetter("objective"))
    shifts = (
        rival.objective - within.result.objective - (fair.objective - result.objective)
        for rival, fair in ((within.allowance, allowance), (within.simple, simple))
    )
    if max(shifts) <= NOTABLE * result.objective:
        return within
    basis = "The comparisons count the wear that each plan leaves behind. With it, this plan costs"
    return Compared(result, allowance, simple, basis)


def _in_the_long_run(
    problem: Problem, result: Result[Plan], replan: Replan | None, deadline: Deadline
) -> Compared | None:
    """Compare the ways of planning on a long list of such jobs, for each horizon's worth of it.

    One short horizon shows little: a rule may fit it perfectly, and the next one badly.
    """
    longer = opportunistic.continued(problem)
    allowance = opportunistic.allowance(longer, time_limit=deadline.limit(0.5))
    if result.method == "exact" and len(longer.jobs) == len(problem.jobs) and not problem.horizon:
        ours = result
    elif result.method == "exact":
        ours = opportunistic.quick_plan(longer, time_limit=deadline.limit())
    elif replan:
        ours = replan(longer)
    else:
        return None
    if not deadline.left:
        return None
    share = result.plan.horizon / ours.plan.horizon

    def scaled(each: Result[Plan]) -> Result[Plan]:
        return replace(each, objective=share * (each.objective - ours.breakdown["tail"]))

    basis = (
        "The comparisons are for the long run, on jobs drawn from yours. There, a time as long as "
        "this plan's costs"
    )
    simple = opportunistic.simple_policy(longer)
    return Compared(scaled(ours), scaled(allowance), scaled(simple), basis)


def caveats_of(problem: Problem, result: Result[Plan], deadline: Deadline | None) -> list[str]:
    """Say so if a plan is another only because the horizon ends. No rule sees that end.

    Without a ``deadline`` there is no time to search, and only what is long overdue is found.
    """
    if problem.tail == "ongoing" or result.method not in ("exact", "given"):
        return []
    plan = result.plan
    overdue, long_overdue = _overdue(problem, plan, 1), _overdue(problem, plan, 2)
    effect = f"This plan leaves {words.briefly(overdue)} overdue." if overdue else _OTHERWISE
    if deadline is None:
        return [_horizon.caveat(effect)] if long_overdue else []
    best = opportunistic.quick_plan(_ongoing(problem), time_limit=deadline.limit(0.6))
    cost = going_on(problem, result).objective
    nominal = opportunistic.evaluate(problem, best.plan.schedule).objective
    slight = words.rounding(best) if long_overdue else NOTABLE * abs(cost)
    poor_anyway = nominal < result.objective and not overdue
    if healthy := _healthy(problem, plan, best.plan, cost):
        effect = f"The last stop replaces healthy parts: {words.briefly(healthy)}."
    elif cost - best.objective <= slight or poor_anyway:
        return []
    stops = [f"{when(stop)} ({words.listing(stop.components, 5)})" for stop in best.plan.stops]
    instead = f"stop for PM {words.listing(stops, 3)}" if stops else "do no PM"
    return [_horizon.caveat(effect, instead if best.status == "optimal" else "")]


def _overdue(problem: Problem, plan: Plan, intervals: int) -> list[str]:
    """Return the components that end past so many intervals, if the paper's tail lets them off."""
    own = problem.plant.intervals
    late = [name for name, age in plan.final_ages.items() if age > intervals * own[name].age]
    return late if problem.tail == "paper" else []


def _ongoing(problem: Problem) -> Problem:
    return replace(problem, tail="ongoing")


def _healthy(problem: Problem, plan: Plan, best: Plan, cost: float) -> list[str]:
    """Return the young components of the last stop, if they are better left in."""
    if not plan.stops:
        return []
    last, schedule, wanted = plan.stops[-1], plan.schedule, best.schedule
    times, young = {stop.number: stop.time for stop in plan.stops}, []
    for part in problem.plant.components:
        if last.number not in schedule[part.name] or last.number in wanted[part.name]:
            continue
        earlier = schedule[part.name][:-1]
        age = last.time - (times[earlier[-1]] if earlier else -part.age)
        if age < _HEALTHY * problem.plant._shared[part.name].age:
            young.append(part.name)
            schedule[part.name] = earlier
    without = opportunistic.evaluate(_ongoing(problem), schedule)
    return young if without.objective < cost else []
