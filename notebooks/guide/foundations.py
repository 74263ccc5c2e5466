# %% [markdown]
# # What the papers share
#
# All five papers start from the same three ideas: a machine's failures can be described by its age;
# maintenance trades one cost against another; and production has its own claim on the machine's time.
# This chapter introduces them, and helps you choose a model.
#
# ## A way through
#
# After this chapter you will be able to:
#
# - read from a part's failure rate whether maintaining it early can pay;
# - find the cheapest age at which to do so, whether a failure leaves the part old or makes it new;
# - say how production changes that answer, and which of the five models fits a plant.
#
# The whole page is the reading for one lecture, the first of [a short course](../../book/course.md). Then do
# [the exercises](exercises.ipynb).

# %% tags=["parameters"]
shape = 2.5  # of the Weibull lifetime in the examples; a number from 0.2 to 20
scale = 100  # hours; a number from 1 to 10,000
pm_cost = 10  # a number from 0.1 to 1,000
failure_cost = 40  # a number from 0.1 to 10,000
job = 35  # hours; a number from 1 to 1,000

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    shape=Number(2.5, 0.2, 20),
    scale=Number(100, 1, 10_000),
    pm_cost=Number(10, 0.1, 1000),
    failure_cost=Number(40, 0.1, 10_000),
    job=Number(35, 1, 1000),
)
page.announce()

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
# Most of the book uses the lifetime of [Weibull (1951)](#References), $H(t) = (t / \text{scale})^\text{shape}$. The scale sets the
# unit of time. The shape says how it ages: above 1 it wears out, at 1 it fails at random, and below 1 the
# young fail most. The figure has these three cases, and two other families that the library offers.

# %% tags=["hide-input"]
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
# In both formulas, $c_\text{PM}$ is the cost of a PM and $c_\text{failure}$ that of a failure, and the whole is a cycle's mean
# cost over its mean length ([Barlow and Hunter (1960)](#References)). If $T$ is short, we pay for many PMs. If it is long, we
# pay for many failures. The library finds the best $T$ in between, for either kind of repair:

# %%
costs = {"pm_cost": pm_cost, "repair_cost": failure_cost}
minimal = lifetimes.minimal_repair_interval(lifetime, **costs)
renewal = lifetimes.age_replacement_interval(lifetime, pm_cost=pm_cost, failure_cost=failure_cost)
print("Minimal repair:", minimal)
print("Renewal:       ", renewal)

# %% tags=["remove-input"]
if np.isinf(minimal.age) and np.isinf(renewal.age):
    notebook.say("With these values PM pays under neither, so the part is best left to fail.")
elif renewal.age > minimal.age:
    notebook.say("Renewal waits longer, because each failure already does the work of a PM.")
else:
    notebook.say("With these values renewal does not wait longer than minimal repair.")


# %% [markdown]
# Four of our papers assume minimal repair, and [von Hoyningen-Huene and Kiesmüller
# (2015)](#References) assume renewal. [Chen et al. (2015)](#References) add a third idea, that PM
# itself is *imperfect* and leaves some wear behind.
#
# ### Try it: the interval
#
# The slider sets the PM interval of a part under minimal repair. The upper panel shows its PMs and failures, and the middle one
# shows those of the best interval. The failures are spaced as they would come on average. The curve at the bottom is the
# *gap*: how much more an interval costs per hour than the best one. Every slider in this book is laid out in this way.


# %% tags=["hide-input"]
def every(interval: float) -> tuple[float, list[tuple[str, str, float, float]]]:
    """Return the cost per hour, and the PMs and typical failures in five times the scale."""
    hours = np.linspace(0, 5 * scale, 5001)
    cycle = min(interval, hours[-1] + 1)
    pms, age = np.divmod(hours, cycle)
    failures = pms * lifetime.cumulative_hazard(cycle) + lifetime.cumulative_hazard(age)
    marks = [
        (kind, kind, hour, hour)
        for kind, count in {"PM": pms, "Failure": np.floor(failures + 0.5)}.items()
        for hour in hours[1:][np.diff(count) > 0][:200]
    ]
    best = interval == minimal.age
    rate = minimal.cost_rate if best else lifetimes.minimal_repair_rate(lifetime, interval, **costs)
    return rate, marks


pays = np.isfinite(minimal.age)
notebook.slider(
    "PM interval in hours",
    {scale * n / 10: (every(scale * n / 10), every(minimal.age)) for n in range(1, 16)},
    names=("This interval", f"The best, {minimal.age:.1f} hours" if pays else "No PM"),
    start=scale * 10 / 10,
    time="Hours",
    rows=("PM", "Failure"),
    measure="cost per hour",
    decimals=3,
    caption="Short intervals buy many PMs, and long ones many failures. The gap is how much more this "
    "interval costs per hour than the best policy.",
)

# %% tags=["remove-input"]
if pays:
    half, double = (every(factor * minimal.age)[0] / minimal.cost_rate - 1 for factor in (0.5, 2))
    notebook.say(f"""
        The best interval is {minimal.age:.1f} hours, at a cost of {minimal.cost_rate:.3f} per hour.
        Half that interval costs {100 * half:.0f} % more, and twice that interval {100 * double:.0f} % more.
    """)
page.remark("Near the best interval the curve is flat, so a small error costs very little.")

# %% [markdown]
# ## Why production and maintenance compete
#
# Those intervals assume that the machine can stop at any moment, at a fixed price. Production spoils both
# assumptions.
#
# - **It restricts when.** A job may not be interrupted, so PM fits only between jobs.
# - **It changes the price.** An hour lost before a due date or at the peak of demand costs more than an
#   idle one, and an hour in which the machine stands still anyway costs nothing.
# - **It feels the failures.** They take capacity, delay orders and may destroy work in progress.

# %% tags=["remove-input"]
if np.isinf(minimal.age):
    offer = "no PM is wanted here, so nothing is lost. Any PM between jobs would cost more"
else:
    fits = abs(minimal.age - job * max(round(minimal.age / job), 1)) < 0.05
    offer = f"the best interval of {minimal.age:.1f} hours is {'on offer, by luck' if fits else 'not on offer'}"
notebook.say(f"""
    Take the first point. If every job lasts {job:g} hours, {offer}. The table gives the cost of a PM
    after one, two, three or four jobs.
""")

# %% tags=["hide-input"]
ages = job * np.arange(1, 5)
rates = np.array([lifetimes.minimal_repair_rate(lifetime, age, **costs) for age in ages])
choices = pd.DataFrame(
    {"Cost per hour": rates, "Extra cost per hour": rates - minimal.cost_rate},
    pd.Index(ages, name="PM after (hours)"),
)
notebook.table(choices.T)

# %% [markdown]
# With jobs of several lengths, their order decides which ages are on offer, so the two plans can no longer be
# made apart. Each paper takes one such link and optimises across it. The [last chapter](conclusions.ipynb) asks
# what that is worth.
#
# ## One notation
#
# Each chapter keeps its paper's symbols, so that you can read the two side by side. They clash. Above all,
# **Zhou 2012 writes the shape as $\alpha$ and the scale as $\beta$, and Hoyningen 2015 the other way round.**
# The [glossary](../../book/glossary.md#symbols-side-by-side) sets them all side by side, with the words that the library and
# the commands use in their place.
#
# ## Which model is mine?
#
# Start from the decision that is yours to make.
#
# | You decide | Your plant | A failure | Chapter and command |
# |---|---|---|---|
# | How much to make in each week or month, and when to maintain | One bottleneck machine, with set-ups and stock | Takes capacity | [Aghezzaf 2007](../aghezzaf2007/overview.ipynb), `lot-sizing` |
# | Which parts to maintain between jobs whose order is fixed | Many components that stop together | Costs a repair | [Zhou 2012](../zhou2012/overview.ipynb), `opportunistic` |
# | The order of the jobs | A line of machines, with PM that may interrupt a job | Is kept rare by a threshold, and not priced | [Chen 2015](../chen2015/overview.ipynb), `flowshop` |
# | The order of the jobs, and the PMs between them | One machine and one due date | Destroys the job in progress | [Hoyningen 2015](../hoyningen2015/overview.ipynb), `single-machine` |
# | What else to maintain while the machine is open | Components behind one another, running without breaks | Stops everything, and is an opportunity | [Zhou 2015](../zhou2015/overview.ipynb), `window` |
#
# Every model needs a lifetime's shape and scale. If you have failure records instead, start with the command `fit`, as the
# [case study](case_study.ipynb) does.
#
# None of the models covers parallel machines, uncertain demand or condition monitoring. [Wang (2002)](#References) and
# [de Jonge and Scarf (2020)](#References) survey the wider field.

# %% [markdown]
# ## References
#
# - Barlow, R., Hunter, L. C. (1960). Optimum preventive maintenance policies. *Operations Research*, 8, 90–100. <https://doi.org/10.1287/opre.8.1.90>
# - Chen, X., Xiao, L., Zhang, X., Xiao, W., Li, J. (2015). An Integrated Model of Production Scheduling and Maintenance Planning under Imperfect Preventive Maintenance. *Eksploatacja i Niezawodnosc – Maintenance and Reliability*, 17, 70–79.
# - de Jonge, B., Scarf, P. A. (2020). A review on maintenance optimization. *European Journal of Operational Research*, 285, 805–824. <https://doi.org/10.1016/j.ejor.2019.09.047>
# - von Hoyningen-Huene, W., Kiesmüller, G. P. (2015). Maintenance and Production Scheduling on a Single Machine with Stochastic Failures. Institut für Betriebswirtschaftslehre der Universität Kiel. <https://hdl.handle.net/10419/106608>
# - Wang, H. (2002). A survey of maintenance policies of deteriorating systems. *European Journal of Operational Research*, 139, 469–489. <https://doi.org/10.1016/S0377-2217(01)00197-7>
# - Weibull, W. (1951). A statistical distribution function of wide applicability. *Journal of Applied Mechanics*, 18, 293–297. <https://doi.org/10.1115/1.4010337>
