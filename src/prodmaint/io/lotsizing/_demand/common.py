"""What every layout of demand gives, and the steps that they share."""

from typing import NamedTuple

from prodmaint import InvalidInputError
from prodmaint._reader import Table, units
from prodmaint._reader.cells import trimmed
from prodmaint.io.lotsizing._demand import period_labels

BY_PERIOD = ("capacity", "setup_cost", "holding_cost", "unit_cost")
_IN_A_YEAR = {"months": "{}-{:0>2}", "weeks": "{}-W{:0>2}", "quarters": "{}-Q{}"}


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
    found = found or _with_year(table, roles.aliases("period")) + roles.aliases("date")
    found = found or list(filter(roles.is_dated, roles.free()))
    for position in roles.one_of("date", found):
        roles.take("period", position)
    return bool(found)


def _with_year(table: Table, found: list[int]) -> list[int]:
    """Join a column of years to one of months or weeks, in labels such as 2026-W05."""
    roles = table.roles
    numbers = [*roles.other_numbers(), *found]
    spans = {period_labels.length([], roles.titles[column], None): column for column in numbers}
    year = spans.get("years")
    parts = [(span, spans[span]) for span in _IN_A_YEAR if spans.get(span) in found]
    if year is None or len(parts) != 1 or not (year in found or len(set(table.cells(year))) > 1):
        return found
    ((span, position),) = parts
    for row in table.body.rows:
        part, whole = trimmed(row[position]), trimmed(row[year])
        if part.isdecimal():
            row[position] = _IN_A_YEAR[span].format(whole, part)
        elif part and whole not in part:
            row[position] = f"{part} {whole}"
    roles.forget_samples()
    roles.take("year", year)
    return [position]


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
