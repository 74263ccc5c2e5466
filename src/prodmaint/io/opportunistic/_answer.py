"""A schedule of PMs between jobs, in words and tables."""

from collections.abc import Callable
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
from prodmaint._show.paragraphs import Lead
from prodmaint._show.report import Layout
from prodmaint.io import _budget
from prodmaint.io._front import notes_on
from prodmaint.io._json import document_of
from prodmaint.io.opportunistic._horizon import Compared, review, when
from prodmaint.io.opportunistic._tables import settings, tables
from prodmaint.opportunistic import Plan, Problem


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

    If the end of the horizon changes the decision, the answer has a caveat. Under the ongoing tail,
    the comparisons are for the long run. For a plan that a rule made, they need ``replan``: the
    function that plans a problem by that rule.
    """
    compared, caveats = review(problem, result, allowance, simple, time_limit, replan)
    plan, pause = result.plan, problem.plant.pm_duration
    work = sum(job.duration for job in problem.jobs)
    clock = Clock.of(notes_of(problem), max(work, plan.horizon) + pause * len(plan.stops), "hours")

    def dated(frame: pd.DataFrame) -> pd.DataFrame:
        if clock.calendar is None:
            return frame
        earlier_stops = pd.factorize(frame["after_job"].fillna(""))[0]
        return frame.assign(start=clock.dates(frame["hour"] + pause * earlier_stops))

    chart = cache(lambda: plots.opportunistic.chart(problem, plan, pause).on(clock))
    summary = _summary(problem, result, compared, caveats, clock)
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
    problem: Problem, result: Result[Plan], compared: Compared, caveats: list[str], clock: Clock
) -> list[str]:
    plan, currency, spent = result.plan, notes_of(problem).currency, _spent(problem, result)
    budget = _budget.lead(problem, spent, f"{clock.span(plan.horizon)} of production")
    ongoing = problem.tail == "ongoing"
    tail = "wear left for later plans" if ongoing else "cycles unfinished at the horizon"
    value = words.value("expected cost", result, currency, tail=tail)
    value += (
        f" {'The budget' if ongoing else 'That'} is {plan.cost_rate:.6g} for each of "
        f"{words.amount(plan.horizon)} production {clock.unit}."
    )
    if clock.unit != "hours":
        value += f" Every time is in {clock.unit}, the plan's column hour too."
    if not ongoing and words.amount(sum(spent.values())) != words.amount(result.objective):
        value += (
            " The budget differs, since it counts only what is paid between the start and the "
            f"horizon, with repairs of {words.amount_of(spent['repair'], currency)}."
        )
    saving = _saving(compared, clock.unit)
    if compared.basis:
        basis = f"{compared.basis} {words.amount_of(compared.result.objective, currency)}."
        # A loss to a simple rule needs no second caveat if the horizon has one.
        saving = f"{basis} {saving}" if caveats else words.joined(basis, saving)
    proof = words.proof(
        result, " under the paper's formula" if caveats and problem.tail == "paper" else ""
    )
    return [_decision(plan, clock), budget, *caveats, value, saving, proof]


def _spent(problem: Problem, result: Result[Plan]) -> dict[str, float]:
    """The objective counts repairs from before the start, and none in the unfinished cycles."""
    plan, repairs = result.plan, 0.0
    times, schedule = {stop.number: stop.time for stop in plan.stops}, plan.schedule
    for part in problem.plant.components:
        ages = np.diff([-part.age, *(times[k] for k in schedule[part.name]), plan.horizon])
        before, *cycles = part.lifetime.cumulative_hazard(np.append(part.age, ages)).tolist()
        repairs += part.repair_cost * (sum(cycles) - before)
    return {kind: result.breakdown[kind] for kind in ("downtime", "pm")} | {"repair": repairs}


def _saving(compared: Compared, unit: str) -> str:
    result, allowance, simple, _ = compared
    if allowance is None:
        lead = "There was no time to compare this plan with the best simple rule."
    else:
        lead = words.against(result, allowance.objective, _rule(allowance, unit))
    if isinstance(allowance, opportunistic.Allowance) and allowance.cut_short:
        cut_short = "Only some of the simple rules were tried, so a better one may exist."
        lead = words.joined(lead, cut_short)
    policy = "doing each PM before the job in which it falls due"
    return words.joined(lead, words.comparison(result, simple.objective, policy))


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
    text = (
        "Neither the PMs nor the budget cover the work past the horizon: "
        f"{words.plural('job', len(names))} {words.briefly(names)}. Plan again before then."
    )
    return [Lead(text)]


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


def _decision(plan: Plan, clock: Clock) -> str:
    if not plan.stops:
        return "Do no PM up to the horizon."
    first = plan.stops[0]
    date = f", {clock.at(first.time)}" if clock.calendar else ""
    stop = f"{when(first)}{date}, for {words.briefly(first.components)}"
    if len(plan.stops) == 1:
        return f"Stop for PM once: {stop}."
    return f"Stop for PM {len(plan.stops)} times. The first stop is {stop}."
