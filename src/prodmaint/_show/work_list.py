"""The work list of a plan on a time axis. It is read off the plan's chart, so the two agree."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from prodmaint._reader import Notes
from prodmaint._show.cells import tidy
from prodmaint._show.charts.chart import Chart

MACHINE = "Machine"
"""Where the work is done, in a model of one machine that no table names."""


def machine(notes: Notes) -> str:
    return notes.units[0] if len(notes.units) == 1 else MACHINE


def parts_at(pms: ArrayLike, notes: Notes) -> dict[str, ArrayLike]:
    """Return the column that says what each PM of a whole machine renews, if that is known."""
    texts = np.array([None, ", ".join(notes.parts)])
    return {"part": texts[np.asarray(pms, dtype=int)]} if notes.parts else {}


def of_chart(
    chart: Chart, places: Sequence[str] | None = None, more: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """List a chart's marks in order of time.

    ``places`` stand in for the names of its rows. ``more`` has further columns, with a cell for
    each mark. Those that are blank throughout are left out.
    """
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
    further = {title: pd.Series(cells).array[order] for title, cells in (more or {}).items()}
    return pd.DataFrame(
        {
            "start": first,
            "end": last.where(lasts[order] & (last > first), first),
            "where": named(places or chart.rows, marks["row"].to_numpy()[order]),
            "what": named([*chart.names, *chart.looks], what[order]),
            "quantity": np.nan,
            **{title: cells for title, cells in further.items() if pd.notna(cells).any()},
        }
    )


def named(names: Sequence[str], positions: ArrayLike) -> "pd.Categorical[str]":
    """Return a column of names, which takes little room however long it is."""
    return pd.Categorical(pd.Index(names)).take(np.asarray(positions))
