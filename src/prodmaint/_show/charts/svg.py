"""A chart as HTML with inline SVG, in which every mark names itself on hover."""

from collections.abc import Iterator
from html import escape

import numpy as np

from prodmaint._show.cells import printable
from prodmaint._show.charts import layout
from prodmaint._show.charts.chart import Chart, Look
from prodmaint._show.charts.layout import BAR_FONT, FONT, LINE, RIGHT, WIDTH, Panel
from prodmaint._show.style import GREY, INK, PALE

# A panel fits on an A4 page with its heading and its axis.
_BUDGET = layout.Budget(panel_height=720, height=64_000, texts=20_000, marks=30_000)
_SHAPES = {
    "D": "m0-5 5 5-5 5-5-5z",
    "o": "m-5 0a5 5 0 1 0 10 0 5 5 0 1 0-10 0",
    ".": "m-2 0a2 2 0 1 0 4 0 2 2 0 1 0-4 0",
    "x": "m-5-3 2-2 3 3 3-3 2 2-3 3 3 3-2 2-3-3-3 3-2-2 3-3z",
}


def html(chart: Chart, caption: str) -> str:
    panels, left_out = layout.panels(chart, _BUDGET)
    notes = [
        caption,
        "A number on a bar is explained under its panel." * any(each.key for each in panels),
        "Some bars are too short for a label." * any(each.blank for each in panels),
        f"{left_out} The work list goes on." * bool(left_out),
    ]
    hover = '<span class="hover">Point at a mark to see its details.</span>'
    parts = [f'<p class="caption">{_text(" ".join(filter(None, notes)))} {hover}</p>']
    legend = _legend(chart)
    for number, panel in enumerate(panels, 1):
        name = caption + f" Panel {number} of {len(panels)}." * (len(panels) > 1)
        parts.append(f'<div class="panel">{legend}{_svg(chart, panel, name)}</div>')
        if panel.key:
            entries = "".join(f"<li>{_text(entry)}</li>" for entry in panel.key)
            parts.append(f'<ul class="key">{entries}</ul>')
    return "\n".join(parts)


def _text(text: str) -> str:
    return escape(printable(text))


def _legend(chart: Chart) -> str:
    def swatch(look: Look) -> str:
        return (
            f'<path d="M8 6{_SHAPES.get(look.marker, "m-7-5h14v10h-14z")}" fill="{look.colour}"/>'
        )

    entries = {kind: swatch(chart.looks[kind]) for kind in layout.legend(chart)}
    entries |= dict.fromkeys(chart.rules, f'<path d="M8 0v12" stroke="{INK}" class="rule"/>')
    items = (
        f'<li><svg width="16" height="12">{v}</svg> {_text(k)}</li>' for k, v in entries.items()
    )
    return f'<ul class="legend">{"".join(items)}</ul>' * bool(entries)


def _svg(chart: Chart, panel: Panel, name: str) -> str:
    left, bottom = panel.left, panel.height
    title_at = bottom + LINE * (1.5 + max(map(len, panel.ticks.values())))
    parts = []
    for n, row in enumerate(panel.rows):
        if n % 2:
            box = f'y="{row.middle - row.height / 2}" width="{WIDTH}" height="{row.height}"'
            parts.append(f'<rect {box} fill="#F6F6F6"/>')
        top = row.middle - LINE * (len(row.lines) - 1) / 2
        parts.append(_lines(row.lines, left - 6, top, "row"))
    for time, lines in panel.ticks.items():
        parts.append(f'<path d="M{panel.x(time):.1f} 0v{bottom + 3}" stroke="{PALE}"/>')
        parts.append(_lines(lines, panel.x(time), bottom + LINE - 2, "tick"))
    parts.append(f'<path d="M{left:.1f} {bottom}H{RIGHT}" stroke="{GREY}"/>')
    parts.append(_lines([layout.axis_title(chart)], (left + WIDTH) / 2, title_at, "tick"))
    parts += [
        f'<path d="M{panel.x(time):.1f} 0v{bottom}" stroke="{INK}" class="rule"/>'
        for time in chart.rules.values()
        if panel.low <= time <= panel.high
    ]
    parts += _marks(chart, panel)
    for time, y, text, upright in panel.labels:
        place = f"translate({panel.x(time):.1f} {y})" + " rotate(-90)" * upright
        parts.append(
            f'<text class="bar" font-size="{BAR_FONT}" transform="{place}">{_text(text)}</text>'
        )
    size = f'width="{WIDTH}" height="{title_at + LINE}" font-size="{FONT}"'
    return f'<svg class="chart" {size} role="img" aria-label="{_text(name)}">{"".join(parts)}</svg>'


def _lines(lines: list[str], x: float, top: float, kind: str) -> str:
    spans = (
        f'<tspan x="{x:.1f}" y="{top + LINE * n}">{_text(line)}</tspan>'
        for n, line in enumerate(lines)
    )
    return f'<text class="{kind}">{"".join(spans)}</text>'


def _marks(chart: Chart, panel: Panel) -> Iterator[str]:
    kinds, titles = list(chart.looks.items()), ("kind", "row", "name", "low", "high", "y", "height")
    columns = (panel.marks[title].tolist() for title in titles)
    for kind, row, name, low, high, y, height, detail in zip(
        *columns, _details(chart, panel), strict=True
    ):
        what, look = kinds[kind]
        tip = _text(f"{chart.names[name] if name >= 0 else what}\n{chart.row_name(row)}\n{detail}")
        fill = f'class="mark" fill="{look.colour or layout.TURNS[name % len(layout.TURNS)]}"'
        if look.marker:
            place = f"M{panel.x((low + high) / 2):.1f} {y}{_SHAPES[look.marker]}"
            yield f'<path d="{place}" {fill}><title>{tip}</title></path>'
        else:
            # A bar stays in sight however short it is.
            length = max(panel.x(high) - panel.x(low) - 0.6 * (name >= 0), 1.5)
            box = f'x="{panel.x(low):.1f}" y="{y - height / 2:.1f}" width="{length:.1f}"'
            yield f'<rect {box} height="{height:.1f}" {fill}><title>{tip}</title></rect>'


def _details(chart: Chart, panel: Panel) -> list[str]:
    marks, clock = panel.marks, chart.clock
    if "detail" in marks:
        return list(marks["detail"])
    origins = 0 if chart.origins is None else np.array(chart.origins)[marks["row"]]
    starts = clock.spelt(marks["start"] + origins)
    ends = clock.spelt(marks["end"] + origins, ends=True)
    unit = f" {clock.unit}" * bool(clock.unit and not clock.calendar)
    spans = zip(starts, ends, marks["end"] > marks["start"], strict=True)
    return [start + f" to {end}" * lasts + unit for start, end, lasts in spans]
