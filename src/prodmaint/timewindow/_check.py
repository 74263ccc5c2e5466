"""Replay a plan's stops, to see that they are those of its policy."""

import numpy as np

from prodmaint._engine.proof import PRECISION, require
from prodmaint.timewindow._machine import Machine, Rule
from prodmaint.timewindow._plan import Plan


def check_stops(machine: Machine, rule: Rule, plan: Plan) -> None:
    """Every stop has a cause, no PM is overdue, and a stop takes in just what its window does."""
    names = [part.name for part in machine.problem.components]
    due = np.maximum(np.array(rule.intervals) - machine.ages, 0)
    before, slack = 0.0, PRECISION * plan.horizon
    for stop in plan.first_stops:
        where = f"At its stop at {stop.time:g},"
        require(before <= stop.time < plan.horizon, f"{where} time is out of order.")
        require(due.min() >= stop.time - slack, f"{where} a PM is overdue.")
        planned = stop.failed is None
        require(not planned or due.min() <= stop.time + slack, f"{where} nothing is due.")
        reach = stop.time + (rule.window if planned else rule.failure_window)
        maintained = set(stop.maintained)
        taken = np.array([name in maintained for name in names])
        agrees = np.where(taken, due <= reach + slack, due >= reach - slack)
        require(agrees.all(), f"{where} the PMs are not those of the window.")
        due, before = np.where(taken, stop.time + np.array(rule.intervals), due), stop.time
