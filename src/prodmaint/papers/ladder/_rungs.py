"""The ladder on one problem."""

from dataclasses import replace
from typing import Any

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.papers._baselines import USUAL
from prodmaint.papers._studied import studied

RUNGS = ("blind", "allowance", "in_turn", "joint")


def rungs(
    problem: Any, *, time_limit: float | None = None, seed: int = 0
) -> dict[str, float | None]:
    """Return the true cost of the plan on each rung, or None for no plan or no such decision.

    A cost is on the scale of the model's objective. That of a flow shop for profit is its tardiness
    and maintenance. Opportunistic plants always get the guarded tail.

    Args:
        problem: Of a model that plans production too, which the time window does not.
        time_limit: In seconds, for all rungs together. Without one, each search makes a fixed
            effort, and the costs depend on the seed alone.
        seed: Of the searches, and of any simulation.
    """
    if time_limit is not None:
        time_limit = checks.time_limit(time_limit)
    effort = replace(USUAL, time_limit=time_limit, seed=checks.seed(seed))
    for paper in sorted(studied().values(), key=lambda paper: paper.subject.stream):
        if paper.baselines.on_the_ladder and isinstance(problem, paper.subject.model.Problem):
            costs = paper.baselines.rungs(problem, effort)
            return {rung: costs[rung] for rung in RUNGS}
    wanted = "be the Problem of a model that plans both production and maintenance"
    raise InvalidInputError("problem", problem, wanted)
