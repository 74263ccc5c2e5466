"""What a Gantt chart shows, before it is laid out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from prodmaint._show.clock import Clock


class Look(NamedTuple):
    colour: str | None = None
    """Without one, neighbouring names take turns among a few, and the legend has no entry."""
    marker: str = ""
    """One of ``D``, ``o``, ``x`` and ``.`` for a point, and empty for a bar."""
    height: float = 0.8
    """A bar's share of its row."""


@dataclass(frozen=True, kw_only=True)
class Chart:
    rows: Sequence[str]
    marks: pd.DataFrame
    """As :func:`placed` makes them. A column ``detail`` may replace a mark's times on hover."""
    looks: Mapping[str, Look]
    """By kind of mark, in the order of drawing. A mark's ``kind`` is a position in it."""
    names: Sequence[str] = ()
    """Of jobs or items. A bar that is too short for its name shows its place here, from 1."""
    end: float
    axis: str
    """What the horizontal axis measures, without its unit."""
    row_noun: str
    """Such as machine."""
    clock: Clock = field(default_factory=Clock)
    rules: Mapping[str, float] = field(default_factory=dict)
    """Vertical lines, by their label."""
    pinned: int = 0
    """So many of the first rows are repeated in every panel."""
    origins: Sequence[float] | None = None
    """Where the axis is an age: for each row, the plan's time at which that is 0."""

    def on(self, clock: Clock) -> "Chart":
        """Return this chart with its times in the user's unit, or as dates."""
        return replace(self, clock=clock)

    def row_name(self, row: int) -> str:
        """A bare number would not say what it counts."""
        name = self.rows[row]
        return f"{self.row_noun.capitalize()} {name}" if name.isdecimal() else name

    @property
    def dated(self) -> bool:
        return self.clock.calendar is not None and self.origins is None


def placed(
    kind: ArrayLike, row: ArrayLike, start: ArrayLike, end: ArrayLike, name: ArrayLike = -1
) -> pd.DataFrame:
    """Return bars or points. ``kind``, ``row`` and ``name`` are positions; -1 is for no name."""
    kind, row, name = (np.array(each, dtype=int, ndmin=1) for each in (kind, row, name))
    times = (np.array(each, dtype=float, ndmin=1) for each in (start, end))
    columns = np.broadcast_arrays(kind, row, name, *times)
    return pd.DataFrame(dict(zip(("kind", "row", "name", "start", "end"), columns, strict=True)))
