"""The last word on a search: what the model's plain evaluator makes of its plan and its bound."""

import math
import warnings
from dataclasses import replace
from typing import TypeVar

from prodmaint import NoPlanError, ProdmaintError, Result

PlanT = TypeVar("PlanT")

# "Proved best" means that no plan is better by more than this share of the costs at stake.
PRECISION = 1e-9


def require(holds: object, fault: str) -> None:
    """Withhold a plan that has failed a check. The ``fault`` is a sentence."""
    if not holds:
        raise failed_check(fault)


def failed_check(fault: str) -> NoPlanError:
    return NoPlanError(
        f"The plan that was found failed its check. {fault} "
        "This is a fault in prodmaint: please report it, with your input."
    )


def beaten_bound(objective: float, bound: float) -> ProdmaintError:
    return ProdmaintError(
        f"The plan's value of {objective:.12g} beats {bound:.12g}, which is proved to be out of "
        "reach. One of the two is wrong: please report it, with the plan and your input."
    )


def with_bound(
    result: Result[PlanT], bound: float, stake: float, *, maximise: bool = False
) -> Result[PlanT]:
    """Return an evaluated plan with the status that a search's bound has earned for it.

    ``stake`` is the size of the costs that the search compared. A bound that the plan itself beats
    is false, and is dropped with a warning.
    """
    if not math.isfinite(bound):
        return replace(result, status="feasible", bound=None)
    gap = bound - result.objective if maximise else result.objective - bound
    if abs(gap) <= PRECISION * stake + 4 * math.ulp(bound):
        return replace(result, status="optimal", bound=result.objective)
    if gap > 0:
        return replace(result, status="feasible", bound=bound)
    warn(
        f"The search held that no plan can beat {bound:.12g}, but this one is worth "
        f"{result.objective:.12g}. The plan has been checked; it is not proved best."
    )
    return replace(result, status="feasible", bound=None)


def warn(message: str) -> None:
    warnings.warn(message, UserWarning, stacklevel=2)
