"""What a schedule really costs within its horizon."""

from typing import Any

import pandas as pd

from prodmaint import Result
from prodmaint._show import words
from prodmaint.opportunistic import Plan, Problem
from prodmaint.simulation import Simulation, quantile_of


def remarks(
    problem: Problem, result: Result[Plan], runs: Simulation, options: dict[str, Any]
) -> tuple[list[str], dict[str, pd.DataFrame]]:
    text = (
        "As in the paper, a repair takes no time and moves no PM, so a failure hurts only in money."
    )
    spent = runs.outcomes["spent"]
    if (mean := words.amount(float(spent.mean()))) != words.amount(runs.mean):
        bad = quantile_of(spent, 0.95)
        text += (
            f" Up to the horizon, {mean} is really spent on average, and {words.amount(bad)} in a "
            "bad case. The cost differs from that by a fixed amount, for the cycles that the start "
            "and the horizon cut through."
        )
    return [text], {}
