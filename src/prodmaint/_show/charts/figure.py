"""A chart as a Matplotlib figure, which grows downwards.

Its parts are placed by hand, since a layout engine would measure each of its many texts twice.
"""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from prodmaint._show.charts import layout
from prodmaint._show.charts.chart import Chart
from prodmaint._show.charts.layout import BAR_FONT, FONT, LINE, MARGIN, RIGHT, WIDTH, Panel
from prodmaint._show.lettering import filled, width, wrapped
from prodmaint._show.style import INK, PALE, literal, styled

# Drawing takes a second or two at these limits.
_BUDGET = layout.Budget(panel_height=3_600, height=5_000, texts=1_100, marks=30_000)
# The layout's pixels make a figure as wide as the book's text.
_PER_INCH = WIDTH / 7.5
_POINTS = 72 / _PER_INCH
_MARKERS = {"D": ("D", 5.5), "o": ("o", 7.5), ".": ("o", 3), "x": ("X", 7)}


@styled
def draw(chart: Chart) -> Figure:
    panels, left_out = layout.panels(chart, _BUDGET)
    notes = [left_out]
    if any(panel.blank for panel in panels):
        notes.append("Some bars are too short for a label.")
    note = " ".join(filter(None, notes))
    entries = _legend(chart)
    y = MARGIN + 1.5 * LINE if entries else MARGIN
    places, texts = [], []
    for panel in panels:
        places.append(y)
        y += panel.height + LINE * (2.6 + max(map(len, panel.ticks.values())))
        if lines := _key(panel):
            texts.append((y, lines))
            y += LINE * (len(lines) + 1)
    if note:
        texts.append((y, lines := wrapped(note, WIDTH - 2 * MARGIN, FONT)))
        y += LINE * (len(lines) + 0.5)

    figure = Figure(figsize=(WIDTH / _PER_INCH, y / _PER_INCH))
    for top, panel in zip(places, panels, strict=True):
        box = panel.left, y - top - panel.height, RIGHT - panel.left, panel.height
        _panel(figure.add_axes(tuple(np.divide(box, (WIDTH, y, WIDTH, y)))), chart, panel)
    for top, lines in texts:
        for n, line in enumerate(lines):
            place = MARGIN / WIDTH, 1 - (top + LINE * (n + 0.7)) / y
            figure.text(*place, literal(line), size=FONT * _POINTS)
    if entries:
        figure.legend(
            handles=entries, loc="upper center", ncols=5, handletextpad=0.4, columnspacing=1.2
        )
    return figure


def _key(panel: Panel) -> list[str]:
    room = WIDTH - 2 * MARGIN
    pieces = (
        piece + "     "
        for entry in panel.key
        for piece in ([entry] if width(entry, FONT) <= room else wrapped(entry, room, FONT))
    )
    return filled(pieces, room, FONT) if panel.key else []


def _legend(chart: Chart) -> list[Artist]:
    entries: list[Artist] = []
    for kind in layout.legend(chart):
        colour, marker, _ = chart.looks[kind]
        if marker:
            shape, size = _MARKERS[marker]
            entries.append(Line2D([], [], ls="", color=colour, marker=shape, ms=size, label=kind))
        else:
            entries.append(Patch(color=colour, label=kind))
    return entries + [Line2D([], [], color=INK, ls="--", lw=1, label=name) for name in chart.rules]


def _panel(ax: Axes, chart: Chart, panel: Panel) -> None:
    size = FONT * _POINTS
    for number, (kind, (colour, marker, _)) in enumerate(chart.looks.items()):
        own = panel.marks[panel.marks["kind"] == number]
        low, high, y, height = (own[title].to_numpy() for title in ("low", "high", "y", "height"))
        if marker:
            shape, across = _MARKERS[marker]
            look = {"marker": shape, "label": kind, "clip_on": False, "linewidths": 0}
            ax.scatter((low + high) / 2, y, across**2, colour, **look)  # type: ignore[arg-type]
            continue
        top, bottom = y - height / 2, y + height / 2
        corners = np.transpose([[low, top], [high, top], [high, bottom], [low, bottom]], (2, 0, 1))
        fill = colour or [layout.TURNS[name % len(layout.TURNS)] for name in own["name"]]
        # The edge parts neighbours, or keeps a stop in sight however short it is.
        edge = "white" if (own["name"] >= 0).any() else colour
        bars = PolyCollection(corners, facecolors=fill, edgecolors=edge, lw=0.6, label=kind)  # type: ignore[arg-type]
        ax.add_collection(bars, autolim=False)
    for time in chart.rules.values():
        ax.axvline(time, color=INK, ls="--", lw=1, clip_on=not panel.low <= time <= panel.high)
    for time, middle, text, upright in panel.labels:
        place = {"ha": "center", "va": "center", "rotation": 90 * upright}
        ax.text(time, middle, literal(text), place, size=BAR_FONT * _POINTS)
    names = [literal("\n".join(row.lines)) for row in panel.rows]
    ax.set_yticks([row.middle for row in panel.rows], names, size=size)
    ax.set_xticks(list(panel.ticks), map("\n".join, panel.ticks.values()), size=size)
    ax.set_xlabel(literal(layout.axis_title(chart)), size=size)
    ax.set(xlim=(panel.low, panel.high), ylim=(panel.height, 0))
    ax.tick_params(axis="y", length=0, pad=5)
    ax.grid(color=PALE, lw=0.6)
    # Left to itself, Matplotlib would measure every label to place these two.
    ax.yaxis.set_label_coords(-0.1, 0.5)
    ax.set_title("", y=1)
