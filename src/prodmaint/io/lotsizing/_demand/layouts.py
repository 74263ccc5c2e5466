"""Demand in its three layouts: a column for each item, a row for each item, or order lines."""

from prodmaint._base import checks
from prodmaint._reader import Hints, Source, Table, columns, units
from prodmaint._show import words
from prodmaint.io.lotsizing._demand import order_lines, period_labels, wide
from prodmaint.io.lotsizing._demand.common import BY_PERIOD, Demand, claim_time

__all__ = ["BY_PERIOD", "read"]

_LAYOUTS = ("item", "period", "date", "delivery", "quantity")


def read(
    source: Source, hints: Hints, goods: Table, names: list[str], period: str | None
) -> tuple[Table, Demand]:
    """The demand is of use only if neither table has a fault."""
    if period is not None:
        checks.one_of("period", period, period_labels.LENGTHS)
    table = Table(source, "demand", hints, ("period",), expected=names, layouts=_LAYOUTS)
    _claim_items(table, names)
    if "item" not in table:
        demand, layout = (
            wide.items_as_columns(table, goods, names, period),
            "a column for each item",
        )
    else:
        table.subject = "item"
        has_quantity, has_time = table.roles.claim("quantity", aliased=True), claim_time(table)
        if has_quantity or has_time:
            demand = order_lines.read(table, goods, names, period)
            layout = words.count(len(table.row_numbers), "order line")
        else:
            demand, layout = wide.items_as_rows(table, goods, names, period), "a row for each item"
    if demand.periods:
        table.layout = f"{layout}, giving {_extent(demand, hints.converter.period)}"
    return table, demand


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
