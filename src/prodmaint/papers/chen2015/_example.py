"""The paper's numerical example (Tables 1-4), and shops like it of any size."""

from dataclasses import replace
from itertools import cycle

import numpy as np

from prodmaint import papers
from prodmaint._base import checks
from prodmaint.flowshop import Job, Machine, Policy, Problem
from prodmaint.lifetimes import Weibull


def example(policy: Policy = "aperiodic", *, as_stated: bool = False) -> Problem:
    """Return the ten jobs and five machines.

    By default the wear does not accumulate and M5 is replaced after nine cycles, as the paper's
    tables have it. ``as_stated`` follows Eqs. 1 and 2 as they are printed instead, and makes the
    PM of the periodic policy perfect, as the planner of Section 2.4 assumes.
    """
    printed = papers.get("chen2015").printed()
    line, lifetimes, orders = printed["table1"], printed["table2"], printed["table4"]
    jobs = [
        Job(f"J{j + 1}", times, **{field: values[j] for field, values in orders.items()})
        for j, times in enumerate(zip(*line.pop("times"), strict=True))
    ]
    table6 = printed["table6"]
    lives = {} if as_stated else {table6["replaced"]: int(table6["cycles_per_life"])}
    machines = [
        Machine(
            f"M{i + 1}",
            Weibull(lifetimes["shape"][i], lifetimes["scale"][i]),
            threshold=threshold,
            cycles_per_life=lives.get(f"M{i + 1}"),
            **{field: values[i] for field, values in line.items()},
        )
        for i, threshold in enumerate(printed["table3"]["threshold"])
    ]
    if as_stated and policy == "periodic":
        return Problem(jobs, machines, policy=policy, age_reduction=0, hazard_increase=0)
    return Problem(jobs, machines, policy=policy, accumulate=as_stated)


def random_shop(jobs: int, machines: int, seed: int = 0, tightness: float = 0.4) -> Problem:
    """Return a seeded shop, which is ours and not the paper's, with the example's machines in turn.

    Times run from 1 to 99, and prices over the ranges of Table 4. Due dates lie within 30 % of a
    typical makespan either side of ``1 - tightness`` times that makespan.
    """
    size = checks.whole("jobs", jobs), checks.whole("machines", machines)
    centre = 1 - checks.finite("tightness", tightness)
    rng = np.random.default_rng(checks.seed(seed))
    times = rng.integers(1, 100, size)
    makespan = times.sum(axis=0).max() + (size[1] - 1) * times.mean()
    orders = [
        Job(
            f"J{j}",
            row,
            due=max(round(makespan * rng.uniform(centre - 0.3, centre + 0.3)), 0),
            unit_cost=int(rng.integers(21, 50)),
            unit_value=int(rng.integers(89, 149)),
            tardiness_cost=int(rng.integers(121, 194)),
        )
        for j, row in enumerate(times, 1)
    ]
    line = zip(range(1, size[1] + 1), cycle(example().machines))
    return Problem(orders, [replace(machine, name=f"M{i}") for i, machine in line])
