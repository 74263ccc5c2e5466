"""The exact expected totals of a policy under which failures are no opportunities.

A minimal repair changes no age, so the PM calendar is then known in advance. Each failure is a stop
of its own, and a cycle of length t has H(t) of them on average.
"""

import numpy as np

from prodmaint._engine.deadline import NEVER, Deadline
from prodmaint.timewindow import _kernel
from prodmaint.timewindow._machine import Floats, Machine, Rule

# The lengths of the cycles are priced in batches of this many stops, so that memory stays level.
_BATCH = 256


def expected_totals(machine: Machine, rule: Rule, deadline: Deadline = NEVER) -> Floats:
    """Return one row like a simulated run's. Raise ``TimeoutError`` if the deadline comes first."""
    problem, intervals = machine.problem, np.array(rule.intervals)
    renewed, failures, pms = -machine.ages, -machine.past_failures, np.zeros(len(intervals))
    lengths = np.zeros((_BATCH, len(intervals)))
    planned, disassembly, windows = 0, 0.0, rule.windows[0]
    while (now := max((due := renewed + intervals).min(), 0)) < problem.horizon - machine.slack:
        taken = due <= now + windows + machine.slack
        if problem.shared_disassembly:
            disassembly += problem._removal @ problem._graph.needs[taken].any(axis=0)
        else:
            disassembly += problem._access @ taken
        lengths[planned % _BATCH] = (now - renewed) * taken
        renewed[taken] = now
        pms += taken
        planned += 1
        if planned % _BATCH == 0:
            failures += _failures(machine, lengths)
            if not deadline.left:
                raise TimeoutError
    lengths[planned % _BATCH] = problem.horizon - renewed
    failures += _failures(machine, lengths[: planned % _BATCH + 1])

    disassembly += float(failures @ problem._access)
    repair_time, repair_cost = failures @ machine.repairs
    pm_time, pm_cost = pms @ machine.pms
    totals = np.empty((1, _kernel.COLUMNS))
    totals[0, _kernel.REPAIR_COST], totals[0, _kernel.PM_COST] = repair_cost, pm_cost
    totals[0, _kernel.DISASSEMBLY_TIME] = disassembly
    totals[0, _kernel.DOWNTIME] = disassembly + repair_time + pm_time
    totals[0, _kernel.STOPS] = planned + failures.sum()
    totals[0, _kernel.FAILURES], totals[0, _kernel.PMS] = failures.sum(), pms.sum()
    return totals


def _failures(machine: Machine, lengths: Floats) -> Floats:
    pairs = zip(machine.problem.components, lengths.T, strict=True)
    return np.array([part.lifetime.cumulative_hazard(ages).sum() for part, ages in pairs])
