"""Tables and answers for time-window PM."""

import math
import re
from functools import cache, partial
from typing import Any

import pandas as pd

from prodmaint import InvalidInputError, Result, plots, timewindow
from prodmaint._reader import (
    Cell,
    Hints,
    Pairs,
    Source,
    Table,
    Titles,
    columns,
    faults,
    finish,
    name,
    notes_of,
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._reader.cells import trimmed
from prodmaint._reader.header import nearest
from prodmaint._show import words, work_list
from prodmaint._show.answer import Answer, figure_of, with_notes
from prodmaint._show.clock import Clock
from prodmaint._show.report import Layout
from prodmaint.io import _components, _fitted
from prodmaint.io._json import result_json
from prodmaint.timewindow import Component, Plan, Policy, Problem

__all__ = ["answer", "read", "settings", "tables"]

_AMOUNTS = (
    "repair_cost_rate",
    "repair_duration",
    "pm_cost_rate",
    "pm_duration",
    "disassembly_duration",
)
_SETTINGS = ("horizon", "downtime_cost", "disassembly_cost")
_MOST_COMPONENTS = 2_000


def read(
    components: Source,
    *,
    horizon: float,
    downtime_cost: float,
    disassembly_cost: float,
    encoding: str | None = None,
    column: Pairs = None,
    ignore: Titles = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    where: Pairs = None,
    unit: str | None = None,
    start: Moment | None = None,
    shifts: Shifts = None,
    closed: Days = None,
    time_zone: str | None = None,
) -> Problem:
    """Make a problem from its table.

    Where the components are those of several units, as in the ages that ``fit`` writes, ``unit``
    picks one.
    """
    required = ("component", "shape", "scale", *_AMOUNTS)
    hints = Hints(encoding, column, ignore, time_unit, date_order, where)
    calendar = read_calendar(start, shifts, closed, time_zone, date_order)
    optional = ("after", "lifetime")
    parts = Table(components, "components", hints, required, optional)
    (kinds, names), lifetimes = _components.of_unit(parts, unit), columns.lifetimes(parts)
    faults.check_limit(parts.label, len(names), _MOST_COMPONENTS, "rows")
    amounts, ages = columns.records(parts, *_AMOUNTS), columns.ages(parts)
    fitted = _fitted.read(parts)
    for p in parts.roles.free() if "after" not in parts else ():
        typed = [part.strip() for text in parts.roles.sample(p) for part in re.split("[|,;]", text)]
        if typed and all(columns.resolve(typed, kinds)) and typed != kinds:
            parts.ask(
                f"column {parts.roles.titles[p]!r} names components, and is not used. If they "
                f"must come off first, add {parts.roles.flag('after', p)}"
            )
    before = parts.values("after", partial(_predecessors, sorted({*kinds})), default=(), blank=True)
    # In a line of several units, each name starts with that of its unit.
    before = [
        tuple(each.removesuffix(kind) + other for other in others)
        for each, kind, others in zip(names, kinds, before, strict=True)
    ]
    _fitted.ask_about_other_times(parts)
    notes = finish(parts, calendar=calendar)
    fits, label = dict(zip(names, zip(lifetimes, fitted, strict=True), strict=True)), parts.label

    def doubts(result: Result[Plan]) -> list[str]:
        due = zip(names, ages, result.plan.policy.intervals or (), strict=False)
        reached = {each: max(age, min(pm or math.inf, age + horizon)) for each, age, pm in due}
        return _fitted.doubts(label, fits, reached)

    notes.uncertainties = _fitted.uncertainties(fits)
    notes.doubts = doubts
    with parts.locating():
        made = tuple(
            Component(each, lifetimes[j], after=before[j], age=ages[j], **amounts[j])
            for j, each in enumerate(names)
        )
        return notes.kept_for(Problem(made, horizon, downtime_cost, disassembly_cost))


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``components`` table of a problem."""
    used = ["age"] * any(part.age for part in problem.components)
    table = columns.frame("component", problem.components, *_AMOUNTS, *used)
    return {"components": table.assign(after=["|".join(part.after) for part in problem.components])}


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    return {field: getattr(problem, field) for field in _SETTINGS}


def answer(problem: Problem, result: Result[Plan], simple: Result[Plan] | None = None) -> Answer:
    """Put a result into words, beside that of the model's ``simple_policy``."""
    simple = simple or timewindow.simple_policy(problem)
    plan, policy = result.plan, result.plan.policy
    notes = notes_of(problem)
    # The planned stops are not known yet. Twice the mean of all stops allows for them.
    clock = Clock.of(notes, plan.horizon + 2 * plan.downtime.mean, "hours")
    names = [part.name for part in problem.components]
    intervals = policy.intervals or ()
    at_failure = policy.window if policy.failure_window is None else policy.failure_window
    decision = "Maintain each component at the age in the plan below"
    if result.method == "own":
        decision += " at the latest, and at each stop those that your rule chooses"
    elif policy.from_ages or policy.failure_from_ages:
        decision += ", or at any stop from the age that the plan gives for that"
    elif not any(intervals):
        decision = "Do no PM: repair each component when it fails"
    elif policy.window or at_failure:
        decision += (
            ". Whenever the machine stops, also maintain each component whose PM is due within "
            f"{words.amount(policy.window)} operating {clock.unit}"
        )
        if at_failure != policy.window:
            decision += f", or within {words.amount(at_failure)} if the stop is for a failure"
    else:
        decision += ", and bring none forward"
    pairs = zip(problem.components, intervals, strict=True)
    if overdue := [part.name for part, due in pairs if due is not None and part.age >= due]:
        decision += f". Start with a stop for what is overdue: {words.briefly(overdue)}"
    summary = [
        f"{decision}.",
        f"{words.value('expected cost', result)} Over the horizon, expect "
        f"{words.amount(plan.stops.mean)} stops, {words.amount(plan.failures.mean)} of them "
        f"for a failure, and an availability of {plan.availability.mean:.2%}.",
        words.comparison(result, simple.objective, "Bringing no PM forward"),
        words.proof(result),
    ]
    never = [each for each, age in zip(names, intervals, strict=True) if age is None]
    if never and not (policy.from_ages or policy.failure_from_ages):
        summary.append(f"PM never pays for {words.listing(never)} alone, so none is planned.")

    stops = partial(timewindow.planned_stops, problem, policy)
    chart = cache(lambda: plots.timewindow.chart(problem, stops()).on(clock))
    made = Answer(
        title="PM intervals and time window",
        summary=summary,
        tables={"plan": plan_table(problem, policy)},
        inputs=partial(tables, problem),
        settings=settings(problem),
        figure=lambda: figure_of(chart()),
        caption="Each component's PMs up to the horizon, if nothing fails.",
        json=partial(result_json, result),
        work_list=lambda: work_list.of_chart(chart()),
        _layout=Layout(
            clock=clock,
            chart=chart,
            work_note="These are the PMs if nothing fails"
            + " and your rule brings none forward" * (result.method == "own")
            + ", and each has the start and end of its whole stop. After a failure, go by the "
            "ages in the plan.",
        ),
    )
    return with_notes(made, notes, result)


def plan_table(problem: Problem, policy: Policy) -> pd.DataFrame:
    ages = pd.Series(policy.intervals, dtype=float)
    at_failure = policy.window if policy.failure_window is None else policy.failure_window
    table = {"component": [part.name for part in problem.components], "pm_at_age": ages}
    for title, own, window in (
        ("at_a_stop_from_age", policy.from_ages, policy.window),
        ("at_a_failure_from_age", policy.failure_from_ages, at_failure),
    ):
        table[title] = pd.Series(own, dtype=float) if own else (ages - window).clip(lower=0)
    return pd.DataFrame(table)


def _predecessors(names: list[str], title: str, cell: Cell) -> tuple[str, ...]:
    typed = [name(title, part) for part in trimmed(cell).split("|") if part.strip()]
    found = columns.resolve(typed, names)
    for unknown in (each for each, match in zip(typed, found, strict=True) if match is None):
        guess = nearest(unknown, names, 0.6)
        hint = f"did you mean {guess!r}?" if guess else "separate several with |"
        raise InvalidInputError(title, unknown, f"name a component ({hint})")
    return tuple(filter(None, found))
