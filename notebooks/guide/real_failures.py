# %% [markdown]
# # When the machine really fails
#
# All five papers are about random failures, and all five judge a plan by its mean. A planner lives through one month at a time, and wants to know how bad a bad one is.
# In this chapter we run the plans against failures that are drawn at random. The chapter is our own addition: nothing in it is a claim of a paper.
#
# We first say what happens after a failure in each model, and derive the simulation. Then we put four questions to populations of instances:
#
# 1. How wide is the spread, and does the ranking of the plans hold in a bad case too?
# 2. In lot sizing, what does it cost to make sure that the lots fit despite the repairs? And does joint planning pay more once late work has a price?
# 3. Do a flow shop's sequences and thresholds survive repairs that take time?
# 4. With ten failures on record, is it better to plan on the lifetime that fits them best, or on an average over all the lifetimes that the records allow? And how well can the planner foresee a bad case?
#
# The [guide](../../book/guide/failures.md) shows how to do the same for your own plan.

# %% tags=["parameters"]
runs = 10_000  # of each example on this page; a whole number from 100 to 100,000
seed = 0  # of their failures; a whole number from 0 up
capacity = 15  # of the lot-sizing example, per period; a number from 15 to 100

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    runs=Number(10_000, 100, 100_000, whole=True),
    seed=Number(0, 0, whole=True),
    capacity=Number(15, 15, 100),
)
page.announce()

# %% [markdown]
# ## One plan, many outcomes
#
# A *run* is one pass through a plan's horizon, with failures of its own. The *bad case* is the 95th percentile of the runs' costs: one run in twenty is dearer. Take the example of
# [Hoyningen 2015](../hoyningen2015/overview.ipynb), where a failure starts a job again. We simulate the paper's rule, first fit decreasing (FFD), at its best PM interval, and the best policy of all.
# The cost is that paper's $K$, which counts repairs, lateness, and the PMs beyond those that it regards as unavoidable.

# %%
from dataclasses import replace

import numpy as np

from prodmaint import lifetimes, notebook, papers, plots, singlemachine

order = papers.hoyningen2015.example()
plans = {name: singlemachine.solve(order, method=name) for name in ("ffd", "best")}
ffd, best = (singlemachine.simulate(order, each, runs=runs, seed=seed) for each in plans.values())

# %% tags=["remove-input"]
import pandas as pd
from scipy import stats

from prodmaint import Result, flowshop, lotsizing

page.figure(
    plots.simulation.spread({"FFD": ffd, "The best policy": best}, "Cost K"),
    alt="A histogram with one tall bar at the lowest cost and a long thin tail, and two falling "
    "curves of the chance of a higher cost.",
    caption="The cost of the paper's example, run by run.",
    remark="Most runs see no failure, and hardly any run costs the mean.",
)
notebook.say(f"""
    FFD's exact mean is {plans["ffd"].objective:,.0f}, and the runs give {ffd.mean:,.0f} ±
    {ffd.std_error:,.0f}. But its median is {ffd.quantile(0.5):,.0f}, and its bad case
    {ffd.bad_case:,.0f}. The best policy has an exact mean of {plans["best"].objective:,.0f}, a median
    of {best.quantile(0.5):,.0f} and a bad case of {best.bad_case:,.0f}.
""")
page.remark("""
    The best policy is thus the dearer one in a typical run. It pays for one more PM, and gets that
    back only in the runs in which FFD fails.
""")

# %% [markdown]
# ## Drawing the failures
#
# Four of the models have *minimal repair*, which leaves a part as old as it was. Its failures are then a Poisson process ([Barlow and Hunter (1960)](#References)). With $H$ for the cumulative hazard, their
# number $N$ between the ages $a$ and $b$ has the mean $m = H(b) - H(a)$, and
#
# $$
# P(N \le n) = \sum_{k=0}^{n} e^{-m} \frac{m^k}{k!}. \tag{A}
# $$
#
# Write $q_u(m)$ for the least $n$ at which this reaches $u$: the *quantile*. If $u$ is uniform between 0 and 1, then $q_u(m)$ is a draw of $N$. For $m = 0.5$, the sum is 0.607, 0.910 and 0.986 at $n$ = 0, 1 and 2,
# so $u = 0.95$ draws two failures.
#
# We now go through the five models. For each we say what its paper lets a failure do, and what we must add to play out a run.
#
# ### Lot sizing
#
# **The paper says** that a PM takes $L_p$ of a period's capacity $C$, and a repair $L_r$. It plans with the mean number of repairs. In a run, period $t$ has $N_t$ of them, and is left with
#
# $$
# C_t = \max(C - L_p z_t - L_r N_t,\ 0), \tag{B}
# $$
#
# where $z_t$ is 1 if a PM opens the period. Let $W_t$ be the capacity that the period's lots need. We call it an *overload* if $W_t > C_t$. That takes more repairs than the spare capacity has room for, so its chance is
#
# $$
# P\Bigl(N_t > \Bigl\lfloor \frac{C - L_p z_t - W_t}{L_r} \Bigr\rfloor\Bigr). \tag{C}
# $$
#
# The periods are independent, so the chance that all of them fit is a product. **We assume** what comes next, since the paper allows no late demand. Work that does not fit is made as soon as possible, with no second
# set-up, and no lot is made ahead of its period. The earliest demand is served first. If serving the demand in that order leaves some of it late, so does every other order ([Horn (1974)](#References)).
#
# Let $W_{td}$ be the part of $W_t$ that serves the demand up to period $d$, and $Q_{td}$ the work for that demand that is still waiting at the end of period $t$. It has first call on the capacity, so
#
# $$
# Q_{td} = \max(Q_{t-1,d} + W_{td} - C_t,\ 0). \tag{D}
# $$
#
# There is a *shortage* if some $Q_{tt}$ is above 0, and we call their sum the *late work*. Suppose that a lot of 10 serves this period's demand of 4 and the next one's of 6, and that repairs leave a capacity of 5. That is an
# overload, but no shortage yet: the 4 are made, and 5 units wait for the next period.
#
# ### Opportunistic PM
#
# **The paper says** that a repair costs $C^c_j$ for component $j$, and takes no time. So no failure moves a PM, and a component's failures $N_j$ up to the horizon are Poisson too. Their mean $m_j$ is the sum over its cycles.
# The model's cost $Z$ also charges for the unfinished cycles at the horizon, which no run pays. **We keep** that charge as it is, and so a run costs
#
# $$
# Z + \sum_j C^c_j \,(N_j - m_j). \tag{E}
# $$
#
# ### The flow shop
#
# **The paper says** that a repair takes neither time nor money, so that every run would be the same. **We add** a duration $r_i$ and a cost for each machine $i$. A job waits for the repair, and then goes on. The PMs fall due
# by operating time, which a repair does not move. If $N_{ij}$ failures hit job $j$ on machine $i$, the paper's timetable therefore holds with the longer processing time
#
# $$
# p_{ij} + r_i N_{ij}. \tag{F}
# $$
#
# We draw each machine's total first. Given their number, the events of a Poisson process are uniform on the scale of its cumulative hazard, which places each in a job. Two sequences then meet the same failures at the same
# operating times. Tardiness is convex in the processing times, so the simulated mean is no better than a timetable with the mean delays would say.
#
# ### The single machine
#
# **The paper says** that a repair makes the machine new, and that the job starts again. We need to assume nothing more. A run is a series of lives, each ended by a failure or a PM. A life that starts at age $a$, with a uniform number
# $u$, would last
#
# $$
# H^{-1}\bigl(H(a) - \ln u\bigr) - a. \tag{G}
# $$
#
# The plan says which jobs to try in it. Those that end within that time are done, and the work on the next is lost. The run's cost is the paper's $K$, with its own counts in place of the expected ones.
#
# ### The time window
#
# This model is [simulated already](../zhou2015/model.ipynb#Drawing-the-failures), since a failure there moves other PMs. We keep each run's cost, where `evaluate` keeps their mean.
#
# ### Two plans on the same failures
#
# Every random number is fixed by the seed, the run and its use, such as "the third life". So two plans have the same luck in each run. These are *common random numbers*
# ([Glasserman and Yao (1992)](#References)). Let $D$ be a run's difference in cost, and $s_D$ its standard deviation over $n$ runs. A 95 % confidence interval for the mean difference is about
#
# $$
# \bar D \pm 1.96\, s_D / \sqrt{n}. \tag{H}
# $$
#
# A percentile is no mean. For the difference of two, we cut the runs into twenty sections, and take the standard error from the sections' own differences. [Asmussen and Glynn (2007)](#References) call that *sectioning*.
#
# ### Uncertain lifetimes
#
# A lifetime that is fitted to records is itself uncertain, and the fit says by how much. To take that into account, each run first draws a shape and a scale,
# together called $\theta$, and then draws its failures under those.
#
# We draw the logarithms of two things from normal distributions: the shape, and one quantile of the lifetime. We choose the quantile whose estimate is
# uncorrelated with that of the shape, so that the two can be drawn apart. One correction is needed. From few failures, maximum likelihood finds a lifetime with
# too little spread. So we centre the draws on a *corrected* fit, whose spread is wider by a share of about one over the number of failures.
#
# The variance of a cost $X$ then has two parts, $E[\operatorname{Var}(X \mid \theta)] + \operatorname{Var}(E[X \mid \theta])$: one from the luck of the failures,
# and one from not knowing the lifetime. To measure what the uncertainty adds, we simulate once more with the fit $\hat\theta$ taken as certain. Its share of the
# variance is
#
# $$
# 1 - \operatorname{Var}(X \mid \hat\theta) \,/\, \operatorname{Var}(X). \tag{I}
# $$
#
# Here is a planner who has seen ten failures of the example's machine, and plans FFD on their fit.

# %%
records = order.lifetime.scale * np.random.default_rng(seed).weibull(order.lifetime.shape, 10)
fit = lifetimes.fit(records)
believed = replace(order, lifetime=fit.lifetime)
plan = singlemachine.solve(believed, method="ffd")
unsure = singlemachine.simulate(believed, plan, runs=runs, seed=seed, uncertainty=fit.uncertainty)

# %% tags=["remove-input"]
notebook.say(f"""
    Taking the fit as certain, the bad
    case is {unsure.certain.bad_case:,.0f}. With its uncertainty it is {unsure.bad_case:,.0f}, and the
    uncertainty makes {100 * unsure.uncertainty_share:.0f} % of the variance. That is one set of
    records; [question 4](#Foreseeing-the-bad-case) has many.
""")

# %% [markdown]
# ## The populations
#
# One example supports no general statement, so for each model we draw a *population* of instances. Each input, such as a capacity, a cost, a size or a shape, has a
# few levels from low to high, and an instance takes a random one of each. The [conclusions](conclusions.ipynb) use the same levels. So the figures below hold across those ranges, and not only near a paper's example.
# The instances are ours, and are no sample of industry. In a flow shop, a repair takes 0, 1, 2, 4 or 8 times as long as a PM, and costs 1, 4 or 16 times as much.
#
# Each plan gets 20,000 runs. A range in brackets after a mean or a median is its 95 % confidence interval, unless the text says otherwise. The study takes about an hour on one core, so it is [recorded](../../book/studies.md), and the parameters of this page do not change it.

# %% tags=["hide-input"]
study = papers.failures.recorded_study()
LABELS = {
    paper: f"{paper[:-4].title()} {paper[-4:]}" for paper in study.spread.index.unique("paper")
}


def strongest(question: str, paper: str, values: pd.Series) -> str:
    """Name the factor whose level explains most of the ranks, with the medians at its two ends."""
    levels, ranks = study.levels(question, paper).loc[values.index], values.rank()
    name = levels.apply(lambda each: ranks.groupby(each).transform("mean").var()).idxmax()
    medians = values.groupby(levels[name]).median()
    ends = (f"{medians[at]:.0f} % at {at:g}" for at in (medians.idxmin(), medians.idxmax()))
    return f"{name}: {', '.join(ends)}"


def interval(values: pd.Series, decimals: int = 1) -> str:
    """Write a mean over instances with its 95 % confidence interval."""
    values = values.dropna()
    reach = stats.t.ppf(0.975, len(values) - 1) * values.sem()
    mean, low, high = (f"{values.mean() + each:z.{decimals}f}" for each in (0, -reach, reach))
    return f"{mean} ({low} to {high})".replace(" ", "\N{NO-BREAK SPACE}")


def median_interval(values: pd.Series, decimals: int = 1) -> str:
    """Write a median over instances with the two of them that hold it with at least 95 %."""
    values = values.dropna()
    ends = stats.quantile_test(values).confidence_interval(0.95)
    median, low, high = (f"{each:z.{decimals}f}" for each in (values.median(), *ends))
    return f"{median} ({low} to {high})".replace(" ", "\N{NO-BREAK SPACE}")


# %% [markdown]
# ## 1. How wide is the spread?
#
# The table gives the *width* of the best plan: how far its bad case lies above its mean, in per cent of that mean. A flow shop's cost is that of its tardiness and maintenance. The single machine's is its whole cost, with the PMs that
# $K$ leaves out put back. Plants with no plan are left out. The last column names the input that moves the width most, with the median width at the
# levels where it is least and greatest.

# %% tags=["hide-input"]
spread = study.spread.dropna(subset="best_mean")
widths = 100 * (spread["best_p95"] / spread["best_mean"] - 1)
rows = {}
for paper, label in LABELS.items():
    own = widths[paper]
    rows[label] = {
        "Instances": len(own),
        "Median width (%)": median_interval(own, 0),
        "Width of the middle 80 % of instances (%)": "{:.0f} to {:.0f}".format(
            *own.quantile([0.1, 0.9])
        ),
        "What moves it most": strongest("spread", paper, own),
    }
notebook.table(pd.DataFrame(rows).T)

# %% tags=["remove-input"]
typical = widths.groupby("paper").median()
shop_widths = widths["chen2015"]
repair_time = study.levels("spread", "chen2015").loc[shop_widths.index].iloc[:, -2]
by_repair_time = shop_widths.groupby(repair_time).median()
notebook.say(f"""
    The five medians run from {typical.min():.0f} to {typical.max():.0f} %. That is no range for a
    single plant: of all {len(widths)} instances, one in ten lies below {widths.quantile(0.1):.0f} %
    and one in ten above {widths.quantile(0.9):.0f} %.

    The flow shop's median rests on repair times and costs of our own. In the paper a repair is free,
    and the width is 0. With ours, the median is {by_repair_time[0]:.0f} % where a repair takes only
    money, and {by_repair_time[8]:.0f} % where it also takes eight times as long as a PM. The window's
    rests on [our completion](../zhou2015/model.ipynb) of that model.
""")

# %% tags=["remove-input"]
scores = ((spread["best_mean"] - spread["exact"]) / spread["std_error"]).dropna()
notebook.say(f"""
    The runs are also a check on the models' formulas. For {len(scores)} of these plans the mean is
    known exactly. The simulated one is within two standard errors of it in
    {100 * (scores.abs() < 2).mean():.1f} % of them, where chance alone gives 95.4 %, and the furthest
    is {scores.abs().max():.1f} away.
""")

# %% [markdown]
# **Does the ranking hold?** A plan that is cheaper on average might be the dearer one in a bad case. To find out, we run three plans on the same failures:
#
# - The [simple policy](../../book/guide/answers.md), which a planner might follow without a solver.
# - The paper's method. For the window, that is our completion with one window.
# - The best plan. It is proved best for lot sizing, for opportunistic PM and for small flow shops and orders; otherwise it is the best that we found. In a flow shop
#   it is the best while nothing fails.
#
# We compare them in pairs. A pair counts if its means differ, beyond the 95 % interval of their difference. Its ranking then *holds* if the bad cases differ the same
# way, *turns* if they differ the other way, and is *open* if they are equal or too close to tell. The table counts the instances of each kind.

# %% tags=["hide-input"]
PAIRS = {
    ("simple", "paper"): "Simple policy and paper's method",
    ("paper", "best"): "Paper's method and best plan",
    ("simple", "best"): "Simple policy and best plan",
}


def leads(first: str, second: str, measure: str) -> pd.Series:
    """Return 1 where the second plan is clearly the cheaper, -1 where the first is, and else 0."""
    more = spread[f"{first}_{measure}"] - spread[f"{second}_{measure}"]
    return np.sign(more).where(more.abs() > spread[f"{first}_{second}_{measure}_margin"] + 1e-3, 0)


rows, turned, close = {}, [], []
for (first, second), title in PAIRS.items():
    in_mean = leads(first, second, "mean")
    agrees = (in_mean * leads(first, second, "p95"))[in_mean != 0]
    ratios = {
        each: spread[f"{first}_{each}"] / spread[f"{second}_{each}"] for each in ("mean", "p95")
    }
    turned.append(100 * (pd.DataFrame(ratios) - 1).abs().loc[agrees.index[agrees < 0]])
    close.append(agrees[(ratios["mean"] - 1).abs().loc[agrees.index] < 0.05])
    for paper, label in LABELS.items():
        own = agrees[agrees.index.get_level_values("paper") == paper]
        counts = {"Holds": 1, "Open": 0, "Turns": -1}
        rows[label, title] = {word: int((own == sign).sum()) for word, sign in counts.items()}
ranking = pd.DataFrame(rows).T.loc[list(LABELS.values())]
notebook.table(ranking)

# %% tags=["remove-input"]
total, turned, close = ranking.sum(), pd.concat(turned), pd.concat(close)
notebook.say(f"""
    Of {total.sum()} pairs, the ranking holds in {total["Holds"]} and turns in {total["Turns"]}. Many
    pairs are easy, since a simple policy can be far off. Of the {len(close)} whose means are within
    5 % of each other, it holds in {(close > 0).sum()} and turns in {(close < 0).sum()}. Where it
    turns, the means are a median of {turned["mean"].median():.1f} % apart, and at most
    {turned["mean"].max():.1f} %. Their bad cases are then a median of {turned["p95"].median():.1f} %
    apart, and at most {turned["p95"].max():.0f} %.
""")

# %% [markdown]
# ## 2. Shortages in lot sizing
#
# ### A service level
#
# The paper plans its lots for the mean number of repairs, so a period with more than that may be overloaded. As a remedy, we can ask that each period's lots fit with a chance of at least $\alpha$, the *service level*. That is a *chance constraint* ([Charnes and Cooper (1959)](#References));
# [Bookbinder and Tan (1988)](#References) use one in lot sizing against uncertain demand. By (B), the lots fit with that chance exactly when they fit after $q_\alpha(m_t)$ repairs, where $m_t$ is the period's mean number:
#
# $$
# W_t \le \max\bigl(C - L_p z_t - L_r\, q_\alpha(m_t),\ 0\bigr). \tag{J}
# $$
#
# This is the paper's constraint with a quantile in place of the mean. The right side still depends only on the period and the machine's age, so the same solvers prove the optimum. Move the slider to see what the level does to
# the example of [Aghezzaf 2007](../aghezzaf2007/overview.ipynb).

# %% tags=["hide-input"]
plant = papers.aghezzaf2007.example(capacity=capacity)


def with_chances(result: Result) -> tuple:
    """Return a plan's cost and its bars, with a row for each period's chance of an overload."""
    chances = enumerate(lotsizing.overload_chances(plant, result))
    bars = [
        ("Overload (%)", "Chance of overload", t + 0.1, t + 0.9, f"{100 * c:.0f}")
        for t, c in chances
    ]
    return result.objective, [*plots.lotsizing.marks(result.plan), *bars]


usual = lotsizing.solve(plant)
levels = {n: lotsizing.solve(replace(plant, service=n / 100)) for n in (70, 75, 80, 85, 90, 95)}
notebook.slider(
    "Service level (%)",
    {n: (with_chances(each), with_chances(usual)) for n, each in levels.items()},
    names=("At the service level", "For the mean capacity"),
    start=95,
    time="Time (periods)",
    rows=["Machine", *(item.name for item in plant.items)],
    decimals=2,
    caption="Each bar takes the share of its period that it takes of the capacity; grey is kept free "
    "for PM and repairs. The last row has each period's chance of an overload. The gap is what the "
    "service level costs.",
)

# %% tags=["remove-input"]
before, after = (lotsizing.simulate(plant, r, runs=runs, seed=seed) for r in (usual, levels[95]))
notebook.say(f"""
    The optimum for the mean capacity costs {usual.objective:.2f}. It has an overload in
    {100 * before.chance("overload"):.0f} % of the runs, and a shortage in
    {100 * before.chance("shortage"):.0f} %. At a level of 95 % the cost is {levels[95].objective:.2f},
    and those chances are {100 * after.chance("overload"):.0f} and
    {100 * after.chance("shortage"):.0f} %.
""")
page.remark("""
    So here the service level makes late demand more likely. The first plan's overloads mostly hit
    lots that are made for stock, and those can wait. The second has no room for large lots, so
    nearly every overload is a shortage. The constraint guards the lots, and not the customer.
""")

# %% [markdown]
# How usual is that? The next table follows the plants of the population that have a plan for the mean capacity. Where several plans tie in cost, the chances are those of the one that the solver returns. Each row compares a level with that plan, on the plants that can keep the level.

# %% tags=["hide-input"]
service = study.service.xs("aghezzaf2007").dropna(subset="joint_mean_cost")
LEVELS = {"None": "mean", "80 %": 0.8, "90 %": 0.9, "95 %": 0.95, "99 %": 0.99}
rows = {}
for label, level in list(LEVELS.items())[1:]:
    own = service.dropna(subset=f"joint_{level}_cost")
    extra = 100 * (own[f"joint_{level}_cost"] / own["joint_mean_cost"] - 1)
    was, now = own["joint_mean_shortage"], own[f"joint_{level}_shortage"]
    rows[label] = {
        "Plants that can keep it": f"{len(own)} of {len(service)}",
        "Extra cost: median (%)": f"{extra.median():z.1f}",
        "Extra cost: 90th percentile (%)": f"{extra.quantile(0.9):z.1f}",
        "Mean chance of a shortage (%), without and with the level": f"{100 * was.mean():.0f} → {100 * now.mean():.0f}",
        "Plants where it rises by over a point": int((now > was + 0.01).sum()),
    }
keeping = pd.DataFrame(rows).T.rename_axis(columns="Level")
notebook.table(keeping)

# %% [markdown]
# **Does joint planning pay more once shortages count?** The plan made *apart* takes the PM cycle that is cheapest to maintain, and then the best lots. The *joint* plan chooses both together. Shortages can count in two ways. The first is to
# hold both plans to a service level. The table gives the joint plan's saving in per cent, on the plants where both have a plan. Where only the joint one has, a real planner would move a PM, so that
# count is no saving. It says how often the cheapest cycle must be given up.

# %% tags=["hide-input"]
rows = {}
for label, level in LEVELS.items():
    joint, apart = (service[f"{name}_{level}_cost"] for name in ("joint", "apart"))
    both = joint.notna() & apart.notna()
    usually = 100 * (1 - service["joint_mean_cost"] / service["apart_mean_cost"])[both]
    saving = 100 * (1 - joint / apart)
    rows[label] = {
        "Both have a plan": int(both.sum()),
        "Only the joint one has": int((joint.notna() & ~both).sum()),
        "Median saving (%)": median_interval(saving),
        "Mean saving (%)": interval(saving),
        "Plants that save over 1 %": int((saving > 1).sum()),
        "Mean saving on the same plants with no level (%)": interval(usually),
    }
notebook.table(pd.DataFrame(rows).T.rename_axis(columns="Level"))

# %% [markdown]
# ### A price on late work
#
# The second way is to charge a price $\pi$ for each unit of work that is one period late. Holding a unit for a period costs 2, and we try 10, 50 and 250. For a fair comparison, every planner must then have the best lots for that price.
#
# The calendar and the lots are chosen before the failures. We draw $S$ = 1,000 *scenarios* $\omega$, each a run's failures, and minimise the mean cost over them. That is a *sample-average approximation*
# ([Kleywegt et al. (2002)](#References)). A calendar fixes each scenario's capacities $C^\omega_t$ by (B). Unrolling (D) shows that the late work at the end of period $d$ is the greatest excess of work over capacity, in any span of periods that ends there:
#
# $$
# Q^\omega_{dd} = \max\Bigl(0,\ \max_{s \le d} \sum_{t=s}^{d} \bigl(W_{td} - C^\omega_t\bigr)\Bigr). \tag{K}
# $$
#
# Let the variables be the set-ups, and the share of each period's demand that each period up to it makes. Every $W_{td}$ is linear in those shares, so (K) is a set of linear lower bounds on $Q^\omega_{dd}$. With $Z$ for the paper's cost of lots, PMs and
# expected repairs, we get a mixed-integer program:
#
# $$
# \min\ Z + \frac{\pi}{S} \sum_\omega \sum_d Q^\omega_{dd} \quad \text{subject to (K), and } W_t \le C - L_p z_t. \tag{L}
# $$
#
# The lots need only fit while nothing fails, since the price takes the place of the paper's allowance for repairs. Say that period 2 must make 6 units for its own demand, and has a capacity of 10, or of 5 in one scenario out of five.
# The mean late work is 0.2. Making one unit a period earlier costs 2, so it pays at a price above 10.
#
# The mean of (K) over the scenarios is convex in the shares. So we need no row for each scenario, and add tangent planes to that mean as the search needs them: the *L-shaped method* ([Van Slyke and Wets (1969)](#References)). We branch on the set-ups, and HiGHS
# solves the linear programs. Eight periods allow 128 calendars. We try them in the order of a lower bound, and stop when it reaches the best cost so far. The bound is the cost of maintenance, of the cheapest lots, and of the late work that no lots avoid,
# which is the term $s = 1$ of (K). Each plan is within 0.01 % of its planner's best for the scenarios.
#
# The joint planner may take any calendar. Its rivals have the same scenarios and the same program for the lots, and differ in how they come by their calendar:
#
# | Rival | Its calendar |
# |---|---|
# | Cheapest cycle | The cycle that is cheapest to maintain. The maintenance planner ignores the price. |
# | Nearly as cheap | Production picks the best of all calendars within 2 % of the least maintenance cost. |
# | PM first, for no stock | The least cost of maintenance and late work, if each demand were made when due. |
# | PM first, for early work | The same, if the machine always worked ahead as far as it could. This is the first calendar in the order of the bound. |
# | Best cycle | The best cycle together with its lots: the paper's method, with the price. It is a joint plan too, of a narrower kind. |
#
# The two planners who fix *PM first* know the price and each period's total demand, but nothing of lots, set-ups or holding costs. We judge all plans on the same 20,000 fresh runs, on the plants above that have a plan for the mean capacity.
# The table gives what the joint plan saves against each rival, in per cent of the rival's cost with the price paid. A plant is left out of a row if no lots fit that rival's calendar.

# %% tags=["hide-input"]
priced = study.priced.xs("aghezzaf2007").dropna(how="all")
PRICES = 10, 50, 250
RIVALS = {
    "cheapest": "Cheapest cycle",
    "tied": "Nearly as cheap",
    "when_due": "PM first, for no stock",
    "early": "PM first, for early work",
    "cycle": "Best cycle",
}


def saving_against(rival: str, price: int, cost: str = "cost") -> pd.Series:
    """Return the joint plan's saving in per cent, on each plant where the rival has a plan."""
    return 100 * (1 - priced[f"joint_{price}_{cost}"] / priced[f"{rival}_{price}_{cost}"]).dropna()


rows = {}
for rival, title in RIVALS.items():
    for price in PRICES:
        saving = saving_against(rival, price)
        rows[title, f"Price {price}"] = {
            "Plants": len(saving),
            "Median saving (%)": median_interval(saving),
            "Mean saving (%)": interval(saving),
            "Plants that save over 1 %": int((saving > 1).sum()),
            "Greatest saving (%)": f"{saving.max():.0f}",
        }
notebook.table(pd.DataFrame(rows).T)

# %% tags=["remove-input"]
blind, aware = saving_against("cheapest", 250), saving_against("early", 250)
gaining = priced.loc[blind.index[blind > 1]]
joint_gain, early_gain = (
    gaining["cheapest_250_cost"] - gaining[f"{name}_250_cost"] for name in ("joint", "early")
)
captured = 100 * early_gain / joint_gain
top_fifth = blind.nlargest(len(blind) // 5).sum() / blind.sum()
more_pms = gaining["joint_250_pms"] - gaining["cheapest_250_pms"]
unpriced = service["apart_mean_cost"].dropna().index
notebook.say(f"""
    **Against the cheapest cycle, the mean saving grows with the price.** At 250 its median is
    {blind.median():.1f} % and its mean {blind.mean():.1f} %, and a fifth of the plants make
    {100 * top_fifth:.0f} % of that mean. On the {len(unpriced)} plants where the cheapest cycle also
    has a plan for the mean capacity, the two are {blind[unpriced].median():.1f} and
    {blind[unpriced].mean():.1f} %. Of the {len(more_pms)} plants that save over 1 %, the joint plan
    has more PMs in {(more_pms > 0).sum()}, fewer in {(more_pms < 0).sum()}, and as many in
    {(more_pms == 0).sum()}.

    **But little of that needs a joint plan.** On those {len(gaining)} plants, the planner who fixes PM
    first, for early work, gets a median of {captured.median():.0f} % of the joint plan's gain, and at
    least 90 % of it in {(captured >= 90).sum()}. Against that rival the joint plan saves over 1 % in
    {(aware > 1).sum()} of {len(aware)} plants at a price of 250, and in
    {(saving_against("early", 10) > 1).sum()} at a price of 10. We tried two estimates of the late work
    and show both. The one for no stock is the weaker at 250, where it leaves a mean saving of
    {saving_against("when_due", 250).mean():.1f} %.
""")

# %% [markdown]
# **How much does the choice of scenarios matter?** It should matter most at the highest price, where a rare scenario is dearest. There we planned everything again on another 1,000 scenarios, and judged it on the same runs.

# %% tags=["hide-input"]
rows = {}
for rival, title in RIVALS.items():
    first, second = (saving_against(rival, 250, cost) for cost in ("cost", "recost"))
    moved = (second - first).abs()
    rows[title] = {
        "Median saving (%), first and second set": f"{first.median():z.2f}, {second.median():z.2f}",
        "Mean saving (%), first and second set": f"{first.mean():z.2f}, {second.mean():z.2f}",
        "A plant's saving moves by (points): mean": f"{moved.mean():.2f}",
        "At most": f"{moved.max():.1f}",
    }
notebook.table(pd.DataFrame(rows).T)

# %% tags=["remove-input"]
optimism = 100 * (priced["joint_250_cost"] / priced["joint_250_in_sample"] - 1)
notebook.say(f"""
    A plan also fits the luck of its own scenarios. On the fresh runs, the joint plan costs a mean of
    {interval(optimism, 2)} % more than on those. On average that is an upper bound on what more
    scenarios could gain, since the optimum of a sample is on average below the true one.
""")

# %% [markdown]
# **For the rule of thumb,** a price on late work is a reason to tell the maintenance planner that price and the load, and seldom a reason to plan jointly. What is costly is a calendar that is chosen for the cost of maintenance alone.
# What a joint plan adds to that is as small at a high price as at a low one. These plants all have two items and eight periods, and we have not tried larger ones. [The next chapter](joint_planning.ipynb) asks the same of the other models.

# %% [markdown]
# ## 3. A flow shop whose repairs take time
#
# In [Chen 2015](../chen2015/overview.ipynb), a machine stops for PM when its reliability falls to a *threshold*. Since failures are free there, a lower threshold tends to earn more. Once a repair takes time and money, the best one lies in between.
# We keep the example's optimal sequence, give all machines one threshold, and let a repair take and cost some multiple of what a PM does.

# %% tags=["hide-input"]
line = papers.chen2015.example()
sequence, curves = flowshop.solve(line), {}
for times in 0, 1, 4, 8:
    machines = [
        replace(each, repair_duration=times * each.pm_duration, repair_cost=times * each.pm_cost)
        for each in line.machines
    ]
    curves[f"repair = {times} × PM"] = flowshop.best_threshold(
        replace(line, machines=machines), sequence, np.arange(1, 19) / 20, runs=runs, seed=seed
    )
page.figure(
    plots.flowshop.thresholds(curves, "Mean profit"),
    alt="Four curves of profit against the threshold. With free repairs the lowest is best. With "
    "dearer ones it has a peak, which moves to higher thresholds.",
    caption="The simulated profit under each threshold. A ring marks the best.",
    remark="The paper's own thresholds lie between 0.6 and 0.75.",
)
bests = (f"{found.threshold:g} for {name}" for name, found in curves.items())
notebook.say(f"The best threshold is {'; '.join(bests)}.")

# %% [markdown]
# The population has shops of 6 and 10 jobs, whose optimum without failures we can prove. They have the example's thresholds, which the paper sets for reliability and not for profit, and repairs whose time and cost are ours.
# The wear that is left after the last job costs nothing here, which favours a low threshold. We simulate that plan, and then try three changes to it:
#
# - *Another order.* A local search moves one job at a time, by the simulated profit on runs of its own.
# - *Another threshold.* The best of 15 for all machines, with the order kept.
# - *Periodic PM*, with its own optimal order. The paper finds that this earns more than its thresholds do, at a lower reliability.
#
# Each row of the table is for one duration of a repair. It first says how many times its planned cost the plan really costs. It then gives what each change saves, in
# per cent of that real cost: the median, and in brackets the 90th percentile.

# %% tags=["hide-input"]
shops = study.repairs.xs("chen2015")
duration, dearness = study.levels("repairs", "chen2015").iloc[:, -2:].T.to_numpy()
savings = 100 * (1 - shops[["reordered", "tuned", "periodic"]].div(shops["kept"], axis="index"))
rows = {}
for times, own in shops.groupby(duration):
    saved = savings.loc[own.index].agg(lambda s: f"{s.median():z.1f} ({s.quantile(0.9):z.1f})")
    rows[f"{times:g}"] = {
        "Shops": len(own),
        "Real cost over the planned one (×)": f"{(own['kept'] / own['planned']).median():.2f}",
        "Another order saves (%)": saved["reordered"],
        "Another threshold saves (%)": saved["tuned"],
        "Best threshold": f"{own['threshold'].median():.2f}",
        "Periodic PM saves (%)": saved["periodic"],
    }
notebook.table(pd.DataFrame(rows).T.rename_axis(columns="Repair time (× a PM's)"))

# %% tags=["remove-input"]
clear = (shops["kept"] - shops["reordered"]) > shops["reordered_margin"]
on_paper = shops[shops["periodic_planned"] < shops["planned"]]
turns = (on_paper["periodic"] - on_paper["kept"]) > on_paper["periodic_margin"]
gains = savings["reordered"] > 1
loose = study.levels("repairs", "chen2015")["Tightness of the due dates"] <= 0.2
by_cost = shops["threshold"].groupby(dearness).median()
notebook.say(f"""
    Another order is clearly better in {clear.sum()} of the {len(shops)} shops. It saves over 1 % in
    {gains.sum()}, and at most {savings["reordered"].max():.0f} %. Of those shops,
    {(gains & loose).sum()} are among the {loose.sum()} with the loosest due dates, where little is
    late as long as nothing fails.

    Another threshold saves a median of {median_interval(savings["tuned"])} %, over 1 % in
    {(savings["tuned"] > 1).sum()} shops, and at most {savings["tuned"].max():.0f} %. The median best threshold also follows a repair's cost: it is
    {by_cost[1]:.2f} where that equals a PM's, and {by_cost[16]:.2f} at 16 times as much.

    Without failures, periodic PM is the cheaper policy in {len(on_paper)} shops. With them, it is clearly
    the dearer one in {turns.sum()} of those.
""")

# %% [markdown]
# ## 4. Planning on the averaged hazard
#
# With ten failures on record, a planner can take the fit as the truth, or plan for all the lifetimes that it cannot rule out. The second is the Bayesian way, which [Mazzuchi and Soyer (1996)](#References) take for replacement intervals. Under minimal
# repair it needs no new solver. A plan's expected cost is a constant plus a weighted sum of values of $H$, so its mean over the uncertainty is its cost under the *averaged hazard*
#
# $$
# \bar H(t) = E[H(t \mid \theta)]. \tag{M}
# $$
#
# We take that mean numerically, by Gauss–Hermite quadrature, and hand it to `from_hazard`, which makes a lifetime of it. This works for lot sizing, opportunistic PM and
# the window, with two caveats. For the window it needs a policy in which failures move no PM, so we use that one. And two terms are not linear in $H$: the capacity in lot
# sizing, and the charge for a component that is overdue at the horizon in opportunistic PM. They take $\bar H$ as it is.
#
# For each instance we draw ten failure times from each true lifetime, and fit its family. We then make three plans: on the fit, on $\bar H$, and on the
# [corrected fit](#Uncertain-lifetimes). The last shows how much of any change comes from the correction alone, and not from the averaging. Each plan is then priced with the
# true lifetimes; in lot sizing, the lots may adapt and only the calendar is kept. A plan's *regret* is how much more it costs than the plan for the known lifetimes.
#
# In the table, the number of instances stands after each paper. "No plan" counts those where the planner's belief leaves no way to meet the demand, or where the calendar cannot
# meet it in truth. The regrets are over the instances on which all three have a plan. A few of them can make a mean, so the last column counts those where the regret is
# lower or higher than the fit's, by over 0.01 points.

# %% tags=["hide-input"]
averaging = study.averaging.dropna(subset="known")
BELIEFS = {
    "estimate": "The fit",
    "corrected": "The corrected fit",
    "averaged": "The averaged hazard",
}
regrets = 100 * (averaging[list(BELIEFS)].div(averaging["known"], axis="index") - 1)


def lower_and_higher(excess: pd.Series) -> str:
    return f"{(excess < -0.01).sum()} against {(excess > 0.01).sum()}"


rows = {}
for paper, own in regrets.groupby("paper", sort=False):
    alike = own.dropna()
    for belief, title in BELIEFS.items():
        above, counts = "", ""
        if belief != "estimate":
            excess = alike[belief] - alike["estimate"]
            above, counts = interval(excess, 2), lower_and_higher(excess)
        rows[f"{LABELS[paper]} ({len(own)})", title] = {
            "No plan": int(own[belief].isna().sum()),
            "Median regret (%)": f"{alike[belief].median():z.2f}",
            "Mean regret (%)": f"{alike[belief].mean():.2f}",
            "Worst regret (%)": f"{alike[belief].max():.1f}",
            "Mean regret above the fit's": above,
            "Lower against higher": counts,
        }
notebook.table(pd.DataFrame(rows).T)

# %% [markdown]
# ### Foreseeing the bad case
#
# The uncertainty also bears on the spread that a planner expects. We repeat the [example above](#Uncertain-lifetimes) for 200 sets of ten failures. Each time the planner fits a lifetime, plans FFD, and simulates 2,000 runs to foresee the bad case:
# once with the fit as certain, and once with its uncertainty. We then run that plan under the true lifetime. A forecast that is right is exceeded in 5 % of those runs. The costs are whole ones, since the part that $K$ leaves out depends on the fit.


# %% tags=["hide-input"]
def left_out(problem: singlemachine.Problem) -> float:
    """Return the cost of the unavoidable PMs and their delay."""
    return problem.least_pms * (problem.pm_cost + problem.pm_duration * problem.lateness_cost)


def forecasts(random: np.random.Generator) -> dict[str, float]:
    """Plan on one set of records, and hold the two forecasts against the truth."""
    fit = lifetimes.fit(order.lifetime.scale * random.weibull(order.lifetime.shape, 10))
    believed = replace(order, lifetime=fit.lifetime)
    plan = singlemachine.solve(believed, method="ffd")
    own_seed, true_seed = random.integers(2**32, size=2).tolist()
    unsure = singlemachine.simulate(
        believed, plan, runs=2_000, seed=own_seed, uncertainty=fit.uncertainty
    )
    truth = singlemachine.simulate(order, plan, runs=2_000, seed=true_seed)
    real = truth.objectives + left_out(order)
    plain, wide = (each.bad_case + left_out(believed) for each in (unsure.certain, unsure))
    return {
        "The uncertainty's share of the variance (%)": 100 * unsure.uncertainty_share,
        "How much it raises the foreseen bad case (%)": 100 * (wide / plain - 1),
        "Real runs above the forecast, with the fit as certain (%)": 100 * (real > plain).mean(),
        "Real runs above the forecast, with its uncertainty (%)": 100 * (real > wide).mean(),
    }


random = np.random.default_rng(seed)
sets = pd.DataFrame([forecasts(random) for _ in range(200)])
rows = {}
for title, values in sets.items():
    rows[title] = {
        "Median": median_interval(values),
        "Mean": interval(values),
        "Middle 80 % of the sets": "{:.0f} to {:.0f}".format(*values.quantile([0.1, 0.9])),
    }
notebook.table(pd.DataFrame(rows).T)

# %% [markdown]
# ## What we found

# %% tags=["remove-input"]
share, _, above_plain, above_wide = (values for _, values in sets.items())
window, parts = (regrets.loc[paper].dropna() for paper in ("zhou2015", "zhou2012"))
notebook.say(f"""
    1. **The spread is wide, and the ranking mostly holds.** The five models' median bad cases lie
       {typical.min():.0f} to {typical.max():.0f} % above the mean, each over
       {widths.groupby("paper").size().min()} to {widths.groupby("paper").size().max()} instances.
       The lowest is the flow shop's, and rests on repair times and costs of our own. Four in five
       instances lie between {widths.quantile(0.1):.0f} and {widths.quantile(0.9):.0f} %. The plan with
       the better mean has the clearly worse bad case in {total["Turns"]} of {total.sum()} pairs, and
       in {(close < 0).sum()} of the {len(close)} whose means are within 5 %.
    2. **A service level is usually cheap, where it can be had.** Only
       {keeping.loc["95 %", "Plants that can keep it"]} plants can keep a level of 95 %. Their median
       pays {keeping.loc["95 %", "Extra cost: median (%)"]} % more, but one in ten pays
       {keeping.loc["95 %", "Extra cost: 90th percentile (%)"]} % or more. The level lowers the chance
       of a shortage on average, though not on every plant. **A price on late work should move the
       PMs, but seldom needs a joint plan.** At our highest price, and with the best lots on both
       sides, the joint plan saves a median of {blind.median():.1f} % and a mean of
       {blind.mean():.1f} % against the cheapest cycle ({len(blind)} plants, of which a fifth make
       {100 * top_fifth:.0f} % of that mean). Against a maintenance
       planner who goes first, but knows the price and the load, it saves a median of
       {aware.median():.1f} % and a mean of {aware.mean():.1f} % ({len(aware)} plants).
    3. **With our repairs, a flow shop's sequence mostly survives, and no one threshold fits all.** The
       order that is optimal without failures is within 1 % of the best that we found in
       {(~gains).sum()} of {len(shops)} shops. The example's thresholds, which were not chosen for
       such repairs, are within 1 % of the best common one, or better, in
       {(savings["tuned"] <= 1).sum()}. The median best one rises with a repair's duration and cost.
    4. **Averaging the hazard shows no clear gain in the mean regret,** nor a clear loss, in any of the
       three models. In the window it does win more often than it loses:
       {lower_and_higher(window["averaged"] - window["estimate"])}. Correcting the bias alone wins less
       often than it loses in opportunistic PM:
       {lower_and_higher(parts["corrected"] - parts["estimate"])}. On one order of
       the single machine, over {len(sets)} sets of records, the uncertainty makes a median of
       {share.median():.0f} % of the variance. A bad case that is foreseen without it is exceeded in
       {above_plain.mean():.0f} % of all real runs, and with it in {above_wide.mean():.0f} %, where 5 %
       would be right. A single set's forecast can be far off either way. We have not measured that for other orders or models.
""")

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (A) | [`poisson_quantile`](../../src/prodmaint/simulation/_random.py#poisson_quantile) |
# | (B) | [`_Horizon._outcomes`](../../src/prodmaint/lotsizing/_simulate.py#_Horizon._outcomes) |
# | (C) | [`overload_chances`](../../src/prodmaint/lotsizing/_simulate.py#overload_chances) |
# | (D) | [`_late_work`](../../src/prodmaint/lotsizing/_simulate.py#_late_work) |
# | (E) | [`simulate`](../../src/prodmaint/opportunistic/_simulate.py#simulate) |
# | (F) | [`Passage.advance`](../../src/prodmaint/flowshop/_passage.py#Passage.advance), through its argument `repairs` |
# | (G) | [`real_runs`](../../src/prodmaint/singlemachine/_kernels.py#real_runs) |
# | (H) | [`Simulation.minus`](../../src/prodmaint/simulation/_outcome.py#Simulation.minus), with Student's quantile in place of 1.96 |
# | (I) | [`Simulation.uncertainty_share`](../../src/prodmaint/simulation/_outcome.py#Simulation.uncertainty_share) |
# | (J) | [`capacity_at`](../../src/prodmaint/lotsizing/_calendar.py#capacity_at) |
# | (K) | [`_LotProgram._late_work`](../../src/prodmaint/papers/failures/_scenarios.py#_LotProgram._late_work) |
# | (L) | [`Planner.best`](../../src/prodmaint/papers/failures/_scenarios.py#Planner.best) |
# | (M) | [`Uncertainty.average`](../../src/prodmaint/lifetimes/_uncertainty.py#Uncertainty.average) |

# %% [markdown]
# ## References
#
# - Asmussen, S., Glynn, P. W. (2007). Stochastic Simulation: Algorithms and Analysis. Springer. <https://doi.org/10.1007/978-0-387-69033-9>
# - Barlow, R., Hunter, L. C. (1960). Optimum preventive maintenance policies. *Operations Research*, 8, 90–100. <https://doi.org/10.1287/opre.8.1.90>
# - Bookbinder, J. H., Tan, J.-Y. (1988). Strategies for the probabilistic lot-sizing problem with service-level constraints. *Management Science*, 34, 1096–1108. <https://doi.org/10.1287/mnsc.34.9.1096>
# - Charnes, A., Cooper, W. W. (1959). Chance-constrained programming. *Management Science*, 6, 73–79. <https://doi.org/10.1287/mnsc.6.1.73>
# - Glasserman, P., Yao, D. D. (1992). Some guidelines and guarantees for common random numbers. *Management Science*, 38, 884–908. <https://doi.org/10.1287/mnsc.38.6.884>
# - Horn, W. A. (1974). Some simple scheduling algorithms. *Naval Research Logistics Quarterly*, 21, 177–185. <https://doi.org/10.1002/nav.3800210113>
# - Kleywegt, A. J., Shapiro, A., Homem-de-Mello, T. (2002). The sample average approximation method for stochastic discrete optimization. *SIAM Journal on Optimization*, 12, 479–502. <https://doi.org/10.1137/S1052623499363220>
# - Mazzuchi, T. A., Soyer, R. (1996). A Bayesian perspective on some replacement strategies. *Reliability Engineering and System Safety*, 51, 295–303.
# - Van Slyke, R. M., Wets, R. (1969). L-shaped linear programs with applications to optimal control and stochastic programming. *SIAM Journal on Applied Mathematics*, 17, 638–663. <https://doi.org/10.1137/0117061>
