"""Records with a life in each row: the date on which it was installed, and that of its end."""

from collections.abc import Mapping
from itertools import compress

import pandas as pd

from prodmaint._reader import Table, columns, name
from prodmaint._reader.numbers import is_missing
from prodmaint._show import words as wording
from prodmaint.io._records import event_words, moments, other_columns

ROLES = ("installed", "ended")


def found_in(table: Table) -> list[int]:
    """Return the two columns, if the user or their titles name them."""
    roles = table.roles
    given = [roles.given(role) for role in ROLES]
    if roles.given("date") or (not any(given) and ("date" in roles.keys or roles.given("time"))):
        return []
    dated = [p for p in roles.free() if roles.is_dated(p)]
    found = [
        own
        or [
            p for p in roles.free() if roles.keys[p] == role and (p in dated or roles.is_numeric(p))
        ]
        or [p for p in roles.aliases(role) if p in dated]
        for role, own in zip(ROLES, given, strict=True)
    ]
    for own, other in (found, found[::-1]) if any(given) or len(dated) == 2 else ():
        if other and not own and (any(given) or roles.keys[other[0]] in ROLES):
            own += [p for p in dated if p not in other]
    return [*found[0], *found[1]] if len(found[0]) == len(found[1]) == 1 else []


def read(
    table: Table, words: Mapping[str, str], skip_incomplete: bool
) -> tuple[pd.DataFrame, str | None]:
    """Return the rows with wall-clock dates, and the order of the dates' parts."""
    roles = table.roles
    for role in {"time", "entry"} & roles.positions.keys():
        roles.release(role)
    for role in ("unit", "component", "mode"):
        roles.claim(role, aliased=True)
    event_words.claim(table, words, dated=False)
    other_columns.claim_count(table)
    if skip_incomplete:
        event_words.drop_incomplete(table, {"installed": True, "component": False}, words)
    if table.faults.refused:
        return pd.DataFrame(), None

    running = list(map(is_missing, table.cells("ended")))
    events = event_words.read(table, words, dated=False, excused=running)
    if "ignored" in events:
        kept = [event != "ignored" for event in events]
        event_words.leave_ignored(table, kept)
        events, running = list(compress(events, kept)), list(compress(running, kept))
    (starts, ends), order = table.dates_of(*ROLES, optional="ended", advice=event_words.SKIP)
    failed = [not on if e is None else e == "failed" for e, on in zip(events, running, strict=True)]
    frame = pd.DataFrame(
        {
            "unit": columns.labels(table, "unit"),
            "component": table.values("component", name, "", advice=event_words.SKIP),
            "mode": columns.labels(table, "mode"),
            "event": ["failed" if each else "censored" for each in failed],
            "count": other_columns.counts(table),
            "source": table.label,
        },
        index=table.row_numbers,
    )
    frame["date"], frame["offset"] = moments.split(ends)
    frame["installed"], frame["installed_offset"] = moments.split(starts)
    for row, event, fails, on in zip(table.row_numbers, events, failed, running, strict=True):
        if fails and on:
            table.fault(row, "it failed, but has no date on which it ended")
        elif event in ("left", "interval", "start"):
            table.fault(row, f"event is {event}, but between two dates must be failed or censored")
    other_columns.ask_about_the_rest(table, frame)
    told = "event" in table
    if not told and not any(running):
        table.ask("it has no column of events and no blank end, so every row is taken as a failure")
    failures, survivors = (
        int(frame["count"][frame["event"] == event].sum()) for event in ("failed", "censored")
    )
    table.layout = (
        f"a life in each row, with {wording.count(failures, 'failure')} "
        f"({event_words.codes(table, events, 'failed') if told else 'those with an end'}) and "
        f"{wording.count(survivors, 'survivor')} "
        f"({event_words.codes(table, events, 'censored', 'renewed') if told else 'those without'})"
    ).replace(" ()", "")
    return frame, order
