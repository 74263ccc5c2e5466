"""Other people's instances, read from ``../shared/data``, and the same with wear added."""

from dataclasses import replace
from itertools import cycle
from pathlib import Path

import pandas as pd

from prodmaint import flowshop, lotsizing
from prodmaint.lifetimes import Weibull
from prodmaint.papers import chen2015

DATA = Path(__file__).parents[2] / "shared" / "data"

# By plant: its capacity, and the least cost that earlier runs of any solver had found.
TIGHT = {
    "X11229A": (1151, 25905.7),
    "X11419A": (973, 62269.2),
    "X11429A": (1049, 61306.2),
    "X11429C": (1049, 60050.8),
    "X12229D": (1151, 24611.8),
    "X12419B": (973, 75766.0),
    "X12429A": (1049, 58672.6),
}
# The capacity, and the optimum of Belvaux and Wolsey (2000).
PROVED = {"G53": (1456, 74634), "G57": (2912, 136509)}


class NoDataError(Exception):
    """The public data sets are not at hand."""


def table(name: str) -> pd.DataFrame:
    if not (path := DATA / f"{name}.csv").exists():
        raise NoDataError(f"there is no ../shared/data/{name}.csv")
    return pd.read_csv(path, index_col=0)


def best_known(prefix: str) -> dict[str, int]:
    listed = table("flowshop/best")["best_known"].items()
    return {name: value for name, value in listed if name.startswith(prefix)}


def shop(name: str) -> flowshop.Problem:
    jobs = table(f"flowshop/{name}")
    times, dated = jobs.filter(regex=r"^M\d+$"), "due" in jobs
    return flowshop.Problem(
        [
            flowshop.Job(job, row.tolist(), due=jobs["due"][job], tardiness_cost=1)
            if dated
            else flowshop.Job(job, row.tolist())
            for job, row in times.iterrows()
        ],
        [flowshop.Machine(machine) for machine in times],
        objective="profit" if dated else "makespan",
    )


def plant(name: str) -> lotsizing.Problem:
    demand, items = table(f"lotsizing/{name}_demand"), table(f"lotsizing/{name}_items")
    made = [lotsizing.Item(item, demand[item].tolist(), **row) for item, row in items.iterrows()]
    return lotsizing.Problem(made, (TIGHT | PROVED)[name][0])


def worn_shop(name: str) -> flowshop.Problem:
    """Give the machines, in turn, the wear and PM of the five in Chen's example."""
    new = shop(name)
    pairs = zip(new.machines, cycle(chen2015.example().machines))
    return replace(new, machines=[replace(worn, name=own.name) for own, worn in pairs])


def worn_plant(name: str) -> lotsizing.Problem:
    """Add maintenance, and a twelfth more capacity, which is about what maintenance takes."""
    new = plant(name)
    capacity = TIGHT[name][0]
    maintenance = lotsizing.Maintenance(
        Weibull(2, 6),
        pm_cost=500,
        repair_cost=1250,
        pm_capacity=capacity / 15,
        repair_capacity=capacity / 3,
    )
    return replace(new, capacity=capacity * 13 / 12, maintenance=maintenance)
