# %% [markdown]
# # Aghezzaf 2007: the model
#
# We build the model of [Aghezzaf et al. (2007)](#References) in three steps: how often the machine fails, what
# that does to cost and capacity, and how lots are planned in the capacity that is left. Equations
# (1) to (3′) keep the paper's numbers; lettered ones are unnumbered there, or ours.
#
# | Symbol | Meaning | In `prodmaint.lotsizing` |
# |---|---|---|
# | $t = 1, \dots, N$ | periods, each of length $\tau$ | `Problem.periods` |
# | $d_{it}$ | demand for item $i$ in period $t$ | `Item.demand` |
# | $f_{it}$, $p_{it}$, $h_{it}$ | cost of a set-up, of making a unit, of holding a unit | `setup_cost`, `unit_cost`, `holding_cost` |
# | $\rho_i$ | capacity that one unit takes | `Item.unit_time` |
# | $C_{\max}$ | capacity of a period before maintenance | `Problem.capacity` |
# | $c_p$, $c_r$ | cost of a PM, of a repair | `pm_cost`, `repair_cost` |
# | $L_p$, $L_r$ | capacity that a PM takes, that a repair takes | `pm_capacity`, `repair_capacity` |
# | $r(u)$, $H(u)$ | hazard at age $u$, and its integral | `Maintenance.lifetime` |
# | $m_u$ | expected failures in a period that starts at age $u$ | `expected_failures` |
# | $k$ | periods from one PM to the next | `cyclic_calendar` |
# | $x_{it}$, $I_{it}$, $y_{it}$ | lot, closing stock, set-up (0 or 1) | `production`, `inventory`, `setups` |
#
# We measure age in periods, so $\tau = 1$. That loses nothing: divide the lifetime's scale by the
# length of a period.

# %% tags=["parameters"]
cycle = 3  # the k for which the formulas are checked; a whole number from 1 to 8
seed = 1  # of the simulation that checks the expected failures; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    cycle=Number(3, 1, 8, whole=True),
    seed=Number(1, 0, whole=True),
)
page.announce()

# %%
import itertools

import numpy as np
import pandas as pd
from scipy import integrate, optimize, stats

from prodmaint import lifetimes, lotsizing, notebook
from prodmaint.papers import aghezzaf2007 as paper

problem = paper.example()
maintenance = problem.maintenance
lifetime = maintenance.lifetime

# %% [markdown]
# ## Failures under minimal repair
#
# Let a new machine's time to failure have the distribution function $F$, and so the density $F'$. Given that it
# has reached age $u$, it fails in the next instant $du$ with probability $r(u)\,du$, where
#
# $$
# r(u) = \frac{F'(u)}{1 - F(u)}
# $$
#
# is the *hazard*. Since $r = -\frac{d}{du} \ln(1 - F)$, its integral is
#
# $$
# H(u) = \int_0^u r(v)\,dv = -\ln\bigl(1 - F(u)\bigr). \tag{A}
# $$
#
# A PM makes the machine as good as new: its age returns to zero. A failure gets a *minimal repair*,
# which restarts the machine and leaves its age as it was. So the chance of a failure in
# $[u, u + du]$ is $r(u)\,du$ however many came before. Adding these chances up, the expected number
# of failures between ages $u$ and $u + 1$ is
#
# $$
# m_u = H(u + 1) - H(u). \tag{B}
# $$
#
# The example's lifetime is gamma with shape 2 and rate $\lambda$. Then
# $1 - F(u) = (1 + \lambda u)\,e^{-\lambda u}$, and (A) gives
# $H(u) = \lambda u - \ln(1 + \lambda u)$. The hazard $\lambda^2 u / (1 + \lambda u)$ starts at zero
# and levels off at $\lambda$. At the paper's $\lambda = 1$, a new machine expects $m_0 = 1 - \ln 2 = 0.307$
# failures in its first period, and $m_1 = 0.595$ in its second.
#
# `expected_failures` implements (B). To check the argument and not just the algebra, we also
# simulate machines: after a failure at age $u$, the next comes at a gamma time drawn on the
# condition that it exceeds $u$. The table gives $m_u$ in three ways: from the library, from the formula for $H$ above, and
# as the mean over the simulated machines.

# %% tags=["hide-input"]
gamma = stats.gamma(lifetime.shape, scale=lifetime.scale)
random, machines = np.random.default_rng(seed), 100_000
age, counts = np.zeros(machines), np.zeros(problem.periods)
while age.size:
    age = gamma.isf(gamma.sf(age) * random.random(age.size))
    age = age[age < problem.periods]
    counts += np.bincount(age.astype(int), minlength=problem.periods)

scaled = np.arange(problem.periods + 1) / lifetime.scale
failures = pd.DataFrame(
    {
        "expected_failures": lotsizing.expected_failures(problem, calendar=[1]),
        "closed form": np.diff(scaled - np.log1p(scaled)),
        "simulated": counts / machines,
    }
).rename_axis("Age u (periods)")
assert np.allclose(failures["expected_failures"], failures["closed form"])
assert np.allclose(failures["expected_failures"], failures["simulated"], atol=4 / machines**0.5)
notebook.table(failures.set_axis(["Library", "Formula", "Simulated"], axis=1).T)

# %% [markdown]
# ## Maintenance on its own
#
# With a PM every $T$ periods for ever, each cycle costs $c_p + c_r H(T)$ on average, so the cost per
# period is
#
# $$
# c(T) = \frac{c_p + c_r H(T)}{T}. \tag{C}
# $$
#
# This is the periodic policy of [Barlow and Hunter (1960)](#References). Setting $c'(T) = 0$ gives
#
# $$
# T\,r(T) - H(T) = \frac{c_p}{c_r}, \quad\text{that is,}\quad c_r\,r(T) = c(T). \tag{D}
# $$
#
# Maintain when running a little longer would cost as much per period as the cycle has cost on
# average. The left side of (D) starts at zero and has slope $T\,r'(T)$. If the hazard rises there is
# at most one solution; if it does not, there is none, and PM never pays.
# `minimal_repair_interval` solves (D). We check it by minimising (C) directly.

# %%
costs = {"pm_cost": maintenance.pm_cost, "repair_cost": maintenance.repair_cost}
interval = lifetimes.minimal_repair_interval(lifetime, **costs)
print(interval)

# %% tags=["hide-input"]
direct = optimize.minimize_scalar(
    lambda T: (maintenance.pm_cost - maintenance.repair_cost * gamma.logsf(T)) / T, bounds=(1, 20)
)
assert np.isclose(interval.age, direct.x, rtol=1e-4)

# %% [markdown]
# ## The cost and capacity of a cycle length
#
# The paper first charges $N\tau \cdot c(T)$ for the horizon, which is exact only if whole cycles fill
# it. It then restricts $T$ to $k$ whole periods and counts period by period. A PM opens periods
# $1, k + 1, 2k + 1, \dots$, which makes $n_I = \lceil N / k \rceil$ of them, and period $t$ starts at
# age $u_t = (t - 1) \bmod k$. The expected maintenance cost is
#
# $$
# M(k) = n_I\,c_p + c_r \sum_{t=1}^{N} m_{u_t}. \tag{E}
# $$
#
# Each PM and each repair also takes capacity, which leaves
#
# $$
# C(t) = C_{\max} - L_p\,[u_t = 0] - L_r\,m_{u_t}, \tag{3′}
# $$
#
# where $[u_t = 0]$ is 1 in a period with a PM and 0 otherwise. In the example's first period, that is
# $15 - 1 - 5 \times 0.307 = 12.47$. Three remarks:
#
# - The paper prints (3′) with the hazard at the calendar time $t - 1$. But its objective and its table of capacities both
#   restart the hazard at each PM, so we read that time as the age $u_t$. It also writes the two losses as shares of the
#   capacity, $L_p = a\,C_{\max}$ and $L_r = b\,C_{\max}$.
# - $C(t)$ is an *expected* capacity. A period with more failures than average has less, and the
#   model does not guard against that.
# - Expected repairs can take more than a whole period. We then set $C(t) = 0$; the paper does not
#   meet this case.
#
# `maintenance_cost` and `capacities` implement (E) and (3′). The table shows how the capacity falls with the age, and
# comes back at each PM. We check both functions by integrating the hazard numerically.

# %%
calendar = lotsizing.cyclic_calendar(problem, cycle)
capacity = lotsizing.capacities(problem, calendar)
maintenance_cost = lotsizing.maintenance_cost(problem, calendar)

# %% tags=["hide-input"]
starts = np.arange(problem.periods) % cycle
integrals = np.array(
    [integrate.quad(lambda u: gamma.pdf(u) / gamma.sf(u), a, a + 1)[0] for a in starts]
)
by_hand = problem.capacity - maintenance.pm_capacity * (starts == 0)
by_hand = by_hand - maintenance.repair_capacity * integrals

assert np.allclose(capacity, by_hand)
assert np.isclose(
    maintenance_cost,
    len(calendar) * maintenance.pm_cost + maintenance.repair_cost * integrals.sum(),
)
periods = pd.RangeIndex(1, problem.periods + 1, name="Period t")
left = pd.DataFrame({"Age at its start": starts, "Capacity left, C(t)": capacity}, periods)
notebook.table(left.astype(object).T)

# %% [markdown]
# ## The lots
#
# For a given $k$, what remains is capacitated lot sizing. Large lots save set-ups, and small lots save
# stock. The total cost $Z(k)$ is that of maintenance, plus the least cost of set-ups, production and stock:
#
# $$
# Z(k) = M(k) + \min \sum_{t=1}^{N} \sum_{i} \left( f_{it}\,y_{it} + p_{it}\,x_{it} + h_{it}\,I_{it} \right).
# $$
#
# Stock carries what is made but not yet due. As $I_{it} \ge 0$, no demand is met late:
#
# $$
# x_{it} + I_{i,t-1} - I_{it} = d_{it}. \tag{1}
# $$
#
# Nothing is made without a set-up. With one, no lot need exceed the demand still to come, so that
# sum serves as the limit:
#
# $$
# x_{it} \le \Bigl( \sum_{s \ge t} d_{is} \Bigr)\, y_{it}. \tag{2}
# $$
#
# The items share each period's capacity:
#
# $$
# \sum_i \rho_i\,x_{it} \le C(t), \tag{3}
# $$
#
# with $x_{it} \ge 0$ and $y_{it} \in \{0, 1\}$. We add two options that the paper leaves out. A
# set-up may take capacity $\sigma_i$ (`setup_time`), which adds $\sum_i \sigma_i y_{it}$ to the left
# of (3), and the opening stock $I_{i0}$ (`stock`) may be positive.
#
# This is a *mixed-integer program*: it is linear, but some variables must be whole. `evaluate` hands it to
# the open-source solver HiGHS ([Huangfu and Hall (2018)](#References)).
#
# We check its answer without a solver. For a single item with constant costs, once the periods with a set-up are chosen, it
# is best to make everything as late as possible. So we merge the example's two products into one item with the demand of
# both, and try all $2^N$ patterns of set-ups. The cheapest must cost what HiGHS finds for that item.

# %% tags=["hide-input"]
first = problem.items[0]
demand = np.sum([item.demand for item in problem.items], axis=0)


def pattern_cost(setups: tuple[int, ...]) -> float:
    """Work back from the last period; what is owed before a period is the stock carried into it."""
    owed = held = 0.0
    for t in reversed(range(problem.periods)):
        owed = max(owed + demand[t] - setups[t] * capacity[t], 0)
        held += owed
    fixed = first.setup_cost * sum(setups) + first.unit_cost * demand.sum()
    return np.inf if owed > 0 else fixed + first.holding_cost * held


enumerated = min(map(pattern_cost, itertools.product((0, 1), repeat=problem.periods)))
both = lotsizing.Item(
    "both",
    demand,
    setup_cost=first.setup_cost,
    holding_cost=first.holding_cost,
    unit_cost=first.unit_cost,
)
merged = lotsizing.Problem([both], problem.capacity, maintenance)
solved = lotsizing.evaluate(merged, calendar, formulation="paper")
assert np.isclose(solved.objective, enumerated + maintenance_cost)
print(f"HiGHS: {solved.objective:.3f}; enumeration: {enumerated + maintenance_cost:.3f}")

# %% [markdown]
# ## The paper's algorithm
#
# $C(t)$ depends on $k$ in a way that is not linear, so the paper does not make $k$ a variable of the
# program. It tries every value from 1 to $N$:
#
# 1. Compute $M(k)$ and $C(t)$ from (E) and (3′).
# 2. Solve for the lots, which gives $Z(k)$.
# 3. Keep the $k$ with the least $Z(k)$.
#
# This is exact among cyclic calendars, at the price of $N$ problems that are each NP-hard in general
# ([Bitran and Yanasse (1982)](#References)).
#
# The paper remarks that the whole method takes polynomial time whenever Step 2 does. As such a case it names a constant
# hazard with $L_p = 0$. Then $m_u$ is the same at every age, so $C(t)$ is constant, and [Florian and Klein (1971)](#References)
# solve lot sizing with a constant capacity. We add two cautions. Their result is for a single item. And under a constant
# hazard PM prevents nothing, so that case has no calendar worth planning.
#
# `solve` runs the algorithm with `method="cyclic"`.

# %%
result = lotsizing.solve(problem, method="cyclic", formulation="paper")
print(f"{result.status}: PM in periods {result.plan.calendar}, cost {result.objective:.3f}")

# %% tags=["remove-input"]
assert np.isclose(result.objective, paper.cycle_costs(problem).total.min())

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (A) | [`Lifetime.cumulative_hazard`](../../src/prodmaint/lifetimes/_distributions.py#Lifetime.cumulative_hazard), and for the example's lifetime [`Gamma._cumulative_hazard`](../../src/prodmaint/lifetimes/_distributions.py#Gamma._cumulative_hazard) |
# | (B) | [`expected_failures`](../../src/prodmaint/lotsizing/_calendar.py#expected_failures) |
# | (C) | [`minimal_repair_rate`](../../src/prodmaint/lifetimes/_intervals.py#minimal_repair_rate) |
# | (D) | [`minimal_repair_interval`](../../src/prodmaint/lifetimes/_intervals.py#minimal_repair_interval) |
# | (E) | [`maintenance_cost`](../../src/prodmaint/lotsizing/_calendar.py#maintenance_cost) |
# | (3′) | [`capacity_at`](../../src/prodmaint/lotsizing/_calendar.py#capacity_at) |
# | (1), (2) | [`Model._quantities`](../../src/prodmaint/lotsizing/_mip/model.py#Model._quantities) |
# | (3) | [`Model._use`](../../src/prodmaint/lotsizing/_mip/model.py#Model._use), which adds each term to a period's constraint |

# %% [markdown]
# ## References
#
# - Aghezzaf, E. H., Jamali, M. A., Ait-Kadi, D. (2007). An Integrated Production and Preventive Maintenance Planning Model. *European Journal of Operational Research*, 181, 679–685. <https://doi.org/10.1016/j.ejor.2006.06.032>
# - Barlow, R., Hunter, L. C. (1960). Optimum preventive maintenance policies. *Operations Research*, 8, 90–100. <https://doi.org/10.1287/opre.8.1.90>
# - Bitran, G. R., Yanasse, H. H. (1982). Computational complexity of the capacitated lot size problem. *Management Science*, 28, 1174–1186. <https://doi.org/10.1287/mnsc.28.10.1174>
# - Florian, M., Klein, M. (1971). Deterministic production planning with concave costs and capacity constraints. *Management Science*, 18, 12–20. <https://doi.org/10.1287/mnsc.18.1.12>
# - Huangfu, Q., Hall, J. A. J. (2018). Parallelizing the dual revised simplex method. *Mathematical Programming Computation*, 10, 119–142. <https://doi.org/10.1007/s12532-017-0130-5>
