"""Genetic operators: order crossover, three mutations, roulette-wheel selection and similarity.

A population has one sequence a row, and two cut points a row. Derived in notebooks/chen2015/model,
"The paper's searches".
"""

import numpy as np
from numpy.typing import NDArray

from prodmaint._engine.jit import compiled
from prodmaint.flowshop._shop import Floats, Ints

EXCHANGE, INVERT, SHIFT = range(3)


@compiled()
def cross(donors: Ints, keepers: Ints, cuts: Ints, children: Ints) -> None:
    """Order crossover: keep the jobs from one cut to the other, and take the rest from the donor.

    They follow in the donor's order, from just after the kept part and round to the front.
    """
    jobs = donors.shape[1]
    kept_in = np.full(jobs, -1)
    for row in range(len(donors)):
        first, last = min(cuts[row, 0], cuts[row, 1]), max(cuts[row, 0], cuts[row, 1])
        for t in range(first, last + 1):
            children[row, t] = keepers[row, t]
            kept_in[keepers[row, t]] = row
        for job in donors[row]:
            if kept_in[job] != row:
                last = last + 1 if last + 1 < jobs else 0
                children[row, last] = job


@compiled()
def mutate(orders: Ints, cuts: Ints, kind: int) -> None:
    """Exchange the jobs at the cuts, invert the part between, or shift one job to the other."""
    for row in range(len(orders)):
        here, there = cuts[row, 0], cuts[row, 1]
        step = 1 if here < there else -1
        while (there - here) * step > 0:
            other = here + step if kind == SHIFT else there
            orders[row, here], orders[row, other] = orders[row, other], orders[row, here]
            if kind == EXCHANGE:
                break
            here += step
            if kind == INVERT:
                there -= step


@compiled()
def affinities(costs: Floats) -> Floats:
    """Eq. 13: 1 for the best and 0 for the worst, or 1 for all when they tie."""
    best, worst, found = costs[0], costs[0], np.empty(len(costs))
    for cost in costs:
        best, worst = min(best, cost), max(worst, cost)
    for row, cost in enumerate(costs):
        found[row] = (worst - cost) / (worst - best) if worst > best else 1.0
    return found


@compiled()
def spin(costs: Floats, draws: Floats, chosen: Ints) -> None:
    """Choose a row for each uniform draw, with a chance in proportion to its affinity."""
    wheel = np.cumsum(affinities(costs))
    for n in range(len(draws)):
        chosen[n] = np.searchsorted(wheel, draws[n] * wheel[-1])


@compiled()
def breed(
    orders: Ints, half: int, crossed: Ints, cuts: Ints, mutated: Ints, places: Ints
) -> NDArray[np.bool_]:
    """Cross rows with those ``half`` further on, exchange jobs in others, and mark all of them."""
    old, changed = orders.copy(), np.zeros(len(orders), np.bool_)
    for n, first in enumerate(crossed):
        for row, mate in (first, first + half), (first + half, first):
            cross(old[mate : mate + 1], old[row : row + 1], cuts[n : n + 1], orders[row : row + 1])
            changed[row] = True
    for n, row in enumerate(mutated):
        mutate(orders[row : row + 1], places[n : n + 1], EXCHANGE)
        changed[row] = True
    return changed


@compiled()
def next_generation(
    orders: Ints, costs: Floats, elites: Ints, crossover: float, mutation: float, draws: Floats
) -> tuple[Ints, Floats, NDArray[np.bool_], int]:
    """Select, cross and mutate, by the first of some uniform draws. The elites pass on unchanged.

    Return the new rows, their parents' costs, which rows have changed, and how many draws it took.
    """
    size, jobs = orders.shape
    bred, parents = size - len(elites), np.empty(size, np.int64)
    spin(costs, draws[:bred], parents)
    children, inherited = np.empty_like(orders), np.empty(size)
    for row in range(size):
        parent = parents[row] if row < bred else elites[row - bred]
        inherited[row] = costs[parent]
        for t in range(jobs):
            children[row, t] = orders[parent, t]
    crossed, cuts, used = _choose(draws, bred, bred // 2, crossover, jobs)
    mutated, places, used = _choose(draws, used, bred, mutation, jobs)
    return children, inherited, breed(children, bred // 2, crossed, cuts, mutated, places), used


@compiled()
def _choose(
    draws: Floats, used: int, rows: int, chance: float, jobs: int
) -> tuple[Ints, Ints, int]:
    """Draw some rows, and then two cut points for each. Return also the draws used by then."""
    chosen, count = np.empty(rows, np.int64), 0
    for row in range(rows):
        if draws[used + row] < chance:
            chosen[count] = row
            count += 1
    cuts, used = np.empty((count, 2), np.int64), used + rows
    for n in range(2 * count):
        cuts[n // 2, n % 2] = int(draws[used + n] * jobs)
    return chosen[:count], cuts, used + 2 * count


@compiled()
def count_alike(orders: Ints, radius: float, earlier: Ints, later: Ints) -> None:
    """Count the earlier and the later rows whose similarity to each is above the radius.

    Two sequences have entropy ln 2 at a position where they differ, and 0 where they agree
    (Eq. 14). Their similarity is 1 / (1 + the mean entropy) (Eq. 15).
    """
    rows, jobs = orders.shape
    most = (1 / radius - 1) * jobs / np.log(2)
    for one in range(rows):
        for other in range(one):
            differing = 0
            for t in range(jobs):
                if orders[one, t] != orders[other, t]:
                    differing += 1
            if differing < most:
                earlier[one] += 1
                later[other] += 1
