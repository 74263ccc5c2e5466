import numpy as np
import pytest

from prodmaint.flowshop._evolution import operators
from prodmaint.flowshop._shared.costs import costs, reinsert
from prodmaint.flowshop._shop import build
from tests.flowshop.plain import awkward_shop, simulate

OBJECTIVES = pytest.mark.parametrize("objective", ["profit", "makespan"])


def cost_of(model, orders):
    found = np.empty(len(orders))
    costs(model.shop, np.array(orders), found)
    return found


@OBJECTIVES
def test_compiled_costs_are_those_of_the_simulation(objective):
    for seed in range(60):
        model = build(awkward_shop(seed, 8, objective))
        order = np.random.default_rng(seed).permutation(8)
        value = simulate(model.problem, [f"J{j}" for j in order])[0]
        assert model.objective(cost_of(model, [order])[0]) == pytest.approx(float(value))


@OBJECTIVES
@pytest.mark.parametrize("placed", [19, 20])
def test_an_insertion_takes_the_best_of_all_places(objective, placed):
    for seed in range(60):
        model = build(awkward_shop(seed, 20, objective))
        order = np.random.default_rng(seed).permutation(20)
        mover = order[-1] if placed == 19 else order[seed % 20]
        others = order[order != mover]
        least = cost_of(model, [np.insert(others, place, mover) for place in range(20)]).min()
        assert reinsert(model.shop, order, placed, np.array([mover])) == pytest.approx(least)
        assert cost_of(model, [order])[0] == pytest.approx(least)
        assert list(order[order != mover]) == list(others)


def test_crossover_keeps_a_part_and_fills_up_after_it_in_the_donors_order():
    child = np.empty((1, 6), dtype=np.int64)
    keeper, donor = np.array([[0, 1, 2, 3, 4, 5]]), np.array([[5, 3, 1, 0, 2, 4]])
    operators.cross(donor, keeper, np.array([[3, 2]]), child)
    assert child.tolist() == [[0, 4, 2, 3, 5, 1]]


@pytest.mark.parametrize(
    ("kind", "cuts", "mutant"),
    [
        (operators.EXCHANGE, [1, 4], [0, 4, 2, 3, 1, 5]),
        (operators.INVERT, [4, 1], [0, 4, 3, 2, 1, 5]),
        (operators.INVERT, [0, 2], [2, 1, 0, 3, 4, 5]),
        (operators.SHIFT, [1, 4], [0, 2, 3, 4, 1, 5]),
        (operators.SHIFT, [4, 1], [0, 4, 1, 2, 3, 5]),
        (operators.SHIFT, [2, 2], [0, 1, 2, 3, 4, 5]),
    ],
)
def test_each_mutation_does_as_it_is_named(kind, cuts, mutant):
    orders = np.arange(6)[None]
    operators.mutate(orders, np.array([cuts]), kind)
    assert orders.tolist() == [mutant]


def test_likeness_follows_eqs_14_and_15():
    orders = np.random.default_rng(0).random((40, 5)).argsort(axis=1)
    entropy = np.where(orders[:, None] == orders, 0, -2 * 0.5 * np.log(0.5)).mean(axis=2)
    alike = 1 / (1 + entropy) > 0.7
    earlier, later = np.zeros((2, 40), dtype=np.int64)
    operators.count_alike(orders, 0.7, earlier, later)
    assert earlier.any()
    assert list(earlier) == list(np.tril(alike, -1).sum(axis=1))
    assert list(later) == list(np.triu(alike, 1).sum(axis=1))
