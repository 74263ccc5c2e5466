import math
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from prodmaint import InvalidInputError, timewindow
from prodmaint.lifetimes import Gamma, Lognormal, Weibull, from_hazard
from prodmaint.timewindow import Component, LowerBound, Problem, lower_bound
from prodmaint.timewindow._bound_grid import BANDS, on_grid
from prodmaint.timewindow._bound_kernels import Path, Prices, least_cost, least_regret, project
from prodmaint.timewindow._machine import Machine
from tests.timewindow import plain
from tests.timewindow.plain import BELT, SMALL

LIVES = [Weibull(2.5, 900), Weibull(9, 900), Weibull(0.6, 900), Gamma(4, 200), Lognormal(0.4, 500)]


def proved(problem, steps):
    return lower_bound(problem, steps=steps, runs=0).bound


def optimum(problem, steps):
    return timewindow.extrapolated_optimum(problem, steps // 2)


@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize("age", [0, 400, 5000])
def test_a_part_that_shares_nothing_is_bounded_by_equal_cycles(age, shared):
    part = replace(BELT, age=age, disassembly_duration=0 if shared else 1)
    problem = replace(SMALL, components=[part], horizon=3000, shared_disassembly=shared)
    repair, pm = plain.stop_cost(problem, [part], []), plain.stop_cost(problem, [], [part])
    failures = part.lifetime.cumulative_hazard

    def cost(cycles):
        first = max((age + 3000) / cycles, age)
        later = (cycles - 1) * failures((3000 + age - first) / (cycles - 1))
        return (cycles - 1) * pm + repair * (failures(first) - failures(age) + later)

    best = min(map(cost, range(2, 30)))
    assert all(proved(problem, steps) <= best for steps in (1, 2, 3, 7, 11, 23, 60))
    assert 0.999 * best < proved(problem, 400) <= best


def test_constant_hazards_cost_their_failures_and_nothing_else():
    parts = [replace(part, lifetime=Weibull(1, 700)) for part in SMALL.components]
    problem = replace(SMALL, components=parts)
    exact = sum(10_000 / 700 * plain.stop_cost(problem, [part], []) for part in parts)
    found = lower_bound(problem, steps=40, runs=3)
    assert found.bound == pytest.approx(exact)
    assert found.statistical_bound == pytest.approx(exact)


@pytest.mark.parametrize("life", LIVES)
@pytest.mark.parametrize("age", [0, 650])
def test_the_grid_rounds_in_favour_of_the_bound(life, age):
    problem = replace(SMALL, components=[replace(BELT, lifetime=life, age=age)], horizon=1800)
    grid, step = on_grid(Machine(problem), np.arange(1), 12), 150
    ceiling, times = grid.widths.sum() / step, np.linspace(0, 1800, 12_001)
    for start, rows in (0, slice(12)), (age, slice(12, None)):
        failures = np.diff(life.cumulative_hazard(start + times))
        below = np.minimum(failures, ceiling * times[1])
        true = np.cumsum(420 * failures + 120 * below)
        charged = np.interp(times[1:], times[::1000], [0, *grid.wear[0, rows].cumsum()])
        assert (charged <= true * (1 + 1e-9)).all()
        assert charged[-1] > 0.7 * true[-1]
        just_renewed = min(life.hazard(times[1:1001]).max(), ceiling)
        for node, reach in enumerate(grid.reach[0, rows] / step * (1 + 1e-9)):
            assert reach >= below[max(node - 1, 0) * 1000 : (node + 1) * 1000].max() / times[1]
            assert reach >= just_renewed


class Priced:
    """Three parts on five nodes at drawn prices, and their relaxation by plain enumeration."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        belt, bearing, seal = SMALL.components[:3]
        parts = [replace(belt, age=500), replace(bearing, after=()), seal]
        parts[2] = replace(seal, after=("belt", "bearing"), age=300)
        machine = Machine(replace(SMALL, components=parts, horizon=2500))
        self.grid = on_grid(machine, np.arange(3), 5)
        self.prices = Prices(
            self.shares(), self.fees(5, 3, 3, BANDS) * ~np.eye(3, dtype=bool)[..., None]
        )
        self.gains = np.empty((3, 5, 6))
        self.before = cache(self._before)

    def shares(self):
        shares = (1 + self.random.random((5, 3, 3))) * self.grid.needs * self.grid.removal
        project(self.grid, shares)
        return shares

    def fees(self, *shape):
        return np.maximum(self.random.uniform(-50, 100, shape), 0)

    def least(self, prices):
        use = Prices(*map(np.zeros_like, prices))
        return [least_cost(self.grid, prices, j, self.gains[j], use) for j in range(3)], use

    @staticmethod
    def row(node, last):
        return 5 + node if last is None else node - last

    def price(self, shares, j, failed=None):
        return shares[j] @ (np.ones(3) if failed is None else ~self.grid.needs[failed])

    def decided(self, j, node, last, price):
        def after(last):
            return self.grid.wear[j, self.row(node, last)] + self.before(j, node + 1, last)

        return min(after(last), self.grid.pm[j] + price + after(node))

    def expected(self, j, node, last):
        shares = self.prices.shares[node]
        least = {self.price(shares, j): 1.0}
        offers = [(0, self.grid.reach[j, self.row(node, last)])]
        for i, band in product({0, 1, 2} - {j}, range(BANDS)):
            price = self.price(shares, j, i) + self.prices.fees[node, j, i, band]
            offers.append((price, self.grid.widths[i, band]))
        for price, rate in offers:
            earlier, least = least, {}
            for old, probability in earlier.items():
                for new, share in (old, math.exp(-rate)), (min(old, price), 1 - math.exp(-rate)):
                    least[new] = least.get(new, 0) + probability * share
        return sum(p * self.decided(j, node, last, price) for price, p in least.items())

    def earned(self, j, node, last):
        return self.prices.fees[node, :, j].sum(axis=0) @ self.grid.supply[j, self.row(node, last)]

    def _before(self, j, node, last):
        return 0 if node == 5 else self.expected(j, node, last) - self.earned(j, node, last)

    def penalised(self, j, calendar, path, first, prices):
        """Return a calendar's cost on a path, less the luck that it meets at the first prices."""
        total, last = 0, None
        for node, maintained in enumerate(calendar):
            chances = range(*path.starts[node : node + 2])
            reach = self.grid.reach[j, self.row(node, last)]
            real = [c for c in chances if path.parts[c] == j and path.marks[c] < reach]
            others = [c for c in chances if path.parts[c] != j]
            old, new = (
                min(
                    [0 if real else self.price(shares[node], j)]
                    + [self.price(shares[node], j, path.parts[c]) + fees[c, j] for c in others]
                )
                for shares, fees in (first, prices)
            )
            total -= prices.fees[real].sum()
            total -= self.earned(j, node, last) - first.fees[real].sum()
            total -= self.decided(j, node, last, old) - self.expected(j, node, last)
            if maintained:
                total, last = total + self.grid.pm[j] + new, node
            total += self.grid.wear[j, self.row(node, last)]
        return total


@pytest.mark.parametrize("seed", range(3))
def test_the_priced_components_agree_with_a_plain_recursion(seed):
    case = Priced(seed)
    assert case.prices.shares.sum(axis=1) == pytest.approx(np.tile(case.grid.removal, (5, 1)))
    costs, use = case.least(case.prices)
    assert costs == pytest.approx([case.before(j, 0, None) for j in range(3)])
    move = Prices(*(1e-6 * case.random.random(p.shape) * (p > 0) for p in case.prices))
    moved, _ = case.least(Prices(*map(np.add, case.prices, move)))
    assert sum(moved) - sum(costs) == pytest.approx(sum(map(np.vdot, use, move)), rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_regret_is_the_least_penalised_cost_of_all_calendars(seed):
    case = Priced(seed)
    costs, _ = case.least(case.prices)
    nodes, parts = np.sort(case.random.integers(5, size=7)), case.random.integers(3, size=7)
    tops = case.grid.widths.cumsum(axis=1)[parts]
    marks = tops[:, -1] * case.random.random(7)
    path = Path(np.searchsorted(nodes, np.arange(6)), parts, marks)
    bands = (tops < marks[:, None]).sum(axis=1)
    first = Prices(case.prices.shares, case.prices.fees[nodes, :, parts, bands])
    other = Prices(case.shares(), case.fees(7, 3) * (parts[:, None] != np.arange(3)))
    for j, prices in product(range(3), (first, other)):
        use = Prices(*map(np.zeros_like, prices))
        regret = least_regret(case.grid, path, first, prices, j, case.gains[j], use)
        calendars = product((False, True), repeat=5)
        least = min(case.penalised(j, calendar, path, first, prices) for calendar in calendars)
        assert costs[j] + regret == pytest.approx(least)
        assert prices is other or regret == pytest.approx(0, abs=1e-9)


@pytest.mark.slow
def test_the_bound_meets_the_optimum_if_the_chances_depend_on_no_decision():
    # The lid fails at any age alike, and half the cost of the belt's PM is taking the lid off.
    lid = Component("lid", Weibull(1, 600), 0, 0, 50, 1, 1)
    belt = replace(BELT, disassembly_duration=0, after=("lid",))
    problem = replace(SMALL, components=[lid, belt], horizon=2500)
    best, found = optimum(problem, 200), lower_bound(problem, runs=4)
    assert 0.995 * best < found.bound <= found.estimate.mean < best
    assert best < 0.97 * timewindow.solve(problem, method="planned-only").objective


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_both_bounds_lie_below_the_optimum_on_a_grid(seed):
    problem = plain.random_machine(seed, (Weibull, Gamma, Lognormal), most=3)
    problem = replace(problem, horizon=1200)
    best, found = optimum(problem, 60), lower_bound(problem, steps=100, runs=5, seed=seed)
    assert 0.85 * best < found.bound <= found.statistical_bound < 1.001 * best


@pytest.mark.slow
def test_foresight_raises_the_bound_and_the_limit_allows_for_its_error():
    found = lower_bound(SMALL, steps=100, runs=10)
    assert found.bound == proved(SMALL, 100) < found.statistical_bound
    margin = found.estimate.mean - found.statistical_bound
    assert margin == pytest.approx(2.8214 * found.estimate.std_error, rel=1e-4)
    assert found == lower_bound(SMALL, steps=100, runs=10)
    assert found != lower_bound(SMALL, steps=100, runs=10, seed=1)


def test_a_machine_that_costs_nothing_has_a_bound_of_zero():
    parts = [replace(part, repair_cost_rate=0, pm_cost_rate=0) for part in SMALL.components]
    assert lower_bound(Problem(parts, 1000, 0, 0), steps=9, runs=0) == LowerBound(0, None, None)


def with_life(life):
    return replace(SMALL, components=[replace(BELT, lifetime=life)])


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (replace(SMALL, tail="ongoing"), {}, "long run"),
        (with_life(from_hazard(lambda age: 1e-6 * age)), {}, "Weibull, gamma or lognormal"),
        (with_life(Weibull(400, 900)), {}, "finite number of failures"),
        (SMALL, {"steps": 0}, "steps"),
        (SMALL, {"steps": 10**6}, "at most 4,082 if an assembly has 3"),
        (SMALL, {"runs": 1}, "at least 2"),
        (SMALL, {"seed": -1}, "seed"),
        ("belt", {}, "Problem"),
    ],
)
def test_what_cannot_be_bounded_is_refused(problem, options, message):
    with pytest.raises(InvalidInputError, match=message):
        lower_bound(problem, **options)
