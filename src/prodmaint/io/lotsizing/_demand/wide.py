"""Demand as a table of periods by items, either way round."""

from typing import Any

import numpy as np

from prodmaint._reader import Table, columns, conversion, dates, faults
from prodmaint._reader.header import key
from prodmaint._show import words
from prodmaint.io.lotsizing._demand import period_labels, period_order
from prodmaint.io.lotsizing._demand.common import (
    BY_PERIOD,
    Demand,
    set_length,
    unknown_item,
)

_ROLE_BY_KEY = {key(role): role for role in BY_PERIOD}
_OF_ITEMS = {"setupcost", "holdingcost", "unitcost", "unittime", "setuptime", "stock"}
_GOODS = conversion.dimension("quantity")


def items_as_columns(table: Table, goods: Table, names: list[str], period: str | None) -> Demand:
    roles = table.roles
    layouts = ". Demand may also be order lines (item, date, quantity), or have a row for each item"
    roles.require(["period"], otherwise=layouts)
    if table.faults.refused:
        return Demand([], {}, {})
    faults.check_limit(table.label, len(table.row_numbers), _most(period), "rows")
    labels, items = table.names(), columns.resolve(table.titles, names)
    set_length(table, labels, period)

    def is_a_setting(position: int) -> bool:
        return items[position] is None and roles.is_numeric(position)

    by_period = {
        role: table.numbers(role, default=None)
        for role in BY_PERIOD
        if roles.claim(role, fits=is_a_setting)
    }
    positions = columns.named_columns(table, names, "item", goods) if any(names) else {}
    quantities = {
        item: table.numbers(position, wanted=_GOODS) for item, position in positions.items()
    }
    return _in_periods(table, Demand(labels, quantities, by_period), table.row_numbers, period)


def items_as_rows(table: Table, goods: Table, names: list[str], period: str | None) -> Demand:
    row_names = table.names()
    positions = _period_columns(table, goods)
    faults.check_limit(table.label, len(positions), _most(period), "periods")
    positions = _only_periods(table, positions)
    if table.faults.refused or not positions:
        return Demand([], {}, {})
    set_length(table, [table.titles[position] for position in positions], period)
    listed = _read_rows(table, goods, names, row_names, positions)
    if lacking := [item for item in names if item and item not in listed.quantities]:
        items = words.listing(list(map(repr, lacking)), 10)
        table.fault(table.header_row, f"there is no row for item {items} of {goods.label}")
    return _in_periods(table, listed, [table.header_row] * len(positions), period)


def _period_columns(table: Table, goods: Table) -> list[int]:
    """Return the titled columns that hold numbers or nothing."""
    roles = table.roles
    if table.label == goods.label:  # One table has both, and each reader takes its own columns.
        roles.unread -= {position for position in roles.unread if roles.keys[position] in _OF_ITEMS}
        goods.roles.unread -= roles.unread
    return [
        position
        for position in sorted(roles.unread)
        if table.titles[position]
        and not roles.is_aside(position)
        and (roles.is_numeric(position) or not roles.sample(position))
    ]


def _only_periods(table: Table, positions: list[int]) -> list[int]:
    """Ask about each title that stands out from the periods, or if none is like a period's."""
    roles, titles = table.roles, table.titles
    if not positions:
        table.refuse("it has items, but no column for a period, nor a date and a quantity")
    known = [position for position in positions if period_labels.scale([titles[position]], None)]
    periods = known or [position for position in positions if roles.keys[position] not in _OF_ITEMS]
    for position in sorted(set(positions) - set(periods)):
        way = roles.flag(None, position)
        table.unclear(position, f"is {titles[position]!r} a period? If not, add {way}")
    labels = [titles[position] for position in periods]
    if len(set(labels)) < len(labels):
        twice = next(label for label in labels if labels.count(label) > 1)
        table.refuse(f"the column of period {twice!r} is repeated")
    if not known:
        table.ask(f"its columns {words.listing(labels, 5)} are taken as the periods, in that order")
    return periods


def _read_rows(
    table: Table, goods: Table, names: list[str], row_names: list[str], positions: list[int]
) -> Demand:
    """Read each row as an item's demand, or as the capacity or a cost by period."""
    by_column = [table.numbers(position, default=None, wanted=_GOODS) for position in positions]
    by_row, items = zip(*by_column, strict=True), columns.resolve(row_names, names)
    quantities: dict[str, list[float]] = {}
    by_period, blanks = {}, 0
    for row, typed, item, values in zip(table.row_numbers, row_names, items, by_row, strict=True):
        if item in quantities:
            table.fault(row, f"item {item!r} is repeated", "repeated")
        elif item:
            quantities[item] = [value or 0.0 for value in values]
            blanks += values.count(None)
        elif role := _ROLE_BY_KEY.get(key(typed)):
            by_period[role] = table.units.of_row(row, typed, role, values)
        elif typed and any(names):
            table.fault(row, str(unknown_item(goods, typed)), "unknown")
    if blanks:
        table.ask(f"{words.count(blanks, 'blank cell')} in it can only be read as no demand")
    return Demand([table.titles[position] for position in positions], quantities, by_period)


def _in_periods(table: Table, listed: Demand, rows: list[int], period: str | None) -> Demand:
    """Put periods in order, or with ``period`` group their dates."""
    labels, date_order = listed.periods, table.hints.date_order
    if period and (any(map(dates.readings, labels)) or period_labels.are_days(labels, date_order)):
        return listed if table.faults else _grouped(table, listed, period)
    order = period_order.in_order(table, labels, rows)

    def ordered(series: dict[str, list[Any]]) -> dict[str, list[Any]]:
        return {name: [values[t] for t in order] for name, values in series.items()}

    return Demand([labels[t] for t in order], ordered(listed.quantities), ordered(listed.by_period))


def _grouped(table: Table, listed: Demand, period: str) -> Demand:
    """Add up the demand of the dates that fall in one day, week or month."""
    found = period_labels.scale(listed.periods, table.hints.date_order)
    need = "--period needs to know the day of each period"
    if found is None or found.unit != "day":
        table.refuse(f"{need}. Its periods are not all dates")
        return listed
    if len(found.readings) > 1:
        table.refuse(f"{need}. Add --date-order dmy or mdy")
        return listed
    labels, places = period_labels.grouped(found.days(), period)
    faults.check_limit(table.label, len(labels), period_labels.MOST, "periods")
    if listed.by_period and len(set(places)) < len(places):
        role = next(iter(listed.by_period))
        table.refuse(f"--period {period} would merge periods that each have their own {role}")
    quantities = {
        item: np.bincount(places, values).tolist() for item, values in listed.quantities.items()
    }
    source = {place: t for t, place in enumerate(places)}
    by_period = {
        role: [values[source[t]] if t in source else None for t in range(len(labels))]
        for role, values in listed.by_period.items()
    }
    return Demand(labels, quantities, by_period)


def _most(period: str | None) -> int:
    """Return how many periods a table may list: more, if they are to be grouped."""
    return period_labels.MOST if period is None else 31 * period_labels.MOST
