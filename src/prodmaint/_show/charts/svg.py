"""A chart's shapes and texts at their places in pixels, for ``templates/chart.html`` to write."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from prodmaint._show import style
from prodmaint._show.charts import layout
from prodmaint._show.charts.chart import Chart
from prodmaint._show.charts.layout import LINE, Panel

# A panel fits on an A4 page with its heading and its axis.
_BUDGET = layout.Budget(panel_height=720, height=64_000, texts=20_000, marks=30_000)
_BAR = "m-7-5h14v10h-14z"
_SHAPES = {
    "D": "m0-5 5 5-5 5-5-5z",
    "o": "m-5 0a5 5 0 1 0 10 0 5 5 0 1 0-10 0",
    ".": "m-2 0a2 2 0 1 0 4 0 2 2 0 1 0-4 0",
    "x": "m-5-3 2-2 3 3 3-3 2 2-3 3 3 3-2 2-3-3-3 3-2-2 3-3z",
}


class _Line(NamedTuple):
    x: float
    y: float
    text: str


class _Mark(NamedTuple):
    """A point with a ``shape``, placed by its middle, or a bar, placed by its upper left corner."""

    tip: str
    colour: str
    x: float
    y: float
    shape: str = ""
    width: float = 0
    height: float = 0


class Drawing:
    WIDTH, RIGHT, FONT, BAR_FONT = layout.WIDTH, layout.RIGHT, layout.FONT, layout.BAR_FONT
    INK, GREY, PALE = style.INK, style.GREY, style.PALE

    def __init__(self, chart: Chart, caption: str) -> None:
        panels, left_out = layout.panels(chart, _BUDGET)
        self.note = caption
        if any(panel.key for panel in panels):
            self.note += " A number on a bar is explained under its panel."
        if any(panel.blank for panel in panels):
            self.note += " Some bars are too short for a label."
        if left_out:
            self.note += f" {left_out} The work list goes on."
        looks = {kind: chart.looks[kind] for kind in layout.legend(chart)}
        self.legend = {
            kind: (_SHAPES.get(look.marker, _BAR), look.colour) for kind, look in looks.items()
        }
        self.rules = list(chart.rules)
        self.panels = []
        for number, panel in enumerate(panels, 1):
            name = f"{caption} Panel {number} of {len(panels)}." if len(panels) > 1 else caption
            self.panels.append(_DrawnPanel(chart, panel, name))


class _DrawnPanel:
    def __init__(self, chart: Chart, panel: Panel, name: str) -> None:
        self.name, self.key, self.left, self.bottom = name, panel.key, panel.left, panel.height
        title_at = self.bottom + LINE * (1.5 + max(map(len, panel.ticks.values())))
        self.height = title_at + LINE
        self.axis_title = [
            _Line((panel.left + layout.WIDTH) / 2, title_at, layout.axis_title(chart))
        ]
        self.rows = [
            (row, _lines(row.lines, panel.left - 6, row.middle - LINE * (len(row.lines) - 1) / 2))
            for row in panel.rows
        ]
        self.ticks = [
            (panel.x(time), _lines(lines, panel.x(time), self.bottom + LINE - 2))
            for time, lines in panel.ticks.items()
        ]
        self.rules = [
            panel.x(time) for time in chart.rules.values() if panel.low <= time <= panel.high
        ]
        self.marks = list(_marks(chart, panel))
        self.labels = [(panel.x(label.time), label) for label in panel.labels]


def _lines(lines: list[str], x: float, top: float) -> list[_Line]:
    return [_Line(x, top + LINE * n, line) for n, line in enumerate(lines)]


def _marks(chart: Chart, panel: Panel) -> Iterator[_Mark]:
    kinds, titles = list(chart.looks.items()), ("kind", "row", "name", "low", "high", "y", "height")
    columns = (panel.marks[title].tolist() for title in titles)
    for kind, row, name, low, high, y, height, detail in zip(
        *columns, _details(chart, panel), strict=True
    ):
        what, look = kinds[kind]
        tip = f"{chart.names[name] if name >= 0 else what}\n{chart.row_name(row)}\n{detail}"
        colour = look.colour or layout.TURNS[name % len(layout.TURNS)]
        if look.marker:
            yield _Mark(tip, colour, panel.x((low + high) / 2), y, _SHAPES[look.marker])
        else:
            # A gap parts one job from the next, and a bar stays in sight however short it is.
            gap = 0.6 if name >= 0 else 0
            width = max(panel.x(high) - panel.x(low) - gap, 1.5)
            yield _Mark(tip, colour, panel.x(low), y - height / 2, width=width, height=height)


def _details(chart: Chart, panel: Panel) -> list[str]:
    marks, clock = panel.marks, chart.clock
    if "detail" in marks:
        return list(marks["detail"])
    origins = 0 if chart.origins is None else np.array(chart.origins)[marks["row"]]
    starts = clock.spelt(marks["start"] + origins)
    ends = clock.spelt(marks["end"] + origins, ends=True)
    unit = f" {clock.unit}" if clock.unit and not clock.calendar else ""
    spans = zip(starts, ends, marks["end"] > marks["start"], strict=True)
    return [f"{start} to {end}{unit}" if lasts else start + unit for start, end, lasts in spans]
