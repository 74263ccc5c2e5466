"""Demand in its three layouts: a column for each item, a row for each item, or order lines."""

from typing import Literal

from prodmaint._base import checks
from prodmaint._reader import Hints, Source, Table, columns, units
from prodmaint._show import words
from prodmaint.io.lotsizing._demand import order_lines, period_labels, wide
from prodmaint.io.lotsizing._demand.common import BY_PERIOD, Demand, claim_time

__all__ = ["BY_PERIOD", "ROLES", "form_of", "read"]

ROLES = ("item", "period", "date", "delivery", "quantity")
Form = Literal["a column for each item", "a row for each item", "lines"]


def read(
    source: Source, hints: Hints, goods: Table, names: list[str], period: str | None
) -> tuple[Table, Demand]:
    """The demand is of use only if neither table has a fault."""
    if period is not None:
        checks.one_of("period", period, period_labels.LENGTHS)
    table = Table(source, "demand", hints, ("period",), expected=names, layouts=ROLES)
    layout: str = form_of(table, names)
    if layout == "lines":
        demand = order_lines.read(table, goods, names, period)
        layout = words.count(len(table.row_numbers), "order line")
    elif layout == "a row for each item":
        demand = wide.items_as_rows(table, goods, names, period)
    else:
        demand = wide.items_as_columns(table, goods, names, period)
    if demand.periods:
        table.layout = f"{layout}, giving {_extent(demand, hints.converter.period)}"
    return table, demand


def form_of(table: Table, names: list[str]) -> Form:
    """Find the form of a table of items by periods, and the columns that hold their names."""
    _claim_items(table, names)
    if "item" not in table:
        if "period" not in table:
            claim_time(table)
        return "a column for each item"
    table.subject = "item"
    has_quantity, has_time = table.roles.claim("quantity", aliased=True), claim_time(table)
    if has_quantity or has_time:
        return "lines"
    items, others = table.cells("item"), table.roles.other_numbers()
    has_periods = any(period_labels.scale([table.titles[position]], None) for position in others)
    recur = 3 * len(set(items)) <= 2 * len(items)
    return "lines" if recur and not has_periods else "a row for each item"


def _claim_items(table: Table, names: list[str]) -> None:
    """Find a column that names the items, unless they are the titles of the columns."""
    roles = table.roles

    def holds_items(position: int) -> bool:
        return any(columns.resolve(roles.sample(position), names))

    if "period" in table and any(columns.resolve(table.titles, names)):
        return
    if roles.claim("item") or roles.claim("item", aliased=True, fits=holds_items):
        return
    for position in roles.free():
        if not roles.is_numeric(position) and holds_items(position):
            roles.take("item", position)
            return


def _extent(demand: Demand, length: units.Unit | None) -> str:
    items = words.count(len(demand.quantities), "item")
    periods = words.count(len(demand.periods), "period")
    if length:
        periods += f" of one {units.one(length)}"
    return f"{items} in {periods}, from {demand.periods[0]} to {demand.periods[-1]}"
