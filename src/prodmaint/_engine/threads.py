"""Share compiled work among threads."""

import itertools
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def in_order(kernel: Callable[[T], R], work: Iterable[T], threads: int) -> Generator[R, None, None]:
    """Map in order, never far ahead of what has been asked for, so that a caller can stop early.

    A few pieces stay queued, and no thread waits for another to finish.
    """
    waiting = iter(work)
    first = list(itertools.islice(waiting, 2))
    if len(first) < 2 or threads == 1:
        yield from map(kernel, itertools.chain(first, waiting))
        return
    pool = ThreadPoolExecutor(threads)
    try:
        started: deque[Future[R]] = deque()
        for each in itertools.chain(first, waiting):
            started.append(pool.submit(copy_context().run, kernel, each))  # With its time limit.
            if len(started) > 4 * threads:
                yield started.popleft().result()
        yield from (future.result() for future in started)
    finally:
        pool.shutdown(cancel_futures=True)


def cores() -> int:
    """Return how many threads may be used, which ``NUMBA_NUM_THREADS`` can lower."""
    import numba  # It takes a while to load, and a small piece of work can do without it.

    return int(numba.config.NUMBA_NUM_THREADS)


class Pair:
    """Runs the two halves of a piece of work side by side, or on one core in turn.

    There are always two, so that a result does not depend on the number of cores.
    """

    def __init__(self) -> None:
        self.together = cores() > 1
        self._pool = ThreadPoolExecutor(1) if self.together else None

    def __enter__(self) -> "Pair":
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown()

    def __call__(self, half: Callable[[int], R], small: bool = False) -> tuple[R, R]:
        """Return ``half(0)`` and ``half(1)``. ``small`` work is not worth handing over."""
        if small or self._pool is None:
            return half(0), half(1)
        other = self._pool.submit(half, 1)
        return half(0), other.result()
