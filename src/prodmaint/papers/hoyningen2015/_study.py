"""The whole simulation study: its tasks, and the tables that it leaves."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from prodmaint import studies
from prodmaint._base import checks
from prodmaint.papers import _recorded
from prodmaint.papers.hoyningen2015 import _draws
from prodmaint.papers.hoyningen2015._cases import cases, paper_errors
from prodmaint.papers.hoyningen2015._example import EXTRA_ORDERS, ORDERS, PUBLISHED_ORDER, READINGS
from prodmaint.papers.hoyningen2015._tables import (
    FACTORS,
    LEVELS,
    ROW_LABELS,
    Summary,
    alone,
    cells,
    printed_cells,
    summary,
)

_Results = Mapping[str, Any]
_Column = Mapping[Any, float]

NAME = "hoyningen2015"
_KEYS = ["table", "row", "column"]
# The draws behind a spread need not be more precise than the paper is.
DRAW_RUNS = 500


@dataclass(frozen=True, eq=False)
class Study:
    """The outcome of the simulation study."""

    settings: Mapping[str, Any]
    """The arguments of :func:`study` that decide the results."""
    cells: pd.DataFrame
    """One line for each table, row and column. ``stated`` and ``inferred`` are the values under
    the two readings of Table 3. ``low`` and ``high`` bound the further draws, which use the
    inferred shapes. ``std_error`` is what the paper's 50,000 runs leave in a cell that Order 8
    decides: its own rows, and the maxima that it attains."""
    instances: pd.DataFrame | None = None
    """One line for each reading, order, scenario and cost setting. Not kept in the package."""
    draws: pd.DataFrame | None = None
    """One line for each further draw of each kind of order, with its share of every table."""

    def table(self, name: str, reading: str = "inferred") -> pd.DataFrame:
        """Lay out ``table4``, one of ``table6`` to ``table9``, or the values of ``fig8``."""
        tables = [each for each in self.cells.index.unique("table") if each != "other"]
        part = self.cells.xs(checks.one_of("table", name, tables))
        values = part[checks.one_of("reading", reading, self.cells.columns)].unstack()
        rows = [row for row in ROW_LABELS if row in values.index]
        return values.loc[rows, part.index.unique("column")].rename(index=ROW_LABELS)

    def files(self) -> dict[str, str]:
        """Return the text of each file that ``prodmaint study`` writes, by name."""
        frames = {"cells": self.cells}
        for name in self.cells.index.unique("table"):
            if name.startswith("table"):
                both = {reading: self.table(name, reading) for reading in READINGS}
                frames[name] = pd.concat(both, names=["reading"])
        if self.instances is not None:
            frames["instances"] = self.instances
        if self.draws is not None:
            frames["draws"] = self.draws
        return _recorded.files(NAME, self.settings, **frames)


def study(
    *,
    seed: int = 0,
    runs: int = 5_000,
    draws: int = 60,
    orders: Iterable[int] = ORDERS,
    checkpoints: str | Path | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Study:
    """Run every instance under both readings, then further draws of the unpublished orders.

    All is exact but FFD on the drawn orders, which gets ``runs`` runs of the library's simulator.
    Each recipe of Table 2 is drawn ``draws`` more times, and each of Table 9 half as often. The
    last three arguments are those of :func:`prodmaint.studies.run`.
    """
    seed, runs = checks.seed(seed), checks.whole("runs", runs, least=2)
    draws = checks.whole("draws", draws, least=0)
    asked = {checks.one_of("order", order, ORDERS) for order in checks.sequence("orders", orders)}
    chosen = [order for order in ORDERS if order in asked]
    tasks = _tasks(chosen, seed, runs, draws)
    results = studies.run(
        perform, tasks, checkpoints=checkpoints, scheduler=scheduler, progress=progress
    )
    drawn = {
        order: [_summary(results, order, "inferred", draw) for draw in pool]
        for order, pool in _pools(chosen, draws).items()
    }
    low: _Column = {}
    high: _Column = {}
    if draws:
        by_order = {order: drawn[_draws.recipe(order)] for order in chosen}
        low, high = _draws.spread(by_order, seed).to_dict("index").values()
    return Study(
        {"seed": seed, "runs": runs, "draws": draws, "orders": chosen},
        _cell_table(results, chosen, low, high),
        _instance_table(results, chosen),
        _draws.as_table(drawn) if draws else None,
    )


def recorded_study() -> Study:
    """Return the full study as this release recorded it."""
    return Study(
        _recorded.settings(NAME),
        _recorded.table(NAME, "cells", _KEYS),
        draws=_recorded.table(NAME, "draws", _draws.KEYS),
    )


def perform(seed: int, **case: Any) -> Mapping[str, Any]:
    """Do one task of the study."""
    return cases(seed=seed, **case) if case else paper_errors(seed)


def _pools(orders: list[int], draws: int) -> dict[int, range]:
    """Return the numbers of the further draws, by the order whose recipe they follow."""
    counts = {order: math.ceil(draws / 2) if order in EXTRA_ORDERS else draws for order in orders}
    return {_draws.recipe(order): range(1, 1 + count) for order, count in counts.items()}


def _tasks(orders: list[int], seed: int, runs: int, draws: int) -> dict[str, dict[str, Any]]:
    def task(order: int, reading: str, draw: int) -> tuple[str, dict[str, Any]]:
        effort = min(runs, DRAW_RUNS) if draw else runs
        arguments = {"order": order, "reading": reading, "draw": draw, "runs": effort}
        return _name(order, reading, draw), {"seed": seed, **arguments}

    tasks = dict(task(order, reading, 0) for reading in READINGS for order in orders)
    for order, pool in _pools(orders, draws).items():
        tasks |= dict(task(order, "inferred", draw) for draw in pool)
    if PUBLISHED_ORDER in orders:
        tasks["sampling error"] = {"seed": seed}
    return tasks


def _summary(results: _Results, order: int, reading: str, draw: int) -> Summary:
    return summary(results[_name(order, reading, draw)])


def _cell_table(results: _Results, orders: list[int], low: _Column, high: _Column) -> pd.DataFrame:
    values = {
        reading: cells({order: _summary(results, order, reading, 0) for order in orders})
        for reading in READINGS
    }
    errors = {}
    if PUBLISHED_ORDER in orders:
        published = alone(_summary(results, PUBLISHED_ORDER, "inferred", 0))
        errors = {
            name: error
            for name, error in results["sampling error"].items()
            if _decides(name, published[name], values["inferred"].get(name))
        }
    columns = {"printed": printed_cells(), **values, "low": low, "high": high, "std_error": errors}
    frame = pd.DataFrame(columns, index=list(values["stated"]), dtype=float)
    frame.index = pd.MultiIndex.from_tuples([name.split(".") for name in frame.index], names=_KEYS)
    return frame


def _instance_table(results: _Results, orders: list[int]) -> pd.DataFrame:
    levels = pd.DataFrame(LEVELS, columns=FACTORS).convert_dtypes().astype({"cv": str})
    lines = {}
    for reading in READINGS:
        for order in orders:
            values = results[_name(order, reading, 0)]
            lines[reading, order] = levels.assign(**values).set_index(list(FACTORS))
    return pd.concat(lines, names=["reading", "order"])


def _decides(cell: str, own: float, value: float | None) -> bool:
    """Say whether a cell is in Order 8's row, or is a maximum that Order 8 attains."""
    row = cell.split(".")[1]
    if row.startswith("order"):
        return row == f"order{PUBLISHED_ORDER}"
    return cell.endswith("_max") and value == own


def _name(order: int, reading: str, draw: int) -> str:
    return f"order {order}, {reading}, draw {draw}"
