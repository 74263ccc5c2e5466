"""A machine whose parts are in series: it fails when any of them does, so their hazards add."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from prodmaint.lifetimes._distributions import Floats, Lifetime


class SeriesPart(NamedTuple):
    name: str
    lifetime: Lifetime
    younger_by: float = 0.0
    """Than the machine, whose age is that of its oldest part. The next renewal ends that."""

    def age_at(self, ages: Floats) -> Floats:
        """Return its age at these ages of the machine, before that renewal."""
        return np.maximum(ages - self.younger_by, 0)


@dataclass(frozen=True)
class Series(Lifetime):
    """The lifetime of a machine whose parts start new together. Its shape has no meaning."""

    shape: float = field(default=1.0, init=False, repr=False)
    scale: float = field(init=False, repr=False)
    parts: tuple[SeriesPart, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "scale", min(part.lifetime.scale for part in self.parts))

    def _part_ages(self, part: SeriesPart, x: Floats) -> Floats:
        return x * self.scale

    def _cumulative_hazard(self, x: Floats) -> Floats:
        hazards = (part.lifetime.cumulative_hazard(self._part_ages(part, x)) for part in self.parts)
        return sum(hazards, np.zeros(x.shape))

    def _hazard(self, x: Floats) -> Floats:
        hazards = (part.lifetime.hazard(self._part_ages(part, x)) for part in self.parts)
        return self.scale * sum(hazards, np.zeros(x.shape))


class _InService(Series):
    def _part_ages(self, part: SeriesPart, x: Floats) -> Floats:
        return part.age_at(x * self.scale)


def parts_of(lifetime: Lifetime) -> tuple[SeriesPart, ...]:
    """Return the parts of a series. Any other lifetime is one part with no name."""
    return lifetime.parts if isinstance(lifetime, Series) else (SeriesPart("", lifetime),)


def in_service(lifetime: Lifetime) -> Lifetime:
    """Return the hazard that holds from the machine's present age until its next renewal."""
    parts = parts_of(lifetime)
    if any(part.younger_by for part in parts):
        return _InService(parts)  # type: ignore[abstract]
    return lifetime


def renewed(lifetime: Lifetime) -> Lifetime:
    """Return the lifetime of a machine whose parts are of one age again."""
    if not isinstance(lifetime, Series):
        return lifetime
    parts = tuple(part._replace(younger_by=0.0) for part in lifetime.parts)
    return Series(parts)  # type: ignore[abstract]
