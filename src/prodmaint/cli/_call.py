"""What a command was asked, whether on the command line, in a settings file or by our own code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal


@dataclass(frozen=True)
class Call:
    command: str
    given: Mapping[str, Any]
    """The flags and tables that were set, by the names of the command's arguments."""
    file: Path | None = None
    """The settings file that some of them came from."""
    stop_at: Literal["problem", "answer"] | None = None
    """Where a model's command raises :class:`Reached`, and so prints and saves nothing."""
    contents: dict[str, bytes] = field(default_factory=dict)
    """Each file that has been read so far, by its path."""


class Reached(Exception):
    """Carries the problem, or the problem, the result and the answer, as its arguments."""
