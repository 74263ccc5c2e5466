"""Lengths of time that carry their own unit: 1:30, 1h30, 90 min, or a workbook's time format."""

import re

SECONDS = {"minutes": 60, "hours": 3600, "days": 86400}

_NUMBER = r"(\d+(?:\.\d+|,\d\d?)?)"
_CLOCK = re.compile(r"(?:(\d+) days?,? ?)?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?")
_SPELT = re.compile(
    rf"(?:pt?)?(?:{_NUMBER} ?d(?:ays?)?[ ,t]*)?(?:{_NUMBER} ?(?:h|hrs?|hours?|std)\.?[ ,]*)?"
    # A bare m could be metres or months, so it counts only after hours.
    rf"(?:{_NUMBER} ?(?(2)(?:m|mins?|minutes?|$)|(?:mins?|minutes?))\.?[ ,]*)?"
    rf"(?:{_NUMBER} ?(?:s|secs?|seconds?))?"
)


def seconds(text: str) -> float | None:
    """Return a duration in seconds, or None if the text is none. 1:30 is hours and minutes."""
    if len(text) > 40:
        return None
    found = _CLOCK.fullmatch(text := text.casefold()) or _SPELT.fullmatch(text)
    if not found or not any(found.groups()):
        return None
    parts = (float((part or "0").replace(",", ".")) for part in found.groups())
    return sum(part * size for part, size in zip(parts, (86400, 3600, 60, 1), strict=True))
