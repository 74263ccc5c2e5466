"""The compiled loops that read a ``Table``. All times are in its cells.

A *cycle* is the run of jobs planned from a new machine to the next PM. Its first job is tried
until it succeeds, since a failure there changes nothing. A ``limit`` is the interval tau, widened
by the caller against rounding.

A machine in service has an *opening* cycle before those. It reads the cubics of the remaining life,
``old``, of which a new machine has none. A failure in its first job counts like any other, and it
may hold no job at all: then a PM comes first. An ``opening_limit`` is what the age leaves of a
limit.

- ``follow`` and ``ffd_curve`` are forward recursions of a Markov chain.
  Derived in notebooks/hoyningen2015/model, "Exact expectations".
- ``ffd_moments`` is conditional Monte Carlo.
  Derived in notebooks/hoyningen2015/model, "Simulating FFD".
- ``real_runs`` is plain Monte Carlo.
  Derived in notebooks/guide/real_failures, "The single machine".
- ``place_pms`` is a dynamic program, and ``anneal`` is simulated annealing.
  Derived in notebooks/hoyningen2015/beyond, "A better rule for any order".
"""

from typing import cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

from prodmaint._engine import jit
from prodmaint._engine.jit import F
from prodmaint.singlemachine._table import Floats, Ints

_SURVIVAL, _LIMITED_MEAN, _TAIL = 0, 1, 2
_NEGLIGIBLE = 1e-20
_TIE = 1e-12

# These may run on several threads at once.
compiled = jit.compiled(nogil=True, error_model="numpy")


def _inlined(function: F) -> F:
    return cast(F, njit(forceinline=True, error_model="numpy")(function))


@_inlined
def _read(cubics: Floats, function: int, age: float) -> float:
    age = min(age, len(cubics) - 1.0)
    cell = np.uint32(age)
    x = age - cell
    upper = cubics[cell, function, 2] + x * cubics[cell, function, 3]
    value: float = cubics[cell, function, 0] + x * (cubics[cell, function, 1] + x * upper)
    return value


@_inlined
def _tail(cubics: Floats, age: float) -> float:
    """Return the charge for ending the last cycle at an age."""
    return _read(cubics, _TAIL, age) if cubics.shape[1] > _TAIL else 0.0


@_inlined
def _cycle(
    durations: Floats, first: int, end: int, cubics: Floats, alive: Floats
) -> tuple[float, float, float, float]:
    """Return a cycle's expected repairs, completions, repeated time and finished work.

    ``alive`` receives the chance that each job finishes, given that the first does.
    """
    age = durations[first]
    attempts = 1 / _read(cubics, _SURVIVAL, age)
    alive[first], finished = 1.0, age
    for job in range(first + 1, end):
        age += durations[job]
        alive[job] = attempts * _read(cubics, _SURVIVAL, age)
        finished += durations[job] * alive[job]
    worked = attempts * _read(cubics, _LIMITED_MEAN, age)
    return attempts - alive[end - 1], alive[end - 1], worked - finished, finished


@_inlined
def _open(
    durations: Floats, end: int, old: Floats, alive: Floats
) -> tuple[float, float, float, float]:
    """Return for the opening cycle what ``_cycle`` does; ``alive`` is by the count of jobs done."""
    age = finished = 0.0
    alive[0] = 1.0
    for job in range(end):
        age += durations[job]
        alive[job + 1] = _read(old, _SURVIVAL, age)
        finished += durations[job] * alive[job + 1]
    return 1 - alive[end], alive[end], _read(old, _LIMITED_MEAN, age) - finished, finished


@compiled
def opening_end(durations: Floats, opening_limit: float) -> int:
    """Return how many jobs of a sequence fit in the opening cycle."""
    end, used = 0, 0.0
    while end < len(durations) and used + durations[end] <= opening_limit:
        used += durations[end]
        end += 1
    return end


@compiled
def cycle_ends(durations: Floats, limit: float) -> Ints:
    """For each job of a sequence, return where a cycle that starts with it ends."""
    count = len(durations)
    before = np.zeros(count + 1)
    ends = np.empty(count, np.int64)
    for job in range(count):
        before[job + 1] = before[job] + durations[job]
    end = 0
    for first in range(count):
        while end < count and (
            before[end + 1] - before[first] <= limit
            or before[end] == before[first]  # The machine is new.
            or durations[end] == 0
        ):
            end += 1
        ends[first] = end
    return ends


@compiled
def follow(
    durations: Floats, ends: Ints, cubics: Floats, opening: int, old: Floats
) -> tuple[float, float, float, float]:
    """Return the exact repairs, PMs, repeated time and tail of a sequence with these cycle ends."""
    count = len(durations)
    chance, alive = np.zeros(count + 1), np.zeros(count + 1)  # chance: a cycle starts at that job.
    chance[0] = 1.0
    repairs = pms = repeated = tail = 0.0
    if len(old):
        repairs, chance[opening], repeated, _ = _open(durations, opening, old, alive)
        if opening < count:
            pms = chance[opening]
        else:
            tail = chance[opening] * _tail(old, durations.sum())
        for job in range(opening):
            chance[job] = alive[job] - alive[job + 1]
    for first in range(count):
        weight = chance[first]
        if weight < _NEGLIGIBLE:
            continue
        end = ends[first]
        failed, completed, lost, _ = _cycle(durations, first, end, cubics, alive)
        repairs += weight * failed
        if end < count:
            pms += weight * completed
        else:
            tail += weight * completed * _tail(cubics, durations[first:].sum())
        repeated += weight * lost
        for job in range(first + 1, end):
            chance[job] += weight * (alive[job - 1] - alive[job])
        chance[end] += weight * completed
    return repairs, pms, repeated, tail


@compiled
def sequence_curve(durations: Floats, limits: Floats, cubics: Floats, old: Floats) -> Floats:
    """Return a sequence's exact repairs, PMs, repeated time and tail, for rows of both limits."""
    expected = np.zeros((len(limits), 4))
    for row in range(len(limits)):
        ends = cycle_ends(durations, limits[row, 0])
        opening = opening_end(durations, limits[row, 1]) if len(old) else 0
        totals = follow(durations, ends, cubics, opening, old)
        expected[row, 0], expected[row, 1], expected[row, 2], expected[row, 3] = totals
    return expected


@compiled
def place_pms(
    durations: Floats,
    cubics: Floats,
    prices: Floats,
    limit: float,
    top: int,
    value: Floats,
    ends: Ints,
) -> None:
    """Find the best cycle end for each job from ``top`` down, among cycles up to the limit.

    ``value`` holds the cost from each job on, with all working time charged as delay.
    """
    count = len(durations)
    for first in range(top, -1, -1):
        age = durations[first]
        alive = start = _read(cubics, _SURVIVAL, age)
        after_failure, least = 0.0, np.inf
        for end in range(first + 1, count + 1):
            closing = prices[1] if end < count else _tail(cubics, age)
            cost = after_failure + alive * (value[end] + closing)
            cost += (1 - alive) * prices[0] + _read(cubics, _LIMITED_MEAN, age) * prices[2]
            if cost <= least * (1 + _TIE):  # A PM that saves nothing is left out.
                ends[first] = end
            least = min(least, cost)
            if end == count or age > limit:
                break
            age += durations[end]
            later = _read(cubics, _SURVIVAL, age)
            after_failure += (alive - later) * value[end]
            alive = later
        value[first] = least / start


@compiled
def best_opening(
    durations: Floats, old: Floats, prices: Floats, value: Floats
) -> tuple[float, int]:
    """Return the cost of a whole sequence whose ``value`` is known, and its opening cycle's end."""
    count = len(durations)
    if not len(old):
        return value[0], 0
    age, alive, after_failure, least, best = 0.0, 1.0, 0.0, np.inf, 0
    for end in range(count + 1):
        closing = prices[1] if end < count else _tail(old, age)
        cost = after_failure + alive * (value[end] + closing)
        cost += (1 - alive) * prices[0] + _read(old, _LIMITED_MEAN, age) * prices[2]
        if cost <= least * (1 + _TIE):
            best = end
        least = min(least, cost)
        if end == count or age > len(old):
            break
        age += durations[end]
        later = _read(old, _SURVIVAL, age)
        after_failure += (alive - later) * value[end]
        alive = later
    return least, best


@compiled
def anneal(
    current: Floats,
    best: Floats,
    moves: Ints,
    allowances: Floats,
    cubics: Floats,
    old: Floats,
    prices: Floats,
    limit: float,
) -> None:
    """Try each move (from, to, whether to swap) and keep it if it costs less than its allowance."""
    count = len(current)
    trial = current.copy()
    value, trial_value, ends = np.zeros(count + 1), np.zeros(count + 1), np.empty(count, np.int64)
    place_pms(best, cubics, prices, limit, count - 1, value, ends)
    least = best_opening(best, old, prices, value)[0]
    place_pms(current, cubics, prices, limit, count - 1, value, ends)
    cost = best_opening(current, old, prices, value)[0]
    for move in range(len(moves)):
        source, target = moves[move, 0], moves[move, 1]
        for job in range(count):
            trial[job], trial_value[job] = current[job], value[job]
        if moves[move, 2]:
            trial[source] = current[target]
        else:
            step = 1 if source < target else -1
            for job in range(source, target, step):
                trial[job] = current[job + step]
        trial[target] = current[source]
        place_pms(trial, cubics, prices, limit, max(source, target), trial_value, ends)
        trial_cost = best_opening(trial, old, prices, trial_value)[0]
        if trial_cost < cost + allowances[move]:
            cost, record = trial_cost, trial_cost < least * (1 - _TIE)
            least = cost if record else least
            for job in range(count):
                current[job], value[job] = trial[job], trial_value[job]
                best[job] = trial[job] if record else best[job]


@_inlined
def _pack(
    lengths: Floats,
    counts: Ints,
    skip: Ints,
    longest: int,
    space: float,
    kinds: Ints,
    durations: Floats,
) -> int:
    """Take one FFD cycle out of ``counts``, into ``kinds`` and ``durations``; return its size.

    ``lengths`` falls, and ``longest`` is the first kind that is left. ``skip`` counts the kinds
    that are too long for a space of so many cells.
    """
    size, kind = 0, longest
    while kind < len(lengths):
        here, slot = np.uint32(kind), np.uint32(size)  # Spares the checks for a negative index.
        length, left = lengths[here], counts[here]
        if length > space:
            kind = max(kind + 1, skip[np.uint32(space)])
        elif left == 0:
            kind += 1
        else:
            counts[here] = left - 1
            kinds[slot], durations[slot] = kind, length
            space -= length
            size += 1
            kind = kind + 1 if left == 1 else kind
    return size


@compiled
def ffd_order(
    lengths: Floats, counts: Ints, skip: Ints, limit: float, opening_limit: float
) -> tuple[Ints, int]:
    """Return, by position, the kind that FFD takes if nothing fails, and the end of its cycle.

    Then comes the size of the opening cycle. For a new machine, its limit is negative.
    """
    left, total = counts.copy(), counts.sum()
    kinds, durations = np.empty(total, np.int64), np.zeros(total)
    order = np.empty((2, total), np.int64)
    done = opening = (
        _pack(lengths, left, skip, 0, opening_limit, kinds, durations) if opening_limit >= 0 else 0
    )
    for job in range(done):
        order[0, job], order[1, job] = kinds[job], done
    for longest in range(len(lengths)):
        while left[longest]:
            space = max(limit, lengths[longest])
            size = _pack(lengths, left, skip, longest, space, kinds, durations)
            for job in range(size):
                order[0, done + job], order[1, done + job] = kinds[job], done + size
            done += size
    return order, opening


@compiled
def ffd_curve(
    lengths: Floats,
    counts: Ints,
    skip: Ints,
    strides: Ints,
    limits: Floats,
    cubics: Floats,
    old: Floats,
) -> Floats:
    """Return FFD's exact repairs, PMs, repeated time and tail, for rows of both limits.

    A state is the count that is left of each kind, numbered by ``strides``.
    """
    left, total = counts.copy(), counts.sum()
    kinds, durations, alive = np.empty(total, np.int64), np.zeros(total), np.zeros(total + 1)
    expected = np.zeros((len(limits), 4))
    for row in range(len(limits)):
        chance = np.zeros(strides[-1])
        after, completed = len(chance) - 1, 1.0
        if len(old):
            size = _pack(lengths, counts.copy(), skip, 0, limits[row, 1], kinds, durations)
            expected[row, 0], completed, expected[row, 2], _ = _open(durations, size, old, alive)
            if size < total:
                expected[row, 1] = completed
            else:
                expected[row, 3] = completed * _tail(old, durations.sum())
            for job in range(size):
                chance[after] = alive[job] - alive[job + 1]
                after -= strides[kinds[job]]
        chance[after] = completed
        for state in range(len(chance) - 1, 0, -1):
            weight = chance[state]
            if weight < _NEGLIGIBLE:
                continue
            longest = 0
            for kind in range(len(lengths) - 1, -1, -1):
                left[kind] = state // strides[kind] % (counts[kind] + 1)
                longest = kind if left[kind] else longest
            space = max(limits[row, 0], lengths[longest])
            size = _pack(lengths, left, skip, longest, space, kinds, durations)
            failed, completed, lost, _ = _cycle(durations, 0, size, cubics, alive)
            after = state - strides[kinds[0]]
            for job in range(1, size):
                chance[after] += weight * (alive[job - 1] - alive[job])
                after -= strides[kinds[job]]
            chance[after] += weight * completed
            expected[row, 0] += weight * failed
            if after > 0:
                expected[row, 1] += weight * completed
            else:
                expected[row, 3] += weight * completed * _tail(cubics, durations[:size].sum())
            expected[row, 2] += weight * lost
    return expected


@_inlined
def _uniform(stream: np.uint64, run: int, draw: int) -> float:
    """Return SplitMix64's number at a place that only the run and the draw decide."""
    x = stream + ((np.uint64(run) << np.uint64(32)) + np.uint64(draw)) * np.uint64(
        0x9E3779B97F4A7C15
    )
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((x ^ (x >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@compiled
def ffd_moments(
    lengths: Floats,
    counts: Ints,
    skip: Ints,
    limits: Floats,
    cubics: Floats,
    old: Floats,
    stream: np.uint64,
    first_run: int,
    end_run: int,
) -> Floats:
    """Simulate FFD. For each row of both limits, sum v v' over the runs.

    v is the repairs, PMs, repeated time, tail and finished work that the run's cycles *expect*,
    then 1. Chance decides only which cycles the run meets, which is what keeps the variance low.
    """
    left, total = counts.copy(), counts.sum()
    kinds, durations, alive = np.empty(total, np.int64), np.zeros(total), np.zeros(total + 1)
    moments = np.zeros((len(limits), 6, 6))
    for row in range(len(limits)):
        for run in range(first_run, end_run):
            for kind in range(len(counts)):
                left[kind] = counts[kind]
            repairs = pms = repeated = tail = work = 0.0
            waiting, longest, draw = total, 0, 0
            if len(old):
                size = _pack(lengths, left, skip, 0, limits[row, 1], kinds, durations)
                repairs, completed, repeated, work = _open(durations, size, old, alive)
                if size < total:
                    pms = completed
                else:
                    tail = completed * _tail(old, durations.sum())
                luck, draw = _uniform(stream, run, 0), 1
                while alive[size] <= luck:
                    size -= 1
                    left[kinds[size]] += 1
                waiting -= size
            while waiting:
                while left[longest] == 0:
                    longest += 1
                space = max(limits[row, 0], lengths[longest])
                size = _pack(lengths, left, skip, longest, space, kinds, durations)
                failed, completed, lost, finished = _cycle(durations, 0, size, cubics, alive)
                repairs += failed
                if size < waiting:
                    pms += completed
                else:
                    tail += completed * _tail(cubics, durations[:size].sum())
                repeated += lost
                work += finished
                luck = _uniform(stream, run, draw)
                draw += 1
                while alive[size - 1] <= luck:  # Put back the jobs that the failure cut off.
                    size -= 1
                    left[kinds[size]] += 1
                waiting -= size
            sums = (repairs, pms, repeated, tail, work, 1.0)
            for i in range(6):
                for j in range(6):
                    moments[row, i, j] += sums[i] * sums[j]
    return moments


@compiled
def real_runs(
    lengths: Floats,
    counts: Ints,
    skip: Ints,
    limits: Floats,
    sequence: Floats,
    ends: Ints,
    opening: int,
    inverse: tuple[Floats, Ints, Ints, Floats, float, float],
    ages: Floats,
    past_failures: Floats,
    streams: NDArray[np.uint64],
    first_run: int,
) -> Floats:
    """Return each run's repairs, PMs, repeated time and last cycle's length, from drawn lives.

    It follows a ``sequence`` of durations with its cycle ``ends``, or without one FFD. There is an
    opening cycle unless ``opening`` is negative; a sequence has that many jobs in it. The machine
    fails with the first of its parts. ``inverse`` has their tables of log age by log H, end to end;
    each part's count of segments; by part and run, where the table starts and its shift; and the
    range of log H.
    """
    tables, segments, starts, shifts, lowest, highest = inverse
    runs, total = starts.shape[1], counts.sum()
    left, kinds, packed = counts.copy(), np.empty(total, np.int64), np.zeros(total)
    totals = np.zeros((runs, 4))
    for row in range(runs):
        for kind in range(len(counts)):
            left[kind] = counts[kind]
        done = longest = draw = 0
        while done < total:
            used = draw == 0 and opening >= 0
            if len(sequence):
                durations, first, size = sequence, done, opening if used else ends[done] - done
            else:
                while left[longest] == 0:
                    longest += 1
                space = limits[1] if used else max(limits[0], lengths[longest])
                size = _pack(lengths, left, skip, longest, space, kinds, packed)
                durations, first = packed, 0

            life = np.inf
            for part in range(len(streams)):
                luck = np.floor(_uniform(streams[part], first_run + row, draw) * 2.0**52) + 0.5
                past_hazard, age = (past_failures[part, row], ages[part]) if used else (0.0, 0.0)
                level = np.log(past_hazard - np.log(luck / 2.0**52))
                place = (level - lowest) * segments[part] / (highest - lowest)
                knot = min(max(int(place), 0), segments[part] - 1)
                low, high = tables[starts[part, row] + knot], tables[starts[part, row] + knot + 1]
                end = np.exp(low + (place - knot) * (high - low) + shifts[part, row])
                life = min(life, max(end - age, 0.0))
            draw += 1

            finished = 0
            while finished < size and durations[first + finished] <= life:
                life -= durations[first + finished]
                finished += 1
            done += finished
            if finished == size:
                if done < total:
                    totals[row, 1] += 1
                else:
                    totals[row, 3] = durations[first : first + size].sum()
            else:
                totals[row, 0] += 1
                totals[row, 2] += life
                for job in range(finished, 0 if len(sequence) else size):
                    left[kinds[job]] += 1
    return totals
