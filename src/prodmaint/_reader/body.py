"""The rows below a header: which of them count, and what a sheet's looks do to them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from prodmaint._reader import faults
from prodmaint._reader.cells import Cell, is_rule, trimmed
from prodmaint._reader.grid import Grid
from prodmaint._reader.header import is_value


class Body:
    """Each kept row has a cell for every title."""

    def __init__(
        self,
        grid: Grid,
        position: int,
        most: int,
        found: faults.Faults,
        names: Collection[str] = (),
    ) -> None:
        """A row that starts with one of the ``names`` is data, whatever it looks like."""
        self._grid = grid
        rows = islice(grid.rows(), position, None)
        self.titles = list(map(trimmed, next(rows)))
        self.numbers: list[int] = []
        self.rows: list[list[Cell]] = []
        self.totals: list[int] = []
        """The rows that were left out as totals."""
        self._untitled: Counter[int] = Counter()
        self._merged: set[int] = set()
        seen, cells, width = _Trimmed(), 0, len(self.titles)
        for number, row in enumerate(rows, grid.first_row + position + 1):
            if row:
                cells += max(len(row), width)
            faults.check_limit(grid.label, cells, faults.MOST_CELLS, "cells")
            # An .xlsx sheet has room for a few more rows than we take, and they may be blank.
            faults.check_limit(grid.label, number // 2, faults.MOST_ROWS, "rows")
            row = list(map(seen.__getitem__, row))
            if not self._is_data(number, row, names):
                continue
            if len(row) == width or (row := self._fitted(number, row, found)):
                self.numbers.append(number)
                self.rows.append(row)
                faults.check_limit(grid.label, len(self.rows), most, "rows")
        if grid.looks.merged:
            self._spread(grid.first_row + position)
        self._has_line_breaks = bool(grid.separator) and any(
            "\n" in str(value) or "\r" in str(value) for value in seen
        )

    def questions(self, read: set[int]) -> Iterator[str]:
        """Yield what the sheet's looks leave in doubt about the columns that were read."""
        looks = self._grid.looks
        yield from self._grid.questions
        if self._has_line_breaks:
            yield from islice(self._swallowed(), 1)
        if hidden := [number for number in self.numbers if number in looks.hidden_rows]:
            yield (
                f"{len(hidden)} of its rows, from row {hidden[0]} on, "
                f"{'is' if len(hidden) == 1 else 'are'} hidden or filtered out, and read like the "
                "rest. To leave them out, delete them"
            )
        for position in sorted(read):
            yield from self._about_column(position)
        for position, filled in self._untitled.items():
            if 2 * filled > len(self.rows) > 1:
                number = position + 1
                yield f"column {number} has no title, and is left out. If it matters, give it one"

    def _about_column(self, position: int) -> Iterator[str]:
        looks, title, column = self._grid.looks, self.titles[position], position + 1
        if any(column in span for span in looks.hidden_columns):
            yield f"column {title!r} is hidden, and read like the rest"
        if position in self._merged:
            yield f"column {title!r} has merged cells, and each gets the whole merged value"
        if looks.zeros and (rows := [row for row in self.numbers if (row, column) in looks.zeros]):
            yield (
                f"column {title!r} has formulas saved as 0, from row {rows[0]} on. If they "
                "were never calculated, open the workbook, calculate it and save it"
            )

    def _is_data(self, number: int, row: list[Cell], names: Collection[str]) -> bool:
        """Pass over blank rows, remarks, repeated headers, totals and lines of dashes."""
        filled = len(row) - row.count("")
        if not filled:
            return False
        named = bool(names) and trimmed(row[0]) in names
        remark = filled == 1 and str(row[0]).startswith("# ")
        if (remark or row == self.titles) and not named:
            return False
        if number in self._grid.looks.totals:
            self.totals.append(number)
            return False
        first = row[0] if row[0] or len(row) == 1 else row[1]
        return named or not (str(first)[:1] in "-=_*+:─═" and is_rule(row))

    def _fitted(self, number: int, row: list[Cell], found: faults.Faults) -> list[Cell]:
        """Pad or cut a row to the header's width. It is empty if it is to be left out."""
        width, separator = len(self.titles), self._grid.separator
        if len(row) < width:
            return row + [""] * (width - len(row))
        beyond = [position for position in range(width, len(row)) if row[position] != ""]
        if beyond and separator:
            message = (
                f"it has {len(row)} cells, but the header has {width}. Does a number or "
                f"a name hold a {separator!r} without quotation marks around it?"
            )
            found.add(number, message, "cells")
            return []
        self._untitled.update(beyond)
        titled = row[:width]
        return titled if titled.count("") < width else []

    def _swallowed(self) -> Iterator[str]:
        """Ask about a quoted cell whose further lines have numbers where its own row has."""
        separator = self._grid.separator
        for number, row in zip(self.numbers, self.rows, strict=True):
            for position, value in enumerate(row):
                lines = str(value).splitlines()[1:]
                if not lines:
                    continue
                lines[-1] += separator * (len(row) - 1 - position)
                if any(_is_like(line.split(separator), row, position) for line in lines):
                    yield (
                        f"a quotation mark in row {number} joins {len(lines) + 1} lines into "
                        f"one cell of {self.titles[position]!r}, though they look like rows. They "
                        "are left out. If they are rows, remove that quotation mark"
                    )

    def _spread(self, header_row: int) -> None:
        """Give a merged range's value to each of its cells that has a title and a row."""
        ranges = defaultdict(list)
        for left, top, right, bottom in self._grid.looks.merged:
            if top > header_row and left <= len(self.titles):
                ranges[top].append((left - 1, min(right, len(self.titles)), bottom))
        active: dict[int, tuple[Cell, int]] = {}
        for number, row in zip(self.numbers, self.rows, strict=True):
            for left, end, bottom in ranges.get(number, ()):
                active |= {
                    position: (row[left], bottom)
                    for position in range(left, end)
                    if self.titles[position]
                }
            active = {position: held for position, held in active.items() if number <= held[1]}
            for position, (value, _) in active.items():
                if row[position] == "" != value:
                    row[position] = value
                    self._merged.add(position)


def _is_like(cells: list[str], row: list[Cell], quoted: int) -> bool:
    """Say whether a line has values where a row has. Past the ``quoted`` cell it may be blank."""
    if len(cells) != len(row):
        return False
    compared = [
        cell.strip()
        for position, cell in enumerate(cells)
        if is_value(str(row[position])) and (position <= quoted or cell)
    ]
    return bool(compared) and all(map(is_value, compared))


class _Trimmed(dict[Cell, Cell]):
    """Equal cells become one object, which is most of a long log's memory saved."""

    def __missing__(self, value: Cell) -> Cell:
        self[value] = kept = trimmed(value) if isinstance(value, str) else value
        return kept
