"""What every layout of demand gives, and the steps that they share."""

from typing import NamedTuple

from prodmaint import InvalidInputError
from prodmaint._reader import Table, units
from prodmaint.io.lotsizing._demand import period_labels

BY_PERIOD = ("capacity", "setup_cost", "holding_cost", "unit_cost")


class Demand(NamedTuple):
    periods: list[str]
    quantities: dict[str, list[float]]
    """By item."""
    by_period: dict[str, list[float | None]]
    """Capacity and costs, with None where a cell is blank."""


def claim_time(table: Table) -> bool:
    """Find the column of an order line's period or date. Its role is ``period`` for both."""
    roles = table.roles
    if "period" in table:
        roles.release("period")
    titled = [position for position in roles.free() if roles.keys[position] in ("period", "date")]
    found = roles.given("period") + roles.given("date")
    found = found or titled + list(filter(roles.is_dated, roles.aliases("delivery")))
    found = found or roles.aliases("period") + roles.aliases("date")
    found = found or list(filter(roles.is_dated, roles.free()))
    for position in roles.one_of("date", found):
        roles.take("period", position)
    return bool(found)


def set_length(table: Table, labels: list[str], period: str | None) -> None:
    """Settle how long a period is. ``period`` groups dates, and for other labels only says so."""
    title = table.titles[table.roles.positions["period"]] if "period" in table else ""
    order = table.hints.date_order
    length = period_labels.length(labels, title, order)
    if period:
        if length not in (None, f"{period}s") and not period_labels.are_days(labels, order):
            table.refuse(
                f"its periods are {length} and have no dates, so they cannot be grouped by {period}"
            )
        length = f"{period}s"
    if length:
        table.hints.converter.period = units.Unit("time", length)


def unknown_item(goods: Table, typed: str) -> InvalidInputError:
    return InvalidInputError("item", typed, f"be one of the items in {goods.label}")
