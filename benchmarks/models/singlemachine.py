"""What the single machine brings to the common benchmarks."""

from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

from benchmarks.inputs import Contest, Growing, Inputs, Largest, Search, Simulator
from benchmarks.plants import Plant, orders
from benchmarks.simulation_plain import Run, next_failure
from prodmaint import Result, papers, singlemachine


def searches(seed: int) -> dict[str, Search]:
    order = papers.hoyningen2015.instances(1, 2, draw=seed)[0]
    # `rule` is the name of `method` that every release knows.
    return {
        "single machine: optimum": partial(
            singlemachine.solve, replace(order, jobs=order.jobs[:14])
        ),
        "single machine: annealing": partial(
            singlemachine.solve, order, rule="sequence", seed=seed
        ),
        "single machine: all stages": partial(singlemachine.solve, order, runs=2_000, seed=seed),
        "single machine: FFD": partial(singlemachine.solve, order, rule="ffd", seed=seed),
    }


def grown(factor: int) -> singlemachine.Problem:
    durations = np.random.default_rng(0).integers(10, 100, 100 * factor)
    jobs = [singlemachine.Job(f"J{j}", duration) for j, duration in enumerate(durations)]
    return replace(papers.hoyningen2015.example(), jobs=jobs)


def plant_arguments(plant: Plant) -> list[str]:
    words = [plant.table("jobs", {"job": orders(plant.rows), "duration (h)": plant.drawn(1, 12)})]
    flags = "--shape 3 --scale 70 --pm-duration 1.5 --pm-cost 80 --repair-duration 8"
    flags += " --repair-cost 900 --lateness-cost 20"
    return [*words, *flags.split()]


def plain_run(random: Random, problem: singlemachine.Problem, result: Result[Any]) -> Run:
    """Follow FFD at the result's interval."""
    left = sorted((job.duration for job in problem.jobs), reverse=True)
    age, life = problem.age, next_failure(random, problem.lifetime, problem.age)
    repairs, pms, clock = 0, 0, 0.0
    while left:
        job = next((each for each in left if age + each <= result.plan.interval or not age), None)
        if job is not None and age + job <= life:
            age, clock = age + job, clock + job
            left.remove(job)
            continue
        if job is None:
            pms, clock = pms + 1, clock + problem.pm_duration
        else:
            repairs, clock = repairs + 1, clock + life - age + problem.repair_duration
        age, life = 0, next_failure(random, problem.lifetime, 0)
    cost = repairs * problem.repair_cost + (pms - problem.least_pms) * problem.pm_cost
    cost += (clock - problem.due_date) * problem.lateness_cost
    return {"objective": cost, "failures": repairs, "makespan": clock, "pms": pms}


INPUTS = Inputs(
    searches=searches,
    worse_flags="--method spt",
    growing=Growing("100 jobs", grown),
    plant=plant_arguments,
    largest=[Largest("10,000 jobs", 10_000)],
    simulator=Simulator(plain_run, method="ffd"),
    contest=Contest("Single machine", "the paper's FFD"),
    titles={
        "singlemachine": "Single machine",
        "singlemachine_gap": "The single machine's gap to its bound",
        "singlemachine_study": "The single-machine study",
    },
)
