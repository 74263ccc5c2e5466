"""What lot sizing brings to the common benchmarks."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

from benchmarks import lotsizing_plants
from benchmarks.inputs import Contest, Growing, Inputs, Largest, Search, Simulator
from benchmarks.plants import Plant, parts
from benchmarks.simulation_plain import Run, failures
from prodmaint import Result, lotsizing, papers


def searches(seed: int) -> dict[str, Search]:
    def solve(items: int, periods: int, capacity: str, **options: str) -> Search:
        problem = lotsizing_plants.plant(items, periods, capacity, seed)
        return partial(lotsizing.solve, problem, **options)

    return {
        "lot sizing: annealing": solve(6, 12, "tight"),
        "lot sizing: branch and price": solve(10, 16, "tight"),
        # `calendar` is the name of `method` that every release knows.
        "lot sizing: cyclic": solve(7, 12, "tight", calendar="cyclic"),
        "lot sizing: fix and optimise": solve(45, 12, "loose"),
    }


def grown(factor: int) -> lotsizing.Problem:
    random, count = np.random.default_rng(0), 10 * factor
    items = [
        lotsizing.Item(
            f"P{i}",
            random.integers(0, 200, 20),
            setup_cost=random.integers(100, 600),
            holding_cost=1,
        )
        for i in range(count)
    ]
    costs = {"pm_cost": 100 * count, "repair_cost": 125 * count}
    losses = {"pm_capacity": 8 * count, "repair_capacity": 30 * count}
    upkeep = replace(papers.aghezzaf2007.example().maintenance, **costs, **losses)
    return lotsizing.Problem(items, 165 * count, upkeep)


def plant_arguments(plant: Plant) -> list[str]:
    rows = plant.rows
    periods = plant.across or 12
    costs = {"setup_cost": plant.drawn(100, 400), "holding_cost": plant.drawn(0.5, 2)}
    demand = {item: plant.random.integers(0, 100, periods) for item in parts(rows)}
    words = [plant.table("items", {"item": parts(rows), **costs})]
    words += [plant.table("demand", {"period": range(4, 4 + periods), **demand})]
    flags = f"--capacity {110 * rows} --shape 3 --scale 4 --pm-cost {20 * rows} --tail guarded"
    flags += f" --repair-cost {90 * rows} --pm-capacity {4 * rows} --repair-capacity {9 * rows}"
    return [*words, *flags.split()]


def plain_run(random: Random, problem: lotsizing.Problem, result: Result[Any]) -> Run:
    care, plan = problem.maintenance, result.plan
    age, count, queue, overload, late = care.age or 0, 0, [], False, 0.0
    wanted = [list(item.demand) for item in problem.items]
    for item, demand in zip(problem.items, wanted, strict=True):
        list(_served(demand, item.stock))
    for t, room in enumerate(plan.nominal_capacity):
        if t + 1 in plan.calendar:
            age, room = 0, room - care.pm_capacity
        count += (now := failures(random, care.lifetime, age, age + 1))
        age, room = age + 1, max(room - care.repair_capacity * now, 0)
        if sum(lots.load[t] for lots in plan.lots) > room + 1e-6:
            overload = True
        for item, demand, lots in zip(problem.items, wanted, plan.lots, strict=True):
            for n, (due, units) in enumerate(_served(demand, lots.production[t])):
                setup_time = item.setup_time if n == 0 else 0
                queue.append([due, units * item.unit_time + setup_time])
        for task in sorted(queue):
            done = min(task[1], room)
            task[1], room = task[1] - done, room - done
        late += sum(work for due, work in queue if due <= t and work > 1e-6)
    cost = result.objective - result.breakdown["repair"] + care.repair_cost * count
    seen = {"overload": overload, "shortage": late > 0, "late_work": late}
    return {"objective": cost, "failures": count, **seen}


def _served(demand: list[float], units: float) -> Iterator[tuple[float, float]]:
    """Take some units off the earliest demand. Yield each due period, and its share of them."""
    for t, due in enumerate(demand):
        if (taken := min(due, units)) > 1e-9:
            demand[t], units = due - taken, units - taken
            yield t, taken
    if units > 1e-9:
        yield math.inf, units


INPUTS = Inputs(
    searches=searches,
    worse_flags="--cycle 3",
    growing=Growing("10 items, 20 periods", grown),
    plant=plant_arguments,
    dated=False,
    largest=[
        Largest("5,000 items in 20 periods", 5_000, 20),
        Largest("100 items in 1,000 periods", 100, 1_000),
    ],
    simulator=Simulator(plain_run),
    contest=Contest("Lot sizing", "the best cyclic calendar"),
    titles={"lotsizing": "Lot sizing", "branch_and_price": "Branch and price"},
)
