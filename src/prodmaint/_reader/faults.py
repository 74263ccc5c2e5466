"""What the reader says about a table, and the limits past which it refuses one."""

import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

from prodmaint import ProdmaintError

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_ROWS = 1_000_000
MOST_CELLS = 5_000_000
LONGEST_NAME = 200
# Far enough below the largest float that sums and products of inputs stay finite.
LARGEST_NUMBER = 1e100

_MOST_SHOWN = 200


class TableError(ProdmaintError, ValueError):
    """One or more tables cannot be used. ``faults`` has a sentence for each thing to mend."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        lines = [f"{len(self.faults)} things to mend:", *self.faults[:_MOST_SHOWN]]
        if len(self.faults) > _MOST_SHOWN:
            lines.append(f"… and {len(self.faults) - _MOST_SHOWN:,} more.")
        return "\n  ".join(lines)


class TableWarning(UserWarning):
    """The reader made a choice that the user may want to check."""


class Faults:
    """The faults of one table. One that repeats is kept once, with its rows."""

    def __init__(self, label: str, noun: str = "row") -> None:
        self._label, self._noun = label, noun
        self._found: dict[Hashable, tuple[str, list[int]]] = {}
        self.refused = False
        self.flags: dict[str, None] = {}
        """For each fault that is about an unclear column, the likeliest flag to settle it."""

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, row: int, message: str, kind: Hashable = None, flag: str = "") -> None:
        """Note a fault; row 0 is the header of a DataFrame. Those of one ``kind`` are alike."""
        if not self.refused:
            self._found.setdefault(kind or message, (message, []))[1].append(row)
            if flag:
                self.flags[flag] = None

    def refuse(self, row: int, message: str) -> None:
        """Note that the whole layout is wrong. What else was or will be found follows from that."""
        if not self.refused:
            self._found, self.refused = {message: (message, [row])}, True
            self.flags = {}

    def advise(self, advice: str) -> None:
        """Add to the reason why the layout was refused."""
        if self.refused:
            ((message, rows),) = self._found.values()
            self._found = {message: (message + advice, rows)}

    def sentences(self) -> Iterator[str]:
        for message, rows in sorted(self._found.values(), key=lambda found: found[1][0]):
            first, *others = dict.fromkeys(rows)
            text = f"{self._label}, {self._noun} {first}" if first else self._label
            text += f": {with_full_stop(message)}"
            if others:
                shown = others if len(others) <= 3 else others[:1]
                named = ", ".join(f"{self._noun} {row}" for row in shown)
                text += f" {len(others) + 1} {self._noun}s have this fault; next {named}."
            yield text


def with_full_stop(message: str) -> str:
    return message if message.endswith((".", "?")) else f"{message}."


def first_few(things: Sequence[Any], most: int, show: Callable[[Any], str] = str) -> str:
    """List so many things, and only count the rest."""
    listed = ", ".join(map(show, things[:most]))
    return f"{listed} and {len(things) - most} more" if len(things) > most else listed


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def warn(message: str) -> None:
    warnings.warn(message, TableWarning, stacklevel=2)


def check_limit(label: str, amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise TableError(f"{label}: too large, with more than the limit of {limit:,} {unit}.")
