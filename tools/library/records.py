"""Replace each record that a folder of plans beats. `make record` runs this."""

import argparse
import math
import sys
import zlib
from pathlib import Path
from typing import Any

from prodmaint import ProdmaintError, Result, instances, io, timewindow
from prodmaint._base import stored
from prodmaint._base.models import PACKAGES
from prodmaint._engine.proof import PRECISION
from prodmaint._show.sheets import csv_file
from prodmaint.instances._catalogue import BEST
from prodmaint.instances._checker import RUNS, check_bound, files_in, value
from tools.library import data

# A simulated plan must also win on fresh failures, by this many standard errors.
_ERRORS = 2


def plan_file(instance: instances.Instance, problem: Any, result: Result[Any]) -> bytes:
    """Return the plan as `--out` saves it, so that nothing but the plan enters the library."""
    answer = getattr(io, PACKAGES[instance.model]).answer(problem, result, result, allowance=result)
    return csv_file(answer.tables["plan"])


def offer(name: str, problem: Any, result: Result[Any], found_by: str) -> str:
    """Keep a valued plan if it beats the record, and say what became of it."""
    instance = instances.get(name)
    if instance.gap(result.objective) >= 0:
        return f"{name}: {result.objective:.10g} does not beat {instance.best:.10g}."
    luck = _ERRORS * (result.std_error or 0)
    check_bound(instance, result.objective + (-luck if instance.maximise else luck))
    content = plan_file(instance, problem, result)
    if instance.model == "window" and not _wins_afresh(name, problem, result, content):
        return f"{name}: {result.objective:.10g} beats the record only on the score's own failures."
    stored.write_files(data.folder() / name, {BEST: content}, force=True)
    update(name, best=result.objective, found_by=found_by)
    return f"{name}: a new record, {result.objective:.10g} in place of {instance.best:.10g}."


def update(name: str, **changes: Any) -> None:
    """Change a record, and keep its bound and its policy in step with its plan."""
    records = data.load("records")
    own = records[name] = records[name] | changes
    if own["bound"] is not None and math.isclose(own["bound"], own["best"], rel_tol=PRECISION):
        own["bound"] = own["best"]
    if own.get("best_policy", math.inf) >= own["best"] - PRECISION * abs(own["best"]):
        own.pop("best_policy", None)
    data.save("records", records)


def _wins_afresh(name: str, problem: Any, result: Result[Any], content: bytes) -> bool:
    """The seed comes from the plan itself, so that no plan can be tuned to it."""
    holder = value(problem, data.folder() / name / BEST).plan.policy
    seed = 1 + zlib.crc32(content)
    saved = timewindow.saving(problem, result.plan.policy, against=holder, runs=RUNS, seed=seed)
    return saved.mean > _ERRORS * (saved.std_error or 0)


def main(folder: Path, found_by: str) -> None:
    if not (plans := files_in(folder)):
        raise ProdmaintError(f"{folder}: it has no plan that is named after an instance.")
    refused = False
    for name, path in plans.items():
        try:
            problem = instances.get(name).problem()
            print(offer(name, problem, value(problem, path), found_by))
        except ProdmaintError as error:
            refused = True
            print(f"{name} is refused. {error}")
    sys.exit(refused)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage='make record PLANS=DIR BY="who, and by what method"')
    parser.add_argument("folder")
    parser.add_argument("found_by")
    arguments = parser.parse_args()
    if not arguments.folder or not arguments.found_by.strip():
        parser.error("both PLANS and BY are needed")
    try:
        main(Path(arguments.folder), arguments.found_by.strip())
    except ProdmaintError as error:
        sys.exit(f"Error: {error}")
