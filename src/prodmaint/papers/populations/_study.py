"""Run the populations, and keep or check the record of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import studies
from prodmaint._base import checks
from prodmaint.papers import _recorded
from prodmaint.papers._yardsticks import unavoidable_cost
from prodmaint.papers.populations._instances import ORDER_8_INSTANCES, POPULATIONS
from prodmaint.studies import Audit, named

_RECORD = Path(__file__).parent / "results"
_KEYS = ["population", "instance"]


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
    constant that Hoyningen 2015's cost K leaves out."""

    @property
    def labels(self) -> dict[str, str]:
        """What the book calls each population."""
        return {name: population.label for name, population in POPULATIONS.items()}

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
    names = [
        (name, number)
        for name in POPULATIONS
        for number in range(ORDER_8_INSTANCES if name.endswith("order8") else draws)
    ]
    tasks = {
        f"{name} {number}": {"population": name, "number": number, "seed": seed, "sizes": sizes}
        for name, number in names
    }
    done = studies.run(
        perform, tasks, checkpoints=checkpoints, scheduler=scheduler, progress=progress
    )
    costs = pd.DataFrame(done.values(), pd.MultiIndex.from_tuples(names, names=_KEYS))
    costs["unavoidable"] = [_unavoidable(name, number, seed) for name, number in names]
    return Study({"seed": seed, "draws": draws, "sample_sizes": sizes}, costs)


def perform(population: str, number: int, seed: int, sizes: list[int]) -> dict[str, float]:
    """Do one task of the study."""
    key = _key(population, number, seed)
    contest, costs = POPULATIONS[population].draw(random := np.random.default_rng(key), number)
    costs |= contest.costs(None, random)
    for size in sizes:
        fitted = contest.costs(size, np.random.default_rng([*key, size]))
        costs |= {f"{plan}_{size}": cost for plan, cost in fitted.items()}
    return costs


def _key(population: str, number: int, seed: int) -> list[int]:
    return [seed, list(POPULATIONS).index(population), number]


def _unavoidable(population: str, number: int, seed: int) -> float:
    """This needs no search, and so is no part of a task or its checkpoint."""
    if (order := POPULATIONS[population].order) is None:
        return np.nan
    return unavoidable_cost(order(np.random.default_rng(_key(population, number, seed)), number))


def recorded_study() -> Study:
    """Return the study as this release recorded it."""
    return Study(_recorded.settings(_RECORD), pd.read_csv(_RECORD / "costs.csv", index_col=_KEYS))


def audit(full: bool) -> Audit:
    """Recompute the record, or the first instance of each population."""
    record = recorded_study()
    seed, sizes = record.settings["seed"], record.settings["sample_sizes"]
    if full:
        fresh = study(**record.settings, progress=True).costs
    else:
        first = {(name, 0): perform(name, 0, seed, sizes[:1]) for name in POPULATIONS}
        fresh = pd.DataFrame.from_dict(first, orient="index")
    return Audit.of("populations", named(record.costs, "{} {}, {}"), named(fresh, "{} {}, {}"))
