"""A lot-sizing problem from its tables of items and demand, and back."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import (
    Hints,
    Pairs,
    Source,
    Table,
    Titles,
    columns,
    faults,
    finish,
    notes_of,
    units,
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._reader.cells import trimmed
from prodmaint._reader.conversion import PERIOD_FLAG
from prodmaint._show import words
from prodmaint.io import _machine
from prodmaint.io.lotsizing._demand import layouts
from prodmaint.lifetimes import Lifetime
from prodmaint.lotsizing import Item, Maintenance, Plan, Problem

_REQUIRED = ("setup_cost", "holding_cost")
_OPTIONAL = {"unit_cost": 0, "unit_time": 1, "setup_time": 0, "stock": 0}
_UPKEEP = ("pm_cost", "repair_cost", "pm_capacity", "repair_capacity")
_MOST_ITEMS = 5_000

_ByPeriod = Mapping[str, Sequence[float | None]]
"""The demand table's columns of capacity and costs, by role. A blank is None."""


def read(
    items: Source,
    demand: Source,
    *,
    capacity: float | Sequence[float] | None = None,
    lifetime: str | None = None,
    shape: float | None = None,
    scale: float | None = None,
    pm_cost: float | None = None,
    repair_cost: float | None = None,
    pm_capacity: float | None = None,
    repair_capacity: float | None = None,
    age: float | None = None,
    period: str | None = None,
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Pairs = None,
    fit: Source | None = None,
    tail: Literal["paper", "guarded", "ongoing"] = "paper",
    service: float | None = None,
    start: Moment | None = None,
    shifts: Shifts = None,
    closed: Days = None,
    time_zone: str | None = None,
) -> Problem:
    """Make a problem from its two tables. With none of the machine's settings, it never fails.

    ``fit`` is a table that ``prodmaint fit`` wrote, in place of the shape and the scale. Several
    rows are the machine's parts in series: it stops when any fails, and a PM renews them all.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    if read_calendar(start, shifts, closed, time_zone, date_order):
        faults.warn("A lot-sizing plan is in periods, so the start and the shifts do not apply.")
    needed = {"pm_cost": pm_cost, "repair_cost": repair_cost}
    if fit is None:
        needed = {"shape": shape, "scale": scale, **needed}
    optional = lifetime, pm_capacity, repair_capacity, age, fit
    machine = None
    if _is_maintained(needed, optional, service) and fit is None:
        machine = columns.lifetime(lifetime or "weibull", shape, scale)

    items_table = Table(
        items, "items", hints, ("item", *_REQUIRED), tuple(_OPTIONAL), most=_MOST_ITEMS
    )
    names = items_table.names()
    demand_table, found = layouts.read(demand, hints, items_table, names, period)
    periods, quantities, by_period = found
    costs = _costs(items_table, "unit_cost" in by_period)
    fitted = None
    if fit is not None:
        fitted = _machine.read(fit, hints, age, in_periods=True, shape=shape, scale=scale)
    _ask_about_periods(demand_table, by_period, costs, capacity)
    if fitted is None:
        notes = finish(items_table, demand_table)
    else:
        notes = finish(items_table, demand_table, fitted.table)
        machine, age, notes.fitted = fitted.lifetime, fitted.age, fitted.fits

    upkeep: dict[str, Any] = {"pm_cost": pm_cost, "repair_cost": repair_cost, "age": age}
    upkeep |= {"pm_capacity": pm_capacity or 0, "repair_capacity": repair_capacity or 0}
    maintenance = Maintenance(machine, **upkeep) if machine else None
    if capacity is None and None in by_period.get("capacity", [None]):
        raise InvalidInputError("capacity", None, "be given, unless every period has a capacity")
    made = [
        Item(item, quantities[item], **_varied(amounts, by_period))
        for item, amounts in zip(names, costs, strict=True)
    ]
    capacities = _varied({"capacity": capacity}, by_period)["capacity"]
    return notes.attached_to(Problem(made, capacities, maintenance, periods, tail, service))


def _is_maintained(needed: dict[str, Any], optional: Sequence[Any], service: float | None) -> bool:
    """Say whether any setting of the machine is given. If so, all the needed ones must be."""
    if all(value is None for value in (*optional, *needed.values())):
        if service is not None:
            wanted = "come with a lifetime and the maintenance costs"
            raise InvalidInputError("service", service, wanted)
        return False
    for field, value in needed.items():
        if value is None:
            raise InvalidInputError(field, None, "be given to plan maintenance")
    return True


def _ask_about_periods(
    demand_table: Table, by_period: _ByPeriod, costs: list[dict[str, Any]], capacity: object
) -> None:
    """Ask about a guessed length of the period, and about columns that override other inputs."""
    converter = demand_table.hints.converter
    if converter.period_guessed and (unit := converter.period):
        demand_table.ask(
            f"a period is taken to be one {units.one(unit)}, since a title has an amount for that "
            f"long. If it is not, add {PERIOD_FLAG}"
        )
    for role in by_period:
        if role == "capacity" and capacity is not None:
            demand_table.ask("its capacity by period is used in place of --capacity")
        elif role != "capacity" and len({amounts[role] for amounts in costs}) > 1:
            demand_table.ask(
                f"its {role} by period is used for every item, in place of the item's own"
            )


def _varied(amounts: dict[str, Any], by_period: _ByPeriod) -> dict[str, Any]:
    """Let each amount vary as its column by period does. A blank there keeps the amount."""
    varied = dict(amounts)
    for role in amounts.keys() & by_period.keys():
        typed = by_period[role]
        usual = np.broadcast_to(amounts[role], len(typed)).tolist()
        varied[role] = [usual[t] if cell is None else cell for t, cell in enumerate(typed)]
    return varied


def _costs(table: Table, unit_cost_by_period: bool) -> list[dict[str, Any]]:
    """Read the items' costs. A holding cost in per cent is a share of the unit cost."""
    table.hints.converter.takes_shares = True
    costs = columns.records(table, *_REQUIRED, **_OPTIONAL)
    if (position := table.roles.positions.get("holding_cost")) is None:
        return costs
    title = table.titles[position]
    measure = units.of_title(title)
    if table.is_share(position):
        if unit_cost_by_period or "unit_cost" not in table:
            table.refuse(f"{title!r} is a share of the unit cost, so each item needs one unit_cost")
        for row, amounts in zip(table.row_numbers, costs, strict=True):
            if amounts["holding_cost"] and not amounts["unit_cost"]:
                table.fault(row, f"it has no unit_cost, of which {title!r} could be a share")
            amounts["holding_cost"] *= amounts["unit_cost"]
        largest = max(table.amounts(position), default=0)
        if 0 < largest < 1 and measure and "years" in {unit.base for unit in measure.per}:
            table.ask(f"{largest:g} in {title!r} is read as {largest:g} %, not as a fraction")
    if measure and measure.per and not table.faults:
        first = f"{words.amount(costs[0]['holding_cost'])} for {trimmed(table.cells('item')[0])}"
        table.remarks.append(f"holding costs for one unit and period, such as {first}")
    return costs


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return a problem's ``items`` and ``demand``, and the ``fit`` of a machine with parts."""
    items = columns.frame("item", problem.items, *_REQUIRED, *_OPTIONAL)
    demand = pd.DataFrame({item.name: item.demand for item in problem.items})
    demand.insert(0, "period", period_names(problem), allow_duplicates=True)
    for role in layouts.BY_PERIOD[1:]:
        shared, *others = {getattr(item, role) for item in problem.items}
        if isinstance(shared, tuple) and not others and role not in demand:
            items[role], demand[role] = shared[0], shared
    found = {"items": items, "demand": demand}
    if (care := problem.maintenance) is not None:
        found |= _machine.tables(care.lifetime, care.age, notes_of(problem).fitted, in_periods=True)
    return found


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    found: dict[str, Any] = {"capacity": problem.capacity}
    if (care := problem.maintenance) is not None:
        found |= _machine.settings(care.lifetime, care.age)
        found |= {field: getattr(care, field) for field in _UPKEEP}
    if problem.tail == "ongoing" or (care and problem.tail == "guarded"):
        found["tail"] = problem.tail
    if care and problem.service is not None:
        found["service"] = problem.service
    return found


def period_names(problem: Problem) -> list[Any]:
    return list(problem.period_names or range(1, problem.periods + 1))


def lifetimes(problem: Problem) -> dict[str, Lifetime]:
    return {} if problem.maintenance is None else _machine.lifetimes(problem.maintenance.lifetime)


def ages_at_pms(problem: Problem, plan: Plan) -> list[float]:
    """Return the machine's age at each PM, and last at the end of the horizon."""
    start = (problem.maintenance and problem.maintenance.age) or 0
    return list(np.diff([-start, *(t - 1 for t in plan.calendar), problem.periods]).tolist())


def oldest_ages(problem: Problem, plan: Plan) -> dict[str, float]:
    if problem.maintenance is None:
        return {}
    first, *later = ages_at_pms(problem, plan)
    return _machine.oldest_ages(problem.maintenance.lifetime, first, max(later, default=0))
