"""Records by age: at a failure or a last sighting, or between two inspections."""

import math
from collections.abc import Mapping
from functools import partial

import pandas as pd

from prodmaint._base import checks
from prodmaint._reader import Cell, Table, columns, name
from prodmaint._reader.conversion import TIME
from prodmaint._reader.hints import flag
from prodmaint._reader.numbers import is_missing
from prodmaint._reader.table import word
from prodmaint._show import words as wording
from prodmaint.io._records import event_words, other_columns, spells

_OPTIONAL = ("event", "count", "entry", "component")
_LOG = (
    ". Records may also be inspections (lower, upper), a dated log (date, unit, event) or lives "
    "(installed, ended)"
)


def read(table: Table, words: Mapping[str, str], skip_incomplete: bool) -> pd.DataFrame:
    roles = table.roles
    inspected = _claim_ages(table)
    roles.claim("mode", aliased=True)
    event_words.claim(table, words, dated=False)
    other_columns.claim_count(table)
    roles.claim("entry", aliased=True)
    for p in roles.given("unit") or _unit_columns(table)[:1]:
        roles.take("unit", p)
    roles.require(["lower", "upper"] if inspected else ["time"], _OPTIONAL, _LOG)
    skip = event_words.SKIP
    if not (inspected or table.faults) and (
        count := other_columns.survivors_without_time(table, words)
    ):
        lack = (
            f"all {count} survivors lack a time" if count > 1 else "the one survivor lacks a time"
        )
        harm = "A fit to the failures alone makes the life far too short"
        skip = f", and {lack}. {harm}, so fill in the age at which each was last seen working"
        if skip_incomplete:
            table.ask(f"{lack}, so no survivor is left. {harm}: do not plan with it")
    if skip_incomplete:
        needed = dict.fromkeys(("time", "event", "count"), True) | {"component": False}
        event_words.drop_incomplete(table, needed, words)
    if table.faults.refused:
        return pd.DataFrame()

    events = event_words.read(table, words, dated=False)
    if "ignored" in events:
        event_words.leave_ignored(table, [event != "ignored" for event in events])
        events = [event for event in events if event != "ignored"]
    if inspected and _is_entry_and_exit(table, events):
        inspected = False
        roles.take("entry", roles.positions.pop("lower"))
        roles.take("time", roles.positions.pop("upper"))
    modes = _modes(table, events, words)
    lows, ends, failed = _inspections(table, events) if inspected else _times(table, events, skip)
    frame = pd.DataFrame(
        {
            "component": table.values("component", name, "", advice=event_words.SKIP),
            "time": ends,
            "event": ["failed" if each else "censored" for each in failed],
            "count": other_columns.counts(table),
            "entry": table.numbers("entry", default=0.0),
            "lower": lows,
            "mode": [mode if fails else "" for mode, fails in zip(modes, failed, strict=True)],
            "unit": columns.labels(table, "unit"),
        },
        index=table.row_numbers,
    )
    table.layout = _layout(table, frame, events)
    if not inspected and all(failed) and not table.faults:
        other_columns.ask_if_downtime(table, ends)
    if "start" in events and not table.faults:
        frame = spells.with_entries(table, frame, [event == "start" for event in events])
    for row in frame[frame["entry"] > frame["time"]].itertuples():
        message = f"entry is {row.entry:g}, which is after its time of {row.time:g}"
        table.fault(int(str(row.Index)), message, "entry")
    if "renewed" in events and frame["unit"][frame["unit"] != ""].duplicated().any():
        table.ask("each time is read as the age since the unit's last renewal, not as a meter")
    other_columns.ask_about_the_rest(table, frame)
    unused = [role for role in ("component", "mode", "unit") if role not in table]
    return frame.drop(columns=unused + ["lower"] * (lows == ends))


def _layout(table: Table, frame: pd.DataFrame, events: list[str | None]) -> str:
    """Count the failures and the survivors, and say how each was told."""
    failed, used = frame["event"] == "failed", frame[[event != "start" for event in events]]
    told = "event" in table or "mode" in table
    signs = ("an upper age", "none") if "upper" in table else ("no +", "a +")
    signs = ("", "") if told else signs if not failed.all() else ("every row", "")
    found = [
        (
            noun,
            used["count"][used["event"] == event].sum(),
            event_words.codes(table, events, *meant),
        )
        for noun, event, meant in (
            ("failure", "failed", ("failed", "left", "interval")),
            ("survivor", "censored", ("censored", "renewed")),
        )
    ]
    text = " and ".join(
        wording.count(int(count), noun) + f" ({code or sign})" * bool(code or sign)
        for (noun, count, code), sign in zip(found, signs, strict=True)
    )
    if between := int(frame["count"][failed & (frame["lower"] < frame["time"])].sum()):
        table.remarks.append(f"{between} of the failures found by an inspection")
    if starts := events.count("start"):
        codes = event_words.codes(table, events, "start")
        table.remarks.append(f"watching begins at each of {wording.count(starts, 'row')} ({codes})")
    low, high = (wording.amount(float(age)) for age in (used["time"].min(), used["time"].max()))
    return f"{text}, aged {low} to {high}"


def _claim_ages(table: Table) -> bool:
    """Find the column of ages, or the two of inspections; say whether it is those."""
    roles = table.roles

    def plainly_lower(position: int) -> bool:
        return roles.keys[position].startswith(("lower", "last")) and roles.is_numeric(position)

    if "time" in table and not roles.given("upper"):
        roles.claim("lower", True, plainly_lower)
    elif roles.claim("lower", True, partial(_could_bound, table)):
        if "time" in table:
            roles.release("time")
        if roles.claim("upper", True, partial(_could_bound, table)):
            return True
        if not roles.is_given("lower") and not plainly_lower(roles.positions["lower"]):
            roles.release("lower")
    roles.claim("time", True, partial(_could_bound, table))
    if "lower" in table and "time" in table:
        roles.take("upper", roles.positions["time"])
    return "lower" in table


def _could_bound(table: Table, position: int) -> bool:
    cells = [text.removesuffix("+") for text in table.roles.sample(position)]
    return table.roles.is_numeric(position) or not cells or any(map(str.isdecimal, cells))


def _unit_columns(table: Table) -> list[int]:
    roles = table.roles
    return sorted(roles.aliases("unit"), key=lambda p: roles.keys[p] != "unit")


def _is_entry_and_exit(table: Table, events: list[str | None]) -> bool:
    """Tell the two meanings of start and end apart: a survivor has both only if it entered late."""
    roles = table.roles
    if "time" in table or roles.is_given("lower") or "entry" in table:
        return False
    low, high = (roles.positions[role] for role in ("lower", "upper"))
    if roles.keys[low].startswith(("lower", "last")) or {"left", "interval"} & set(events):
        return False
    rows = zip(events, table.cells(low), table.cells(high), strict=True)
    bounds = [(event, _is_open(end) or start == end) for event, start, end in rows]
    if any(is_open for event, is_open in bounds if event != "failed"):
        return False
    as_inspections = f"{roles.flag('lower', low)} {roles.flag('upper', high)}"
    if "censored" in events:
        table.ask(
            f"each unit is taken as watched from the age {roles.titles[low]!r} to the age "
            f"{roles.titles[high]!r}. If those are inspections, add {as_inspections}"
        )
        return True
    table.refuse(
        f"did each unit fail between the ages {roles.titles[low]!r} and {roles.titles[high]!r}? "
        f"Then add {as_inspections}. If it was watched from one until it failed at the other, add "
        f"{roles.flag('entry', low)} {roles.flag('time', high)}"
    )
    return False


def _is_open(cell: Cell) -> bool:
    """Say whether a bound is one of the marks for none. No age is negative, so -1 is one."""
    return is_missing(cell) or word(cell).lstrip("+") in ("inf", "infinity", "∞", "*", "-1")


def _times(
    table: Table, events: list[str | None], advice: str
) -> tuple[list[float], list[float], list[bool]]:
    def time(title: str, cell: Cell) -> tuple[float, bool]:
        """Read a time, and whether a + after it marks it as censored."""
        marked = isinstance(cell, str) and cell.endswith("+")
        number = table.number(str(cell)[:-1] if marked else cell, time=True)
        return checks.non_negative(title, number), marked

    lows, ends, failed = [], [], []
    times = table.values("time", time, (math.inf, False), advice=advice)
    ages = table.units.converted(table.roles.positions["time"], [age for age, _ in times], TIME)
    for row, end, (_, marked), event in zip(table.row_numbers, ages, times, events, strict=True):
        fails = not marked if event is None else event in ("failed", "left")
        if marked and fails:
            table.fault(row, "time ends in +, which means censored, but event says failed")
        if event == "interval":
            table.fault(row, "a failure in an interval needs the columns lower and upper")
        lows.append(0.0 if event == "left" else end)
        ends.append(end)
        failed.append(fails)
    return lows, ends, failed


def _inspections(
    table: Table, events: list[str | None]
) -> tuple[list[float], list[float], list[bool]]:
    def bound(title: str, cell: Cell) -> float | None:
        return None if _is_open(cell) else checks.non_negative(title, table.number(cell, time=True))

    lows, ends, failed = [], [], []
    bounds = [
        table.units.converted(
            table.roles.positions[role], table.values(role, bound, blank=True), TIME
        )
        for role in ("lower", "upper")
    ]
    if "-1" in map(word, set(table.cells("upper"))):
        table.remarks.append("an upper age of -1 as none")
    readable = not table.faults
    for row, low, high, event in zip(table.row_numbers, *bounds, events, strict=True):
        end = (low or 0.0) if high is None else high
        fails = high is not None if event is None else event in ("failed", "left", "interval")
        apart = low is not None and low < end
        # Beside a column of times, lower is only the last inspection before a failure.
        contrary = apart and (low if event == "left" else not fails and "time" not in table)
        if readable and low is None and high is None:
            table.fault(row, "lower and upper are both blank")
        elif readable and low is not None and low > end:
            table.fault(row, f"lower is {low:g}, which is after its upper of {end:g}", "order")
        elif readable and (contrary or (event == "interval" and high is None)):
            kind = event if fails else "censored"
            table.fault(row, f"event is {kind}, which its lower and upper do not fit")
        exact = low is None and event == "failed" and "time" in table
        lows.append(end if exact or not fails else 0.0 if event == "left" else low or 0.0)
        ends.append(end)
        failed.append(fails)
    return lows, ends, failed


def _modes(table: Table, events: list[str | None], words: Mapping[str, str]) -> list[str]:
    """Read the modes. Without a column of events, they may say which units survived."""
    roles, none = table.roles, [""] * len(events)
    if "mode" not in table or not roles.sample(roles.positions["mode"]):
        roles.positions.pop("mode", None)
        return none
    position = roles.positions["mode"]
    modes = columns.labels(table, "mode")
    meant = {mode: words.get(word(mode)) or event_words.meaning(mode) for mode in set(modes)}
    if "event" not in table:
        events[:] = ["censored" if meant[mode] == "censored" else None for mode in modes]
        plain = "time" in table and not any(str(c).endswith("+") for c in table.cells("time"))
        for row, mode in zip(table.row_numbers, modes, strict=True):
            if plain and is_missing(mode) and not meant[mode]:
                ways = (flag("word", f"{mode}={each}") for each in ("censored", "failed"))
                table.fault(row, f"it has no mode. Did it survive? Add {' or '.join(ways)}")
        return modes
    of_survivors = {mode for mode, event in zip(modes, events, strict=True) if event == "censored"}
    of_failures = {mode for mode, event in zip(modes, events, strict=True) if event != "censored"}
    named = {mode for mode in of_survivors if not is_missing(mode) and meant[mode] != "censored"}
    if (len(named) > 1 or named & of_failures) and not roles.is_given("mode"):
        table.ask(
            f"survivors have a {roles.titles[position]!r} too, so it is not taken for the mode of "
            f"failure. If it is that, add {roles.flag('mode', position)}; if it tells groups of "
            f"units apart, {roles.flag('component', position)}"
        )
        del roles.positions["mode"]
        return none
    return modes
