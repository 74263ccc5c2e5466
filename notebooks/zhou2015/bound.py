# %% [markdown]
# # Zhou 2015: a cost that no policy can beat
#
# [The best of all policies](beyond.ipynb#The-best-of-all-policies) can be computed for two or three components. For more, we can still say how much a
# policy leaves to gain, if we have a *lower bound*: an expected cost that no policy can beat. Here a policy may stop at any time, and may use every age,
# the time left and all that has happened so far. It only cannot see the future.
#
# We derive two bounds. The first is a proof. The second builds on it and is a little higher, but is simulated. Everything on this page is ours,
# and the symbols are those of the [model](model.ipynb).

# %% tags=["parameters"]
steps = 400  # of the grid over the horizon; a whole number from 40 to 800
runs = 12  # for the simulated bound; a whole number from 2 to 100
seed = 0  # a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    steps=Number(400, 40, 800, whole=True),
    runs=Number(12, 2, 100, whole=True),
    seed=Number(0, 0, whole=True),
)
page.announce()

# %%
from dataclasses import replace

import pandas as pd

from prodmaint import notebook, timewindow
from prodmaint.papers import zhou2015 as paper

problem = paper.example()
found = timewindow.lower_bound(problem, steps=steps, runs=runs, seed=seed)
policy = timewindow.solve(problem, method="joint", seed=seed)

# %% tags=["remove-input"]
notebook.say(f"""
    On our [machine tool](reproduction.ipynb), no policy costs less than {found.bound:,.0f}.
    Two windows with tuned intervals cost about {round(policy.objective, -2):,.0f}, so a better
    policy can save at most {100 * (1 - found.bound / policy.objective):.0f} % of that.
""")

# %% [markdown]
# ## Chances of failure
#
# A PM changes when a component fails, so we cannot draw the failures first and plan afterwards. But we can draw something that no decision changes.
# For each component $i$, scatter points $(t, m)$ over the plane of time and hazard, as a Poisson process with one point in a unit of area. We call each point a
# *chance of failure*, and $m$ its *mark*. The chance becomes a failure if the mark lies below the hazard at that moment, $m < h_i(u_i)$.
#
# Failures then come at the rate $h_i(u_i)$, exactly as in the model. This is known as *thinning*. A chance with a low mark makes almost any
# component fail, and one with a high mark only an old one.
#
# By Eq. (F), a failure of $j$ costs $A_j$, with all its disassembly. A PM costs $P_j = (c_j^p + c^s)\,\tau_j^p$, and taking $k$ off for PMs costs
# $d_k = (c^d + c^s)\,\tau_k^d$. Let $N_j$ count the PMs of $j$, and $Z_k$ the stops at which $k$ comes off for a PM and not for the failure. Every policy costs
#
# $$
# C = \mathbb{E} \Bigl[ \sum_j \Bigl( A_j \int_0^L h_j(u_j)\,dt + P_j N_j \Bigr) + \sum_k d_k Z_k \Bigr]. \tag{U}
# $$
#
# The first sum has one term for each component. Only two things tie the components together: several PMs can share one removal, and a PM can use another
# component's failure, if that component is old enough to fail.
#
# ## Prices in place of sharing
#
# A *Lagrangian relaxation* ([Fisher (1981)](#References)) puts prices in place of such ties. We need two kinds, and both may change with the time.
#
# - A PM of $j$ pays a **share** $\lambda_{jk} \ge 0$ for each $k$ that it takes off. The shares of all components that need $k$ add up to $d_k$. So the PMs at one stop
#   never pay more than the removal costs.
# - A PM of $j$ may use any chance of another component $i$, whether it becomes a failure or not, for a **fee** $\mu_{ji}(m) \ge 0$. In return, $i$ earns that fee from every $j$
#   whenever it really fails. A real policy uses only real failures, so it never pays more in fees than it earns.
#
# The price of a stop for $j$ is then
#
# $$
# \pi_j = \begin{cases}
# \sum_{k \in D_j} \lambda_{jk} & \text{at any time,} \cr
# \mu_{ji}(m) + \sum_{k \in D_j \setminus D_i} \lambda_{jk} & \text{at a chance of } i \text{ with the mark } m, \cr
# 0 & \text{at its own failure.}
# \end{cases} \tag{V}
# $$
#
# At these prices no policy costs more than it does by (U). And no component depends on another's decisions any more, since the chances come whatever anyone does.
# So each can be planned alone, and the sum of their least costs is a lower bound. **That holds for any prices.** Good ones only make the bound higher.
#
# **Example.** A cover costs 300 to take off, and both it and the part behind it need PM. With shares of 200 and 100, a stop for both pays the true 300, and a stop for the cover alone only 200.
# If the cover needs PM more often, the bound rises as its share does. If the part behind uses more of the cover's chances than become failures, the bound rises with that fee.
#
# Marks fall into six *bands*, with one fee for each. The bands end at a *ceiling*, near the highest hazard that a sensible policy allows. A failure with a mark above
# the ceiling is let off its disassembly, and the PMs at that stop pay their shares as at a planned one. That too can only lower the cost.
#
# ## A grid that keeps the proof
#
# To plan one component we need a grid of times, with *nodes* $n = 0, \dots, M$ that lie $\Delta$ apart. Real policies keep to no grid, so we must round their stops, and always in the
# bound's favour. Shortening every cycle by a step would do, but would leave out the very step with the most failures.
#
# Instead, draw one number $\omega$ between 0 and 1, and move a stop at time $t$ to the node $\lfloor t / \Delta + \omega \rfloor$. A cycle of 7.3 steps then becomes one of 7 steps with probability 0.7, and
# one of 8 otherwise. Its mean charge lies on the straight line between the charges for 7 and 8 steps. We keep that line below the true cost of its failures, by charging a cycle of $a + 1$ steps
#
# $$
# A_j \Bigl[ H_j(a\Delta) + \Delta \min_{a\Delta \le u \le (a + 1)\Delta} h_j(u) \Bigr], \tag{W}
# $$
#
# less the disassembly of any failures above the ceiling. The error of (W) shrinks with $\Delta^2$. Let $w_j(a)$ be what it adds from $a$ steps to $a + 1$. A component in service has a table of its own for its first cycle.
#
# The rest is rounded plainly, with a loss in proportion to $\Delta$. Stops that move to one node share their disassembly, and may use any chance that moves there. A chance counts as a failure
# if it would be one at some age within a step of the grid's, or within a step of a PM. For that we must know a hazard's highest and lowest value in a step, so
# `lower_bound` takes only Weibull, gamma and lognormal lifetimes.
#
# Now let $Y_n(a)$ be the least expected cost to come for a component that reaches node $n$ at the age of $a$ steps, with $Y_M = 0$. It sees the chances there, and so its lowest price $\pi$ by (V). Then it
# runs on, or has a PM. With $r_n(a)$ for the fees that it expects to earn at that node,
#
# $$
# Y_n(a) = \mathbb{E}\,Q_n(a, \pi) - r_n(a), \qquad
# Q_n(a, \pi) = \min \bigl\{ w(a) + Y_{n+1}(a + 1),\; P + \pi + w(0) + Y_{n+1}(1) \bigr\}. \tag{X}
# $$
#
# The mean is a finite sum: sort the bands by price, and each is the cheapest if it holds a chance and no cheaper one does. Nothing here is simulated, and nothing depends on $\omega$. The sum of the components'
# $Y_0$ is the proved bound.
#
# **Example.** Running on costs 1,000 to come, and a PM 900 before its price. That price is 150 at any time, or 40 at a chance that comes with probability 0.1. Only the chance is worth taking, so $\mathbb{E}\,Q = 0.9 \times 1000 + 0.1 \times 940 = 994$.
#
# To find good prices we use the *subgradient method*. A pass forward through (X) gives how often each share and fee is paid. We raise the shares that are paid most, at the expense of the others
# for that removal, and each fee whose chances are used more often than they become failures. We do so on a coarse grid first, and start each finer one from its prices.
#
# For small machines we can hold the bound against the optimum, as Eq. (O) estimates it. The table gives how far below that the bound lies, in per cent.


# %% tags=["hide-input"]
def only(*names: str) -> timewindow.Problem:
    return replace(problem, components=[c for c in problem.components if c.name in names])


machines = {
    "One part": only("drive belt"),
    "Pair": only("way cover", "linear guides"),
    "Three parts": only("rotary union", "drive belt", "drawbar"),
}
below = {}
for name, machine in machines.items():
    optimum = timewindow.extrapolated_optimum(machine, 120)
    bounds = {n: timewindow.lower_bound(machine, steps=n, runs=0).bound for n in (50, 200, 800)}
    assert max(bounds.values()) < optimum
    below[name] = {f"{n} steps": 100 * (1 - bound / optimum) for n, bound in bounds.items()}
notebook.table(pd.DataFrame(below).T, decimals=1)

# %% [markdown]
# A finer grid removes the loss from rounding, at a cost in time that grows with the square of the steps. What remains is the loss from the prices. They know the time but not the ages, so each
# component plans as if the others were ready to share whenever it is. The bound is also weaker where a hazard falls with age, since such a component counts as just renewed at every node.
#
# ## A planner with foresight
#
# Prices could do better if they knew how a run unfolds. So draw all the chances of one run, with their marks, and show them to the planner in advance. It does not see the failures, which still
# depend on its PMs, and it still pays for them at their expected number, by (W). Whatever a real policy does in that run, this planner can do too. So the mean of its least cost is a lower bound. This is an
# *information relaxation* ([Brown et al. (2010)](#References)).
#
# Foresight is worth a lot, so we charge a *penalty* for it. At each node, each component pays back its luck:
#
# $$
# z_n = \bigl[ \mathbb{E}\,Q_n(a, \pi) - Q_n(a, \pi) \bigr] + \bigl[ \text{fees earned at } n - r_n(a) \bigr]. \tag{Y}
# $$
#
# Both brackets use the prices of the proof, which were fitted without any run. A real policy has fixed the age $a$ before it sees the chances at $n$. For it each bracket has the mean 0, and so the penalty
# leaves its expected cost as it was. A planner that arranges to be old just when a cheap chance comes gains nothing.
#
# **Example.** In the last example, a node with the chance has a penalty of $994 - 940 = 54$, and one without it of $994 - 1000 = -6$. The mean is $0.1 \times 54 - 0.9 \times 6 = 0$.
#
# Add (Y) to a component's costs, and its terms cancel from node to node by (X). What is left is $Y_0$, plus a *regret* for each decision: what that decision costs by (X), less $Q_n$. Regrets are never negative, and are 0 if the component
# follows (X). But the components' own best calendars need not fit together. So we fit new shares, and a fee for each single chance, to this one run. If $R_j$ is the least that $j$ must then pay in regrets and in changed prices,
#
# $$
# C \ge \sum_j Y_{j,0} + \mathbb{E} \max_{\lambda, \mu} \sum_j R_j(\lambda, \mu). \tag{Z}
# $$
#
# Each $R_j$ is a shortest path through the nodes. Fitting prices to the very run that they value adds no bias: any prices bound that run's least cost from below, and so do the best that we find. We start from the prices
# of the proof, where every $R_j$ is 0, so no run falls below the proof.
#
# The mean in (Z) is estimated from independent runs, so **this bound is statistical**. We quote its lower 99 % confidence limit by Student's $t$, which treats the mean of the runs as normal.

# %% tags=["hide-input"]
bounds = pd.Series(
    {
        "Proved": found.bound,
        "Simulated: the lower confidence limit": found.statistical_bound,
        "Simulated: the mean": found.estimate.mean,
    }
)
gaps = 100 * (1 - bounds / policy.objective)
notebook.table(gaps.to_frame("Below the cost of two windows with tuned intervals (%)"), decimals=1)

# %% tags=["remove-input"]
page.remark("""
    The proof does nearly all the work. The gap that remains has two parts, which we cannot tell
    apart on a machine of this size: what the policy loses, and what the bound does. The
    [instance library](../../book/instances.md) has the bounds of larger machines.
""")

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (U), (W) | [`on_grid`](../../src/prodmaint/timewindow/_bound_grid.py#on_grid), in which `wear` is $w$ |
# | (V) | [`_offers`](../../src/prodmaint/timewindow/_bound_kernels.py#_offers) |
# | (X) | [`least_cost`](../../src/prodmaint/timewindow/_bound_kernels.py#least_cost), in which `to_go` is $Y$ |
# | (Y) | [`least_regret`](../../src/prodmaint/timewindow/_bound_kernels.py#least_regret), which returns $R_j$ |
# | (Z) | [`lower_bound`](../../src/prodmaint/timewindow/_bound.py#lower_bound) |

# %% [markdown]
# ## References
#
# - Brown, D. B., Smith, J. E., Sun, P. (2010). Information relaxations and duality in stochastic dynamic programs. *Operations Research*, 58, 785–801. <https://doi.org/10.1287/opre.1090.0796>
# - Fisher, M. L. (1981). The Lagrangian relaxation method for solving integer programming problems. *Management Science*, 27, 1–18. <https://doi.org/10.1287/mnsc.27.1.1>
