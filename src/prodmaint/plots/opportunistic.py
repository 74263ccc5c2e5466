"""Figures of opportunistic PM."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prodmaint import Result
from prodmaint._show.charts.chart import Chart, Look, placed
from prodmaint._show.charts.figure import draw
from prodmaint._show.clock import Clock
from prodmaint._show.lettering import wrapped
from prodmaint._show.style import (
    BLUE,
    GREY,
    INK,
    PALE,
    PALETTE,
    PM,
    Mark,
    axes,
    canvas,
    literal,
    styled,
)
from prodmaint.opportunistic import Plan, Planner, Plant, Problem, groups

__all__ = ["decision", "gaps", "grouping", "lookahead", "schedule"]

_LOOKS = {"Job": Look(), "PM": Look(PM, "D")}


def schedule(problem: Problem, result: Result[Plan]) -> Figure:
    """Draw each component's PMs along the jobs. A large plan goes on in further panels."""
    return draw(chart(problem, result.plan).on(Clock("hours")))


def chart(problem: Problem, plan: Plan, stop_duration: float = 0) -> Chart:
    """With a duration for the stops, the axis counts them too."""
    rows = {part.name: row for row, part in enumerate(problem.plant.components, 1)}
    durations = np.array([job.duration for job in problem.jobs])
    numbers = [stop.number for stop in plan.stops]
    # Job k, counted from 0, waits for the stops up to number k.
    waits = stop_duration * np.searchsorted(numbers, np.arange(len(durations)), side="right")
    edges = np.append(0, np.cumsum(durations))
    jobs = placed(0, 0, edges[:-1] + waits, edges[1:] + waits, range(len(durations)))
    opens = np.repeat(
        edges[numbers] + stop_duration * np.arange(len(numbers)),
        [len(stop.components) for stop in plan.stops],
    )
    maintained = [rows[name] for stop in plan.stops for name in stop.components]
    marks = pd.concat([jobs, placed(1, maintained, opens, opens + stop_duration)])
    horizon = plan.horizon + stop_duration * len(numbers)
    return Chart(
        rows=["Jobs", *rows],
        marks=marks.reset_index(drop=True),
        looks=_LOOKS,
        names=[job.name for job in problem.jobs],
        end=max(marks["end"].max(), horizon),
        axis="Time, with the stops" if stop_duration else "Production time",
        row_noun="component",
        rules={"Horizon": horizon},
        pinned=1,
    )


@styled
def decision(plant: Plant, start: float, duration: float, options: bool = False) -> Figure:
    """Draw when each PM is due around a job; with ``options``, where those inside it can move."""
    figure, ax = _component_axes("Production hours", [c.name for c in plant.components])
    end = start + duration
    inside = Planner(plant).consider(duration).if_advanced
    first = start - 1.15 * max(component.age for component in plant.components)
    ax.axvspan(first, start, color=PALE, label="Done")
    ax.axvspan(start, end, color=BLUE, alpha=0.12, label="The next job")
    last = np.array([start - component.age for component in plant.components])
    due = last + [interval.age for interval in plant.intervals.values()]
    rows = np.arange(len(last))
    ax.hlines(rows, last, np.maximum(np.minimum(due, 2 * end), last), color=GREY, linewidth=1)
    ax.plot(last, rows, "D", color=PM, label="Last PM")
    ax.plot(due, rows, "o", color=INK, markerfacecolor="white", label="PM due")
    arrow = {"arrowstyle": "->", "color": BLUE, "connectionstyle": "arc3,rad=0.12", "shrinkA": 5}
    for j, component in enumerate(plant.components):
        if options and component.name in inside:
            for target in (start, end):
                ax.annotate("", (target, j), (due[j], j), arrowprops=arrow)
    top = ax.secondary_xaxis("top")
    top.set_xticks([start, end], ["$t_k$: advance", "$t_{k+1}$: postpone"])
    ax.set_xlim(left=first)
    figure.legend(loc="outside lower center", ncols=4)
    return figure


@styled
def grouping(plant: Plant, names: Sequence[str], epsilon: float) -> Figure:
    """Draw the components' intervals, and the reach of each group under Eq. 11."""
    grouped = groups(plant, names, epsilon)
    order = [name for group in grouped for name in group]
    figure, ax = _component_axes("PM interval (hours)", order)
    for number, group in enumerate(grouped):
        colour = PALETTE[number % len(PALETTE)]
        intervals = [plant.intervals[name].age for name in group]
        ax.axvspan(intervals[0], intervals[0] * (1 + epsilon), color=colour, alpha=0.18)
        rows = [order.index(name) for name in group]
        ax.plot(intervals, rows, "o", color=colour, label=f"Group {number + 1}")
    if grouped:
        figure.legend(loc="outside right upper")
    else:
        ax.text(0.5, 0.5, "No component to group", ha="center", transform=ax.transAxes)
    return figure


@styled
def gaps(settings: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw, for each table of gaps in per cent, a box for each method (a column)."""
    figure = canvas(3)
    panels = figure.subplots(1, len(settings), sharey=True, squeeze=False)[0]
    for ax, (title, frame) in zip(panels, settings.items(), strict=True):
        rows = range(frame.shape[1])
        median = {"color": BLUE, "linewidth": 2}
        ax.boxplot(
            frame, positions=rows, orientation="horizontal", whis=(0, 100), medianprops=median
        )
        ax.set_yticks(rows, frame.columns)
        ax.set(title=title, xlabel="Cost above the optimum (%)", xlim=(0, None))
    panels[0].invert_yaxis()
    return figure


@styled
def lookahead(settings: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw the mean gap, with two standard errors, for each look-ahead (a column)."""
    figure, ax = axes("Jobs seen ahead", "Cost above the optimum (%)")
    for (label, frame), marker in zip(settings.items(), "os^D", strict=False):
        ax.errorbar(
            frame.columns, frame.mean(), 2 * frame.sem(), marker=marker, capsize=3, label=label
        )
        ax.set_xticks(frame.columns)
    ax.set_ylim(bottom=0)
    ax.legend()
    return figure


def _component_axes(xlabel: str, names: Sequence[str]) -> tuple[Figure, Axes]:
    labels = [wrapped(name, 200, 13) for name in names]
    lines = max(map(len, labels), default=1)
    figure, ax = axes(xlabel, "Component", height=1.6 + (0.07 + 0.17 * lines) * len(names))
    ax.set_yticks(range(len(names)), [literal("\n".join(label)) for label in labels])
    ax.set_ylim(max(len(names), 1) - 0.4, -0.6)
    return figure, ax


def marks(plan: Plan) -> Iterator[Mark]:
    """Lay the plan along a time axis, for a figure with a slider."""
    for stop in plan.stops:
        yield from (Mark(name, "PM", stop.time, stop.time) for name in stop.components)
