"""The rows at the edges of a table that hold no data: its units, and its totals."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from prodmaint._reader import titles, units
from prodmaint._reader.cells import Cell, trimmed
from prodmaint._reader.header import is_value, key
from prodmaint._reader.numbers import NumberError, is_missing, looks_numeric

Rows = Sequence[Sequence[Cell]]
_ROWS_SAMPLED = 20


def units_in(rows: Rows) -> dict[int, str]:
    """Return the unit of each column of numbers, if the first row has units and no values."""
    first = list(map(trimmed, rows[0])) if rows else []
    if any(map(is_value, first)):
        return {}
    typed = {
        position: text
        for position, text in enumerate(first)
        if not is_missing(text.strip("()[]"))
        and any(looks_numeric(trimmed(row[position])) for row in rows[1:_ROWS_SAMPLED])
    }
    # Beside a name, "two hours" is a faulty cell of data.
    if typed and has_name(first) and any(re.fullmatch(r"\w+ \w+", text) for text in typed.values()):
        return {}
    if not any(units.parse(text) or text[0] in "([" for text in typed.values()):
        return {}
    return {position: text.strip("()[]") for position, text in typed.items()}


def has_name(row: Sequence[Cell]) -> bool:
    """Say whether a row of units starts with what could be the name of a row of data."""
    text = trimmed(row[0])
    is_label = is_missing(text) or text[0] in "([" or titles.UNITS.fullmatch(key(text))
    return not is_label and units.parse(text) is None


def with_unit(title: str, unit: str, is_name: bool) -> str:
    """Put a unit into a title. The name of an item or a period takes none of goods."""
    measure = units.parse(unit)
    is_goods = measure is not None and measure.top.kind == "goods" and measure.top.factor == 1
    if not title or (is_name and is_goods) or units.label(title) == unit:
        return title
    return f"{title} ({unit})"


def adds_up(rows: Rows, number: Callable[[Cell], float], called_total: bool) -> bool:
    """One column's sum will do for a last row that is called a total. Another must sum them all."""
    has_sum = False
    for position in range(1, len(rows[-1])):
        try:
            total = number(rows[-1][position])
        except NumberError:
            continue
        if not total:
            continue
        parts = amounts([row[position] for row in rows[:-1]], number)
        has_sum = math.isclose(total, sum(parts), rel_tol=1e-6)
        if called_total and has_sum:
            return True
        if not called_total and (not has_sum or total in parts):
            return False
    return has_sum


def amounts(cells: Sequence[Cell], number: Callable[[Cell], float]) -> list[float]:
    """Return those cells that are numbers."""
    found = []
    for value in cells:
        with suppress(NumberError):
            if value != "":
                found.append(number(value))
    return found
