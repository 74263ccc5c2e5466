"""Units that were watched from a start row on, in one spell or in several."""

from collections.abc import Hashable

import pandas as pd

from prodmaint._reader import Table


def with_entries(table: Table, frame: pd.DataFrame, starts: list[bool]) -> pd.DataFrame:
    """Take each start row's time as the entry of its unit's rows up to the next start."""
    rows = frame.assign(start=starts, turn=[2 * start for start in starts])
    rows.loc[~rows["start"] & (rows["event"] == "censored"), "turn"] = 1
    entries: dict[Hashable, float] = {}
    for (_, unit), own in rows.groupby(["component", "unit"], sort=False):
        times = own["time"][own["start"]].unique()
        if not unit and times.any():
            table.fault(int(own.index[own["start"]][0]), "a start after age 0 needs a unit")
        elif len(times) < 2:
            entries |= dict.fromkeys(own.index, times.max(initial=0))
        else:
            entries |= _in_spells(table, own.sort_values(["time", "turn"], kind="stable"))
    later = [max(entry, entries.get(row, 0)) for row, entry in frame["entry"].items()]
    return frame.assign(entry=later)[[not start for start in starts]]


def _in_spells(table: Table, own: pd.DataFrame) -> dict[Hashable, float]:
    """Return the entries of a unit watched in several spells, each from a start to an end."""
    starts = set(own["time"][own["start"]])
    entries: dict[Hashable, float] = {}
    since = ended = None
    for row, time, turn in zip(own.index, own["time"], own["turn"], strict=True):
        if turn == 2:
            if since not in (None, time) and "censored" in own["event"][~own["start"]].array:
                table.fault(row, "its unit starts again, but the spell before has no end")
            since = None if ended == time else time
        elif since is not None or time in starts:
            entries[row] = time if since is None else since
            # A spell of no length ends before its start row comes.
            ended = time if turn == 1 and entries[row] == time else None
            since = None if turn == 1 else entries[row]
        else:
            table.fault(row, "it lies between an end of its unit and the next start")
    return entries
