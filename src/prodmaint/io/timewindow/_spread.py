"""How long the machine really stands still."""

from typing import Any

import pandas as pd

from prodmaint import Result
from prodmaint._show import words
from prodmaint.simulation import Simulation, quantile_of
from prodmaint.timewindow import Plan, Problem


def remarks(
    problem: Problem, result: Result[Plan], runs: Simulation, options: dict[str, Any]
) -> tuple[list[str], dict[str, pd.DataFrame]]:
    usual, bad = (quantile_of(runs.outcomes["downtime"], share) for share in (0.5, 0.95))
    text = (
        "A failure stops the machine for a minimal repair, and for the PMs that the plan brings "
        f"forward. It stands still for {words.amount(usual)} in the median run, and for "
        f"{words.amount(bad)} or more in one run in twenty. That bad case is an availability of "
        f"{100 * problem.horizon / (problem.horizon + bad):.2f} %."
    )
    return [text], {}
