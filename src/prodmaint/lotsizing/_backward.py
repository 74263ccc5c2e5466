"""Backward scheduling: a plan made without search, to fall back on when time runs out."""

import numpy as np

from prodmaint.lotsizing._calendar import Calendar, capacities
from prodmaint.lotsizing._problem import Floats, Problem, item_table, net_demand


def latest_lots(problem: Problem, calendar: Calendar) -> Floats | None:
    """Make everything as late as capacity allows, working back from the last period.

    Without set-up times this finds a plan whenever there is one. With them it may return None.
    """
    demand = net_demand(problem)
    unit_time, setup_time = item_table(problem, "unit_time"), item_table(problem, "setup_time")
    production = np.zeros_like(demand)
    owed = np.zeros(len(demand))
    for t, spare in reversed(list(enumerate(capacities(problem, calendar)))):
        owed += demand[:, t]
        # Large lots go first, since they lose the least to set-ups.
        for i in np.argsort(-owed * unit_time[:, t], kind="stable"):
            if owed[i] > 0 and (left := spare - setup_time[i, t]) >= 0:
                fits = owed[i] * unit_time[i, t] <= left * (1 + 1e-12)
                production[i, t] = owed[i] if fits else left / unit_time[i, t]
                owed[i] -= production[i, t]
                spare = max(left - production[i, t] * unit_time[i, t], 0)
    return None if owed.any() else production
