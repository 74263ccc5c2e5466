"""What an answer says of the time after the last job."""

from contextlib import suppress
from dataclasses import replace

from prodmaint import NoPlanError, Result, singlemachine
from prodmaint._show import words
from prodmaint._show.clock import Clock
from prodmaint.io import _horizon
from prodmaint.singlemachine import Plan, Problem, escaped_tail

# A saving is corrected if the wear that is left takes more than this share of it.
_OVERSTATED = 0.02


def caveats(problem: Problem, result: Result[Plan], time_limit: float | None) -> list[str]:
    """Say so if a plan for a machine that goes on would do its PMs at other times, and gain."""
    other = None
    with suppress(NoPlanError, KeyboardInterrupt):  # Ctrl-C must not cost the answer's own plan.
        other = singlemachine.better_if_ongoing(problem, result, time_limit)
    if other is None:
        return []
    instead = _doing(other.plan, result.plan) if other.method == result.method else ""
    return [_horizon.caveat("This plan takes the wear that it leaves to be free.", instead)]


def _doing(other: Plan, plan: Plan) -> str:
    upkeep = f"maintain the machine {pm_places(other)}" if pm_places(other) else "do no PM"
    if other.sequence == plan.sequence:
        return upkeep
    return f"run the jobs in the order {words.briefly(other.sequence)}, and {upkeep}"


def pm_places(plan: Plan) -> str:
    places = ["before the first job"] if plan.pm_first else []
    if plan.pm_after:
        places.append(f"after {words.briefly(plan.pm_after)}")
    return ", and ".join(places)


def realised(
    problem: Problem, result: Result[Plan], rival: Result[Plan]
) -> tuple[str, Result[Plan], Result[Plan]]:
    """Charge both plans for their wear, if a saving comes partly from leaving more of it.

    A sentence that says so comes first.
    """
    saving = rival.objective - result.objective
    dearest_tail = problem.pm_cost + problem.pm_duration * problem.lateness_cost
    if saving <= words.rounding(result) or dearest_tail <= _OVERSTATED * saving:
        return "", result, rival
    ours, theirs = (escaped_tail(problem, each.plan) for each in (result, rival))
    if ours - theirs <= _OVERSTATED * saving:
        return "", result, rival
    return (
        "That charges both plans for the wear that they leave.",
        replace(result, objective=result.objective + ours),
        replace(rival, objective=rival.objective + theirs),
    )


def against_yours(problem: Problem, given: Result[Plan], best: Result[Plan]) -> list[str]:
    """Say what is left of the best plan's lead once the wear is charged."""
    charged, best, given = realised(problem, best, given)
    if not charged:
        return []
    lead = given.objective - best.objective
    text = (
        "If both plans are charged for the wear that they leave, yours costs "
        f"{words.amount(abs(lead))} {'more' if lead > 0 else 'less'} than the best."
    )
    if lead > 0:
        return [text]
    return [_horizon.caveat("The best plan wins only by leaving more wear than yours."), text]


def standing_rule(problem: Problem, clock: Clock) -> str:
    """Advise on a PM age. An interval that is tuned to one list of jobs is no guide to the next."""
    best = singlemachine.long_run(problem)
    if not best.pays:
        return f"In the long run, with jobs like these, PM does not pay: {best.reason}."
    return (
        "For a standing rule with jobs like these, do a PM at the break nearest to an age of "
        f"{clock.span(best.age)}. Any other interval in this answer suits only this list of jobs."
    )
