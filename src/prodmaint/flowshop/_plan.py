"""A sequence with its timetable, in plain values."""

from dataclasses import dataclass
from typing import Literal

from prodmaint.flowshop._problem import Objective, Policy

StopKind = Literal["pm", "replacement"]


@dataclass(frozen=True)
class Operation:
    """A job on a machine. Any stop that interrupts it lies between its start and its end."""

    job: str
    start: float
    end: float


@dataclass(frozen=True)
class Stop:
    """A PM or a replacement."""

    kind: StopKind
    start: float
    end: float
    interrupts: str | None
    """The job that waits on the machine; None when the stop falls due just as a job ends."""


@dataclass(frozen=True)
class Cycle:
    """A machine's operating time between two stops."""

    length: float
    """As planned (T_i), although the work may run out before the last cycle does."""
    age: float
    """With ``factor``, the wear: the hazard at time t is factor times the new one at age + t."""
    factor: float
    reliability: float
    """The chance of no failure in the planned length."""


@dataclass(frozen=True)
class Timetable:
    """What one machine does."""

    machine: str
    operating_time: float
    operations: tuple[Operation, ...]
    """In sequence, without the jobs that skip the machine."""
    stops: tuple[Stop, ...]
    cycles: tuple[Cycle, ...]
    """One more than the stops, or none for a machine that gets no PM."""
    expected_failures: float | None
    """Over its operating time, under minimal repair; None without a lifetime."""


@dataclass(frozen=True)
class Delivery:
    """When a job leaves the line. Without a due date it has no tardiness."""

    job: str
    end: float
    due: float | None
    tardiness: float | None


@dataclass(frozen=True)
class Improvement:
    """A better objective than any before, and the effort spent by then."""

    iteration: int
    """0 for the start of the search."""
    evaluations: int
    objective: float


@dataclass(frozen=True)
class Convergence:
    """The course of a heuristic. An evaluation is one sequence valued, whole or partial."""

    iterations: int
    evaluations: int
    improvements: tuple[Improvement, ...]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A sequence of the jobs, and all that follows from it."""

    sequence: tuple[str, ...]
    policy: Policy
    objective: Objective
    """What the result's objective measures."""
    makespan: float
    tardiness: float
    """The total over the jobs, unweighted."""
    maintenance_cost: float
    expected_failures: float
    """The total over the machines that have a lifetime."""
    deliveries: tuple[Delivery, ...]
    """In sequence."""
    timetables: tuple[Timetable, ...]
    """In line order."""
    convergence: Convergence | None = None
    """None unless a heuristic made the plan."""
