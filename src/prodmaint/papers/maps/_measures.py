"""What a map shows: a result for each instance, what moves it, and its median in a cell."""

from typing import Literal

import numpy as np
import pandas as pd

Measure = Literal[
    "gap",
    "whole_gap",
    "equal_effort_gap",
    "wins",
    "saving",
    "allowance_saving",
    "whole_allowance_saving",
]

AXES_OF: dict[Measure, Measure] = {
    "gap": "gap",
    "whole_gap": "gap",
    "equal_effort_gap": "gap",
    "wins": "gap",
    "saving": "saving",
    "allowance_saving": "allowance_saving",
    "whole_allowance_saving": "allowance_saving",
}
"""For each measure, the one whose screening chooses the axes of its map."""


def measured(costs: pd.DataFrame, measure: Measure) -> "pd.Series[float]":
    """Return a result in per cent for each instance, missing where there is no plan at all."""
    if measure == "wins":
        return 100.0 * (costs["published"] < costs["rival"]).where(costs["rival"].notna())
    if measure == "equal_effort_gap":
        return 100 * (costs["one_run"] / costs["equal_effort"] - 1)
    if AXES_OF[measure] == "gap":
        dearer, better = costs["published"], costs["best"]
        base = better
    elif measure == "saving":
        dearer, better = costs["apart"], costs["joint"]
        base = dearer
    else:
        dearer, better = costs["allowance"], costs["challenger"].fillna(costs["best"])
        base = dearer
        if dearer.isna().all():  # These tables were made without the allowance.
            return dearer
    if measure in ("whole_gap", "whole_allowance_saving"):
        base = base + costs["unavoidable"].fillna(0)
    return (100 * (dearer - better) / base).fillna(np.inf).where(better.notna())


def explained(values: "pd.Series[float]", levels: pd.DataFrame) -> "pd.Series[float]":
    """Return the share of the variance of the values' ranks that each factor explains."""
    # Ranks can hold an infinite gap, and the rounding keeps noise from parting equal values.
    ranks = values.round(2).rank().dropna()
    means = {name: ranks.groupby(levels[name]).transform("mean") for name in levels}
    return pd.Series({name: 100 * each.var() / (ranks.var() or 1) for name, each in means.items()})


def quantile_of(values: "pd.Series[float]", share: float) -> float:
    """Return the ordinary median, or else a quantile that one of the values has."""
    if share == 0.5:
        return float(values.median())
    return float(values.quantile(share, interpolation="higher"))
