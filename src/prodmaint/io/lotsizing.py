"""Tables and answers for lot sizing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, InvalidInputError, NoPlanError, Result, lotsizing, plots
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
from prodmaint._reader.conversion import PERIOD_FLAG, Converter
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, with_notes
from prodmaint._show.report import Layout
from prodmaint.io import _fitted
from prodmaint.io._demand import layouts
from prodmaint.io._json import result_json
from prodmaint.lotsizing import Item, Maintenance, Plan, Problem

__all__ = ["answer", "read", "settings", "tables"]

_REQUIRED = ("setup_cost", "holding_cost")
_OPTIONAL = {"unit_cost": 0, "unit_time": 1, "setup_time": 0, "stock": 0}
_UPKEEP = ("pm_cost", "repair_cost", "pm_capacity", "repair_capacity")
_MOST_ITEMS = 5_000
# A report turns a table only if it has at most this many periods.
_MOST_ACROSS = 120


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
    tail: Literal["paper", "guarded"] = "paper",
    service: float | None = None,
    start: Moment | None = None,
    shifts: Shifts = None,
    closed: Days = None,
    time_zone: str | None = None,
) -> Problem:
    """Make a problem from its two tables. With none of the machine's settings, it never fails.

    ``fit`` is a one-row table that ``prodmaint fit`` wrote, in place of the shape and the scale.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    if read_calendar(start, shifts, closed, time_zone, date_order):
        faults.warn("A lot-sizing plan is in periods, so the start and the shifts do not apply.")
    needed = {"shape": shape, "scale": scale} if fit is None else {}
    needed |= {"pm_cost": pm_cost, "repair_cost": repair_cost}
    given = lifetime, pm_capacity, repair_capacity, age, fit, *needed.values()
    maintained = any(each is not None for each in given)
    for field in (field for field, value in needed.items() if value is None and maintained):
        raise InvalidInputError(field, None, "be given to plan maintenance")
    if service is not None and not maintained:
        raise InvalidInputError(
            "service", service, "come with a lifetime and the maintenance costs"
        )
    machine = (
        columns.lifetime(lifetime or "weibull", shape, scale)
        if "shape" in needed and maintained
        else None
    )

    goods = Table(items, "items", hints, ("item", *_REQUIRED), tuple(_OPTIONAL), most=_MOST_ITEMS)
    names = goods.names()
    due, (periods, quantities, by_period) = layouts.read(demand, hints, goods, names, period)
    costs = _costs(goods, "unit_cost" in by_period)
    fitted, to_periods = None, 1.0
    if fit is not None:
        fitted = _fitted.one(fit, hints, Converter(None), shape=shape, scale=scale)
        to_periods = _fitted.in_periods(fitted, hints.converter.period)
        if age is None and fitted.age is not None:
            age = fitted.age * to_periods
            fitted.table.remarks.append(f"the machine's age is {words.amount(age)} periods")
    if hints.converter.period_guessed and (unit := hints.converter.period):
        due.ask(
            f"a period is taken to be one {units.one(unit)}, since a title has an amount for that "
            f"long. If it is not, add {PERIOD_FLAG}"
        )
    for role in by_period:
        if role == "capacity" and capacity is not None:
            due.ask("its capacity by period is used in place of --capacity")
        elif role != "capacity" and len({fields[role] for fields in costs}) > 1:
            due.ask(f"its {role} by period is used for every item, in place of the item's own")
    notes = finish(goods, due, *[fitted.table] if fitted else [])
    if fitted:
        machine = replace(fitted.lifetime, scale=fitted.lifetime.scale * to_periods)
        fits, label, now = {"": (fitted.lifetime, fitted.row)}, fitted.table.label, age or 0
        notes.uncertainties = _fitted.uncertainties(fits)
        notes.doubts = lambda result: _fitted.doubts(
            label, fits, {"": max(_ages_at_pms(result.plan, now)) / to_periods}
        )
    upkeep: dict[str, Any] = {"pm_cost": pm_cost, "repair_cost": repair_cost, "age": age}
    upkeep |= {"pm_capacity": pm_capacity or 0, "repair_capacity": repair_capacity or 0}
    maintenance = Maintenance(machine, **upkeep) if machine else None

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
    return notes.kept_for(
        Problem(made, by_row("capacity", capacity), maintenance, periods, tail, service)
    )


def _costs(goods: Table, unit_cost_by_period: bool) -> list[dict[str, Any]]:
    """Read the items' costs. A holding cost in per cent is a share of the unit cost."""
    goods.hints.converter.takes_shares = True
    costs = columns.records(goods, *_REQUIRED, **_OPTIONAL)
    if goods.is_share(position := goods.roles.positions.get("holding_cost")):
        title = goods.titles[position or 0]
        if unit_cost_by_period or "unit_cost" not in goods:
            goods.refuse(f"{title!r} is a share of the unit cost, so each item needs one unit_cost")
        for row, fields in zip(goods.row_numbers, costs, strict=True):
            if fields["holding_cost"] and not fields["unit_cost"]:
                goods.fault(row, f"it has no unit_cost, of which {title!r} could be a share")
            fields["holding_cost"] *= fields["unit_cost"]
        typed = goods.amounts(position or 0)
        if typed and 0 < max(typed) < 1 and "years" in {u.base for u in units.of_title(title).per}:  # type: ignore[union-attr]
            goods.ask(f"{max(typed):g} in {title!r} is read as {max(typed):g} %, not as a fraction")
    if (
        position is not None
        and (measure := units.of_title(goods.titles[position]))
        and measure.per
        and not goods.faults
    ):
        first = f"{words.amount(costs[0]['holding_cost'])} for {trimmed(goods.cells('item')[0])}"
        goods.remarks.append(f"holding costs for one unit and period, such as {first}")
    return costs


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``items`` and ``demand`` tables of a problem."""
    items = columns.frame("item", problem.items, *_REQUIRED, *_OPTIONAL)
    demand = pd.DataFrame({item.name: item.demand for item in problem.items})
    demand.insert(0, "period", period_names(problem), allow_duplicates=True)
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
    return (
        {
            "capacity": problem.capacity,
            **columns.lifetime_fields(maintenance.lifetime),
            **upkeep,
        }
        | ({} if maintenance.age is None else {"age": maintenance.age})
        | ({} if problem.tail == "paper" else {"tail": problem.tail})
        | ({} if problem.service is None else {"service": problem.service})
    )


def answer(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None = None,
    *,
    time_limit: float | None = 10,
    replan: Callable[[Problem], Result[Plan]] | None = None,
) -> Answer:
    """Put a result into words, beside that of ``simple_policy``, which gets the ``time_limit``.

    Given a function that plans a problem, such as the model's ``solve``, it also says what a
    service level costs.
    """
    plan, periods = result.plan, period_names(problem)
    lots = words.count(sum(sum(each.setups) for each in plan.lots), "lot")
    decision = f"Make {lots}, in the quantities of the plan below."
    if maintained := [periods[t - 1] for t in plan.calendar]:
        when = f"period{'s' * (len(maintained) > 1)} {words.briefly(maintained)}"
        decision = f"Maintain the machine at the start of {when}. {decision}"
    elif problem.maintenance is not None:
        decision = f"Do no PM. {decision}"
    caveat = overdue(problem, plan)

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
    noun = "expected cost" if problem.maintenance else "cost"
    among = " among cyclic calendars" * bool(result.method == "cyclic" and problem.maintenance)
    among += " at this service level" * (problem.service is not None)
    among += " for this horizon alone" * bool(caveat)
    made = Answer(
        title="Lot sizes and PM calendar",
        summary=[
            *caveat,
            decision,
            words.value(noun, result, tail="the age that the machine is left with"),
            *_service(problem, result, replan),
            _against_simple(problem, result, simple, time_limit, bool(caveat)),
            words.proof(result, among),
            *_forced_pm(problem),
        ],
        tables={
            "plan": production,
            "stock": by_period("inventory"),
            "capacity": pd.DataFrame(capacity),
        },
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: plots.lotsizing.plan(result, periods),
        caption="Each period's lots, against the capacity that maintenance leaves"
        + " at the service level" * (problem.service is not None)
        + ".",
        json=partial(result_json, result),
        work_list=partial(_work_list, plan, periods),
        _layout=Layout(
            chart=lambda: plots.lotsizing.chart(plan, periods),
            views=dict.fromkeys(("plan", "stock", "demand"), _by_item),
            own_titles=[each.item for each in plan.lots] + list(map(str, periods)),
            work_note="A PM opens its period. The model does not order the lots within a period.",
        ),
    )
    return with_notes(made, notes_of(problem), result)


def _work_list(plan: Plan, periods: list[Any]) -> pd.DataFrame:
    pms = np.isin(np.arange(1, len(periods) + 1), plan.calendar)
    quantities = np.array([np.where(pms, np.nan, 0), *(each.production for each in plan.lots)])
    when, what = np.nonzero(quantities.T != 0)
    labels = pd.Series(periods).take(when).to_numpy()
    return pd.DataFrame(
        {
            "start": labels,
            "end": labels,
            "where": work_list.MACHINE,
            "what": work_list.named(["PM", *(each.item for each in plan.lots)], what),
            "quantity": quantities[what, when],
        }
    )


def _by_item(frame: pd.DataFrame) -> pd.DataFrame:
    """Give each item a row, if their names would not fit across a page."""
    if sum(len(title) + 6 for title in frame.columns) <= 100 or len(frame) > _MOST_ACROSS:
        return frame
    periods, others = frame.iloc[:, 0], frame.iloc[:, 1:]
    turned = pd.DataFrame(others.to_numpy(object).T, columns=list(map(str, periods)))
    turned.insert(0, "item", list(others.columns), allow_duplicates=True)
    return turned


def period_names(problem: Problem) -> list[Any]:
    return list(problem.period_names or range(1, problem.periods + 1))


def _ages_at_pms(plan: Plan, start: float) -> list[float]:
    """Return the machine's age at each PM, and last at the end of the horizon."""
    return list(np.diff([-start, *(t - 1 for t in plan.calendar), len(plan.failures)]).tolist())


def uncharged(problem: Problem, plan: Plan) -> float:
    """Return what the guarded tail would add to a plan's cost."""
    guarded, paper = (
        lotsizing.maintenance_cost(replace(problem, tail=tail), plan.calendar)
        for tail in ("guarded", "paper")
    )
    return guarded - paper


def overdue(problem: Problem, plan: Plan) -> list[str]:
    """Say so if the plan leaves the machine overdue, and a look past the horizon would not."""
    if (care := problem.maintenance) is None or problem.tail != "paper":
        return []
    best, age = care.best_interval.age, _ages_at_pms(plan, care.age or 0)[-1]
    if age <= best:
        return []
    # One more PM, in the last cycle, is the least change that could mend it.
    guarded = replace(problem, tail="guarded")
    own, since = lotsizing.maintenance_cost(guarded, plan.calendar), max([0, *plan.calendar])
    later = range(since + 1, problem.periods + 1)
    if all(lotsizing.maintenance_cost(guarded, (*plan.calendar, t)) >= own for t in later):
        return []
    return [
        f"Take care: this plan leaves the machine overdue, at an age of {words.amount(age)} "
        f"periods, where the best interval between PMs is {best:.{3 if best < 1000 else 6}g}. The "
        "paper's model does a PM only if it pays back within the horizon, so a machine that is "
        "planned again and again in this way may never get one. For a plan to carry out, use "
        "--tail guarded."
    ]


def _service(
    problem: Problem, result: Result[Plan], replan: Callable[[Problem], Result[Plan]] | None
) -> list[str]:
    """Say what the service level gives, and what it costs."""
    if problem.service is None:
        return []
    if not (problem.maintenance and problem.maintenance.repair_capacity):
        return ["The service level changes nothing, since a repair takes no capacity."]

    def fits(found: Result[Plan]) -> str:
        return words.chance(float(np.prod(1 - lotsizing.overload_chances(problem, found))))

    text = (
        f"Each period's lots fit with a chance of at least {100 * problem.service:.10g} %. That "
        f"they fit in all periods has a chance of {fits(result)}."
    )
    if replan is None:
        return [text]
    try:
        usual = replan(replace(problem, service=None))
    except (InfeasibleError, NoPlanError):
        return [text]
    found = "" if usual.status in ("optimal", "evaluated") else " after a short search"
    return [
        f"{text} Planned in the same way without a service level, the cost is "
        f"{words.amount(usual.objective)}{found}, and that chance is {fits(usual)}."
        + " It keeps room for a period's mean number of failures, which is more than this level "
        "asks for in some periods."
        * (not found and usual.objective > result.objective + words.rounding(result))
    ]


def _forced_pm(problem: Problem) -> list[str]:
    care = problem.maintenance
    if care is None or care.age is not None or care.lifetime.hazard_peak > 0:
        return []
    return [
        "The machine does not wear, and a PM opens period 1 only because the paper's model has "
        "one there. To let the plan choose, give the machine's --age."
    ]


def _against_simple(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None,
    time_limit: float | None,
    charged: bool,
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
    if not charged or simple is result:
        return words.comparison(result, simple.objective, policy)
    ours, theirs = (each.objective + uncharged(problem, each.plan) for each in (result, simple))
    policy = f"With the machine's final age charged for, {policy[0].lower()}{policy[1:]}"
    return words.comparison(replace(result, objective=ours), theirs, policy)
