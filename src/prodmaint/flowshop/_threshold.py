"""The reliability threshold that is best once repairs take time and money."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._engine.deadline import NEVER
from prodmaint.flowshop._plan import Plan
from prodmaint.flowshop._problem import Problem
from prodmaint.flowshop._simulate import simulate
from prodmaint.lifetimes import Uncertainty
from prodmaint.simulation import RUNS, Simulation, check_runs

_THRESHOLDS = (0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99)


@dataclass(frozen=True)
class BestThreshold:
    """The best of some thresholds, each of them set for all machines alike."""

    threshold: float
    """The one with the best mean."""
    means: Mapping[float, float]
    """The mean objective under each, on the search's own runs."""
    simulation: Simulation
    """The best one on fresh runs: those of :func:`simulate` with the same seed."""


def best_threshold(
    problem: Problem,
    result: Result[Plan],
    thresholds: Iterable[float] = _THRESHOLDS,
    *,
    runs: int = RUNS,
    seed: int = 0,
    uncertainty: Mapping[str, Uncertainty | None] | None = None,
) -> BestThreshold:
    """Simulate a sequence under each of some reliability thresholds, and return the best.

    Each is tried on a tenth of ``runs``, and the winner is then simulated afresh, so that its luck
    does not count. A threshold that would leave a machine no time to work is left out.

    Args:
        problem: The jobs and the machines, with the duration and the cost of their repairs.
        result: Of :func:`solve` or :func:`evaluate`. Its sequence is kept throughout.
        thresholds: Those to try. By default, 15 from 0.01 to 0.99.
        runs: How many runs to simulate for the winner.
        seed: Of those runs.
        uncertainty: As for :func:`simulate`.
    """
    simulate(problem, result, runs=2, seed=seed, uncertainty=uncertainty)  # It checks them all.
    few = max(check_runs(runs) // 10, min(runs, 100))
    tried = {each: _at(problem, each) for each in checks.sequence("thresholds", thresholds)}
    means = {}
    for each, changed in tried.items():
        NEVER.check()
        with suppress(InvalidInputError):
            trial = simulate(changed, result, runs=few, seed=seed + 1, uncertainty=uncertainty)
            if trial.runs < few:
                raise KeyboardInterrupt
            means[each] = trial.mean
    if not means:
        raise InvalidInputError("thresholds", list(tried), "have one that leaves time to work")
    best = (max if problem.objective == "profit" else min)(means, key=means.__getitem__)
    fresh = simulate(tried[best], result, runs=runs, seed=seed, uncertainty=uncertainty)
    return BestThreshold(best, means, fresh)


def _at(problem: Problem, threshold: float) -> Problem:
    machines = [
        replace(machine, threshold=threshold) if machine.lifetime else machine
        for machine in problem.machines
    ]
    return replace(problem, machines=machines)
