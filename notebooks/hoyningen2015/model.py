# %% [markdown]
# # Hoyningen 2015: the model
#
# We build the model of [von Hoyningen-Huene and Kiesmüller (2015)](#References), then show how to compute its expectations without
# the simulation that the paper relies on. Equations (1) to (17) keep the paper's numbers; the lettered ones are ours.
#
# The paper's study has eight *orders*, or lists of jobs, six failure *scenarios* and 27 cost settings. We check most formulas on
# *Order 8*, the only order whose jobs it prints: fifty of length 90, and fifty of length 10. A scenario is a lifetime. Its mean is 500 in
# scenarios 1 to 3, and 1,000 in scenarios 4 to 6. Within each three, the failures grow less predictable.
#
# | Symbol | Meaning | In `prodmaint.singlemachine` |
# |---|---|---|
# | $p_j$, $j = 1, \dots, n$ | duration of job $j$; their sum is $P$ and their mean $\bar p$ | `Job.duration`, `Problem.work` |
# | $T$, $F$, $\bar F = 1 - F$ | working time to a failure, its distribution and survival functions | `Problem.lifetime` |
# | $c_p$, $t_p$ | cost and duration of a PM | `pm_cost`, `pm_duration` |
# | $c_c$, $t_c$ | cost and duration of a repair (corrective maintenance) | `repair_cost`, `repair_duration` |
# | $c_l$, $dd$ | cost of one time unit of lateness, due date | `lateness_cost`, `due_date` |
# | $\tau$ | the age that no job may take the machine past | `Plan.interval` |
# | $cm$, $pm_\text{all}$, $t_\text{repeat}$ | expected repairs, PMs and wasted working time | `Plan.repairs`, `pms`, `repeated_time` |
# | $C_{\max}$, $K$ | expected *makespan*, the time at which the last job ends, and cost | `Plan.makespan`, `Result.objective` |

# %% tags=["parameters"]
interval = 300  # the tau at which the formulas are checked; a number from 1 to 2,000
scenario = 2  # of the failures; a whole number from 1 to 6
seed = 1  # of the simulations that check them; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    interval=Number(300, 1, 2000),
    scenario=Number(2, 1, 6, whole=True),
    seed=Number(1, 0, whole=True),
)
page.announce()

# %%
import math

import numpy as np
import pandas as pd
from scipy import integrate

from prodmaint import notebook, singlemachine
from prodmaint.papers import hoyningen2015 as paper

problem = paper.instances(order=8, scenario=scenario)[-1]
lifetime = problem.lifetime

# %% [markdown]
# ## The machine and the rules
#
# The machine starts new and ages only while it works. A PM and a repair both make it new again. A job
# cannot be paused: PM goes between jobs, and a job that a failure interrupts starts from the beginning.
#
# A PM goes before any job that would take the age past $\tau$. The paper leaves two cases open. We let
# a job start on a new machine even if it is longer than $\tau$, and put no PM after the last job.
#
# Four rules order the jobs. **SPT**, shortest processing time, takes the shortest job first. **LPT** takes the longest first, and **Random** any
# fixed order. **FFD**, first fit decreasing, takes the longest job left that still fits below $\tau$,
# and does PM only when none does. After a failure it chooses afresh, so the interrupted job may wait.
#
# ## The cost
#
# The expected cost has three parts, for repairs, PM and lateness:
#
# $$
# K = cm \cdot c_c + pm \cdot c_p + (C_{\max} - dd)\,c_l. \tag{1}
# $$
#
# Lateness is not cut off at zero, so finishing early earns $c_l$. That keeps $K$ linear. At any moment
# the machine does useful work, is being repaired, is in PM, or does work that a failure will waste:
#
# $$
# C_{\max} = P + cm \cdot t_c + pm_\text{all} \cdot t_p + t_\text{repeat}. \tag{2}
# $$
#
# Even with perfect foresight the machine would need renewing about once in each mean time to failure
# (MTTF). The paper regards these
#
# $$
# pm_\text{least} = \frac{P}{\mathit{MTTF}} \tag{3}
# $$
#
# PMs as unavoidable. It charges only $pm = pm_\text{all} - pm_\text{least}$ in (1), and allows for their
# time in the due date:
#
# $$
# dd = P + pm_\text{least} \cdot t_p. \tag{13}
# $$
#
# The paper writes $pm$ in (2) as well. We read it as $pm_\text{all}$, as its Eq. (12) does, since the
# unavoidable PMs take time too. Put (2) and (13) into (1), and $P$ drops out:
#
# $$
# K = cm\,(c_c + t_c c_l) + (pm_\text{all} - pm_\text{least})(c_p + t_p c_l) + t_\text{repeat}\,c_l. \tag{A}
# $$
#
# The three expectations depend on the jobs, the lifetime, the rule and $\tau$, and on no price or
# maintenance duration. So one evaluation, a `Curve`, serves all 27 cost settings of the study.
#
# The study's lifetime is Weibull, with shape $\beta$ and scale $\alpha$:
#
# $$
# F(t) = 1 - e^{-(t/\alpha)^\beta}. \tag{4}
# $$
#
# Substituting $u = (t/\alpha)^\beta$ in the mean $\int_0^\infty t\,dF(t)$ turns it into Euler's gamma function:
#
# $$
# \mathit{MTTF} = \alpha\,\Gamma(1 + 1/\beta). \tag{5}
# $$
#
# In the same way, $T^2$ has the mean $\alpha^2\,\Gamma(1 + 2/\beta)$. The *coefficient of variation* $c_v$ is the standard deviation over the mean, so
# $c_v^2 = \Gamma(1 + 2/\beta) / \Gamma(1 + 1/\beta)^2 - 1$, which depends on the shape alone.
# The paper gives each scenario's $c_v$ and MTTF. The first thus fixes $\beta$, and the second then fixes $\alpha$.
#
# Below we evaluate SPT on Order 8. The table checks the lifetime's MTTF and $c_v$ by integration, and the cost (A) against (1).

# %%
result = singlemachine.evaluate(problem, interval, method="spt")
plan = result.plan
print(f"{plan.repairs:.2f} repairs and {plan.pms:.2f} PMs, at a cost of {result.objective:.0f}")

# %% tags=["hide-input"]
mean = integrate.quad(lifetime.survival, 0, 10 * lifetime.scale)[0]
square = integrate.quad(lambda t: 2 * t * lifetime.survival(t), 0, 10 * lifetime.scale)[0]
repair_price = problem.repair_cost + problem.repair_duration * problem.lateness_cost
pm_price = problem.pm_cost + problem.pm_duration * problem.lateness_cost
prices = np.array([repair_price, pm_price, problem.lateness_cost])
linear = prices @ (plan.repairs, plan.pms - problem.work / mean, plan.repeated_time)
assert math.isclose(linear, result.objective)

checks = {
    "Shape": lifetime.shape,
    "MTTF": mean,
    "Coefficient of variation": math.sqrt(square / mean**2 - 1),
}
notebook.table(
    pd.DataFrame([checks | {"K by (1)": result.objective, "K by (A)": linear}]), index=False
)

# %% [markdown]
# ## Exact expectations
#
# Call the time from one new machine to the next a *cycle*. Nothing that happened before a cycle matters
# to it, except which jobs are left. For a fixed sequence that is one number: the job $i$ that it starts
# with.
#
# If nothing fails, the cycle does jobs $i$ to $e - 1$, and a PM comes before job $e$. Those jobs end at ages
# $a_k = p_i + \dots + p_k$; write $L = a_{e-1}$ and $a_{i-1} = 0$. The machine fails during job $k$ with
# probability $\bar F(a_{k-1}) - \bar F(a_k)$, and the next cycle starts with that job. It survives with
# probability $\bar F(L)$, and the next cycle starts with job $e$. Either way it works for $\min(T, L)$,
# whose mean is
#
# $$
# M(L) = \int_0^L \bar F(t)\,dt.
# $$
#
# Job $k$ is finished with probability $\bar F(a_k)$, and all other working time is wasted. So the cycle
# expects these repairs, PMs and repeated time:
#
# $$
# r_i = \Bigl(F(L),\quad \bar F(L)\,[e \le n],\quad M(L) - \sum_{k=i}^{e-1} p_k \bar F(a_k)\Bigr). \tag{B}
# $$
#
# Here $[e \le n]$ is 1 if a job is left for the PM to precede, and 0 if not. Let $V_i$ be the same three expectations from job $i$ to the end, with $V_{n+1} = 0$. Then
#
# $$
# V_i = r_i + \sum_{k=i}^{e-1} \bigl(\bar F(a_{k-1}) - \bar F(a_k)\bigr) V_k + \bar F(L)\,V_e.
# $$
#
# The term $k = i$ is $F(p_i) V_i$: a failure in the first job leads back to the same state. Move it to
# the left and divide by $\bar F(p_i)$:
#
# $$
# V_i = \frac{r_i + \sum_{k=i+1}^{e-1} \bigl(\bar F(a_{k-1}) - \bar F(a_k)\bigr) V_k + \bar F(L)\,V_e}{\bar F(p_i)}. \tag{C}
# $$
#
# One pass over the jobs, from the last to the first, gives $V_1$, and (A) gives $K$. For example, a single job that survives with
# $\bar F(p_1) = 0.8$ expects 0.2 repairs in a cycle, and $0.2 / 0.8 = 0.25$ in all. A job with $\bar F(p_i)$ below one in a million
# would practically never finish, and `Problem` refuses it.
#
# Under FFD the state is the *set* of jobs left. Jobs of equal duration are interchangeable, so it is
# enough to count each kind. Order 8 has fifty jobs each of two kinds, so $51^2$ states, and (C) holds
# with these in place of $i$. `evaluate` computes both cases. We check it against the paper's own method,
# which plays the jobs through against random failures. The table has the three expectations for each rule, by both methods.

# %% tags=["hide-input"]
rows = {}
for rule in ("spt", "lpt", "ffd"):
    exact = singlemachine.evaluate(problem, interval, method=rule).plan
    runs = paper.simulate_plainly(problem, interval, rule=rule, runs=5_000, seed=seed)
    rows[rule.upper(), "exact"] = expected = (exact.repairs, exact.pms, exact.repeated_time)
    rows[rule.upper(), "simulated"] = runs.mean(axis=0)
    rows[rule.upper(), "standard error"] = errors = runs.std(axis=0) / math.sqrt(len(runs))
    # If failures are rare the runs may meet none, so we also allow for ten failures' worth.
    rare = 10 * np.array([1, 1, max(exact.durations)]) / len(runs)
    assert (abs(runs.mean(axis=0) - expected) <= 4 * errors + rare).all()
notebook.table(pd.DataFrame(rows, ["repairs", "PMs", "repeated time"]).T)

# %% [markdown]
# ## Simulating FFD
#
# With many distinct durations FFD has too many states, and we simulate. Two standard devices, conditional Monte Carlo and a control
# variate ([Asmussen and Glynn (2007)](#References)), take most of the noise out.
#
# First, a run adds up what each of its cycles *expects*, by (B), and not what happens in it. Chance
# decides only where the cycle ends, and so which cycle comes next. The sum has the same mean, since each
# term is the conditional mean of the one it replaces.
#
# Second, a run with more failures still meets more cycles. Let $X$ be its sum of expected costs, and $W$
# its sum of expected finished work, $\sum_k p_k \bar F(a_k)$. Every job is finished exactly once, so
# $E[W] = P$, and a run whose $W$ is high has an $X$ that is high in nearly the same proportion. Over $N$
# runs we therefore estimate
#
# $$
# \hat X = P\,\frac{\bar X}{\bar W}, \qquad
# \text{with standard error}\quad \frac{\operatorname{sd}\bigl(X - W \bar X / \bar W\bigr)}{\sqrt N}. \tag{D}
# $$
#
# If the order has 5,000 units of work, and the runs expected 5,050 on average at a cost of 707, the estimate is 700.
# The bias of this ratio is of order $1/N$, and soon far below its standard error.
#
# The table checks (D) against plain simulation, on an order of 100 random jobs. Its last column says how many plain runs it takes
# to be as precise as one of ours.

# %% tags=["hide-input"]
rows = {}
for number in range(1, 7):
    drawn = paper.instances(order=1, scenario=number)[-1]
    tau = singlemachine.decomposition_interval(drawn)
    ours = singlemachine.evaluate(drawn, tau, method="ffd", runs=5_000, seed=seed)
    runs = paper.simulate_plainly(drawn, tau, rule="ffd", runs=2_000, seed=seed + number)
    costs = (runs - (0, drawn.least_pms, 0)) @ prices
    error = costs.std() / math.sqrt(len(costs))
    assert abs(costs.mean() - ours.objective) < 4 * error
    worth = costs.var() / (ours.std_error**2 * ours.plan.runs)
    rows[f"Scenario {number}"] = (ours.objective, ours.std_error, costs.mean(), error, worth)
columns = ["K by (D)", "Std. error", "K by plain runs", "Std. error", "Plain runs for one of ours"]
notebook.table(pd.DataFrame(rows, columns).T, decimals=1)

# %% [markdown]
# To find the best interval, `best_intervals` values every whole $\tau$. Where it must simulate, it
# [drops poor intervals early](../../book/solvers.md). The winner is then valued on fresh numbers, since
# the least of many noisy estimates is too low.
#
# ## Three estimates of the interval
#
# The paper asks whether $\tau$ can be chosen without looking at the schedule. Suppose that every PM
# comes at exactly age $\tau$. A cycle then ends in a repair with probability $F(\tau)$ and lasts
# $M(\tau)$ on average, so in the long run maintenance costs
#
# $$
# K_1(\tau) = \frac{c_c F(\tau) + c_p \bar F(\tau)}{M(\tau)} \tag{7}
# $$
#
# per unit of time. This is the age replacement of [Barlow and Hunter (1960)](#References). It knows nothing of lateness or
# of wasted work. To bring them in, count the cycles in the order, as working time over cycle length:
#
# $$
# A_c(\tau) = \frac{P + t_\text{repeat}}{M(\tau)}. \tag{8}
# $$
#
# Say that a failure wastes $t_r$ on average. The useful work alone takes $P / M(\tau)$ cycles, of which a share $F(\tau)$ fail. If we ignore
# failures during the repeated work, then
#
# $$
# t_\text{repeat} = \frac{P}{M(\tau)}\,F(\tau)\,t_r, \tag{9}
# $$
#
# and (8) becomes
#
# $$
# A_c(\tau) = \frac{P}{M(\tau)} \left(1 + \frac{F(\tau)\,t_r}{M(\tau)}\right). \tag{10}
# $$
#
# Write $F$ for $F(\tau)$. Of the $A_c$ cycles, $F A_c$ end in a repair and the rest in a PM. That turns (1) and (2) into
#
# $$
# K_2(\tau) = F A_c\,c_c + \bar F\,(A_c - pm_\text{least})\,c_p + (C_{\max} - dd)\,c_l, \tag{11}
# $$
#
# $$
# C_{\max} = P + F A_c\,(t_c + t_r) + \bar F A_c\,t_p. \tag{12}
# $$
#
# By (12) and (13) the lateness is $D = F A_c\,(t_c + t_r) + (\bar F A_c - pm_\text{least})\,t_p$, so
#
# $$
# K_2(\tau) = F A_c\,c_c + \bar F\,(A_c - pm_\text{least})\,c_p + D\,c_l, \tag{14}
# $$
#
# which the paper shortens to
#
# $$
# K_2(\tau) = F A_c\,\bigl(c_c + (t_c + t_r)\,c_l\bigr) + (\bar F A_c - pm_\text{least})(c_p + t_p c_l). \tag{15}
# $$
#
# The two are not quite equal: (14) exceeds (15) by $F(\tau)\,pm_\text{least}\,c_p$, because (11) weights
# $pm_\text{least}$ by $\bar F$. We use (15), which has the form of (A) and in which $pm_\text{least}$ is
# the constant that the text says it is. The paper's own results also [fit (15) and not (14)](reproduction.ipynb#Which-equation-made-Table-7).
#
# This gives the paper's three estimates of the interval:
#
# | Estimate | It minimises | It counts |
# |---|---|---|
# | $\tau_1$ | $K_1$ | The costs of PM and repairs |
# | $\tau_2$ | $K_2$ with $t_r = 0$ | Those, and lateness |
# | $\tau_3$ | $K_2$ with $t_r = \bar p / 2$ | Those, and half a mean job of wasted work at each failure |
#
# The paper calls this *decomposition*, since the interval is chosen apart from the schedule. `decomposition_cost` gives the costs, and
# `decomposition_interval` the estimates. We check those against the best of a fine grid of intervals, with $M$ from the trapezoidal rule.

# %% tags=["hide-input"]
ages = np.arange(0, 4 * lifetime.scale, 0.05)
length = integrate.cumulative_trapezoid(lifetime.survival(ages), ages)
ages, survived = ages[1:], lifetime.survival(ages[1:])
failed = 1 - survived


def k2(wasted: float) -> np.ndarray:
    cycles = problem.work / length * (1 + failed * wasted / length)
    extra_pms = survived * cycles - problem.least_pms
    return failed * cycles * (repair_price + wasted * problem.lateness_cost) + extra_pms * pm_price


k1 = (problem.repair_cost * failed + problem.pm_cost * survived) / length
grids = {1: k1, 2: k2(0), 3: k2(problem.work / len(problem.jobs) / 2)}
estimates = pd.DataFrame(
    {
        f"Estimate {d}": (singlemachine.decomposition_interval(problem, d), ages[costs.argmin()])
        for d, costs in grids.items()
    },
    ["From the library", "From the grid"],
)
assert np.allclose(*estimates.to_numpy(), atol=0.05)
notebook.table(estimates, decimals=2)

# %% [markdown]
# ## How the paper compares
#
# Let $\bar K_v(\tau)$ be the cost of rule $v$, and $\tau_{\text{opt}\,v}$ its best interval. The rules are
# compared at their best intervals, by the relative percentage deviation from the cheapest:
#
# $$
# \mathit{RPD}_v = \frac{\bar K_v - \min_s \bar K_s}{\min_s \bar K_s} \cdot 100\,\%. \tag{6}
# $$
#
# An estimate $\tau_d$ is judged in two ways. *Div* is the cost that it adds, and *Div-τ* is its distance from the best interval:
#
# $$
# \mathit{Div}_{vd} = \frac{\bar K_v(\tau_d) - \bar K_v(\tau_{\text{opt}\,v})}{\bar K_v(\tau_{\text{opt}\,v})} \cdot 100\,\%, \tag{16}
# $$
#
# $$
# \mathit{Div}\tau_{vd} = \frac{\tau_d - \tau_{\text{opt}\,v}}{\tau_{\text{opt}\,v}} \cdot 100\,\%. \tag{17}
# $$
#
# In the study we take the best whole number for $\tau_d$, and the shortest of equally good intervals for
# $\tau_\text{opt}$. Note that $K$ leaves out the unavoidable PMs. That makes it small, and every
# percentage larger than it would be on the full cost. Here are the three measures for this page's
# problem; the [reproduction](reproduction.ipynb) takes their averages and extremes over all instances.

# %%
tau3 = singlemachine.decomposition_interval(problem, approach=3)

# %% tags=["hide-input"]
rows = {}
for name, rule in {"SPT": "spt", "LPT": "lpt", "Random": "given", "FFD": "ffd"}.items():
    best = singlemachine.solve(problem, method=rule)
    every = singlemachine.curve(problem, range(1, 1001), method=rule).cost()
    assert math.isclose(best.objective, every.min())
    advised = singlemachine.evaluate(problem, tau3, method=rule).objective
    rows[name] = {
        "Best interval": best.plan.interval,
        "K": best.objective,
        "Div of τ₃ (%)": 100 * (advised / best.objective - 1),
        "Div-τ of τ₃ (%)": 100 * (tau3 / best.plan.interval - 1),
    }
measures = pd.DataFrame(rows).T
measures.insert(2, "RPD (%)", 100 * (measures["K"] / measures["K"].min() - 1))
notebook.table(measures, decimals=1)

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (1), (2) | [`result`](../../src/prodmaint/singlemachine/_plan.py#result): `breakdown` has the terms of (1), and `makespan` is (2) |
# | (3) | [`Problem.least_pms`](../../src/prodmaint/singlemachine/_problem.py#Problem.least_pms) |
# | (13) | [`Problem.due_date`](../../src/prodmaint/singlemachine/_problem.py#Problem.due_date) |
# | (A) | [`cost`](../../src/prodmaint/singlemachine/_problem.py#cost) |
# | (4) | [`Weibull._cumulative_hazard`](../../src/prodmaint/lifetimes/_distributions.py#Weibull._cumulative_hazard), which is the exponent, at $x = t / \alpha$ |
# | (5) | [`Weibull.mean`](../../src/prodmaint/lifetimes/_distributions.py#Weibull.mean) |
# | (B) | [`_cycle`](../../src/prodmaint/singlemachine/_kernels.py#_cycle), already divided by $\bar F(p_i)$ as in (C) |
# | (C) | [`follow`](../../src/prodmaint/singlemachine/_kernels.py#follow), which takes the same sum forwards, from the first job |
# | (D) | [`ratio_estimates`](../../src/prodmaint/singlemachine/_rules.py#ratio_estimates) |
# | (7), (15) | [`decomposition_cost`](../../src/prodmaint/singlemachine/_decomposition.py#decomposition_cost) |
# | (8), (9), (10) | [`_expected_cycles`](../../src/prodmaint/singlemachine/_decomposition.py#_expected_cycles) |
# | (11), (12), (14) | [`_cost_by_equation_14`](../../src/prodmaint/papers/hoyningen2015/_text.py#_cost_by_equation_14), with $t_r = 0$. It serves only to test (14) against (15); the library plans by (15) |
# | (6), (16), (17) | [`summary`](../../src/prodmaint/papers/hoyningen2015/_tables.py#summary), as `rpd`, `div` and `div_tau` |

# %% [markdown]
# ## References
#
# - Asmussen, S., Glynn, P. W. (2007). Stochastic Simulation: Algorithms and Analysis. Springer. <https://doi.org/10.1007/978-0-387-69033-9>
# - Barlow, R., Hunter, L. C. (1960). Optimum preventive maintenance policies. *Operations Research*, 8, 90–100. <https://doi.org/10.1287/opre.8.1.90>
# - von Hoyningen-Huene, W., Kiesmüller, G. P. (2015). Maintenance and Production Scheduling on a Single Machine with Stochastic Failures. Institut für Betriebswirtschaftslehre der Universität Kiel. <https://hdl.handle.net/10419/106608>
