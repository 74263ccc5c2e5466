"""A cost that no policy of the window model can beat: each component's least cost alone.

A failure pays for its whole disassembly. A PM pays for none, since it may share a stop. But a part
with nothing behind it comes off only for its own sake, so that may be charged to its PMs instead of
its failures. Under minimal repair, a part's expected failures follow from the times of its PMs.
With a rising hazard, k PMs do best at equal intervals, whatever decides their times.
"""

import numpy as np

from prodmaint import timewindow
from prodmaint.lifetimes import has_closed_form


def window_bound(problem: timewindow.Problem) -> float | None:
    if any(
        p.age or p.lifetime.shape < 1 or not has_closed_form(p.lifetime) for p in problem.components
    ):
        return None
    covering = {name for part in problem.components for name in part.after}
    opening, total = problem.disassembly_cost + problem.downtime_cost, 0.0
    for part in problem.components:
        repair, _ = problem._costs_alone(part, problem.disassembly_time(part.name))
        _, pm = problem._costs_alone(part, 0)
        own = 0 if part.name in covering else opening * part.disassembly_duration
        total += max(_alone(problem, part, repair - moved, pm + moved) for moved in (0, own))
    return total


def _alone(
    problem: timewindow.Problem, part: timewindow.Component, repair: float, pm: float
) -> float:
    if pm == 0:
        return 0.0
    without_pm = repair * part.lifetime.cumulative_hazard(problem.horizon)
    cycles = np.arange(1, without_pm / pm + 2)
    failures = cycles * part.lifetime.cumulative_hazard(problem.horizon / cycles)
    return float((pm * (cycles - 1) + repair * failures).min())
