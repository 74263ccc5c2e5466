"""Simulated annealing for tardiness, which refuses most moves without finishing the sequence.

A move reorders a stretch of the sequence. The jobs behind it then cost a convex function of the
times at which the machines come free, so its tangent is a lower bound. The slopes, a subgradient,
are the weights of the late jobs whose critical paths run through each machine. Each move's
allowance (the Metropolis rule) is drawn first, and the move is dropped at the first job at which
the tangent shows that it costs more.

A job is held as its times from the start of the line, were it never to wait. Its latest virtual
start so far is then all that one machine hands to the next, which is a single comparison.

Derived in notebooks/chen2015/beyond, "Simulated annealing".
"""

from typing import NamedTuple

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.flowshop._shop import Floats, Ints, Shop

# Nothing here allocates, and counting references to each view would take longer than the work.
_kernel = compiled(nogil=True, _nrt=False)

# What a move does to its stretch: nothing, swap the ends, or take one end's job to the other end.
_KEEP, _SWAP, _FIRST_TO_LAST, _LAST_TO_FIRST = range(4)
# The rest of the chance goes to the two insertions alike.
_SWAP_CHANCE = 0.4
# What each of a move's uniform random numbers decides. The place's fraction decides the kind.
DRAWS_PER_MOVE = 3
_LENGTH, _PLACE, _ACCEPTANCE = range(DRAWS_PER_MOVE)


class Rows(NamedTuple):
    """A sequence's timetable. Row t is the state before its t-th job, or that job's own."""

    order: Ints
    enter: Floats
    """By position and machine: when the job would get there. Infinite if it skips the machine."""
    leave: Floats
    """When the machine would be free again, after a stop due just then; or minus infinity."""
    through: Floats
    work: Floats
    stops: Ints
    free: Floats
    paid: Floats

    @classmethod
    def of(cls, shop: Shop, order: Ints) -> "Rows":
        rows, machines = len(order) + 1, shop.times.shape[1]
        enter, leave, work, free = np.zeros((4, rows, machines))
        through, paid = np.zeros((2, rows))
        stops = np.zeros((rows, machines), dtype=np.int64)
        stops[0] = (shop.offsets <= shop.slack[:, None]).sum(axis=1)
        free[0] = shop.delays[np.arange(machines), stops[0]]
        return cls(order.copy(), enter, leave, through, work, stops, free, paid)


@_kernel
def anneal(
    shop: Shop,
    now: Rows,
    trial: Rows,
    slopes: Floats,
    best: Ints,
    least: float,
    draws: Floats,
    temperature: float,
    reach: float,
    steps: int,
) -> tuple[float, int, int]:
    """Try a move for each row of uniform ``draws``, for about so many steps at most.

    Keep the best sequence if it costs under ``least``. Return that cost, the moves tried and the
    steps taken.
    """
    jobs, machines = shop.times.shape
    worn, order, paid = shop.offsets.shape[1] > 1, now.order, now.paid
    tried = rows = 0
    sloped = jobs
    # The first round moves nothing, and lays out the whole sequence.
    for move in range(-1, len(draws)):
        if rows * machines > steps and move > 0:
            break
        tried, first, end, allowance, kind = move + 1, 0, jobs, np.inf, _KEEP
        if move >= 0:
            distance = min(int(reach ** draws[move, _LENGTH]), jobs - 1)
            place = draws[move, _PLACE] * (jobs - distance)
            first = int(place)
            end, kind = first + distance + 1, _kind(place - first)
            allowance = -temperature * np.log1p(-draws[move, _ACCEPTANCE])
        _reorder(order, trial.order, first, end, kind)
        rows += max(sloped - end, 0)
        while sloped > end:
            sloped -= 1
            _slope(now, sloped, float(shop.weights[order[sloped]]), slopes)

        # Without stops a job's row is the same wherever it stands.
        laid = worn or move < 0
        if laid:
            _lay_out(shop, now, trial, first, end)
            rows += 3 * (end - first)
        cost, before, kept = paid[first], now.free[first], True
        for t in range(first, jobs):
            job, source, row = order[t], now, t
            if t < end:
                job = trial.order[t]
                if laid:
                    source = trial
                else:
                    row = _origin(t, first, end, kind)
            after = trial.free[t + 1]
            late = _pass(source.enter[row], source.leave[row], before, after)
            late += source.through[row] - shop.due[job]
            trial.paid[t + 1] = cost = cost + shop.weights[job] * max(late, 0.0)
            before, rows = after, rows + 1
            if t >= end - 1 and (t - end < 4 or t % 4 == 0 or t == jobs - 1):
                change = cost - paid[t + 1] + _tangent(slopes[t + 1], after, now.free[t + 1])
                if change > allowance:
                    kept = False
                    break
        if kept:
            if not laid:
                _lay_out(shop, now, trial, first, end)
            _adopt(now, trial, first, end)
            sloped = jobs
            if cost < least:
                least = cost
                for t in range(jobs):
                    best[t] = order[t]
    return least, tried, rows * machines


@_kernel
def _kind(draw: float) -> int:
    if draw < _SWAP_CHANCE:
        return _SWAP
    return _FIRST_TO_LAST if draw < (1 + _SWAP_CHANCE) / 2 else _LAST_TO_FIRST


@_kernel
def _origin(t: int, first: int, end: int, kind: int) -> int:
    """Return where the job at a place comes from, in a move of that kind."""
    if kind == _KEEP:
        return t
    if kind == _SWAP:
        return end - 1 if t == first else first if t == end - 1 else t
    if kind == _FIRST_TO_LAST:
        return first if t == end - 1 else t + 1
    return end - 1 if t == first else t - 1


@_kernel
def _reorder(order: Ints, new: Ints, first: int, end: int, kind: int) -> None:
    for t in range(first, end):
        new[t] = order[_origin(t, first, end, kind)]


@_kernel
def _pass(enter: Floats, leave: Floats, before: Floats, after: Floats) -> float:
    """Take a job down the line, and return its virtual start. Finite, since 0 is the earliest."""
    start = 0.0
    for i in range(len(before)):
        free = before[i]
        needed = free - enter[i]
        start = start if start > needed else needed
        done = start + leave[i]
        after[i] = done if done > free else free
    return start


@compiled(nogil=True, _nrt=False, fastmath={"reassoc"})
def _tangent(slopes: Floats, new: Floats, old: Floats) -> float:
    total = 0.0
    for i in range(len(slopes)):
        total += slopes[i] * (new[i] - old[i])
    return total


@_kernel
def _slope(now: Rows, t: int, weight: float, slopes: Floats) -> None:
    """Carry the slopes back over one job, each along its critical path."""
    enter, leave, before, after = now.enter[t], now.leave[t], now.free[t], now.free[t + 1]
    mine, later = slopes[t], slopes[t + 1]
    carried = weight if now.paid[t + 1] > now.paid[t] else 0.0
    for back in range(len(mine)):
        i = np.uint64(len(mine) - 1 - back)
        if leave[i] < 0:
            mine[i] = later[i]
        else:
            carried += later[i]
            own = carried * ((before[i] - enter[i]) + leave[i] >= after[i])
            mine[i], carried = own, carried - own


@_kernel
def _lay_out(shop: Shop, now: Rows, trial: Rows, first: int, end: int) -> None:
    """Work out the trial's rows from ``first`` to ``end``, with the stops that fall in them."""
    offsets, delays, slack = shop.offsets, shop.delays, shop.slack
    work, stops = now.work[first], now.stops[first]
    for t in range(first, end):
        times, enter, leave = shop.times[trial.order[t]], trial.enter[t], trial.leave[t]
        new_work, new_stops, clock = trial.work[t + 1], trial.stops[t + 1], 0.0
        for i in range(len(times)):
            worked, stop = work[i] + times[i], np.uint64(stops[i])
            enter[i] = clock
            leave[i] = clock = clock + times[i]
            if offsets[i, stop] <= worked + slack[i]:
                since, one = clock - delays[i, stop], np.uint64(1)
                while offsets[i, stop] < worked - slack[i]:
                    stop += one
                clock = since + delays[i, stop]
                while offsets[i, stop] <= worked + slack[i]:
                    stop += one
                leave[i] = since + delays[i, stop]
            if times[i] == 0:
                enter[i], leave[i] = np.inf, -np.inf
            new_work[i], new_stops[i] = worked, stop
        trial.through[t], work, stops = clock, new_work, new_stops


@_kernel
def _adopt(now: Rows, trial: Rows, first: int, end: int) -> None:
    for t in range(first, end):
        now.order[t], now.through[t] = trial.order[t], trial.through[t]
        for i in range(now.free.shape[1]):
            now.enter[t, i], now.leave[t, i] = trial.enter[t, i], trial.leave[t, i]
            now.work[t + 1, i], now.stops[t + 1, i] = trial.work[t + 1, i], trial.stops[t + 1, i]
    for t in range(first + 1, len(now.paid)):
        now.paid[t], old, new = trial.paid[t], now.free[t], trial.free[t]
        for i in range(len(old)):
            old[i] = new[i]
