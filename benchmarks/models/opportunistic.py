"""What opportunistic PM brings to the common benchmarks."""

from functools import partial
from random import Random
from typing import Any

from benchmarks.inputs import Contest, Growing, Inputs, Largest, Search, Simulator
from benchmarks.plants import Plant, orders
from benchmarks.simulation_plain import Run, failures
from prodmaint import Result, opportunistic, papers


def searches(seed: int) -> dict[str, Search]:
    problem = papers.zhou2012.random_example(seed, components=30, jobs=150, downtime_cost=80)
    return {"opportunistic: dual ascent": partial(opportunistic.solve, problem)}


def grown(factor: int) -> opportunistic.Problem:
    return papers.zhou2012.random_example(0, 50, 100 * factor)


def plant_arguments(plant: Plant) -> list[str]:
    jobs = plant.across or plant.rows
    costs = {"pm_cost_rate": plant.drawn(20, 90), "repair_cost": plant.drawn(400, 2000)}
    words = [plant.table("components", plant.lifetimes | costs | {"age": plant.drawn(0, 400)})]
    words += [plant.table("jobs", {"job": orders(jobs), "duration": plant.drawn(8, 40, jobs)})]
    flags = "--downtime-cost 80 --pm-duration 2 --tail guarded"
    return [*words, *flags.split()]


def plain_run(random: Random, problem: opportunistic.Problem, result: Result[Any]) -> Run:
    """Its ``objective`` is what is spent within the horizon."""
    plant, plan = problem.plant, result.plan
    spent, count = len(plan.stops) * plant.downtime_cost * plant.pm_duration, 0
    for part in plant.components:
        pms = [stop.time for stop in plan.stops if part.name in stop.components]
        spent += len(pms) * part.pm_cost_rate * plant.pm_duration
        for n, (start, end) in enumerate(zip([0, *pms], [*pms, plan.horizon], strict=True)):
            age = 0 if n else part.age
            count += (now := failures(random, part.lifetime, age, age + end - start))
            spent += part.repair_cost * now
    return {"objective": spent, "failures": count}


INPUTS = Inputs(
    searches=searches,
    worse_flags="--method advance",
    growing=Growing("100 jobs, 50 components", grown),
    plant=plant_arguments,
    largest=[
        Largest("10,000 components and 500 jobs", 10_000, 500),
        Largest("250 components and 20,000 jobs", 250, 20_000),
    ],
    simulator=Simulator(plain_run),
    contest=Contest("Opportunistic PM", "the paper's rule"),
    titles={"opportunistic": "Opportunistic PM"},
)
