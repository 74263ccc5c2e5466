"""Units that were watched from a start row on, in one spell or in several."""

from collections.abc import Hashable

import pandas as pd

from prodmaint._reader import Table

# At one age, a failure comes before an end, and an end before the next start.
_FAILURE, _END, _START = range(3)


def with_entries(table: Table, frame: pd.DataFrame, starts: list[bool]) -> pd.DataFrame:
    """Take each start row's time as the entry of its unit's rows up to the next start."""
    rows = frame.assign(start=starts, turn=[_START if start else _FAILURE for start in starts])
    rows.loc[~rows["start"] & (rows["event"] == "censored"), "turn"] = _END
    entries: dict[Hashable, float] = {}
    for (_, unit), unit_rows in rows.groupby(["component", "unit"], sort=False):
        times = unit_rows["time"][unit_rows["start"]].unique()
        if not unit and times.any():
            table.fault(
                int(unit_rows.index[unit_rows["start"]][0]), "a start after age 0 needs a unit"
            )
        elif len(times) < 2:
            entries |= dict.fromkeys(unit_rows.index, times.max(initial=0))
        else:
            entries |= _in_spells(table, unit_rows.sort_values(["time", "turn"], kind="stable"))
    later = [max(entry, entries.get(row, 0)) for row, entry in frame["entry"].items()]
    return frame.assign(entry=later)[[not start for start in starts]]


def _in_spells(table: Table, unit_rows: pd.DataFrame) -> dict[Hashable, float]:
    """Return the entries of a unit watched in several spells, each from a start to an end."""
    starts = set(unit_rows["time"][unit_rows["start"]])
    entries: dict[Hashable, float] = {}
    since = ended = None
    for row, time, turn in zip(unit_rows.index, unit_rows["time"], unit_rows["turn"], strict=True):
        if turn == _START:
            if (
                since not in (None, time)
                and "censored" in unit_rows["event"][~unit_rows["start"]].array
            ):
                table.fault(row, "its unit starts again, but the spell before has no end")
            since = None if ended == time else time
        elif since is not None or time in starts:
            entries[row] = time if since is None else since
            # A spell of no length ends before its start row comes.
            ended = time if turn == _END and entries[row] == time else None
            since = None if turn == _END else entries[row]
        else:
            table.fault(row, "it lies between an end of its unit and the next start")
    return entries
