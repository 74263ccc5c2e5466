"""The one rule by which every search stops, and through which it reports its progress."""

import logging
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from prodmaint._base import checks
from prodmaint._engine.interruption import STATE

_LOG = logging.getLogger("prodmaint")
# The seconds that no limit counts, and since when more have been adding up, if they are.
_uncounted: tuple[float, float | None] = 0.0, None
_outer_end = ContextVar("outer_end", default=math.inf)


def _now() -> float:
    return time.monotonic() - _left_out()


def _left_out() -> float:
    seconds, since = _uncounted
    return seconds if since is None else seconds + time.perf_counter() - since


def hold(held: bool) -> None:
    """Stop or restart the clock of every limit: compiling is no part of a search."""
    global _uncounted
    _uncounted = _left_out(), time.perf_counter() if held else None


class Deadline:
    """A time limit, counted from now, and for a search that counts them, a limit on its steps."""

    def __init__(self, time_limit: float | None, iterations: float = math.inf) -> None:
        self._start = _now()
        self._end = self._start + checks.time_limit(time_limit)
        self.iterations, self.evaluations = iterations, math.inf

    @property
    def left(self) -> float:
        """The seconds that remain; infinite without a limit."""
        end = _outer_end.get() if self is NEVER else self._end
        return 0.0 if STATE.stop else max(end - _now(), 0.0)

    @property
    def elapsed(self) -> float:
        return _now() - self._start

    def part(self, share: float, iterations: float = math.inf) -> "Deadline":
        """Return the rule for one stage, which may take that share of the time that is left."""
        stage = Deadline(None, iterations)
        stage._end = stage._start + share * (self._end - stage._start)
        stage._start = self._start
        return stage

    def limit(self, share: float = 1) -> float:
        """Return a share of the time that is left as a ``time_limit``, which must be above 0."""
        return max(share * self.left, 1e-9)

    def check(self) -> None:
        """Give up, as on Ctrl-C, if the time is over. It is for work that has no partial result."""
        if not self.left:
            raise KeyboardInterrupt

    def stop(self) -> None:
        """End the time now, as Ctrl-C does."""
        self._end = _now()

    def report(self, objective: float, bound: float | None = None) -> None:
        """Log the objective of a search's best plan so far, with a value that none can beat."""
        STATE.has_plan = True
        if _LOG.isEnabledFor(logging.INFO):
            _LOG.info("Best after %.2f s: %.10g", self.elapsed, objective, extra={"bound": bound})


NEVER = Deadline(None)
"""For work without a limit of its own. Ctrl-C in a command ends it, and so does ``limited``."""


@contextmanager
def limited(seconds: float | None) -> Iterator[None]:
    """Give a limit to all the work of the block that has none of its own."""
    token = _outer_end.set(min(_outer_end.get(), math.inf if seconds is None else _now() + seconds))
    try:
        yield
    finally:
        _outer_end.reset(token)
