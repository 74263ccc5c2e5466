"""An order of jobs with PMs between them, in words and tables."""

from functools import cache, partial
from typing import Any

import pandas as pd

from prodmaint import Result, plots, singlemachine
from prodmaint._engine.deadline import Deadline
from prodmaint._reader import Notes, notes_of
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, figure_of, with_notes
from prodmaint._show.charts.chart import Chart
from prodmaint._show.clock import Clock
from prodmaint._show.paragraphs import Lead
from prodmaint._show.report import Layout
from prodmaint.io import _budget
from prodmaint.io._front import Objective, found_in_time, notes_on
from prodmaint.io._json import document_of
from prodmaint.io.singlemachine import _horizon
from prodmaint.io.singlemachine._tables import settings, tables
from prodmaint.singlemachine import Plan, Problem

# The share of the time limit for the plan of a machine that goes on.
_HORIZON_SHARE = 0.3


def answer(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None = None,
    *,
    allowance: Result[Plan] | None = None,
    time_limit: float | None = 10,
) -> Answer:
    """Put a result into words, beside an ``allowance`` and the model's ``simple_policy``.

    By default the allowance is the jobs as they are listed, at the best PM interval, which is tuned
    within the ``time_limit``.
    """
    deadline, caveats = Deadline(time_limit), []
    if allowance is not result:
        caveats = _horizon.caveats(problem, result, deadline.part(_HORIZON_SHARE).limit())
    simple = simple or singlemachine.simple_policy(problem)
    policy = "running the jobs as they are listed, with no PM,"
    luck = words.noise(result, simple)
    charged, ours, theirs = _horizon.realised(problem, result, simple)
    against_simple = words.joined(
        words.comparison(ours, theirs.objective, policy, luck=luck), charged
    )
    plan = result.plan
    pms = len(plan.pm_after) + int(plan.pm_first)
    clock = Clock.of(notes_of(problem), max(plan.makespan, problem.work + pms * plan.pm_duration))
    chart = cache(lambda: plots.singlemachine.chart(plan).on(clock))
    against = _against_allowance(problem, result, allowance, deadline.limit(), clock)
    made = Answer(
        title="Job order and PM on one machine",
        summary=[
            f"Run the jobs in the order {words.briefly(plan.sequence)}. {_upkeep(plan, clock)}.",
            _budget.lead(problem, _spent(problem, plan), words.count(len(problem.jobs), "job")),
            _late(problem, plan, clock),
            *caveats,
            _value(problem, result, clock),
            spending(problem, plan),
            words.joined(against, against_simple),
            _horizon.standing_rule(problem, clock),
            words.proof(result),
            _recovery(plan),
            *_as_written(problem, result),
        ],
        tables={"plan": _plan_table(plan)},
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: figure_of(chart()),
        caption="The schedule while nothing fails, with a row from each PM to the next.",
        json=document_of(result),
        work_list=lambda: _work_list(chart(), notes_of(problem)),
        _layout=Layout(
            clock=clock,
            chart=chart,
            work_note="The times hold while nothing fails. A failure delays all that follows.",
        ),
    )
    return with_notes(made, notes_on(problem, result))


def objective(problem: Problem) -> Objective:
    unavoidable = problem.least_pms * problem.pm_cost + problem.due_date * problem.lateness_cost
    return Objective(taken_off=unavoidable)


def _value(problem: Problem, result: Result[Plan], clock: Clock) -> str:
    value = words.value("expected cost", result, tail="the wear that is left")
    what = "the paper's K"
    if problem.tail == "ongoing":
        what += " and a charge for that wear, which is no payment"
    return (
        f"{value} That is {what}. It counts from a due date of {clock.span(result.plan.due_date)} "
        "that allows for the unavoidable PMs, so a part can be negative."
    )


def _against_allowance(
    problem: Problem,
    result: Result[Plan],
    allowance: Result[Plan] | None,
    time_limit: float | None,
    clock: Clock,
) -> str:
    allowance = allowance or found_in_time(singlemachine.allowance, problem, time_limit)
    if allowance is None:
        return "The search for the best PM interval, to compare with, was stopped."
    if (interval := allowance.plan.interval) is None:
        upkeep = "which is to do no PM"
    elif allowance.method == "nearest":
        upkeep = f"a PM at the break nearest to an age of {clock.span(interval)}"
    else:
        upkeep = f"a PM before the age would pass {clock.span(interval)}"
    tuned = "after a short search" if allowance.status == "feasible" else "for them"
    rule = f"the jobs as listed and the best interval {tuned} ({upkeep})"
    charged, ours, theirs = _horizon.realised(problem, result, allowance)
    against = words.against(ours, theirs.objective, rule, luck=words.noise(result, allowance))
    return words.joined(against, charged)


def _upkeep(plan: Plan, clock: Clock) -> str:
    places = _horizon.pm_places(plan)
    upkeep = f"Maintain the machine {places}" if places else "Do no PM"
    if plan.interval is not None:
        upkeep += f" (no job may take its age past {clock.span(plan.interval)})"
    return upkeep


def _recovery(plan: Plan) -> str:
    if plan.rule == "own":
        return "After a failure, ask your rule again."
    if plan.next_pm_after is None:
        return "After a failure, plan again with the jobs that are left."
    return "After a failure, start that job again; the plan says where the next PM then goes."


def _plan_table(plan: Plan) -> pd.DataFrame:
    maintained = set(plan.pm_after)
    table: dict[str, Any] = {"position": range(1, len(plan.sequence) + 1)}
    if plan.pm_first:
        table["before"] = ["PM", *[None] * (len(plan.sequence) - 1)]
    table["job"], table["duration"] = plan.sequence, plan.durations
    table["then"] = ["PM" if job in maintained else None for job in plan.sequence]
    if plan.next_pm_after is not None:
        table["if_it_fails_next_pm_after"] = plan.next_pm_after
    return pd.DataFrame(table)


def _work_list(chart: Chart, notes: Notes) -> pd.DataFrame:
    parts = work_list.parts_at(chart.marks["name"] < 0, notes)
    return work_list.of_chart(chart, [work_list.machine(notes)] * len(chart.rows), parts)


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


def _spent(problem: Problem, plan: Plan) -> dict[str, float]:
    return {"pm": plan.pms * problem.pm_cost, "repair": plan.repairs * problem.repair_cost}


def _late(problem: Problem, plan: Plan, clock: Clock) -> Lead:
    return Lead(
        f"With failures, the last job is expected to end {clock.at(plan.makespan, ends=True)}. "
        f"Stops and repeated work delay it by {clock.span(plan.makespan - problem.work)}."
    )


def spending(problem: Problem, plan: Plan, spent: str = "spent") -> str:
    """Say what the plan costs with nothing taken off, which the paper's K does not."""
    pms, repairs = _spent(problem, plan).values()
    lateness = (plan.makespan - problem.work) * problem.lateness_cost
    return (
        f"The money that will really be {spent} is {words.amount(pms + repairs)}, on average: PM "
        f"{words.amount(pms)} and repair {words.amount(repairs)}. If all of the last job's delay "
        f"bears the lateness cost, it adds {words.amount(lateness)}, for "
        f"{words.amount(pms + repairs + lateness)} in all."
    )
