"""When a search must stop."""

import time

from prodmaint import _checks


class Deadline:
    """The end of a time limit, counted from now. Ctrl-C brings it forward, through ``stop``."""

    def __init__(self, time_limit: float | None) -> None:
        self._end = time.monotonic() + _checks.time_limit(time_limit)

    @property
    def left(self) -> float:
        """The seconds that remain; infinite without a limit."""
        return max(self._end - time.monotonic(), 0.0)

    def stop(self) -> None:
        self._end = time.monotonic()
