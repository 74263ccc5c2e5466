"""Tables and answers for the flow shop."""

from dataclasses import fields
from functools import partial
from typing import Any

import pandas as pd

from prodmaint import InvalidInputError, Result, flowshop, plots
from prodmaint._base import checks
from prodmaint._reader import Cell, Hints, Pairs, Source, Table, Titles, columns, finish
from prodmaint._show import words
from prodmaint._show.answer import Answer
from prodmaint.flowshop import Job, Machine, Plan, Problem
from prodmaint.io import _machines
from prodmaint.io._json import result_json

__all__ = ["answer", "read", "settings", "tables"]

_MONEY = ("unit_cost", "unit_value", "tardiness_cost")
_UPKEEP = ("pm_duration", "pm_cost", "replacement_duration", "replacement_cost")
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
    **options: Any,
) -> Problem:
    """Make a problem from its tables. The options are those of the model's ``Problem``."""
    hints = Hints(encoding, column, ignore, time_unit, date_order)
    names: list[str] = []
    if machines is not None:
        titles = ("machine", "shape", "scale", "threshold", *_UPKEEP)
        others = ("cycles_per_life", "lifetime")
        line = Table(machines, "machines", hints, titles, others, most=_machines.MOST)
        names, ages = line.names(), columns.ages(line)
        lifetimes, upkeep = columns.lifetimes(line), columns.records(line, *_UPKEEP)
        thresholds = line.values("threshold", partial(_threshold, line))
        lives = line.numbers("cycles_per_life", checks.whole, default=None)

    profit = options.get("objective", "profit") == "profit"
    money = ("due", *_MONEY)
    required, optional = (("job", *money), ()) if profit else (("job",), money)
    work = Table(
        jobs, "jobs", hints, required, optional, most=_MOST_JOBS, expected=names, shops=True
    )
    if "job" in work and profit and not any(role in work for role in money):
        work.faults.advise(". To plan without due dates and money, use --objective makespan")
    job_names = work.names()
    if profit:
        dues, amounts = work.numbers("due", checks.finite), columns.records(work, *_MONEY)
    else:
        dues = work.numbers("due", checks.finite, default=None)
        amounts = columns.records(work, **dict.fromkeys(_MONEY, 0))
    if machines is None:
        positions = _machines.own_machines(work)
    else:
        positions = columns.named_columns(work, names, "machine", line)
    times = [work.numbers(position, time=True) for position in positions.values()]
    finish(*([work] if machines is None else [work, line]))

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
    return problem


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``jobs`` table of a problem, and the ``machines`` table if any is maintained."""
    money = ("due", *_MONEY) if problem.objective == "profit" else ()
    orders = columns.frame("job", problem.jobs, *money)
    for i, machine in enumerate(problem.machines):
        orders.insert(
            i + 1, machine.name, [job.times[i] for job in problem.jobs], allow_duplicates=True
        )
    if not (worn := [machine for machine in problem.machines if machine.lifetime is not None]):
        return {"jobs": orders}
    titles = ("threshold", *_UPKEEP, "cycles_per_life", *["age"] * any(m.age for m in worn))
    return {"jobs": orders, "machines": columns.frame("machine", worn, *titles)}


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    return {field.name: getattr(problem, field.name) for field in fields(problem) if field.kw_only}


def answer(problem: Problem, result: Result[Plan], simple: Result[Plan] | None = None) -> Answer:
    """Put a result into words, beside that of the model's ``simple_policy``."""
    simple = simple or flowshop.simple_policy(problem)
    plan = result.plan
    machines = words.listing([machine.name for machine in problem.machines])
    stops = [(table.machine, stop) for table in plan.timetables for stop in table.stops]
    upkeep = "No machine stops for maintenance."
    if stops:
        machine, first = min(stops, key=lambda pair: pair[1].start)
        upkeep = (
            f"The machines make {words.count(len(stops), 'stop')} for PM or replacement; "
            f"the first is on {machine} at time {words.amount(first.start)}."
        )
    profit = problem.objective == "profit"

    events = [
        (table.machine, *event)
        for table in plan.timetables
        for event in sorted(
            [("job", run.job, run.start, run.end) for run in table.operations]
            + [
                (stop.kind.replace("pm", "PM"), stop.interrupts, stop.start, stop.end)
                for stop in table.stops
            ],
            key=lambda event: event[2],
        )
    ]
    order = pd.DataFrame(
        [(n, d.job, d.end, d.due, d.tardiness) for n, d in enumerate(plan.deliveries, 1)],
        columns=["position", "job", "end", "due", "tardiness"],
    )
    return Answer(
        title="Flow shop sequence",
        summary=[
            f"Run the jobs in the order {words.listing(plan.sequence)}, through {machines}. "
            + upkeep,
            words.value(problem.objective, result),
            words.comparison(
                result, simple.objective, "Running the jobs as they are listed", profit
            ),
            words.proof(result),
        ],
        tables={
            "plan": order.dropna(axis="columns", how="all"),
            "timetable": pd.DataFrame(
                events, columns=["machine", "activity", "job", "start", "end"]
            ),
        },
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: plots.flowshop.gantt(result),
        caption="The jobs and the maintenance stops on each machine.",
        json=partial(result_json, result),
    )


def _threshold(table: Table, title: str, cell: Cell) -> float:
    if not 0 < (value := table.number(cell, percent=True)) < 1:
        hint = f" (did you mean {value / 100:g}?)" if 1 < value < 100 else ""
        raise InvalidInputError(title, value, f"lie between 0 and 1{hint}")
    return value
