# %% [markdown]
# # What the papers share
#
# All five papers start from the same three ideas: a machine's failures can be described by its age;
# maintenance trades one cost against another; and production has its own claim on the machine's time.
# This chapter introduces them, lines up the papers' notation, and helps you choose a model.

# %% tags=["parameters"]
shape = 2.5  # of the Weibull lifetime in the examples
scale = 100  # hours
pm_cost = 10
failure_cost = 40
job = 35  # hours

# %%
import numpy as np
import pandas as pd

from prodmaint import lifetimes, notebook, plots
from prodmaint.lifetimes import Gamma, Lognormal, Weibull

lifetime = Weibull(shape, scale)

# %% [markdown]
# ## The hazard
#
# A new component works for a random time, its *lifetime*. Let $R(t)$ be the chance that it still works at
# age $t$. Of the components that reach age $t$, the share that fails in the next instant $dt$ is
# $h(t)\,dt$, where
#
# $$
# h(t) = -\frac{R'(t)}{R(t)}, \qquad H(t) = \int_0^t h(u)\,du, \qquad R(t) = e^{-H(t)}.
# $$
#
# We call $h$ the *hazard* and $H$ the *cumulative hazard*. Preventive maintenance (PM) swaps an old
# component's hazard for a new one's. **So PM can only pay if the hazard rises with age.**
#
# Most of the book uses the Weibull lifetime, $H(t) = (t / \text{scale})^\text{shape}$. The scale sets the
# unit of time. The shape says how it ages: above 1 it wears out, at 1 it fails at random, and below 1 the
# young fail most.

# %%
kinds = {
    "Weibull, shape 2.5: wears out": Weibull(2.5, 100),
    "Weibull, shape 1: no ageing": Weibull(1, 100),
    "Weibull, shape 0.6: early failures": Weibull(0.6, 100),
    "Gamma, shape 2: levels off": Gamma(2, 50),
    "Lognormal, shape 0.6: rises, then falls": Lognormal(0.6, 80),
}
notebook.figure(
    plots.lifetimes.hazards(kinds, until=200),
    alt="Five hazard curves against age: one rises ever faster, one is flat, one falls, one rises and "
    "levels off, and one rises to a peak.",
    caption="Lifetimes of about the same length can age in very different ways.",
)

# %% [markdown]
# ## Minimal repair, or renewal
#
# What a failure does to the age is the second choice that a model makes.
#
# **Minimal repair** fixes what broke and leaves the rest as old as it was, as when one hose of a large
# machine is changed. The hazard carries on undisturbed, so by age $T$ there are $H(T)$ failures on average.
# With a PM every $T$ hours, the cost per hour is
#
# $$
# \frac{c_\text{PM} + c_\text{failure}\,H(T)}{T}.
# $$
#
# **Renewal** replaces the failed unit, as with a light bulb. A cycle now ends at a failure or at age $T$,
# whichever comes first, and lasts $\int_0^T R(t)\,dt$ on average. This is *age replacement*, at a cost per
# hour of
#
# $$
# \frac{c_\text{PM}\,R(T) + c_\text{failure}\,\bigl(1 - R(T)\bigr)}{\int_0^T R(t)\,dt}.
# $$
#
# Both are a cycle's mean cost over its mean length {cite:p}`barlow1960`. PM that is too frequent wastes the
# first term, and PM that is too rare lets the second grow.

# %%
costs = {"pm_cost": pm_cost, "repair_cost": failure_cost}
minimal = lifetimes.minimal_repair_interval(lifetime, **costs)
renewal = lifetimes.age_replacement_interval(lifetime, pm_cost=pm_cost, failure_cost=failure_cost)
print("Minimal repair:", minimal)
print("Renewal:       ", renewal)
print("Shape 1:       ", lifetimes.minimal_repair_interval(Weibull(1, scale), **costs))

# %% [markdown]
# Renewal waits longer, because each failure already does the work of a PM. Four of our papers assume minimal
# repair. {cite:t}`hoyningen2015` assume renewal. {cite:t}`chen2015` add a third idea, that PM itself is
# *imperfect* and leaves some wear behind.
#
# ## Why production and maintenance compete
#
# Those intervals assume that the machine can stop at any moment, at a fixed price. Production spoils both
# assumptions.
#
# - **It restricts when.** A job may not be interrupted, so PM fits only between jobs.
# - **It changes the price.** An hour lost before a due date or at the peak of demand costs more than an
#   idle one, and an hour in which the machine stands still anyway costs nothing.
# - **It feels the failures.** They take capacity, delay orders and may destroy work in progress.
#
# Take the first point. If every job lasts {glue:text}`job` hours, the best interval of
# {glue:text}`interval` hours is not on offer:

# %%
ages = job * np.arange(1, 5)
rates = np.array([lifetimes.minimal_repair_rate(lifetime, age, **costs) for age in ages])
choices = pd.DataFrame(
    {"Cost per hour": rates, "Above the best interval (%)": 100 * (rates / minimal.cost_rate - 1)},
    pd.Index(ages, name="PM after (hours)"),
)
notebook.quote(job=f"{job:g}", interval=f"{minimal.age:.0f}")
notebook.table(choices.T, decimals=2)

# %% [markdown]
# With jobs of several lengths, their order decides which ages are on offer, so the two plans can no longer be
# made apart. Each paper takes one such link and optimises across it. The [last chapter](conclusions) asks
# what that is worth.
#
# ## One notation
#
# Each chapter keeps its paper's symbols, so that you can read the two side by side. They clash. Above all,
# **Zhou 2012 writes the shape as $\alpha$ and the scale as $\beta$, and Hoyningen 2015 the other way round.**
# The library and the commands use words only.
#
# | In `prodmaint` | Aghezzaf 2007 | Zhou 2012 | Chen 2015 | Hoyningen 2015 | Zhou 2015 |
# |---|---|---|---|---|---|
# | `shape` | $\alpha$ (gamma) | $\alpha_j$ | in words | $\beta$ | not in our pages |
# | `scale` | $1 / \lambda$ | $\beta_j$ | in words | $\alpha$ | not in our pages |
# | `hazard` | $r(t)$ | $h_j(t)$ | $\lambda_i(t)$ | through $F(t)$ | $h_j(t)$ |
# | PM interval | $T = k\tau$ | $T^o_j$ | $T_i$ | $\tau$ | $T_j$ |
# | Cost of a PM | $c_p$ | $c^p_j \tau^p$ | $\mathit{PMC}$ | $c_p$ | $c^p_j \tau^p_j$ |
# | Time of a PM | $L_p$ | $\tau^p$ | $\mathit{PMT}$ | $t_p$ | $\tau^p_j$ |
# | Cost of a repair | $c_r$ | $C^c_j$ | none | $c_c$ | $c^m_j \tau^m_j$ |
# | Time of a repair | $L_r$ | none | none | $t_c$ | $\tau^m_j$ |
# | `downtime_cost` | none | $c^s$ | none | none | $c^s$ |
# | Cost of lateness | not allowed | none | $\mathit{dc}_m$ | $c_l$ | none |
# | Job's duration | $\rho_i$ for a unit | $T^{job}_k$ | $\mathit{it}_{mk}$ | $p_j$ | none |
# | Horizon | $H = N\tau$ | $T$ | all jobs | all jobs | $L$ (ours) |
#
# Watch $\tau$ and $T$ too: $\tau$ is a period's length in one paper, a PM's duration in two, and the PM
# interval in another.
#
# (which-model)=
# ## Which model is mine?
#
# Start from the decision that is yours to make.
#
# | You decide | Your plant | A failure | Chapter and command |
# |---|---|---|---|
# | How much to make in each week or month, and when to maintain | One bottleneck machine, with set-ups and stock | Takes capacity | [Aghezzaf 2007](../aghezzaf2007/overview), `lot-sizing` |
# | Which parts to maintain between jobs whose order is fixed | Many components that stop together | Costs a repair | [Zhou 2012](../zhou2012/overview), `opportunistic` |
# | The order of the jobs | A line of machines, with PM that may interrupt a job | Is kept rare by a threshold, and not priced | [Chen 2015](../chen2015/overview), `flowshop` |
# | The order of the jobs, and the PMs between them | One machine and one due date | Destroys the job in progress | [Hoyningen 2015](../hoyningen2015/overview), `single-machine` |
# | What else to maintain while the machine is open | Components behind one another, running without breaks | Stops everything, and is an opportunity | [Zhou 2015](../zhou2015/overview), `window` |
#
# Every model needs a shape and a scale. If you have failure records instead, start with `fit`, as the
# [case study](case_study) does. None of the models covers parallel machines, uncertain demand or condition
# monitoring.
