"""Records with a life in each row: the date on which it was installed, and that of its end."""

from collections.abc import Mapping
from itertools import compress

import pandas as pd

from prodmaint._reader import Table, columns, name
from prodmaint._reader.numbers import is_missing
from prodmaint.io._records import event_column, event_words, incomplete, moments, other_columns

ROLES = ("installed", "ended")


def found_in(table: Table) -> list[int]:
    """Return the two columns, if the user or their titles name them."""
    roles = table.roles
    given = [roles.given(role) for role in ROLES]
    if roles.given("date") or (not any(given) and ("date" in roles.keys or roles.given("time"))):
        return []
    return _pair(table, *given)


def read(
    table: Table, words: Mapping[str, str], skip_incomplete: bool
) -> tuple[pd.DataFrame, str | None]:
    """Return the rows with wall-clock dates, and the order of the dates' parts."""
    _claim_the_rest(table, words)
    if skip_incomplete:
        incomplete.drop(table, {"installed": True, "component": False}, words)
    if table.faults.refused:
        return pd.DataFrame(), None

    running = list(map(is_missing, table.cells("ended")))
    events = event_words.read(table, words, dated=False, excused=running)
    if "ignored" in events:
        kept = [event != "ignored" for event in events]
        event_words.leave_ignored(table, kept)
        events, running = list(compress(events, kept)), list(compress(running, kept))
    (starts, ends), order = table.dates_of(*ROLES, optional="ended", advice=incomplete.SKIP)
    failed = [
        not runs if event is None else event == "failed"
        for event, runs in zip(events, running, strict=True)
    ]
    frame = pd.DataFrame(
        {
            "unit": columns.labels(table, "unit"),
            "component": table.values("component", name, "", advice=incomplete.SKIP),
            "mode": columns.labels(table, "mode"),
            "event": ["failed" if each else "censored" for each in failed],
            "count": other_columns.counts(table),
            "source": table.label,
        },
        index=table.row_numbers,
    )
    frame["date"], frame["offset"] = moments.split(ends)
    frame["installed"], frame["installed_offset"] = moments.split(starts)
    _check_events(table, events, running)
    other_columns.ask_about_the_rest(table, frame)
    if "event" in table:
        failure_sign = event_words.codes(table, events, "failed")
        survivor_sign = event_words.codes(table, events, "censored", "renewed")
    else:
        failure_sign, survivor_sign = "those with an end", "those without"
        if not any(running):
            table.ask(
                "it has no column of events and no blank end, so every row is taken as a failure"
            )
    counts = event_words.tally(frame, failure_sign, survivor_sign)
    table.layout = f"a life in each row, with {counts}"
    return frame, order


def _pair(table: Table, installed: list[int], ended: list[int]) -> list[int]:
    """Find those of the two columns that the user has not named."""
    roles, given = table.roles, bool(installed or ended)
    dated = list(filter(roles.is_dated, roles.free()))
    installed = installed or _by_title(table, "installed", dated)
    ended = ended or _by_title(table, "ended", dated)
    if bool(installed) != bool(ended):
        # If one of the two is sure, the other is the column of dates that is left.
        one = installed or ended
        if given or (len(dated) == 2 and roles.keys[one[0]] in ROLES):
            rest = [position for position in dated if position not in one]
            installed, ended = installed or rest, ended or rest
    return [*installed, *ended] if len(installed) == len(ended) == 1 else []


def _by_title(table: Table, role: str, dated: list[int]) -> list[int]:
    """Under the role's own name, numbers will do too: a spreadsheet's dates may be such."""
    roles = table.roles
    named = [
        position
        for position in roles.free()
        if roles.keys[position] == role and (position in dated or roles.is_numeric(position))
    ]
    return named or [position for position in roles.aliases(role) if position in dated]


def _claim_the_rest(table: Table, words: Mapping[str, str]) -> None:
    roles = table.roles
    for role in {"time", "entry"} & roles.positions.keys():
        roles.release(role)
    for role in ("unit", "component", "mode"):
        roles.claim(role, aliased=True)
    event_column.claim(table, words, dated=False)
    other_columns.claim_count(table)


def _check_events(table: Table, events: list[str | None], running: list[bool]) -> None:
    for row, event, runs in zip(table.row_numbers, events, running, strict=True):
        if event == "failed" and runs:
            table.fault(row, "it failed, but has no date on which it ended")
        elif event in ("left", "interval", "start"):
            table.fault(row, f"event is {event}, but between two dates must be failed or censored")
