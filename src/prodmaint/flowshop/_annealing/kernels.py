"""Simulated annealing for tardiness, in sweeps from the back of the sequence to its front.

A move reorders a stretch that ends where the sweep stands. The jobs behind it are held as *tails*:
the longest path from each machine to each of their ends. So neither valuing a move nor making it
has to go through them again.

Moves with neighbouring starts pass the same jobs, so they are valued side by side, in the *lanes*
of a vector. The cost of the tails is convex, and its tangent rules out most lanes. The slopes, a
subgradient, are the weights of the late jobs whose critical paths start on each machine.

Derived in notebooks/chen2015/beyond, "Simulated annealing".
"""

from typing import NamedTuple

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.flowshop._annealing.lanes import (
    WIDTH,
    Lanes,
    each,
    if_less,
    load,
    numbers,
    store,
    total,
)
from prodmaint.flowshop._shop import Floats, Ints, Shop, opening

# Nothing here allocates, and counting references to each view would take longer than the work.
_kernel = compiled(nogil=True, _nrt=False)
_inlined = compiled(inline="always")

# What a move does to its stretch: swap the ends, or take one end's job to the other end.
_SWAP, _FIRST_TO_LAST, _LAST_TO_FIRST = range(3)
# The rest of the chance goes to the two insertions alike.
_SWAP_CHANCE = 0.4
# A batch's first lane starts between so many places from the end, uniformly in the logarithm.
_NEAR, _REACH = 4, 400
# What each of a batch's uniform random numbers decides.
DRAWS_PER_BATCH = 3
_DISTANCE, _KIND, _LUCK = range(DRAWS_PER_BATCH)
_DUE, _WEIGHT, _PAID = range(3)
# The effort of a batch whatever its stretch, in jobs that pass all machines.
_OVERHEAD = 10
# And how many times as long a batch takes in a shop with stops.
WITH_STOPS = 3
_ONE = np.uint64(1)


class Timetable(NamedTuple):
    """A sequence's timetable, by machine and position. Position t is the state before its job."""

    order: Ints
    free: Floats
    work: Floats
    stops: Ints
    times: Floats
    held: Floats
    """The job's time on the machine, with the stops that interrupt it."""
    after: Floats
    """The stops that fall due just as it ends."""
    tails: Floats
    """By block of positions, machine and lane: how late each job behind the sweep would be, were
    the machine free there at time 0."""
    jobs: Floats
    """By position: the job's due date, its weight, and what its tardiness costs."""
    longest: Floats
    """By machine, the longest time of any job."""
    lanes: Floats
    """By machine and lane, when it is free."""
    extra: Floats
    """By machine and lane, the work done beyond the sequence's own."""
    slopes: Floats
    scratch: Floats
    end: Ints
    """One number: where the sweep stands."""

    @classmethod
    def of(cls, shop: Shop, order: Ints) -> "Timetable":
        machines, places = shop.times.shape[1], len(order) + WIDTH
        free, work, times, held, after = np.zeros((5, machines, places))
        tails = _aligned(places // WIDTH, machines)
        stops = np.zeros((machines, places), dtype=np.int64)
        stops[:, 0], free[:, 0] = (shop.offsets <= shop.slack[:, None]).sum(axis=1), opening(shop)
        rows = free, work, stops, times, held, after, tails, np.zeros((3, places))
        lanes, extra, slopes = _aligned(3, machines)
        room = lanes, extra, slopes, np.zeros((2, WIDTH)), np.zeros(1, np.int64)
        return cls(order.copy(), *rows, shop.times.max(axis=0), *room)


def _aligned(tables: int, rows: int) -> Floats:
    """Return zeros in rows of lanes, none of which straddles more cache lines than it must."""
    room = np.zeros((tables * rows + 1) * WIDTH)
    first = -room.ctypes.data % (WIDTH * room.itemsize) // room.itemsize
    return room[first : first + tables * rows * WIDTH].reshape(tables, rows, WIDTH)


@_kernel
def anneal(
    shop: Shop,
    table: Timetable,
    best: Ints,
    least: float,
    draws: Floats,
    allowances: Floats,
) -> tuple[float, int, int]:
    """Try a batch of moves for each row of uniform ``draws``, and move the sweep on by one.

    A move is made if it costs less than its allowance, which a batch takes from a random place in
    the one row of ``allowances``. After each sweep, keep the sequence if it costs under ``least``.
    Return that cost, the moves tried and the steps taken.
    """
    jobs, machines = shop.times.shape
    end, moves, rows = table.end[0], 0, 0
    for batch in range(len(draws) + 1):
        if end < 2:
            cost = restart(shop, table)
            end, rows = jobs, rows + jobs
            if cost < least:
                least = cost
                for t in range(jobs):
                    best[t] = table.order[t]
        if batch == len(draws) or jobs < 2:
            break
        distance = int(_NEAR * (min(_REACH, end + WIDTH) / _NEAR) ** draws[batch, _DISTANCE])
        first = max(end - 1 - distance, 0)
        count, kind = min(WIDTH, end - 1 - first), _kind(draws[batch, _KIND])
        luck = load(allowances, 0, int(draws[batch, _LUCK] * (allowances.size - WIDTH)))
        lane = _choose(table, _try_lanes(shop, table, kind, first, end) - luck, count, end)
        if lane >= 0:
            _reorder(table.order, kind, first + lane, end - 1)
            _lay_out(shop, table, first + lane, end)
        moves, rows = moves + count, rows + _OVERHEAD + end - first + (jobs - end) // 5
        end -= 1
        _absorb(shop, table, end)
    table.end[0] = end
    return least, moves, rows * machines * (WITH_STOPS if shop.offsets.shape[1] > 1 else 1)


@_kernel
def _kind(draw: float) -> int:
    if draw < _SWAP_CHANCE:
        return _SWAP
    return _FIRST_TO_LAST if draw < (1 + _SWAP_CHANCE) / 2 else _LAST_TO_FIRST


@_kernel
def _reorder(order: Ints, kind: int, first: int, last: int) -> None:
    early, late = order[first], order[last]
    if kind == _FIRST_TO_LAST:
        for t in range(first, last):
            order[t] = order[t + 1]
    elif kind == _LAST_TO_FIRST:
        for t in range(last, first, -1):
            order[t] = order[t - 1]
    if kind != _FIRST_TO_LAST:
        order[first] = late
    if kind != _LAST_TO_FIRST:
        order[last] = early


@_kernel
def restart(shop: Shop, table: Timetable) -> float:
    """Lay the whole sequence out, with no job behind the sweep, and return its cost."""
    _lay_out(shop, table, 0, len(table.order))
    for tails in table.tails:
        for i in range(len(tails)):
            store(tails, i, 0, -np.inf)
    cost = 0.0
    for paid in table.jobs[_PAID]:
        cost += paid
    return cost


@_kernel
def _lay_out(shop: Shop, table: Timetable, first: int, end: int) -> None:
    """Work out the timetable of a stretch, a machine at a time."""
    order, ready = table.order[first:end], table.jobs[_PAID][first:end]
    for t in range(len(order)):
        ready[t] = 0.0
    for i in range(len(table.free)):
        times, frees = table.times[i][first:], table.free[i][first + 1 :]
        for t in range(len(order)):
            times[t] = shop.times[np.uint64(order[t]), i]
        held, after, free = times, table.after[i][first:], table.free[i, first]
        if shop.offsets.shape[1] > 1:
            _lay_out_stops(shop, table, i, first, len(order))
            held = table.held[i][first:]
        for t in range(len(order)):
            if times[t] > 0:
                ready[t] = done = (ready[t] if ready[t] > free else free) + held[t]
                free = done + after[t]
            frees[t] = free
    for t in range(first, end):
        due, weight = shop.due[table.order[t]], shop.weights[table.order[t]]
        table.jobs[_DUE, t], table.jobs[_WEIGHT, t] = due, weight
        table.jobs[_PAID, t] = weight * max(ready[t - first] - due, 0.0)


@_kernel
def _lay_out_stops(shop: Shop, table: Timetable, i: int, first: int, count: int) -> None:
    offsets, delays, slack = shop.offsets[i], shop.delays[i], shop.slack[i]
    times, helds, afters = table.times[i][first:], table.held[i][first:], table.after[i][first:]
    works, stops = table.work[i][first:], table.stops[i][first:]
    work, stop = works[0], np.uint64(stops[0])
    for t in range(count):
        held, after, work = times[t], 0.0, work + times[t]
        while offsets[stop] <= work + slack:
            if offsets[stop] < work - slack:
                held += delays[stop + _ONE] - delays[stop]
            else:
                after += delays[stop + _ONE] - delays[stop]
            stop += _ONE
        helds[t], afters[t], works[t + 1], stops[t + 1] = held, after, work, stop


@_kernel
def _absorb(shop: Shop, table: Timetable, t: int) -> None:
    """Carry the tails back over one job, and give it its own."""
    due, held = shop.due[table.order[t]], table.held if shop.offsets.shape[1] > 1 else table.times
    for block in range(t - t % WIDTH, len(table.order), WIDTH):
        tails = table.tails[block // WIDTH]
        onward = if_less(
            t - block, numbers(), -np.inf, if_less(numbers(), t - block, -np.inf, -due)
        )
        for i in range(len(tails) - 1, -1, -1):
            if table.times[i, t] > 0:
                onward = _larger(load(tails, i, 0) + table.after[i, t], onward) + held[i, t]
                store(tails, i, 0, onward)


@_inlined
def _larger(one: Lanes, other: Lanes) -> Lanes:
    return if_less(other, one, one, other)


@_kernel
def _try_lanes(shop: Shop, table: Timetable, kind: int, first: int, end: int) -> Lanes:
    """Return what each lane's stretch costs more after its move. Lane k's starts at first + k."""
    free, extra, last, worn = table.lanes, table.extra, end - 1, shop.offsets.shape[1] > 1
    comes_in, goes_out = kind != _FIRST_TO_LAST, kind != _LAST_TO_FIRST
    jobs, change = table.jobs, each(0)
    for t in range(first, end):
        change = change - if_less(t - first, numbers(), 0, jobs[_PAID, t])

    # The last job goes first, unless the first goes behind it.
    ready = each(0)
    for i in range(len(free)):
        time, freed = table.times[i, last] if comes_in else 0.0, load(table.free, i, first)
        store(extra, i, 0, time - load(table.times, i, first) if goes_out else each(time))
        if time > 0:
            low, high = table.work[i, first], table.work[i, min(first + WIDTH, last)] + time
            work, stop = load(table.work, i, first) + time, table.stops[i, first]
            held, after = _with_stops(shop, i, stop, low, high, work, each(time))
            ready = _larger(ready, freed) + held
            freed = ready + after
        store(free, i, 0, freed)
    if comes_in:
        change = change + _larger(ready - jobs[_DUE, last], 0) * jobs[_WEIGHT, last]

    # A lane joins in at the first job that stays between the two ends.
    first_staying = first + 1 if goes_out else first
    for t in range(first_staying, last if comes_in else end):
        joined, ready = each(t - first_staying + 1), each(0)
        for i in range(len(free)):
            time, before = table.times[i, t], load(free, i, 0)
            if time > 0 and worn:
                done = table.work[i, t + 1]
                low = done - time - table.longest[i] if goes_out else done - time
                high = done + table.times[i, last]
                work = load(extra, i, 0) + done
                held, after = _with_stops(shop, i, table.stops[i, t], low, high, work, each(time))
                ready = _larger(ready, before) + held
                store(free, i, 0, if_less(numbers(), joined, ready + after, before))
            elif time > 0:
                ready = _larger(ready, before) + time
                store(free, i, 0, if_less(numbers(), joined, ready, before))
        paid = _larger(ready - jobs[_DUE, t], 0) * jobs[_WEIGHT, t]
        change = change + if_less(numbers(), joined, paid, 0)

    # Each lane's first job goes last.
    if goes_out:
        ready = each(0)
        for i in range(len(free)):
            times, before, high = load(table.times, i, first), load(free, i, 0), table.work[i, end]
            stop, low = table.stops[i, end], high - table.longest[i]
            held, after = _with_stops(shop, i, stop, low, high, each(high), times)
            ready = if_less(0, times, _larger(ready, before) + held, ready)
            store(free, i, 0, if_less(0, times, ready + after, before))
        change = change + _larger(ready - load(jobs, _DUE, first), 0) * load(jobs, _WEIGHT, first)
    return change


@_inlined
def _with_stops(
    shop: Shop, i: int, near: int, low: float, high: float, work: Lanes, times: Lanes
) -> tuple[Lanes, Lanes]:
    """Return the operations' times with the stops that interrupt them, and the stops at their ends.

    Each ends at its ``work``. All lie between ``low`` and ``high``, close to stop number ``near``.
    """
    stop, slack, held, after = np.uint64(near), shop.slack[i], times, each(0)
    while stop and shop.offsets[i, stop - _ONE] > low:
        stop -= _ONE
    while shop.offsets[i, stop] <= high + slack:
        past = work - shop.offsets[i, stop]
        length = if_less(past, times - slack, shop.delays[i, stop + _ONE] - shop.delays[i, stop], 0)
        held = held + if_less(slack, past, length, 0)
        after = after + if_less(slack, past, 0, if_less(past, -slack, 0, length))
        stop += _ONE
    return held, after


@_kernel
def _choose(table: Timetable, excess: Lanes, count: int, end: int) -> int:
    """Add what the jobs behind cost more. Return the lane that is then furthest below 0, or -1."""
    now, tangent, scratch = _cost_and_slopes(table, end), excess, table.scratch
    for i in range(len(table.free)):
        slope = total(load(table.slopes, i, 0))
        tangent = tangent + (load(table.lanes, i, 0) - table.free[i, end]) * slope
    store(scratch, 0, 0, excess)
    store(scratch, 1, 0, tangent)
    chosen, least = -1, 0.0
    while True:
        lane = 0
        for other in range(count):
            lane = other if scratch[1, other] < scratch[1, lane] else lane
        if not scratch[1, lane] < least:
            return chosen
        cost = each(0)
        for block in range(end - end % WIDTH, len(table.order), WIDTH):
            late = _lateness(table.tails[block // WIDTH], table.lanes, lane)
            cost = cost + late * load(table.jobs, _WEIGHT, block)
        exact, scratch[1, lane] = scratch[0, lane] + (total(cost) - now), np.inf
        if exact < least:
            chosen, least = lane, exact


@_kernel
def _cost_and_slopes(table: Timetable, end: int) -> float:
    """Return the cost of the jobs behind the sweep. A machine's slope is the sum of its lanes."""
    slopes, cost = table.slopes, each(0)
    for i in range(len(slopes)):
        store(slopes, i, 0, 0)
    for block in range(end - end % WIDTH, len(table.order), WIDTH):
        tails = table.tails[block // WIDTH]
        late = _lateness(tails, table.free, end)
        weights = if_less(0, late, load(table.jobs, _WEIGHT, block), 0)
        cost = cost + late * weights
        for i in range(len(slopes)):
            own = if_less(load(tails, i, 0) + table.free[i, end], late, 0, weights)
            store(slopes, i, 0, load(slopes, i, 0) + own)
            weights = weights - own
    return total(cost)  # type: ignore[no-any-return]


@_inlined
def _lateness(tails: Floats, free: Floats, column: int) -> Lanes:
    """Return the tardiness of a block of jobs, if the machines come free as in a column."""
    late = each(0)
    for i in range(len(tails)):
        late = _larger(load(tails, i, 0) + free[i, column], late)
    return late
