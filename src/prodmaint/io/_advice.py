"""The best PM age of one part, with what its fit leaves in doubt."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from prodmaint import InvalidInputError, lifetimes
from prodmaint._reader import columns
from prodmaint._show import words
from prodmaint.io import _fitted
from prodmaint.lifetimes import Interval, Lifetime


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
    region = uncertainty.region(life) if uncertainty else []
    ages = [best.age, *_best_ages(region, *case)] if region else []
    return Advice(life, *case, row, best, region, (min(ages), max(ages)) if ages else None)


def in_words(advice: Mapping[str, Advice], unit: str) -> list[str]:
    if len(advice) > 1:
        never: dict[str, list[str]] = {}
        for each, found in advice.items():
            never.setdefault(found.best.reason, []).append(each)
        lead = "Do PM at the ages below." if never.pop("", None) else "Do no PM."
        if any(found.ages for found in advice.values()):
            lead += " Low and high are the ends of a 95 % range, and a blank stands for no PM."
        return [
            lead,
            *(f"PM never pays for {words.listing(n)}: {why}." for why, n in never.items()),
        ]
    (found,) = advice.values()
    best = found.best
    each = unit.removesuffix("s") if unit.isalpha() else "unit of time"
    cost = f"That costs {words.amount(best.cost_rate)} for each {each}"
    if not best.pays:
        lead = f"Do no PM: {best.reason.replace('a service_life', '--service-life')}."
        if found.ages and math.isfinite(found.ages[0]):
            lead += (
                f" The records do not rule out that PM pays, from age {words.limit(found.ages[0])}."
            )
        return [lead, f"{cost}.", *_by_family(found)]
    lead = f"Do PM at age {words.amount(best.age)}."
    if found.ages:
        low, high = found.ages
        end = words.limit(high) if math.isfinite(high) else "no PM at all"
        lead += f" By the fit's uncertainty, its 95 % range is from {words.limit(low)} to {end}."
    return [lead, cost + _saving(found), *_by_family(found)]


def of_given(advice: Mapping[str, Advice], unit: str, every: float) -> list[str]:
    """Set PM at a given age beside the best."""
    each = unit.removesuffix("s") if unit.isalpha() else "unit of time"
    ours = np.sum([found.rates(every) for found in advice.values()], axis=0).tolist()
    best = np.sum([found.rates(found.best.age) for found in advice.values()], axis=0).tolist()
    own, least = (
        f"{words.amount(pm + failures)} for each {each}: PM {words.amount(pm)} and failures "
        f"{words.amount(failures)}"
        for pm, failures in (ours, best)
    )
    lead = (
        f"PM at age {words.amount(every)} costs {'all parts together ' * (len(advice) > 1)}{own}."
    )
    age = next(iter(advice.values())).best.age
    choice = "no PM" if math.isinf(age) else f"PM at age {words.amount(age)}"
    choice = "each part's own age, as below" if len(advice) > 1 else choice
    share = 100 * (1 - sum(best) / sum(ours)) if sum(ours) else 0
    doubted = " if the estimate is right" * any(found.unproven for found in advice.values())
    saves = f"That is {share:.1f} % less{doubted}." if share >= 0.05 else "That is no real saving."
    summary = [lead, f"The best choice is {choice}, which costs {least}. {saves}"]
    if len(advice) == 1 and (ages := next(iter(advice.values())).ages):
        inside = "inside" if ages[0] <= every <= ages[1] else "outside"
        low, high = (words.limit(end).replace("no limit", "no PM at all") for end in ages)
        summary.append(f"Your age lies {inside} the best one's 95 % range, from {low} to {high}.")
    return summary


def doubts(advice: Mapping[str, Advice], every: float | None) -> list[str]:
    """Say where the advice leans on a fit for more than its records show."""

    def of(names: list[str]) -> str:
        return f" for {words.listing(names, 10)}" if any(names) and len(advice) > 1 else ""

    found = []
    if poor := [name for name, each in advice.items() if each.row.get("poor_fit") == "yes"]:
        found.append(f"the fitted lifetime{of(poor)} does not follow its own records")
    if unproven := [name for name, each in advice.items() if each.unproven]:
        wear = all(_fitted.may_not_wear(advice[n].lifetime, advice[n].row) for n in unproven)
        found.append(
            f"the data do not show that PM pays{of(unproven)}: "
            + (
                "the shape may be 1 or below"
                if wear
                else "they allow lifetimes under which it does not"
            )
        )
    oldest = {name: each.row.get("oldest_age") or math.inf for name, each in advice.items()}
    ages = {n: max(_finite(each.best.age) or 0, every or 0) for n, each in advice.items()}
    if past := [name for name in advice if oldest[name] < ages[name]]:
        first = past[0]
        found.append(
            f"the advice{of(past)} looks past the data. PM{of(past[:1])} is at age "
            f"{words.amount(ages[first])}, but no unit was seen past "
            f"{words.amount(oldest[first])}, so it rests on the shape of the curve alone"
        )
    if lacking := [n for n, each in advice.items() if "oldest_age" in each.row and not each.ages]:
        found.append(f"the fit{of(lacking)} has no standard errors, so its age has no range")
    return found


def _saving(found: Advice) -> str:
    """Finish the sentence on the cost. A saving that the fit leaves open is not claimed."""
    if found.minimal or not found.without_pm:
        return "."
    saving, without = 1 - found.best.cost_rate / found.without_pm, words.amount(found.without_pm)
    if not (found.region and found.best.age):
        if found.unproven:
            return f", against {without} for running to failure, if the estimate is right."
        return f", {100 * saving:.1f} % less than the {without} of running to failure."
    costs = {"pm_cost": found.pm_cost, "failure_cost": found.failure_cost}
    shares = [
        lifetimes.age_replacement_rate(life, found.best.age, **costs)
        * life.mean
        / found.failure_cost
        for life in found.region
        if not _has_no_mean(life)
    ]
    shares.append(1 - saving)
    low, high = (100 * (1 - share) for share in (max(shares), min(shares)))
    if low < 0:
        loss = f"{-low:.0f} %" if low > -1000 else "many times"
        return (
            f", against {without} for running to failure, if the estimate is right. Within its "
            f"uncertainty, PM at this age may cost {high:.0f} % less, or {loss} more."
        )
    return (
        f", {100 * saving:.1f} % less than the {without} of running to failure. Within the fit's "
        f"uncertainty, it is {low:.0f} to {high:.0f} % less."
    )


def _by_family(found: Advice) -> list[str]:
    case = found.pm_cost, found.failure_cost, found.minimal, found.service_life
    others = [
        f"a {words.family(type(life).__name__)} lifetime gives "
        + (f"age {words.amount(age)}" if math.isfinite(age := _best(life, *case).age) else "no PM")
        for life in _fitted.rivals(found.row)
    ]
    return [f"Other families fit the records as well: {words.listing(others)}."] * bool(others)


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
