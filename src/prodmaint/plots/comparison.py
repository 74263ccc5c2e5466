"""Figures across the models."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from prodmaint._show.style import GREY, INK, PALE, axes, canvas, styled

__all__ = ["shares_kept"]


@styled
def shares_kept(means: pd.DataFrame, errors: pd.DataFrame) -> Figure:
    """Draw shares in per cent with error bars: a group for each row, and a bar for each column."""
    figure, ax = axes("", "Share of the saving kept (%)")
    rows, width = np.arange(len(means)), 0.8 / len(means.columns)
    for number, column in enumerate(means.columns):
        places = rows - 0.4 + (number + 0.5) * width
        ax.bar(places, means[column], width, yerr=errors[column], capsize=2, label=column)
    ax.set_xticks(rows, means.index)
    ax.axhline(100, color=GREY, linestyle=":")
    ax.axhline(0, color=GREY, linewidth=0.8)
    figure.legend(loc="outside upper center", ncols=len(means.columns))
    return figure


class Map(NamedTuple):
    """A result in per cent over two factors, which name the index and the columns."""

    title: str
    is_saving: bool
    cells: pd.DataFrame
    """A table under each of ``count``, ``median``, ``low`` and ``high``."""
    quantiles: pd.DataFrame | None
    example: tuple[int, int]


# Tints of the palette, on which dark figures can be read.
_GOOD, _POOR, _BAD = "#B3DBF2", "#F8DC9C", "#EB9A5C"
_NO_SAVING, _SOME_SAVING, _LARGE_SAVING = "#FFFFFF", "#C4E9DD", "#66C5AB"
# In per cent: a saving that counts, and one that is large. A gap is bad at a multiple of enough.
_COUNTS, _LARGE, _TIMES_ENOUGH = 1, 5, 4
# In inches: what a map's title and ticks take, and each line of text in a cell.
_MARGIN, _LINE = 1.0, 0.165


@styled
def maps(shown: Sequence[Map], good_enough: float, draws: int) -> Figure:
    """Draw maps, two in a row. A cell gives its count if that is not ``draws``."""
    bad = _TIMES_ENOUGH * good_enough
    gaps = {
        _GOOD: (good_enough, f"Gap up to {good_enough:g} %"),
        _POOR: (bad, f"Gap up to {bad:g} %"),
        _BAD: (np.inf, f"Gap over {bad:g} %"),
    }
    savings = {
        _NO_SAVING: (_COUNTS, f"Saves up to {_COUNTS} %"),
        _SOME_SAVING: (_LARGE, f"Saves up to {_LARGE} %"),
        _LARGE_SAVING: (np.inf, f"Saves over {_LARGE} %"),
    }
    across = min(len(shown), 2)
    heights = [max(map(_height, shown[n : n + across])) for n in range(0, len(shown), across)]
    figure = canvas(sum(heights) + _MARGIN * len(heights) + 0.8)
    grid = figure.add_gridspec(len(heights), across, height_ratios=heights)
    used: dict[str, tuple[float, str]] = {}
    for number, each in enumerate(shown):
        used |= (classes := savings if each.is_saving else gaps)
        limits = {colour: limit for colour, (limit, _) in classes.items()}
        _map(figure.add_subplot(grid[divmod(number, across)]), each, limits, draws)
    key = [Patch(facecolor=tint, edgecolor=GREY, label=words) for tint, (_, words) in used.items()]
    key.append(Patch(fill=False, edgecolor=INK, linewidth=2, label="The example's setting"))
    title = f"Each cell: the median of {draws} instances (or of n), and its 95 % interval"
    figure.legend(handles=key, loc="outside upper center", ncols=len(used) // 3 + 1, title=title)
    return figure


def _height(shown: Map) -> float:
    counts, lines = pd.DataFrame(shown.cells["count"]), 2.3
    if np.ptp(counts.to_numpy()) > 0:
        lines += 0.7
    if shown.quantiles is not None:
        lines += 0.7
    return max(counts.shape) * lines * _LINE


def _map(ax: Axes, shown: Map, limits: dict[str, float], draws: int) -> None:
    """Draw a map with its longer side down the page, which leaves the cells wide."""
    tables = {name: pd.DataFrame(shown.cells[name]) for name in ("count", "median", "low", "high")}
    if shown.quantiles is not None:
        tables["quantile"] = shown.quantiles
    frame, (down, across) = tables["median"], shown.example
    if frame.shape[1] > frame.shape[0]:
        tables = {name: table.T for name, table in tables.items()}
        frame, down, across = frame.T, across, down
    for row, column in np.ndindex(frame.shape):
        cell = {name: float(table.to_numpy()[row, column]) for name, table in tables.items()}
        value = np.nan if np.isnan(cell["low"]) else round(cell["median"], 1)
        tint = next((colour for colour, limit in limits.items() if value <= limit), PALE)
        ax.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, fc=tint, ec=PALE, lw=0.8))
        headline, notes = _cell_words(cell, shown.is_saving, draws)
        middle = row + 0.15 * (len(notes) - 1.3)
        size = 10.5 if np.isfinite(value) else 8
        ax.text(column, middle, headline, ha="center", va="bottom", color=INK, size=size)
        ax.text(column, middle, "\n".join(notes), ha="center", va="top", color=INK, size=7.5)
    corner = across - 0.5, down - 0.5
    ax.add_patch(Rectangle(corner, 1, 1, fill=False, ec=INK, lw=2, clip_on=False, zorder=3))
    ax.set_xticks(range(frame.shape[1]), frame.columns, size=8.5)
    ax.set_yticks(range(frame.shape[0]), frame.index, size=8.5)
    ax.set(xlim=(-0.5, frame.shape[1] - 0.5), ylim=(-0.5, frame.shape[0] - 0.5))
    ax.set_xlabel(str(frame.columns.name), size=9)
    ax.set_ylabel(
        "\n(".join(textwrap.fill(part, 24) for part in str(frame.index.name).split(" (")), size=9
    )
    ax.set_title(shown.title, size=9.5)


def _cell_words(cell: dict[str, float], is_saving: bool, draws: int) -> tuple[str, list[str]]:
    """An infinite value means that the dearer side has no plan."""
    if not cell["count"] > 0:
        return "no plan", []
    if np.isnan(cell["low"]):
        return "too few", [f"n = {cell['count']:.0f}"]
    headline = _number(cell["median"])
    if np.isinf(cell["median"]):
        headline = "only joint" if is_saving else "fails"
    notes = [f"{_number(cell['low'])} to {_number(cell['high'])}"]
    if "quantile" in cell:
        notes.append(f"({_number(cell['quantile'])})")
    if cell["count"] != draws:
        notes.append(f"n = {cell['count']:.0f}")
    return headline, notes


def _number(value: float) -> str:
    decimals = 1 if 0.05 <= abs(value) < 9.95 else 0
    return f"{value:z.{decimals}f}".replace("inf", "∞").replace("-", "\N{MINUS SIGN}")
