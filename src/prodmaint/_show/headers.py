"""A column's title in words, for a report. The saved tables keep the titles that programs read."""

import re

from prodmaint._reader.conversion import RATE, TIME, dimension
from prodmaint._show.words import capitalised

# Only those whose own words would not do.
_WORDS = {
    "after": "After removing",
    "age_high": "Age, upper limit",
    "age_low": "Age, lower limit",
    "at_a_failure_from_age": "At a failure, from age",
    "at_a_stop_from_age": "At a planned stop, from age",
    "hour": "Production time",
    "if_it_fails_next_pm_after": "If it fails, next PM after",
    "interval_alone": "Best interval on its own",
    "late_chance": "Chance of being late",
    "overload_chance": "Chance of an overload",
    "pms": "PMs",
    "position": "No.",
    "remove_first": "Take off first",
    "scale_high": "Scale, upper limit",
    "scale_low": "Scale, lower limit",
    "shape_high": "Shape, upper limit",
    "shape_low": "Shape, lower limit",
    "shortage_chance": "Chance of a shortage",
}
_SPELLINGS = {"pm": "PM", "aic": "AIC", "setup": "set-up"}
# Times that the reader does not know as such, since it never reads them.
_TIMES = "start|end|tardiness|hour|.*horizon|.*makespan|interval_alone|(age|scale)_(low|high)"


def in_words(title: str, unit: str = "") -> str:
    """``unit`` is that of time, for the columns that hold a time or a rate."""
    text = _WORDS.get(title) or " ".join(_SPELLINGS.get(word, word) for word in title.split("_"))
    text = capitalised(text)
    if unit and (dimension(title) is TIME or re.fullmatch(_TIMES, title)):
        return f"{text} ({unit})"
    if unit and (dimension(title) is RATE or title == "cost_rate_without_pm"):
        return f"{text} (per {unit if ' ' in unit else unit.removesuffix('s')})"
    return text
