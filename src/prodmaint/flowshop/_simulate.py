"""A sequence against drawn failures, whose repairs take time and money.

Derived in notebooks/guide/real_failures, "The flow shop".
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from prodmaint import Result
from prodmaint._base import checks
from prodmaint.flowshop._evaluate import order_of
from prodmaint.flowshop._passage import lateness, passage
from prodmaint.flowshop._plan import Plan
from prodmaint.flowshop._problem import Problem
from prodmaint.flowshop._shop import Floats, Ints, Model, build
from prodmaint.flowshop._tail import Tail
from prodmaint.lifetimes import Uncertainty
from prodmaint.simulation import (
    RUNS,
    Block,
    Outcomes,
    Part,
    Sampling,
    Simulation,
    plan_of,
    poisson_quantile,
)

# Beyond so many failures of one machine in one run, each that is placed stands for several.
_MOST_PLACED = 1_000


def simulate(
    problem: Problem,
    result: Result[Plan],
    *,
    runs: int = RUNS,
    seed: int = 0,
    uncertainty: Mapping[str, Uncertainty | None] | None = None,
    threads: int | None = None,
) -> Simulation:
    """Run a sequence against drawn failures, and return each run's objective.

    In the paper a failure gets a minimal repair that takes no time and no money. We add each
    machine's ``repair_duration`` and ``repair_cost``. The job waits on the machine, and then goes
    on where it stopped. The sequence stays, and so does the operating time at which each PM is due.
    Under the ongoing tail every run bears the plan's charge, in which repairs then count too.

    The ``outcomes`` are the ``makespan`` and, if there are due dates, ``late``: some job misses
    its due date; and ``newly_late``: a job does that would be on time without failures. The
    ``risks`` have ``late`` for each job, in sequence.

    Args:
        problem: The jobs, the machines and the maintenance policy.
        result: Of :func:`solve` or :func:`evaluate`. Only its sequence is used.
        runs: How many runs to simulate.
        seed: Of the failures.
        uncertainty: That of each machine's fit, by name. Each run then draws its own lifetimes,
            while the PMs stay where the fitted ones put them.
        threads: By default all cores. It has no effect on the result.

    >>> from prodmaint import flowshop, lifetimes
    >>> life = lifetimes.Weibull(1, 10)
    >>> saw = flowshop.Machine("saw", life, threshold=0.5, repair_duration=3)
    >>> shop = flowshop.Problem([flowshop.Job("A", [20])], [saw], objective="makespan")
    >>> round(flowshop.simulate(shop, flowshop.solve(shop)).mean)  # 20 + 3 * 20 / 10
    26
    """
    checks.instance("problem", problem, Problem)
    sampling = Sampling(runs, seed, threads)
    line = _Line(build(problem), order_of(problem, plan_of(result, "flowshop").sequence))
    names = [machine.name for machine in problem.machines if machine.lifetime is not None]
    profit = problem.objective == "profit"
    return sampling.simulate("flowshop", line.player, line.effort, uncertainty, names, profit)


class _Wear(NamedTuple):
    """A machine's operating time, cut into pieces wherever an operation or a cycle ends."""

    ages: Floats
    """The virtual ages at the pieces' starts, and then those at their ends."""
    factors: Floats
    operations: Ints
    """The position of each piece's operation among those of the machine."""


class _Line:
    def __init__(self, model: Model, order: Ints) -> None:
        self.model, self.order = model, order
        machines = range(len(model.problem.machines))
        self.passages = [passage(model.shop, i, order) for i in machines]
        self.wear = [_wear(model, i, self.passages[i].work) for i in machines]
        self.dated = np.array([model.problem.jobs[n].due is not None for n in order])
        planned = np.zeros(len(order))
        for each in self.passages:
            each.advance(planned)
        self.on_time = self._lateness(planned) == 0
        self.charge = 0.0
        if model.problem.tail == "ongoing":
            self.charge = Tail(model).charge(order, planned.max(), repairs=True)

    @property
    def effort(self) -> float:
        failures = max(each.expected_failures or 0 for each in self.model.upkeeps)
        pieces = max(len(each.ages) for each in self.wear)
        return max(len(self.order), pieces, min(failures, _MOST_PLACED))

    def player(self, uncertain: Mapping[str, Uncertainty]) -> Callable[[Block], Outcomes]:
        machines, shop = self.model.problem.machines, self.model.shop
        parts = {
            i: Part(i, life, uncertain.get(machine.name), self.wear[i].ages.max())
            for i, machine in enumerate(machines)
            if (life := machine.lifetime) is not None and len(self.wear[i].ages)
        }

        def play(block: Block) -> Outcomes:
            ready = np.zeros((block.size, len(self.order)))
            failures, repairs = np.zeros((2, block.size))
            for i, (machine, each) in enumerate(zip(machines, self.passages, strict=True)):
                held = None
                if i in parts:
                    counts, shares = _failures(block, parts[i], self.wear[i])
                    failures += counts
                    repairs += machine.repair_cost * counts
                    if machine.repair_duration:
                        placed = _placed(block, parts[i], self.wear[i], counts, shares)
                        held = machine.repair_duration * placed
                each.advance(ready, held)
            makespan, delays = ready.max(axis=1), self._lateness(ready)
            cost = (delays * shop.weights[self.order]).sum(axis=1) + repairs
            objectives = self.model.objective(self.charge) + self.model.sign * (
                makespan if shop.by_makespan else cost
            )
            if not self.dated.any():
                return Outcomes(objectives, failures, {"makespan": makespan})
            late = delays > 0
            some = {"late": late.any(axis=1), "newly_late": (late & self.on_time).any(axis=1)}
            counted = {"late": late.sum(axis=0)}
            return Outcomes(objectives, failures, {"makespan": makespan, **some}, counted)

        return play

    def _lateness(self, ends: Floats) -> Floats:
        return np.where(self.dated, lateness(ends, self.model.shop.due[self.order]), 0.0)


def _wear(model: Model, i: int, work: Floats) -> _Wear:
    """``work`` is the operating time at the start, and at the end of each operation."""
    upkeep = model.upkeeps[i]
    cycles = [(each.age, each.factor) for each in upkeep.cycles]
    ages, factors = np.array(cycles or [(model.problem.machines[i].age, 1.0)]).T
    starts = np.append(0.0, upkeep.offsets)
    edges = np.union1d(work, starts[starts < work[-1]])
    cycle = np.searchsorted(starts, edges[:-1], side="right") - 1
    since = np.array([edges[:-1], edges[1:]]) - starts[cycle]
    operations = np.searchsorted(work, edges[:-1], side="right") - 1
    return _Wear((ages[cycle] + since).ravel(), factors[cycle], operations)


def failures_by(model: Model, i: int, work: Floats) -> Floats:
    """Return the failures that a machine expects by each of some operating times, from 0 on."""
    wear, lifetime = _wear(model, i, work), model.problem.machines[i].lifetime
    assert lifetime is not None
    starts, ends = np.split(lifetime.cumulative_hazard(wear.ages), 2)
    pieces = wear.factors * np.maximum(ends - starts, 0)
    return np.bincount(wear.operations + 1, pieces, len(work)).cumsum()


def _failures(block: Block, part: Part, wear: _Wear) -> tuple[Floats, Floats]:
    """Draw each run's count. Return it, and the share that is expected by each piece's end."""
    starts, ends = np.split(part.cumulative_hazard(block, wear.ages), 2, axis=1)
    expected = (wear.factors * np.maximum(ends - starts, 0)).cumsum(axis=1)
    total = expected[:, -1]
    counts = poisson_quantile(block.uniforms(part.stream, 0)[:, 0], total)
    return counts, expected / np.where(total > 0, total, 1)[:, None]


def _placed(block: Block, part: Part, wear: _Wear, counts: Floats, shares: Floats) -> Floats:
    """Return each run's failures at the start, and by the end of each operation.

    Given their number, a Poisson process's events are uniform in its cumulative hazard.
    """
    drawn, width = np.minimum(counts, _MOST_PLACED).astype(np.int64), wear.operations[-1] + 2
    rows = np.repeat(np.arange(block.size), drawn)
    places = np.arange(1, len(rows) + 1) - (drawn.cumsum() - drawn)[rows]
    luck = block.uniforms(part.stream, places, rows)
    # One search serves all runs, if each has a stretch of the line to itself.
    own = rows if len(shares) > 1 else 0
    ladder = (shares + 2 * np.arange(len(shares))[:, None]).ravel()
    pieces = np.searchsorted(ladder, luck + 2 * own) % shares.shape[1]
    cells = np.bincount(rows * width + wear.operations[pieces] + 1, minlength=block.size * width)
    stands_for = counts / np.maximum(drawn, 1)
    return np.asarray(cells.reshape(block.size, width).cumsum(axis=1) * stands_for[:, None])
