"""What a figure with a slider shows at each of its positions."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from prodmaint import InvalidInputError, Result, plots
from prodmaint._show import style
from prodmaint._show.style import Mark

Outcome: TypeAlias = Result[Any] | tuple[float, Iterable[tuple[str, str, float, float]]] | None

_COLOURS = {
    "PM": style.PM,
    "Failure": style.INK,
    "Short jobs": style.BLUE,
    "Replacement": style.RED,
    "PM and repairs": style.GREY,
    "Chance of overload": style.PALE,
}


class Side(NamedTuple):
    """One method's outcome. Without a plan its value is NaN."""

    value: float
    marks: list[Mark]


class Series(NamedTuple):
    """Marks that look alike."""

    kind: str
    points: bool

    @property
    def colour(self) -> str:
        return _COLOURS.get(self.kind, style.SKY)

    def among(self, side: Side) -> list[Mark]:
        return [mark for mark in side.marks if (mark.kind, mark.start == mark.end) == self]


@dataclass(frozen=True)
class States:
    """Two methods' outcomes for each value of one input. The second is the yardstick."""

    label: str
    time: str
    measure: str
    names: Sequence[str]
    rows: Sequence[str]
    decimals: int
    sides: Mapping[float, tuple[Side, Side]]

    @cached_property
    def series(self) -> list[Series]:
        """Return every look in use, with bars before the points that are drawn over them."""
        found = dict.fromkeys(Series(m.kind, m.start == m.end) for m in self.marks)
        return sorted(found, key=lambda series: (series.points, series.kind in _COLOURS))

    @property
    def marks(self) -> list[Mark]:
        return [mark for pair in self.sides.values() for side in pair for mark in side.marks]

    @property
    def span(self) -> tuple[float, float]:
        end = max((mark.end for mark in self.marks), default=0) or 1
        return round(-0.02 * end, 3), round(1.02 * end, 3)

    def gap(self, position: float) -> float:
        """Return by how many per cent the first method is worse, or NaN if that has no meaning."""
        first, second = (side.value for side in self.sides[position])
        worse = second - first if self.measure == "profit" else first - second
        return 100 * worse / abs(second) if second else math.nan

    def titles(self, position: float) -> list[str]:
        """Name each method, with the value of its plan."""
        return [
            f"{name}: no plan"
            if math.isnan(value)
            else f"{name}: {self.measure} {value:,.{self.decimals}f}"
            for name, (value, _) in zip(self.names, self.sides[position], strict=True)
        ]

    def sentence(self, position: float) -> str:
        """Say what the figure shows at a position. Screen readers and nbval rely on this."""
        words = [f"{self.label}: {position:,g}.", *(f"{title}." for title in self.titles(position))]
        if not math.isnan(gap := self.gap(position)):
            words.append(f"Gap: {gap:z.2f} %.")
        return " ".join(words)


def side(outcome: Outcome) -> Side:
    if outcome is None:
        return Side(math.nan, [])
    if isinstance(outcome, Result):
        return Side(outcome.objective, list(getattr(plots, outcome.model).marks(outcome.plan)))
    if not isinstance(outcome, tuple):
        raise InvalidInputError("an outcome", outcome, "be a result, a value with marks, or None")
    return Side(outcome[0], [Mark(*mark) for mark in outcome[1]])
