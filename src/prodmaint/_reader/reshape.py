"""Amounts by two labels, such as item and period, whichever form their table has.

A wide table has a row for one label and a column for the other. A long one has a row for each pair.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from prodmaint._reader.cells import Cell, trimmed
from prodmaint._reader.numbers import NumberError
from prodmaint._reader.table import Table

Label = TypeVar("Label", bound=Hashable)


def crossed(lines: Iterable[tuple[str, Label, float]]) -> dict[str, dict[Label, float]]:
    """Return the amounts by their first label and their second. Those of one pair add up."""
    amounts: dict[str, dict[Label, float]] = {}
    for name, label, amount in lines:
        by_label = amounts.setdefault(name, {})
        by_label[label] = by_label.get(label, 0) + amount
    return amounts


def series(amounts: Mapping[Label, float], labels: Iterable[Label]) -> list[float]:
    """Return the amounts in the order of some labels, with 0 where there is none."""
    return [float(amounts.get(label, 0)) for label in labels]


def fill_in(table: Table, names: Sequence[str], position: int) -> None:
    """In a column of a long table, give each blank cell the value that its name has elsewhere."""
    held: dict[str, Cell] = {}
    for name, cell in zip(names, table.cells(position), strict=True):
        if cell != "":
            held.setdefault(name, cell)
    for name, row in zip(names, table.body.rows, strict=True):
        if row[position] == "":
            row[position] = held.get(name, "")


def keep_one_row_each(table: Table, names: Sequence[str], roles: Iterable[str]) -> None:
    """Reduce a long table to each name's first row. Its other rows must agree in some roles."""
    firsts: dict[str, int] = {}
    for place, name in enumerate(names):
        firsts.setdefault(name, place)
    for role in filter(table.__contains__, roles):
        fill_in(table, names, table.roles.positions[role])
        cells = table.cells(role)
        for number, name, cell in zip(table.row_numbers, names, cells, strict=True):
            if _meant(table, cell) != _meant(table, first := cells[firsts[name]]):
                message = (
                    f"{role} is {trimmed(cell)!r}, but {trimmed(first)!r} in an earlier row of "
                    f"{table.subject} {name!r}, which can have only one"
                )
                table.fault(number, message, (role, "differs"))
    table.keep([firsts[name] == place for place, name in enumerate(names)])


def _meant(table: Table, cell: Cell) -> Cell:
    try:
        return table.number(cell)
    except NumberError:
        return cell
