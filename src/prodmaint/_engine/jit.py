"""Compile with numba, and keep the machine code wherever there is a place for it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

from prodmaint._engine.code_cache import protect, warn_once
from prodmaint._engine.numba_internals import unless_changed

F = TypeVar("F", bound=Callable[..., object])

with unless_changed():
    from prodmaint._engine.compile_events import listen

    listen()


def compiled(**options: Any) -> Callable[[F], F]:
    """Return numba's ``njit`` with these options, and with its cache if that can be written."""

    def decorate(function: F) -> F:
        try:
            dispatcher = njit(cache=True, **options)(function)
        except RuntimeError:
            warn_once(
                "There is no folder in which to keep compiled code, so every run compiles it "
                "again. To save that time, set NUMBA_CACHE_DIR to a folder that you can write."
            )
            return cast(F, njit(**options)(function))
        with unless_changed():
            protect(dispatcher)
        return cast(F, dispatcher)

    return decorate
