"""Fix and optimise: plan a few periods and items again with HiGHS, and leave the rest as it is."""

from collections.abc import Iterator

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing._calendar import Ints, capacities
from prodmaint.lotsizing._evaluate import Draft, draft, leeway
from prodmaint.lotsizing._mip.model import WARM_OPTIONS, Model
from prodmaint.lotsizing._problem import ROUNDING, Floats, Item, Problem
from prodmaint.lotsizing._tables import Tables

_SPANS = (5, 10)
_ITEMS = 30
# A block needs a better plan, not a proof. A limit on nodes, unlike one on seconds, repeats.
_OPTIONS = WARM_OPTIONS | {"mip_max_nodes": 50, "mip_pscost_minreliable": 0}


def merit(plan: Draft) -> tuple[float, float]:
    """Order drafts by how far they are from fitting, and then by cost."""
    return float(plan.excess @ _urgency(len(plan.excess))), plan.cost


def fix_and_optimise(
    problem: Problem, tables: Tables, plan: Draft, deadline: Deadline
) -> Iterator[Draft]:
    """Yield ever better drafts with the same calendar: first to make it fit, then to save cost."""
    for mending in (True, False):
        for items, periods in _blocks(*plan.lots.shape):
            if not deadline.left:
                return
            if plan.excess[periods].any() if mending else plan.fits:
                other = _replan(problem, tables, plan, items, periods, deadline)
                if merit(other) < merit(plan):
                    yield (plan := other)


def _urgency(periods: int) -> Floats:
    """Weigh an early excess more, so that it is passed on to the blocks that come next."""
    return np.linspace(2, 1, periods)


def _blocks(items: int, periods: int) -> Iterator[tuple[Ints, slice]]:
    """Sweep the horizon with overlapping spans, the short and quick ones first."""
    groups = -(-items // _ITEMS)
    for span in _SPANS:
        for group in range(groups if span < periods else 0):
            for first in range(0, periods - span // 2, span // 2):
                yield np.arange(group, items, groups), slice(first, min(first + span, periods))


def _replan(
    problem: Problem,
    tables: Tables,
    plan: Draft,
    items: Ints,
    periods: slice,
    deadline: Deadline,
) -> Draft:
    """Solve a block as a problem of its own, which must leave the stock that it leaves now."""
    block, lots = tables[items, periods], plan.lots[items, periods]
    due = tables.demand[items].cumsum(axis=1)[:, periods]
    needed = np.maximum(due - plan.lots[items, : periods.start].sum(axis=1)[:, None], 0)
    needed[:, -1] = lots.sum(axis=1)
    demand = np.diff(needed, prepend=0)
    demand[demand < ROUNDING * due] = 0
    parts = [
        Item(
            str(i),
            demand[i],
            setup_cost=block.setup_cost[i],
            holding_cost=block.holding_cost[i],
            unit_cost=block.unit_cost[i],
            unit_time=block.unit_time[i, 0],
            setup_time=block.setup_time[i, 0],
        )
        for i in range(len(items))
    ]
    others = tables[:, periods].load(plan.lots[:, periods]) - block.load(lots)
    available = (capacity := capacities(problem, plan.calendar))[periods] - others
    available[available <= leeway(problem, capacity)[periods]] = 0
    model = Model(Problem(parts, available.tolist()), ())
    if not plan.fits:
        share = model.capacity_units / model.capacity_units.max()
        overtime = model.program.variables(
            100 * (plan.cost or 1) * _urgency(len(available)) * share
        )
        model.program.add(model.capacity_rows, overtime, -1)
    start = model.start((), lots)
    values = model.program.solve(deadline, start=start, prove=False, **_OPTIONS).values
    if values is None:
        return plan

    def drafted(solution: Floats) -> Draft:
        new = plan.lots.copy()
        new[items, periods] = model.read(solution)[1]
        return draft(problem, tables, plan.calendar, new)

    if (other := drafted(values)).excess[periods].any():
        polished = model.program.polish(values, deadline).values
        return other if polished is None else drafted(polished)
    return other
