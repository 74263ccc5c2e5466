"""Ctrl-C and SIGTERM: both are heard at once, and neither leaves a file half made."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from prodmaint._engine.interruption import STATE
from prodmaint.cli._streams import tell

# After SIGTERM, the time in which the searches' threads may come to an end.
_GRACE_SECONDS = 5


class Terminated(SystemExit):
    """Unwinds the command, so that its temporary files are removed."""

    def __init__(self) -> None:
        super().__init__(128 + signal.SIGTERM)


@contextmanager
def handled() -> Iterator[None]:
    """Take over both signals for the block, unless the caller has set them itself."""
    usual: dict[signal.Signals, Any] = {
        signal.SIGINT: signal.default_int_handler,
        signal.SIGTERM: signal.SIG_DFL,
    }
    ours = {signal.SIGINT: _interrupt, signal.SIGTERM: _terminate}
    on_main = threading.current_thread() is threading.main_thread()
    taken = [each for each in ours if on_main and signal.getsignal(each) == usual[each]]
    for each in taken:
        signal.signal(each, ours[each])
    hook = sys.unraisablehook
    # In a callback of the compiler's, Python can only print a signal's exception and go on.
    sys.unraisablehook = lambda lost: None if lost.exc_type is STATE.stop else hook(lost)
    try:
        yield
    except SystemExit as end:
        if end.code == 128 + signal.SIGINT:  # Typer leaves without a word.
            tell("Stopped by Ctrl-C.")
        raise
    finally:
        sys.unraisablehook, STATE.pressed = hook, False
        for each in taken:
            signal.signal(each, usual[each])


@contextmanager
def searching() -> Iterator[None]:
    """Let Ctrl-C end the search or the simulation of the block, and that alone."""
    STATE.searching, STATE.has_plan = True, False
    try:
        yield
    finally:
        STATE.searching = False
        if STATE.stop is KeyboardInterrupt:
            STATE.stop = None
    if STATE.stop:
        raise STATE.stop


def _interrupt(_signal: int, _frame: FrameType | None) -> None:
    STATE.pressed = True
    if STATE.compiling:
        if STATE.stop or not (STATE.searching and STATE.has_plan):
            tell("\nStopped while the search was being compiled. Only a first run takes that time.")
            os._exit(128 + signal.SIGINT)  # No file is open yet.
        tell("\nStopping with the best plan so far. To quit without it, press Ctrl-C again.")
    if STATE.searching:
        STATE.stop, STATE.main_may_compile = KeyboardInterrupt, not STATE.compiling
    raise KeyboardInterrupt


def _terminate(_signal: int, _frame: FrameType | None) -> None:
    if STATE.stop is Terminated:
        return  # A second signal must not cut the cleaning up short.
    STATE.stop, STATE.main_may_compile = Terminated, False
    last_resort = threading.Timer(_GRACE_SECONDS, os._exit, [128 + signal.SIGTERM])
    last_resort.daemon = True
    last_resort.start()
    raise Terminated
