# %% [markdown]
# # Zhou 2012: exercises
#
# The equations are those of [the model](model.ipynb), which is all that you need to have read. Three exercises are for pencil and paper, and one uses
# the library. In the last three, which take one or two hours together, you build the paper's decision before a job.

# %% tags=["parameters"]
seed = 0  # of the inputs that are drawn for the checks; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), seed=Number(0, 0, whole=True))
page.announce()

# An exercise's function may be defined more than once.
# ruff: noqa: F811

# %%
import itertools
from dataclasses import replace

import numpy as np
from scipy import integrate

from prodmaint import notebook, opportunistic
from prodmaint.lifetimes import Weibull
from prodmaint.opportunistic import Component, Job, Planner, Plant, Problem
from prodmaint.papers import zhou2012 as paper

example = paper.example()
after_job_2 = paper.before_job3(example)

# %% [markdown]
# The plant `after_job_2` is that of the paper's `example`, with the ages that it has after two jobs. The checks also use `drawn_plant`, whose six components
# have random lifetimes and ages, and the problem `drawn`, which gives it twelve random jobs.

# %% tags=["hide-input"]
random = np.random.default_rng(seed)
drawn_plant = Plant(
    [
        Component(
            name,
            Weibull(round(random.uniform(2, 3.5), 1), int(random.integers(50, 120))),
            pm_cost_rate=int(random.integers(5, 30)),
            repair_cost=int(random.integers(150, 400)),
            age=int(random.integers(5, 30)),
        )
        for name in "ABCDEF"
    ],
    downtime_cost=15,
    pm_duration=2,
)
drawn = Problem(drawn_plant, [Job(f"J{k}", int(random.integers(10, 40))) for k in range(1, 13)])

# %% [markdown]
# ## By hand
#
# ### Exercise 1: a plant of one component
#
# Show that under [Eq. (13)](model.ipynb#The-cost-of-a-schedule), a plant of one new component is always cheapest with no PM at all.

# %% [markdown]
# **Solution.** A cycle of length $t$ costs $c_j(t)\,(t + \tau^p)$, its stop included. That is at least $c_j\,t$, since
# $c_j$ is the least value of $c_j(t)$. The tail costs exactly $c_j$ per hour. So every schedule costs at
# least $c_j T$, which is what no PM costs. [Beyond the paper](beyond.ipynb#A-loophole-in-Eq.-13) closes this loophole.

# %% [markdown]
# ### Exercise 2: why advance at all?
#
# From [Eqs. (5) and (6)](model.ipynb#Moving-one-PM), show that $C^M - C^P < 0$ for every PM that is advanced. Why then is a PM ever advanced?

# %% [markdown]
# **Solution.** For $t < T^o_j$ the hazard is below its value at $T^o_j$, so $C^c_j h_j(t) < c_j \le c_j(t)$. Integrating
# from $T^n_j$ to $T^o_j$ gives $C^M < C^P$. The PM cannot stay where it is, so what counts is whether
# postponing loses more, and whether advancing saves a stop.

# %% [markdown]
# ### Exercise 3: a rush order
#
# After job 2 of the example, the plant stands still for PM, and a rush order of 15 hours takes the place of job 3. The components have the ages and intervals
# below. Which fall due, and what do you expect [the paper's method](model.ipynb#Moving-all-PMs-of-a-job) to do with them?

# %%
for part in after_job_2.components:
    print(f"{part.name}: age {part.age:2.0f}, interval {after_job_2.intervals[part.name].age:.1f}")

# %% [markdown]
# **Solution.** The oldest components are 33 hours old and will reach 48, which passes only the interval of component 1.
# The plant stands still anyway, so that PM is advanced: postponing it would take a stop of its own.

# %%
advanced, postponed = Planner(after_job_2, stopped=True).step(15)
assert (advanced, postponed) == (("1",), ())
print(f"Advance {advanced}, postpone {postponed}")

# %% [markdown]
# ## With the library
#
# ### Exercise 4: from decisions to a schedule
#
# A [`Planner(plant, epsilon=...)`](model.ipynb#One-job-at-a-time) is told of one job at a time. Its `step(duration)` returns the names of the components to maintain before
# that job, and those to maintain after it. Take a planner through `problem.jobs`, and price its decisions with
# [`opportunistic.evaluate(problem, schedule)`](../../book/api.md). A schedule gives, for each component's name, the list of the stops at which
# it gets PM. Stop $k$ is the end of job $k$, and stop 0 comes before the first job.
#
# Does grouping cost the example anything? Try an $\varepsilon$ of 0, 0.15 and 1.


# %%
def cost_of_planner(problem: Problem, epsilon: float) -> float:
    """Return the total cost of the schedule that the paper's method makes."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** A PM that is advanced goes to the stop before its job, and one that is postponed to the stop after it.


# %%
def cost_of_planner(problem: Problem, epsilon: float) -> float:
    planner = Planner(problem.plant, epsilon=epsilon)
    schedule = {component.name: [] for component in problem.plant.components}
    for k, job in enumerate(problem.jobs, 1):
        advanced, postponed = planner.step(job.duration)
        for name in advanced:
            schedule[name].append(k - 1)
        for name in postponed:
            schedule[name].append(k)
    return opportunistic.evaluate(problem, schedule).objective


for width in (0, 0.15, 1):
    print(f"epsilon = {width}: {cost_of_planner(example, width):.1f}")

# %% [markdown]
# It does here. Without groups, a decision has more alternatives, and saves at least as much. That proves nothing for a whole schedule, though, since the method does not look beyond the next job.

# %% tags=["hide-input"]
# Run this cell to check Exercise 4.
notebook.check(
    cost_of_planner,
    lambda problem, width: opportunistic.solve(problem, method="paper", epsilon=width).objective,
    [(problem, width) for problem in (example, drawn) for width in (0.15, 0, 1)],
    hint="Use one planner for all jobs. Job 1 lies between stops 0 and 1.",
    mistakes={
        "Your planner does not get `epsilon`.": (
            lambda problem, _: opportunistic.solve(problem, method="paper").objective
        ),
    },
)

# %% [markdown]
# ## Build the method
#
# From here on, take from the library only each component's own optimum: `plant.intervals[name].age` is $T^o_j$. [The table of symbols](model.ipynb) names the other
# fields of a plant and of its `components`. A component's age is its `age`, and $H_j(t)$ is its `lifetime.cumulative_hazard(t)`.
#
# ### Exercise 5: moving one PM
#
# Write the net saving $C^M - C^P$, from [Eqs. (5) and (6)](model.ipynb#Moving-one-PM) with [Eq. (7)](model.ipynb#One-component-alone).
# `integrate.quad(f, a, b)[0]` is the integral of `f` from `a` to `b`.


# %%
def net_saving(plant: Plant, name: str, age: float) -> float:
    """Return what that component saves by a PM at that age, and not at its own interval."""
    # The component is next(each for each in plant.components if each.name == name).
    raise NotImplementedError


# %% [markdown]
# **Solution.** Both integrals run from the new age to the original one, so their signs look after themselves.


# %%
def net_saving(plant: Plant, name: str, age: float) -> float:
    component = next(each for each in plant.components if each.name == name)
    failures, original = component.lifetime.cumulative_hazard, plant.intervals[name].age
    pm_cost = (plant.downtime_cost + component.pm_cost_rate) * plant.pm_duration

    def rate(t: float) -> float:  # Eq. (7)
        return (pm_cost + component.repair_cost * failures(t)) / (t + plant.pm_duration)

    repairs = component.repair_cost * (failures(original) - failures(age))  # Eq. (5)
    return repairs - integrate.quad(rate, age, original)[0]  # Eq. (6)


# %% tags=["hide-input"]
# Run this cell to check Exercise 5.
def _saving(plant: Plant, name: str, age: float) -> opportunistic.Saving:
    return opportunistic.saving(plant, {each.name: each for each in plant.components}[name], age)


notebook.check(
    net_saving,
    lambda *given: _saving(*given).net,
    [
        (plant, name, age)
        for plant, name in [(after_job_2, "2"), (after_job_2, "7"), (drawn_plant, "C")]
        for age in (20, 110)
    ],
    hint="In Eq. (7), a PM pays for the downtime and for its work, and the cycle's length includes the stop.",
    mistakes={
        "The sign is wrong. Both integrals run from the new age to the original one.": (
            lambda *given: -_saving(*given).net
        ),
        "The penalty is to be taken off.": lambda *given: sum(_saving(*given)),
        "Eq. (6) integrates the curve of Eq. (7), and not its least value.": (
            lambda plant, name, age: (
                _saving(plant, name, age).repairs
                - plant.intervals[name].cost_rate * (plant.intervals[name].age - age)
            )
        ),
    },
    tolerance=1e-5,
)

# %% [markdown]
# ### Exercise 6: the groups
#
# Find the components that [fall due](model.ipynb#One-job-at-a-time) in the next job, and group them by [Eq. (11)](model.ipynb#Grouping).


# %%
def due_groups(plant: Plant, duration: float, epsilon: float) -> list[list[str]]:
    """Return the names in each group. The group with the shortest intervals comes first."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** Each component is held against the first of the latest group.


# %%
def due_groups(plant: Plant, duration: float, epsilon: float) -> list[list[str]]:
    interval = {name: best.age for name, best in plant.intervals.items()}
    due = [each.name for each in plant.components if each.age + duration > interval[each.name]]
    groups = []
    for name in sorted(due, key=interval.get):
        if groups and interval[name] <= (1 + epsilon) * interval[groups[-1][0]]:
            groups[-1].append(name)
        else:
            groups.append([name])
    return groups


# %% tags=["hide-input"]
# Run this cell to check Exercise 6.
def _groups(plant: Plant, duration: float, epsilon: float) -> list[set[str]]:
    return [set(group) for group in Planner(plant, epsilon=epsilon).consider(duration).groups]


notebook.check(
    due_groups,
    _groups,
    [
        (plant, duration, width)
        for plant in (after_job_2, drawn_plant)
        for duration, width in [(39, 0.15), (70, 0.15), (70, 0), (150, 0.3), (1, 0.15)]
    ],
    hint="Sort the due components by interval. Hold each against the first of its group, and not against its neighbour.",
    mistakes={
        "Only a component that would pass its interval in this job is due.": (
            lambda plant, _, width: _groups(plant, 1e4, width)
        ),
    },
)

# %% [markdown]
# ### Exercise 7: the decision
#
# Try every way to advance some groups and postpone the others, value each by [Eqs. (9) and (10)](model.ipynb#Moving-all-PMs-of-a-job) as they stand there, and take the best.
# `itertools.product((True, False), repeat=n)` gives all choices for `n` groups. If nothing is due, nothing is saved.


# %%
def decide(plant: Plant, duration: float, epsilon: float, stopped: bool) -> tuple:
    """Return the names to advance, the names to postpone, and the saving of Eq. (9).

    `stopped` says whether the plant stops before this job anyway.
    """
    raise NotImplementedError


# %% [markdown]
# **Solution.** A PM that is advanced comes at the component's present age, and one that is postponed comes a job later.


# %%
def decide(plant: Plant, duration: float, epsilon: float, stopped: bool) -> tuple:
    groups = due_groups(plant, duration, epsilon)
    if not groups:
        return [], [], 0
    ages = {component.name: component.age for component in plant.components}
    if_advanced = {name: net_saving(plant, name, age) for name, age in ages.items()}
    if_postponed = {name: net_saving(plant, name, age + duration) for name, age in ages.items()}
    alternatives = []
    for choices in itertools.product((True, False), repeat=len(groups)):
        early = [name for group in itertools.compress(groups, choices) for name in group]
        late = [name for group in groups for name in group if name not in early]
        eta, mu = int(stopped), int(not late)
        stops_saved = len(early) + len(late) - 2 + eta + mu  # Eq. (10)
        saving = stops_saved * plant.downtime_cost * plant.pm_duration
        saving += sum(map(if_advanced.get, early)) + sum(map(if_postponed.get, late))
        alternatives.append((early, late, saving))
    return max(alternatives, key=lambda alternative: alternative[2])


# %% [markdown]
# This takes a time that doubles with each group. [Beyond the paper](beyond.ipynb#The-decision-needs-no-enumeration) shows that three alternatives are enough.


# %% tags=["hide-input"]
# Run this cell to check Exercise 7.
def _best(plant: Plant, duration: float, epsilon: float, stopped: bool, **options: bool) -> tuple:
    best = Planner(plant, epsilon=epsilon, stopped=stopped, **options).consider(duration).best()
    return set(best.advance), set(best.postpone), best.total_saving


cheap_stops = replace(after_job_2, downtime_cost=1)
notebook.check(
    decide,
    _best,
    [
        (plant, duration, width, stopped)
        for plant in (after_job_2, cheap_stops, drawn_plant)
        for duration, width in [(39, 0.15), (15, 0.15), (60, 0), (1, 0.15)]
        for stopped in (True, False)
    ],
    hint="In Eq. (10), m counts components and not groups, and μ is 1 if nothing is postponed. "
    "A postponed PM comes a job later. With nothing due, the saving is 0.",
    mistakes={
        "η is 1 if the plant stops anyway, and 0 if not.": (
            lambda plant, duration, width, stopped: _best(plant, duration, width, not stopped)
        ),
        "You have mended the slip in Eq. (10). The paper's method keeps it.": (
            lambda *given: _best(*given, correct_eq10=True)
        ),
    },
    tolerance=1e-5,
)
