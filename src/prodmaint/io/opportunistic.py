"""Tables and answers for opportunistic PM."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import pandas as pd

from prodmaint import Result, opportunistic, plots
from prodmaint._reader import Hints, Pairs, Source, Table, Titles, columns, faults, finish, notes_of
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, figure_of, with_notes
from prodmaint._show.clock import Clock
from prodmaint._show.report import Layout
from prodmaint.io import _components, _fitted
from prodmaint.io._json import result_json
from prodmaint.opportunistic import Component, Job, Plan, Plant, Problem, Stop

__all__ = ["answer", "read", "settings", "tables"]

_COSTS = ("pm_cost_rate", "repair_cost")
_MOST_COMPONENTS, _MOST_JOBS = 10_000, 20_000
# The share of a plan's cost that the paper's tail may leave out before the answer says so.
_NOTABLE = 0.02


def read(
    components: Source,
    jobs: Source,
    *,
    downtime_cost: float,
    pm_duration: float,
    costs: Source | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Pairs = None,
    start: Moment | None = None,
    shifts: Shifts = None,
    closed: Days = None,
    time_zone: str | None = None,
    **options: Any,
) -> Problem:
    """Make a problem from its tables. The options are ``horizon`` and ``tail``.

    The components' two costs may be in a table of their own. Where the components are those of
    several units, as in the ages that ``fit`` writes, ``unit`` picks one.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    calendar = read_calendar(start, shifts, closed, time_zone, date_order)
    required = ("component", "shape", "scale", *(_COSTS if costs is None else ()))
    parts = Table(components, "components", hints, required, ("age", "lifetime"))
    kinds, names = _components.of_unit(parts, unit)
    faults.check_limit(parts.label, len(names), _MOST_COMPONENTS, "rows")
    lifetimes, ages = columns.lifetimes(parts), columns.ages(parts)
    if costs is None:
        extra, prices = [], columns.records(parts, *_COSTS)
    else:
        extra = [Table(costs, "costs", hints, ("component", *_COSTS), most=_MOST_COMPONENTS)]
        prices = _components.prices(extra[0], parts, kinds, *_COSTS)
    fitted = _fitted.read(parts)
    work = Table(jobs, "jobs", hints, ("job", "duration"), most=_MOST_JOBS)
    job_rows = list(zip(work.names(), work.numbers("duration"), strict=True))
    if job_rows and not any(duration for _, duration in job_rows):
        work.fault(work.header_row, "every duration is 0, so there is nothing to plan")
    _fitted.ask_about_other_times(parts, *extra, work)
    notes = finish(parts, *extra, work, calendar=calendar)
    fits, label = dict(zip(names, zip(lifetimes, fitted, strict=True), strict=True)), parts.label
    starts = dict(zip(names, ages, strict=True))
    notes.uncertainties = _fitted.uncertainties(fits)
    notes.doubts = lambda result: _fitted.doubts(label, fits, _oldest_ages(starts, result.plan))
    with parts.locating():
        made = [
            Component(each, lifetimes[j], age=ages[j], **prices[j]) for j, each in enumerate(names)
        ]
        plant = Plant(made, downtime_cost=downtime_cost, pm_duration=pm_duration)
        return notes.kept_for(Problem(plant, [Job(*row) for row in job_rows], **options))


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``components`` and ``jobs`` tables of a problem."""
    return {
        "components": columns.frame("component", problem.plant.components, *_COSTS, "age"),
        "jobs": columns.frame("job", problem.jobs, "duration"),
    }


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    costs = {"downtime_cost": problem.plant.downtime_cost, "pm_duration": problem.plant.pm_duration}
    return costs | {"horizon": problem.horizon, "tail": problem.tail}


def answer(
    problem: Problem,
    result: Result[Plan],
    simple: Result[Plan] | None = None,
    *,
    replan: Callable[[Problem], Result[Plan]] | None = None,
) -> Answer:
    """Put a result into words, beside that of the model's ``simple_policy``.

    If the plan exploits the paper's tail, the answer starts with that. Given a function that plans
    a problem, such as the model's ``solve``, it also says what the guarded tail would do.
    """
    simple = simple or opportunistic.simple_policy(problem)
    plan, intervals = result.plan, problem.plant.intervals
    notes = notes_of(problem)
    pause, work = problem.plant.pm_duration, sum(job.duration for job in problem.jobs)
    clock = Clock.of(notes, max(work, plan.horizon) + pause * len(plan.stops), "hours")
    unit = clock.unit
    hidden, theirs = uncharged(problem, plan), uncharged(problem, simple.plan)
    refuted = (
        result.objective < simple.objective
        and result.objective + hidden > simple.objective + theirs
    )
    caveat = _caveat(problem, result, hidden, refuted, replan)
    value = words.value("expected cost", result, tail="cycles unfinished at the horizon")
    policy = "Doing each PM before the job in which it falls due"
    summary = [
        _decision(plan, clock),
        f"{value} That is {plan.cost_rate:.6g} for each "
        f"of {words.amount(plan.horizon)} production {unit}."
        + f" Every time is in {unit}, the plan's column hour too."
        * (unit != "hours"),
        words.comparison(
            replace(result, objective=result.objective + hidden),
            simple.objective + theirs,
            f"With those repairs counted, {policy[0].lower()}{policy[1:]}",
        )
        if caveat
        else words.comparison(result, simple.objective, policy),
        words.proof(result, " under the paper's formula" * bool(caveat)),
    ]
    unpaid = [name for name, interval in intervals.items() if not interval.pays]
    schedule = plan.schedule
    if never := [name for name in unpaid if not schedule[name]]:
        summary.append(f"PM never pays for {words.listing(never)} alone, and none is planned.")
    if sharing := [name for name in unpaid if schedule[name]]:
        summary.append(f"PM pays for {words.listing(sharing)} only at a shared stop.")
    summary[:0] = caveat

    # Where a name holds a comma, a list of names could be read in two ways.
    apart = any("," in name for name in intervals)
    stops = [
        (s.after_job, s.time, cell)
        for s in plan.stops
        for cell in (s.components if apart else [", ".join(s.components)])
    ]
    components = [
        (name, best.age if best.pays else None, len(schedule[name]), plan.final_ages[name])
        for name, best in intervals.items()
    ]

    def dated(frame: pd.DataFrame) -> pd.DataFrame:
        if clock.calendar is None:
            return frame
        earlier_stops = pd.factorize(frame["after_job"].fillna(""))[0]
        return frame.assign(start=clock.dates(frame["hour"] + pause * earlier_stops))

    chart = cache(lambda: plots.opportunistic.chart(problem, plan, pause).on(clock))

    made = Answer(
        title="PM between jobs",
        summary=summary,
        tables={
            "plan": pd.DataFrame(stops, columns=["after_job", "hour", "maintain"]),
            "components": pd.DataFrame(
                components, columns=["component", "interval_alone", "pms", "age_at_horizon"]
            ),
        },
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: figure_of(chart()),
        caption="Each component's PMs along the jobs.",
        json=partial(result_json, result),
        work_list=lambda: work_list.of_chart(chart(), [work_list.MACHINE, *intervals]),
        _layout=Layout(
            clock=clock,
            chart=chart,
            views={"plan": dated},
            work_note="The times count each stop's duration, which the plan's production time does "
            "not. The PMs of one stop are done side by side. No time is set aside for failures.",
        ),
    )
    return with_notes(made, notes, result)


def _oldest_ages(starts: dict[str, float], plan: Plan) -> dict[str, float]:
    """Return the greatest age to which the plan lets each component run."""
    oldest, renewed = dict(plan.final_ages), {each: -age for each, age in starts.items()}
    for stop in plan.stops:
        for each in stop.components:
            oldest[each], renewed[each] = max(oldest[each], stop.time - renewed[each]), stop.time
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
        "horizon, and the formula does not charge for that. With the repairs that it invites, it "
        f"costs {words.amount(result.objective + hidden)}. For a plan to carry out, use --tail "
        "guarded"
    )
    if replan is None:
        return [f"{caveat}."]
    other = replan(replace(problem, tail="guarded"))
    stops = [f"{when(stop)} ({words.listing(stop.components, 5)})" for stop in other.plan.stops]
    does = f"stop for PM {words.listing(stops, 5)}" if stops else "do no PM"
    return [f"{caveat}. That would {does}, at an expected cost of {words.amount(other.objective)}."]
