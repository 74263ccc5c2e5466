"""A plan of opportunistic PM: the components to maintain after each job."""

import re
from functools import partial

from prodmaint import InvalidInputError, Result, opportunistic
from prodmaint._reader import Cell, Hints, Notes, Source, finish
from prodmaint._reader.cells import trimmed
from prodmaint._reader.numbers import is_missing
from prodmaint._show import words
from prodmaint.io import _plan_cells as cells
from prodmaint.io._front import Effort
from prodmaint.io._going_on import between
from prodmaint.io.opportunistic._horizon import caveats_of, going_on, when
from prodmaint.opportunistic import Plan, Problem


def read(
    source: Source, problem: Problem, hints: Hints, effort: Effort
) -> tuple[Result[Plan], Notes]:
    jobs = cells.Names("job", (job.name for job in problem.jobs))
    parts = cells.Names("component", (part.name for part in problem.plant.components))
    table = cells.table_of(source, hints, jobs, ["after_job", "maintain"], results=["hour"])
    numbers = {name: k for k, name in enumerate(jobs.names, 1)}
    widest = 1 + max(len(re.findall("[,;|\n]", name)) for name in parts.names)

    def stop(title: str, cell: Cell) -> int:
        return 0 if is_missing(cell) and not jobs.find(cell) else numbers[jobs.read(title, cell)]

    def listed(title: str, cell: Cell) -> list[str]:
        if name := parts.find(cell):
            return [name]
        return [] if is_missing(cell) else _split(parts, title, trimmed(cell), widest)

    if "after_job" in table:  # A 0 could be the first job, or the stop before it.
        jobs.check_numbers(table, table.cells("after_job"), whole=False)
    stops = table.values("after_job", stop, 0, blank=True)
    schedule: dict[str, set[int]] = {}
    for k, names in zip(stops, table.values("maintain", listed, [], blank=True), strict=True):
        for name in names:
            schedule.setdefault(name, set()).add(k)
    made, pms = set().union(*schedule.values()), sum(map(len, schedule.values()))
    table.layout = f"a plan, with {words.count(pms, 'PM')} at {words.count(len(made), 'stop')}"
    if 0 in made:
        table.remarks.append("a blank job as before the first")
    result = opportunistic.evaluate(problem, schedule)
    if beyond := len(made) - len(result.plan.stops):
        table.remarks.append(
            f"{beyond} of the stops without effect, as those after the horizon are"
        )
    return result, finish(table)


def differences(problem: Problem, given: Result[Plan], best: Result[Plan]) -> list[str]:
    ours, theirs = (sum(len(stop.components) for stop in each.plan.stops) for each in (given, best))
    extra = _not_in(given.plan, best.plan), _not_in(best.plan, given.plan)
    found = [
        f"Your plan has {words.count(ours, 'PM')} at {words.count(len(given.plan.stops), 'stop')}, "
        f"and the best plan {theirs} at {len(best.plan.stops)}. "
        + (cells.only_in(*extra, "PM") or "They are the same.")
    ]
    caveats = between(given, best, partial(going_on, problem))
    return found + (caveats or caveats_of(problem, given, None))


def _not_in(plan: Plan, other: Plan) -> list[str]:
    """Return, stop by stop, the PMs that the other plan lacks."""
    theirs = {stop.number: set(stop.components) for stop in other.stops}
    return [
        f"{when(stop)} ({words.listing(names, 5)})"
        for stop in plan.stops
        if (names := [name for name in stop.components if name not in theirs.get(stop.number, ())])
    ]


def _split(parts: cells.Names, title: str, text: str, widest: int) -> list[str]:
    """Cut a list into names, which may hold its separators: the longest that fits comes first."""
    marks = [found.start() for found in re.finditer("[,;|\n]", text)]
    starts, ends = [0, *(mark + 1 for mark in marks)], [*marks, len(text)]
    # From the back: for each piece, the first name in a reading of the rest, and the next piece.
    onward: dict[int, tuple[str, int]] = {len(starts): ("", 0)}
    for first in reversed(range(len(starts))):
        for last in reversed(range(first, min(first + widest, len(starts)))):
            piece = text[starts[first] : ends[last]]
            if last + 1 in onward and ((name := parts.find(piece)) or not piece.strip()):
                onward[first] = name or "", last + 1
                break
    if 0 not in onward:
        last = min(onward) - 1
        parts.read(title, text[starts[last] : ends[last]])
        raise InvalidInputError(title, text, "be a list of components")
    names, place = [], 0
    while place < len(starts):
        name, place = onward[place]
        if name:
            names.append(name)
    return names
