"""Carry a saved plan's work, ages and stocks forward, for the next plan to start from."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from prodmaint import InvalidInputError, ProdmaintError
from prodmaint._reader import TableError, faults
from prodmaint._reader.units import TIME_UNITS
from prodmaint._show import words
from prodmaint.io import _done, _fitted
from prodmaint.io._execution import Arguments, Execution, Task
from prodmaint.io._front import front_of
from prodmaint.io._json import read_result

# These flags describe the old files, or name the old plan.
_SPENT = ("column", "ignore", "where", "encoding", "jobs_as", "unit", "costs", "plan")
# The title of the first of these names the currency.
_PRICES = ("setup_cost", "repair_cost", "pm_cost", "pm_cost_rate", "tardiness_cost")


def advance(
    folder: Path, problem: Any, flags: Mapping[str, Any], to: str
) -> tuple[Arguments, list[str]]:
    """Return the arguments of the command that plans from ``to``, and sentences on the past.

    The ``problem`` and the ``flags`` are those of the run that is saved in the folder.
    """
    if (kind := front_of(problem).execution) is None:
        raise ProdmaintError(f"{folder}: a plan of this model cannot be carried forward.")
    execution = kind(problem, read_result(folder / "result.json").plan, flags)
    asked, said = _time(execution, to.strip()), []
    time, finished = execution.moved_on(asked)
    if finished:
        said.append(
            f"Work is under way {execution.at(asked)}, so the moment moves on to the end of "
            f"{words.listing(finished, 5)}."
        )
    marks, files = _done.read(folder, execution)
    past = execution.before(time)
    skipped = _skipped(execution, set(past), marks)
    done = [task for task in past if task not in skipped]
    said.append(_account(execution, time, done, sorted(skipped), files))
    arguments = dict(flags) | dict.fromkeys(_SPENT) | execution.carried(time, done)
    for name, table in arguments.items():
        if isinstance(table, pd.DataFrame) and table.empty:
            end = execution.at(execution.end, ends=True)
            said.append(f"The work list ends {end}, so fill the table of {name} before you plan.")
    return _with_notes(arguments, execution, time), said


def _time(execution: Execution[Any, Any], to: str) -> float:
    time = (
        execution.end if to == "end" else execution.time_of(to, execution.flags.get("date_order"))
    )
    if time < 0:
        raise InvalidInputError("to", to, f"not lie before the plan's start, {execution.at(0)}")
    edges = (edge for task in execution.tasks for edge in (task.start, task.end))
    nearest = min(0.0, execution.end, *edges, key=lambda edge: abs(edge - time))
    if abs(nearest - time) <= execution.slack(nearest):
        return nearest
    calendar = execution.notes.calendar
    is_known = execution.may_stand_idle and (calendar is None or calendar.covers(time))
    if time > execution.end and not is_known:
        end = execution.at(execution.end, ends=True)
        raise InvalidInputError("to", to, f"not lie past the plan's end, {end}")
    return time


def _skipped(
    execution: Execution[Any, Any], past: set[Task], marks: Mapping[Task, _done.Mark]
) -> set[Task]:
    skipped = {task for task, mark in marks.items() if task in past and not mark.is_done}
    if work := sorted(task for task in skipped if not task.is_pm):
        raise TableError(
            f"{marks[work[0]].cell}: done is no, but only a PM can be skipped. To keep "
            f"{work[0].what} among the work that is left, advance only to its start, "
            f"{execution.at(work[0].start)}."
        )
    for task in sorted(marks.keys() - past):
        if marks[task].is_done or task.is_pm:
            faults.warn(
                f"{marks[task].cell}: this mark and any later ones have no effect, since "
                f"{task.name} ends only {execution.at(task.end, ends=True)}."
            )
            break
    return skipped


def _account(
    execution: Execution[Any, Any],
    time: float,
    done: list[Task],
    skipped: list[Task],
    files: list[str],
) -> str:
    text = (
        f"The next plan starts {execution.at(time)}, with {len(done):,} of the work list's "
        f"{words.count(len(execution.tasks), 'task')} done."
    )
    if skipped:
        each = [f"{task.name} {execution.at(task.start)}" for task in skipped]
        return f"{text} Skipped: {words.listing(each, 10)}."
    return f"{text} No PM is marked as skipped in {' or '.join(files) or 'any work list'}."


def _with_notes(arguments: Arguments, execution: Execution[Any, Any], time: float) -> Arguments:
    """Add what a problem has only in its notes: dates, units, names and the doubts of fits."""
    notes, currency = execution.notes, execution.notes.currency
    if notes.calendar is not None:
        arguments["start"] = str(notes.calendar.moments([time])[0])
        arguments["time_zone"] = notes.calendar.settings.get("time_zone")
    if notes.time_unit in TIME_UNITS:
        arguments["time_unit"] = notes.time_unit
    for name, table in arguments.items():
        if not isinstance(table, pd.DataFrame):
            continue
        table = table.copy()
        if "shape" in table and name != "fit":
            fits = {part: _fitted.in_problems_unit(fit) for part, fit in notes.fitted.items()}
            table = table.join(pd.DataFrame.from_dict(fits, orient="index"), on=table.columns[0])
        if "shape" in table and len(notes.units) == 1:
            table["unit"] = notes.units[0]
        if {"shape", "age"} <= set(table) and notes.calendar is not None:
            table["as_of"] = arguments["start"]
        if notes.time_unit not in ("", *TIME_UNITS) and "time_unit" not in table:
            table["time_unit"] = notes.time_unit  # No flag can name it.
        priced = next((role for role in _PRICES if role in table), None)
        if currency and priced:
            table, currency = table.rename(columns={priced: f"{priced} ({currency})"}), ""
        arguments[name] = table
    return arguments
