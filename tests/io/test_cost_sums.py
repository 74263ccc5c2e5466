"""``opportunistic`` and ``window`` take the cost of a PM and of a repair as a sum or as a rate."""

import pandas as pd
import pytest

from prodmaint import io, opportunistic, timewindow

JOBS = pd.DataFrame({"job": ["A", "B"], "duration": [100, 100]})
BELT = {"component": ["belt"], "shape": 2, "scale": 100}
LID = BELT | {"repair_duration": 3, "pm_duration": 4, "disassembly_duration": 1}


def plant(columns, pm_duration=4, **flags):
    parts = pd.DataFrame(BELT | columns)
    return io.opportunistic.read(parts, JOBS, downtime_cost=5, pm_duration=pm_duration, **flags)


def tool(columns, **flags):
    settings = {"horizon": 300, "downtime_cost": 5, "disassembly_cost": 2}
    return io.timewindow.read(pd.DataFrame(LID | columns), **settings, **flags)


@pytest.mark.parametrize("pm_duration", [0.01, 3, 4])
def test_a_pm_costs_its_sum_however_long_it_takes(pm_duration):
    problem = plant({"pm_cost": 25, "repair_cost": 900}, pm_duration, tail="guarded")
    result = opportunistic.solve(problem)
    assert result.breakdown["pm"] == pytest.approx(25)  # One PM, between the two jobs.


def test_the_sums_may_be_in_a_table_of_their_own():
    costs = pd.DataFrame({"Component": ["belt"], "PM cost (EUR)": 250, "repair_cost": 1800})
    assert plant({}, costs=costs) == plant({"pm_cost_rate": 62.5, "repair_cost": 1800})


@pytest.mark.parametrize("pm", [{"pm_cost": 20}, {"pm_cost_rate": 5}, {"PM cost (EUR/h)": 5}])
@pytest.mark.parametrize("repair", [{"Repair cost (EUR)": 90}, {"repair_cost_rate": 30}])
def test_each_cost_of_the_window_may_be_a_sum(pm, repair):
    (part,) = tool(pm | repair).components
    assert (part.pm_cost_rate, part.repair_cost_rate) == (5, 30)


def test_a_sum_stays_what_it_is_in_another_unit_of_time():
    columns = LID | {"pm_cost": 20, "repair_cost": 90}
    parts = pd.DataFrame(columns).rename(columns={"pm_duration": "pm_duration (h)"})
    settings = {"horizon": 300, "downtime_cost": 5, "disassembly_cost": 2}
    with pytest.warns(io.TableWarning, match="taken to be in minutes"):
        (part,) = io.timewindow.read(parts, time_unit="minutes", **settings).components
    assert (part.pm_duration, part.pm_cost_rate) == (240, pytest.approx(20 / 240))


def test_the_saved_tables_give_the_same_cost():
    problem = tool({"pm_cost": 20, "repair_cost": 100})
    saved = io.timewindow.read(**io.timewindow.tables(problem), **io.timewindow.settings(problem))
    assert saved == problem
    assert timewindow.evaluate(saved, 0, runs=9) == timewindow.evaluate(problem, 0, runs=9)


def test_a_sum_needs_a_duration_unless_it_is_zero():
    with pytest.raises(io.TableError, match="row 1: pm_cost is a sum, but pm_duration is 0"):
        plant({"pm_cost": 25, "repair_cost": 9}, pm_duration=0)
    with pytest.raises(io.TableError, match="repair_cost is a sum, but repair_duration is 0"):
        tool({"pm_cost": 25, "repair_cost": 9, "repair_duration": 0})
    (part,) = tool({"pm_cost": 25, "repair_cost": 0, "repair_duration": 0}).components
    assert part.repair_cost_rate == 0


def test_a_rate_goes_before_a_sum_unless_the_user_names_the_sum():
    both = {"pm_cost": 20, "pm_cost_rate": 7, "repair_cost": 9}
    with pytest.warns(io.TableWarning, match="both pm_cost_rate and pm_cost"):
        assert plant(both).plant.components[0].pm_cost_rate == 7
    with pytest.warns(io.TableWarning, match="not used: 'pm_cost_rate'"):
        assert plant(both, column="pm_cost=pm_cost").plant.components[0].pm_cost_rate == 5


def test_a_sum_that_is_given_as_a_rate_is_asked_about():
    with pytest.warns(io.TableWarning, match="seems to be a sum, but is read as pm_cost_rate"):
        plant({"PM cost": 20, "repair_cost": 9}, column="pm_cost_rate=PM cost")
