"""The instances of the flow shop."""

from dataclasses import replace

import numpy as np

from prodmaint import flowshop, papers
from tools.library.recipes import Recipe


def draw(
    random: np.random.Generator, jobs: int, machines: int, tightness: float | None, stops: float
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


RECIPE = Recipe(
    draw,
    "{} jobs, {} machines",
    [(10, 5), (20, 5), (50, 10), (100, 10), (200, 20), (500, 20)],
    ({"loose due dates": 0.2, "tight due dates": 0.6}, {"short stops": 1, "long stops": 4}),
    ((("makespan", None), ("long stops", 4)),),
)
