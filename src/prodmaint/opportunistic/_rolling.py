"""Plan exactly over the next few jobs, carry out the first decision, and plan again."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from prodmaint import Result
from prodmaint._base import checks
from prodmaint._engine.deadline import Deadline
from prodmaint.opportunistic._cost import Plan, evaluate_marks
from prodmaint.opportunistic._exact import optimum
from prodmaint.opportunistic._network import Network
from prodmaint.opportunistic._outlook import Outlook
from prodmaint.opportunistic._problem import SAME_TIME, Job, Problem, stop_times, timeline


def rolling_horizon(
    problem: Problem, lookahead: int, forecast: Callable[[int], Sequence[Job]] | None = None
) -> Result[Plan]:
    """Decide each stop from the optimum over the next ``lookahead`` jobs.

    ``forecast(k)`` gives the jobs expected at stop k, the next one first. They may differ from
    those that then run; by default they do not. A window that ends before the horizon has a guarded
    tail, or else PM could be put off for ever. An ongoing tail holds for every window.
    """
    checks.instance("problem", problem, Problem)
    lookahead = checks.whole("lookahead", lookahead)
    plant, (times, horizon) = problem.plant, timeline(problem)
    last_pm = np.array([-component.age for component in plant.components])
    marks = np.zeros((len(times), len(plant.components)), dtype=bool)
    deadline = Deadline(None)
    for k, now in enumerate(times):
        jobs: Sequence[Job] = ()
        if left := horizon - now:
            expected = problem.jobs[k:] if forecast is None else forecast(k)
            jobs = checks.named(f"the forecast at stop {k}", expected, Job)[:lookahead]
        seen = sum(job.duration for job in jobs)
        tail = problem.tail if seen >= left - SAME_TIME * horizon else "guarded"
        end = min(seen, left)
        breaks = stop_times(jobs, end)
        if problem.tail == "ongoing":
            tail, (breaks, end) = "ongoing", Outlook(problem).appended(breaks, end)
        window = Network(plant, now - last_pm, breaks, end, tail, deadline)
        marks[k] = optimum(window).marks[0]
        if not deadline.left:  # A window's best plan so far is not the rule's decision.
            raise KeyboardInterrupt
        last_pm[marks[k]] = now
    return replace(evaluate_marks(problem, marks), method="rolling", status="feasible")
