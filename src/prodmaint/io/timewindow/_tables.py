"""A problem of time-window PM from its table of components, and back."""

import re
from functools import partial
from typing import Any, Literal

import pandas as pd

from prodmaint import InvalidInputError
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
)
from prodmaint._reader.calendar import Days, Moment, Shifts, read_calendar
from prodmaint._reader.cells import trimmed
from prodmaint._reader.header import nearest
from prodmaint.io import _components, _fitted
from prodmaint.lifetimes import Lifetime
from prodmaint.timewindow import Component, Problem

_AMOUNTS = (
    "repair_cost_rate",
    "repair_duration",
    "pm_cost_rate",
    "pm_duration",
    "disassembly_duration",
)
_SUMS = ("pm_cost", "repair_cost")
_SETTINGS = ("horizon", "downtime_cost", "disassembly_cost")
_MOST_COMPONENTS = 2_000


def read(
    components: Source,
    *,
    horizon: float,
    downtime_cost: float,
    disassembly_cost: float,
    tail: Literal["paper", "ongoing"] = "paper",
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
    parts = Table(components, "components", hints, required, optional, layouts=_SUMS)
    roles = _components.require_costs(parts, required, optional)
    kinds, names = _components.of_unit(parts, unit)
    lives = columns.lifetimes(parts)
    faults.check_limit(parts.label, len(names), _MOST_COMPONENTS, "rows")
    amounts, ages = columns.records(parts, *roles[-len(_AMOUNTS) :]), columns.ages(parts)
    for task in "pm", "repair":
        _components.into_rate(parts, amounts, task, [row[f"{task}_duration"] for row in amounts])
    fitted = _fitted.read(parts)
    before = _disassembly(parts, kinds, names)
    _fitted.ask_about_other_times(parts)
    notes = finish(parts, calendar=calendar)
    notes.fitted = _fitted.by_name(parts, names, lives, fitted)
    with parts.locating():
        made = tuple(
            Component(part, lives[j], after=before[j], age=ages[j], **amounts[j])
            for j, part in enumerate(names)
        )
        return notes.attached_to(Problem(made, horizon, downtime_cost, disassembly_cost, tail=tail))


def _disassembly(parts: Table, kinds: list[str], names: list[str]) -> list[tuple[str, ...]]:
    """Return the components that must come off before each one."""
    if "after" not in parts:
        _ask_about_a_column_of_components(parts, kinds)
    before = parts.values("after", partial(_predecessors, sorted({*kinds})), default=(), blank=True)
    # In a line of several units, each name starts with that of its unit.
    return [
        tuple(part.removesuffix(kind) + other for other in others)
        for part, kind, others in zip(names, kinds, before, strict=True)
    ]


def _ask_about_a_column_of_components(parts: Table, kinds: list[str]) -> None:
    roles = parts.roles
    for place in roles.free():
        typed = [part.strip() for text in roles.sample(place) for part in re.split("[|,;]", text)]
        if typed and all(columns.resolve(typed, kinds)) and typed != kinds:
            parts.ask(
                f"column {roles.titles[place]!r} names components, and is not used. If they "
                f"must come off first, add {roles.flag('after', place)}"
            )


def _predecessors(names: list[str], title: str, cell: Cell) -> tuple[str, ...]:
    typed = [name(title, part) for part in trimmed(cell).split("|") if part.strip()]
    found = columns.resolve(typed, names)
    if None in found:
        unknown = typed[found.index(None)]
        guess = nearest(unknown, names, 0.6)
        hint = f"did you mean {guess!r}?" if guess else "separate several with |"
        raise InvalidInputError(title, unknown, f"name a component ({hint})")
    return tuple(filter(None, found))


def tables(problem: Problem) -> dict[str, pd.DataFrame]:
    """Return the ``components`` table of a problem."""
    used = ["age"] if any(part.age for part in problem.components) else []
    table = columns.frame("component", problem.components, *_AMOUNTS, *used)
    return {"components": table.assign(after=["|".join(part.after) for part in problem.components])}


def settings(problem: Problem) -> dict[str, Any]:
    """Return the other arguments of :func:`read`."""
    found = {field: getattr(problem, field) for field in _SETTINGS}
    return found if problem.tail == "paper" else found | {"tail": problem.tail}


def lifetimes(problem: Problem) -> dict[str, Lifetime]:
    return {part.name: part.lifetime for part in problem.components}
