"""A notebook's parameters: their ranges, and whether they still have the book's values."""

import math
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass
from inspect import cleandoc
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from prodmaint import InvalidInputError, ProdmaintError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Number:
    """The range of a number, ends included. ``usual`` is the value that the book shows.

    If that is a list, so must the value be, with at least ``fewest`` numbers in rising order.
    """

    usual: float | list[float] | None
    """The value that the book shows."""
    low: float
    """The least value allowed."""
    high: float = math.inf
    """The greatest value allowed."""
    _: KW_ONLY
    whole: bool = False
    """Whether it must be a whole number."""
    optional: bool = False
    """Whether None will do too."""
    fewest: int = 1
    """The fewest entries that a list may have."""

    def __str__(self) -> str:
        kind = "whole number" if self.whole else "number"
        if isinstance(self.usual, list):
            how_many = f"{self.fewest} or more " if self.fewest > 1 else ""
            kind = f"list of {how_many}rising {kind}s"
        end = " up" if math.isinf(self.high) else f" to {self.high:,.12g}"
        text = f"a {kind} from {self.low:,.12g}{end}"
        return f"{text}, or None" if self.optional else text

    def __contains__(self, value: object) -> bool:
        if value is None:
            return self.optional
        if not isinstance(self.usual, list):
            return self._fits(value)
        return (
            isinstance(value, list | tuple)
            and len(value) >= self.fewest
            and all(map(self._fits, value))
            and list(value) == sorted(set(value))
        )

    def _fits(self, value: Any) -> bool:
        if isinstance(value, bool) or not isinstance(value, Integral if self.whole else Real):
            return False
        number: Any = value
        return bool(self.low <= number <= self.high and number < math.inf)


@dataclass(frozen=True)
class Choice:
    """The options of a parameter. If ``usual`` is a list, the value is a list of some of them."""

    usual: str | list[str] | None
    """The value that the book shows."""
    options: Sequence[str | None]
    """The values that are allowed."""

    def __str__(self) -> str:
        names = ", ".join(map(str, self.options))
        return f"a list of some of {names}" if isinstance(self.usual, list) else f"one of {names}"

    def __contains__(self, value: object) -> bool:
        if not isinstance(self.usual, list):
            return isinstance(value, str | None) and value in self.options
        return (
            isinstance(value, list | tuple)
            and all(isinstance(each, str) and each in self.options for each in value)
            and 0 < len(value) == len(set(value))
        )


@dataclass(frozen=True)
class File:
    """A parameter that names a file or a folder, or is None."""

    usual: None = None
    """The book shows its own example, and so names no file."""

    def __str__(self) -> str:
        return "a path, or None"

    def __contains__(self, value: object) -> bool:
        return isinstance(value, str | os.PathLike | None)


@dataclass(frozen=True)
class Text:
    """A parameter that holds what a flag would, such as a column's title, or is None."""

    usual: None = None
    """The book's own example needs none."""
    _: KW_ONLY
    many: bool = False
    """Whether it may be a list, for a flag that can be repeated."""

    def __str__(self) -> str:
        return "text, a list of texts, or None" if self.many else "text, or None"

    def __contains__(self, value: object) -> bool:
        values = value if self.many and isinstance(value, list | tuple) else [value]
        return value is None or all(isinstance(each, str) for each in values)


class Stopped(ProdmaintError):
    """Ends a notebook's run with one line."""

    def _render_traceback_(self) -> list[str]:  # IPython shows this in place of a traceback.
        return [f"Error: {self}"]


@contextmanager
def plain_errors() -> Iterator[None]:
    """Show an error in the user's input as a command would: its message, and no traceback."""
    try:
        yield
    except ProdmaintError as error:
        raise Stopped(str(error)) from None


class Page:
    """Checks a notebook's parameters, and marks what was written for their usual values.

    Make it in the cell after the parameters, from ``globals()`` and a range for each of them.
    A value outside its range stops the run with one line, and no other cell runs until it is
    mended. That holds too for a value that is set later, without this cell being run again.
    """

    def __init__(
        self, values: Mapping[str, Any], /, **ranges: Number | Choice | File | Text
    ) -> None:
        self.ranges = ranges
        self.changed: dict[str, object] = {}
        """The parameters that differ from the book's, with their values."""
        if "IPython" in sys.modules:  # Otherwise there are no cells, and it is slow to load.
            from prodmaint.notebook._guard import guard_cells

            guard_cells(values, ranges)
        for name, allowed in ranges.items():
            value = values.get(name)
            if value not in allowed:
                raise Stopped(str(InvalidInputError(name, value, f"be {allowed}")))
            if (list(value) if isinstance(value, tuple) else value) != allowed.usual:
                self.changed[name] = value

    def announce(self) -> None:
        """Say which parameters differ from the book's, if any do."""
        if self.changed:
            changes = "; ".join(
                f"`{name}` is {value}, not {self.ranges[name].usual}"
                for name, value in self.changed.items()
            )
            _shown().say(
                f"**This run differs from the book:** {changes}. What is computed follows these "
                "values. Scoreboards, and text about a paper's results, are for the paper's own."
            )

    def remark(self, markdown: str) -> None:
        """Show prose that holds for the book's values. Under others it is quoted, and says so."""
        text = cleandoc(markdown).strip()
        if self.changed:
            text = "\n".join(f"> {line}" for line in f"*{self._caveat()}* {text}".splitlines())
        _shown().say(text)

    def figure(self, drawing: "Figure", *, alt: str, caption: str, remark: str = "") -> None:
        """Show a figure whose ``alt`` and ``remark`` hold for the book's values.

        The remark follows the caption, which must hold for any values.
        """
        if self.changed:
            alt, remark = f"{self._caveat()} {alt}", remark and f"{self._caveat()} {remark}"
        _shown().figure(drawing, alt=alt, caption=f"{caption} {remark}".strip())

    def _caveat(self) -> str:
        usual = " and ".join(f"{name} = {self.ranges[name].usual}" for name in self.changed)
        return f"Written for {usual}, not for this run:"


def _shown() -> Any:
    from prodmaint.notebook import _show  # It loads Matplotlib, which a check has no need of.

    return _show
