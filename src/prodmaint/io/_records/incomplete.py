"""``--skip-incomplete``: leave out the rows that lack a value, and say so."""

from collections.abc import Mapping

from prodmaint._reader import Table
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word
from prodmaint._show import words as wording

SKIP = ". To leave out incomplete rows, add --skip-incomplete"


def drop(table: Table, needed: Mapping[str, bool], words: Mapping[str, str]) -> None:
    """Leave out the rows that lack one of the roles.

    A role maps to whether "NA" and the like are missing values in it, as a blank is.
    """
    kept = [True] * len(table.row_numbers)
    for role, strict in needed.items():
        cells = table.cells(role) if role in table else []
        lacking = {cell for cell in set(cells) if (is_missing(cell) if strict else cell == "")}
        if role == "event":
            lacking = {cell for cell in lacking if word(cell) not in words}
        if lacking:
            kept = [ok and cell not in lacking for ok, cell in zip(kept, cells, strict=True)]
    keep_complete(table, kept)


def keep_complete(table: Table, kept: list[bool]) -> None:
    if count := kept.count(False):
        table.ask(
            f"{count} incomplete row{'s are' if count > 1 else ' is'} left out, from row "
            f"{table.row_numbers[kept.index(False)]} on. The fit holds if they were like the rest"
        )
        table.left_out.append(wording.count(count, "incomplete row"))
        table.keep(kept)
        if not any(kept):
            table.refuse("every row is incomplete")
