"""Lifetimes, their fit to failure records, and the best PM interval for a component on its own."""

from prodmaint.lifetimes._assessment import Assessment as Assessment
from prodmaint.lifetimes._assessment import assess as assess
from prodmaint.lifetimes._distributions import Gamma, Lifetime, Lognormal, Weibull
from prodmaint.lifetimes._distributions import check_age as check_age
from prodmaint.lifetimes._distributions import has_closed_form as has_closed_form
from prodmaint.lifetimes._distributions import is_standard as is_standard
from prodmaint.lifetimes._distributions import time_to_expect as time_to_expect
from prodmaint.lifetimes._families import cumulative_hazards as cumulative_hazards
from prodmaint.lifetimes._families import log_ages_at as log_ages_at
from prodmaint.lifetimes._fit import FAMILIES as FAMILIES
from prodmaint.lifetimes._fit import Fit, fit
from prodmaint.lifetimes._intervals import (
    Interval,
    age_replacement_interval,
    age_replacement_rate,
    minimal_repair_interval,
    minimal_repair_rate,
)
from prodmaint.lifetimes._intervals import fading_hazard as fading_hazard
from prodmaint.lifetimes._intervals import lowest_dip as lowest_dip
from prodmaint.lifetimes._many import Intervals, age_replacement_intervals, minimal_repair_intervals
from prodmaint.lifetimes._numerical import HALVINGS as HALVINGS
from prodmaint.lifetimes._numerical import integral as integral
from prodmaint.lifetimes._own import from_hazard, from_scipy
from prodmaint.lifetimes._series import Series as Series
from prodmaint.lifetimes._series import SeriesPart as SeriesPart
from prodmaint.lifetimes._series import in_service as in_service
from prodmaint.lifetimes._series import parts_of as parts_of
from prodmaint.lifetimes._series import renewed as renewed
from prodmaint.lifetimes._uncertainty import Uncertainty
from prodmaint.lifetimes._units import compare_units as compare_units

__all__ = [
    "Fit",
    "Gamma",
    "Interval",
    "Intervals",
    "Lifetime",
    "Lognormal",
    "Uncertainty",
    "Weibull",
    "age_replacement_interval",
    "age_replacement_intervals",
    "age_replacement_rate",
    "fit",
    "from_hazard",
    "from_scipy",
    "minimal_repair_interval",
    "minimal_repair_intervals",
    "minimal_repair_rate",
]
