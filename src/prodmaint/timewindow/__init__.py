"""Time-window PM for a machine whose components fail at random and share their disassembly.

Whenever the machine stops, for a failure or because a PM is due, every component whose PM falls due
within the window is maintained too. That policy and the component level (Eqs. 1-3) are from Zhou,
Huang, Xi and Lee (2015). The system level, which prices the policy, is our own completion.
"""

from prodmaint.timewindow._allowance import allowance as allowance
from prodmaint.timewindow._bound import LowerBound, lower_bound
from prodmaint.timewindow._dynamic import GridOptimum, grid_optimum
from prodmaint.timewindow._dynamic import extrapolated_optimum as extrapolated_optimum
from prodmaint.timewindow._evaluate import cost_curve, evaluate, event_log, saving, simple_policy
from prodmaint.timewindow._own_rule import State
from prodmaint.timewindow._plan import CurvePoint, Estimate, Plan, Stop
from prodmaint.timewindow._planned import planned_stops
from prodmaint.timewindow._problem import Component, Policy, Problem
from prodmaint.timewindow._real_runs import simulate
from prodmaint.timewindow._solve import glance_at_gains as glance_at_gains
from prodmaint.timewindow._solve import solve
from prodmaint.timewindow._solve import solved_if_ongoing as solved_if_ongoing
from prodmaint.timewindow._thresholds import Threshold, cost_rate, thresholds

__all__ = [
    "Component",
    "CurvePoint",
    "Estimate",
    "GridOptimum",
    "LowerBound",
    "Plan",
    "Policy",
    "Problem",
    "State",
    "Stop",
    "Threshold",
    "cost_curve",
    "cost_rate",
    "evaluate",
    "event_log",
    "grid_optimum",
    "lower_bound",
    "planned_stops",
    "saving",
    "simple_policy",
    "simulate",
    "solve",
    "thresholds",
]
