"""A machine of several parts, against a simulator that knows only the separate parts."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from prodmaint import io, singlemachine
from prodmaint.io import singlemachine as tables
from prodmaint.lifetimes import Weibull, parts_of
from tests.singlemachine.reference import COSTS

JOBS = pd.DataFrame({"job": list("ABCDEF"), "duration": [5, 3, 7, 4, 6, 2]})
PARTS = pd.DataFrame(
    {
        "component": ["belt", "bearing", "fuse"],
        "lifetime": ["weibull", "lognormal", "gamma"],
        "shape": [3, 0.5, 0.8],
        "scale": [22, 30, 150],
        "age": [1.0, 14.0, 30.0],
    }
)
SEPARATE = stats.weibull_min(3, scale=22), stats.lognorm(0.5, scale=30), stats.gamma(0.8, scale=150)
DOUBTS = {"shape_error": 0.3, "scale_error": 0.3, "correlation": 0.1, "failures": 8}


def read(parts=PARTS, **more):
    return tables.read(JOBS, fit=parts, **COSTS | more)


def plain_runs(plan, ages, runs=40_000):
    """Return each run's failures and end, for a plan that is followed as written."""
    random = np.random.default_rng(0)

    def life(ages):
        ends = [
            part.isf(random.random(runs) * part.sf(age)) - age
            for part, age in zip(SEPARATE, ages, strict=True)
        ]
        return np.min(ends, axis=0)

    left, failures = life([0, 0, 0] if plan.pm_first else ages), np.zeros(runs)
    clock = np.full(runs, plan.pm_first * COSTS["pm_duration"], float)
    for job, duration in zip(plan.sequence, plan.durations, strict=True):
        while (failed := left < duration).any():
            failures += failed
            clock += failed * (left + COSTS["repair_duration"])
            left = np.where(failed, life([0, 0, 0]), left)
        left, clock = left - duration, clock + duration
        if job in plan.pm_after:
            left, clock = life([0, 0, 0]), clock + COSTS["pm_duration"]
    return failures, clock


def agrees(value, draws):
    return abs(value - draws.mean()) < 4 * draws.std() / np.sqrt(len(draws))


@pytest.mark.slow
def test_the_expected_outcome_is_that_of_separate_parts_of_different_ages():
    given = singlemachine.evaluate_sequence(read(), list("ABCDEF"), ["B", "D"])
    failures, ends = plain_runs(given.plan, PARTS["age"])
    assert agrees(given.plan.repairs, failures)
    assert agrees(given.plan.makespan, ends)
    for age in PARTS["age"].min(), PARTS["age"].max():
        alike = singlemachine.evaluate_sequence(
            read(PARTS.assign(age=age)), list("ABCDEF"), ["B", "D"]
        )
        assert not agrees(alike.plan.repairs, failures)


@pytest.mark.parametrize("method", ["best", "sequence", "ffd"])
def test_runs_that_draw_each_part_have_the_expected_cost(method):
    problem = read()
    result = singlemachine.solve(problem, method=method)
    assert agrees(result.objective, io.simulate(problem, result).objectives)
    assert result.status == ("optimal" if method == "best" else "feasible")


def test_weibull_parts_of_one_shape_make_a_weibull_machine():
    parts = pd.DataFrame({"shape": [2, 2], "scale": [15, 20]})
    whole = replace(read(parts), lifetime=Weibull(2, 12))
    costs = (singlemachine.solve(problem).objective for problem in (read(parts), whole))
    assert next(costs) == pytest.approx(next(costs), rel=1e-8)


def test_the_saved_tables_repeat_the_run_with_each_parts_age_and_doubts():
    problem = read(PARTS.assign(**DOUBTS, oldest_age=[50, 5, 500]))
    again = tables.read(**tables.tables(problem), **tables.settings(problem))
    assert again == problem
    assert tables.tables(again)["fit"]["age"].tolist() == PARTS["age"].tolist()
    result = singlemachine.solve(problem, method="given")
    first, second = (io.simulate(each, result, runs=500) for each in (problem, again))
    assert first.certain is not None
    assert (first.objectives == second.objectives).all()
    (doubt,) = io.doubts(again, result)
    assert "looks past the records of bearing." in doubt


def test_several_units_are_one_machine_unless_one_is_chosen():
    pumps = pd.DataFrame({"unit": ["P1", "P2"], "component": "seal", "shape": 2, "scale": [30, 40]})
    with pytest.warns(io.TableWarning, match="2 units are taken as one machine.*unit=P1"):
        assert [part.name for part in parts_of(read(pumps).lifetime)] == ["P1 seal", "P2 seal"]
    assert read(pumps, where={"unit": "P2"}).lifetime == Weibull(2, 40)


def test_a_given_age_holds_for_all_parts():
    with pytest.warns(io.TableWarning, match="its parts differ in age"):
        assert read(age=3) == read(PARTS.assign(age=3))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"shape": [3, None, 1], "scale": [9, None, 9]}, "row 2: 'bearing' has no fit"),
        ({"component": ["belt", "fuse", "belt"]}, "row 3: component 'belt' is repeated from row 1"),
    ],
)
def test_a_part_is_never_dropped_or_counted_twice(change, message):
    with pytest.raises(io.TableError, match=message):
        read(PARTS.assign(**change))
