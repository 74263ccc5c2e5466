"""The mixed-integer program: lots in either of two forms, under a given or a free calendar."""

from typing import Any, Literal

import numpy as np

from prodmaint._engine.milp import Indices, Program
from prodmaint.lifetimes import is_standard
from prodmaint.lotsizing._calendar import (
    Calendar,
    Ints,
    capacities,
    capacity_at,
    failures_at,
    maintenance_cost,
    maintenance_first_calendar,
    most_capacity,
    states,
    upkeep_at,
)
from prodmaint.lotsizing._mip.facility_location import Terms, add_lots, uneven
from prodmaint.lotsizing._problem import Floats, Problem
from prodmaint.lotsizing._tables import Tables, balanced, remaining

Formulation = Literal["tight", "paper"]

# Given a good start, HiGHS spends more on these than they bring.
WARM_OPTIONS: dict[str, Any] = {
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Model:
    """The program for the first ``periods`` periods. With no calendar given, it chooses one.

    With ``open_end``, the caller will add capacity to the last period, so no lot there is capped.
    """

    def __init__(
        self,
        problem: Problem,
        calendar: Calendar | None,
        formulation: Formulation = "tight",
        periods: int | None = None,
        open_end: bool = False,
    ) -> None:
        self.problem = problem
        self.program = program = Program()
        self.periods = periods or problem.periods
        self.tables = tables = Tables.of(problem)[:, : self.periods]
        most = most_capacity(problem) if calendar is None else capacities(problem, calendar)
        # No period can use more than this, and a larger number would only blur its constraint.
        self._ample = tables.load(remaining(tables.demand))
        most = np.minimum(most[: self.periods], self._ample)
        limits = np.append(most[:-1], self._ample[-1]) if open_end else most
        # Each period has a unit of its own, which makes HiGHS's absolute tolerances relative ones.
        self.capacity_units = np.where(limits > 0, limits, 1)
        given = 0 * most if calendar is None else most
        self.capacity_rows = program.rows(upper=given / self.capacity_units)

        self._largest = tables.largest_lots(np.where(limits < self._ample, limits, 2 * limits))
        possible = self._largest > 0
        self.setups = program.variables(tables.setup_cost, upper=possible, integer=True)
        self._use(np.arange(self.periods), self.setups, tables.setup_time * possible)
        self._lots = (
            add_lots(program, tables, self.setups, limits, self._largest)
            if formulation == "tight" or uneven(tables).any()
            else self._quantities()
        )
        item, made, variables, units = self._lots
        self._use(made, variables, units * tables.unit_time[item, made])

        program.constant = float(tables.opening_cost.sum())
        program.guess = tables.cost(tables.demand) - program.constant
        self._calendar = calendar
        if calendar is None:
            self._pms = self._states()
        else:
            self._pms = np.empty(0, dtype=np.int64)
            program.constant += maintenance_cost(problem, calendar)

    def read(self, values: Floats) -> tuple[Calendar, Floats]:
        """Return the calendar and the lots of a solution."""
        item, made, variables, units = self._lots
        lots = np.zeros(self.setups.shape)
        np.add.at(lots, (item, made), units * values[variables] * (values[variables] > 1e-12))
        chosen = tuple((np.flatnonzero(values[self._pms] > 0.5) + 1).tolist())
        lots = balanced(lots * (values[self.setups] > 0.5), self.tables.demand)
        return chosen if self._calendar is None else self._calendar, lots

    def start(self, calendar: Calendar, lots: Floats) -> tuple[Indices, Floats]:
        """Return the integer variables, and their values in a plan."""
        pms = np.isin(np.arange(len(self._pms)) + 1, calendar)
        return np.append(self.setups, self._pms), np.append(lots > 0, pms).astype(float)

    def _use(self, periods: Ints, variables: Indices, capacity: Floats) -> None:
        """Add to each period's capacity constraint (Eq. 3) what one of each variable takes."""
        share = capacity / self.capacity_units[periods]
        self.program.add(self.capacity_rows[periods], variables, share)

    def _quantities(self) -> Terms:
        """Model the lots as the paper does (Eqs. 1 and 2), each item in a unit of its own."""
        program, tables = self.program, self.tables
        mean = tables.demand.mean(axis=1, keepdims=True)
        unit = np.where(mean > 0, mean, 1)
        lot = np.minimum(unit, self._largest)
        made = program.variables(lot * tables.unit_cost)
        held = program.variables(unit * tables.holding_cost)
        balance = program.rows(tables.demand / unit, tables.demand / unit)  # Eq. 1
        program.add(balance, made, lot / unit)
        program.add(balance, held, -1)
        program.add(balance[:, 1:], held[:, :-1])
        needs_setup = program.rows(upper=np.zeros(made.shape))  # Eq. 2
        program.add(needs_setup, made, lot / unit)
        program.add(needs_setup, self.setups, -remaining(tables.demand) / unit)
        item, period = np.indices(made.shape).reshape(2, -1)
        return Terms(item, period, made.ravel(), lot.ravel())

    def _states(self) -> Indices:
        """Give each period one age: zero after a PM, or else one more than the period before.

        Return the variables for age zero, which are the PMs.
        """
        program, problem = self.program, self.problem
        period, age = _useful_states(problem, self.periods)
        chosen = program.variables(upkeep_at(problem, period, age), upper=1, integer=age == 0)
        program.add(program.rows(1, np.ones(self.periods))[period], chosen)
        program.guess += maintenance_cost(problem, maintenance_first_calendar(problem))
        capacity = np.minimum(capacity_at(problem, period, age), self._ample[period])
        self._use(period, chosen, -capacity)
        lookup = np.zeros((self.periods, self.periods + 1), dtype=np.int64)
        lookup[period, age] = chosen
        older = (age > 0) & (period > 0)
        program.at_most(chosen[older], lookup[period[older] - 1, age[older] - 1])
        return np.asarray(chosen[age == 0])


def _useful_states(problem: Problem, periods: int) -> tuple[Ints, Ints]:
    """Return the pairs of period and age that an optimal calendar may need.

    Under a rising hazard, an age is of no use if a PM in its place costs less and leaves more
    capacity, since every later period gains too. That also keeps the huge failure counts of a
    steep hazard out of the program.
    """
    period, age = states(problem, periods)
    failures = np.full((periods, periods + 1), np.inf)
    failures[period, age] = failures_at(problem, period, age)
    useful = np.zeros(failures.shape, dtype=bool)
    useful[period, age] = True
    # The guarded tail looks past the horizon, where a hazard of another family may fall again.
    known = (
        problem.tail == "paper" or not (care := problem.maintenance) or is_standard(care.lifetime)
    )
    if known and (failures[:, 1:] >= failures[:, :-1]).all():
        new = np.zeros_like(age)
        dearer = upkeep_at(problem, period, age) >= upkeep_at(problem, period, new)
        smaller = capacity_at(problem, period, age) <= capacity_at(problem, period, new)
        useful[period, age] = (age == 0) | ~(dearer & smaller)
        for t in range(1, periods):
            useful[t, 1:] &= useful[t - 1, :-1]
    period, age = np.nonzero(useful)
    return period, age
