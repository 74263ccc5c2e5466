# %% [markdown]
# # Hoyningen 2015: beyond the paper
#
# The paper compares its rules with each other. Here we compare them with the best policy of all, see
# what that policy does differently, and turn it into a rule for orders of any kind. Where the best policy is out of reach, we prove a bound on it.
#
# The symbols, the rules (SPT, LPT and FFD) and Eqs. (A) to (D) are those of the [model](model.ipynb). *The paper's advice* is FFD at its
# third estimate of the interval, $\tau_3$. A *gap* is how much more one policy costs than another, in per cent of the paper's cost $K$. The
# paper's six scenarios are lifetimes: those of 1 to 3 are half as long as those of 4 to 6, and within each three the failures grow less predictable.
# They can be [read in two ways](reproduction.ipynb#The-published-order-points-to-other-shapes), and the first parameter chooses one.

# %% tags=["parameters"]
reading = "stated"  # the stated lifetimes, or Weibull shapes 10, 4 and 2; one of stated, inferred
small_orders = 20  # drawn to measure our rule against the optimum; a whole number from 1 up
seed = 0  # a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Choice, Number, Page

page = Page(
    globals(),
    reading=Choice("stated", ["stated", "inferred"]),
    small_orders=Number(20, 1, whole=True),
    seed=Number(0, 0, whole=True),
)
page.announce()

# %%
from dataclasses import replace

import numpy as np
import pandas as pd

from prodmaint import lifetimes, notebook, papers, plots, singlemachine
from prodmaint.papers import hoyningen2015 as paper
from prodmaint.singlemachine import Job, Problem

# %% tags=["remove-input"]
SCENARIOS = (1, 2, 3)  # in which we try our own rule
ADVICE = "The paper's advice"


def advice(problem: Problem) -> float:
    """Return the cost of what the paper advises."""
    interval = round(singlemachine.decomposition_interval(problem, 3))
    return singlemachine.evaluate(problem, interval, method="ffd", seed=seed).objective


def cost(problem: Problem, rule: str) -> float:
    return singlemachine.solve(problem, method=rule, seed=seed).objective


def gaps(costs: pd.DataFrame, base: str) -> pd.DataFrame:
    return 100 * (costs.drop(columns=base).div(costs[base], axis=0) - 1)


# %% [markdown]
# ## The best policy of all
#
# A *policy* says what to do after each job and each failure: start any job that is left, or do a PM. All that bears on this choice is
# the set $S$ of jobs left and the machine's age $a$. *Dynamic programming* ([Bellman (1957)](#References)) finds the least expected cost $J(S, a)$ from each such state,
# by working back from the end, where $J(\emptyset, a) = 0$.
#
# By Eq. (A), a repair adds $\pi_c = c_c + t_c c_l$, a PM adds $\pi_p = c_p + t_p c_l$, and wasted time adds $c_l$ for each unit. Start job $j$ at age $a$.
# Given that the machine has lived so long, the job succeeds with the chance $q = \bar F(a + p_j) / \bar F(a)$. The machine works for
# $(M(a + p_j) - M(a)) / \bar F(a)$ on average. Of that, $q\,p_j$ is useful; call the wasted rest $w$. After a success the job is gone and the machine is older.
# After a failure the job remains and the machine is new. So starting it costs
#
# $$
# Q_j = w\,c_l + q\,J(S - j, a + p_j) + (1 - q)\bigl(\pi_c + J(S, 0)\bigr),
# $$
#
# and the best choice, between a PM and every job, costs
#
# $$
# J(S, a) = \min \bigl\{ \pi_p + J(S, 0),\; \min_{j \in S} Q_j \bigr\}. \tag{E}
# $$
#
# At age 0 a PM is pointless, and $J(S, 0)$ stands on both sides, since a failure leads back to the same state. We move it to the left and divide by $q$, as in (C):
#
# $$
# J(S, 0) = \min_{j \in S} \left[ \frac{w\,c_l + (1 - q)\,\pi_c}{q} + J(S - j, p_j) \right]. \tag{F}
# $$
#
# **Example.** Take two jobs of length 1, with $\pi_c = 100$, $\pi_p = 10$ and $c_l = 0$. The lifetime is Weibull with shape 2 and scale 2, so a job succeeds with
# $q = 0.779$ on a new machine, and with $q = 0.472$ at age 1. By (F), one job on a new machine costs $22.1 / 0.779 = 28.4$. If that job is left at age 1, starting it costs
# $0.528 \times (100 + 28.4) = 67.7$, and a PM first costs $10 + 28.4 = 38.4$. So PM is right, and both jobs cost $28.4 + 38.4 = 66.8$. The paper's $K$ is that less the
# unavoidable PMs:

# %%
two = Problem(
    jobs=[Job("A", 1), Job("B", 1)],
    lifetime=lifetimes.Weibull(shape=2, scale=2),
    pm_duration=0,
    pm_cost=10,
    repair_duration=0,
    repair_cost=100,
    lateness_cost=0,
)
result = singlemachine.solve(two)
print(result.plan.pm_after, round(result.objective + two.least_pms * two.pm_cost, 1))

# %% [markdown]
# The age is the sum of the jobs done in the current cycle. Each job is thus done earlier, done in this cycle or left. That makes $3^n$ states, and far fewer when
# many jobs are equal.
#
# `solve` works through (E) and (F) for any 16 jobs, and then reports the status `optimal`. It can also do so for the paper's Order 8, whose
# 100 jobs have only two lengths. That order has 162 instances: six failure scenarios, each under 27 cost settings. The table gives the gap to
# the optimum over them, for each rule at its best interval and for the paper's advice.

# %% tags=["hide-input"]
rows = {}
for scenario in range(1, 7):
    problems = paper.instances(8, scenario, reading=reading)
    tuned = {
        rule: singlemachine.best_intervals(problems, method=rule) for rule in ("spt", "lpt", "ffd")
    }
    for setting, problem in enumerate(problems):
        optimum = singlemachine.solve(problem)
        assert optimum.status == "optimal"
        costs = {
            f"{rule.upper()}, best τ": singlemachine.evaluate(
                problem, taus[setting], method=rule
            ).objective
            for rule, taus in tuned.items()
        }
        rows[scenario, setting] = {"optimum": optimum.objective, **costs, ADVICE: advice(problem)}
order8 = gaps(pd.DataFrame(rows).T, "optimum")
assert (order8 > -1e-9).all(axis=None)

notebook.table(order8.agg(["mean", "max", "min"]).rename_axis(columns="Gap (%)"), decimals=1)

# %% tags=["hide-input"]
page.figure(
    plots.singlemachine.comparison(
        {"Scenario": order8.groupby(level=0).mean()}, "Mean gap to the optimum (%)"
    ),
    alt="Bars of four rules' gaps in six scenarios. They are tallest in scenarios 1 and 4 and "
    "smallest in 3 and 6.",
    caption="Order 8, averaged over the 27 cost settings.",
    remark="The gaps are widest where failures are most predictable (scenarios 1 and 4), "
    "since good timing is then worth most.",
)

# %% tags=["remove-input"]
notebook.say(rf"""
    On Order 8 the paper's advice costs {order8[ADVICE].mean():.1f} % more than the optimum on
    average, and up to {order8[ADVICE].max():.1f} % more. A perfect formula for $\tau$ would close
    only part of that: FFD at its best interval is still {order8["FFD, best τ"].mean():.1f} %
    above, and up to {order8["FFD, best τ"].max():.1f} %.
""")

# %% [markdown]
# ## What the best policy does
#
# To see where the gap comes from, we draw both plans for one instance, as they run while nothing fails. Each row is a cycle, from a new
# machine to the next PM.

# %% tags=["hide-input"]
example = paper.instances(8, 1, reading=reading)[-1]
page.figure(
    plots.singlemachine.plan(singlemachine.solve(example, method="ffd")),
    alt="Rows of equal length, each with four long jobs and three short ones, and a last "
    "shorter row.",
    caption="FFD at its best interval, on Order 8 in scenario 1 at the highest costs.",
    remark="Every cycle is filled to one limit, and the last gets what is left over.",
)

# %% tags=["hide-input"]
page.figure(
    plots.singlemachine.plan(singlemachine.solve(example)),
    alt="Fourteen rows of nearly equal length: first four long jobs each, then three long "
    "jobs and many short ones.",
    caption="The best policy for the same problem.",
    remark="One more cycle, and all of nearly the same length.",
)

# %% tags=["remove-input"]
page.remark("""
    FFD has the right instinct: long jobs first, short ones last. But it fills every cycle to the same limit, so
    the last cycle gets only the leftover jobs and may be much shorter. And it uses a short job only where no long
    one fits. The best policy differs in two ways. It shares the work that is left evenly among a whole number of
    cycles. And it puts short jobs at the risky ages, even where a long one would fit.
""")


# %% [markdown]
# ## A better rule for any order
#
# With 100 different jobs there are too many states. But a simpler policy can also even out its cycles and end them with short jobs. Fix one sequence,
# and let $J_i$ be the least expected cost from job $i$ on a new machine. Eq. (C) gives the expectations if the next PM comes before job $e$. Price them, and choose the best $e$:
#
# $$
# J_i = \min_{e > i} \frac{(\pi_c, \pi_p, c_l) \cdot r_i + \sum_{k=i+1}^{e-1} \bigl(\bar F(a_{k-1}) - \bar F(a_k)\bigr) J_k + \bar F(L)\,J_e}{\bar F(p_i)}. \tag{G}
# $$
#
# Here $r_i$ and $L$ depend on $e$, and $J_{n+1} = 0$. No interval can do better on that sequence, since an interval is only one way to choose each $e$. In the example,
# $J_2 = 28.4$. A PM between the jobs gives $J_1 = 66.8$, and none gives 96.1.
#
# The sequence itself is improved by *simulated annealing* ([Kirkpatrick et al. (1983)](#References)). Swap two random jobs, or move one, and compute (G) again. Keep the change if $J_1$ falls.
# If it rises by $\delta$, keep it with the chance $\exp(-\delta / \Theta)$, where the temperature $\Theta$ [falls as the search goes on](../../book/solvers.md).
#
# This is `solve(problem, method="sequence")`. Its plan is easy to follow: the jobs never change order, and
# `Plan.next_pm_after` says where the next PM goes after a failure in any job.
#
# We first measure it where the optimum is known: on Order 8 in scenarios 1 to 3 at the highest costs,
# and on small drawn orders of twelve jobs with a machine that lasts for about four of them. The table gives the gaps to the optimum.


# %% tags=["hide-input"]
def compare(problem: Problem) -> dict[str, float]:
    rules = {"FFD, best τ": "ffd", "Our sequence": "sequence", "best": "best"}
    return {ADVICE: advice(problem)} | {name: cost(problem, rule) for name, rule in rules.items()}


random = np.random.default_rng(seed)
small = [
    replace(
        example,
        jobs=[Job(f"J{j}", duration) for j, duration in enumerate(random.integers(1, 101, 12))],
        lifetime=lifetimes.Weibull(random.uniform(2, 6), 220),
    )
    for _ in range(small_orders)
]
known = {
    "Order 8": [paper.instances(8, scenario, reading=reading)[-1] for scenario in SCENARIOS],
    "Small orders": small,
}
measured = {name: gaps(pd.DataFrame(map(compare, each)), "best") for name, each in known.items()}
summary = pd.concat({name: each.agg(["mean", "max"]) for name, each in measured.items()})
notebook.table(summary.rename("{} gap (%)".format, level=1), 2)

# %% [markdown]
# Those are few cases. Here is the fixed sequence's gap on all of Order 8's instances under the stated
# lifetimes, from the study behind the [conclusions](../guide/conclusions.ipynb):

# %% tags=["hide-input"]
recorded = papers.populations.recorded_study().costs.loc["hoyningen2015.order8"]
excess = 100 * (recorded["sequence"] / recorded["best"] - 1)
by_scenario = excess.groupby(excess.index // 27 + 1).agg(["median", "max"])
notebook.table(by_scenario.rename_axis("Scenario").T.rename("{} gap (%)".format), decimals=1)

# %% tags=["remove-input"]
notebook.say(f"""
    It is typically {excess.median():.1f} % above the optimum, but up to {excess.max():.1f} %. So
    a fixed order is usually good, and it is no guarantee.
""")

# %% [markdown]
# ## A bound for any order
#
# For 100 distinct jobs the optimum is out of reach. To say how good a plan is there, we need a *lower bound*: a cost that no policy can beat.
#
# A *cycle* is the list of jobs that a policy tries from one renewal to the next, if nothing fails. Let its jobs end at the ages $a_1 < \dots < a_k$. Job $i$ is finished with the
# chance $\bar F(a_i)$, and the cycle ends in a PM or a repair. So one start of cycle $\kappa$ is expected to cost
#
# $$
# C_\kappa = \pi_p \bar F(a_k) + \pi_c \bigl(1 - \bar F(a_k)\bigr) + c_l \Bigl( M(a_k) - \sum_i p_i \bar F(a_i) \Bigr).
# $$
#
# Whatever a policy does, it starts each cycle some expected number of times $x_\kappa$, and it finishes each job exactly once. Write $r_{j\kappa}$ for the chance that the cycle finishes job $j$.
# The last cycle needs no PM, so no policy costs less than this linear program, less $\pi_p$:
#
# $$
# \min_{x \ge 0} \sum_\kappa C_\kappa x_\kappa \quad \text{subject to} \quad \sum_\kappa r_{j\kappa} x_\kappa = 1 \text{ for each job } j. \tag{H}
# $$
#
# The dual of this program gives each job a *price* $y_j$. Think of it as a reward for finishing the job, set so that no cycle earns more than it
# costs: $\sum_j r_{j\kappa} y_j \le C_\kappa$. Every policy earns each reward once, and so must cost at least their sum, less $\pi_p$. Any such
# prices therefore give a bound, and the best give the value of (H).
#
# There are far too many cycles to list, so we use *column generation*. Solve (H) with a few cycles, look for a cycle that earns more than it costs at those prices, add it, and repeat. That
# search, the *pricing* step, is a dynamic program over the age. Let $w(a, p) = M(a + p) - M(a) - p \bar F(a + p)$ be the work that a job of length $p$ wastes from age $a$ on. The least cost, less earnings, of the rest of a cycle is
#
# $$
# U(a) = \min \begin{cases} \pi_p \bar F(a) + \pi_c \bigl(1 - \bar F(a)\bigr), \cr \min_j \bigl[ c_l\, w(a, p_j) - y_j \bar F(a + p_j) + U(a + p_j) \bigr]. \end{cases} \tag{I}
# $$
#
# The first line ends the cycle, and the second goes on with job $j$. This lets a cycle hold a job twice. More cycles can only lower (H), so the bound stays valid.
#
# **Example.** For the two jobs above, a cycle of one job costs $10 \times 0.779 + 100 \times 0.221 = 29.9$ and finishes 0.779 jobs, which is 38.4 for each. A cycle of two costs 66.9 and finishes 1.147, which is 58.3 for each.
# So the price of a job is 38.4, and the bound is $2 \times 38.4 - 10 = 66.8$: the optimum itself.
#
# Three details make the bound hold for any input:
#
# - If the durations have no common step, we put the ages on a grid. An age is then known only to lie in a cell, and each term of (I) is taken at
#   its least over that cell.
# - If the search is stopped early, some cycle may still earn more than it costs. We then lower each price until no cycle that starts with its job
#   gains.
# - If the machine is not new at the start, its first cycle is special. We add $U(0)$ for that cycle, computed with the machine's remaining life.
#
# ## A bound that knows how much work is left
#
# Program (H) may run 12.6 cycles of the ideal length, where a real order must have 12 or 13. A second bound takes that into account.
#
# We keep the prices as Lagrange multipliers ([Fisher (1981)](#References)), and relax the problem in another way. Any job may now be done any number
# of times, and earns $y_j$ each time, but the work done must add up to the order's. It then no longer matters which jobs are left, only how much work
# $W$. So the state is $W$ and the age, and there are few enough states to solve. Eqs. (E) and (F) apply as they are, with $W - p_j$ in place of
# $S - j$, and with $y_j$ taken off at each success.
#
# Call the result $g(W)$ for a new machine. Every real policy is open to this relaxed problem and earns each price once, so
#
# $$
# J(S, 0) \ge \sum_{j \in S} y_j + g\Bigl(\sum_{j \in S} p_j\Bigr). \tag{J}
# $$
#
# ## A policy from the prices
#
# The right side of (J) is a good guess at the cost that is still to come, and a guess is all that a policy needs. At each renewal, it chooses the cycle for which its own cost, plus the expected guess
# afterwards, is least. It takes the jobs longest first, and only those that are left, each at most once. That is a knapsack problem, which a dynamic program over the age solves.
#
# Left alone, this policy would use up the jobs that fit best, and end with the awkward ones. So it raises the prices of the durations of which it has more left than the order had at the start, in proportion to the excess.
#
# Its cost is simulated, as FFD's is. The guess (J) foresees nearly all of a run's cost, and serves as a *control variate*: only the small difference is left to chance.
#
# The default, `method="best"`, gives the optimum where (E) is within reach. Otherwise it takes the cheapest of this policy, the fixed sequence and FFD, and returns the higher of the two bounds.
#
# The table gives the costs $K$ for an order of 100 random jobs, drawn like the paper's Order 1, at the highest costs. The bound is proved, but our plan's cost is
# simulated, and has a standard error. The distance between the two is the most that any policy could still save, up to that error.

# %% tags=["hide-input"]
rows = {}
for scenario in SCENARIOS:
    problem = paper.instances(1, scenario, reading=reading, seed=seed)[-1]
    best = singlemachine.solve(problem, seed=seed)
    assert (best.std_error or 0) < 1
    rows[f"Scenario {scenario}"] = {
        ADVICE: advice(problem),
        "FFD, best τ": cost(problem, "ffd"),
        "Our plan": best.objective,
        "Lower bound": best.bound,
        "Distance (%)": 100 * best.gap,
        "Its standard error (%)": 100 * (best.std_error or 0) / best.objective,
    }
notebook.table(pd.DataFrame(rows).T, decimals=2)

# %% [markdown]
# Three cases say little, so the study behind the [conclusions](../guide/conclusions.ipynb) draws 100 instances from the paper's design for Orders 1 to 7, each with new jobs.
# It is recorded, and always has the stated lifetimes.
#
# The first two rows are the distance from our plan's cost, simulated over 2,000 runs, to the bound. The first is a share of $K$, and the second of the *whole cost*, which puts back the unavoidable PMs that $K$
# leaves out. The optimum lies between our plan and the bound, so those two also bracket the gap of the paper's advice, in the last two rows.

# %% tags=["hide-input"]
drawn = papers.populations.recorded_study().costs.loc["hoyningen2015.drawn"]
left, whole = drawn["best"] - drawn["bound"], drawn["best"] + drawn["unavoidable"]
proved = 100 * pd.DataFrame(
    {
        "Our plan is above the bound by": left / drawn["best"],
        "The same, of the whole cost": left / whole,
        "The advice is above the optimum by at least": drawn["published"] / drawn["best"] - 1,
        "and by at most": drawn["published"] / drawn["bound"] - 1,
    }
)
spread = proved.quantile([0, 0.5, 0.9, 1]).set_axis(["least", "median", "90th percentile", "most"])
notebook.table(spread.T.rename_axis(columns="In per cent"), decimals=1)

# %% tags=["remove-input"]
ours, of_whole, at_least, at_most = (spread[column] for column in spread)
notebook.say(f"""
    Our plan's simulated cost is {ours["median"]:.1f} % above the proved bound in the median, and
    {ours["most"]:.1f} % at worst. Each such distance has a simulation's error, like those of the
    three cases above, and so is an estimate and no proof. The wide gaps come where $K$ is small: as a share of
    the whole cost, none is over {of_whole["most"]:.1f} %. That pins
    the paper's advice down too. In the median it costs between {at_least["median"]:.1f} and
    {at_most["median"]:.1f} % more than the optimum.
""")

# %% [markdown]
# ## If the lifetime is misjudged
#
# A plan is made for an estimated lifetime and runs on the true one. Here FFD gets $\tau_3$ for an MTTF
# that is off by some per cent, on Order 8 at the highest costs. The table gives its gap to the optimum for the true lifetime. From scenario 1
# to scenario 3, the failures grow less predictable.

# %% tags=["hide-input"]
rows = {}
for scenario, label in ((1, "Scenario 1"), (2, "Scenario 2"), (3, "Scenario 3")):
    true = paper.instances(8, scenario, reading=reading)[-1]
    least = cost(true, "best")
    for error in (-20, -10, 0, 10, 20):
        believed = replace(true.lifetime, scale=true.lifetime.scale * (1 + error / 100))
        interval = singlemachine.decomposition_interval(replace(true, lifetime=believed))
        actual = singlemachine.evaluate(true, interval, method="ffd").objective
        rows[label, f"{error:+d} %"] = 100 * (actual / least - 1)
misjudged = pd.Series(rows).unstack(sort=False).rename_axis(columns="Gap (%) if the MTTF is off by")
notebook.table(misjudged, decimals=1)

# %% tags=["remove-input"]
page.remark("""
    Where failures are predictable, an error of a tenth in the MTTF can cost more than the choice
    of rule does. The same sharpness that rewards good timing punishes a wrong lifetime. So do the
    steps of the cost curve: in scenario 3, the lowest guess leaves no room for two long jobs in a
    cycle.
""")

# %% [markdown]
# ## A machine that goes on
#
# Eq. (E) ends with $J(\emptyset, a) = 0$: the age that the last job leaves is free. So a PM is planned only if it pays within this order,
# and a machine that gets one short order after another is maintained too late. `tail="ongoing"` ends with $J(\emptyset, a) = V(a)$ instead. The *tail*
# $V(a)$ is how much more a machine of age $a$ will cost than a new one, if jobs like these go on.
#
# The later jobs are unknown, so we treat them as a steady flow of work. A failure costs $\pi_f = \pi_c + c_l \sum_j p_j^2 / (2 \sum_j p_j)$, which adds the work that it
# wastes, as [an exercise](exercises.ipynb#Exercise-2:-the-work-that-a-failure-wastes) shows. With a PM at age $T$, a cycle costs $C(T) = \pi_f (1 - \bar F(T)) + \pi_p \bar F(T)$, and works for $M(T)$. The best age $T^*$ gives the least
# long-run cost for a unit of work, $\gamma = C(T^*) / M(T^*)$. The answer offers $T^*$ as a standing rule.
#
# A machine of age $a$ runs on to a failure, or to a PM at an age $T \ge a$. It pays for that renewal, and is credited $\gamma$ for the time that it still works. With
# $W(T) = C(T) - \gamma M(T)$, that comes to $\pi_p + (W(T) - W(a)) / \bar F(a)$, and the best $T$ gives
#
# $$
# V(a) = \pi_p - \frac{W(a) - \min_{T \ge a} W(T)}{\bar F(a)}. \tag{K}
# $$
#
# So $V(0) = 0$, since $W(0) = \pi_p$ and $W(T^*) = 0$. From $T^*$ on, a rising hazard makes $V$ one whole PM. Where a hazard falls, an older machine can be the better one. We give no credit
# for that: $V$ is kept from falling, and from going below 0. Every method and the bound by the work left charge $V$ at the end of the last cycle, so "proved best" holds for $K$ plus the tail.
#
# **Example.** Take one job of length 0.25 on the machine of the first example, now aged 0.5. The job succeeds with $q = 0.925$, and on a new machine with $q = 0.984$. Starting it costs 7.6 in repairs, and a PM first costs
# $10 + 1.6$, so the paper's tail leaves the PM out. But the job then leaves the machine past its best age, and the next order pays for a PM at once. That makes 17.34, against 17.65 with a PM now: the PM can still wait.
# At age 0.6 it cannot, and only the tail shows that:

# %%
for tail in ("paper", "ongoing"):
    worn = replace(two, jobs=[Job("A", 0.25)], age=0.6, tail=tail)
    result = singlemachine.solve(worn)
    charge = result.breakdown.get("tail", 0)
    print(f"{tail}: PM first is {result.plan.pm_first}, and the tail is {charge:.1f}")

# %% [markdown]
# [The benchmarks](../../book/benchmarks.md) roll such plans forward on drawn plants, beside the best policy that knows all later jobs.

# %% [markdown]
# ## Whole cycles, by diving
#
# The more predictable the failures, the more it matters which jobs share a cycle. In the limit the machine lasts for a known time, and the problem is *bin packing*: fit the jobs into
# the fewest cycles. Annealing moves one or two jobs at a time, and seldom empties a whole cycle. The policy from the prices plans one cycle at a time, and can be left with jobs that do not fit together.
#
# So we choose all the cycles at once, for the path without failures. A failure leaves job $i$ of a cycle undone with the chance $1 - \bar F(a_i)$, and doing it later costs about its price $y_i$ from (H). So cycle $\kappa$ is
# charged $D_\kappa = C_\kappa + \sum_i y_i (1 - \bar F(a_i))$. Let it hold $n_{j\kappa}$ of the $n_j$ jobs of the $j$th duration. For a plan of $m$ cycles, we want whole numbers $x_\kappa$ that solve
#
# $$
# \min_{x \ge 0} \sum_\kappa D_\kappa x_\kappa \quad \text{subject to} \quad \sum_\kappa n_{j\kappa} x_\kappa \ge n_j \text{ for each } j, \quad \sum_\kappa x_\kappa = m. \tag{L}
# $$
#
# With fractions allowed, column generation solves this as it does (H). Its pricing step is (I) with $D_\kappa$ for the cost, and with the duals of (L) as the earnings, whether or not a job is finished. It takes the jobs longest first, and only those that are
# left. A *dive* then makes the solution whole:
#
# 1. Fix each cycle as often as the whole part of its $x_\kappa$. If all are below 1, draw one, with the odds much in favour of the largest.
# 2. Take their jobs out, lower $m$, and generate columns for the rest.
# 3. Repeat until no job is left, or until the fixed cycles and (L) together cost no less than the best split so far.
#
# Without its last constraint, (L) might use 12.6 cycles, and a dive would end with a nearly empty one. So we dive for $m = 12$, 13 and 14. Each later dive keeps a random part of an earlier one's cycles, and splits the other
# jobs anew. That mends a dive whose last jobs did not fit. A machine in service counts as one more job, with which the first cycle starts.
#
# $D_\kappa$ is only a guide. Each split is laid end to end as a sequence, gets its PMs and its exact cost from (G), and is kept only if it is cheaper.
#
# **Example.** Take jobs of 70, 60, 45, 45, 40 and 40, on a machine that lasts for 150. FFD needs three cycles: 70 + 60, then 45 + 45 + 40, and 40 alone. Every cycle that fits is charged about one PM, and with $m = 2$
# only full cycles can cover the 300 units of work. So (L) takes 70 + 40 + 40 and 60 + 45 + 45. Here are ten such sets of jobs:

# %%
certain = replace(
    two,
    jobs=[Job(f"J{j}", duration) for j, duration in enumerate([70, 60, 45, 45, 40, 40] * 10)],
    lifetime=lifetimes.Weibull(shape=2000, scale=150.5),
)
for method in ("ffd", "sequence"):
    plan = singlemachine.solve(certain, method=method, runs=100, time_limit=600).plan
    print(f"{method}: {len(plan.pm_after) + 1} cycles")

# %% [markdown]
# `best` and `sequence` dive when they are given a `time_limit`, as they are in the command. They then anneal the best sequence, twice as long each time, and stop when that no longer gains. Without a limit they do neither, since
# (L) has many ties, and another processor might break them in another way. The other tables of this page are made without a limit. [The benchmarks](../../book/benchmarks.md) try the dives on the bin-packing problems of [Falkenauer (1996)](#References).
#
# ## The best plan as written
#
# A plan is followed *as written* if a failure changes neither its order nor its PMs. The records of the [instance library](../../book/instances.md) are such plans. Their PMs cut the order into *stretches*, each of which starts on a new machine whatever happened
# before, so the stretches' costs add up. Let a stretch have $k$ jobs, and let $v_i$ be the cost of its repairs and working time from job $i$ on, with a new machine. Job $h$ then ends at the age $a_h = p_i + \dots + p_h$, and
#
# $$
# v_i = \frac{\pi_c \bigl(1 - \bar F(a_k)\bigr) + c_l M(a_k) + \sum_{h=i+1}^{k} \bigl(\bar F(a_{h-1}) - \bar F(a_h)\bigr) v_h}{\bar F(p_i)}. \tag{M}
# $$
#
# With $D_\kappa = v_1 - c_l \sum_i p_i + \pi_p$, the whole solutions of (L) are plans as written, and its objective is their exact cost, with one PM too many. For the two jobs of the first example,
# $v_2 = 28.4$ and $v_1 = 96.1$. One stretch is charged 106.1, and two are charged $2 \times 38.4 = 76.8$.
#
# The library's search tries every plan of up to eight jobs. For more it dives, as above. Since (M) depends on all later jobs of a stretch, no dynamic program over the age can do the pricing. A short annealing of each stretch in use
# proposes new ones instead. It may miss some, so these dives prove nothing.

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (E), (F) | [`_solve_states`](../../src/prodmaint/singlemachine/_optimum.py#_solve_states), which multiplies each cost by the chance of reaching its age |
# | (G) | [`place_pms`](../../src/prodmaint/singlemachine/_kernels.py#place_pms) |
# | (H) | [`_rounds`](../../src/prodmaint/singlemachine/_prices/master.py#_rounds), which solves it by column generation |
# | (I) | [`price_cycles`](../../src/prodmaint/singlemachine/_prices/kernels.py#price_cycles) |
# | (J) | [`price_work_left`](../../src/prodmaint/singlemachine/_prices/kernels.py#price_work_left), in which `values` is $g$ |
# | (K) | [`charge`](../../src/prodmaint/singlemachine/_tail.py#charge) |
# | (L) | [`Diver`](../../src/prodmaint/singlemachine/_prices/dive.py#Diver), with the pricing step [`pack_cycles`](../../src/prodmaint/singlemachine/_prices/kernels.py#pack_cycles) |
# | (M) | [`expected`](../../src/prodmaint/singlemachine/_check.py#expected), for any plan whose order is fixed |

# %% [markdown]
# ## References
#
# - Bellman, R. (1957). Dynamic Programming. Princeton University Press.
# - Falkenauer, E. (1996). A hybrid grouping genetic algorithm for bin packing. *Journal of Heuristics*, 2, 5–30. <https://doi.org/10.1007/BF00226291>
# - Fisher, M. L. (1981). The Lagrangian relaxation method for solving integer programming problems. *Management Science*, 27, 1–18. <https://doi.org/10.1287/mnsc.27.1.1>
# - Kirkpatrick, S., Gelatt, C. D., Vecchi, M. P. (1983). Optimization by simulated annealing. *Science*, 220, 671–680. <https://doi.org/10.1126/science.220.4598.671>
