"""Other people's instances. book/public-data.md has their sources."""

import os
from pathlib import Path

import pandas as pd

from prodmaint import flowshop, lotsizing

VARIABLE = "PRODMAINT_DATA"
_USUAL_FOLDER = Path(__file__).parents[2] / "shared" / "data"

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


def file(name: str) -> Path:
    """Return a file in the folder that the environment names, or else in the usual one."""
    folder = Path(named).expanduser() if (named := os.environ.get(VARIABLE)) else _USUAL_FOLDER
    if named and not folder.is_dir():
        raise NotADirectoryError(f"{VARIABLE} is {named!r}, which is not a folder.")
    if not (path := folder / name).is_file():
        raise NoDataError(f"there is no {name} in {VARIABLE} (see book/public-data.md)")
    return path.resolve()


def table(name: str) -> pd.DataFrame:
    return pd.read_csv(file(f"{name}.csv"), index_col=0)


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
