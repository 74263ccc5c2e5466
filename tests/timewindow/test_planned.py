from dataclasses import replace

import numpy as np
import pytest

from prodmaint import timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.timewindow import Policy
from tests.timewindow.plain import random_machine


@pytest.mark.parametrize("seed", range(24))
def test_the_planned_stops_are_those_of_a_run_in_which_nothing_fails(seed):
    random, problem = np.random.default_rng(seed), random_machine(seed)
    parts = [
        replace(part, lifetime=Weibull(3, 1e12), age=random.choice([0, 200, 900]))
        for part in problem.components
    ]
    problem = replace(problem, components=parts)
    # Round ages make ties.
    intervals = [random.choice([None, 100, 300, 450, 700]) for _ in parts]
    early = [random.choice([None, 0, 50, 100]) for _ in parts] if seed % 2 else None
    policy = Policy(random.choice([0, 100, 500]), None, intervals, early)
    assert timewindow.planned_stops(problem, policy) == timewindow.event_log(problem, policy)
