# %% [markdown]
# # Conclusions
#
# This chapter puts the five papers side by side. What it says of the models rests on populations of seeded
# instances, not on the papers' single examples. The populations lie around those examples and are not a sample
# of industry.

# %% tags=["parameters"]
seed = 0  # of the instances and their failure records; a whole number from 0 up
histories = 100  # instances in each random population, each with its own failure records; a whole number from 6 up
# failures behind each estimated lifetime; a list of rising whole numbers from 5 to 1,000
sample_sizes = [10, 30, 100]

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    seed=Number(0, 0, whole=True),
    histories=Number(100, 6, whole=True),
    sample_sizes=Number([10, 30, 100], 5, 1000, whole=True),
)
page.announce()

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import stats

from prodmaint import flowshop, notebook, papers, plots

# The study takes a quarter of an hour, so it is run here only if the record is of other settings.
settings = {"seed": seed, "draws": histories, "sample_sizes": list(sample_sizes)}
study = papers.populations.recorded_study()
if study.settings != settings:
    study = papers.populations.study(**settings)
LABELS = study.labels
LOTS, JOBS, LINE, ORDER8, DRAWN, WINDOW = LABELS.values()
costs = study.costs.rename(index=LABELS, level="population")


def describe(values: pd.Series) -> pd.DataFrame:
    """Show and return each population's median, with its 95 % interval, and its mean and range."""
    groups = values.groupby("population", sort=False)
    summary = groups.agg(["count", "median", "mean", "min", "max"]).rename_axis(None)
    ends = {name: stats.quantile_test(own).confidence_interval() for name, own in groups}
    # Order 8's instances are the paper's whole design, and no sample.
    shown = ["" if name == ORDER8 else "{:z.1f} to {:z.1f}".format(*ends[name]) for name in ends]
    summary.insert(2, "interval", shown)
    notebook.table(summary, decimals=1)
    return summary


# %% [markdown]
# ## What holds

# %% tags=["remove-input"]
notebook.scoreboard()

# %% [markdown]
# Each of the four papers that we could check has an input or an equation that its own tables do not use, and in
# each we could tell only because it printed those tables. The [errata](../../book/errata.md) have the details.
#
# ## The populations
#
# To *vary* an input is to multiply it by a random factor between 2/3 and 3/2.
#
# | Population | Its instances |
# |---|---|
# | Aghezzaf 2007 | The example, with a capacity of 8 to 15, a random season, and varied lifetime and maintenance inputs. We keep only plants that have a plan under any calendar, which leaves out the tightest, where [joint planning gains most](../aghezzaf2007/beyond.ipynb). |
# | Zhou 2012 | Eight components and 17 jobs, with each input uniform over its range in the paper, and a guarded tail. |
# | Chen 2015 | Ten random jobs on the example's five machines. |
# | Hoyningen, Order 8 | All 162 instances of the paper's design for its one published order, under the stated $c_v$ and in one shuffle. |
# | Hoyningen, Orders 1-7 | Random instances of the rest of that design, each with newly drawn jobs. |
# | Zhou 2015 | Our machine tool, with varied scales, durations and downtime cost. |
#
# ## How far the published methods are from the optimum
#
# Each paper's method is the one that it advises: the best cyclic calendar, the decision for one job ahead, the immune search ICSA (the mean
# of ten runs), first fit decreasing (FFD) at the third estimate of the interval, and the best single window. The table gives their cost above the optimum,
# in per cent. *Interval* is a distribution-free 95 % interval for the median.

# %% tags=["hide-input"]
gaps = describe(study.gaps.rename(index=LABELS, level="population"))

# %% tags=["remove-input"]
notebook.say(f"""
    The first three methods are typically within
    {gaps.loc[[LOTS, JOBS, LINE], "median"].max():.1f} % of the optimum, and at worst
    {gaps.loc[[LOTS, JOBS, LINE], "max"].max():.1f} % above it. The single-machine advice is off
    by {gaps.loc[ORDER8, "median"]:.1f} % in the median on Order 8, and by up to
    {gaps.loc[ORDER8, "max"]:.1f} %. That model's cost leaves out what is unavoidable, so it can
    be small, and a share of it large.
""")
notebook.say(f"""
    The first four rows have proved optima, each found within seconds. The last two do not, since
    no exact method of ours reaches those sizes. For 100 distinct jobs the yardstick is our own
    best plan, so the gaps of {gaps.loc[DRAWN, "median"]:.1f} % in the median and up to
    {gaps.loc[DRAWN, "max"]:.0f} % are lower limits, but for the noise of FFD's simulation. For
    the window, the optimum is within reach for three components at most. That row is for two
    components of each machine, one behind the other, and its optimum is extrapolated from two
    grids.
""")

# %% [markdown]
# ## What joint planning is worth
#
# | Model | Apart | Jointly |
# |---|---|---|
# | Aghezzaf 2007 | The cycle that is cheapest to maintain, then the best lots | Any calendar, with the lots |
# | Zhou 2012 | Each component's own interval, brought forward to a break | The optimum |
# | Chen 2015 | The best sequence for machines that never stop | The best sequence around the stops |
# | Hoyningen 2015 | The interval from maintenance costs alone, and jobs as they come | FFD at its best interval |
# | Zhou 2015 | Each component at its own interval | The best window, for the whole machine |
#
# The saving, in per cent of the cost of the plan made apart:

# %% tags=["hide-input"]
saved = 1 - costs["joint"] / costs["apart"]
savings = describe(100 * saved)
none = 100 * (saved < 1e-6).groupby("population").mean()

line = papers.chen2015.example()
unstopped = replace(line, machines=[flowshop.Machine(machine.name) for machine in line.machines])
tied = [flowshop.evaluate(line, each) for each in flowshop.optimal_sequences(unstopped)]
ends = sorted(each.breakdown["margin"] - each.objective for each in tied)
joint = papers.comparison.costs("chen2015")["joint"]

# %% tags=["remove-input"]
notebook.say(f"""
    Joint planning saves nothing on {none[LOTS]:.0f} % of the lot-sizing plants and
    {none[LINE]:.0f} % of the flow shops. At most it saves {savings.loc[LOTS, "max"]:.1f} % and
    {savings.loc[LINE, "max"]:.1f} %. On a single machine the saving on one and the same order
    runs from {savings.loc[ORDER8, "min"]:z.1f} % to {savings.loc[ORDER8, "max"]:.1f} %, with the
    lifetime and the costs. So no one example gives a model's worth. Nor do the rows rank the
    models: each is a share of its own cost, which includes the making of the goods for Aghezzaf
    2007 only. The last row joins the components' plans with each other, since that model has no
    jobs.
""")
notebook.say(f"""
    Where several sequences of a flow shop tie for a planner, we take their mean cost, over at
    most 200. It matters. On the paper's example, two sequences are best for machines that never
    stop. With the stops they cost {ends[0]:,.0f} and {ends[-1]:,.0f}, so the saving is
    {100 * (1 - joint / ends[0]):.1f} or {100 * (1 - joint / ends[-1]):.1f} %, by the luck of the
    tie.
""")

# %% [markdown]
# ## What survives when the lifetime is estimated
#
# All five papers take the lifetime as known. A planner has only records. So for each instance we draw a few
# failure times from each true lifetime, fit it by maximum likelihood, make both plans with the fit, and price them
# with the truth. The records are kind to the planner: none is censored, and the family of the lifetime is known.
#
# The planner commits to the PM calendar, the schedule, the sequence, the interval or the policy. The lots
# then adapt to the true capacity, and the flow shop's machines stop at their true thresholds, as they would
# if their condition were monitored.

# %% tags=["hide-input"]
random, shares, errors, intervals, lows = np.random.default_rng(seed), {}, {}, {}, {}
for size in sample_sizes:
    still = (costs[f"apart_{size}"] - costs[f"joint_{size}"]) / costs["apart"]
    for name in LABELS.values():
        pairs = np.array([still[name], saved[name]])
        key = name, f"{size} failures"
        if pairs[1].sum() < 1e-6:
            shares[key], errors[key], lows[key], intervals[key] = np.nan, 0, np.nan, "no saving"
            continue
        resampled = random.choice(pairs, (2_000, pairs.shape[1]), axis=1).sum(axis=-1)
        ratios = 100 * resampled[0] / np.where(resampled[1] > 0, resampled[1], np.nan)
        shares[key], errors[key] = 100 * pairs[0].sum() / pairs[1].sum(), 2 * np.nanstd(ratios)
        low, high = np.nanpercentile(ratios, [2.5, 97.5])
        lows[key] = low
        intervals[key] = f"{shares[key]:z.0f} ({low:z.0f} to {high:z.0f})"
kept, errors, intervals = (
    pd.Series(each).unstack(sort=False) for each in (shares, errors, intervals)
)

page.figure(
    plots.comparison.shares_kept(
        *(f.rename(lambda n: n.replace(" ", "\n", 1)) for f in (kept, errors))
    ),
    alt="Bars of the share of the saving that is kept, for six populations and three sample "
    "sizes. Four are near 100 per cent throughout. The flow shop's are lower, and those "
    "of lot sizing have very long whiskers.",
    caption="The mean saving of the joint plan over the plan made apart from the same "
    "estimate, as a share of the mean saving with known lifetimes. Whiskers are two "
    "standard errors.",
)
notebook.table(intervals)

# %% [markdown]
# Brackets hold 95 % intervals from resampling the instances, the bootstrap of [Efron (1979)](#References). That compares two planners with the same poor
# knowledge. The next table shows what the poor knowledge itself costs: how much dearer the joint plan is than with
# known lifetimes, in per cent.

# %% tags=["hide-input"]
regret = {
    f"{size} failures": (100 * (costs[f"joint_{size}"] / costs["joint"] - 1))
    .groupby("population", sort=False)
    .agg(["median", "mean", "max"])
    for size in sample_sizes
}
notebook.table(pd.concat(regret, axis=1).rename_axis(None), decimals=1)
few, many = (regret[f"{size} failures"] for size in (sample_sizes[0], sample_sizes[-1]))

# %% tags=["remove-input"]
line_kept = "{:.0f} to {:.0f} %".format(*kept.loc[LINE].agg(["min", "max"]))
line_kept = "has no saving to keep" if kept.loc[LINE].isna().all() else f"keeps {line_kept} of it"
notebook.say(f"""
    For opportunistic PM, the single machine and the window, no interval for the share of the
    saving that is kept reaches below
    {pd.Series(lows).loc[[JOBS, ORDER8, DRAWN, WINDOW]].min():.0f} %. The flow shop {line_kept}.
    With {sample_sizes[0]} failures the worst plan costs {few["max"].max():.0f} % more than it
    need. With {sample_sizes[-1]}, no population loses more than {many["mean"].max():.1f} % on
    average, and the worst plan loses {many["max"].max():.0f} %.
""")
page.remark("""
    What follows from this:
    - **In three models the saving survives.** Opportunistic PM, the single machine and the window
      keep most of it, even with ten failures.
    - **The flow shop keeps a part**, with wide intervals. It gains by fitting jobs around the
      times of the stops, which an estimate moves.
    - **In lot sizing, few records can undo it.** The saving is so small that these data cannot
      tell whether any of it is left with a few dozen failures or fewer.
    - **Poor records are a risk more than a steady cost.** The typical plan loses little, and a
      rare one loses much.
""")

# %% [markdown]
# ## References
#
# - Efron, B. (1979). Bootstrap methods: Another look at the jackknife. *The Annals of Statistics*, 7, 1–26. <https://doi.org/10.1214/aos/1176344552>
