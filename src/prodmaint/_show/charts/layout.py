"""Lay a chart out in panels. Text keeps its size: what does not fit goes on in the next panel.

Lengths are pixels at 96 to the inch, and a chart is as wide as the text on an A4 page.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from prodmaint._reader.calendar import spelt_parts
from prodmaint._show import words
from prodmaint._show.charts.chart import Chart
from prodmaint._show.lettering import width, wrapped
from prodmaint._show.style import grouped

WIDTH, MARGIN = 680, 12
RIGHT = WIDTH - 24
"""Where the axis ends."""
FONT, BAR_FONT, LINE = 11.5, 10.5, 14
# The colours that named bars take in turn. Dark text reads on each.
TURNS = ("#A6CEE4", "#A6DDCE", "#EDD0E0", "#D3D3D3")

# Many rows get a wider column of names, to save height, and lower bars.
_FEW_ROWS, _NAMES_OF_FEW, _NAMES_OF_MANY = 12, 170, 270
_TALL_BARS, _LOW_BARS, _POINTS = 36, 26, 17
# The least width of the median bar, and the least mean distance between the marks of a row.
_LEAST_BAR, _LEAST_STEP = 21, 10
# A name this short needs no number in its place, and one beside it would only confuse.
_SHORT_NAME = 4


class Row(NamedTuple):
    lines: list[str]
    middle: float
    height: float


class Label(NamedTuple):
    time: float
    y: float
    text: str
    upright: bool


@dataclass(frozen=True)
class Panel:
    left: float
    """Where the axis begins."""
    low: float
    high: float
    rows: list[Row]
    height: float
    """Of all its rows."""
    marks: pd.DataFrame
    """The chart's, with their middle ``y`` and ``height``, and cut to ``low`` and ``high``."""
    labels: list[Label]
    ticks: dict[float, list[str]]
    key: list[str]
    """What the numbers on its bars stand for."""
    blank: int
    """How many of its bars have a name, and no room for a label."""

    def x(self, time: float) -> float:
        return self.left + (time - self.low) / (self.high - self.low) * (RIGHT - self.left)


class Budget(NamedTuple):
    """The most that a chart may take. Its first panel is drawn in any case."""

    panel_height: float
    height: float
    texts: float
    marks: float


def axis_title(chart: Chart) -> str:
    if chart.dated:
        return "Date, along the working time"
    return chart.clock.titled(chart.axis)


def legend(chart: Chart) -> list[str]:
    """Return the kinds of mark that need an entry."""
    drawn = np.bincount(chart.marks["kind"], minlength=len(chart.looks))
    pairs = zip(chart.looks.items(), drawn, strict=True)
    return [kind for (kind, look), count in pairs if count and look.colour]


def panels(chart: Chart, budget: Budget) -> tuple[list[Panel], str]:
    """Return the panels, and a sentence on what they leave out, if anything."""
    made: list[Panel] = []
    spent, rows_shown = np.zeros(3), 0
    for panel, last_row in _pages(chart, budget.panel_height):
        spent += panel.height + 4 * LINE, len(panel.labels) + 2 * len(panel.rows), len(panel.marks)
        if made and (spent > budget[1:]).any():
            return made, _left_out(chart, made[-1], panel, rows_shown)
        made.append(panel)
        rows_shown = last_row + 1
    return made, ""


def _left_out(chart: Chart, last: Panel, following: Panel, rows_shown: int) -> str:
    until = chart.clock.spelt([last.high], ends=True)[0] if chart.dated else words.amount(last.high)
    places = []
    if last.high < chart.end:
        places.append(f" at {until}")
    if following.low == last.low:
        shown, rows = rows_shown - chart.pinned, len(chart.rows) - chart.pinned
        places.append(f" after {shown:,} of the {rows:,} {chart.row_noun}s")
    return f"The chart stops{','.join(places)}."


def _pages(chart: Chart, most_height: float) -> Iterator[tuple[Panel, int]]:
    """Yield each panel and its last row: all rows for the first span of time, and so on."""
    marks, few = chart.marks, len(chart.rows) <= _FEW_ROWS
    room = _NAMES_OF_FEW if few else _NAMES_OF_MANY
    names = map(chart.row_name, range(len(chart.rows)))
    lines = [[name] if width(name, FONT) <= room else wrapped(name, room, FONT) for name in names]
    left = max([30, *(width(line, FONT) for each in lines for line in each)]) + MARGIN
    named = np.zeros(len(lines), dtype=bool)
    named[marks["row"][marks["name"] >= 0]] = True
    heights = np.where(named, _TALL_BARS if named.sum() <= _FEW_ROWS else _LOW_BARS, _POINTS)
    heights = np.maximum(heights, [LINE * len(each) + 3 for each in lines])

    groups, used = [list(range(chart.pinned))], 0.0
    for row, height in list(enumerate(heights.tolist()))[chart.pinned :]:
        if used and used + height > most_height:
            groups, used = [*groups, list(range(chart.pinned))], 0.0
        groups[-1].append(row)
        used += height

    end = chart.end or 1.0
    spans = _spans(marks, end, RIGHT - left)
    starts, ends = marks["start"].to_numpy(), marks["end"].to_numpy()
    busy = np.bincount(marks["row"], minlength=len(lines)) > 0
    for span in range(spans):
        low, high = end * span / spans, end * (span + 1) / spans
        before_end = starts < high if span < spans - 1 else True
        within = marks[before_end & ((ends > low) | (starts >= low))]
        for rows in groups:
            own = within[within["row"].isin(rows)]
            # An empty panel is left out, unless its rows would then never be named.
            if len(own) or not (span or busy[rows].any()):
                tops = np.cumsum(heights[rows]) - heights[rows]
                placed = {
                    n: Row(lines[n], top + heights[n] / 2, heights[n])
                    for n, top in zip(rows, tops.tolist(), strict=True)
                }
                yield _panel(chart, left, low, high, placed, own), rows[-1]


def _spans(marks: pd.DataFrame, end: float, room: float) -> int:
    """Return into how many spans of time the axis must be cut."""
    busiest = int(np.bincount(marks["row"], minlength=1).max())
    lengths = (marks["end"] - marks["start"])[marks["name"] >= 0]
    usual = float(lengths[lengths > 0].median())
    for_labels = min(_LEAST_BAR * end / usual / room, busiest / 12) if usual > 0 else 0
    return max(math.ceil(max(for_labels, _LEAST_STEP * busiest / room)), 1)


def _panel(
    chart: Chart, left: float, low: float, high: float, rows: dict[int, Row], marks: pd.DataFrame
) -> Panel:
    shares = np.array([look.height for look in chart.looks.values()])
    marks = marks.sort_values("kind", kind="stable").assign(
        y=lambda each: each["row"].map({n: row.middle for n, row in rows.items()}),
        height=lambda each: (
            each["row"].map({n: row.height for n, row in rows.items()}) * shares[each["kind"]]
        ),
        low=lambda each: each["start"].clip(lower=low),
        high=lambda each: each["end"].clip(upper=high),
    )
    room = RIGHT - left
    labels, key = _labels(chart, marks, room / (high - low))
    blank = int((marks["name"] >= 0).sum()) - len(labels)
    height = sum(row.height for row in rows.values())
    ticks = _ticks(chart, low, high, room)
    return Panel(left, low, high, list(rows.values()), height, marks, labels, ticks, key, blank)


def _labels(chart: Chart, marks: pd.DataFrame, scale: float) -> tuple[list[Label], list[str]]:
    """Label each name's bars with it, or if it does not fit in all of them, with its number."""
    by_name, by_number = (defaultdict[int, list[Label]](list) for _ in range(2))
    for name, low, high, y, height in _free_parts(chart, marks):
        length = float((high - low) * scale)
        for text, labels in (chart.names[name], by_name), (str(name + 1), by_number):
            needed = width(text, BAR_FONT)
            if needed + 2 <= length or (length >= BAR_FONT - 1 and needed <= height):
                labels[name].append(Label((low + high) / 2, y, text, needed + 2 > length))
    numbered = {
        name
        for name, labels in by_number.items()
        if len(chart.names[name]) > _SHORT_NAME and len(by_name[name]) < len(labels)
    }
    if {str(name + 1) for name in numbered} & {chart.names[name] for name in by_name}:
        numbered = set(by_number)  # Or else a label could be either.
    chosen = by_name | {name: by_number[name] for name in numbered}
    key = [f"{name + 1}: {chart.names[name]}" for name in sorted(numbered)]
    return [label for labels in chosen.values() for label in labels], key


def _free_parts(
    chart: Chart, marks: pd.DataFrame
) -> Iterator[tuple[int, float, float, float, float]]:
    """Yield each named bar's name, its longest part that no stop interrupts, its y and height."""
    bars = marks[marks["name"] >= 0]
    is_bar = np.array([not look.marker for look in chart.looks.values()])
    breaks = marks[(marks["name"] < 0) & is_bar[marks["kind"]]].sort_values("low")
    spans = breaks[["low", "high"]].to_numpy()
    by_row = {row: spans[places] for row, places in breaks.groupby("row").indices.items()}
    columns = (bars[title].tolist() for title in ("row", "name", "low", "high", "y", "height"))
    for row, name, low, high, y, height in zip(*columns, strict=True):
        if row in by_row:
            stops = by_row[row]
            inside = stops[(stops[:, 0] < high) & (stops[:, 1] > low)].ravel().tolist()
            edges = [low, *inside, high]
            low, high = max(zip(edges[::2], edges[1::2], strict=True), key=lambda e: e[1] - e[0])
        yield name, low, high, y, height


def _ticks(chart: Chart, low: float, high: float, room: float) -> dict[float, list[str]]:
    digits = min(abs(math.floor(math.log10(high))) + 2, 12)
    widest = 84 if chart.dated else max(width("0" * digits, FONT) + 22, 60)
    # Steps of 8 and 16 hours fall on the ends of shifts.
    steps = [1, 1.6, 2, 4, 8, 10] if chart.dated else [1, 2, 5, 10]
    found = MaxNLocator(max(int(room / widest), 1), steps=steps).tick_values(low, high)
    # A label must end within the chart.
    last = high - (high - low) * max(widest / 2 - 8 - (WIDTH - RIGHT), 0) / room
    times = [float(time) for time in found if low <= time <= last] or [low]
    if not chart.dated or chart.clock.calendar is None:
        return {time: [grouped(f"{time:.10g}")] for time in times}
    parts = spelt_parts(chart.clock.calendar.moments(times))
    return {t: [day, f"{year}, {hour}"] for t, (day, year, hour) in zip(times, parts, strict=True)}
