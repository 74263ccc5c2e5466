"""When each machine stops, on the clock of its own operating time (Chen 2015, Eqs. 1-5, 19, 20).

None of this depends on the sequence of the jobs.
"""

import math
from collections.abc import Iterator
from itertools import accumulate, chain, count, cycle, islice
from typing import NamedTuple

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.flowshop._plan import Cycle, StopKind
from prodmaint.flowshop._problem import MOST_CYCLES, Machine, Problem
from prodmaint.lifetimes import time_to_expect

# Two times this close, as a share of the whole, are one: 0.1 + 0.2 fits a cycle of 0.3.
ROUNDING = 1e-11


class Upkeep(NamedTuple):
    """The maintenance that a machine's work brings with it."""

    offsets: tuple[float, ...] = ()
    """The operating time at which each stop falls due."""
    kinds: tuple[StopKind, ...] = ()
    cycles: tuple[Cycle, ...] = ()
    expected_failures: float | None = None


class _Wear(NamedTuple):
    length: float
    age: float
    factor: float
    ends_with: StopKind = "pm"


def cycle_lengths(problem: Problem, machine: str, cycles: int) -> tuple[float, ...]:
    """Return the first cycle lengths T_i of the named machine, were it never replaced.

    They solve Eq. 5 under the problem's policy. A machine that gets no PM has none.
    """
    wanted = checks.whole("cycles", cycles, most=MOST_CYCLES)
    return tuple(wear.length for wear in islice(_wear(problem, _named(problem, machine)), wanted))


def life_cost_rates(problem: Problem, machine: str, cycles: int) -> tuple[float, ...]:
    """Return the cost per unit of time of a life of 1, 2, ... cycles (cr of Eq. 1)."""
    lengths = cycle_lengths(problem, machine, cycles)
    chosen = _named(problem, machine)
    return tuple(_rate(chosen, n, worked) for n, worked in enumerate(accumulate(lengths), 1))


def upkeep(problem: Problem, machine: Machine, work: float) -> Upkeep:
    """Return the cycles that cover a machine's work. No stop follows the last job."""
    if (lifetime := machine.lifetime) is None:
        return Upkeep()
    if lifetime.hazard_peak == 0 or work == 0:
        so_far, in_all = lifetime.cumulative_hazard([machine.age, machine.age + work]).tolist()
        return Upkeep(expected_failures=in_all - so_far)

    cycles, covered = [], 0.0
    for wear in chain(life(problem, machine, in_service=True), cycle(life(problem, machine))):
        cycles.append(wear)
        _check_last(problem, machine, cycles)
        if len(cycles) == 1:
            cycles[0] = wear._replace(length=wear.length - machine.age, age=wear.age + machine.age)
        if (covered := covered + cycles[-1].length) >= work * (1 - ROUNDING):
            break
    lengths, ages, factors = np.array([wear[:3] for wear in cycles]).T
    offsets = np.cumsum(lengths)[:-1]
    worked = np.diff(offsets, prepend=0, append=work)
    before, after = lifetime.cumulative_hazard(ages), lifetime.cumulative_hazard(ages + worked)
    if len(endless := np.flatnonzero(np.isinf(after))):
        wanted = f"be higher: cycle {endless[0] + 1} runs past the end of the machine's life"
        raise InvalidInputError("threshold", machine.threshold, wanted, f"machine {machine.name!r}")
    reliabilities = np.exp(-factors * (lifetime.cumulative_hazard(ages + lengths) - before))
    return Upkeep(
        tuple(offsets.tolist()),
        tuple(wear.ends_with for wear in cycles[:-1]),
        tuple(map(Cycle, *np.array([lengths, ages, factors, reliabilities]).tolist())),
        float(factors @ (after - before)),
    )


def _named(problem: Problem, name: str) -> Machine:
    machines = {machine.name: machine for machine in problem.machines}
    return machines[checks.one_of("machine", name, machines)]


def _wear(problem: Problem, machine: Machine, in_service: bool = False) -> Iterator[_Wear]:
    """Yield the cycles of a machine that gets PM for ever (Eqs. 2, 19 and 20).

    They start from new. ``in_service``, the cycle after its ``pms`` is the one that it is in now.
    """
    if machine.lifetime is None or machine.threshold is None or machine.lifetime.hazard_peak == 0:
        return
    length, age, factor = 0.0, 0.0, 1.0
    for done in count():
        running = in_service and done == machine.pms
        if running and machine.residual_age is not None:
            age = machine.residual_age
        if done == 0 or problem.policy == "aperiodic":
            length = time_to_expect(machine.lifetime, -math.log(machine.threshold) / factor, age)
            if problem.floor_cycles:
                length = float(math.floor(length * (1 + ROUNDING)))
        lasted = max(length, machine.age) if running else length
        yield _Wear(lasted, age, factor)
        if not problem.accumulate:
            age, factor = 0.0, 1.0
        age += problem.age_reduction * lasted
        factor *= 1 + problem.hazard_increase * done


def life(problem: Problem, machine: Machine, in_service: bool = False) -> Iterator[_Wear]:
    """Yield the cycles up to the replacement, which may never come.

    They are those of a new machine, or ``in_service`` those from the one that it is in now.
    """
    cycles, past = _wear(problem, machine, in_service), machine.pms if in_service else 0
    current, worked = next(cycles), 0.0
    for n, following in enumerate(cycles, 1):
        worked += current.length
        if machine.cycles_per_life is None:
            # One more cycle raises cr exactly when its own cost rate is above cr.
            span = following.length + machine.pm_duration
            worn_out = worked > 0 and machine.pm_cost > span * _rate(machine, n, worked)
        else:
            worn_out = n >= machine.cycles_per_life
        if n > past:
            if worn_out and problem.policy == "aperiodic":
                yield current._replace(ends_with="replacement")
                return
            yield current
        current = following


def _rate(machine: Machine, n: int, worked: float) -> float:
    span = worked + n * machine.pm_duration
    return (n * machine.pm_cost + machine.replacement_cost) / span if span else math.inf


def _check_last(problem: Problem, machine: Machine, cycles: list[_Wear]) -> None:
    """Refuse a cycle with which the work would never be done."""
    owner, last = f"machine {machine.name!r}", cycles[-1]
    if last.length == 0:
        cures = ["lower the threshold"]
        if problem.floor_cycles:
            cures.append("use a smaller unit of time or turn off floor_cycles")
        if len(cycles) > 1:
            cures.append("replace the machine sooner with cycles_per_life")
        fault = "floors to zero" if problem.floor_cycles else "has length zero"
        advice = ", or ".join(cures)
        wanted = f"leave time to work, and cycle {len(cycles)} {fault}: {advice}"
        raise InvalidInputError("threshold", machine.threshold, wanted, owner)
    if len(cycles) > MOST_CYCLES:
        wanted = f"let the work be done in {MOST_CYCLES:,} cycles (check the units of time)"
        raise InvalidInputError("threshold", machine.threshold, wanted, owner)
    if last.factor > 1e100:
        wanted = f"not multiply the hazard by more than 1e100, as it does in cycle {len(cycles)}"
        field = "accumulate" if problem.accumulate else "hazard_increase"
        raise InvalidInputError(field, getattr(problem, field), wanted, owner)
