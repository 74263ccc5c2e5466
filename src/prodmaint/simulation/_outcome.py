"""The runs of a simulation, and what can be said from them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from prodmaint import InvalidInputError
from prodmaint._base import checks

Floats = NDArray[np.float64]

_SECTIONS = 20
# Fewer runs than this often miss the rare and costly ones, so that no interval holds its level.
FEWEST_TO_COMPARE = 30


@dataclass(frozen=True)
class Difference:
    """By how much one plan's objective is above another's, with a 95 % confidence interval."""

    estimate: float
    """The difference over all the runs."""
    std_error: float
    """The standard error of that estimate."""
    low: float
    """The interval's lower end."""
    high: float
    """Its upper end."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Simulation:
    """The outcome of each run of one plan against drawn failures."""

    model: str
    """The name of the model's package."""
    seed: int
    """It decides every run, however many runs and threads there are."""
    objectives: Floats = field(repr=False)
    """Each run's cost, profit or makespan."""
    failures: Floats = field(repr=False)
    """Each run's number of failures."""
    outcomes: Mapping[str, NDArray[Any]] = field(repr=False)
    """More about each run, by name. The model's ``simulate`` lists them."""
    risks: Mapping[str, Floats] = field(repr=False)
    """For the outcomes that are yes or no: their chance in each period, or for each job."""
    maximise: bool = False
    """Whether the objective is a profit, so that a low value is the bad one."""
    certain: "Simulation | None" = field(default=None, repr=False)
    """If the runs drew their lifetimes: the same runs with the fitted ones taken as certain."""

    @property
    def runs(self) -> int:
        """The number of runs."""
        return len(self.objectives)

    @property
    def mean(self) -> float:
        """The mean of the objectives."""
        first = float(self.objectives[0])  # So that equal values have just that mean.
        return first + float((self.objectives - first).mean())

    @property
    def std_error(self) -> float:
        """The standard error of :attr:`mean`."""
        return _std_error(self.objectives)

    @property
    def bad_case(self) -> float:
        """The objective that one run in twenty does worse than."""
        return self.quantile(0.05 if self.maximise else 0.95)

    @property
    def uncertainty_share(self) -> float | None:
        """The share of the variance that is gone in :attr:`certain`, if lifetimes were drawn."""
        if self.certain is None:
            return None
        return max(1 - (self.certain.std_error / self.std_error) ** 2, 0) if self.std_error else 0.0

    def quantile(self, share: float) -> float:
        """Return the least objective that this share of the runs does not exceed."""
        if checks.non_negative("share", share) > 1:
            raise InvalidInputError("share", share, "lie between 0 and 1")
        return quantile_of(self.objectives, share)

    def chance(self, outcome: str) -> float:
        """Return the share of the runs in which one of the :attr:`outcomes` is true, or not 0."""
        values = self.outcomes[checks.one_of("outcome", outcome, self.outcomes)]
        return float(values.astype(bool).mean())

    def minus(self, other: "Simulation", quantile: float | None = None) -> Difference:
        """Return this plan's mean less another's, or the same for a quantile.

        With one seed, two plans meet the same luck in each run: *common random numbers*. The
        interval is that of the runs' differences, which is far narrower than either plan's own.
        For a quantile it comes from twenty sections of the runs, so give it some thousands.
        """
        checks.instance("other", other, Simulation)
        for name in ("model", "seed", "runs"):
            if (theirs := getattr(other, name)) != getattr(self, name):
                wanted = f"be {getattr(self, name)!r}, as in this simulation"
                raise InvalidInputError(name, theirs, wanted, "the other simulation")
        if quantile is None:
            estimate, samples = self.mean - other.mean, self.objectives - other.objectives
        else:
            estimate = self.quantile(quantile) - other.quantile(quantile)
            sections = np.array_split(np.arange(self.runs), min(_SECTIONS, self.runs))
            ours, others = (
                np.array([quantile_of(each.objectives[runs], quantile) for runs in sections])
                for each in (self, other)
            )
            samples = ours - others
        error = _std_error(samples)
        reach = float(special.stdtrit(len(samples) - 1, 0.975)) * error
        return Difference(estimate, error, estimate - reach, estimate + reach)


def quantile_of(values: Floats, share: float) -> float:
    """Return the least value that this share of the runs does not exceed."""
    return float(np.quantile(values, share, method="inverted_cdf"))


def _std_error(values: Floats) -> float:
    return float((values - values[0]).std(ddof=1)) / math.sqrt(len(values))
