"""The best PM age of one part, with what its fit leaves in doubt."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from prodmaint import InvalidInputError, lifetimes
from prodmaint._reader import columns
from prodmaint.io import _fitted
from prodmaint.lifetimes import Interval, Lifetime

# From so many failures on, the standard errors alone give a range its confidence.
_ENOUGH_FAILURES = 10


@dataclass(frozen=True)
class Advice:
    lifetime: Lifetime
    pm_cost: float
    failure_cost: float
    minimal: bool
    service_life: float | None
    row: _fitted.Row
    best: Interval
    region: Sequence[Lifetime]
    """The edge of the fit's 95 % confidence region. It is empty if the table has no uncertainty."""
    ages: tuple[float, float] | None
    """The least and the greatest best age over that region. Infinity stands for no PM."""

    @property
    def without_pm(self) -> float:
        return self.failure_cost / self.lifetime.mean

    @property
    def unproven(self) -> bool:
        """Whether PM pays by the estimate, but not under every lifetime that the records allow."""
        open_ended = self.ages is not None and math.isinf(self.ages[1])
        return self.best.pays and (open_ended or _fitted.may_not_wear(self.lifetime, self.row))

    def best_age_for(self, life: Lifetime) -> float:
        """Return the best age if the part had another lifetime."""
        return _best(life, self.pm_cost, self.failure_cost, self.minimal, self.service_life).age

    def savings(self) -> list[float]:
        """Return the share that PM at the best age saves, under each lifetime of the region."""
        costs = {"pm_cost": self.pm_cost, "failure_cost": self.failure_cost}
        savings = []
        for life in self.region:
            if not _has_no_mean(life):
                rate = lifetimes.age_replacement_rate(life, self.best.age, **costs)
                savings.append(1 - rate * life.mean / self.failure_cost)
        return savings

    def rates(self, age: float) -> tuple[float, float]:
        """Return what PMs and failures cost for each unit of time, with PM at an age."""
        if age in (0, math.inf):
            return 0.0, self.best.cost_rate
        life = self.lifetime
        if self.minimal:
            return self.pm_cost / age, self.failure_cost * life.cumulative_hazard(age) / age
        failed, cycle = -math.expm1(-life.cumulative_hazard(age)), life.limited_mean(age)
        return self.pm_cost * life.survival(age) / cycle, self.failure_cost * failed / cycle

    def fields(self, every: float | None) -> dict[str, Any]:
        found = {"age": _finite(self.best.age), "cost_rate": self.best.cost_rate}
        if every is not None:
            if math.isinf(rate := sum(self.rates(every))):
                raise InvalidInputError(
                    "every", every, "give a finite cost (is it in the scale's unit?)"
                )
            return {"age": every, "cost_rate": rate} | {f"best_{k}": v for k, v in found.items()}
        if "shape_error" not in self.row:
            return found
        low, high = self.ages or (math.inf, math.inf)
        return found | {"age_low": _finite(low), "age_high": _finite(high)}


def advise(row: _fitted.Row, minimal: bool, service_life: float | None) -> Advice:
    life = columns.lifetime(row["lifetime"], row["shape"], row["scale"])
    case = row["pm_cost"], row["failure_cost"], minimal, service_life
    best, uncertainty = _best(life, *case), _fitted.uncertainty(row)
    if uncertainty is None:
        return Advice(life, *case, row, best, [], None)
    few = uncertainty.failures < _ENOUGH_FAILURES
    region = uncertainty.region(life, reach=_widest_shape(life, row) if few else None)
    ages = [best.age, *_best_ages(region, *case)]
    if _fitted.may_not_wear(life, row):
        ages.append(math.inf)
    return Advice(life, *case, row, best, region, (min(ages), max(ages)))


def _widest_shape(life: Lifetime, row: _fitted.Row) -> float | None:
    """Return the end of the shape's interval that spreads the lives most, if it has one."""
    end = row.get("shape_high") if isinstance(life, lifetimes.Lognormal) else row.get("shape_low")
    return end if end is not None and 0 < end < math.inf else None


def _best(
    life: Lifetime, pm: float, failure: float, minimal: bool, service_life: float | None
) -> Interval:
    if not minimal:
        return lifetimes.age_replacement_interval(life, pm_cost=pm, failure_cost=failure)
    return lifetimes.minimal_repair_interval(
        life, pm_cost=pm, repair_cost=failure, service_life=service_life
    )


def _best_ages(
    lives: Sequence[Lifetime], pm: float, failure: float, minimal: bool, service_life: float | None
) -> list[float]:
    if service_life is not None or not lifetimes.has_closed_form(lives[0]):
        return [_on_a_grid(life, pm, failure, minimal, service_life) for life in lives]
    if minimal:
        found = lifetimes.minimal_repair_intervals(lives, pm_cost=pm, repair_cost=failure)
    else:
        found = lifetimes.age_replacement_intervals(lives, pm_cost=pm, failure_cost=failure)
    return list(found.ages.tolist())


def _on_a_grid(
    life: Lifetime, pm: float, failure: float, minimal: bool, service_life: float | None
) -> float:
    """Return the best age to three digits, many times sooner than a root finder would."""
    if not pm or not failure or _has_no_mean(life):
        return math.inf if pm else _best(life, pm, failure, minimal, service_life).age
    last = service_life or 25 * life.mean  # A PM that is later than this counts as none.
    ages = np.geomspace(1e-12 * last, last, 120)
    for _ in range(3):
        failures = life.cumulative_hazard(ages)
        if minimal:
            rates = (pm + failure * failures) / ages
        else:
            rates = (pm - (failure - pm) * np.expm1(-failures)) / life.limited_mean(ages)
        n = int(rates.argmin())
        age, ages = ages[n], np.linspace(ages[max(n - 1, 0)], ages[min(n + 1, len(ages) - 1)], 30)
    if not minimal:
        without = failure / life.mean
    else:
        without = failure * (
            life.cumulative_hazard(last) / last if service_life else life.hazard_limit
        )
    return float(age) if rates[n] < without * (1 - 1e-9) else math.inf


def _has_no_mean(life: Lifetime) -> bool:
    """Say whether a lifetime on the edge of a wide region has a mean beyond any float."""
    return life.shape > 25 if isinstance(life, lifetimes.Lognormal) else life.shape < 0.01


def _finite(age: float) -> float | None:
    return age if math.isfinite(age) else None
