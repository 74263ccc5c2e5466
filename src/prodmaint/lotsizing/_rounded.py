"""Undo the rounding of given lots, so that a plan never gains by what it is forgiven."""

import numpy as np

from prodmaint import NoPlanError
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.milp import Program
from prodmaint.lotsizing._problem import Floats
from prodmaint.lotsizing._tables import Tables, balanced

# Saving lots to twelve digits overloads a period by less than this share.
_SAVED = 1e-10
# Changes are counted in this share of a lot or a period, so that HiGHS's tolerance is 1e-13 of it.
_UNIT = 1e-6


def mended(tables: Tables, lots: Floats, capacity: Floats) -> Floats:
    """Return the nearest lots with the same set-ups that meet demand and fit, if there are any."""
    exact = balanced(lots, tables.demand)
    if (tables.load(exact) > capacity * (1 + _SAVED)).any():
        exact = balanced(_least_change(tables, lots, capacity), tables.demand)
    return np.where(exact > 0, exact, lots)


def _least_change(tables: Tables, lots: Floats, capacity: Floats) -> Floats:
    """Solve a linear program for what to add to each lot and to take off it."""
    largest = lots.max(axis=1, keepdims=True)
    unit = _UNIT * np.where(largest > 0, largest, 1)
    time_unit = _UNIT * np.where(capacity > 0, capacity, 1)
    program = Program()
    added = program.variables(1.0, upper=np.where(lots > 0, np.inf, 0))
    removed = program.variables(1.0, upper=lots / unit)
    stock = program.variables(np.zeros(lots.shape))
    lacking = (tables.demand - lots) / unit
    balance = program.rows(lacking, lacking)
    program.add(balance, stock, -1)
    program.add(balance[:, 1:], stock[:, :-1])
    room = program.rows(upper=(capacity - tables.load(lots)) / time_unit)
    for change, sign in (added, 1), (removed, -1):
        program.add(balance, change, sign)
        program.add(room, change, sign * tables.unit_time * unit / time_unit)
    solution = program.solve(Deadline(None), prove=False)
    if not solution.finished:
        raise NoPlanError("The lots miss by a rounding, and the search to mend that was stopped.")
    if solution.values is None:
        return lots
    return np.maximum(lots + unit * (solution.values[added] - solution.values[removed]), 0)
