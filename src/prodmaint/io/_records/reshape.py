"""Turn meters, readings, stops and lists into ages or dated lives."""

from collections.abc import Mapping
from itertools import compress

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import Table, columns, name, titles, units
from prodmaint._reader.conversion import TIME
from prodmaint._reader.table import word
from prodmaint._show import words as wording
from prodmaint.io._records import ages, event_words, history, log_lives, moments

_OWNER = ["unit", "component"]


def meter(table: Table, frame: pd.DataFrame, events: list[str | None]) -> pd.DataFrame:
    """A life runs from one renewal's reading to the next, and the first from 0."""
    meanings = [event or plain for event, plain in zip(events, frame["event"], strict=True)]
    rows = frame.assign(turn=[history.TURN.get(meaning, 0) for meaning in meanings], fitted=False)
    if "event" in table:
        rows["fitted"] = [
            meaning == "start" or titles.is_alias("installed", word(cell))
            for meaning, cell in zip(meanings, table.cells("event"), strict=True)
        ]
    _check_rising(table, rows)
    rows = rows.sort_values([*_OWNER, "time", "turn"], kind="stable")
    seen = rows["turn"] == history.TURN["censored"]
    if (passed := seen & rows.duplicated(_OWNER, keep="last")).any():
        table.ask(
            f"row {rows.index[passed][0]} is censored but not its unit's last, so it is taken as "
            "a mere reading. If such a row replaced the part, add --word WORD=renewed"
        )
    rows = rows[~passed]
    born = rows.groupby(_OWNER)["time"].shift()
    first = born.isna()
    rows["born"] = born.fillna(rows["time"].where(rows["fitted"], 0))
    rows["restart"] = rows["time"].mask(seen, rows["born"])
    lives = rows["time"] - rows["born"]
    if (odd := first & (lives > 3 * lives[~first & ~seen].max())).any():
        table.ask(
            f"the life up to row {rows.index[odd][0]} is counted from a meter of 0, and is far "
            "longer than the rest. If the part was not new at 0, add a row 'installed' with its "
            "reading then"
        )
    return rows


def keep_last_readings(table: Table, words: Mapping[str, str]) -> None:
    """Keep the row with the greatest time of each unit and component."""
    if "event" in table and "ignored" in words.values():
        kept = [words.get(word(cell)) != "ignored" for cell in table.cells("event")]
        event_words.leave_ignored(table, kept)
    rows = pd.DataFrame({role: columns.labels(table, role, blank=False) for role in _OWNER})
    rows["time"] = ages.of_times(table, [None] * len(rows), "").ends
    rows["failed"] = False
    if "event" in table:
        known = event_words.meanings_in(table, words, dated=False)
        rows["failed"] = [known.get(word(cell)) == "failed" for cell in table.cells("event")]
    last = rows.sort_values(["time", "failed"], kind="stable").drop_duplicates(_OWNER, keep="last")
    failures = rows[rows["failed"]].reset_index().merge(last[~last["failed"]], on=_OWNER)
    if len(failures):
        table.ask(
            f"row {table.row_numbers[failures['index'][0]]} is a failure, but its unit's last row "
            "is none, and only that one counts"
        )
    table.left_out.append(wording.count(len(rows) - len(last), "earlier reading"))
    is_last = rows.index.isin(last.index).tolist()
    for position in table.roles.free():
        # Only an event is the same in every earlier row, and changes in some of the last.
        cells = table.cells(position)
        earlier = {cell for cell, final in zip(cells, is_last, strict=True) if not final}
        final = set(compress(cells, is_last))
        if "event" not in table and len(earlier) == 1 and earlier < final and len(final) == 2:
            table.roles.take("event", position)
    table.keep(is_last)


def readings(table: Table, frame: pd.DataFrame, events: list[str | None]) -> pd.DataFrame:
    """Each row is the last of its unit, which is still in service if it survived."""
    running = (frame["event"] == "censored") & (pd.Series(events, frame.index) != "renewed")
    return frame.assign(born=0.0, restart=pd.Series(0.0, frame.index).where(running))


def stops_on_a_clock(table: Table, frame: pd.DataFrame, events: list[str | None]) -> pd.DataFrame:
    if "restart" in table:
        restarts = pd.Series(ages.bounds(table, "restart"), frame.index, float)
    else:
        restarts = frame["time"] + pd.Series(ages.bounds(table, "length"), frame.index, float)
    return _since_restart(table, frame.assign(restart=restarts), "time")


def as_ages(table: Table, rows: pd.DataFrame, until: object) -> pd.DataFrame:
    """Turn readings of a clock into ages.

    The rows of a part are in order. Each has the reading at which its life was ``born``, and the
    last has the ``restart`` of the life that goes on, if one does.
    """
    running = rows.drop_duplicates(_OWNER, keep="last").dropna(subset="restart")
    latest = rows[["time", "restart"]].max(axis=1)
    now = running["unit"].map(latest.groupby(rows["unit"]).max())
    if until is not None:
        now[:] = _reading_at_the_end(until, latest.max())
        rows = rows[~(rows.index.isin(running.index) & (rows["restart"] == rows["born"]))]
        survivors = running.assign(born=running["restart"], time=now, lower=now)
        rows = pd.concat([rows, survivors.assign(event="censored", mode="", count=1)])
    lives = _with_length(table, rows, "time")
    for column in ("time", "lower"):
        lives[column] = (lives[column] - lives["born"]).clip(lower=0)
    today = running[_OWNER].assign(age=now - running["restart"])
    lives = lives.drop(columns=["born", "restart", "turn", "fitted"], errors="ignore")
    lives.attrs["ages"] = list(today.itertuples(index=False, name=None))
    return lives


def dated_restarts(table: Table, stops: "pd.Series[pd.Timestamp]") -> "pd.Series[pd.Timestamp]":
    """Add each stop's length to its date."""
    lengths = pd.Series(table.numbers("length", default=None, wanted=TIME), stops.index, float)
    unit = table.units.converter.time_unit
    if unit is None or unit.kind != "time":
        table.refuse("the stops' lengths need a unit. Add --time-unit hours, minutes or days")
        return stops
    table.units.explained |= table.units.times.keys()
    seconds = lengths * units.ratio(unit, units.Unit("time", "seconds"))
    for row in stops.index[too_long := seconds > 50 * units.SECONDS["years"]]:
        table.fault(row, "the stop lasts for over 50 years")
    return stops + pd.to_timedelta(seconds.mask(too_long).round(), unit="s")


def dated_stops(table: Table, log: pd.DataFrame) -> pd.DataFrame:
    """Turn a log of stops, whose restarts are in the column installed, into a life in each row."""
    log = log[log["event"] != "ignored"].rename(columns={"installed": "restart"})
    if (by_component := log_lives.for_each_component(log, table.label)) is not None:
        log = by_component
    stops = _since_restart(table, log.assign(count=1), "date")
    stops["unit"] = stops["unit"].replace("", "unit")
    stops["event"] = stops["event"].replace("renewed", "censored")
    running = stops.drop_duplicates(_OWNER, keep="last").dropna(subset="restart")
    running = running.assign(born=running["restart"], event="censored", mode="")
    lives = pd.concat([_with_length(table, stops, "date"), running.drop(columns="date")])
    return lives.drop(columns="restart").rename(columns={"born": "installed"})


def lists(table: Table) -> pd.DataFrame:
    parts = pd.Series(table.values("component", name, ""), table.row_numbers)
    both = []
    for role, event in (("failures", "failed"), ("survivors", "censored")):
        times = pd.Series(ages.bounds(table, role), table.row_numbers, float)
        both.append(pd.DataFrame({"component": parts, "time": times, "event": event}).dropna())
    frame = pd.concat(both).assign(count=1, entry=0.0)
    if frame.index.has_duplicates:  # The lists stand side by side, so neither needs a gap.
        for listed in both:
            gaps = parts.index[parts.index < listed.index.max()].difference(listed.index)
            if len(gaps) and "component" not in table:
                table.ask(f"a list has no age in row {gaps[0]}. A unit without one is left out")
    return frame if "component" in table else frame.drop(columns="component")


def _check_rising(table: Table, rows: pd.DataFrame) -> None:
    """Only dates can prove that a meter ran backwards. Without them the rows may be unsorted."""
    if "date" in table:
        rows = rows.assign(date=moments.split(table.dates("date")[0])[0])
        rows = rows.sort_values(["date", "time"], kind="stable")
    steps = rows.groupby(_OWNER)["time"].diff()
    backwards = rows.index[steps < 0]
    if "date" in table:
        for row in backwards:
            table.fault(row, "the meter runs backwards: its unit had a higher reading earlier")
    elif len(backwards) and (steps > 0).any():
        table.ask(
            f"the meter runs backwards in row {backwards[0]}, so each unit's rows are sorted by "
            "their readings. If that one is mistyped, or the meter was reset, mend it"
        )


def _since_restart(table: Table, stops: pd.DataFrame, stop: str) -> pd.DataFrame:
    """Sort each part's stops, and give each the restart before it, at which a life was born."""
    stops = stops.sort_values([*_OWNER, stop, "restart"], kind="stable")
    stops["born"] = stops.groupby(_OWNER)["restart"].shift()
    for row in stops.index[stops["restart"] < stops[stop]]:
        table.fault(row, "the restart comes before its stop")
    for row in stops.index[stops[stop] < stops["born"]]:
        table.fault(row, "this stop begins before its unit's last one has ended")
    for row in stops.index[stops["restart"].isna() & stops.duplicated(_OWNER, keep="last")]:
        table.fault(row, "this stop has no end, but its unit stops again later")
    table.remarks.append("a life from each restart to the next stop, so none before the first")
    return stops


def _with_length(table: Table, rows: pd.DataFrame, end: str) -> pd.DataFrame:
    """Keep the lives that have a start and a length."""
    if len(twins := rows.index[(rows[end] == rows["born"]) & (rows["event"] == "failed")]):
        table.ask(f"failures that end a life of no length are left out, as in row {twins[0]}")
    return rows[rows[end] > rows["born"]].copy()


def _reading_at_the_end(until: object, latest: float) -> float:
    try:
        reading = checks.finite("until", float(str(until)))
    except ValueError:
        reading = -1
    if reading < latest:
        raise InvalidInputError("until", until, f"be a reading of the clock, from {latest:g} on")
    return reading
