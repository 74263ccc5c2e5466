"""The one look that all figures share."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, ParamSpec

import matplotlib as mpl
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

P = ParamSpec("P")

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
INK, GREY, PALE = "#222222", "#808080", "#E8E8E8"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, YELLOW, GREY)
PM, FAILURE = ORANGE, RED

_SETTINGS: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "font.size": 10,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "image.cmap": "cividis",
}


def styled(draw: Callable[P, Figure]) -> Callable[P, Figure]:
    """Decorate a function that draws a figure, so that it draws in our style."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> Figure:
        with mpl.rc_context(_SETTINGS):
            figure = draw(*args, **kwargs)
        for axis in (each for ax in figure.axes for each in (ax.xaxis, ax.yaxis)):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_Grouped())
        return figure

    return wrapper


class _Grouped(ScalarFormatter):
    """Whole tick labels, with no offset or power of ten in a corner unless they would be long."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_powerlimits((-5, 10))

    def __call__(self, x: float, pos: int | None = None) -> str:
        return grouped(super().__call__(x, pos))


def grouped(number: str) -> str:
    """Part the thousands of a long number by thin spaces, which nobody takes for a decimal mark."""
    thousands = r"(?<=\d)(?=(\d{3})+$)"
    return re.sub(
        r"(?<![.\d])\d{5,}", lambda m: re.sub(thousands, "\N{NARROW NO-BREAK SPACE}", m[0]), number
    )


def canvas(height: float = 3.4) -> Figure:
    """Return an empty figure as wide as the book's text."""
    return Figure(figsize=(7.5, height), layout="constrained")


def axes(xlabel: str, ylabel: str, height: float = 3.4) -> tuple[Figure, Axes]:
    """Return a figure with one labelled pair of axes."""
    figure = canvas(height)
    return figure, figure.add_subplot(xlabel=xlabel, ylabel=ylabel)


def literal(name: str) -> str:
    """Keep a user's name from being read as TeX, or from being left out of a legend."""
    escaped = name.replace("$", r"\$")
    return f"\N{ZERO WIDTH SPACE}{escaped}" if escaped.startswith("_") else escaped


class Mark(NamedTuple):
    """A bar in a row, or a point if it ends where it starts."""

    row: str
    kind: str
    start: float
    end: float
    label: str = ""
