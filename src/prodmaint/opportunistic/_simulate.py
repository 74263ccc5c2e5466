"""A schedule against drawn failures.

Derived in notebooks/guide/real_failures, "Opportunistic PM".
"""

from collections.abc import Callable, Mapping

import numpy as np

from prodmaint import Result
from prodmaint._base import checks
from prodmaint.lifetimes import Uncertainty
from prodmaint.opportunistic._component import tail_cost
from prodmaint.opportunistic._cost import Plan, evaluate
from prodmaint.opportunistic._planner import OwnRule
from prodmaint.opportunistic._problem import Problem, timeline
from prodmaint.opportunistic._solve import solve
from prodmaint.simulation import (
    RUNS,
    Block,
    Outcomes,
    Part,
    Sampling,
    Simulation,
    plan_of,
    poisson_quantile,
)


def simulate(
    problem: Problem,
    result: Result[Plan] | OwnRule,
    *,
    runs: int = RUNS,
    seed: int = 0,
    uncertainty: Mapping[str, Uncertainty | None] | None = None,
    threads: int | None = None,
) -> Simulation:
    """Run a schedule against drawn failures, and return each run's cost.

    As in the paper, a failure gets a minimal repair, which costs money but takes no time and moves
    no PM. The outcome ``spent`` is what a run pays for stops, PMs and repairs from hour 0 to the
    horizon. The model's cost differs from its mean at the two ends: it counts the repairs before
    the first job, and charges the unfinished cycles by the ``tail``. Each run's objective has that
    difference added, so that its mean is the model's. Under the ongoing tail it is just the tail.

    Args:
        problem: The plant and its jobs.
        result: Of :func:`solve` or :func:`evaluate`, of which only the schedule is used. Or your
            own rule, as :func:`solve` takes it.
        runs: How many runs of the horizon to simulate.
        seed: Of the failures.
        uncertainty: That of each component's fit, by name. Each run then draws its own lifetimes.
        threads: By default all cores. It has no effect on the result.

    >>> from prodmaint import opportunistic, papers
    >>> problem = papers.zhou2012.example()
    >>> best, paper = (opportunistic.solve(problem, method=each) for each in ("exact", "paper"))
    >>> extra = opportunistic.simulate(problem, paper).minus(opportunistic.simulate(problem, best))
    >>> extra.low < paper.objective - best.objective < extra.high
    True
    """
    checks.instance("problem", problem, Problem)
    sampling, plant = Sampling(runs, seed, threads), problem.plant
    given = solve(problem, method=result) if callable(result) else result
    priced = evaluate(problem, plan_of(given, "opportunistic").schedule)
    (times, horizon), schedule = timeline(problem), priced.plan.schedule
    planned = priced.breakdown["downtime"] + priced.breakdown["pm"]

    # For each component: its age at the start, and then at the end of each cycle.
    ages, at_the_ends = [], 0.0
    for each in plant.components:
        ends = np.diff([-each.age, *times[list(schedule[each.name])], horizon])
        ages.append(np.append(each.age, ends))
        before, unfinished = each.lifetime.cumulative_hazard([each.age, ends[-1]]).tolist()
        charged = float(tail_cost(plant, each, ends[-1:], problem.tail)[0])
        at_the_ends += charged + each.repair_cost * (before - unfinished)
    if problem.tail == "ongoing":
        at_the_ends = priced.breakdown["tail"]

    def player(uncertain: Mapping[str, Uncertainty]) -> Callable[[Block], Outcomes]:
        parts = [
            Part(j, each.lifetime, uncertain.get(each.name), ages[j].max())
            for j, each in enumerate(plant.components)
        ]

        def play(block: Block) -> Outcomes:
            spent, failures = np.full(block.size, planned), np.zeros(block.size)
            for component, part, own in zip(plant.components, parts, ages, strict=True):
                hazards = part.cumulative_hazard(block, own)
                expected = hazards[:, 1:].sum(axis=1) - hazards[:, 0]
                count = poisson_quantile(block.uniforms(part.stream, 0)[:, 0], expected)
                spent += component.repair_cost * count
                failures += count
            return Outcomes(spent + at_the_ends, failures, {"spent": spent})

        return play

    effort = max(len(ages) / 16, *(map(len, ages) if uncertainty else [8]))
    return sampling.simulate("opportunistic", player, effort, uncertainty, list(schedule))
