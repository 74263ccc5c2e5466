"""What follows the horizon under the ongoing tail, and what the parts' ages will cost there.

Derived in notebooks/zhou2012/beyond, "A plant that goes on".
"""

import math
from functools import cached_property

import numpy as np

from prodmaint.opportunistic._component import Fleet, tail_cost
from prodmaint.opportunistic._problem import SAME_TIME, Floats, Problem, check_failures, timeline

# The outlook is this many base intervals long, and no shorter than this many jobs.
_INTERVALS, _JOBS = 2, 3
# Every set of its breaks is tried. A large plant gets fewer, to bound the sets times components.
_FEWEST_BREAKS, _MOST_BREAKS, _MOST_WORK = 4, 12, 2**16
_ROUNDING = 1e-13


class Outlook:
    """A few breaks after the horizon, as the list of jobs runs to its end and starts again."""

    def __init__(self, problem: Problem) -> None:
        times, horizon = timeline(problem)
        self._plant, self._horizon_is_a_break = problem.plant, times[-1] == horizon
        self.breaks = _breaks(problem)
        """In hours after the horizon. The outlook ends with the last."""
        check_failures(problem.plant, horizon + self.breaks.max(initial=0))

    def appended(self, times: Floats, end: float) -> tuple[Floats, float]:
        """Return the hours of some breaks and their end, with the outlook after that end."""
        return np.append(times, end + self.breaks), end + self.breaks.max(initial=0)

    def charge(self, ages: Floats) -> float:
        """Return how much more the outlook costs from those ages than for a new plant."""
        cost = self._least_cost(ages)
        extra = cost - self.past_repairs(ages) - self.cost_if_new
        return extra if abs(extra) > _ROUNDING * cost else 0.0

    def past_repairs(self, ages: Floats) -> float:
        """Return the cost of the repairs up to those ages, which a cycle's cost includes."""
        pairs = zip(self._plant.components, ages.tolist(), strict=True)
        return sum(part.repair_cost * part.lifetime.cumulative_hazard(age) for part, age in pairs)

    @cached_property
    def cost_if_new(self) -> float:
        return self._least_cost(np.zeros(len(self._plant.components)))

    def _least_cost(self, ages: Floats) -> float:
        """Try every set of stops, and give each component its cheapest PMs among them."""
        plant, fleet = self._plant, Fleet(self._plant, self._plant.components)
        times = np.append(0.0, self.breaks) if self._horizon_is_a_break else self.breaks
        # A row for each time at which a cycle may have begun, and a column for each component.
        renewed = np.vstack([-ages, np.outer(times, np.ones(len(ages)))])
        # For each of those rows and each set of the stops so far, the least cost up to that PM.
        reached, downtime = np.zeros((1, 1, len(ages))), np.zeros(1)
        for k, time in enumerate(times, 1):
            cycles = fleet.cycle_costs(slice(None), time - renewed[:k])
            maintained = (reached + cycles[:, None]).min(axis=0)
            without_or_with = np.vstack([np.full_like(maintained, np.inf), maintained])
            reached = np.vstack([np.tile(reached, (1, 2, 1)), without_or_with[None]])
            downtime = np.append(downtime, downtime + plant.stop_cost)
        left = zip(plant.components, (self.breaks.max(initial=0) - renewed).T, strict=True)
        tails = np.column_stack([tail_cost(plant, *each, "ongoing") for each in left])
        return float(((reached + tails[:, None]).min(axis=0).sum(axis=1) + downtime).min())


def _breaks(problem: Problem) -> Floats:
    """Return the first break from each of some evenly spaced times on."""
    if math.isinf(base := problem.plant._base):
        return np.empty(0)
    ends = np.unique(np.cumsum([job.duration for job in problem.jobs]))
    total, horizon = ends[-1], timeline(problem)[1]
    length = max(_INTERVALS * base, _JOBS * total / len(ends))
    affordable = math.log2(_MOST_WORK / len(problem.plant.components))
    count = int(np.clip(affordable, _FEWEST_BREAKS, _MOST_BREAKS))
    wanted = horizon + length * np.arange(1, count + 1) / count
    rounds, within = np.divmod(wanted * (1 - SAME_TIME), total)
    return np.asarray(np.unique(rounds * total + ends[np.searchsorted(ends, within)]) - horizon)
