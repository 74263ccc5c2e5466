"""Keep a result that Ctrl-C has cut short from passing as a whole one."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def whole_or_stopped() -> Iterator[None]:
    """Raise ``KeyboardInterrupt`` after the block if Ctrl-C came in it.

    A search takes Ctrl-C as the end of its time, and returns its best plan so far.
    """
    earlier = signal.getsignal(signal.SIGINT)
    if not callable(earlier) or threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = False

    def note(number: int, frame: FrameType | None) -> None:
        nonlocal pressed
        try:
            earlier(number, frame)
        except KeyboardInterrupt:
            pressed = True
            raise

    signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)
        if pressed:
            raise KeyboardInterrupt
