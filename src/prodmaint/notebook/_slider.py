"""A figure with a slider, as Plotly's JSON and as a still picture."""

import math
from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np
from IPython.display import display
from matplotlib.figure import Figure

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._show import render
from prodmaint._show.style import BLUE, INK, PALE, canvas, literal, styled
from prodmaint.notebook._show import show_caption
from prodmaint.notebook._states import Outcome, Series, States, side

# In pixels: a row of a plan, the panel of gaps, and the room above a panel.
_ROW, _GAPS, _ABOVE = 19, 110, 34
# The share of the still picture's time axis that a bar needs for each letter of its label.
_LETTER = 0.01


def slider(
    label: str,
    states: Mapping[float, Sequence[Outcome]],
    *,
    names: Sequence[str],
    start: float,
    time: str,
    caption: str,
    rows: Sequence[str] = (),
    measure: str = "cost",
    decimals: int = 0,
) -> None:
    """Show two methods' plans, and the gap between them, under a slider for one input.

    ``states`` gives, for each position of the slider, the outcomes of the two methods in ``names``.
    An outcome is a ``Result``, None where there is no plan, or a value with a list of marks
    ``(row, kind, start, end)``. The gap is the share by which the first is worse than the second:
    lower, if the ``measure`` is ``profit``, and else higher. ``time`` labels the plans' axis, and
    ``rows`` orders their rows. Where no script can run, a still picture shows position ``start``.
    """
    if len(names) != 2 or any(len(pair) != 2 for pair in states.values()):
        raise InvalidInputError("names", names, "be two, with an outcome for each in every state")
    checks.sequence("states", list(states))
    if start not in states:
        raise InvalidInputError("start", start, "be one of the slider's positions")
    sides = {float(at): (side(states[at][0]), side(states[at][1])) for at in sorted(states)}
    used = [mark.row for pair in sides.values() for each in pair for mark in each.marks]
    shown = States(label, time, measure, names, [*dict.fromkeys([*rows, *used])], decimals, sides)
    # JupyterLab shows the picture unscaled until the mouse enters it, so it must not be wide.
    still = b64encode(render.png(lambda: _still(shown, start), dpi=96)).decode()
    alt = f"Two plans along one time axis, above a curve of their gap. {shown.sentence(start)}"
    outputs = {"application/vnd.plotly.v1+json": _chart(shown, start), "image/png": still}
    display(outputs, metadata={"image/png": {"alt": alt}}, raw=True)
    show_caption(caption)


@styled
def _still(states: States, position: float) -> Figure:
    rows = len(states.rows)
    figure = canvas(3.7 + 0.4 * rows)
    *plans, gaps = figure.subplots(3, height_ratios=[rows + 0.5, rows + 0.5, 5])
    keys = {}
    for ax, title, own in zip(plans, states.titles(position), states.sides[position], strict=True):
        for series in states.series:
            marks = series.among(own)
            y, x = [states.rows.index(m.row) for m in marks], [m.start for m in marks]
            if marks and series.points:
                symbol = "x" if series.kind == "Failure" else "D"
                keys[series.kind] = ax.scatter(x, y, 24, series.colour, marker=symbol, zorder=3)
            elif marks:
                widths = [m.end - m.start for m in marks]
                edge = {"edgecolor": _edge(series), "linewidth": 0.5}
                keys[series.kind] = bars = ax.barh(y, widths, 0.8, x, color=series.colour, **edge)
                letter = _LETTER * (states.span[1] - states.span[0])
                fitting = [
                    m.label if m.end - m.start >= letter * len(m.label) else "" for m in marks
                ]
                ax.bar_label(bars, list(map(literal, fitting)), label_type="center", size=7)
        ax.set_title(literal(title), loc="left")
        ax.set_yticks(range(rows), map(literal, states.rows), size=8)
        ax.set(xlim=states.span, ylim=(max(rows, 1) - 0.4, -0.6))
    plans[1].set_xlabel(states.time)
    gaps.plot(list(states.sides), list(map(states.gap, states.sides)), ".-", color=BLUE)
    gaps.plot(position, states.gap(position), "o", color=INK)
    gaps.axhline(0, color=PALE, zorder=0)
    gaps.set(xlabel=literal(states.label), ylabel="Gap (%)")
    gaps.set_title(_gap_title(states, position), loc="left")
    if keys:
        figure.legend(keys.values(), keys, loc="outside upper center", ncols=len(keys))
    return figure


def _gap_title(states: States, position: float) -> str:
    gap = states.gap(position)
    return "Gap" if math.isnan(gap) else f"Gap: {gap:z.2f} %"


def _edge(series: Series) -> str:
    """Part jobs by a white line, and keep a stop in sight however short it is."""
    return "white" if series.kind in {"Job", "Lot"} else series.colour


def _chart(states: States, start: float) -> dict[str, Any]:
    """Return a Plotly figure with a frame for each position."""
    plan = _ROW * (len(states.rows) + 1)
    height = 2 * plan + _GAPS + 3 * _ABOVE + 20
    tops = 1 - np.cumsum([_ABOVE / 2, plan + _ABOVE, plan + _ABOVE + 20]) / height
    domains = [
        [max(round(top - size / height, 4), 0), round(top, 4)]
        for top, size in zip(tops.tolist(), (plan, plan, _GAPS), strict=True)
    ]
    frames: list[dict[str, Any]] = [
        {
            "name": f"{position:g}",
            "data": _traces(states, position),
            "layout": {"annotations": _titles(states, position, domains)},
        }
        for position in states.sides
    ]
    first = list(states.sides).index(start)
    axis = {"fixedrange": True, "automargin": True, "zeroline": False, "gridcolor": PALE}
    times = axis | {"range": list(states.span)}
    rows = axis | {
        "range": [len(states.rows) - 0.4, -0.6],
        "tickvals": list(range(len(states.rows))),
        "ticktext": [escape(row) + " " for row in states.rows],
    }
    jump = {"mode": "immediate", "frame": {"duration": 0}, "transition": {"duration": 0}}
    steps = [{"method": "animate", "label": f["name"], "args": [[f["name"]], jump]} for f in frames]
    layout = frames[first]["layout"] | {
        "meta": {
            "label": states.label,
            "sentences": [states.sentence(position) for position in states.sides],
            "height": height + 90,
        },
        "height": height + 190,
        "margin": {"l": 45, "r": 10, "t": 35, "b": 45},
        "font": {"color": INK, "size": 11},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "barmode": "overlay",
        "showlegend": True,
        "legend": {"orientation": "h", "y": 1.01, "yanchor": "bottom"},
        "xaxis": times | {"anchor": "y", "showticklabels": False},
        "xaxis2": times | {"anchor": "y2", "title": {"text": states.time, "standoff": 4}},
        "xaxis3": axis | {"anchor": "y3", "title": {"text": escape(states.label), "standoff": 4}},
        "yaxis": rows | {"anchor": "x", "domain": domains[0]},
        "yaxis2": rows | {"anchor": "x2", "domain": domains[1]},
        "yaxis3": axis
        | {"anchor": "x3", "domain": domains[2], "rangemode": "tozero", "ticksuffix": " % "},
        "sliders": [{"active": first, "steps": steps, "pad": {"t": 30}}],
    }
    return {"data": frames[first]["data"], "layout": layout, "frames": frames}


def _titles(states: States, position: float, domains: list[list[float]]) -> list[dict[str, Any]]:
    texts = [*map(escape, states.titles(position)), _gap_title(states, position)]
    place = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom", "x": 0}
    return [
        place | {"text": f"<b>{text}</b>", "y": top, "showarrow": False}
        for text, (_, top) in zip(texts, domains, strict=True)
    ]


def _traces(states: States, position: float) -> list[dict[str, Any]]:
    """Return the same traces in the same order for every position, as Plotly's frames need."""
    traces, named = [], set()
    for panel, own in zip(("", "2"), states.sides[position], strict=True):
        for series in states.series:
            marks = series.among(own)
            starts = [_brief(mark.start) for mark in marks]
            trace: dict[str, Any] = {
                "name": series.kind,
                "showlegend": bool(marks) and series.kind not in named,
                "xaxis": f"x{panel}",
                "yaxis": f"y{panel}",
                "y": [states.rows.index(mark.row) for mark in marks],
            }
            if marks:
                named.add(series.kind)
            if series.points:
                symbol = "x" if series.kind == "Failure" else "diamond"
                look = {"color": series.colour, "symbol": symbol, "size": 8}
                trace |= {"type": "scatter", "mode": "markers", "x": starts, "marker": look}
            else:
                trace |= {
                    "type": "bar",
                    "orientation": "h",
                    "base": starts,
                    "x": [_brief(mark.end - mark.start) for mark in marks],
                    "width": 0.8,
                    "marker": {
                        "color": series.colour,
                        "line": {"color": _edge(series), "width": 1},
                    },
                }
                if any(mark.label for mark in marks):
                    trace |= {
                        "text": [escape(mark.label) for mark in marks],
                        "textposition": "inside",
                        "insidetextanchor": "middle",
                        "textangle": 0,
                    }
            traces.append(trace)
    gaps = {at: None if math.isnan(gap := states.gap(at)) else round(gap, 2) for at in states.sides}
    curve = {"type": "scatter", "xaxis": "x3", "yaxis": "y3", "showlegend": False, "name": "Gap"}
    line = {"mode": "lines+markers", "marker": {"color": BLUE, "size": 4}, "cliponaxis": False}
    here = {"mode": "markers", "marker": {"color": INK, "size": 11}, "cliponaxis": False}
    return [
        *traces,
        curve | line | {"x": list(gaps), "y": list(gaps.values())},
        curve | here | {"x": [position], "y": [gaps[position]]},
    ]


def _brief(time: float) -> float:
    """Keep the digits that a screen can show, so that the last bits of a float fail no check."""
    return float(f"{time:.4g}")
