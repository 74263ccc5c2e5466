"""From the rows of a dated log to lives. Time is in seconds, and is 0 at the log's end."""

import math

from prodmaint._reader import faults

# At one time, a failure comes before the work that follows it.
TURN = {"failed": 0, "censored": 1, "renewed": 2}
COLUMNS = ["row", "unit", "component", "born", "time", "event", "mode"]


class History:
    """Follows one unit's component after another through its rows."""

    def __init__(self, repeated: bool, merge_within: float, recorded_from: float) -> None:
        self.lives: list[tuple[int, str, str, float, float, str, str]] = []
        self.ages: list[tuple[str, str, float]] = []
        self.gaps: list[float] = []
        """From each failure to the next of the same part."""
        self.faults: dict[str, faults.Faults] = {}
        self.unborn = self.twins = self.merged = 0
        self.repeated, self._within, self._from = repeated, merge_within, recorded_from
        self._owner: tuple[str, str] | None = None
        self._born: float | None = None
        self._failed = -math.inf, ""
        self._row, self._ended = 0, False

    def add(
        self, row: int, unit: str, part: str, second: float, turn: int, mode: str, source: str
    ) -> None:
        if (unit, part) != self._owner:
            self.close()
            self._owner, self._born, self._ended = (unit, part), None, False
            self._failed = -math.inf, ""
        self._row = row
        if turn != TURN["failed"]:
            self._censor(second)
            self._ended = turn == TURN["censored"]
            self._born = None if self._ended else second
            return
        gap = second - self._failed[0]
        if self._within and gap <= self._within:
            self.merged += 1
            return
        if self._ended:
            self.faults.setdefault(source, faults.Faults(source)).add(
                row,
                "the unit fails after a row that ends its watch, with no renewal between. If that "
                "row changes nothing, add --word WORD=ignored",
            )
        elif self._born is None:
            if second >= self._from:
                self.unborn += 1
        else:
            if self._failed == (second, mode) or second == self._born:
                self.twins += 1
            if 0 < gap < math.inf and second >= self._from:
                self.gaps.append(gap)
            if second > self._born:
                length = second - self._born
                self.lives.append((row, unit, part, self._born, length, "failed", mode))
        self._failed = second, mode
        if not self.repeated:
            self._born = second

    def close(self) -> None:
        if self._owner is not None and self._born is not None:
            self._censor(0.0)
            self.ages.append((*self._owner, 0.0 - self._born))

    def _censor(self, second: float) -> None:
        if self._owner is not None and (born := self._born) is not None and second > born:
            self.lives.append((self._row, *self._owner, born, second - born, "censored", ""))
