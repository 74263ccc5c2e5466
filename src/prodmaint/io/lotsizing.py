"""Tables and answers for lot sizing."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, InvalidInputError, NoPlanError, Result, lotsizing, plots
from prodmaint._reader import Hints, Pairs, Source, Table, Titles, columns, finish
from prodmaint._show import words
from prodmaint._show.answer import Answer
from prodmaint.io._demand import layouts
from prodmaint.io._json import result_json
from prodmaint.lotsizing import Item, Maintenance, Plan, Problem

__all__ = ["answer", "read", "settings", "tables"]

_REQUIRED = ("setup_cost", "holding_cost")
_OPTIONAL = {"unit_cost": 0, "unit_time": 1, "setup_time": 0, "stock": 0}
_UPKEEP = ("pm_cost", "repair_cost", "pm_capacity", "repair_capacity")
_MOST_ITEMS = 5_000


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
) -> Problem:
    """Make a problem from its two tables. With none of the machine's settings, it never fails."""
    needed: dict[str, Any] = {
        "shape": shape,
        "scale": scale,
        "pm_cost": pm_cost,
        "repair_cost": repair_cost,
    }
    maintenance = None
    given = lifetime, pm_capacity, repair_capacity, age, *needed.values()
    if any(each is not None for each in given):
        for field in (field for field, value in needed.items() if value is None):
            raise InvalidInputError(field, None, "be given to plan maintenance")
        maintenance = Maintenance(
            columns.lifetime(lifetime or "weibull", needed.pop("shape"), needed.pop("scale")),
            **needed,
            pm_capacity=pm_capacity or 0,
            repair_capacity=repair_capacity or 0,
            age=age,
        )

    hints = Hints(encoding, column, ignore, time_unit, date_order)
    goods = Table(items, "items", hints, ("item", *_REQUIRED), tuple(_OPTIONAL), most=_MOST_ITEMS)
    names, costs = goods.names(), columns.records(goods, *_REQUIRED, **_OPTIONAL)
    due, (periods, quantities, by_period) = layouts.read(demand, hints, goods, names, period)
    for role in by_period:
        if role == "capacity" and capacity is not None:
            due.ask("its capacity by period is used in place of --capacity")
        elif role != "capacity" and len({fields[role] for fields in costs}) > 1:
            due.ask(f"its {role} by period is used for every item, in place of the item's own")
    finish(goods, due)

    def by_row(role: str, otherwise: Any) -> Any:
        """Fill the blanks of a column by period with what would hold without it."""
        if role not in by_period:
            return otherwise
        usual = np.broadcast_to(otherwise, len(periods)).tolist()
        return [b if a is None else a for a, b in zip(by_period[role], usual, strict=True)]

    if capacity is None and None in by_period.get("capacity", [None]):
        raise InvalidInputError("capacity", None, "be given, unless every period has a capacity")
    made = [
        Item(name, quantities[name], **{role: by_row(role, each) for role, each in fields.items()})
        for name, fields in zip(names, costs, strict=True)
    ]
    return Problem(made, by_row("capacity", capacity), maintenance, period_names=periods)


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``items`` and ``demand`` tables of a problem."""
    items = columns.frame("item", problem.items, *_REQUIRED, *_OPTIONAL)
    demand = pd.DataFrame({item.name: item.demand for item in problem.items})
    demand.insert(0, "period", _periods(problem), allow_duplicates=True)
    for role in layouts.BY_PERIOD[1:]:
        shared, *others = {getattr(item, role) for item in problem.items}
        if isinstance(shared, tuple) and not others and role not in demand:
            items[role], demand[role] = shared[0], shared
    return {"items": items, "demand": demand}


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    if (maintenance := problem.maintenance) is None:
        return {"capacity": problem.capacity}
    upkeep = {field: getattr(maintenance, field) for field in _UPKEEP}
    return {
        "capacity": problem.capacity,
        **columns.lifetime_fields(maintenance.lifetime),
        **upkeep,
    } | ({} if maintenance.age is None else {"age": maintenance.age})


def answer(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None = None,
    *,
    time_limit: float | None = 10,
) -> Answer:
    """Put a result into words, beside that of ``simple_policy``, which gets the ``time_limit``."""
    plan, periods = result.plan, _periods(problem)
    lots = words.count(sum(sum(each.setups) for each in plan.lots), "lot")
    decision = f"Make {lots}, in the quantities of the plan below."
    if maintained := [periods[t - 1] for t in plan.calendar]:
        when = f"period{'s' * (len(maintained) > 1)} {words.listing(maintained)}"
        decision = f"Maintain the machine at the start of {when}. {decision}"
    elif problem.maintenance is not None:
        decision = f"Do no PM. {decision}"

    def by_period(field: str) -> pd.DataFrame:
        frame = pd.DataFrame({each.item: getattr(each, field) for each in plan.lots})
        frame.insert(0, "period", periods, allow_duplicates=True)
        return frame

    production = by_period("production")
    if plan.calendar:
        marks = ["PM" if t in plan.calendar else None for t in range(1, problem.periods + 1)]
        production.insert(1, "maintenance", marks, allow_duplicates=True)
    capacity = {
        "period": periods,
        "expected_failures": plan.failures,
        "capacity": plan.capacity,
        "load": np.sum([each.load for each in plan.lots], axis=0),
    }
    cyclic = result.method == "cyclic" and problem.maintenance
    return Answer(
        title="Lot sizes and PM calendar",
        summary=[
            decision,
            words.value("expected cost" if problem.maintenance else "cost", result),
            _against_simple(problem, result, simple, time_limit),
            words.proof(result, " among cyclic calendars" if cyclic else ""),
            *_forced_pm(problem),
        ],
        tables={
            "plan": production,
            "stock": by_period("inventory"),
            "capacity": pd.DataFrame(capacity),
        },
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: plots.lotsizing.plan(result),
        caption="Each period's lots, against the capacity that maintenance leaves.",
        json=partial(result_json, result),
    )


def _periods(problem: Problem) -> list[Any]:
    return list(problem.period_names or range(1, problem.periods + 1))


def _forced_pm(problem: Problem) -> list[str]:
    care = problem.maintenance
    if care is None or care.age is not None or care.lifetime.hazard_peak > 0:
        return []
    return [
        "The machine does not wear, and a PM opens period 1 only because the paper's model has "
        "one there. To let the plan choose, give the machine's --age."
    ]


def _against_simple(
    problem: Problem, result: Result[Plan], simple: Result[Plan] | None, time_limit: float | None
) -> str:
    policy = "Making each period's demand in that period"
    if problem.maintenance is not None:
        policy = "Taking the PM cycle from maintenance costs alone"
        if simple is None and result.plan.calendar == lotsizing.maintenance_first_calendar(problem):
            simple = result
    try:
        simple = simple or lotsizing.simple_policy(problem, time_limit=time_limit)
    except InfeasibleError:
        return f"{policy} would not meet the demand."
    except NoPlanError:
        return f"{policy} gave no plan to compare with in the time allowed."
    if simple is not result and simple.status == "feasible":
        policy += ", with the best lots found in a short search,"
    return words.comparison(result, simple.objective, policy)
