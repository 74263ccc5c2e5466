"""Figures across the models."""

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

    paper: str
    measure: str
    medians: pd.DataFrame
    quantiles: pd.DataFrame | None
    example: tuple[int, int]


_TITLES = {
    "gap": "the method's gap",
    "whole_gap": "gap on the whole cost",
    "saving": "joint saving",
}
# Tints of the palette, on which dark figures can be read.
_GOOD, _POOR, _BAD = "#B3DBF2", "#F8DC9C", "#EB9A5C"
_NO_SAVING, _SOME_SAVING, _LARGE_SAVING = "#FFFFFF", "#C4E9DD", "#66C5AB"
# In per cent: a saving that counts, and one that is large. A gap is bad at a multiple of enough.
_COUNTS, _LARGE, _TIMES_ENOUGH = 1, 10, 4


@styled
def maps(rows: Sequence[Sequence[Map]], good_enough: float) -> Figure:
    """Draw rows of maps. An infinite value is a method with no plan, and NaN a plant with none."""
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
    heights = [
        0.8 + len(first.medians) * (0.24 if first.quantiles is None else 0.4) for first, *_ in rows
    ]
    figure = canvas(sum(heights) + 0.6)
    panels = figure.subplots(
        len(rows), len(rows[0]), squeeze=False, height_ratios=[h - 0.8 for h in heights]
    )
    used: dict[str, tuple[float, str]] = {}
    for row, own in zip(rows, panels, strict=True):
        for each, ax in zip(row, own, strict=True):
            used |= (classes := savings if each.measure == "saving" else gaps)
            _map(ax, each, {colour: limit for colour, (limit, _) in classes.items()})
            space = " " if len(row) <= 2 else "\n"
            ax.set_title(f"{each.paper}:{space}{_TITLES[each.measure]} (%)", size=9.5)
        for ax in own[1:]:
            ax.set(ylabel="", yticklabels=[])
    key = [Patch(facecolor=tint, edgecolor=GREY, label=words) for tint, (_, words) in used.items()]
    key.append(Patch(fill=False, edgecolor=INK, linewidth=2, label="The example's setting"))
    figure.legend(handles=key, loc="outside upper center", ncols=len(used) // 3 + 1)
    return figure


def _map(ax: Axes, shown: Map, limits: dict[str, float]) -> None:
    def words(value: float) -> str:
        if np.isinf(value):
            return "only joint" if shown.measure == "saving" else "fails"
        decimals = 1 if value < 9.95 else 0
        return "no plan" if np.isnan(value) else f"{value:z.{decimals}f}"

    frame = shown.medians
    for (row, column), value in np.ndenumerate(frame.to_numpy()):
        tint = next((colour for colour, limit in limits.items() if round(value, 1) <= limit), PALE)
        ax.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, fc=tint, ec="white", lw=0.8))
        text, in_figures = words(value), np.isfinite(value)
        if shown.quantiles is not None and in_figures:
            quantile = float(shown.quantiles.to_numpy()[row, column])
            text, in_figures = f"{text}\n({words(quantile)})", np.isfinite(quantile)
        size = 9 if in_figures else 7.5
        ax.text(column, row, text, ha="center", va="center", color=INK, size=size)
    corner = shown.example[1] - 0.5, shown.example[0] - 0.5
    ax.add_patch(Rectangle(corner, 1, 1, fill=False, ec=INK, lw=2, clip_on=False, zorder=3))
    ax.set_xticks(range(frame.shape[1]), frame.columns, size=8.5)
    ax.set_yticks(range(frame.shape[0]), frame.index, size=8.5)
    ax.set(xlim=(-0.5, frame.shape[1] - 0.5), ylim=(-0.5, frame.shape[0] - 0.5))
    ax.set_xlabel(str(frame.columns.name), size=9)
    ax.set_ylabel(str(frame.index.name).replace(" (", "\n("), size=9)
