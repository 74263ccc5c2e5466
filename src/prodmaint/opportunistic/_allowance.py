"""What a competent planner does without a solver: follow a simple rule, tuned to the plant.

The rules are ours, and not the paper's. Many are tried side by side, in arrays with a row for each
rule and a column for each component.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Literal, NamedTuple

import numpy as np

from prodmaint import Result
from prodmaint._engine.deadline import NEVER, Deadline
from prodmaint.opportunistic._component import Fleet, tail_cost
from prodmaint.opportunistic._cost import Plan, evaluate, evaluate_marks
from prodmaint.opportunistic._long_run import continued
from prodmaint.opportunistic._problem import (
    Bools,
    Floats,
    Ints,
    Problem,
    Tail,
    first_ages,
    timeline,
)

# A PM moves on to the next break if this share of the job, added to what is done, completes it.
_ROUNDINGS = _NEAREST, _EARLY, _LATE = 0.5, 0.0, 1 - 1e-9
_PHASES, _THRESHOLDS = (1.0, 0.75, 0.5, 0.25), (0.4, 0.55, 0.7, 0.85, 1.0, 1.2)
# The rules times components times stops: of one batch, and of all.
_BATCH, _MOST_WORK = 3_000_000, 30_000_000


class Rule(NamedTuple):
    """When each component's PM falls due, and to which break it moves."""

    kind: Literal["own", "common", "multiples", "powers", "threshold"]
    """Each component has its ``own`` interval, or all a ``common`` one, or each the best of its
    ``multiples`` or ``powers`` of two. Under ``threshold``, a stop takes others along."""
    interval: float = 1.0
    """The common one in hours, or else the factor on each component's own."""
    rounding: float = _NEAREST
    phase: float | None = None
    """The first date of a fixed calendar, in intervals. None counts from the last PM instead."""
    threshold: float = np.inf
    """A stop takes along each component that has reached this share of its interval."""


@dataclass(frozen=True, kw_only=True)
class Allowance(Result[Plan]):
    """The plan of the best rule."""

    rule: Rule
    cut_short: bool
    """Whether some rules were left untried."""


def allowance(problem: Problem, *, time_limit: float | None = None) -> Allowance:
    """Return the plan of the best simple rule.

    The rule is tuned under the guarded tail, so that it leaves nothing overdue to exploit the
    paper's. Its plan is valued under the problem's own tail. Under the ongoing tail it is tuned to
    the long run instead.
    """
    deadline, ongoing = Deadline(time_limit), problem.tail == "ongoing"
    tuner = Tuner(continued(problem) if ongoing else problem)
    found = tuner.best(tuner.rules(), deadline.part(0.5))  # The winner is then followed once more.
    if not ongoing:
        return found
    last, schedule = len(problem.jobs), found.plan.schedule
    cut = evaluate(problem, {name: [k for k in schedule[name] if k <= last] for name in schedule})
    return replace(found, objective=cut.objective, breakdown=cut.breakdown, plan=cut.plan)


class Tuner:
    """Follows rules through a problem's jobs, and finds the cheapest."""

    def __init__(self, problem: Problem) -> None:
        self._problem, plant = problem, problem.plant
        self._fleet, self._stop_cost = Fleet(plant, plant.components), plant.stop_cost
        self._ages = first_ages(plant)
        self._all_times, self._horizon = timeline(problem)
        self._times, self._rows = np.unique(self._all_times, return_index=True)
        lengths = (self._horizon + self._ages) * np.geomspace(2, 1e-5, 250)[:, None]
        cheapest = self._rates(lengths).argmin(axis=0)
        # Each component's best interval if stops were free, and infinity if PM would not pay.
        self._shared = np.where(cheapest, lengths[cheapest, np.arange(len(cheapest))], np.inf)

    def rules(self) -> list[Rule]:
        """Return all of the allowance's rules. The first is a fair guess."""
        guess, *others = chain(*self.families().values())
        return [guess, *self.own_intervals(), *others]

    def own_intervals(self) -> list[Rule]:
        """Return the rules that keep each component's own interval (Eq. 2)."""
        return [Rule("own", rounding=rounding) for rounding in _ROUNDINGS]

    def families(self) -> dict[str, list[Rule]]:
        """Return the rules that let the components share stops, by what they have in common."""
        intervals = self.intervals()
        return {
            "multiples of one interval": [Rule("multiples", each) for each in intervals],
            "one interval for all parts": [Rule("common", each) for each in intervals],
            "multiples, rounded early": [Rule("multiples", each, _EARLY) for each in intervals],
            "multiples, rounded late": [Rule("multiples", each, _LATE) for each in intervals],
            "a fixed calendar with a tuned phase": [
                Rule("multiples", each, phase=phase) for each in intervals for phase in _PHASES
            ],
            "an age from which a stop takes a part along": [
                Rule("threshold", factor, threshold=share)
                for factor in _factors(16)
                for share in _THRESHOLDS
            ],
        }

    def powers_of_two(self) -> list[Rule]:
        """Return rules that the allowance leaves out, since they seldom do better."""
        return [
            Rule("powers", each, phase=phase)
            for each in self.intervals()
            for phase in (None, *_PHASES)
        ]

    def intervals(self) -> list[float]:
        """Return the common intervals to try, starting from the best one in the long run."""
        shortest = self._horizon / len(self._times) / 2
        intervals = np.geomspace(shortest, self._horizon, 60)[:, None]
        cycles = np.minimum(self._multiples(intervals), self._horizon + self._ages)
        rates = self._rates(cycles).sum(axis=1) + self._stop_cost / intervals[:, 0]
        return [float(intervals[rates.argmin(), 0]) * factor for factor in _factors(32)]

    def best(self, rules: Sequence[Rule], deadline: Deadline = NEVER) -> Allowance:
        """Try the rules in turn, while there is time. The first is always tried."""
        work = len(self._times) * len(self._ages)
        size, costs = max(_BATCH // work, 1), np.empty(0)
        affordable = rules[: max(_MOST_WORK // work, 1)]
        while len(affordable) > max(len(costs), 1) and deadline.left:
            costs = np.append(costs, self._costs(affordable[len(costs) :][:size], deadline))
        rule = rules[int(costs.argmin()) if len(costs) else 0]
        marks = np.zeros((len(self._all_times), len(self._ages)), dtype=bool)
        for _, breaks, maintained, _ in self._stops([rule]):
            marks[self._rows[breaks]] = maintained
        result = replace(evaluate_marks(self._problem, marks), method="allowance")
        fields = vars(replace(result, status="feasible"))
        return Allowance(**fields, rule=rule, cut_short=max(len(costs), 1) < len(rules))

    def _rates(self, lengths: Floats) -> Floats:
        with np.errstate(over="ignore", invalid="ignore"):
            return self._fleet.cycle_costs(slice(None), lengths) / lengths

    def _multiples(self, intervals: Floats, powers: bool = False) -> Floats:
        """Return each component's cheapest multiple of each interval in a column."""
        pays = np.isfinite(self._shared)
        ratios = np.maximum(np.where(pays, self._shared, 0) / intervals, 1)
        if powers:
            below = intervals * 2 ** np.floor(np.log2(ratios))
            above = 2 * below
        else:
            below = intervals * np.floor(ratios)
            above = below + intervals
        cheaper = np.where(self._rates(below) <= self._rates(above), below, above)
        return np.where(pays, cheaper, np.inf)

    def _periods(self, rules: Sequence[Rule]) -> tuple[Floats, Floats]:
        """Return the time between each component's PMs, and the age from which it goes along."""
        kinds = np.array([[rule.kind] for rule in rules])
        intervals, thresholds = np.array([[[r.interval], [r.threshold]] for r in rules]).swapaxes(
            0, 1
        )
        periods = np.select(
            [kinds == "common", kinds == "multiples", kinds == "powers"],
            [
                np.where(np.isfinite(self._shared), intervals, np.inf),
                self._multiples(intervals),
                self._multiples(intervals, powers=True),
            ],
            intervals * self._fleet.intervals,
        )
        along = np.select(
            [kinds == "own", kinds == "threshold"],
            [np.inf, thresholds * self._shared],
            periods - intervals / 2,
        )
        return np.maximum(periods, 1e-9 * self._horizon), along

    def _stops(self, rules: Sequence[Rule]) -> Iterator[tuple[Ints, Ints, Bools, Floats]]:
        """Yield the rules that stop once more, their breaks, the PMs there, and the ages."""
        times, numbers = self._times, np.arange(len(self._times))
        periods, along = self._periods(rules)
        rounding = np.array([rule.rounding for rule in rules])
        renewed = np.tile(-self._ages, (len(rules), 1))
        due, dated = renewed + periods, np.array([rule.phase is not None for rule in rules])
        for row in np.flatnonzero(dated).tolist():
            interval, phase = rules[row].interval, rules[row].phase
            due[row] = interval * (phase + np.maximum(np.round(due[row] / interval - phase), 0))
            along[row] = np.inf
        going, breaks = np.arange(len(rules)), np.full(len(rules), -1)
        while True:
            first = due[going].min(axis=1)
            nearby = np.interp(first, times, numbers) + rounding[going]
            breaks = np.maximum(nearby.astype(np.int64), breaks + 1)
            early = breaks < numbers[-1]
            going, breaks, first = going[early], breaks[early], first[early]
            if not len(going):
                break
            now = times[breaks, None]
            reach = np.maximum(np.interp(breaks + 1 - rounding[going], numbers, times), first)
            ages = now - renewed[going]
            maintained = (due[going] <= reach[:, None]) | (ages >= along[going])
            yield going, breaks, maintained & (ages > 0), ages
            renewed[going] = np.where(maintained, now, renewed[going])
            with np.errstate(invalid="ignore"):
                passed = np.floor((reach[:, None] - due[going]) / periods[going]) + 1
                on_calendar = due[going] + passed * periods[going]
            following = np.where(dated[going, None], on_calendar, now + periods[going])
            due[going] = np.where(maintained, following, due[going])
        ages = times[-1] - renewed
        yield np.arange(len(rules)), np.full(len(rules), numbers[-1]), self._closing(ages), ages

    def _closing(self, ages: Floats) -> Bools:
        """Return the PMs at the last break that cost less than leaving their cycles unfinished."""
        left = self._horizon - self._times[-1]
        renewing = self._fleet.cycle_costs(slice(None), ages) + self._tails(0 * ages[:1] + left)
        gains = np.maximum(self._tails(ages + left) - renewing, 0)
        pays = gains.sum(axis=1, keepdims=True) > self._stop_cost
        return np.asarray(pays & (gains > 0))

    def _tails(self, ages: Floats) -> Floats:
        plant = self._problem.plant
        tail: Tail = "ongoing" if self._problem.tail == "ongoing" else "guarded"
        columns = zip(plant.components, ages.T, strict=True)
        return np.column_stack([tail_cost(plant, *column, tail) for column in columns])

    def _costs(self, rules: Sequence[Rule], deadline: Deadline) -> Floats:
        """Return each rule's cost with its tails, or none if time runs out."""
        costs = np.zeros(len(rules))
        for going, _, maintained, ages in self._stops(rules):
            if not deadline.left:
                return np.empty(0)
            cycles = np.where(maintained, self._fleet.cycle_costs(slice(None), ages), 0)
            costs[going] += cycles.sum(axis=1) + self._stop_cost * maintained.any(axis=1)
        final_ages = np.where(maintained, 0, ages) + self._horizon - self._times[-1]
        return np.asarray(costs + self._tails(final_ages).sum(axis=1))


def _factors(steps: int) -> list[float]:
    """Return factors from a half to 2, with so many steps to each side, coarse ones first."""
    exponents = sorted(range(-steps, steps + 1), key=lambda step: -np.gcd(step, steps // 4))
    return [2 ** (step / steps) for step in sorted(exponents, key=bool)]
