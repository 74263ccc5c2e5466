"""The column ``done`` of a saved work list, in which a planner says what was skipped."""

import math
from bisect import bisect_left
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from prodmaint import InvalidInputError
from prodmaint._reader import Cell, Hints, Table, TableError, finish, name, vocabulary
from prodmaint._reader.cells import trimmed
from prodmaint._reader.columns import squeezed
from prodmaint._reader.numbers import NumberError
from prodmaint._reader.table import word
from prodmaint.io._execution import Execution, Task

# The last is what a spreadsheet may make of the second.
_SOURCES = {"plan.xlsx": ":worklist", "worklist.csv": "", "worklist.xlsx": ""}
_COLUMNS = ("start", "where", "what")
_ANSWERS = dict.fromkeys(vocabulary.CELLS["pm"], True) | dict.fromkeys(
    vocabulary.CELLS["no_pm"], False
)


class Mark(NamedTuple):
    is_done: bool
    cell: str
    """Its file and row."""


def read(folder: Path, execution: Execution[Any, Any]) -> tuple[dict[Task, Mark], list[str]]:
    """Return the marks in all of a folder's work lists, and the names of those files."""
    files = [file for file in _SOURCES if (folder / file).exists()]
    marks: dict[Task, Mark] = {}
    for file in files:
        for task, mark in _marks(f"{folder / file}{_SOURCES[file]}", execution):
            if (other := marks.setdefault(task, mark)).is_done != mark.is_done:
                raise TableError(f"{other.cell} and {mark.cell} differ on whether it was done.")
    return marks, files


def _marks(source: str, execution: Execution[Any, Any]) -> list[tuple[Task, Mark]]:
    names = {task.what for task in execution.tasks}
    table = Table(source, "work list", Hints(), _COLUMNS, ("done",), plan_for=names)
    if not all(role in table for role in _COLUMNS):
        raise TableError(f"{table.label}: it needs the columns start, where and what, as saved.")
    answers = table.values("done", _is_done, blank=True)
    for position in table.roles.free():
        table.roles.settled.add(position)
        if "no" in map(word, set(table.cells(position))):
            title = table.titles[position]
            table.ask(f"column {title!r} has a no, but only a column called done is read")
    marks = []
    if not table.faults:
        tasks = _tasks(table, execution)
        for row, task, is_done in zip(table.row_numbers, tasks, answers, strict=True):
            if is_done is None:
                continue
            if task is None:
                table.fault(row, "it is no task of the plan. Keep start, where and what as saved")
            else:
                marks.append((task, Mark(is_done, f"{table.label}, row {row}")))
        _ask_about_changes(table, tasks, execution)
    finish(table)
    return marks


def _is_done(title: str, cell: Cell) -> bool:
    if word(cell) not in _ANSWERS:
        raise InvalidInputError(title, trimmed(cell), "be yes, no or blank")
    return _ANSWERS[word(cell)]


def _tasks(table: Table, execution: Execution[Any, Any]) -> list[Task | None]:
    """Find each row's task. A spreadsheet may have sorted the rows, and rewritten their dates."""
    by_name: dict[tuple[str, str], list[Task]] = {}
    for task in execution.tasks:
        by_name.setdefault((task.what, task.where), []).append(task)
    for (what, where), alike in list(by_name.items()):
        by_name.setdefault((_loose(what), _loose(where)), alike)
    rows = list(zip(*(table.values(role, name, "", blank=True) for role in _COLUMNS), strict=True))

    def time_of(start: str, order: str) -> float:
        with suppress(InvalidInputError):
            return execution.time_of(start, order)
        with suppress(InvalidInputError, NumberError):
            return execution.time_of(str(table.number(start)), order)
        return math.nan

    def find(row: tuple[str, ...], order: str) -> Task | None:
        start, where, what = row
        names = (what, where), (what, ""), (_loose(what), _loose(where)), (_loose(what), "")
        alike, time = next(filter(None, map(by_name.get, names)), []), time_of(start, order)
        after = bisect_left(alike, time, key=lambda task: task.start)
        near = [
            task
            for task in alike[max(after - 1, 0) : after + 1]
            if abs(task.start - time) <= execution.slack(task.start)
        ]
        return min(near, key=lambda task: abs(task.start - time), default=None)

    day_first = [find(row, "dmy") for row in rows]
    if None not in day_first:
        return day_first
    return min(day_first, [find(row, "mdy") for row in rows], key=lambda found: found.count(None))


def _loose(text: str) -> str:
    """A spreadsheet turns 007 into 7."""
    return squeezed(text).lstrip("0")


def _ask_about_changes(
    table: Table, found: list[Task | None], execution: Execution[Any, Any]
) -> None:
    """A planner may add a row for work that was done, or delete that of a PM that was not."""
    if None in found:
        row = table.row_numbers[found.index(None)]
        table.ask(f"row {row} is no task of the plan, and has no effect")
    listed = set(found)
    if lacking := [task for task in execution.tasks if task.is_pm and task not in listed]:
        table.ask(
            f"it lacks the PM {execution.at(lacking[0].start)}. A PM counts as skipped only if "
            "its row has no in the column done"
        )
