"""The machine that ``--fit`` describes: one row, or a row for each of its parts in series."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import Fitted, Hints, Source, Table, columns, name, units
from prodmaint._reader.conversion import Converter
from prodmaint._reader.numbers import is_missing
from prodmaint._show import words
from prodmaint.io import _fitted
from prodmaint.lifetimes import Lifetime, Series, SeriesPart, parts_of

# Every value of the machine's hazard takes one of each part's.
_MOST_PARTS = 200


class Machine(NamedTuple):
    table: Table
    lifetime: Any
    """None if the table has faults, which ``finish`` then raises."""
    age: float | None
    """That of the oldest part."""
    fits: dict[str, Fitted]
    """For the problem's notes."""


def read(
    source: Source, hints: Hints, age: float | None, in_periods: bool = False, **flags: Any
) -> Machine:
    """Read the table, which stands in for the ``flags``.

    An ``age`` that is given holds for all the parts, in place of their own. For a plan
    ``in_periods``, call this once their length is known.
    """
    for flag, value in flags.items():
        if value is not None:
            raise InvalidInputError(flag, value, "be left out, since --fit gives the lifetime")
    optional, converter = ("component", "lifetime"), Converter(None) if in_periods else None
    table = Table(
        source, "fit", hints, ("shape", "scale"), optional, most=_MOST_PARTS, converter=converter
    )
    names = _names(table)
    lives = columns.lifetimes(table)
    ages = columns.ages(table) if table.roles.claim("age") else None
    rows = _fitted.read(table, running=not in_periods)
    factors = _periods_per_unit(table, rows) if in_periods else [1.0] * len(rows)
    if table.faults:
        return Machine(table, None, age, {})
    fits = {
        part: Fitted(replace(life, scale=life.scale * factor), row, table.label, factor)
        for part, life, row, factor in zip(names, lives, rows, factors, strict=True)
    }
    younger_by = [0.0] * len(names)
    if ages is not None and age is None:
        ages = [each * factor for each, factor in zip(ages, factors, strict=True)]
        age = max(ages)
        younger_by = [age - each for each in ages]
        _remark_on_ages(table, ages, in_periods)
    elif ages is not None and len(set(ages)) > 1:
        table.ask("its parts differ in age, but each is taken to be as old as --age says")
    parts = tuple(map(SeriesPart, names, (fit.lifetime for fit in fits.values()), younger_by))
    lifetime = Series(parts) if len(parts) > 1 else parts[0].lifetime  # type: ignore[abstract]
    return Machine(table, lifetime, age, fits)


def _names(table: Table) -> list[str]:
    """Name the parts by their components, and by their units too if those differ."""
    if len(table.row_numbers) <= 1:
        table.layout = "1 lifetime"
        return [""]
    table.roles.claim("unit")
    owners, names = (table.values(role, name, "", blank=True) for role in ("unit", "component"))
    if len(set(owners)) > 1:
        pairs = zip(owners, names, strict=True)
        names = [" ".join(filter(None, dict.fromkeys(pair))) for pair in pairs]
        table.ask(
            f"its {len(set(owners))} units are taken as one machine, which stops when any of them "
            f"fails. To plan one alone, add {table.roles.only_first(table.roles.positions['unit'])}"
        )
    names = [part or f"part {n}" for n, part in enumerate(names, 1)]
    first_rows: dict[str, int] = {}
    for row, part in zip(table.row_numbers, names, strict=True):
        if (first := first_rows.setdefault(part, row)) != row:
            table.fault(row, f"component {part!r} is repeated from row {first}", "repeated")
    if "shape" in table:
        for row, part, shape in zip(table.row_numbers, names, table.cells("shape"), strict=True):
            if is_missing(shape):
                table.fault(row, f"{part!r} has no fit. Give it a lifetime, or delete the row")
    table.layout = f"{len(names)} parts in series ({words.listing(names, 10)})"
    table.remarks.append("a PM renews them all")
    return names


def _remark_on_ages(table: Table, ages: list[float], in_periods: bool) -> None:
    oldest = words.amount(max(ages)) + (" periods" if in_periods else "")
    if min(ages) < max(ages):
        table.remarks.append(
            f"the parts' ages run from {words.amount(min(ages))} to {oldest}, and the machine's "
            "age is that of the oldest"
        )
    elif in_periods or max(ages):
        table.remarks.append(f"the machine's age is {oldest}")


def _periods_per_unit(table: Table, rows: list[_fitted.Row]) -> list[float]:
    """Return how many periods one of each row's units of time makes, and have the answer say so."""
    unit, period = table.units.converter.time_unit, table.hints.converter.period
    unchanged = [1.0] * len(rows)
    if unit is None or (units.spans_time(unit) and unit.kind != "time"):
        if unit is None:
            table.ask("it names no unit of time, so its scale is taken to be in periods")
        return unchanged
    if unit.kind != "time":
        table.refuse(f"its lifetime is in {unit}, which cannot be turned into periods")
    elif period is None:
        table.refuse(
            f"its lifetime is in {unit}, and nothing says how long a period is. Add --period week, "
            "or day or month"
        )
    if period is None or table.faults:
        return unchanged
    week, factors, guessed = _fitted.HOURS_IN_A_WEEK, [], False
    for row in rows:
        factors.append(units.ratio(unit, period))
        if row.get("clock") != "calendar" and units.is_under_a_day(unit):
            factors[-1] *= week / (row.get("hours_per_week") or week)
            guessed = guessed or not row.get("hours_per_week")
    if guessed:
        table.ask(
            "a day is taken as 24 running hours. If the machine runs for fewer, enter those of "
            "a week in a column hours_per_week"
        )
    lengths = " or ".join(dict.fromkeys(words.amount(1 / factor) for factor in factors))
    table.remarks.append(f"a period of one {units.one(period)} is {lengths} {unit}")
    return factors


def lifetimes(lifetime: Lifetime) -> dict[str, Lifetime]:
    """Return each part's lifetime by its name, for ``Front.lifetimes``."""
    return {part.name: part.lifetime for part in parts_of(lifetime)}


def oldest_ages(lifetime: Lifetime, at_first_pm: float, later: float) -> dict[str, float]:
    """Return each part's greatest age, from the machine's at its first PM and at any other time."""
    return {part.name: max(at_first_pm - part.younger_by, later) for part in parts_of(lifetime)}


def fit_table(
    lifetime: Lifetime, age: float | None, fits: Mapping[str, Fitted], in_periods: bool = False
) -> pd.DataFrame:
    """Lay a machine out for ``--fit``, in the problem's unit of time, with its fits' doubts."""
    rows = []
    for part in parts_of(lifetime):
        row: dict[str, Any] = {"component": part.name} if part.name else {}
        row |= columns.lifetime_fields(part.lifetime)
        if age is not None:
            row["age"] = max(age - part.younger_by, 0.0)
        if in_periods:
            row["time_unit"] = "periods"
        if (fit := fits.get(part.name)) and fit.lifetime == part.lifetime:
            row |= _fitted.in_problems_unit(fit)
        rows.append(row)
    return pd.DataFrame(rows)


def tables(
    lifetime: Lifetime, age: float | None, fits: Mapping[str, Fitted], in_periods: bool = False
) -> dict[str, pd.DataFrame]:
    """Return the table of a series. Any other lifetime is among the :func:`settings`."""
    if isinstance(lifetime, Series):
        return {"fit": fit_table(lifetime, age, fits, in_periods)}
    return {}


def settings(lifetime: Lifetime, age: float | None) -> dict[str, Any]:
    if isinstance(lifetime, Series):
        return {}
    return columns.lifetime_fields(lifetime) | ({} if age is None else {"age": age})
