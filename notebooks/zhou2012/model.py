# %% [markdown]
# # Zhou 2012: the model
#
# [Zhou et al. (2012)](#References) work on two levels. Each component first gets the interval that would suit it
# alone. Then, before each job, the PMs that would fall inside it are moved to one of its ends. The
# equations keep the paper's numbers.
#
# | Symbol | Meaning | In `prodmaint.opportunistic` |
# |---|---|---|
# | $h_j$, $H_j$ | hazard of component $j$, and its integral | `Component.lifetime` |
# | $\alpha_j$, $\beta_j$ | shape and scale of its Weibull lifetime | `shape`, `scale` |
# | $c^p_j$, $C^c_j$ | cost of its PM per hour, of one repair | `pm_cost_rate`, `repair_cost` |
# | $c^s$, $\tau^p$ | cost of downtime per hour, hours of a stop | `downtime_cost`, `pm_duration` |
# | $T^o_j$, $c_j$ | its best interval alone, and the cost per hour there | `Plant.intervals` |
# | $T^n_j$ | its age when the PM really takes place | `age` in `saving` |
# | $t_k$ | the end of job $k$ | `Stop.time` |
# | $G^a$, $G^b$ | the components advanced, and those postponed | `advance`, `postpone` |
# | $\varepsilon$ | the width of a group | `epsilon` |
# | $T$ | the horizon | `Problem.horizon` |
#
# Ages and the clock count production hours only: a component does not age during a stop. A stop
# takes $\tau^p$ however many PMs it holds, and a repair takes no time.

# %% tags=["parameters"]
component_number = 2  # the component for which the formulas are checked; a whole number from 1 to 8
epsilon = 0.15  # a number from 0 to 10

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    component_number=Number(2, 1, 8, whole=True),
    epsilon=Number(0.15, 0, 10),
)
page.announce()

# %%
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import integrate, optimize

from prodmaint import notebook, opportunistic, plots
from prodmaint.papers import zhou2012 as paper

problem = paper.example()
plant = problem.plant
component = plant.components[component_number - 1]
shape, scale = component.lifetime.shape, component.lifetime.scale

# %% [markdown]
# ## One component alone
#
# A component of age $t$ fails in the next instant $dt$ with probability $h_j(t)\,dt$. It therefore
# gets through an interval without failure with probability
#
# $$
# R = \exp\left(-\int_0^{T^o_j} h_j(t)\,dt\right) = e^{-H_j(T^o_j)}. \tag{1}
# $$
#
# A failure is repaired minimally: the component works again, at the age that it had. The chance of a
# failure at each age is then the same whatever came before, so $H_j(t)$ is also the expected number
# of failures up to age $t$. For a Weibull lifetime, $H_j(t) = (t / \beta_j)^{\alpha_j}$.
#
# A PM makes the component new. On its own it must pay for the whole stop as well as for its work. A
# cycle of $t$ production hours and one PM thus costs, per hour,
#
# $$
# c_j(t) = \frac{(c^s + c^p_j)\,\tau^p + C^c_j\,H_j(t)}{t + \tau^p}. \tag{7}
# $$
#
# The *original* interval $T^o_j$ minimises this, and
#
# $$
# c_j = c_j(T^o_j) = \min_t c_j(t). \tag{2}
# $$
#
# At the minimum of a ratio, the ratio equals that of the derivatives of its numerator and its denominator. Here that
# gives $C^c_j\,h_j(T^o_j) = c_j$. In words: maintain when repairs have come to cost as much per hour as the whole
# cycle does. If the hazard does not rise, that never happens and the component gets no PM.
#
# `Plant.intervals` solves this condition. We show its answer for one component of the paper's example, and check it
# by minimising (7) directly.

# %%
interval = plant.intervals[component.name]
print(interval)


# %% tags=["hide-input"]
def rate(t: float) -> float:
    fixed = (plant.downtime_cost + component.pm_cost_rate) * plant.pm_duration
    return (fixed + component.repair_cost * (t / scale) ** shape) / (t + plant.pm_duration)


direct = optimize.minimize_scalar(rate, bounds=(1, 500))
assert np.allclose([interval.age, interval.cost_rate], [direct.x, direct.fun])


# %% [markdown]
# ## Moving one PM
#
# Job $k$ has just ended, at the time $t_k$. Suppose that a component would reach its interval during job $k + 1$. The
# job cannot be interrupted, so the PM is either *advanced* to $t_k$ or *postponed* to $t_{k+1}$. The figure shows this
# choice in the paper's example, between jobs 2 and 3.


# %% tags=["hide-input"]
before = paper.before_job3(problem)
three = replace(before, components=[before.components[j] for j in (0, 2, 7)])
start = sum(job.duration for job in problem.jobs[:2])
notebook.figure(
    plots.opportunistic.decision(three, start, problem.jobs[2].duration, options=True),
    alt="Three components on a time axis. Two have a PM due inside the next job, with arrows "
    "to the job's start and end; the third is due later.",
    caption="Components 1 and 3 fall due inside the next job. Advancing a PM cuts its cycle short, "
    "and postponing it draws the cycle out. Component 8 is not yet due.",
)


# %% [markdown]
# Either way, the PM is done at some age $T^n_j$ in place of $T^o_j$. The paper asks what that *saves*, and counts three
# effects: the downtime saved, plus the repairs saved, less a penalty for shifting all later PMs.
#
# $$
# C^O_{jk} = C^D_{jk} + C^M_{jk} - C^P_{jk}. \tag{3}
# $$
#
# **Downtime.** If the plant stops at that time anyway ($\eta_{jk} = 1$), the component is spared a stop
# of its own:
#
# $$
# C^D_{jk} = \eta_{jk}\,c^s \tau^p. \tag{4}
# $$
#
# **Repairs.** The PM's own cost is the same at any age, so the present cycle changes only by the
# failures between the two ages:
#
# $$
# C^M_{jk} = C^c_j \int_{T^n_j}^{T^o_j} h_j(t)\,dt = C^c_j \bigl(H_j(T^o_j) - H_j(T^n_j)\bigr). \tag{5}
# $$
#
# **Penalty.** An earlier PM brings all later cycles forward by $T^o_j - T^n_j$, so that many more hours
# must be covered by them. The paper prices those hours along the curve (7):
#
# $$
# C^P_{jk} = \int_{T^n_j}^{T^o_j} c_j(t)\,dt. \tag{6}
# $$
#
# This is a modelling choice. Later cycles run at the best rate $c_j$, which would make the penalty
# $c_j\,(T^o_j - T^n_j)$; Eq. (6) is larger for an earlier PM, and gives more credit to a later one.
#
# Both integrals are positive for an earlier PM and negative for a later one. We call $C^M_{jk} - C^P_{jk}$ the *net*
# saving. The table gives these three for our component, at four ages on both sides of its interval. A negative saving
# is a loss, which only a shared stop can make up for. `saving` computes them, and we check it by numerical integration.


# %% tags=["hide-input"]
def by_quadrature(age: float) -> tuple[float, float]:
    failures = integrate.quad(
        lambda t: shape / scale * (t / scale) ** (shape - 1), age, interval.age
    )
    return component.repair_cost * failures[0], integrate.quad(rate, age, interval.age)[0]


ages = [10, 33, 72, 100]
savings = [opportunistic.saving(plant, component, age) for age in ages]
assert np.allclose(savings, [by_quadrature(age) for age in ages])
table = pd.DataFrame(
    [(*saving, saving.net) for saving in savings],
    pd.Index(ages, name="Age at the PM (hours)"),
    ["Repairs saved, Eq. (5)", "Penalty, Eq. (6)", "Net saving"],
)
notebook.table(table.T)

# %% [markdown]
# ## Moving all PMs of a job
#
# Let $G$ be the set of components that fall due in the job, and $m$ their number. An *alternative* advances $r$ of
# them, the set $G^a$, and postpones the other $s$, the set $G^b$:
#
# $$
# r + s = m, \qquad G^a \cup G^b = G. \tag{8}
# $$
#
# Its saving is the sum of (3) over the components, with the downtime terms collected in $C^D_G$:
#
# $$
# C^O_G = C^D_G + \sum_{j \in G^a} \bigl(C^M_{jk} - C^P_{jk}\bigr)
#   + \sum_{j \in G^b} \bigl(C^M_{j,k+1} - C^P_{j,k+1}\bigr). \tag{9}
# $$
#
# The paper prints (9) with $+\,C^P$. But the values that it tabulates under that name are those of $-C^P$, so it
# computes the same thing.
#
# To find $C^D_G$, count the stops that are saved. On their own, the PMs would stop the plant $m$ times.
#
# - The $r$ advanced PMs share one stop, and so save $r - 1$. If the plant stops at $t_k$ anyway, for PMs that were
#   postponed from the last job, they save all $r$. Let $\eta = 1$ in that case, and 0 otherwise.
# - The $s$ postponed PMs share one stop too, and save $s - 1$. If there are none, that count would be $-1$ where it
#   should be 0. Let $\mu = 1$ in that case, and 0 otherwise.
#
# Each stop costs $c^s \tau^p$, so
#
# $$
# C^D_G = (r - 1 + \eta)\,c^s \tau^p + (s - 1 + \mu)\,c^s \tau^p = (m - 2 + \eta + \mu)\,c^s \tau^p. \tag{10}
# $$
#
# For example, if a stopped plant advances two PMs and postpones three, five stops become one new one, and
# $m - 2 + \eta + \mu = 4$.
#
# The equation has a slip. It corrects for $s = 0$, but not for $r = 0$. So if the plant is running ($\eta = 0$) and every PM
# is postponed, it charges for a stop at $t_k$ that never happens. We follow the printed equation; the option
# `correct_eq10` removes that charge.
#
# The method takes the alternative with the largest $C^O_G$.
#
# ## Grouping
#
# There are $2^m$ alternatives. To have fewer, the paper sorts the due components by interval, and lets
# the first be joined by every $j$ with
#
# $$
# \frac{T^o_j - T^o_\text{first}}{T^o_\text{first}} \le \varepsilon. \tag{11}
# $$
#
# The first component that fails the test starts the next group, and a group moves as one. The rule
# looks at intervals only, so it can tie together components of quite different ages.
#
# `Planner.consider` sets out the decision for a job. Here is the one that the paper works through, before job 3. It starts
# from the ages that the paper's printed schedule leaves after two jobs. We check each alternative's downtime saving against (10), and the choice of `Decision.best` against all alternatives.

# %%
planner = opportunistic.Planner(paper.before_job3(problem), epsilon=epsilon, stopped=True)
decision = planner.consider(39)  # the hours of job 3
best = decision.best()
print(f"Groups {decision.groups}: advance {best.advance}, postpone {best.postpone}")

# %% tags=["hide-input"]
for split in decision.alternatives():
    m, eta, mu = len(split.advance + split.postpone), 1, not split.postpone
    assert split.downtime_saving == (m - 2 + eta + mu) * plant.downtime_cost * plant.pm_duration
assert best == max(decision.alternatives(), key=lambda split: split.total_saving)

# %% [markdown]
# ## One job at a time
#
# A `Planner` keeps the ages and is told of each job only when it is about to start. Besides the
# paper's method it can follow the two rules that the paper compares with: **Model 1** advances every
# due PM, and **Model 2** postpones every one. The paper leaves some cases open, and we settle them so:
#
# - A PM is due in a job if the component would *pass* its interval. One that reaches it exactly at the
#   job's end is due in the next job, and can be advanced at no loss.
# - A job can be longer than an interval. A PM cannot be advanced onto a component that is new, so
#   the component then enters the next job overdue.
# - A component may start with an age, and the plant may stop before the first job.
#
# The table follows the paper's method from a new plant through the first five jobs. It lists the components whose PM is advanced
# to the start of each job, and those whose PM is postponed to its end.

# %% tags=["hide-input"]
planner = opportunistic.Planner(plant, epsilon=epsilon)
steps, ages_before = {}, {}
for job in problem.jobs[:5]:
    ages_before[job.name] = planner.ages
    steps[job.name] = [", ".join(sorted(names)) for names in planner.step(job.duration)]
notebook.table(pd.DataFrame(steps, ["Advanced", "Postponed"]).rename_axis(columns="Job"))

# %% tags=["remove-input"]
worked = {part.name: part.age for part in before.components}
if ages_before["3"] == worked:
    notebook.say("Job 3 starts here from the same ages as in the worked decision above.")
else:
    notebook.say("""
        Job 3 starts here from other ages than in the worked decision [above](#Grouping), so other
        PMs can fall due in it. That decision continues the paper's printed schedule, which is
        [not the one that the method makes](reproduction.ipynb#Table-5:-the-whole-schedule).
        These are the components' ages before job 3, in hours:
    """)
    states = {"In the worked decision": worked, "In this run of the method": ages_before["3"]}
    notebook.table(pd.DataFrame(states).T.rename_axis(columns="Component"), decimals=0)

# %% [markdown]
# ## The cost of a schedule
#
# To compare schedules over $[0, T]$, each PM is charged its work and the expected repairs of the cycle
# that it ends, and each stop its downtime. A component's last cycle is usually cut off by the horizon.
# With $N_j$ PMs, at ages $T^n_{j1}, T^n_{j2}, \dots$, the paper gives its length as
#
# $$
# T^*_j = T - \sum_{i=1}^{N_j} \bigl(T^n_{ji} + \tau^p\bigr), \tag{12}
# $$
#
# and charges this *tail* at the component's best rate. With $\eta_k = 1$ if the plant stops at $t_k$,
# the cost per hour is
#
# $$
# c = \frac{1}{T} \Biggl( \sum_j \sum_{i=1}^{N_j} \bigl(c^p_j \tau^p + C^c_j H_j(T^n_{ji})\bigr)
#   + \sum_k \eta_k\,c^s \tau^p + \sum_j c_j T^*_j \Biggr). \tag{13}
# $$
#
# We depart from the paper in one point. Eq. (12) subtracts the time of each PM, but the paper's clock never counted
# that time: its horizon is just the sum of the first 16 job lengths. Taken literally, $T^*_j$ can be negative, and
# every PM earns a rebate. We drop $\tau^p$ from (12), so that $T^*_j$ is the component's age at the horizon.
#
# Two cases do not arise in the paper. A component that starts with an age is charged its first cycle in full. And a
# component for which a stop of its own never pays has no best rate, so its tail is charged its expected repairs. It may
# still gain from a PM at a shared stop.
#
# `evaluate` implements (13). The table gives the parts of the cost for the schedule that the paper prints, before they
# are divided by $T$. We check the total by walking through that schedule job by job.

# %%
schedule = paper.printed_schedule()
result = opportunistic.evaluate(problem, schedule)

# %% tags=["hide-input"]
age = dict.fromkeys(schedule, 0.0)
total = clock = 0.0
for k, job in enumerate(problem.jobs, 1):
    if (clock := clock + job.duration) > problem.horizon:
        break
    if any(k in stops for stops in schedule.values()):
        total += plant.downtime_cost * plant.pm_duration
    for part in plant.components:
        age[part.name] += job.duration
        if k in schedule[part.name]:
            failures = (age[part.name] / part.lifetime.scale) ** part.lifetime.shape
            total += part.pm_cost_rate * plant.pm_duration + part.repair_cost * failures
            age[part.name] = 0.0
total += sum(plant.intervals[name].cost_rate * age[name] for name in age)

assert np.isclose(result.objective, total)
parts = {"downtime": "Downtime", "pm": "PM work", "repair": "Repairs", "tail": "Tails"}
costs = {title: result.breakdown[part] for part, title in parts.items()}
notebook.table(pd.DataFrame([costs | {"Total": result.objective}], ["Cost"]), 2)

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (1) | [`Lifetime.survival`](../../src/prodmaint/lifetimes/_distributions.py#Lifetime.survival) |
# | (7) | [`minimal_repair_rate`](../../src/prodmaint/lifetimes/_intervals.py#minimal_repair_rate) |
# | (2) | [`Plant.intervals`](../../src/prodmaint/opportunistic/_problem.py#Plant.intervals) |
# | (5), (6) | [`Fleet.savings`](../../src/prodmaint/opportunistic/_component.py#Fleet.savings) |
# | (4), (10) | [`_stops_saved`](../../src/prodmaint/opportunistic/_planner.py#_stops_saved), which counts the stops; each is worth $c^s \tau^p$ |
# | (3), (8), (9) | [`Decision.split`](../../src/prodmaint/opportunistic/_planner.py#Decision.split), which adds up (3) over the components |
# | (11) | [`group_starts`](../../src/prodmaint/opportunistic/_component.py#group_starts) |
# | (12), (13) | [`evaluate_marks`](../../src/prodmaint/opportunistic/_cost.py#evaluate_marks), without the $\tau^p$ of (12) |

# %% [markdown]
# ## References
#
# - Zhou, X., Lu, Z., Xi, L. (2012). Preventive Maintenance Optimization for a Multi-Component System under Changing Job Shop Schedule. *Reliability Engineering and System Safety*, 101, 14–20.
