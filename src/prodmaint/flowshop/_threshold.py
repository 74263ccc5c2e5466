"""The reliability threshold that is best once repairs take time and money."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._engine.deadline import NEVER
from prodmaint.flowshop._long_run import long_runs, wear_charge
from prodmaint.flowshop._plan import Plan
from prodmaint.flowshop._problem import Problem
from prodmaint.flowshop._shop import build
from prodmaint.flowshop._simulate import simulate
from prodmaint.lifetimes import Uncertainty
from prodmaint.simulation import RUNS, Difference, Simulation, check_runs

_Uncertainties = Mapping[str, Uncertainty | None] | None

_THRESHOLDS = (0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99)
# In the long run, the runs that start from each state of the machines; the fewest and most states.
_RUNS_PER_STATE, _FEWEST_STATES, _MOST_STATES = 100, 4, 40


@dataclass(frozen=True)
class BestThreshold:
    """The best of some thresholds, each of them set for all machines alike."""

    threshold: float
    """The one with the best mean."""
    means: Mapping[float, float]
    """The mean objective under each, on the search's own runs."""
    simulation: Simulation
    """The best one on fresh runs: those of :func:`simulate` with the same seed."""
    change: Difference | None = None
    """Under the ongoing tail: what it adds to the mean objective in the long run, on fresh runs.
    None if the machines could not go on at their own thresholds."""


def best_threshold(
    problem: Problem,
    result: Result[Plan],
    thresholds: Iterable[float] = _THRESHOLDS,
    *,
    runs: int = RUNS,
    seed: int = 0,
    uncertainty: _Uncertainties = None,
) -> BestThreshold:
    """Simulate a sequence under each of some reliability thresholds, and return the best.

    Each is tried on a tenth of ``runs``, and the winner is then simulated afresh, so that its luck
    does not count. A threshold that would leave a machine no time to work is left out.

    With the paper's tail that is the best for these jobs alone, and on a short list it drops PM.
    To choose a threshold to keep, give the problem ``tail="ongoing"``. The jobs are then run many
    times, with the machines anywhere in their lives.

    Args:
        problem: The jobs and the machines, with the duration and the cost of their repairs.
        result: Of :func:`solve` or :func:`evaluate`. Its sequence is kept throughout.
        thresholds: Those to try. By default, 15 from 0.01 to 0.99.
        runs: How many runs to simulate for the winner.
        seed: Of those runs.
        uncertainty: As for :func:`simulate`.
    """
    checks.instance("problem", problem, Problem)
    short = replace(problem, tail="paper")
    simulate(short, result, runs=2, seed=seed, uncertainty=uncertainty)  # It checks the rest.
    few = max(check_runs(runs) // 10, min(runs, 100))
    tried = {each: _at(problem, each) for each in checks.sequence("thresholds", thresholds)}
    means, ongoing = {}, problem.tail == "ongoing"
    judge = _in_the_long_run if ongoing else _in_full
    for each, changed in tried.items():
        with suppress(InvalidInputError):
            means[each] = judge(changed, result, few, seed + 1, uncertainty).mean
    if not means:
        raise InvalidInputError("thresholds", list(tried), "have one that leaves time to work")
    best = (max if problem.objective == "profit" else min)(means, key=means.__getitem__)
    change = None
    if ongoing:
        with suppress(InvalidInputError):
            own = judge(problem, result, runs, seed, uncertainty)
            change = judge(tried[best], result, runs, seed, uncertainty).minus(own)
    fresh = simulate(tried[best], result, runs=runs, seed=seed, uncertainty=uncertainty)
    return BestThreshold(best, means, fresh, change)


def _in_full(
    problem: Problem, result: Result[Plan], runs: int, seed: int, uncertainty: _Uncertainties
) -> Simulation:
    """Simulate, and give up if the time runs out: fewer runs would not bear comparison."""
    NEVER.check()
    trial = simulate(problem, result, runs=runs, seed=seed, uncertainty=uncertainty)
    if trial.runs < runs:
        raise KeyboardInterrupt
    return trial


def _in_the_long_run(
    problem: Problem, result: Result[Plan], runs: int, seed: int, uncertainty: _Uncertainties
) -> Simulation:
    """Return as objectives the means from states spread evenly over the machines' lives."""
    states = min(max(runs // _RUNS_PER_STATE, _FEWEST_STATES), _MOST_STATES)
    random, lives = np.random.default_rng(seed), long_runs(build(problem))
    # A Latin hypercube, so that no two machines keep in step.
    shares = {i: (random.permutation(states) + random.random(states)) / states for i in lives}
    means = []
    for state, luck in enumerate(random.integers(2**32, size=states).tolist()):
        machines = [
            lives[i].at(shares[i][state]) if i in lives else machine
            for i, machine in enumerate(problem.machines)
        ]
        model = build(replace(problem, machines=machines, tail="paper"))
        trial = _in_full(model.problem, result, max(runs // states, 2), luck, uncertainty)
        means.append(trial.mean + model.sign * wear_charge(model, lives, repairs=True))
    return replace(trial, objectives=np.array(means), seed=seed)


def _at(problem: Problem, threshold: float) -> Problem:
    machines = [
        replace(machine, threshold=threshold) if machine.lifetime else machine
        for machine in problem.machines
    ]
    return replace(problem, machines=machines)
