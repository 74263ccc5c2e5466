# %% [markdown]
# # Zhou 2015: the model
#
# [Zhou et al. (2015)](#References) work on two levels. The component level gives each component a PM interval of its
# own. The system level groups those PMs with a time window. Our copy of the paper ends at Eq. (3), so
# the second level is our completion of a policy that the paper's first pages describe in words.
# **Numbered equations are the paper's. Lettered equations are ours.**
#
# The first table keeps apart what the paper states and what we assume. The second has the symbols.
#
# | The paper states | We assume |
# |---|---|
# | Eqs. (1) to (3), which give each component its interval. | The meanings of three of their symbols, $\tau_j^s$, $\tau_j^d$ and $\tau_j^{dp}$, which our pages do not define. |
# | A failure gets a minimal repair, and PM makes a component new. | All components start new. Ages and the horizon count operating time. |
# | A failure or a reliability threshold stops the whole machine, and is an opportunity for the others. | The failed component may take the opportunity too. |
# | Components whose PM falls within the window are maintained together. | The window starts at the stop. |
# | Tasks whose disassembly sequences overlap save part of its cost. | The sequences form a graph without cycles. One crew works in turn, and takes each component off once. |
# | The best window minimises the cost over a horizon, found by Monte Carlo simulation. | Only stops before the horizon's end count. The simulator and the search are ours. |
#
# | Symbol | Meaning | In `prodmaint.timewindow` |
# |---|---|---|
# | $h_j(t)$, $H_j(t)$ | hazard of component $j$ at age $t$, and its integral | `Component.lifetime` |
# | $c_j^m$, $\tau_j^m$ | cost per hour, and duration, of a minimal repair | `repair_cost_rate`, `repair_duration` |
# | $c_j^p$, $\tau_j^p$ | the same for a PM | `pm_cost_rate`, `pm_duration` |
# | $\tau_j^d$ | time to take $j$ itself off | `disassembly_duration` |
# | $\tau_{j0}^d$ | time to reach $j$ and take it off | `Problem.disassembly_time` |
# | $c^d$, $c^s$ | cost per hour of disassembly, of downtime | `disassembly_cost`, `downtime_cost` |
# | $T_j$, $R_j$, $c_j$ | PM interval, reliability threshold, cost per hour | `thresholds` |
# | $W$, $L$ | window and horizon (our symbols) | `Policy.window`, `Problem.horizon` |

# %% tags=["parameters"]
window = 400  # hours; the W at which the formulas are checked; a number from 0 to 5,000
runs = 20_000  # a whole number from 100 up
seed = 0  # a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    window=Number(400, 0, 5000),
    runs=Number(20_000, 100, whole=True),
    seed=Number(0, 0, whole=True),
)
page.announce()

# %% [markdown]
# We check each step on a small machine of our own. It has four components. The seal lies behind the bearing, which lies behind
# the belt, and the pump can be reached directly.

# %%
import math

import numpy as np
import pandas as pd
from scipy import integrate, optimize

from prodmaint import notebook, plots, timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.timewindow import Component, Policy, Problem

# After the lifetime come a repair's cost per hour and its hours, the same for a PM, and the
# hours to take the component off.
components = [
    Component("belt", Weibull(2.5, 900), 40, 3, 30, 1, 1),
    Component("bearing", Weibull(3.0, 1400), 60, 6, 50, 2, 2, after=["belt"]),
    Component("seal", Weibull(2.2, 1100), 30, 4, 20, 1, 0.5, after=["bearing"]),
    Component("pump", Weibull(1.8, 2000), 50, 5, 40, 2, 1.5),
]
problem = Problem(components, horizon=10_000, downtime_cost=100, disassembly_cost=20)

# %% [markdown]
# ## The component level: the paper's Eqs. (1) to (3)
#
# ### The reliability threshold
#
# A component of age $t$ fails in the next instant $dt$ with probability $h_j(t)\,dt$. A minimal repair
# leaves the age as it was, so earlier failures do not change that chance. The failures between two PMs
# are therefore a Poisson process, and by age $T$ their number has the mean
# $H_j(T) = \int_0^T h_j(t)\,dt$. A Poisson count is zero with probability $e^{-\text{mean}}$. So the
# chance of getting through a PM interval $T_j$ without a failure is
#
# $$
# R_j = \exp\left[ -\int_0^{T_j} h_j(t)\,dt \right]. \tag{1}
# $$
#
# Reliability only falls with age, so to reach the threshold $R_j$ is to reach the age $T_j$.
#
# ### The time to reach a component
#
# Eq. (2) will need the whole disassembly time for component $j$, which the paper splits in two:
#
# $$
# \tau_{j0}^d = \tau_j^d + \tau_j^{dp}. \tag{3}
# $$
#
# Our copy stops here. We read $\tau_j^d$ as the time to take $j$ itself off, and $\tau_j^{dp}$ as the time to remove what is in
# the way. Each component
# lists in `after` those that must come off just before it. Draw an arrow from each of those to the component, and these
# arrows form the *disassembly graph*. Let $D_j$ hold $j$ and every component from which a path of arrows leads to $j$. Then
#
# $$
# \tau_{j0}^d = \sum_{k \in D_j} \tau_k^d. \tag{A}
# $$
#
# A component that is in the way along two paths counts once. Any time for reassembly belongs in
# $\tau_k^d$.

# %% tags=["hide-input"]
assert problem.removed("seal") == ("belt", "bearing", "seal")
assert problem.disassembly_time("seal") == 1 + 2 + 0.5
notebook.figure(
    plots.timewindow.graph(problem),
    alt="Arrows lead from the belt to the bearing and on to the seal. The pump stands alone.",
    caption="The small machine's disassembly graph, with the time to take each component off. The "
    "seal is quick to remove but slow to reach.",
)

# %% [markdown]
# ### The cost per hour
#
# A cycle runs from one PM to the next. It holds $T_j$ hours of operation, $H_j(T_j)$ repairs on average
# and one PM, and each repair and the PM needs a disassembly. Cycles are alike and independent, so the
# long-run cost per hour is a cycle's mean cost over its mean length. With $H_j$ short for $H_j(T_j)$,
#
# $$
# c_j = \frac{c_j^m \tau_j^m H_j + c_j^p \tau_j^p + c^d \tau_{j0}^d (H_j + 1) + c^s \tau_j^s}
#            {T_j + \tau_j^m H_j + \tau_j^p + \tau_{j0}^d (H_j + 1)}. \tag{2}
# $$
#
# We read the downtime $\tau_j^s$ as all of the cycle that is not operation:
#
# $$
# \tau_j^s = \tau_j^m H_j + \tau_j^p + \tau_{j0}^d (H_j + 1). \tag{B}
# $$
#
# `cost_rate` implements (2) with (A) and (B).
#
# ### The best interval
#
# The paper takes $T_j$ to be the optimal interval; the way to find it is ours. We look at one component, and drop the index $j$.
#
# A repair in a stop of its own takes the time $a = \tau^m + \tau_0^d$, and costs
# $A = (c^m + c^s)\,\tau^m + (c^d + c^s)\,\tau_0^d$. Let $b$ and $B$ be the time and cost of a PM in the same way. Then (2) is
# $c = (AH + B) / (T + aH + b)$. Its reciprocal is easier to work with. Writing $aH + b$ as $(a / A)(AH + B) + \delta$ gives
#
# $$
# \frac{1}{c} = \frac{a}{A} + \frac{T + \delta}{A H(T) + B}, \qquad \delta = b - \frac{aB}{A}.
# $$
#
# The least $c$ is at the greatest value of the last fraction. Its derivative vanishes where
#
# $$
# (T + \delta)\,h(T) - H(T) = \frac{B}{A}. \tag{C}
# $$
#
# The left side is negative while $T + \delta < 0$, and after that has the slope
# $(T + \delta)\,h'(T)$. So while the hazard rises, (C) has at most one root. If the hazard never rises,
# as with a Weibull shape of at most 1, PM never pays and the component gets none.
#
# `thresholds` solves (C), and the table has its answers for the small machine. We check them by minimising (2) as printed,
# with the hazard integrated numerically.

# %%
thresholds = timewindow.thresholds(problem)


# %% tags=["hide-input"]
def equation_2(interval: float, part: Component) -> float:
    failures = integrate.quad(part.lifetime.hazard, 0, interval)[0]
    repair = part.repair_duration * failures
    disassembly = problem.disassembly_time(part.name) * (failures + 1)
    downtime = repair + part.pm_duration + disassembly
    cost = part.repair_cost_rate * repair + part.pm_cost_rate * part.pm_duration
    cost += problem.disassembly_cost * disassembly + problem.downtime_cost * downtime
    return cost / (interval + downtime)


table = pd.DataFrame(thresholds).set_index("name").rename_axis(None)
direct = [optimize.minimize_scalar(equation_2, bounds=(1, 5000), args=(c,)) for c in components]
assert np.allclose(table.interval, [found.x for found in direct], rtol=1e-5)
assert np.allclose(table.cost_rate, [found.fun for found in direct])
table.columns = [
    "Disassembly (h), Eq. (3)",
    "Interval (h)",
    "Threshold, Eq. (1)",
    "Cost per hour, Eq. (2)",
]
notebook.table(table, decimals=4)

# %% [markdown]
# ## The system level: our completion
#
# ### One stop
#
# The machine stops when a component fails or reaches its interval. If the ages are then $u_j$, PM goes
# to the set
#
# $$
# S = \{\, j : T_j - u_j \le W \,\}. \tag{D}
# $$
#
# Let $F$ hold the component that has failed; at a planned stop it is empty. A failed component that is
# also in $S$ gets its repair and then its PM. The crew takes off whatever any task needs, once:
#
# $$
# \tau^d(F \cup S) = \sum_{k \,\in\, \bigcup_{j \in F \cup S} D_j} \tau_k^d. \tag{E}
# $$
#
# The tasks are done one after another, and the machine is down for all of them. So the stop costs
#
# $$
# K(F, S) = (c^d + c^s)\,\tau^d(F \cup S)
#   + \sum_{j \in F} (c_j^m + c^s)\,\tau_j^m + \sum_{j \in S} (c_j^p + c^s)\,\tau_j^p. \tag{F}
# $$
#
# For example, PM of the seal needs 3.5 hours of disassembly, and PM of the bearing 3. Together they still need 3.5, which saves
# $3 \times (20 + 100) = 360$. For a single task (F) is $A$ or $B$, so the two levels agree. A stop has no fixed cost in (2), and we
# add none: (E) is the only place where grouping saves. To model a fixed time for shutting down, put a
# component that hardly ever fails, such as a guard, before all the others.
#
# The objective is the expected cost of all stops at operating times $t < L$:
#
# $$
# C(W) = \mathbb{E} \sum_{\text{stops}} K(F, S). \tag{G}
# $$
#
# We also report the availability, $L / (L + \text{expected downtime})$. `event_log` lists the stops of
# one run. Here are the first few.

# %%
log = timewindow.event_log(problem, window, seed=seed)

# %% tags=["hide-input"]
stops = pd.DataFrame(log[:6]).fillna("")
for column in ("maintained", "removed"):
    stops[column] = stops[column].map(", ".join)
titles = ["Hour", "Failed", "Gets PM", "Taken off", "Downtime (h)", "Cost"]
notebook.table(stops.set_axis(titles, axis=1), decimals=1, index=False)


# %% [markdown]
# ### Drawing the failures
#
# After a failure at age $u$, or a PM with $u = 0$, the next failure comes later than age $v$ with
# probability $\exp[-(H(v) - H(u))]$. So the rise in $H$ from one failure to the next is a standard
# exponential variable $\xi$, and the next failure comes at the age
#
# $$
# v = H^{-1}\bigl(H(u) + \xi\bigr). \tag{H}
# $$
#
# The simulation jumps from stop to stop, with no time step. For a Weibull lifetime with shape $\beta$
# and scale $\eta$, $H^{-1}(x) = \eta\,x^{1/\beta}$. A new belt that draws $\xi = 0.5$ thus fails at $900 \times 0.5^{0.4} = 682$ hours.
#
# ### Two cases with an exact cost
#
# Suppose that failures are no opportunities, so that (D) applies at planned stops only. A repair
# changes no age, so the PM calendar $S_1, S_2, \dots$ is known in advance. It cuts the horizon of
# component $j$ into cycles of lengths $\ell_{j1}, \ell_{j2}, \dots$, the last of them unfinished. Every
# failure is a stop of its own, and so
#
# $$
# C = \sum_i K(\varnothing, S_i) + \sum_j A_j \sum_n H_j(\ell_{jn}). \tag{I}
# $$
#
# `evaluate` uses (I) for a `Policy` whose `failure_window` is 0. If $W = 0$ too, and no two PMs happen
# to coincide, the components do not interact. Each has $n_j = \lceil L / T_j \rceil - 1$ PMs, and
#
# $$
# C(0) = \sum_j \Bigl[ n_j B_j + A_j \bigl( n_j H_j(T_j) + H_j(L - n_j T_j) \bigr) \Bigr]. \tag{J}
# $$
#
# The simulator must agree with both. For the full policy there is no formula, so we hold it against a
# plain simulator with its own random numbers. The table gives the expected cost in all three cases. Each
# difference should be no more than a few times its standard error.


# %% tags=["hide-input"]
def stop_cost(repaired: list[Component], maintained: list[Component]) -> float:  # Eq. (F)
    down = problem.downtime_cost
    opening = problem.disassembly_time(*(part.name for part in repaired + maintained))
    return (
        (problem.disassembly_cost + down) * opening
        + sum((part.repair_cost_rate + down) * part.repair_duration for part in repaired)
        + sum((part.pm_cost_rate + down) * part.pm_duration for part in maintained)
    )


closed_form = 0  # Eq. (J)
for part, own in zip(components, thresholds, strict=True):
    n = math.ceil(problem.horizon / own.interval) - 1
    cycles = [own.interval] * n + [problem.horizon - n * own.interval]
    failures = part.lifetime.cumulative_hazard(cycles).sum()
    closed_form += n * stop_cost([], [part]) + failures * stop_cost([part], [])
assert math.isclose(closed_form, timewindow.evaluate(problem, 0).objective)


def plain_run(random: np.random.Generator) -> float:
    shape, scale = np.array([(c.lifetime.shape, c.lifetime.scale) for c in components]).T
    intervals = np.array([own.interval for own in thresholds])
    now, cost, ages = 0, 0, np.zeros(len(components))
    while True:
        hazard = (ages / scale) ** shape + random.exponential(size=len(ages))
        to_failure, to_pm = scale * hazard ** (1 / shape) - ages, intervals - ages  # Eq. (H)
        wait = min(to_failure.min(), to_pm.min())
        if (now := now + wait) >= problem.horizon:
            return cost
        failed, due = to_failure == wait, to_pm - wait <= window  # Eq. (D)
        cost += stop_cost(*([components[j] for j in np.flatnonzero(x)] for x in (failed, due)))
        ages = np.where(due, 0, ages + wait)


random = np.random.default_rng(seed)
plain = pd.Series([plain_run(random) for _ in range(2000)])
planned_only = Policy(window, failure_window=0)
cases = {
    "Window 0, against Eq. (J)": (0, closed_form, 0),
    "Planned stops only, against Eq. (I)": (
        planned_only,
        timewindow.evaluate(problem, planned_only).objective,
        0,
    ),
    "Full policy, against the plain simulator": (window, plain.mean(), plain.sem()),
}
rows = {}
for case, (policy, reference, reference_error) in cases.items():
    ours = timewindow.evaluate(problem, policy, method="simulate", runs=runs, seed=seed)
    error = math.hypot(ours.std_error, reference_error)
    assert abs(ours.objective - reference) < 4 * error
    rows[case] = [ours.objective, reference, ours.objective - reference, error]
columns = ["Simulated", "Reference", "Difference", "Its standard error"]
notebook.table(pd.DataFrame(rows, columns).T, decimals=0)

# %% [markdown]
# ### Searching for the window
#
# The mean of $N$ runs estimates (G), with a standard error of $\sigma / \sqrt{N}$, where $\sigma$ is the
# standard deviation of a run's cost. To rank two windows we need the *difference* of their costs $X$ and $Y$, and
#
# $$
# \operatorname{Var}(X - Y) = \operatorname{Var} X + \operatorname{Var} Y - 2 \operatorname{Cov}(X, Y).
# \tag{K}
# $$
#
# So we make the covariance large with *common random numbers* ([Glasserman and Yao (1992)](#References)). Each $\xi$ in (H) is a function of the
# seed, the run, the component, its cycle and the failure's place in that cycle. Under every window, the
# $n$-th cycle of a component then meets its failures at the same ages. For the same reason, a result
# does not depend on how the runs are shared among threads.
#
# `solve` searches for the best window in this way. We also let it search with opportunities at planned stops only. The figure
# shows the curve whose lowest point the first search must find.

# %%
best = timewindow.solve(problem, runs=runs, seed=seed)
planned = timewindow.solve(problem, method="planned-only")

# %% tags=["hide-input"]
settings = {"runs": runs, "seed": seed}
pair = timewindow.cost_curve(problem, [window, window + 40], **settings)
paired = timewindow.saving(problem, window, against=window + 40, **settings)
independent = math.hypot(*(point.cost.std_error or 0 for point in pair))


curve = timewindow.cost_curve(problem, np.arange(0, 901, 10), runs=runs // 4, seed=seed)
page.figure(
    plots.timewindow.cost_curves({"The small machine": curve}),
    alt="A cost curve that falls in uneven steps, with several dips, to its lowest point past "
    "400 hours, and then rises.",
    caption="The cost against the window, with a 95 % band.",
    remark="There is more than one dip, so a search that only goes downhill can stop in the "
    "wrong one.",
)

# %% tags=["remove-input"]
notebook.say(f"""
    Between $W$ = {window:g} and a window 40 hours wider, the difference has a standard error of
    {paired.std_error:.0f}, where independent runs would give {independent:.0f}.
""")

# %% [markdown]
# The curve jumps wherever $W$ first spans the gap between two due times, since those PMs then share their
# stops. The jump can go either way: a shared stop saves disassembly, but throws away life. So `solve`
# [tries a grid of windows](../../book/solvers.md), and then looks closer at its dips. The winner of such a contest has on average been lucky, so its cost
# is estimated again on fresh random numbers.

# %% tags=["remove-input"]
margin = 2 * best.std_error
if abs(best.objective - planned.objective) <= margin:
    verdict = "these runs cannot tell whether using the failures pays"
else:
    verdict = "using the failures " + (
        "pays" if best.objective < planned.objective else "does not pay"
    )
notebook.say(f"""
    Here the best window is {best.plan.policy.window:.0f} hours, at a cost of
    {best.objective:,.0f} with a standard error of {best.std_error:.0f}. With opportunities at
    planned stops only, the best that the search finds is {planned.objective:,.0f}. On this
    machine, then, {verdict}.
""")

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (1) | [`thresholds_at`](../../src/prodmaint/timewindow/_thresholds.py#thresholds_at) |
# | (3), (A), (E) | [`Problem.disassembly_time`](../../src/prodmaint/timewindow/_problem.py#Problem.disassembly_time) |
# | (2), (B) | [`_Cycle._rates`](../../src/prodmaint/timewindow/_thresholds.py#_Cycle._rates), in the form $(AH + B) / (T + aH + b)$ |
# | (C) | [`_Cycle._dip`](../../src/prodmaint/timewindow/_thresholds.py#_Cycle._dip), in which `offset` is $\delta$ |
# | (D), (H) | [`simulate_runs`](../../src/prodmaint/timewindow/_kernel.py#simulate_runs): its inner function `draw` is (H), and the list `tasks` is (D) |
# | (F) | [`Machine.price`](../../src/prodmaint/timewindow/_machine.py#Machine.price) |
# | (G) | [`evaluate`](../../src/prodmaint/timewindow/_evaluate.py#evaluate) |
# | (I), (J) | [`expected_totals`](../../src/prodmaint/timewindow/_exact.py#expected_totals), of which (J) is the case $W = 0$ |
# | (K) | [`saving`](../../src/prodmaint/timewindow/_evaluate.py#saving), which takes the variance from the runs' differences |

# %% [markdown]
# ## References
#
# - Glasserman, P., Yao, D. D. (1992). Some guidelines and guarantees for common random numbers. *Management Science*, 38, 884–908. <https://doi.org/10.1287/mnsc.38.6.884>
# - Zhou, X., Huang, K., Xi, L., Lee, J. (2015). Preventive Maintenance Modeling for Multi-Component Systems with Considering Stochastic Failures and Disassembly Sequence. *Reliability Engineering and System Safety*, 142, 231–237.
