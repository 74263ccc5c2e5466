"""A rule that plans its own stops."""

import math
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, io, timewindow
from prodmaint.timewindow import Policy, _machine
from tests.timewindow.plain import SMALL, random_machine


class ByAges:
    def __init__(self, due, planned, at_failure):
        self.due, self.planned, self.at_failure = due, planned, at_failure

    def __call__(self, state):
        if state.failed is None and self.next_stop(state) > 0:
            return []
        limits = self.at_failure if state.failed else self.planned
        return [name for name, age in state.ages.items() if age >= limits[name]]

    def next_stop(self, state):
        return min(self.due[name] - age for name, age in state.ages.items())


def waiting(wait):
    def rule(state):
        return []

    rule.next_stop = lambda state: wait
    return rule


@pytest.mark.parametrize("seed", range(12))
def test_a_rule_that_follows_a_plan_has_its_cost_in_every_run(seed):
    random, problem = np.random.default_rng(seed), random_machine(seed)
    parts = [replace(part, age=random.choice([0, 300, 2000])) for part in problem.components]
    problem, names = replace(problem, components=parts), [part.name for part in parts]
    due = random.uniform(200, 1800, len(parts))
    ages = [each.tolist() for each in (due, *(due * random.uniform(0.3, 1, (2, len(parts)))))]
    rule = ByAges(*(dict(zip(names, each, strict=True)) for each in ages))
    plan = timewindow.evaluate(problem, Policy(0, None, *ages), runs=2)
    ours, theirs = (timewindow.simulate(problem, each, runs=20, seed=seed) for each in (rule, plan))
    assert ours.objectives == pytest.approx(theirs.objectives)
    assert list(ours.outcomes["stops"]) == list(theirs.outcomes["stops"])


@pytest.mark.slow
def test_a_rule_that_follows_the_grids_decisions_has_the_long_run_cost_of_the_grid():
    pair = replace(SMALL, components=SMALL.components[:2])
    short, long = (
        timewindow.grid_optimum(replace(pair, horizon=horizon), horizon // 20)
        for horizon in (10_000, 20_000)
    )

    def rule(state):
        cell = tuple(round(age / long.step) for age in state.ages.values())
        return long.choices[long.decisions[state.failed][cell]]

    rule.next_stop = lambda state: long.step
    result = timewindow.solve(replace(pair, horizon=200_000), method=rule, runs=12)
    assert result.objective / 20 == pytest.approx(long.cost - short.cost, rel=0.03)


@pytest.mark.parametrize("wait", [math.inf, 700])
def test_nothing_falls_due_and_a_stop_without_work_is_free(wait):
    result = timewindow.solve(replace(SMALL, horizon=3000), method=waiting(wait), runs=5)
    assert result.plan.pms.mean == 0
    assert result.plan.stops == result.plan.failures
    assert not any(result.plan.policy.intervals)


def test_the_answer_promises_no_age_for_pm():
    problem = replace(SMALL, horizon=1000)
    result = timewindow.solve(problem, method=waiting(math.inf), runs=5)
    text = " ".join(io.timewindow.answer(problem, result).summary)
    assert "none is due at a set age" in text
    assert "never pays" not in text


@pytest.mark.parametrize("wait", [None, math.nan, "soon", [1]])
def test_a_wait_that_is_no_time_is_refused(wait):
    with pytest.raises(InvalidInputError, match="next_stop"):
        timewindow.solve(SMALL, method=waiting(wait), runs=2)


def test_a_rule_that_never_waits_ends_in_an_error(monkeypatch):
    monkeypatch.setattr(_machine, "MOST_STOPS", 500)
    with pytest.raises(InvalidInputError, match="stops under this rule"):
        timewindow.solve(SMALL, method=waiting(0), runs=2)
