# %% [markdown]
# # Aghezzaf 2007: exercises
#
# The equations are those of [the model](model.ipynb), which is all that you need to have read. Two exercises are for pencil and paper, and one uses
# the library. In the last four, which take about two hours together, you build the paper's algorithm.

# %% tags=["parameters"]
seed = 0  # of the inputs that are drawn for the checks; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), seed=Number(0, 0, whole=True))
page.announce()

# An exercise's function may be defined more than once.
# ruff: noqa: F811

# %%
import itertools
import math
from contextlib import suppress
from dataclasses import replace
from functools import cache

import highspy
import numpy as np

from prodmaint import InfeasibleError, Result, lotsizing, notebook
from prodmaint.lifetimes import Weibull
from prodmaint.lotsizing import Item, Maintenance, Problem
from prodmaint.papers import aghezzaf2007 as paper

example = paper.example()

# %% [markdown]
# Besides the paper's `example`, the checks use three small plants: `drawn`, with random demand; `peaked`, whose demand has a peak; and
# `fragile`, whose machine soon wears out. In all of them, each cost and the capacity is one number for all periods.


# %% tags=["hide-input"]
def _plant(bolts: list[int], nuts: list[int], scale: float) -> Problem:
    items = [
        Item("bolts", bolts, setup_cost=30, holding_cost=2, unit_cost=3),
        Item("nuts", nuts, setup_cost=20, holding_cost=3, unit_cost=1, unit_time=2),
    ]
    losses = {"pm_capacity": 3, "repair_capacity": 6}
    return Problem(
        items, 20, Maintenance(Weibull(2.5, scale), pm_cost=35, repair_cost=20, **losses)
    )


@cache
def _every_calendar(problem: Problem) -> dict[tuple[int, ...], float]:
    costs = {}
    for chosen in itertools.product((False, True), repeat=problem.periods - 1):
        periods = (1, *itertools.compress(itertools.count(2), chosen))
        with suppress(InfeasibleError):
            costs[periods] = lotsizing.evaluate(problem, periods, formulation="paper").objective
    return costs


drawn = _plant(*np.random.default_rng(seed).integers(1, 5, (2, 5)).tolist(), scale=3)
peaked = _plant([2, 3, 4, 9, 12], [1, 2, 2, 4, 5], scale=3.5)
fragile = _plant([3, 4, 3, 5, 4], [1, 1, 2, 1, 2], scale=1.6)

# %% [markdown]
# ## By hand
#
# ### Exercise 1: the interval of a Weibull lifetime
#
# Solve [Eq. (D)](model.ipynb#Maintenance-on-its-own) for a Weibull lifetime, $H(u) = (u / \eta)^\beta$. What happens as $\beta$ falls to 1?

# %% [markdown]
# **Solution.** Here $T\,r(T) = \beta H(T)$, so (D) reads $(\beta - 1) H(T) = c_p / c_r$, and
#
# $$
# T = \eta \left( \frac{c_p}{(\beta - 1)\,c_r} \right)^{1/\beta}.
# $$
#
# As $\beta$ falls to 1, $T$ grows without limit. A machine that does not wear out gains nothing from being made new.

# %%
for shape in (3, 2, 1.1, 1.01):
    interval = Maintenance(Weibull(shape, 4), pm_cost=30, repair_cost=60).best_interval.age
    assert math.isclose(interval, 4 * (30 / ((shape - 1) * 60)) ** (1 / shape))
    print(f"Shape {shape}: PM every {interval:.1f} periods")

# %% [markdown]
# ### Exercise 2: when the two plans can be made apart
#
# To plan maintenance first is to take the $k$ with the least [maintenance cost (E)](model.ipynb#The-cost-and-capacity-of-a-cycle-length), and then the best lots for it.
# Show that if $L_p = L_r = 0$, this is optimal among cyclic calendars for any demand.

# %% [markdown]
# **Solution.** Then $C(t) = C_{\max}$ for every $k$, so the lots have the same feasible set and the same least cost
# $P$ whatever $k$ is. Hence $Z(k) = M(k) + P$, and the $k$ that minimises $M$ minimises $Z$.

# %% [markdown]
# ## With the library
#
# ### Exercise 3: a contractor's offer
#
# A contractor offers a PM at half price in one period. What is that worth to a plant that may choose any calendar?
# [`lotsizing.solve(problem)`](../../book/api.md) finds the best plan, whose cost is its `objective`. A `pm_cost` may be a list, with a cost for each period.
# A problem cannot be changed, but `replace(thing, field=value)` returns a changed copy of it, or of its `maintenance`.
#
# Does the paper's example change its calendar for an offer in period 4? Predict first, from the maintenance costs in
# [Table 5](reproduction.ipynb#Table-5:-capacities-and-costs-for-each-cycle-length).


# %%
def worth_of_offer(problem: Problem, period: int) -> float:
    """Return by how much the least cost falls. Periods count from 1."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** PM in periods 1 and 4 makes cycles of three and five periods, as $k = 5$ does in the other order.
# Table 5 shows that this costs only a little more than $k = 4$, far less than the discount. So the plant should take the offer.


# %%
def with_offer(problem: Problem, period: int) -> Problem:
    prices = [problem.maintenance.pm_cost] * problem.periods
    prices[period - 1] /= 2
    return replace(problem, maintenance=replace(problem.maintenance, pm_cost=prices))


def worth_of_offer(problem: Problem, period: int) -> float:
    usual, offered = lotsizing.solve(problem), lotsizing.solve(with_offer(problem, period))
    return usual.objective - offered.objective


calendar = lotsizing.solve(with_offer(example, 4)).plan.calendar
assert calendar == (1, 4)
print(f"PM in periods {calendar}, which saves {worth_of_offer(example, 4):.2f}")


# %% tags=["hide-input"]
# Run this cell to check Exercise 3.
def _by_enumeration(problem: Problem, period: int) -> float:
    costs, discount = _every_calendar(problem), problem.maintenance.pm_cost / 2
    return min(costs.values()) - min(costs[each] - discount * (period in each) for each in costs)


notebook.check(
    worth_of_offer,
    _by_enumeration,
    [(plant, period) for plant in (drawn, peaked) for period in (2, 3, 5)],
    hint="Solve both problems, with any calendar allowed: the offer may move a PM, or be turned down.",
    mistakes={
        "The offer is one period late: a list counts from 0.": (
            lambda plant, period: _by_enumeration(plant, period + 1)
        ),
        "The sign is wrong: a saving is positive.": lambda *given: -_by_enumeration(*given),
    },
    tolerance=1e-4,
)

# %% [markdown]
# ## Build the method
#
# From here on, call no function of `lotsizing`. [The table of symbols](model.ipynb) names the fields of a problem and of its `items`.
# Those of maintenance, such as `pm_capacity`, are in `problem.maintenance`. So is the `lifetime`, whose `cumulative_hazard(u)` is $H(u)$.
#
# ### Exercise 4: the capacity that is left
#
# Write $C(t)$ for a PM every $k$ periods, from [Eq. (B)](model.ipynb#Failures-under-minimal-repair) and
# [Eq. (3′)](model.ipynb#The-cost-and-capacity-of-a-cycle-length) with its remarks. You will need the expected failures again, so give them a function of their own.


# %%
def capacities(problem: Problem, k: int) -> list[float]:
    """Return C(1), ..., C(N)."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** If `t` counts from 0, a period starts at the age `t % k`.


# %%
def failures(problem: Problem, age: int) -> float:
    lifetime = problem.maintenance.lifetime
    return lifetime.cumulative_hazard(age + 1) - lifetime.cumulative_hazard(age)


def capacities(problem: Problem, k: int) -> list[float]:
    left = []
    for t in range(problem.periods):
        lost = problem.maintenance.repair_capacity * failures(problem, t % k)
        if t % k == 0:
            lost += problem.maintenance.pm_capacity
        left.append(max(problem.capacity - lost, 0))
    return left


# %% tags=["hide-input"]
# Run this cell to check Exercise 4.
def _capacities(problem: Problem, k: int, **changes: float) -> np.ndarray:
    problem = replace(problem, maintenance=replace(problem.maintenance, **changes))
    return lotsizing.capacities(problem, lotsizing.cyclic_calendar(problem, k))


_cycles = [(example, 3), (example, 1), (example, 8), (drawn, 2), (peaked, 4), (fragile, 5)]
notebook.check(
    capacities,
    _capacities,
    _cycles,
    hint="Period 1 starts at age 0, and so does each period with a PM. Count only the failures within a period.",
    mistakes={
        "A PM takes capacity too, in the period that it opens.": (
            lambda *given: _capacities(*given, pm_capacity=0)
        ),
        "No capacity is negative: see the third remark on Eq. (3′).": (
            lambda plant, k: _capacities(replace(plant, capacity=plant.capacity + 1e3), k) - 1e3
        ),
    },
)

# %% [markdown]
# ### Exercise 5: the cost of maintenance
#
# Write $M(k)$, from [Eq. (E)](model.ipynb#The-cost-and-capacity-of-a-cycle-length).


# %%
def maintenance_cost(problem: Problem, k: int) -> float:
    """Return the expected cost of the PMs and repairs in all N periods."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** The last cycle may be cut short, but its PM is paid in full.


# %%
def maintenance_cost(problem: Problem, k: int) -> float:
    pms = math.ceil(problem.periods / k)
    repairs = sum(failures(problem, t % k) for t in range(problem.periods))
    return pms * problem.maintenance.pm_cost + repairs * problem.maintenance.repair_cost


# %% tags=["hide-input"]
# Run this cell to check Exercise 5.
def _maintenance(problem: Problem, k: int) -> float:
    return lotsizing.maintenance_cost(problem, lotsizing.cyclic_calendar(problem, k))


notebook.check(
    maintenance_cost,
    _maintenance,
    _cycles,
    hint="Add up the failures period by period, since the last cycle may be shorter than the others.",
    mistakes={
        "One PM is missing. One opens period 1, and one opens a last cycle that is cut short.": (
            lambda plant, k: _maintenance(plant, k) - plant.maintenance.pm_cost
        ),
    },
)

# %% [markdown]
# ### Exercise 6: the lots
#
# Write the mixed-integer program of [Eqs. (1) to (3)](model.ipynb#The-lots) for given capacities, with no stock at the start. This is how to hand a program to HiGHS:

# %%
toy = highspy.Highs()
toy.silent()
toy.setOptionValue("mip_rel_gap", 0)  # Stop only at the optimum.
amount, switch = toy.addVariable(lb=0), toy.addBinary()
toy.addConstr(amount == 3)
toy.addConstr(amount <= 10 * switch)
toy.minimize(2 * amount + 5 * switch)
print(toy.getModelStatus() == highspy.HighsModelStatus.kOptimal, toy.getObjectiveValue())


# %%
def lot_cost(problem: Problem, capacity: list[float]) -> float:
    """Return the least cost of set-ups, production and stock, or math.inf if no lots fit."""
    # 1. For each of problem.items and each period, add x, I and y, with Eqs. (1) and (2).
    # 2. For each period, add Eq. (3).
    # 3. Minimise the cost, and see whether there is an optimum.
    raise NotImplementedError


# %% [markdown]
# **Solution.** Each item's stock is handed on from period to period, while the cost and each period's load are added up.


# %%
def lot_cost(problem: Problem, capacity: list[float]) -> float:
    program = highspy.Highs()
    program.silent()
    program.setOptionValue("mip_rel_gap", 0)
    cost, loads = 0, [0] * problem.periods
    for item in problem.items:
        opening = 0
        for t, demand in enumerate(item.demand):
            lot, stock = program.addVariable(lb=0), program.addVariable(lb=0)
            setup = program.addBinary()
            program.addConstr(lot + opening - stock == demand)  # Eq. (1)
            program.addConstr(lot <= sum(item.demand[t:]) * setup)  # Eq. (2)
            cost += item.setup_cost * setup + item.unit_cost * lot + item.holding_cost * stock
            loads[t] += item.unit_time * lot
            opening = stock
    for load, limit in zip(loads, capacity, strict=True):
        program.addConstr(load <= limit)  # Eq. (3)
    program.minimize(cost)
    if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return math.inf
    return program.getObjectiveValue()


# %% tags=["hide-input"]
# Run this cell to check Exercise 6.
def _lots(problem: Problem, capacity: list[float], **changes: float) -> float:
    items = [replace(item, **changes) for item in problem.items]
    try:
        return lotsizing.solve(Problem(items, capacity), formulation="paper").objective
    except InfeasibleError:
        return math.inf


notebook.check(
    lot_cost,
    _lots,
    [
        (peaked, [17, 19, 15, 17, 19]),
        (drawn, [16, 12, 16, 12, 16]),
        (fragile, [14, 0, 18, 9, 5]),
        (example, [12, 12, 9, 12, 12, 9, 12, 12]),
        (peaked, [9, 9, 9, 9, 9]),
    ],
    hint="Too low a cost means a missing constraint, or set-ups that are not whole. If no lots fit, return `math.inf`.",
    mistakes={
        "A unit takes its item's `unit_time` of the capacity.": (
            lambda *given: _lots(*given, unit_time=1)
        ),
        "Each unit that is made costs its `unit_cost`.": lambda *given: _lots(*given, unit_cost=0),
        "These lots ignore the capacity.": lambda plant, _: _lots(plant, 1e6),
    },
    tolerance=1e-5,
)

# %% [markdown]
# ### Exercise 7: the paper's algorithm
#
# Put your three functions together into [the paper's algorithm](model.ipynb#The-paper's-algorithm). Is its $k$ for `peaked` the one with the least maintenance cost?


# %%
def best_cycle(problem: Problem) -> tuple[int, float]:
    """Return the best k, and its total cost Z(k)."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** A cycle length for which no lots fit costs infinitely much, so it needs no case of its own. For `peaked`, maintenance alone would take a longer
# cycle, which leaves the least capacity just when demand is highest.


# %%
def best_cycle(problem: Problem) -> tuple[int, float]:
    totals = {
        k: maintenance_cost(problem, k) + lot_cost(problem, capacities(problem, k))
        for k in range(1, problem.periods + 1)
    }
    best = min(totals, key=totals.get)
    return best, totals[best]


cheapest = min(range(1, peaked.periods + 1), key=lambda k: maintenance_cost(peaked, k))
print(f"Maintenance alone takes k = {cheapest}, and the algorithm k = {best_cycle(peaked)[0]}.")


# %% tags=["hide-input"]
# Run this cell to check Exercise 7.
def _cycle(result: Result) -> tuple[int, float]:
    second_pm = (*result.plan.calendar, len(result.plan.capacity) + 1)[1]
    return second_pm - 1, result.objective


_sturdy = replace(drawn.maintenance, lifetime=Weibull(2.5, 30))
sturdy = replace(drawn, maintenance=_sturdy)
notebook.check(
    best_cycle,
    lambda plant: _cycle(lotsizing.solve(plant, method="cyclic", formulation="paper")),
    [(peaked,), (drawn,), (fragile,), (sturdy,)],
    hint="Try every k from 1 to N, with both ends, and count the lots as well as the maintenance.",
    mistakes={
        "That k is the cheapest to maintain, but its lots cost more.": (
            lambda plant: _cycle(lotsizing.simple_policy(plant))
        ),
    },
    tolerance=1e-5,
)
