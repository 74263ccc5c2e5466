"""Compile with numba, and keep the machine code wherever there is a place for it."""

import logging
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

from prodmaint._engine.deadline import hold

F = TypeVar("F", bound=Callable[..., object])


def compiled(**options: Any) -> Callable[[F], F]:
    """Return numba's ``njit`` with these options, and with its cache if that can be written."""

    def decorate(function: F) -> F:
        try:
            return cast(F, njit(cache=True, **options)(function))
        except RuntimeError:
            _warn_once()
            return cast(F, njit(**options)(function))

    return decorate


class _Compiling(event.Listener):  # type: ignore[misc]
    """Logs when our code is compiled, and keeps that time out of the time limits."""

    _depth = 0

    def on_start(self, started: Any) -> None:
        if self._is_ours(started):
            self._depth += 1
            hold(True)
            logging.getLogger("prodmaint").debug("Compiling", extra={"compiling": True})

    def on_end(self, ended: Any) -> None:
        if self._is_ours(ended):
            self._depth -= 1
            hold(self._depth > 0)

    @staticmethod
    def _is_ours(which: Any) -> bool:
        return str(which.data["dispatcher"].py_func.__module__).startswith("prodmaint.")


event.register("numba:compile", _Compiling())


@cache
def _warn_once() -> None:
    warnings.warn(
        "There is no folder in which to keep compiled code, so every run compiles it again. "
        "To save that time, set NUMBA_CACHE_DIR to a folder that you can write.",
        UserWarning,
        stacklevel=2,
    )
