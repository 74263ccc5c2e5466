"""The paper's method, and the two rules that it is compared with, one job at a time."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, get_args

from prodmaint import _checks
from prodmaint.opportunistic._component import Saving, groups, saving
from prodmaint.opportunistic._problem import SAME_TIME, Plant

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
    if_advanced: Mapping[str, Saving]
    if_postponed: Mapping[str, Saving]
    stopped: bool
    """eta: whether the plant stops before the job in any case."""
    stop_cost: float
    correct_eq10: bool

    def split(self, advanced: Sequence[bool]) -> Split:
        """Value the split in which each group is advanced, or not."""
        pairs = list(zip(self.groups, advanced, strict=True))
        early = tuple(name for group, moved in pairs if moved for name in group)
        late = tuple(name for group, moved in pairs if not moved for name in group)
        # Each PM on its own would stop the plant; the saving is in the stops that are not made.
        before = not self.stopped and (bool(early) or not self.correct_eq10)
        stops = before + bool(late) if pairs else 0
        downtime = (len(early) + len(late) - stops) * self.stop_cost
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
        own = [
            sum(self.if_advanced[name].net - self.if_postponed[name].net for name in group) > 0
            for group in self.groups
        ]
        candidates = ([False] * len(own), own, [True] * len(own))
        return max(map(self.split, candidates), key=lambda split: split.total_saving)


class Planner:
    """Plan PM as jobs are announced, knowing only the next one.

    ``rule`` is ``paper`` (the split that saves most), ``advance`` (Model 1) or ``postpone``
    (Model 2). ``epsilon`` groups the components, and 0 turns that off. Eq. 10 as printed charges
    for a stop before the job even if nothing is advanced; ``correct_eq10`` does not.
    ``share_stop_cost`` derives each component's interval and savings from an equal share of the
    downtime cost, where the paper gives each the whole. ``stopped`` says that the plant already
    stands still for PM before the first job.
    """

    def __init__(
        self,
        plant: Plant,
        rule: Rule = "paper",
        *,
        epsilon: float = 0.15,
        correct_eq10: bool = False,
        share_stop_cost: bool = False,
        stopped: bool = False,
    ) -> None:
        _checks.instance("plant", plant, Plant)
        self._stop_cost = plant.stop_cost
        if share_stop_cost:
            plant = replace(plant, downtime_cost=plant.downtime_cost / len(plant.components))
        self._plant = plant
        self._rule = _checks.one_of("rule", rule, get_args(Rule))
        self._epsilon = _checks.non_negative("epsilon", epsilon)
        self._correct_eq10 = correct_eq10
        self._ages = {component.name: component.age for component in plant.components}
        self._stopped = stopped

    @property
    def ages(self) -> dict[str, float]:
        """Each component's age after the last job and the PMs that were postponed to its end."""
        return dict(self._ages)

    def consider(self, duration: float) -> Decision:
        """Return the choice that a next job of that length would pose, and change nothing."""
        due = set(self._due(duration))
        components = [component for component in self._plant.components if component.name in due]
        advanced, postponed = (
            {c.name: saving(self._plant, c, self._ages[c.name] + wait) for c in components}
            for wait in (0, duration)
        )
        grouped = groups(self._plant, advanced, self._epsilon)
        return Decision(
            grouped, advanced, postponed, self._stopped, self._stop_cost, self._correct_eq10
        )

    def step(self, duration: float) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Run the next job. Return the components to maintain before it, and those after it."""
        if self._rule == "paper":
            advance, postpone, *_ = self.consider(duration).best()
        else:
            due = self._due(duration)
            advance, postpone = (due, ()) if self._rule == "advance" else ((), due)
        # A job may outlast an interval. A PM cannot be advanced onto a new component.
        advance = tuple(name for name in advance if self._ages[name] > 0)
        self._ages |= dict.fromkeys(advance, 0.0)
        self._ages = {name: age + duration for name, age in self._ages.items()}
        self._ages |= dict.fromkeys(postpone, 0.0)
        self._stopped = bool(postpone)
        return advance, postpone

    def _due(self, duration: float) -> tuple[str, ...]:
        """Return the components that would pass their interval; one that just reaches it waits."""
        duration = _checks.non_negative("duration", duration)
        return tuple(
            name
            for name, age in self._ages.items()
            if age + duration > self._plant.intervals[name].age * (1 + SAME_TIME)
        )
