"""A shop whose repairs take time and money, in a form that a search can value quickly.

A machine fails on the clock of its own operating time, whatever the sequence. So one sample of
failures, each a *scenario*, serves all orders: that is sample average approximation. None of this
is in the paper. Derived in notebooks/guide/real_failures, "The flow shop".
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._engine.jit import compiled
from prodmaint.flowshop._allowance import costs_of
from prodmaint.flowshop._cycles import life, upkeep
from prodmaint.flowshop._problem import Machine, Problem
from prodmaint.flowshop._shop import Floats, Ints, Model, Shop, build
from prodmaint.flowshop._simulate import failures_by

# A machine's work is cut into so many cells, for each of which a scenario has the time lost so far.
_CELLS = 128
# Beyond so many failures of one machine, each that is drawn stands for several.
_MOST_DRAWN = 200
# A machine that is not replaced within so many cycles counts as never replaced.
_LONGEST_LIFE = 200


class Sample(NamedTuple):
    """Some scenarios. They hold the same luck under every threshold."""

    runs: int
    seed: int


class Station:
    """One machine of a problem, perhaps at another threshold.

    Its amounts are pairs of money and downtime.
    """

    def __init__(self, problem: Problem, number: int, machine: Machine | None = None) -> None:
        self.problem, self._number = problem, number
        self.machine = machine or problem.machines[number]
        self._work = sum(job.times[number] for job in problem.jobs)
        self.upkeep = upkeep(problem, self.machine, self._work)
        counts = map(self.upkeep.kinds.count, ("pm", "replacement"))
        self.paid = self._amounts(*counts, self.upkeep.expected_failures or 0.0)
        """What its stops and repairs are expected to take while it does its work."""
        self._tables: dict[Sample, Floats] = {}

    def at(self, failures: float) -> "Station | None":
        """Return it with cycles that each expect so many failures, if it can work so."""
        if self.upkeep.cycles:
            with suppress(InvalidInputError):
                machine = replace(self.machine, threshold=math.exp(-failures))
                return Station(self.problem, self._number, machine)
        return None

    def cost(self, price: float) -> float:
        """Return its long-run cost for its work, at a price for each hour of downtime."""
        money, time = self.paid + self.wear_left
        return float(price * time + (0 if self.problem.objective == "makespan" else money))

    @cached_property
    def wear_left(self) -> Floats:
        """What it has used up of its last life, but not yet paid for.

        The work done in that life is charged at the mean rate of the whole life, up to and with
        its replacement. If none ever comes, the last cycle and its PM take the life's place.
        """
        machine, (offsets, kinds, cycles, _) = self.machine, self.upkeep
        if machine.lifetime is None or not cycles:
            return np.zeros(2)
        first = max((n for n, kind in enumerate(kinds, 1) if kind == "replacement"), default=0)
        planned = life(self.problem, machine, in_service=not first)
        whole = list(islice(planned, machine.cycles_per_life or _LONGEST_LIFE))
        replaced = whole[-1].ends_with == "replacement"
        if not replaced:
            first, whole = len(kinds), []
        begun = cycles[first:]
        lengths, ages, factors = np.array(
            [(each.length, each.age, each.factor) for each in begun]
            + [(each.length, each.age, each.factor) for each in whole[len(begun) :]]
        ).T
        starts = (0.0, *offsets)[first] + lengths.cumsum() - lengths
        worked, hazard = (
            np.clip(self._work - starts, 0, lengths),
            machine.lifetime.cumulative_hazard,
        )
        in_all, so_far = (
            factors @ (hazard(ages + run) - hazard(ages)) for run in (lengths, worked)
        )
        total = self._amounts(len(lengths) - replaced, replaced, in_all)
        paid = self._amounts(len(begun) - 1, 0, so_far)
        return np.asarray(total * worked.sum() / lengths.sum() - paid)

    def repair_times(self, model: Model, sample: Sample) -> Floats:
        """Return the time that it has lost to repairs, by cell and scenario."""
        if sample in self._tables:
            return self._tables[sample]
        lost = self._tables[sample] = np.zeros((_CELLS + 1, sample.runs))
        if self.machine.repair_duration and self.upkeep.expected_failures:
            expected = failures_by(model, self._number, np.linspace(0, self._work, _CELLS + 1))
            stands_for = max(expected[-1] / _MOST_DRAWN, 1)
            expected /= stands_for
            # The arrivals of a Poisson process of rate 1, on the clock of the expected failures.
            shape = int(expected[-1] + 6 * np.sqrt(expected[-1]) + 6), sample.runs
            gaps = np.random.default_rng([sample.seed, self._number]).exponential(size=shape)
            cells = np.searchsorted(expected, gaps.cumsum(axis=0)) * sample.runs + range(
                sample.runs
            )
            counts = np.bincount(cells[cells < lost.size], minlength=lost.size).reshape(lost.shape)
            lost += self.machine.repair_duration * stands_for * counts.cumsum(axis=0)
        return lost

    def _amounts(self, *counts: float) -> Floats:
        """Return what so many PMs, replacements and repairs take."""
        machine = self.machine
        prices = machine.pm_cost, machine.replacement_cost, machine.repair_cost
        durations = machine.pm_duration, machine.replacement_duration, machine.repair_duration
        return np.asarray(np.array([prices, durations], dtype=float) @ counts)


class Setting:
    """A shop at some thresholds. ``prices`` are those of an hour of each machine's downtime."""

    def __init__(self, stations: Sequence[Station], prices: Floats) -> None:
        self.stations, self.prices = stations, prices
        problem = replace(stations[0].problem, machines=[each.machine for each in stations])
        self.model = build(problem, tuple(each.upkeep for each in stations))
        self._money, self.downtime = np.array([each.paid for each in stations]).T
        failing = [each.machine for each in stations if each.upkeep.expected_failures]
        self.random = any(machine.repair_duration for machine in failing)
        """Whether failures move the timetable."""
        priced = problem.objective != "makespan" and any(machine.repair_cost for machine in failing)
        self.repairs_count = self.random or priced
        self._tables: dict[Sample, Floats] = {}

    def costs(self, orders: Ints, sample: Sample) -> Floats:
        """Return the true cost of each row's order, with the wear left if repairs count."""
        shop, orders = self.model.shop, self.model.with_under_way_first(orders)
        money, time = self._wear_left
        fixed = self.prices @ time + (0 if shop.by_makespan else (self._money + money).sum())
        if not self.random:
            return np.asarray(fixed + costs_of(shop, orders))
        lost = self.repair_times(sample)
        return np.array([fixed + mean_cost(shop, lost, order) for order in orders])

    def repair_times(self, sample: Sample) -> Floats:
        """Return the time lost to repairs, by machine, cell and scenario."""
        if sample not in self._tables:
            tables = [each.repair_times(self.model, sample) for each in self.stations]
            self._tables[sample] = np.array(tables)
        return self._tables[sample]

    @cached_property
    def _wear_left(self) -> Floats:
        if not self.repairs_count:
            return np.zeros((2, len(self.stations)))
        return np.array([each.wear_left for each in self.stations]).T


@compiled()
def mean_cost(shop: Shop, lost: Floats, order: Ints) -> float:
    """Return an order's mean makespan or cost of tardiness. ``lost`` has each machine's repairs."""
    cells, scenarios = lost.shape[1] - 1, lost.shape[2]
    ready = np.zeros((len(order), scenarios))
    for i in range(shop.times.shape[1]):
        idle, work, total, stops, cell = np.zeros(scenarios), 0.0, shop.times[:, i].sum(), 0, 0
        for place, job in enumerate(order):
            if shop.times[job, i] == 0:
                continue
            while shop.offsets[i, stops] <= work + shop.slack[i]:
                stops += 1
            resume, before = work + shop.delays[i, stops], lost[i, cell]
            work += shop.times[job, i]
            while shop.offsets[i, stops] < work - shop.slack[i]:
                stops += 1
            cell = round(cells * work / total)
            finish, after, ends = work + shop.delays[i, stops], lost[i, cell], ready[place]
            for run in range(scenarios):
                idle[run] = max(idle[run], ends[run] - resume - before[run])
                ends[run] = finish + after[run] + idle[run]
    paid = np.zeros(scenarios)
    for place, job in enumerate(order):
        for run in range(scenarios):
            if shop.by_makespan:
                paid[run] = max(paid[run], ready[place, run])
            else:
                paid[run] += shop.weights[job] * max(ready[place, run] - shop.due[job], 0.0)
    return float(paid.mean())
