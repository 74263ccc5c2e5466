"""What a policy leads to, in plain values."""

from dataclasses import dataclass

from prodmaint.timewindow._problem import Policy
from prodmaint.timewindow._thresholds import Threshold


@dataclass(frozen=True)
class Estimate:
    """An expected value. Its standard error is None if it is exact."""

    mean: float
    """The value, exact or as the mean of the runs."""
    std_error: float | None
    """The standard error of that mean."""


@dataclass(frozen=True)
class CurvePoint:
    """The cost over the horizon with one window."""

    window: float
    """The length of the window, W."""
    cost: Estimate
    """The expected total cost."""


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
    """For its repair, PMs and disassembly together."""
    cost: float
    """All that it costs, downtime included."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A policy and its expected totals over the horizon."""

    policy: Policy
    """With every field filled in."""
    thresholds: tuple[Threshold, ...]
    """Each component under the policy's intervals."""
    horizon: float
    """The operating time that the totals cover."""
    runs: int | None
    """The runs behind the estimates, or None if they are exact."""
    repair_cost: Estimate
    """Of the minimal repairs, without their downtime and disassembly."""
    pm_cost: Estimate
    """Of the PMs, without their downtime and disassembly."""
    disassembly_cost: Estimate
    """Of taking components off, without its downtime."""
    downtime_cost: Estimate
    """Of all the time for which the machine stands still."""
    stops: Estimate
    """The number of stops, planned or not."""
    failures: Estimate
    """The stops that a failure causes. The others are planned."""
    pms: Estimate
    """The number of PMs, over all components."""
    downtime: Estimate
    """The time spent on repair, PM and disassembly."""
    availability: Estimate
    """The horizon, over the horizon plus the expected downtime."""
    first_stops: tuple[Stop, ...]
    """The start of one run, as an illustration. :func:`event_log` gives a whole run."""
    more_stops: bool
    """Whether that run has more stops than these."""
    curve: tuple[CurvePoint, ...] = ()
    """The windows that a search tried with the intervals of Eq. 2, on the search's own runs."""
