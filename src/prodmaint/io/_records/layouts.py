"""The layouts of failure records, and how each finds its columns."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import pandas as pd

from prodmaint._reader import Table
from prodmaint._reader.table import word
from prodmaint.io._records import (
    ages,
    by_age,
    dated_columns,
    dated_log,
    event_column,
    event_words,
    incomplete,
    reshape,
    spans,
    structure,
)


class Request(NamedTuple):
    """The tables, and the flags that say what their rows mean."""

    table: Table
    renewals: Table | None
    words: Mapping[str, str]
    since: object
    until: object
    skip_incomplete: bool

    @property
    def tables(self) -> list[Table]:
        return [self.table] if self.renewals is None else [self.table, self.renewals]


def read(layout: str | None, request: Request) -> pd.DataFrame:
    """Read records in the layout that was declared, or else in the one that their titles tell."""
    table = request.table
    if layout is None:
        asked_for = any(x is not None for x in (request.renewals, request.until, request.since))
        if all([dated_columns.are_dated(source, asked_for) for source in request.tables]):
            return _dated(request)
        ages.claim(table)
        return by_age.read(table, request.words, request.skip_incomplete, guessed=True)
    frame = LAYOUTS[layout].read(request)
    table.faults.advise(f". With --layout {layout}, a row is {LAYOUTS[layout].row}")
    unused = {
        "--renewals": None if layout == "log" else request.renewals,
        "--from": None if "date" in frame else request.since,
        "--until": None if "date" in frame or layout in ("meter", "stops") else request.until,
    }
    for flag, value in unused.items():
        if value is not None and not table.faults:
            table.refuse(f"{flag} does not apply to this table with --layout {layout}")
    return frame


def _ages(request: Request) -> pd.DataFrame:
    _take(request.table, ["time"], structure.times)
    return by_age.read(request.table, request.words, request.skip_incomplete)


def _inspections(request: Request) -> pd.DataFrame:
    if not ages.claim(request.table):
        _take(request.table, ["lower", "upper"], structure.times)
    return by_age.read(request.table, request.words, request.skip_incomplete)


def _log(request: Request) -> pd.DataFrame:
    for table in request.tables:
        _take(table, ["date"], structure.dated)
    return _dated(request)


def _lives(request: Request) -> pd.DataFrame:
    for role, position in zip(spans.ROLES, spans.found_in(request.table), strict=False):
        request.table.roles.take(role, position)
    _take(request.table, spans.ROLES, structure.dated)
    return _dated(request)


def _meter(request: Request) -> pd.DataFrame:
    table = request.table
    _take_unit_and_clock(table)
    dated = [
        column for column in table.roles.free() if event_column.is_full_of_dates(table, column)
    ]
    for position in table.roles.given("date") or dated[:1]:
        table.roles.take("date", position)
    return _on_a_clock(request, reshape.meter)


def _readings(request: Request) -> pd.DataFrame:
    table = request.table
    _take_unit_and_clock(table)
    table.roles.require(["time", "unit"])
    if request.skip_incomplete:
        incomplete.drop(table, {"time": True, "unit": False, "component": False}, request.words)
    _pass_over_measurements(table)
    event_column.claim(table, request.words, dated=False)
    if not table.faults:
        reshape.keep_last_readings(table, request.words)
    return _on_a_clock(request._replace(until=None), reshape.readings)


def _stops(request: Request) -> pd.DataFrame:
    table, roles = request.table, request.table.roles
    dated = structure.dated(table)
    if not roles.given("date") and (roles.given("time") or not dated):
        _take(table, ["time", _end_on_a_clock(table)], structure.times)
        return _on_a_clock(request, reshape.stops_on_a_clock)
    clocks = structure.times_of_day(table)
    if roles.given("restart") or (len(dated) > 1 and not roles.given("length")):
        _take(table, ["date", "restart"], structure.dated)
    else:
        _take(table, ["date"], structure.dated)
    _take_times_of_day(table, clocks)
    if "restart" not in table and "restart_time" not in table:
        _take(table, ["length"], structure.times)
    return _dated(request)


def _take_times_of_day(table: Table, clocks: list[int]) -> None:
    """They come in the order of their dates, and one alone belongs to the date before it."""
    roles, wanted = table.roles, ["time", "restart_time"]
    if "restart" in table and "date" in table:
        stop, restart = roles.positions["date"], roles.positions["restart"]
        if restart < stop or (len(clocks) == 1 and restart < clocks[0]):
            wanted.reverse()
    elif roles.given("length"):
        wanted.pop()
    if "time" in table and not roles.is_given("time"):
        roles.release("time")
    lacking = [role for role in wanted if not roles.claim(role, fits=lambda _: False)]
    for role, position in zip(lacking, filter(roles.unread.__contains__, clocks), strict=False):
        roles.take(role, position)


def _end_on_a_clock(table: Table) -> str:
    """Say whether stops have a restart or a length. "Duration" is a title of times too."""
    roles, pair = table.roles, structure.times(table)
    if len(pair) != 2 or roles.given("length") or roles.given("restart"):
        return "length" if roles.given("length") or "length" in roles.keys else "restart"
    first, second = map(table.amounts, pair)
    if 2 * sum(first) < sum(second):
        pair, first, second = pair[::-1], second, first
    if not roles.is_given("time"):
        if "time" in table:
            roles.release("time")
        roles.take("time", pair[0])
    return "length" if 2 * sum(map(operator.lt, second, first)) > len(second) else "restart"


def _lists(request: Request) -> pd.DataFrame:
    table, roles = request.table, request.table.roles
    pair = structure.times(table)
    if len(pair) == 2 and not (roles.given("failures") or roles.given("survivors")):
        if not (told := structure.failures_first(table, pair)):
            table.ask(
                f"{roles.titles[pair[0]]!r} is taken for the failures. If it has the survivors, "
                f"add {roles.flag('failures', pair[1])} {roles.flag('survivors', pair[0])}"
            )
        for role, position in zip(("failures", "survivors"), told or pair, strict=True):
            roles.take(role, position)
    _take(table, ["failures", "survivors"], structure.times)
    if table.faults.refused:
        return pd.DataFrame()
    frame = reshape.lists(table)
    table.layout = f"two lists, with {event_words.tally(frame, '', '')}"
    return frame


class Layout(NamedTuple):
    row: str
    """What a row is."""
    read: Callable[[Request], pd.DataFrame]


LAYOUTS = {
    "ages": Layout("a life of its own", _ages),
    "inspections": Layout("a failure between two ages", _inspections),
    "log": Layout("an event on a date", _log),
    "lives": Layout("a life between two dates", _lives),
    "meter": Layout("a renewal at a reading of its unit's meter", _meter),
    "readings": Layout("a reading of a unit, whose last is its life", _readings),
    "stops": Layout("a stop, with its restart or its length", _stops),
    "lists": Layout("a failure's age beside a survivor's", _lists),
}


def _dated(request: Request) -> pd.DataFrame:
    for table in request.tables:
        table.subject = "date"
    return dated_log.read(
        request.tables, request.words, request.since, request.until, request.skip_incomplete
    )


def _on_a_clock(request: Request, to_lives: by_age.Reshaping) -> pd.DataFrame:
    """Read the rows as if their times were ages, and then take the lives out of them."""
    table = request.table
    _pass_over_measurements(table)

    def reshaped(table: Table, frame: pd.DataFrame, events: list[str | None]) -> pd.DataFrame:
        return reshape.as_ages(table, to_lives(table, frame, events), request.until)

    return by_age.read(table, request.words, request.skip_incomplete, reshaped)


def _take(table: Table, wanted: Sequence[str], of_kind: Callable[[Table], list[int]]) -> None:
    """Find columns by the user's word or their titles, and the rest in order if no more fit."""
    roles = table.roles
    fitting = of_kind(table)
    time = roles.positions.get("time")
    if "time" not in wanted and time is not None and (time in fitting or roles.given("upper")):
        roles.release("time")
    lacking = [role for role in wanted if not roles.claim(role, True, fitting.__contains__)]
    left = [position for position in fitting if position in roles.unread]
    if len(left) > len(lacking) and of_kind is structure.times:
        left = list(filter(partial(structure.names_time, table), left))
    if len(left) == 2 and of_kind is structure.dated:
        left = structure.earlier_first(table, left)
    if len(left) == len(lacking):
        for role, position in zip(lacking, left, strict=True):
            roles.take(role, position)
    roles.require(wanted)


def _take_unit_and_clock(table: Table) -> None:
    roles = table.roles
    if pair := structure.unit_and_clock(table):
        roles.take("unit", pair[0])
        roles.take("time", pair[1])
    _take(table, ["time"], structure.times)
    roles.claim("component", aliased=True)
    if not roles.claim("unit", aliased=True) and (groups := structure.groups(table)[:20]):
        table.refuse(
            f"is column {' or '.join(repr(roles.titles[each]) for each in groups)} the unit? Then "
            f"add {' or '.join(roles.flag('unit', each) for each in groups)}. If not, add "
            f"{' '.join(roles.flag(None, each) for each in groups)}"
        )


def _pass_over_measurements(table: Table) -> None:
    """Leave out the other numbers and dates without a question, unless they could be events."""
    roles = table.roles
    for position in roles.free():
        values = set(map(word, set(table.cells(position))))
        are_codes = len(values) > 1 and values <= {"", "0", "1", "2"}
        is_likely = event_column.LIKELY_TITLE.search(roles.keys[position])
        if are_codes or is_likely or position in roles.aliases("event"):
            continue
        if roles.is_numeric(position) or roles.is_dated(position) or values == {""}:
            roles.unread.discard(position)
