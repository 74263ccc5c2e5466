"""Groups of columns that several models' tables share."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import faults, mismatch, units
from prodmaint._reader.header import nearest
from prodmaint._reader.table import Table, name, word
from prodmaint._reader.titles import FITTED, outside
from prodmaint.lifetimes import FAMILIES, Lifetime

_MOST_NAMED = 10


def lifetime(kind: str, shape: Any, scale: Any) -> Lifetime:
    return FAMILIES[checks.one_of("lifetime", kind, FAMILIES)](shape, scale)


def kinds(table: Table, usual: str = "weibull") -> list[str]:
    """Read the optional ``lifetime``, which its words make known under any title."""
    if "lifetime" not in table:
        for position in table.roles.free():
            if set(map(word, table.roles.sample(position) or [""])) <= FAMILIES.keys():
                table.roles.take("lifetime", position)
                break
    return table.words("lifetime", {k: k for k in FAMILIES}, usual, "weibull, gamma or lognormal")


def lifetimes(table: Table) -> list[Any]:
    """Read ``shape``, ``scale`` and the optional ``lifetime``; None where one of them is faulty."""
    shapes, scales = (table.numbers(column, checks.positive) for column in ("shape", "scale"))
    rows = zip(map(FAMILIES.__getitem__, kinds(table)), shapes, scales, strict=True)
    return [
        None if math.isnan(shape + scale) else kind(shape, scale) for kind, shape, scale in rows
    ]


def is_of_a_fit(table: Table, position: int) -> bool:
    return FITTED.fullmatch(table.roles.keys[position]) is not None


def lifetime_fields(value: Lifetime) -> dict[str, Any]:
    """Return the columns of a lifetime. The reader takes back only those of our three families."""
    return {"lifetime": type(value).__name__.lower(), "shape": value.shape, "scale": value.scale}


def records(table: Table, *columns: str, **defaults: Any) -> list[dict[str, Any]]:
    """Read columns of amounts, and optional ones with their defaults, as a mapping for each row."""
    read = {column: table.numbers(column) for column in columns}
    read |= {column: table.numbers(column, default=value) for column, value in defaults.items()}
    return [dict(zip(read, row, strict=True)) for row in zip(*read.values(), strict=True)]


def frame(subject: str, things: Iterable[Any], *fields: str) -> pd.DataFrame:
    """Lay named things out as a table: the reverse of reading one."""
    rows = [
        {subject: thing.name}
        | (lifetime_fields(thing.lifetime) if hasattr(thing, "lifetime") else {})
        | {field: getattr(thing, field) for field in fields}
        for thing in things
    ]
    table = pd.DataFrame(rows)
    plain = "lifetime" in table and (table["lifetime"] == "weibull").all()
    return table.drop(columns="lifetime") if plain else table


def ages(table: Table) -> list[float]:
    """Read the optional column of a machine in service."""
    table.roles.claim("age")
    return table.numbers("age", default=0)


def resolve(typed: Sequence[str], names: Sequence[str]) -> list[str | None]:
    """Match typed names to known ones: exactly, or but for case and spaces if only one fits."""
    exact = set(names)
    if exact.issuperset(typed):  # The rest is slow, for a caller that asks once for each row.
        return list(typed)
    loose: dict[str, str | None] = {}
    for each in names:
        loose[squeezed(each)] = None if squeezed(each) in loose else each
    return [each if each in exact else loose.get(squeezed(each)) for each in typed]


def labels(table: Table, role: str, blank: bool = True, advice: str = "") -> list[str]:
    """Read names that recur. Those that differ only in case or spacing are one."""
    typed = table.values(role, name, "", blank, advice)
    first: dict[str, str] = {}
    same = {each: first.setdefault(squeezed(each), each) for each in dict.fromkeys(typed)}
    variant = next((each for each, usual in same.items() if each != usual), None)
    if variant is not None:
        table.ask(f"names such as {same[variant]!r} and {variant!r} are taken for the same {role}")
    return list(map(same.__getitem__, typed))


def named_columns(
    table: Table, names: Sequence[str], subject: str, source: Table, *, times: bool = False
) -> dict[str, int]:
    """Find the column of each name in another table's rows, in the order of the columns.

    If the columns hold ``times``, a title may end in their unit.
    """
    titles = {position: _as_name(table.titles[position]) for position in sorted(table.roles.unread)}
    matches = dict(zip(titles, resolve(list(titles.values()), names), strict=True))
    if times:
        for position, title in titles.items():
            if matches[position] is None and units.of_title(title, is_name=True):
                (matches[position],) = resolve([units.without_unit(title)], names)
    found: dict[str, int] = {}
    for position, match in matches.items():
        if match and found.setdefault(match, position) != position:
            table.fault(table.header_row, f"the column of {subject} {match!r} is repeated")
    missing = [each for each in dict.fromkeys(names) if each and each not in found]
    strays = [position for position in table.roles.other_numbers() if matches[position] is None]
    _note_mismatches(table, strays, missing, subject, source, times)
    return found


def _as_name(title: str) -> str:
    try:
        return name("", title)
    except InvalidInputError:
        return title


def _note_mismatches(
    table: Table, strays: list[int], missing: list[str], subject: str, source: Table, times: bool
) -> None:
    """Note the columns of numbers that have none of the names, and the names without a column."""
    for position in strays[:_MOST_NAMED]:
        title, way = _as_name(table.titles[position]), table.roles.flag(None, position)
        guess = nearest(title, missing[:200], 0.5)
        if guess and (retitled := mismatch.retitled(title, guess, times)):
            missing = [each for each in missing if each != guess]
            advice = f"Did you mean {retitled!r}?"
        elif what := outside(table.roles.keys[position]):
            advice = f"This model has no {what}: add {way}"
        else:
            advice = f"Add it there, or leave it out with {way}"
        message = f"column {title!r} holds numbers, but is no {subject} in {source.label}"
        if guess:
            table.fault(table.header_row, f"{message}. {advice}")
        else:
            table.unclear(position, f"{message}. {advice}")
    more = strays[_MOST_NAMED:]
    for position in more:
        table.unclear(position, f"{len(more)} more columns are no {subject} either")
    if missing:
        listed = faults.first_few(missing, _MOST_NAMED, repr)
        table.fault(
            table.header_row, f"there is no column for {subject} {listed} of {source.label}"
        )


def squeezed(text: str) -> str:
    """The text without case, spaces and underscores."""
    return "".join(text.casefold().replace("_", " ").split())
