"""The inputs that our studies vary, and random instances at given levels of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple

import numpy as np

from prodmaint._interface import ProblemT
from prodmaint.lifetimes import Lifetime, Weibull

Random = np.random.Generator
Levels = Mapping[str, Any]


class Factor(NamedTuple):
    """An input, and the levels at which the studies try it."""

    label: str
    levels: tuple[float, ...]
    example: float
    """The level of the paper's own example."""
    names: tuple[str, ...] = ()
    """For levels that are no quantities."""


@dataclass(frozen=True)
class Design(Generic[ProblemT]):
    """Some factors, and how to draw an instance from them."""

    factors: Mapping[str, Factor]
    """By name, which is one word. A map needs two."""
    problem: Callable[[Random, Levels], ProblemT]
    """Draw an instance, given a level for each factor."""
    crossed: bool = False
    """Whether the paper itself ran all these levels. If so, a cell's instances go through the
    levels of the factors that are not the map's axes, and do not keep the example's."""
    screened_with_allowance: int = 10
    """The screened instances that get the allowance too, as a multiple of ``draws``. At most 10."""
    map_levels: Mapping[str, Mapping[str, tuple[float, ...]]] = field(default_factory=dict)
    """The fewer levels that a slow map keeps, by measure and factor. The example's is one."""

    @property
    def example_levels(self) -> Levels:
        return {name: factor.example for name, factor in self.factors.items()}

    def near_the_example(self, random: Random, number: int) -> ProblemT:
        """Draw an instance at the levels that the paper itself ran."""
        levels = drawn_levels(random, self.factors) if self.crossed else self.example_levels
        return self.problem(random, levels)


def multiple(label: str, levels: tuple[float, ...] = (0.25, 0.5, 1, 2, 4)) -> Factor:
    """Return a factor that multiplies one of the example's inputs."""
    return Factor(f"{label} (× the example's)", levels, 1)


WEAR = multiple("Shape above 1", (0.5, 1, 2))


def worn(lifetime: Lifetime, wear: float) -> Weibull:
    """Multiply the shape's excess over 1."""
    return Weibull(1 + wear * (lifetime.shape - 1), lifetime.scale)


def varied(random: Random, value: float) -> float:
    """Multiply or divide a value by up to 1.5."""
    return float(value * 1.5 ** random.uniform(-1, 1))


def drawn_levels(random: Random, factors: Mapping[str, Factor]) -> dict[str, Any]:
    """Put every factor at a random level."""
    return {name: each.levels[random.integers(len(each.levels))] for name, each in factors.items()}


def setting_of(levels: Levels) -> str:
    """Write levels as the recorded tables have them."""
    return " ".join(f"{name}={level}" for name, level in levels.items())


def levels_in(factors: Mapping[str, Factor], setting: str) -> Levels:
    """The reverse of :func:`setting_of`."""
    pairs = (word.split("=") for word in setting.split())
    return {name: {str(x): x for x in factors[name].levels}[text] for name, text in pairs}
