"""The figure of what each rung of the ladder saves."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from prodmaint._show.style import BLUE, INK, ORANGE, RED, SKY, axes, styled

# By column: its entry in the legend, its colour, and that of the number on it.
_STEPS = {
    "allowance": ("An allowance", BLUE, "white"),
    "simple": ("Other simple rules", SKY, INK),
    "in_turn": ("Optimising in turn", ORANGE, INK),
    "joint": ("Optimising jointly", RED, "white"),
}
# A step has its number written on it if it takes this share of the longest bar.
_LABELLED = 0.045


@styled
def steps(savings: pd.DataFrame) -> Figure:
    """Draw a bar for each row, of what each kind of planner adds to the saving of the one before.

    ``savings`` has each planner's whole saving over the blind plan, in per cent.
    """
    title = "Mean saving over planners who ignore each other (% of their cost)"
    figure, ax = axes(title, "", height=1.3 + 0.62 * len(savings))
    longest, start = savings["joint"].max(), 0 * savings["joint"]
    for column, (label, colour, ink) in _STEPS.items():
        lengths = savings[column] - start
        bars: Any = ax.barh(savings.index, lengths, 0.62, start, color=colour, label=label)
        numbers = [f"{length:.1f}" if length >= _LABELLED * longest else "" for length in lengths]
        ax.bar_label(bars, numbers, label_type="center", color=ink)
        start = savings[column]
    for row, (simple, joint) in enumerate(savings[["simple", "joint"]].to_numpy()):
        if joint > 0:
            share = f"{100 * simple / joint:.0f} % of it by\nsimple rules"
            ax.text(joint + 0.015 * longest, row, share, va="center", color=INK, size=9)
    ax.set_xlim(0, 1.22 * longest or 1)
    ax.invert_yaxis()
    ax.tick_params(axis="y", length=0)
    figure.legend(loc="outside upper center", ncols=len(_STEPS), columnspacing=1.2, handlelength=1)
    return figure
