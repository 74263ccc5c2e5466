"""A single machine's problem from its table of jobs, and back."""

from typing import Any

import pandas as pd

from prodmaint import InfeasibleError, InvalidInputError
from prodmaint._reader import (
    Fitted,
    Hints,
    Pairs,
    Source,
    Table,
    TableError,
    Titles,
    columns,
    finish,
    quantities,
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._show import words
from prodmaint.io import _fitted
from prodmaint.lifetimes import Lifetime
from prodmaint.singlemachine import Job, Problem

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
    **amounts: float,
) -> Problem:
    """Make a problem from its table. The amounts are the other numbers of its ``Problem``.

    ``fit`` is a one-row table that ``prodmaint fit`` wrote, in place of the shape and the scale.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    calendar = read_calendar(start, shifts, closed, time_zone, date_order)
    fitted = None if fit is None else _fitted.one(fit, hints, shape=shape, scale=scale)
    for field, value in {"shape": shape, "scale": scale}.items():
        if value is None and fit is None:
            raise InvalidInputError(field, None, "be given, or else --fit")
    machine = fitted.lifetime if fitted else columns.lifetime(lifetime, shape, scale)
    work = Table(jobs, "jobs", hints, ("job", "duration"), most=_MOST_JOBS)
    names, (durations,) = work.names(), quantities.job_times(work, ["duration"])
    if fitted:
        _fitted.ask_about_other_times(fitted.table, work)
        if fitted.row.get("repair") == "minimal":
            fitted.table.ask(
                "it was fitted with minimal repair, but in this model a repair makes the machine "
                "new. If yours do not, the plan counts too few failures"
            )
        if fitted.age and not amounts.get("age"):
            amounts["age"] = fitted.age
            fitted.table.remarks.append(f"the machine's age is {words.amount(fitted.age)}")
        notes = finish(work, fitted.table, calendar=calendar)
        notes.fitted = {"": Fitted(machine, fitted.row, fitted.table.label)}
    else:
        notes = finish(work, calendar=calendar)
    try:
        made = list(map(Job, names, durations))
        return notes.attached_to(Problem(jobs=made, lifetime=machine, **amounts))
    except InfeasibleError as error:  # It concerns the longest job.
        row = work.row_numbers[durations.index(max(durations))]
        raise TableError(f"{work.label}, row {row}: {error}") from None


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``jobs`` table of a problem."""
    return {"jobs": columns.frame("job", problem.jobs, "duration")}


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    amounts = {field: getattr(problem, field) for field in _AMOUNTS}
    amounts |= {"age": problem.age} if problem.age else {}
    return columns.lifetime_fields(problem.lifetime) | amounts


def lifetimes(problem: Problem) -> dict[str, Lifetime]:
    return {"": problem.lifetime}
