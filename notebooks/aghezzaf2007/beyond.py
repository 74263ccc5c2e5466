# %% [markdown]
# # Aghezzaf 2007: beyond the paper
#
# Nothing on this page is from [Aghezzaf et al. (2007)](#References). We drop the rule that PM is cyclic, as
# [Fitouhi and Nourelfath (2012)](#References) do, solve for the calendar and the lots in one program, and ask where joint
# planning pays. The symbols and Eqs. (A) to (E) are those of the [model](model.ipynb).

# %% tags=["parameters"]
capacity = 9  # of the seasonal plant that is shown in full; a number from 1 to 100
swing = 0.8  # how far its demand rises and falls, as a share of the mean; a number from 0 to 1
capacities = [8, 8.5, 9, 10, 12, 15]  # the rows of the map; a list of rising numbers from 1 to 100
swings = [0, 0.25, 0.5, 0.75, 1]  # its columns; a list of rising numbers from 0 to 1

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    capacity=Number(9, 1, 100),
    swing=Number(0.8, 0, 1),
    capacities=Number([8, 8.5, 9, 10, 12, 15], 1, 100),
    swings=Number([0, 0.25, 0.5, 0.75, 1], 0, 1),
)
page.announce()

# %%
import itertools
from collections.abc import Callable

import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, Result, lotsizing, notebook, plots
from prodmaint.papers import aghezzaf2007 as paper

# %% [markdown]
# ## One program for any calendar
#
# A *calendar* is the set of periods that open with a PM. Capacity depends on it through $H$, which is not linear, and
# that is why the paper tries one calendar at a time. But a period needs to know only one thing about the calendar:
# the age $u$ at which it starts. By Eqs. (E) and (3′), its maintenance cost and its capacity are then
#
# $$
# g_u = c_p\,[u = 0] + c_r\,m_u, \qquad
# C_u = \max\bigl(0,\; C_{\max} - L_p\,[u = 0] - L_r\,m_u\bigr). \tag{F}
# $$
#
# These are plain numbers, which we can compute beforehand for any lifetime. So let the program choose the ages: $z_{tu} = 1$
# if period $t$ starts at age $u < t$, and 0 otherwise. A period has one age, and it can have age $u \ge 1$ only if the
# period before had age $u - 1$:
#
# $$
# \sum_{u} z_{tu} = 1, \qquad 0 \le z_{tu} \le z_{t-1,u-1}. \tag{G}
# $$
#
# The maintenance cost is now $\sum_{t,u} g_u z_{tu}$, and the right side of Eq. (3) is $\sum_u C_u z_{tu}$. Both are linear.
#
# Only $z_{t0}$, the PM, needs to be declared whole. If it is 1, the other ages get 0. If it is 0, the ages $u \ge 1$
# must add up to 1, as their predecessors do, while none exceeds its predecessor. So each equals its predecessor.
#
# **Example.** With PMs in periods 1 and 3, the first three periods have $z_{10} = z_{21} = z_{30} = 1$. The paper's
# inputs give $C_0 = 12.47$ and $C_1 = 12.03$, so those are the capacities, with $C_0$ again in period 3:

# %%
lotsizing.capacities(paper.example(), calendar=[1, 3])[:3].round(2)

# %% [markdown]
# ## A tighter form for the lots
#
# A solver first allows the whole variables to be fractions. That easier problem, the *relaxation*, gives a *lower bound*: a
# cost that no plan can beat. It then splits the problem into cases until the bound meets a plan. The higher the first
# bound, the fewer the cases.
#
# Eq. (2) gives a poor bound. Take **a small plant**, which we will use three times: one item, a demand of 10 in each of
# two periods, a set-up cost of 25, and a cost of 2 to hold a unit. One lot costs $25 + 20 = 45$ and two cost 50, so the
# optimum is 45. But in the relaxation, a first lot of 10 needs only $y_1 = 10/20$. Two lots then cost $12.5 + 25$, and
# the bound is 37.5.
#
# The cure is the *facility-location formulation* of [Krarup and Bilde (1977)](#References). Let $w_{ist}$ be the share of demand $d_{it}$
# that is made in period $s \le t$. All of each demand is made, and each share needs its set-up:
#
# $$
# \sum_{s \le t} w_{ist} = 1, \qquad 0 \le w_{ist} \le y_{is}, \qquad
# x_{is} = \sum_{t \ge s} d_{it}\,w_{ist}. \tag{H}
# $$
#
# A share is made in $s$ and held until $t$, so a whole one costs $d_{it}\,(p_{is} + h_{is} + \dots + h_{i,t-1})$. Every plan can
# be written in shares, so the optimum is the same. But making all of one period's demand now takes a whole set-up. In the
# small plant $y_1 = 1$, and the relaxation costs $25 + 20\,w_{12} + 25\,(1 - w_{12})$, which is least at 45: the optimum.
#
# `solve` uses (G) and (H) by default.
#
# ## Larger plants
#
# A plant as small as the paper's needs nothing more, and a first reading can go straight on to
# [a plant where the calendar matters](#A-plant-where-the-calendar-matters). On a large plant the proof is slow, and five
# further ideas help. The first and the third give bounds as well as plans, the second finds plans when capacity is tight,
# and the last two make the program itself easier to solve. [How the solvers search](../../book/solvers.md) says when each is
# used.
#
# ### Lagrangian relaxation
#
# Only Eq. (3) ties the items and the calendar together. *Lagrangian relaxation* ([Fisher (1981)](#References)) drops it, and instead
# charges a price $\pi_t \ge 0$, the *Lagrange multiplier*, for each unit by which period $t$ is overfilled:
#
# $$
# B(\pi) = \min \Bigl\{ \text{cost} + \sum_t \pi_t \Bigl( \sum_i \rho_i x_{it} - C(t) \Bigr) \Bigr\}. \tag{I}
# $$
#
# For a plan that fits, the added term is zero or negative. So $B(\pi)$ is a lower bound, whatever the prices. It is also
# easy to find, since each item is now alone, with a unit cost of $p_{it} + \pi_t \rho_i$. Without a limit on capacity, an item
# is best made only when its stock is empty. So the least cost $G_t$ of its first $t$ periods, from $G_0 = 0$, follows from the period $s$ of its last
# lot ([Wagner and Whitin (1958)](#References)):
#
# $$
# G_t = \min_{s \le t} \Bigl\{ G_{s-1} + f_{is} + \sum_{j=s}^{t} d_{ij}\,(p_{is} + \pi_s \rho_i + h_{is} + \dots + h_{i,j-1}) \Bigr\}. \tag{J}
# $$
#
# The calendar is found in the same way, with $s$ as the last PM and $\sum_{j=s}^{t} (g_{j-s} - \pi_j C_{j-s})$ as the cost of its cycle.
#
# It remains to find the prices that give the highest bound. Take the plan that attains $B(\pi)$, and its overload
# $\sum_i \rho_i x_{it} - C(t)$ in each period. These overloads are a *subgradient* of the concave function $B$: they play the
# part of its slope, and so tell which way to move the prices. The *subgradient method* raises the price of each period that
# is overfilled, lowers the others, and repeats with ever shorter steps.
#
# The plans that it meets on the way seldom fit the capacity. To get one that does, the *smoothing heuristic* of
# [Trigeiro et al. (1989)](#References) shifts lots between periods until they fit.
#
# **Example.** Give the small plant a capacity of 15. One lot of 20 no longer fits, so the optimum is 50. With a price $\pi_1$ on
# period 1, one lot costs $45 + 5\pi_1$ and two cost $50 - 5\pi_1$. The lesser of these is highest at $\pi_1 = 0.5$, so the
# bound rises from 45 to 47.5.
#
# ### Simulated annealing
#
# When capacity is very tight, shifting lots may find no plan at all. *Simulated annealing* ([Kirkpatrick et al. (1983)](#References)) then searches the set-ups and PMs themselves. A move adds,
# drops or shifts a set-up or a PM, or lets two items trade periods. A move that costs $\delta$ more is accepted with the chance $e^{-\delta / \Theta}$, and the temperature $\Theta$ falls as
# the search goes on. A period may be overfilled, at a penalty for each unit, so the search can start from a plan that does not fit, and cross others. Only plans that fit are kept.
#
# To value a move, we need the best lots for its set-ups and PMs. That is a *minimum-cost flow* problem, in which each
# period's capacity flows to the demands that it serves. Solving it afresh for every move would be slow, so we go in two steps.
#
# 1. The flow before the move comes with a price $\pi_t$ for each period's capacity, as in (I). At those old prices, we let
#    each changed item make each demand in its cheapest set-up. That gives a lower bound on the new cost, and most moves
#    are rejected on this bound alone.
# 2. For the other moves, we ship each overload to a period with spare capacity, along the cheapest path, until the lots are
#    again the best. That is the method of *successive shortest paths*.
#
# **Example.** In the small plant with capacity 15, one lot costs 45 and overfills period 1 by 5. At a penalty above 1 for each unit, adding the second set-up gains, and the plan fits at 50.
#
# ### Branch and price
#
# The subgradient method only comes near the best prices in (I). A linear program finds them exactly. Think of each whole
# plan for one item, and of each whole calendar, as a *column* that can be chosen. The *master problem* takes a weighted
# average, or *convex combination*, of each item's columns and of the calendars, at the least cost that fits the capacity.
# This is a Dantzig-Wolfe decomposition, and the dual values of its capacity constraints are the best prices.
#
# There are far too many columns to list, so *column generation* starts with a few. It solves the master, and at its prices finds each item's best plan by (J), and the best
# calendar. A plan that costs less than those in use, at these prices, joins the master. When there is none, the master is optimal, and its cost is the highest $B(\pi)$.
#
# If the plans in the combination agree on every set-up and PM, it is a plan itself. Otherwise some set-up is *fractional*, and we *branch*: one case, or *node*, must have that set-up, and
# the other must not. Column generation runs again in each, and a node is dropped once its bound reaches the cost of the best plan. This is the *branch and price* of
# [Degraeve and Jans (2007)](#References), to which we add the calendar. A set-up that is fixed on is paid for even by a column that makes nothing there, so a combination can reach any
# lots that those set-ups allow.
#
# Three standard devices keep the nodes few:
#
# - *Strong branching* solves both nodes for several fractional set-ups, and branches on the one that raises both bounds most.
# - A set-up's *pseudocost* is the mean rise that it gave in earlier trials, for each unit by which its value changed. It picks the set-ups that are worth a trial.
# - *Reduced-cost fixing* settles a set-up without branching, if the other choice alone would lift (I) to the cost of the best plan.
#
# The master has one row for each period, one for each item and one for the calendar, so a node takes a fraction of a millisecond. Its rounding cannot spoil a proof, because
# every bound is worked out afresh from (I), which holds at any prices.
#
# **Example.** In the small plant with capacity 15, the master takes half of the plan with one lot and half of that with two, at 47.5. The second set-up has the value 1/2. Without it nothing
# fits, and with it the best costs 50.
#
# ### Mixed-integer rounding
#
# A *full lot* $Q$ is the most of an item that one period can make. Write the item's demand in periods $s$ to $t$ as $n - 1$
# full lots and a remainder $q$, with $0 < q \le Q$. Let $Y = y_{is} + \dots + y_{it}$ count its set-ups there. They make at most
# $QY$, and the rest must be in stock at the start:
#
# $$
# I_{i,s-1} \ge (n - 1)\,Q + q - QY = q + Q\,(n - 1 - Y).
# $$
#
# If $Y \le n - 1$, the bracket is not negative, so putting the smaller $q$ in place of $Q$ keeps this true:
#
# $$
# I_{i,s-1} \ge q\,(n - Y). \tag{K}
# $$
#
# If $Y \ge n$, (K) holds as well, since its right side is at most zero. So every real plan obeys (K), and adding it to the
# program loses none. It does cut off fractions between $n - 1$ and $n$. [Pochet and Wolsey (2006)](#References) treat such *mixed-integer
# rounding* at length.
#
# **Example.** In the small plant with capacity 15, the demand of 20 is one full lot and $q = 5$, so $n = 2$. The relaxation would
# get by on $Y = 20/15$ set-ups. With no opening stock, (K) says $0 \ge 5\,(2 - Y)$, which forces $Y \ge 2$. The bound is now 50.
#
# ### Leave out shares that are far apart
#
# Eq. (H) has a share for each pair of periods, which is too many on a long horizon. But a good plan seldom holds stock for long.
# With a steady demand $d$, a lot that lasts $e$ periods costs $f / e$ per period in set-ups, and about $h\,d\,e / 2$ in stock.
# The sum is least at the *economic cycle* of [Harris (1913)](#References),
#
# $$
# e = \sqrt{2 f / (h\,d)}, \tag{L}
# $$
#
# which is 1.6 periods in the small plant. So we keep shares only for $t - s$ up to a few economic cycles. Anything that is
# made earlier goes through an ordinary stock, under Eqs. (1) and (2). Every plan is still allowed; only the bound is weaker
# for the unlikely ones.

# %% tags=["remove-input"]
small = lotsizing.Item("A", [10, 10], setup_cost=25, holding_cost=2)
optima = [lotsizing.solve(lotsizing.Problem([small], limit)).objective for limit in (20, 15)]
assert np.allclose(optima, [45, 50])

# %% [markdown]
# ## A plant where the calendar matters
#
# Take the paper's example with the `capacity` of this page's parameters, and let demand rise by their `swing` to a peak in period 5
# and fall again, with the same total. We compare three ways to plan:
#
# - **Maintenance first** takes the cycle with the least maintenance cost, then finds the best lots.
# - **Joint, cyclic** is the paper's algorithm.
# - **Joint, free** is our program, which may choose any calendar.
#
# The table gives the calendar that each method picks, and its costs over the eight periods.

# %%
methods = {
    "Maintenance first": lambda p: lotsizing.evaluate(p, lotsizing.maintenance_first_calendar(p)),
    "Joint, cyclic": lambda p: lotsizing.solve(p, method="cyclic"),
    "Joint, free": lotsizing.solve,
}
seasonal = paper.seasonal_example(swing, capacity=capacity)

# %% tags=["hide-input"]
results = {}
for name, method in methods.items():
    try:
        results[name] = method(seasonal)
    except InfeasibleError:
        notebook.say(f"*{name}* has no plan that meets the demand.")
free = results.get("Joint, free")

comparison = pd.DataFrame(
    {
        "PM in periods": ", ".join(map(str, result.plan.calendar)),
        "maintenance cost": (upkeep := result.breakdown["pm"] + result.breakdown["repair"]),
        "production cost": result.objective - upkeep,
        "total cost": result.objective,
        "above the optimum (%)": 100 * (result.objective / free.objective - 1),
    }
    for result in results.values()
).set_axis(list(results))
if free:
    notebook.table(comparison, decimals=2)
    page.figure(
        plots.lotsizing.plan(free),
        alt="Lots of two products fill nearly all capacity in the first six periods, with PMs at "
        "uneven distances.",
        caption="The best plan with a free calendar.",
        remark="It buys an extra PM and spaces the PMs unevenly, so that the machine is young in the "
        "periods that it must fill.",
    )


# %% [markdown]
# ### Checked against every calendar
#
# With a PM fixed in period 1, each of the seven later periods may have one or not. We solve every
# such calendar with the paper's own Eqs. (1) to (3), and use neither (G) nor (H).


# %% tags=["hide-input"]
def cost(method: Callable[..., Result], *arguments: object, **options: object) -> float:
    try:
        return method(*arguments, **options).objective
    except InfeasibleError:
        return np.inf


later = range(2, seasonal.periods + 1)
calendars = [
    (1, *rest) for n in range(seasonal.periods) for rest in itertools.combinations(later, n)
]
enumerated = {c: cost(lotsizing.evaluate, seasonal, c, formulation="paper") for c in calendars}
assert np.isclose(min(enumerated.values()), free.objective if free else np.inf)

# The baseline loses nothing by being cyclic: no calendar at all is cheaper to maintain.
cheapest = min(calendars, key=lambda calendar: lotsizing.maintenance_cost(seasonal, calendar))
assert cheapest == lotsizing.maintenance_first_calendar(seasonal)

# %% tags=["remove-input"]
if free:
    notebook.say(f"""
        The best of the {len(calendars)} calendars costs {min(enumerated.values()):.2f}, and the
        single program gives {free.objective:.2f}.
    """)
else:
    notebook.say(f"""
        None of the {len(calendars)} calendars meets the demand, and the single program agrees.
    """)

# %% [markdown]
# The test suite repeats this on random plants. Where the data are at hand, it also checks the lots
# against the optima of two instances of [Trigeiro et al. (1989)](#References), with ten items, twenty
# periods and set-up times.
#
# On the paper's own example the freedom is worth nothing. The three methods have the same total cost, both under the stated
# lifetime (rate 1) and under the one that the paper's capacities imply (rate 2):

# %% tags=["hide-input"]
own = {f"rate {rate}": paper.example(rate=rate) for rate in (1, 2)}
totals = {name: {label: cost(m, p) for label, m in methods.items()} for name, p in own.items()}
notebook.table(pd.DataFrame(totals).T)

# %% [markdown]
# ## Where joint planning pays
#
# The map varies the capacity and the seasonal *swing*, the share by which demand rises and falls, and keeps the paper's other inputs. Each cell is
# the saving over planning maintenance first, with every plan proved optimal. That planner keeps to the one cycle that is cheapest to maintain, even where it
# leaves no room for the demand. [What joint planning is worth](../guide/joint_planning.ipynb) has a planner who keeps a margin and tries other cycles, and is harder to beat.

# %% tags=["hide-input"]
grid = pd.DataFrame(
    {
        (c, s): {
            name: cost(method, paper.seasonal_example(s, capacity=c))
            for name, method in methods.items()
        }
        for c, s in itertools.product(capacities, swings)
    }
).T.rename_axis(["Capacity per period", "Seasonal swing"])
baseline = grid.pop("Maintenance first")
savings = 100 * (1 - grid.div(baseline, axis=0))
savings = savings.mask(np.isfinite(grid).mul(np.isinf(baseline), axis=0), np.inf)

page.figure(
    plots.lotsizing.savings_map({name: savings[name].unstack() for name in savings}),
    alt="Two heat maps of savings by capacity and seasonal swing. Savings are zero at high "
    "capacity and largest at low capacity, more so for the free calendar.",
    caption="“Only joint” marks a plant whose demand cannot be met if maintenance is planned "
    "first, and “none” one for which that method has no plan.",
    remark="Joint planning pays where capacity is scarce.",
)

# %% [markdown]
# The table sums up the two maps. Its savings are over the plants that have a plan when maintenance is planned first. Its last
# column counts the plants that have a plan only when it is not.

# %% tags=["hide-input"]
comparable = savings[np.isfinite(baseline)]
summary = pd.DataFrame(
    {
        "plants with a saving": (comparable > 1e-6).sum(),
        "mean saving (%)": comparable.mean(),
        "largest saving (%)": comparable.max(),
        "plants made feasible": np.isinf(savings).sum(),
    }
)
notebook.table(summary, decimals=2)

# %% tags=["remove-input"]
if len(comparable):
    notebook.say(f"""
        Among the {len(comparable)} plants that all three methods can plan, the paper's algorithm
        saves up to {comparable["Joint, cyclic"].max():.1f} % and the free calendar up to
        {comparable["Joint, free"].max():.1f} %. The paper's algorithm is at most
        {100 * (grid["Joint, cyclic"] / grid["Joint, free"] - 1)[comparable.index].max():.1f} %
        above the optimum on them.
    """)
else:
    notebook.say("No plant of this map has a plan if maintenance is planned first.")
page.remark("""
    The savings do not grow smoothly, because they come from whole set-ups. With ample capacity
    there are none: capacity is the only link between the two plans, so when it does not bind they
    can be made apart. When it is very scarce, the gain is not a cheaper plan but a plan at all.
""")

# %% [markdown]
# ## A plant that goes on
#
# The paper's model ends with period $N$, so its best plan leaves the store empty and the machine worn. The next plan must then
# set up every item at once. With `tail="ongoing"`, a plan also pays for the state that it leaves, by a charge that we call the *tail*:
#
# $$
# \text{tail} = \underbrace{\min_{T \ge a} \bigl\{ c_p + c_r \bigl(H(T) - H(a)\bigr) - g^*(T - a) \bigr\}}_{\text{wear}}
# \;+\; \underbrace{W(I_N) - W_0}_{\text{stock}}. \tag{M}
# $$
#
# The first term is what a machine of the final age $a$ will cost beyond a new one, where $T$ is its age at the next PM and $g^*$ is the
# least long-run cost of maintenance for a period. `tail="guarded"` has only that term.
#
# In the second, $W(I_N)$ is the least cost of a *look-ahead*: some made-up periods after the horizon, which start with the final stocks $I_N$.
# $W_0$ is their cost with ample capacity if nothing is made for them earlier. It is a constant, so the program simply solves for
# the real and the made-up periods together. The look-ahead has three parts:
#
# 1. A chance to **buy in**, without limit, for more than it costs to make. So made-up demand never leaves a plant without a plan.
# 2. Four **typical periods**, with the horizon's mean costs and capacity. They show whether the items' next lots get in each other's way.
# 3. **Closing periods** without set-ups, in which a unit costs $p + \gamma$. Here $\gamma = \min_e \{ f / (e\,d) + h\,(e - 1) / 2 \}$ is what set-ups and stock cost
#    a unit in the long run, with the best whole cycle $e$ of up to 24 periods, cut short where a lot would not fit. A lot may run out in any closing period, so the look-ahead's own end distorts nothing.
#
# Later demand is not known, and a stock that falls just short of a period's demand saves no set-up. If the horizon's demand has the mean $d$ and the standard deviation $s$,
# we therefore take the first $k$ made-up demands to add up to their 90 % *prediction limit*, with Student's $t$:
#
# $$
# k\,d + t_{0.9,\,N-1}\; s\,\sqrt{k + k^2 / N}. \tag{N}
# $$
#
# Each unit that is left over also pays $\gamma \min(2 s / d,\, 1)$ for the risk of a mismatch. The 90 % and the 2 are our choices, from trials on drawn plants. Steady demand is unaffected by both.
#
# **Example.** One item has a demand of 10, a set-up cost of 45, and a cost of 1 to hold a unit. A lot for three periods is best, at $45 + 20 + 10 = 75$, or 25 a period.
# But planned two periods at a time, each lot is for two and costs 55, or 27.5 a period. The ongoing tail credits a last stock of 10 with the 25 that it saves, so the lot of 30 wins, at $75 - 25 = 50$:

# %%
bolts = lotsizing.Item("bolt", [10, 10], setup_cost=45, holding_cost=1)
tails = {}
for tail in "paper", "ongoing":
    result = lotsizing.solve(lotsizing.Problem([bolts], capacity=99, tail=tail))
    charge = result.breakdown.get("tail", 0)
    lot = result.plan.lots[0].production[0]
    tails[tail] = {"first lot": lot, "spent": result.objective - charge, "tail": charge}
notebook.table(pd.DataFrame(tails).T)

# %% [markdown]
# [The benchmarks](../../book/benchmarks.md) roll such plans forward on drawn plants. Where demand varies, they stay dearer than one long plan, which knows all the demand beforehand.
# So does the best other policy that we know, which sees no further than they do but knows how later demand is drawn. That policy is the fairer yardstick.

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (F) | [`capacity_at`](../../src/prodmaint/lotsizing/_calendar.py#capacity_at), [`costs_at`](../../src/prodmaint/lotsizing/_calendar.py#costs_at) |
# | (G) | [`Model._states`](../../src/prodmaint/lotsizing/_mip/model.py#Model._states) |
# | (H) | [`add_lots`](../../src/prodmaint/lotsizing/_mip/facility_location.py#add_lots) |
# | (I) | [`subgradient_steps`](../../src/prodmaint/lotsizing/_lagrangian/subgradient.py#subgradient_steps), in which `values` is $B(\pi)$ |
# | (J) | [`wagner_whitin`](../../src/prodmaint/lotsizing/_lagrangian/subgradient.py#wagner_whitin) |
# | (K) | [`_add_rounding_inequalities`](../../src/prodmaint/lotsizing/_mip/facility_location.py#_add_rounding_inequalities), which counts in full lots |
# | (L) | [`_economic_cycles`](../../src/prodmaint/lotsizing/_mip/facility_location.py#_economic_cycles) |
# | (M) | [`_tail`](../../src/prodmaint/lotsizing/_calendar.py#_tail) for the wear, and [`extended`](../../src/prodmaint/lotsizing/_ongoing.py#extended) for the stock |
# | (N) | [`_typical_demand`](../../src/prodmaint/lotsizing/_ongoing.py#_typical_demand) |

# %% [markdown]
# ## References
#
# - Aghezzaf, E. H., Jamali, M. A., Ait-Kadi, D. (2007). An Integrated Production and Preventive Maintenance Planning Model. *European Journal of Operational Research*, 181, 679–685. <https://doi.org/10.1016/j.ejor.2006.06.032>
# - Degraeve, Z., Jans, R. (2007). A new Dantzig-Wolfe reformulation and branch-and-price algorithm for the capacitated lot-sizing problem with setup times. *Operations Research*, 55, 909–920. <https://doi.org/10.1287/opre.1070.0404>
# - Fisher, M. L. (1981). The Lagrangian relaxation method for solving integer programming problems. *Management Science*, 27, 1–18. <https://doi.org/10.1287/mnsc.27.1.1>
# - Fitouhi, M.-C., Nourelfath, M. (2012). Integrating noncyclical preventive maintenance scheduling and production planning for a single machine. *International Journal of Production Economics*, 136, 344–351. <https://doi.org/10.1016/j.ijpe.2011.12.021>
# - Harris, F. W. (1913). How many parts to make at once. *Factory, The Magazine of Management*, 10, 135–136, 152.
# - Kirkpatrick, S., Gelatt, C. D., Vecchi, M. P. (1983). Optimization by simulated annealing. *Science*, 220, 671–680. <https://doi.org/10.1126/science.220.4598.671>
# - Krarup, J., Bilde, O. (1977). Plant location, set covering and economic lot size: An O(mn)-algorithm for structured problems. *Numerische Methoden bei Optimierungsaufgaben, Band 3*, Birkhäuser, 155–180. <https://doi.org/10.1007/978-3-0348-5936-3_10>
# - Pochet, Y., Wolsey, L. A. (2006). Production Planning by Mixed Integer Programming. Springer. <https://doi.org/10.1007/0-387-33477-7>
# - Trigeiro, W. W., Thomas, L. J., McClain, J. O. (1989). Capacitated lot sizing with setup times. *Management Science*, 35, 353–366. <https://doi.org/10.1287/mnsc.35.3.353>
# - Wagner, H. M., Whitin, T. M. (1958). Dynamic version of the economic lot size model. *Management Science*, 5, 89–96. <https://doi.org/10.1287/mnsc.5.1.89>
