from dataclasses import replace

import pytest

from prodmaint import NoPlanError
from prodmaint.flowshop import Job, Machine, Problem, _evaluate, solve
from prodmaint.flowshop._branch_and_bound import tree
from tests.flowshop.plain import awkward_shop


def test_one_vast_weight_does_not_hide_the_others():
    jobs = [
        Job("long", [9], due=0, tardiness_cost=1),
        Job("short", [1], due=1, tardiness_cost=1),
        Job("sacred", [1], due=100, tardiness_cost=1e15),
    ]
    result = solve(Problem(jobs, [Machine("M")]))
    assert (result.status, result.objective) == ("optimal", -10)


def test_a_vast_weight_makes_no_cost_of_rounding():
    jobs = [
        Job("first", [0.1], due=0.1, tardiness_cost=1),
        Job("second", [0.2], due=0.3, tardiness_cost=1e18),
    ]
    result = solve(Problem(jobs, [Machine("M")]))
    assert (result.status, result.objective) == ("optimal", 0)


def test_a_bound_that_the_plan_beats_is_no_proof(monkeypatch):
    monkeypatch.setattr(tree, "root_bound", lambda shop: 1e6)
    with pytest.warns(UserWarning, match="not proved best"):
        result = solve(awkward_shop(1))
    assert (result.status, result.bound) == ("feasible", None)


@pytest.mark.parametrize(("field", "fault"), [("start", "is early"), ("end", "processing time")])
def test_a_timetable_that_breaks_a_constraint_is_withheld(monkeypatch, field, fault):
    timetable = _evaluate._timetable

    def hasty(*arguments):
        table = timetable(*arguments)
        steps = [replace(step, **{field: getattr(step, field) - 0.05}) for step in table.operations]
        return replace(table, operations=tuple(steps))

    monkeypatch.setattr(_evaluate, "_timetable", hasty)
    with pytest.raises(NoPlanError, match=fault):
        solve(awkward_shop(1))
