"""A list of jobs that is long enough to show what a way of planning costs in the long run."""

import math
from dataclasses import replace

import numpy as np

from prodmaint.opportunistic._problem import Job, Problem

# The list holds so many base intervals, and so many jobs. Those added are joined if much shorter.
_INTERVALS, _JOBS, _MOST_JOBS_IN_AN_INTERVAL = 16, 48, 8


def continued(problem: Problem) -> Problem:
    """Return the problem under the ongoing tail, with more jobs drawn from its own if it is short.

    They are drawn, and not repeated, since a rule would profit from a pattern that real work lacks.
    """
    longer, base = replace(problem, horizon=None, tail="ongoing"), problem.plant._base
    durations = np.array([job.duration for job in problem.jobs if job.duration])
    missing = max(_INTERVALS * base, _JOBS * durations.mean()) - durations.sum()
    if math.isinf(base) or missing <= 0:
        return longer
    joined = max(round(base / _MOST_JOBS_IN_AN_INTERVAL / durations.mean()), 1)
    count = math.ceil(missing / joined / durations.mean())
    drawn = joined * np.random.default_rng(0).choice(durations, count)
    every = [*(job.duration for job in problem.jobs), *drawn.tolist()]
    return replace(longer, jobs=[Job(str(k), hours) for k, hours in enumerate(every, 1)])
