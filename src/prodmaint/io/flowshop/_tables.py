"""A flow shop from its tables of jobs and machines, and back."""

import math
from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from prodmaint import InvalidInputError, flowshop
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
    vocabulary,
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._reader.table import word
from prodmaint.flowshop import Job, Machine, Problem
from prodmaint.io import _fitted
from prodmaint.io.flowshop import _machines, _operations
from prodmaint.lifetimes import Lifetime

_MONEY = ("unit_cost", "unit_value", "tardiness_cost")
_UPKEEP = ("pm_duration", "pm_cost", "replacement_duration", "replacement_cost")
_REPAIRS = ("repair_duration", "repair_cost")
_MOST_JOBS = 5_000
# By objective, the columns of the jobs that it cannot do without.
_NEEDED = {"profit": ("due", *_MONEY), "tardiness": ("due",), "makespan": ()}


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
    objective = checks.one_of("objective", options.get("objective", "profit"), _NEEDED)
    work = _jobs_table(jobs, hints, line.names if line else [], objective, jobs_as)
    if jobs_as == "operations":
        times = _operations.read(work, line.table if line else None, line.names if line else [])
        faults.check_limit(work.label, len(work.row_numbers), _MOST_JOBS, "jobs")
    else:
        times = _times_in_columns(work, line)
    job_names, amounts, started = work.names(), _money(work, objective), _under_way(work)
    no_due = None if objective == "makespan" else math.nan
    dues, typed_dues = due_dates.read(work, job_names, calendar, no_due)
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

    routes = list(zip(*times.values(), strict=True))
    orders = [
        Job(job, routes[j], due=dues[j], under_way=started[j], **amounts[j])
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


def _money(work: Table, objective: str) -> list[dict[str, Any]]:
    if objective == "profit":
        return columns.records(work, *_MONEY)
    defaults = dict.fromkeys(_MONEY, 0)
    if objective == "tardiness":
        defaults["tardiness_cost"] = 1
        if "tardiness_cost" not in work:
            work.remarks.append("no column tardiness_cost, so each unit of time late costs 1")
    return columns.records(work, **defaults)


def _under_way(work: Table) -> list[bool]:
    """Read which jobs have started. A blank is a no."""
    truths = vocabulary.EVENTS["truths"]

    def read(title: str, cell: Cell) -> bool:
        if word(cell) not in (*truths["failed"], *truths["censored"]):
            raise InvalidInputError(title, str(cell), "be yes or no")
        return word(cell) in truths["failed"]

    return work.values("under_way", read, default=False, blank=True)


def _read_line(machines: Source, hints: Hints) -> _Line:
    required = ("machine", "shape", "scale", "threshold", *_UPKEEP)
    optional = ("cycles_per_life", "lifetime", *_REPAIRS)
    table = Table(machines, "machines", hints, required, optional, most=_machines.MOST)
    names, states = table.names(), _states(table)
    lives = columns.lifetimes(table)
    upkeep = columns.records(table, *_UPKEEP, **dict.fromkeys(_REPAIRS, 0))
    thresholds, fits = _thresholds(table), _fitted.read(table)
    cycles = table.numbers("cycles_per_life", checks.whole, default=None)
    others = [
        {"threshold": threshold, "cycles_per_life": per_life, **state, **rest}
        for threshold, per_life, state, rest in zip(thresholds, cycles, states, upkeep, strict=True)
    ]
    return _Line(table, names, lives, others, fits)


def _states(table: Table) -> list[dict[str, Any]]:
    """Read the optional columns of machines that are in service."""
    ages = columns.ages(table)
    table.roles.claim("pms")
    pms = table.numbers("pms", partial(checks.whole, least=0), default=0)
    table.roles.claim("residual_age")
    residuals = table.numbers("residual_age", default=None)
    return [
        {"age": age, "pms": done, "residual_age": residual}
        for age, done, residual in zip(ages, pms, residuals, strict=True)
    ]


def _jobs_table(
    jobs: Source, hints: Hints, machines: list[str], objective: str, jobs_as: str | None
) -> Table:
    """Open the table of jobs, which needs due dates and money only as far as the objective does."""
    hints.converter.rates = _MONEY
    required = ["job", *_NEEDED[objective]]
    optional = [role for role in ("due", *_MONEY, "under_way") if role not in required]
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
    if "job" in work and objective != "makespan":
        if not any(role in work for role in ("due", *_MONEY)):
            work.faults.advise(". To plan without due dates and money, use --objective makespan")
        elif objective == "profit" and "unit_cost" not in work and "unit_value" not in work:
            work.faults.advise(". To plan for the due dates alone, use --objective tardiness")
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
    needed = {*_NEEDED[problem.objective], *_in_use(problem.jobs, "due", *_MONEY)}
    if problem.objective == "tardiness":
        needed.add("tardiness_cost")
    orders = columns.frame("job", problem.jobs, *(r for r in ("due", *_MONEY) if r in needed))
    if _in_use(problem.jobs, "under_way"):
        orders["under_way"] = ["yes" if job.under_way else "no" for job in problem.jobs]
    times = pd.DataFrame([job.times for job in problem.jobs])
    times.columns = pd.Index([machine.name for machine in problem.machines])
    orders = pd.concat([orders.iloc[:, :1], times, orders.iloc[:, 1:]], axis="columns")
    if not (worn := [machine for machine in problem.machines if machine.lifetime is not None]):
        return {"jobs": orders}
    used = _in_use(worn, "age", "pms", "residual_age", *_REPAIRS)
    titles = ("threshold", *_UPKEEP, "cycles_per_life", *used)
    return {"jobs": orders, "machines": columns.frame("machine", worn, *titles)}


def _in_use(rows: Sequence[Job | Machine], *roles: str) -> list[str]:
    """Return those of some fields in which any job or machine differs from the default."""
    defaults = {field.name: field.default for field in fields(rows[0])}
    return [role for role in roles if any(getattr(row, role) != defaults[role] for row in rows)]


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    found = {field.name: getattr(problem, field.name) for field in fields(problem) if field.kw_only}
    if problem.tail == "paper":
        del found["tail"]
    return found


def lifetimes(problem: Problem) -> dict[str, Lifetime | None]:
    return {machine.name: machine.lifetime for machine in problem.machines}
