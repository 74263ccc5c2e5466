"""A shop that goes on after its list of jobs."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks import flowshop_policy
from benchmarks.ongoing import flowshop as rolling
from prodmaint import InvalidInputError, flowshop, io
from prodmaint.flowshop import Job, Machine, Problem
from prodmaint.flowshop._shop import build
from prodmaint.flowshop._tail import Tail, _scenarios
from prodmaint.lifetimes import Weibull
from prodmaint.papers import chen2015
from tests.flowshop import plain

PERFECT = {"age_reduction": 0, "hazard_increase": 0, "floor_cycles": False, "tail": "ongoing"}
# A cycle takes 50 hours and expects 1 / 4 of a failure. A life has three.
SAW = Machine("saw", Weibull(2, 100), threshold=math.exp(-0.25), cycles_per_life=3)
SAW = replace(SAW, pm_cost=10, replacement_cost=100, repair_cost=40)
SAW = replace(SAW, pm_duration=1, replacement_duration=10, repair_duration=4)
LINE = [Machine("saw"), Machine("drill")]


@pytest.mark.parametrize(("work", "state"), [(30, {}), (130, {"age": 70}), (450, {"pms": 2})])
@pytest.mark.parametrize(
    ("objective", "policy", "planned", "with_repairs"),
    [
        ("tardiness", "aperiodic", 120 / 150, 150 / 150),
        ("profit", "periodic", -10 / 50, -20 / 50),
        ("makespan", "aperiodic", 162 / 150, 165 / 150),
    ],
)
def test_each_hour_of_work_bears_its_share_of_a_life(
    work, state, objective, policy, planned, with_repairs
):
    jobs, machines = [Job("A", [work], due=1e4)], [replace(SAW, **state)]
    problem = Problem(jobs, machines, objective=objective, policy=policy, **PERFECT)
    result = flowshop.simple_policy(problem)
    assert result.objective == pytest.approx(planned * work)
    assert sum(result.breakdown.values()) == pytest.approx(result.objective)
    assert result.plan == flowshop.simple_policy(replace(problem, tail="paper")).plan
    runs = flowshop.simulate(problem, result, runs=2000)
    assert runs.mean == pytest.approx(with_repairs * work, abs=4 * runs.std_error)


def with_typical_jobs(seed, jobs, objective, under_way=()):
    """Return a shop that goes on, and for each scenario the same with the later jobs in it."""
    problem = plain.awkward_shop(seed, jobs, objective)
    fresh = [replace(job, due=9) for job in problem.jobs]
    problem = replace(problem, jobs=[*under_way, *fresh])
    # With one due date, the horizon is the busiest machine's work and its share of the stops.
    horizon = max(
        sum(job.times[i] for job in fresh) * (1 + sum(s.end - s.start for s in table.stops) / work)
        for i, table in enumerate(flowshop.simple_policy(problem).plan.timetables)
        if (work := table.operating_time)
    )
    times = np.array([job.times for job in fresh])
    weight, used = np.mean([job.tardiness_cost for job in fresh]), np.flatnonzero(times.any(axis=0))
    others, longer = len(used) - 1, []
    for bottleneck in used:
        shifts = np.full(times.shape[1], -1.0)
        shifts[bottleneck] = others
        typical = times.mean(axis=0) + stats.sem(times) * shifts / math.sqrt(max(others, 1))
        later = [
            Job(f"T{n}", typical, due=9 + horizon * (1 + n // jobs), tardiness_cost=weight)
            for n in range(12)
        ]
        longer.append(replace(problem, jobs=[*problem.jobs, *later]))
    return replace(problem, tail="ongoing"), longer


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["tardiness", "makespan"])
@pytest.mark.parametrize("seed", range(4))
def test_orders_differ_by_what_they_cost_with_typical_jobs_behind_them(seed, objective):
    problem, longer = with_typical_jobs(seed, 4, objective)
    orders = list(itertools.permutations(job.name for job in problem.jobs))
    behind = tuple(job.name for job in longer[0].jobs[4:])
    costs = [[float(plain.simulate(long, o + behind)[0]) for o in orders] for long in longer]
    true = np.mean(costs, axis=0)
    ours = np.array([flowshop.evaluate(problem, order).objective for order in orders])
    assert ours - ours[0] == pytest.approx(true - true[0], abs=1e-6)
    best = flowshop.solve(problem)
    assert (best.status, best.objective) == ("optimal", pytest.approx(ours.min()))


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "objective"), [(0, "profit"), (2, "makespan")])
def test_the_local_search_finds_the_best_of_all_orders_and_its_bound_holds(seed, objective):
    machines = len(plain.awkward_shop(seed).machines)
    started = Job("old", [1] * machines, due=0, tardiness_cost=1, under_way=True)
    problem, longer = with_typical_jobs(seed, 9, objective, [started])
    orders = np.tile(np.arange(22), (math.factorial(9), 1))
    orders[:, 1:10] = 1 + plain.all_orders(9)
    sign = -1 if objective == "profit" else 1
    total = sum(flowshop.Evaluator(long).many(orders) for long in longer)
    best = orders[np.argmin(sign * total), :10]
    optimum = flowshop.evaluate(problem, [problem.jobs[n].name for n in best]).objective
    found = flowshop.solve(problem)
    assert found.objective == pytest.approx(optimum)
    assert sign * found.bound <= sign * optimum + 1e-9


def test_of_many_machines_only_the_busiest_may_be_the_bottleneck():
    """Their times keep the jobs' mean, and vary over the scenarios by its standard error."""
    times = np.random.default_rng(0).uniform(1, 9, (4, 8)) + 20 * (np.arange(8) >= 3)
    jobs = [Job(f"J{n}", row) for n, row in enumerate(times)]
    problem = Problem(jobs, [Machine(f"M{i}") for i in range(8)], objective="makespan")
    typical = np.array([shop.times[-1] for shop in Tail(build(problem)).shops])
    assert typical.mean(axis=0) == pytest.approx(times.mean(axis=0))
    assert typical.std(axis=0) == pytest.approx([0, 0, 0, *stats.sem(times)[3:]])


def test_of_orders_that_cost_the_same_the_one_that_ends_first_is_taken():
    jobs = [Job("A", [5, 1], due=98), Job("B", [1, 5], due=99)]
    problem = Problem(jobs, LINE, objective="tardiness", tail="ongoing")
    assert flowshop.solve(problem).plan.makespan == 7


def test_the_answer_warns_only_of_an_order_that_holds_up_later_jobs():
    def planned(later, tail="paper"):
        jobs = [
            Job("A", [5, 1], due=6 + later, tardiness_cost=3),
            Job("B", [1, 6], due=8 + later, tardiness_cost=1),
        ]
        problem = Problem(jobs, LINE, objective="tardiness", tail=tail)
        result = flowshop.solve(problem)
        return result.plan.sequence, "--tail ongoing" in str(
            io.flowshop.answer(problem, result).summary
        )

    assert planned(0) == (("A", "B"), True)
    assert planned(0, "ongoing") == (("B", "A"), False)
    assert not planned(90)[1]


@pytest.mark.parametrize("objective", ["tardiness", "profit"])
@pytest.mark.parametrize(("weight", "saved"), [(3, "nothing"), (1, "2")])
def test_only_what_is_saved_within_the_horizon_is_quoted(objective, weight, saved):
    """As listed, B is 4 hours late. With B first, A is 2 hours late."""
    jobs = [
        Job("A", [5, 1], due=6, tardiness_cost=weight),
        Job("B", [1, 6], due=8, tardiness_cost=1),
    ]
    problem = Problem(jobs, LINE, objective=objective, tail="ongoing")
    result, listed = flowshop.solve(problem), flowshop.simple_policy(problem)
    for answer in io.flowshop.answer(problem, result), io.compare(problem, listed, result):
        assert f"holds up later jobs less, and saves {saved} within the horizon." in str(answer)


@pytest.mark.parametrize("ctrl_c", [False, True])
@pytest.mark.parametrize("looks", [3, 60])
def test_a_time_limit_or_ctrl_c_ends_either_search(clock, looks, ctrl_c):
    problem = replace(chen2015.random_shop(14, 3), tail="ongoing")
    clock.ctrl_c_at = looks if ctrl_c else None
    limit = None if ctrl_c else clock.limit(looks)
    result = flowshop.solve(problem, method="greedy", iterations=1, time_limit=limit)
    assert looks <= clock.looks < looks + 10 and result.objective < result.bound
    assert result.objective == flowshop.evaluate(problem, result.plan.sequence).objective


def test_what_cannot_count_the_tail_refuses_it():
    for call in flowshop.Evaluator, flowshop.optimal_sequences:
        with pytest.raises(InvalidInputError, match="tail"):
            call(replace(chen2015.example(), tail="ongoing"))


def test_the_tail_comes_back_from_the_tables_and_from_json(tmp_path):
    problem = replace(chen2015.example(), tail="ongoing")
    assert (
        io.flowshop.read(**io.flowshop.tables(problem), **io.flowshop.settings(problem)) == problem
    )
    result = flowshop.solve(problem, method="icsa", iterations=2)
    assert result.objective == flowshop.evaluate(problem, result.plan.sequence).objective
    (tmp_path / "result.json").write_text(io.result_json(result))
    assert io.read_result(tmp_path / "result.json") == result


def test_a_month_of_orders_advises_a_threshold_that_does_well_over_a_year():
    def shop(jobs, thresholds=(0.85, 0.9)):
        upkeep = {"pm_duration": 2, "replacement_duration": 8, "replacement_cost": 3000}
        fill = Machine("Fill", Weibull(2, 456), threshold=thresholds[0], age=46, **upkeep)
        seal = Machine("Seal", Weibull(3, 404), threshold=thresholds[1], age=47, **upkeep)
        machines = [
            replace(fill, pm_cost=780, repair_cost=1400),
            replace(seal, pm_cost=850, repair_cost=1800),
        ]
        orders = [Job(f"J{n}", [50, 45], due=99999) for n in range(jobs)]
        return Problem(orders, machines, objective="tardiness")

    def year(*thresholds):
        plan = flowshop.simple_policy(shop(72, thresholds)).plan
        fill, seal = (table.expected_failures for table in plan.timetables)
        return plan.maintenance_cost + 1400 * fill + 1800 * seal

    month = shop(6)
    result = flowshop.simple_policy(month)
    best = flowshop.best_threshold(replace(month, tail="ongoing"), result, runs=4000)
    assert year(best.threshold, best.threshold) < 1.02 * min(year(r, r) for r in best.means)
    realised = year(best.threshold, best.threshold) - year(0.85, 0.9)
    assert 12 * best.change.estimate == pytest.approx(realised, rel=0.25)


def test_thresholds_that_cannot_go_on_still_get_advice():
    saw = replace(SAW, threshold=0.999, cycles_per_life=50)
    problem = Problem([Job("A", [5], due=9)], [saw], objective="tardiness", hazard_increase=1)
    result, problem = flowshop.simple_policy(problem), replace(problem, tail="ongoing")
    with pytest.raises(InvalidInputError, match="floors to zero"):
        flowshop.simple_policy(problem)
    best = flowshop.best_threshold(problem, result, [0.1, 0.999], runs=8)
    assert (list(best.means), best.change) == ([0.1], None)


def test_short_plans_rolled_forward_come_near_a_long_one():
    long = rolling.plant(1, 12, "makespan")
    sequence = rolling.rolled(long, covered=6, started=3, tail="ongoing")
    assert flowshop.evaluate(long, sequence).objective <= 1.02 * flowshop.solve(long).objective


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_the_yardstick_is_best_if_its_one_scenario_comes_true_and_sees_no_later_job(objective):
    long, earliest = rolling.plant(2, 6, objective), [0, 0, 0, 2, 2, 4]
    names = [job.name for job in long.jobs]
    least = min(
        flowshop.evaluate(long, [names[job] for job in order]).objective
        for order in itertools.permutations(range(6))
        if all(earliest[job] <= place for place, job in enumerate(order))
    )
    found = flowshop_policy.order(long, [long.jobs], listed=3, started=2)
    assert flowshop.evaluate(long, found).objective == pytest.approx(least)

    for scenario in range(1, 6):
        later = rolling.plant(2, 6, objective, scenario=scenario).jobs[3:]
        other = replace(long, jobs=[*long.jobs[:3], *later])
        assert flowshop_policy.order(other, [long.jobs], listed=3, started=2)[:2] == found[:2]


@pytest.mark.parametrize("jobs", range(2, 12))
def test_a_machine_that_one_job_uses_has_no_work_at_all_in_the_other_scenario(jobs):
    times = np.column_stack([np.full(jobs, 5.0), np.zeros(jobs)])
    times[0, 1] = 11
    assert _scenarios(times, np.ones(2))[:, 1].min() == 0
