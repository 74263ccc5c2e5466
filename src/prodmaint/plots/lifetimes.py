"""Figures of one component on its own."""

import numpy as np
from matplotlib.figure import Figure

from prodmaint.lifetimes import Lifetime, minimal_repair_interval, minimal_repair_rate
from prodmaint.plots._style import BLUE, GREY, PM, axes, styled

__all__ = ["cost_rate"]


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
