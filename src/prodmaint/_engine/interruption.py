"""What a signal handler needs to know of the running search, and how it brings that to an end.

A compilation takes many seconds, may run on any thread, and spends much of its time in code that
swallows a ``KeyboardInterrupt``. So it looks here between its passes, as every deadline does.
"""

from dataclasses import dataclass


@dataclass
class _State:
    compiling: bool = False
    searching: bool = False
    """Whether a command is in a stage that Ctrl-C ends. A study's searches must not be cut."""
    has_plan: bool = False
    """Whether the search has reported a plan, which Ctrl-C should then deliver."""
    stop: type[BaseException] | None = None
    """Once it is set, every time limit is up, and a compilation raises it at its next pass."""
    main_may_compile: bool = False
    pressed: bool = False
    """Whether Ctrl-C has come in this command, whose later stages must then be brief."""
    runs: tuple[int, int] = 0, 0
    """How many runs of the latest simulation are done, and how many are wanted."""


STATE = _State()
