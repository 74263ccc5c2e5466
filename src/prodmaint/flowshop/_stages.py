"""The default search of a large shop: which methods take turns, and for how long."""

import math

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.threads import Pair
from prodmaint.flowshop import _anneal, _greedy, _guides
from prodmaint.flowshop._beam import Beam
from prodmaint.flowshop._budget import Budget
from prodmaint.flowshop._search import Search

# Without a time limit: the steps for each pair of jobs and machine, and at most.
_STEPS_PER_PAIR, _MOST_STEPS = 60_000, 3e9
# The outlook solves an assignment, which takes about a second at this size.
_MOST_ASSIGNED = 1_000
_IDLE_WEIGHTS = (0.15, 0.0005, 0.005, 1.0, 0.03)
_IDLE_PRICES = ((0.8, 1.3), (0.4, 1.0), (1.6, 1.1), (0.6, 1.7))
_MEETINGS = 3
# For tardiness an insertion takes time with the square of the jobs, and pays only in a small shop.
_MOST_GREEDY = 70


def search_in_stages(search: Search, deadline: Deadline) -> None:
    """Improve the best sequence until the time, or else a fixed effort, is used up."""
    jobs, machines = search.shop.times.shape
    steps = min(_STEPS_PER_PAIR * jobs**2 * machines, _MOST_STEPS)
    budget = Budget(deadline, steps if math.isinf(deadline.left) else math.inf)
    if math.isinf(search.cost):
        search.value(search.order[None])
    with Pair() as pair:
        (_for_makespan if search.shop.by_makespan else _for_tardiness)(search, pair, budget)


def _for_makespan(search: Search, pair: Pair, budget: Budget) -> None:
    beam, jobs = Beam(search, pair), len(search.order)
    guides = [_guides.for_makespan(jobs, idle) for idle in _IDLE_WEIGHTS]
    with search.stage("beam"):
        beam.run(guides[0], budget.part(0.002))
        found = [beam.run(guide, budget.part(0.02)) for guide in guides]
        beam.run(guides[found.index(min(found))], budget.part(0.4))
    _greedy_stage(search, pair, budget)


def _greedy_stage(search: Search, pair: Pair, budget: Budget) -> None:
    """The chains go on from the better one at each meeting. At first, one starts from nothing."""
    with search.stage("greedy"):
        for left in range(_MEETINGS, 0, -1):
            _greedy.in_two_chains(search, pair, budget.part(1 / left), afresh=left == _MEETINGS)


def _for_tardiness(search: Search, pair: Pair, budget: Budget) -> None:
    def anneal(share: float, *heats: float) -> None:
        with search.stage("anneal"):
            _anneal.anneal(search, pair, budget.part(share), heats)

    anneal(0.05, 0.05, 0.02)
    if (jobs := len(search.order)) <= _MOST_ASSIGNED and budget.steps_left() > 2 * jobs**3:
        beam, prices = Beam(search, pair), _IDLE_PRICES[0]
        for share in (0.01, 0.12, 0.35):
            if search.done or budget.out_of_time:
                return
            outlook = _guides.Outlook(search.shop, search.order, _anneal.ends(search))
            with search.stage("beam"):
                if share == 0.12:
                    found = {
                        each: beam.run(outlook.guide(beam, *each), budget.part(0.02))
                        for each in _IDLE_PRICES
                    }
                    prices = min(found, key=found.__getitem__)
                beam.run(outlook.guide(beam, *prices), budget.part(share))
            anneal(0.05, 0.01, 0.003)
    if jobs > _MOST_GREEDY:
        # A hot chain can still change which jobs are late, and a cool one only polishes.
        anneal(1, 0.055, 0.012)
    else:
        anneal(0.4, 0.15, 0.03)
        _greedy_stage(search, pair, budget)
