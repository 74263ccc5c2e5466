"""The work list of a plan on a time axis. It is read off the plan's chart, so the two agree."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from prodmaint._show.cells import tidy
from prodmaint._show.charts.chart import Chart

MACHINE = "Machine"
"""Where the work is done, in a model of one machine."""


def of_chart(chart: Chart, places: Sequence[str] | None = None) -> pd.DataFrame:
    """List a chart's marks in order of time. ``places`` stand in for the names of its rows."""
    marks = chart.marks
    origins = 0 if chart.origins is None else np.array(chart.origins)[marks["row"]]
    start, end = (tidy(marks[title] + origins) for title in ("start", "end"))
    lasts = end > start
    # Starts that only rounding parts are one. Of those tasks, one of no length comes first.
    order = np.argsort(start, kind="stable")
    later = np.diff(start[order], prepend=-np.inf) > 1e-13 * abs(start[order])
    start[order] = start[order][later][np.cumsum(later) - 1]
    order = np.lexsort((lasts, start))
    order = order[start[order] > -1e-12 * chart.end]  # What came before the plan is no task.
    first = pd.Series(chart.clock.dates(start[order].clip(min=0)))
    last = pd.Series(chart.clock.dates(end[order], ends=True))
    what = np.where(marks["name"] >= 0, marks["name"], len(chart.names) + marks["kind"])
    return pd.DataFrame(
        {
            "start": first,
            "end": last.where(lasts[order] & (last > first), first),
            "where": named(places or chart.rows, marks["row"].to_numpy()[order]),
            "what": named([*chart.names, *chart.looks], what[order]),
            "quantity": np.nan,
        }
    )


def named(names: Sequence[str], positions: ArrayLike) -> "pd.Categorical[str]":
    """Return a column of names, which takes little room however long it is."""
    return pd.Categorical(pd.Index(names)).take(np.asarray(positions))
