"""What the library runs on each model: our search, the paper's method and the simple rules."""

from collections.abc import Callable, Mapping
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

from prodmaint import NoPlanError, Result, flowshop, singlemachine, timewindow
from prodmaint._base.models import MODELS
from prodmaint.papers._studied import studied
from prodmaint.papers._subject import Effort
from tools.library.as_written import best_as_written

# The steps of the window's grids, and the most components for which one gives the best policy.
_ROUGH_STEPS, _FINE_STEPS, _MOST_ON_A_GRID = 100, 800, 2


class Extras(NamedTuple):
    """What a model's records need beyond its ``solve``."""

    options: Mapping[str, Any] = {}
    """For ``solve``, where its default is not our best search."""
    bound: Callable[[Any], float | None] | None = None
    """Where ``solve`` proves none. It is quick."""
    once: Callable[[Any], dict[str, Any]] | None = None
    """Slow work that no seed or time limit changes. It returns fields of the record, among them
    ``bound`` and ``statistical_bound``."""
    as_written: Callable[[Any, float, int], Result[Any]] | None = None
    """Where ``solve`` gives a policy, which no file can hold: the best plan that one can."""
    rules: Mapping[str, Callable[[Any], Result[Any]]] = {}
    """The field's usual rules, which a hard instance must defeat too."""


def _by_due_date(problem: flowshop.Problem) -> list[str]:
    return [job.name for job in sorted(problem.jobs, key=lambda job: job.due)]


def _edd(problem: flowshop.Problem) -> Result[flowshop.Plan]:
    return flowshop.evaluate(problem, _by_due_date(problem))


def _neh(problem: flowshop.Problem) -> Result[flowshop.Plan]:
    """Put each job, by due date, in the place that gives the most profit so far."""
    profit, sequence = flowshop.Evaluator(problem), []
    for job in _by_due_date(problem):
        tries = [[*sequence[:n], job, *sequence[n:]] for n in range(len(sequence) + 1)]
        sequence = tries[profit.many(tries).argmax()]
    return flowshop.evaluate(problem, sequence)


def _tuned_ffd(problem: singlemachine.Problem) -> Result[singlemachine.Plan]:
    return singlemachine.solve(problem, method="ffd", runs=2_000)


def _rough_window_bound(problem: timewindow.Problem) -> float:
    return timewindow.lower_bound(problem, steps=_ROUGH_STEPS, runs=0).bound


def _window_limits(problem: timewindow.Problem) -> dict[str, Any]:
    found = timewindow.lower_bound(problem, steps=_FINE_STEPS)
    fields = {"bound": found.bound, "statistical_bound": found.statistical_bound}
    if len(problem.components) <= _MOST_ON_A_GRID:
        steps = _FINE_STEPS // 2
        fields["best_policy"] = timewindow.extrapolated_optimum(problem, steps)
        fields["policy_method"] = f"grid_optimum, extrapolated from {steps} and {2 * steps} steps"
    return fields


_EXTRAS = {
    "flowshop": Extras(rules={"EDD": _edd, "NEH": _neh}),
    "single-machine": Extras(
        as_written=best_as_written, rules={"FFD at its best interval": _tuned_ffd}
    ),
    "window": Extras(options={"method": "min-cut"}, bound=_rough_window_bound, once=_window_limits),
}


class Methods(NamedTuple):
    """A model's methods. Only a search that may not end heeds the time limit."""

    package: str
    paper: str
    extras: Extras

    @property
    def model(self) -> ModuleType:
        return import_module(f"prodmaint.{self.package}")

    @property
    def name(self) -> str:
        """What a record calls our search."""
        return ", ".join(["solve", *self.extras.options.values()])

    def ours(self, problem: Any, seconds: float, seed: int) -> Result[Any]:
        return self.model.solve(problem, time_limit=seconds, seed=seed, **self.extras.options)

    def published(self, problem: Any, seconds: float) -> Result[Any]:
        if self.paper not in studied():
            raise NoPlanError(f"{self.paper} has no _subject.py, and so no published method.")
        return studied()[self.paper].subject.published(problem, Effort(time_limit=seconds))

    def allowance(self, problem: Any, seconds: float) -> Result[Any]:
        if not hasattr(self.model, "allowance"):
            return self.model.simple_policy(problem)
        return self.model.allowance(problem, time_limit=seconds)


METHODS = {
    model.command: Methods(package, model.paper, _EXTRAS.get(model.command, Extras()))
    for package, model in MODELS.items()
}
