"""Planners who know more and more about each other, all judged on one scale.

The paper chooses only the order. Choosing the thresholds too is ours, and proves nothing.
"""

import math
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.flowshop import _allowance, _scenarios
from prodmaint.flowshop._allowance import RULES, Rule
from prodmaint.flowshop._problem import Problem
from prodmaint.flowshop._scenarios import Sample, Setting, Station
from prodmaint.flowshop._shop import Floats, Ints

# The scenarios on which a search runs, and those on which it picks among its results.
_SEARCH_RUNS, _CHECK_RUNS = 384, 1_500
# The moves that the search on scenarios tries for each job, and at least.
_MOVES, _FEWEST_MOVES = 30, 600
# The best order around the stops gets as many searches as the allowance's rules do together.
_SEARCHES = sum(rule.stretch is not None for rule in RULES)
# An hour's downtime is priced by adding this share to a machine's work.
_PROBE = 0.05
# A threshold R lets a cycle expect -ln R failures. A search multiplies those by these factors.
_FAILURES = 2 ** np.arange(-6, 7.5, 0.5)
_FACTORS = tuple(2 ** (sign * step) for step in (4, 2, 1, 0.5, 0.25, 0.125) for sign in (1, -1))
_RIVALS = {
    "one tuned stretch for all machines": [Rule(each, common=True) for each in (1.0, 0.5, 1.5)],
    "due dates moved earlier": [Rule(0.0, earlier=share) for share in (0.5, 1.0)],
    "stretched times and earlier due dates": [Rule(1.0, earlier=0.25)],
    "earliest due date first": [Rule(None)],
}


class Decision(NamedTuple):
    setting: Setting
    ties: Ints
    """The orders, one in each row, that the planner cannot tell apart."""

    def cost(self, sample: Sample) -> float:
        return float(self.setting.costs(self.ties, sample).mean())


class Planners:
    """The planners of one shop. They search on other runs than those which judge them."""

    def __init__(
        self, problem: Problem, seed: int, judging: tuple[int, int], deadline: Deadline
    ) -> None:
        self._seed, self._judging = seed, Sample(*judging)
        self._search = Sample(_SEARCH_RUNS, self._judging.seed + 1)
        self._check = Sample(_CHECK_RUNS, self._judging.seed + 2)
        machines = range(len(problem.machines))
        self.given = Setting([Station(problem, i) for i in machines], np.zeros(len(machines)))
        self._untuned = self._by_rules(RULES[:1], deadline)
        if self.given.repairs_count:
            self.given.prices = self._prices(self._untuned.ties[0])

    def true_cost(self, decision: Decision) -> float:
        return decision.cost(self._judging)

    def blind(self, deadline: Deadline) -> Decision:
        return self._by_rules(RULES[1:2], deadline)

    def allowance(self, blind: Decision, deadline: Deadline) -> Decision:
        tuned = self._by_rules(RULES[2:], deadline, known=self._untuned.ties[:1])
        return self._best(self._untuned, blind, tuned)

    def in_turn(self, start: Decision, deadline: Deadline) -> Decision:
        """Return the best order around the stops, going on from the best of some ties."""
        return self._reordered(self._best_tie(start), deadline)

    def joint(self, start: Decision, deadline: Deadline) -> Decision:
        """Choose the thresholds, then the order, and then the thresholds again."""
        setting, ties = self.apart(deadline.part(0.1))
        best = self._best(start, self._best_tie(Decision(setting, np.vstack([start.ties, ties]))))
        best = self._retuned(best, deadline.part(1 / 3))
        return self._retuned(self._reordered(best, deadline.part(1 / 2)), deadline)

    def rivals(self, deadline: Deadline) -> dict[str, Decision]:
        """Return what some simple rules decide on their own, by their names."""
        found = {name: self._by_rules(rules, deadline) for name, rules in _RIVALS.items()}
        return {"times stretched by just the mean downtime": self._untuned} | found

    def _by_rules(
        self,
        rules: Iterable[Rule],
        deadline: Deadline,
        setting: Setting | None = None,
        known: Iterable[Ints] = (),
    ) -> Decision:
        """Return the orders under the best of some rules."""
        setting = setting or self.given
        found = _allowance.choices(
            setting.model, setting.downtime, rules, self._seed, deadline, known
        )
        return self._best(*(Decision(setting, choice.ties) for choice in found))

    def apart(self, deadline: Deadline) -> Decision:
        """Return each machine's own best threshold, with times stretched by the mean downtime."""
        return self._by_rules(RULES[:1], deadline, self._by_cost_rates())

    def _best(self, *decisions: Decision) -> Decision:
        if len(decisions) == 1:
            return decisions[0]
        return min(decisions, key=lambda decision: decision.cost(self._check))

    def _best_tie(self, decision: Decision) -> Decision:
        setting, ties = decision
        return Decision(setting, ties[[setting.costs(ties, self._check).argmin()]])

    def _by_cost_rates(self) -> Setting:
        """Give each machine on its own the threshold with the least cost in the long run."""
        stations = []
        for station, price in zip(self.given.stations, self.given.prices, strict=True):
            options = [station, *filter(None, map(station.at, _FAILURES))]
            stations.append(options[np.argmin([each.cost(price) for each in options])])
        return Setting(stations, self.given.prices)

    def _prices(self, order: Ints) -> Floats:
        """Return what one more hour of downtime costs, if it is spread over a machine's work."""
        shop, lost = self.given.model.shop, self.given.repair_times(self._check)
        usual, prices = _scenarios.mean_cost(shop, lost, order), np.zeros(len(lost))
        for i in np.flatnonzero(hours := _PROBE * shop.times.sum(axis=0)):
            slower = lost.copy()
            slower[i] += np.linspace(0, hours[i], lost.shape[1])[:, None]
            prices[i] = (_scenarios.mean_cost(shop, slower, order) - usual) / hours[i]
        return prices

    def _reordered(self, best: Decision, deadline: Deadline) -> Decision:
        """Search around the stops with the repairs at their mean, and then on the scenarios."""
        setting, model = best.setting, best.setting.model
        repairs, work = setting.downtime - _allowance.downtime(model), model.shop.times.sum(axis=0)
        slower = 1 + np.maximum(repairs, 0) / np.where(work > 0, work, 1)
        shop = model.shop._replace(
            times=model.shop.times * slower, offsets=model.shop.offsets * slower[:, None]
        )
        searching = deadline.part(0.7 if setting.random else 1)
        for turn in range(_SEARCHES):
            starts = [best.ties[0]] if turn % 2 == 0 else []
            search = _allowance.searched(model, shop, self._seed + turn, searching, starts)
            best = self._best(best, Decision(setting, search.rest.whole(search.order)[None]))
            if search.proved or not searching.left:
                break
        return self._best(best, self._polished(best, deadline)) if setting.random else best

    def _polished(self, start: Decision, deadline: Deadline) -> Decision:
        """Move jobs while that lowers the cost on the scenarios. When it stalls, start afresh."""
        order, jobs = start.ties[0].tolist(), start.ties.shape[1]
        random = np.random.default_rng(self._seed)
        best, least, cost, failed = start, math.inf, start.cost(self._search), 0
        for _ in range(max(_MOVES * jobs, _FEWEST_MOVES)):
            if not deadline.left:
                break
            if failed > 2 * jobs**2:
                order, cost = random.permutation(jobs).tolist(), math.inf
            trial, failed = (
                Decision(start.setting, np.array([_neighbour(order, random)])),
                failed + 1,
            )
            if (tried := trial.cost(self._search)) < cost:
                order, cost, failed = trial.ties[0].tolist(), tried, 0
            if tried < least:
                best, least = trial, tried
        return best

    def _retuned(self, start: Decision, deadline: Deadline) -> Decision:
        """Move each machine's threshold in turn, by ever smaller steps, and keep the order."""
        best, cost = start, start.cost(self._search)
        for factor, i in product(_FACTORS, range(len(self.given.stations))):
            stations = list(best.setting.stations)
            failures = -math.log(stations[i].machine.threshold or 1) * factor
            if deadline.left and (moved := stations[i].at(min(failures, _FAILURES[-1]))):
                stations[i] = moved
                trial = Decision(Setting(stations, self.given.prices), best.ties)
                if (tried := trial.cost(self._search)) < cost:
                    best, cost = trial, tried
        return self._best(start, best)


def _neighbour(order: list[int], random: np.random.Generator) -> list[int]:
    """Swap two jobs, or move one. Places that are close together are the likeliest."""
    trial, one = order.copy(), int(random.integers(len(order)))
    other = (one + int(len(order) ** random.random()) * (1 if random.random() < 0.5 else -1)) % len(
        order
    )
    if random.random() < 0.5:
        trial[one], trial[other] = trial[other], trial[one]
    else:
        trial.insert(other, trial.pop(one))
    return trial
