"""The best PM ages in words."""

import math
from collections.abc import Mapping

import numpy as np

from prodmaint._show import words
from prodmaint.io import _fitted
from prodmaint.io._advice import Advice
from prodmaint.lifetimes import fading_hazard


def of_best(advice: Mapping[str, Advice], unit: str) -> list[str]:
    if len(advice) > 1:
        return _of_several(advice)
    (found,) = advice.values()
    cost = f"That costs {words.amount(found.best.cost_rate)} for each {_one(unit)}"
    if not found.best.pays:
        return [_no_pm(found), f"{cost}.", *_by_family(found)]
    lead = f"Do PM at age {words.amount(found.best.age)}."
    if found.ages:
        low, high = words.limit(found.ages[0]), _end_of_range(found.ages[1])
        lead += f" By the fit's uncertainty, its 95 % range is from {low} to {high}."
    return [lead, cost + _saving(found), *_by_family(found)]


def of_given(advice: Mapping[str, Advice], unit: str, every: float) -> list[str]:
    """Set PM at a given age beside the best."""
    given = np.sum([found.rates(every) for found in advice.values()], axis=0).tolist()
    best = np.sum([found.rates(found.best.age) for found in advice.values()], axis=0).tolist()
    first, *others = advice.values()
    if others:
        whose, choice = "all parts together ", "each part's own age, as below"
    elif first.best.pays:
        whose, choice = "", f"PM at age {words.amount(first.best.age)}"
    else:
        whose, choice = "", "no PM"
    share = 100 * (1 - sum(best) / sum(given)) if sum(given) else 0
    doubt = " if the estimate is right" if any(found.unproven for found in advice.values()) else ""
    saves = f"That is {share:.1f} % less{doubt}." if share >= 0.05 else "That is no real saving."
    summary = [
        f"PM at age {words.amount(every)} costs {whose}{_rates(given, unit)}.",
        f"The best choice is {choice}, which costs {_rates(best, unit)}. {saves}",
    ]
    if not others and first.ages:
        inside = "inside" if first.ages[0] <= every <= first.ages[1] else "outside"
        low, high = map(_end_of_range, first.ages)
        summary.append(f"Your age lies {inside} the best one's 95 % range, from {low} to {high}.")
    return summary


def doubts(advice: Mapping[str, Advice], every: float | None) -> list[str]:
    """Say where the advice leans on a fit for more than its records show."""
    found = []
    if poor := [name for name, part in advice.items() if part.row.get("poor_fit") == "yes"]:
        found.append(f"the fitted lifetime{_for(poor, advice)} does not follow its own records")
    if unproven := [name for name, part in advice.items() if part.unproven]:
        reason = "they allow lifetimes under which it does not"
        if all(_fitted.may_not_wear(advice[name].lifetime, advice[name].row) for name in unproven):
            reason = "the shape may be 1 or below"
        found.append(f"the data do not show that PM pays{_for(unproven, advice)}: {reason}")
    found += _past_the_data(advice, every)
    lacking = [name for name, part in advice.items() if "oldest_age" in part.row and not part.ages]
    if lacking:
        found.append(
            f"the fit{_for(lacking, advice)} has no standard errors, so its age has no range"
        )
    return found


def _past_the_data(advice: Mapping[str, Advice], every: float | None) -> list[str]:
    oldest = {name: part.row.get("oldest_age") or math.inf for name, part in advice.items()}
    ages = {
        name: max(part.best.age if part.best.pays else 0, every or 0)
        for name, part in advice.items()
    }
    if not (past := [name for name in advice if oldest[name] < ages[name]]):
        return []
    first = past[0]
    return [
        f"the advice{_for(past, advice)} looks past the data. PM{_for([first], advice)} is at age "
        f"{words.amount(ages[first])}, but no unit was seen past "
        f"{words.amount(oldest[first])}, so it rests on the shape of the curve alone"
    ]


def _of_several(advice: Mapping[str, Advice]) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for name, found in advice.items():
        by_reason.setdefault(_reason(found), []).append(name)
    lead = "Do PM at the ages below." if by_reason.pop("", None) else "Do no PM."
    if any(found.ages for found in advice.values()):
        lead += " Low and high are the ends of a 95 % range, and a blank stands for no PM."
    never = [
        f"PM never pays for {words.listing(names)}: {why}." for why, names in by_reason.items()
    ]
    return [lead, *never]


def _reason(found: Advice) -> str:
    if found.best.reason == fading_hazard():
        return fading_hazard("--service-life")
    return found.best.reason


def _no_pm(found: Advice) -> str:
    lead = f"Do no PM: {_reason(found)}."
    if found.ages and math.isfinite(found.ages[0]):
        lead += f" The records do not rule out that PM pays, from age {words.limit(found.ages[0])}."
    return lead


def _saving(found: Advice) -> str:
    """Finish the sentence on the cost. A saving that the fit leaves open is not claimed."""
    if found.minimal or not found.without_pm:
        return "."
    saving, without = 1 - found.best.cost_rate / found.without_pm, words.amount(found.without_pm)
    if not (found.region and found.best.age):
        if found.unproven:
            return f", against {without} for running to failure, if the estimate is right."
        return f", {100 * saving:.1f} % less than the {without} of running to failure."
    savings = [*found.savings(), saving]
    low, high = 100 * min(savings), 100 * max(savings)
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
    others = []
    for life in _fitted.rivals(found.row):
        age = found.best_age_for(life)
        gives = f"age {words.amount(age)}" if math.isfinite(age) else "no PM"
        others.append(f"a {words.family(type(life).__name__)} lifetime gives {gives}")
    return [f"Other families fit the records as well: {words.listing(others)}."] if others else []


def _rates(rates: list[float], unit: str) -> str:
    pm, failures = rates
    return (
        f"{words.amount(pm + failures)} for each {_one(unit)}: PM {words.amount(pm)} and failures "
        f"{words.amount(failures)}"
    )


def _one(unit: str) -> str:
    return unit.removesuffix("s") if unit.isalpha() else "unit of time"


def _end_of_range(age: float) -> str:
    return words.limit(age) if math.isfinite(age) else "no PM at all"


def _for(names: list[str], advice: Mapping[str, Advice]) -> str:
    return f" for {words.listing(names, 10)}" if any(names) and len(advice) > 1 else ""
