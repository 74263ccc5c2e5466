"""Dated records: a log of failures and planned work, in one table or two, or a life in each row."""

import datetime
import re
from collections.abc import Mapping

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import Table, columns, dates, titles, units
from prodmaint._reader.cells import trimmed
from prodmaint._reader.header import key
from prodmaint._show import words as wording
from prodmaint.io._records import event_words, moments, spans

_NOT_DONE = re.compile("cancel|open$|offen|scheduled$|pending|waiting|rejected|storn")


def is_log(table: Table, asked_for: bool) -> bool:
    """Say whether records are dated rather than by age, and if so find the column of dates."""
    roles = table.roles
    if "time" in table and roles.is_dated(roles.positions["time"]):
        roles.take("date", roles.positions.pop("time"))
    dated = [p for p in roles.free() if roles.is_dated(p)]
    pair = spans.found_in(table)
    own = [p for p in roles.free() if roles.keys[p] == "date"]
    titled = own + roles.aliases("date")
    if not (asked_for or "date" in table or any(map(roles.given, ("date", *spans.ROLES)))):
        ages = roles.aliases("time") + roles.aliases("lower")
        by_age = roles.given("lower") or ("time" in table and not _is_time_of_day(table))
        if by_age or not (dated or titled or pair):
            return False
        if ages := list(filter(roles.is_numeric, ages)):
            if roles.aliases("unit"):
                table.refuse(
                    f"is {roles.titles[ages[0]]!r} each unit's age? Then add "
                    f"{roles.flag('time', ages[0])}. If ages are to come from the dates, add "
                    + (_as_lives(table, pair) if pair else roles.flag("date", (titled or dated)[0]))
                )
            return False
    table.subject = "date"
    if pair:
        for role, position in zip(spans.ROLES, pair, strict=True):
            roles.take(role, position)
    elif "date" not in table:
        for position in roles.one_of("date", roles.given("date") or own or titled or dated):
            roles.take("date", position)
        if len(dated) > 1:
            table.faults.advise(f". If each row is one life, add {_as_lives(table, dated[:2])}")
    return True


def read(
    tables: list[Table],
    words: Mapping[str, str],
    since: object,
    until: object,
    skip_incomplete: bool,
) -> pd.DataFrame:
    """Read the records, with their dates in UTC, and cut them off at the end."""
    main, lives = tables[0], "installed" in tables[0]
    for table in tables if len(tables) > 1 else ():
        if "installed" in table:
            table.refuse("it has a whole life in each row, so it cannot go with --renewals")
    if any(table.faults.refused for table in tables):
        return pd.DataFrame()
    frame, order = (
        spans.read(main, words, skip_incomplete) if lives else _logs(tables, words, skip_incomplete)
    )
    if any(table.faults for table in tables):
        return frame

    ends = [("date", "offset"), ("installed", "installed_offset")][: 1 + lives]
    timeline = moments.Timeline(
        *(pd.concat([frame[c] for c in pair]) for pair in zip(*ends, strict=True))
    )
    failed = frame["date"][frame["event"] == "failed"]
    first_failure = str(failed.min().date()) if len(failed) else ""
    for n, (column, offset) in enumerate(ends):
        frame[column] = timeline.utc[n * len(frame) : (n + 1) * len(frame)]
        del frame[offset]
    end = timeline.last() if until is None else timeline.end(until, order)
    start = None if since is None else timeline.typed("from", since, order)
    if start and start.utc >= end.utc:
        raise InvalidInputError("from", str(start), f"come before the end of the records, {end}")
    for row in frame.index[frame["date"] < frame["installed"]] if lives else ():
        main.fault(row, "it ended before it was installed")
    if lives and until is None and frame["date"].isna().any():
        main.ask(
            f"units without an end are taken to have run until its last date, {end}. If they ran "
            "on, add --until DATE"
        )
    if lives and (count := int((frame["date"] > end.utc).sum())):
        main.remarks.append(f"{count} of the lives end later, and so count as survivors")
    late = frame["installed" if lives else "date"] > end.utc
    if count := int(late.sum()):
        main.ask(f"{count} of the rows {'is' if count == 1 else 'are'} after --until, and left out")
        main.left_out.append(f"{wording.count(count, 'row')} after the end")
    main.remarks.insert(0, f"dates from {timeline.first()} to {end}")
    frame = frame[~late & (frame["event"] != "ignored")]
    frame = frame.drop(columns=[role for role in ("component", "mode") if role not in main])
    frame.attrs |= {"until": end.utc, "until_given": until is not None, "end": str(end)}
    frame.attrs |= {"time_unit": main.hints.time_unit or "days", "first_failure": first_failure}
    if start:
        main.remarks.append(f"failures recorded from {start}")
        frame.attrs["from"] = start.utc
    return frame


def _as_lives(table: Table, pair: list[int]) -> str:
    return " ".join(map(table.roles.flag, spans.ROLES, pair))


def _logs(
    tables: list[Table], words: Mapping[str, str], skip_incomplete: bool
) -> tuple[pd.DataFrame, str | None]:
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
        return pd.DataFrame(), None

    parts = [_rows(table, words, table is main, skip_incomplete) for table in tables]
    frame = pd.concat([part for part, _ in parts])
    for role in ("unit", "component") if planned and not any(t.faults for t in tables) else ():
        _match_names(frame, parts[0][0][role], role, planned[0])
    return frame, parts[0][1]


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
        if units.of_title(roles.titles[p]) and roles.is_numeric(p):
            continue  # An amount with a unit, such as a stop's length, names nothing.
        undone = any(_NOT_DONE.match(key(trimmed(cell))) for cell in distinct)
        if undone or ("event" in table and titles.STATUS.fullmatch(roles.keys[p])):
            table.ask_which_rows(p, lambda text: not _NOT_DONE.match(key(text)))
            continue
        kinds = ("unit",) if roles.is_numeric(p) and len(distinct) > 2 else ("unit", "event")
        vital = [role for role in kinds if role not in table]
        could = vital + ["component"] * ("component" not in table and not roles.is_numeric(p))
        if could:
            roles.unread.discard(p)
            (table.refuse if vital else table.ask)(
                f"is column {roles.titles[p]!r} the {' or the '.join(could)}? Then add "
                f"{' or '.join(roles.flag(role, p) for role in could)}. If not, add "
                f"{roles.flag(None, p)}, or keep some rows only, as in {roles.only_first(p)}"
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
    found, order = table.dates("date", event_words.SKIP)
    local, offsets = moments.split(found)
    table.layout = f"a dated log, with {_counts(table, events)}"
    frame = pd.DataFrame(
        {
            "date": local,
            "offset": offsets,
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


def _counts(table: Table, events: list[str]) -> str:
    """Count the rows of each meaning, and say how each was told."""
    nouns = {"failed": "failure", "renewed": "renewal", "censored": "end", "ignored": "ignored row"}
    return wording.listing(
        [
            f"{wording.count(count, noun)} "
            f"({event_words.codes(table, events, event) or 'every row'})"
            for event, noun in nouns.items()
            if (count := events.count(event))
        ]
    )


def _match_names(frame: pd.DataFrame, own: "pd.Series[str]", role: str, planned: Table) -> None:
    """Spell the second log's names as the first does, and ask if the two share none."""
    known, typed = list(own.unique()), list(frame[role].iloc[len(own) :].unique())
    matches = dict(zip(typed, columns.resolve(typed, known), strict=True))
    frame[role] = frame[role].replace({a: b for a, b in matches.items() if b and a != b})
    if any(typed) and not any(matches.values()):
        planned.ask(f"none of its {role}s is in the log of failures. Are they named alike?")
