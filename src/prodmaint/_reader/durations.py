"""Lengths of time that carry their own unit: 1:30, 1h30, 90 min, PT45M, or a time format."""

import re

_NUMBER = r"(\d+(?:\.\d+|,\d\d?)?)"
_CLOCK = re.compile(r"(?:(\d+) days?,? ?)?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?")
_ISO = re.compile(rf"p(?:{_NUMBER}d)?(?:t(?:{_NUMBER}h)?(?:{_NUMBER}m)?(?:{_NUMBER}s)?)?")
_WEEKS = re.compile(rf"p{_NUMBER}w|{_NUMBER} ?(?:wks?|weeks?)")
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
    if weeks := _WEEKS.fullmatch(text := text.casefold()):
        return float((weeks[1] or weeks[2]).replace(",", ".")) * 7 * 86400
    found = _CLOCK.fullmatch(text) or _ISO.fullmatch(text) or _SPELT.fullmatch(text)
    if not found or not any(found.groups()):
        return None
    parts = (float((part or "0").replace(",", ".")) for part in found.groups())
    return sum(part * size for part, size in zip(parts, (86400, 3600, 60, 1), strict=True))
