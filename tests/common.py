"""What a model brings to the tests that all models share.

A model's ``tests/MODEL/cases.py`` defines ``CASES``. The least that it can say is::

    from tests.common import Cases

    CASES = Cases(status="optimal")

Most common tests then run on the example of its paper. Each other one runs for the models that
bring its input.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

from prodmaint import Result
from prodmaint._base.models import MODELS
from prodmaint.lifetimes import Lifetime

Problem = Any
# It takes a shape and a scale.
MakeLifetime = Callable[[float, float], Lifetime]


class Command:
    """A command line, and the tables that it finds as a.csv, b.csv and c.csv. A | ends a row."""

    def __init__(self, line: str, *tables: str) -> None:
        self.line, self.tables = line, tables

    def with_flags(self, flags: str) -> "Command":
        return Command(f"{self.line} {flags}", *self.tables)

    def files(self) -> dict[str, str]:
        texts = (table.replace("|", "\n") for table in self.tables)
        return dict(zip("abc", texts, strict=False))


@dataclass(frozen=True, kw_only=True)
class Cases:
    """A model's inputs to the common tests. Only ``status`` is required."""

    # The paper's example. These change tests that run for every model.
    status: str
    """The status of the command's answer to the example."""
    objective: float | None = None
    """That answer's objective, to three decimals."""
    quick_flags: str = ""
    """Flags that spare the example's command a long search."""
    planned: Callable[[Problem], tuple[Problem, Result[Any]]] | None = None
    """Turns the example into a problem and a plan to simulate, where ``solve`` will not do."""
    parts: Callable[[Problem], Sequence[Any]] | None = None
    """Gives a problem's named parts, where each has a lifetime of its own."""
    chances: Collection[str] = ()
    """The keys that the model adds to the JSON of ``--simulate``."""
    value_as_written: Callable[[Problem, Result[Any]], float] | None = None
    """Values a plan as its file has it, where the file cannot say how it reacts to failures."""

    # Commands on small tables.
    known_values: Sequence[tuple[Command, float]] = ()
    """Each with its objective, worked out by hand."""
    bad_inputs: Sequence[tuple[Command, str]] = ()
    """Each with a part of the error that refuses it."""
    plans_by_hand: Sequence[tuple[Command, str, float]] = ()
    """Each with a table for ``--plan``, and that plan's objective."""
    bad_plans: Sequence[tuple[Command, str, str]] = ()
    """Each with a table for ``--plan``, and a part of the error that refuses it."""
    suggestions: Sequence[tuple[Command, str, float]] = ()
    """Each with the flag that its message suggests, and the objective with that flag."""
    mentions: Sequence[str] = ()
    """Words of each message in the model's ``io`` that names a flag, and suggests none."""
    command_with_names: Callable[[Sequence[str]], Command] | None = None
    """Gives a command whose answer and plan have all of these names."""
    command_with_fit: Callable[[pd.DataFrame], Command] | None = None
    """Gives a command whose lifetime is the one in this table, also found as fitted/fits.csv."""

    # Problems in Python.
    problem_with_names: Callable[[Sequence[str]], Problem] | None = None
    """Gives a small problem that takes its names from these eight."""
    quick_plan: Callable[[Problem], Result[Any]] | None = None
    """Plans such a problem, where ``solve`` will not do."""
    read_options: Mapping[str, Any] = field(default_factory=dict)
    """What ``io.read_plan`` needs to value that plan in the same way."""
    answer_with_lifetime: Callable[[MakeLifetime], Any] | None = None
    """Gives the numbers of an answer in which every lifetime is made by this function."""

    # The book and the report.
    table_to_shorten: str | None = None
    """The example's table whose first two rows give a lower objective, for ``your_data``."""
    slider: Callable[[float], tuple[float, int]] | None = None
    """Gives the first objective, and the number of PMs, at a position of the overview's slider."""
    plant_flags: str = ""
    """Flags that quickly plan the tables of ``plant`` in ``benchmarks/models/MODEL.py``."""
    check_marks: Callable[[set[tuple[str, str]]], None] | None = None
    """Checks the tips of those plans' charts, where its marks are not the work list's rows."""


def _has_cases(model: str) -> bool:
    return (Path(__file__).parent / model / "cases.py").exists()


def cases(model: str) -> Cases:
    if not _has_cases(model):
        pytest.fail(f"Write tests/{model}/cases.py, as tests/common.py describes.", pytrace=False)
    return import_module(f"tests.{model}.cases").CASES


def models_with(name: str) -> list[str]:
    """Return the models that bring this optional input."""
    # A model without its file fails in its own tests. Failing here would stop all the others.
    return [model for model in MODELS if _has_cases(model) and getattr(cases(model), name)]


def rows_of(name: str) -> list[Any]:
    """Return all models' rows of this input, as the parameters of a test."""
    return [
        pytest.param(*row, id=f"{model}-{row[-1]}")
        for model in models_with(name)
        for row in getattr(cases(model), name)
    ]


def package(model: str) -> Any:
    return import_module(f"prodmaint.{model}")


def example(model: str) -> Problem:
    return import_module(f"prodmaint.papers.{MODELS[model].paper}").example()


@cache
def planned(model: str) -> tuple[Problem, Result[Any]]:
    """Return a problem and a plan to simulate."""
    problem = example(model)
    if plan := cases(model).planned:
        return plan(problem)
    return problem, package(model).solve(problem)


def with_lifetimes(parts: Sequence[Any], make: MakeLifetime) -> tuple[Any, ...]:
    """Return the parts, each with a lifetime made anew from its shape and scale."""
    return tuple(
        replace(part, lifetime=make(part.lifetime.shape, part.lifetime.scale)) for part in parts
    )


def table(header: str, row: str, names: Sequence[str]) -> str:
    """Return a table with a row for each name, which stands where the row has {}."""
    return "|".join([header, *map(row.format, names)])
