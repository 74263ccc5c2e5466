"""Figures of one component on its own."""

import math
from collections.abc import Mapping
from itertools import islice

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy import special

from prodmaint._base import checks
from prodmaint._show.lettering import wrapped
from prodmaint._show.style import BLUE, FAILURE, GREY, PALE, PM, axes, literal, styled
from prodmaint.lifetimes import (
    Fit,
    Gamma,
    Interval,
    Lifetime,
    Lognormal,
    age_replacement_rate,
    minimal_repair_interval,
    minimal_repair_rate,
)

__all__ = ["cost_rate", "hazards", "probability"]

_MOST_PANELS = 60
# In order of preference, since a tick is left out if it would crowd an earlier one.
_PERCENTS = (50, 10, 90, 1, 99, *(10.0**-n for n in range(1, 13)), 99.9, 30, 70, 5, 2, 20, 0.5, 0.2)


@styled
def hazards(lifetimes: Mapping[str, Lifetime], until: float, unit: str = "hour") -> Figure:
    """Draw the hazard of each labelled lifetime against age."""
    figure, ax = axes(f"Age ({unit}s)", f"Hazard (failures per {unit})")
    ages = np.linspace(until / 200, until, 300)
    for label, lifetime in lifetimes.items():
        ax.plot(ages, lifetime.hazard(ages), label=literal(label))
    ax.set(xlim=(0, until), ylim=(0, None))
    ax.legend()
    return figure


@styled
def cost_rate(
    lifetime: Lifetime, *, pm_cost: float, repair_cost: float, until: float, unit: str = "period"
) -> Figure:
    """Draw the long-run cost under minimal repair against the PM interval."""
    costs = {"pm_cost": pm_cost, "repair_cost": repair_cost}
    figure, ax = axes(f"PM interval ({unit}s)", f"Maintenance cost per {unit}")
    ages = np.linspace(until / 12, until, 200)
    ax.plot(ages, [minimal_repair_rate(lifetime, age, **costs) for age in ages], color=BLUE)
    best = minimal_repair_interval(lifetime, **costs)
    if best.age <= until:
        ax.axvline(best.age, color=GREY, linestyle=":")
        label = f"Least cost: {best.cost_rate:.3f} at {best.age:.3f} {unit}s"
        ax.plot(best.age, best.cost_rate, "o", color=PM, label=label)
        ax.legend()
    ax.set_xlim(0, until)
    return figure


@styled
def best_ages(
    parts: Mapping[str, tuple[Lifetime, float, float, Interval]], minimal: bool, unit: str = ""
) -> Figure:
    """Draw each part's long-run cost against the age at PM, from its lifetime, costs and best."""
    verdicts = {
        name: f"best at {best.age:.4g}" if best.pays else "PM never pays"
        for name, (*_, best) in parts.items()
    }
    figure, panels = _grid(verdicts, f"Age at PM ({unit or 'unit of the scale'})")
    for ax, (life, pm, failure, best) in zip(panels, parts.values(), strict=True):
        ages = np.linspace(0.02, 3, 100) * (best.age if 0 < best.age < math.inf else life.scale)
        rates = [
            minimal_repair_rate(life, age, pm_cost=pm, repair_cost=failure)
            if minimal
            else age_replacement_rate(life, age, pm_cost=pm, failure_cost=failure)
            for age in ages.tolist()
        ]
        ax.plot(ages, rates, color=BLUE)
        if best.pays:
            ax.plot(best.age, best.cost_rate, "o", color=PM)
        ax.set(xlim=(0, ages[-1]), ylim=(0, 2.5 * min(rates) or 1))
        ax.xaxis.set_major_formatter(_age_label)
        ax.yaxis.set_major_formatter(_age_label)
        ax.locator_params(nbins=4)
        ax.set_ylabel(f"Cost per {unit.removesuffix('s') or 'unit of time'}")
    return figure


@styled
def probability(fits: Mapping[str, Fit], time_unit: str = "") -> Figure:
    """Draw each component's failures beside its fitted lifetime, in a panel of its own.

    The axes make the fitted lifetime a straight line, so points that bend away from it speak
    against that kind of lifetime. A fit to repeated failures shows the mean cumulative failures on
    plain axes. Of more than 60 components, the first 60 are drawn, and the title says so. The axes
    name the ``time_unit``, such as hours, if it is given.
    """
    checks.instance("fits", fits, Mapping)
    checks.sequence("fits", fits.values())
    shown = dict(islice(fits.items(), _MOST_PANELS))
    described = {name: _described(fit.lifetime) for name, fit in shown.items()}
    figure, panels = _grid(described, f"Age ({time_unit or 'as in the records'})", above=0.55)
    for ax, fit in zip(panels, shown.values(), strict=True):
        (_draw_repeated if fit.repeated else _draw_probability)(
            ax, fit, 6 if len(shown) <= 4 else 4
        )
        ax.set_ylabel("Mean failures per unit" if fit.repeated else "Units failed (%)")
        ax.xaxis.set_major_formatter(_age_label)
        ax.grid(color=PALE)
    title = f"The first {len(shown)} of {len(fits):,} components" if len(fits) > len(shown) else ""
    entries = figure.axes[0].get_legend_handles_labels()
    figure.legend(*entries, loc="upper center", ncols=2, title=title)
    return figure


def _grid(titles: Mapping[str, str], xlabel: str, above: float = 0) -> tuple[Figure, list[Axes]]:
    """Return a panel for each name, with its whole name and a remark above it.

    Lengths are inches. The panels are placed by hand, since a layout engine would take longer than
    the drawing. The widest blank bands lie between their rows, where a report may cut the image.
    """
    columns = min(math.ceil(math.sqrt(len(titles))), 3)
    cell, tall = 7.5 / columns, (2.9, 2.0, 1.3)[columns - 1]
    lines = [
        [line for text in texts if text for line in wrapped(text, 96 * (cell - 0.3), 12)]
        for texts in ((str(name), remark) for name, remark in titles.items())
    ]
    row_height = tall + 0.8 + 0.155 * max(map(len, lines))
    height = above + row_height * math.ceil(len(titles) / columns)
    figure, panels = Figure(figsize=(7.5, height)), []
    for n, title in enumerate(lines):
        row, column = divmod(n, columns)
        box = column * cell + 0.72, height - above - (row + 1) * row_height + 0.55, cell - 0.9, tall
        ax = figure.add_axes(
            tuple(np.divide(box, (7.5, height, 7.5, height))), xlabel=literal(xlabel)
        )
        ax.set_title(literal("\n".join(title)), size=9, x=(cell / 2 - 0.65) / (cell - 0.9), y=1)
        ax.tick_params(labelsize=9, pad=2)
        for axis, place in (ax.xaxis, (0.5, -0.25 / tall)), (ax.yaxis, (-0.52 / (cell - 0.9), 0.5)):
            axis.label.set_fontsize(9)
            axis.set_label_coords(*place)
        panels.append(ax)
    return figure, panels


def _described(life: Lifetime) -> str:
    shape, scale = (f"{x:,.0f}" if 100 <= x < 1e7 else f"{x:.3g}" for x in (life.shape, life.scale))
    return f"{type(life).__name__}, shape\N{NO-BREAK SPACE}{shape}, scale\N{NO-BREAK SPACE}{scale}"


def _age_label(age: float, _position: float) -> str:
    """Keep the labels of large ages short, so that they fit side by side."""
    for size, prefix in (1e6, "M"), (1e3, "k"):
        if size <= age < 1e3 * size and age % (size / 10) == 0:
            return f"{age / size:g}{prefix}"
    return f"{age:g}"


def _draw_repeated(ax: Axes, fit: Fit, ticks: int) -> None:
    ages, failures = np.transpose(fit.points)
    line = np.linspace(0, 1.05 * ages[-1], 100)
    _draw(ax, ages, failures, line, fit.lifetime.cumulative_hazard(line))
    ax.set(xlim=(0, line[-1]), ylim=(0, None))
    ax.locator_params(nbins=ticks)


def _draw_probability(ax: Axes, fit: Fit, ticks: int) -> None:
    ages, hazards = np.transpose(fit.points)
    life = fit.lifetime
    margin = max((ages[-1] / ages[0]) ** 0.06, 1.5 if len(ages) == 1 else 1)
    line = np.geomspace(ages[0] / margin, ages[-1] * margin, 50)
    _draw(ax, ages, _paper(life, hazards), line, _paper(life, life.cumulative_hazard(line)))
    ax.set(xscale="log", xlim=(line[0], line[-1]))
    decades = math.log10(line[-1] / line[0])
    if decades < 0.8:
        # Round ages crowd together towards the right of a logarithmic axis.
        kept: list[float] = []
        for age in ticker.MaxNLocator(2 * ticks).tick_values(line[0], line[-1]):
            if line[0] <= age <= line[-1] and all(age > k * 10 ** (decades / ticks) for k in kept):
                kept.append(age)
        ax.set_xticks(kept)
    else:
        steps = (1, 2, 5) if 3 * decades <= ticks else (1, 3) if 2 * decades <= ticks else (1,)
        ax.xaxis.set_major_locator(ticker.LogLocator(subs=steps, numticks=ticks + 1))
    ax.xaxis.set_minor_locator(ticker.NullLocator())

    low, high = ax.get_ylim()
    marks: dict[float, str] = {}
    heights = _paper(life, -np.log1p(-np.array(_PERCENTS) / 100))
    for percent, height in zip(_PERCENTS, heights.tolist(), strict=True):
        if low <= height <= high and all(abs(height - y) > (high - low) / 2 / ticks for y in marks):
            marks[height] = f"{percent:g}"
    if len(marks) < 2:
        ends = life.cumulative_hazard(line[[5, -6]])
        labels = [f"{-100 * math.expm1(-hazard):.3g}" for hazard in ends]
        marks = dict(zip(_paper(life, ends).tolist(), labels, strict=True))
    ax.set_yticks(list(marks), list(marks.values()))


def _draw(ax: Axes, *series: NDArray[np.float64]) -> None:
    ages, observed, line, fitted = series
    size = 4 if len(ages) < 50 else 2.5
    ax.plot(ages, observed, "o", color=FAILURE, markersize=size, label="Records")
    ax.plot(line, fitted, color=BLUE, linewidth=1.2, label="Fitted lifetime")


def _paper(lifetime: Lifetime, hazard: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the height of a cumulative hazard on paper where the lifetime is linear in log age."""
    hazard = np.clip(hazard, 1e-300, 700)
    if isinstance(lifetime, Lognormal):
        return np.asarray(-special.ndtri_exp(-hazard))
    if isinstance(lifetime, Gamma):
        early = special.gammaincinv(lifetime.shape, -np.expm1(-hazard))
        late = special.gammainccinv(lifetime.shape, np.exp(-hazard))
        return np.asarray(np.log(np.maximum(np.where(hazard < 1, early, late), 1e-300)))
    return np.log(hazard)
