"""Machines that have had PMs and jobs that are under way, as a plan hands them on."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, flowshop
from prodmaint.flowshop import Job, Machine, Problem
from prodmaint.lifetimes import Weibull
from prodmaint.papers import chen2015
from tests.flowshop import plain

# The cumulative hazard is (t / 10)^2, and a cycle ends when it expects one failure.
SAW = Machine("saw", Weibull(2, 10), threshold=np.exp(-1), pm_duration=2, cycles_per_life=4)


def timetable(machine, work=30, **options):
    problem = Problem([Job("a", [work])], [machine], objective="makespan", floor_cycles=False)
    return flowshop.evaluate(replace(problem, **options), ["a"]).plan.timetables[0]


def carried(problem, plan, moment):
    jobs, machines = (at(problem, plan, moment) for at in (flowshop.jobs_at, flowshop.machines_at))
    return replace(problem, jobs=jobs, machines=machines)


def test_a_machine_goes_on_in_the_cycle_after_its_pms():
    # After two PMs the hazard is 1.1 times as high: 1.1 ((3 + T)^2 - 3^2) = 100.
    table = timetable(replace(SAW, pms=2, residual_age=3, age=4))
    assert table.stops[0].start == pytest.approx(np.sqrt(100 / 1.1 + 9) - 3 - 4)
    assert (table.cycles[0].age, table.cycles[0].factor) == pytest.approx((7, 1.1))
    assert [stop.kind for stop in table.stops[:3]] == ["pm", "replacement", "pm"]
    assert table.cycles[2].length == pytest.approx(10)


@pytest.mark.parametrize("accumulate", [False, True])
def test_without_a_residual_age_the_pms_were_on_time(accumulate):
    new = timetable(SAW, 60, accumulate=accumulate)
    assert timetable(replace(SAW, pms=2), accumulate=accumulate).cycles[:3] == new.cycles[2:5]


def test_a_machine_that_is_past_its_last_cycle_is_replaced_next():
    assert timetable(replace(SAW, pms=9)).stops[0].kind == "replacement"


@pytest.mark.parametrize("state", [{"pms": -1}, {"pms": 1.5}, {"residual_age": 2}])
def test_a_state_that_cannot_be_is_refused(state):
    with pytest.raises(InvalidInputError, match=next(iter(state))):
        replace(SAW, **state)


def test_a_skipped_pm_leaves_the_machine_overdue():
    problem = Problem([Job("a", [30])], [SAW], objective="makespan")
    plan = flowshop.evaluate(problem, ["a"]).plan  # The PMs are from 10 to 12, and from 21 to 23.
    states = [
        flowshop.machines_at(problem, plan, moment, skipped)[0]
        for moment, skipped in [(10, []), (15, []), (15, [("saw", 0)]), (25, [("saw", 0)])]
    ]
    expected = [(0, 10, None), (1, 3, 1), (0, 13, None), (1, 2, pytest.approx(1.9))]
    assert [(saw.pms, saw.age, saw.residual_age) for saw in states] == expected


@pytest.mark.parametrize("seed", range(40))
def test_the_rest_of_a_plan_keeps_its_timing_and_its_failures(seed):
    random, problem = np.random.default_rng(seed), plain.awkward_shop(seed)
    # A job that skips machines may start before one that is ahead of it, and then overtakes it.
    jobs = [replace(job, times=[job.times[0] or 1, *job.times[1:]]) for job in problem.jobs]
    problem = replace(problem, jobs=jobs, accumulate=seed % 8 == 1)
    plan = flowshop.simple_policy(problem).plan
    ends = {delivery.job: delivery.end for delivery in plan.deliveries}
    for _ in range(2):
        stops = [stop for table in plan.timetables for stop in table.stops]
        moments = [0, *(stop.start for stop in stops), *(plan.makespan * random.random(9))]
        moment = random.choice([t for t in moments if not any(s.start < t < s.end for s in stops)])
        problem, before = carried(problem, plan, moment), plan
        plan = flowshop.simple_policy(problem).plan
        ends = {job: end - moment for job, end in ends.items() if end > moment + 1e-9}
        assert {each.job: each.end for each in plan.deliveries} == pytest.approx(ends)
        for old, new in zip(before.timetables, plan.timetables, strict=True):
            left = [stop for stop in old.stops if stop.start >= moment]
            assert [stop.kind for stop in new.stops] == [stop.kind for stop in left]
            assert [s.start + moment for s in new.stops] == pytest.approx([s.start for s in left])
            if new.cycles:
                reached = new.cycles[-1].age + new.cycles[-1].length, new.cycles[-1].factor
                last = old.cycles[-1]
                assert reached == pytest.approx((last.age + last.length, last.factor))


def test_the_simulation_draws_the_failures_of_a_worn_machine():
    worn = replace(SAW, pms=2, residual_age=3, age=1)
    problem = Problem([Job("a", [2])], [worn], objective="makespan")
    runs = flowshop.simulate(problem, flowshop.simple_policy(problem), runs=20_000)
    assert runs.failures.mean() == pytest.approx(1.1 * (0.6**2 - 0.4**2), abs=0.012)


@pytest.mark.parametrize("objective", ["profit", "makespan"])
@pytest.mark.parametrize("seed", range(12))
def test_every_method_keeps_the_jobs_under_way_in_front(seed, objective):
    problem, random = plain.awkward_shop(seed, 5, objective), np.random.default_rng(seed)
    started = random.permutation(5)[: 1 + seed % 5]
    jobs = [replace(job, under_way=n in started) for n, job in enumerate(problem.jobs)]
    machines = [replace(m, pms=seed % 3, age=random.choice([0, 2, 9])) for m in problem.machines]
    problem = replace(problem, jobs=jobs, machines=machines)
    ahead = tuple(job.name for job in jobs if job.under_way)
    orders = itertools.permutations(job.name for job in jobs if not job.under_way)
    values = {ahead + rest: float(plain.simulate(problem, ahead + rest)[0]) for rest in orders}
    best = (max if objective == "profit" else min)(values.values())
    for method in ("exact", "greedy", "icsa"):
        result = flowshop.solve(problem, method=method, iterations=10)
        assert (result.objective, values[result.plan.sequence]) == pytest.approx((best, best))
        assert result.status == "optimal" or method != "exact"
    ties = {order for order, value in values.items() if value == pytest.approx(best)}
    assert set(flowshop.optimal_sequences(problem)) == ties
    assert flowshop.allowance(problem).plan.sequence in values


@pytest.mark.parametrize("objective", ["profit", "makespan"])
def test_a_large_shop_is_searched_and_bounded_behind_the_jobs_under_way(objective):
    problem = replace(chen2015.random_shop(30, 4, seed=1), objective=objective)
    first = flowshop.solve(problem, method="greedy", iterations=20)
    problem = carried(problem, first.plan, first.plan.deliveries[3].end)
    kept, again = flowshop.simple_policy(problem), flowshop.solve(problem, time_limit=0.2)
    assert flowshop.evaluate(problem, again.plan.sequence).objective == again.objective
    sign = -1 if objective == "profit" else 1
    assert sign * again.bound <= min(sign * kept.objective, sign * again.objective)


def test_a_sequence_that_overtakes_a_job_under_way_is_refused():
    jobs = [Job("rush", [1]), Job("old", [2], under_way=True)]
    problem = Problem(jobs, [Machine("saw")], objective="makespan")
    assert flowshop.simple_policy(problem).plan.sequence == ("old", "rush")
    with pytest.raises(InvalidInputError, match="under way, in their order: old"):
        flowshop.evaluate(problem, ["rush", "old"])
