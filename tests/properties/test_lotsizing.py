import math
import re
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from prodmaint import InfeasibleError
from prodmaint._engine.deadline import NEVER
from prodmaint.lotsizing import Item, Maintenance, Problem, evaluate, solve
from prodmaint.lotsizing._branch_and_price.tree import Tree
from prodmaint.lotsizing._evaluate import price
from prodmaint.lotsizing._tables import Tables
from tests.lotsizing.exact import optimum
from tests.properties.drawing import (
    COSTS,
    NO_WARNINGS,
    UNITS,
    close,
    lifetimes,
    or_zero,
    rows,
    scaled,
    sizes,
)

pytestmark = NO_WARNINGS
FORMULATIONS = st.sampled_from(["tight", "paper"])


def plants(items, periods):
    def each(values):
        return st.lists(values, min_size=periods, max_size=periods)

    costs, small = COSTS | each(COSTS), or_zero(sizes(-1, -1, -4))

    def item(name):
        return st.builds(
            Item,
            st.just(name),
            each(or_zero(sizes(0, 0, 0, 0, 0, 0, 0, -1, -1, -4, 3))),
            setup_cost=costs,
            holding_cost=costs,
            unit_cost=costs,
            unit_time=or_zero(sizes(-1, -1, -1, -2, -5)),
            setup_time=small,
            stock=st.just(0) | sizes(0, -1),
        )

    care = st.builds(
        Maintenance,
        lifetimes(sizes(0, -1).filter(lambda scale: scale > 0.5)),
        pm_cost=costs,
        repair_cost=costs,
        pm_capacity=small,
        repair_capacity=small,
    )
    room = sizes(1, 1, 1, 0, 4, 7)
    capacity = st.builds(lambda a, b: [a, *b[1:]], room, each(or_zero(sizes(0, 0, 1, 1, -3, 7))))
    return st.builds(Problem, rows(item, 1, items), capacity | room, care | st.none())


def proved(problem, **options):
    try:
        result = solve(problem, **options)
    except InfeasibleError as error:
        assert re.search(r"in period \d+: .* short by (0\.0*)?[1-9]", str(error))
        return math.inf
    assert result.status == "optimal"
    lots = {each.item: each.production for each in result.plan.lots}
    evaluate(problem, result.plan.calendar, lots)
    return result.objective


@pytest.mark.slow
@given(plants(2, 3) | plants(1, 4), FORMULATIONS)
def test_equals_exact_arithmetic(problem, formulation):
    found = proved(problem, formulation=formulation)
    if found != close(optimum(problem)):
        # Where a load meets a capacity to nine digits, either side of the line is right.
        assert optimum(problem, 1 + 2e-9) * (1 - 3e-9) <= found <= optimum(problem, 1 - 1e-12)


@pytest.mark.slow
@given(plants(2, 3) | plants(1, 4), st.sampled_from([1.0001, 1.5, 1e3]))
def test_branch_and_price_never_bounds_above_exact_arithmetic(problem, start):
    best = optimum(problem, 1 - 1e-12)
    assume(0 < best < math.inf)
    tree = Tree(problem, Tables.of(problem), None if problem.maintenance else (), start * best)
    for plan in tree.search(NEVER):
        assert price(problem, plan.calendar, plan.lots).objective == close(plan.cost)
    assert tree.bound <= best


@pytest.mark.slow
@given(plants(3, 5) | plants(2, 14), FORMULATIONS, UNITS, UNITS, st.tuples(UNITS, UNITS, UNITS))
def test_units_and_the_order_of_items_do_not_matter(problem, formulation, money, time, quantities):
    items = [
        scaled(
            item,
            demand=units,
            stock=units,
            setup_cost=money,
            holding_cost=money / units,
            unit_cost=money / units,
            unit_time=time / units,
            setup_time=time,
        )
        for item, units in zip(problem.items, quantities, strict=False)
    ]
    care = problem.maintenance and scaled(
        problem.maintenance,
        pm_cost=money,
        repair_cost=money,
        pm_capacity=time,
        repair_capacity=time,
    )
    other = replace(scaled(problem, capacity=time), items=items[::-1], maintenance=care)
    assert proved(other, formulation=formulation) / money == close(proved(problem))


@pytest.mark.slow
@given(plants(3, 5), st.integers(0, 4), sizes(-3, 0, 1, 9), st.sampled_from(["free", "cyclic"]))
def test_more_capacity_never_costs_more(problem, period, extra, calendar):
    capacity = problem.capacity
    more = list(capacity) if isinstance(capacity, tuple) else [capacity] * problem.periods
    more[period] += extra
    before = proved(problem, calendar=calendar)
    assert proved(replace(problem, capacity=more), calendar=calendar) <= before * (1 + 2e-9)
