"""What the package of every model has, such as ``prodmaint.flowshop``.

A package meets :class:`Model` by its names alone. mypy checks that wherever the package is given
as a model: in its front (``io/_front.py``), and in each paper that uses it. A model's functions may
take further arguments, if those have defaults.
"""

from typing import Any, Protocol, TypeVar

from prodmaint import Result
from prodmaint.simulation import Simulation

ProblemT = TypeVar("ProblemT")
PlanT = TypeVar("PlanT")


class Model(Protocol[ProblemT, PlanT]):
    """A way to plan, as a package. It prints nothing, and touches no file or clock."""

    @property
    def Problem(self) -> type[ProblemT]:
        """A frozen dataclass of the inputs, checked when made. It derives from ``Noted``."""

    @property
    def Plan(self) -> type[PlanT]:
        """A frozen dataclass of the decisions, in plain values that JSON can hold."""

    def solve(
        self,
        problem: ProblemT,
        *,
        method: Any = ...,
        time_limit: float | None = ...,
        seed: int = ...,
    ) -> Result[PlanT]:
        """Return the best plan that the method finds. Each model names its own methods."""

    def evaluate(self, problem: ProblemT, decision: Any, /) -> Result[PlanT]:
        """Value a decision in the model's own terms, such as an order of jobs."""

    def simple_policy(self, problem: ProblemT) -> Result[PlanT]:
        """Return what a planner would do without the model."""

    def simulate(
        self,
        problem: ProblemT,
        result: Result[PlanT],
        *,
        runs: int = ...,
        seed: int = ...,
        uncertainty: Any = ...,
    ) -> Simulation:
        """Run a plan against drawn failures. ``uncertainty`` is that of the lifetimes' fits."""
