"""What ``fit`` writes beside a lifetime, and what the commands that take one make of it."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import Cell, Fitted, Table, columns
from prodmaint._reader.column_units import LIFETIME_ROLES
from prodmaint._reader.conversion import TIME
from prodmaint._reader.numbers import NumberError, is_missing
from prodmaint._reader.table import word
from prodmaint._show import words
from prodmaint.lifetimes import FAMILIES, Assessment, Fit, Lifetime, Uncertainty

Row = Mapping[str, Any]
"""A fit's columns by name. One that the table lacks is not there, and a blank is None."""

REPAIRS = ("renewal", "minimal")
HOURS_IN_A_WEEK = 168
_WORDS = {"repair": REPAIRS, "clock": ("calendar", "running"), "poor_fit": ("yes", "no")}
_ERRORS = ("shape_error", "scale_error", "correlation")
_RIVALS = [f"{family}_{role}" for family in FAMILIES for role in ("shape", "scale")]
_TIMED = ("_age", "_scale")
_RANGES = {
    "shape_low": (0, math.inf),
    "shape_high": (0, math.inf),
    "hours_per_week": (1e-9, HOURS_IN_A_WEEK),
    "oldest_age": (0, math.inf),
    "shape_error": (0, 100),
    "scale_error": (0, 1000),
    "correlation": (-1, 1),
    "failures": (1, math.inf),
    **dict.fromkeys(_RIVALS, (1e-300, math.inf)),
}


class Clock(NamedTuple):
    """What a fit's ages are counted in. None is for what the records do not say."""

    time_unit: str | None = None
    clock: str | None = None
    """``calendar`` or ``running``."""
    hours_per_week: float | None = None


def written(fit: Fit, assessed: Assessment, clock: Clock) -> dict[str, Any]:
    """Return the columns that carry a fit's doubts."""
    own = type(fit.lifetime).__name__.lower()
    rivals = assessed.rivals(own)
    return {
        "time_unit": clock.time_unit,
        "repair": "minimal" if fit.repeated else "renewal",
        "clock": clock.clock,
        "hours_per_week": clock.hours_per_week,
        "oldest_age": assessed.oldest_age,
        **{role: getattr(assessed.uncertainty, role, None) for role in _ERRORS},
        "poor_fit": "no" if assessed.families[own].follows else "yes",
    } | {
        role: getattr(rivals.get(role.partition("_")[0]), role.partition("_")[2], None)
        for role in _RIVALS
    }


def read(table: Table, running: bool = True) -> list[Row]:
    """Read the columns of a fit, where a table of lifetimes has them.

    The command counts ``running`` time, so it has to say if the lifetimes are in calendar time.
    """
    roles, by_role = table.roles, _columns(table)
    roles.settled |= {place for place in roles.free() if columns.is_of_a_fit(table, place)}
    clocks, repairs = ({*by_role.get(role, ())} - {None} for role in ("clock", "repair"))
    if clocks:
        timed = (*LIFETIME_ROLES, *_RIVALS)
        table.units.explained |= {roles.positions.get(role, -1) for role in timed}
        table.remarks.append(f"ages in {' and '.join(sorted(clocks))} time")
    if repairs:
        table.remarks.append(f"fitted with repair = {' and '.join(sorted(repairs))}")
    if running and "calendar" in clocks:
        table.ask(
            "its ages are calendar time, and are used as running time: a day is taken as 24 "
            "running hours. If the units stand still for part of the week, fit again with "
            "--hours-per-week, or with --shifts and --closed"
        )
    if not by_role:
        return [{} for _ in table.row_numbers]
    return [dict(zip(by_role, row, strict=True)) for row in zip(*by_role.values(), strict=True)]


def _columns(table: Table) -> dict[str, list[Any]]:
    """Return the values of each column of a fit that the table has."""
    roles, found = table.roles, dict[str, list[Any]]()
    for role, choices in _WORDS.items():
        if _claim(table, role) and set(map(word, roles.sample(roles.positions[role]))) - {*choices}:
            roles.release(role)  # It is the user's own.
        elif role in table:
            found[role] = [None if is_missing(cell) else word(cell) for cell in table.cells(role)]
    for role in _RANGES:
        if (role != "failures" or "shape_error" in table) and _claim(table, role):
            found[role] = _numbers(table, role)
    return found


def ask_about_other_times(table: Table, *others: Table) -> None:
    """Ask if only the lifetimes name a unit, and it is not the hours that a plant plans in."""
    converter = table.units.converter
    unit = converter.time_unit
    named = [found for each in others for found in each.units.times.values() if found]
    alone = not (converter.target or named) and table.units.of_lifetimes_alone()
    if unit and alone and str(unit) != "hours":
        question = (
            f"its lifetimes are in {unit}, so every other time, in the tables and in the "
            f"flags, is taken to be in {unit} too"
        )
        if unit.kind == "time":
            question += ". If those are in hours, add --time-unit hours"
        table.ask(question)


def in_problems_unit(fit: Fitted) -> dict[str, Any]:
    """Return the columns of a fit, to be written beside its lifetime as the problem has it."""
    return {
        role: value * fit.per_unit if value and role.endswith(_TIMED) else value
        for role, value in fit.row.items()
    }


def uncertainty(row: Row) -> Uncertainty | None:
    values = [row.get(role) for role in (*_ERRORS, "failures")]
    return None if None in values else Uncertainty(*values)  # type: ignore[arg-type]


def by_name(
    table: Table, names: Sequence[str], lifetimes: Sequence[Lifetime], rows: Sequence[Row]
) -> dict[str, Fitted]:
    """Return what a problem's notes keep of a table of lifetimes."""
    parts = zip(names, lifetimes, rows, strict=True)
    return {name: Fitted(lifetime, row, table.label) for name, lifetime, row in parts}


def uncertainties(fits: Mapping[str, Fitted]) -> dict[str, Uncertainty | None]:
    """Return each part's uncertainty, or nothing at all if no part has one."""
    found = {name: uncertainty(fit.row) for name, fit in fits.items()}
    return found if any(found.values()) else {}


def rivals(row: Row) -> list[Lifetime]:
    """Return the lifetimes of other families that fit as well."""
    pairs = {kind: (row.get(f"{k}_shape"), row.get(f"{k}_scale")) for k, kind in FAMILIES.items()}
    return [kind(shape, scale) for kind, (shape, scale) in pairs.items() if shape and scale]


def may_not_wear(life: Lifetime, row: Row) -> bool:
    """Say whether the fit wears out, but its confidence interval has a shape that does not."""
    fitted = row.get("shape_low") is not None or row.get("shape_high") is not None
    rises = type(life).__name__ != "Lognormal" and life.shape > 1
    return fitted and rises and (row.get("shape_low") or 0) <= 1


def doubts(fits: Mapping[str, Fitted], oldest_ages: Mapping[str, float]) -> list[str]:
    """Say where a plan leans on a fit for more than its records show.

    ``oldest_ages`` has the greatest age to which the plan lets each part run.
    """

    def of(names: Sequence[str]) -> str:
        return f" of {words.listing(names, 10)}" if any(names) else ""

    found = []
    if poor := [name for name, fit in fits.items() if fit.row.get("poor_fit") == "yes"]:
        found.append(f"the fitted lifetime{of(poor)} does not follow its own records")
    if unsure := [name for name, fit in fits.items() if may_not_wear(fit.lifetime, fit.row)]:
        found.append(
            f"the records{of(unsure)} do not show wear-out, since the shape may be 1 or below, so "
            "PM may not pay"
        )
    oldest = {name: fit.row.get("oldest_age") or math.inf for name, fit in fits.items()}
    reached = {name: age / fits[name].per_unit for name, age in oldest_ages.items() if name in fits}
    if past := [name for name, age in reached.items() if age > oldest[name] * 1.1]:
        first = past[0]
        found.append(
            f"the plan looks past the records{of(past)}. It lets {first or 'the machine'} reach "
            f"age {words.amount(reached[first])}, but no unit was seen past "
            f"{words.amount(oldest[first])}"
        )
    label = next(iter(fits.values())).label
    return [f"{label}: {doubt}." for doubt in found]


def _claim(table: Table, role: str) -> bool:
    """Look for a column that no question should offer to the user as a role."""
    found = table.roles.claim(role)
    table.roles.absent.pop(role, None)
    return found


def _numbers(table: Table, role: str) -> list[Any]:
    low, high = _RANGES[role]

    def number(title: str, cell: Cell) -> float | None:
        if is_missing(cell):
            return None
        # A user's own table may have these two, with anything in them.
        if role in ("shape_low", "shape_high"):
            with suppress(NumberError):
                return table.number(cell)
            return None
        if not low <= (value := checks.finite(title, table.number(cell))) <= high:
            span = f"be at least {low:g}" if math.isinf(high) else f"lie from {low:g} to {high:g}"
            raise InvalidInputError(title, value, span)
        return value

    numbers = table.values(role, number, blank=True)
    timed = role.endswith(_TIMED)
    return table.units.converted(table.roles.positions[role], numbers, TIME) if timed else numbers
