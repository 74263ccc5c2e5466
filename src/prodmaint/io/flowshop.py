"""Tables and answers for the flow shop."""

import math
from dataclasses import fields
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import Result, flowshop, plots
from prodmaint._base import checks
from prodmaint._reader import Cell, Hints, Pairs, Source, Table, Titles, columns, finish, notes_of
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._reader.conversion import RATE, TIME
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, figure_of, with_notes
from prodmaint._show.cells import tidy
from prodmaint._show.clock import Clock
from prodmaint._show.report import Layout
from prodmaint.flowshop import Job, Machine, Operation, Plan, Problem, Stop
from prodmaint.io import _fitted, _machines
from prodmaint.io._json import result_json

__all__ = ["answer", "read", "settings", "tables"]

_MONEY = ("unit_cost", "unit_value", "tardiness_cost")
_UPKEEP = ("pm_duration", "pm_cost", "replacement_duration", "replacement_cost")
_REPAIRS = ("repair_duration", "repair_cost")
_MOST_JOBS = 5_000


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

    ``jobs_as`` says whether the jobs are the ``rows`` or the ``columns`` of their table.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    calendar = read_calendar(start, shifts, closed, time_zone, date_order)
    if jobs_as is not None:
        checks.one_of("jobs_as", jobs_as, ("rows", "columns"))
    names: list[str] = []
    if machines is not None:
        titles = ("machine", "shape", "scale", "threshold", *_UPKEEP)
        others = ("cycles_per_life", "lifetime", *_REPAIRS)
        line = Table(machines, "machines", hints, titles, others, most=_machines.MOST)
        names, ages = line.names(), columns.ages(line)
        lifetimes = columns.lifetimes(line)
        upkeep = columns.records(line, *_UPKEEP, **dict.fromkeys(_REPAIRS, 0))
        thresholds, fitted = _thresholds(line), _fitted.read(line)
        lives = line.numbers("cycles_per_life", checks.whole, default=None)

    profit = options.get("objective", "profit") == "profit"
    money = ("due", *_MONEY)
    required, optional = (("job", *money), ()) if profit else (("job",), money)
    work = Table(
        jobs,
        "jobs",
        hints,
        required,
        optional,
        most=_MOST_JOBS,
        expected=names,
        shops=True,
        jobs_as=jobs_as,
    )
    work.dimensions = dict.fromkeys(_MONEY, RATE)
    if jobs_as is None:
        _machines.ask_if_transposed(work, names)
    if "job" in work and profit and not any(role in work for role in money):
        work.faults.advise(". To plan without due dates and money, use --objective makespan")
    job_names = work.names()
    if profit:
        amounts = columns.records(work, *_MONEY)
    else:
        amounts = columns.records(work, **dict.fromkeys(_MONEY, 0))
    if machines is None:
        positions = _machines.own_machines(work)
    else:
        positions = columns.named_columns(work, names, "machine", line)
    times = [work.numbers(position, wanted=TIME) for position in positions.values()]
    dues = columns.due_dates(work, calendar, math.nan if profit else None)
    work.layout = _machines.layout(work, len(positions))
    if machines is not None:
        _fitted.ask_about_other_times(line, work)
    notes = finish(*([work] if machines is None else [work, line]), calendar=calendar)
    if machines is not None:
        fits, label = dict(zip(names, zip(lifetimes, fitted, strict=True), strict=True)), line.label
        notes.uncertainties = _fitted.uncertainties(fits)
        notes.doubts = lambda result: _fitted.doubts(label, fits, _oldest_ages(result.plan))

    made = {each: Machine(each) for each in positions}
    for i, each in enumerate(names):
        wear = {"threshold": thresholds[i], "cycles_per_life": lives[i], "age": ages[i]}
        with line.locating():
            made[each] = Machine(each, lifetimes[i], **wear, **upkeep[i])
    orders = [
        Job(each, [machine[j] for machine in times], due=dues[j], **amounts[j])
        for j, each in enumerate(job_names)
    ]
    problem = Problem(orders, list(made.values()), **options)
    if machines is not None:
        # A cycle that cannot be made shows only when the cycles are laid out.
        with line.locating():
            flowshop.simple_policy(problem)
    return notes.kept_for(problem)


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


def answer(problem: Problem, result: Result[Plan], simple: Result[Plan] | None = None) -> Answer:
    """Put a result into words, beside that of the model's ``simple_policy``."""
    simple = simple or flowshop.simple_policy(problem)
    plan, notes = result.plan, notes_of(problem)
    clock = Clock.of(notes, plan.makespan)
    stops = [(table.machine, stop) for table in plan.timetables for stop in table.stops]
    upkeep = "No machine stops for maintenance."
    if stops:
        machine, first = min(stops, key=lambda pair: pair[1].start)
        upkeep = (
            f"The machines make {words.count(len(stops), 'stop')} for PM or replacement; "
            f"the first is on {machine} {clock.at(first.start)}."
        )
    line = words.listing(names := [machine.name for machine in problem.machines])
    line = line if len(line) <= 60 else f"the {words.count(len(names), 'machine')}"
    profit = problem.objective == "profit"
    order = pd.DataFrame(
        [(n, d.job, d.end, d.due, d.tardiness) for n, d in enumerate(plan.deliveries, 1)],
        columns=["position", "job", "end", "due", "tardiness"],
    )
    order["tardiness"] = tidy(order["tardiness"].astype(float), plan.makespan)
    order["due"] = order["due"].astype(float)

    def dated(frame: pd.DataFrame) -> pd.DataFrame:
        times = frame.columns.intersection(["end", "due"])
        return frame.assign(**{title: clock.dates(frame[title], ends=True) for title in times})

    chart = cache(lambda: plots.flowshop.chart(plan).on(clock))

    made = Answer(
        title="Flow shop sequence",
        summary=[
            f"Run the jobs in the order {words.briefly(plan.sequence)}, through {line}. {upkeep}",
            words.value(problem.objective, result)
            + f" The last job ends {clock.at(plan.makespan, ends=True)}." * bool(clock.calendar)
            + uncosted(problem, plan),
            words.comparison(
                result, simple.objective, "Running the jobs as they are listed", profit
            ),
            words.proof(result),
        ],
        tables={"plan": order.dropna(axis="columns", how="all"), "timetable": _timetable(plan)},
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: figure_of(chart()),
        caption="The jobs and the maintenance stops on each machine.",
        json=partial(result_json, result),
        work_list=lambda: work_list.of_chart(chart()),
        _layout=Layout(
            clock=clock,
            chart=chart,
            views={"plan": dated, "timetable": None},
            own_titles=names,
            work_note="A PM that starts during a job interrupts it, and the job's end allows for "
            "that. No time is set aside for failures.",
        ),
    )
    return with_notes(made, notes, result)


def _timetable(plan: Plan) -> pd.DataFrame:
    """Return what each machine does, in turn."""
    parts = []
    for table in plan.timetables:
        runs, stops = table.operations, table.stops
        events: list[Operation | Stop] = [*runs, *stops]
        starts = np.array([each.start for each in events], dtype=np.float64)
        ends = np.array([each.end for each in events], dtype=np.float64)
        kinds = ["job"] * len(runs) + [stop.kind.replace("pm", "PM") for stop in stops]
        jobs = [run.job for run in runs] + [stop.interrupts for stop in stops]
        texts = np.array([[table.machine] * len(jobs), kinds, jobs], dtype=object)
        order = np.argsort(starts, kind="stable")
        parts.append([*texts[:, order], tidy(starts[order]), tidy(ends[order])])
    titles = ("machine", "activity", "job", "start", "end")
    return pd.DataFrame(
        dict(zip(titles, map(np.concatenate, zip(*parts, strict=True)), strict=True))
    )


def uncosted(problem: Problem, plan: Plan) -> str:
    """Say what the model leaves out, since less maintenance always looks better without it."""
    counts = {
        t.machine: t.expected_failures for t in plan.timetables if t.expected_failures is not None
    }
    if not counts:
        return ""
    worst = max(counts, key=counts.__getitem__)
    because = "in this model they take no time and no money"
    if repairs_count(problem):
        because = "the repairs' durations and costs count only in the runs of --simulate"
    return (
        f" Failures are not costed: {because}. Expect "
        f"{words.amount(sum(counts.values()))} of them"
        + f", {words.amount(counts[worst])} on {worst}" * (len(counts) > 1)
        + f". A lower threshold may improve the {problem.objective} on paper alone."
    )


def repairs_count(problem: Problem) -> bool:
    """Say whether a failure changes the objective of a simulated run."""
    costs = problem.objective == "profit"
    return any(m.repair_duration or (costs and m.repair_cost) for m in problem.machines)


def _oldest_ages(plan: Plan) -> dict[str, float]:
    """Return the greatest virtual age that each machine reaches."""
    oldest = {}
    for table in plan.timetables:
        left, oldest[table.machine] = table.operating_time, 0.0
        for cycle in table.cycles:
            oldest[table.machine] = max(oldest[table.machine], cycle.age + min(cycle.length, left))
            left -= cycle.length
    return oldest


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

    table.remarks += ["thresholds in per cent"] * in_per_cent
    return table.values("threshold", read)
