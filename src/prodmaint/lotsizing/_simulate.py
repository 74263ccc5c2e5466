"""A calendar and its lots against drawn failures.

Derived in notebooks/guide/real_failures, "Lot sizing".
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special

from prodmaint import Result
from prodmaint._base import checks
from prodmaint.lifetimes import Uncertainty, parts_of
from prodmaint.lotsizing._calendar import ages, checked, expected_failures
from prodmaint.lotsizing._evaluate import GIVEN_SLACK, given_lots, price
from prodmaint.lotsizing._plan import Plan
from prodmaint.lotsizing._problem import ByPeriod, Floats, Problem, item_table, net_demand, spread
from prodmaint.simulation import (
    RUNS,
    Block,
    Outcomes,
    Sampling,
    Simulation,
    parts_in_series,
    plan_of,
    poisson_quantile,
)


def simulate(
    problem: Problem,
    result: Result[Plan],
    *,
    runs: int = RUNS,
    seed: int = 0,
    uncertainty: Uncertainty | None = None,
    threads: int | None = None,
) -> Simulation:
    """Run a plan against drawn failures, and return each run's cost.

    As in the paper, a repair leaves the machine's age as it was, and takes ``repair_capacity`` from
    its period. The rest is ours. Work that does not fit is made as soon as possible, the earliest
    demand first and with no second set-up. No lot is made ahead of its period. The lots cost what
    was planned, and late demand costs nothing, since the model has no price for it.

    The ``outcomes`` are ``overload``: the lots do not fit in some period; ``shortage``: some demand
    is late; and ``late_work``: the capacity that the late demand needs, summed over the periods'
    ends. The ``risks`` have the first two by period.

    Args:
        problem: The items, the capacity and the maintenance.
        result: Of :func:`solve` or :func:`evaluate`. Only its calendar and lots are used, so it may
            have been made for another lifetime or service level. The ongoing tail takes a search,
            so under it the result's own charge is kept.
        runs: How many runs of the horizon to simulate.
        seed: Of the failures.
        uncertainty: That of the lifetime's fit. Each run then draws its own lifetime too.
        threads: By default all cores. It has no effect on the result.

    >>> from prodmaint import lotsizing, papers
    >>> problem = papers.aghezzaf2007.example()
    >>> runs = lotsizing.simulate(problem, lotsizing.solve(problem))
    >>> round(runs.mean), round(runs.bad_case), round(runs.chance("overload"), 2)
    (643, 791, 0.56)
    """
    checks.instance("problem", problem, Problem)
    sampling, horizon = Sampling(runs, seed, threads), _Horizon(problem, result)
    names = (
        []
        if problem.maintenance is None
        else [part.name for part in parts_of(problem.maintenance.lifetime)]
    )
    return sampling.simulate("lotsizing", horizon.player, problem.periods, uncertainty, names)


def overload_chances(problem: Problem, result: Result[Plan]) -> Floats:
    """Return the exact chance that the lots do not fit, for each period of a plan.

    The periods are independent, so one less the product of their chances to fit is the chance of
    an ``overload`` in :func:`simulate`.
    """
    checks.instance("problem", problem, Problem)
    horizon, care = _Horizon(problem, result), problem.maintenance
    if care is None or not care.repair_capacity:
        return np.zeros(problem.periods)
    loads = horizon.work[:, -1]
    room = np.floor(np.maximum(horizon.capacity + horizon.slack - loads, 0) / care.repair_capacity)
    chances = special.pdtrc(room, expected_failures(problem, horizon.calendar))
    return np.where(loads > horizon.slack, chances, 0.0)


class _Horizon:
    """What a plan fixes before any failure."""

    def __init__(self, problem: Problem, result: Result[Plan]) -> None:
        self.problem, care, plan = problem, problem.maintenance, plan_of(result, "lotsizing")
        self.calendar = checked(problem, plan.calendar)
        lots = given_lots(problem, {each.item: each.production for each in plan.lots})
        # The lots need only fit while nothing fails.
        unhindered = replace(problem, maintenance=care and replace(care, repair_capacity=0))
        priced = price(unhindered, self.calendar, lots, given=True)
        self.fixed_cost = priced.objective - priced.breakdown["repair"]
        if problem.tail == "ongoing" and "tail" in result.breakdown:
            self.fixed_cost += result.breakdown["tail"] - priced.breakdown["tail"]
        self.capacity = np.array(priced.plan.capacity)
        self.work = _work_by_due_date(problem, lots)
        self.slack = GIVEN_SLACK * spread(problem, problem.capacity)

    def player(self, uncertain: Mapping[str, Uncertainty]) -> Callable[[Block], Outcomes]:
        if (care := self.problem.maintenance) is None:
            return lambda block: self._outcomes(np.zeros((block.size, self.problem.periods)), 0, 0)
        since_pm, index = ages(self.problem, self.calendar), np.arange(self.problem.periods)
        before_pm = since_pm > index
        starts = np.where(before_pm, (care.age or 0) + index, since_pm)
        spans = np.array([starts, starts + 1.0])
        parts = parts_in_series(care.lifetime, uncertain, spans.max())
        own_spans = [
            np.unique(np.where(before_pm, part.age_at(spans), spans), return_inverse=True)
            for part in parts_of(care.lifetime)
        ]
        priced = partial(self._outcomes, lost=care.repair_capacity, cost=care.repair_cost)

        def play(block: Block) -> Outcomes:
            means = np.zeros(len(index))
            for part, (edges, (first, last)) in zip(parts, own_spans, strict=True):
                hazards = part.cumulative_hazard(block, edges)
                means = means + (hazards[:, last] - hazards[:, first])
            # The parts' counts are independent and Poisson, so their sum is Poisson too.
            return priced(poisson_quantile(block.uniforms(parts[0].stream, index), means))

        return play

    def _outcomes(self, failures: Floats, lost: float, cost: ByPeriod) -> Outcomes:
        capacity = np.maximum(self.capacity - lost * failures, 0)
        overload = (loads := self.work[:, -1]) > capacity + self.slack
        late = np.zeros(failures.shape)
        hit = overload.any(axis=1)
        late[hit] = _late_work(
            self.work, np.where(overload, capacity, np.maximum(capacity, loads))[hit]
        )
        late[late <= GIVEN_SLACK * loads.max()] = 0
        repairs = (failures * np.asarray(cost)).sum(axis=1)
        return Outcomes(
            self.fixed_cost + repairs,
            failures.sum(axis=1),
            {"overload": hit, "shortage": late.max(axis=1) > 0, "late_work": late.sum(axis=1)},
            {"overload": overload.sum(axis=0), "shortage": (late > 0).sum(axis=0)},
        )


def _work_by_due_date(problem: Problem, lots: Floats) -> Floats:
    """Return the capacity that each period's lots need for the demand up to each period.

    Lots serve the demand first in, first out, and a set-up is due with its lot's first unit. A last
    column has the whole load, with what no demand asks for.
    """
    work = np.zeros((problem.periods, problem.periods + 1))
    due = np.pad(net_demand(problem).cumsum(axis=1), ((0, 0), (0, 1)), constant_values=np.inf)
    before = lots.cumsum(axis=1) - lots
    unit_time, setup_time = (item_table(problem, f)[:, :1] for f in ("unit_time", "setup_time"))
    for period in range(problem.periods):
        made = lots[:, period] > 0
        lot, earlier = lots[made, period, None], before[made, period, None]
        units = np.minimum(due[made] - earlier, lot)
        needed = units > GIVEN_SLACK * np.minimum(earlier, lot / 2)
        work[period] = ((setup_time[made] + unit_time[made] * units) * needed).sum(axis=0)
    return work


def _late_work(work: Floats, capacity: Floats) -> Floats:
    """Return the work that is due and not done at each period's end, for rows of capacities.

    The earliest demand is served first, which is late only if every other order of the work is.
    """
    runs, periods = capacity.shape
    waiting, late, reach = np.zeros((runs, periods + 1)), np.zeros((runs, periods)), 0
    for t in range(periods):
        # Beyond the last due date of what has been released, all columns would be equal.
        end = max(reach, t, int(np.argmax(work[t] == work[t, -1])))
        waiting[:, reach + 1 : end + 1], reach = waiting[:, [reach]], end
        ahead = waiting[:, t : end + 1]
        ahead[:] = np.maximum(ahead + work[t, t : end + 1] - capacity[:, [t]], 0)
        late[:, t] = ahead[:, 0]
    return late
