from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate

from prodmaint import InvalidInputError
from prodmaint.flowshop import Job, Machine, Problem, cycle_lengths, evaluate, life_cost_rates
from prodmaint.lifetimes import Gamma, Lognormal, Weibull

PRESS = Machine(
    "Press", Weibull(2, 100), threshold=0.7, pm_duration=2, pm_cost=100, replacement_cost=600
)


def alone(machine=PRESS, work=1000, **settings):
    return Problem([Job("A", [work])], [machine], objective="makespan", **settings)


def timetable(problem):
    return evaluate(problem, ["A"]).plan.timetables[0]


@pytest.mark.parametrize("accumulate", [False, True])
@pytest.mark.parametrize("lifetime", [Weibull(2.2, 90), Gamma(3, 40), Lognormal(0.5, 80)])
def test_each_cycle_ends_where_the_integral_of_eq_2_meets_the_threshold(lifetime, accumulate):
    problem = alone(replace(PRESS, lifetime=lifetime), accumulate=accumulate, floor_cycles=False)
    hazard = lifetime.hazard
    for i, length in enumerate(cycle_lengths(problem, "Press", 5)):
        assert np.exp(-integrate.quad(hazard, 0, length)[0]) == pytest.approx(0.7)
        base = hazard if accumulate else lifetime.hazard

        def hazard(t, base=base, b=1 + 0.1 * i, shift=0.1 * length):
            return b * base(t + shift)


def test_expected_failures_count_only_the_part_of_the_last_cycle_that_is_worked():
    table = timetable(alone(work=150, policy="periodic"))
    assert [cycle.length for cycle in table.cycles] == [59, 59, 59]
    by_hand = 59**2 + (64.9**2 - 5.9**2) + 1.1 * (37.9**2 - 5.9**2)
    assert table.expected_failures == pytest.approx(by_hand / 100**2)


@pytest.mark.parametrize("accumulate", [False, True])
def test_a_machine_is_replaced_where_eq_1_is_least_and_is_then_new(accumulate):
    problem = alone(work=3000, accumulate=accumulate)
    lengths, n = np.array(cycle_lengths(problem, "Press", 60)), np.arange(1, 61)
    rates = (100 * n + 600) / (lengths.cumsum() + 2 * n)
    assert life_cost_rates(problem, "Press", 60) == pytest.approx(rates)
    table, life = timetable(problem), rates.argmin() + 1
    assert [stop.kind for stop in table.stops[:life]] == ["pm"] * (life - 1) + ["replacement"]
    assert table.cycles[life : 2 * life] == table.cycles[:life]


@pytest.mark.parametrize(("policy", "replaced"), [("aperiodic", [2, 5]), ("periodic", [])])
def test_a_given_life_overrides_eq_1_but_the_periodic_policy_replaces_nothing(policy, replaced):
    stops = timetable(alone(replace(PRESS, cycles_per_life=3), 400, policy=policy)).stops
    assert [k for k, stop in enumerate(stops) if stop.kind == "replacement"] == replaced


def test_free_pm_never_leads_to_a_replacement():
    assert {stop.kind for stop in timetable(alone(replace(PRESS, pm_cost=0))).stops} == {"pm"}


@pytest.mark.parametrize("shape", [0.5, 1])
def test_a_machine_that_does_not_wear_out_gets_no_pm_and_the_rest_still_do(shape):
    steady = replace(PRESS, name="Steady", lifetime=Weibull(shape, 100))
    problem = Problem([Job("A", [400, 400])], [steady, PRESS], objective="makespan")
    first, second = evaluate(problem, ["A"]).plan.timetables
    assert (first.stops, first.cycles, cycle_lengths(problem, "Steady", 3)) == ((), (), ())
    assert first.expected_failures == pytest.approx(4**shape)
    assert second.stops


def test_a_cycle_that_floors_to_zero_is_an_error_that_names_the_cure():
    problem = alone(replace(PRESS, lifetime=Weibull(2, 1)), work=5)
    with pytest.raises(InvalidInputError, match=r"'Press'.*cycle 1 floors to zero.*floor_cycles"):
        timetable(problem)
    assert timetable(replace(problem, floor_cycles=False)).stops


def test_a_late_cycle_of_zero_is_an_error_only_if_the_work_reaches_it():
    worn = replace(PRESS, cycles_per_life=500)
    assert timetable(alone(worn, work=100, accumulate=True)).stops
    with pytest.raises(InvalidInputError, match=r"floors to zero.*cycles_per_life"):
        timetable(alone(worn, accumulate=True))


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (alone(work=1e12), "100,000 cycles"),
        (alone(work=1e5, policy="periodic", accumulate=True), "accumulate is True"),
        (alone(replace(PRESS, pm_cost=0), accumulate=True, floor_cycles=False), "length zero"),
    ],
)
def test_work_that_would_never_end_is_refused(problem, message):
    with pytest.raises(InvalidInputError, match=message):
        timetable(problem)
