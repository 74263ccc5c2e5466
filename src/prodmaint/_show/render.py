"""An answer as terminal text, and a figure as PNG."""

import io
import textwrap
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from prodmaint._reader import faults
from prodmaint._show import cells, words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TERMINAL_ROWS, _TERMINAL_COLUMNS, _TERMINAL_CELL = 30, 12, 60


def text(summary: Sequence[str], frame: pd.DataFrame, width: int | None, unit: str = "") -> str:
    shown = frame.iloc[:_TERMINAL_ROWS, :_TERMINAL_COLUMNS]
    columns, cut = [], False
    texts = cells.written(shown, cells.shown).T.tolist()
    for title, body, numeric in zip(shown.columns, texts, cells.numeric(shown), strict=True):
        whole = [cells.printable(str(title)), *body]
        size = min(max(map(len, whole)), _TERMINAL_CELL)
        pad = str.rjust if numeric else str.ljust
        columns.append([pad(_shortened(cell), size) for cell in whole])
        if any(len(cell) > size for cell in whole):
            cut = True
    lines = ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
    if shown.shape != frame.shape:
        lines.append(
            f"… {len(frame):,} {words.plural('row', len(frame))} and {frame.shape[1]:,} columns in "
            "all; --out saves them."
        )
    elif cut:
        lines.append("Long cells are cut short here; --out saves them whole.")
    paragraphs = list(map(cells.printable, summary))
    if width:
        wrapper = textwrap.TextWrapper(width, break_on_hyphens=False)
        paragraphs = ["\n".join(map(wrapper.fill, text.split("\n"))) for text in paragraphs]
    if unit:
        lines.insert(0, f"Times are in {unit}.")
    if not frame.empty:
        paragraphs.append("\n".join(lines))
    return "\n\n".join(paragraphs)


def png(draw: Callable[[], "Figure"], dpi: int = 130) -> bytes:
    """Draw a figure as PNG, with one warning in place of Matplotlib's one for each letter."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        draw().savefig(file := io.BytesIO(), format="png", dpi=dpi, metadata={"Software": None})
    if any("missing from" in str(each.message) for each in caught):
        faults.warn("The figure's font lacks some letters of the names; the tables have them all.")
    return file.getvalue()


def _shortened(text: str) -> str:
    """Names often differ only at the end, so that stays too."""
    half = _TERMINAL_CELL // 2
    return text if len(text) <= _TERMINAL_CELL else f"{text[:half]}…{text[1 - half :]}"
