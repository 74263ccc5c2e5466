"""Run our solvers and the papers' methods on the instances, and keep what improves a record.

`make search ARGS="flowshop-20x5 --seconds 60 --seed 1"` takes the names that start so.
"""

import argparse
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from prodmaint import (
    InfeasibleError,
    NoPlanError,
    Result,
    __version__,
    flowshop,
    instances,
    lotsizing,
    opportunistic,
    singlemachine,
    timewindow,
)
from prodmaint._base import stored
from prodmaint.instances._catalogue import BEST
from prodmaint.instances._checker import value
from tools.library import data, records
from tools.library.as_written import best_as_written
from tools.library.window_bound import window_bound


def _advised(problem: singlemachine.Problem, _: float) -> Result[Any]:
    interval = round(singlemachine.decomposition_interval(problem))
    return singlemachine.evaluate(problem, interval, method="ffd")


class Methods(NamedTuple):
    """Each takes a problem and a time limit, which only a search that may not end heeds."""

    published: Callable[[Any, float], Result[Any]]
    ours: Callable[[Any, float, int], Result[Any]]


def _default(package: Any, **options: Any) -> Callable[[Any, float, int], Result[Any]]:
    return lambda problem, limit, seed: package.solve(
        problem, time_limit=limit, seed=seed, **options
    )


METHODS = {
    "lot-sizing": Methods(
        lambda problem, limit: lotsizing.solve(problem, method="cyclic", time_limit=limit),
        _default(lotsizing),
    ),
    "opportunistic": Methods(
        lambda problem, _: opportunistic.solve(problem, method="paper"), _default(opportunistic)
    ),
    "flowshop": Methods(
        lambda problem, _: flowshop.solve(problem, method="icsa"), _default(flowshop)
    ),
    "single-machine": Methods(_advised, _default(singlemachine)),
    "window": Methods(
        lambda problem, _: timewindow.solve(problem), _default(timewindow, method="joint")
    ),
}


def as_saved(instance: instances.Instance, problem: Any, result: Result[Any]) -> Result[Any]:
    """Return the value that a plan has when it is read back from its file."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, BEST)).write_bytes(records.plan_file(instance, problem, result))
        return value(problem, path)


def search(name: str, seconds: float, seed: int) -> None:
    instance = _with_a_record(name)
    problem, methods = instance.problem(), METHODS[instance.model]
    ours = methods.ours(problem, seconds, seed)
    plans = [ours]
    if instance.published is None:
        try:
            plans.append(published := methods.published(problem, seconds))
            records.update(name, published=published.objective)
        except (InfeasibleError, NoPlanError):
            pass
    if instance.model == "single-machine":
        plans.append(best_as_written(problem, seed))
        records.update(
            name, best_policy=min(ours.objective, instance.best_policy or ours.objective)
        )
    for plan in plans:
        saved = as_saved(instance, problem, plan)
        print(records.offer(name, problem, saved, f"prodmaint {__version__}"), flush=True)
    found = window_bound(problem) if instance.model == "window" else ours.bound
    if bounds := [each for each in (found, instance.bound) if each is not None]:
        records.update(name, bound=min(bounds) if instance.maximise else max(bounds))


def _with_a_record(name: str) -> instances.Instance:
    """A new instance starts from its model's first plan."""
    known = data.load("records")
    if name not in known:
        blank = {
            "best": 0.0,
            "found_by": f"prodmaint {__version__}",
            "bound": None,
            "published": None,
        }
        new = instances.Instance(name=name, **data.load("instances")[name], **blank)
        problem = new.problem()
        first = as_saved(new, problem, METHODS[new.model].ours(problem, 1, 0))
        stored.write_files(
            data.folder() / name, {BEST: records.plan_file(new, problem, first)}, True
        )
        data.save("records", known | {name: blank | {"best": first.objective}})
    return instances.get(name)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("starts", nargs="*", default=[""])
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    for each in data.load("instances"):
        if each.startswith(tuple(arguments.starts)):
            search(each, arguments.seconds, arguments.seed)
