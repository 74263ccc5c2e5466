"""Check plans for the library's instances, and value them as ``--plan`` does."""

import math
import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from prodmaint import InvalidInputError, ProdmaintError, Result
from prodmaint._engine.proof import PRECISION, beaten_bound
from prodmaint.instances._catalogue import Instance, catalogue, get, hint
from prodmaint.instances._scores import Score, Scores

if TYPE_CHECKING:
    from prodmaint._reader import Source

# Every plan whose value is simulated meets these runs. They are a part of the library's format.
RUNS, SEED = 10_000, 0
# For a lot-sizing plan that leaves its lots to us.
_SECONDS_FOR_LOTS = 60


def score(
    plans: "str | PathLike[str] | Mapping[str, Source]", *, model: str | None = None
) -> Scores:
    """Check a plan for each instance, and give its gap to the best known.

    An instance whose plan is missing or infeasible is listed as such, and raises no error. An
    exact value that beats the instance's bound cannot be right, so its plan counts as infeasible.

    Args:
        plans: A folder with a file ``NAME.csv`` for each instance, or each instance's name with its
            file or DataFrame. A plan is laid out as :func:`prodmaint.io.read_plan` takes it.
        model: The command whose instances alone are to be scored.
    """
    chosen = catalogue(model)
    if isinstance(plans, Mapping):
        given = {get(name).name: plan for name, plan in plans.items()}
    elif isinstance(plans, str | PathLike):
        given = dict(files_in(Path(plans)))
    else:
        raise InvalidInputError("plans", plans, "be a folder, or map instances' names to plans")
    return Scores(tuple(_scored(each, given.get(each.name)) for each in chosen))


def files_in(folder: Path) -> dict[str, Path]:
    """Return the plans by instance, and warn of each table that is named after none."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise ProdmaintError(f"{folder}: {error.strerror}.") from None
    names = {f"{each.name}.csv": each.name for each in catalogue()}
    found: dict[str, Path] = {}
    for path in paths:
        if name := names.get(path.name.lower()):
            if found.setdefault(name, path) != path:
                raise ProdmaintError(f"{found[name]} and {path} are both plans for {name}.")
        elif path.suffix.lower() in (".csv", ".xlsx", ".txt") and path.name[0] not in ".~":
            why = f"since a plan's name is that of an instance with .csv ({hint(path.stem)})"
            warnings.warn(f"{path} is not scored, {why}.", stacklevel=3)
    return found


def value(problem: Any, plan: "Source") -> Result[Any]:
    from prodmaint.io import read_plan

    return read_plan(plan, problem, runs=RUNS, seed=SEED, time_limit=_SECONDS_FOR_LOTS)


def check_bound(instance: Instance, objective: float) -> None:
    """Refuse a value that no plan of the instance can have."""
    if instance.bound is None or math.isclose(objective, instance.bound, rel_tol=PRECISION):
        return
    if instance.gap(objective) < instance.gap(instance.bound):
        raise beaten_bound(objective, instance.bound)


def _scored(instance: Instance, plan: "Source | None") -> Score:
    if plan is None:
        return Score(instance=instance, status="missing")
    try:
        result = value(instance.problem(), plan)
        if result.status != "estimated":
            check_bound(instance, result.objective)
    except ProdmaintError as error:
        unnamed = isinstance(plan, Path) and plan.name not in str(error)
        reason = f"{plan}: {error}" if unnamed else str(error)
        return Score(instance=instance, status="infeasible", reason=reason)
    if result.status == "feasible":
        warnings.warn(
            f"The plan for {instance.name} has no lots. Its score is that of the best lots that we "
            f"found in {_SECONDS_FOR_LOTS} s, and depends on this computer.",
            stacklevel=2,
        )
    return Score(
        instance=instance, status="scored", objective=result.objective, std_error=result.std_error
    )
