# %% [markdown]
# # Chen 2015: exercises
#
# The equations are those of [the model](model.ipynb), which is all that you need for any exercise but the second. Two exercises are for pencil and paper, and one uses
# the library. In the last four, which take about two hours together, you build the paper's method, from the cycles to the search.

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
import math
from dataclasses import replace
from random import Random

from prodmaint import flowshop, notebook
from prodmaint.flowshop import Job, Machine, Problem
from prodmaint.lifetimes import Weibull
from prodmaint.papers import chen2015 as paper

example = paper.example()

# %% [markdown]
# Besides the paper's `example`, the checks use a line of three machines, `lathe`, `mill` and `grinder`. On it, `shop_a`, `shop_b` and `shop_c` each have
# seven random jobs, named A to G. `small_a`, `small_b` and `small_c` have only their first four.

# %% tags=["hide-input"]
_stops = {"pm_duration": 4, "pm_cost": 20, "replacement_duration": 11, "replacement_cost": 90}
lathe = Machine("lathe", Weibull(2, 100), threshold=0.77, cycles_per_life=3, **_stops)
mill = Machine("mill", Weibull(3, 60), threshold=0.8, cycles_per_life=2, **_stops)
grinder = Machine("grinder", Weibull(1.6, 90), threshold=0.85, cycles_per_life=4, **_stops)
_chance = Random(seed)


def _job(name: str) -> Job:
    times = [_chance.randint(5, 40) for _ in range(3)]
    due, cost = _chance.randint(50, 160), _chance.randint(1, 9)
    return Job(name, times, due=due, tardiness_cost=cost, unit_value=5)


shop_a, shop_b, shop_c = (
    Problem([_job(name) for name in "ABCDEFG"], [lathe, mill, grinder]) for _ in range(3)
)
small_a, small_b, small_c = (replace(each, jobs=each.jobs[:4]) for each in (shop_a, shop_b, shop_c))

# %% [markdown]
# ## By hand
#
# ### Exercise 1: where the cycles settle
#
# Take a Weibull lifetime of shape 2, [reading (B)](model.ipynb#Imperfect-PM) with $b_i = 1$, and no flooring. By [Eq. (5)](model.ipynb#The-length-of-a-cycle), to what length do
# the cycles settle, as a share of $T_1$?

# %% [markdown]
# **Solution.** Eq. (5) becomes $(a T_i + T_{i+1})^2 - (a T_i)^2 = T_1^2$. At a fixed point $T$ this is
# $(1 + 2a)\,T^2 = T_1^2$, so $T / T_1 = 1 / \sqrt{1 + 2a}$. Under (B) the age shift alone never wears a
# machine out. Under (A) the age grows without limit, and the cycles shrink to nothing.

# %%
no_rise = replace(shop_a, age_reduction=0.1, hazard_increase=0, floor_cycles=False)
lengths = flowshop.cycle_lengths(no_rise, "lathe", 30)
assert math.isclose(lengths[-1] / lengths[0], 1 / math.sqrt(1.2))
print(f"With a = 0.1, they settle at {lengths[-1] / lengths[0]:.3f} of the first.")

# %% [markdown]
# ### Exercise 2: stops by the calendar
#
# Suppose that stops fell due by the calendar, and not by operating time. Which part of our [exact method](beyond.ipynb#Branch-and-bound) would fail?

# %% [markdown]
# **Solution.** The stops made so far would depend on the idle time, and so on the order. A small lag could then push
# a job into a stop and grow by its whole duration, so [Eq. (F)](beyond.ipynb#Dominance) would hold only for $\Delta = 0$. The number
# of stops, and with it their cost, would depend on the sequence as well.

# %% [markdown]
# ## With the library
#
# ### Exercise 3: the price of haste
#
# How much profit does a shop lose if its jobs are sequenced for the least makespan? Several sequences may tie for that, so take the most profitable of them.
# Of [`flowshop`](../../book/api/flowshop.md), use `solve`, `evaluate` and `optimal_sequences`, which gives every optimal sequence.
# `replace(shop, objective="makespan")` is the same shop with the other objective.
#
# Can a sequence of the paper's example have both the least makespan and the most profit?


# %%
def price_of_haste(shop: Problem) -> float:
    """Return the most profit, less the most that a sequence with the least makespan earns."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** It cannot. Even the best of the fastest sequences earns less than the optimum, since the makespan takes no account of due dates.


# %%
def price_of_haste(shop: Problem) -> float:
    fastest = flowshop.optimal_sequences(replace(shop, objective="makespan"))
    profit = max(flowshop.evaluate(shop, sequence).objective for sequence in fastest)
    return flowshop.solve(shop).objective - profit


loss = price_of_haste(example)
assert loss > 0
print(f"The example loses {loss:,.0f}.")


# %% tags=["hide-input"]
# Run this cell to check Exercise 3.
def _by_enumeration(shop: Problem) -> float:
    sequences = itertools.permutations(job.name for job in shop.jobs)
    results = [flowshop.evaluate(shop, sequence) for sequence in sequences]
    ranked = sorted((result.plan.makespan, -result.objective) for result in results)
    return ranked[0][1] - min(cost for _, cost in ranked)


_alike = [replace(job, times=[20, 20, 20]) for job in small_a.jobs]
all_tied = replace(small_a, jobs=_alike)
notebook.check(
    price_of_haste,
    _by_enumeration,
    [(small_a,), (small_b,), (small_c,), (all_tied,)],
    hint="Value every sequence that ties for the least makespan, in the shop whose objective is profit.",
    mistakes={"The sign is wrong: a loss is positive.": lambda shop: -_by_enumeration(shop)},
)

# %% [markdown]
# ## Build the method
#
# From here on, call no function of `flowshop`. [The table of symbols](model.ipynb) names the fields of a machine and of a job. Every lifetime is Weibull, with
# `machine.lifetime.shape` and `.scale`.
#
# ### Exercise 4: the cycles
#
# Write the lengths of a machine's cycles, from [Eqs. (C) and (20)](model.ipynb#The-length-of-a-cycle). Take $a = 0.1$, with
# [Eq. (19) and reading (B)](model.ipynb#Imperfect-PM).


# %%
def cycle_lengths(machine: Machine, count: int) -> list[int]:
    """Return the lengths of the first cycles, as if the machine were never replaced."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** Each cycle sets the age and the factor for the next.


# %%
def cycle_lengths(machine: Machine, count: int) -> list[int]:
    shape, scale = machine.lifetime.shape, machine.lifetime.scale
    lengths, age, factor = [], 0, 1
    for i in range(1, count + 1):
        failures = (age / scale) ** shape - math.log(machine.threshold) / factor
        lengths.append(math.floor(scale * failures ** (1 / shape) - age))  # Eqs. (C) and (20)
        age, factor = 0.1 * lengths[-1], 1 + 0.1 * (i - 1)  # Eqs. (B) and (19)
    return lengths


# %% tags=["hide-input"]
# Run this cell to check Exercise 4.
def _lengths(machine: Machine, count: int, **options: float) -> tuple[float, ...]:
    shop = Problem([Job("any", [1], due=0)], [machine], **options)
    return flowshop.cycle_lengths(shop, machine.name, count)


paper_m5 = example.machines[4]
notebook.check(
    cycle_lengths,
    _lengths,
    [(lathe, 6), (mill, 4), (grinder, 8), (paper_m5, 9), (lathe, 1)],
    hint="The first PM has b₁ = 1, so the factor first acts in cycle 3. Round down, and go on from the rounded length.",
    mistakes={
        "Eq. (20) rounds each length down.": lambda *given: _lengths(*given, floor_cycles=False),
        "That is reading (A). In (B), only the latest PM counts.": (
            lambda *given: _lengths(*given, accumulate=True)
        ),
        "The factor of Eq. (19) is missing.": lambda *given: _lengths(*given, hazard_increase=0),
    },
)

# %% [markdown]
# ### Exercise 5: one machine's timetable
#
# Jobs reach a machine at given times, and it does them in that order. Find when each leaves, by [the rules of the timetable](model.ipynb#The-timetable).
# You may use Eq. (E), or just follow the clock. The stop that ends cycle number `machine.cycles_per_life` is a replacement, and the cycles then start again from $T_1$.


# %%
def leaving_times(machine: Machine, arrivals: list[float], times: list[float]) -> list[float]:
    """Return when each job leaves, given when it arrives and how long the machine works on it."""
    # Keep the clock, the number of the cycle, and the work that is left in that cycle.
    raise NotImplementedError


# %% [markdown]
# **Solution.** A job is done in pieces, each up to its own end or to that of a cycle. Its leaving time is noted before any stop that falls due just then.


# %%
def leaving_times(machine: Machine, arrivals: list[float], times: list[float]) -> list[float]:
    lengths = cycle_lengths(machine, machine.cycles_per_life)
    stops = [machine.pm_duration] * (len(lengths) - 1) + [machine.replacement_duration]
    clock, cycle, room, ends = 0, 0, lengths[0], []
    for arrival, work in zip(arrivals, times, strict=True):
        clock = max(clock, arrival)
        while work > 0:
            piece = min(work, room)
            clock, work, room = clock + piece, work - piece, room - piece
            if work == 0:
                ends.append(clock)
            if room == 0:
                clock += stops[cycle]
                cycle = (cycle + 1) % len(lengths)
                room = lengths[cycle]
    return ends


# %% tags=["hide-input"]
# Run this cell to check Exercise 5.
def _leaving(machine: Machine, arrivals: list[float], times: list[float]) -> list[float]:
    gaps = [later - earlier for earlier, later in itertools.pairwise([0, *arrivals])]
    jobs = [Job(str(m), pair, due=0) for m, pair in enumerate(zip(gaps, times, strict=True))]
    result = flowshop.evaluate(Problem(jobs, [Machine("feed"), machine]), [j.name for j in jobs])
    return [delivery.end for delivery in result.plan.deliveries]


notebook.check(
    leaving_times,
    _leaving,
    [
        (lathe, [0, 0, 0], [30, 30, 30]),
        (lathe, [5, 60, 70], [30, 30, 30]),
        (lathe, [0, 0], [51, 10]),
        (lathe, [0, 70], [51, 10]),
        (mill, [0, 10, 200], [20, 95, 40]),
        (grinder, [10, 20, 90, 95], [int(job.times[2]) + 20 for job in small_a.jobs]),
    ],
    hint="A machine ages only while it works, and one job may meet several stops. A stop that falls due "
    "just as a job ends starts at once, and does not delay that job.",
    mistakes={
        "A job cannot start before it arrives.": (
            lambda machine, arrivals, times: _leaving(machine, [0] * len(arrivals), times)
        ),
        "The last stop of a life takes the `replacement_duration`.": (
            lambda machine, *jobs: _leaving(
                replace(machine, replacement_duration=machine.pm_duration), *jobs
            )
        ),
        "This machine is replaced after `cycles_per_life` cycles.": (
            lambda machine, *jobs: _leaving(replace(machine, cycles_per_life=99), *jobs)
        ),
    },
)

# %% [markdown]
# ### Exercise 6: the penalty of a sequence
#
# Only the last term of [the profit (9)](model.ipynb#The-profit) depends on the sequence. Pass the jobs down `shop.machines`, and compute that term.


# %%
def penalty(shop: Problem, sequence: list[str]) -> float:
    """Return the cost of tardiness, as a positive number. The sequence has the jobs' names."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** The jobs reach a machine when they leave the one before.


# %%
def penalty(shop: Problem, sequence: list[str]) -> float:
    by_name = {job.name: job for job in shop.jobs}
    jobs = [by_name[name] for name in sequence]
    ends = [0] * len(jobs)
    for k, machine in enumerate(shop.machines):
        ends = leaving_times(machine, ends, [job.times[k] for job in jobs])
    return sum(
        job.tardiness_cost * max(0, end - job.due) for job, end in zip(jobs, ends, strict=True)
    )


# %% tags=["hide-input"]
# Run this cell to check Exercise 6.
def _penalty(shop: Problem, sequence: list[str]) -> float:
    return -flowshop.evaluate(shop, sequence).breakdown["tardiness"]


_orders = ["ABCDEFG", "GFEDCBA", "CAFBGDE"]
notebook.check(
    penalty,
    _penalty,
    [(shop, list(order)) for shop in (shop_a, shop_b, shop_c) for order in _orders],
    hint="A job arrives at a machine when it leaves the one before. One that is early earns nothing.",
    mistakes={
        "Each job's tardiness has its own `tardiness_cost`.": (
            lambda *given: flowshop.evaluate(*given).plan.tardiness
        ),
        "Take the jobs in the order of `sequence`.": lambda shop, _: _penalty(
            shop, list("ABCDEFG")
        ),
    },
)

# %% [markdown]
# ### Exercise 7: clonal selection
#
# Write the core of [the paper's search](model.ipynb#The-paper's-searches). We leave out recombination, suppression and density, and take a smaller population.
# Start from 20 random sequences, and repeat these steps 60 times:
#
# 1. Find each sequence's affinity by Eq. (13), with the negative of its penalty for $p$. If all tie, give each the affinity 1.
# 2. Share 40 clones among them by Eq. (17).
# 3. Mutate each clone at two random positions, in one of three ways: exchange the jobs there, invert the part between, or shift one job to the other's place.
# 4. Keep the 8 best different sequences among the population and the clones, and add 12 random ones.
#
# The check holds your result against the proved optimum. A search can miss that by bad luck, though with seven jobs it seldom does.


# %%
def clonal_selection(shop: Problem, seed: int) -> float:
    """Return the least penalty that the search finds."""
    # With chance = Random(seed), chance.sample(things, n) draws n different things in random order.
    raise NotImplementedError


# %% [markdown]
# **Solution.** The population is a dict from each sequence to its penalty, so no sequence is in it twice.


# %%
def mutated(sequence: tuple[str, ...], chance: Random) -> tuple[str, ...]:
    clone = list(sequence)
    here, there = chance.sample(range(len(clone)), 2)
    way = chance.choice(["exchange", "invert", "shift"])
    if way == "exchange":
        clone[here], clone[there] = clone[there], clone[here]
    elif way == "invert":
        part = slice(min(here, there), max(here, there) + 1)
        clone[part] = reversed(clone[part])
    else:
        clone.insert(there, clone.pop(here))
    return tuple(clone)


def clonal_selection(shop: Problem, seed: int) -> float:
    chance, names = Random(seed), [job.name for job in shop.jobs]

    def newcomers(count: int) -> dict[tuple[str, ...], float]:
        sequences = [tuple(chance.sample(names, len(names))) for _ in range(count)]
        return {sequence: penalty(shop, sequence) for sequence in sequences}

    population = newcomers(20)
    for _ in range(60):
        best, worst = min(population.values()), max(population.values())
        affinities = {  # Eq. (13)
            sequence: (worst - cost) / (worst - best) if worst > best else 1
            for sequence, cost in population.items()
        }
        for sequence, affinity in affinities.items():
            for _ in range(round(40 * affinity / sum(affinities.values()))):  # Eq. (17)
                clone = mutated(sequence, chance)
                population[clone] = penalty(shop, clone)
        survivors = sorted(population, key=population.get)[:8]
        population = {sequence: population[sequence] for sequence in survivors} | newcomers(12)
    return min(population.values())


# %% tags=["hide-input"]
# Run this cell to check Exercise 7.
notebook.check(
    clonal_selection,
    lambda shop, _: -flowshop.solve(shop, method="exact").breakdown["tardiness"],
    [(shop_a, 1), (shop_b, 2), (shop_c, 3)],
    hint="The least penalty has the affinity 1. Mutate a copy, and keep the best from one round to the next. "
    "If other seeds reach the optimum, this was bad luck: add some rounds.",
)
