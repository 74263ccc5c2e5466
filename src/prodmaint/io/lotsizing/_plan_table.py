"""The table of a lot-sizing plan, in any of the three forms that demand may have."""

from itertools import compress
from typing import NamedTuple

from prodmaint import InvalidInputError
from prodmaint._reader import Hints, Source, Table, conversion, reshape
from prodmaint._reader.cells import trimmed
from prodmaint._reader.header import key
from prodmaint.io._plan_cells import Names, is_pm, marks
from prodmaint.io.lotsizing._demand import layouts

_GOODS = conversion.dimension("quantity")
_PM_TITLES = ("maintenance", "pm")


class Decisions(NamedTuple):
    """Periods go by their names. A name is empty where its cell is faulty."""

    lots: dict[str, dict[str, float]]
    """By item and period."""
    pms: list[str]
    rows: dict[str, int]
    """The row to blame for a fault in a period."""


def read(source: Source, hints: Hints, periods: Names, items: Names) -> tuple[Table, Decisions]:
    known = periods.as_saved() | items.as_saved()
    table = Table(
        source,
        "plan",
        hints,
        ["period"],
        expected=items.names,
        layouts=layouts.ROLES,
        plan_for=known,
    )
    _claim_pms(table, items)
    if "period" not in table or table.roles.other_numbers():
        form = layouts.form_of(table, items.names)
        if form == "lines":
            return table, _lines(table, periods, items)
        if form == "a row for each item":
            return table, _items_as_rows(table, periods, items)
    return table, _items_as_columns(table, periods, items)


def _items_as_columns(table: Table, periods: Names, items: Names) -> Decisions:
    table.roles.require(["period"])
    by_item = _amounts(table, _columns(table, items))
    if not by_item and "maintenance" not in table:
        table.refuse("it has neither a column maintenance nor one for each item")
    listed = periods.each_once(table, whole=bool(by_item) or table.roles.is_numbered)
    lines = [(item, *line) for item in by_item for line in zip(listed, by_item[item], strict=True)]
    return _with_pms(table, lines, listed)


def _items_as_rows(table: Table, periods: Names, items: Names) -> Decisions:
    titles = [table.titles[place] for place in table.roles.unread]
    periods.check_numbers(table, [title for title in titles if title.isdecimal()], whole=True)
    positions, pms, rows = _columns(table, periods), [], {}
    if not positions:
        table.refuse("it has items, but no column for a period, nor a period and a quantity")
    of_pms = _rows_of_pms(table, items)
    for number, row in compress(zip(table.row_numbers, table.body.rows, strict=True), of_pms):
        rows = dict.fromkeys(positions, number)
        try:
            pms += [period for period, place in positions.items() if is_pm(period, row[place])]
        except InvalidInputError as error:
            table.fault(number, f"period {error}")
    table.keep([not is_of_pms for is_of_pms in of_pms])
    names, lots = items.each_once(table, whole=bool(table.row_numbers)), _amounts(table, positions)
    lines = [(name, period, lots[period][n]) for period in lots for n, name in enumerate(names)]
    return Decisions(reshape.crossed(lines), pms, rows)


def _lines(table: Table, periods: Names, items: Names) -> Decisions:
    """A pair without a line has no lot. A line without an item may mark a PM."""
    roles = table.roles
    if "quantity" not in table and len(others := roles.other_numbers()) == 1:
        roles.take("quantity", others[0])
    roles.require(["item", "period", "quantity"])
    if table.faults.refused:
        return Decisions({}, [], {})
    periods.check_numbers(table, table.cells("period"), whole=True)
    items.check_numbers(table, table.cells("item"), whole=True)
    listed = table.values("period", periods.read, "")
    names = table.values("item", items.read, "", blank=True)
    lots = table.numbers("quantity", default=0)
    for number, cell, lot in zip(table.row_numbers, table.cells("item"), lots, strict=True):
        if lot and cell == "":
            table.fault(number, "item is blank")
    lines = [line for line in zip(names, listed, lots, strict=True) if line[0]]
    return _with_pms(table, lines, listed)


def _with_pms(table: Table, lines: list[tuple[str, str, float]], listed: list[str]) -> Decisions:
    """Add the PMs of a table in which each row is for one of the ``listed`` periods."""
    position = table.roles.positions.get("maintenance")
    pms = [] if position is None else list(compress(listed, marks(table, position)))
    return Decisions(reshape.crossed(lines), pms, dict(zip(listed, table.row_numbers, strict=True)))


def _amounts(table: Table, positions: dict[str, int]) -> dict[str, list[float]]:
    return {name: table.numbers(p, default=0, wanted=_GOODS) for name, p in positions.items()}


def _columns(table: Table, names: Names) -> dict[str, int]:
    """Find the column of each name. If one has a column, all need one."""
    roles, positions = table.roles, dict[str, int]()
    for place in sorted(roles.unread):
        title = table.titles[place]
        name = title and names.find(title)
        if name and positions.setdefault(name, place) != place:
            table.fault(table.header_row, f"the column of {names.subject} {name!r} is repeated")
        elif title and not name and roles.is_numeric(place) and not roles.is_aside(place):
            table.unclear(
                place,
                f"column {title!r} holds numbers, but is no {names.subject}. If it does not "
                f"matter, add {roles.flag(None, place)}",
            )
    if positions:
        names.require_all(table, positions, "column")
    return positions


def _claim_pms(table: Table, items: Names) -> None:
    """An item may be called maintenance too. The PMs are then in the first of two such columns."""
    roles = table.roles
    named = {place: items.find(table.titles[place]) for place in sorted(roles.unread)}
    found = roles.given("maintenance") or [
        place
        for place, item in named.items()
        if roles.keys[place] in _PM_TITLES and (not item or list(named.values()).count(item) > 1)
    ]
    if found:
        roles.take("maintenance", found[0])


def _rows_of_pms(table: Table, items: Names) -> list[bool]:
    names = map(trimmed, table.cells("item"))
    return [key(name) in _PM_TITLES and not items.find(name) for name in names]
