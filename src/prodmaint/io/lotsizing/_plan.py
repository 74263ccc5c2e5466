"""A lot-sizing plan: the periods with a PM and, if it has them, the lots."""

from prodmaint import InfeasibleError, Result, lotsizing
from prodmaint._reader import Hints, Notes, Source, Table, TableError, conversion, finish
from prodmaint._show import words
from prodmaint._show.paragraphs import Caveat
from prodmaint.io import _plan_cells as cells
from prodmaint.io._front import Effort
from prodmaint.io.lotsizing._answer import overdue, uncharged
from prodmaint.io.lotsizing._tables import period_names
from prodmaint.lotsizing import Plan, Problem


def read(
    source: Source, problem: Problem, hints: Hints, effort: Effort
) -> tuple[Result[Plan], Notes]:
    periods = cells.Names("period", map(str, period_names(problem)))
    items = cells.Names("item", (item.name for item in problem.items))
    table = cells.table_of(source, hints, periods, ["period"], expected=items.names)
    marked, positions = _columns(table, items)
    listed = periods.each_once(table, whole=bool(positions))
    numbers = {name: t for t, name in enumerate(periods.names, 1)}
    rows = {numbers[name]: row for name, row in zip(listed, table.row_numbers, strict=True) if name}
    pms = [False] * len(listed) if marked is None else cells.marks(table, marked)
    calendar = sorted(numbers[name] for name, pm in zip(listed, pms, strict=True) if pm and name)
    goods = conversion.dimension("quantity")
    lots = {name: table.numbers(p, default=0, wanted=goods) for name, p in positions.items()}
    _check_calendar(table, problem, calendar, rows)
    given = f"the lots of {words.count(len(lots), 'item')}" if lots else "the best lots for those"
    table.layout = f"a plan, with {words.count(len(calendar), 'PM')} and {given}"
    notes = finish(table)

    order = sorted(range(len(listed)), key=lambda n: numbers[listed[n]])
    production = {name: [amounts[n] for n in order] for name, amounts in lots.items()} or None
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
    if late := [
        name
        for name, each in (("yours", given), ("the best plan", best))
        if overdue(problem, each.plan)
    ]:
        totals = [
            words.amount(each.objective + uncharged(problem, each.plan)) for each in (given, best)
        ]
        caveat = Caveat(
            f"Take care: the machine ends overdue under {words.listing(late)}, and the paper's "
            "model does not charge for that. With its final age charged for, your plan costs "
            f"{totals[0]} and the other {totals[1]}. To compare plans to carry out, use --tail "
            "guarded."
        )
        found.append(caveat)
    return found


def _columns(table: Table, items: cells.Names) -> tuple[int | None, dict[str, int]]:
    """Find the column of the PMs, and that of each item."""
    roles = table.roles
    titled = [place for place in sorted(roles.unread) if table.titles[place]]
    names = {place: items.find(table.titles[place]) for place in titled}
    marked = _column_of_pms(table, names)
    positions: dict[str, int] = {}
    for place, name in names.items():
        if place == marked:
            roles.take("maintenance", place)
        elif name and positions.setdefault(name, place) != place:
            table.fault(table.header_row, f"the column of item {name!r} is repeated")
        elif not name and roles.is_numeric(place) and not roles.is_aside(place):
            table.fault(
                table.header_row,
                f"column {table.titles[place]!r} holds numbers, but is no item. If it does not "
                f"matter, add {roles.flag(None, place)}",
            )
    if positions and (lacking := [repr(name) for name in items.names if name not in positions]):
        table.fault(table.header_row, f"there is no column for item {words.listing(lacking, 10)}")
    if marked is None and not positions:
        table.refuse("it has neither a column maintenance nor one for each item")
    return marked, positions


def _column_of_pms(table: Table, items: dict[int, str | None]) -> int | None:
    """An item may be called maintenance too. The PMs are then in the first of two such columns."""
    if given := table.roles.given("maintenance"):
        return given[0]
    for place, item in items.items():
        is_titled_so = table.roles.keys[place] in ("maintenance", "pm")
        if is_titled_so and (not item or list(items.values()).count(item) > 1):
            return place
    return None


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
