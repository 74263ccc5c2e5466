"""Lot sizing on one machine that fails and is maintained (Aghezzaf, Jamali and Ait-Kadi 2007).

Periods are counted from 1. A *calendar* lists the periods that open with a PM.
"""

from prodmaint.lotsizing._allowance import Allowance as Allowance
from prodmaint.lotsizing._allowance import allowance as allowance
from prodmaint.lotsizing._allowance import lost_capacity as lost_capacity
from prodmaint.lotsizing._allowance import with_margin as with_margin
from prodmaint.lotsizing._calendar import (
    capacities,
    cyclic_calendar,
    expected_failures,
    maintenance_cost,
    maintenance_first_calendar,
)
from prodmaint.lotsizing._calendar import cheapest_calendar as cheapest_calendar
from prodmaint.lotsizing._calendar import cyclic_calendars as cyclic_calendars
from prodmaint.lotsizing._plan import Lots, Plan
from prodmaint.lotsizing._problem import Item, Maintenance, Problem
from prodmaint.lotsizing._simulate import overload_chances, simulate
from prodmaint.lotsizing._solve import evaluate, simple_policy, solve

__all__ = [
    "Item",
    "Lots",
    "Maintenance",
    "Plan",
    "Problem",
    "capacities",
    "cyclic_calendar",
    "evaluate",
    "expected_failures",
    "maintenance_cost",
    "maintenance_first_calendar",
    "overload_chances",
    "simple_policy",
    "simulate",
    "solve",
]
