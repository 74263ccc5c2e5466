"""Compiled costs: of whole sequences, and of every place at which one job could be inserted.

A machine's *busy clock* is its work done plus its stops made, and so depends on which jobs it
has done but not on their order. The time of day is that clock plus the machine's idle time. For
a job that arrives at ``ready``, with the clock at ``resume`` before it and ``finish`` after it::

    idle = max(idle, ready - resume)
    ready = finish + idle

An insertion values all places at once, for the makespan by Taillard's acceleration. Derived in
notebooks/chen2015/model, "The timetable", and notebooks/chen2015/beyond, "Iterated greedy".
"""

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.flowshop._cycles import ROUNDING
from prodmaint.flowshop._shop import Floats, Ints, Shop


@compiled(inline="always")
def _tardiness(end: float, due: float) -> float:
    """Count no lateness that is mere rounding, or a vast weight would make a cost of it."""
    return end - due if end - due > ROUNDING * end else 0.0


@compiled()
def costs(shop: Shop, orders: Ints, found: Floats) -> None:
    """Write the cost of each row of ``orders`` to ``found``."""
    jobs, machines = shop.times.shape
    clocks, idle = np.empty((2, jobs + 1, machines)), np.zeros((jobs + 1, machines))
    paid = np.zeros(jobs + 1)
    for row in range(len(orders)):
        _set_clocks(shop, orders[row], -1, clocks)
        _heads(shop, orders[row], clocks, idle, paid)
        found[row] = paid[jobs]


@compiled(nogil=True)
def objectives(
    times: Floats,
    offsets: Floats,
    delays: Floats,
    slack: Floats,
    due: Floats,
    weights: Floats,
    by_makespan: bool,
    margins: Floats,
    prices: Floats,
    orders: Ints,
    found: Floats,
) -> int:
    """Write each row's makespan or profit to ``found``. A short row is filled up with -1.

    Return the first row that has a job twice, or -1. ``prices`` are those of the stops.
    """
    shop, width = Shop(times, offsets, delays, slack, due, weights, by_makespan), orders.shape[1]
    jobs, machines = times.shape
    clocks, idle = np.empty((2, width + 1, machines)), np.zeros((width + 1, machines))
    paid, last_row = np.zeros(width + 1), np.full(jobs, -1)
    for row in range(len(orders)):
        length, profit = 0, 0.0
        for job in orders[row]:
            if job < 0:
                break
            if last_row[job] == row:
                return row
            last_row[job], length, profit = row, length + 1, profit + margins[job]
        order = orders[row, :length]
        _set_clocks(shop, order, -1, clocks)
        _heads(shop, order, clocks, idle, paid)
        for i in range(0 if by_makespan else machines):
            work, stop = 0.0, 0
            for job in order:
                work += times[job, i]
            while offsets[i, stop] < work - slack[i]:  # No stop follows the last job.
                profit, stop = profit - prices[i, stop], stop + 1
        found[row] = paid[length] if by_makespan else profit - paid[length]
    return -1


@compiled(nogil=True)
def reinsert(shop: Shop, order: Ints, placed: int, movers: Ints) -> float:
    """Put each mover at its best place among the first ``placed`` jobs, and return their cost.

    A mover from further back joins them, so that one more job is placed.
    """
    jobs, machines = shop.times.shape
    # Every job behind the mover has the same clocks, wherever the mover goes.
    ahead, behind = np.empty((2, jobs, machines)), np.empty((2, jobs, machines))
    idle, paid, lanes = np.empty((jobs, machines)), np.empty(jobs), np.empty((machines, jobs))
    best = 0
    for mover in movers:
        old = 0
        while order[old] != mover:
            old += 1
        if old >= placed:
            placed += 1
        for t in range(old, placed - 1):
            order[t] = order[t + 1]
        for t in range(old, placed - 1, -1):
            order[t] = order[t - 1]
        others = order[: placed - 1]

        _set_clocks(shop, others, -1, ahead)
        _set_clocks(shop, others, mover, behind)
        _heads(shop, others, ahead, idle, paid)
        _add_mover(shop, mover, placed, ahead, behind, idle, paid)
        if shop.by_makespan:
            best = _best_by_makespan(shop, others, behind, idle, paid)
        else:
            best = _best_by_tardiness(shop, others, behind, idle, paid, lanes)

        for t in range(placed - 1, best, -1):
            order[t] = order[t - 1]
        order[best] = mover
    return float(paid[best])


@compiled()
def _set_clocks(shop: Shop, order: Ints, extra: int, clocks: Floats) -> None:
    """Give each machine's clock after t jobs of the order, and job ``extra`` if not negative.

    ``clocks[0]`` is at the end of that work; ``clocks[1]`` is after a stop due just then.
    """
    times, offsets, delays = shop.times, shop.offsets, shop.delays
    for i in range(times.shape[1]):
        work, slack, before = times[extra, i] if extra >= 0 else 0.0, shop.slack[i], 0
        for t in range(len(order) + 1):
            if t:
                work += times[order[t - 1], i]
            while offsets[i, before] < work - slack:
                before += 1
            through = before
            while offsets[i, through] <= work + slack:
                through += 1
            clocks[0, t, i] = work + delays[i, before]
            clocks[1, t, i] = work + delays[i, through]


@compiled()
def _heads(shop: Shop, order: Ints, clocks: Floats, idle: Floats, paid: Floats) -> None:
    """Give the idle times and the cost after each number of jobs."""
    times, due, weights = shop.times, shop.due, shop.weights
    idle[0], paid[0] = 0.0, 0.0
    for t, job in enumerate(order):
        ready = 0.0
        for i in range(times.shape[1]):
            waited = idle[t, i]
            if times[job, i] > 0:
                waited = max(waited, ready - clocks[1, t, i])
                ready = clocks[0, t + 1, i] + waited
            idle[t + 1, i] = waited
        if shop.by_makespan:
            paid[t + 1] = max(paid[t], ready)
        else:
            paid[t + 1] = paid[t] + weights[job] * _tardiness(ready, due[job])


@compiled()
def _add_mover(
    shop: Shop, mover: int, places: int, ahead: Floats, behind: Floats, idle: Floats, paid: Floats
) -> None:
    """Extend each head by the mover."""
    times, due, weight = shop.times, shop.due[mover], shop.weights[mover]
    for place in range(places):
        ready = 0.0
        for i in range(times.shape[1]):
            if times[mover, i] > 0:
                idle[place, i] = max(idle[place, i], ready - ahead[1, place, i])
                ready = behind[0, place, i] + idle[place, i]
        paid[place] += weight * _tardiness(ready, due)


@compiled()
def _best_by_makespan(shop: Shop, others: Ints, behind: Floats, idle: Floats, paid: Floats) -> int:
    """Finish every place in one backward pass, as Taillard does for a shop without stops.

    The makespan is the largest, over the machines, of the idle time so far plus ``tail``.
    """
    times = shop.times
    best = len(others)
    tail = behind[1, best].copy()
    for place in range(len(others), -1, -1):
        onward, makespan = -np.inf, 0.0
        for i in range(times.shape[1] - 1, -1, -1):
            if place < len(others) and times[others[place], i] > 0:
                tail[i] = max(tail[i], behind[0, place + 1, i] + onward)
                onward = tail[i] - behind[1, place, i]
            makespan = max(makespan, idle[place, i] + tail[i])
        paid[place] = makespan
        if makespan <= paid[best]:
            best = place
    return best


@compiled()
def _best_by_tardiness(
    shop: Shop, others: Ints, behind: Floats, idle: Floats, paid: Floats, lanes: Floats
) -> int:
    """Finish all places side by side, in loops that the compiler turns into vector code."""
    times, places = shop.times, len(others) + 1
    machines = times.shape[1]
    for place in range(places):
        for i in range(machines):
            lanes[i, place] = idle[place, i]
    ready = np.empty(places)
    for t, job in enumerate(others):
        ready[: t + 1] = 0.0
        for i in range(machines):
            if times[job, i] > 0:
                resume, finish = behind[1, t, i], behind[0, t + 1, i]
                for place in range(t + 1):
                    waited = max(lanes[i, place], ready[place] - resume)
                    lanes[i, place], ready[place] = waited, finish + waited
        due, weight = shop.due[job], shop.weights[job]
        for place in range(t + 1):
            paid[place] += weight * _tardiness(ready[place], due)

    # While no job is late all places tie, and the one that idles least leaves the most slack.
    best, least = 0, np.inf
    for place in range(places):
        if paid[place] <= paid[best]:
            wasted = 0.0
            for i in range(machines):
                wasted += lanes[i, place]
            if paid[place] < paid[best] or wasted <= least:
                best, least = place, wasted
    return best
