"""What repairs do to a line's due dates, and to its best reliability threshold."""

from contextlib import suppress
from typing import Any

import pandas as pd

from prodmaint import InvalidInputError, Result, flowshop
from prodmaint._engine.deadline import NEVER
from prodmaint._show import words
from prodmaint._show.paragraphs import Lead
from prodmaint.flowshop import Plan, Problem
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
    best, settings = None, {k: v for k, v in options.items() if k != "threads"}
    try:
        with suppress(KeyboardInterrupt):
            NEVER.check()
            best = flowshop.best_threshold(problem, result, **settings)
    except InvalidInputError:  # No threshold of the list suits this line.
        return found, tables
    if best is None or best.simulation.runs < runs.runs:
        return [*found, "There was no time to try other reliability thresholds."], tables
    tables["thresholds"] = pd.DataFrame(
        best.means.items(), columns=["threshold", f"mean_{objective(problem).in_a_run}"]
    )
    return [*found, _threshold(problem, runs, best)], tables


def _threshold(problem: Problem, runs: Simulation, best: flowshop.BestThreshold) -> str:
    change = best.simulation.minus(runs)
    gain = (change.low, change.high) if runs.maximise else (-change.high, -change.low)
    verdict = "So yours do about as well."
    if gain[0] > 0:
        verdict = "So it beats yours: plan again with it, since the best order may change too."
    elif gain[1] < 0:
        verdict = "So keep yours."
    return (
        f"Of {len(best.means)} reliability thresholds from {min(best.means):g} to "
        f"{max(best.means):g}, each set for all machines, {best.threshold:g} is best for this "
        f"order. Against the same failures it changes the mean {objective(problem).in_a_run} by "
        f"{words.difference(change)}, with a 95 % confidence interval in brackets. {verdict}"
    )
