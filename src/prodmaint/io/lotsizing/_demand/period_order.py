"""The order of the periods in a table that has a row or a column for each."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from prodmaint._reader import Table, faults
from prodmaint.io.lotsizing._demand.period_labels import Scale, scale

_NO_GAPS = "Give every period a place, with 0 for no demand"


def in_order(table: Table, labels: list[str], rows: Sequence[int]) -> list[int]:
    """Return the positions of the periods from the first to the last."""
    listed = list(range(len(labels)))
    for row, label in zip(rows, labels, strict=True):
        with suppress(ValueError):
            if not math.isfinite(float(label)):
                table.fault(row, f"period is {label!r}, but must be a number or a label")
    if not all(labels) or len(labels) < 2 or table.faults:
        return listed
    if counted := _counted_off(table, labels, rows):
        return counted
    if (found := scale(labels, table.hints.date_order)) is None:
        digits = [[int(n[:9]) for n in re.findall(r"\d+", label)] for label in labels]
        if all(digits) and digits != sorted(digits):
            _ask_if_listed_in_order(table, labels)
        return listed
    order, places = _arranged(table, labels, found)
    _ask_about_a_gap(table, found, [labels[t] for t in order], [places[t] for t in order])
    return order


def _counted_off(table: Table, labels: list[str], rows: Sequence[int]) -> list[int] | None:
    """Order whole numbers that leave no gap. Those that start at 1 must leave none."""
    if not all(re.fullmatch(r"[+-]?\d{1,15}(\.0*)?", label) for label in labels):
        return None
    listed, numbers = list(range(len(labels))), list(map(float, labels))
    if max(numbers) - min(numbers) < len(numbers):
        return sorted(listed, key=numbers.__getitem__)
    if numbers[0] != 1:
        return None
    gap = next(t for t in listed[1:] if numbers[t] != numbers[t - 1] + 1)
    table.fault(rows[gap], f"period {labels[gap]} follows period {labels[gap - 1]}. {_NO_GAPS}")
    return listed


def _arranged(table: Table, labels: list[str], found: Scale) -> tuple[list[int], list[float]]:
    """Keep an order that runs forwards under some reading, and mend one that cannot."""
    listed = list(range(len(labels)))
    forwards = [places for places in found.readings if _rises(places, found.cycle)]
    backwards = [places for places in found.readings if _rises(places[::-1], found.cycle)]
    if forwards:
        if backwards and found.unit == "day":
            table.ask(f"{labels[0]} is taken as its first period. If not, add --date-order")
        return listed, min(forwards, key=lambda places: _first_gap(found, places) > 0)
    if backwards:
        order, places = listed[::-1], backwards[0]
    else:
        places, ambiguous = found.readings[0], len(found.readings) > 1
        order = sorted(listed, key=places.__getitem__)
        if ambiguous and found.unit == "day":
            table.refuse(
                "its dates are out of order, and could be day or month first. Add --date-order"
            )
        elif ambiguous or (found.cycle is not None and _first_gap(found, sorted(places))):
            _ask_if_listed_in_order(table, labels)
            return listed, list(map(float, listed))
    message = f"its periods are put in order, from {labels[order[0]]} to {labels[order[-1]]}"
    if found.cycle is None:
        faults.warn(f"{table.label}: {message}.")
    else:
        table.ask(f"{message}. If that is wrong, number them from 1")
    return order, places


def _rises(places: list[float], cycle: int | None) -> bool:
    """Say whether numbers rise, or do so but for one new start, such as a new year's."""
    least, *other_steps = sorted(later - earlier for earlier, later in pairwise(places))
    if least >= 0 or cycle is None:
        return least >= 0
    if min(other_steps, default=0) < 0 or places[-1] > places[0]:
        return False
    if not cycle:
        return least < -1
    return least + cycle <= max([1, *other_steps])


def _ask_if_listed_in_order(table: Table, labels: list[str]) -> None:
    table.ask(f"its periods are taken as listed, {labels[0]!r} first. Is that their order?")


def _ask_about_a_gap(table: Table, found: Scale, labels: list[str], places: list[float]) -> None:
    if gap := _first_gap(found, places):
        advice = _NO_GAPS
        if found.unit == "day":
            advice += ", or add --period day, week or month"
        jump = f"period {labels[gap]} follows period {labels[gap - 1]}"
        table.ask(f"{jump}, and is taken as the next. Is one missing? {advice}")


def _first_gap(found: Scale, places: list[float]) -> int:
    """Return the position of the first period that follows an uneven step, or 0."""
    if not found.unit:
        return 0
    steps = [round(later - earlier, 4) for earlier, later in pairwise(places)]
    least = min(filter(lambda step: step > 0, steps), default=1)
    for t, step in enumerate(steps, 1):
        if found.unit == "day":
            weekend = least == 1 and step <= 3 and int(places[t]) % 7 == 1
            months = least >= 28 and step - least <= 3
            even = step == least or weekend or months
        else:
            new_year = step < 0 and places[t] == 1 and places[t - 1] >= (found.cycle or 0)
            even = step == 1 or new_year
        if not even:
            return t
    return 0
