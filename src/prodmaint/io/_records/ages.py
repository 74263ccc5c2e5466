"""The ages in records by age: one column of times, or the two bounds of inspections."""

import math
from functools import partial
from typing import NamedTuple

from prodmaint._base import checks
from prodmaint._reader import Cell, Table, vocabulary
from prodmaint._reader.conversion import TIME
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word

UNCLEAR = "its columns fit more than one layout. Say which, with --layout NAME"
_LAST_INSPECTION = tuple(vocabulary.TITLES["last_inspection"])
_NO_BOUND = frozenset(vocabulary.CELLS["no_bound"])


class Ages(NamedTuple):
    """Each list has a value for each row."""

    lows: list[float]
    """The last age at which the unit was seen working. It is the end, but after an inspection."""
    ends: list[float]
    failed: list[bool]


def claim(table: Table) -> bool:
    """Find the column of ages, or the two of inspections; say whether it is those."""
    roles = table.roles

    def plainly_lower(position: int) -> bool:
        return roles.keys[position].startswith(_LAST_INSPECTION) and roles.is_numeric(position)

    if "time" in table and not roles.given("upper"):
        roles.claim("lower", True, plainly_lower)
    elif roles.claim("lower", True, partial(_could_bound, table)):
        if "time" in table:
            roles.release("time")
        if roles.claim("upper", True, partial(_could_bound, table)):
            return True
        if not roles.is_given("lower") and not plainly_lower(roles.positions["lower"]):
            roles.release("lower")
    roles.claim("time", True, partial(_could_bound, table))
    if "lower" in table and "time" in table:
        roles.take("upper", roles.positions["time"])
    return "lower" in table


def are_entry_and_exit(table: Table, events: list[str | None]) -> bool:
    """Tell the two meanings of start and end apart: a survivor has both only if it entered late."""
    roles = table.roles
    if "time" in table or roles.is_given("lower") or "entry" in table:
        return False
    low, high = (roles.positions[role] for role in ("lower", "upper"))
    if roles.keys[low].startswith(_LAST_INSPECTION) or {"left", "interval"} & set(events):
        return False
    rows = zip(events, table.cells(low), table.cells(high), strict=True)
    ends = [(event, _is_open(end) or start == end) for event, start, end in rows]
    if any(is_open for event, is_open in ends if event != "failed"):
        return False
    if "censored" not in events:
        table.refuse(UNCLEAR)
    return "censored" in events


def of_times(table: Table, events: list[str | None], advice: str) -> Ages:
    def time(title: str, cell: Cell) -> tuple[float, bool]:
        """Read a time, and whether a + after it marks it as censored."""
        marked = isinstance(cell, str) and cell.endswith("+")
        number = table.number(str(cell)[:-1] if marked else cell, time=True)
        return checks.non_negative(title, number), marked

    lows, ends, failed = [], [], []
    times = table.values("time", time, (math.inf, False), advice=advice)
    ages = table.units.converted(table.roles.positions["time"], [age for age, _ in times], TIME)
    for row, end, (_, marked), event in zip(table.row_numbers, ages, times, events, strict=True):
        fails = not marked if event is None else event in ("failed", "left")
        if marked and fails:
            table.fault(row, "time ends in +, which means censored, but event says failed")
        if event == "interval":
            table.fault(row, "a failure in an interval needs the columns lower and upper")
        lows.append(0.0 if event == "left" else end)
        ends.append(end)
        failed.append(fails)
    return Ages(lows, ends, failed)


def of_inspections(table: Table, events: list[str | None]) -> Ages:
    lowers, uppers = bounds(table, "lower"), bounds(table, "upper")
    if "-1" in map(word, set(table.cells("upper"))):
        table.remarks.append("an upper age of -1 as none")
    readable, beside_times = not table.faults, "time" in table
    lows, ends, failed = [], [], []
    for row, low, high, event in zip(table.row_numbers, lowers, uppers, events, strict=True):
        end = (low or 0.0) if high is None else high
        fails = high is not None if event is None else event in ("failed", "left", "interval")
        if readable:
            _check_bounds(table, row, low, high, event, fails)
        if not fails or (low is None and event == "failed" and beside_times):
            lows.append(end)
        elif event == "left":
            lows.append(0.0)
        else:
            lows.append(low or 0.0)
        ends.append(end)
        failed.append(fails)
    return Ages(lows, ends, failed)


def bounds(table: Table, role: str) -> list[float | None]:
    """Read a column of ages that may have gaps."""

    def bound(title: str, cell: Cell) -> float | None:
        return None if _is_open(cell) else checks.non_negative(title, table.number(cell, time=True))

    found = table.values(role, bound, blank=True)
    return table.units.converted(table.roles.positions[role], found, TIME)


def _check_bounds(
    table: Table, row: int, low: float | None, high: float | None, event: str | None, fails: bool
) -> None:
    """Note bounds that contradict each other, or their row's event."""
    if low is None and high is None:
        table.fault(row, "lower and upper are both blank")
        return
    if low is None or high is None or low == high:
        fits = event != "interval" or high is not None
    elif low > high:
        table.fault(row, f"lower is {low:g}, which is after its upper of {high:g}", "order")
        return
    elif event == "left":
        fits = low == 0
    else:
        # Beside a column of times, lower is only the last inspection before a failure.
        fits = fails or "time" in table
    if not fits:
        kind = event if fails else "censored"
        table.fault(row, f"event is {kind}, which its lower and upper do not fit")


def _could_bound(table: Table, position: int) -> bool:
    cells = [text.removesuffix("+") for text in table.roles.sample(position)]
    return table.roles.is_numeric(position) or not cells or any(map(str.isdecimal, cells))


def _is_open(cell: Cell) -> bool:
    """Say whether a bound is one of the marks for none."""
    return is_missing(cell) or word(cell).lstrip("+") in _NO_BOUND
