"""The periods of a demand table: what their labels say, and dates grouped into them."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from prodmaint._reader import Table, dates, units, vocabulary

MOST = 1_000
LENGTHS = ("day", "week", "month")

_LENGTH_BY_WORD = vocabulary.meanings(vocabulary.PERIODS)
_IN_A_YEAR = {"weeks": 52, "months": 12, "quarters": 4, "unknown": 0}
# What stands for a number, and for the name of a month, in the form that labels share.
_NUMBER, _MONTH = "#", "*"


class Scale(NamedTuple):
    """Labels as numbers that rise with time."""

    readings: list[list[float]]
    """One for each way to read the labels."""
    unit: str
    """``day``, ``step`` (one for each period), or empty if only the order is known."""
    cycle: int | None = None
    """For labels without a year: the number after which they start again, or 0 if unknown."""

    def days(self) -> list[datetime.date]:
        """Return the first reading of labels that are dates."""
        return [datetime.date.fromordinal(int(day)) for day in self.readings[0]]


def scale(labels: Sequence[str], order: str | None) -> Scale | None:
    """Return what the labels say about time, if all are of one known kind."""
    days = [dates.readings(label, bare=len(label) == 8) for label in labels]
    if not all(days):
        return _of_numbers(labels)
    readings = [
        [_ordinal(day.get("") or day[way]) for day in days]
        for way in ([order] if order else dates.orders(labels) or [""])
        if all("" in day or way in day for day in days)
    ]
    return Scale(readings, "day") if readings else None


def are_days(labels: Sequence[str], order: str | None) -> bool:
    found = scale(labels, order) if labels else None
    return found is not None and found.unit == "day"


def length(labels: Sequence[str], title: str, order: str | None) -> str | None:
    """Return how long a period is, such as weeks, if its labels or their title say."""
    found = scale(labels, order) if all(labels) and labels else None
    if found is None:
        return _unit_of_time(title)
    if found.unit == "day":
        days = found.days()
        step = spacing(days) if len(set(days)) == len(days) > 1 else None
        return f"{step}s" if step else None
    if named := _length_in(labels[0]) or _unit_of_time(title):
        return named
    if all(re.fullmatch(r"\d{4}[-/.](0[1-9]|1[0-2])", label) for label in labels):
        return "months"
    return None


def grouped(days: Sequence[datetime.date], length: str) -> tuple[list[str], list[int]]:
    """Return the periods from the first day's to the last's, and the period of each day."""
    # Day 1 of the calendar is a Monday.
    size = 7 if length == "week" else 1
    numbers = [
        12 * day.year + day.month - 1 if length == "month" else (day.toordinal() - 1) // size
        for day in days
    ]
    first, last = min(numbers), max(numbers)
    labels = [
        f"{n // 12}-{n % 12 + 1:02}"
        if length == "month"
        else datetime.date.fromordinal(n * size + 1).isoformat()
        for n in range(first, min(last, first + MOST) + 1)
    ]
    return labels, [n - first for n in numbers]


def spacing(days: Sequence[datetime.date]) -> str | None:
    """Return the length of period that the days themselves suggest."""
    distinct = sorted(set(days))
    steps = {(later - day).days for day, later in pairwise(distinct)}
    ends = {(day + datetime.timedelta(1)).day for day in distinct} == {1}
    if steps <= {1}:
        return "day"
    if (ends or len({day.day for day in distinct}) == 1) and min(steps) <= 31:
        return "month"
    return "week" if min(steps) == 7 and not any(step % 7 for step in steps) else None


def filled(table: Table, labels: list[str]) -> tuple[list[str], list[int]] | None:
    """Do what :func:`grouped` does, for labels that count periods. None if they do not."""
    found = scale(distinct := list(dict.fromkeys(labels)), None)
    if found is None and _note_false_weeks(table, labels):
        return [], []
    if found is None or found.unit != "step":
        return None
    numbers = _across_new_year(table, distinct, found)
    named, start = dict(zip(numbers, distinct, strict=True)), min(numbers)
    periods, last_named = [], start
    for number in range(start, min(max(numbers), start + MOST) + 1):
        if number in named:
            last_named = number
            periods.append(named[number])
        else:
            periods.append(_label_after(named[last_named], number - last_named))
    if start > 1 and found.cycle == 0:
        table.ask(f"the plan starts in period {periods[0]}. To start sooner, add a line with 0")
    place = {label: number - start for label, number in zip(distinct, numbers, strict=True)}
    return periods, [place[label] for label in labels]


def _note_false_weeks(table: Table, labels: list[str]) -> bool:
    """Name the rows whose year has no such week, and say whether there are any."""
    for row, label in zip(table.row_numbers, labels, strict=True):
        numbers = sorted(map(int, re.findall(r"\d{1,4}", label)))
        if len(numbers) == 2 and numbers[1] > 1900 and _length_in(label) in ("weeks", None):
            week, year = numbers
            # 28 December always lies in the last week.
            if not 0 < week <= (last := datetime.date(year, 12, 28).isocalendar().week):
                cause = f"by ISO 8601, {year} has no week {week}, only weeks 1 to {last}"
                table.fault(row, f"period is {label!r}, but {cause}")
    return bool(table.faults)


def _across_new_year(table: Table, labels: list[str], found: Scale) -> list[int]:
    """Number the labels, and count on into the next year if that brings them closer together."""
    numbers = [int(number) for number in found.readings[0]]
    ranked, cycle = sorted(set(numbers)), found.cycle
    if cycle == 0 and ranked[-1] in (52, 53):
        cycle = _IN_A_YEAR["weeks"]
    if not cycle or len(ranked) < 2 or ranked[-1] > cycle + 1:
        return numbers
    cycle = max(cycle, ranked[-1])
    widest_gap, start = max((later - earlier, later) for earlier, later in pairwise(ranked))
    if widest_gap <= ranked[0] + cycle - ranked[-1]:
        return numbers
    first = labels[numbers.index(start)]
    table.ask(f"its periods are taken to start at {first!r} and run into the next year")
    return [number + cycle if number < start else number for number in numbers]


def _label_after(label: str, steps: int) -> str:
    """Name a period that no line has, by one that comes so many steps before it."""
    if label.isdecimal() and len(label) < 4:
        return str(int(label) + steps)
    return f"{label} + {steps}"


def _length_in(label: str) -> str | None:
    """Return the length that the word in a label names, as W does in W12."""
    word = "".join(re.findall(r"[^\W\d_]+", dates.folded(label)))
    if dates.month(word):
        return "months"
    if (named := _LENGTH_BY_WORD.get(word, "unknown")) != "unknown":
        return named
    return _unit_of_time(word) if len(word) > 1 else None


def _unit_of_time(text: str) -> str | None:
    measure = units.parse(text)
    return measure.top.base if measure and measure.top.kind == "time" else None


def _ordinal(day: datetime.datetime) -> float:
    return day.toordinal() + day.hour / 24 + day.minute / 1440


def _of_numbers(labels: Sequence[str]) -> Scale | None:
    """Read labels that have one or two numbers and the same word, as W12 or Jan 2026 do."""
    if any(re.fullmatch(r"-\d+|\d\d?[.,]\d", label) for label in labels):
        return None
    split = [re.findall(r"\d+|[^\W\d_]+|(?<=^[a-z])-", dates.folded(label)) for label in labels]
    forms = {tuple(map(_form, parts)) for parts in split}
    if len(forms) != 1:
        return None
    (form,) = forms
    word, columns = "", []
    for place, part in enumerate(form):
        if part in (_NUMBER, _MONTH):
            columns.append([dates.month(parts[place]) or int(parts[place][:9]) for parts in split])
        else:
            word += part
    if word not in _LENGTH_BY_WORD or len(columns) not in (1, 2):
        return None
    return _numbered(columns, _IN_A_YEAR["months" if _MONTH in form else _LENGTH_BY_WORD[word]])


def _form(part: str) -> str:
    if part.isdecimal():
        return _NUMBER
    return _MONTH if dates.month(part) else part


def _numbered(columns: list[list[int]], cycle: int) -> Scale | None:
    """``columns`` has the first number of each label, and the second if they have two."""
    if len(columns) == 1:
        if not all(190_001 <= n <= 219_953 and 0 < n % 100 < 54 for n in columns[0]):
            return Scale([list(map(float, columns[0]))], "step", cycle)
        columns = [[n // 100 for n in columns[0]], [n % 100 for n in columns[0]]]
    first, second = columns
    if min(first) > 1900:
        return _with_years(first, second, cycle)
    if min(second) > 1900:
        return _with_years(second, first, cycle)
    # Jan-26 may be a month of 2026 or a day in January.
    pairs = list(zip(first, second, strict=True))
    return Scale([[100.0 * a + b for a, b in pairs], [100.0 * b + a for a, b in pairs]], "", 0)


def _with_years(years: list[int], numbers: list[int], cycle: int) -> Scale | None:
    cycle = cycle or (12 if max(numbers) <= 12 else 52)
    try:
        steps = [
            datetime.date.fromisocalendar(year, number, 1).toordinal() // 7
            if cycle == 52
            else cycle * year + number
            for year, number in zip(years, numbers, strict=True)
        ]
    except ValueError:
        return None
    return Scale([list(map(float, steps))], "step")
