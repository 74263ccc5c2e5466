"""The inputs of lot sizing."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from prodmaint import InfeasibleError, InvalidInputError
from prodmaint._base import checks
from prodmaint._base.noted import Noted
from prodmaint.lifetimes import Interval, Lifetime, check_age, in_service, minimal_repair_interval

Floats = NDArray[np.float64]
ByPeriod = float | Sequence[float]
Tail = Literal["paper", "guarded", "ongoing"]

# A stock below this share of the demand so far is what adding up leaves, and counts as none.
ROUNDING = 1e-13

_ITEM_COSTS = ("setup_cost", "holding_cost", "unit_cost")


def series(field: str, values: Any, owner: str = "") -> tuple[float, ...]:
    """Check a list of amounts, one for each period."""
    entries = enumerate(checks.sequence(field, values, owner), 1)
    return tuple(checks.non_negative(f"{field} in period {t}", v, owner) for t, v in entries)


def check_length(field: str, value: object, periods: int, owner: str = "") -> None:
    if isinstance(value, Sequence) and len(value) != periods:
        requirement = f"have {periods} entries, one for each period, not {len(value)}"
        raise InvalidInputError(field, value, requirement, owner)


def _by_period(field: str, value: Any, owner: str = "") -> ByPeriod:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return series(field, value, owner)
    return checks.non_negative(field, value, owner)


@dataclass(frozen=True)
class Item:
    """A product. Each cost is one number, or one for each period."""

    name: str
    """Unique among the items."""
    demand: Sequence[float]
    """d: the units due in each period."""
    _: KW_ONLY
    setup_cost: ByPeriod
    """f: paid in each period in which the item is made."""
    holding_cost: ByPeriod
    """h: for each unit in stock at the end of a period."""
    unit_cost: ByPeriod = 0.0
    """p: for each unit made."""
    unit_time: float = 1.0
    """rho: the capacity that one unit takes."""
    setup_time: float = 0.0
    """The capacity that a set-up takes. Not in the paper."""
    stock: float = 0.0
    """The units in stock before period 1. Not in the paper."""

    def __post_init__(self) -> None:
        owner = f"item {checks.text('name', self.name, 'item')!r}"
        checks.fields(self, series, "demand", owner=owner)
        checks.fields(self, _by_period, *_ITEM_COSTS, owner=owner)
        checks.fields(self, checks.non_negative, "unit_time", "setup_time", "stock", owner=owner)
        for field in _ITEM_COSTS:
            check_length(field, getattr(self, field), len(self.demand), owner)


@dataclass(frozen=True)
class Maintenance:
    """How the machine fails, and what it takes to keep it going.

    A PM makes it new; a repair leaves its age as it was. Each cost is one number, or one for each
    period.
    """

    lifetime: Lifetime
    """With age measured in periods."""
    _: KW_ONLY
    pm_cost: ByPeriod
    """c_p: the cost of one PM."""
    repair_cost: ByPeriod
    """c_r: the cost of one repair."""
    pm_capacity: float = 0.0
    """L_p: the capacity that one PM takes."""
    repair_capacity: float = 0.0
    """L_r: the capacity that one repair takes."""
    age: float | None = None
    """The periods since the last PM, for a machine in service: the plan then chooses whether a PM
    opens period 1. With None, one always does, as in the paper."""

    def __post_init__(self) -> None:
        checks.instance("lifetime", self.lifetime, Lifetime)
        checks.fields(self, _by_period, "pm_cost", "repair_cost")
        checks.fields(self, checks.non_negative, "pm_capacity", "repair_capacity")
        if self.age is not None:
            checks.fields(self, checks.non_negative, "age")

    @cached_property
    def best_interval(self) -> Interval:
        """The best age for PM in the long run, and its cost for a period.

        It takes the last period's costs, and no account of production.
        """
        pm, repair = (float(np.ravel(each)[-1]) for each in (self.pm_cost, self.repair_cost))
        return minimal_repair_interval(self.lifetime, pm_cost=pm, repair_cost=repair)


@dataclass(frozen=True)
class Problem(Noted):
    """Items to make on one machine, with all demand met on time.

    Args:
        items: The products, each with a demand for every period.
        capacity: C_max: one number, or one for each period.
        maintenance: How the machine fails and is maintained. None for one that never fails.
        period_names: What an answer calls the periods. The model itself counts them from 1.
        tail: What the state that the plant is left in costs. With ``paper`` it is free, so a PM
            must pay back within the horizon, and a machine that is planned again and again over
            short horizons may never get one. ``guarded`` charges what that age will cost later: 0
            for a new machine, rising to one PM for an overdue one. ``ongoing`` also values the
            stock that is left, by what it saves in typical periods after the horizon, so its charge
            may be negative. Neither is in the paper.
        service: The chance, such as 0.95, with which each period's lots must fit. A period then
            keeps room for that quantile of its failures, where the paper keeps room for their mean.
            The costs stay as they are. Not in the paper.
    """

    items: Sequence[Item]
    capacity: ByPeriod
    maintenance: Maintenance | None = None
    period_names: Sequence[str] | None = None
    tail: Tail = "paper"
    service: float | None = None

    def __post_init__(self) -> None:
        checks.fields(self, checks.named, "items", kind=Item)
        checks.one_of("tail", self.tail, get_args(Tail))
        if self.service is not None:
            checks.fields(self, checks.share, "service")
        checks.fields(self, _by_period, "capacity")
        check_length("capacity", self.capacity, self.periods)
        if self.period_names is not None:
            checks.fields(self, checks.sequence, "period_names")
            check_length("period_names", self.period_names, self.periods)
        for item in self.items:
            check_length("demand", item.demand, self.periods, f"item {item.name!r}")
        if (maintenance := self.maintenance) is not None:
            checks.instance("maintenance", maintenance, Maintenance)
            check_length("pm_cost", maintenance.pm_cost, self.periods)
            check_length("repair_cost", maintenance.repair_cost, self.periods)
            if np.isinf(maintenance.lifetime.cumulative_hazard(real_periods(self))):
                requirement = "give a finite number of failures (is its scale in periods?)"
                raise InvalidInputError("lifetime", maintenance.lifetime, requirement)
            if maintenance.age:
                check_age(in_service(maintenance.lifetime), maintenance.age)

    @property
    def periods(self) -> int:
        """N: the length of the horizon."""
        return len(self.items[0].demand)


@dataclass(frozen=True, kw_only=True)
class Extended(Problem):
    """A problem with the periods that the ongoing tail adds. The machine does not fail in those."""

    added: int
    reference: float = 0.0
    """The least that they cost if nothing is made for them earlier, and capacity is ample. The tail
    charges only what they cost beyond that."""


def real_periods(problem: Problem) -> int:
    """Return the length of the user's own horizon."""
    return problem.periods - problem.added if isinstance(problem, Extended) else problem.periods


def infeasible_in(problem: Problem, index: int, message: str) -> InfeasibleError:
    """Return an error about a period, which is named at the message's last ``{}``."""
    before, _, after = message.rpartition("{}")
    name = problem.period_names[index] if problem.period_names else index + 1
    error = InfeasibleError(f"{before}period {name}{after}")
    error.period = index + 1
    return error


def at_service_level(problem: Problem) -> str:
    """Return the words that say why a capacity is not the expected one, if it is not."""
    return "" if problem.service is None else f" at a service level of {problem.service}"


def spread(problem: Problem, value: ByPeriod) -> Floats:
    """Return a value for each period."""
    return np.full(problem.periods, value, dtype=float)


def item_table(problem: Problem, field: str) -> Floats:
    """Return a field of the items, with a row for each item and a column for each period."""
    return np.array([spread(problem, getattr(item, field)) for item in problem.items])


def net_demand(problem: Problem) -> Floats:
    """Return the demand that is left when opening stock has served the earliest."""
    demand = item_table(problem, "demand")
    due, stock = demand.cumsum(axis=1), item_table(problem, "stock")
    beyond = due - stock
    # A stock of 0.3 covers 0.1 + 0.2: the rounding error must not call for a set-up.
    uncovered = beyond > ROUNDING * stock
    first = np.diff(uncovered, prepend=False)
    return np.asarray(np.where(first, np.minimum(beyond, demand), demand * uncovered))
