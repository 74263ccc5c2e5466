"""The rows at the edges of a table that hold no data: its units, and its totals."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from prodmaint._reader import titles, units
from prodmaint._reader.cells import Cell, trimmed
from prodmaint._reader.header import are_units, is_value, key
from prodmaint._reader.numbers import NumberError, is_missing, looks_numeric

Rows = Sequence[Sequence[Cell]]
_ROWS_SAMPLED = 20
# Such as yyyy-mm-dd or TT.MM.JJJJ.
_DATE_FORMAT = re.compile(r"[(\[]?([a-z])\1+([-./])mm+\2([a-z])\3+", re.IGNORECASE)


def units_in(rows: Rows) -> dict[int, str] | None:
    """Return the unit of each column of numbers, if the first row is one of units."""
    first = list(map(trimmed, rows[0])) if len(rows) > 1 else []
    if not first or any(map(is_value, first)):
        return None
    is_sure = set(first) <= {"", "-"} or any(map(_DATE_FORMAT.match, first))
    typed = {
        position: text
        for position, text in enumerate(first)
        if not is_missing(text.strip("()[]"))
        and any(looks_numeric(trimmed(row[position])) for row in rows[1:_ROWS_SAMPLED])
    }
    # Beside a name, "two hours" is a faulty cell of data.
    if typed and has_name(first) and any(re.fullmatch(r"\w+ \w+", text) for text in typed.values()):
        return None
    if not is_sure and not any(units.parse(text) or text[0] in "([" for text in typed.values()):
        return None
    return {position: text.strip("()[]") for position, text in typed.items()}


def complete(header: list[str], above: Sequence[Cell]) -> bool:
    """Give a header of units alone, such as hours, the titles that it lacks from the row above."""
    upper = list(map(trimmed, above))
    lacking = [position for position, title in enumerate(header) if is_missing(title)]
    if not lacking or not are_units(header) or len(upper) != len(header) or not all(upper[1:]):
        return False
    for position in lacking:
        header[position] = upper[position]
    return True


def has_name(row: Sequence[Cell]) -> bool:
    """Say whether a row of units starts with what could be the name of a row of data."""
    text = trimmed(row[0])
    is_label = is_missing(text) or text[0] in "([" or titles.UNITS.fullmatch(key(text))
    return not (
        is_label or titles.names_rows(key(text)) or units.parse(text) or _DATE_FORMAT.match(text)
    )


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
