"""Tune a policy that weighs gains, by an evolution strategy that adapts its covariance.

Derived in notebooks/zhou2015/beyond, "Weighing gains against disassembly". Such a policy keeps the
assemblies apart, so each is tuned alone. Every step meets fresh failures, so none can be fitted.
"""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.timewindow._machine import Floats, Machine, Rule
from prodmaint.timewindow._moves import rounded
from prodmaint.timewindow._problem import Policy
from prodmaint.timewindow._simulate import Simulator

# A point has a column for each component, and three rows: the logarithms of the factors on the
# first guesses of its two ages together, of its interval alone, and of its full gain.
_SPREADS = np.array([[0.1], [0.07], [0.3]])
# Over a round, the spreads shrink to this share.
_LAST_SPREAD = 0.4
# How fast the samples take on the shape of the better ones.
_LEARNING, _FASTEST_LEARNING = 3, 0.15
# A planned stop shares less than a chance does, so a PM first falls due this much later.
_PATIENCE = 1.15
# No age goes further from that of Eq. 2 than by this factor, nor to far more failures in a cycle.
_WIDEST, _MOST_FAILURES = 8, 100
# The factors by which a round first tries to leap to another number of cycles.
_LEAPS = (0.7, 0.85, 1.2, 1.5, 2.5, 6)
# The first round's steps and pairs of samples. Each later round takes twice the work.
_STEPS, _PAIRS = 24, 4
# Time for less than two more rounds goes to one.
_LAST_GROWTH = 2 + 4
# A sample's runs hold about so many of the longest cycles.
_CYCLES, _MOST_RUNS = 40, 200
# An assembly is finished once so many rounds in a row have gained less than this share.
_IDLE_ROUNDS, _NOTABLE = 4, 5e-4
# A larger assembly keeps the first guess: one step would take minutes.
_MOST_COMPONENTS = 500


class GainSearch:
    """Tunes all assemblies in turn, in rounds of growing length."""

    def __init__(self, machine: Machine, seed: int) -> None:
        problem = machine.problem
        self._groups, self._assemblies = problem._graph.assemblies(), []
        for group in self._groups:
            alone = replace(problem, components=tuple(problem.components[j] for j in group))
            self._assemblies.append(_Assembly(Machine(alone, machine.share), seed))

    def run(self, rounds: float, deadline: Deadline) -> None:
        """Go on until the rounds or the time are over, or no assembly gains any more."""
        done, effort = 0, 1.0
        with suppress(TimeoutError):
            while done < rounds and (active := [a for a in self._assemblies if a.is_open]):
                began = deadline.elapsed
                for assembly in active:
                    assembly.improve(effort, deadline)
                deadline.report(sum(assembly.cost for assembly in self._assemblies))
                # Only a round that ends is of use, so the last is fitted to the time that is left.
                affordable = 0.9 * deadline.left / max(deadline.elapsed - began, 1e-9)
                growth = affordable if affordable < _LAST_GROWTH else 2
                done, effort = done + 1, max(effort * growth, 1)

    def best(self) -> Policy:
        values = np.empty((3, sum(map(len, self._groups))))
        for group, assembly in zip(self._groups, self._assemblies, strict=True):
            values[:, group] = assembly.values(assembly.point)
        intervals, ages, gains = (tuple(map(rounded, row)) for row in values)
        if min(intervals) == math.inf:
            return Policy(0, 0, intervals)
        return Policy(0, 0, intervals, full_gains=gains, full_gain_ages=ages)


class _Assembly:
    """The search on components that share disassembly. ``point`` is the best so far."""

    def __init__(self, machine: Machine, seed: int) -> None:
        self._simulator = Simulator(machine, seed, threads=1, for_search=True)
        self._random, self._next_run = np.random.default_rng(seed), 0
        self._own = own = np.array(machine.own_intervals)
        self._has_pm, self._longest = np.isfinite(own), _longest_intervals(machine)
        self._ages, self._gains = _first_guess(machine)
        self._wear = machine.wear(_rule(np.array([self._longest, self._ages, self._gains])))
        runs = _CYCLES * own[self._has_pm].max(initial=0) / machine.problem.horizon
        self._runs = int(np.clip(np.ceil(runs), 1, _MOST_RUNS))
        self.point, self.cost, self._idle = np.zeros((3, len(own))), 0.0, 0

    @property
    def is_open(self) -> bool:
        return self._idle < _IDLE_ROUNDS

    def values(self, point: Floats) -> Floats:
        """Return the rows of intervals, ages of full gain, and full gains."""
        ages, delays, gains = np.exp(point)
        ages = np.clip(ages * self._ages, self._own / _WIDEST, self._own * _WIDEST)
        intervals = np.clip(_PATIENCE * delays * ages, self._own / _WIDEST, self._longest)
        return np.array([intervals, ages, gains * self._gains])

    def improve(self, effort: float, deadline: Deadline) -> None:
        """Make one round, and keep its end if that is better on fresh runs."""
        if not self._has_pm.any() or len(self._own) > _MOST_COMPONENTS:
            self.cost, self._idle = self._costs([self.point], 1, deadline)[0], _IDLE_ROUNDS
            return
        growth = math.sqrt(effort)
        steps, pairs = round(_STEPS * growth), round(_PAIRS * growth)
        end = self._descended(self._leapt(round(effort), deadline), steps, pairs, deadline)
        old, new = self._costs([self.point, end], steps * pairs // 8, deadline)
        self._idle = 0 if new < (1 - _NOTABLE) * old else self._idle + 1
        self.cost = min(old, new)
        if new < old:
            self.point = end

    def _leapt(self, samples: int, deadline: Deadline) -> Floats:
        """Try far longer and shorter cycles, for all components together and then for each."""
        point, parts = self.point, np.flatnonzero(self._has_pm).tolist()
        for group in [parts, *parts] if len(parts) > 1 else parts:
            options = np.tile(point, (1 + len(_LEAPS), 1, 1))
            for option, factor in zip(options[1:], _LEAPS, strict=True):
                option[0, group] += math.log(factor)
            leader = options[self._costs(list(options), samples, deadline).argmin()]
            # The best of several has been lucky, so it must win a second time.
            if (leader != point).any() and self._costs([point, leader], samples, deadline).argmin():
                point = leader
        return point

    def _descended(self, point: Floats, steps: int, pairs: int, deadline: Deadline) -> Floats:
        """Step to the mean of the better half of some samples, and learn which directions pay."""
        size, visited = point.size, []
        weights = np.log((pairs + 0.5) / np.arange(1, pairs + 1))
        weights /= weights.sum()
        rate = min(_LEARNING / (weights @ weights) / (size + 2) ** 2, _FASTEST_LEARNING)
        for step in range(steps):
            half = self._random.standard_normal((pairs, size))
            draws = np.concatenate([half, -half])
            directions = draws @ self._shape.T
            spreads = _SPREADS * _LAST_SPREAD ** (step / steps)
            changes = spreads * directions.reshape(-1, *point.shape)
            costs = self._costs(list(point + changes), 1, deadline)
            best = costs.argsort(kind="stable")[:pairs]
            point = point + np.tensordot(weights, changes[best], 1)
            self._shape += rate * ((directions[best].T * weights) @ draws[best] - self._shape)
            visited.append(point)
        self._shape *= math.sqrt(size) / np.linalg.norm(self._shape)
        return np.asarray(np.mean(visited[-steps // 4 :], axis=0))

    @cached_property
    def _shape(self) -> Floats:
        """Turns independent draws into changes. At first the components tend to move as one."""
        count = len(self._own)
        together = (math.sqrt(1 + count / 2) - 1) / count
        return np.asarray(np.kron(np.eye(len(_SPREADS)), np.eye(count) + together))

    def _costs(self, points: list[Floats], samples: int, deadline: Deadline) -> Floats:
        """Price the points on the same failures, which nothing has met before."""
        costs = np.zeros(len(points))
        rules = [_rule(self.values(point)) for point in points]
        for _ in range(samples):
            for place, rule in enumerate(rules):
                if not deadline.left:
                    raise TimeoutError
                runs = self._next_run, self._runs
                costs[place] += self._simulator.steady_cost(rule, self._wear, *runs) / samples
            self._next_run += self._runs
        return self._simulator.machine.share * costs


def _rule(values: Floats) -> Rule:
    intervals, ages, gains = map(tuple, values.tolist())
    return Rule(0.0, 0.0, intervals, full_gains=gains, full_gain_ages=ages)


def _first_guess(machine: Machine) -> tuple[Floats, Floats]:
    """Split each removal equally among those who need it, and shorten Eq. 2's ages to suit."""
    network, needs = machine.network, machine.problem._graph.needs
    shares = needs @ (network.removal_costs / needs.sum(axis=0))
    alone = network.pm_costs + needs @ network.removal_costs
    ratios = np.divide(network.pm_costs + shares, alone, out=np.ones(len(alone)), where=alone > 0)
    return np.array(machine.own_intervals) * np.sqrt(ratios), shares


def _longest_intervals(machine: Machine) -> Floats:
    """Stay clear of the ages at which a component fails all the time."""
    longest: Floats = _WIDEST * np.array(machine.own_intervals)
    for j, own in enumerate(machine.own_intervals):
        if own < math.inf:
            failures = machine.problem.components[j].lifetime.cumulative_hazard
            while failures(machine.most_stretch * longest[j]) > _MOST_FAILURES * max(
                failures(own), 1
            ):
                longest[j] *= 0.9
    return longest
