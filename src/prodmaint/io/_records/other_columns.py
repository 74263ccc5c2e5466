"""The columns beside a record's age: its count, and those that cast doubt on the reading."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from prodmaint._base import checks
from prodmaint._reader import Cell, Table, dates, titles, units, vocabulary
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word
from prodmaint.io._records import ages, event_column, event_words, incomplete

_ANY_LENGTH = vocabulary.any_of(vocabulary.TITLES["any_length"])


def claim_count(table: Table) -> None:
    roles = table.roles
    if roles.claim("count", True, partial(_could_count, table)):
        return
    for position in roles.free():
        titled = roles.keys[position] == "n"
        if titled and _could_count(table, position) and not _counts_off(table, position):
            roles.take("count", position)


def counts(table: Table) -> list[int]:
    whole = partial(checks.whole, least=0)
    return table.numbers("count", whole, default=1, advice=incomplete.SKIP)


def survivors_without_time(table: Table, words: Mapping[str, str]) -> int:
    """Return the number of survivors, if none of them has a time."""
    blank = list(map(is_missing, table.cells("time")))
    if "event" not in table or not any(blank):
        return 0

    def has_survived(cell: Cell) -> bool:
        typed = word(cell)
        meant = words.get(typed) or event_words.meaning(cell) or event_words.TRUTHS.get(typed)
        return meant in ("censored", "renewed")

    alive = set(filter(has_survived, set(table.cells("event"))))
    lacking = [gap for gap, cell in zip(blank, table.cells("event"), strict=True) if cell in alive]
    return len(lacking) if all(lacking) else 0


def refuse_downtime(table: Table, lengths: list[float]) -> None:
    """A list of stops has a date and a length in each row, and the length is no life."""
    roles, position = table.roles, table.roles.positions["time"]
    dated = [
        position for position in roles.free() if event_column.is_full_of_dates(table, position)
    ]
    is_any_length = _ANY_LENGTH.fullmatch(dates.folded(roles.keys[position]))
    if not dated or roles.is_given("time") or not is_any_length:
        return
    found = [next(iter(dates.readings(text).values()), None) for text in roles.sample(dated[0])]
    days = [moment.toordinal() for moment in found if moment]
    gap = (max(days) - min(days)) * units.SECONDS["days"] / len(lengths)
    unit = table.units.converter.time_unit
    if unit and unit.kind == "time":
        longest = max(lengths) * units.SECONDS[unit.base] * unit.factor
        if longest < gap / 2:
            table.refuse(ages.UNCLEAR)


def ask_about_the_rest(table: Table, frame: pd.DataFrame) -> None:
    """Say what each unread column could be, going by what it holds."""
    roles = table.roles
    told = "event" in table or bool((frame["event"] == "censored").any())
    for position in [each for each in sorted(roles.unread) if not roles.is_aside(each)][:20]:
        could = [
            role
            for role in _possible_roles(table, position, frame, told)
            if role not in table and not roles.mismatch(role, position)
        ]
        if not could:
            continue
        roles.unread.discard(position)
        ways = " or ".join(roles.flag(role, position) for role in could)
        question = (
            f"column {roles.titles[position]!r} is not used. Is it the {' or the '.join(could)}? "
            f"Then add {ways}. If not, add {roles.flag(None, position)}"
        )
        if "mode" in could:
            question += f", or keep some rows only, as in {roles.only_first(position)}"
        table.ask(question)


def _possible_roles(table: Table, position: int, frame: pd.DataFrame, told: bool) -> list[str]:
    """Return the likeliest first. ``told`` says whether the survivors are known already."""
    roles, title_key, distinct = table.roles, table.roles.keys[position], set(table.cells(position))
    could = ["event"] if not told and 1 < len(distinct) <= 6 else []
    if roles.is_numeric(position):
        return could + _roles_of_numbers(table, position, frame)
    if roles.is_dated(position) or (told and titles.STATUS.fullmatch(title_key)):
        return []  # The reader itself asks about these.
    if not (1 < len(distinct) < len(frame) or titles.is_alias("component", title_key)):
        return could
    if any(map(is_missing, distinct)):  # A survivor has no mode.
        return [*could, "mode", "component", "unit"]
    return [*could, "component", "unit", "mode"]


def _roles_of_numbers(table: Table, position: int, frame: pd.DataFrame) -> list[str]:
    amounts, could = table.amounts(position), []
    if _could_count(table, position) and set(amounts) != {1}:
        could.append("count")
    if "time" in frame and all(
        amount <= age for amount, age in zip(amounts, frame["time"], strict=False)
    ):
        could.append("entry")
    return could


def _could_count(table: Table, position: int) -> bool:
    amounts = table.amounts(position)
    whole = all(amount >= 0 and amount % 1 == 0 for amount in amounts)
    return whole and 2 * len(amounts) > len(table.row_numbers)


def _counts_off(table: Table, position: int) -> bool:
    """Say whether each row's number is above the one before, as serial numbers are."""
    amounts = table.amounts(position)
    return len(amounts) > 1 and amounts == sorted(set(amounts))
