"""A schedule of PMs between jobs, in words and tables."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate, compress

import numpy as np
import pandas as pd

from prodmaint import Result, opportunistic, plots
from prodmaint._engine.proof import PRECISION
from prodmaint._reader import notes_of
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, figure_of, with_notes
from prodmaint._show.charts.chart import Chart
from prodmaint._show.clock import Clock
from prodmaint._show.paragraphs import Caveat
from prodmaint._show.report import Layout
from prodmaint.io import _budget
from prodmaint.io._front import found_in_time, notes_on
from prodmaint.io._json import document_of
from prodmaint.io.opportunistic._tables import settings, tables
from prodmaint.opportunistic import Component, Plan, Problem, Stop

# The share of a plan's cost that the paper's tail may leave out before the answer says so.
_NOTABLE = 0.02
# The most jobs and components for which a simple rule can be followed and valued in a second.
_ROWS_IN_A_SECOND = 5_000


def answer(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None = None,
    *,
    allowance: Result[Plan] | None = None,
    time_limit: float | None = 10,
    replan: Callable[[Problem], Result[Plan]] | None = None,
) -> Answer:
    """Put a result into words, beside an ``allowance`` and the model's ``simple_policy``.

    By default the allowance is the plan of the best simple rule, such as a common interval, which
    is tuned within the ``time_limit``.

    If the plan exploits the paper's tail, the answer has a caveat. Given a function that plans a
    problem, such as the model's ``solve``, it also says what the guarded tail would do.
    """
    simple = simple or opportunistic.simple_policy(problem)
    rows = len(problem.jobs) + len(problem.plant.components)
    if time_limit is None or rows <= _ROWS_IN_A_SECOND * max(time_limit, 0.2):
        allowance = allowance or found_in_time(opportunistic.allowance, problem, time_limit)
    plan, pause = result.plan, problem.plant.pm_duration
    work = sum(job.duration for job in problem.jobs)
    clock = Clock.of(notes_of(problem), max(work, plan.horizon) + pause * len(plan.stops), "hours")

    def dated(frame: pd.DataFrame) -> pd.DataFrame:
        if clock.calendar is None:
            return frame
        earlier_stops = pd.factorize(frame["after_job"].fillna(""))[0]
        return frame.assign(start=clock.dates(frame["hour"] + pause * earlier_stops))

    chart = cache(lambda: plots.opportunistic.chart(problem, plan, pause).on(clock))
    summary = _summary(problem, result, allowance, simple, clock, replan)
    made = Answer(
        title="PM between jobs",
        summary=[*summary, *_unplanned(problem, plan), *_unpaid(problem, plan)],
        tables=_plan_tables(problem, plan),
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: figure_of(chart()),
        caption="Each component's PMs along the jobs.",
        json=document_of(result),
        work_list=lambda: _work_list(problem, plan, chart()),
        _layout=Layout(
            clock=clock,
            chart=chart,
            views={"plan": dated},
            work_note="The times count each stop's duration, which the plan's production time does "
            "not. The PMs of one stop are done side by side. No time is set aside for failures.",
        ),
    )
    return with_notes(made, notes_on(problem, result))


def _summary(
    problem: Problem,
    result: Result[Plan],
    allowance: Result[Plan] | None,
    simple: Result[Plan],
    clock: Clock,
    replan: Callable[[Problem], Result[Plan]] | None,
) -> list[str]:
    plan, currency, spent = result.plan, _budget.currency(problem), _spent(problem, result)
    budget = _budget.lead(problem, spent, f"{clock.span(plan.horizon)} of production")
    value = words.value("expected cost", result, currency, tail="cycles unfinished at the horizon")
    value += (
        f" That is {plan.cost_rate:.6g} for each of {words.amount(plan.horizon)} production "
        f"{clock.unit}."
    )
    if clock.unit != "hours":
        value += f" Every time is in {clock.unit}, the plan's column hour too."
    if words.amount(sum(spent.values())) != words.amount(result.objective):
        value += (
            " The budget differs, since it counts only what is paid between the start and the "
            f"horizon, with repairs of {words.amount_of(spent['repair'], currency)}."
        )

    def whole(other: Result[Plan]) -> Result[Plan]:
        return replace(other, objective=other.objective + uncharged(problem, other.plan))

    refuted = any(
        result.objective < other.objective and whole(result).objective > whole(other).objective
        for other in filter(None, (allowance, simple))
    )
    caveat = _caveat(problem, result, uncharged(problem, plan), refuted, replan)
    if caveat:
        saving = _saving(whole(result), allowance and whole(allowance), whole(simple), clock.unit)
        saving = (
            "With the repairs of overdue components, which the formula leaves out, this plan costs "
            f"{words.amount_of(whole(result).objective, currency)}. The comparisons count those "
            f"repairs. {saving}"
        )
        proof = words.proof(result, " under the paper's formula")
    else:
        saving, proof = _saving(result, allowance, simple, clock.unit), words.proof(result)
    return [_decision(plan, clock), budget, *caveat, value, saving, proof]


def _spent(problem: Problem, result: Result[Plan]) -> dict[str, float]:
    """The objective counts repairs from before the start, and none in the unfinished cycles."""
    plan, repairs = result.plan, 0.0
    times, schedule = {stop.number: stop.time for stop in plan.stops}, plan.schedule
    for part in problem.plant.components:
        ages = np.diff([-part.age, *(times[k] for k in schedule[part.name]), plan.horizon])
        before, *cycles = part.lifetime.cumulative_hazard(np.append(part.age, ages)).tolist()
        repairs += part.repair_cost * (sum(cycles) - before)
    return {kind: result.breakdown[kind] for kind in ("downtime", "pm")} | {"repair": repairs}


def _saving(
    result: Result[Plan], allowance: Result[Plan] | None, simple: Result[Plan], unit: str
) -> str:
    if allowance is None:
        lead = "There was no time to compare this plan with the best simple rule."
    else:
        lead = words.against(result, allowance.objective, _rule(allowance, unit))
    if isinstance(allowance, opportunistic.Allowance) and allowance.cut_short:
        lead += " Only some of the simple rules were tried, so a better one may exist."
    policy = "doing each PM before the job in which it falls due"
    return f"{lead} {words.comparison(result, simple.objective, policy)}"


def _rule(allowance: Result[Plan], unit: str) -> str:
    if not isinstance(allowance, opportunistic.Allowance):
        return "the given allowance"
    rule = allowance.rule
    if not allowance.plan.stops:
        return "the best simple rule, which is to do no PM"
    if rule.kind == "own":
        return "the best simple rule, which keeps each component's own interval"
    if rule.kind == "threshold":
        return (
            f"the best simple rule, which stops when a component reaches {100 * rule.interval:.0f} "
            "% of its own interval and takes the older ones along"
        )
    interval = f"the best common interval, of {words.amount(float(f'{rule.interval:.3g}'))} {unit}"
    if rule.kind == "common":
        return interval
    return f"{interval}, with each component at a multiple of it"


def _unpaid(problem: Problem, plan: Plan) -> list[str]:
    """Name the components for which a stop of their own never pays."""
    unpaid = [name for name, interval in problem.plant.intervals.items() if not interval.pays]
    schedule, found = plan.schedule, []
    if never := [name for name in unpaid if not schedule[name]]:
        found.append(f"PM never pays for {words.listing(never)} alone, and none is planned.")
    if sharing := [name for name in unpaid if schedule[name]]:
        found.append(f"PM pays for {words.listing(sharing)} only at a shared stop.")
    return found


def _past_the_horizon(problem: Problem, plan: Plan) -> list[bool]:
    """Say of each job whether it ends after the horizon, from where on no PM is planned."""
    ends = accumulate(job.duration for job in problem.jobs)
    return [end > plan.horizon * (1 + PRECISION) for end in ends]


def _unplanned(problem: Problem, plan: Plan) -> list[str]:
    names = list(compress((job.name for job in problem.jobs), _past_the_horizon(problem, plan)))
    if not names:
        return []
    caveat = (
        f"Neither the PMs nor the budget cover the work past the horizon: "
        f"{words.plural('job', len(names))} {words.briefly(names)}. Plan again before then."
    )
    return [Caveat(caveat)]


def _work_list(problem: Problem, plan: Plan, chart: Chart) -> pd.DataFrame:
    past = pd.Series(_past_the_horizon(problem, plan))
    notes = past.map({True: "Goes past the horizon: PM is not planned yet"})
    places = [work_list.machine(notes_of(problem)), *problem.plant.intervals]
    return work_list.of_chart(chart, places, {"note": notes.reindex(chart.marks["name"])})


def _plan_tables(problem: Problem, plan: Plan) -> dict[str, pd.DataFrame]:
    intervals, schedule = problem.plant.intervals, plan.schedule
    # Where a name holds a comma, a list of names could be read in two ways.
    apart = any("," in name for name in intervals)
    stops = [
        (stop.after_job, stop.time, cell)
        for stop in plan.stops
        for cell in (stop.components if apart else [", ".join(stop.components)])
    ]
    components = [
        (name, best.age if best.pays else None, len(schedule[name]), plan.final_ages[name])
        for name, best in intervals.items()
    ]
    return {
        "plan": pd.DataFrame(stops, columns=["after_job", "hour", "maintain"]),
        "components": pd.DataFrame(
            components, columns=["component", "interval_alone", "pms", "age_at_horizon"]
        ),
    }


def oldest_ages(problem: Problem, plan: Plan) -> dict[str, float]:
    oldest = dict(plan.final_ages)
    renewed = {part.name: -part.age for part in problem.plant.components}
    for stop in plan.stops:
        for name in stop.components:
            oldest[name] = max(oldest[name], stop.time - renewed[name])
            renewed[name] = stop.time
    return oldest


def when(stop: Stop) -> str:
    return "before the first job" if stop.after_job is None else f"after job {stop.after_job}"


def _decision(plan: Plan, clock: Clock) -> str:
    if not plan.stops:
        return "Do no PM up to the horizon."
    first = plan.stops[0]
    date = f", {clock.at(first.time)}" if clock.calendar else ""
    stop = f"{when(first)}{date}, for {words.briefly(first.components)}"
    if len(plan.stops) == 1:
        return f"Stop for PM once: {stop}."
    return f"Stop for PM {len(plan.stops)} times. The first stop is {stop}."


def _overdue(problem: Problem, plan: Plan) -> list[Component]:
    """Return the components that end past their interval, if the paper's tail lets them off."""
    best, parts = problem.plant.intervals, problem.plant.components
    late = [part for part in parts if plan.final_ages[part.name] > best[part.name].age]
    return late if problem.tail == "paper" else []


def uncharged(problem: Problem, plan: Plan) -> float:
    """Return the cost of the repairs that the paper's tail leaves out."""
    hidden = 0.0
    for part in _overdue(problem, plan):
        due, age = problem.plant.intervals[part.name], plan.final_ages[part.name]
        before, after = part.lifetime.cumulative_hazard([due.age, age]).tolist()
        hidden += part.repair_cost * (after - before) - due.cost_rate * (age - due.age)
    return hidden


def _caveat(
    problem: Problem,
    result: Result[Plan],
    hidden: float,
    refuted: bool,
    replan: Callable[[Problem], Result[Plan]] | None,
) -> list[str]:
    """Say so if the plan is cheap only because the paper's tail undercharges."""
    best, ages = problem.plant.intervals, result.plan.final_ages
    overdue = _overdue(problem, result.plan)
    far = any(ages[part.name] > 2 * best[part.name].age for part in overdue)
    if not (far or refuted or hidden > _NOTABLE * result.objective):
        return []
    names = words.listing([part.name for part in overdue])
    caveat = (
        f"Take care: this plan exploits the paper's cost formula. It leaves {names} overdue at the "
        "horizon, and the formula does not charge for the repairs that this invites. For a plan "
        "to carry out, use --tail guarded"
    )
    if replan is None:
        return [Caveat(f"{caveat}.")]
    other = replan(replace(problem, tail="guarded"))
    stops = [f"{when(stop)} ({words.listing(stop.components, 5)})" for stop in other.plan.stops]
    does = f"stop for PM {words.listing(stops, 5)}" if stops else "do no PM"
    return [Caveat(f"{caveat}. That would {does}.")]
