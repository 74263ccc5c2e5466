"""Fitted lifetimes in words."""

from collections.abc import Mapping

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


def of_fits(
    fits: Mapping[str, Fit],
    lives: Lives,
    parts: Mapping[str, str],
    assessed: Mapping[str, Assessment],
    modes: bool,
) -> list[str]:
    first = next(iter(fits.values()))
    kinds = {_family(each) for each in fits.values()}
    kind = f"{words.family(*kinds)} " if len(kinds) == 1 else ""
    level = f"{100 * first.confidence:g} %"
    given = first.wears_out is None and first.shape_interval[0] == first.shape_interval[1]
    unit = f" Ages and scales are in {lives.clock.time_unit}." * bool(lives.clock.time_unit)
    if len(fits) == 1:
        shape, scale = (
            f"{words.amount(value)} (as given)"
            if ends[0] == ends[1] == value and given
            else "{} ({} to {})".format(words.amount(value), *map(words.limit, ends))
            for value, ends in (
                (first.lifetime.shape, first.shape_interval),
                (first.lifetime.scale, first.scale_interval),
            )
        )
        lead = f"Use a {kind}lifetime with shape {shape} and scale {scale}.{unit}"
        summary = [f"{lead} The ranges are {level} confidence intervals."]
    else:
        lead = f"Use the {kind}lifetimes below for the {len(fits)} components.{unit}"
        summary = [f"{lead} Low and high are the ends of {level} confidence intervals."]

    failures = sum(each.failures for each in fits.values())
    censored = sum(each.censored for each in fits.values())
    model = "repeated failures under minimal repair" if first.repeated else "first failures"
    # Each mode would count the same survivors again.
    survivors = f" and {words.count(censored, 'censored record')}" * (not modes)
    method = [
        f"The fit is by maximum likelihood for {model}, from {words.count(failures, 'failure')}"
        f"{survivors}.",
        *["The shape was given, not fitted."] * given,
        *lives.notes,
    ]
    if skipped := [name for name in parts if name not in fits]:
        method.append(f"There is no fit for {words.listing(skipped)}.")
    summary.append(" ".join(method))
    for wears, sentence in _WEAR.items():
        if names := [component for component, each in fits.items() if each.wears_out is wears]:
            summary.append(sentence.format(_for(names)))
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
        for kind in following[:1]:
            advice.setdefault("best" if kind == next(iter(each.families)) else kind, []).append(
                name
            )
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
    shown = [
        f"{' '.join(dict.fromkeys(filter(None, names)))} {words.amount(age)}"
        for *names, age in ages[["unit", "component", "age"]].head(8).itertuples(index=False)
    ]
    more = f" and {len(ages) - 8} more" * (len(ages) > 8)
    listed = ", ".join(shown) + more if more else words.listing(shown)
    return f"The ages at the end, in {unit}: {listed}. --out saves them as ages.csv."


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
            f"The records{_for(tied)} cannot tell two or more of them apart." * bool(tied),
        ]
        return " ".join(filter(None, sentences))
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
