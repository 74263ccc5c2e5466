"""What a signal handler needs to know of the running search, and how it brings that to an end.

A compilation takes many seconds, may run on any thread, and spends much of its time in code that
swallows a ``KeyboardInterrupt``. So it looks here between its passes, as every deadline does.
"""

from dataclasses import dataclass


@dataclass
class _State:
    compiling: bool = False
    searching: bool = False
    """Whether a command is in its one search. A study has many, which must not be cut short."""
    has_plan: bool = False
    """Whether the search has reported a plan, which Ctrl-C should then deliver."""
    stop: type[BaseException] | None = None
    """Once it is set, every time limit is up, and a compilation raises it at its next pass."""
    main_may_compile: bool = False


STATE = _State()
