"""An order of jobs for a flow shop, in words and tables."""

from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from prodmaint import Result, flowshop, plots
from prodmaint._reader import notes_of
from prodmaint._reader.notes import DueDate
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, figure_of, with_notes
from prodmaint._show.cells import tidy
from prodmaint._show.charts.chart import Chart
from prodmaint._show.clock import Clock
from prodmaint._show.paragraphs import Lead
from prodmaint._show.report import Layout
from prodmaint.flowshop import Operation, Plan, Problem, Stop
from prodmaint.io import _budget
from prodmaint.io._front import Objective, notes_on
from prodmaint.io._json import document_of
from prodmaint.io.flowshop import _horizon
from prodmaint.io.flowshop._tables import settings, tables

# The most jobs times machines for which an allowance can be made and valued in a second.
_OPERATIONS_IN_A_SECOND = 40_000


def answer(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None = None,
    *,
    allowance: Result[Plan] | None = None,
    time_limit: float | None = 10,
) -> Answer:
    """Put a result into words, beside an ``allowance`` and the model's ``simple_policy``.

    By default the allowance is the best order for times that are stretched by the machines' mean
    downtime. Its search gets the ``time_limit``.
    """
    simple = simple or flowshop.simple_policy(problem)
    plan = result.plan
    clock = Clock.of(notes_of(problem), plan.makespan)
    goal, unit = objective(problem), _budget.unit_of(problem, problem.objective)
    value = _value(goal, result, unit)
    if problem.tail == "ongoing":
        value += " The tail is no payment, but the wear and delay that are left to later jobs."
    if failures := uncosted(problem, plan):
        value += f" {failures}"
    policy = "running the jobs as they are listed"
    against_simple = _horizon.within(problem, result, simple, policy) or words.comparison(
        result, simple.objective, policy, goal.maximise, unit=unit
    )
    against = _against_allowance(problem, result, allowance, time_limit)

    typed = _typed_due_dates(problem)

    def dated(frame: pd.DataFrame) -> pd.DataFrame:
        times = frame.columns.intersection(["end", "due"])
        frame = frame.assign(**{title: clock.dates(frame[title], ends=True) for title in times})
        if typed:
            frame["due"] = frame["job"].map({job: due.spelt() for job, due in typed.items()})
        return frame.drop(columns="due_date", errors="ignore")

    def as_typed(frame: pd.DataFrame) -> pd.DataFrame:
        spelt = {due.iso(): due.spelt() for due in typed.values()}
        return frame.assign(due=frame["due"].map(spelt)) if typed and "due" in frame else frame

    chart = cache(lambda: plots.flowshop.chart(plan).on(clock))
    made = Answer(
        title="Flow shop sequence",
        summary=[
            _decision(problem, plan, clock),
            _budget.lead(problem, _spent(problem, result), words.count(len(problem.jobs), "job")),
            _late(plan, clock),
            *_horizon.caveats(problem, result, time_limit),
            value,
            words.joined(against, against_simple),
            words.proof(result, unit=unit),
        ],
        tables={"plan": _order(plan, typed), "timetable": _timetable(plan)},
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: figure_of(chart()),
        caption="The jobs and the maintenance stops on each machine.",
        json=document_of(result),
        work_list=lambda: _work_list(plan, chart(), typed),
        _layout=Layout(
            clock=clock,
            chart=chart,
            views={"plan": dated, "timetable": None, "worklist": as_typed},
            lists=[machine.name for machine in problem.machines],
            own_titles=[machine.name for machine in problem.machines],
            work_note="A PM that starts during a job interrupts it, and the job's end allows for "
            "that. No time is set aside for failures.",
        ),
    )
    return with_notes(made, notes_on(problem, result))


def objective(problem: Problem) -> Objective:
    if problem.objective == "tardiness":
        return Objective("cost", "cost")
    return Objective(problem.objective, problem.objective, problem.objective == "profit")


def _spent(problem: Problem, result: Result[Plan]) -> dict[str, float]:
    """Return what is paid beside the work itself. A profit leaves the repairs out."""
    lines = zip(problem.machines, result.plan.timetables, strict=True)
    return {
        "maintenance": result.plan.maintenance_cost,
        "repair": sum(each.repair_cost * (table.expected_failures or 0) for each, table in lines),
        "tardiness": abs(result.breakdown.get("tardiness", 0)),
    }


def _value(goal: Objective, result: Result[Plan], unit: str) -> str:
    if not goal.maximise or result.breakdown["margin"]:
        return words.value(goal.of_a_plan, result, unit)
    costs = {kind: -part for kind, part in result.breakdown.items()}
    value = words.value("cost", replace(result, objective=-result.objective, breakdown=costs), unit)
    return (
        f"{value} The jobs earn no margin, so the figures below are costs with a minus sign. "
        "With --objective tardiness they have none."
    )


def _late(plan: Plan, clock: Clock) -> Lead:
    """Name the late jobs, the latest first."""
    ends = f"last job ends {clock.at(plan.makespan, ends=True)}"
    if all(each.due is None for each in plan.deliveries):
        return Lead(f"If nothing fails, the {ends}.")
    delays = {each.job: each.tardiness for each in plan.deliveries if each.tardiness}
    if not delays:
        return Lead(f"If nothing fails, no job is late, and the {ends}.")
    latest_first = sorted(delays, key=lambda job: -delays[job])
    late = [f"{job} by {clock.span(delays[job])}" for job in latest_first]
    are = "is" if len(late) == 1 else "are"
    working = ", in working time" if clock.calendar else ""
    jobs = words.count(len(late), "job")
    return Lead(f"{jobs} {are} late{working}: {words.listing(late, 5)}. The {ends}.")


def _against_allowance(
    problem: Problem, result: Result[Plan], allowance: Result[Plan] | None, time_limit: float | None
) -> str:
    if allowance is None:
        stops = (stop for table in result.plan.timetables for stop in table.stops)
        if not any(stop.end > stop.start for stop in stops):
            return "There is no downtime for a planner to allow for."
        if (allowance := _allowance(problem, time_limit, result.seed or 0)) is None:
            return "There was no time to compare this plan with one for the mean downtime."
    maximise, unit = objective(problem).maximise, _budget.unit_of(problem, problem.objective)
    rule = _rule(allowance) if isinstance(allowance, flowshop.Allowance) else "the given allowance"
    sentence = _horizon.within(problem, result, allowance, rule) or words.against(
        result, allowance.objective, rule, maximise, unit=unit
    )
    if not isinstance(allowance, flowshop.Allowance):
        return sentence
    gain = (result.objective - allowance.objective) * (1 if maximise else -1)
    if gain > words.rounding(result) and _had_less_effort(allowance, result):
        sentence += " That order had a shorter search than this plan, which may explain the gain."
    return sentence


def _allowance(problem: Problem, time_limit: float | None, seed: int) -> Result[Plan] | None:
    """Return None if there is no time for it. Ctrl-C here must not cost the plan."""
    operations = len(problem.jobs) * len(problem.machines)
    if time_limit is None or operations <= _OPERATIONS_IN_A_SECOND * max(time_limit, 0.2):
        with suppress(KeyboardInterrupt):
            return flowshop.allowance(problem, time_limit=time_limit, seed=seed)
    return None


def _rule(allowance: flowshop.Allowance) -> str:
    stretch = allowance.rule.stretch
    if stretch is None and allowance.plan.objective == "makespan":
        return "the best simple rule, which is the longest job first"
    if stretch is None:
        return "the best simple rule, which is the earliest due date first"
    if stretch == 0:
        return "the order for machines that never stop, which no stretch of the times improved"
    whose = "the line's" if allowance.rule.common else "each machine's"
    share = "" if stretch == 1 else f"{words.chance(stretch)} of "
    return f"the order for times that are stretched by {share}{whose} mean downtime"


def _had_less_effort(allowance: flowshop.Allowance, result: Result[Plan]) -> bool:
    if allowance.evaluations is None:
        return False
    if result.method == "exact":
        return True
    search = result.plan.convergence
    return search is not None and search.evaluations > allowance.evaluations


def _decision(problem: Problem, plan: Plan, clock: Clock) -> str:
    line = words.listing([machine.name for machine in problem.machines])
    if len(line) > 60:
        line = f"the {words.count(len(problem.machines), 'machine')}"
    order = f"Run the jobs in the order {words.briefly(plan.sequence)}, through {line}."
    if started := [job.name for job in problem.jobs if job.under_way]:
        order += f" Under way already: {words.briefly(started)}."
    stops = [(table.machine, stop) for table in plan.timetables for stop in table.stops]
    if not stops:
        return f"{order} No machine stops for maintenance."
    machine, first = min(stops, key=lambda pair: pair[1].start)
    return (
        f"{order} The machines make {words.count(len(stops), 'stop')} for PM or replacement; "
        f"the first is on {machine} {clock.at(first.start)}."
    )


def _typed_due_dates(problem: Problem) -> dict[str, DueDate]:
    """They hold only as long as nobody has changed the jobs' due times."""
    typed = notes_of(problem).due_dates
    times = {job.name: job.due for job in problem.jobs if job.due is not None}
    unchanged = all(job in typed and typed[job].time == time for job, time in times.items())
    return {job: typed[job] for job in times} if unchanged else {}


def _order(plan: Plan, typed: dict[str, DueDate]) -> pd.DataFrame:
    order = pd.DataFrame(
        [(n, d.job, d.end, d.due, d.tardiness) for n, d in enumerate(plan.deliveries, 1)],
        columns=["position", "job", "end", "due", "tardiness"],
    )
    order["tardiness"] = tidy(order["tardiness"].astype(float), plan.makespan)
    order["due"] = order["due"].astype(float)
    order["due_date"] = order["job"].map({job: due.iso() for job, due in typed.items()})
    return order.dropna(axis="columns", how="all")


def _work_list(plan: Plan, chart: Chart, typed: dict[str, DueDate]) -> pd.DataFrame:
    """Give each operation its job's due date."""
    if typed:
        dues = pd.Series(plan.sequence).map({job: due.iso() for job, due in typed.items()})
    else:
        times = np.array([each.due for each in plan.deliveries], dtype=float)
        dues = pd.Series(chart.clock.dates(times, ends=True))
    return work_list.of_chart(chart, more={"due": dues.reindex(chart.marks["name"])})


def _timetable(plan: Plan) -> pd.DataFrame:
    """Return what each machine does, in turn."""
    parts = []
    for table in plan.timetables:
        runs, stops = table.operations, table.stops
        events: list[Operation | Stop] = [*runs, *stops]
        starts = np.array([each.start for each in events], dtype=np.float64)
        ends = np.array([each.end for each in events], dtype=np.float64)
        kinds = ["job"] * len(runs) + [words.kind(stop.kind) for stop in stops]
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
    expected = f"{words.amount(sum(counts.values()))} of them"
    if len(counts) > 1:
        expected += f", {words.amount(counts[worst])} on {worst}"
    return (
        f"The {objective(problem).of_a_plan} leaves failures out: {because}. Expect {expected}. "
        "A lower threshold may improve it on paper alone."
    )


def repairs_count(problem: Problem) -> bool:
    """Say whether a failure changes the objective of a simulated run."""
    costs = problem.objective != "makespan"
    return any(m.repair_duration or (costs and m.repair_cost) for m in problem.machines)


def oldest_ages(problem: Problem, plan: Plan) -> dict[str, float]:
    """Return the greatest virtual age that each machine reaches."""
    oldest = {}
    for table in plan.timetables:
        left, oldest[table.machine] = table.operating_time, 0.0
        for cycle in table.cycles:
            oldest[table.machine] = max(oldest[table.machine], cycle.age + min(cycle.length, left))
            left -= cycle.length
    return oldest
