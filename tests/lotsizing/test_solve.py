import itertools
import math
import signal
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from benchmarks import public
from prodmaint import InfeasibleError, NoPlanError
from prodmaint._engine import highs
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from prodmaint.lotsizing import Item, Maintenance, Problem, capacities, evaluate, solve


def random_problem(seed, items, periods, spare=(1.3, 2.5)):
    """A plant that uses every option: varying costs, set-up times and opening stock."""
    random = np.random.default_rng(seed)
    made = [
        Item(
            f"P{i}",
            random.integers(0, 9, periods) * (random.random(periods) < 0.8),
            setup_cost=random.uniform(5, 40, periods),
            holding_cost=random.uniform(0.2, 3, periods),
            unit_cost=random.uniform(0, 4, periods),
            unit_time=random.uniform(0.5, 1.5),
            setup_time=random.uniform(0, 1.5),
            stock=random.integers(0, 9),
        )
        for i in range(items)
    ]
    maintenance = Maintenance(
        [Weibull(2.5, 2.5), Gamma(2, 1), Lognormal(0.8, 1.5), Weibull(0.7, 3)][seed % 4],
        pm_cost=random.uniform(2, 25, periods),
        repair_cost=random.uniform(2, 20, periods),
        pm_capacity=random.uniform(0, 3),
        repair_capacity=random.uniform(0, 6),
    )
    return Problem(made, 3.2 * items * random.uniform(*spare, periods), maintenance)


def all_calendars(periods):
    later = range(2, periods + 1)
    return [(1, *rest) for n in range(periods) for rest in itertools.combinations(later, n)]


def brute_force(problem, calendar):
    """Try every pattern of set-ups, with a linear program in the lots alone for each."""
    upkeep, capacity, age, m = 0.0, [], 0, problem.maintenance
    for t in range(problem.periods):
        age = 0 if t + 1 in calendar else age + 1
        failures = m.lifetime.cumulative_hazard(age + 1) - m.lifetime.cumulative_hazard(age)
        upkeep += m.repair_cost[t] * failures
        lost = m.repair_capacity * failures
        if age == 0:
            upkeep += m.pm_cost[t]
            lost += m.pm_capacity
        capacity.append(max(problem.capacity[t] - lost, 0))

    def column(field):
        return np.concatenate([np.full(problem.periods, getattr(i, field)) for i in problem.items])

    running = np.kron(np.eye(len(problem.items)), np.tri(problem.periods))
    by_period = np.tile(np.eye(problem.periods), len(problem.items))
    needed = running @ column("demand") - column("stock")
    best = math.inf
    for setups in itertools.product((0, 1), repeat=len(needed)):
        if ((running @ setups == 0) & (needed > 0)).any():
            continue
        lots = optimize.linprog(
            column("unit_cost") + column("holding_cost") @ running,
            np.vstack([-running, by_period * column("unit_time")]),
            np.concatenate([-needed, capacity - by_period @ (column("setup_time") * setups)]),
            bounds=[(0, None if setup else 0) for setup in setups],
        )
        if lots.success:
            fixed = column("setup_cost") @ setups - column("holding_cost") @ needed
            best = min(best, upkeep + lots.fun + fixed)
    return best


def cost(method, *arguments, **options):
    try:
        return method(*arguments, **options).objective
    except InfeasibleError:
        return math.inf


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("formulation", ["tight", "paper"])
def test_equals_brute_force_over_setups_and_calendars(seed, formulation):
    problem = random_problem(seed, items=2, periods=3)
    best = min(brute_force(problem, calendar) for calendar in all_calendars(3))
    assert cost(solve, problem, formulation=formulation) == pytest.approx(best)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_free_calendar_is_the_best_of_all_and_the_cyclic_of_its_own(seed):
    problem = random_problem(seed, items=3, periods=5)
    costs = {c: cost(evaluate, problem, c, formulation="paper") for c in all_calendars(5)}
    cyclic = [costs[tuple(range(1, 6, k))] for k in range(1, 6)]
    assert cost(solve, problem) == pytest.approx(min(costs.values()))
    assert cost(solve, problem, calendar="cyclic") == pytest.approx(min(cyclic))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "capacity", "optimum"), [("X11117A", 1332, 8375.8), ("X11217A", 1266, 28425.1)]
)
def test_finds_the_trigeiro_optima(name, capacity, optimum):
    items = public.table(f"lotsizing/{name}_items")
    demand = public.table(f"lotsizing/{name}_demand")
    problem = Problem([Item(i, demand[i], **row) for i, row in items.iterrows()], capacity)
    result = solve(problem)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))


def one_item(demand, capacity=100, maintenance=None, **fields):
    return Problem(
        [Item("A", demand, setup_cost=100, holding_cost=1, **fields)], capacity, maintenance
    )


@pytest.mark.parametrize("formulation", ["tight", "paper"])
@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (one_item([0, 0, 30, 0]), 100),
        (one_item([7]), 100),
        (one_item([0, 0]), 0),
        (one_item([0, 0], capacity=0), 0),
        (one_item([0.1, 0.2], stock=0.3), 0.2),
        (one_item([0.1, 0.2], capacity=0.3), 100.2),
        (one_item([5, 5], stock=14), 9 + 4),
        # A huge demand to come must not let a small lot slip past its set-up.
        (one_item([1, 0, 1e8], capacity=1e9), 200),
    ],
)
def test_edge_cases(problem, expected, formulation):
    assert solve(problem, formulation=formulation).objective == pytest.approx(expected)


def test_a_steep_hazard_floors_capacity_at_zero_and_still_solves():
    steep = Maintenance(Weibull(22, 1.5), pm_cost=5, repair_cost=9, repair_capacity=4)
    problem = one_item([9] * 14, capacity=10, maintenance=steep)
    assert capacities(problem, [1])[1:].max() == 0
    result = solve(problem)
    assert result.plan.calendar == tuple(range(1, 15))
    assert result.objective == pytest.approx(solve(problem, calendar="cyclic").objective)


@pytest.mark.parametrize("calendar", ["free", "cyclic"])
def test_a_machine_that_does_not_wear_gets_only_the_opening_pm(calendar):
    steady = Maintenance(Weibull(1, 3), pm_cost=5, repair_cost=9)
    assert solve(one_item([3] * 6, maintenance=steady), calendar=calendar).plan.calendar == (1,)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (one_item([5, 10, 22, 90], capacity=10), "period 3: .* short by 7\\."),
        (one_item([9e8, 1.5e9, 1e8], capacity=1e9), "period 2: .* short by 4e\\+08\\."),
        (one_item([9e-10, 1.5e-9, 1e-10], capacity=1e-9), "period 2: .* short by 4e-10\\."),
        (one_item([12, 0], capacity=[10, 1e9]), "period 1: .* short by 2\\."),
        (one_item([12, 0], capacity=10), "period 1: .* short by 2\\."),
        (one_item([0, 19], capacity=10, setup_time=1), "period 2: .* short by 1\\."),
        # With a PM in each period, each has 10 - 1 - 2 x 1 = 7; without, the second has 4.
        (
            one_item(
                [5, 12, 0],
                capacity=10,
                maintenance=Maintenance(
                    Weibull(2, 1), pm_cost=1, repair_cost=1, pm_capacity=1, repair_capacity=2
                ),
            ),
            "period 2: .* short by 3 under the best",
        ),
    ],
)
@pytest.mark.parametrize("calendar", ["free", "cyclic"])
def test_unmet_demand_names_the_period_and_the_shortfall(problem, message, calendar):
    with pytest.raises(InfeasibleError, match=message):
        solve(problem, calendar=calendar)


def test_given_lots_are_priced_or_refused():
    problem = one_item([4, 4], capacity=7)
    assert evaluate(problem, production={"A": [6, 2]}).objective == 202
    with pytest.raises(InfeasibleError, match="'A' short by 1 in period 2"):
        evaluate(problem, production={"A": [7, 0]})
    with pytest.raises(InfeasibleError, match="8 units of capacity in period 1, which has 7"):
        evaluate(problem, production={"A": [8, 0]})


@pytest.mark.parametrize("calendar", ["free", "cyclic"])
def test_a_time_limit_gives_a_valid_plan_that_is_not_called_optimal(calendar):
    problem = random_problem(1, items=3, periods=6, spare=(2, 3))
    result = solve(problem, calendar=calendar, time_limit=1e-9)
    assert result.status == "feasible"
    assert result.bound <= solve(problem).objective <= result.objective
    lots = {lots.item: lots.production for lots in result.plan.lots}
    assert evaluate(problem, result.plan.calendar, lots).objective == pytest.approx(
        result.objective
    )


def test_running_out_of_time_is_not_reported_as_infeasible():
    with pytest.raises(NoPlanError):
        solve(one_item([12, 0], capacity=10), time_limit=1e-9)


def test_ctrl_c_gives_the_best_plan_so_far(monkeypatch):
    problem = replace(random_problem(0, items=25, periods=40), capacity=105)
    wait = highs.wait

    def interrupted(*arguments, **options):
        monkeypatch.setattr(highs, "wait", wait)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(highs, "wait", interrupted)
    assert solve(problem, formulation="paper").status == "feasible"
