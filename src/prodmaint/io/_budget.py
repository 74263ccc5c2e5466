"""The one figure to budget, in the user's currency."""

from collections.abc import Mapping
from typing import Any

from prodmaint import Result
from prodmaint._reader import notes_of
from prodmaint._show import words
from prodmaint._show.paragraphs import Lead

_USES = {
    "setup": "set-ups",
    "holding": "holding stock",
    "repair": "expected repairs",
    "tardiness": "lateness",
}


def unit_of(problem: object, objective: str) -> str:
    """Return the unit of an objective. All but a makespan are money."""
    notes = notes_of(problem)
    return notes.time_unit if objective == "makespan" else notes.currency


def paid(result: Result[Any]) -> dict[str, float]:
    """Return the parts of a cost that are paid. What a tail charges is not."""
    return {kind: part for kind, part in result.breakdown.items() if kind != "tail"}


def lead(problem: object, spent: Mapping[str, float], span: str) -> Lead:
    """Say what is ``spent``, by kind, in a ``span`` such as "4 periods"."""
    uses = [_USES.get(kind, words.kind(kind)) for kind, part in spent.items() if part]
    if not uses:
        return Lead(f"No costs are counted for {span}, so there is no budget.")
    total = words.amount_of(sum(spent.values()), notes_of(problem).currency)
    return Lead(f"Budget {total} for {span}. That covers {words.listing(uses)}.")
