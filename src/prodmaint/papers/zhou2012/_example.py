"""The paper's example, and the states and decisions that its tables imply."""

from dataclasses import replace

import pandas as pd

from prodmaint import opportunistic, papers
from prodmaint.lifetimes import Weibull
from prodmaint.opportunistic import Component, Job, Plant, Problem

PRINTED = papers.get("zhou2012").printed()
INPUTS = PRINTED["inputs"]


def example(
    *,
    first_scale: float = 100,
    downtime_cost: float = INPUTS["downtime_cost"],
    pm_duration: float = INPUTS["pm_duration"],
    horizon: float | None = INPUTS["horizon"],
) -> Problem:
    """Return the example, with one misprint corrected.

    Table 1 gives component 1 a scale of 50, but the results printed for it need 100. Pass
    ``first_scale=50`` for the inputs exactly as stated.
    """
    scales = [first_scale, *INPUTS["scale"][1:]]
    rows = zip(INPUTS["shape"], scales, INPUTS["pm_cost_rate"], INPUTS["repair_cost"], strict=True)
    components = [
        Component(str(j), Weibull(shape, scale), pm_cost_rate=rate, repair_cost=repair)
        for j, (shape, scale, rate, repair) in enumerate(rows, 1)
    ]
    plant = Plant(components, downtime_cost=downtime_cost, pm_duration=pm_duration)
    jobs = [Job(str(k), duration) for k, duration in enumerate(INPUTS["jobs"], 1)]
    return Problem(plant, jobs, horizon=horizon)


def printed_schedule() -> dict[str, list[int]]:
    """Return Table 5, as :func:`~prodmaint.opportunistic.evaluate` takes a schedule."""
    return {str(j): list(stops) for j, stops in enumerate(PRINTED["table5"]["stops"], 1)}


def before_job3(problem: Problem) -> Plant:
    """Return the plant as Fig. 3 finds it: with the ages that Table 5 leaves after two jobs.

    Components 1 and 2 are not yet maintained at that stop, since that is the decision to make.
    """
    due = set(map(str, PRINTED["table4"]["components"]))
    age = problem.jobs[1].duration
    components = [replace(c, age=age if c.name in due else 0.0) for c in problem.plant.components]
    return replace(problem.plant, components=components)


def printed_decisions(problem: Problem) -> pd.DataFrame:
    """Replay Table 5, with a row for each PM that falls due during a job.

    The columns are ``component``, ``job``, whether the table ``advanced`` the PM, and the
    component's own saving ``if_advanced`` and ``if_postponed``, without downtime.
    """
    plant, marks, rows = problem.plant, printed_schedule(), []
    for component in plant.components:
        age = 0.0
        for k, job in enumerate(problem.jobs):
            advanced = age > 0 and k in marks[component.name]
            due = age + job.duration > plant.intervals[component.name].age
            if due:
                early, late = (
                    opportunistic.saving(plant, component, age + wait).net
                    for wait in (0, job.duration)
                )
                rows.append((component.name, k + 1, advanced, early, late))
            postponed = due and not advanced and k + 1 in marks[component.name]
            if postponed:
                age = 0.0
            elif advanced:
                age = job.duration
            else:
                age += job.duration
    columns = ["component", "job", "advanced", "if_advanced", "if_postponed"]
    return pd.DataFrame(rows, columns=columns)
