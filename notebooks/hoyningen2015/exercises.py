# %% [markdown]
# # Hoyningen 2015: exercises
#
# The equations are those of [the model](model.ipynb), which is all that you need for any exercise but the third. Three exercises are for pencil and paper, and one uses
# the library. In the last four, which take about two hours together, you build the paper's method: estimate the interval, fill the cycles, and value a schedule.

# %% tags=["parameters"]
seed = 0  # of the inputs that are drawn for the checks; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), seed=Number(0, 0, whole=True))
page.announce()

# An exercise's function may be defined more than once.
# ruff: noqa: F811

# %%
import math
from dataclasses import replace

import numpy as np

from prodmaint import notebook, singlemachine
from prodmaint.lifetimes import Weibull
from prodmaint.papers import hoyningen2015 as paper
from prodmaint.singlemachine import Job, Problem

example = paper.example()

# %% [markdown]
# Besides the paper's `example`, which is Order 8, the checks use `short`, an order of five jobs, and `drawn`, one of twelve random jobs on another machine.


# %% tags=["hide-input"]
def _order(durations: list[int], lifetime: Weibull) -> Problem:
    jobs = [Job(f"J{j}", duration) for j, duration in enumerate(durations, 1)]
    costs = {"pm_cost": 20, "repair_cost": 120, "lateness_cost": 3}
    return Problem(jobs=jobs, lifetime=lifetime, pm_duration=4, repair_duration=15, **costs)


short = _order([30, 50, 20, 70, 30], Weibull(2.5, 150))
drawn = _order(np.random.default_rng(seed).integers(10, 80, 12).tolist(), Weibull(3.5, 260))

# %% [markdown]
# ## By hand
#
# ### Exercise 1: splitting a job
#
# A single job of duration $p$ runs on a machine that fails at a constant rate $\lambda$. Find its
# expected repairs and repeated time from [Eqs. (B) and (C)](model.ipynb#Exact-expectations). What does splitting the job in two save?

# %% [markdown]
# **Solution.** Here $\bar F(p) = e^{-\lambda p}$ and $M(p) = (1 - e^{-\lambda p}) / \lambda$. Dividing (B) by
# $\bar F(p)$ gives $cm = e^{\lambda p} - 1$ and $t_\text{repeat} = (e^{\lambda p} - 1)/\lambda - p$. This
# machine does not age, so two halves need $2(e^{\lambda p / 2} - 1)$ repairs, which is fewer by
# $(e^{\lambda p / 2} - 1)^2$. The repeated time falls by that over $\lambda$.

# %%
whole = replace(short, jobs=[Job("A", 100)], lifetime=Weibull(1, 100))
halves = replace(whole, jobs=[Job("A", 50), Job("B", 50)])
one, two = (singlemachine.evaluate(each, None, method="given").plan for each in (whole, halves))
assert math.isclose(one.repairs - two.repairs, (math.exp(0.5) - 1) ** 2, rel_tol=1e-6)
print(f"With λp = 1: {one.repairs:.3f} repairs for the whole job, and {two.repairs:.3f} for halves")

# %% [markdown]
# ### Exercise 2: the work that a failure wastes
#
# For its [third estimate](model.ipynb#Three-estimates-of-the-interval), the paper takes a failure to waste $t_r = \bar p / 2$. Order 8 has fifty jobs of length 90 and fifty of length 10, so that is 25.
# Argue that it should be more, and find the value for a machine that is never maintained.

# %% [markdown]
# **Solution.** A failure strikes a job in proportion to its duration, and wastes about half of it. So
# $t_r \approx \sum_j p_j^2 / (2 \sum_j p_j)$, which is 41 for Order 8, and equals $\bar p / 2$ only if
# all jobs are equal.

# %%
plan = singlemachine.evaluate(paper.instances(8, 3)[-1], None, method="spt").plan
assert 40 < plan.repeated_time / plan.repairs < 43
print(f"Under SPT in scenario 3, a failure wastes {plan.repeated_time / plan.repairs:.1f}.")

# %% [markdown]
# ### Exercise 3: a machine that does not age
#
# Show from Eqs. (E) and (F) of [the best policy of all](beyond.ipynb#The-best-policy-of-all) that a machine with a constant hazard should never get a PM, and that the order of the
# jobs then does not matter.

# %% [markdown]
# **Solution.** With a constant hazard, $q$ and $w$ depend on the job and not on the age. So $J(S, a) = J(S, 0)$, and a
# PM only adds $\pi_p$. By (F), $J(S, 0)$ is then a sum of one term for each job, in any order.

# %% [markdown]
# ## With the library
#
# ### Exercise 4: what an estimate costs
#
# Compute [*Div*, Eq. (16)](model.ipynb#How-the-paper-compares), for one of the three estimates and a rule such as `"spt"`. Of [`singlemachine`](../../book/api.md), use
# `decomposition_interval`, `evaluate` and `solve`; the last two take the rule as `method`. Do not round the estimate.
#
# Which estimate serves SPT best on the paper's example?


# %%
def div(problem: Problem, approach: int, rule: str) -> float:
    """Return the cost that estimate 1, 2 or 3 adds to that of the rule's best interval, in %."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** The estimate only chooses the interval. Both costs are those of the real schedule.


# %%
def div(problem: Problem, approach: int, rule: str) -> float:
    estimate = singlemachine.decomposition_interval(problem, approach)
    cost = singlemachine.evaluate(problem, estimate, method=rule).objective
    least = singlemachine.solve(problem, method=rule).objective
    return 100 * (cost - least) / least


for number in (1, 2, 3):
    print(f"Estimate {number} adds {div(example, number, 'spt'):.1f} %")


# %% tags=["hide-input"]
# Run this cell to check Exercise 4.
def _from_the_curve(problem: Problem, approach: int, rule: str) -> float:
    ages = [singlemachine.decomposition_interval(problem, approach), *range(1, 1001)]
    costs = singlemachine.curve(problem, ages, method=rule).cost()
    return 100 * (costs[0] / costs.min() - 1)


notebook.check(
    div,
    _from_the_curve,
    [(example, 1, "lpt"), (drawn, 1, "spt"), (drawn, 2, "lpt"), (short, 3, "given")],
    hint="Give the rule to both `evaluate` and `solve`, and divide by the least cost.",
    mistakes={
        "That is a share. Return a percentage.": lambda *given: _from_the_curve(*given) / 100,
        "That is for the third estimate. Pass `approach` on.": (
            lambda problem, _, rule: _from_the_curve(problem, 3, rule)
        ),
    },
    tolerance=1e-4,
)

# %% [markdown]
# ## Build the method
#
# From here on, call no function of `singlemachine`. [The table of symbols](model.ipynb) names the fields of a problem. Its `lifetime` gives $\bar F(t)$ as
# `survival(t)`, $M(t)$ as `limited_mean(t)`, and the MTTF as `mean`.
#
# ### Exercise 5: the cost without a schedule
#
# Write $K_2(\tau)$ for the third estimate, from [Eqs. (10) and (15)](model.ipynb#Three-estimates-of-the-interval) with [Eq. (3)](model.ipynb#The-cost).


# %%
def estimated_cost(problem: Problem, interval: float) -> float:
    """Return K₂ at that interval, if a failure wastes half of a mean job."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** Count the cycles, and price those that fail and those that do not.


# %%
def estimated_cost(problem: Problem, interval: float) -> float:
    lifetime, lateness = problem.lifetime, problem.lateness_cost
    survived, length = lifetime.survival(interval), lifetime.limited_mean(interval)
    wasted = problem.work / len(problem.jobs) / 2
    cycles = problem.work / length * (1 + (1 - survived) * wasted / length)  # Eq. (10)
    extra_pms = survived * cycles - problem.work / lifetime.mean  # Eq. (3)
    failure_price = problem.repair_cost + (problem.repair_duration + wasted) * lateness
    pm_price = problem.pm_cost + problem.pm_duration * lateness
    return (1 - survived) * cycles * failure_price + extra_pms * pm_price  # Eq. (15)


# %% tags=["hide-input"]
# Run this cell to check Exercise 5.
def _estimated(problem: Problem, interval: float, approach: int = 3) -> float:
    return singlemachine.decomposition_cost(problem, [interval], approach)[0]


notebook.check(
    estimated_cost,
    _estimated,
    [(short, 60), (short, 200), (drawn, 150), (example, 300), (example, 450)],
    hint="The wasted work enters both (10) and (15). The unavoidable PMs of Eq. (3) are taken off.",
    mistakes={
        "That is the second estimate, in which a failure wastes no work.": (
            lambda *given: _estimated(*given, approach=2)
        ),
        "That is Eq. (14). We use (15).": (
            lambda order, age: (
                _estimated(order, age)
                + (1 - order.lifetime.survival(age)) * order.least_pms * order.pm_cost
            )
        ),
    },
)

# %% [markdown]
# ### Exercise 6: the third estimate
#
# Find $\tau_3$, as the best whole number up to three times the MTTF.


# %%
def third_estimate(problem: Problem) -> int:
    """Return the whole interval with the least estimated cost."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** There are few enough to try them all. They start at 1, since $M(0) = 0$.


# %%
def third_estimate(problem: Problem) -> int:
    intervals = range(1, math.floor(3 * problem.lifetime.mean) + 1)
    return min(intervals, key=lambda interval: estimated_cost(problem, interval))


# %% tags=["hide-input"]
# Run this cell to check Exercise 6.
def _whole_estimate(problem: Problem) -> int:
    below = math.floor(singlemachine.decomposition_interval(problem))
    return below + singlemachine.decomposition_cost(problem, [below, below + 1], 3).argmin()


notebook.check(
    third_estimate,
    _whole_estimate,
    [(short,), (drawn,), (example,)],
    hint="Return the interval, and not its cost.",
    mistakes={
        "That is one too few. Is it the position in a list that starts at 1?": (
            lambda problem: _whole_estimate(problem) - 1
        ),
    },
)

# %% [markdown]
# ### Exercise 7: first fit decreasing
#
# The paper then schedules the jobs with that interval. Write [the rule FFD](model.ipynb#The-machine-and-the-rules) for the case that nothing fails. A job that ends at exactly the age $\tau$ fits, and none here is longer than that.


# %%
def ffd_cycles(durations: list[float], interval: float) -> list[list[float]]:
    """Return the durations of the jobs in each cycle, in the order in which they run."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** A job that does not fit will not fit later in the cycle either. So one pass over the jobs, longest first, fills it.


# %%
def ffd_cycles(durations: list[float], interval: float) -> list[list[float]]:
    left, cycles = sorted(durations, reverse=True), []
    while left:
        cycle = []
        for duration in left:
            if sum(cycle) + duration <= interval:
                cycle.append(duration)
        cycles.append(cycle)
        for duration in cycle:
            left.remove(duration)
    return cycles


# %% tags=["hide-input"]
# Run this cell to check Exercise 7.
def _cycles(durations: list[float], interval: float, rule: str = "ffd") -> list[list[float]]:
    plan = singlemachine.evaluate(_order(durations, short.lifetime), interval, method=rule).plan
    ends = [plan.sequence.index(name) + 1 for name in plan.pm_after]
    return np.split(plan.durations, ends)


notebook.check(
    ffd_cycles,
    _cycles,
    [
        ([30, 50, 20, 70, 30], 95),
        ([30, 50, 20, 70, 30], 100),
        ([40, 70, 45, 60, 45, 40], 150),
        ([int(job.duration) for job in drawn.jobs[:8]], 120),
        ([25, 10, 15], 200),
    ],
    hint="Take the longest job that still fits, and close the cycle only when none does.",
    mistakes={
        "That is LPT. If the longest job does not fit, a shorter one still may.": (
            lambda *given: _cycles(*given, rule="lpt")
        ),
        "A job that ends at exactly the interval fits.": (
            lambda durations, interval: _cycles(durations, interval - 0.5)
        ),
    },
)

# %% [markdown]
# ### Exercise 8: what a sequence really costs
#
# The paper values a schedule by simulation. Do it exactly, for the jobs in the order of `problem.jobs`, by [Eqs. (B) and (C)](model.ipynb#Exact-expectations).
# A job may start on a new machine even if it is longer than $\tau$.


# %%
def expectations(problem: Problem, interval: float) -> list[float]:
    """Return V₁: the expected repairs, PMs and repeated time."""
    # Go from the last job to the first. For a cycle that starts with job i:
    # 1. find the ages at which its jobs end, and the job e that follows it;
    # 2. compute the three terms of (B), as an array;
    # 3. compute V for job i by (C), and keep it.
    raise NotImplementedError


# %% [markdown]
# **Solution.** Here the jobs count from 0, and `alive[m]` is the chance that the cycle's first `m` jobs are finished.


# %%
def expectations(problem: Problem, interval: float) -> list[float]:
    durations, lifetime = [job.duration for job in problem.jobs], problem.lifetime
    count = len(durations)
    values = np.zeros((count + 1, 3))
    for i in reversed(range(count)):
        ages, e = [0, durations[i]], i + 1
        while e < count and ages[-1] + durations[e] <= interval:
            ages.append(ages[-1] + durations[e])
            e += 1
        alive = lifetime.survival(ages)
        pms = alive[-1] if e < count else 0
        repeated = lifetime.limited_mean(ages[-1]) - alive[1:] @ durations[i:e]
        total = np.array([1 - alive[-1], pms, repeated])  # Eq. (B)
        for k in range(i + 1, e):
            total += (alive[k - i] - alive[k - i + 1]) * values[k]
        values[i] = (total + alive[-1] * values[e]) / alive[1]  # Eq. (C)
    return values[0]


# %% tags=["hide-input"]
# Run this cell to check Exercise 8.
def _expected(problem: Problem, interval: float) -> list[float]:
    plan = singlemachine.evaluate(problem, interval, method="given").plan
    return [plan.repairs, plan.pms, plan.repeated_time]


one_job = replace(short, jobs=short.jobs[3:4])
notebook.check(
    expectations,
    _expected,
    [(one_job, 100), (short, 95), (short, 100), (short, 45), (drawn, 180), (example, 300)],
    hint="No PM follows the last job. The sum in (C) leaves out the cycle's first job, "
    "and the whole is divided by that job's chance of success.",
    mistakes={
        "A job that ends at exactly the interval still belongs to the cycle.": (
            lambda problem, interval: _expected(problem, interval - 0.5)
        ),
    },
    tolerance=1e-5,
)
