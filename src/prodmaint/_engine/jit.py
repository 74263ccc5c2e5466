"""Compile with numba, and keep the machine code wherever there is a place for it."""

import logging
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

from prodmaint._engine.code_cache import ForgivingCache, warn_once
from prodmaint._engine.deadline import hold
from prodmaint._engine.interruption import STATE

F = TypeVar("F", bound=Callable[..., object])


def compiled(**options: Any) -> Callable[[F], F]:
    """Return numba's ``njit`` with these options, and with its cache if that can be written."""

    def decorate(function: F) -> F:
        dispatcher = njit(**options)(function)
        try:
            dispatcher._cache = ForgivingCache(function)
        except RuntimeError:
            warn_once(
                "There is no folder in which to keep compiled code, so every run compiles it "
                "again. To save that time, set NUMBA_CACHE_DIR to a folder that you can write."
            )
        return cast(F, dispatcher)

    return decorate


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
        return str(which.data["dispatcher"].py_func.__module__).startswith("prodmaint.")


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


event.register("numba:compile", _Compiling())
event.register("numba:run_pass", _Interrupting())
