"""How long the machine really stands still."""

from typing import Any

import pandas as pd

from prodmaint import Result
from prodmaint._reader import notes_of
from prodmaint._show import words
from prodmaint.simulation import Simulation, quantile_of
from prodmaint.timewindow import Plan, Problem


def remarks(
    problem: Problem, result: Result[Plan], runs: Simulation, options: dict[str, Any]
) -> tuple[list[str], dict[str, pd.DataFrame]]:
    usual, bad = (quantile_of(runs.outcomes["downtime"], share) for share in (0.5, 0.95))
    unit = notes_of(problem).time_unit or "hours"
    text = (
        "A failure stops the machine for a minimal repair, and for the PMs that the plan brings "
        f"forward. It stands still for {words.amount_of(usual, unit)} in the median run, and for "
        f"{words.amount_of(bad, unit)} or more in one run in twenty. That bad case is an "
        f"availability of {100 * problem.horizon / (problem.horizon + bad):.2f} %."
    )
    return [text], {}
