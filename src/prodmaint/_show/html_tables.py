"""Lay tables out to fit the width of an A4 page, for ``templates/table.html`` to write."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from prodmaint._show import cells, pages
from prodmaint._show.lettering import width

MOST_CELLS = 200_000

# In pixels, as the report's style for print has them.
_PAGE, _FONT, _PADDING, _BOLD = 680, 11, 11, 1.15
# A longer text is wrapped, and its column is then taken to need this much.
_UNBROKEN = 140


class _Column(NamedTuple):
    title: str
    texts: list[str]
    width: float
    kind: str
    """The class of its cells: ``number``, ``long`` or none."""
    title_kind: str


@dataclass(frozen=True)
class Table:
    blocks: list[list[_Column]]
    """A table that is too wide goes on below, with its first column repeated."""
    rows: int
    shown: int
    """So many of the first rows are in the blocks."""
    ticks: bool
    """Whether each row starts with a box to tick."""

    @staticmethod
    def rows_of(block: list[_Column]) -> Iterator[Iterable[tuple[_Column, str]]]:
        """Yield each row as the column and the text of its cells."""
        for texts in zip(*(column.texts for column in block), strict=True):
            yield zip(block, texts, strict=True)


def table(frame: pd.DataFrame, most_rows: int | None = None) -> str:
    return pages.render("table.html", table=laid_out(frame, most_rows))


def laid_out(frame: pd.DataFrame, most_rows: int | None = None, *, ticks: bool = False) -> Table:
    shown = frame.head(most_rows or max(MOST_CELLS // max(frame.shape[1], 1), 1))
    texts = cells.written(shown, cells.shown).T.tolist()
    # A turned table has words above its numbers.
    last = shown.tail(1).to_numpy(object).ravel().tolist() or [None] * shown.shape[1]
    numeric = np.logical_or(cells.numeric(shown), [_is_number(value) for value in last])
    columns = list(map(_column, map(str, shown.columns), texts, numeric))
    blocks = [columns[:1]]
    for column in columns[1:]:
        too_wide = sum(other.width for other in [*blocks[-1], column]) > _PAGE
        # A block needs something beside its first column, and a task must stay with its box.
        if too_wide and len(blocks[-1]) > 1 and not ticks:
            blocks.append(columns[:1])
        blocks[-1].append(column)
    return Table(blocks, len(frame), len(shown), ticks)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and value == value


def _column(title: str, texts: list[str], numeric: bool) -> _Column:
    title = cells.printable(title)
    longest = sorted(set(texts), key=len)[-1 if numeric else -50 :]
    needed = max((width(text, _FONT) for text in longest), default=0)
    word = _BOLD * max((width(word, _FONT) for word in title.split()), default=0)
    kind = ""
    if numeric:
        kind = "number"
    elif needed > _UNBROKEN:
        kind, needed = "long", _UNBROKEN
    least = max(needed, min(word, _UNBROKEN))
    return _Column(title, texts, least + _PADDING, kind, "long" if word > _UNBROKEN else kind)
