"""The periods of a demand table: their order, and dates grouped into them."""

import datetime
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from prodmaint._reader import Table, dates, faults, units

MOST = 1_000
LENGTHS = ("day", "week", "month")

# The words that may stand beside a period's number, with how many such periods a year has.
_WORDS = dict.fromkeys(["w", "wk", "week", "kw", "cw", "woche", "s", "semaine", "semana"], 52)
_WORDS |= dict.fromkeys(["m", "month", "monat", "mois", "mes"], 12)
_WORDS |= dict.fromkeys(["q", "quarter"], 4)
_WORDS |= dict.fromkeys(["", "p", "period", "periode", "t", "d", "day", "tag", "year"], 0)


class Scale(NamedTuple):
    """Labels as numbers that rise with time."""

    readings: list[list[float]]
    """One for each way to read the labels."""
    unit: str
    """``day``, ``step`` (one for each period), or empty if only the order is known."""
    cycle: int | None = None
    """For labels without a year: the number after which they start again, or 0 if unknown."""


def scale(labels: Sequence[str], order: str | None) -> Scale | None:
    """Return what the labels say about time, if all are of one known kind."""
    days = [dates.readings(label, bare=len(label) == 8) for label in labels]
    if all(days):
        readings = [
            [_ordinal(each.get("") or each[way]) for each in days]
            for way in ([order] if order else dates.orders(labels) or [""])
            if all("" in each or way in each for each in days)
        ]
        return Scale(readings, "day") if readings else None
    parts = [re.findall(r"\d+|[^\W\d_]+|(?<=^[a-z])-", dates.folded(label)) for label in labels]
    numbers = [[int(p[:9]) if p.isdecimal() else dates.month(p) or 0 for p in row] for row in parts]
    kinds = {
        tuple("#" if p.isdecimal() else "*" if dates.month(p) else p for p in r) for r in parts
    }
    if len(kinds) != 1 or any(re.fullmatch(r"-\d+|\d\d?[.,]\d", label) for label in labels):
        return None
    (kind,) = kinds
    columns = [[row[i] for row in numbers] for i, part in enumerate(kind) if part in "#*"]
    word = "".join(part for part in kind if part not in "#*")
    if word not in _WORDS or not 0 < len(columns) < 3:
        return None
    return _numbered(columns, 12 if "*" in kind else _WORDS[word])


def length(labels: Sequence[str], title: str, order: str | None) -> str | None:
    """Return how long a period is, such as weeks, if its labels or their title say."""
    found = scale(labels, order) if all(labels) and labels else None
    if found and found.unit == "day":
        days = [datetime.date.fromordinal(int(day)) for day in found.readings[0]]
        step = spacing(days) if len(set(days)) == len(days) > 1 else None
        return step and f"{step}s"
    word = "".join(re.findall(r"[^\W\d_]+", dates.folded(labels[0]))) if found else ""
    if by_word := {52: "weeks", 12: "months", 4: "quarters"}.get(
        12 if dates.month(word) else _WORDS.get(word, 0)
    ):
        return by_word
    for text in word * (len(word) > 1), title:
        if (measure := units.parse(text)) and measure.top.kind == "time":
            return measure.top.base
    yearly = found and all(re.fullmatch(r"\d{4}[-/.](0[1-9]|1[0-2])", label) for label in labels)
    return "months" if yearly else None


def in_order(table: Table, labels: list[str], rows: Sequence[int]) -> list[int]:
    """Return the positions of a wide table's periods from the first to the last."""
    order = list(range(len(labels)))
    for row, label in zip(rows, labels, strict=True):
        with suppress(ValueError):
            if not math.isfinite(float(label)):
                table.fault(row, f"period is {label!r}, but must be a number or a label")
    if not all(labels) or len(labels) < 2 or table.faults:
        return order
    if all(re.fullmatch(r"[+-]?\d{1,15}(\.0*)?", label) for label in labels):
        numbers = list(map(float, labels))
        if max(numbers) - min(numbers) < len(numbers):
            return sorted(order, key=numbers.__getitem__)
        if numbers[0] == 1:
            t = next(t for t in order[1:] if numbers[t] != numbers[t - 1] + 1)
            jump = f"period {labels[t]} follows period {labels[t - 1]}"
            table.fault(rows[t], f"{jump}. Give every period a place, with 0 for no demand")
            return order
    if (found := scale(labels, table.hints.date_order)) is None:
        digits = [[int(n[:9]) for n in re.findall(r"\d+", label)] for label in labels]
        if all(digits) and digits != sorted(digits):
            table.ask(f"its periods are taken as listed, {labels[0]!r} first. Is that their order?")
        return order
    order, places = _arranged(table, labels, found)
    if gap := _first_gap(found, [places[t] for t in order]):
        advice = "Give every period a place, with 0 for no demand"
        advice += ", or add --period day, week or month" * (found.unit == "day")
        jump = f"period {labels[order[gap]]} follows period {labels[order[gap - 1]]}"
        table.ask(f"{jump}, and is taken as the next. Is one missing? {advice}")
    return order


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
    if found is None or found.unit != "step":
        return None
    numbers = [int(n) for n in found.readings[0]]
    ranked = sorted(set(numbers))
    cycle = max(found.cycle or 52 * (found.cycle == 0 and ranked[-1] in (52, 53)), 0)
    if cycle and len(ranked) > 1 and ranked[-1] <= cycle + 1:
        cycle = max(cycle, ranked[-1])
        gap, start = max((later - n, later) for n, later in pairwise(ranked))
        if gap > ranked[0] + cycle - ranked[-1]:
            numbers = [n + cycle * (n < start) for n in numbers]
            first = distinct[numbers.index(start)]
            table.ask(f"its periods are taken to start at {first!r} and run into the next year")
    named, start = dict(zip(numbers, distinct, strict=True)), min(numbers)
    periods, known = [], start
    for n in range(start, min(max(numbers), start + MOST) + 1):
        known = n if n in named else known
        plain = named[known].isdecimal() and len(named[known]) < 4
        after = str(int(named[known]) + n - known) if plain else f"{named[known]} + {n - known}"
        periods.append(named.get(n, after))
    if start > 1 and found.cycle == 0:
        table.ask(f"the plan starts in period {periods[0]}. To start sooner, add a line with 0")
    place = {label: n - start for label, n in zip(distinct, numbers, strict=True)}
    return periods, [place[label] for label in labels]


def _ordinal(day: datetime.datetime) -> float:
    return day.toordinal() + day.hour / 24 + day.minute / 1440


def _numbered(columns: list[list[int]], cycle: int) -> Scale | None:
    if len(columns) == 1:
        if not all(190_001 <= n <= 219_953 and 0 < n % 100 < 54 for n in columns[0]):
            return Scale([list(map(float, columns[0]))], "step", cycle)
        columns = [[n // 100 for n in columns[0]], [n % 100 for n in columns[0]]]
    years = [column for column in columns if min(column) > 1900]
    if not years:  # Jan-26 may be a month of 2026 or a day in January.
        pairs = list(zip(*columns, strict=True))
        return Scale([[100.0 * p[i] + p[1 - i] for p in pairs] for i in (0, 1)], "", 0)
    within = columns[columns[0] is years[0]]
    cycle = cycle or (12 if max(within) <= 12 else 52)
    try:
        steps = [
            datetime.date.fromisocalendar(year, n, 1).toordinal() // 7
            if cycle == 52
            else cycle * year + n
            for year, n in zip(years[0], within, strict=True)
        ]
    except ValueError:
        return None
    return Scale([list(map(float, steps))], "step")


def _arranged(table: Table, labels: list[str], found: Scale) -> tuple[list[int], list[float]]:
    """Keep an order that runs forwards under some reading, and mend one that cannot."""
    listed = list(range(len(labels)))

    def runs(numbers: list[float]) -> bool:
        """Say whether numbers rise, or do so but for one new start, such as a new year's."""
        (least, *others) = sorted(later - n for n, later in pairwise(numbers))
        if least >= 0 or found.cycle is None:
            return least >= 0
        if min(others, default=0) < 0 or numbers[-1] > numbers[0]:
            return False
        if not found.cycle:
            return least < -1
        return least + found.cycle <= max([1, *others])

    forwards = [each for each in found.readings if runs(each)]
    backwards = [each for each in found.readings if runs(each[::-1])]
    if forwards:
        if backwards and found.unit == "day":
            table.ask(f"{labels[0]} is taken as its first period. If not, add --date-order")
        return listed, min(forwards, key=lambda each: _first_gap(found, each) > 0)
    places = (backwards or found.readings)[0]
    order = listed[::-1] if backwards else sorted(listed, key=places.__getitem__)
    unclear = not backwards and len(found.readings) > 1
    if unclear and found.unit == "day":
        table.refuse(
            "its dates are out of order, and could be day or month first. Add --date-order"
        )
    elif unclear or (
        not backwards and found.cycle is not None and _first_gap(found, sorted(places))
    ):
        table.ask(f"its periods are taken as listed, {labels[0]!r} first. Is that their order?")
        return listed, list(map(float, listed))
    message = f"its periods are put in order, from {labels[order[0]]} to {labels[order[-1]]}"
    if found.cycle is None:
        faults.warn(f"{table.label}: {message}.")
    else:
        table.ask(f"{message}. If that is wrong, number them from 1")
    return order, places


def _first_gap(found: Scale, places: list[float]) -> int:
    """Return the position of the first period that follows an uneven step, or 0."""
    steps = [round(later - n, 4) for n, later in pairwise(places)]
    least = min(filter(lambda step: step > 0, steps), default=1)
    for t, step in enumerate(steps, 1):
        if found.unit == "day":
            weekend = least == 1 and step <= 3 and int(places[t]) % 7 == 1
            months = least >= 28 and step - least <= 3
            if step != least and not weekend and not months:
                return t
        elif (
            found.unit
            and step != 1
            and not (step < 0 and places[t] == 1 and places[t - 1] >= (found.cycle or 0))
        ):
            return t
    return 0
