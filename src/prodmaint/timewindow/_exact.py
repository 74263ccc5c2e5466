"""The exact expected totals of a policy under which failures are no opportunities.

A minimal repair changes no age, so the PM calendar is then known in advance. Each failure is a stop
of its own, and a cycle of length t has H(t) of them on average.
"""

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.timewindow import _kernel
from prodmaint.timewindow._machine import Floats, Machine, Rule

# The lengths of the cycles are priced in batches of this many stops, so that memory stays level.
_BATCH = 256
# So many evaluations of a hazard take a second or two.
_QUICK = 100_000


def is_quick(machine: Machine, rule: Rule) -> bool:
    """Say whether the exact totals cost so little that no time limit need cut them."""
    most_stops = (machine.problem.horizon / np.array(rule.intervals)).sum()
    return bool(most_stops / _BATCH * min(len(rule.intervals), _BATCH) <= _QUICK)


def expected_totals(machine: Machine, rule: Rule, deadline: Deadline | None = None) -> Floats:
    """Return one row like a simulated run's. Raise ``TimeoutError`` if a deadline comes first."""
    problem, intervals = machine.problem, np.array(rule.intervals, dtype=float)
    renewed, failures, pms = -machine.ages, -machine.past_failures, np.zeros(len(intervals))
    lengths = np.zeros((_BATCH, len(intervals)))
    policy = problem.horizon - machine.slack, machine.slack, rule.windows[0], intervals
    opening = problem._removal, machine.needs, machine.need_starts, problem.shared_disassembly
    planned, disassembly = 0, 0.0
    while True:
        stops, time = _kernel.planned_stops(*policy, *opening, renewed, pms, lengths)
        planned, disassembly = planned + stops, disassembly + time
        if stops < _BATCH:
            break
        failures += _failures(machine, lengths)
        if deadline and not deadline.left:
            raise TimeoutError
    lengths[stops] = problem.horizon - renewed
    failures += _failures(machine, lengths[: stops + 1])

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
    parts, failures = machine.problem.components, np.zeros(lengths.shape[1])
    for j in np.flatnonzero(lengths.any(axis=0)):
        failures[j] = parts[j].lifetime.cumulative_hazard(lengths[:, j]).sum()
    return failures
