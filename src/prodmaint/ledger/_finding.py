"""A statement of our own, which the ledger keeps beside the papers' results."""

import math
from dataclasses import dataclass
from typing import Literal

PREFIX = "finding."

Statistic = Literal["median", "mean", "share", "ratio of means"]
_DECIMALS: dict[Statistic, int] = {"median": 1, "mean": 2, "share": 0, "ratio of means": 0}


def written(value: float, statistic: Statistic) -> str:
    """Write a value with the decimals that such a statistic gets."""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    return f"{value:z.{_DECIMALS[statistic]}f}"


@dataclass(frozen=True, kw_only=True)
class OwnFinding:
    """An estimate from one of our studies. All its values are in per cent."""

    id: str
    """Stable, and starts with ``finding``: ``finding.ladder.chen2015.saving.simple``."""
    paper: str
    """The id of the paper whose model it is about."""
    study: str
    """The recorded study that holds its instances."""
    statement: str
    """What we found, as a sentence with the estimate in it."""
    statistic: Statistic
    """What the estimate is, of the instances' values."""
    estimate: float
    """Its value."""
    interval: tuple[float, float]
    """The 95 % confidence interval. It is one point if the instances are no sample."""
    n: int
    """The number of instances."""
    extremes: tuple[float, float] | None = None
    """The least and the greatest of their values, for a median or a mean."""
    note: str = ""
    """What a reader needs to know of it."""
    withdrawn: str = ""
    """Why we no longer stand by it, if so. Its values are then the last that we recorded."""

    @property
    def verdict(self) -> str:
        """``stands`` or ``withdrawn``."""
        return "withdrawn" if self.withdrawn else "stands"

    def span(self, ends: tuple[float, float]) -> str:
        """Write its interval or its extremes."""
        return " to ".join(written(end, self.statistic) for end in ends)
