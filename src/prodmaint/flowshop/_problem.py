"""The jobs, the machines, and the rules by which the machines are maintained."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Literal, get_args

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._base.noted import Noted
from prodmaint.lifetimes import Lifetime, check_age

Policy = Literal["aperiodic", "periodic"]
Objective = Literal["profit", "makespan", "tardiness"]

MOST_CYCLES = 100_000


@dataclass(frozen=True)
class Job:
    """An order that passes down the line. The makespan needs only its name and its times."""

    name: str
    """Unique among the jobs."""
    times: Sequence[float]
    """Its time on each machine, in line order (it). At 0 it skips the machine without queueing."""
    _: KW_ONLY
    due: float | None = None
    """When it should leave the line (dt)."""
    unit_cost: float = 0
    """What a unit of its processing time costs (pc)."""
    unit_value: float = 0
    """What a unit of its processing time earns (pv)."""
    tardiness_cost: float = 0
    """The cost of each unit of time by which it is late (dc)."""
    under_way: bool = False
    """Whether it has started. Such jobs go first, as they are listed, and their ``times`` are
    those that they still need. Not in the paper."""

    def __post_init__(self) -> None:
        owner = f"job {checks.text('name', self.name, 'a job')!r}"
        times = tuple(
            checks.non_negative(f"times[{position}]", time, owner)
            for position, time in enumerate(checks.sequence("times", self.times, owner))
        )
        object.__setattr__(self, "times", times)
        amounts = ("unit_cost", "unit_value", "tardiness_cost")
        checks.fields(self, checks.non_negative, *amounts, owner=owner)
        checks.instance("under_way", self.under_way, bool, owner)
        if self.due is not None:
            checks.fields(self, checks.finite, "due", owner=owner)


@dataclass(frozen=True)
class Machine:
    """A station of the line. It is never stopped if it has no lifetime, or does not wear out."""

    name: str
    """Unique among the machines."""
    lifetime: Lifetime | None = None
    """The time to the first failure of the new machine, in operating time."""
    _: KW_ONLY
    threshold: float | None = None
    """The reliability at which a cycle ends (R_f). A lifetime needs one."""
    pm_duration: float = 0
    """The time that one PM takes (PMT)."""
    pm_cost: float = 0
    """The cost of one PM (PMC)."""
    replacement_duration: float = 0
    """The time that one replacement takes (RT)."""
    replacement_cost: float = 0
    """The cost of one replacement (RC)."""
    cycles_per_life: int | None = None
    """The cycle at whose end the machine is replaced (N). None leaves the choice to Eq. 1."""
    age: float = 0
    """The operating time since its last PM, or else since it was new. Its first cycle has that
    much less to go, and if it is overdue, it stops at time 0. Not in the paper."""
    pms: int = 0
    """The PMs that it has had since it was new or last replaced. Not in the paper."""
    residual_age: float | None = None
    """The age that those PMs have left behind (A_i). None takes them to have been on time."""
    repair_duration: float = 0
    """The time that one minimal repair takes. Only :func:`simulate` counts it."""
    repair_cost: float = 0
    """The cost of one minimal repair. Only :func:`simulate` counts it."""

    def __post_init__(self) -> None:
        owner = f"machine {checks.text('name', self.name, 'a machine')!r}"
        amounts = ("pm_duration", "pm_cost", "replacement_duration", "replacement_cost", "age")
        repairs = ("repair_duration", "repair_cost")
        checks.fields(self, checks.non_negative, *amounts, *repairs, owner=owner)
        checks.fields(self, checks.whole, "pms", owner=owner, least=0, most=MOST_CYCLES)
        if self.residual_age is not None:
            checks.fields(self, checks.non_negative, "residual_age", owner=owner)
            if self.residual_age and not self.pms:
                wanted = "be left out, since pms is 0"
                raise InvalidInputError("residual_age", self.residual_age, wanted, owner)
        if self.cycles_per_life is not None:
            checks.fields(self, checks.whole, "cycles_per_life", owner=owner)
        if self.lifetime is not None or self.threshold is not None:
            checks.instance("lifetime", self.lifetime, Lifetime, owner)
            if not 0 < checks.finite("threshold", self.threshold, owner) < 1:
                raise InvalidInputError("threshold", self.threshold, "lie between 0 and 1", owner)
            checks.fields(self, checks.finite, "threshold", owner=owner)
        if self.lifetime is not None:
            check_age(self.lifetime, self.age + (self.residual_age or 0), owner)


@dataclass(frozen=True)
class Problem(Noted):
    """Jobs that are all ready at time 0, on a line of machines.

    Args:
        jobs: Each with a time for every machine.
        machines: In line order.
        policy: ``aperiodic`` ends every cycle at the threshold, and replaces worn machines.
            ``periodic`` repeats the first cycle's length and replaces nothing; the machines wear
            all the same.
        objective: ``profit``, to maximise; or, to minimise, ``makespan`` or ``tardiness``. That is
            the cost of tardiness and maintenance, which needs each job's ``tardiness_cost``.
        age_reduction: The share of a cycle's length that its PM leaves behind as age (a).
        hazard_increase: The step of Eq. 19: the i-th PM multiplies the hazard by
            b = 1 + step (i - 1).
        accumulate: Whether each PM acts on the hazard of the cycle before, as Eq. 2 is printed, or
            on that of the new machine, as the paper's tables are computed.
        floor_cycles: Whether a cycle's length is rounded down to a whole number (Eq. 20).
        tail: ``paper`` ends with the last job. ``ongoing`` has work go on: the objective then
            charges for the wear that is left, and for the delay to as many typical jobs again.
    """

    jobs: Sequence[Job]
    machines: Sequence[Machine]
    _: KW_ONLY
    policy: Policy = "aperiodic"
    objective: Objective = "profit"
    age_reduction: float = 0.1
    hazard_increase: float = 0.1
    accumulate: bool = False
    floor_cycles: bool = True
    tail: Literal["paper", "ongoing"] = "paper"

    def __post_init__(self) -> None:
        checks.fields(self, checks.named, "jobs", kind=Job)
        checks.fields(self, checks.named, "machines", kind=Machine)
        checks.one_of("policy", self.policy, ("aperiodic", "periodic"))
        checks.one_of("objective", self.objective, get_args(Objective))
        checks.one_of("tail", self.tail, ("paper", "ongoing"))
        checks.fields(self, checks.non_negative, "age_reduction", "hazard_increase")
        if self.age_reduction > 1:
            raise InvalidInputError("age_reduction", self.age_reduction, "be at most 1")
        for switch in ("accumulate", "floor_cycles"):
            checks.instance(switch, getattr(self, switch), bool)
        for job in self.jobs:
            owner = f"job {job.name!r}"
            if len(job.times) != len(self.machines):
                wanted = f"have one entry for each of the {len(self.machines)} machines"
                raise InvalidInputError("times", job.times, wanted, owner)
            if job.due is None and self.objective != "makespan":
                wanted = f"be given when the objective is {self.objective}"
                raise InvalidInputError("due", None, wanted, owner)

    @cached_property
    def _upkeeps(self) -> dict[int, Any]:
        """The machines' cycles by position, as far as ``_shop.py`` has laid them out."""
        return {}
