"""Each paper's rule, written as a user's function, gives the built-in result."""

from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, io, opportunistic, papers, singlemachine, timewindow
from prodmaint.singlemachine import _own_rule


def ffd(interval):
    def rule(state):
        fitting = [job for job in state.jobs if state.age + job.duration <= interval]
        if not fitting and state.age:
            return None
        return max(fitting or state.jobs, key=lambda job: job.duration)

    return rule


def in_order(pick, interval):
    def rule(state):
        job = pick(state.jobs)
        return None if state.age and state.age + job.duration > interval else job.name

    return rule


RULES = {
    "ffd": ffd,
    "spt": lambda tau: in_order(lambda jobs: min(jobs, key=lambda job: job.duration), tau),
    "lpt": lambda tau: in_order(lambda jobs: max(jobs, key=lambda job: job.duration), tau),
    "given": lambda tau: in_order(lambda jobs: jobs[0], tau),
}


def order(jobs, age=0):
    durations = np.random.default_rng(jobs).integers(20, 160, jobs)
    made = [singlemachine.Job(f"J{n}", float(each)) for n, each in enumerate(durations)]
    return replace(papers.hoyningen2015.example(), jobs=made, age=age)


@pytest.mark.parametrize(
    "problem", [papers.hoyningen2015.example(), order(9), order(9, 200), order(5, 900)]
)
@pytest.mark.parametrize("name", RULES)
def test_the_single_machines_rules(name, problem):
    own = singlemachine.solve(problem, method=RULES[name](390))
    built_in = singlemachine.evaluate(problem, 390, method=name)
    assert (own.status, own.method) == ("evaluated", "own")
    assert own.objective == pytest.approx(built_in.objective, rel=1e-8)
    assert (own.plan.sequence, own.plan.pm_after, own.plan.pm_first) == (
        built_in.plan.sequence,
        built_in.plan.pm_after,
        built_in.plan.pm_first,
    )


def test_with_many_states_the_rule_is_simulated(monkeypatch):
    exact = singlemachine.evaluate(order(14), 450, method="ffd").objective
    monkeypatch.setattr(_own_rule, "_MOST_KEPT", 300)
    found, again = (singlemachine.solve(order(14), rule=ffd(450), runs=1500) for _ in range(2))
    assert found == again and found.status == "estimated"
    assert abs(found.objective - exact) < 3.5 * found.std_error < 0.05 * exact


@pytest.mark.parametrize("age", [0, 60])
def test_the_opportunistic_rules(age):
    problem = papers.zhou2012.example()
    parts = [replace(part, age=age) for part in problem.plant.components]
    problem = replace(problem, plant=replace(problem.plant, components=parts))

    def due(state):
        best = problem.plant.intervals
        return [name for name, old in state.ages.items() if old + state.duration > best[name].age]

    rules = {
        "paper": lambda state: state.decision.best()[:2],
        "advance": lambda state: (due(state), []),
        "postpone": lambda state: ([], due(state)),
    }
    for name, rule in rules.items():
        own, built_in = (opportunistic.solve(problem, method=each) for each in (rule, name))
        assert own == replace(built_in, method="own")


@pytest.mark.slow
@pytest.mark.parametrize(("planned", "at_failure"), [(0, 0), (1200, 1200), (400, 2500)])
@pytest.mark.parametrize("age", [0, 3000])
def test_the_window(planned, at_failure, age):
    problem = papers.zhou2015.example()
    problem = replace(problem, components=[replace(part, age=age) for part in problem.components])

    def rule(state):
        window = at_failure if state.failed else planned
        return [name for name, left in state.due_in.items() if left <= window]

    own = timewindow.solve(problem, method=rule, runs=60, seed=4)
    policy = timewindow.Policy(planned, at_failure)
    built_in = timewindow.evaluate(problem, policy, method="simulate", runs=60, seed=4)
    assert own.breakdown == pytest.approx(built_in.breakdown, rel=1e-12)
    assert [s.maintained for s in own.plan.first_stops] == [
        s.maintained for s in built_in.plan.first_stops
    ]
    assert "those that your rule chooses" in str(io.timewindow.answer(problem, own))


@pytest.mark.parametrize(
    ("solve", "problem", "choice"),
    [
        (singlemachine.solve, order(3), None),
        (singlemachine.solve, order(3), "J0"),
        (singlemachine.solve, order(3), ["J1"]),
        (opportunistic.solve, papers.zhou2012.example(), ["1", "2"]),
        (opportunistic.solve, papers.zhou2012.example(), (["none"], [])),
        (opportunistic.solve, papers.zhou2012.example(), None),
        (timewindow.solve, papers.zhou2015.example(), ["none"]),
        (timewindow.solve, papers.zhou2015.example(), None),
    ],
)
def test_a_choice_that_cannot_be_followed_is_refused(solve, problem, choice):
    with pytest.raises(InvalidInputError, match="the rule's choice"):
        solve(problem, method=lambda state: choice)
