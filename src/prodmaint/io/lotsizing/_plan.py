"""A lot-sizing plan: the periods with a PM and, if it has them, the lots."""

from prodmaint import InfeasibleError, Result, lotsizing
from prodmaint._reader import Hints, Notes, Source, Table, TableError, finish
from prodmaint._reader.reshape import series
from prodmaint._show import words
from prodmaint.io import _horizon
from prodmaint.io import _plan_cells as cells
from prodmaint.io._front import Effort
from prodmaint.io.lotsizing import _plan_table
from prodmaint.io.lotsizing._horizon import more_stock, overdue, uncharged
from prodmaint.io.lotsizing._tables import period_names
from prodmaint.lotsizing import Plan, Problem


def read(
    source: Source, problem: Problem, hints: Hints, effort: Effort
) -> tuple[Result[Plan], Notes]:
    periods = cells.Names("period", map(str, period_names(problem)))
    items = cells.Names("item", (item.name for item in problem.items))
    table, (lots, pms, rows_by_name) = _plan_table.read(source, hints, periods, items)
    numbers = {name: t for t, name in enumerate(periods.names, 1)}
    rows = {numbers[name]: row for name, row in rows_by_name.items() if name}
    calendar = sorted({numbers[name] for name in pms if name})
    _check_calendar(table, problem, calendar, rows)
    given = f"the lots of {words.count(len(lots), 'item')}" if lots else "the best lots for those"
    table.layout = f"a plan, with {words.count(len(calendar), 'PM')} and {given}"
    notes = finish(table)

    production = None
    if lots:
        production = {item: series(lots.get(item, {}), periods.names) for item in items.names}
    try:
        result = lotsizing.evaluate(
            problem, calendar, production, time_limit=effort.time_limit, seed=effort.seed
        )
    except InfeasibleError as error:
        row = f", row {rows[error.period]}" if error.period in rows else ""
        raise TableError(f"{table.label}{row}: {error}") from None
    return result, notes


def differences(problem: Problem, given: Result[Plan], best: Result[Plan]) -> list[str]:
    names = period_names(problem)
    ours, theirs = (
        [f"period {names[t - 1]}" for t in each.plan.calendar] for each in (given, best)
    )
    pms = cells.only_in(ours, theirs, "a PM in") or "Both plans have the same PMs."
    lots = [sum(sum(item.setups) for item in each.plan.lots) for each in (given, best)]
    changed = [
        own.item
        for own, other in zip(given.plan.lots, best.plan.lots, strict=True)
        if list(map(words.amount, own.production)) != list(map(words.amount, other.production))
    ]
    made = "Both make the same lots."
    if changed:
        made = (
            f"Yours makes {words.count(lots[0], 'lot')} and the best plan {lots[1]}, with other "
            f"quantities of {words.listing(changed, 12)}."
        )
    found = [f"{pms} {made}" if problem.maintenance else made]
    return found + _end_of_horizon(problem, given, best)


def _end_of_horizon(problem: Problem, given: Result[Plan], best: Result[Plan]) -> list[str]:
    """Say where the two plans' costs leave out the state in which they leave the plant."""
    plans = {"your plan": given.plan, "the best plan": best.plan}
    effects, found = [], []
    if late := [name for name, plan in plans.items() if overdue(problem, plan)]:
        effects.append(
            f"The machine ends overdue under {words.listing(late)}, and only --tail guarded or "
            "ongoing charges for that."
        )
        totals = (each.objective + uncharged(problem, each.plan) for each in (given, best))
        yours, theirs = map(words.amount, totals)
        found.append(
            f"With the machine's final age charged for, your plan costs {yours} and the other "
            f"{theirs}."
        )
    if problem.tail != "ongoing" and (stocked := more_stock(given.plan, best.plan)):
        effects.append(f"Your plan's last stock of {words.listing(stocked, 5)} counts as waste.")
    return [_horizon.caveat(" ".join(effects)), *found] if effects else []


def _check_calendar(
    table: Table, problem: Problem, calendar: list[int], rows: dict[int, int]
) -> None:
    care = problem.maintenance
    if care is None and calendar:
        table.fault(
            rows[calendar[0]], "it has a PM, but the machine has no lifetime and no PM costs"
        )
    elif care is not None and care.age is None and 1 not in calendar:
        table.fault(
            rows.get(1, table.header_row),
            "the first period has no PM, which the paper's model needs there. To let the plan "
            "choose, give the machine's --age",
        )
