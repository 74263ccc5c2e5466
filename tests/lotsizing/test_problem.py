import math
import re

import numpy as np
import pytest

from prodmaint import InvalidInputError
from prodmaint.lifetimes import Weibull
from prodmaint.lotsizing import Item, Maintenance, Problem, cyclic_calendar, evaluate, solve


def item(name="A", demand=(1, 2), **fields):
    return Item(name, demand, **{"setup_cost": 1, "holding_cost": 1} | fields)


def upkeep(**fields):
    return Maintenance(**{"lifetime": Weibull(2, 3), "pm_cost": 1, "repair_cost": 1} | fields)


PROBLEM = Problem([item()], 9, upkeep())


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: item(demand=[1, -2]),
            "item 'A': demand in period 2 is -2, but must be at least 0",
        ),
        (lambda: item(demand=[]), "item 'A': demand is [], but must have at least one entry"),
        (lambda: item(demand=5), "item 'A': demand is 5, but must be a list"),
        (lambda: item(holding_cost=math.nan), "holding_cost is nan, but must be a finite number"),
        (lambda: item(setup_cost="3"), "setup_cost is '3', but must be a number"),
        (
            lambda: item(unit_cost=[1, 2, 3]),
            "unit_cost is (1.0, 2.0, 3.0), but must have 2 entries",
        ),
        (lambda: item(name=" "), "name is ' ', but must be text that is not blank"),
        (lambda: upkeep(pm_capacity=np.float64(-1.5)), "pm_capacity is -1.5, but"),
        (lambda: upkeep(lifetime="weibull"), "lifetime is 'weibull', but must be of type Lifetime"),
        (lambda: Problem([item(), item()], 9), "name is 'A', but must be unique"),
        (
            lambda: Problem([item(), item("B", [1])], 9),
            "item 'B': demand is (1.0,), but must have 2",
        ),
        (lambda: Problem([item()], [9]), "capacity is (9.0,), but must have 2 entries"),
        (lambda: Problem([item()], 9, upkeep(pm_cost=[1])), "pm_cost is (1.0,), but must have 2"),
        (lambda: Problem([item()], 9, upkeep(lifetime=Weibull(400, 0.01))), "scale in periods"),
        (lambda: cyclic_calendar(PROBLEM, 1.5), "cycle is 1.5, but must be a whole number"),
        (lambda: evaluate(PROBLEM, [2]), "calendar is [2], but must include period 1"),
        (lambda: evaluate(PROBLEM, [1, 3]), "period is 3, but must be a whole number from 1 to 2"),
        (lambda: evaluate(PROBLEM, [1], {"B": [1, 2]}), "must map each of ['A'] to its lots"),
        (lambda: solve(PROBLEM, calendar="weekly"), "calendar is 'weekly', but must be one of"),
        (lambda: solve(PROBLEM, time_limit=0), "time_limit is 0, but must be greater than 0"),
    ],
)
def test_an_error_names_the_field_and_the_value(build, message):
    with pytest.raises(InvalidInputError, match=re.escape(message)):
        build()


def test_a_problem_keeps_its_own_copy_of_the_inputs():
    demand = np.array([1.0, 2.0])
    made = item(demand=demand)
    demand[0] = -1
    assert made == item() and hash(made) == hash(item())
