"""The columns beside a record's age: its count, and those that cast doubt on the reading."""

import re
from collections.abc import Mapping
from functools import partial

import pandas as pd

from prodmaint._base import checks
from prodmaint._reader import Table, dates, titles, units
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word
from prodmaint.io._records import event_words

_NO = ("0", "false", "no", "n")
# Beside a date, a column of such a title may as well say how long the machine stood still.
_ANY_LENGTH = re.compile(
    "duration|duree|(total)?(time|zeit)?(in)?(h|hrs?|hours?|min(ute)?s?|stunden)?"
)


def claim_count(table: Table) -> None:
    roles = table.roles
    roles.claim("count", True, partial(_could_count, table))
    for p in roles.free() if "count" not in table else ():
        if roles.keys[p] == "n" and _could_count(table, p) and not _counts_off(table, p):
            roles.take("count", p)


def counts(table: Table) -> list[int]:
    whole = partial(checks.whole, least=0)
    return table.numbers("count", whole, default=1, advice=event_words.SKIP)


def survivors_without_time(table: Table, words: Mapping[str, str]) -> int:
    """Return the number of survivors, if none of them has a time."""
    blank = list(map(is_missing, table.cells("time")))
    if "event" not in table or not any(blank):
        return 0
    typed = {
        cell: words.get(word(cell)) or event_words.meaning(cell) for cell in {*table.cells("event")}
    }
    alive = {cell for cell, meant in typed.items() if meant in ("censored", "renewed")}
    alive |= {cell for cell, meant in typed.items() if not meant and word(cell) in _NO}
    lacking = [gap for gap, cell in zip(blank, table.cells("event"), strict=True) if cell in alive]
    return len(lacking) * all(lacking)


def ask_if_downtime(table: Table, ages: list[float]) -> None:
    """A list of stops has a date and a length in each row, and the length is no life."""
    roles, position = table.roles, table.roles.positions["time"]
    dated = [p for p in roles.free() if event_words.is_full_of_dates(table, p)]
    if not dated or roles.is_given("time") or not _ANY_LENGTH.fullmatch(roles.keys[position]):
        return
    found = [next(iter(dates.readings(text).values()), None) for text in roles.sample(dated[0])]
    days = [moment.toordinal() for moment in found if moment]
    gap = (max(days) - min(days)) * units.SECONDS["days"] / len(ages)
    unit = table.units.converter.time_unit
    brief = (
        unit
        and unit.kind == "time"
        and max(ages) * units.SECONDS[unit.base] * unit.factor < gap / 2
    )
    roles.unread.discard(dated[0])
    (table.refuse if brief else table.ask)(
        f"is {roles.titles[position]!r} the length of each stop? Then the lives are the times "
        f"between the dates: add {roles.flag('date', dated[0])}. If it is each unit's age at its "
        f"failure, add {roles.flag('time', position)} {roles.flag(None, dated[0])}"
    )


def ask_about_the_rest(table: Table, frame: pd.DataFrame) -> None:
    """Say what each unread column could be, going by what it holds."""
    roles = table.roles
    told = "event" in table or (frame["event"] == "censored").any()
    for p in [p for p in sorted(roles.unread) if not roles.is_aside(p)][:20]:
        distinct = set(table.cells(p))
        could = ["event"] * (not told and 1 < len(distinct) <= 6)
        if roles.is_numeric(p):
            amounts = table.amounts(p)
            could += ["count"] * (_could_count(table, p) and set(amounts) != {1})
            if "time" in frame:
                could += ["entry"] * all(map(float.__le__, map(float, amounts), frame["time"]))
        elif roles.is_dated(p) or (told and titles.STATUS.fullmatch(roles.keys[p])):
            continue  # The reader itself asks about these.
        elif 1 < len(distinct) < len(frame) or titles.is_alias("component", roles.keys[p]):
            could += ["mode"] * any(map(is_missing, distinct)) + ["component", "unit", "mode"]
        if could := [role for role in dict.fromkeys(could) if role not in table]:
            roles.unread.discard(p)
            ways = " or ".join(roles.flag(role, p) for role in could)
            table.ask(
                f"column {roles.titles[p]!r} is not used. Is it the {' or the '.join(could)}? Then "
                f"add {ways}. If not, add {roles.flag(None, p)}"
                + f", or keep some rows only, as in {roles.only_first(p)}"
                * ("mode" in could)
            )


def _could_count(table: Table, position: int) -> bool:
    amounts = table.amounts(position)
    whole = all(amount >= 0 and amount % 1 == 0 for amount in amounts)
    return whole and 2 * len(amounts) > len(table.row_numbers)


def _counts_off(table: Table, position: int) -> bool:
    """Say whether each row's number is above the one before, as serial numbers are."""
    amounts = table.amounts(position)
    return len(amounts) > 1 and amounts == sorted(set(amounts))
