"""A log with a dated event in each row: failures and planned work, in one table or two."""

import datetime
from collections.abc import Mapping

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import Table, columns, dates
from prodmaint._show import words as wording
from prodmaint.io._records import dated_columns, event_words, incomplete, moments, reshape


def read(
    tables: list[Table], words: Mapping[str, str], skip_incomplete: bool
) -> tuple[pd.DataFrame, str | None]:
    """Read the log and, if there is one, that of planned work. Return the dates' order too."""
    dated_columns.claim(tables, words)
    if any(table.faults.refused for table in tables):
        return pd.DataFrame(), None
    main, order = _rows(tables[0], words, True, skip_incomplete)
    if len(tables) == 1:
        return main, order
    planned, _ = _rows(tables[1], words, False, skip_incomplete)
    frame = pd.concat([main, planned])
    if not any(table.faults for table in tables):
        for role in ("unit", "component"):
            _match_names(frame, main[role], role, tables[1])
    return frame, order


def has_stops(table: Table) -> bool:
    return any(role in table for role in ("restart", "restart_time", "length"))


def _rows(
    table: Table, words: Mapping[str, str], main: bool, skip_incomplete: bool
) -> tuple[pd.DataFrame, str | None]:
    events = _events(table, words, main, skip_incomplete)
    dated = [role for role in ("date", "restart") if role in table]
    found, order = table.dates_of(*dated, optional="restart", advice=incomplete.SKIP)
    local, offsets = moments.split(found[0])
    kind = "a list of stops" if has_stops(table) else "a dated log"
    table.layout = f"{kind}, with {_counts(table, events)}"
    frame = pd.DataFrame(
        {
            "date": local,
            "offset": offsets,
            "unit": columns.labels(table, "unit", False, incomplete.SKIP),
            "component": columns.labels(table, "component"),
            "mode": columns.labels(table, "mode"),
            "event": events,
            "source": table.label,
        },
        index=table.row_numbers,
    )
    if "time" in table:
        frame["date"] += _times_of_day(table, "time").fillna(pd.Timedelta(0))
    if "restart" in table:
        frame["installed"], frame["installed_offset"] = moments.split(found[1])
        frame["installed"] += _times_of_day(table, "restart_time").fillna(pd.Timedelta(0))
    elif "length" in table:
        frame["installed"] = reshape.dated_restarts(table, frame["date"])
        frame["installed_offset"] = offsets
    elif "restart_time" in table:  # It may lie after midnight.
        length = local + _times_of_day(table, "restart_time") - frame["date"]
        frame["installed"] = frame["date"] + pd.TimedeltaIndex(length) % pd.Timedelta(days=1)
        frame["installed_offset"] = offsets
    if "component" in table:
        for row in frame.index[(frame["event"] == "failed") & (frame["component"] == "")]:
            table.fault(row, f"component is blank, and a failure needs one{incomplete.SKIP}")
    return frame, order


def _events(table: Table, words: Mapping[str, str], main: bool, skip_incomplete: bool) -> list[str]:
    """Without a column of events, the ``main`` log has failures and the other renewals."""
    if skip_incomplete:
        incomplete.drop(table, {"date": True, "event": True, "unit": False}, words)
    usual = "failed" if main else "renewed"
    events = [event or usual for event in event_words.read(table, words, dated=True)]
    if main and "event" not in table and not has_stops(table):
        table.ask("it has no column of events, so every row is taken as a failure")
    if skip_incomplete and "component" in table:
        pairs = zip(events, table.cells("component"), strict=True)
        whole = [event != "failed" or part != "" for event, part in pairs]
        incomplete.keep_complete(table, whole)
        events = [event for event, kept in zip(events, whole, strict=True) if kept]
    return events


def _times_of_day(table: Table, role: str) -> pd.TimedeltaIndex:
    return pd.to_timedelta(table.values(role, _since_midnight, blank=True), unit="s")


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


def _match_names(frame: pd.DataFrame, spelt: "pd.Series[str]", role: str, planned: Table) -> None:
    """Spell the second log's names as the first does, and ask if the two share none."""
    known, typed = list(spelt.unique()), list(frame[role].iloc[len(spelt) :].unique())
    matches = dict(zip(typed, columns.resolve(typed, known), strict=True))
    frame[role] = frame[role].replace({a: b for a, b in matches.items() if b and a != b})
    if any(typed) and not any(matches.values()):
        planned.ask(f"none of its {role}s is in the log of failures. Are they named alike?")
