"""The paper's method, and the two rules that it is compared with, one job at a time."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.opportunistic._component import Fleet, Saving, group_starts, groups
from prodmaint.opportunistic._problem import SAME_TIME, Bools, Floats, Ints, Job, Plant

Rule = Literal["paper", "advance", "postpone"]


class Split(NamedTuple):
    """One way to move the PMs that fall due during a job (Eq. 8)."""

    advance: tuple[str, ...]
    """G^a: maintained before the job."""
    postpone: tuple[str, ...]
    """G^b: maintained after it."""
    downtime_saving: float
    """C^D (Eq. 10)"""
    total_saving: float
    """C^O (Eq. 9)"""


@dataclass(frozen=True)
class Decision:
    """The choice that one job poses. It has no groups if no PM falls due."""

    groups: tuple[tuple[str, ...], ...]
    """The components that fall due during the job, in the groups that move together."""
    if_advanced: Mapping[str, Saving]
    """By name, what each saves if it is maintained before the job."""
    if_postponed: Mapping[str, Saving]
    """By name, what each saves if it is maintained after the job."""
    stopped: bool
    """eta: whether the plant stops before the job in any case."""
    stop_cost: float
    """The downtime cost of one stop."""
    correct_eq10: bool
    """Whether a stop before the job is charged only if something is advanced."""

    def split(self, advanced: Sequence[bool]) -> Split:
        """Value the split in which each group is advanced, or not."""
        pairs = list(zip(self.groups, advanced, strict=True))
        early = tuple(name for group, moved in pairs if moved for name in group)
        late = tuple(name for group, moved in pairs if not moved for name in group)
        downtime = self.stop_cost * _stops_saved(
            len(early), len(late), self.stopped, self.correct_eq10
        )
        total = downtime + sum(self.if_advanced[name].net for name in early)
        total += sum(self.if_postponed[name].net for name in late)
        return Split(early, late, downtime, total)

    def alternatives(self) -> Iterator[Split]:
        """Yield every split, as the paper's Table 3 does: 2 ** groups of them."""
        return map(self.split, itertools.product((True, False), repeat=len(self.groups)))

    def best(self) -> Split:
        """Return the split that saves most, in time linear in the number of components.

        The downtime saving is the same for all splits that use both stops. So the best of those
        lets each group choose for itself, and only the two uniform splits remain to compare.
        """
        advantages = [
            sum(self.if_advanced[name].net - self.if_postponed[name].net for name in group)
            for group in self.groups
        ]
        sizes = np.array([len(group) for group in self.groups])
        best = _best(np.array(advantages), sizes, self.stop_cost, self.stopped, self.correct_eq10)
        return self.split(best.tolist())


@dataclass(frozen=True)
class State:
    """What a rule of your own sees before a job.

    It returns two lists of names: the components to maintain before the job, and those after it.
    """

    ages: Mapping[str, float]
    """Each component's age now."""
    duration: float
    """Of the job that comes next."""
    stopped: bool
    """Whether the plant stands still for PM now in any case."""
    _planner: "Planner" = field(repr=False, compare=False)

    @cached_property
    def decision(self) -> Decision:
        """The choice as the paper poses it: what falls due, and what moving each PM saves."""
        return self._planner.consider(self.duration)


OwnRule = Callable[[State], tuple[Iterable[str], Iterable[str]]]


def _stops_saved(early: int, late: int, stopped: bool, correct_eq10: bool) -> int:
    """Each PM on its own would stop the plant; the saving is in the stops that are not made."""
    if not early and not late:
        return 0
    saved = early + late
    if not stopped and (early or not correct_eq10):
        saved -= 1  # The stop before the job.
    if late:
        saved -= 1  # The stop after it.
    return saved


def _best(
    advantages: Floats, sizes: Ints, stop_cost: float, stopped: bool, correct_eq10: bool
) -> Bools:
    """Return which groups to advance, given what that saves each against being postponed."""

    def value(early: Bools) -> float:
        counts = int(sizes[early].sum()), int(sizes[~early].sum())
        return float(
            advantages[early].sum() + stop_cost * _stops_saved(*counts, stopped, correct_eq10)
        )

    return max(
        (np.zeros(len(advantages), bool), advantages > 0, np.ones(len(advantages), bool)), key=value
    )


class Planner:
    """Plan PM as jobs are announced, knowing only the next one.

    ``rule`` is ``paper`` (the split that saves most), ``advance`` (Model 1), ``postpone``
    (Model 2), or a function of a :class:`State`. ``epsilon`` groups the components, and 0 turns
    that off. Eq. 10 as printed charges for a stop before the job even if nothing is advanced;
    ``correct_eq10`` does not. ``share_stop_cost`` derives each component's interval and savings
    from an equal share of the downtime cost, where the paper gives each the whole. ``stopped`` says
    that the plant already stands still for PM before the first job.
    """

    def __init__(
        self,
        plant: Plant,
        rule: Rule | OwnRule = "paper",
        *,
        epsilon: float = 0.15,
        correct_eq10: bool = False,
        share_stop_cost: bool = False,
        stopped: bool = False,
    ) -> None:
        checks.instance("plant", plant, Plant)
        self._stop_cost = plant.stop_cost
        if share_stop_cost:
            plant = replace(plant, downtime_cost=plant.downtime_cost / len(plant.components))
        self._plant = plant
        self._rule = rule if callable(rule) else checks.one_of("rule", rule, get_args(Rule))
        self._epsilon = checks.non_negative("epsilon", epsilon)
        self._correct_eq10 = correct_eq10
        self._fleet = Fleet(plant, plant.components)
        self._names = np.array([component.name for component in plant.components], dtype=object)
        self._ages = np.array([component.age for component in plant.components])
        self._stopped = stopped

    @property
    def ages(self) -> dict[str, float]:
        """Each component's age after the last job and the PMs that were postponed to its end."""
        return dict(zip(self._names, self._ages.tolist(), strict=True))

    def consider(self, duration: float) -> Decision:
        """Return the choice that a next job of that length would pose, and change nothing."""
        due = self._due(duration)
        advanced, postponed = (
            dict(zip(self._names[due], map(Saving, *rows.tolist()), strict=True))
            for rows in self._savings(due, duration)
        )
        grouped = groups(self._plant, advanced, self._epsilon)
        return Decision(
            grouped, advanced, postponed, self._stopped, self._stop_cost, self._correct_eq10
        )

    def step(self, duration: float) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Run the next job. Return the components to maintain before it, and those after it."""
        advance, postpone = self._step(duration)
        return tuple(self._names[advance]), tuple(self._names[postpone])

    def _step(self, duration: float) -> tuple[Ints, Ints]:
        if callable(self._rule):
            frozen = copy(self)  # The rule may keep a state, and look at its decision later.
            frozen._ages, length = self._ages.copy(), checks.non_negative("duration", duration)
            advance, postpone = self._chosen(
                self._rule(State(self.ages, length, self._stopped, frozen))
            )
        else:
            advance, postpone = self._by_name(duration)
        # A job may outlast an interval. A PM cannot be advanced onto a new component.
        advance = advance[self._ages[advance] > 0]
        self._ages[advance] = 0
        self._ages += float(duration)
        self._ages[postpone] = 0
        self._stopped = bool(len(postpone))
        return advance, postpone

    def _chosen(self, choice: Any) -> tuple[Ints, Ints]:
        numbers = {name: n for n, name in enumerate(self._names)}
        try:
            before, after = ([None] if isinstance(each, str) else each for each in choice)
            early, late = (sorted({numbers[name] for name in each}) for each in (before, after))
        except (TypeError, ValueError, KeyError):
            wanted = "be two lists of components' names, for before the job and for after it"
            raise InvalidInputError("the rule's choice", choice, wanted) from None
        return np.array(early, dtype=np.int64), np.array(late, dtype=np.int64)

    def _by_name(self, duration: float) -> tuple[Ints, Ints]:
        due = self._due(duration)
        if self._rule == "paper" and len(due):
            # As consider(duration).best(), but without an object for each component.
            due = due[np.argsort(self._fleet.intervals[due], kind="stable")]
            starts = group_starts(self._fleet.intervals[due].tolist(), self._epsilon)
            early, late = (repairs - penalty for repairs, penalty in self._savings(due, duration))
            advantages, sizes = np.add.reduceat(early - late, starts), np.diff([*starts, len(due)])
            best = _best(advantages, sizes, self._stop_cost, self._stopped, self._correct_eq10)
            advanced = best.repeat(sizes)
        else:
            advanced = np.full(len(due), self._rule == "advance")
        return due[advanced], due[~advanced]

    def _savings(self, due: Ints, duration: float) -> list[Floats]:
        """Return the components' savings if advanced, and if postponed."""
        return [self._fleet.savings(due, self._ages[due] + wait) for wait in (0, float(duration))]

    def _due(self, duration: float) -> Ints:
        """Return the components that would pass their interval; one that just reaches it waits."""
        ages = self._ages + checks.non_negative("duration", duration)
        return np.flatnonzero(ages > self._fleet.intervals * (1 + SAME_TIME))


def follow(planner: Planner, jobs: Sequence[Job]) -> Bools:
    """Run all the jobs. Return whether each stop (a row) has a PM of each component (a column)."""
    marks = np.zeros((len(jobs) + 1, len(planner.ages)), dtype=bool)
    for k, job in enumerate(jobs):
        advance, postpone = planner._step(job.duration)
        marks[k, advance] = marks[k + 1, postpone] = True
    return marks
