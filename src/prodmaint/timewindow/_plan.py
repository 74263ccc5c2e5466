"""What a policy leads to, in plain values."""

from dataclasses import dataclass

from prodmaint.timewindow._problem import Policy
from prodmaint.timewindow._thresholds import Threshold


@dataclass(frozen=True)
class Estimate:
    """An expected value. Its standard error is None if it is exact."""

    mean: float
    std_error: float | None


@dataclass(frozen=True)
class CurvePoint:
    """The cost over the horizon with one window."""

    window: float
    cost: Estimate


@dataclass(frozen=True)
class Stop:
    """One stop of one simulated run."""

    time: float
    """The operating time so far."""
    failed: str | None
    """The component that gets a minimal repair, or None at a planned stop."""
    maintained: tuple[str, ...]
    """The components that get PM."""
    removed: tuple[str, ...]
    """The components that come off, in order."""
    duration: float
    cost: float


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A policy and its expected totals over the horizon."""

    policy: Policy
    """With every field filled in."""
    thresholds: tuple[Threshold, ...]
    """Each component under the policy's intervals."""
    horizon: float
    runs: int | None
    """The runs behind the estimates, or None if they are exact."""
    repair_cost: Estimate
    pm_cost: Estimate
    disassembly_cost: Estimate
    downtime_cost: Estimate
    stops: Estimate
    failures: Estimate
    """The stops that a failure causes. The others are planned."""
    pms: Estimate
    """The number of PMs, over all components."""
    downtime: Estimate
    availability: Estimate
    """The horizon, over the horizon plus the expected downtime."""
    first_stops: tuple[Stop, ...]
    """The start of one run, as an illustration. :func:`event_log` gives a whole run."""
    more_stops: bool
    """Whether that run has more stops than these."""
    curve: tuple[CurvePoint, ...] = ()
    """The windows that a search tried with the intervals of Eq. 2, on the search's own runs."""
