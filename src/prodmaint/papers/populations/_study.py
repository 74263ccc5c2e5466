"""Run the populations, and read the record of them."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import studies
from prodmaint._base import checks
from prodmaint.papers import _recorded
from prodmaint.papers._baselines import USUAL, Costs, unless_infeasible
from prodmaint.papers._beliefs import estimated
from prodmaint.papers._studied import Studied, studied
from prodmaint.papers._subject import Population

_KEYS = ["population", "instance"]
# The cost of a method that draws is its mean over this many seeds.
_SEEDS = 10


@dataclass(frozen=True, eq=False)
class Study:
    """The costs on every instance."""

    settings: Mapping[str, Any]
    """The arguments of :func:`study` that decide the results."""
    costs: pd.DataFrame
    """One line for each population and instance. ``published`` is the paper's method and ``best``
    its yardstick. ``apart`` and ``joint`` are the two plans with known lifetimes, and ``apart_10``
    and the like with lifetimes fitted to that many failures. ``sequence`` is our rule of that name,
    on Order 8, ``bound`` what no policy can beat on the other orders, and ``unavoidable`` the
    constant that Hoyningen 2015's cost K leaves out. ``allowance`` is the competent planner's plan,
    and ``challenger`` the plan that we set against it, where that is not ``best``. Those two have
    the same fitted lifetimes as ``joint_10`` and the like. Where they are slow, only the first
    instances have them."""

    @property
    def labels(self) -> dict[str, str]:
        """What the book calls each population."""
        present = self.costs.index.unique("population")
        populations = (each for paper in studied().values() for each in paper.populations)
        return {each.name: each.label for each in populations if each.name in present}

    def files(self) -> dict[str, str]:
        """Return the text of each file that ``prodmaint study`` writes, by name."""
        return _recorded.files("populations", self.settings, costs=self.costs)


def study(
    *,
    seed: int = 0,
    draws: int = 100,
    sample_sizes: Iterable[int] = (10, 30, 100),
    checkpoints: str | Path | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Study:
    """Run ``draws`` instances of each random population, and all 162 of Order 8.

    Each instance gets one set of failure records for each of the ``sample_sizes``. The last three
    arguments are those of :func:`prodmaint.studies.run`.
    """
    seed, draws = checks.seed(seed), checks.whole("draws", draws, least=2)
    given = checks.sequence("sample_sizes", sample_sizes)
    sizes = [checks.whole("a sample size", size, least=2) for size in given]
    running = {"checkpoints": checkpoints, "scheduler": scheduler, "progress": progress}
    return study_of(list(studied().values()), seed, draws, sizes, **running)


def study_of(
    papers: Sequence[Studied], seed: int, draws: int, sample_sizes: list[int], **running: Any
) -> Study:
    """Run the study for these papers alone. No paper's lines depend on another's."""
    keys = [
        (population.name, number)
        for paper in papers
        for population in paper.populations
        for number in range(population.size or draws)
    ]
    shared = {"seed": seed, "sizes": sample_sizes}
    tasks = {f"{name} {n}": {"population": name, "number": n, **shared} for name, n in keys}
    done = studies.run(perform, tasks, **running)
    index = pd.MultiIndex.from_tuples(keys, names=_KEYS)
    costs = pd.DataFrame(list(done.values()), index, dtype=float)
    costs["unavoidable"] = np.array([_unavoidable(name, n, seed) for name, n in keys], float)
    compared = [(name, n) for name, n in keys if _gets_allowance(name, n, draws)]
    tasks = {f"{name} {n} with_allowance": tasks[f"{name} {n}"] for name, n in compared}
    done = studies.run(with_allowance, tasks, **running)
    index = pd.MultiIndex.from_tuples(compared, names=_KEYS)
    costs = costs.join(pd.DataFrame(list(done.values()), index, dtype=float))
    return Study({"seed": seed, "draws": draws, "sample_sizes": sample_sizes}, costs)


def perform(population: str, number: int, seed: int, sizes: list[int]) -> Costs:
    """Do the task of the gap, and of the plans made apart and jointly."""
    paper, source = population_named(population)
    key = [seed, source.stream, number]
    random = np.random.default_rng(key)
    truth = source.draw(random, number)
    costs = source.costs(truth, random) if source.costs else _published_and_best(paper, truth)
    for suffix, believed in _beliefs(truth, key, sizes):
        found = unless_infeasible(paper.baselines.apart_and_joint, truth, believed) or {}
        costs |= {plan + suffix: cost for plan, cost in found.items()}
    return costs


def with_allowance(population: str, number: int, seed: int, sizes: list[int]) -> Costs:
    """Do the task of the allowance, on the instance and the failure records of :func:`perform`."""
    paper, source = population_named(population)
    key = [seed, source.stream, number]
    truth = source.draw(np.random.default_rng(key), number)
    return {
        plan + suffix: cost
        for suffix, believed in _beliefs(truth, key, sizes)
        for plan, cost in paper.against_allowance(truth, believed).items()
    }


def recorded_study() -> Study:
    """Return the study as this release recorded it."""
    return Study(_recorded.settings("populations"), _recorded.table("populations", "costs", _KEYS))


def _beliefs(truth: Any, key: list[int], sizes: list[int]) -> Iterator[tuple[str, Any]]:
    """Yield the true problem and one for each sample size, with the suffix of their columns."""
    yield "", truth
    for size in sizes:
        yield f"_{size}", estimated(truth, size, np.random.default_rng([*key, size]))


def _gets_allowance(population: str, number: int, draws: int) -> bool:
    _, source = population_named(population)
    return number < math.ceil(source.share_with_allowance * (source.size or draws))


def _published_and_best(paper: Studied, problem: Any) -> Costs:
    best = unless_infeasible(paper.baselines.best, problem, USUAL)
    return {
        "published": unless_infeasible(paper.published_cost, problem, _SEEDS),
        "best": None if best is None else paper.baselines.cost(best),
    }


def _unavoidable(population: str, number: int, seed: int) -> float | None:
    """This needs no search, and so is no part of a task or its checkpoint."""
    paper, source = population_named(population)
    problem = source.draw(np.random.default_rng([seed, source.stream, number]), number)
    return paper.baselines.unavoidable(problem)


def population_named(name: str) -> tuple[Studied, Population[Any]]:
    paper = studied()[name.partition(".")[0]]
    return paper, {each.name: each for each in paper.populations}[name]
