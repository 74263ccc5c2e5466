"""How far a fit can be trusted: its uncertainty, its rivals, and whether it follows the records."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from prodmaint import InfeasibleError
from prodmaint.lifetimes import _records
from prodmaint.lifetimes._distributions import Floats, Lifetime
from prodmaint.lifetimes._fit import FAMILIES, Fit, estimate
from prodmaint.lifetimes._uncertainty import Uncertainty

# Families whose AIC is within this of the least fit about equally well.
_SAME_AIC = 2.0
_MOST_CELLS, _FEWEST_IN_CELL = 10, 4
_SIGNIFICANCE = 0.01
# With many records any difference is significant. It must also amount to this deviance for each
# failure, which is a hazard that is off by about a seventh.
_NOTABLE_DEVIANCE = 0.02


@dataclass(frozen=True)
class Family:
    """The best lifetime of one family."""

    lifetime: Lifetime
    aic: float
    """Akaike's information criterion. The less, the better the fit."""
    follows: bool
    """False if a test finds that it strays from the records' own curve."""


@dataclass(frozen=True)
class Assessment:
    families: Mapping[str, Family]
    """Those that have an estimate, the best first. With a given shape there is just the one."""
    uncertainty: Uncertainty | None
    """None where the likelihood has no clear peak."""
    oldest_age: float
    """The greatest age at which a unit was seen, working or failed."""

    def equally_good(self) -> list[str]:
        """Return the best family, and those that fit about as well."""
        least = min(each.aic for each in self.families.values())
        return [name for name, each in self.families.items() if each.aic <= least + _SAME_AIC]

    def rivals(self, own: str) -> dict[str, Lifetime]:
        return {name: self.families[name].lifetime for name in self.equally_good() if name != own}


def assess(fit: Fit, **data: Any) -> Assessment:
    """Assess a fit, given the records from which it was made, as :func:`fit` takes them."""
    free = fit.shape_interval[0] < fit.shape_interval[1]
    columns: dict[str, Any] = dict.fromkeys(("failed", "count", "entry", "lower")) | data
    records = _records.read(**columns, repeated=fit.repeated, free_shape=free)
    own = type(fit.lifetime).__name__.lower()
    found = {own: (fit.lifetime, fit.log_likelihood)}
    if free:
        for name in FAMILIES.keys() - found.keys():
            with suppress(InfeasibleError):
                best = estimate(records, name, None)
                found[name] = best.lifetime, best.log_likelihood
    parameters = 2 if free else 1
    families = {
        name: Family(life, 2 * parameters - 2 * value, _follows(records, life, parameters))
        for name, (life, value) in sorted(found.items(), key=lambda pair: (-pair[1][1], pair[0]))
    }
    oldest = max(records.ends.max(), records.found.highs.max(initial=0))
    return Assessment(families, fit.uncertainty, float(oldest))


def _follows(records: _records.Records, life: Lifetime, parameters: int) -> bool:
    """Test whether the failures come at the ages at which the lifetime expects them.

    The ages are cut into cells of about equally many failures. The Kaplan-Meier curve falls in each
    by what was observed there, and the fit by what it expects of the units at risk. The deviance
    between the two is about chi-squared.
    """
    lows, highs, counts = records.found
    ages, which = np.unique(np.append(records.ages, highs), return_inverse=True)
    running = np.bincount(which, np.append(records.failures, counts)).cumsum()
    cells = int(min(running[-1] // _FEWEST_IN_CELL, _MOST_CELLS))
    lasts = np.unique(np.searchsorted(running, running[-1] * np.arange(1, cells) / max(cells, 1)))
    lasts = lasts[lasts < len(ages) - 1]
    if (freedom := len(lasts) + 1 - parameters) < 1:
        return True
    # An edge lies at an inspection, or else half-way between two failures.
    edges = np.where(np.isin(ages[lasts], highs), ages[lasts], (ages[lasts] + ages[lasts + 1]) / 2)
    bounds = life.cumulative_hazard(edges)

    def by_cell(starts: Floats, ends: Floats, weights: Floats) -> Floats:
        first, last = life.cumulative_hazard(starts), life.cumulative_hazard(ends)
        upto = [weights @ (np.minimum(last, top) - np.minimum(first, top)) for top in bounds]
        return np.diff([0, *upto, weights @ (last - first)])

    expected = by_cell(records.starts, records.ends, records.units)
    cell = np.searchsorted(edges, records.ages)
    observed = np.bincount(cell, records.failures, len(expected)).astype(float)
    if len(counts):
        # This splits the score of an inspection's failure as that of a seen one is split.
        within = np.maximum(life.cumulative_hazard(highs) - life.cumulative_hazard(lows), 1e-300)
        shares = by_cell(lows, highs, counts / within)
        observed = observed + shares
        expected += shares - by_cell(lows, highs, counts / np.expm1(np.minimum(within, 700)))
    deviance = 2 * float(special.kl_div(observed, np.maximum(expected, 1e-300)).sum())
    strays = special.chdtrc(freedom, deviance) < _SIGNIFICANCE
    return not (strays and deviance > _NOTABLE_DEVIANCE * running[-1])
