"""Figures of time-window PM."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from scipy.sparse.csgraph import connected_components

from prodmaint import InvalidInputError, Result
from prodmaint._show import style
from prodmaint._show.charts.chart import Chart, Look, placed
from prodmaint._show.charts.figure import draw
from prodmaint._show.clock import Clock
from prodmaint._show.lettering import wrapped
from prodmaint._show.style import FAILURE, GREY, INK, PALE, PM, Mark, axes, canvas, literal, styled
from prodmaint.timewindow import CurvePoint, GridOptimum, Plan, Problem, Stop

__all__ = ["cost_curves", "decisions", "graph", "sensitivity", "timeline"]

_Z_95 = 1.96
_LOOKS = {
    "Only taken off": Look(GREY, "."),
    "PM at a planned stop": Look(PM, "D"),
    "PM at a failure": Look(style.SKY, "o"),
    "Failure": Look(FAILURE, "x"),
}
# The graph grows with the machine, up to the largest image that is of any use, in inches.
_LARGEST = 250


@styled
def graph(problem: Problem, time_unit: str = "h") -> Figure:
    """Draw the disassembly graph. An arrow leads from what comes off first to what lies behind."""
    places = _layout(problem)
    columns, rows = np.max(list(places.values()), axis=0) + 1
    labels = {name: wrapped(name, 115, 12) for name in places}
    size = max(1.5 * columns, 7.5), 0.3 + rows * (0.39 + 0.16 * max(map(len, labels.values())))
    if max(size) > _LARGEST:
        raise InvalidInputError("components", len(places), "be fewer, for their names to be read")
    figure = Figure(figsize=size, layout="constrained")
    ax = figure.add_subplot(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.4, -0.6))
    ax.set_axis_off()
    boxes = {
        part.name: ax.text(
            *places[part.name],
            literal("\n".join([*labels[part.name], f"{part.disassembly_duration:g} {time_unit}"])),
            ha="center",
            va="center",
            size=9,
            bbox={"boxstyle": "round,pad=0.35", "facecolor": PALE, "edgecolor": GREY},
        ).get_bbox_patch()
        for part in problem.components
    }
    for part in problem.components:
        for earlier in part.after:
            # An arrow that skips a column bends, so as to miss the boxes there.
            bend = 0.3 if places[part.name][0] - places[earlier][0] > 1 else 0
            arrow = {"arrowstyle": "-|>", "color": INK, "connectionstyle": f"arc3,rad={bend}"}
            ends = {"patchA": boxes[earlier], "patchB": boxes[part.name]}
            ax.annotate("", places[part.name], places[earlier], arrowprops=arrow | ends, zorder=4)
    return figure


def timeline(result: Result[Plan], time_unit: str = "h") -> Figure:
    """Draw the first stops of one run: what failed, what got PM, and what only had to come off."""
    plan = result.plan
    rows = {part.name: row for row, part in enumerate(plan.thresholds)}
    found = [
        (kind, rows[name], stop.time, stop.time)
        for stop in plan.first_stops
        for kind, names in (
            (0, set(stop.removed) - {stop.failed, *stop.maintained}),
            (2 if stop.failed else 1, stop.maintained),
            (3, [stop.failed] if stop.failed else []),
        )
        for name in sorted(names)
    ]
    made = Chart(
        rows=list(rows),
        marks=placed(*np.reshape(found, (-1, 4)).T),
        looks=_LOOKS,
        end=plan.first_stops[-1].time if plan.more_stops else plan.horizon,
        axis="Operating time",
        row_noun="component",
        clock=Clock(time_unit),
    )
    return draw(made)


def chart(problem: Problem, stops: Sequence[Stop]) -> Chart:
    """Show planned stops, on an axis that counts their durations too."""
    rows = {part.name: row for row, part in enumerate(problem.components)}
    durations = np.array([stop.duration for stop in stops])
    starts = [stop.time for stop in stops] + np.cumsum(durations) - durations
    counts = np.array([len(stop.maintained) for stop in stops], dtype=int)
    maintained = [rows[name] for stop in stops for name in stop.maintained]
    return Chart(
        rows=list(rows),
        marks=placed(0, maintained, starts.repeat(counts), (starts + durations).repeat(counts)),
        looks={"PM": Look(PM, "D")},
        end=problem.horizon + durations.sum(),
        axis="Time, with the stops",
        row_noun="component",
    )


@styled
def cost_curves(curves: Mapping[str, Sequence[CurvePoint]], time_unit: str = "h") -> Figure:
    """Draw the cost against the window, with a 95 % band where it is simulated.

    A dot marks each curve's lowest point. For a search's own curve, pass ``result.plan.curve``.
    """
    figure, ax = axes(f"Window ({time_unit})", "Expected cost over the horizon", 3.8)
    for (label, points), dashes in zip(curves.items(), cycle(["-", "--", ":", "-."])):
        if not points:
            raise InvalidInputError(f"curves[{label!r}]", points, "have at least one point")
        windows = np.array([point.window for point in points])
        costs = np.array([point.cost.mean for point in points])
        half = _Z_95 * np.array([point.cost.std_error or 0 for point in points])
        (line,) = ax.plot(windows, costs, dashes, lw=1.2, label=literal(label))
        colour = line.get_color()
        ax.fill_between(windows, costs - half, costs + half, color=colour, alpha=0.25, lw=0)
        ax.plot(windows[costs.argmin()], costs.min(), "o", color=colour)
    ax.margins(x=0.01)
    figure.legend(loc="outside upper center", ncols=2)
    return figure


@styled
def sensitivity(savings: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw a panel for each input, from a table with its values as rows and policies as columns."""
    figure = canvas()
    panels = figure.subplots(1, len(savings), sharey=True, squeeze=False)[0]
    for ax, (name, table) in zip(panels, savings.items(), strict=True):
        for (label, column), marker in zip(table.items(), cycle("osD^")):
            ax.plot(range(len(table)), column, marker=marker, label=literal(str(label)))
        ax.set_xticks(range(len(table)), [f"{value:g}" for value in table.index])
        ax.set_xlabel(literal(name))
        ax.axhline(0, color=GREY, lw=0.8)
    panels[0].set_ylabel("Saving against window 0 (%)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


@styled
def decisions(optimum: GridOptimum, time_unit: str = "h") -> Figure:
    """Map the best decision against the ages of two components, with and without a failure."""
    if len(optimum.names) != 2:
        raise InvalidInputError("components", optimum.names, "number 2, one for each axis")
    first, second = map(literal, optimum.names)
    colours = [PALE, style.SKY, PM, style.GREEN]
    figure = canvas(3.3)
    panels = figure.subplots(1, 3, sharey=True)
    for ax, (failed, best) in zip(panels, optimum.decisions.items(), strict=True):
        ages = [optimum.step * np.arange(size) for size in best.shape]
        ax.pcolormesh(*ages, best.T, cmap=ListedColormap(colours), vmin=-0.5, vmax=3.5)
        ax.set_title("No failure" if failed is None else f"Failure of {literal(failed)}")
        ax.set_xlabel(f"Age of {first} ({time_unit})")
    panels[0].set_ylabel(f"Age of {second} ({time_unit})")
    labels = [" and ".join(map(literal, choice)) for choice in optimum.choices]
    patches = [
        Patch(color=colour, label=f"PM of {label}" if label else "No PM")
        for colour, label in zip(colours, labels, strict=True)
    ]
    figure.legend(handles=patches, loc="outside upper center", ncols=4, columnspacing=1.2)
    return figure


def _layout(problem: Problem) -> dict[str, tuple[float, float]]:
    """Give each depth a column, and each connected part of the graph its own band of rows."""
    after = {part.name: part.after for part in problem.components}
    depth: dict[str, int] = {}
    for name in problem.removed(*after):
        depth[name] = 1 + max((depth[earlier] for earlier in after[name]), default=-1)
    links = np.array([[other in after[name] for other in after] for name in after])
    count, bands = connected_components(links, directed=False)
    places: dict[str, tuple[float, float]] = {}
    top = 0
    for band in range(count):
        names = [name for name, its_band in zip(after, bands, strict=True) if its_band == band]
        depths = range(1 + max(depth[name] for name in names))
        columns = [[name for name in names if depth[name] == level] for level in depths]
        height = max(map(len, columns))
        for level, column in enumerate(columns):
            if level:  # Sorting by the mean height of the predecessors avoids most crossings.
                column.sort(key=lambda name: float(np.mean([places[n][1] for n in after[name]])))
            for row, name in enumerate(column):
                places[name] = (level, top + row + (height - len(column)) / 2)
        top += height
    return places


def marks(plan: Plan) -> Iterator[Mark]:
    """Show the first run."""
    for stop in plan.first_stops:
        yield from (Mark(name, "PM", stop.time, stop.time) for name in stop.maintained)
        if stop.failed:
            yield Mark(stop.failed, "Failure", stop.time, stop.time)
