"""Failure records, reduced to the two things that a likelihood needs: failures and exposure."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from prodmaint import InfeasibleError
from prodmaint._base.errors import EntryError
from prodmaint.lifetimes import _columns
from prodmaint.lifetimes._distributions import Floats, Lifetime

_LARGEST_COUNT = 10**12
_POINTS = 200


class Brackets(NamedTuple):
    """Failures that an inspection found: so many between each low age and its high one."""

    lows: Floats
    highs: Floats
    counts: Floats


@dataclass(frozen=True)
class Records:
    """When units failed, and over which spans of age they were watched."""

    ages: Floats
    """The distinct ages of the failures that were seen to happen, in order."""
    failures: Floats
    """The number of failures at each of those ages."""
    starts: Floats
    ends: Floats
    units: Floats
    """The number of units watched from each start to its end."""
    censored: int
    repeated: bool
    found: Brackets
    """Their units count as watched up to the low age."""

    def points(self, lifetime: Lifetime) -> tuple[tuple[float, float], ...]:
        """Estimate the cumulative hazard at the ages of failure, as ``Fit.points`` describes."""
        # A unit that fails at the very age of its entry was at risk of that failure.
        starts = np.minimum(self.starts, np.nextafter(self.ends, 0))
        ages = np.union1d(self.ages, self.found.highs) if len(self.found.highs) else self.ages
        at_risk = self._units_below(starts, ages) - self._units_below(self.ends, ages)
        if len(self.found.highs):
            share = self._shares(ages, at_risk)
            kept = share > 1e-6 * share.max()
            ages, share = ages[kept], share[kept]
            hazard = np.cumsum(-np.log1p(-np.where(share < 1 - 1e-6, share, 0.5)))
        elif self.repeated:
            hazard = np.cumsum(self.failures / np.maximum(at_risk, 1))
        else:
            share = self.failures / np.maximum(at_risk, 1)
            half_step = -np.log1p(-share / 2)
            # Where all at risk fail, going on from mid-step leaves room for later entrants.
            step = -np.log1p(-np.where(share < 1, share, 0.5))
            hazard = np.cumsum(step) - step + half_step
        if self.starts.any():
            lows, highs, _ = self.found
            first, last = _stretches(np.append(self.starts, lows), np.append(self.ends, highs))
            unseen = lifetime.cumulative_hazard(first)
            unseen[1:] -= lifetime.cumulative_hazard(last[:-1])
            hazard += np.cumsum(unseen)[np.searchsorted(first, ages, "right") - 1]
        if len(ages) > _POINTS:
            # A probability plot stretches the earliest failures apart, so keep more of those.
            kept = np.unique(np.rint(np.linspace(0, 1, _POINTS) ** 3 * (len(ages) - 1)).astype(int))
            ages, hazard = ages[kept], hazard[kept]
        return tuple(zip(ages.tolist(), hazard.tolist(), strict=True))

    def _shares(self, ages: Floats, at_risk: Floats) -> Floats:
        """Return the share of survivors that fails at each age, by Turnbull's self-consistency.

        Each round spreads a bracket's failures over the ages in it, as the last round has them.
        """
        seen = np.zeros(len(ages))
        seen[np.searchsorted(ages, self.ages)] = self.failures
        first, end = (np.searchsorted(ages, bound, "right") for bound in self.found[:2])

        def covering(weights: Floats) -> Floats:
            steps = np.bincount(first, weights, len(ages) + 1)
            return np.cumsum(steps - np.bincount(end, weights, len(ages) + 1))[:-1]

        share = 1 / np.arange(len(ages) + 1.0, 1, -1)
        for _ in range(min(2000, 20 + 20_000_000 // (len(ages) + len(first)))):
            alive = np.append(1, np.cumprod(1 - np.minimum(share, 1 - 1e-9)))
            weights = self.found.counts / np.maximum(alive[first] - alive[end], 1e-12)
            spread = covering(weights)
            waiting = alive[:-1] * spread - covering(weights * alive[end])
            failing = seen - np.diff(alive) * spread
            before, share = share, np.clip(failing / np.maximum(at_risk + waiting, 1e-300), 0, 1)
            if np.abs(share - before).max() < 1e-9:
                break
        return share

    def _units_below(self, bounds: Floats, ages: Floats) -> Floats:
        """Count the units whose bound lies below each age."""
        if bounds.max() < ages[0]:
            return np.full_like(ages, self.units.sum())
        if (self.units == 1).all():  # A plain sort is several times quicker.
            return np.searchsorted(np.sort(bounds), ages).astype(float)
        order = np.argsort(bounds)
        totals = np.append(0, np.cumsum(self.units[order]))
        return totals[np.searchsorted(bounds[order], ages)]


def read(
    time: ArrayLike,
    failed: ArrayLike | None,
    count: ArrayLike | None,
    entry: ArrayLike | None,
    lower: ArrayLike | None,
    repeated: bool,
    free_shape: bool,
) -> Records:
    """Check the arguments of ``fit``, and refuse the records that no lifetime can be fitted to."""
    times = _columns.amounts("time", time)
    size = len(times)
    fails = np.ones(size, bool) if failed is None else _columns.flags("failed", failed, size)
    counts = np.ones(size) if count is None else _columns.amounts("count", count, size)
    whole = (counts == np.rint(counts)) & (counts <= _LARGEST_COUNT)
    _columns.require("count", counts, whole, f"be a whole number from 0 to {_LARGEST_COUNT:,}")
    entries = np.zeros(size) if entry is None else _columns.amounts("entry", entry, size)
    if (late := np.flatnonzero(entries > times)).size:
        requirement = f"be at most the record's time, {times[late[0]]}"
        raise EntryError("entry", int(late[0]), float(entries[late[0]]), requirement)

    censored = ~fails & (counts > 0)
    fails = fails & (counts > 0)
    if not fails.any():
        raise no_estimate("they hold no failure, so a longer life always fits them better")
    lows = times
    if lower is not None:
        lows = _columns.amounts("lower", lower, size)
        _columns.require("lower", lows, lows <= times, "be at most the record's time")
        lows = np.where(fails, np.maximum(lows, entries), times)
        if repeated:
            _columns.require("lower", lows, lows == times, "equal its time in a repeated fit")
    seen, hidden = fails & (lows == times), lows < times
    if count is None:
        ages, failures = np.unique(times[seen], return_counts=True)
    else:
        ages, which = np.unique(times[seen], return_inverse=True)
        failures = np.bincount(which, counts[seen])
    if (first := times[fails].min()) == 0:
        raise no_estimate(
            "a failure at time 0 makes the likelihood infinite or zero. Leave out units that were "
            "dead on arrival, or give the time more finely"
        )

    exposed = censored & (entries < times)
    if repeated:
        _check_watched(times, fails, entries[exposed], times[exposed])
    spans = np.flatnonzero(exposed if repeated else exposed | fails)
    starts, ends = entries[spans], lows[spans]
    if not (starts < ends).any():
        raise no_estimate(
            "no unit was ever seen working, so a shorter life always fits them better"
            if hidden.any()
            else "every entry equals its time, so no unit was watched for any time"
        )
    last = ends[starts < ends].max()
    # At that very age, late entries among inspections can still make some spread fit best.
    if free_shape and first >= last and not (first == last and hidden.any() and starts.any()):
        reason = (
            f"every failure could have come at age {first:g} and no unit is known to have outlived"
            " it"
            if hidden.any()
            else f"no failure comes before the largest time, {first:g}"
        )
        raise no_estimate(
            f"{reason}, so the fit only gets better as the lifetime narrows to that one age. It "
            "takes an earlier failure, a unit that has run for longer, or a known shape"
        )
    pairs, which = np.unique(lows[hidden] + 1j * times[hidden], return_inverse=True)
    found = Brackets(pairs.real, pairs.imag, np.bincount(which, counts[hidden]).astype(float))
    survivors = int(counts @ censored)
    return Records(
        ages, failures.astype(float), starts, ends, counts[spans], survivors, repeated, found
    )


def no_estimate(reason: str) -> InfeasibleError:
    return InfeasibleError(f"The records have no finite estimate: {reason}.")


def _check_watched(times: Floats, fails: _columns.Flags, starts: Floats, ends: Floats) -> None:
    if not len(starts):
        raise InfeasibleError(
            "A fit to repeated failures needs to know how long the units were watched. Add a "
            "censored record for each unit, or each cycle between PMs, whose time is the age at "
            "which its observation ended."
        )
    first, last = _stretches(starts, ends)
    stretch = np.searchsorted(first, times, "right") - 1
    watched = (stretch >= 0) & (times <= last[stretch])
    requirement = (
        "lie between the entry and the time of a censored record, since a repeated failure "
        "belongs to a unit that was being watched"
    )
    _columns.require("time", times, watched | ~fails, requirement)


def _stretches(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """Merge the spans that overlap; return the first and last ages of the stretches, in order."""
    starts, ends = np.sort(starts), np.sort(ends)
    gap = starts[1:] > ends[:-1]
    return starts[np.append(True, gap)], ends[np.append(gap, True)]
