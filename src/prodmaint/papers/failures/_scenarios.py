"""Lot sizing with a price on late work, as a sample-average program.

The lots are chosen before the failures, and each scenario then pays for its late work as
``lotsizing.simulate`` counts it. The L-shaped method stands in for the scenarios' rows by cuts, in
a branch and bound over the set-ups whose linear programs HiGHS solves. Derived in
notebooks/guide/real_failures, "A price on late work".
"""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from prodmaint import ProdmaintError, lotsizing
from prodmaint._engine.proof import require
from prodmaint.simulation import poisson_quantile

Floats = NDArray[np.float64]
Calendar = tuple[int, ...]

# No plan is cheaper on the scenarios than the one returned, by more than this share of its cost.
GAP = 1e-4
# While a set-up is fractional, cuts are added only until they miss this share of the cost.
_ROUGH_GAP = 5e-3
_ZERO = 1e-7


class Priced(NamedTuple):
    cost: float
    """The expected cost of maintenance and lots, and the price of the scenarios' mean late work."""
    calendar: Calendar
    lots: Floats
    """The units made, by item and period."""


class Scenarios:
    """A plant under drawn failures. ``luck`` has a uniform number for each scenario and period."""

    def __init__(self, problem: lotsizing.Problem, luck: Floats) -> None:
        care, periods = problem.maintenance, problem.periods
        if care is None or any(item.setup_time or item.stock for item in problem.items):
            raise ProdmaintError("Scenarios need maintenance, and no set-up time or opening stock.")
        self.problem = problem
        self.calendars = [
            (1, *later)
            for count in range(periods)
            for later in itertools.combinations(range(2, periods + 1), count)
        ]
        self.upkeep = {each: lotsizing.maintenance_cost(problem, each) for each in self.calendars}
        # The capacity that repairs take is by scenario, period, and the machine's age at its start.
        means = lotsizing.expected_failures(problem, [1])
        self._lost = care.repair_capacity * poisson_quantile(luck[:, :, None], means)
        self._pm_capacity = care.pm_capacity
        self.work_due = sum(item.unit_time * np.cumsum(item.demand) for item in problem.items)
        self._unavoidable = {
            each: np.maximum(self.work_due - self.capacities(each).cumsum(axis=1), 0).sum()
            / len(luck)
            for each in self.calendars
        }

    def room(self, calendar: Calendar) -> Floats:
        """Return each period's capacity while nothing fails, which the lots must fit."""
        has_pm = np.isin(np.arange(self.problem.periods) + 1, calendar)
        taken = np.where(has_pm, self._pm_capacity, 0.0)
        return np.asarray(np.maximum(np.asarray(self.problem.capacity) - taken, 0))

    def capacities(self, calendar: Calendar) -> Floats:
        """Return what the repairs leave of that, by scenario and period."""
        index, starts = np.arange(self.problem.periods), np.array(calendar) - 1
        ages = index - starts[np.searchsorted(starts, index, side="right") - 1]
        return np.asarray(np.maximum(self.room(calendar) - self._lost[:, index, ages], 0))

    def late_without_stock(self, calendar: Calendar) -> float:
        """Return the mean late work if no demand is made before it is due."""
        behind = self.work_due - self.capacities(calendar).cumsum(axis=1)
        waiting = behind - np.minimum.accumulate(np.minimum(behind, 0), axis=1)
        return float(waiting.sum(axis=1).mean())

    def cost_without_lots(self, calendar: Calendar, price: float) -> float:
        """Return the cost of maintenance, and of the late work that no choice of lots avoids.

        It is infinite if no lots fit.
        """
        if (self.room(calendar).cumsum() < self.work_due * (1 - _ZERO)).any():
            return math.inf
        return self.upkeep[calendar] + price * float(self._unavoidable[calendar])


class Planner:
    """The best lots for each calendar, at one price of late work."""

    def __init__(self, scenarios: Scenarios, price: float) -> None:
        self._scenarios, self._price = scenarios, price
        self._program = _LotProgram(scenarios.problem, price)
        # No calendar leaves more than the whole capacity in every scenario.
        whole = scenarios.room(())
        found = self._program.solve(whole, whole[None], 0.0, math.inf)
        self._cheapest_lots = math.inf if found is None else found[0] * (1 - GAP)
        self._solved: dict[Calendar, Priced] = {}

    def best(self, calendars: Iterable[Calendar]) -> Priced | None:
        """Return the best plan on any of these calendars, or None if no lots fit."""
        scenarios = self._scenarios
        floors = {each: scenarios.cost_without_lots(each, self._price) for each in calendars}
        known = [self._solved[each] for each in floors if each in self._solved]
        best = min(known, key=lambda plan: plan.cost, default=None)
        for calendar in sorted(floors, key=floors.__getitem__):
            cutoff = math.inf if best is None else best.cost * (1 - GAP)
            if floors[calendar] + self._cheapest_lots >= cutoff:
                break
            if calendar in self._solved:
                continue
            room, capacities = scenarios.room(calendar), scenarios.capacities(calendar)
            if found := self._program.solve(room, capacities, scenarios.upkeep[calendar], cutoff):
                best = self._solved[calendar] = Priced(found[0], calendar, found[1])
        return best


class _LotProgram:
    """The facility-location form of the lots, with a variable for each period's mean late work.

    The columns are the set-ups, the shares of a demand that a period makes, and the late work.
    """

    def __init__(self, problem: lotsizing.Problem, price: float) -> None:
        periods = self._periods = problem.periods
        demand, setup_cost, holding_cost, unit_cost, unit_time = (
            np.array([np.full(periods, getattr(item, name), float) for item in problem.items])
            for name in ("demand", "setup_cost", "holding_cost", "unit_cost", "unit_time")
        )
        item, made, due = np.nonzero(np.triu(np.ones((periods, periods))) * demand[:, None, :])
        units, held = demand[item, due], holding_cost.cumsum(axis=1) - holding_cost
        share_cost = units * (unit_cost[item, made] + held[item, due] - held[item, made])
        self._cost = np.concatenate([setup_cost.ravel(), share_cost, np.full(periods, price)])
        self._price, self._setups = price, np.arange(demand.size)
        columns = np.eye(len(self._cost))
        setups, shares, self._late = np.split(columns, [demand.size, -periods])

        index, work = np.arange(periods), units * unit_time[item, made]
        # By period d and start s: the work for the demand up to d that is made from s on.
        in_span = (due <= index[:, None, None]) & (made >= np.arange(periods + 1)[:, None])
        self._span_work = np.where(in_span, work, 0) @ shares
        self._lots = np.where(item * periods + made == self._setups[:, None], units, 0) @ shares
        loads = np.where(made == index[:, None], work, 0) @ shares
        met = (item * periods + due == np.flatnonzero(demand)[:, None]) @ shares

        self._highs = highspy.Highs()
        self._highs.silent()
        self._highs.setOptionValue("presolve", "off")
        self._highs.addVars(len(columns), np.zeros(len(columns)), np.full(len(columns), np.inf))
        self._highs.changeColsCost(len(columns), np.arange(len(columns)), self._cost)
        self._add_rows(loads, -np.inf, np.inf)
        self._add_rows(met, 1, 1)
        self._add_rows(shares - setups[item * periods + made], -np.inf, 0)
        self._first_cut = self._highs.getNumRow()

    def solve(
        self, room: Floats, capacities: Floats, upkeep: float, cutoff: float
    ) -> tuple[float, Floats] | None:
        """Return the least cost, ``upkeep`` included, and its lots, if it is below the cutoff."""
        cuts = np.arange(self._first_cut, self._highs.getNumRow())
        self._highs.deleteRows(len(cuts), cuts)
        for period, limit in enumerate(room):
            self._highs.changeRowBounds(period, -np.inf, limit)
        # By period d, scenario and start s: the capacity from s to d, which is 0 if s is later.
        so_far = np.pad(capacities.cumsum(axis=1), ((0, 0), (1, 0)))
        spans = np.ascontiguousarray(np.maximum(so_far.T[1:, :, None] - so_far, 0))

        best, count = None, len(self._setups)
        nodes = [(np.zeros(count), np.ones(count))]
        while nodes:
            lower, upper = nodes.pop()
            self._highs.changeColsBounds(count, self._setups, lower, upper)
            while (values := self._relaxation(cutoff - upkeep)) is not None:
                late, slopes = self._late_work(values, spans)
                missed = late - values[-self._periods :]
                cost = upkeep + self._cost @ values + self._price * missed.sum()
                fractions = np.minimum(values[:count], 1 - values[:count])
                if fractions.max() > _ZERO and self._price * missed.sum() <= _ROUGH_GAP * cost:
                    chosen = np.eye(count)[fractions.argmax()]
                    nodes += [(lower, upper - chosen), (lower + chosen, upper)]
                    break
                if fractions.max() <= _ZERO and cost < cutoff / (1 - GAP / 2):
                    lots = self._lots @ values * values[:count].round()
                    best = float(cost), np.where(lots > _ZERO, lots, 0).reshape(-1, self._periods)
                    cutoff = cost * (1 - GAP / 2)
                violated = missed > _ZERO
                if not violated.any():
                    break
                self._add_rows((self._late - slopes)[violated], (late - slopes @ values)[violated])
        return best

    def _relaxation(self, cutoff: float) -> Floats | None:
        """Solve the linear program, and return its values if they cost less than the cutoff."""
        self._highs.run()
        status = self._highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        require(status == highspy.HighsModelStatus.kOptimal, f"HiGHS ended with {status}.")
        if self._highs.getObjectiveValue() >= cutoff:
            return None
        return np.array(self._highs.getSolution().col_value)

    def _late_work(self, values: Floats, spans: Floats) -> tuple[Floats, Floats]:
        """Return each period's mean late work, and its slope in each column."""
        excess = (self._span_work @ values)[:, None, :] - spans
        worst = excess.argmax(axis=2)
        late = np.take_along_axis(excess, worst[:, :, None], axis=2).mean(axis=(1, 2))
        counts = np.array([np.bincount(starts, minlength=self._periods + 1) for starts in worst])
        return late, np.einsum("ds,dsc->dc", counts / worst.shape[1], self._span_work)

    def _add_rows(self, terms: Floats, lower: Floats | float, upper: float = np.inf) -> None:
        row, column = np.nonzero(terms)
        count, starts = len(terms), np.searchsorted(row, np.arange(len(terms)))
        limits = np.full(count, lower, float), np.full(count, upper, float)
        self._highs.addRows(count, *limits, len(row), starts, column, terms[row, column])
