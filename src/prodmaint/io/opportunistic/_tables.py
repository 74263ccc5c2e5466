"""A problem of opportunistic PM from its tables of components and jobs, and back."""

from typing import Any

import pandas as pd

from prodmaint._base import checks
from prodmaint._reader import (
    Hints,
    Pairs,
    Source,
    Table,
    Titles,
    columns,
    faults,
    finish,
    quantities,
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint.io import _components, _fitted
from prodmaint.lifetimes import Lifetime
from prodmaint.opportunistic import Component, Job, Plant, Problem

_COSTS = ("pm_cost_rate", "repair_cost")
_OPTIONAL = ("age", "lifetime")
_MOST_COMPONENTS, _MOST_JOBS = 10_000, 20_000


def read(
    components: Source,
    jobs: Source,
    *,
    downtime_cost: float,
    pm_duration: float,
    costs: Source | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Pairs = None,
    start: Moment | None = None,
    shifts: Shifts = None,
    closed: Days = None,
    time_zone: str | None = None,
    **options: Any,
) -> Problem:
    """Make a problem from its tables. The options are ``horizon`` and ``tail``.

    The components' two costs may be in a table of their own. Where the components are those of
    several units, as in the ages that ``fit`` writes, ``unit`` picks one.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    calendar = read_calendar(start, shifts, closed, time_zone, date_order)
    pm_duration = checks.non_negative("pm_duration", pm_duration)
    required = ("component", "shape", "scale", *(_COSTS if costs is None else ()))
    parts = Table(components, "components", hints, required, _OPTIONAL, layouts=["pm_cost"])
    _components.require_costs(parts, required, _OPTIONAL)
    kinds, names = _components.of_unit(parts, unit)
    faults.check_limit(parts.label, len(names), _MOST_COMPONENTS, "rows")
    lives, ages = columns.lifetimes(parts), columns.ages(parts)
    if costs is None:
        extra, prices = [], _prices(parts, pm_duration)
    else:
        required = ("component", *_COSTS)
        priced = Table(costs, "costs", hints, required, most=_MOST_COMPONENTS, layouts=["pm_cost"])
        _components.require_costs(priced, required)
        extra = [priced]
        prices = _components.prices(priced, _prices(priced, pm_duration), parts, kinds)
    fitted = _fitted.read(parts)
    work = Table(jobs, "jobs", hints, ("job", "duration"), most=_MOST_JOBS)
    job_rows = list(zip(work.names(), *quantities.job_times(work, ["duration"]), strict=True))
    if job_rows and not any(duration for _, duration in job_rows):
        work.fault(work.header_row, "every duration is 0, so there is nothing to plan")
    _fitted.ask_about_other_times(parts, *extra, work)
    notes = finish(parts, *extra, work, calendar=calendar)
    notes.fitted = _fitted.by_name(parts, names, lives, fitted)
    with parts.locating():
        made = [Component(part, lives[j], age=ages[j], **prices[j]) for j, part in enumerate(names)]
        plant = Plant(made, downtime_cost=downtime_cost, pm_duration=pm_duration)
        return notes.attached_to(Problem(plant, [Job(*row) for row in job_rows], **options))


def _prices(table: Table, pm_duration: float) -> list[dict[str, Any]]:
    rows = columns.records(table, "pm_cost" if "pm_cost" in table else _COSTS[0], "repair_cost")
    _components.into_rate(table, rows, "pm", [pm_duration] * len(rows))
    return rows


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``components`` and ``jobs`` tables of a problem."""
    return {
        "components": columns.frame("component", problem.plant.components, *_COSTS, "age"),
        "jobs": columns.frame("job", problem.jobs, "duration"),
    }


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    costs = {"downtime_cost": problem.plant.downtime_cost, "pm_duration": problem.plant.pm_duration}
    return costs | {"horizon": problem.horizon, "tail": problem.tail}


def lifetimes(problem: Problem) -> dict[str, Lifetime]:
    return {part.name: part.lifetime for part in problem.plant.components}
