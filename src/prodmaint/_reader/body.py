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
        self.titles = titles = list(map(trimmed, next(rows)))
        self.numbers: list[int] = []
        self.rows: list[list[Cell]] = []
        self.totals: list[int] = []
        """The rows that were left out as totals."""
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
            named = filled and names and trimmed(row[0]).removeprefix("'") in names
            remark = filled == 1 and str(row[0]).startswith("# ")
            if not filled or ((remark or row == titles) and not named):
                continue
            if number in grid.looks.totals:
                self.totals.append(number)
                continue
            if str(row[0] or row[len(row) > 1])[:1] in "-=_*+:─═" and not named and is_rule(row):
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
        self._broken = grid.separator and any("\n" in str(v) or "\r" in str(v) for v in seen)

    def questions(self, read: set[int]) -> Iterator[str]:
        """Yield what the sheet's looks leave in doubt about the columns that were read."""
        looks = self._grid.looks
        yield from self._grid.questions
        yield from islice(self._swallowed(), 1)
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

    def _swallowed(self) -> Iterator[str]:
        """Ask about a quoted cell whose further lines have numbers where its own row has."""
        separator = self._grid.separator
        for number, row in zip(self.numbers, self.rows, strict=True) if self._broken else ():
            for p, value in enumerate(row):
                lines = str(value).splitlines()[1:]
                if not lines:
                    continue
                lines[-1] += separator * (len(row) - 1 - p)
                valued = [q for q, own in enumerate(row) if is_value(str(own))]
                for cells in (line.split(separator) for line in lines):
                    alike = len(cells) == len(row) and [q for q in valued if q <= p or cells[q]]
                    if alike and all(is_value(cells[q].strip()) for q in alike):
                        yield (
                            f"a quotation mark in row {number} joins {len(lines) + 1} lines into "
                            f"one cell of {self.titles[p]!r}, though they look like rows. They "
                            "are left out. If they are rows, remove that quotation mark"
                        )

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
