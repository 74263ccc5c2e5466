import json
from dataclasses import asdict

import numpy as np
import pytest

from prodmaint import InvalidInputError
from prodmaint.flowshop import Job, Machine, Problem, evaluate
from prodmaint.lifetimes import Weibull
from tests.flowshop.plain import awkward_shop, simulate


def machine_with_cycle(length, name="M", **fields):
    return Machine(name, Weibull(2, length), threshold=np.exp(-1), pm_duration=1, **fields)


def line(times, machines, **settings):
    jobs = [Job(name, row) for name, row in times.items()]
    return Problem(jobs, machines, objective="makespan", policy="periodic", **settings)


@pytest.mark.parametrize("objective", ["profit", "makespan"])
def test_the_timetable_is_that_of_an_event_by_event_simulation(objective):
    between_jobs = interruptions = 0
    for seed in range(100):
        problem = awkward_shop(seed, 7, objective)
        sequence = [f"J{j}" for j in np.random.default_rng(seed).permutation(7)]
        result = evaluate(problem, sequence)
        value, spans, stops = simulate(problem, sequence)
        assert result.objective == pytest.approx(float(value))
        assert sum(result.breakdown.values()) == pytest.approx(result.objective)
        assert sum(len(table.operations) for table in result.plan.timetables) == len(spans)
        for i, table in enumerate(result.plan.timetables):
            for operation in table.operations:
                assert (operation.start, operation.end) == pytest.approx(spans[operation.job, i])
            for stop, (start, end, job) in zip(table.stops, stops[i], strict=True):
                assert (stop.start, stop.end) == pytest.approx((start, end))
                assert stop.interrupts == job
                if job is None:
                    between_jobs += 1
                else:
                    interruptions += 1
    assert min(between_jobs, interruptions) > 50


def test_jobs_of_a_tenth_and_two_tenths_fit_a_cycle_of_three_tenths():
    times = {"A": [0.1], "B": [0.2], "C": [0.3]}
    plan = evaluate(line(times, [machine_with_cycle(0.3)], floor_cycles=False), list("ABC")).plan
    assert [stop.interrupts for stop in plan.timetables[0].stops] == [None]
    assert [delivery.end for delivery in plan.deliveries] == pytest.approx([0.1, 0.3, 1.6])


def test_rounding_makes_no_job_late():
    jobs = [Job("A", [0.1], due=1), Job("B", [0.2], due=0.3, tardiness_cost=1)]
    assert evaluate(Problem(jobs, [Machine("M")]), ["A", "B"]).plan.tardiness == 0


def test_a_job_longer_than_a_cycle_is_interrupted_and_no_stop_follows_it():
    result = evaluate(line({"A": [30]}, [machine_with_cycle(10)]), ["A"])
    stops = result.plan.timetables[0].stops
    assert [(stop.start, stop.end, stop.interrupts) for stop in stops] == [
        (10, 11, "A"),
        (21, 22, "A"),
    ]
    assert result.breakdown == {"processing": 30, "maintenance": 2, "idle": 0}


def test_a_job_does_not_queue_for_a_machine_that_it_skips():
    problem = line({"A": [1, 50, 0], "B": [1, 0, 3]}, [Machine(name) for name in "XYZ"])
    assert [delivery.end for delivery in evaluate(problem, ["A", "B"]).plan.deliveries] == [51, 5]


def test_a_result_is_plain_json():
    result = evaluate(awkward_shop(3), [f"J{j}" for j in range(6)])
    assert json.loads(json.dumps(asdict(result), allow_nan=False))["status"] == "evaluated"
    assert "np." not in repr(result)


@pytest.mark.parametrize(
    ("sequence", "message"),
    [
        (["A"], "names 'B' 0 times"),
        (["A", "A", "B"], "names 'A' 2 times"),
        (["A", "C"], "'C', but must be the name of a job"),
        ("AB", "must be a list"),
    ],
)
def test_a_sequence_must_name_each_job_once(sequence, message):
    with pytest.raises(InvalidInputError, match=message):
        evaluate(line({"A": [1], "B": [1]}, [Machine("M")]), sequence)
