"""A dated log of failures and planned work, in one table or two."""

import datetime
import re
from collections.abc import Mapping

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import Table, columns, dates
from prodmaint._reader.cells import cell, trimmed
from prodmaint._reader.header import key
from prodmaint._reader.table import date
from prodmaint.io._records import event_words

_NOT_DONE = re.compile("cancel|open$|offen|scheduled$|pending|waiting|rejected|storn")


def is_log(table: Table, asked_for: bool) -> bool:
    """Say whether records are dated rather than by age, and if so find the column of dates."""
    roles = table.roles
    if "time" in table and roles.is_dated(roles.positions["time"]):
        roles.take("date", roles.positions.pop("time"))
    dated = [p for p in roles.free() if roles.is_dated(p)]
    own = [p for p in roles.free() if roles.keys[p] == "date"]
    titled = own + roles.aliases("date")
    if not (asked_for or "date" in table or roles.given("date")):
        ages = roles.aliases("time") + roles.aliases("lower")
        by_age = roles.given("lower") or ("time" in table and not _is_time_of_day(table))
        if by_age or not (dated or titled):
            return False
        if ages := list(filter(roles.is_numeric, ages)):
            if roles.aliases("unit"):
                table.refuse(
                    f"is {roles.titles[ages[0]]!r} each unit's age? Then add "
                    f"{roles.flag('time', ages[0])}. If ages are to come from the dates, add "
                    f"{roles.flag('date', (titled or dated)[0])}"
                )
            return False
    table.subject = "date"
    if "date" not in table:
        for position in roles.one_of("date", roles.given("date") or own or titled or dated):
            roles.take("date", position)
        table.faults.advise(". If a row holds two events, give each a row of its own")
    return True


def read(
    tables: list[Table], words: Mapping[str, str], until: object, skip_incomplete: bool
) -> pd.DataFrame:
    """Read the log and, if there is one, that of planned work."""
    for table in tables:
        roles = table.roles
        if "time" in table and not _is_time_of_day(table):
            roles.release("time")
        for role in {"count", "entry"} & roles.positions.keys():
            roles.release(role)
        for role in ("unit", "component", "mode"):
            roles.claim(role, aliased=True)
        event_words.claim(table, words, dated=True)
    for table, other in zip(tables, tables[::-1], strict=True):
        _borrow(table, other, "unit")
        _borrow(table, other, "component")
        table.roles.require(["date"])
        _settle_the_rest(table)
        table.roles.absent = {"date": None}
    main, *planned = tables
    for table, other in [(main, each) for each in planned] + [(each, main) for each in planned]:
        for role in ("unit", "component")[: 1 + (table is main)]:
            if role in other and role not in table:
                table.refuse(f"{other.label} has a {role}, so it needs one: --column {role}=TITLE")
    if any(table.faults.refused for table in tables):
        return pd.DataFrame()

    parts = [_rows(table, words, table is main, skip_incomplete) for table in tables]
    frame = pd.concat([part for part, _ in parts])
    if any(table.faults for table in tables):
        return frame
    for role in ("unit", "component") if planned else ():
        _match_names(frame, parts[0][0][role], role, planned[0])
    last = frame["date"].max()
    end = last if until is None else _cut_off(until, parts[0][1], frame["date"])
    if (late := int((frame["date"] > end).sum())) > 0:
        main.ask(f"{late} of the rows {'is' if late == 1 else 'are'} after --until, and left out")
    frame = frame[(frame["date"] <= end) & (frame["event"] != "ignored")]
    frame = frame.drop(columns=[role for role in ("component", "mode") if role not in main])
    frame.attrs |= {"until": end, "until_given": until is not None}
    frame.attrs["time_unit"] = main.hints.time_unit or "days"
    return frame


def _is_time_of_day(table: Table) -> bool:
    cells = table.roles.sample(table.roles.positions["time"])
    return bool(cells) and all(
        dates.readings(f"2000-01-01 {text}") and ":" in text for text in cells
    )


def _borrow(table: Table, other: Table, role: str) -> None:
    """Find a role's column by the names that it has in the other log."""
    if role in other and role not in table:
        names = set(map(trimmed, set(other.cells(role)))) - {""}
        found = [p for p in table.roles.free() if set(table.roles.sample(p) or [""]) <= names]
        for position in table.roles.one_of(role, found):
            table.roles.take(role, position)


def _settle_the_rest(table: Table) -> None:
    """Ask about columns that could be the unit, the event or the component."""
    roles = table.roles
    for p in [p for p in sorted(roles.unread) if not roles.is_aside(p)][:20]:
        distinct = set(table.cells(p))
        if roles.is_dated(p) or not 1 < len(distinct) < max(len(table.row_numbers), 3):
            continue
        if states := sorted(text for text in map(str, distinct) if _NOT_DONE.match(key(text))):
            table.ask(
                f"column {roles.titles[p]!r} says {states[0][:40]!r} of some rows, and they count "
                "like the rest. If that work was not done, delete them"
            )
        kinds = ("unit",) if roles.is_numeric(p) and len(distinct) > 2 else ("unit", "event")
        vital = [role for role in kinds if role not in table]
        could = vital + ["component"] * ("component" not in table and not roles.is_numeric(p))
        if could:
            roles.unread.discard(p)
            (table.refuse if vital else table.ask)(
                f"is column {roles.titles[p]!r} the {' or the '.join(could)}? Then add "
                f"{' or '.join(roles.flag(role, p) for role in could)}. If not, add "
                f"{roles.flag(None, p)}"
            )


def _rows(
    table: Table, words: Mapping[str, str], main: bool, skip_incomplete: bool
) -> tuple[pd.DataFrame, str | None]:
    if skip_incomplete:
        event_words.drop_incomplete(table, {"date": True, "event": True, "unit": False}, words)
    usual = "failed" if main else "renewed"
    events = [event or usual for event in event_words.read(table, words, dated=True)]
    if main and "event" not in table:
        table.ask("it has no column of events, so every row is taken as a failure")
    if skip_incomplete and "component" in table:
        pairs = zip(events, table.cells("component"), strict=True)
        whole = [event != "failed" or part != "" for event, part in pairs]
        event_words.keep_complete(table, whole)
        events = [event for event, kept in zip(events, whole, strict=True) if kept]
    moments, order = table.dates("date", event_words.SKIP)
    frame = pd.DataFrame(
        {
            "date": pd.DatetimeIndex(list(map(_in_utc, moments))),
            "unit": columns.labels(table, "unit", False, event_words.SKIP),
            "component": columns.labels(table, "component"),
            "mode": columns.labels(table, "mode"),
            "event": events,
            "source": table.label,
        },
        index=table.row_numbers,
    )
    if "time" in table:
        hours = table.values("time", _since_midnight, 0.0, blank=True)
        frame["date"] += pd.to_timedelta(hours, unit="s")
    if "component" in table:
        for row in frame.index[(frame["event"] == "failed") & (frame["component"] == "")]:
            table.fault(row, f"component is blank, and a failure needs one{event_words.SKIP}")
    return frame, order


def _since_midnight(title: str, value: str | float) -> float:
    moment = dates.readings(f"2000-01-01 {value}").get("")
    if moment is None:
        raise InvalidInputError(title, value, "be a time of day")
    return (moment.replace(tzinfo=None) - datetime.datetime(2000, 1, 1)).total_seconds()


def _in_utc(moment: datetime.datetime | None) -> datetime.datetime | None:
    if moment is None or moment.tzinfo is None:
        return moment
    return moment.astimezone(datetime.UTC).replace(tzinfo=None)


def _match_names(frame: pd.DataFrame, own: "pd.Series[str]", role: str, planned: Table) -> None:
    """Spell the second log's names as the first does, and ask if the two share none."""
    known, typed = list(own.unique()), list(frame[role].iloc[len(own) :].unique())
    matches = dict(zip(typed, columns.resolve(typed, known), strict=True))
    frame[role] = frame[role].replace({a: b for a, b in matches.items() if b and a != b})
    if any(typed) and not any(matches.values()):
        planned.ask(f"none of its {role}s is in the log of failures. Are they named alike?")


def _cut_off(until: object, order: str | None, moments: "pd.Series[pd.Timestamp]") -> pd.Timestamp:
    """A day without a time is its midnight, or the time of its last row."""
    text = trimmed(cell(until))
    days = set(dates.readings(text).values())
    if order is None and len(days) > 1:
        raise InvalidInputError("until", text, "be a date such as 2024-01-31")
    end = pd.Timestamp(_in_utc(days.pop() if len(days) == 1 else date(order, "until", text)))
    if not 1900 < end.year < 2200 or end < moments.min().normalize():
        raise InvalidInputError("until", text, f"be from {moments.min().date()} on, as the log is")
    that_day = moments[moments.dt.normalize() == end]
    return pd.Timestamp(max([end, *that_day]))  # type: ignore[return-value]
