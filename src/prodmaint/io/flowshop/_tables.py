"""A flow shop from its tables of jobs and machines, and back."""

import math
from dataclasses import fields
from typing import Any, NamedTuple

import pandas as pd

from prodmaint import flowshop
from prodmaint._base import checks
from prodmaint._reader import (
    Cell,
    Hints,
    Pairs,
    Source,
    Table,
    Titles,
    columns,
    due_dates,
    faults,
    finish,
    quantities,
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint.flowshop import Job, Machine, Problem
from prodmaint.io import _fitted
from prodmaint.io.flowshop import _machines, _operations
from prodmaint.lifetimes import Lifetime

_MONEY = ("unit_cost", "unit_value", "tardiness_cost")
_UPKEEP = ("pm_duration", "pm_cost", "replacement_duration", "replacement_cost")
_REPAIRS = ("repair_duration", "repair_cost")
_MOST_JOBS = 5_000


class _Line(NamedTuple):
    """The table of machines, as read. Its values are sound only once ``finish`` has passed."""

    table: Table
    names: list[str]
    lifetimes: list[Any]
    fields: list[dict[str, Any]]
    """Each machine's other fields."""
    fits: list[_fitted.Row]


def read(
    jobs: Source,
    machines: Source | None = None,
    *,
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Pairs = None,
    jobs_as: str | None = None,
    start: Moment | None = None,
    shifts: Shifts = None,
    closed: Days = None,
    time_zone: str | None = None,
    **options: Any,
) -> Problem:
    """Make a problem from its tables. The options are those of the model's ``Problem``.

    ``jobs_as`` says whether the jobs are the ``rows`` or the ``columns`` of their table, or whether
    its rows are ``operations``, each of one job on one machine.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    calendar = read_calendar(start, shifts, closed, time_zone, date_order)
    if jobs_as is not None:
        checks.one_of("jobs_as", jobs_as, ("rows", "columns", "operations"))
    line = None if machines is None else _read_line(machines, hints)
    profit = options.get("objective", "profit") == "profit"
    work = _jobs_table(jobs, hints, line.names if line else [], profit, jobs_as)
    if jobs_as == "operations":
        times = _operations.read(work, line.table if line else None, line.names if line else [])
        faults.check_limit(work.label, len(work.row_numbers), _MOST_JOBS, "jobs")
    else:
        times = _times_in_columns(work, line)
    job_names = work.names()
    if profit:
        amounts = columns.records(work, *_MONEY)
    else:
        amounts = columns.records(work, **dict.fromkeys(_MONEY, 0))
    dues, typed_dues = due_dates.read(work, job_names, calendar, math.nan if profit else None)
    stations = {machine: Machine(machine) for machine in times}
    if line is None:
        notes = finish(work, calendar=calendar)
    else:
        _fitted.ask_about_other_times(line.table, work)
        notes = finish(work, line.table, calendar=calendar)
        notes.fitted = _fitted.by_name(line.table, line.names, line.lifetimes, line.fits)
        with line.table.locating():
            for i, machine in enumerate(line.names):
                stations[machine] = Machine(machine, line.lifetimes[i], **line.fields[i])

    orders = [
        Job(job, [column[j] for column in times.values()], due=dues[j], **amounts[j])
        for j, job in enumerate(job_names)
    ]
    problem = Problem(orders, list(stations.values()), **options)
    if line is not None:
        # A cycle that cannot be made shows only when the cycles are laid out.
        with line.table.locating():
            flowshop.simple_policy(problem)
    notes.due_dates = typed_dues
    return notes.attached_to(problem)


def _times_in_columns(work: Table, line: _Line | None) -> dict[str, list[float]]:
    """Return each machine's times, from a table that has a column for each."""
    quantities.set_aside(work)
    if line is None:
        positions = _machines.own_machines(work)
    else:
        positions = columns.named_columns(work, line.names, "machine", line.table, times=True)
    work.layout = _machines.layout(work, len(positions))
    return dict(zip(positions, quantities.job_times(work, list(positions.values())), strict=True))


def _read_line(machines: Source, hints: Hints) -> _Line:
    required = ("machine", "shape", "scale", "threshold", *_UPKEEP)
    optional = ("cycles_per_life", "lifetime", *_REPAIRS)
    table = Table(machines, "machines", hints, required, optional, most=_machines.MOST)
    names, ages = table.names(), columns.ages(table)
    lives = columns.lifetimes(table)
    upkeep = columns.records(table, *_UPKEEP, **dict.fromkeys(_REPAIRS, 0))
    thresholds, fits = _thresholds(table), _fitted.read(table)
    cycles = table.numbers("cycles_per_life", checks.whole, default=None)
    others = [
        {"threshold": threshold, "cycles_per_life": per_life, "age": age, **amounts}
        for threshold, per_life, age, amounts in zip(thresholds, cycles, ages, upkeep, strict=True)
    ]
    return _Line(table, names, lives, others, fits)


def _jobs_table(
    jobs: Source, hints: Hints, machines: list[str], profit: bool, jobs_as: str | None
) -> Table:
    """Open the table of jobs, which needs due dates and money only for the profit."""
    hints.converter.rates = _MONEY
    money = ("due", *_MONEY)
    required, optional = (["job", *money], ()) if profit else (["job"], money)
    if jobs_as == "operations":
        required += ["machine", "duration"]
        work = Table(jobs, "jobs", hints, required, optional, layouts=("unit", "time"))
        _operations.claim(work, machines)
        work.roles.require(required, optional, numbering=False)
    else:
        work = Table(
            jobs, "jobs", hints, required, optional, expected=machines, shops=True, jobs_as=jobs_as
        )
        if jobs_as is None:
            _machines.ask_if_transposed(work, machines)
            _operations.ask_if_operations(work)
        if not work.faults.refused:
            faults.check_limit(work.label, len(work.row_numbers), _MOST_JOBS, "rows")
    if "job" in work and profit and not any(role in work for role in money):
        work.faults.advise(". To plan without due dates and money, use --objective makespan")
    return work


def _thresholds(table: Table) -> list[float]:
    """Read shares such as 0.7 and 70%, or under a title in per cent 70."""
    position = table.roles.positions.get("threshold")
    in_per_cent = (
        position is not None and table.is_share(position) and max([0, *table.amounts(position)]) > 1
    )

    def read(title: str, cell: Cell) -> float:
        value = table.number(cell, percent=True)
        if in_per_cent and "%" not in str(cell):
            value /= 100
        return checks.share(title, value)

    if in_per_cent:
        table.remarks.append("thresholds in per cent")
    return table.values("threshold", read)


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``jobs`` table of a problem, and the ``machines`` table if any is maintained."""
    money = ("due", *_MONEY) if problem.objective == "profit" else ()
    orders = columns.frame("job", problem.jobs, *money)
    times = pd.DataFrame([job.times for job in problem.jobs])
    times.columns = pd.Index([machine.name for machine in problem.machines])
    orders = pd.concat([orders.iloc[:, :1], times, orders.iloc[:, 1:]], axis="columns")
    if not (worn := [machine for machine in problem.machines if machine.lifetime is not None]):
        return {"jobs": orders}
    used = [role for role in ("age", *_REPAIRS) if any(getattr(m, role) for m in worn)]
    titles = ("threshold", *_UPKEEP, "cycles_per_life", *used)
    return {"jobs": orders, "machines": columns.frame("machine", worn, *titles)}


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    return {field.name: getattr(problem, field.name) for field in fields(problem) if field.kw_only}


def lifetimes(problem: Problem) -> dict[str, Lifetime | None]:
    return {machine.name: machine.lifetime for machine in problem.machines}
