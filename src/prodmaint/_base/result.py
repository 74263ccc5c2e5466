"""What every solver returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from prodmaint._base.noted import Noted

PlanT = TypeVar("PlanT", covariant=True)

Status = Literal["optimal", "feasible", "evaluated", "estimated"]


@dataclass(frozen=True, kw_only=True)
class Result(Noted, Generic[PlanT]):
    """A plan, what it is worth, and how far that can be trusted. What does not apply is None."""

    model: str
    """The name of the model's package."""
    method: str
    """The method that made the plan."""
    status: Status
    """``optimal`` (proved), ``feasible`` (not proved), ``evaluated`` (the exact value of a given
    choice) or ``estimated`` (simulated)."""
    objective: float
    """The total cost, profit or makespan; never a rate."""
    breakdown: Mapping[str, float]
    """The objective by kind."""
    plan: PlanT
    """The decisions, in the model's own ``Plan`` type."""
    bound: float | None = None
    """A value that no plan can beat."""
    std_error: float | None = None
    """The standard error of an estimated objective."""
    seed: int | None = None
    """The seed of a random method."""

    @property
    def gap(self) -> float | None:
        """The most that a better plan could gain, as a fraction of the objective."""
        if self.bound is None:
            return None
        if self.bound == self.objective:
            return 0.0
        return (
            abs(self.objective - self.bound) / abs(self.objective) if self.objective else math.inf
        )
