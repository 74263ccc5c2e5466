"""A week's shifts, as ``--shifts`` spells them: "Mon-Fri 06:00-14:00, 14:30-22:00"."""

import re
from typing import NamedTuple

from prodmaint import InvalidInputError
from prodmaint._reader import vocabulary

DAY = 86_400
DAYS: list[str] = vocabulary.DATES["days"]

_TIME = r"(\d\d?)(?:[:.](\d\d))?"
_DASH = r"\s*(?:[-\N{EN DASH}\N{EM DASH}]|to\b)\s*"
_PART = re.compile(rf"[\s,;]*(?:{_TIME}{_DASH}{_TIME}|([a-z]+)(?:{_DASH}([a-z]+))?:?)[\s,;]*", re.I)


class Shift(NamedTuple):
    """Its ends are in seconds from the start of its day. A night shift ends after that day."""

    weekday: int
    start: int
    end: int


AROUND_THE_CLOCK = tuple(Shift(weekday, 0, DAY) for weekday in range(7))


def read(text: str) -> list[Shift]:
    """Read days and then their hours, once or several times. Hours alone hold for every day."""
    wrong = InvalidInputError("shifts", text, 'give days and then hours, as "Mon-Fri 06:00-22:00"')
    found: list[Shift] = []
    days: list[int] = []
    place, after_hours = 0, False
    while place < len(text):
        if not (part := _PART.match(text, place)):
            raise wrong
        place = part.end()
        *clock, first, last = part.groups()
        if first:
            days = ([] if after_hours else days) + _days(first, last or first, wrong)
        else:
            start, end = (_seconds(clock[n], clock[n + 1], wrong) for n in (0, 2))
            if start == DAY:
                raise wrong
            if end <= start:
                end += DAY
            found += [Shift(day, start, end) for day in days or range(7)]
        after_hours = not first
    if not after_hours:
        raise wrong
    return found


def _days(first: str, last: str, wrong: InvalidInputError) -> list[int]:
    """A range may run over the weekend, as Sun-Thu does."""
    if first.lower() == last.lower() == "daily":
        return list(range(7))
    ends = [[n for n, day in enumerate(DAYS) if day.startswith(w.title())] for w in (first, last)]
    if any(len(each) != 1 for each in ends):
        raise wrong
    (start,), (end,) = ends
    return [(start + n) % 7 for n in range((end - start) % 7 + 1)]


def _seconds(hour: str, minute: str | None, wrong: InvalidInputError) -> int:
    seconds = 3600 * int(hour) + 60 * int(minute or 0)
    if seconds > DAY or int(minute or 0) > 59:
        raise wrong
    return seconds
