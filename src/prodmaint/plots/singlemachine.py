"""Figures of one machine whose jobs restart after a failure."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from prodmaint import Result
from prodmaint._show import style
from prodmaint._show.charts.chart import Chart, Look, placed
from prodmaint._show.charts.figure import draw
from prodmaint._show.style import FAILURE, INK, PALETTE, PM, Mark, axes, canvas, literal, styled
from prodmaint.singlemachine import Curve, Plan

__all__ = ["age_policy", "comparison", "cost_curves", "plan"]

_LOOKS = {"Before the plan": Look(style.PALE), "Job": Look(), "PM": Look(PM)}
_LINES = ("-", "--", ":", "-.")


def plan(result: Result[Plan]) -> Figure:
    """Draw the schedule that holds while nothing fails, with one row from each PM to the next."""
    return draw(chart(result.plan))


def chart(plan: Plan) -> Chart:
    maintained, durations = set(plan.pm_after), np.array(plan.durations)
    ends_cycle = np.array([name in maintained for name in plan.sequence])
    first_row = 1 if plan.pm_first else 0
    rows = first_row + np.cumsum(ends_cycle) - ends_cycle
    starts = np.cumsum(durations) - durations
    # The work that is done before each cycle, less the age at which that begins.
    before = starts[np.searchsorted(rows, np.arange(rows[-1] + 1))]
    before[0] -= plan.age
    ages = starts - before[rows]
    pm_rows, pm_ages = rows[ends_cycle].tolist(), (ages + durations)[ends_cycle]
    if plan.pm_first:
        pm_rows, pm_ages = [0, *pm_rows], np.append(plan.age, pm_ages)
    parts = [
        placed(0, [0] if plan.age else [], 0, plan.age),
        placed(1, rows, ages, ages + durations, range(len(rows))),
        placed(2, pm_rows, pm_ages, pm_ages + plan.pm_duration),
    ]
    marks = pd.concat(parts, ignore_index=True)
    return Chart(
        rows=[str(n) for n in range(1, len(before) + 1)],
        marks=marks,
        looks=_LOOKS,
        names=plan.sequence,
        end=max(marks["end"].max(), plan.interval or 0),
        axis="Age of the machine",
        row_noun="cycle",
        rules={} if plan.interval is None else {f"Interval, {plan.interval:g}": plan.interval},
        origins=(before + plan.pm_duration * np.arange(len(before))).tolist(),
    )


@styled
def age_policy(interval: float, lives: Sequence[float]) -> Figure:
    """Draw the age of a machine that would fail at each of these ages, if no PM came first."""
    figure, ax = axes("Working time", "Age of the machine", height=2.6)
    ages = np.minimum(lives, interval)
    times, failed = np.cumsum(ages), ages < interval
    ax.plot(np.append(0, times.repeat(2)), np.append(0, np.column_stack([ages, 0 * ages])))
    ax.axhline(interval, color=INK, ls="--", lw=1, label="Interval")
    ax.plot(times[~failed], ages[~failed], "v", color=PM, ms=9, label="PM")
    ax.plot(times[failed], ages[failed], "X", color=FAILURE, ms=9, label="Failure and repair")
    ax.set_ylim(0, 1.15 * interval)
    figure.legend(loc="outside upper center", ncols=3)
    return figure


@styled
def cost_curves(panels: Mapping[str, Mapping[str, Curve]]) -> Figure:
    """Draw cost against the interval, and mark each least value. A panel's key is its title."""
    figure = canvas()
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for ax, (title, curves) in zip(row, panels.items(), strict=True):
        for number, (label, curve) in enumerate(curves.items()):
            cost, style = curve.cost(), _LINES[number % len(_LINES)]
            [line] = ax.step(curve.intervals, cost, style, where="post", label=literal(label))
            ax.plot(curve.intervals[cost.argmin()], cost.min(), "o", color=line.get_color())
        ax.set(xlabel="PM interval (time units)", title=literal(title))
    row[0].set_ylabel("Expected cost")
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


@styled
def comparison(panels: Mapping[str, pd.DataFrame], ylabel: str) -> Figure:
    """Draw each table as bars, a group for each row. A panel's key labels its horizontal axis."""
    figure = canvas()
    widths = [len(frame) for frame in panels.values()]
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False, width_ratios=widths)[0]
    for ax, (xlabel, frame) in zip(row, panels.items(), strict=True):
        places, width = np.arange(len(frame)), 0.8 / len(frame.columns)
        for number, (name, values) in enumerate(frame.items()):
            offset = (number + 0.5) * width - 0.4
            colour = PALETTE[number % len(PALETTE)]
            ax.bar(places + offset, values, width, color=colour, label=literal(str(name)))
        ax.axhline(0, color=INK, lw=0.8)
        ax.set_xticks(places, [literal(str(label)) for label in frame.index])
        ax.set_xlabel(xlabel)
    row[0].set_ylabel(ylabel)
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def marks(plan: Plan) -> Iterator[Mark]:
    """Show the schedule that holds while nothing fails."""
    clock, maintained = 0.0, set(plan.pm_after)
    if plan.pm_first:
        yield Mark("PM", "PM", 0, 0)
        clock = plan.pm_duration
    mean = sum(plan.durations) / len(plan.durations)

    def stretch(job: tuple[str, float]) -> tuple[str, bool]:
        return "Long jobs" if job[1] >= mean else "Short jobs", job[0] in maintained

    # Single jobs would be too thin to see, so neighbours of one kind make one bar.
    jobs = zip(plan.sequence, plan.durations, strict=True)
    for (kind, pm_follows), group in groupby(jobs, stretch):
        durations = [duration for _, duration in group]
        for duration in durations if pm_follows else [sum(durations)]:
            yield Mark("Jobs", kind, clock, clock := clock + duration)
            if pm_follows:
                yield Mark("PM", "PM", clock, clock)
                clock += plan.pm_duration
