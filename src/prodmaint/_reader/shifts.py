"""A week's shifts, as ``--shifts`` spells them: "Mon-Fri 06:00-14:00, 14:30-22:00"."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations, groupby
from typing import NamedTuple

from prodmaint import InvalidInputError
from prodmaint._reader import vocabulary

HOUR, NOON, DAY = 3_600, 43_200, 86_400
DAYS: list[str] = vocabulary.DATES["days"]

_TIME = r"(\d\d?)(?:[:.h]?([0-5]\d)(?::00)?|h)?(?!\d)(?: ?([ap])(?:\.?m)?\b\.?)?"
_DASH = r"\s*(?:[-\N{EN DASH}\N{EM DASH}]|to\b)\s*"
_DAYS = rf"([a-z]+)\.?(?:{_DASH}([a-z]+)\.?)?:?"
_PART = re.compile(rf"[\s,;]*(?:({_TIME}{_DASH}{_TIME})|{_DAYS})([\s,;&/]*)", re.I)
# Who types an earlier start than this as 3-11 may well mean the afternoon.
_EARLY = 5 * HOUR
# Shifts that follow each other may overlap by so much.
_HANDOVER = HOUR


class Shift(NamedTuple):
    """Its ends are in seconds from the start of its day. A night shift ends after that day."""

    weekday: int
    start: int
    end: int


class _Time(NamedTuple):
    """A time of day as it was typed."""

    hour: str
    minute: str | None
    am_or_pm: str | None

    @property
    def seconds(self) -> int:
        seconds = HOUR * int(self.hour) + 60 * int(self.minute or 0)
        if self.am_or_pm:
            return seconds % NOON + (NOON if self.am_or_pm.lower() == "p" else 0)
        return seconds

    def fits_twelve_hours(self) -> bool:
        return 0 < int(self.hour) <= 12

    def is_valid(self) -> bool:
        return self.fits_twelve_hours() if self.am_or_pm else self.seconds <= DAY


class _Hours(NamedTuple):
    """One range of hours, with the days that it was typed for. Without days it holds for all."""

    days: list[int]
    start: int
    end: int

    def shifts(self) -> list[Shift]:
        return [Shift(day, self.start, self.end) for day in self.days or range(7)]


AROUND_THE_CLOCK = tuple(Shift(weekday, 0, DAY) for weekday in range(7))


def read(texts: Iterable[str]) -> tuple[tuple[Shift, ...], list[str]]:
    """Return the week's shifts, and questions about what could mean another week."""
    questions: list[str] = []
    typed = [hours for text in texts for hours in _read_text(text, questions)]
    week = {shift for hours in typed for shift in hours.shifts()}
    if len({bool(hours.days) for hours in typed}) > 1:
        questions.append("hours without days hold for all seven. If not, put their days first")
    return tuple(sorted(week)), questions + _about_overlaps(typed, week)


def spelt(week: Iterable[Shift]) -> str:
    """Write shifts as :func:`read` takes them."""
    ranges: list[list[str]] = [[] for _ in DAYS]
    for weekday, start, end in sorted(week):
        ranges[weekday].append(_range(start, end))
    parts = []
    for same, run in groupby(range(7), ranges.__getitem__):
        names = [DAYS[weekday][:3] for weekday in run]
        if same:
            days = names[0] if len(names) == 1 else f"{names[0]}-{names[-1]}"
            parts.append(f"{days} {', '.join(same)}")
    return ", ".join(parts)


def hours(week: Iterable[Shift]) -> float:
    """Return the hours of work in a week. Where shifts overlap, they count once."""
    minutes = {
        (weekday * DAY + second) % (7 * DAY)
        for weekday, start, end in week
        for second in range(start, end, 60)
    }
    return round(len(minutes) / 60, 2)


def _read_text(text: str, questions: list[str]) -> list[_Hours]:
    """Read days and then their hours, once or several times."""
    wrong = InvalidInputError("shifts", text, 'give days and then hours, as "Mon-Fri 06:00-22:00"')
    found: list[_Hours] = []
    days: list[int] = []
    place, after_hours, gap, before = 0, False, "", (0, 0)
    while place < len(text):
        if not (part := _PART.match(text, place)):
            raise wrong
        typed, *clock, first, last, next_gap = part.groups()
        if typed:
            start, end = _Time(*clock[:3]), _Time(*clock[3:])
            if not (start.is_valid() and end.is_valid()) or start.seconds == DAY:
                raise wrong
            meant, *rivals = _meanings(start, end, before if after_hours else (0, 0))
            found.append(_Hours(days, *meant))
            before = meant if start.fits_twelve_hours() and end.fits_twelve_hours() else (0, 0)
            if rivals:
                questions.append(
                    f"{typed} is taken as {_range(*meant)}, which is "
                    f"{(meant[1] - meant[0]) / HOUR:.4g} hours, but could be {_range(*rivals[0])}. "
                    "To say which, write --shifts with am and pm, as in 9am-5pm"
                )
        elif after_hours and not days and not gap.strip():
            raise wrong  # These days belong to the hours before them.
        else:
            days = ([] if after_hours else days) + _days(first, last or first, wrong)
        place, after_hours, gap = part.end(), bool(typed), next_gap
    if not after_hours:
        raise wrong
    return found


def _meanings(start: _Time, end: _Time, before: tuple[int, int]) -> list[tuple[int, int]]:
    """Return the ends, in seconds, that a range could have. The likeliest come first.

    On a clock of twelve hours it would follow the range ``before`` it, as 1-5 does in "8-12, 1-5".
    """

    def until_end(first: int, clock: int) -> tuple[int, int]:
        return first, first + ((end.seconds - first) % clock or clock)

    first = start.seconds
    plain = until_end(first, DAY)
    if not (start.fits_twelve_hours() and end.fits_twelve_hours()):
        return [plain]
    if start.am_or_pm:
        return [plain if end.am_or_pm else until_end(first, NOON)]
    if end.am_or_pm:
        shorter = until_end(first if plain[1] - first <= NOON else (first + NOON) % DAY, DAY)
        # Many write 8-12am for a morning.
        return [shorter, until_end(first, NOON)] if end.seconds == 0 else [shorter]
    is_padded = start.hour.startswith("0")
    if first == end.seconds:
        return [plain] if is_padded else [plain, until_end(first, NOON)]
    is_afternoon = first < min(before[0], NOON) and before[1] <= first + NOON + _HANDOVER
    on_twelve_hours = until_end(first + NOON if is_afternoon else first, NOON)
    if on_twelve_hours == plain:
        is_early = first < _EARLY and not is_padded
        return [plain, until_end(first + NOON, NOON)] if is_early else [plain]
    if end.hour.startswith("0") or (start.minute and end.minute and not any(before)):
        return [plain, on_twelve_hours]
    return [on_twelve_hours, plain]


def _about_overlaps(typed: Sequence[_Hours], week: set[Shift]) -> list[str]:
    """Shifts add up, but who types a short Friday or a break means to take hours away."""
    replaced, questions = set(), []
    widest_first = sorted(typed, key=lambda hours: -len(hours.shifts()))
    for usual, special in combinations(widest_first, 2):
        overlap = min(usual.end, special.end) - max(usual.start, special.start)
        shorter = min(usual, special, key=lambda hours: hours.end - hours.start)
        is_within = overlap == shorter.end - shorter.start
        if (usual.start, usual.end) == (special.start, special.end):
            continue
        if usual.days == special.days and is_within:
            questions.append(
                f"{spelt(shorter.shifts())} lies within another shift, and changes nothing. For "
                "a break, give the hours before it and those after it"
            )
        elif usual.days != special.days and (is_within or overlap > _HANDOVER):
            days = {shift.weekday for shift in special.shifts()}
            replaced |= {shift for shift in usual.shifts() if shift.weekday in days}
    if replaced:
        questions.append(
            f"shifts add up, so {spelt(replaced)} still holds beside the other hours for those "
            f'days. If they are to replace it, give only --shifts "{spelt(week - replaced)}"'
        )
    return list(dict.fromkeys(questions))


def _range(start: int, end: int) -> str:
    ends = start, end - DAY if end > DAY else end
    return "-".join(f"{seconds // HOUR:02}:{seconds % HOUR // 60:02}" for seconds in ends)


def _days(first: str, last: str, wrong: InvalidInputError) -> list[int]:
    """A range may run over the weekend, as Sun-Thu does."""
    if first.lower() == last.lower() == "daily":
        return list(range(7))
    ends = [[n for n, day in enumerate(DAYS) if day.startswith(w.title())] for w in (first, last)]
    if any(len(each) != 1 for each in ends):
        raise wrong
    (start,), (end,) = ends
    return [(start + n) % 7 for n in range((end - start) % 7 + 1)]
