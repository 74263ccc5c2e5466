"""Tables as HTML that fits the width of an A4 page."""

from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from prodmaint._show import cells
from prodmaint._show.lettering import width

MOST_CELLS = 200_000

# In pixels, as the report's style for print has them.
_PAGE, _FONT, _PADDING, _BOLD = 680, 11, 11, 1.15
# A longer text is wrapped, and its column is then taken to need this much.
_UNBROKEN = 140


class _Column(NamedTuple):
    header: str
    body: cells.Texts
    width: float


def table(frame: pd.DataFrame, most_rows: int | None = None, *, ticks: bool = False) -> str:
    """Return a table. With ``ticks``, each row starts with a box to tick.

    A table that is too wide goes on below, with its first column repeated.
    """
    shown = frame.head(most_rows or max(MOST_CELLS // max(frame.shape[1], 1), 1))
    texts = cells.written(shown, cells.shown).T.tolist()
    # A turned table has words above its numbers.
    last = shown.tail(1).to_numpy(object).ravel().tolist() or [None] * shown.shape[1]
    numeric = np.logical_or(cells.numeric(shown), [_is_number(value) for value in last])
    first, *others = map(_column, map(str, shown.columns), texts, numeric)
    blocks = [[first]]
    if ticks:
        box = '<td><input type="checkbox" aria-label="Done"></td>'
        blocks[0].insert(0, _Column("<th>Done</th>", np.full(len(shown), box, dtype=object), 0))
    for column in others:
        if len(blocks[-1]) > 1 and sum(each.width for each in [*blocks[-1], column]) > _PAGE:
            blocks.append([first])
        blocks[-1].append(column)
    parts = [
        f'<div class="table"><table>\n<thead><tr>{"".join(each.header for each in block)}'
        + cells.joined(np.column_stack([each.body for each in block]), "</tr>\n<tr>").replace(
            "\n", "</thead>\n", 1
        )
        + "</tr></table></div>"
        for block in blocks
    ]
    more = f"<p>The first {len(shown):,} of {len(frame):,} rows.</p>" * (len(shown) < len(frame))
    return "\n".join(parts) + more


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and value == value


def _column(title: str, texts: list[str], numeric: bool) -> _Column:
    title, distinct = cells.printable(title), set(texts)
    longest = sorted(distinct, key=len)[-1 if numeric else -50 :]
    needed = max((width(text, _FONT) for text in longest), default=0)
    word = _BOLD * max((width(word, _FONT) for word in title.split()), default=0)
    kind = ' class="number"' if numeric else ' class="long"' if needed > _UNBROKEN else ""
    header = ' class="long"' if word > _UNBROKEN else kind
    tagged = {text: f"<td{kind}>{escape(text)}</td>" for text in distinct}
    body = np.array([tagged[text] for text in texts], dtype=object)
    least = max(needed if numeric else min(needed, _UNBROKEN), min(word, _UNBROKEN))
    return _Column(f"<th{header}>{escape(title)}</th>", body, least + _PADDING)
