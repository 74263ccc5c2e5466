"""The best fixed calendar, against a closed form and a plain sum over its stops."""

import itertools
from dataclasses import replace

import pytest

from prodmaint import io, timewindow
from prodmaint.lifetimes import Lognormal, Weibull
from tests.timewindow.plain import SMALL, random_machine, stop_cost


def plain_cost(problem, calendar):
    """Price pairs of a time and the parts that get PM then, with H for the failures between."""
    total = sum(stop_cost(problem, [], parts) for _, parts in calendar)
    for part in problem.components:
        times = [-part.age, *(time for time, parts in calendar if part in parts), problem.horizon]
        hazard = part.lifetime.cumulative_hazard
        failures = sum(hazard(b - a) for a, b in itertools.pairwise(times)) - hazard(part.age)
        total += failures * stop_cost(problem, [part], [])
    return total


def even_calendar(problem, cycles, multiples):
    pairs = list(zip(problem.components, multiples, strict=True))
    return [
        (stop * problem.horizon / cycles, [part for part, every in pairs if stop % every == 0])
        for stop in range(1, cycles)
    ]


@pytest.mark.parametrize("names", [["belt"], ["belt", "bearing"], ["belt", "bearing", "pump"]])
def test_no_multiples_of_an_even_base_beat_it(names):
    problem = replace(SMALL, components=[p for p in SMALL.components if p.name in names])
    least = min(
        plain_cost(problem, even_calendar(problem, cycles, multiples))
        for cycles in range(4, 24)
        for multiples in itertools.product((1, 2, 3), repeat=len(names))
    )
    # Its intervals are rounded to four digits.
    assert timewindow.allowance(problem).objective <= least * (1 + 1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_its_cost_is_that_of_its_stops_and_beats_each_own_interval(seed):
    problem = random_machine(seed, (Weibull, Lognormal), most=4)
    aged = [replace(part, age=150 * n * (seed % 2)) for n, part in enumerate(problem.components)]
    problem = replace(problem, components=aged)
    found = timewindow.allowance(problem)
    calendar = [
        (stop.time, [part for part in aged if part.name in stop.maintained])
        for stop in timewindow.planned_stops(problem, found.plan.policy)
    ]
    assert found.plan.policy.failure_window == 0
    assert found.objective == pytest.approx(plain_cost(problem, calendar))
    assert found.objective <= timewindow.simple_policy(problem).objective * (1 + 1e-12)


def test_without_time_the_answer_claims_no_saving_against_a_calendar():
    text = io.timewindow.answer(SMALL, timewindow.simple_policy(SMALL), time_limit=1e-12).text()
    assert "No fixed calendar to compare with was found in the time allowed." in text


def test_a_search_that_is_cut_short_says_so(clock):
    found = timewindow.allowance(SMALL, time_limit=clock.limit(60))
    assert found.status == "feasible"
    assert timewindow.allowance(SMALL).objective <= found.objective
    assert found.objective < timewindow.simple_policy(SMALL).objective


def test_an_answer_that_loses_to_the_calendar_says_so_and_holds_it():
    calendar = timewindow.allowance(SMALL)
    answer = io.timewindow.answer(SMALL, timewindow.simple_policy(SMALL), allowance=calendar)
    assert "Against the best fixed calendar that groups PMs (every" in answer.text()
    assert "this plan is worse by" in answer.text()
    read_back = io.read_plan(answer.tables["calendar"], SMALL)
    assert read_back.objective == pytest.approx(calendar.objective)
    assert list(io.timewindow.answer(SMALL, calendar, allowance=calendar).tables) == ["plan"]
