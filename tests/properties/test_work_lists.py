"""Any plan can be saved, and its work list accounts for all of its work."""

import json

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from prodmaint import (
    InfeasibleError,
    flowshop,
    io,
    lotsizing,
    opportunistic,
    singlemachine,
    timewindow,
)
from tests.common import cases, models_with, package
from tests.properties import (
    test_flowshop,
    test_lotsizing,
    test_opportunistic,
    test_plans,
    test_singlemachine,
    test_timewindow,
)

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error", "ignore:The figure's font")]
FEW = settings(max_examples=settings().max_examples // 5)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    def save(problem, result):
        answer = getattr(io, result.model).answer(problem, result, result, allowance=result)
        answer.save(folder := tmp_path_factory.mktemp("answer"))
        assert io.read_result(folder / "result.json") == result
        (line,) = answer.json().splitlines()
        assert json.loads(line) == json.loads((folder / "result.json").read_text("ascii"))
        return answer.work_list()

    return save


def check_without_gaps(work, total):
    assert work["start"].is_monotonic_increasing and work["start"].iloc[0] == 0
    assert work["end"].max() == pytest.approx(total, rel=1e-9)
    stretches = work[work["end"] > work["start"]].drop_duplicates(["start", "end"])
    starts, ends = stretches["start"].to_numpy(), stretches["end"].to_numpy()
    assert starts[1:] == pytest.approx(ends[:-1], abs=1e-9 * total)


@FEW
@given(test_lotsizing.plants(3, 4))
def test_lot_sizing(saved, problem):
    try:
        result = lotsizing.solve(problem)
    except InfeasibleError:
        assume(False)
    work = saved(problem, result)
    assert tuple(work["start"][work["what"] == "PM"]) == result.plan.calendar
    for lots in result.plan.lots:
        own = work["quantity"][work["what"] == lots.item]
        assert own.sum() == pytest.approx(sum(lots.production))


@FEW
@given(test_opportunistic.problems(3, 5))
def test_opportunistic_pm(saved, problem):
    work = saved(problem, result := opportunistic.solve(problem))
    stops = result.plan.stops
    assert (work["what"] == "PM").sum() == sum(len(stop.components) for stop in stops)
    total = sum(job.duration for job in problem.jobs) + len(stops) * problem.plant.pm_duration
    check_without_gaps(work, total)


@FEW
@given(test_flowshop.shops(5, st.booleans()))
def test_the_flow_shop(saved, problem):
    work = saved(problem, result := flowshop.simple_policy(problem))
    for table in result.plan.timetables:
        own = work[work["where"] == table.machine]
        times = sorted((each.start, each.end) for each in (*table.operations, *table.stops))
        listed = np.sort(own[["start", "end"]].to_numpy(), axis=0)
        assert listed == pytest.approx(np.sort(np.reshape(times, (-1, 2)), axis=0), rel=1e-9)


@FEW
@given(test_singlemachine.problems(5))
def test_the_single_machine(saved, problem):
    work = saved(problem, result := singlemachine.solve(problem))
    pms = len(result.plan.pm_after) + result.plan.pm_first
    assert tuple(work["what"][work["what"] != "PM"]) == result.plan.sequence
    assert len(work) == len(problem.jobs) + pms
    check_without_gaps(work, problem.work + pms * problem.pm_duration)


@FEW
@given(test_timewindow.machines(3))
def test_the_window(saved, problem):
    work = saved(problem, result := timewindow.evaluate(problem, 0))
    assert len(work) == result.plan.pms.mean


@pytest.mark.parametrize("model", models_with("problem_with_names"))
@settings(max_examples=settings().max_examples // 10)
@given(names=test_plans.NAMES)
def test_awkward_names(saved, model, names):
    problem = cases(model).problem_with_names(names)
    work = saved(problem, package(model).simple_policy(problem))
    assert set(work["what"]) <= {*names, "PM", "Replacement"}
