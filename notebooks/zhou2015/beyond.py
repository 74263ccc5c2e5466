# %% [markdown]
# # Zhou 2015: beyond the paper
#
# The policy of [Zhou et al. (2015)](#References) has only one number to choose, its window. We give it more, and then ask how far it is
# from the best of all policies. Last comes a policy without a window, which closes most of that gap. Everything on this page is ours, the
# [machine tool](reproduction.ipynb) included. The symbols and Eqs. (A) to (K) are those of the [model](model.ipynb).

# %% tags=["parameters"]
runs = 10_000  # a whole number from 100 up
seed = 0  # a whole number from 0 up
# of the dynamic program over the horizon, from coarse to fine; a list of 3 or more rising whole numbers from 120 to 300
steps = [120, 160, 240]

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    runs=Number(10_000, 100, whole=True),
    seed=Number(0, 0, whole=True),
    steps=Number([120, 160, 240], 120, 300, whole=True, fewest=3),
)
page.announce()

# %%
import math
from dataclasses import replace

import pandas as pd

from prodmaint import notebook, plots, timewindow
from prodmaint.papers import zhou2015 as paper

problem = paper.example()
settings = {"runs": runs, "seed": seed}

# %% [markdown]
# ## Two windows, and intervals that know of each other
#
# Eq. (2) of the [model](model.ipynb) charges each PM its whole disassembly, and assumes that the PM waits
# until $T_j$. With a window, neither holds. So we let the search move the $T_j$ too. We also allow one
# window $W_p$ at planned stops and another, $W_f$, at failures. In place of Eq. (D), a stop then maintains
#
# $$
# S = \begin{cases}
# \{\, j : u_j \ge T_j - W_p \,\} & \text{if it is planned,} \cr
# \{\, j : u_j \ge T_j - W_f \,\} & \text{at a failure.}
# \end{cases} \tag{L}
# $$
#
# **Example.** Two parts behind one cover are due at 1,000 and 1,200 hours, and the window is 300. A failure at 800 hours renews the first, whose window opened at 700, but
# not the second. They are now out of step, and the cover comes off for each. If both are due at 1,100, every stop takes both or neither.
#
# To choose all these numbers, a *pattern search* starts from the best single window, and tries small changes. It multiplies a window,
# an interval or a group of intervals by a factor near 1, or gives the parts behind one cover a common interval. It keeps a change if
# the cost falls, on common random numbers. [How the solvers search](../../book/solvers.md) has the settings. This is a local search on a
# rugged surface, so it proves nothing, and another seed may find another policy.
#
# We try five policies, which differ in what the search may move. A policy's *gain* is how much less it costs than the paper's. We measure
# it on fresh runs, in which both meet the same failures. The paper's policy keeps the intervals of Eq. (2), and is easy to beat.
# The [conclusions](../guide/conclusions.ipynb#Zhou-2015,-our-completion) have a stronger rival: the best fixed calendar that groups PMs.

# %%
methods = {
    "window": "One window (the paper's policy)",
    "planned-only": "Planned stops only",
    "two-windows": "Two windows",
    "intervals": "One window and the intervals",
    "joint": "Two windows and the intervals",
}
found = {method: timewindow.solve(problem, method=method, **settings) for method in methods}

# %% tags=["hide-input"]
policies = {method: result.plan.policy for method, result in found.items()}


def gain(method: str, against: str = "window") -> str:
    saved = timewindow.saving(problem, policies[method], against=policies[against], **settings)
    percent = 100 / found[against].objective
    return f"{percent * saved.mean:z.2f} ± {percent * 1.96 * saved.std_error:.2f}"


comparison = {
    label: {
        "Planned window (h)": policies[method].window,
        "Failure window (h)": policies[method].failure_window,
        "Cost": found[method].objective,
        "Gain (%), with 95 % interval": "" if method == "window" else gain(method),
    }
    for method, label in methods.items()
}
notebook.table(pd.DataFrame.from_dict(comparison, orient="index"), decimals=0)

# %% tags=["remove-input"]
notebook.say(f"""
    With the intervals of Eq. (2), a second window gains {gain("two-windows")} %. Tuning the
    intervals gains {gain("intervals")} %, with the same window at every stop. After that, a
    second window gains {gain("joint", against="intervals")} %.
""")
page.remark("The first gain comes from ignoring failures, and the last is as good as none.")

# %% [markdown]
# What does the tuning change? For each component, the table gives two ages in hours: that at which its PM is due, and that from which
# its window is open, so that any stop takes it. It gives both for the paper's intervals, and for the tuned ones with one window.

# %% tags=["hide-input"]
tuned = found["intervals"].plan
ages = pd.DataFrame(
    {
        "Due at, Eq. (2)": policies["window"].intervals,
        "Due at, tuned": tuned.policy.intervals,
    },
    index=[part.name for part in problem.components],
)
ages["Taken from, Eq. (2)"] = ages.iloc[:, 0] - policies["window"].window
ages["Taken from, tuned"] = ages.iloc[:, 1] - tuned.policy.window
notebook.table(ages, decimals=0)

# %% tags=["remove-input"]
page.remark("""
    The search has found the machine's assemblies: the inner parts of the spindle share one
    interval, and the feed axis shares another. Components with one interval are always renewed
    together, so no failure can part them.
""")

# %% tags=["hide-input"]
page.figure(
    plots.timewindow.timeline(found["intervals"]),
    alt="A timeline in which the three inner spindle parts always get PM together, and so do "
    "the four parts of the feed axis.",
    caption="One run with tuned intervals.",
    remark="Each assembly is opened once and maintained as a whole.",
)

# %% [markdown]
# ## The best of all policies
#
# A window looks at one age at a time. The best policy may look at all ages, at which component has failed, and at the time left. For two or three components,
# *dynamic programming* ([Bellman (1957)](#References)) finds it, by working back from the horizon.
#
# Cut the horizon into $M$ steps of length $\Delta$, and let $u$ list the components' ages, counted in steps. Let $U_i(u)$ be the least expected cost still to come when the
# machine runs on from the end of step $i$. Nothing is charged after the horizon, so $U_M = 0$.
#
# At the end of a step the planner sees the failed component $F$, if any, and picks a set $S$ for PM. That costs $K(F, S)$ by Eq. (F), or nothing if both are empty, and leaves
# the ages $u^S$, in which those of $S$ are zero. The best choice costs
#
# $$
# V_i^F(u) = \min_S \bigl[ K(F, S) + U_i(u^S) \bigr]. \tag{M}
# $$
#
# During a step every age grows by one, and component $j$ fails with a chance of about $p_j = H_j((u_j + 1)\Delta) - H_j(u_j \Delta)$. A step is short, so we ignore two failures in one.
# Averaging over what can happen gives the step before:
#
# $$
# U_{i-1}(u) = \Bigl(1 - \sum_j p_j\Bigr) V_i^\varnothing(u + 1) + \sum_j p_j\,V_i^{\{j\}}(u + 1). \tag{N}
# $$
#
# **Example.** One step is left for a component whose PM costs 100 and whose repair costs 500. It fails in that step with a chance of 0.3 as it is, and of 0.05 if new. By (N), running on costs
# 150 or 25. By (M), the best choice costs $\min(150,\; 100 + 25) = 125$, with a PM.
#
# `grid_optimum` works back to $U_0(0)$, the cost from a new machine.
#
# That cost is not quite the true one. On the grid a failure waits for the end of its step, where it may meet a planned stop by accident. So
# the grid's cost $C_M$ has an error about in proportion to $\Delta$: it is $C^* + \kappa / M$, for the true optimum $C^*$ and some constant
# $\kappa$. Then $M C_M = M C^* + \kappa$, and subtracting this for two grids removes $\kappa$. This is *Richardson extrapolation*:
#
# $$
# C^* \approx \frac{M_2\,C_{M_2} - M_1\,C_{M_1}}{M_2 - M_1}. \tag{O}
# $$
#
# Costs of 980 with 100 steps and 990 with 200 thus point to 1,000.
#
# One case can be checked by hand. A single component that needs no disassembly gains nothing from a
# failure, and its best plan is $n$ equal cycles, at a cost of $(n - 1) B + n A H(L / n)$.

# %% tags=["hide-input"]
belt = replace(paper.example().components[1], disassembly_duration=0)
repair = (belt.repair_cost_rate + problem.downtime_cost) * belt.repair_duration
pm = (belt.pm_cost_rate + problem.downtime_cost) * belt.pm_duration
by_hand, cycles = min(
    ((n - 1) * pm + n * repair * belt.lifetime.cumulative_hazard(problem.horizon / n), n)
    for n in range(1, 100)
)
on_grid = timewindow.grid_optimum(replace(problem, components=[belt]), steps=20 * cycles)
assert math.isclose(on_grid.cost, by_hand)


# %% [markdown]
# Now we cut small machines out of the machine tool: a pair from the feed axis, the same pair over five
# times the horizon, and three spindle parts of which one lies behind both others. The table gives each machine's least cost
# on ever finer grids, and then the limit by (O): once from the two coarsest grids, and once from the two finest.


# %% tags=["hide-input"]
def only(*names: str) -> timewindow.Problem:
    return replace(problem, components=[c for c in problem.components if c.name in names])


pair = only("way cover", "linear guides")
machines = {
    "Pair": pair,
    "Pair, long horizon": replace(pair, horizon=5 * pair.horizon),
    "Three parts": only("rotary union", "drive belt", "drawbar"),
}
grids, convergence = {}, {}
for name, machine in machines.items():
    lives = round(machine.horizon / problem.horizon)
    grids[name] = [timewindow.grid_optimum(machine, lives * n) for n in steps]
    costs = pd.Series([grid.cost for grid in grids[name]], steps)
    limits = (costs * steps).diff() / costs.index.diff()  # Eq. (O)
    convergence[name] = {f"Step of {grid.step:.0f} h": grid.cost for grid in grids[name]} | {
        "Limit, from the coarser": limits.iloc[1],
        "Limit, from the finer": limits.iloc[-1],
    }
convergence = pd.DataFrame(convergence).T
optimum = convergence["Limit, from the finer"]
notebook.table(convergence, decimals=0)

# %% tags=["remove-input"]
notebook.say(f"""
    The two extrapolations differ by at most
    {100 * (convergence["Limit, from the coarser"] / optimum - 1).abs().max():.2f} %. We take the
    finer as the optimum, which makes it an estimate and not a proved bound. Here is how far above
    it each policy lies, in per cent, with 95 % intervals where the cost is simulated.
""")

# %% tags=["hide-input"]
gaps, shown, windows = {}, {}, {}
for name, machine in machines.items():
    results = {"Window 0": timewindow.evaluate(machine, 0)} | {
        label: timewindow.solve(machine, method=method, **settings)
        for method, label in methods.items()
    }
    windows[name] = results[methods["joint"]]
    # No policy may beat the optimum by more than the errors of the two allow.
    least = optimum[name] - abs(optimum[name] - grids[name][-1].cost)
    assert all(r.objective + 4 * (r.std_error or 0) > least for r in results.values())
    percent = 100 / optimum[name]
    gaps[name] = {label: percent * r.objective - 100 for label, r in results.items()}
    shown[name] = {
        label: f"{gaps[name][label]:.1f}"
        + (f" ± {percent * 1.96 * r.std_error:.1f}" if r.std_error else "")
        for label, r in results.items()
    }
gaps = pd.DataFrame(gaps)
notebook.table(pd.DataFrame(shown))

# %% tags=["remove-input"]
ahead = (gaps.loc[methods["window"]] < gaps.loc[methods["planned-only"]]).sum()
notebook.say(f"""
    The paper's policy lies {gaps.loc[methods["window"]].min():.0f} to
    {gaps.loc[methods["window"]].max():.0f} % above the optimum, and is ahead of ignoring the
    failures on {ahead} of these {len(machines)} machines. For the pair, the gap with two windows
    and tuned intervals is {gaps.loc[methods["joint"], "Pair"]:.1f} %, and
    {gaps.loc[methods["joint"], "Pair, long horizon"]:.1f} % when the horizon is five times as
    long.
""")
page.remark("""
    So tuning narrows the gap, and a part of what remains is the end of the horizon: the optimum
    skips a PM that would come too late to pay, which a window cannot know.
""")

# %% tags=["hide-input"]
page.figure(
    plots.timewindow.decisions(grids["Pair, long horizon"][-1]),
    alt="Three maps of the best decision against two ages. The region without PM is largest "
    "when nothing has failed, and smallest when the guides have.",
    caption="The optimal decisions for the pair, halfway through the long horizon.",
    remark="A failure of the guides opens the machine further than one of the cover, and "
    "makes PM worth doing at younger ages. A window treats all failures alike.",
)

# %% [markdown]
# ## A machine that goes on
#
# So far nothing after the horizon $L$ has counted. A PM brought forward costs now and pays later, so a short horizon favours a narrow
# window, and intervals that end just past it. A machine that goes on pays for that in the next horizon.
#
# A policy does not look at the clock, so it has a cost per hour in the *long run*, $g$. With `tail="ongoing"` we choose the policy with the least $g$, and state its cost as
#
# $$
# g L = \text{what is spent up to } L + \text{tail}. \tag{P}
# $$
#
# The first part is the figure to budget. The tail is no payment. It is positive if the horizon is cheaper than an average one, as from a new machine, and leaves
# more wear than it found. It is negative if the horizon catches up on overdue PMs. Two policies differ in $gL$ by what one really saves in each horizon, in the long run.
#
# We take $g$ from the same simulation, or the same exact formula, over a long time that starts from today's ages. The search uses 40 times the longest interval of Eq. (2).
# The winner is valued on fresh failures over 400, so that the end of that time changes $g$ by only a few parts in a thousand.
#
# **Example.** We plan the new machine tool for only 2,000 hours, with each tail.

# %% tags=["hide-input"]
short = replace(problem, horizon=2000)
going_on = replace(short, tail="ongoing")
by_tail = {}
for case in short, going_on:
    policy = timewindow.solve(case, **settings).plan.policy
    valued = timewindow.evaluate(going_on, policy, **settings)
    by_tail[case.tail] = {
        "Window (h)": policy.window,
        "Spent in the first 2,000 hours": valued.objective - valued.breakdown["tail"],
        "In each 2,000 of the long run": valued.objective,
    }
notebook.table(pd.DataFrame.from_dict(by_tail, orient="index"), decimals=0)

# %% tags=["remove-input"]
page.remark("The narrow window is the cheaper one at first, and the dearer one in the long run.")

# %% [markdown]
# ## Weighing gains against disassembly
#
# The best policy knows three things that a window does not: what the failure has opened, which PMs could share the rest of the disassembly, and the time left.
# The method `min-cut` uses all three, on a machine of any size. It gives each PM a gain in money, and picks the set that pays best.
#
# ### What a PM gains
#
# Take one component. Its PM costs $C_j$ with downtime, and if it waits, it will also bear some disassembly, $G_j$. So a later PM costs $C_j + G_j$. Let $\theta_j$ be the
# best age for it. We approximate the cost of the repairs up to an age $u$ by the parabola $(C_j + G_j)(u / \theta_j)^2$, which has just that best age.
#
# Now count time in units of $\theta_j$, and money in units of $C_j + G_j$. A new component that must last a time $x$ is best served by $n$ equal cycles, with $n - 1$ PMs between them. That costs
#
# $$
# w(x) = \min_{n \ge 1} \Bigl[ \frac{x^2}{n} + n - 1 \Bigr]. \tag{Q}
# $$
#
# A component of age $a$ with a time $l$ left was new when $a + l$ was left, and the repairs $a^2$ are behind it. So it costs more than a new one by
#
# $$
# q = w(a + l) - a^2 - w(l), \qquad \text{and a PM now gains} \quad g_j = q\,(C_j + G_j) - C_j \tag{R}
# $$
#
# before disassembly. Once $a$ is past the first of those equal cycles, the PM is overdue: $q = 1$, and the gain is the *full gain* $G_j$. Far from the horizon, $w$ rises by 2 for each unit of time, so
# $q = 1 - (1 - a)^2$. That is the form under `tail="ongoing"`.
#
# **Example.** A PM costs 100, its full gain is 60, and $\theta$ is 1,000 hours. At an age of 800 hours and far from the horizon, $q = 0.96$, and the gain is $0.96 \cdot 160 - 100 = 53.6$. With only 100 hours left,
# $q = 0.9^2 - 0.8^2 - 0.1^2 = 0.16$, and the PM would lose 74.4.
#
# ### Which PMs to do
#
# A stop must repair what has failed and maintain what is due, and takes off what those need. Any further component $k$ costs $r_k$ to take off, with downtime. Once it is off, its PM is worth doing if $g_k > 0$. So the stop chooses the further set $D$ that comes off:
#
# $$
# \max_D \sum_{k \in D} \bigl[ \max(g_k, 0) - r_k \bigr], \qquad \text{where each } k \in D \text{ has its predecessors off too.} \tag{S}
# $$
#
# This is the problem of a *maximum closure*, which is a *minimum cut* ([Picard (1976)](#References)). Let each component with a positive term send that surplus to predecessors with a negative one,
# to pay for their removal, and send as much in all as possible, rerouting earlier payments if need be. A surplus that is left over has paid for everything that it can reach, and those components are $D$.
#
# **Example.** A cover costs 50 to take off. Behind it lie two parts that cost 10 each to take off, and gain 40 and 35. Neither pays alone, since its surplus of 30 or 25 is less than 50. Together they have 5 left over, so both get PM.
#
# Components that no chain of disassembly links have nothing to share. So a stop looks only at its own *assembly*, and each assembly makes its own stops. The model charges nothing for a stop as such; if your machine does, add a guard, as in [an exercise](exercises.ipynb#Exercise-3:-a-guard-before-everything).
#
# ### When to stop, and the search
#
# Each component also has an interval $T_j$, at which it stops the machine itself. Under the paper's tail, (Q) fits that to the horizon too: a component that is renewed with a time $L'$ left is next due
# after $L' / n$, for the best $n$ at $x = L' / T_j$. With $n = 1$ it is never due again.
#
# So a plan has three numbers for each component: $T_j$, $G_j$ and $\theta_j$. The parabola and the equal cycles are only approximations, and tuning these numbers by simulation makes up for much of that. It cannot where a life ends almost at a set age, as with a Weibull shape of 40: stretching a cycle is then far dearer than the parabola says, and a window can cost less.
# The first guess splits each $r_k$ equally among those who need $k$ off. An *evolution strategy* then draws changes to all the numbers of an assembly, moves towards the better half, and learns which changes go well
# together ([Beyer and Sendhoff (2017)](#References)). Each step meets fresh failures, so no policy can fit one set of them. To cut the noise, the search pays for each cycle's repairs at their expected number, $H_j$ of its length, which leaves the mean as it is.
#
# Here is the policy on the machine tool, and on the three small machines whose optimum we know.

# %% tags=["hide-input"]
by_gains = {}
for name, machine in {"Machine tool": problem, **machines}.items():
    result = timewindow.solve(machine, method="min-cut", **settings)
    joint = windows[name] if name in machines else found["joint"]
    saved = timewindow.saving(machine, result.plan.policy, against=joint.plan.policy, **settings)
    percent = 100 / joint.objective
    above = ""
    if name in machines:
        error = 100 * 1.96 * result.std_error / optimum[name]
        above = f"{100 * result.objective / optimum[name] - 100:z.1f} ± {error:.1f}"
    by_gains[name] = {
        "Cost": result.objective,
        "Saves on two windows and the intervals (%)": f"{percent * saved.mean:z.1f} ± "
        f"{percent * 1.96 * saved.std_error:.1f}",
        "Above the optimum (%)": above,
    }
notebook.table(pd.DataFrame.from_dict(by_gains, orient="index"), decimals=0)

# %% tags=["remove-input"]
page.remark("""
    The intervals are of 95 %. The gains close most of the gap that the windows leave. Their price
    is a calculation at each failure, where a window needs only a list of ages.
""")

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (L) | [`simulate_runs`](../../src/prodmaint/timewindow/_kernel.py#simulate_runs), in which `windows` has a row for $W_p$ and one for $W_f$ |
# | (M), (N) | [`_recursion`](../../src/prodmaint/timewindow/_dynamic.py#_recursion), in which `least` is (M) and `running` is $U$ |
# | (O) | [`extrapolated_optimum`](../../src/prodmaint/timewindow/_dynamic.py#extrapolated_optimum), with $M_2 = 2 M_1$ |
# | (P) | [`value`](../../src/prodmaint/timewindow/_evaluate.py#value), on the machine from [`long_run`](../../src/prodmaint/timewindow/_long_run.py#long_run) |
# | (Q) | [`_cycles_in`](../../src/prodmaint/timewindow/_kernel.py#_cycles_in), which gives the best $n$ |
# | (R) | [`_used`](../../src/prodmaint/timewindow/_kernel.py#_used), which gives $q$ |
# | (S) | [`_best_closure`](../../src/prodmaint/timewindow/_kernel.py#_best_closure) |

# %% [markdown]
# ## References
#
# - Bellman, R. (1957). Dynamic Programming. Princeton University Press.
# - Beyer, H.-G., Sendhoff, B. (2017). Simplify your covariance matrix adaptation evolution strategy. *IEEE Transactions on Evolutionary Computation*, 21, 746–759. <https://doi.org/10.1109/TEVC.2017.2680320>
# - Picard, J.-C. (1976). Maximal closure of a graph and applications to combinatorial problems. *Management Science*, 22, 1268–1272. <https://doi.org/10.1287/mnsc.22.11.1268>
# - Zhou, X., Huang, K., Xi, L., Lee, J. (2015). Preventive Maintenance Modeling for Multi-Component Systems with Considering Stochastic Failures and Disassembly Sequence. *Reliability Engineering and System Safety*, 142, 231–237.
