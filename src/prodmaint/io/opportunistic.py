"""Tables and answers for opportunistic PM."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from prodmaint import InvalidInputError, Result, opportunistic, plots
from prodmaint._reader import Hints, Pairs, Source, Table, Titles, columns, faults, finish, name
from prodmaint._reader.hints import flag
from prodmaint._show import words
from prodmaint._show.answer import Answer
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
    **options: Any,
) -> Problem:
    """Make a problem from its tables. The options are ``horizon`` and ``tail``.

    The components' two costs may be in a table of their own. Where the components are those of
    several units, as in the ages that ``fit`` writes, ``unit`` picks one.
    """
    hints = Hints(encoding, column, ignore, time_unit, date_order)
    required = ("component", "shape", "scale", *(_COSTS if costs is None else ()))
    parts = Table(components, "components", hints, required, ("age", "lifetime"))
    kinds, names = _names(parts, unit)
    faults.check_limit(parts.label, len(names), _MOST_COMPONENTS, "rows")
    lifetimes, ages = columns.lifetimes(parts), columns.ages(parts)
    if costs is None:
        extra, prices = [], columns.records(parts, *_COSTS)
    else:
        extra = [Table(costs, "costs", hints, ("component", *_COSTS), most=_MOST_COMPONENTS)]
        prices = _prices(extra[0], parts, kinds)
    work = Table(jobs, "jobs", hints, ("job", "duration"), most=_MOST_JOBS)
    job_rows = list(zip(work.names(), work.numbers("duration"), strict=True))
    if job_rows and not any(duration for _, duration in job_rows):
        work.fault(work.header_row, "every duration is 0, so there is nothing to plan")
    finish(parts, *extra, work)
    with parts.locating():
        made = [
            Component(each, lifetimes[j], age=ages[j], **prices[j]) for j, each in enumerate(names)
        ]
        plant = Plant(made, downtime_cost=downtime_cost, pm_duration=pm_duration)
        return Problem(plant, [Job(*row) for row in job_rows], **options)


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
    summary = [
        _decision(plan),
        f"{words.value('expected cost', result)} That is {plan.cost_rate:.6g} for each "
        f"of {words.amount(plan.horizon)} production hours.",
        words.comparison(
            result, simple.objective, "Doing each PM before the job in which it falls due"
        ),
        words.proof(result),
    ]
    unpaid = [name for name, interval in intervals.items() if not interval.pays]
    schedule = plan.schedule
    if never := [name for name in unpaid if not schedule[name]]:
        summary.append(f"PM never pays for {words.listing(never)} alone, and none is planned.")
    if sharing := [name for name in unpaid if schedule[name]]:
        summary.append(f"PM pays for {words.listing(sharing)} only at a shared stop.")
    summary[:0] = _caveat(problem, result, replan)

    stops = [(s.after_job, s.time, ", ".join(s.components)) for s in plan.stops]
    components = [
        (name, best.age if best.pays else None, len(schedule[name]), plan.final_ages[name])
        for name, best in intervals.items()
    ]
    return Answer(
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
        figure=lambda: plots.opportunistic.schedule(problem, result),
        caption="Each component's PMs along the jobs.",
        json=partial(result_json, result),
    )


def _names(parts: Table, unit: str | None) -> tuple[list[str], list[str]]:
    """Keep one unit's rows if asked to. Return each row's component, and a name of its own."""
    roles, units = parts.roles, []
    if roles.claim("unit"):
        units = parts.values("unit", name, "", blank=True)
    if unit is not None and not parts.faults.refused:
        known = list(dict.fromkeys(units))
        if (chosen := columns.resolve([unit], known)[0]) is None:
            wanted = f"be in the column unit of {parts.label}: {words.listing(known) or 'none is'}"
            raise InvalidInputError("unit", unit, wanted)
        parts.keep([each == chosen for each in units])
    names = kinds = parts.values("component", name, "")
    if unit is None and len(set(units)) > 1 and len(set(kinds)) < len(kinds):
        names = [f"{each} {kind}" for each, kind in zip(units, kinds, strict=True)]
        parts.ask(
            f"its {len(set(units))} units are planned as one line, which stops as a whole. To "
            f"plan one alone, add {flag('unit', units[0])}"
        )
    return kinds, parts.distinct(names)


def _prices(costs: Table, parts: Table, kinds: list[str]) -> list[dict[str, Any]]:
    names = costs.names()
    prices = dict(zip(names, columns.records(costs, *_COSTS), strict=True))
    found = columns.resolve(kinds, names)
    if not costs.faults.refused:
        for row, kind, match in zip(parts.row_numbers, kinds, found, strict=True):
            if kind and match is None:
                parts.fault(row, f"component {kind!r} has no row in {costs.label}")
    if idle := sorted(set(names) - set(found)):
        costs.ask(f"{parts.label} has no {words.listing(idle)}, so the plan has none either")
    return [prices.get(match or "", {}) for match in found]


def _when(stop: Stop) -> str:
    return "before the first job" if stop.after_job is None else f"after job {stop.after_job}"


def _decision(plan: Plan) -> str:
    if not plan.stops:
        return "Do no PM up to the horizon."
    first = plan.stops[0]
    return (
        f"Stop for PM {words.count(len(plan.stops), 'time')}, as the plan below lists. "
        f"The first stop is {_when(first)}, for {words.listing(first.components)}."
    )


def _caveat(
    problem: Problem, result: Result[Plan], replan: Callable[[Problem], Result[Plan]] | None
) -> list[str]:
    """Say so if the plan is cheap only because the paper's tail undercharges."""
    if problem.tail != "paper":
        return []
    plant, ages = problem.plant, result.plan.final_ages
    best = plant.intervals
    overdue = [part for part in plant.components if ages[part.name] > best[part.name].age]
    hidden = 0.0
    for part in overdue:
        due, age = best[part.name], ages[part.name]
        before, after = part.lifetime.cumulative_hazard([due.age, age]).tolist()
        hidden += part.repair_cost * (after - before) - due.cost_rate * (age - due.age)
    far = any(ages[part.name] > 2 * best[part.name].age for part in overdue)
    if not far and hidden <= _NOTABLE * result.objective:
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
    stops = [f"{_when(stop)} ({words.listing(stop.components, 5)})" for stop in other.plan.stops]
    does = f"stop for PM {words.listing(stops, 5)}" if stops else "do no PM"
    return [f"{caveat}. That would {does}, at an expected cost of {words.amount(other.objective)}."]
