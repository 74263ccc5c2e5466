"""The long run, by which the ongoing tail judges a policy.

Derived in notebooks/zhou2015/beyond, "A machine that goes on".
"""

import math
from contextlib import suppress
from dataclasses import replace

from prodmaint import InvalidInputError
from prodmaint.simulation import FEWEST_TO_COMPARE
from prodmaint.timewindow._machine import Machine
from prodmaint.timewindow._problem import Policy

# The length of a long run, in the longest of the components' intervals.
TO_SEARCH, TO_VALUE = 40, 400
# One that would have more stops than these is shortened.
_MOST_STOPS = 50_000
# Long runs are fewer: together they are as long as the runs asked for, at so many intervals each.
_INTERVALS_IN_A_RUN = 4


def long_run(
    machine: Machine, intervals: int, runs: int, *policies: Policy | float
) -> tuple[Machine, int]:
    """Return the machine on which to judge those policies, and how many runs to give it.

    Under the paper's tail, or if the horizon is long enough, that is the machine itself.
    """
    problem = machine.problem
    if problem.tail == "paper":
        return machine, runs
    length = intervals * max(filter(math.isfinite, machine.own_intervals), default=0)
    fewer = max(runs * _INTERVALS_IN_A_RUN // intervals, min(runs, FEWEST_TO_COMPARE))
    while length > problem.horizon:
        longer = Machine(replace(problem, horizon=length), share=problem.horizon / length)
        with suppress(InvalidInputError):  # For far too many stops.
            if all(longer.stops(longer.rule(each)).sum() <= _MOST_STOPS for each in policies):
                return longer, fewer
        length /= 2
    return machine, runs
