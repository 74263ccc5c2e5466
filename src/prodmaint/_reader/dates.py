"""Dates in their usual spellings. A column's dates settle together which part is the day.

General date parsers fill in what is missing and decide each cell alone, so that 01/02 and 13/02
in one column would be read in different orders.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache

from prodmaint._reader import vocabulary

ORDERS = ("dmy", "mdy", "ymd")
Readings = dict[str, datetime]
"""A date under each order that its text allows; under "" if the text leaves no choice."""

_MONTHS = list(vocabulary.DATES["months"].values())
_WEEKDAY = vocabulary.any_of(vocabulary.DATES["weekdays"])
_FILLERS = frozenset(vocabulary.DATES["fillers"])
_TIME = re.compile(
    r"(?<=[ t,])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?|uhr)?"
    r" ?(z|utc|gmt)?(?:([+-]\d\d):?(\d\d)?)?$"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
# XML writes a day in a time zone as 2024-03-01-05:00.
_DAY_IN_ZONE = re.compile(
    r"(\d{4}-\d\d-\d\d)(Z|-(?:0\d|1[0-2]):00|-0[239]:30|\+[01]\d:(?:00|30|45))$"
)
_SERIAL = re.compile(r"[2-7]\d{4}(\.\d+)?")


def folded(text: str) -> str:
    """Drop case and accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))


@lru_cache(maxsize=1024)
def month(word: str) -> int | None:
    """Return the number of a month's name, whole or cut short."""
    word = folded(word).rstrip(".")
    if len(word) < 3 or not word.isalpha():
        return None
    found = [
        number
        for number, names in enumerate(_MONTHS, 1)
        if any(name.startswith(word) for name in names)
    ]
    return found[0] if len(found) == 1 else None


def readings(text: str, bare: bool = False) -> Readings:
    """Return what a text may mean as a day. With ``bare``, 20240131 and Excel's 45322 count."""
    if len(text) > 60:
        return {}
    if _ISO.match(text):
        with suppress(ValueError):
            return {"": datetime.fromisoformat(_DAY_IN_ZONE.sub(r"\1T00:00\2", text, 1))}
    text = folded(text).lstrip("'")
    if bare and _SERIAL.fullmatch(text):
        return {"": datetime(1899, 12, 30) + timedelta(seconds=round(86400 * float(text)))}
    if bare and re.match(r"(19|20)\d{6}($|[ t,])", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    if not (time := _TIME.search(text)):
        return _days(text)
    if (clock := _time_of_day(time)) is None:
        return {}
    since_midnight, zone = clock
    days = _days(re.sub(r"(?<![a-z])t$", "", text[: time.start()]))
    return {order: (day + since_midnight).replace(tzinfo=zone) for order, day in days.items()}


def without_time(text: str) -> str:
    """Cut a time of day off, so that a long log has few texts to compare."""
    colon = text.find(":")
    return text if colon < 6 else text[: colon - 2].rstrip(" T,")


def orders(texts: Iterable[str]) -> list[str]:
    """Return the orders that fit the most of a column's dates, if they give different days.

    One is no question. An empty list means that the order makes no difference.
    """
    found = [each for each in map(readings, texts) if each and "" not in each]
    fits = Counter(order for each in found for order in each)
    best = [order for order in ORDERS if fits[order] == max(fits.values(), default=1)]

    def days(order: str) -> list[datetime]:
        return [each[order].replace(tzinfo=None) for each in found if order in each]

    def span(order: str) -> timedelta:
        return max(days(order)) - min(days(order))

    # Most dates with two-digit years could start with the year. That is a rival only if it
    # brings them closer together.
    if "ymd" in best[1:] and span("ymd") >= min(map(span, best[:-1])):
        best.remove("ymd")
    return [order for n, order in enumerate(best) if not n or days(order) != days(best[0])]


def year(digits: str) -> int:
    """Read two digits as a year from 1969 to 2068."""
    if len(digits) == 4:
        return int(digits)
    return int(digits) + (1900 if int(digits) > 68 else 2000)


def _time_of_day(time: re.Match[str]) -> tuple[timedelta, timezone | None] | None:
    """Return the time since midnight and its zone, or None if no clock shows such a time."""
    hours, minutes, seconds, am_or_pm, utc, offset_hours, offset_minutes = time.groups()
    hour, minute, second = int(hours), int(minutes), float((seconds or "0").replace(",", "."))
    if minute > 59 or second >= 60 or hour > 24:
        return None
    if am_or_pm:
        if not 0 < hour <= 12:
            return None
        hour = hour % 12 + (12 if am_or_pm == "p" else 0)
    zone = UTC if utc else None
    if offset_hours:
        if abs(int(offset_hours)) > 14:
            return None
        signed_minutes = int(offset_hours[0] + (offset_minutes or "0"))
        zone = timezone(timedelta(hours=int(offset_hours), minutes=signed_minutes))
    return timedelta(hours=hour, minutes=minute, seconds=second), zone


@lru_cache(maxsize=2**16)
def _days(text: str) -> Readings:
    parts = _parts(text)
    numbers = [part for part in parts if part.isdecimal()]
    if len(parts) != 3 or len(numbers) < 2:
        return {}
    if len(numbers) == 2:
        (word,) = set(parts) - set(numbers)
        parts = [numbers[0], str(month(word) or 0), numbers[1]]
        ways = {"": "ymd" if len(parts[0]) == 4 else "dmy"}
    else:
        ways = {"": "ymd"} if len(parts[0]) == 4 else {order: order for order in ORDERS}
    found = {order: _day(parts, way) for order, way in ways.items()}
    return {order: day for order, day in found.items() if day is not None}


def _parts(text: str) -> list[str]:
    """Split a date into its numbers and words, without a weekday. Other marks make it no date."""
    if re.search(r"[^\w ,./'-]", text):
        return []
    parts = [part for part in re.findall(r"\d+|[^\W\d_]+", text) if part not in _FILLERS]
    return parts[1:] if len(parts) == 4 and _WEEKDAY.fullmatch(parts[0]) else parts


def _day(parts: list[str], order: str) -> datetime | None:
    """Return the day that three numbers give in an order such as dmy, if there is such a day."""
    y, m, d = (parts[order.index(letter)] for letter in "ymd")
    if len(y) in (2, 4) and len(m) <= 2 and len(d) <= 2 and 1000 < year(y) < 9999:
        with suppress(ValueError):
            return datetime(year(y), int(m), int(d))
    return None
