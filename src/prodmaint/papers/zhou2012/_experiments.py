"""Our experiments on random plants. Each function is one task for ``studies.run``."""

from dataclasses import replace

import numpy as np

from prodmaint.lifetimes import Weibull
from prodmaint.opportunistic import Component, Job, Plant, Problem, rolling_horizon, solve


def random_example(
    seed: int, components: int = 8, jobs: int = 17, downtime_cost: float = 10
) -> Problem:
    """Return a plant like the paper's: each input is uniform over its range in Tables 1 and 2."""
    random = np.random.default_rng(seed)
    parts = [
        Component(
            str(j + 1),
            Weibull(random.uniform(1.6, 2.6), random.uniform(100, 140)),
            pm_cost_rate=random.uniform(10, 28),
            repair_cost=random.uniform(180, 270),
        )
        for j in range(components)
    ]
    work = [Job(str(k + 1), random.uniform(20, 50)) for k in range(jobs)]
    return Problem(Plant(parts, downtime_cost=downtime_cost, pm_duration=2), work)


def method_gaps(seed: int, jobs: int, downtime_cost: float) -> dict[str, float]:
    """Return how far each method is above the optimum on a random plant, in per cent."""
    problem = replace(random_example(seed, 8, jobs, downtime_cost), tail="guarded")
    results = {
        "Model 1": solve(problem, method="advance"),
        "Model 2": solve(problem, method="postpone"),
        "Paper": solve(problem, method="paper"),
        "No grouping": solve(problem, method="paper", epsilon=0),
        "Shared stop cost": solve(problem, method="paper", epsilon=0, share_stop_cost=True),
        "… and Eq. 10 corrected": solve(
            problem, method="paper", epsilon=0, share_stop_cost=True, correct_eq10=True
        ),
    }
    best = solve(problem).objective
    return {name: 100 * (result.objective / best - 1) for name, result in results.items()}


def lookahead_gaps(seed: int, lookaheads: list[int], shuffled: bool) -> list[float]:
    """Return how far each rolling horizon is above the optimum on a random plant, in per cent.

    If ``shuffled``, the job list keeps changing: at each stop only the next job is certain, and
    the others are announced in a new random order.
    """
    problem = replace(random_example(seed), tail="guarded")

    def forecast(k: int) -> list[Job]:
        later = np.random.default_rng([seed, k]).permutation(range(k + 1, len(problem.jobs)))
        return [problem.jobs[i] for i in (k, *later)]

    best = solve(problem).objective
    results = [rolling_horizon(problem, n, forecast if shuffled else None) for n in lookaheads]
    return [100 * (result.objective / best - 1) for result in results]
