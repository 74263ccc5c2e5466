"""The objective alone agrees with the timetable, for whole and for partial sequences."""

from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, flowshop, papers


@pytest.mark.parametrize("objective", ["profit", "makespan"])
@pytest.mark.parametrize("seed", range(6))
def test_a_sequence_is_worth_what_a_shop_of_its_jobs_alone_is(seed, objective):
    rng, shop = np.random.default_rng(seed), papers.chen2015.random_shop(12, 4, seed=seed)
    jobs = [replace(job, times=job.times * (rng.random(4) > 0.2)) for job in shop.jobs]
    machines = [replace(machine, age=300 * (seed % 2)) for machine in shop.machines]
    problem = replace(shop, jobs=jobs, machines=machines, objective=objective)
    value = flowshop.Evaluator(problem)
    orders = [rng.permutation(12)[:length] for length in (12, 12, 7, 1)]
    names = [[jobs[n].name for n in order] for order in orders]
    expected = [
        flowshop.evaluate(replace(problem, jobs=[jobs[n] for n in order]), listed).objective
        for order, listed in zip(orders, names, strict=True)
    ]
    assert list(map(value, names)) == list(map(value, orders)) == pytest.approx(expected, rel=1e-12)
    assert value.many(names) == pytest.approx(expected, rel=1e-12)
    assert value.many(np.array(orders[:2], dtype=np.int16)) == pytest.approx(
        expected[:2], rel=1e-12
    )
    assert (value([]), value.many([]).tolist()) == (0, [])


@pytest.mark.parametrize(
    "sequence", [["J1", "J1"], ["J1", 0], ["none"], [10], [-1], "J1", [["J1"]], None]
)
def test_what_is_no_sequence_of_jobs_is_refused(sequence):
    value = flowshop.Evaluator(papers.chen2015.example())
    with pytest.raises(InvalidInputError):
        value(sequence)
    with pytest.raises(InvalidInputError):
        value.many([sequence])


@pytest.mark.parametrize("row", [[0, 0], [0, 10], [-1, 2]])
def test_an_array_is_checked_too(row):
    with pytest.raises(InvalidInputError):
        flowshop.Evaluator(papers.chen2015.example()).many(np.array([[1, 2], row]))
