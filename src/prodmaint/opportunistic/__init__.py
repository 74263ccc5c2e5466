"""Opportunistic PM of many components between jobs (Zhou, Lu and Xi 2012).

The clock and the ages run on production hours. *Stop* k is the break after job k, and stop 0 the
one before the first job. A *schedule* maps each component's name to the stops of its PMs.
"""

from prodmaint.opportunistic._allowance import Allowance as Allowance
from prodmaint.opportunistic._allowance import Tuner as Tuner
from prodmaint.opportunistic._allowance import allowance as allowance
from prodmaint.opportunistic._component import Saving, groups, saving
from prodmaint.opportunistic._cost import Plan, Stop, evaluate
from prodmaint.opportunistic._long_run import continued as continued
from prodmaint.opportunistic._order import best_order as best_order
from prodmaint.opportunistic._order import best_pms as best_pms
from prodmaint.opportunistic._planner import Decision, Planner, Split, State
from prodmaint.opportunistic._problem import Component, Job, Plant, Problem
from prodmaint.opportunistic._rolling import rolling_horizon
from prodmaint.opportunistic._simulate import simulate
from prodmaint.opportunistic._solve import quick_plan as quick_plan
from prodmaint.opportunistic._solve import simple_policy, solve

__all__ = [
    "Component",
    "Decision",
    "Job",
    "Plan",
    "Planner",
    "Plant",
    "Problem",
    "Saving",
    "Split",
    "State",
    "Stop",
    "evaluate",
    "groups",
    "rolling_horizon",
    "saving",
    "simple_policy",
    "simulate",
    "solve",
]
