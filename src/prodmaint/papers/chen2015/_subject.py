"""The paper in our studies."""

from dataclasses import replace

from prodmaint import Result, flowshop
from prodmaint.flowshop import Plan, Problem
from prodmaint.papers._baselines import USUAL, Costs
from prodmaint.papers._baselines.flowshop import FlowShop
from prodmaint.papers._factors import multiple
from prodmaint.papers._subject import Design, Effort, Factor, Levels, Population, Random, Subject
from prodmaint.papers.chen2015._example import random_shop


def _icsa(problem: Problem, effort: Effort) -> Result[Plan]:
    return flowshop.solve(problem, method="icsa", seed=effort.seed)


def _greedy_with_as_many_evaluations(problem: Problem, theirs: Result[Plan]) -> Result[Plan]:
    assert theirs.plan.convergence is not None
    return flowshop.solve(problem, method="greedy", evaluations=theirs.plan.convergence.evaluations)


def _against_allowance(truth: Problem, believed: Problem) -> Costs:
    """The challenger searches around the stops, with the effort that the allowance has."""
    baselines = FlowShop(flowshop)
    if believed is truth:
        rungs = baselines.rungs(truth, USUAL)
        return {"allowance": rungs["allowance"], "challenger": rungs["in_turn"]}
    sequence = baselines.allowance(believed, USUAL).plan.sequence
    return {"allowance": baselines.cost(flowshop.evaluate(truth, sequence))}


def _shop_at(random: Random, at: Levels) -> Problem:
    seed = int(random.integers(2**32))
    problem = random_shop(at["jobs"], at["machines"], seed, at["tightness"])
    machines = [
        replace(
            machine,
            lifetime=replace(life, scale=at["scale"] * life.scale),
            pm_duration=at["stops"] * machine.pm_duration,
            replacement_duration=at["stops"] * machine.replacement_duration,
        )
        for machine in problem.machines
        if (life := machine.lifetime)
    ]
    return replace(problem, machines=machines)


def _shop(random: Random, number: int) -> Problem:
    return random_shop(10, 5, int(random.integers(2**32)))


_FACTORS = {
    "jobs": Factor("Jobs", (6, 10, 20, 35, 50), 10),
    "machines": Factor("Machines", (2, 5, 10), 5),
    # The example's due dates have a tightness of 0.47.
    "tightness": Factor("Tightness of the due dates", (0, 0.2, 0.4, 0.6, 0.8), 0.4),
    "stops": multiple("Length of a stop"),
    "scale": multiple("Scale of the lifetimes", (0.5, 1, 2)),
}
_MAP_LEVELS: dict[str, dict[str, tuple[float, ...]]] = {
    "gap": {"jobs": (10, 20, 50)},
    "allowance_saving": {"jobs": (10, 20, 50), "tightness": (0.2, 0.4), "stops": (1, 4)},
}

SUBJECT = Subject[Problem, Plan](
    model=flowshop,
    published=_icsa,
    stream=2,
    randomised=True,
    method="our version of ICSA",
    at_equal_effort=_greedy_with_as_many_evaluations,
    against_allowance=_against_allowance,
    label="Chen 2015",
    baselines=FlowShop,
    design=Design(_FACTORS, _shop_at, screened_with_allowance=5, map_levels=_MAP_LEVELS),
    populations=[Population("chen2015", "Chen 2015", stream=2, draw=_shop)],
    questions={"spread": 2, "repairs": 2},
)
