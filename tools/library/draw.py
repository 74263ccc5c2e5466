"""The recipes of the instances. Run as a module, this adds those that the library lacks.

It never rewrites one: the stored tables are the instance, whatever NumPy would draw today.
"""

import itertools
import math
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from prodmaint import flowshop, io, lotsizing, opportunistic, papers, singlemachine, timewindow
from prodmaint._base import stored
from prodmaint._base.models import MODELS
from prodmaint._show.sheets import csv_file
from prodmaint.lifetimes import Weibull
from tools.library import data

Random = np.random.Generator


def lot_sizing(
    random: Random, items: int, periods: int, load: float, repair: float
) -> lotsizing.Problem:
    """The ``load`` is the share of the capacity that making each demand when it is due would take,
    on a new machine. A ``repair`` takes that share of a period."""
    season = 1 - 0.3 * np.cos(2 * np.pi * np.arange(periods) / min(periods, 26))
    demand = np.rint(random.integers(0, 181, (items, periods)) * season)
    setup_times = random.integers(10, 51, items)
    made = [
        lotsizing.Item(
            f"P{i + 1}",
            demand[i],
            setup_cost=random.integers(200, 1001),
            holding_cost=random.integers(10, 51) / 10,
            setup_time=setup_times[i],
        )
        for i in range(items)
    ]
    needed = (demand + setup_times[:, None] * (demand > 0)).sum(axis=0)
    # No demand may be late, so the capacity must cover the busiest run of first periods.
    capacity = round((needed.cumsum() / np.arange(1, periods + 1)).max() / load)
    maintenance = lotsizing.Maintenance(
        Weibull(2, 4),
        pm_cost=100 * items,
        repair_cost=250 * items,
        pm_capacity=round(capacity / 15),
        repair_capacity=round(capacity * repair),
    )
    return lotsizing.Problem(made, capacity, maintenance)


def between_jobs(
    random: Random, components: int, jobs: int, downtime: float, length: float
) -> opportunistic.Problem:
    """The ranges are those of Zhou 2012. The ``downtime`` cost is for each component."""
    parts = [
        opportunistic.Component(
            f"C{j + 1}",
            Weibull(random.integers(16, 27) / 10, random.integers(100, 141)),
            pm_cost_rate=random.integers(10, 29),
            repair_cost=random.integers(180, 271),
        )
        for j in range(components)
    ]
    durations = random.integers(20 * length, 50 * length + 1, jobs)
    work = [opportunistic.Job(f"J{k}", each) for k, each in enumerate(durations, 1)]
    plant = opportunistic.Plant(parts, downtime_cost=downtime * components, pm_duration=2)
    return opportunistic.Problem(plant, work, tail="guarded")


def flow_shop(
    random: Random, jobs: int, machines: int, tightness: float | None, stops: float
) -> flowshop.Problem:
    """A job earns no margin, so that a gap is a share of the costs. Without a ``tightness`` the
    objective is the makespan."""
    shop = papers.chen2015.random_shop(jobs, machines, int(random.integers(2**32)), tightness or 0)
    line = [
        replace(
            each,
            pm_duration=stops * each.pm_duration,
            replacement_duration=stops * each.replacement_duration,
        )
        for each in shop.machines
    ]
    orders = [replace(job, unit_cost=0, unit_value=0) for job in shop.jobs]
    return flowshop.Problem(orders, line, objective="profit" if tightness else "makespan")


def single_machine(
    random: Random, jobs: int, shape: float, repair: tuple[int, int]
) -> singlemachine.Problem:
    """The levels are those of Hoyningen 2015, but a short order has a machine of half the life."""
    scale = round((250 if jobs <= 16 else 500) / math.gamma(1 + 1 / shape))
    durations = random.integers(1, 101, jobs)
    return singlemachine.Problem(
        jobs=[singlemachine.Job(f"J{j}", each) for j, each in enumerate(durations, 1)],
        lifetime=Weibull(shape, scale),
        pm_duration=7,
        pm_cost=20,
        repair_duration=repair[0],
        repair_cost=repair[1],
        lateness_cost=10,
    )


def time_window(
    random: Random, components: int, disassembly: float, pm: float
) -> timewindow.Problem:
    """The ranges are those of our machine tool. Most parts lie behind an earlier one."""
    parts = []
    for j in range(components):
        hidden = j == 1 or (j > 1 and random.random() < 0.7)
        repair_rate, repair_duration = 10 * random.integers(8, 41), random.integers(2, 13)
        parts.append(
            timewindow.Component(
                f"C{j + 1}",
                Weibull(random.integers(17, 33) / 10, 100 * random.integers(26, 101)),
                repair_cost_rate=repair_rate,
                repair_duration=repair_duration,
                pm_cost_rate=round(0.7 * repair_rate),
                pm_duration=pm * repair_duration / 4,
                disassembly_duration=disassembly * random.integers(1, 9) / 2,
                after=(f"C{random.integers(j) + 1}",) if hidden else (),
            )
        )
    return timewindow.Problem(tuple(parts), horizon=20_000, downtime_cost=200, disassembly_cost=60)


class Recipe(NamedTuple):
    draw: Callable[..., Any]
    size: str
    sizes: list[tuple[int, ...]]
    factors: tuple[dict[str, Any], dict[str, Any]]
    """The two that decide the results in our maps. Their levels are crossed, as variants a to d."""
    more: tuple[tuple[tuple[str, Any], ...], ...] = ()


RECIPES = {
    "lotsizing": Recipe(
        lot_sizing,
        "{} items, {} periods",
        [(4, 8), (6, 12), (10, 20), (20, 30), (30, 52), (100, 52)],
        (
            {"loose capacity": 0.7, "tight capacity": 0.9},
            {"short repairs": 0.1, "long repairs": 0.4},
        ),
    ),
    "opportunistic": Recipe(
        between_jobs,
        "{} components, {} jobs",
        [(4, 10), (8, 20), (16, 40), (32, 80), (64, 120), (128, 200)],
        ({"cheap downtime": 1.25, "dear downtime": 10}, {"short jobs": 0.2, "long jobs": 1}),
    ),
    "flowshop": Recipe(
        flow_shop,
        "{} jobs, {} machines",
        [(10, 5), (20, 5), (50, 10), (100, 10), (200, 20), (500, 20)],
        ({"loose due dates": 0.2, "tight due dates": 0.6}, {"short stops": 1, "long stops": 4}),
        ((("makespan", None), ("long stops", 4)),),
    ),
    "singlemachine": Recipe(
        single_machine,
        "{} jobs",
        [(4,), (8,), (16,), (30,), (50,), (100,), (250,)],
        (
            {"predictable failures": 10, "erratic failures": 2},
            {"cheap repairs": (10, 40), "dear repairs": (30, 100)},
        ),
    ),
    "timewindow": Recipe(
        time_window,
        "{} components",
        [(2,), (5,), (10,), (20,), (35,), (50,)],
        ({"quick disassembly": 0.5, "slow disassembly": 2}, {"short PMs": 0.5, "long PMs": 2}),
    ),
}


def drawn(model: str) -> Iterator[tuple[str, str, str, Any]]:
    """Yield each instance's name, size, description and problem."""
    command, recipe = MODELS[model].command, RECIPES[model]
    example = getattr(papers, MODELS[model].paper).example()
    yield f"{command}-example", "example", "The example of the chapter", example
    variants = [*itertools.product(*(each.items() for each in recipe.factors)), *recipe.more]
    for counts, (letter, variant) in itertools.product(
        recipe.sizes, zip("abcde", variants, strict=False)
    ):
        name = f"{command}-{(size := 'x'.join(map(str, counts)))}-{letter}"
        words, levels = zip(*variant, strict=True)
        problem = recipe.draw(np.random.default_rng(zlib.crc32(name.encode())), *counts, *levels)
        yield name, size, ", ".join([recipe.size.format(*counts), *words]), problem


def main() -> None:
    known = data.load("instances")
    for model in MODELS:
        module = getattr(io, model)
        for name, size, description, problem in drawn(model):
            if name in known:
                continue
            files = {f"{k}.csv": csv_file(table) for k, table in module.tables(problem).items()}
            stored.write_files(data.folder() / name, files, force=False)
            known[name] = {
                "model": MODELS[model].command,
                "size": size,
                "description": description,
                "tables": list(files),
                "settings": {k: v for k, v in module.settings(problem).items() if v is not None},
                "maximise": getattr(problem, "objective", None) == "profit",
            }
            print(f"Added {name}.")
    data.save("instances", known)


if __name__ == "__main__":
    main()
