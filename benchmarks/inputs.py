"""What a model brings to the benchmarks that all models share.

A model's ``benchmarks/models/MODEL.py`` defines ``INPUTS``. That file is optional, and so is each
input: a benchmark covers the models that bring what it needs. ``make compare`` imports the file
beside an older ``prodmaint`` too, so it should use public names only.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from prodmaint import Result

if TYPE_CHECKING:
    from benchmarks.plants import Plant

Problem = Any
Search = Callable[[], Result[Any]]


class Growing(NamedTuple):
    """An input of a command that can be multiplied."""

    usual: str
    """Its size in words. The first thing counted is the one that grows."""
    make: Callable[[int], Problem]
    limited: bool = True
    """Whether it needs a time limit to end."""


class Largest(NamedTuple):
    """The largest tables that a command accepts, as the two sizes of a plant."""

    words: str
    rows: int
    across: int | None = None


class Simulator(NamedTuple):
    """A plain simulator of one run, and what it is timed on."""

    run: Callable[[Random, Problem, Result[Any]], dict[str, float]]
    method: str | None = None
    """The method whose plan it follows, if it cannot follow that of the default."""
    prepare: Callable[[Problem], Problem] | None = None
    """Changes the paper's example, if failures would not matter in it."""


class Contest(NamedTuple):
    """Our search against the paper's method, on the instance library."""

    title: str
    peer: str
    """The paper's method, in words."""
    revalue: Callable[[Problem, Result[Any]], Result[Any]] | None = None
    """Values a plan in full, if a time limit may cut that short."""


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """A model's inputs, each with the benchmarks that use it."""

    searches: Callable[[int], dict[str, Search]] | None = None
    """``against``: for a seed, a call in which each search does most of the work, with no limit."""
    worse_flags: str = ""
    """``answers``: flags that give the example a worse plan, for ``--plan`` to value."""
    growing: Growing | None = None
    """``commands``."""
    plant: Callable[["Plant"], list[str]] | None = None
    """``saving``, and the tests of reports: writes a plant's tables, and returns the arguments."""
    dated: bool = True
    """Whether a calendar gives that plant's plan dates."""
    largest: Sequence[Largest] = ()
    """``saving``. It needs ``plant``."""
    simulator: Simulator | None = None
    """``simulation``."""
    contest: Contest | None = None
    """``with_pm``."""
    titles: Mapping[str, str] = field(default_factory=dict)
    """``pages``: the title of each benchmark of the model's own, by its module's name."""


def of(model: str) -> Inputs:
    if not (Path(__file__).parent / "models" / f"{model}.py").exists():
        return Inputs()
    return import_module(f"benchmarks.models.{model}").INPUTS


def by_command(name: str) -> dict[str, Inputs]:
    """Return the inputs of the models that bring this one, by their commands."""
    from prodmaint._base.models import MODELS  # The first releases, which `of` serves, lack it.

    every = {model.command: of(package) for package, model in MODELS.items()}
    return {command: inputs for command, inputs in every.items() if getattr(inputs, name)}
