"""The rows below a header: which of them count, and what a sheet's looks do to them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice

from prodmaint._reader import faults
from prodmaint._reader.cells import Cell, trimmed
from prodmaint._reader.grid import Grid


class Body:
    """Each kept row has a cell for every title."""

    def __init__(self, grid: Grid, position: int, most: int, found: faults.Faults) -> None:
        self._grid = grid
        rows = islice(grid.rows(), position, None)
        self.titles = titles = list(map(trimmed, next(rows)))
        self.numbers: list[int] = []
        self.rows: list[list[Cell]] = []
        self._untitled: Counter[int] = Counter()
        self._merged: set[int] = set()
        seen, cells, width = _Trimmed(), 0, len(titles)
        for number, row in enumerate(rows, grid.first_row + position + 1):
            cells += len(row) and max(len(row), width)
            faults.check_limit(grid.label, cells, faults.MOST_CELLS, "cells")
            # An .xlsx sheet has room for a few more rows than we take, and they may be blank.
            faults.check_limit(grid.label, number // 2, faults.MOST_ROWS, "rows")
            row = list(map(seen.__getitem__, row))
            filled = len(row) - row.count("")
            if not filled or (filled == 1 and str(row[0]).startswith("# ")) or row == titles:
                continue
            if beyond := [p for p in range(width, len(row)) if row[p] != ""]:
                if grid.separator:
                    message = (
                        f"it has {len(row)} cells, but the header has {width}. Does a number or "
                        f"a name hold a {grid.separator!r} without quotation marks around it?"
                    )
                    found.add(number, message, "cells")
                    continue
                self._untitled.update(beyond)
            if filled > len(beyond):
                self.numbers.append(number)
                self.rows.append(row if len(row) == width else (row + [""] * width)[:width])
                faults.check_limit(grid.label, len(self.rows), most, "rows")
        self._spread(grid.first_row + position)

    def questions(self, read: set[int]) -> Iterator[str]:
        """Yield what the sheet's looks leave in doubt about the columns that were read."""
        looks = self._grid.looks
        if hidden := [number for number in self.numbers if number in looks.hidden_rows]:
            yield (
                f"{len(hidden)} of its rows, from row {hidden[0]} on, "
                f"{'is' if len(hidden) == 1 else 'are'} hidden or filtered out, and read like the "
                "rest. To leave them out, delete them"
            )
        for p in sorted(read):
            title = self.titles[p]
            if any(p + 1 in span for span in looks.hidden_columns):
                yield f"column {title!r} is hidden, and read like the rest"
            if p in self._merged:
                yield f"column {title!r} has merged cells, and each gets the whole merged value"
            if looks.zeros and (rows := [n for n in self.numbers if (n, p + 1) in looks.zeros]):
                yield (
                    f"column {title!r} has formulas saved as 0, from row {rows[0]} on. If they "
                    "were never calculated, open the workbook, calculate it and save it"
                )
        for p, filled in self._untitled.items():
            if 2 * filled > len(self.rows) > 1:
                yield f"column {p + 1} has no title, and is left out. If it matters, give it one"

    def _spread(self, header_row: int) -> None:
        """Give a merged range's value to each of its cells that has a title and a row."""
        ranges = defaultdict(list)
        for left, top, right, bottom in self._grid.looks.merged:
            if top > header_row and left <= len(self.titles):
                ranges[top].append((left - 1, min(right, len(self.titles)), bottom))
        active: dict[int, tuple[Cell, int]] = {}
        for number, row in zip(self.numbers, self.rows, strict=True) if ranges else ():
            for left, end, bottom in ranges.get(number, ()):
                active |= {p: (row[left], bottom) for p in range(left, end) if self.titles[p]}
            active = {p: held for p, held in active.items() if number <= held[1]}
            for p, (value, _) in active.items():
                if row[p] == "" != value:
                    row[p] = value
                    self._merged.add(p)


class _Trimmed(dict[Cell, Cell]):
    """Equal cells become one object, which is most of a long log's memory saved."""

    def __missing__(self, value: Cell) -> Cell:
        self[value] = kept = trimmed(value) if isinstance(value, str) else value
        return kept
