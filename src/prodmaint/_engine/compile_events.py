"""Follow numba's compilations, so that they use up no time limit and Ctrl-C can end them."""

import logging
import threading
from typing import Any

from numba.core import event

from prodmaint._engine.deadline import hold
from prodmaint._engine.interruption import STATE
from prodmaint._engine.numba_internals import expect, unless_changed


def listen() -> None:
    expect(event.Listener, {"on_start": ["self", "event"], "on_end": ["self", "event"]})
    event.register("numba:compile", _Compiling())
    event.register("numba:run_pass", _Interrupting())


class _Compiling(event.Listener):  # type: ignore[misc]
    """Logs when our code is compiled, and keeps that time out of the time limits."""

    _depth = 0

    def on_start(self, started: Any) -> None:
        if self._is_ours(started):
            self._depth += 1
            hold(True)
            STATE.compiling = True
            logging.getLogger("prodmaint").debug("Compiling", extra={"compiling": True})

    def on_end(self, ended: Any) -> None:
        if self._is_ours(ended):
            self._depth -= 1
            hold(self._depth > 0)
            STATE.compiling = self._depth > 0

    @staticmethod
    def _is_ours(which: Any) -> bool:
        with unless_changed():
            return str(which.data["dispatcher"].py_func.__module__).startswith("prodmaint.")
        return True  # Better to stop the clock for another's code than to let it run for ours.


class _Interrupting(event.Listener):  # type: ignore[misc]
    """Ends a compilation between two of its passes, once a signal has asked for that."""

    def on_start(self, _started: Any) -> None:
        # The main thread may have to compile something to finish the answer, so it stops but once.
        on_main = threading.current_thread() is threading.main_thread()
        if STATE.stop and not (on_main and STATE.main_may_compile):
            STATE.main_may_compile |= on_main
            raise STATE.stop

    def on_end(self, _ended: Any) -> None:
        pass
