"""The dates of a log as instants, and the user's --from and --until among them.

Dates with an offset are compared in UTC. A date without one, in the log or in a flag, has the
offset of the nearest date with one, so a day ends where the plant's own day does.
"""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from prodmaint import InvalidInputError
from prodmaint._reader import calendar


class Moment(NamedTuple):
    utc: pd.Timestamp
    local: pd.Timestamp

    def __str__(self) -> str:
        return str(self.local).removesuffix(" 00:00:00")


def split(moments: Sequence[datetime.datetime | None]) -> tuple[pd.DatetimeIndex, list[float]]:
    """Return the wall-clock times, and each one's offset in seconds or NaN."""
    offsets = [
        np.nan if not m or (o := m.utcoffset()) is None else o.total_seconds() for m in moments
    ]
    local = [m.replace(tzinfo=None) if m and m.tzinfo else m for m in moments]
    return pd.DatetimeIndex(local), offsets


class Timeline:
    """All the dates of a command's logs."""

    def __init__(self, local: "pd.Series[pd.Timestamp]", offsets: "pd.Series[float]") -> None:
        self._local = pd.DatetimeIndex(local)
        seconds = offsets.to_numpy(dtype=float, copy=True)
        known = pd.Series(seconds, self._local).dropna().sort_index()
        self._known = known[~known.index.duplicated()]
        if len(self._known) and (lacking := np.isnan(seconds) & self._local.notna()).any():
            seconds[lacking] = self._offsets_near(self._local[lacking])
        self.utc = self._local - pd.to_timedelta(np.nan_to_num(seconds), unit="s")

    def first(self) -> Moment:
        return self._at(int(self.utc.argmin()))

    def last(self) -> Moment:
        return self._at(int(self.utc.argmax()))

    def offsets(self) -> list[tuple[pd.Timestamp, pd.Timedelta]]:
        """Return each instant at which the log's clock has a new offset, and that offset."""
        ahead = pd.Series(self._local - self.utc, self.utc).dropna().sort_index()
        changes = ahead[ahead != ahead.shift()]
        return list(zip(changes.index, changes, strict=True))

    def typed(self, flag: str, value: object, order: str | None) -> Moment:
        """Read a flag's date."""
        local, (offset,) = split([calendar.moment(flag, value, order)])
        if np.isnan(offset):
            offset = self._offsets_near(local)[0] if len(self._known) else 0
        return Moment(local[0] - pd.Timedelta(seconds=offset), local[0])

    def end(self, until: object, order: str | None) -> Moment:
        """A day without a time is its midnight, or the time of its last row."""
        end = self.typed("until", until, order)
        if end.local < (first := self.first().local).normalize():
            raise InvalidInputError("until", str(end), f"be from {first.date()} on, as the log is")
        that_day = np.flatnonzero(self._local.normalize() == end.local).tolist()
        return max(end, self._at(that_day[self.utc[that_day].argmax()])) if that_day else end

    def _at(self, position: int) -> Moment:
        return Moment(self.utc[position], self._local[position])

    def _offsets_near(self, local: pd.DatetimeIndex) -> Sequence[float]:
        nearest = self._known.index.get_indexer(local, method="nearest")
        return self._known.iloc[nearest].tolist()
