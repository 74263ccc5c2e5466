"""Discrete-event simulation on common random numbers, with failures drawn by inverting H.

Derived in notebooks/zhou2015/model, "Drawing the failures" and "Two cases with an exact cost". Its
plain counterpart is in ``tests/timewindow/plain.py``.

Each random number is a hash of the seed, the run, the component, its PM cycle and the failure's
place in that cycle. So a run is the same on whichever thread it falls, and under every policy the
n-th cycle of a component meets its failures at the same ages. The hash is SplitMix64: a NumPy
generator for each cycle would cost far more to seed than the cycle costs to simulate.
"""

import math

import numpy as np
from numpy.typing import NDArray

from prodmaint._engine.jit import compiled
from prodmaint.simulation import HIGHEST_LEVEL, LOWEST_LEVEL

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

# The columns of a run's totals. The costs leave out downtime.
REPAIR_COST, PM_COST, DISASSEMBLY_TIME, DOWNTIME, STOPS, FAILURES, PMS = range(7)
COLUMNS = 7

STRIDE = np.uint64(0x9E3779B97F4A7C15)


@compiled(inline="always")
def _mix(x: np.uint64) -> np.uint64:
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


@compiled(nogil=True)
def simulate_runs(
    end: float,
    windows: Floats,
    intervals: Floats,
    ages: Floats,
    past_failures: Floats,
    cycle_failures: Floats,
    log_ages: Floats,
    repairs: Floats,
    pms: Floats,
    removal: Floats,
    needs: Integers,
    need_starts: Integers,
    shared: bool,
    key: np.uint64,
    first_run: int,
    totals: Floats,
    log: Floats,
) -> None:
    """Fill each row of ``totals`` with one run.

    ``windows`` has each component's window at a planned stop, and in a second row at a failure.

    If ``log`` has rows, each stop is written to one: its time, the failed component or -1, and then
    a 1 for each component that gets PM. The run then ends when they are full.
    """
    count, knots = log_ages.shape
    per_level = (knots - 1) / (HIGHEST_LEVEL - LOWEST_LEVEL)
    renewed, due, upcoming = np.empty(count), np.empty(count), np.empty(count)
    hazard, reliability = np.empty(count), np.exp(-cycle_failures)
    cycle_key, stream = np.empty(count, np.uint64), np.empty(count, np.uint64)
    tasks = np.empty(count, np.intp)
    last_off = np.empty(count, np.intp)

    def draw(j: int) -> None:
        """Move H on by a unit exponential, and find the component's next failure or PM."""
        stream[j] += STRIDE
        uniform = (np.int64(_mix(stream[j]) >> np.uint64(12)) + 0.5) / 2.0**52
        upcoming[j] = due[j]
        # Most cycles see no failure, and for those this test saves every logarithm.
        if uniform > reliability[j]:
            hazard[j] -= math.log(uniform)
            place = (math.log(hazard[j]) - LOWEST_LEVEL) * per_level
            knot = min(max(int(place), 0), knots - 2)
            low, high = log_ages[j, knot], log_ages[j, knot + 1]
            upcoming[j] = min(due[j], renewed[j] + math.exp(low + (place - knot) * (high - low)))

    def renew(j: int, when: float, failures: float) -> None:
        renewed[j], due[j], hazard[j] = when, max(when + intervals[j], 0.0), failures
        cycle_key[j] += STRIDE
        stream[j] = _mix(cycle_key[j])
        draw(j)

    def take_off(j: int, stop: int) -> float:
        """Return the time to reach a component, given what this stop has taken off already."""
        time = 0.0
        if last_off[j] != stop or not shared:
            for entry in range(need_starts[j], need_starts[j + 1]):
                k = needs[entry]
                time += removal[k] if last_off[k] != stop or not shared else 0.0
                last_off[k] = stop
        return time

    for row in range(len(totals)):
        run_key = _mix(key + np.uint64(first_run + row) * STRIDE)
        for j in range(count):
            cycle_key[j], last_off[j] = _mix(run_key + np.uint64(j) * STRIDE), -1
            renew(j, -ages[j], past_failures[j])
            upcoming[j] = max(upcoming[j], 0.0)  # The table of ages is not exact.
        repair_cost = pm_cost = disassembly = work = 0.0
        stops = failures = pm_count = 0
        while True:
            cause, now = 0, upcoming[0]
            for j in range(1, count):
                if upcoming[j] < now:
                    cause, now = j, upcoming[j]
            if now >= end or 0 < len(log) == stops:
                break
            failed = now < due[cause]
            if failed:
                failures += 1
                work += repairs[cause, 0]
                repair_cost += repairs[cause, 1]
                disassembly += take_off(cause, stops)
                draw(cause)
            # Gathered without a branch, since the processor cannot predict who is in the window.
            reach, found = windows[1 if failed else 0], 0
            for j in range(count):
                tasks[found] = j
                found += 1 if due[j] <= now + reach[j] else 0
            for task in range(found):
                j = tasks[task]
                work += pms[j, 0]
                pm_cost += pms[j, 1]
                disassembly += take_off(j, stops)
                renew(j, now, 0.0)
            if stops < len(log):
                log[stops, 0], log[stops, 1] = now, cause if failed else -1
                for task in range(found):
                    log[stops, 2 + tasks[task]] = 1
            pm_count += found
            stops += 1
        totals[row, REPAIR_COST], totals[row, PM_COST] = repair_cost, pm_cost
        totals[row, DISASSEMBLY_TIME], totals[row, DOWNTIME] = disassembly, disassembly + work
        totals[row, STOPS], totals[row, FAILURES], totals[row, PMS] = stops, failures, pm_count


@compiled(nogil=True)
def planned_stops(
    end: float,
    slack: float,
    windows: Floats,
    intervals: Floats,
    removal: Floats,
    needs: Integers,
    need_starts: Integers,
    shared: bool,
    renewed: Floats,
    pms: Floats,
    lengths: Floats,
) -> tuple[int, float]:
    """Make the next stops of the calendar that holds if failures are no opportunities.

    It moves on ``renewed`` and ``pms``, and gives each stop a row of ``lengths``: the cycles that
    end there, and 0 for the others. It returns the number of stops, and their disassembly time.
    """
    count, disassembly = len(intervals), 0.0
    last_off = np.full(count, -1)
    for stop in range(len(lengths)):
        now = np.inf
        for j in range(count):
            now = min(now, max(renewed[j] + intervals[j], 0.0))
        if now >= end:
            return stop, disassembly
        for j in range(count):
            lengths[stop, j] = 0
            if renewed[j] + intervals[j] <= now + windows[j] + slack:
                lengths[stop, j], renewed[j] = now - renewed[j], now
                pms[j] += 1
                for entry in range(need_starts[j], need_starts[j + 1]):
                    k = needs[entry]
                    if last_off[k] != stop or not shared:
                        disassembly += removal[k]
                    last_off[k] = stop
    return len(lengths), disassembly
