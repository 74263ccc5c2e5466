"""Tables and answers for one machine whose jobs restart after a failure."""

from functools import cache, partial
from typing import Any

import pandas as pd

from prodmaint import InfeasibleError, InvalidInputError, Result, plots, singlemachine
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
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, figure_of, with_notes
from prodmaint._show.clock import Clock
from prodmaint._show.report import Layout
from prodmaint.io import _fitted
from prodmaint.io._json import result_json
from prodmaint.singlemachine import Job, Plan, Problem

__all__ = ["answer", "read", "settings", "tables"]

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
    names, durations = work.names(), work.numbers("duration")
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
    notes = finish(work, *[fitted.table] if fitted else [], calendar=calendar)
    if fitted:
        fits, label = {"": (machine, fitted.row)}, fitted.table.label
        notes.uncertainties = _fitted.uncertainties(fits)
        notes.doubts = lambda result: _fitted.doubts(label, fits, {"": _oldest_age(result.plan)})
    try:
        made = list(map(Job, names, durations))
        return notes.kept_for(Problem(jobs=made, lifetime=machine, **amounts))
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


def answer(problem: Problem, result: Result[Plan], simple: Result[Plan] | None = None) -> Answer:
    """Put a result into words, beside that of the model's ``simple_policy``."""
    simple = simple or singlemachine.simple_policy(problem)
    plan, notes = result.plan, notes_of(problem)
    pms = len(plan.pm_after) + plan.pm_first
    clock = Clock.of(notes, max(plan.makespan, problem.work + pms * plan.pm_duration))
    times = ["before the first job"] * plan.pm_first
    times += [f"after {words.briefly(plan.pm_after)}"] * bool(plan.pm_after)
    upkeep = f"Maintain the machine {', and '.join(times)}" if times else "Do no PM"
    if plan.interval is not None:
        upkeep += f" (no job may take its age past {words.amount(plan.interval)})"
    if plan.rule == "own":
        recovery = "After a failure, ask your rule again."
    elif plan.next_pm_after is None:
        recovery = "After a failure, plan again with the jobs that are left."
    else:
        recovery = (
            "After a failure, start that job again; the plan says where the next PM then goes."
        )

    maintained = set(plan.pm_after)
    table: dict[str, Any] = {
        "position": range(1, len(plan.sequence) + 1),
        "job": plan.sequence,
        "duration": plan.durations,
        "then": ["PM" if job in maintained else None for job in plan.sequence],
    }
    if plan.pm_first:
        before = ["PM", *[None] * (len(plan.sequence) - 1)]
        table = {"position": table["position"], "before": before} | table
    if plan.next_pm_after is not None:
        table["if_it_fails_next_pm_after"] = plan.next_pm_after

    chart = cache(lambda: plots.singlemachine.chart(plan).on(clock))

    made = Answer(
        title="Job order and PM on one machine",
        summary=[
            f"Run the jobs in the order {words.briefly(plan.sequence)}. {upkeep}.",
            f"{words.value('expected cost', result)} That is the paper's K. It counts from a due "
            f"date of {words.amount(plan.due_date)} that allows for the unavoidable PMs, so a "
            "part can be negative. With failures, the last job is expected to end "
            f"{clock.at(plan.makespan, ends=True)}.",
            spending(problem, plan),
            words.comparison(
                result, simple.objective, "Running the jobs as they are listed, with no PM,"
            ),
            words.proof(result),
            recovery,
            *_as_written(problem, result),
        ],
        tables={"plan": pd.DataFrame(table)},
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: figure_of(chart()),
        caption="The schedule while nothing fails, with a row from each PM to the next.",
        json=partial(result_json, result),
        work_list=lambda: work_list.of_chart(chart(), [work_list.MACHINE] * len(chart().rows)),
        _layout=Layout(
            clock=clock,
            chart=chart,
            work_note="The times hold while nothing fails. A failure delays all that follows.",
        ),
    )
    return with_notes(made, notes, result)


def _as_written(problem: Problem, result: Result[Plan]) -> list[str]:
    """Say what the saved table costs, if the plan gains by reacting to failures."""
    plan = result.plan
    fixed = singlemachine.evaluate_sequence(
        problem, plan.sequence, plan.pm_after, pm_first=plan.pm_first
    )
    if words.amount(fixed.objective) == words.amount(result.objective):
        return []
    return [
        "This plan reacts to failures, and its table holds only its path without them. With that "
        "order and those PMs kept whatever happens, as --plan keeps them, it costs "
        f"{words.amount(fixed.objective)}."
    ]


def spending(problem: Problem, plan: Plan) -> str:
    """Say what the plan costs with nothing taken off, which the paper's K does not."""
    pms, repairs = plan.pms * problem.pm_cost, plan.repairs * problem.repair_cost
    delay = plan.makespan - problem.work
    lateness = delay * problem.lateness_cost
    return (
        f"The money that will really be spent is {words.amount(pms + repairs)}, on average: PM "
        f"{words.amount(pms)} and repair {words.amount(repairs)}. Stops and repeated work delay "
        f"the last job by {words.amount(delay)}. If all of that delay bears the lateness cost, it "
        f"adds {words.amount(lateness)}, for {words.amount(pms + repairs + lateness)} in all."
    )


def _oldest_age(plan: Plan) -> float:
    """Return the greatest age that the machine reaches while nothing fails."""
    oldest = age = 0.0 if plan.pm_first else plan.age
    maintained = set(plan.pm_after)
    for job, duration in zip(plan.sequence, plan.durations, strict=True):
        oldest = max(oldest, age := age + duration)
        age *= job not in maintained
    return oldest
