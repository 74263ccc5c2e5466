"""The policy that weighs gains against disassembly, and its search."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from prodmaint import InvalidInputError, io, timewindow
from prodmaint.lifetimes import Lognormal, Weibull
from prodmaint.timewindow import Policy, State
from prodmaint.timewindow._machine import Machine
from prodmaint.timewindow._simulate import Simulator
from tests.timewindow.plain import SMALL, needed, random_machine, stop_cost

PAIR = replace(SMALL, components=SMALL.components[:2], horizon=2500)


class ByTrial:
    """The policy as the chapter states it. It tries every set, and every number of cycles."""

    def __init__(self, problem, policy):
        self.problem, self.parts = problem, {part.name: part for part in problem.components}
        self.intervals, self.gains, self.full_ages = (
            dict(zip(self.parts, values, strict=True))
            for values in (policy.intervals, policy.full_gains, policy.full_gain_ages)
        )

    def cycles(self, span):
        return min((span**2 / n + n, n) for n in range(1, int(span) + 3))

    def due_in(self, name, state):
        interval, age = self.intervals[name] or math.inf, state.ages[name]
        if self.problem.tail == "ongoing":
            return interval - age
        whole = age + self.problem.horizon - state.time
        return whole / self.cycles(whole / interval)[1] - age

    def gain(self, name, state):
        part, unit = self.parts[name], self.full_ages[name]
        age, left = state.ages[name] / unit, (self.problem.horizon - state.time) / unit
        cost, count = self.cycles(age + left)
        used = 1 if age >= (age + left) / count else cost - age**2 - self.cycles(left)[0]
        if self.problem.tail == "ongoing":
            used = 1 if age >= 1 else 2 * age - age**2
        pm = stop_cost(self.problem, [part], [part]) - stop_cost(self.problem, [part], [])
        return used * (self.gains[name] + pm)

    def linked(self, names):
        if not self.problem.shared_disassembly:
            return names
        off = set().union(*(needed(self.problem, name) for name in names))
        more = {name for name in self.parts if needed(self.problem, name) & off}
        return names if more == names else self.linked(more)

    def __call__(self, state):
        due = [name for name in self.parts if self.due_in(name, state) < 1e-7]
        failed = [state.failed] if state.failed else []
        others = sorted(self.linked({*due, *failed}) - set(due))
        gains = {name: self.gain(name, state) for name in others if self.full_ages[name]}

        def net_cost(added):
            tasks = [[self.parts[name] for name in names] for names in (failed, [*due, *added])]
            return stop_cost(self.problem, *tasks) - sum(gains[name] for name in added)

        sets = (added for size in range(len(gains) + 1) for added in combinations(gains, size))
        return [*due, *min(sets, key=net_cost)]

    def next_stop(self, state):
        return min(self.due_in(name, state) for name in self.parts)


def drawn(seed, kinds=(Weibull,)):
    random, problem = np.random.default_rng(seed), random_machine(seed, kinds, most=7)
    parts = [replace(part, age=random.choice([0, 300, 1500])) for part in problem.components]
    problem = replace(problem, components=parts)
    intervals, ages = (
        [None if random.random() < 0.15 else random.uniform(300, 1200) for _ in parts]
        for _ in range(2)
    )
    gains = random.uniform(0, 400, len(parts)).tolist()
    return problem, Policy(0, None, intervals, full_gains=gains, full_gain_ages=ages)


@pytest.mark.parametrize("seed", range(16))
def test_each_run_costs_what_it_does_if_every_set_is_tried(seed):
    problem, policy = drawn(seed)
    plan = timewindow.evaluate(problem, policy, runs=2)
    ours, plain = (
        timewindow.simulate(problem, each, runs=3) for each in (plan, ByTrial(problem, policy))
    )
    assert ours.objectives == pytest.approx(plain.objectives)


@pytest.mark.parametrize("tail", ["paper", "ongoing"])
@pytest.mark.parametrize("seed", range(10))
def test_the_planned_stops_are_those_of_the_plain_rule_if_nothing_fails(seed, tail):
    problem, policy = drawn(seed)
    problem = replace(problem, tail=tail)
    rule, expected = ByTrial(problem, policy), []
    now, ages = 0.0, {part.name: part.age for part in problem.components}
    while (
        now + (wait := max(rule.next_stop(State(now, None, ages, {})), 0)) < problem.horizon - 1e-6
    ):
        now, ages = now + wait, {name: age + wait for name, age in ages.items()}
        chosen = rule(State(now, None, ages, {}))
        ages |= dict.fromkeys(chosen, 0.0)
        expected.append((pytest.approx(now), set(chosen)))
    stops = timewindow.planned_stops(problem, policy)
    assert [(stop.time, set(stop.maintained)) for stop in stops] == expected


@pytest.mark.parametrize("seed", range(6))
def test_the_cost_less_its_luck_has_the_same_mean(seed):
    problem, policy = drawn(seed, (Weibull, Lognormal))
    machine = Machine(problem)
    rule = machine.rule(policy)
    steady = Simulator(machine, seed=1).steady_cost(rule, machine.wear(rule), 0, 2000)
    plain = timewindow.evaluate(problem, policy, runs=2000)
    assert steady == pytest.approx(plain.objective, abs=5 * plain.std_error)


def test_one_component_without_disassembly_gets_the_best_number_of_equal_cycles():
    belt = replace(SMALL.components[0], disassembly_duration=0)
    problem = replace(SMALL, components=[belt], horizon=2000)
    repair, pm = stop_cost(problem, [belt], []), stop_cost(problem, [], [belt])
    _, count = min(
        ((n - 1) * pm + n * repair * belt.lifetime.cumulative_hazard(2000 / n), n)
        for n in range(1, 20)
    )
    policy = timewindow.solve(problem, method="min-cut", runs=2).plan.policy
    times = [stop.time for stop in timewindow.planned_stops(problem, policy)]
    assert times == pytest.approx([2000 * n / count for n in range(1, count)])


@pytest.mark.slow
def test_on_a_pair_it_lies_between_the_best_of_all_policies_and_the_best_windows():
    coarse, fine = (timewindow.grid_optimum(PAIR, steps).cost for steps in (100, 200))
    result = timewindow.solve(PAIR, method="min-cut", runs=200_000)
    assert result.objective > 2 * fine - coarse
    joint = timewindow.solve(PAIR, method="joint").plan.policy
    saving = timewindow.saving(PAIR, result.plan.policy, against=joint, runs=200_000)
    assert saving.mean > 3 * saving.std_error


def test_a_machine_on_which_pm_never_pays_gets_the_exact_cost_of_its_failures():
    belt = replace(SMALL.components[0], lifetime=Weibull(1, 500))
    result = timewindow.solve(replace(SMALL, components=[belt]), method="min-cut")
    assert result.status == "feasible"
    assert result.objective == pytest.approx(20 * stop_cost(SMALL, [belt], []))


def test_threads_do_not_change_the_result():
    one, two = (timewindow.solve(PAIR, method="min-cut", runs=50, threads=n) for n in (1, 2))
    assert one == two


@pytest.mark.slow
def test_a_limit_that_leaves_no_time_gives_the_first_guess_and_a_long_one_ends_by_itself():
    first, last = (
        timewindow.solve(PAIR, method="min-cut", runs=2, time_limit=limit) for limit in (1e-9, 1e6)
    )
    saving = timewindow.saving(PAIR, last.plan.policy, against=first.plan.policy)
    assert saving.mean > 3 * saving.std_error


def test_a_saved_plan_has_the_same_cost_and_the_answer_names_the_end_of_the_horizon():
    problem, policy = drawn(1)
    result = timewindow.evaluate(problem, policy, runs=50)
    answer = io.timewindow.answer(problem, result, time_limit=1e-9)
    read = io.read_plan(answer.tables["plan"][::-1], problem, runs=50)
    assert read.objective == result.objective
    assert any("use --tail ongoing" in text for text in answer.summary)


@pytest.mark.parametrize(
    "columns", [["full_gain"], ["full_gain", "full_gain_at_age", "at_a_stop_from_age"]]
)
def test_a_plan_that_is_only_half_by_gains_is_refused(columns):
    table = {"component": ["belt", "bearing"], "pm_at_age": 900} | dict.fromkeys(columns, 500)
    with pytest.raises(io.TableError, match="needs both full_gain and full_gain_at_age"):
        io.read_plan(pd.DataFrame(table), PAIR)


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"window": 5}, "window"),
        ({"full_gains": None}, "full_gains"),
        ({"full_gains": (1, -1)}, "full_gains"),
        ({"full_gain_ages": (0, 9)}, "full_gain_ages"),
        ({"full_gain_ages": (9,)}, "full_gain_ages"),
    ],
)
def test_bad_gains_are_refused(fields, named):
    good = {"window": 0, "full_gains": (1, 1), "full_gain_ages": (9, 9)}
    with pytest.raises(InvalidInputError, match=named):
        timewindow.evaluate(PAIR, Policy(**good | fields))


def test_the_default_answer_names_this_method_only_where_it_saves():
    def advice(problem):
        result = timewindow.solve(problem, runs=500)
        summary = io.timewindow.answer(problem, result, time_limit=None).summary
        return [text for text in summary if "--method min-cut" in text]

    assert advice(replace(SMALL, tail="ongoing"))
    belt = replace(SMALL.components[0], disassembly_duration=0)
    assert not advice(replace(SMALL, components=[belt]))


def test_an_infinite_time_limit_is_none():
    results = [
        timewindow.solve(PAIR, method="min-cut", runs=100, time_limit=limit)
        for limit in (None, math.inf)
    ]
    assert results[0].plan.policy == results[1].plan.policy
