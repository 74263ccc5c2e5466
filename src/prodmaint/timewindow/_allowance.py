"""The best fixed calendar that groups PMs: the plan of one who does not react to failures.

Its cost is exact. It is a policy whose window at a failure is 0, tuned from two starts: the best
multiples of a base interval, and the best window with each component's own interval.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from prodmaint import NoPlanError, Result
from prodmaint._engine.deadline import Deadline
from prodmaint.timewindow._evaluate import value
from prodmaint.timewindow._exact import expected_totals
from prodmaint.timewindow._long_run import TO_SEARCH, long_run
from prodmaint.timewindow._machine import MOST_STOPS, Floats, Machine, Rule
from prodmaint.timewindow._moves import interval_moves, rounded, window_moves
from prodmaint.timewindow._plan import Plan
from prodmaint.timewindow._problem import Problem
from prodmaint.timewindow._search import Search
from prodmaint.timewindow._simulate import Simulator

# The most base intervals to try, and how many of the best get their multiples improved.
_BASES, _IMPROVED = 40, 4
# A PM that shares its disassembly is cheaper, and so pays at such a share of its own interval.
_SHORTENINGS = (1, 0.8, 0.6)
# This share of a window only joins PMs that fall due together but for rounding.
_NARROW = 1e-4
# Under a time limit, the share that the multiples of a base may take.
_FIRST_SHARE = 0.6


def allowance(problem: Problem, *, time_limit: float | None = None) -> Result[Plan]:
    """Return the cheapest fixed calendar found: ``evaluated``, or ``feasible`` if time ran out.

    It raises ``NoPlanError`` if that happened before any calendar was priced.
    """
    deadline = Deadline(time_limit)
    given = Simulator(Machine(problem), seed=0)
    machine, _ = long_run(given.machine, TO_SEARCH, 0, 0.0)
    simulator, finished = given.on(machine), True
    costs: dict[Rule, float] = {}
    for start, share in (_scan_multiples, _FIRST_SHARE), (Search.scan, 1):
        search = Search(simulator, runs=0, deadline=deadline.part(share), exact=True)
        try:
            start(search)
            search.tune(window_moves(two_windows=False) + interval_moves(machine))
        except TimeoutError:
            finished = False
        with suppress(TimeoutError):  # A search that has priced nothing has no best.
            costs[search.best] = search.price(search.best).mean
    if not costs:
        raise NoPlanError("Time ran out before a calendar was found. Allow a longer time limit.")
    best = min(costs, key=costs.__getitem__)
    result = value(given, best, 0, deadline, _exact_totals)
    return replace(result, method="calendar", status="evaluated" if finished else "feasible")


def _exact_totals(simulator: Simulator, rule: Rule, *_: object) -> Floats:
    return expected_totals(simulator.machine, rule)


def _scan_multiples(search: Search) -> None:
    """Try one base for the whole machine, and then one for each of its assemblies."""
    _scan_bases(search)
    problem = search.simulator.machine.problem
    if len(groups := problem._graph.assemblies()) == 1:
        return
    intervals, windows = np.array(search.best.intervals), []
    for group in groups:
        assembly = replace(problem, components=tuple(problem.components[j] for j in group))
        alone = Search(Simulator(Machine(assembly), seed=0), 0, search.deadline, exact=True)
        _scan_bases(alone)
        intervals[group] = alone.best.intervals
        windows.append(alone.best.window)
    # A wide window lets one assembly's stops put another's out of step.
    for window in *windows, max(windows) * _NARROW:
        _price(search, Rule(rounded(window), 0.0, tuple(intervals.tolist())))


def _scan_bases(search: Search) -> None:
    """Round the intervals to multiples of each base, and improve those of the best few bases."""
    machine = search.simulator.machine
    own = np.array(machine.own_intervals)
    search.price(search.best)
    starts = []
    for base in _bases(machine):
        roundings = [_whole(share * own / base) for share in _SHORTENINGS]
        options = [multiples for pair in roundings for multiples in pair]
        starts.append(min((_cost(search, base, each), base, each) for each in options))
    for _, base, multiples in sorted(starts)[:_IMPROVED]:
        _descend(search, base, multiples)


def _bases(machine: Machine) -> list[float]:
    """Return intervals that divide the horizon evenly, rounded up to four digits.

    They run from the longest of the components' own intervals down to half of the shortest.
    """
    if not (own := [age for age in machine.own_intervals if age < math.inf]):
        return []
    horizon = machine.problem.horizon
    counts = np.geomspace(max(horizon / max(own), 1), max(2 * horizon / min(own), 1), _BASES)
    bases = horizon / np.unique(counts.round())
    units = 10 ** (np.floor(np.log10(bases)) - 3)
    return [float(f"{base:.4g}") for base in np.ceil(bases / units - 1e-9) * units]


def _whole(ratios: Floats) -> Iterator[tuple[float, ...]]:
    """Yield the nearest whole numbers, and the nearest powers of two, whose stops all nest."""
    ratios = np.maximum(ratios, 1)
    yield tuple(ratios.round().tolist())
    yield tuple((2 ** np.log2(ratios).round()).tolist())


def _descend(search: Search, base: float, multiples: tuple[float, ...]) -> None:
    """Change one component's multiple, or all that are equal, for as long as that pays."""
    best = _cost(search, base, multiples), multiples
    while True:
        rival = min((_cost(search, base, each), each) for each in _neighbours(best[1]))
        if rival[0] >= best[0]:
            return
        best = rival


def _neighbours(multiples: tuple[float, ...]) -> Iterator[tuple[float, ...]]:
    for step in -1, 1:
        for position, old in enumerate(multiples):
            new = max(old + step, 1)
            yield (*multiples[:position], new, *multiples[position + 1 :])
            yield tuple(new if each == old else each for each in multiples)


def _cost(search: Search, base: float, multiples: tuple[float, ...]) -> float:
    # The window brings components of different ages into step at their first stops.
    intervals = tuple(float(f"{base * each:.12g}") for each in multiples)
    return _price(search, Rule(rounded(base / 2), 0.0, intervals))


def _price(search: Search, rule: Rule) -> float:
    if search.simulator.machine.stops(rule).sum() > MOST_STOPS:
        return math.inf
    return search.price(rule).mean
