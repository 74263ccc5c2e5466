"""When the last job really ends."""

from typing import Any

import pandas as pd

from prodmaint import Result
from prodmaint._reader import notes_of
from prodmaint._show import words
from prodmaint._show.clock import Clock
from prodmaint._show.paragraphs import Lead
from prodmaint.simulation import Simulation, quantile_of
from prodmaint.singlemachine import Plan, Problem


def remarks(
    problem: Problem, result: Result[Plan], runs: Simulation, options: dict[str, Any]
) -> tuple[list[str], dict[str, pd.DataFrame]]:
    usual, bad = (quantile_of(runs.outcomes["makespan"], share) for share in (0.5, 0.95))
    late = words.chance(runs.chance("late"))
    due = options.get("due")
    times = usual, bad, problem.due_date if due is None else max(due, 0)
    clock = Clock.of(notes_of(problem), max(times))
    usually, at_worst, deadline = (clock.moment(time, ends=True) for time in times)
    text = (
        "As in the paper, a repair makes the machine new, and the job starts again. The last job "
        f"ends by {usually} in half of the runs, and by {at_worst} in 95 %."
    )
    if due is not None and due < 0:
        late_by = f"It ends up to {clock.span(usual - due)} late in half of the simulated runs."
        overdue = f"The order is {clock.span(-due)} of working time overdue at the start."
        return [Lead(f"{overdue} {late_by}"), text], {}
    if (typed := notes_of(problem).due_dates.get("")) and typed.time == due:
        deadline = typed.spelt()
    if due is not None:
        missed = f"The last job misses your due date of {deadline} in {late} of the simulated runs."
        return [Lead(missed), text], {}
    return [
        f"{text} It misses the paper's due date of {deadline} in {late} of "
        "the runs. To judge it against your own, add --due TIME."
    ], {}
