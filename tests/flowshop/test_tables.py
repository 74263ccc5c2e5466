"""A shop in mid-work, and each objective, through its tables."""

from dataclasses import replace

import pandas as pd
import pytest

from prodmaint import ProdmaintError, flowshop, io
from prodmaint.papers import chen2015

SAW = {"machine": "saw", "shape": 2, "scale": 10, "threshold": 0.5, "pm_duration": 1, "pm_cost": 1}
SAW |= {"replacement_duration": 2, "replacement_cost": 9}


@pytest.mark.parametrize("objective", ["profit", "makespan", "tardiness"])
def test_a_shop_in_mid_work_comes_back_from_its_files(tmp_path, objective):
    problem = replace(chen2015.example(), objective=objective)
    plan = flowshop.simple_policy(problem).plan
    state = (
        at(problem, plan, 0.15 * plan.makespan) for at in (flowshop.jobs_at, flowshop.machines_at)
    )
    problem = replace(problem, **dict(zip(("jobs", "machines"), state, strict=True)))
    assert {job.under_way for job in problem.jobs} == {True, False}
    assert any(machine.residual_age for machine in problem.machines)
    files = {}
    for name, table in io.flowshop.tables(problem).items():
        files[name] = tmp_path / f"{name}.csv"
        table.to_csv(files[name], index=False)
    assert io.flowshop.read(**files, **io.flowshop.settings(problem)) == problem
    result = flowshop.simple_policy(problem)
    (tmp_path / "result.json").write_text(io.result_json(result))
    assert io.read_result(tmp_path / "result.json") == result


@pytest.mark.parametrize("marks", [["", "Yes"], [0, 1], [False, True]])
def test_the_mark_of_a_job_under_way_is_no_machine(marks):
    jobs = pd.DataFrame({"job": ["A", "B"], "saw": [1, 2], "Under way": marks})
    problem = io.flowshop.read(jobs, objective="makespan")
    assert [(job.times, job.under_way) for job in problem.jobs] == [((1,), False), ((2,), True)]


def test_one_operation_may_mark_its_job_as_under_way():
    rows = [("A", "saw", 1, ""), ("A", "mill", 2, ""), ("B", "saw", 0, ""), ("B", "mill", 3, "yes")]
    jobs = pd.DataFrame(rows, columns=["job", "machine", "duration", "under_way"])
    problem = io.flowshop.read(jobs, objective="makespan", jobs_as="operations")
    assert [job.under_way for job in problem.jobs] == [False, True]


@pytest.mark.parametrize(
    ("job", "machine", "message"),
    [
        ({"under_way": "soon"}, {}, "under_way is 'soon', but must be yes or no"),
        ({}, {"pms": 1.5}, "pms is 1.5"),
        ({}, {"residual_age": 3}, "residual_age is 3.*since pms is 0"),
    ],
)
def test_a_state_that_cannot_be_is_refused_by_its_row(job, machine, message):
    tables = pd.DataFrame([{"job": "A", "saw": 5} | job]), pd.DataFrame([SAW | machine])
    with pytest.raises(ProdmaintError, match=rf"row \d.*{message}"):
        io.flowshop.read(*tables, objective="makespan")
