"""What repairs do to a line's due dates, and to its best reliability threshold."""

from typing import Any

import pandas as pd

from prodmaint import Result
from prodmaint._show import words
from prodmaint._show.paragraphs import Lead
from prodmaint.flowshop import Plan, Problem
from prodmaint.io.flowshop import _horizon
from prodmaint.io.flowshop._answer import objective, repairs_count
from prodmaint.simulation import FEWEST_TO_COMPARE, Simulation


def remarks(
    problem: Problem, result: Result[Plan], runs: Simulation, options: dict[str, Any]
) -> tuple[list[str], dict[str, pd.DataFrame]]:
    if not any(machine.lifetime for machine in problem.machines):
        return ["No machine has a lifetime, so nothing fails."], {}
    if not repairs_count(problem):
        takes, column = "no time", "repair_duration"
        if problem.objective != "makespan":
            takes, column = "no time and no money", "repair_duration, repair_cost or both"
        return [
            f"A repair takes {takes} here, as in the paper. To change that, give the machines a "
            f"column {column}."
        ], {}
    found = ["We assume that a job waits for a repair and then goes on, and that the order stays."]
    tables = {}
    if "late" in runs.outcomes:
        late = words.chance(runs.chance("late"))
        text = f"With failures, some job misses its due date in {late} of the simulated runs"
        if any(each.tardiness for each in result.plan.deliveries):
            newly = words.chance(runs.chance("newly_late"))
            text += f". In {newly}, that is a job that the plan has on time"
        found.append(Lead(f"{text}."))
        tables["risks"] = pd.DataFrame(
            {"job": result.plan.sequence, "late_chance": runs.risks["late"]}
        )
    if runs.runs < FEWEST_TO_COMPARE:
        return found, tables
    advice, tried = _horizon.thresholds(problem, result, objective(problem).in_a_run, options)
    return found + advice, tables | tried
