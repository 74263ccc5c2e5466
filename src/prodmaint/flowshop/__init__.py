"""A permutation flow shop whose machines wear, and which imperfect PM does not quite renew.

The model is that of Chen et al. (2015). Each machine stops when its reliability falls to a
threshold, and the decision is the one order in which the jobs pass down the line.
"""

from prodmaint.flowshop._allowance import Allowance as Allowance
from prodmaint.flowshop._allowance import allowance as allowance
from prodmaint.flowshop._cycles import cycle_lengths, life_cost_rates
from prodmaint.flowshop._evaluate import evaluate, simple_policy
from prodmaint.flowshop._evaluator import Evaluator
from prodmaint.flowshop._evolution.algorithms import GA, ICSA
from prodmaint.flowshop._plan import (
    Convergence,
    Cycle,
    Delivery,
    Improvement,
    Operation,
    Plan,
    Stop,
    Timetable,
)
from prodmaint.flowshop._planners import Planners as Planners
from prodmaint.flowshop._problem import Job, Machine, Problem
from prodmaint.flowshop._problem import Policy as Policy
from prodmaint.flowshop._simulate import simulate
from prodmaint.flowshop._solve import optimal_sequences, solve
from prodmaint.flowshop._state import jobs_at as jobs_at
from prodmaint.flowshop._state import machines_at as machines_at
from prodmaint.flowshop._tail_search import holds_up_later_jobs as holds_up_later_jobs
from prodmaint.flowshop._threshold import BestThreshold, best_threshold

__all__ = [
    "GA",
    "ICSA",
    "BestThreshold",
    "Convergence",
    "Cycle",
    "Delivery",
    "Evaluator",
    "Improvement",
    "Job",
    "Machine",
    "Operation",
    "Plan",
    "Problem",
    "Stop",
    "Timetable",
    "best_threshold",
    "cycle_lengths",
    "evaluate",
    "life_cost_rates",
    "optimal_sequences",
    "simple_policy",
    "simulate",
    "solve",
]
