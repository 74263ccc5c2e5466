"""What a machine needs in the long run, wherever in its life a horizon happens to end.

Not in the paper. Derived in notebooks/chen2015/beyond, "A shop that goes on".
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from prodmaint.flowshop._cycles import Upkeep, life, upkeep
from prodmaint.flowshop._problem import Machine, Problem
from prodmaint.flowshop._shop import Floats, Model
from prodmaint.lifetimes import time_to_expect

# A machine that is not replaced within so many cycles wears for ever, and has no steady rate. Its
# long run is so many times the age by which a new one expects a failure, or else the horizon.
_LONGEST_LIFE, _FIRST_FAILURES = 200, 10


class LongRun:
    """The cycles that a machine repeats: those of a whole life, with its replacement."""

    def __init__(self, problem: Problem, machine: Machine, work: float) -> None:
        assert machine.lifetime is not None
        self._start = replace(machine, age=0, pms=0, residual_age=None)
        cycles = list(islice(life(problem, self._start), _LONGEST_LIFE))
        span = sum(cycle.length for cycle in cycles)
        if cycles[-1].ends_with != "replacement":
            self._start = replace(machine, age=0)
            least = max(work, _FIRST_FAILURES * time_to_expect(machine.lifetime, 1, 0))
            span = sum(cycle.length for cycle in upkeep(problem, self._start, least).cycles)
        # A trifle more work brings in the stop that ends the last cycle.
        self._upkeep = upkeep(problem, self._start, span * (1 + 1e-9) or work)
        self.usual = _counts(self._upkeep) * work / span
        """The PMs, replacements and failures that so much ``work`` brings on average."""

    def at(self, share: float) -> Machine:
        """Return the machine as it is after a share of its long run."""
        starts = np.array([0, *self._upkeep.offsets])
        done = int(np.searchsorted(starts, worked := share * starts[-1], side="right")) - 1
        pms = self._start.pms + done
        return replace(self._start, pms=pms, age=worked - starts[done], residual_age=None)


def long_runs(model: Model) -> dict[int, LongRun]:
    """Return that of each machine that gets PM, by its position."""
    problem, work = model.problem, model.shop.times.sum(axis=0)
    maintained = (i for i, each in enumerate(model.upkeeps) if each.cycles)
    return {i: LongRun(problem, problem.machines[i], work[i]) for i in maintained}


def wear_charge(model: Model, runs: dict[int, LongRun], repairs: bool) -> float:
    """Return what the work costs in the long run, less what falls due within the horizon.

    For the makespan that is downtime, on the busiest machine. ``repairs`` says whether they count.
    """
    made = np.array([_counts(each) for each in model.upkeeps])
    usual = np.array([runs[i].usual if i in runs else counts for i, counts in enumerate(made)])
    machines, counted = model.problem.machines, np.array([1, 1, repairs])
    if not model.shop.by_makespan:
        prices = counted * [(m.pm_cost, m.replacement_cost, m.repair_cost) for m in machines]
        return float((prices * (usual - made)).sum())
    times = counted * [(m.pm_duration, m.replacement_duration, m.repair_duration) for m in machines]
    work = model.shop.times.sum(axis=0)
    return float(max(work + (times * usual).sum(axis=1)) - max(work + (times * made).sum(axis=1)))


def _counts(made: Upkeep) -> Floats:
    stops = map(made.kinds.count, ("pm", "replacement"))
    return np.array([*stops, made.expected_failures or 0.0])
