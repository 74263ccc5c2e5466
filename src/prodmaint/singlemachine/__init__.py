"""One machine that fails at random, and jobs that start again after a failure.

The model of von Hoyningen-Huene and Kiesmüller (2015): order the jobs and place PM between them,
for the least expected cost of maintenance and lateness.
"""

from prodmaint.singlemachine._allowance import allowance as allowance
from prodmaint.singlemachine._curve import Curve, curve
from prodmaint.singlemachine._decomposition import decomposition_cost, decomposition_interval
from prodmaint.singlemachine._given import evaluate_sequence
from prodmaint.singlemachine._improve import with_best_pms as with_best_pms
from prodmaint.singlemachine._intervals import best_intervals
from prodmaint.singlemachine._ongoing import better_if_ongoing as better_if_ongoing
from prodmaint.singlemachine._ongoing import escaped_tail as escaped_tail
from prodmaint.singlemachine._own_rule import State
from prodmaint.singlemachine._plan import Plan
from prodmaint.singlemachine._problem import Job, Problem
from prodmaint.singlemachine._problem import long_run as long_run
from prodmaint.singlemachine._simulate import check_restarts as check_restarts
from prodmaint.singlemachine._simulate import simulate
from prodmaint.singlemachine._solve import evaluate, simple_policy, solve

__all__ = [
    "Curve",
    "Job",
    "Plan",
    "Problem",
    "State",
    "best_intervals",
    "curve",
    "decomposition_cost",
    "decomposition_interval",
    "evaluate",
    "evaluate_sequence",
    "simple_policy",
    "simulate",
    "solve",
]
