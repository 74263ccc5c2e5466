"""A problem is one value: a copy of it is as good, and its notes change nothing else about it."""

import copy
import json
import pickle
from dataclasses import InitVar, asdict, dataclass, replace
from importlib import import_module

import pandas as pd
import pytest

from prodmaint import io, lotsizing, opportunistic, papers, singlemachine
from prodmaint._base.models import MODELS
from prodmaint.lifetimes import Weibull

pytestmark = pytest.mark.filterwarnings("ignore::prodmaint.io.TableWarning")

COPIES = {
    "replace": replace,
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle": lambda value: pickle.loads(pickle.dumps(value)),
}
CALENDAR = {"start": "2026-03-27 06:00", "shifts": "Mon-Fri 06:00-22:00"}
FIT = {"shape": 2.5, "scale": 100, "shape_error": 0.3, "scale_error": 0.2, "correlation": 0}
FIT |= {"failures": 8, "oldest_age": 5, "poor_fit": "yes"}
JOBS = pd.DataFrame({"job": ["A", "B", "C"], "duration": [30, 40, 50]})


def plant():
    parts = pd.DataFrame(
        {"component": ["belt", "pump"], "pm_cost_rate": 1, "repair_cost": 50} | FIT
    )
    return io.opportunistic.read(parts, JOBS, downtime_cost=2, pm_duration=1, **CALENDAR)


def with_parts(problem, parts):
    return replace(problem, plant=replace(problem.plant, components=parts))


def worded(problem):
    result = opportunistic.solve(problem)
    answer = io.opportunistic.answer(problem, result)
    return io.with_simulation(answer, problem, result, runs=50)


@pytest.mark.parametrize("how", COPIES)
@pytest.mark.parametrize("model", MODELS)
def test_a_copy_gets_the_same_answer(model, how):
    package, front = import_module(f"prodmaint.{model}"), getattr(io, model)
    example = getattr(papers, MODELS[model].paper).example()
    dated = CALENDAR | {"time_zone": "Europe/Berlin"}
    problem = front.read(**front.tables(example), **front.settings(example), **dated)
    result = package.simple_policy(problem)
    first, second = (
        front.answer(each, result, result, allowance=result)
        for each in (problem, COPIES[how](problem))
    )
    assert first.summary[-1].startswith("Read ")
    assert (second.text(), second.json()) == (first.text(), first.json())
    assert second.work_list().equals(first.work_list())


@pytest.mark.parametrize("how", COPIES)
def test_a_copy_keeps_the_questions_and_the_uncertainty_of_a_fit(how):
    text = worded(COPIES[how](plant())).text()
    assert text == worded(plant()).text()
    for words in "Mar 2026", "does not follow its own records", "from the fit's uncertainty":
        assert words in text


def test_the_notes_take_no_part_in_the_value():
    read = plant()
    plain = opportunistic.Problem(read.plant, read.jobs)
    assert (read, hash(read), repr(read)) == (plain, hash(plain), repr(plain))
    assert json.dumps(asdict(read)) == json.dumps(asdict(plain))
    assert "Read " not in worded(plain).text()


def test_a_replaced_lifetime_loses_its_fit_and_the_others_keep_theirs():
    problem = plant()
    belt, pump = problem.plant.components
    known = replace(belt, lifetime=Weibull(3, 80))
    one, both = (
        with_parts(problem, parts)
        for parts in ([known, pump], [known, replace(known, name="pump")])
    )
    assert "the fitted lifetime of pump does not" in worded(one).text()
    assert "fit" not in " ".join(p for p in worded(both).summary if not p.startswith("Read "))

    result = opportunistic.solve(one)
    pump_alone = {"pump": io._fitted.uncertainty(FIT)}
    expected = opportunistic.simulate(one, result, runs=50, uncertainty=pump_alone)
    assert (io.simulate(one, result, runs=50).objectives == expected.objectives).all()
    assert io.simulate(both, result, runs=50).certain is None


def test_a_part_may_be_taken_out_renamed_or_given_another_cost():
    problem = plant()
    belt, pump = problem.plant.components
    changed = with_parts(problem, [replace(belt, repair_cost=90), replace(pump, name="fan")])
    assert "the fitted lifetime of belt does not" in worded(changed).text()
    assert "the fitted lifetime of pump does not" in worded(with_parts(problem, [pump])).text()


def test_a_fit_that_was_turned_into_periods_is_still_the_machines():
    example = papers.aghezzaf2007.example()
    fit = pd.DataFrame([FIT | {"time_unit": "days", "clock": "calendar"}])
    costs = {"capacity": 15, "pm_cost": 5, "repair_cost": 9, "period": "week"}
    problem = io.lotsizing.read(**io.lotsizing.tables(example), fit=fit, **costs)
    assert problem.maintenance.lifetime.scale == pytest.approx(100 / 7)
    for changed, uncertain in (replace(problem), True), (replace(problem, maintenance=None), False):
        runs = io.simulate(changed, lotsizing.solve(changed), runs=20)
        assert (runs.certain is not None) == uncertain


@pytest.mark.parametrize("how", COPIES)
def test_a_copy_of_a_plan_that_was_read_keeps_its_reading(how):
    given = io.read_plan(pd.DataFrame({"after_job": ["A"], "maintain": ["belt"]}), plant())
    document = json.loads(io.result_json(COPIES[how](given)))
    assert "1 PM at 1 stop" in document["reading"][-1] and document["warnings"]


def test_a_subclass_of_a_problem_need_not_know_of_notes():
    @dataclass(frozen=True, kw_only=True)
    class Named(singlemachine.Problem):
        site: InitVar[str] = ""

        def __post_init__(self, site):
            super().__post_init__()
            object.__setattr__(self, "label", site.upper())

    example = papers.hoyningen2015.example()
    fields = {name: getattr(example, name) for name in asdict(example)}
    mine = Named(**fields | {"jobs": list(example.jobs)}, site="north")
    assert (mine.label, type(mine.jobs)) == ("NORTH", tuple)
    assert io.singlemachine.answer(mine, singlemachine.simple_policy(mine)).summary
