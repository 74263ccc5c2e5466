"""The paper in our studies."""

from dataclasses import replace

from prodmaint import Result, opportunistic
from prodmaint.opportunistic import Plan, Problem
from prodmaint.papers._baselines.opportunistic import Opportunistic
from prodmaint.papers._factors import WEAR, multiple, worn
from prodmaint.papers._subject import Design, Effort, Factor, Levels, Population, Random, Subject
from prodmaint.papers.zhou2012._example import example
from prodmaint.papers.zhou2012._experiments import random_example


def _one_job_ahead(problem: Problem, effort: Effort) -> Result[Plan]:
    return opportunistic.solve(problem, method="paper")


def _plant_at(random: Random, at: Levels) -> Problem:
    seed = int(random.integers(2**32))
    problem = random_example(seed, at["components"], at["jobs"], at["downtime_cost"])
    parts = [
        replace(
            part,
            lifetime=worn(part.lifetime, at["wear"]),
            pm_cost_rate=at["pm_cost"] * part.pm_cost_rate,
            repair_cost=at["repair_cost"] * part.repair_cost,
        )
        for part in problem.plant.components
    ]
    jobs = [replace(job, duration=at["duration"] * job.duration) for job in problem.jobs]
    return Problem(replace(problem.plant, components=parts), jobs, tail="guarded")


def _plant(random: Random, number: int) -> Problem:
    return replace(random_example(int(random.integers(2**32))), tail="guarded")


_FACTORS = {
    "downtime_cost": Factor("Downtime cost per hour", (2.5, 5, 10, 20, 40, 80), 10),
    "components": Factor("Components", (2, 4, 8, 16), 8),
    # With twice these jobs and components, one proof can take over ten minutes.
    "jobs": Factor("Jobs", (8, 17, 34), 17),
    "duration": multiple("Length of a job"),
    "pm_cost": multiple("Cost of a PM"),
    "repair_cost": multiple("Cost of a repair"),
    "wear": WEAR,
}
_MAP_LEVELS = {"allowance_saving": dict.fromkeys(("duration", "pm_cost"), (0.25, 1, 4))}

SUBJECT = Subject[Problem, Plan](
    model=opportunistic,
    published=_one_job_ahead,
    stream=1,
    label="Zhou 2012",
    baselines=Opportunistic,
    design=Design(_FACTORS, _plant_at, map_levels=_MAP_LEVELS),
    populations=[Population("zhou2012", "Zhou 2012", stream=1, draw=_plant)],
    questions={"spread": 2, "averaging": 3},
    example=lambda: replace(example(), tail="guarded"),
)
