"""What each model gives to the code that reads tables and words answers for all of them.

The package ``io/MODEL`` makes one :class:`Front`, named ``FRONT``, and mypy checks it there.
"""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import pandas as pd

from prodmaint import InvalidInputError, NoPlanError, Result
from prodmaint._base.models import MODELS
from prodmaint._engine.proof import PRECISION, beaten_bound
from prodmaint._interface import Model, PlanT, ProblemT
from prodmaint._reader import Fitted, Hints, Notes, Source, notes_of
from prodmaint._show import words
from prodmaint._show.answer import Answer
from prodmaint.io import _fitted
from prodmaint.io._execution import Execution
from prodmaint.lifetimes import Lifetime
from prodmaint.simulation import Simulation

Tables = dict[str, pd.DataFrame]

_AnyProblem = TypeVar("_AnyProblem", contravariant=True)
_AnyPlan = TypeVar("_AnyPlan", contravariant=True)


class Answerer(Protocol[_AnyProblem, _AnyPlan]):
    def __call__(
        self,
        problem: _AnyProblem,
        result: Result[_AnyPlan],
        simple: Result[_AnyPlan] | None = ...,
        *,
        allowance: Result[_AnyPlan] | None = ...,
        time_limit: float | None = ...,
    ) -> Answer:
        """Put a result into words, beside the plans that it is compared with.

        ``simple`` is by default the model's simple policy, and ``allowance`` the plan of a
        competent planner with a tuned rule, if the model has one. ``time_limit`` is for finding
        them.
        """


class Effort(NamedTuple):
    """For a plan that can be valued only by a simulation or a search."""

    seed: int
    runs: int | None
    time_limit: float | None


class Objective(NamedTuple):
    """How sentences speak of a problem's objective."""

    in_a_run: str = "cost"
    of_a_plan: str = "expected cost"
    maximise: bool = False
    taken_off: float = 0
    """Costs that the objective leaves out. Their rounding is in it all the same."""

    def rounding(self, *results: Result[Any]) -> float:
        """Return the difference of objectives that rounding alone could make."""
        return words.rounding(*results) + PRECISION * self.taken_off * len(results)


@dataclass(frozen=True, kw_only=True)
class Front(Generic[ProblemT, PlanT]):
    model: Model[ProblemT, PlanT]
    read: Callable[..., ProblemT]
    """Makes a problem from its tables, and from keywords that are named as the command's flags."""
    tables: Callable[[ProblemT], Tables]
    """The reverse of ``read``: the tables, by the names of its arguments."""
    settings: Callable[[ProblemT], dict[str, Any]]
    """The other arguments of ``read``."""
    answer: Answerer[ProblemT, PlanT]
    read_plan: Callable[[Source, ProblemT, Hints, Effort], tuple[Result[PlanT], Notes]]
    """Values a table that is laid out as the first of the answer is."""
    differences: Callable[[ProblemT, Result[PlanT], Result[PlanT]], list[str]]
    """Paragraphs on where a user's plan differs from the best."""
    spread: Callable[
        [ProblemT, Result[PlanT], Simulation, dict[str, Any]], tuple[list[str], Tables]
    ]
    """Paragraphs and tables on what failures do to a plan. It gets the options of the runs too."""
    lifetimes: Callable[[ProblemT], Mapping[str, Lifetime | None]] = lambda _: {}
    """Each part's, named as in ``Notes.fitted``. Only a model that takes fits needs this."""
    oldest_ages: Callable[[ProblemT, PlanT], Mapping[str, float]] = lambda *_: {}
    """The greatest age to which a plan lets each part run, to hold against a fit's records."""
    objective: Callable[[ProblemT], Objective] = lambda _: Objective()
    among: Callable[[Result[PlanT]], str] = lambda _: ""
    """Words such as " among cyclic calendars", for a method that does not search all plans."""
    covers: Callable[[ProblemT, Result[PlanT], PlanT], bool] = lambda *_: True
    """Whether a result's bound holds for another plan too."""
    execution: type[Execution[ProblemT, PlanT]] | None = None
    """How a plan is carried out. Only a model that ``prodmaint advance`` serves needs this."""


def front_named(name: str) -> Front[Any, Any]:
    """Load the front of a model, and of no other."""
    front: Front[Any, Any] = import_module(f"prodmaint.io.{name}").FRONT
    return front


def front_of(problem: object) -> Front[Any, Any]:
    for name in MODELS:
        # A model that is not loaded has made no problem.
        model = sys.modules.get(f"prodmaint.{name}")
        if model is not None and isinstance(problem, model.Problem):
            return front_named(name)
    raise InvalidInputError("problem", problem, "be the Problem of one of the models")


def check_bound(problem: object, given: Result[Any], best: Result[Any]) -> None:
    """Refuse an exact value that a bound rules out. A simulated one may pass it by luck."""
    front = front_of(problem)
    if best.bound is None or given.status == "estimated":
        return
    objective = front.objective(problem)
    gain = given.objective - best.bound if objective.maximise else best.bound - given.objective
    if gain > objective.rounding(given, best) and front.covers(problem, best, given.plan):
        raise beaten_bound(given.objective, best.bound)


def found_in_time(
    find: Callable[..., Result[PlanT]], problem: object, time_limit: float | None
) -> Result[PlanT] | None:
    """Return a plan to compare with, or None. Ctrl-C here must not cost the answer's own plan."""
    try:
        return find(problem, time_limit=time_limit)
    except (NoPlanError, KeyboardInterrupt):
        return None


def fits_of(problem: object) -> dict[str, Fitted]:
    """Return the fits of those lifetimes that are still as they were read."""
    lifetimes = front_of(problem).lifetimes(problem)
    fits = notes_of(problem).fitted
    return {name: fit for name, fit in fits.items() if lifetimes.get(name) == fit.lifetime}


def doubts(problem: object, result: Result[Any]) -> list[str]:
    """Say where a plan leans on a fit for more than its records show."""
    if not (fits := fits_of(problem)):
        return []
    return _fitted.doubts(fits, front_of(problem).oldest_ages(problem, result.plan))


def notes_on(problem: object, result: Result[Any]) -> Notes:
    """Return a problem's notes, with the further questions that a result raises."""
    notes = notes_of(problem)
    return replace(notes, questions=[*notes.questions, *doubts(problem, result)])
