"""Figures of a plan's runs against drawn failures."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from prodmaint._show.style import FAILURE, GREY, INK, PALETTE, SKY, canvas, literal, styled
from prodmaint.simulation import Simulation

__all__ = ["spread"]

# The axis leaves out this share of the runs at each end, or one extreme run would flatten the rest.
# Nor does it go further than so many times the span of the middle nine runs in ten.
_LEFT_OUT, _SPANS = 0.005, 1.5
_BARS, _POINTS = 40, 400


@styled
def spread(simulations: Mapping[str, Simulation], label: str = "Cost") -> Figure:
    """Draw a histogram of the first simulation, and for each the chance of a worse outcome."""
    name, first = next(iter(simulations.items()))
    marks = {
        "Median": (first.quantile(0.5), INK, ":"),
        "Mean": (first.mean, INK, "-"),
        "Bad case (1 in 20)": (first.bad_case, FAILURE, "--"),
    }
    ends = [end for each in simulations.values() for end in _ends(each)]
    low, high = min(ends), max(ends)
    margin = 0.03 * (high - low) or 0.01 * abs(high) or 1
    low, high = low - margin, high + margin

    figure = canvas(4.0)
    bars, curves = figure.subplots(1, 2)
    counts, edges = np.histogram(first.objectives, _BARS, (low, high))
    bars.stairs(100 * counts / first.runs, edges, fill=True, color=SKY)
    for words, (value, colour, dashes) in marks.items():
        bars.axvline(value, color=colour, linestyle=dashes, linewidth=1.3, label=words)
    bars.set(title=literal(name), ylabel="Share of the runs (%)")

    values = np.linspace(low, high, _POINTS)
    styles = zip(simulations.items(), PALETTE, ["-", "--", "-.", ":"] * 2, strict=False)
    for (own, each), colour, dashes in styles:
        side = "left" if each.maximise else "right"
        below = np.searchsorted(np.sort(each.objectives), values, side=side) / each.runs  # type: ignore[call-overload]
        worse = below if each.maximise else 1 - below
        curves.plot(values, 100 * worse, color=colour, linestyle=dashes, label=literal(own))
    curves.axhline(5, color=GREY, linewidth=0.6)
    curves.set(title="The chance of a worse outcome", ylabel="Chance (%)", ylim=(0, 102))
    for ax in bars, curves:
        ax.set(xlabel=literal(label), xlim=(low, high))
        ax.xaxis.set_major_locator(MaxNLocator(4))
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2))
    return figure


def _ends(runs: Simulation) -> tuple[float, float]:
    least, low, high, most = map(runs.quantile, (_LEFT_OUT, 0.05, 0.95, 1 - _LEFT_OUT))
    reach = _SPANS * (high - low) or np.inf
    return max(least, low - reach), min(most, high + reach)
