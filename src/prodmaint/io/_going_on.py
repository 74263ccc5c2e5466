"""Whether the difference between a user's plan and the best one outlasts the horizon."""

from collections.abc import Callable
from typing import TypeVar

from prodmaint import InvalidInputError, Result
from prodmaint._show import words
from prodmaint.io._horizon import caveat

PlanT = TypeVar("PlanT")

NOTABLE = 0.01
"""The share of a plan's cost that the end of the horizon may make up before an answer says so."""


def between(
    given: Result[PlanT], best: Result[PlanT], going_on: Callable[[Result[PlanT]], Result[PlanT]]
) -> list[str]:
    """Say so if the better plan's lead shrinks once ``going_on`` has valued both."""
    try:
        yours, other = going_on(given), going_on(best)
    except InvalidInputError:  # Some hazard cannot be followed so far.
        return []
    seen, lasting = given.objective - best.objective, yours.objective - other.objective
    lost = seen - lasting if seen > 0 else lasting - seen
    if not seen or lost <= max(
        NOTABLE * abs(yours.objective), words.noise(given, best, yours, other)
    ):
        return []
    share = "Part" if seen * lasting > 0 else "All"
    return [
        caveat(f"{share} of the difference between the two plans comes from that end."),
        f"If work goes on, your plan costs {words.estimate(yours)} and the other "
        f"{words.estimate(other)}, with the wear that they leave behind.",
    ]
