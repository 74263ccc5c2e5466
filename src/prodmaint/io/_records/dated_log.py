"""Dated records: a log of failures and planned work, in one table or two, or a life in each row."""

from collections.abc import Mapping

import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import Table
from prodmaint._show import words as wording
from prodmaint.io._records import event_log, moments, reshape, spans


def read(
    tables: list[Table],
    words: Mapping[str, str],
    since: object,
    until: object,
    skip_incomplete: bool,
) -> pd.DataFrame:
    """Read the records, with their dates in UTC, and cut them off at the end."""
    main = tables[0]
    frame, order = _rows(tables, words, skip_incomplete)
    if any(table.faults for table in tables):
        return frame

    failed = frame["date"][frame["event"] == "failed"]
    first_failure = str(failed.min().date()) if len(failed) else ""
    timeline = _turn_into_utc(frame)
    end = timeline.last() if until is None else timeline.end(until, order)
    start = None if since is None else timeline.typed("from", since, order)
    if start and start.utc >= end.utc:
        raise InvalidInputError("from", str(start), f"come before the end of the records, {end}")
    if "installed" in main:
        _check_lives(main, frame, end, end_given=until is not None)
    elif event_log.has_stops(main):
        frame = reshape.dated_stops(main, frame)
    main.remarks.insert(0, f"dates from {timeline.first()} to {end}")
    frame = _up_to(end, main, frame)
    frame = frame.drop(columns=[role for role in ("component", "mode") if role not in main])
    frame.attrs |= {"until": end.utc, "until_given": until is not None, "end": str(end)}
    frame.attrs |= {"time_unit": main.hints.time_unit or "days", "first_failure": first_failure}
    frame.attrs["offsets"] = timeline.offsets()
    if start:
        main.remarks.append(f"failures recorded from {start}")
        frame.attrs["from"] = start.utc
    return frame


def _rows(
    tables: list[Table], words: Mapping[str, str], skip_incomplete: bool
) -> tuple[pd.DataFrame, str | None]:
    """Return the rows with wall-clock dates, and the order of the dates' parts."""
    for table in tables:
        if len(tables) > 1 and ("installed" in table or event_log.has_stops(table)):
            table.refuse("it has a whole life in each row, so it cannot go with --renewals")
    if any(table.faults.refused for table in tables):
        return pd.DataFrame(), None
    if "installed" in tables[0]:
        return spans.read(tables[0], words, skip_incomplete)
    return event_log.read(tables, words, skip_incomplete)


def _turn_into_utc(frame: pd.DataFrame) -> moments.Timeline:
    """Replace each column of dates and that of their offsets by one of instants."""
    offsets = {"date": "offset"}
    if "installed" in frame:
        offsets["installed"] = "installed_offset"
    timeline = moments.Timeline(
        pd.concat([frame[column] for column in offsets]),
        pd.concat([frame.pop(column) for column in offsets.values()]),
    )
    for n, column in enumerate(offsets):
        frame[column] = timeline.utc[n * len(frame) : (n + 1) * len(frame)]
    return timeline


def _check_lives(table: Table, frame: pd.DataFrame, end: moments.Moment, end_given: bool) -> None:
    """Note lives that run backwards, and say what becomes of those that outlast the records."""
    for row in frame.index[frame["date"] < frame["installed"]]:
        table.fault(row, "it ended before it was installed")
    if not end_given and frame["date"].isna().any():
        table.ask(
            f"units without an end are taken to have run until its last date, {end}. If they ran "
            "on, add --until DATE"
        )
    if count := int((frame["date"] > end.utc).sum()):
        table.remarks.append(f"{count} of the lives end later, and so count as survivors")


def _up_to(end: moments.Moment, table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Leave out the rows that begin after the end, and those that are to be ignored."""
    late = frame["installed" if "installed" in frame else "date"] > end.utc
    if count := int(late.sum()):
        verb = "is" if count == 1 else "are"
        table.ask(f"{count} of the rows {verb} after --until, and left out")
        table.left_out.append(f"{wording.count(count, 'row')} after the end")
    return frame[~late & (frame["event"] != "ignored")]
