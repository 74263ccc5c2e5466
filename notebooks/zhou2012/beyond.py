# %% [markdown]
# # Zhou 2012: beyond the paper
#
# Nothing on this page is from [Zhou et al. (2012)](#References). We make the paper's decision in linear time, find the
# schedule that no method can beat, and measure what is lost by seeing only a few jobs ahead. The symbols and the
# numbered equations are those of the [model](model.ipynb).

# %% tags=["parameters"]
seed = 0  # of the first random plant; a whole number from 0 up
plants = 100  # random plants for each comparison of the methods; a whole number from 2 up
jobs = 60  # on each of them; a whole number from 1 up
rolling_plants = 30  # plants for the rolling horizon; a whole number from 2 up
# jobs seen by the rolling horizon; a list of rising whole numbers from 1 to 17
lookaheads = [1, 2, 3, 5]

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    seed=Number(0, 0, whole=True),
    plants=Number(100, 2, whole=True),
    jobs=Number(60, 1, whole=True),
    rolling_plants=Number(30, 2, whole=True),
    lookaheads=Number([1, 2, 3, 5], 1, 17, whole=True),
)
page.announce()

# %%
import itertools
from dataclasses import replace

import numpy as np
import pandas as pd

from prodmaint import notebook, opportunistic, plots, studies
from prodmaint.lifetimes import Weibull
from prodmaint.papers import zhou2012 as paper

problem = paper.example()
plant = problem.plant

# %% [markdown]
# ## The decision needs no enumeration
#
# By Eq. (10), the downtime saving depends only on whether anything is advanced and whether anything is
# postponed. Among all alternatives that do both it is the same, and the rest of Eq. (9) is a sum with
# one term for each component. Such a sum is largest when each component takes its own better option.
# If those choices are all alike, they use one stop, which saves at least as much downtime. So the best
# of all $2^m$ alternatives is one of three:
#
# 1. advance everything;
# 2. postpone everything;
# 3. let each component choose for itself.
#
# That takes $O(m)$ steps, and `Decision.best` does just this. The grouping of Eq. (11) is therefore not
# needed. It only removes alternatives, and `epsilon=0` turns it off.
#
# **Example.** The plant is stopped, a stop costs 20, and three PMs are due. Their net savings are $-2$, $-15$ and $-30$ if
# advanced, and $-12$, $-4$ and $-5$ if postponed. Advancing all saves three stops: $60 - 47 = 13$. Postponing all saves two:
# $40 - 21 = 19$. If each chooses for itself, only the first is advanced, and two stops are saved: $40 - 2 - 4 - 5 = 29$. That is
# the best of all eight alternatives.
#
# As a check, we draw a larger plant with random ages, and compare the best of the three with the best of all
# its alternatives.

# %% tags=["hide-input"]
three = opportunistic.Decision(
    [("A",), ("B",), ("C",)],
    *(
        {n: opportunistic.Saving(v, 0) for n, v in zip("ABC", net, strict=True)}
        for net in ([-2, -15, -30], [-12, -4, -5])
    ),
    stopped=True,
    stop_cost=20,
    correct_eq10=False,
)
assert three.best().total_saving == max(each.total_saving for each in three.alternatives()) == 29

random = np.random.default_rng(seed)
large = paper.random_example(seed, components=14).plant
aged = replace(large, components=[replace(c, age=random.uniform(20, 45)) for c in large.components])
decision = opportunistic.Planner(aged, epsilon=0).consider(50)
savings = [split.total_saving for split in decision.alternatives()]
assert np.isclose(decision.best().total_saving, max(savings))
print(
    f"Best of three: {decision.best().total_saving:.3f}. Best of {len(savings)}: {max(savings):.3f}."
)

# %% [markdown]
# ## The exact optimum
#
# If the whole job list is known, we can minimise Eq. (13) itself. See a component's schedule as a *path*. It starts at time 0,
# steps from each of its PMs to the next, and ends at the horizon. A step from stop $k$ to stop $l$ is one cycle, and costs
#
# $$
# g_{jkl} = c^p_j \tau^p + C^c_j H_j(t_l - t_k). \tag{A}
# $$
#
# The last step, to the horizon, costs the tail. Let $x_{jkl} = 1$ if component $j$ takes a step, and $y_l = 1$ if the plant
# stops at $t_l$. Each component leaves its start once. It leaves a stop as often as it arrives there, and it can do so only if the plant stops:
#
# $$
# \min \sum_{j,k,l} g_{jkl}\,x_{jkl} + c^s \tau^p \sum_l y_l
# \quad\text{subject to}\quad
# \sum_{k < l} x_{jkl} = \sum_{k > l} x_{jlk} \le y_l. \tag{B}
# $$
#
# This is a mixed-integer program, that of [Gustavsson et al. (2014)](#References). Once the stops are chosen, each component is alone and takes its
# cheapest path through them. So only the $y_l$ need be declared whole.
#
# ### Lagrangian relaxation
#
# A general solver can take (B) as it is, but there is a quicker way. All that ties the components together is that they
# share the cost of a stop, so we undo that tie. Split the cost of each stop among the components, as *tolls*
# $\lambda_{jl} \ge 0$ with $\sum_j \lambda_{jl} = c^s \tau^p$, and let a component pay its toll only where it is maintained.
# The components are now independent. The least cost $D_{jl}$ up to a PM at stop $l$ follows from the PM before it:
#
# $$
# D_{jl} = \lambda_{jl} + \min_{k < l}\,(D_{jk} + g_{jkl}), \qquad D_{j0} = 0. \tag{C}
# $$
#
# The horizon is one more such step, with no toll. In any real schedule, the tolls paid at a stop add up to at most its cost.
# So the components' cheapest paths together cost no more than the optimum: they are a *lower bound*. This is *Lagrangian
# relaxation* ([Fisher (1981)](#References)) of the link to $y_l$ in (B), and the tolls are its *multipliers*. A schedule that costs no more than the bound is proved best.
#
# ### Dual ascent
#
# Any tolls give a bound, and we want the highest. *Dual ascent* raises it by improving a few multipliers at a time:
# here, those of one stop $l$, while the other stops' tolls stay fixed.
#
# Let $v_j$ be what stop $l$ would save component $j$ if it were free. The component uses the stop if its toll is less
# than that, and then gains the difference. So the bound is a constant less $\sum_j \max(0, v_j - \lambda_{jl})$, and good
# tolls leave these gains small. Any part of a toll above $v_j$ is wasted, since the component then stays away. The best
# tolls therefore take the same amount $\delta$ off every saving:
#
# $$
# \lambda_{jl} = \max(0,\; v_j - \delta), \qquad \text{with } \delta \text{ such that } \sum_j \lambda_{jl} = c^s \tau^p. \tag{D}
# $$
#
# If $\delta \ge 0$, nothing is wasted. If $\delta < 0$, no component gains from the stop. Either way, no other split gives a higher bound.
# Eq. (D) is the projection of the savings onto a simplex.
#
# **Example.** A stop costs 20, and would save two components 30 and 4, so it is worth 14. Under equal tolls the first gains
# 20 and the second stays away: the bound promises a gain of 20. Eq. (D) has $\delta = 10$ and the tolls 20 and 0. The gains are
# now 10 and 4, and the bound is exact.
#
# We sweep along the stops, apply (D) at each, and repeat. That gives a bound, but not yet a schedule. To get one, a
# *primal heuristic* stops the plant wherever the components' savings $v_j$ together exceed the cost of a stop.
#
# ### Smoothing
#
# A component may have two equally cheap paths through different stops. Raising either toll alone then changes nothing, since it
# takes the other path, and the sweeps stall below the best bound. The remedy is to smooth the minimum in (C), as in
# [Nesterov (2005)](#References). For costs $z_1, \dots, z_n$ and a *temperature* $\theta > 0$, the *soft minimum* is
#
# $$
# \operatorname{softmin}(z) = -\theta \ln \sum_{i=1}^{n} e^{-z_i / \theta}. \tag{E}
# $$
#
# The sum lies between its largest term and $n$ times that, so the soft minimum lies at most $\theta \ln n$ below the true one. But it
# answers to every cost. At $\theta = 1$, two paths of cost 10 give 9.31. Raise one to 11, and it moves to 9.69, while the true minimum
# stays at 10. We sweep with (E) in place of the minimum, and lower $\theta$ from round to round, so that it comes ever closer to
# the true one. That only proposes tolls. The bound is always taken from (C) itself, so it stays valid.
#
# ### Labels and dominance
#
# Even the best tolls may leave a gap, because under them the components need not agree on the stops. To close it, we decide the
# stops one after another, from the first to the last. A *label* is one choice of the stops so far. Their number doubles at every
# stop, but two tests remove nearly all of them. This is dynamic programming, in the form known as a *labelling algorithm*.
#
# A label need not fix which components use its stops. It holds the number $n$ of stops made, and a cost $f_{jm}$ for each component $j$ and each
# place $m$ for its next PM, which is a later stop or the horizon. That is the cost of the component's cheapest path to $m$ through the label's stops,
# without tolls. If the plant passes stop $l$ by, that place just drops out. If it stops there, $n$ rises by 1, and a new way to each later place opens:
#
# $$
# f_{jm} \leftarrow \min(f_{jm},\; f_{jl} + g_{jlm}). \tag{F}
# $$
#
# **The first test is a bound.** Let $R_{jm}$ be the cost of the cheapest path from $m$ to the horizon under the tolls, the toll at $m$ included. It comes from
# (C), run backwards. The label's own stops are paid in full and the later ones by tolls, so no schedule that begins like the label costs less than
#
# $$
# c^s \tau^p\,n + \sum_j \min_m\,(f_{jm} + R_{jm}). \tag{G}
# $$
#
# We drop the label if that reaches the cost of the best schedule in hand. We also ignore a place $m$ of component $j$ if the sum would reach that cost with it.
#
# **The second test compares two labels.** Take any way to finish the label $(n', f')$, and finish $(n, f)$ in the same way, with the same later
# stops and PMs. The two schedules differ only in their stops so far, and in how each component reaches its next PM. We do not know
# where that is, so we take the worst place for each component. The label $(n, f)$ *dominates* the other if even then it costs no more:
#
# $$
# c^s \tau^p\,(n - n') + \sum_j \max_m\,(f_{jm} - f'_{jm}) \le 0. \tag{H}
# $$
#
# The maximum is over the places that the first test has left to $(n', f')$. A dominated label is dropped.
#
# **Example.** A stop costs 20, and two places are left. A label with three stops has the costs 30 and 40 for one component, and 10 and 10 for the other. A label
# with four stops has 30 and 30, and 10 and 5. The left of (H) is $-20 + 10 + 5 = -5$. Whatever comes next, the fourth stop saves at most 15 of the 20 that
# it costs, and so the second label goes.
#
# The test is strong because a plant forgets. A few cycles on, it hardly matters where the early stops were, and labels that differ only in those are easy to compare.
#
# After the last stop, (G) is a schedule's exact cost, and the least is the optimum. If more labels remain than there is room for, we keep those
# with the lowest bounds, which makes a *beam search*. It often finds a better schedule, and the lowest bound among the labels that found no room is a lower bound
# for all that was skipped. We then start again with four times the room, until nothing is skipped.
#
# **A sharper first test.** Halfway along, (G) is still hopeful about the second half, and so it drops few labels. A schedule costs more than the tolls' bound
# by two kinds of loss, and neither can be negative: the tolls that nobody pays at its stops, and the cycles that leave a component's cheapest way on. Eq. (G) counts
# these losses only up to each component's next PM. Call the stops from $l$ on an *ending*. We run the same algorithm through an ending alone, from a label in which
# every place that the first test could leave is free of loss. No real label starts better, so the least loss that this finds is one that every schedule
# worth having must still bear. We add it to (G) at all stops before $l$. The shortest ending comes first, and speeds up the longer ones, which is known as *Russian doll search*.
#
# **Example.** The tolls' bound is 1,000, and the best schedule in hand costs 1,100. A label has 1,070 by (G), and so would stay. If the next ending must lose 35,
# the label cannot cost less than 1,105, and it goes.
#
# [How the solvers search](../../book/solvers.md) has the settings. `solve` does all of this. On the paper's example it gives this
# status and cost per hour:

# %%
best = opportunistic.solve(problem)
print(best.status, round(best.plan.cost_rate, 4))

# %% [markdown]
# The paths also give a check that needs none of this. We try every set of stops, and find each component's cheapest path through it.

# %% tags=["hide-input"]
times = np.cumsum([0, *(job.duration for job in problem.jobs)])
times = times[times <= problem.horizon]
closed = np.array(list(itertools.product((0, np.inf), repeat=len(times) - 1)))
totals = plant.stop_cost * (closed == 0).sum(axis=1)
for part in plant.components:
    reach = np.zeros((len(closed), len(times)))
    for k in range(1, len(times)):
        failures = ((times[k] - times[:k]) / part.lifetime.scale) ** part.lifetime.shape
        cycles = part.pm_cost_rate * plant.pm_duration + part.repair_cost * failures
        reach[:, k] = (reach[:, :k] + cycles).min(axis=1) + closed[:, k - 1]
    totals += (reach + plant.intervals[part.name].cost_rate * (problem.horizon - times)).min(axis=1)

assert best.status == "optimal" and np.isclose(best.objective, totals.min())

# %% tags=["remove-input"]
notebook.say(f"""
    The search and the best of the {len(totals):,} sets agree on {best.plan.cost_rate:.4f} per
    hour. The [overview](overview.ipynb) shows that schedule.

    Now every method has a yardstick. The table sets each beside the optimum, on the paper's example.
    The rows marked "Rolling" solve (B) anew at each break, for only that many jobs ahead; they have
    [a section of their own](#What-it-is-worth-to-see-ahead).
""")

# %% tags=["hide-input"]
results = {
    "Model 1: advance all": opportunistic.solve(problem, method="advance"),
    "Model 2: postpone all": opportunistic.solve(problem, method="postpone"),
    "The printed Table 5": opportunistic.evaluate(problem, paper.printed_schedule()),
    "The paper's method": opportunistic.solve(problem, method="paper"),
    "… with Eq. 10 corrected": opportunistic.solve(problem, method="paper", correct_eq10=True),
    "… with no grouping": opportunistic.solve(problem, method="paper", epsilon=0),
    **{f"Rolling, {n} ahead": opportunistic.rolling_horizon(problem, n) for n in lookaheads},
    "The optimum": best,
}
comparison = pd.DataFrame(
    {
        "stops": len(result.plan.stops),
        "PMs": sum(len(stop.components) for stop in result.plan.stops),
        "cost per hour": result.plan.cost_rate,
        "above the optimum (%)": f"{100 * (result.objective / best.objective - 1):z.2f}",
    }
    for result in results.values()
)
notebook.table(comparison.set_axis(list(results)), decimals=4)

# %% [markdown]
# Without its grouping, the paper's method beats both models, as the paper says it should.
#
# ### Why the optimum maintains everything at the horizon
#
# The optimum ends with a PM of all eight components at hour 550, when no work is left to protect. That is an effect of
# Eq. (13), and no advice for a plant that is about to close.
#
# Take a component whose age at the horizon is $a$. If it is left alone, its tail is charged $c_j\,a$. The rate $c_j$ comes
# from Eq. (7), so it covers the repairs, the work of the next PM, and *a whole stop for that component alone*. If instead
# it gets a PM at the horizon, the tail vanishes, and the cycle is charged its real cost (A). The stop is then paid only
# once for the whole plant. The table compares the two for each component.

# %% tags=["hide-input"]
sooner = {name: stops[:-1] for name, stops in best.plan.schedule.items()}
without = opportunistic.evaluate(problem, sooner)
ending = {}
for part in plant.components:
    age = without.plan.final_ages[part.name]
    tail = plant.intervals[part.name].cost_rate * age
    cycle = part.pm_cost_rate * plant.pm_duration
    cycle += part.repair_cost * part.lifetime.cumulative_hazard(age)
    ending[part.name] = age, tail, cycle, tail - cycle
titles = ["Age (hours)", "Charge for the tail", "Cost with a PM, Eq. (A)", "Saved by the PM"]
ending = pd.DataFrame(ending, titles).rename_axis(columns="Component")
notebook.table(ending, decimals=1)

saved = ending.loc["Saved by the PM"]
assert not any(best.plan.final_ages.values()) and (saved < plant.stop_cost).all()
assert np.isclose(saved.sum() - plant.stop_cost, without.objective - best.objective)

# %% tags=["remove-input"]
notebook.say(f"""
    A stop costs {plant.stop_cost:.0f}, and no component saves that much. So none would get this PM
    on its own. But together they save {saved.sum():.0f}, and pay for only one stop. The schedule is
    {without.objective - best.objective:.0f} cheaper with that last stop than without it.
""")

# %% [markdown]
# ### A loophole in Eq. 13
#
# Eq. (13) charges a tail at the rate $c_j$ however long it is. That is fair to the paper's methods, which
# never leave a component long overdue. But an optimiser can stop maintaining a component altogether
# and still be charged its *best* rate. For a plant of one component, that always wins.
#
# We close this loophole with a *guarded tail*. Under `tail="guarded"`, a tail of length $T^*_j$ costs the same up to $T^o_j$. A longer one costs
#
# $$
# c_j T^o_j + C^c_j \bigl(H_j(T^*_j) - H_j(T^o_j)\bigr), \tag{I}
# $$
#
# which charges the overdue hours their expected repairs. Since $C^c_j h_j(T^o_j) = c_j$, the two parts join smoothly.
#
# The table gives the optimum under both tails: for the example, and for a plant that has only its first component.

# %% tags=["hide-input"]
single = replace(problem, plant=replace(plant, components=plant.components[:1]))
cases = {"The example": problem, "Component 1 alone": single}
loophole = {}
tails = {"paper": "paper's tail", "guarded": "guarded tail"}
for (name, case), tail in itertools.product(cases.items(), tails):
    plan = opportunistic.solve(replace(case, tail=tail)).plan
    loophole[name, tails[tail]] = {
        "stops": len(plan.stops),
        "cost per hour": plan.cost_rate,
    }
notebook.table(pd.DataFrame.from_dict(loophole, orient="index"), decimals=4)

# %% [markdown]
# On the example the guard changes nothing, because sharing stops makes PM cheaper than $c_j$ assumes. The rest of this page
# uses the guarded tail, which suits long lists of jobs. A plan for next week needs one more step.
#
# ### A plant that goes on
#
# Both tails have a second fault. The rate $c_j$ contains a whole stop for each cycle, though a component seldom pays for one. So they
# overcharge a healthy component, and a PM at the last stop, which cancels that charge, looks cheap. In a long plan that happens once.
# If we plan a few jobs at a time, it happens in every plan.
#
# `tail="ongoing"` asks instead what the ages at the horizon will really cost. It lets the list of jobs start again, and plans an *outlook* of
# up to twelve breaks after the horizon together with the real ones. Only the real PMs are kept.
#
# The outlook ends too, so we first need a fair charge there. Suppose that the plant stops every $B$ hours, the *base interval*, and that a component
# may have any interval $T_j \ge B$. The cheapest such plan costs, for each hour,
#
# $$
# \min_{B}\ \Bigl[ \frac{c^s \tau^p}{B} + \sum_j \min_{T_j \ge B} \frac{c^p_j \tau^p + C^c_j H_j(T_j)}{T_j} \Bigr]. \tag{J}
# $$
#
# The short-lived components get $T_j = B$ and share the stop's cost. The others ride along for free. At the outlook's end we use (I)
# with these $T_j$, and with $C^c_j h_j(T_j)$ in place of $c_j$. The outlook lasts $2B$, or three jobs if that is longer.
#
# Now let $V(a)$ be the least cost of the outlook if the components enter it at the ages $a$, counting only the repairs from then on. The plan's cost is
#
# $$
# \text{stops, PMs and repairs up to the horizon} + V(a) - V(0). \tag{K}
# $$
#
# The first part is the figure to budget. The second, the ongoing tail, is what later plans will spend because the plant is not new. `solve` minimises
# (K) by the same search as before, on the longer row of breaks. `evaluate` finds $V$ on its own, by trying every set of the outlook's stops.
#
# **Example.** A knife is nearly due, while a heater and a belt are healthy. A week has four jobs of 20 hours. The table gives the first
# week's PMs, and what twelve weeks cost if each is planned on its own.

# %% tags=["hide-input"]
parts = [
    opportunistic.Component(name, Weibull(shape, scale), pm_cost_rate=pm, repair_cost=fix, age=age)
    for name, shape, scale, pm, fix, age in [
        ("knife", 4, 240, 45, 900, 90),
        ("heater", 6, 1300, 70, 1000, 250),
        ("belt", 4, 900, 75, 1100, 100),
    ]
]
line = opportunistic.Plant(parts, downtime_cost=300, pm_duration=2)
all_jobs = [opportunistic.Job(f"J{k}", 20) for k in range(1, 49)]
twelve_weeks = opportunistic.Problem(line, all_jobs, tail="ongoing")


def week_by_week(tail: str) -> dict[str, set[int]]:
    now, schedule = line, {part.name: set() for part in parts}
    for first in range(0, len(all_jobs), 4):
        week = opportunistic.Problem(now, all_jobs[first : first + 4], tail=tail)
        plan = opportunistic.solve(week).plan
        for name, stops in plan.schedule.items():
            schedule[name] |= {first + stop for stop in stops}
        now = replace(line, components=[replace(c, age=plan.final_ages[c.name]) for c in parts])
    return schedule


schedules = {
    "Week by week, guarded": week_by_week("guarded"),
    "Week by week, ongoing": week_by_week("ongoing"),
    "One plan for all": opportunistic.solve(twelve_weeks).plan.schedule,
}
weekly = {
    title: {
        "PMs of week 1": ", ".join(name for name, stops in each.items() if min(stops) <= 4),
        "PMs in all": sum(map(len, each.values())),
        "Cost by (K)": opportunistic.evaluate(twelve_weeks, each).objective,
    }
    for title, each in schedules.items()
}
notebook.table(pd.DataFrame.from_dict(weekly, orient="index"), decimals=0)

# %% [markdown]
# That is one plant. [The benchmarks](../../book/benchmarks.md) roll plans forward on drawn plants, with jobs that change, and count the costs without (K).
#
# ## Each method on random plants
#
# One example proves little. So we draw plants with each input uniform over its range in the paper's example. The parameter `jobs`
# sets their number of jobs: the more there are, the less the end of the horizon matters. A method's *gap* is how much more it costs than the optimum, in
# per cent. We measure it twice: at the paper's downtime cost of 10, and at 80, as if each of the eight components brought
# the paper's cost with it.
#
# The first three methods are the paper's: Model 1 advances every PM, Model 2 postpones every one, and "Paper" is its own.
# The other three change that method step by step:
#
# - *No grouping* lets every component move on its own.
# - *Shared stop cost* also sets each interval as if the component paid only an equal share of a stop.
# - The last also corrects the slip in Eq. (10).

# %% tags=["hide-input"]
settings = {"Downtime cost 10": 10, "Downtime cost 80": 80}
gaps = {}
for title, cost in settings.items():
    tasks = {
        f"seed-{s}": {"seed": s, "jobs": jobs, "downtime_cost": cost}
        for s in range(seed, seed + plants)
    }
    gaps[title] = pd.DataFrame(studies.run(paper.method_gaps, tasks).values())

page.figure(
    plots.opportunistic.gaps(gaps),
    alt="Box plots of six methods' cost above the optimum. Gaps are a few per cent at the low "
    "downtime cost and tens of per cent at the high one, except for the method with a "
    "shared stop cost.",
    caption="Boxes show the quartiles over the plants, and whiskers the extremes. Note the "
    "two scales.",
)
summary = pd.concat(
    {title: frame.agg(["mean", "sem", "max"]).T for title, frame in gaps.items()}, axis=1
)
notebook.table(
    summary.rename(columns={"mean": "mean gap (%)", "sem": "std. error", "max": "largest (%)"}),
    decimals=2,
)

low, high = gaps.values()

# %% tags=["remove-input"]
notebook.say(f"""
    At the paper's downtime cost its method beats both models on
    {(low["Paper"] < low[["Model 1", "Model 2"]].min(axis=1)).sum()} of {plants} plants, and is on
    average {low["Paper"].mean():.1f} % above the optimum. When stops are dear the gap is
    {high["Paper"].mean():.1f} %, and that of Model 1 is {high["Model 1"].mean():.1f} %.
""")
notebook.say(f"""
    We suspect two causes. Eq. (2) makes every component pay for a whole stop, so the intervals
    are too long for a plant that shares its stops. Giving each component an equal share
    (`share_stop_cost=True`, here without grouping) takes the gap to
    {high["Shared stop cost"].mean():.1f} %. And the slip in Eq. (10) hides the saving of a break
    without any PM. With that corrected too, the gap is
    {high["… and Eq. 10 corrected"].mean():.1f} %.
""")

# %% [markdown]
# ## What it is worth to see ahead
#
# The optimum knows every job, and the paper's method only the next. A *rolling horizon* lies between. At
# each stop it solves (B) for the next few jobs, with a guarded tail, carries out the PMs
# of that first stop only, and plans again at the next.
#
# The paper's concern is a job list that changes. So we also run it with bad information: only the next
# job is certain, and the later ones are announced in a fresh random order at every stop.

# %% tags=["hide-input"]
rolling = {}
for title, shuffled in {"The list holds": False, "The list keeps changing": True}.items():
    tasks = {
        f"seed-{s}": {"seed": s, "lookaheads": lookaheads, "shuffled": shuffled}
        for s in range(seed, seed + rolling_plants)
    }
    rolling[title] = pd.DataFrame(
        studies.run(paper.lookahead_gaps, tasks).values(), columns=lookaheads
    )

page.figure(
    plots.opportunistic.lookahead(rolling),
    alt="Cost above the optimum against the number of jobs seen. It falls towards zero when "
    "the list holds, and only a little when the list keeps changing.",
    caption="Means over the plants, with two standard errors.",
    remark="Looking further helps most when the list can be trusted.",
)
means = pd.DataFrame({title: frame.mean() for title, frame in rolling.items()})
notebook.table(means.rename_axis("Mean gap (%), by jobs seen").T, decimals=2)
same_plants = [
    paper.method_gaps(s, len(problem.jobs), 10) for s in range(seed, seed + rolling_plants)
]

# %% tags=["remove-input"]
notebook.say(f"""
    With {lookaheads[0]} {"jobs" if lookaheads[0] > 1 else "job"} in view, the rolling horizon is
    {means.iloc[0, 0]:.1f} % above the optimum. The paper's method, which sees one, is
    {pd.DataFrame(same_plants)["Paper"].mean():.1f} % above it on the same plants.
""")
page.remark("""
    The rolling horizon has two more options: it can bring forward a PM that is not yet due when
    the plant stops anyway, and in the last job it knows that the horizon is near. So most of the
    paper's gap is not the price of a short view.
""")

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (A) | [`cycle_cost`](../../src/prodmaint/opportunistic/_component.py#cycle_cost) |
# | (B) | [`optimum`](../../src/prodmaint/opportunistic/_exact.py#optimum) |
# | (C) | [`sweep`](../../src/prodmaint/opportunistic/_paths.py#sweep), in which `paid` is $D_{jl}$ |
# | (D) | [`_project_onto_simplex`](../../src/prodmaint/opportunistic/_exact.py#_project_onto_simplex) |
# | (E) | [`_soft_minimum`](../../src/prodmaint/opportunistic/_smoothing.py#_soft_minimum) |
# | (F), (G) | [`_extend`](../../src/prodmaint/opportunistic/_label_kernels.py#_extend), which holds $f_{jm} + R_{jm}$ less its minimum over $m$ |
# | (H) | [`_dominates`](../../src/prodmaint/opportunistic/_label_kernels.py#_dominates) |
# | (I) | [`tail_cost`](../../src/prodmaint/opportunistic/_component.py#tail_cost) |
# | (J) | [`Plant`](../../src/prodmaint/opportunistic/_problem.py#Plant), in `_shared` |
# | (K) | [`Outlook`](../../src/prodmaint/opportunistic/_outlook.py#Outlook), in which `charge` is $V(a) - V(0)$ |

# %% [markdown]
# ## References
#
# - Fisher, M. L. (1981). The Lagrangian relaxation method for solving integer programming problems. *Management Science*, 27, 1–18. <https://doi.org/10.1287/mnsc.27.1.1>
# - Gustavsson, E., Patriksson, M., Strömberg, A.-B., Wojciechowski, A., Önnheim, M. (2014). Preventive maintenance scheduling of multi-component systems with interval costs. <https://doi.org/10.1016/j.cie.2014.02.009>
# - Nesterov, Y. (2005). Smooth minimization of non-smooth functions. *Mathematical Programming*, 103, 127–152. <https://doi.org/10.1007/s10107-004-0552-5>
# - Zhou, X., Lu, Z., Xi, L. (2012). Preventive Maintenance Optimization for a Multi-Component System under Changing Job Shop Schedule. *Reliability Engineering and System Safety*, 101, 14–20.
