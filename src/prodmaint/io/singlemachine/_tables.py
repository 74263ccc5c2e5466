"""A single machine's problem from its table of jobs, and back."""

from typing import Any, Literal

import pandas as pd

from prodmaint import InfeasibleError, InvalidInputError
from prodmaint._reader import (
    Hints,
    Pairs,
    Source,
    Table,
    TableError,
    Titles,
    columns,
    finish,
    notes_of,
    quantities,
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint.io import _fitted, _machine
from prodmaint.lifetimes import Lifetime
from prodmaint.singlemachine import Job, Plan, Problem

_AMOUNTS = ("pm_duration", "pm_cost", "repair_duration", "repair_cost", "lateness_cost")
_MOST_JOBS = 10_000


def read(
    jobs: Source,
    *,
    shape: float | None = None,
    scale: float | None = None,
    lifetime: str = "weibull",
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Pairs = None,
    fit: Source | None = None,
    start: Moment | None = None,
    shifts: Shifts = None,
    closed: Days = None,
    time_zone: str | None = None,
    tail: Literal["paper", "ongoing"] = "paper",
    **amounts: float,
) -> Problem:
    """Make a problem from its table. The amounts are the other numbers of its ``Problem``.

    ``fit`` is a table that ``prodmaint fit`` wrote, in place of the shape and the scale. Several
    rows are parts in series, which every PM and every repair renews together.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    calendar = read_calendar(start, shifts, closed, time_zone, date_order)
    age = amounts.get("age") or None
    fitted = None if fit is None else _machine.read(fit, hints, age, shape=shape, scale=scale)
    for field, value in {"shape": shape, "scale": scale}.items():
        if value is None and fit is None:
            raise InvalidInputError(field, None, "be given, or else --fit")
    machine = fitted.lifetime if fitted else columns.lifetime(lifetime, shape, scale)
    work = Table(jobs, "jobs", hints, ("job", "duration"), most=_MOST_JOBS)
    names, (durations,) = work.names(), quantities.job_times(work, ["duration"])
    if fitted:
        _fitted.ask_about_other_times(fitted.table, work)
        if len(fitted.fits) > 1:
            fitted.table.remarks.append("a repair is taken to renew them all too")
        if any(part.row.get("repair") == "minimal" for part in fitted.fits.values()):
            fitted.table.ask(
                "it was fitted with minimal repair, but in this model a repair makes the machine "
                "new. If yours do not, the plan counts too few failures"
            )
        amounts["age"] = fitted.age or 0
        notes = finish(work, fitted.table, calendar=calendar)
        notes.fitted = fitted.fits
    else:
        notes = finish(work, calendar=calendar)
    try:
        made = list(map(Job, names, durations))
        return notes.attached_to(Problem(jobs=made, lifetime=machine, tail=tail, **amounts))
    except InfeasibleError as error:  # It concerns the longest job.
        row = work.row_numbers[durations.index(max(durations))]
        raise TableError(f"{work.label}, row {row}: {error}") from None


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``jobs`` table of a problem, and for parts in series their ``fit``."""
    parts = _machine.tables(problem.lifetime, problem.age or None, notes_of(problem).fitted)
    return {"jobs": columns.frame("job", problem.jobs, "duration"), **parts}


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    amounts = {field: getattr(problem, field) for field in _AMOUNTS}
    if problem.tail != "paper":
        amounts["tail"] = problem.tail
    return _machine.settings(problem.lifetime, problem.age or None) | amounts


def lifetimes(problem: Problem) -> dict[str, Lifetime]:
    return _machine.lifetimes(problem.lifetime)


def oldest_ages(problem: Problem, plan: Plan) -> dict[str, float]:
    """Return the greatest age that each part reaches while nothing fails."""
    ages = [0.0, 0.0] if plan.pm_first else [plan.age]
    maintained = set(plan.pm_after)
    for job, duration in zip(plan.sequence, plan.durations, strict=True):
        ages[-1] += duration
        if job in maintained:
            ages.append(0.0)
    return _machine.oldest_ages(problem.lifetime, ages[0], max(ages[1:], default=0.0))
