"""What failures do to a plan's lots."""

from typing import Any

import pandas as pd

from prodmaint import Result
from prodmaint._show import words
from prodmaint._show.paragraphs import Lead
from prodmaint.io.lotsizing._tables import period_names
from prodmaint.lotsizing import Plan, Problem
from prodmaint.simulation import Simulation


def remarks(
    problem: Problem, result: Result[Plan], runs: Simulation, options: dict[str, Any]
) -> tuple[list[str], dict[str, pd.DataFrame]]:
    if problem.maintenance is None:
        return ["The machine has no lifetime, so nothing fails."], {}
    if not problem.maintenance.repair_capacity:
        return ["A repair takes no capacity here, so the lots always fit."], {}
    if not runs.chance("overload"):
        return ["The lots fit in every run, and no demand is late."], {}
    periods, overload = period_names(problem), runs.risks["overload"]
    text = (
        f"In {words.chance(runs.chance('overload'))} of the runs the lots do not fit in some "
        f"period, most often in period {periods[overload.argmax()]} "
        f"({words.chance(overload.max())}). We assume that what does not fit is made as soon as "
        "possible, the earliest demand first. The cost charges nothing for late demand."
    )
    short = words.chance(runs.chance("shortage"))
    late = Lead(f"With failures, some demand is late in {short} of the simulated runs.")
    if problem.service is None and overload.max() > 0.05:
        text += " To have each period's lots fit with a chance of 95 %, add --service 0.95."
    elif problem.service is not None and runs.certain:
        text += " The service level holds for the fitted lifetime, without its uncertainty."
    risks = {f"{name}_chance": chances for name, chances in runs.risks.items()}
    return [late, text], {"risks": pd.DataFrame({"period": periods, **risks})}
