"""Lifetime distributions, and the best PM interval for one component on its own."""

from prodmaint.lifetimes._distributions import Gamma, Lifetime, Lognormal, Weibull
from prodmaint.lifetimes._intervals import (
    Interval,
    age_replacement_interval,
    age_replacement_rate,
    minimal_repair_interval,
    minimal_repair_rate,
)

__all__ = [
    "Gamma",
    "Interval",
    "Lifetime",
    "Lognormal",
    "Weibull",
    "age_replacement_interval",
    "age_replacement_rate",
    "minimal_repair_interval",
    "minimal_repair_rate",
]
