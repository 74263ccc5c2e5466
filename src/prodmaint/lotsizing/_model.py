"""The mixed-integer program: lots in either of two forms, under a given or a free calendar."""

from typing import Literal

import numpy as np

from prodmaint._milp import Indices, Program
from prodmaint.lotsizing._calendar import (
    Calendar,
    Ints,
    capacities,
    capacity_at,
    costs_at,
    failures_by_age,
    maintenance_cost,
    most_capacity,
)
from prodmaint.lotsizing._problem import Floats, Problem, spread
from prodmaint.lotsizing._tables import Tables, remaining
from prodmaint.lotsizing._tight import Terms, add_lots

Formulation = Literal["tight", "paper"]

# Given a good start, HiGHS spends more on these than they bring.
WARM_OPTIONS: dict[str, float] = {
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Model:
    """The program for the first ``periods`` periods. With no calendar given, it chooses one."""

    def __init__(
        self,
        problem: Problem,
        calendar: Calendar | None,
        formulation: Formulation = "tight",
        periods: int | None = None,
    ) -> None:
        self.problem = problem
        self.program = Program()
        self.periods = periods or problem.periods
        self.tables = tables = Tables.of(problem)[:, : self.periods]
        # Capacity is counted in these units, so that HiGHS's absolute tolerances are relative ones.
        self.capacity_unit = float(spread(problem, problem.capacity).max()) or 1.0
        given = np.zeros(self.periods) if calendar is None else capacities(problem, calendar)
        self.capacity_rows = self.program.rows(upper=given[: self.periods] / self.capacity_unit)

        most = (most_capacity(problem) if calendar is None else given)[: self.periods]
        self.setups = self.program.variables(tables.setup_cost, upper=1, integer=True)
        self._use(self.capacity_rows, self.setups, tables.setup_time)
        self._lots = (
            add_lots(self.program, tables, self.setups, most, self.capacity_unit)
            if formulation == "tight"
            else self._quantities()
        )
        item, made, variables, units = self._lots
        self._use(self.capacity_rows[made], variables, units * tables.unit_time[item, made])

        self.program.constant = tables.opening_cost.sum()
        self._calendar = calendar
        if calendar is None:
            self._pms = self._states()
        else:
            self._pms = np.empty(0, dtype=np.int64)
            self.program.constant += maintenance_cost(problem, calendar)

    def read(self, values: Floats) -> tuple[Calendar, Floats]:
        """Return the calendar and the lots of a solution."""
        item, made, variables, units = self._lots
        lots = np.zeros(self.setups.shape)
        np.add.at(lots, (item, made), units * values[variables] * (values[variables] > 1e-12))
        chosen = tuple((np.flatnonzero(values[self._pms] > 0.5) + 1).tolist())
        return self._calendar or chosen, lots * (values[self.setups] > 0.5)

    def start(self, calendar: Calendar, lots: Floats) -> tuple[Indices, Floats]:
        """Return the integer variables, and their values in a plan."""
        pms = np.isin(np.arange(len(self._pms)) + 1, calendar)
        return np.append(self.setups, self._pms), np.append(lots > 0, pms).astype(float)

    def _use(self, rows: Indices, variables: Indices, capacity: Floats) -> None:
        self.program.add(rows, variables, capacity / self.capacity_unit)

    def _quantities(self) -> Terms:
        """Model the lots as the paper does (Eqs. 1-3)."""
        program, demand = self.program, self.tables.demand
        made = program.variables(self.tables.unit_cost)
        held = program.variables(self.tables.holding_cost)
        balance = program.rows(demand, demand)
        program.add(balance, made)
        program.add(balance, held, -1)
        program.add(balance[:, 1:], held[:, :-1])
        program.at_most(made, self.setups, remaining(demand))
        item, period = np.indices(made.shape).reshape(2, -1)
        return Terms(item, period, made.ravel(), np.ones(made.size))

    def _states(self) -> Indices:
        """Give each period one age: zero after a PM, or else one more than the period before.

        Return the variables for age zero, which are the PMs.
        """
        program, problem = self.program, self.problem
        period, age = _useful_states(problem, self.periods)
        pm, repair = costs_at(problem, period, age)
        states = program.variables(pm + repair, upper=1, integer=age == 0)
        program.add(program.rows(1, np.ones(self.periods))[period], states)
        self._use(self.capacity_rows[period], states, -capacity_at(problem, period, age))
        lookup = np.zeros((self.periods, self.periods), dtype=np.int64)
        lookup[period, age] = states
        older = age > 0
        program.at_most(states[older], lookup[period[older] - 1, age[older] - 1])
        return states[~older]


def _useful_states(problem: Problem, periods: int) -> tuple[Ints, Ints]:
    """Return the pairs of period and age that an optimal calendar may need.

    Under a rising hazard, an age is of no use if a PM in its place costs less and leaves more
    capacity, since every later period gains too. That also keeps the huge failure counts of a
    steep hazard out of the program.
    """
    period, age = np.tril_indices(periods)
    useful = np.zeros((periods, periods), dtype=bool)
    useful[period, age] = True
    if (np.diff(failures_by_age(problem)) >= 0).all():
        new = np.zeros_like(age)
        dearer = np.add(*costs_at(problem, period, age)) >= np.add(*costs_at(problem, period, new))
        smaller = capacity_at(problem, period, age) <= capacity_at(problem, period, new)
        useful[period, age] = (age == 0) | ~(dearer & smaller)
        for t in range(1, periods):
            useful[t, 1:] &= useful[t - 1, :-1]
    period, age = np.nonzero(useful)
    return period, age
