"""Figures of lot sizing with PM."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._show import style
from prodmaint._show.charts.chart import Chart, Look, placed
from prodmaint._show.lettering import width, wrapped
from prodmaint._show.style import FAILURE, GREY, INK, PALE, PM, Mark, axes, canvas, literal, styled
from prodmaint._show.words import amount, count
from prodmaint.lotsizing import Maintenance, Plan, Problem

__all__ = ["cycle_costs", "plan", "savings_map", "strategy"]

_ITEM_COLOURS = (style.BLUE, style.SKY, style.GREEN, style.PURPLE, style.YELLOW)
# Of more items, the chart shows each period's lots as one bar.
_MOST_BARS = 24
_AXIS_WIDTH = 440  # In pixels, beside the widest legend.


@styled
def plan(result: Result[Plan], period_names: Sequence[object] | None = None) -> Figure:
    """Draw each period's lots against the capacity that maintenance leaves.

    Without their names, the periods are numbered from 1. More than five items are drawn as one.
    """
    figure, ax = axes("Period", "Capacity units")
    plan = result.plan
    periods = np.arange(1, len(plan.capacity) + 1)
    if len(names := list(map(str, period_names or periods))) != len(periods):
        raise InvalidInputError("period_names", names, "have one entry for each period")
    edges = np.arange(len(periods) + 1) + 0.5
    loads = [(lots.item, np.array(lots.load)) for lots in plan.lots]
    if len(loads) > len(_ITEM_COLOURS):
        loads = [(f"All {len(loads)} items", np.sum([load for _, load in loads], axis=0))]
    bottom = np.zeros(len(periods))
    for (name, load), colour in zip(loads, _ITEM_COLOURS, strict=False):
        label = literal("\n".join(wrapped(name, 160, 12)))
        ax.bar(periods, load, 0.7, bottom, color=colour, label=label)
        bottom = bottom + load
    ax.stairs(plan.capacity, edges, baseline=None, color=INK, label="Capacity left")
    if plan.calendar or any(plan.failures):
        lost = "Lost to maintenance"
        ax.stairs(
            plan.nominal_capacity, edges, baseline=plan.capacity, fill=True, color=PALE, label=lost
        )
    if plan.calendar:
        _mark_pm(ax, [period - 0.5 for period in plan.calendar])
    ax.set_xlim(0.3, len(periods) + 0.7)
    ax.set_ylim(0, 1.1 * max(plan.nominal_capacity) or 1)
    _name_periods(figure, ax, names, plan.calendar)
    figure.legend(loc="outside right upper")
    return figure


def _name_periods(figure: Figure, ax: Axes, names: list[str], calendar: Sequence[int]) -> None:
    """Name every period, upright if need be. Of too many, those with a PM come first."""
    widest = max(width(name, 13) for name in names)
    upright = (widest + 6) * len(names) > _AXIS_WIDTH
    step = math.ceil(len(names) * 16 / _AXIS_WIDTH) if upright else 1
    named: list[int] = []
    for t in [*calendar, *range(1, len(names) + 1)]:
        if all(abs(t - other) >= step for other in named):
            named.append(t)
    ax.set_xticks(sorted(named), [literal(names[t - 1]) for t in sorted(named)])
    if upright:
        ax.tick_params(axis="x", labelrotation=90)
        figure.set_figheight(figure.get_figheight() + widest / 96)
    if len(named) < len(names):
        ax.set_xlabel(f"Period ({len(named)} of the {len(names)} are named)")


def chart(plan: Plan, period_names: Sequence[object]) -> Chart:
    """Give each period a row, and each lot a bar as long as the capacity that it takes."""
    loads, rows = np.array([lots.load for lots in plan.lots]), range(len(plan.capacity))
    setups = np.array([lots.setups for lots in plan.lots])
    if len(plan.lots) <= _MOST_BARS:
        looks = {"Lot": Look()}
        items, periods = np.nonzero(setups)
        ends, names = loads.cumsum(axis=0)[items, periods], [lots.item for lots in plan.lots]
        made = (plan.lots[i].production[t] for i, t in zip(items, periods, strict=True))
        bars = placed(0, periods, ends - loads[items, periods], ends, items)
        bars["detail"] = [f"Quantity {amount(quantity)}" for quantity in made]
    else:
        looks = {f"Lots of all {len(plan.lots)} items": Look(style.SKY)}
        counts, totals = setups.sum(axis=0), loads.sum(axis=0)
        names = [count(lots, "lot") for lots in counts.tolist()]
        bars = placed(0, rows, 0, totals, rows)
        bars["detail"] = [f"{amount(total)} capacity units" for total in totals.tolist()]
        bars = bars[counts > 0]
    lost = np.subtract(plan.nominal_capacity, plan.capacity)
    left = [f"{amount(each)} capacity units are left for lots" for each in plan.capacity]
    upkeep = placed(1, rows, plan.capacity, plan.nominal_capacity).assign(detail=left)
    pms = np.array(plan.calendar, dtype=int) - 1
    parts = [bars, upkeep[lost > 0], placed(2, pms, 0, 0).assign(detail="At the period's start")]
    return Chart(
        rows=list(map(str, period_names)),
        marks=pd.concat(parts, ignore_index=True),
        looks=looks | {"Lost to maintenance": Look(GREY), "PM first": Look(PM, "D")},
        names=names,
        end=max(plan.nominal_capacity),
        axis="Capacity units",
        row_noun="period",
    )


@styled
def strategy(problem: Problem, calendar: Sequence[int]) -> Figure:
    """Draw the hazard under a calendar: it climbs between PMs, and no repair changes it."""
    checks.instance("maintenance", problem.maintenance, Maintenance)
    assert problem.maintenance is not None
    lifetime = problem.maintenance.lifetime
    figure, ax = axes("Time (periods)", "Hazard (failures per period)", height=3)
    starts = [period - 1 for period in calendar]
    births = starts if 0 in starts else [-(problem.maintenance.age or 0), *starts]
    for start, end in zip(births, [*births[1:], problem.periods], strict=True):
        age = np.linspace(0.001, end - start, 200)
        ax.plot(start + age, lifetime.hazard(age), color=style.BLUE)
        # One mark for each expected failure: a typical history, with no randomness to explain.
        expected = lifetime.cumulative_hazard(age)
        failed = np.interp(np.arange(0.5, min(expected[-1], 20)), expected, age)
        label = "Failure, minimally repaired" if start == births[0] else None
        ax.plot(start + failed, lifetime.hazard(failed), "X", color=FAILURE, ms=8, label=label)
    for period in range(1, problem.periods, 2):
        ax.axvspan(
            period, period + 1, color=PALE, zorder=0, label="A period" if period == 1 else ""
        )
    _mark_pm(ax, starts)
    ax.set_ylim(0, 1.1 * ax.get_ylim()[1])
    figure.legend(loc="outside upper center", ncols=3)
    return figure


@styled
def cycle_costs(readings: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw, for each table of costs by cycle length, how far each cycle is above the best.

    A cycle whose cost is infinite has no plan, and is left out.
    """
    figure = canvas(3.2)
    panels = figure.subplots(1, len(readings), sharey=True, squeeze=False)[0]
    lines = {"maintenance": ("Maintenance alone", PM, "s"), "total": ("Total", style.BLUE, "o")}
    for ax, (title, costs) in zip(panels, readings.items(), strict=True):
        for column, (label, colour, marker) in lines.items():
            feasible = costs[column].where(np.isfinite(costs[column]))
            excess = feasible - feasible.min()
            name = label if ax is panels[0] else None
            ax.plot(excess, color=colour, marker=marker, ms=4, label=name)
            size = 15 if column == "total" else 11
            if excess.notna().any():
                ax.plot(excess.idxmin(), 0, marker, color=colour, ms=size, fillstyle="none")
            else:
                ax.text(0.5, 0.9, "No k meets the demand", ha="center", transform=ax.transAxes)
        ax.set(title=title, xlabel="Cycle length k (periods)", xticks=costs.index)
    panels[0].set_ylabel("Cost above that of the best k")
    figure.legend(loc="outside upper center", ncols=2)
    return figure


@styled
def savings_map(maps: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw tables of savings in per cent, whose index and columns are named for the axes.

    An infinite saving means that only the joint plan is feasible, and NaN that neither is.
    """
    figure = canvas(3.6)
    panels = figure.subplots(1, len(maps), sharey=True, squeeze=False)[0]
    finite = {title: frame.where(np.isfinite(frame)) for title, frame in maps.items()}
    top = max(frame.fillna(0).max().max() for frame in finite.values()) or 1
    for ax, (title, frame) in zip(panels, maps.items(), strict=True):
        image = ax.imshow(finite[title], "Blues", aspect="auto", vmin=0, vmax=top, origin="lower")
        for (row, column), value in np.ndenumerate(frame.to_numpy()):
            words = "none" if np.isnan(value) else "only\njoint" if np.isinf(value) else None
            colour = GREY if words == "none" else INK if words or value < 0.6 * top else "white"
            text = words or f"{value:z.1f}"
            ax.text(column, row, text, ha="center", va="center", color=colour, size=8.5)
        ax.set_xticks(range(frame.shape[1]), [f"{value:g}" for value in frame.columns])
        ax.set_yticks(range(frame.shape[0]), [f"{value:g}" for value in frame.index])
        ax.set(title=title, xlabel=frame.columns.name)
    panels[0].set_ylabel(frame.index.name)
    figure.colorbar(image, ax=panels, label="Saving (% of total cost)")
    return figure


def _mark_pm(ax: Axes, times: Sequence[float]) -> None:
    ax.vlines(times, 0, 1, color=PM, linewidth=2, transform=ax.get_xaxis_transform(), label="PM")


def marks(plan: Plan) -> Iterator[Mark]:
    """Give each use of a period's capacity its share of that period."""
    for t, (whole, left) in enumerate(zip(plan.nominal_capacity, plan.capacity, strict=True)):
        uses = [("Machine", "PM and repairs", whole - left)]
        uses += [(lots.item, "Lot", lots.load[t]) for lots in plan.lots]
        start = float(t)
        for row, kind, load in uses:
            if load > 1e-9 * whole:
                yield Mark(row, kind, start, start + load / whole)
                start += load / whole
    yield from (Mark("Machine", "PM", t - 1, t - 1) for t in plan.calendar)
