"""Records by age: at a failure or a last sighting, or between two inspections."""

from collections.abc import Callable, Mapping

import pandas as pd

from prodmaint._reader import Table, columns, name
from prodmaint._show import words as wording
from prodmaint.io._records import (
    ages,
    event_column,
    event_words,
    incomplete,
    modes,
    other_columns,
    spells,
)

_OPTIONAL = ("event", "count", "entry", "component")
_OTHERS = ". If the rows are not ages, say what they are with --layout NAME"
Reshaping = Callable[[Table, pd.DataFrame, list[str | None]], pd.DataFrame]
"""Takes the rows as ages, with the meaning of each one's event."""


def read(
    table: Table,
    words: Mapping[str, str],
    skip_incomplete: bool,
    reshape: Reshaping | None = None,
    guessed: bool = False,
) -> pd.DataFrame:
    """Read a table whose column of times, or whose two bounds, have been looked for."""
    inspected = "lower" in table
    _claim_the_rest(table, words)
    table.roles.require(["lower", "upper"] if inspected else ["time"], _OPTIONAL, _OTHERS)
    advice = incomplete.SKIP if inspected else _advice_on_blank_times(table, words, skip_incomplete)
    if skip_incomplete:
        needed = {"time": True, "event": True, "count": True, "component": False}
        incomplete.drop(table, needed, words)
    if table.faults.refused:
        return pd.DataFrame()

    events = _events(table, words)
    if guessed and inspected and ages.are_entry_and_exit(table, events):
        inspected = False
        table.roles.take("entry", table.roles.positions.pop("lower"))
        table.roles.take("time", table.roles.positions.pop("upper"))
    row_modes, events = modes.read(table, events, words)
    found = (
        ages.of_inspections(table, events) if inspected else ages.of_times(table, events, advice)
    )
    frame = _frame(table, found, row_modes)
    if guessed and not inspected and all(found.failed) and not table.faults:
        other_columns.refuse_downtime(table, found.ends)
    other_columns.ask_about_the_rest(table, frame)
    if reshape is None:
        frame = _with_entries(table, frame, events)
    elif not table.faults:
        frame = reshape(table, frame, events)
    table.layout = _layout(table, frame, events)
    return frame.drop(columns=_unused_columns(table, found))


def _claim_the_rest(table: Table, words: Mapping[str, str]) -> None:
    roles = table.roles
    roles.claim("mode", aliased=True)
    event_column.claim(table, words, dated=False)
    other_columns.claim_count(table)
    roles.claim("entry", aliased=True)
    titled = sorted(roles.aliases("unit"), key=lambda position: roles.keys[position] != "unit")
    for position in roles.given("unit") or titled[:1]:
        roles.take("unit", position)


def _advice_on_blank_times(table: Table, words: Mapping[str, str], skip_incomplete: bool) -> str:
    """Advise skipping such rows, unless that would leave no survivor."""
    if table.faults or not (count := other_columns.survivors_without_time(table, words)):
        return incomplete.SKIP
    lack = f"all {count} survivors lack a time" if count > 1 else "the one survivor lacks a time"
    harm = "A fit to the failures alone makes the life far too short"
    if skip_incomplete:
        table.ask(f"{lack}, so no survivor is left. {harm}: do not plan with it")
    return f", and {lack}. {harm}, so fill in the age at which each was last seen working"


def _events(table: Table, words: Mapping[str, str]) -> list[str | None]:
    """Read the events, and leave out the rows that the user wants ignored."""
    events = event_words.read(table, words, dated=False)
    if "ignored" in events:
        event_words.leave_ignored(table, [event != "ignored" for event in events])
        return [event for event in events if event != "ignored"]
    return events


def _frame(table: Table, found: ages.Ages, row_modes: list[str]) -> pd.DataFrame:
    failed = found.failed
    return pd.DataFrame(
        {
            "component": table.values("component", name, "", advice=incomplete.SKIP),
            "time": found.ends,
            "event": ["failed" if fails else "censored" for fails in failed],
            "count": other_columns.counts(table),
            "entry": table.numbers("entry", default=0.0),
            "lower": found.lows,
            "mode": [mode if fails else "" for mode, fails in zip(row_modes, failed, strict=True)],
            "unit": columns.labels(table, "unit"),
        },
        index=table.row_numbers,
    )


def _with_entries(table: Table, frame: pd.DataFrame, events: list[str | None]) -> pd.DataFrame:
    """Turn start rows into entries, and check that each row's ages can be those of one life."""
    if "start" in events and not table.faults:
        frame = spells.with_entries(table, frame, [event == "start" for event in events])
    for row in frame[frame["entry"] > frame["time"]].itertuples():
        message = f"entry is {row.entry:g}, which is after its time of {row.time:g}"
        table.fault(int(str(row.Index)), message, "entry")
    return frame


def _unused_columns(table: Table, found: ages.Ages) -> list[str]:
    unused = [role for role in ("component", "mode", "unit") if role not in table]
    return [*unused, "lower"] if found.lows == found.ends else unused


def _layout(table: Table, frame: pd.DataFrame, events: list[str | None]) -> str:
    """Count the failures and the survivors, and say how each was told."""
    failed = frame["event"] == "failed"
    if "event" in table or "mode" in table:
        failure_sign = event_words.codes(table, events, "failed", "left", "interval")
        survivor_sign = event_words.codes(table, events, "censored", "renewed")
    elif failed.all() or "ages" in frame.attrs:
        failure_sign, survivor_sign = "every row", ""
    elif "upper" in table:
        failure_sign, survivor_sign = "an upper age", "none"
    else:
        failure_sign, survivor_sign = "no +", "a +"
    text = event_words.tally(frame, failure_sign, survivor_sign)
    if between := int(frame["count"][failed & (frame["lower"] < frame["time"])].sum()):
        table.remarks.append(f"{between} of the failures found by an inspection")
    if starts := events.count("start"):
        codes = event_words.codes(table, events, "start")
        table.remarks.append(f"watching begins at each of {wording.count(starts, 'row')} ({codes})")
    low, high = (wording.amount(float(age)) for age in (frame["time"].min(), frame["time"].max()))
    return f"{text}, aged {low} to {high}"
