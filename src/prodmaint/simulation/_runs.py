"""Play the runs in blocks, on several threads, and keep only each run's outcome."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._engine.deadline import NEVER
from prodmaint._engine.interruption import STATE
from prodmaint._engine.threads import cores, in_order
from prodmaint.lifetimes import Uncertainty
from prodmaint.simulation._outcome import Simulation
from prodmaint.simulation._parts import Uncertainties
from prodmaint.simulation._random import Block, Floats

PlanT = TypeVar("PlanT")

RUNS, _MOST_RUNS = 10_000, 5_000_000
# A block holds about this many numbers at a time, which bounds the memory and the wait for Ctrl-C.
_BLOCK = 2**18


class Outcomes(NamedTuple):
    """What a block of runs came to. The first three have a value for each run."""

    objectives: Floats
    failures: Floats
    others: Mapping[str, NDArray[Any]]
    counts: Mapping[str, NDArray[np.int64]] = {}
    """In how many of the runs something happened, by period or by job."""


Player = Callable[[Block], Outcomes]
ByName = Mapping[str, Uncertainty]


class Sampling:
    """The settings that every model's ``simulate`` takes, checked."""

    def __init__(self, runs: int, seed: int, threads: int | None) -> None:
        self.runs, self.seed = check_runs(runs), checks.seed(seed)
        self.threads = None if threads is None else checks.whole("threads", threads, most=1024)
        self._key = np.random.SeedSequence(self.seed).generate_state(1, np.uint64)[0]
        STATE.runs = 0, self.runs

    def simulate(
        self,
        model: str,
        player: Callable[[ByName], Player],
        effort: float,
        uncertainty: Uncertainties,
        names: list[str],
        maximise: bool = False,
    ) -> Simulation:
        """Play all the runs. On Ctrl-C or at a command's limit, return those that are finished.

        Args:
            model: Its name.
            player: Given the uncertain lifetimes by name, returns the function that plays a block.
            effort: About how many numbers one run needs at a time.
            uncertainty: As the user gave it.
            names: Of the parts that have a lifetime.
            maximise: Whether the objective is a profit.
        """
        size = max(int(_BLOCK / max(effort, 1)), 2)
        uncertain = _by_name(uncertainty, names)
        players = [player(uncertain), player({})] if uncertain else [player({})]
        blocks = (
            Block(self._key, first, min(size, self.runs - first))
            for first in range(0, self.runs, size)
        )
        threads = self.threads or (cores() if self.runs > 2 * size else 1)
        tallies = [_Tally(self.runs) for _ in players]
        played = in_order(lambda block: [play(block) for play in players], blocks, threads)
        try:
            with closing(played):
                for outcomes in played:
                    tallies = [t.with_more(each) for t, each in zip(tallies, outcomes, strict=True)]
                    STATE.runs = tallies[0].done, self.runs
                    NEVER.check()
        except KeyboardInterrupt:
            if not tallies[0].done:
                raise
        found, *certain = (each.simulation(model, self.seed, maximise) for each in tallies)
        return replace(found, certain=certain[0]) if certain else found


class _Tally(NamedTuple):
    """The blocks so far. Adding one changes nothing that this tally counts."""

    runs: int
    done: int = 0
    columns: Mapping[str, NDArray[Any]] = {}
    counts: Mapping[str, NDArray[np.int64]] = {}

    def with_more(self, block: Outcomes) -> "_Tally":
        new = {"objectives": block.objectives, "failures": block.failures, **block.others}
        columns = self.columns or {k: np.empty(self.runs, each.dtype) for k, each in new.items()}
        done = self.done + len(block.objectives)
        for name, values in new.items():
            columns[name][self.done : done] = values
        counts = {name: each + self.counts.get(name, 0) for name, each in block.counts.items()}
        return _Tally(self.runs, done, columns, counts)

    def simulation(self, model: str, seed: int, maximise: bool) -> Simulation:
        columns = {name: values[: self.done] for name, values in self.columns.items()}
        return Simulation(
            model=model,
            seed=seed,
            objectives=columns.pop("objectives"),
            failures=columns.pop("failures"),
            outcomes=columns,
            risks={name: counts / self.done for name, counts in self.counts.items()},
            maximise=maximise,
        )


def check_runs(runs: int) -> int:
    """A standard error needs two runs, and each run's totals are kept in memory."""
    return checks.whole("runs", runs, least=2, most=_MOST_RUNS)


def plan_of(result: Result[PlanT], model: str) -> PlanT:
    """Return the plan of a result that is to be simulated."""
    if not isinstance(result, Result) or result.model != model:
        given = f"a result of {result.model}" if isinstance(result, Result) else result
        raise InvalidInputError("result", given, f"be what {model}.solve or evaluate returned")
    return result.plan


def _by_name(uncertainty: Uncertainties, names: list[str]) -> ByName:
    if isinstance(uncertainty, Uncertainty) and len(names) == 1:
        return {names[0]: uncertainty}
    if uncertainty is None:
        return {}
    if not isinstance(uncertainty, Mapping):
        wanted = "be a fit's Uncertainty" if len(names) == 1 else "map names to their Uncertainty"
        raise InvalidInputError("uncertainty", uncertainty, wanted if names else "be None")
    known, found = set(names), {name: each for name, each in uncertainty.items() if each}
    for name, each in found.items():
        if name not in known:
            raise InvalidInputError("a name", name, "be of a part with a lifetime", "uncertainty")
        checks.instance(f"uncertainty[{name!r}]", each, Uncertainty)
    return found
