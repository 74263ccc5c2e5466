"""A table that lies on its side, turned so that its columns become rows."""

import re
from itertools import islice, zip_longest

from prodmaint._reader import faults, titles
from prodmaint._reader.cells import Cell, is_rule, trimmed
from prodmaint._reader.grid import Grid
from prodmaint._reader.header import are_units, counts_off, is_data, is_value, key


def transposed(grid: Grid, header: int, corner: str) -> Grid:
    """Return the table from a header on, turned, and with ``corner`` as its first title."""
    block = [
        row
        for number, row in enumerate(islice(grid.rows(), header, None), grid.first_row + header)
        if any(map(trimmed, row)) and number not in grid.looks.totals and not is_rule(row)
    ]
    faults.check_limit(grid.label, max(map(len, block)) * len(block), faults.MOST_CELLS, "cells")
    rows: list[list[Cell]] = [list(column) for column in zip_longest(*block, fillvalue="")]
    filled = [row for row in rows if any(map(trimmed, row))]
    if len(block) > 2 and not trimmed(block[1][0]) and are_units(list(map(trimmed, block[1]))):
        filled[0][1] = "unit"
    title, *names = map(trimmed, filled[0])
    questions = []
    if names and is_data(list(map(trimmed, block[0])), list(map(trimmed, block[1])), ()):
        if not titles.names_rows(key(title)):
            questions.append(
                f"the row of {title!r} is taken for the {corner}s' names. If it holds data, put a "
                "row of names above it"
            )
    elif title and all(map(is_value, names)) and not titles.names_rows(key(title)):
        if len(filled) > 1 and _stem(title) == _stem(trimmed(filled[1][0])) != "":
            filled[0] = [corner, *map(str, range(1, len(block)))]  # No column names the rows.
            rows.insert(0, filled[0])
        elif not counts_off(names):
            questions.append(
                f"column {title!r} is taken for the names of the rows. If it holds data, put a "
                "column of names before it"
            )
    filled[0][0] = corner
    return Grid(grid.label, lambda: iter(rows), noun="column", questions=tuple(questions))


def _stem(title: str) -> str:
    """Return what J1 shares with J2, and Job A with Job B."""
    return re.sub(r"\d+$|(?<=[\W_])[^\W_]+$", "", title)
