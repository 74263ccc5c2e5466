# %% [markdown]
# # Exercises on the foundations
#
# These exercises need only [What the papers share](foundations.ipynb). The first two are for pencil and paper, and the third uses
# the library. In the last three, which take about an hour together, you find the best PM interval yourself, for both kinds of repair.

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

import numpy as np
from scipy import integrate, optimize

from prodmaint import lifetimes, lotsizing, notebook, singlemachine
from prodmaint.lifetimes import Gamma, Lifetime, Weibull

# %% [markdown]
# The checks use `parts`, a list of lifetimes, each with the cost of a PM and that of a failure.

# %% tags=["hide-input"]
random = np.random.default_rng(seed)
parts = [(Weibull(2.5, 100), 10, 40), (Gamma(3, 50), 5, 60)]
for _ in range(3):
    drawn = Weibull(round(random.uniform(1.8, 4), 1), int(random.integers(20, 2000)))
    parts.append((drawn, int(random.integers(5, 20)), int(random.integers(50, 200))))
never_maintained = [(Weibull(1, 100), 10, 40), (Weibull(0.6, 100), 10, 40)]

# %% [markdown]
# ## By hand
#
# ### Exercise 1: an old part and a new one
#
# A part has a Weibull lifetime with shape 2 and scale 100 hours. From [the hazard](foundations.ipynb#The-hazard), find the chance that it gets
# through a job of 50 hours if it is new, and if it is 100 hours old. How many failures does each expect in that job under minimal repair?

# %% [markdown]
# **Solution.** Here $H(t) = (t / 100)^2$. The new part expects $H(50) = 0.25$ failures, and has none with the chance $e^{-0.25} = 0.78$.
# The old one expects $H(150) - H(100) = 1.25$, and has none with the chance $R(150) / R(100) = e^{-1.25} = 0.29$.
# An expected number is no probability: it can exceed 1, since a part that is repaired can fail again.

# %%
part = Weibull(2, 100)
assert math.isclose(part.cumulative_hazard(150) - part.cumulative_hazard(100), 1.25)
print(f"New: {part.survival(50):.2f}; old: {part.survival(150) / part.survival(100):.2f}")

# %% [markdown]
# ### Exercise 2: too early or too late
#
# The same part gets [minimal repair](foundations.ipynb#Minimal-repair,-or-renewal). A PM costs 10, and a failure 40. Find the best interval. By what factor does
# the cost per hour rise if the interval is $x$ times the best? If every job lasts 35 hours, should the PM come after one job or after two?

# %% [markdown]
# **Solution.** The cost per hour is $10 / T + 0.004\,T$. It is least at $T = 50$, where each term is 0.2. At $T = 50x$ the terms are $0.2 / x$ and
# $0.2\,x$, so the factor is $(x + 1/x) / 2$. One job gives $x = 0.7$ and 1.064, and two give $x = 1.4$ and 1.057. So two jobs are
# better, though 70 is further from 50 than 35 is. What counts is the ratio to the best interval.

# %%
for hours in (35, 50, 70):
    rate = lifetimes.minimal_repair_rate(Weibull(2, 100), hours, pm_cost=10, repair_cost=40)
    print(f"PM every {hours} hours: {rate:.4f} per hour")

# %% [markdown]
# ## With the library
#
# ### Exercise 3: the wrong kind of repair
#
# A planner takes the best interval for minimal repair, but in truth each failure renews the part. By what share is the true cost per hour then above
# the least possible? Use `minimal_repair_interval`, `age_replacement_interval` and `age_replacement_rate` of
# [`lifetimes`](../../book/api/lifetimes.md). An interval has the fields `age` and `cost_rate`.
#
# Then try a Weibull lifetime with shape 2.5, a PM that costs 10, and failures that cost 15, 40 and 400. When does the mistake matter?


# %%
def extra_share(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    """Return the extra cost per hour as a share of the least, such as 0.05 for 5 %."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** The interval comes from one model, and both costs from the other.


# %%
def extra_share(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    chosen = lifetimes.minimal_repair_interval(lifetime, pm_cost=pm_cost, repair_cost=failure_cost)
    costs = {"pm_cost": pm_cost, "failure_cost": failure_cost}
    paid = lifetimes.age_replacement_rate(lifetime, chosen.age, **costs)
    return paid / lifetimes.age_replacement_interval(lifetime, **costs).cost_rate - 1


for cost in (15, 40, 400):
    print(f"A failure costs {cost}: {100 * extra_share(Weibull(2.5, 100), 10, cost):.2f} % more")

# %% [markdown]
# It matters only where a failure costs little more than a PM. Where failures are dear, both models maintain so early that few
# cycles have a failure at all, and what follows one hardly counts.


# %% tags=["hide-input"]
# Run this cell to check Exercise 3.
def _by_two_papers(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    costs = {"pm_cost": pm_cost, "repair_cost": failure_cost}
    times = {"pm_duration": 0, "repair_duration": 0, "lateness_cost": 0}
    jobs = [singlemachine.Job("any", 1)]
    machine = singlemachine.Problem(jobs=jobs, lifetime=lifetime, **costs, **times)
    ages = [
        lotsizing.Maintenance(lifetime, **costs).best_interval.age,
        singlemachine.decomposition_interval(machine, 1),
    ]
    return np.divide(*singlemachine.decomposition_cost(machine, ages, 1)) - 1


notebook.check(
    extra_share,
    _by_two_papers,
    parts,
    hint="Only the interval comes from minimal repair. Both costs are those under renewal.",
    mistakes={
        "That is a percentage. Return a share.": lambda *given: 100 * _by_two_papers(*given),
        "That is the ratio of the costs, not the extra.": lambda *given: 1 + _by_two_papers(*given),
    },
    tolerance=1e-3,
)

# %% [markdown]
# ## Build the method
#
# From here on, take nothing from the library but the lifetime's own functions: `lifetime.hazard(t)` is $h(t)$,
# `lifetime.cumulative_hazard(t)` is $H(t)$, and `lifetime.survival(t)` is $R(t)$.
#
# ### Exercise 4: the cost under renewal
#
# Write the [cost per hour of age replacement](foundations.ipynb#Minimal-repair,-or-renewal). `integrate.quad(f, a, b)[0]` is the integral of `f` from `a` to `b`.


# %%
def renewal_rate(lifetime: Lifetime, pm_cost: float, failure_cost: float, age: float) -> float:
    """Return the cost per hour if the part is renewed at that age, or at a failure before it."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** It is a cycle's mean cost over its mean length.


# %%
def renewal_rate(lifetime: Lifetime, pm_cost: float, failure_cost: float, age: float) -> float:
    survived = lifetime.survival(age)
    mean_length = integrate.quad(lifetime.survival, 0, age)[0]
    return (pm_cost * survived + failure_cost * (1 - survived)) / mean_length


# %% tags=["hide-input"]
# Run this cell to check Exercise 4.
def _renewal(lifetime: Lifetime, pm_cost: float, failure_cost: float, age: float) -> float:
    return lifetimes.age_replacement_rate(lifetime, age, pm_cost=pm_cost, failure_cost=failure_cost)


notebook.check(
    renewal_rate,
    _renewal,
    [(*given, round(share * given[0].scale)) for given in parts for share in (0.5, 2)],
    hint="A cycle ends in a PM or in a failure. Do the chances of the two add up to 1?",
    mistakes={
        "A failure cuts a cycle short, so its mean length is less than the age.": (
            lambda life, pm, failure, age: (
                _renewal(life, pm, failure, age) * life.limited_mean(age) / age
            )
        ),
        "A cycle that ends in a failure has no PM to pay for.": (
            lambda life, pm, failure, age: _renewal(life, pm, pm + failure, age)
        ),
        "The two costs have each other's chances.": (
            lambda life, pm, failure, age: _renewal(life, failure, pm, age)
        ),
    },
)

# %% [markdown]
# ### Exercise 5: the best interval under minimal repair
#
# Set the derivative of [the cost per hour under minimal repair](foundations.ipynb#Minimal-repair,-or-renewal) to zero, and show that the best interval solves
#
# $$
# T\,h(T) - H(T) = \frac{c_\text{PM}}{c_\text{failure}}.
# $$
#
# Why has this at most one root if the hazard rises? Find it with `optimize.brentq(f, low, high)`, which needs an `f` whose sign differs at
# the two ends. Look no further than ten times `lifetime.scale`. If there is no root by then, take it that PM never pays.


# %%
def best_for_minimal_repair(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    """Return the best interval, or math.inf if PM never pays."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** The derivative is $\bigl(c_\text{failure}\,(T h - H) - c_\text{PM}\bigr) / T^2$. The term $T h - H$ starts at 0 and has the
# slope $T h'$, so it rises just where the hazard does, and passes each level once at most.


# %%
def best_for_minimal_repair(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    def excess(age: float) -> float:
        return age * lifetime.hazard(age) - lifetime.cumulative_hazard(age) - pm_cost / failure_cost

    oldest = 10 * lifetime.scale
    if excess(oldest) < 0:
        return math.inf
    return optimize.brentq(excess, 0, oldest)


# %% tags=["hide-input"]
# Run this cell to check Exercise 5.
def _minimal(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> lifetimes.Interval:
    return lifetimes.minimal_repair_interval(lifetime, pm_cost=pm_cost, repair_cost=failure_cost)


notebook.check(
    best_for_minimal_repair,
    lambda *given: _minimal(*given).age,
    parts + never_maintained,
    hint="Put your result into both sides of the condition. If the hazard does not rise, is there a root?",
    mistakes={
        "The two costs are swapped.": lambda life, pm, failure: _minimal(life, failure, pm).age,
        "That is the cost per hour. Return the interval.": lambda *given: (
            _minimal(*given).cost_rate
        ),
    },
    tolerance=1e-4,
)

# %% [markdown]
# ### Exercise 6: the best interval under renewal
#
# Derive such a condition for the cost of Exercise 4, and solve it in the same way. At the least value of a ratio, the ratio equals that of the
# derivatives of its numerator and its denominator. What must happen if a failure costs no more than a PM?


# %%
def best_for_renewal(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    """Return the best interval, or math.inf if PM never pays."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** The numerator has the derivative $(c_\text{failure} - c_\text{PM})\,h R$, and the denominator $R$. So at the best age, the cost per hour equals
# $(c_\text{failure} - c_\text{PM})\,h(T)$: maintain once another hour of running risks more than an hour costs on average. If a failure costs no more than a PM,
# that never happens.


# %%
def best_for_renewal(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    def excess(age: float) -> float:
        risk = (failure_cost - pm_cost) * lifetime.hazard(age)
        return risk - renewal_rate(lifetime, pm_cost, failure_cost, age)

    oldest = 10 * lifetime.scale
    if excess(oldest) < 0:
        return math.inf
    return optimize.brentq(excess, oldest / 1e6, oldest)


# %% tags=["hide-input"]
# Run this cell to check Exercise 6.
def _renewal_age(lifetime: Lifetime, pm_cost: float, failure_cost: float) -> float:
    costs = {"pm_cost": pm_cost, "failure_cost": failure_cost}
    return lifetimes.age_replacement_interval(lifetime, **costs).age


notebook.check(
    best_for_renewal,
    _renewal_age,
    [*parts, *never_maintained, (Weibull(2.5, 100), 40, 10)],
    hint="Plot `renewal_rate` against the age for this input. Has it a dip, and where?",
    mistakes={
        "That is the interval for minimal repair.": lambda *given: _minimal(*given).age,
        "A failure also spares a PM. Look at the derivative of the numerator again.": (
            lambda life, pm, failure: _renewal_age(life, pm, pm + failure)
        ),
    },
    tolerance=1e-4,
)
