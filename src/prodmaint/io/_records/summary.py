"""Fitted lifetimes in words."""

from collections.abc import Iterable, Mapping

import pandas as pd

from prodmaint._reader import columns
from prodmaint._show import words
from prodmaint.io._records.life_table import Lives
from prodmaint.lifetimes import Assessment, Fit

_WEAR = {
    True: "The data show wear-out{}: the interval for the shape lies above 1.",
    False: "The data do not show wear-out{}: the interval for the shape reaches down to 1 or "
    "below, so PM may not pay.",
}
_FEW_FAILURES = 4


def of_fits(
    fits: Mapping[str, Fit],
    lives: Lives,
    parts: Iterable[str],
    assessed: Mapping[str, Assessment],
    modes: bool,
) -> list[str]:
    first = next(iter(fits.values()))
    given = first.wears_out is None and first.shape_interval[0] == first.shape_interval[1]
    method = [_method(fits, modes)]
    if given:
        method.append("The shape was given, not fitted.")
    method += lives.notes
    if skipped := [name for name in parts if name not in fits]:
        method.append(f"There is no fit for {words.listing(skipped)}.")
    summary = [_decision(fits, lives.clock.time_unit, given), " ".join(method)]
    for wears, sentence in _WEAR.items():
        if names := [component for component, each in fits.items() if each.wears_out is wears]:
            summary.append(sentence.format(_for(names)))
    few = {name: fit.failures for name, fit in fits.items() if fit.failures <= _FEW_FAILURES}
    if few and not given:
        count = words.count(max(few.values()), "failure")
        amount = f"only {count}" if len(set(few.values())) == 1 else f"at most {count}"
        summary.append(
            f"With {amount}{_for(list(few))}, the records show little: go by the intervals, since "
            "the shape's estimate can be far off."
        )
    return summary if given or not assessed else [*summary, _comparison(fits, assessed)]


def misfits(label: str, fits: Mapping[str, Fit], assessed: Mapping[str, Assessment]) -> list[str]:
    """Say which fits stray from their records, and whether another family would do."""
    curve = "Kaplan–Meier curve"
    if next(iter(fits.values())).repeated:
        curve = "mean cumulative failures"
    poor = {n: each for n, each in assessed.items() if not each.families[_family(fits[n])].follows}
    hopeless = [n for n, each in poor.items() if not any(f.follows for f in each.families.values())]
    found = []
    if hopeless:
        none = (
            "none of the families fits" if len(poor[hopeless[0]].families) > 1 else "the fit misses"
        )
        found.append(
            f"{label}: {none} the {curve} of the records{_for(hopeless)}. They may mix modes of "
            "failure or kinds of unit, which a column mode or component would tell apart. Look at "
            "the figure before you plan with the fit."
        )
    advice: dict[str, list[str]] = {}
    for name, each in poor.items():
        following = [kind for kind, family in each.families.items() if family.follows]
        if following:
            choice = "best" if following[0] == next(iter(each.families)) else following[0]
            advice.setdefault(choice, []).append(name)
    return found + [
        f"{label}: the fit{_for(names)} strays from the {curve} of the records, and another family "
        f"does not. To take that one, add --lifetime {kind}."
        for kind, names in advice.items()
    ]


def families(assessed: Mapping[str, Assessment]) -> pd.DataFrame:
    return pd.DataFrame(
        {"component": name or None}
        | columns.lifetime_fields(family.lifetime)
        | {"aic": family.aic, "poor_fit": "no" if family.follows else "yes"}
        for name, each in assessed.items()
        for family in each.families.values()
    )


def of_ages(ages: pd.DataFrame, unit: str | None) -> str:
    if ages.empty:
        return "No unit is in service at the end of the log."
    if ages["component"].tolist() == ["unit"]:  # The records name no unit.
        age = words.amount(ages["age"].iloc[0])
        return f"The age at the end, in {unit}, is {age}. --out saves it as ages.csv."
    shown = [
        f"{' '.join(dict.fromkeys(filter(None, names)))} {words.amount(age)}"
        for *names, age in ages[["unit", "component", "age"]].head(8).itertuples(index=False)
    ]
    if len(ages) > len(shown):
        listed = f"{', '.join(shown)} and {len(ages) - len(shown)} more"
    else:
        listed = words.listing(shown)
    return f"The ages at the end, in {unit}: {listed}. --out saves them as ages.csv."


def _decision(fits: Mapping[str, Fit], time_unit: str | None, shape_given: bool) -> str:
    first = next(iter(fits.values()))
    kinds = {_family(fit) for fit in fits.values()}
    kind = f"{words.family(*kinds)} " if len(kinds) == 1 else ""
    level = f"{100 * first.confidence:g} %"
    unit = f" Ages and scales are in {time_unit}." if time_unit else ""
    if len(fits) > 1:
        lead = f"Use the {kind}lifetimes below for the {len(fits)} components.{unit}"
        return f"{lead} Low and high are the ends of {level} confidence intervals."

    def with_range(value: float, ends: tuple[float, float]) -> str:
        if shape_given and ends[0] == ends[1] == value:
            return f"{words.amount(value)} (as given)"
        return f"{words.amount(value)} ({words.limit(ends[0])} to {words.limit(ends[1])})"

    shape = with_range(first.lifetime.shape, first.shape_interval)
    scale = with_range(first.lifetime.scale, first.scale_interval)
    lead = f"Use a {kind}lifetime with shape {shape} and scale {scale}.{unit}"
    return f"{lead} The ranges are {level} confidence intervals."


def _method(fits: Mapping[str, Fit], modes: bool) -> str:
    repeated = next(iter(fits.values())).repeated
    model = "repeated failures under minimal repair" if repeated else "first failures"
    records = words.count(sum(fit.failures for fit in fits.values()), "failure")
    if not modes:  # Each mode would count the same survivors again.
        censored = sum(fit.censored for fit in fits.values())
        records += f" and {words.count(censored, 'censored record')}"
    return f"The fit is by maximum likelihood for {model}, from {records}."


def _comparison(fits: Mapping[str, Fit], assessed: Mapping[str, Assessment]) -> str:
    """Compare the families by AIC: in full for one component, and by the outcome for several."""
    outdone = [
        name for name, each in assessed.items() if _family(fits[name]) not in each.equally_good()
    ]
    switch = f"Another family fits clearly better{_for(outdone)}: to take it, add --lifetime best."
    if len(assessed) > 1:
        tied = [
            name
            for name, each in assessed.items()
            if name not in outdone and each.equally_good()[1:]
        ]
        sentences = [
            "The families are compared by AIC, Akaike's information criterion, in the report.",
            switch if outdone else "None fits clearly better than the one that is used.",
        ]
        if tied:
            sentences.append(f"The records{_for(tied)} cannot tell two or more of them apart.")
        return " ".join(sentences)
    (each,) = assessed.values()
    scores = [f"{words.family(kind)} {family.aic:.1f}" for kind, family in each.families.items()]
    tied = list(map(words.family, each.equally_good()))
    verdict = f"The records cannot tell {words.listing(tied)} apart." if tied[1:] else ""
    lead = f"By AIC, where less is better, the families score: {', '.join(scores)}."
    return f"{lead} {switch if outdone else verdict}".strip()


def _family(fit: Fit) -> str:
    return type(fit.lifetime).__name__.lower()


def _for(names: list[str]) -> str:
    return f" for {words.listing(names)}" if any(names) else ""
