"""Demand in its three layouts: a column for each item, a row for each item, or order lines."""

import datetime
import re
from typing import Any, NamedTuple

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import (
    Cell,
    Hints,
    Source,
    Table,
    columns,
    conversion,
    dates,
    faults,
    name,
    titles,
    units,
)
from prodmaint._reader.cells import trimmed
from prodmaint._reader.header import key
from prodmaint._show import words
from prodmaint.io._demand import period_labels

BY_PERIOD = ("capacity", "setup_cost", "holding_cost", "unit_cost")
_LAYOUTS = ("item", "period", "date", "delivery", "quantity")
_OF_ITEMS = {"setupcost", "holdingcost", "unitcost", "unittime", "setuptime", "stock"}
_GOODS = conversion.dimension("quantity")
_NOT_DUE = re.compile("cancel|closed|shipped|delivered|done|complete|quote|inquiry|storn|erledigt")


class Demand(NamedTuple):
    periods: list[str]
    quantities: dict[str, list[float]]
    """By item."""
    by_period: dict[str, list[float | None]]
    """Capacity and costs, with None where a cell is blank."""


def read(
    source: Source, hints: Hints, goods: Table, names: list[str], period: str | None
) -> tuple[Table, Demand]:
    """The demand is of use only if neither table has a fault."""
    if period is not None:
        checks.one_of("period", period, period_labels.LENGTHS)
    table = Table(source, "demand", hints, ("period",), expected=names, layouts=_LAYOUTS)
    roles = table.roles

    def holds_items(position: int) -> bool:
        return any(columns.resolve(roles.sample(position), names))

    wide = "period" in table and any(columns.resolve(table.titles, names))
    if not wide and not roles.claim("item") and not roles.claim("item", True, holds_items):
        for position in [p for p in roles.free() if not roles.is_numeric(p) and holds_items(p)][:1]:
            roles.take("item", position)
    if "item" not in table:
        found, layout = _columns(table, goods, names, period), "a column for each item"
    else:
        table.subject = "item"
        if roles.claim("quantity", aliased=True) | _claim_time(table):
            found = _lines(table, goods, names, period)
            layout = words.count(len(table.row_numbers), "order line")
        else:
            found, layout = _rows(table, goods, names, period), "a row for each item"
    if found.periods:
        unit = hints.converter.period
        table.layout = (
            f"{layout}, giving {words.count(len(found.quantities), 'item')} in "
            f"{words.count(len(found.periods), 'period')}"
            + (f" of one {units.one(unit)}" if unit else "")
            + f", from {found.periods[0]} to {found.periods[-1]}"
        )
    return table, found


def _set_length(table: Table, labels: list[str], period: str | None) -> None:
    """Settle how long a period is. ``period`` groups dates, and for other labels only says so."""
    title = table.titles[table.roles.positions["period"]] if "period" in table else ""
    own = period_labels.length(labels, title, table.hints.date_order)
    found = period_labels.scale(labels, table.hints.date_order) if all(labels) and labels else None
    if period and own not in (None, f"{period}s") and not (found and found.unit == "day"):
        table.refuse(
            f"its periods are {own} and have no dates, so they cannot be grouped by {period}"
        )
    if length := f"{period}s" if period else own:
        table.hints.converter.period = units.Unit("time", length)


def _claim_time(table: Table) -> bool:
    """Find the column of an order line's period or date. Its role is ``period`` for both."""
    roles = table.roles
    if "period" in table:
        roles.release("period")
    own = [p for p in roles.free() if roles.keys[p] in ("period", "date")]
    found = roles.given("period") + roles.given("date")
    found = found or own + list(filter(roles.is_dated, roles.aliases("delivery")))
    found = found or roles.aliases("period") + roles.aliases("date")
    found = found or list(filter(roles.is_dated, roles.free()))
    for position in roles.one_of("date", found):
        roles.take("period", position)
    return bool(found)


def _columns(table: Table, goods: Table, names: list[str], period: str | None) -> Demand:
    roles = table.roles
    if "period" not in table:
        _claim_time(table)
    layouts = ". Demand may also be order lines (item, date, quantity), or have a row for each item"
    roles.require(["period"], otherwise=layouts)
    if table.faults.refused:
        return Demand([], {}, {})
    faults.check_limit(table.label, len(table.row_numbers), _most(period), "rows")
    labels, items = table.names(), columns.resolve(table.titles, names)
    _set_length(table, labels, period)
    by_period = {
        role: table.numbers(role, default=None)
        for role in BY_PERIOD
        if roles.claim(role, fits=lambda p: items[p] is None and roles.is_numeric(p))
    }
    positions = columns.named_columns(table, names, "item", goods) if any(names) else {}
    quantities = {
        each: table.numbers(position, wanted=_GOODS) for each, position in positions.items()
    }
    return _in_periods(table, Demand(labels, quantities, by_period), table.row_numbers, period)


def _rows(table: Table, goods: Table, names: list[str], period: str | None) -> Demand:
    roles, typed = table.roles, table.names()
    # The table of items may be this very table.
    own = {p for p in roles.unread if roles.keys[p] in _OF_ITEMS and table.label == goods.label}
    roles.unread -= own
    goods.roles.unread -= roles.unread if table.label == goods.label else set()
    places = [p for p in sorted(roles.unread) if table.titles[p] and not roles.is_aside(p)]
    places = [p for p in places if roles.is_numeric(p) or not roles.sample(p)]
    faults.check_limit(table.label, len(places), _most(period), "periods")
    known = {p for p in places if period_labels.scale([table.titles[p]], None)}
    if not places:
        table.refuse("it has items, but no column for a period, nor a date and a quantity")
    for p in (p for p in places if p not in known and (known or roles.keys[p] in _OF_ITEMS)):
        table.refuse(f"is {table.titles[p]!r} a period? If not, add {roles.flag(None, p)}")
    labels = [table.titles[p] for p in places]
    if len(set(labels)) < len(labels):
        twice = next(label for label in labels if labels.count(label) > 1)
        table.refuse(f"the column of period {twice!r} is repeated")
    if table.faults.refused:
        return Demand([], {}, {})
    if not known:
        table.ask(f"its columns {words.listing(labels, 5)} are taken as the periods, in that order")

    _set_length(table, labels, period)
    series = zip(*(table.numbers(p, default=None, wanted=_GOODS) for p in places), strict=True)
    quantities: dict[str, list[float]] = {}
    by_period, blanks = {}, 0
    settings = {key(role): role for role in BY_PERIOD}
    matches = columns.resolve(typed, names)
    for row, each, match, values in zip(table.row_numbers, typed, matches, series, strict=False):
        if match in quantities:
            table.fault(row, f"item {match!r} is repeated", "repeated")
        elif match:
            quantities[match] = [value or 0.0 for value in values]
            blanks += values.count(None)
        elif key(each) in settings:
            role = settings[key(each)]
            by_period[role] = table.units.of_row(row, each, role, values)
        elif each and any(names):
            table.fault(row, str(_unknown(goods, each)), "unknown")
    if lacking := [each for each in names if each and each not in quantities]:
        listed = words.listing(list(map(repr, lacking)), 10)
        table.fault(table.header_row, f"there is no row for item {listed} of {goods.label}")
    if blanks:
        table.ask(f"{words.count(blanks, 'blank cell')} in it can only be read as no demand")
    rows = [table.header_row] * len(labels)
    return _in_periods(table, Demand(labels, quantities, by_period), rows, period)


def _lines(table: Table, goods: Table, names: list[str], period: str | None) -> Demand:
    roles = table.roles
    roles.require(["item", "period", "quantity"])
    if table.faults.refused or not any(names):
        return Demand([], {}, {})
    typed = table.values("item", name, "")
    matches = dict(zip(distinct := list(set(typed)), columns.resolve(distinct, names), strict=True))
    numbers = {each: i for i, each in enumerate(names)}

    def item(title: str, cell: Cell) -> int:
        if (match := matches.get(name(title, cell))) is None:
            raise _unknown(goods, name(title, cell))
        return numbers[match]

    labels, places = _line_periods(table, period)
    items, amounts = table.values("item", item), table.numbers("quantity")
    _check_units_of_measure(table, [matches.get(each) or each for each in typed])
    if table.faults:
        return Demand([], {}, {})
    faults.check_limit(table.label, len(labels), period_labels.MOST, "periods")
    demand = np.zeros((len(names), len(labels)))
    np.add.at(demand, (items, places), amounts)
    if idle := [repr(each) for each, row in zip(names, demand, strict=True) if not row.any()]:
        table.ask(f"it has no demand for {words.listing(idle, 10)}")
    for p in [p for p in roles.free() if p not in roles.settled]:
        if any(_NOT_DUE.match(key(trimmed(cell))) for cell in set(table.cells(p))):
            table.ask_which_rows(p, lambda text: not _NOT_DUE.match(key(text)))
    return Demand(labels, dict(zip(names, demand.tolist(), strict=True)), {})


def _check_units_of_measure(table: Table, items: list[str]) -> None:
    """Refuse to add up an item's lines if a column gives them different units."""
    roles = table.roles
    for p in [p for p in roles.free() if not roles.is_numeric(p) and roles.sample(p)]:
        cells = list(map(trimmed, table.cells(p)))
        found = {text: units.parse(text) for text in set(cells) - {""}}
        known = [each for each in found.values() if each and each.top.kind == "goods"]
        if not (titles.UNITS.fullmatch(roles.keys[p]) or len(known) == len(found)):
            continue
        if not known and not titles.UNIT_OF_MEASURE.fullmatch(roles.keys[p]):
            continue  # A business unit, say.
        first: dict[str, str] = {}
        for row, item, text in zip(table.row_numbers, items, cells, strict=True):
            other = first.setdefault(item, text) if text else ""
            if text and (found[text] or key(text)) != (found[other] or key(other)):
                table.fault(
                    row,
                    f"item {item!r} has two units in column {roles.titles[p]!r}, {other!r} and "
                    f"{text!r}, so its lines cannot be added up. Give all of its quantities in the "
                    "unit that its costs are for",
                    ("units", item),
                )
        roles.settled.add(p)
        listed = words.listing(sorted(set(first.values())), 5)
        table.remarks.append(f"quantities, and so each item's costs, in {listed}")


def _line_periods(table: Table, period: str | None) -> tuple[list[str], list[int]]:
    roles, position = table.roles, table.roles.positions["period"]
    serial = all(re.fullmatch(r"[2-7]\d{4}(\.\d+)?|\d{8}", text) for text in roles.sample(position))
    if not (roles.is_dated(position) or serial):
        labels = table.values("period", name, "")
        if table.faults:
            return [], []
        found = period_labels.filled(table, labels)
        if found is None:
            advice = "Use dates, period numbers, or months or weeks such as 2026-01 and 2026-W05"
            table.refuse(f"the order of periods such as {labels[0]!r} cannot be told. {advice}")
        _set_length(table, list(dict.fromkeys(labels)), period)
        return found or ([], [])
    roles.positions["date"] = position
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


def _in_periods(table: Table, listed: Demand, rows: list[int], period: str | None) -> Demand:
    """Put periods in order, or with ``period`` group their dates."""
    found = period_labels.scale(listed.periods, table.hints.date_order) if period else None
    dated = any(map(dates.readings, listed.periods)) or (found is not None and found.unit == "day")
    if period is None or not dated:
        order = period_labels.in_order(table, listed.periods, rows)

        def ordered(series: dict[str, list[Any]]) -> dict[str, list[Any]]:
            return {each: [values[t] for t in order] for each, values in series.items()}

        periods = [listed.periods[t] for t in order]
        return Demand(periods, ordered(listed.quantities), ordered(listed.by_period))
    if table.faults:
        return listed
    if found is None or found.unit != "day" or len(found.readings) > 1:
        dated = found is not None and found.unit == "day"
        cure = "Add --date-order dmy or mdy" if dated else "Its periods are not all dates"
        table.refuse(f"--period needs to know the day of each period. {cure}")
        return listed
    days = [datetime.date.fromordinal(int(day)) for day in found.readings[0]]
    labels, places = period_labels.grouped(days, period)
    faults.check_limit(table.label, len(labels), period_labels.MOST, "periods")
    if listed.by_period and len(set(places)) < len(places):
        role = next(iter(listed.by_period))
        table.refuse(f"--period {period} would merge periods that each have their own {role}")
    quantities = {
        each: np.bincount(places, values).tolist() for each, values in listed.quantities.items()
    }
    source = {place: t for t, place in enumerate(places)}
    by_period = {
        role: [values[source[t]] if t in source else None for t in range(len(labels))]
        for role, values in listed.by_period.items()
    }
    return Demand(labels, quantities, by_period)


def _most(period: str | None) -> int:
    """Return how many periods a table may list: more, if they are to be grouped."""
    return period_labels.MOST * (1 if period is None else 31)


def _unknown(goods: Table, typed: str) -> InvalidInputError:
    return InvalidInputError("item", typed, f"be one of the items in {goods.label}")
