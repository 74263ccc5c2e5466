"""Demand as order lines, each with an item, a date or a period, and a quantity."""

import re

from prodmaint._reader import Cell, Table, columns, faults, name, reshape, titles, units, vocabulary
from prodmaint._reader.cells import trimmed
from prodmaint._reader.header import key
from prodmaint._show import words
from prodmaint.io.lotsizing._demand import period_labels
from prodmaint.io.lotsizing._demand.common import Demand, set_length, unknown_item

_NOT_DUE = vocabulary.any_of(vocabulary.CELLS["order_not_due"])


def read(table: Table, goods: Table, names: list[str], period: str | None) -> Demand:
    table.roles.require(["item", "period", "quantity"])
    if table.faults.refused or not any(names):
        return Demand([], {}, {})
    typed = table.values("item", name, "")
    matches = dict(zip(distinct := list(set(typed)), columns.resolve(distinct, names), strict=True))

    def known_item(title: str, cell: Cell) -> str:
        if (match := matches.get(name(title, cell))) is None:
            raise unknown_item(goods, name(title, cell))
        return match

    labels, places = _periods(table, period)
    items, amounts = table.values("item", known_item), table.numbers("quantity")
    _check_units_of_measure(table, [matches.get(item) or item for item in typed])
    if table.faults:
        return Demand([], {}, {})
    faults.check_limit(table.label, len(labels), period_labels.MOST, "periods")
    ordered = reshape.crossed(zip(items, places, amounts, strict=True))
    demand = {item: reshape.series(ordered.get(item, {}), range(len(labels))) for item in names}
    if idle := [repr(item) for item in names if not any(demand[item])]:
        table.ask(f"it has no demand for {words.listing(idle, 10)}")
    _ask_about_closed_orders(table)
    return Demand(labels, demand, {})


def _periods(table: Table, period: str | None) -> tuple[list[str], list[int]]:
    """Return the periods from the first line's to the last's, and the period of each line."""
    roles, position = table.roles, table.roles.positions["period"]
    serial = all(re.fullmatch(r"[2-7]\d{4}(\.\d+)?|\d{8}", text) for text in roles.sample(position))
    if roles.is_dated(position) or serial:
        roles.positions["date"] = position
        return _from_dates(table, period)
    return _from_labels(table, period)


def _from_labels(table: Table, period: str | None) -> tuple[list[str], list[int]]:
    labels = table.values("period", name, "")
    if table.faults:
        return [], []
    found = period_labels.filled(table, labels)
    if found is None:
        advice = "Use dates, period numbers, or months or weeks such as 2026-01 and 2026-W05"
        table.refuse(f"the order of periods such as {labels[0]!r} cannot be told. {advice}")
    set_length(table, list(dict.fromkeys(labels)), period)
    return found or ([], [])


def _from_dates(table: Table, period: str | None) -> tuple[list[str], list[int]]:
    days = [moment.date() for moment in table.dates("date")[0] if moment]
    if table.faults:
        return [], []
    if (length := period or period_labels.spacing(days)) is None:
        table.refuse("how long is a period? Add --period day, week or month to group its dates")
        return [], []
    if period is None and len(set(days)) > 1:
        table.ask(
            f"its dates are {length}s apart, so capacity and holding costs are for one {length}. "
            "If not, add --period day, week or month"
        )
    if period or len(set(days)) > 1:
        table.hints.converter.period = units.Unit("time", f"{length}s")
    return period_labels.grouped(days, length)


def _check_units_of_measure(table: Table, items: list[str]) -> None:
    """Refuse to add up an item's lines if a column gives them different units."""
    roles = table.roles
    for position in roles.free():
        if roles.is_numeric(position) or not roles.sample(position):
            continue
        cells = list(map(trimmed, table.cells(position)))
        measures = {text: units.parse(text) for text in set(cells) - {""}}
        if not _names_units_of_goods(roles.keys[position], list(measures.values())):
            continue
        meant = {text: measure or key(text) for text, measure in measures.items()}
        first_units: dict[str, str] = {}
        for row, item, text in zip(table.row_numbers, items, cells, strict=True):
            if text and meant[text] != meant[first := first_units.setdefault(item, text)]:
                table.fault(
                    row,
                    f"item {item!r} has two units in column {roles.titles[position]!r}, {first!r} "
                    f"and {text!r}, so its lines cannot be added up. Give all of its quantities in "
                    "the unit that its costs are for",
                    ("units", item),
                )
        roles.settled.add(position)
        listed = words.listing(sorted(set(first_units.values())), 5)
        table.remarks.append(f"quantities, and so each item's costs, in {listed}")


def _names_units_of_goods(title_key: str, measures: list[units.Measure | None]) -> bool:
    of_goods = [measure is not None and measure.top.kind == "goods" for measure in measures]
    if not all(of_goods) and not titles.UNITS.fullmatch(title_key):
        return False
    # A column "unit" without any that we know may be a business unit.
    return any(of_goods) or titles.UNIT_OF_MEASURE.fullmatch(title_key) is not None


def _ask_about_closed_orders(table: Table) -> None:
    def is_due(cell: Cell) -> bool:
        return not _NOT_DUE.match(key(trimmed(cell)))

    for position in table.roles.free():
        if position not in table.roles.settled and not all(map(is_due, set(table.cells(position)))):
            table.ask_which_rows(position, is_due)
