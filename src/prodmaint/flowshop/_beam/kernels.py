"""Beam search, one level at a time: make the chosen nodes, and rank all of their children.

A node has a front and, for the makespan, a back, which is a front of the shop in reverse. All
children of a node are worked out side by side in single precision, which the compiler turns into
vector code, and a stop at a job's very end waits for the next job. That only steers the search: a
finished sequence is valued exactly. Derived in notebooks/chen2015/beyond, "Beam search".
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint._engine.jit import compiled
from prodmaint.flowshop._shop import Ints

Singles = NDArray[np.float32]

# By machine, a side of a node holds when it is free, its idle time, its work and its stops made.
FREE, IDLE, WORK, STOPS = range(4)
# The rows of the scratch space, with a lane for each child. The last two have a row for each side.
_HELD, _READY, _RANK, _MASK, _BOUNDS, _IDLE_SHARES, SCRATCH_ROWS = 0, 1, 2, 3, 4, 6, 8


class Sides(NamedTuple):
    """The shop by side and machine, in the order in which that side meets them."""

    times: Singles
    offsets: Singles
    durations: Singles
    busy: Singles
    due: Singles
    weights: Singles


class Nodes(NamedTuple):
    state: Singles
    """By node, side, field and machine."""
    paid: Singles
    left: NDArray[np.uint8]
    """By node and job."""


class Level(NamedTuple):
    """What all nodes of a level share. Only the jobs that some node may have left get a lane."""

    jobs: Ints
    lanes: int
    """How many of those count. The rest fill up a vector."""
    times: Singles
    longest: Singles
    """By side and machine."""
    due: Singles
    weights: Singles
    mix: Singles
    """The weights of the terms of a child's rank."""
    credit: Singles
    """For tardiness: what each job is expected to cost if it is left for later."""
    cutoff: float
    """For the makespan: the best so far."""
    side: int
    """The side on which every node must grow, or -1."""


_ZERO, _TINY, _NONE = np.float32(0), np.float32(1e-12), np.float32(np.inf)
_NONE_BITS = int(_NONE.view(np.int32))
# Nothing here allocates, and counting references to each view would take longer than the work.
_kernel = compiled(nogil=True, error_model="numpy", _nrt=False)
_inlined = compiled(inline="always")


@_kernel
def by_makespan(
    sides: Sides,
    level: Level,
    parents: Nodes,
    codes: Ints,
    nodes: Nodes,
    half: int,
    heap: Ints,
    scratch: Singles,
) -> int:
    """Make every other node of the codes, keep their best children in the heap, and count those.

    A child's code is (node × sides + side) × jobs + job, and its key has its rank above that. A
    node grows on the side that has fewer children below the cutoff, or else the higher bounds.
    """
    _, machines, jobs = sides.times.shape
    count, size, cutoff = len(level.jobs), 0, np.float32(level.cutoff)
    # Unpacking would give arrays of unknown stride, for which there is no vector code.
    held, ready, rank, mask = scratch[_HELD], scratch[_READY], scratch[_RANK], scratch[_MASK]
    bounds, shares = scratch[_BOUNDS:], scratch[_IDLE_SHARES:]
    for node in range(half, len(codes), 2):
        _make(sides, level, parents, codes[node], nodes, node, mask)
        state, growing, fewest, highest = nodes.state[node], 0, count + 1, 0.0
        for side in range(2):
            bound, share = bounds[side], shares[side]
            for k in range(count):
                ready[k] = bound[k] = share[k] = _ZERO
            for i in range(machines):
                times = _with_stops(sides, level, state, side, i, held)
                free, idle = state[side, FREE, i], state[side, IDLE, i]
                rest = sides.busy[side, i] + state[1 - side, IDLE, machines - 1 - i]
                _pass_bounding(times, ready, bound, share, free, idle, rest)
            alive, total = _open(bound, mask, cutoff)
            if side == level.side:
                alive = 0
            if alive < fewest or (alive == fewest and total > highest):
                growing, fewest, highest = side, alive, total

        bound, share, other = bounds[growing], shares[growing], _ZERO
        for i in range(machines):
            other += state[1 - growing, IDLE, i] / (state[1 - growing, FREE, i] + _TINY)
        alone, with_idle = level.mix[0], level.mix[1]
        for k in range(count):
            value = bound[k] * (alone + with_idle * (share[k] + other))
            rank[k] = _pick((bound[k] < cutoff) & (mask[k] > _ZERO), value, _NONE)
        size = _offer(heap, size, rank, (2 * node + growing) * jobs, level.jobs)
    return size


@_kernel
def by_tardiness(
    sides: Sides,
    level: Level,
    parents: Nodes,
    codes: Ints,
    nodes: Nodes,
    half: int,
    heap: Ints,
    scratch: Singles,
) -> int:
    """Do what ``by_makespan`` does, from the front alone."""
    _, machines, jobs = sides.times.shape
    count, size, due, weights = len(level.jobs), 0, level.due, level.weights
    held, ready, rank, mask = scratch[_HELD], scratch[_READY], scratch[_RANK], scratch[_MASK]
    waste, credit = scratch[_IDLE_SHARES], level.credit
    for node in range(half, len(codes), 2):
        _make(sides, level, parents, codes[node], nodes, node, mask)
        state = nodes.state[node]
        for k in range(count):
            ready[k] = waste[k] = _ZERO
        for i in range(machines):
            times = _with_stops(sides, level, state, 0, i, held)
            _pass_pricing(times, ready, waste, state[0, FREE, i], level.mix[i])

        base = nodes.paid[node] + _dot(mask, credit) + _dot(level.mix, state[0, IDLE])
        for k in range(count):
            late = ready[k] - due[k]
            value = base - credit[k] + waste[k] + weights[k] * _pick(late > _ZERO, late, _ZERO)
            rank[k] = _pick(mask[k] > _ZERO, _pick(value > _ZERO, value, _ZERO), _NONE)
        size = _offer(heap, size, rank, node * jobs, level.jobs)
    return size


@_kernel
def _pick(condition: bool, yes: np.float32, no: np.float32) -> np.float32:
    return yes if condition else no


@_kernel
def _pass_bounding(
    times: Singles,
    ready: Singles,
    bound: Singles,
    share: Singles,
    free: np.float32,
    idle: np.float32,
    rest: np.float32,
) -> None:
    """Take each lane through a machine. Adding zero keeps the stores unmasked, and so quick."""
    for k in range(len(times)):
        time, arrival = times[k], ready[k]
        start = _pick((arrival > free) & (time > _ZERO), arrival, free)
        waited, end = idle + (start - free), start + time
        ready[k] = _pick(time > _ZERO, end, arrival) + _ZERO
        bound[k] = _pick(rest + waited > bound[k], rest + waited, bound[k]) + _ZERO
        share[k] += waited / (end + _TINY)


@_kernel
def _pass_pricing(
    times: Singles, ready: Singles, waste: Singles, free: np.float32, price: np.float32
) -> None:
    for k in range(len(times)):
        time, arrival = times[k], ready[k]
        start = _pick((arrival > free) & (time > _ZERO), arrival, free)
        ready[k] = _pick(time > _ZERO, start + time, arrival) + _ZERO
        waste[k] += price * (start - free)


@_inlined
def _with_stops(
    sides: Sides, level: Level, state: Singles, side: int, i: int, held: Singles
) -> Singles:
    """Return each lane's time on a machine, with the stops that would interrupt it."""
    plain, stop = level.times[side, i], int(state[side, STOPS, i])
    until_stop = sides.offsets[side, i, stop] - state[side, WORK, i]
    if until_stop >= level.longest[side, i]:
        return plain  # type: ignore[no-any-return]
    for k in range(len(plain)):
        held[k] = plain[k]
    while until_stop < level.longest[side, i]:
        length = sides.durations[side, i, stop]
        for k in range(len(plain)):
            held[k] += _pick(plain[k] > until_stop, length, _ZERO)
        stop += 1
        until_stop = sides.offsets[side, i, stop] - state[side, WORK, i]
    return held


@_kernel
def _make(
    sides: Sides, level: Level, parents: Nodes, code: int, nodes: Nodes, node: int, mask: Singles
) -> None:
    """Write a child as a node, and mark the lanes that it has left. The root's code is -1."""
    side_count, machines, jobs = sides.times.shape
    parent = max(code, 0) // (side_count * jobs)
    state, left = nodes.state[node], nodes.left[node]
    old, old_left = parents.state[parent], parents.left[parent]
    for side in range(side_count):
        for field in range(4):
            for i in range(machines):
                state[side, field, i] = old[side, field, i]
    nodes.paid[node] = parents.paid[parent]
    for job in range(jobs):
        left[job] = old_left[job]
    if code >= 0:
        side, job = code // jobs % side_count, code % jobs
        left[job], ready = 0, _ZERO
        for i in range(machines):
            time, stop = sides.times[side, i, job], int(state[side, STOPS, i])
            if time > 0:
                state[side, WORK, i] += time
                while sides.offsets[side, i, stop] < state[side, WORK, i]:
                    time += sides.durations[side, i, stop]
                    stop += 1
                free = state[side, FREE, i]
                start = _pick(ready > free, ready, free)
                state[side, FREE, i] = ready = start + time
                state[side, STOPS, i] = stop
                state[side, IDLE, i] += start - free
        nodes.paid[node] += sides.weights[job] * max(ready - sides.due[job], _ZERO)
    for k in range(len(mask)):
        mask[k] = left[level.jobs[k]] if k < level.lanes else 0


@_kernel
def _dot(left: Singles, right: Singles) -> np.float32:
    total = _ZERO
    for k in range(len(left)):
        total += left[k] * right[k]
    return total


@_kernel
def _open(bound: Singles, mask: Singles, cutoff: np.float32) -> tuple[int, int]:
    """Count the children below the cutoff, and sum the bits of their bounds, which is quick."""
    alive = total = 0
    bits = bound.view(np.int32)
    for k in range(len(bound)):
        is_open = (bound[k] < cutoff) & (mask[k] > _ZERO)
        alive += is_open
        total += bits[k] * is_open
    return alive, total


@_kernel
def _offer(heap: Ints, size: int, rank: Singles, first_code: int, jobs: Ints) -> int:
    bits = rank.view(np.int32)  # A float that is not negative sorts as its bits do.
    limit = heap[0] >> 32 if size == len(heap) else _NONE_BITS
    for k in range(len(jobs)):
        if bits[k] < limit:
            size = _push(heap, size, np.int64(bits[k]) << 32 | first_code + jobs[k])
            limit = heap[0] >> 32 if size == len(heap) else limit
    return size


@compiled(nogil=True)
def _push(heap: Ints, size: int, key: int) -> int:
    """Add a key to a heap with the largest on top, which goes if the heap is full."""
    place = size
    if size < len(heap):
        size += 1
        while place and heap[(place - 1) // 2] < key:
            heap[place] = heap[(place - 1) // 2]
            place = (place - 1) // 2
    else:
        place = 0
        while 2 * place + 1 < size:
            child = 2 * place + 1
            if child + 1 < size:
                child = child + 1 if heap[child + 1] > heap[child] else child
            if heap[child] < key:
                break
            heap[place] = heap[child]
            place = child
    heap[place] = key
    return size
