"""What a PM calendar costs, and the capacity that it leaves.

An *age* here counts the periods since the calendar's last PM. Before its first, a machine in
service counts as if that PM had been in period 0, and wears as its true age has it.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from prodmaint import InfeasibleError, InvalidInputError, lifetimes
from prodmaint._base import checks
from prodmaint.lotsizing._problem import (
    Floats,
    Maintenance,
    Problem,
    infeasible_in,
    real_periods,
    spread,
)
from prodmaint.simulation import poisson_quantile

Calendar = tuple[int, ...]
Ints = NDArray[np.int64]

# What the searches see in place of an infinite cost, so that they can add and subtract it.
_FORBIDDING = 1e300


def cyclic_calendar(problem: Problem, cycle: int) -> Calendar:
    """Return the calendar with a PM in period 1 and every ``cycle`` (k) periods after it.

    A machine in service gets its first PM once it is ``cycle`` periods old.
    """
    cycle = checks.whole("cycle", cycle)
    age = _age_in_service(problem)
    first = 1 if age is None else max(math.ceil(cycle - age), 0) + 1
    return tuple(range(first, problem.periods + 1, cycle))


def in_service(problem: Problem) -> bool:
    """Say whether a calendar may do without a PM in period 1."""
    return _age_in_service(problem) is not None


def _age_in_service(problem: Problem) -> float | None:
    return problem.maintenance.age if problem.maintenance else None


def expected_failures(problem: Problem, calendar: Sequence[int]) -> Floats:
    """Return the expected failures in each period: H(age + 1) - H(age)."""
    return failures_at(problem, np.arange(problem.periods), ages(problem, calendar))


def capacities(problem: Problem, calendar: Sequence[int]) -> Floats:
    """Return C(t), the capacity left for production in each period (Eq. 3'), floored at zero.

    Under a service level, it is the capacity that the period has with at least that chance.
    """
    return capacity_at(problem, np.arange(problem.periods), ages(problem, calendar))


def maintenance_cost(problem: Problem, calendar: Sequence[int]) -> float:
    """Return the cost of a calendar's PMs and expected repairs: the maintenance terms of Z(k).

    A tail's charge for the machine's final age is counted too.
    """
    costs = costs_at(problem, np.arange(problem.periods), ages(problem, calendar))
    return float(sum(each.sum() for each in costs))


def maintenance_first_calendar(problem: Problem) -> Calendar:
    """Return the cyclic calendar with the least maintenance cost, whatever production needs."""
    return cyclic_calendars(problem)[0]


def cyclic_calendars(problem: Problem) -> list[Calendar]:
    """Return every cyclic calendar: the cheapest to maintain first, and on a tie the longest."""
    if problem.maintenance is None:
        return [()]
    cycles = range(problem.periods, 0, -1)
    calendars = [tuple(range(1, problem.periods + 1, k)) for k in cycles]
    if (age := _age_in_service(problem)) is not None:
        longer = range(math.ceil(age) + problem.periods, math.floor(age), -1)
        going_on = [cyclic_calendar(problem, k) for k in longer]
        calendars = list(dict.fromkeys(going_on + calendars))
    return sorted(calendars, key=lambda each: float(f"{maintenance_cost(problem, each):.12g}"))


def checked(problem: Problem, calendar: Sequence[int]) -> Calendar:
    """Return a calendar in order, having made sure that it fits the problem."""
    if not isinstance(calendar, Iterable) or isinstance(calendar, str):
        raise InvalidInputError("calendar", calendar, "be a list of periods")
    periods = [checks.whole("a calendar's period", t, most=problem.periods) for t in calendar]
    if problem.maintenance is None:
        if periods:
            raise InvalidInputError("calendar", periods, "be empty without maintenance")
    elif 1 not in periods and not in_service(problem):
        requirement = "include period 1, which a PM always opens unless the machine has an age"
        raise InvalidInputError("calendar", periods, requirement)
    if len(set(periods)) < len(periods):
        raise InvalidInputError("calendar", periods, "name each period once")
    return tuple(sorted(periods))


def check_survives(problem: Problem, calendar: Calendar) -> None:
    """Refuse a calendar under which the machine runs past the end of its life."""
    _, repairs, _ = costs_at(problem, np.arange(problem.periods), ages(problem, calendar))
    if len(endless := np.flatnonzero(np.isinf(repairs))):
        message = "The machine would fail without end in {}, so it needs a PM by then."
        raise infeasible_in(problem, int(endless[0]), message)


def ages(problem: Problem, calendar: Sequence[int]) -> Ints:
    """Return the machine's age at the start of each period."""
    index = np.arange(problem.periods)
    renewed = np.zeros(problem.periods, dtype=bool)
    renewed[[t - 1 for t in checked(problem, calendar)]] = True
    return index - np.maximum.accumulate(np.where(renewed, index, -1))


def states(problem: Problem, periods: int) -> tuple[Ints, Ints]:
    """Return every pair of a period (counted from 0) and an age that it can start at."""
    period, age = np.tril_indices(periods, int(in_service(problem)), periods + 1)
    return period, age


def failures_at(problem: Problem, period: Ints, age: Ints) -> Floats:
    """Return the expected failures of periods (counted from 0) that start at the given ages."""
    if (maintenance := problem.maintenance) is None:
        return np.zeros(len(period))
    real = period < (horizon := real_periods(problem))
    ends, period = np.arange(horizon + 1, dtype=float), np.minimum(period, horizon - 1)
    failures = np.diff(maintenance.lifetime.cumulative_hazard(ends))[np.minimum(age, period)]
    if maintenance.age:
        so_far = lifetimes.in_service(maintenance.lifetime).cumulative_hazard(
            maintenance.age + ends
        )
        # Past the end of a life, H is infinite at both ends of a period.
        older = so_far[1:] - np.nan_to_num(so_far[:-1])
        failures = np.where(age > period, older[period], failures)
    return np.where(real, failures, 0.0)


@np.errstate(over="ignore", invalid="ignore")
def _for_repairs(each: Floats | float, failures: Floats) -> Floats:
    """Return what repairs cost or take. Endless ones rule a period out, even if each is free."""
    return np.where(each * failures < _FORBIDDING, each * failures, np.inf)


def capacity_at(problem: Problem, period: Ints, age: Ints) -> Floats:
    """Return the capacity of periods (counted from 0) that start at the given ages."""
    nominal = spread(problem, problem.capacity)[period]
    if (maintenance := problem.maintenance) is None:
        return nominal
    failures = failures_at(problem, period, age)
    if problem.service is not None:
        means, which = np.unique(failures, return_inverse=True)
        failures = poisson_quantile(problem.service, means)[which]
    repairs = _for_repairs(maintenance.repair_capacity, failures)
    return np.asarray(np.maximum(nominal - maintenance.pm_capacity * (age == 0) - repairs, 0))


def by_last_pm(problem: Problem) -> tuple[Floats, Floats]:
    """Return each period's capacity and cost of maintenance, by the period of the last PM.

    That one counts from 1, and is 0 before the first PM.
    """
    periods = problem.periods
    period, age = np.tril_indices(periods, 1, periods + 1)
    capacity, upkeep = np.zeros((2, periods, periods + 1))
    capacity[period, period + 1 - age] = capacity_at(problem, period, age)
    upkeep[period, period + 1 - age] = upkeep_at(problem, period, age)
    return capacity, upkeep


def shortest_path(problem: Problem, costs: Iterable[Floats]) -> tuple[Calendar, float]:
    """Return the cheapest calendar and its cost, given rows like those of :func:`by_last_pm`.

    Each step of the path is the cycle from one PM to the next.
    """
    totals, least, last_pm = np.zeros(problem.periods + 1), 0.0, []
    totals[0] = 0 if in_service(problem) else np.inf
    for t, row in enumerate(costs):
        totals[t + 1] = least
        totals[: t + 2] += row[: t + 2]
        last_pm.append(int(totals[: t + 2].argmin()))
        least = totals[last_pm[t]]
    calendar = [last_pm[-1]]
    while calendar[-1] > 1:
        calendar.append(last_pm[calendar[-1] - 2])
    return tuple(filter(None, reversed(calendar))), least


def cheapest_calendar(problem: Problem, load: Floats) -> Calendar:
    """Return the calendar, of any form, that is cheapest to maintain and has room for a load."""
    if problem.maintenance is None:
        return ()
    capacity, upkeep = by_last_pm(problem)
    fits = load[:, None] <= capacity * (1 + 1e-9)
    calendar, cost = shortest_path(problem, np.where(fits, upkeep, np.inf))
    if math.isinf(cost):
        raise InfeasibleError("No PM calendar leaves room for these lots.")
    return calendar


def most_capacity(problem: Problem) -> Floats:
    """Return the most capacity that any calendar leaves in each period."""
    period, age = states(problem, problem.periods)
    return np.maximum.reduceat(capacity_at(problem, period, age), np.flatnonzero(age == 0))


def costs_at(problem: Problem, period: Ints, age: Ints) -> tuple[Floats, Floats, Floats]:
    """Return the PM, repair and tail costs of periods (counted from 0) that start at these ages.

    Only the horizon's last period has a tail.
    """
    tail = np.zeros(len(period))
    if (maintenance := problem.maintenance) is None:
        return tail, tail, tail
    pm = spread(problem, maintenance.pm_cost)[period] * (age == 0)
    failures = failures_at(problem, period, age)
    if problem.tail != "paper":
        last = period == (horizon := real_periods(problem)) - 1
        renewed, life = age < horizon, maintenance.lifetime
        tail[last & renewed] = _tail(maintenance, life, age[last & renewed] + 1.0)
        final_age = np.array([(maintenance.age or 0) + horizon])
        tail[last & ~renewed] = _tail(maintenance, lifetimes.in_service(life), final_age)
    return pm, _for_repairs(spread(problem, maintenance.repair_cost)[period], failures), tail


def upkeep_at(problem: Problem, period: Ints, age: Ints) -> Floats:
    """Return the sum of :func:`costs_at`, kept finite."""
    pm, repair, tail = costs_at(problem, period, age)
    return np.minimum(pm + repair + tail, _FORBIDDING)


def _tail(maintenance: Maintenance, life: lifetimes.Lifetime, ages: Floats) -> Floats:
    """Return how much more a machine of each age a will cost from now on than a new one.

    That is the least, over the age T >= a of its next PM, of c_p + c_r (H(T) - H(a)) - g (T - a),
    where g is the best cost for a period in the long run. The least lies at the best interval, or
    for an older machine at a. It is the relative value of a Markov decision process.
    """
    best = maintenance.best_interval
    if not best.pays:
        return np.zeros(len(ages))
    pm, repair = (np.ravel(each)[-1] for each in (maintenance.pm_cost, maintenance.repair_cost))
    if not lifetimes.is_standard(life):
        # Past the best interval such a hazard may fall again, so that waiting pays once more.
        grid = np.union1d([*ages, best.age], life.scale * np.geomspace(1e-3, 1e4, 7001))
        excess = repair * life.cumulative_hazard(grid) - best.cost_rate * grid
        onward = np.minimum.accumulate(excess[::-1])[::-1] - np.minimum(excess, 1e300)
        # A machine that is past its early failures may be worth more than a new one. It gets no
        # credit for that, since the program takes no negative costs.
        return np.asarray(np.clip(pm + onward[np.searchsorted(grid, ages)], 0, pm))
    young = np.minimum(ages, best.age)
    later = best.cost_rate * young - repair * life.cumulative_hazard(young)
    return np.asarray(np.where(ages < best.age, np.minimum(later, pm), pm))
