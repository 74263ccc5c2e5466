"""The mixed-integer program: lots in either of two forms, under a given or a free calendar."""

from collections.abc import Callable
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
)
from prodmaint.lotsizing._problem import Floats, Problem, item_table, net_demand, spread

Formulation = Literal["tight", "paper"]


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
        self.demand = net_demand(problem)[:, : self.periods]
        # Capacity is counted in these units, so that HiGHS's absolute tolerances are relative ones.
        self.capacity_unit = float(spread(problem, problem.capacity).max()) or 1.0
        given = np.zeros(self.periods) if calendar is None else capacities(problem, calendar)
        self.capacity_rows = self.program.rows(upper=given[: self.periods] / self.capacity_unit)

        self._most_capacity = given[: self.periods]
        if calendar is None:
            period, age = _useful_states(problem, self.periods)
            self._most_capacity = np.zeros(self.periods)
            np.maximum.at(self._most_capacity, period, capacity_at(problem, period, age))

        self.setups = self.program.variables(self._table("setup_cost"), upper=1, integer=True)
        self._use(self.capacity_rows, self.setups, self._table("setup_time"))
        self._production = self._shares() if formulation == "tight" else self._quantities()
        self._calendar = self._states() if calendar is None else lambda _: calendar

        used = item_table(problem, "demand").cumsum(axis=1)
        opening_stock_left = np.maximum(item_table(problem, "stock") - used, 0)
        self.program.constant = (item_table(problem, "holding_cost") * opening_stock_left).sum()
        if calendar is not None:
            self.program.constant += maintenance_cost(problem, calendar)

    def read(self, values: Floats) -> tuple[Calendar, Floats]:
        """Return the calendar and the lots of a solution."""
        production = np.maximum(self._production(values), 0) * (values[self.setups] > 0.5)
        return self._calendar(values), production

    def _table(self, field: str) -> Floats:
        return item_table(self.problem, field)[:, : self.periods]

    def _use(self, rows: Indices, variables: Indices, capacity: Floats) -> None:
        self.program.add(rows, variables, capacity / self.capacity_unit)

    def _quantities(self) -> Callable[[Floats], Floats]:
        """Model the lots as the paper does (Eqs. 1-3)."""
        program = self.program
        made = program.variables(self._table("unit_cost"))
        held = program.variables(self._table("holding_cost"))
        balance = program.rows(self.demand, self.demand)
        program.add(balance, made)
        program.add(balance, held, -1)
        program.add(balance[:, 1:], held[:, :-1])
        program.at_most(made, self.setups, self.demand[:, ::-1].cumsum(axis=1)[:, ::-1])
        self._use(self.capacity_rows, made, self._table("unit_time"))
        return lambda values: values[made]

    def _shares(self) -> Callable[[Floats], Floats]:
        """Model the share of each period's demand that each period up to it makes.

        A share needs a whole set-up, where Eq. 2 lets a lot get by on a fraction of one. So the
        linear relaxation is far closer to the optimum.
        """
        program = self.program
        in_time = np.triu(np.ones((self.periods, self.periods), dtype=bool))
        item, made, due = np.nonzero(in_time & (self.demand[:, None, :] > 0))
        units = self.demand[item, due]
        holding = self._table("holding_cost")
        held_before = holding.cumsum(axis=1) - holding
        each = self._table("unit_cost")[item, made] + held_before[item, due]
        shares = program.variables(units * (each - held_before[item, made]))
        needed = (self.demand > 0).astype(float)
        program.add(program.rows(needed, needed)[item, due], shares)
        program.at_most(shares, self.setups[item, made])
        load = units * self._table("unit_time")[item, made]
        self._use(self.capacity_rows[made], shares, load)
        # Nor can a fraction of a set-up fill the period, which matters when capacity limits a lot.
        alone = program.rows(upper=np.zeros(self.demand.shape))
        self._use(alone[item, made], shares, load)
        self._use(alone, self.setups, self._table("setup_time") - self._most_capacity)

        def production(values: Floats) -> Floats:
            lots = np.zeros_like(self.demand)
            np.add.at(
                lots, (item, made), units * np.where(values[shares] > 1e-12, values[shares], 0)
            )
            return lots

        return production

    def _states(self) -> Callable[[Floats], Calendar]:
        """Give each period one age: zero after a PM, or else one more than the period before."""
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
        return lambda values: tuple((np.flatnonzero(values[lookup[:, 0]] > 0.5) + 1).tolist())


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
