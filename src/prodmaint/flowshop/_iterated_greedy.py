"""Iterated greedy (Ruiz and Stützle 2007): take a few jobs out, and put each back at its best.

Derived in notebooks/chen2015/beyond, "Iterated greedy".
"""

import math

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.threads import Pair
from prodmaint.flowshop._shared.budget import Budget
from prodmaint.flowshop._shared.costs import reinsert
from prodmaint.flowshop._shared.search import Search, by_urgency
from prodmaint.flowshop._shop import Ints, Shop

# Both values are Ruiz and Stützle's. The temperature is in mean processing times.
_REMOVED, _TEMPERATURE = 4, 0.04
# The steps of one compiled call, between which the clock and Ctrl-C are heeded.
_SLICE = 10_000_000
ITERATIONS, _USUAL_STEPS = 5_000, 1_000_000_000


def usual_evaluations(shop: Shop) -> int:
    """Return the effort of a search without limits.

    Most of the gain comes from inserting each job once, so a large shop gets longer for that.
    """
    jobs, steps = len(shop.times), _steps_per_evaluation(shop)
    # Each is about half a minute, as the steps for tardiness run in vector code.
    most_steps = _USUAL_STEPS * (5 if shop.by_makespan else 15)
    first_pass = 1 + jobs * (jobs + 1) // 2
    return max(_USUAL_STEPS // steps, min(first_pass, most_steps // steps))


def _steps_per_evaluation(shop: Shop) -> int:
    """Estimate the work of trying one place for one job, in steps of about equal length."""
    jobs, machines = shop.times.shape
    return int(machines * (5 if shop.by_makespan else 5 + jobs // 16))


def iterated_greedy(search: Search, deadline: Deadline) -> None:
    """Search until a limit is reached, going on from the best sequence if there is one."""
    shop, rng = search.shop, search.rng
    jobs = len(shop.times)
    current, cost = search.order.copy(), search.cost
    if math.isinf(cost):
        search.value(current[None])
        cost = _local_search(
            search, deadline, current, _insert(search, deadline, current, 0, current.copy())
        )

    # A delay costs the weights of the late jobs behind it, which we take as a tenth of them all.
    price = 1.0 if shop.by_makespan else shop.weights.sum() / 10
    temperature = _TEMPERATURE * shop.times.mean() * price
    while search.next_iteration(deadline):
        removed = rng.permutation(jobs)[:_REMOVED]
        kept = np.ones(jobs, dtype=bool)
        kept[removed] = False
        trial = np.concatenate([current[kept[current]], removed])
        found = _local_search(
            search, deadline, trial, _insert(search, deadline, trial, jobs - len(removed), removed)
        )
        if found <= cost + temperature * rng.exponential():
            current, cost = trial, found


def in_two_chains(search: Search, pair: Pair, budget: Budget, afresh: bool) -> None:
    """Go on from the best sequence in two chains, or ``afresh`` in one, and keep the better."""
    if search.done or budget.out_of_time:
        return
    chains, limit = [search.fork(rng) for rng in search.rng.spawn(2)], budget.deadline.part(1)
    if afresh:
        chains[1].order, chains[1].cost = by_urgency(search.shop), math.inf
    if math.isinf(limit.left):
        limit.evaluations = budget.steps_left() / 2 / _steps_per_evaluation(search.shop)

    def half(n: int) -> None:
        # On one core, the first chain must leave time for the second.
        own = limit if n or pair.together else limit.part(0.5)
        own.evaluations = limit.evaluations
        try:
            iterated_greedy(chains[n], own)
        except KeyboardInterrupt:
            limit.stop()
            raise

    try:
        pair(half)
    finally:
        for chain in chains:
            search.evaluations += chain.evaluations
            search.offer(chain.order, chain.cost)


def _local_search(search: Search, deadline: Deadline, order: Ints, cost: float) -> float:
    """Move each job in turn to its best place, until a whole round gains nothing."""
    while not search.spent(deadline):
        before, cost = (
            cost,
            _insert(search, deadline, order, len(order), search.rng.permutation(order)),
        )
        if cost >= before - search.tolerance:
            break
    return cost


def _insert(search: Search, deadline: Deadline, order: Ints, placed: int, movers: Ints) -> float:
    """Insert the movers in slices, and return the cost of the whole sequence that results."""
    jobs = len(order)
    size = max(_SLICE // (jobs * _steps_per_evaluation(search.shop)), 1)
    for first in range(0, len(movers), size):
        some = movers[first : first + size]
        cost = reinsert(search.shop, order, placed, some)
        joined = min(len(some), jobs - placed)
        search.evaluations += len(some) * placed + joined * (joined + 1) // 2
        placed += joined
        if placed == jobs:
            search.offer(order, cost)
        if search.spent(deadline):
            break
    return float(cost if placed == jobs else search.value(order[None])[0])
