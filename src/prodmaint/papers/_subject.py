"""What a paper tells our studies: the ``SUBJECT`` in the ``_subject.py`` of its folder."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic

from prodmaint import Result
from prodmaint._interface import Model, PlanT, ProblemT
from prodmaint.papers._baselines import Baselines, Costs, Effort
from prodmaint.papers._factors import Design, Factor, Levels, Random

__all__ = ["Design", "Effort", "Factor", "Levels", "Population", "Random", "Subject"]


@dataclass(frozen=True)
class Population(Generic[ProblemT]):
    """Seeded instances near a paper's example."""

    name: str
    """The paper's id, or that with a dot and a word."""
    label: str
    """What the book calls it."""
    stream: int
    """Part of its instances' seeds. No other population has it, and it never changes."""
    draw: Callable[[Random, int], ProblemT]
    """Return the instance of that number."""
    size: int | None = None
    """The number of its instances, if they are a fixed set and no sample."""
    costs: Callable[[ProblemT, Random], Costs] | None = None
    """Return the ``published`` and the ``best`` cost, if not by the method and the baselines."""
    share_with_allowance: float = 1.0
    """Where the allowance is slow, only this share of the instances get it: the first ones."""


@dataclass(frozen=True, kw_only=True)
class Subject(Generic[ProblemT, PlanT]):
    """A paper as a subject of our studies. Only the first three fields are required.

    The *first paper* on a model is the one with the lowest stream.
    """

    model: Model[ProblemT, PlanT]
    """The model's package, such as ``prodmaint.flowshop``."""
    published: Callable[[ProblemT, Effort], Result[PlanT]]
    """The method that the paper advises, at the paper's own settings."""
    stream: int
    """Part of its instances' seeds. No other paper has it, and it never changes."""
    randomised: bool = False
    """Whether the method depends on ``Effort.seed``. Its cost is then a mean over seeds."""
    completed_by_us: bool = False
    """Whether we had to make up part of the method. The maps then give it no gap."""
    method: str = "the method"
    """What a figure calls it."""
    at_equal_effort: Callable[[ProblemT, Result[PlanT]], Result[PlanT]] | None = None
    """If the method is a search: return what ours finds with the effort behind that result."""
    against_allowance: Callable[[ProblemT, ProblemT], Costs] | None = None
    """Given the true problem and the one that the planners believe, return the true cost of the
    ``allowance``. Add that of a ``challenger``, if the best plan is not the one to set against it.
    By default that of the first paper on the model, or else the baselines' allowance alone."""
    label: str | None = None
    """Its name in a figure. By default that of ``paper.toml``."""
    baselines: type[Baselines[ProblemT, PlanT]] | None = None
    """What the method is held against. By default those of the first paper on the model, or else
    the model's ``solve`` and ``simple_policy``."""
    design: Design[ProblemT] | None = None
    """Its factors, and a random instance at given levels. By default those of the first paper on
    the model. With neither, it is left out of the maps and the study of failures."""
    populations: Sequence[Population[ProblemT]] | None = None
    """By default one, drawn from the design at the example's levels, with stream 1000 + stream."""
    questions: Mapping[str, int] = field(default_factory=lambda: {"spread": 1})
    """Those that the study of failures asks of it, each with its instances as a multiple of
    ``draws``."""
    example: Callable[[], ProblemT] | None = None
    """Return the problem of ``papers.comparison``. By default the paper's ``example()``."""
