# %% [markdown]
# # Conclusions
#
# This chapter puts the five papers side by side. Each paper tries its method on one example, or in one study, and what holds there need not
# hold elsewhere. So we try each method on many more instances, and ask four questions:
#
# 1. Where is a paper's method good enough, and where does it pay to plan production and preventive maintenance (PM) together?
# 2. Which of the papers' own conclusions hold?
# 3. How large are the gaps and the savings near the papers' examples?
# 4. What is left of the savings when the lifetimes must be estimated from records?
#
# All the instances are ours, and are not a sample of industry. Every cost here is a mean; [the chapter before](real_failures.ipynb) has the
# spread around it.
#
# ## The five papers in brief
#
# If you have not read the chapters, these are the terms that this one uses.
#
# - **[Aghezzaf 2007](../aghezzaf2007/overview.ipynb): lot sizing.** One machine makes products in batches, or *lots*. The paper's *cyclic
#   calendar* has a PM every so many periods.
# - **[Zhou 2012](../zhou2012/overview.ipynb): opportunistic PM.** Components can share a stop between two jobs. Before each job, the paper's
#   method decides which of the PMs that fall due in it to *advance* to its start, and which to *postpone* to its end.
# - **[Chen 2015](../chen2015/overview.ipynb): a flow shop.** Jobs pass down a line of machines. The paper seeks the best sequence with a random
#   search, the immune clonal selection algorithm (ICSA), and compares that with a genetic algorithm (GA).
# - **[Hoyningen 2015](../hoyningen2015/overview.ipynb): a single machine**, on which a failure starts a job again. The paper advises *first fit
#   decreasing* (FFD), which takes the longest job that fits before the next PM. It has three estimates of the PM interval, and advises the *third
#   estimate*, the only one that counts the work lost in a failure. An *order* is a list of jobs. The paper's Orders 1 to 7 are random draws that it
#   does not print, and its *Order 8* has fifty long jobs and fifty short ones. It describes a lifetime by its mean and its *coefficient of
#   variation* $c_v$, the standard deviation over the mean.
# - **[Zhou 2015](../zhou2015/overview.ipynb): a time window.** At every stop, all components whose PM is due within a *window* get it too. We have
#   only the first pages of this paper, so the model is *our completion* of it.

# %% tags=["parameters"]
good_enough = 5  # the largest gap that a map shows as blue, in per cent; a number from 0.1 to 100
seed = 0  # of the populations near the examples; a whole number from 0 up
histories = 100  # instances in each random population, each with its own failure records; a whole number from 6 up
# failures behind each estimated lifetime; a list of rising whole numbers from 5 to 1,000
sample_sizes = [10, 30, 100]

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    good_enough=Number(5, 0.1, 100),
    seed=Number(0, 0, whole=True),
    histories=Number(100, 6, whole=True),
    sample_sizes=Number([10, 30, 100], 5, 1000, whole=True),
)
page.announce()

# %% tags=["hide-input"]
import textwrap
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import stats

from prodmaint import flowshop, notebook, papers, plots

# The maps take over half an hour, so they are always the recorded ones: see `prodmaint study`.
maps = papers.maps.recorded_study()
# This study takes a quarter of an hour, so it is run here only if the record is of other settings.
settings = {"seed": seed, "draws": histories, "sample_sizes": list(sample_sizes)}
study = papers.populations.recorded_study()
if study.settings != settings:
    study = papers.populations.study(**settings)
LABELS = study.labels
LOTS, JOBS, LINE = LABELS["aghezzaf2007"], LABELS["zhou2012"], LABELS["chen2015"]
ORDER8, DRAWN = LABELS["hoyningen2015.order8"], LABELS["hoyningen2015.drawn"]
WINDOW = LABELS["zhou2015"]
costs = study.costs.rename(index=LABELS, level="population")


def describe(values: pd.Series) -> pd.DataFrame:
    """Show and return each population's median, with its 95 % interval, and its mean and range."""
    groups = values.groupby("population", sort=False)
    summary = groups.agg(["count", "median", "mean", "min", "max"]).rename_axis(None)
    ends = {name: stats.quantile_test(own).confidence_interval() for name, own in groups}
    # Order 8's instances are the paper's whole design, and no sample.
    shown = ["" if name == ORDER8 else "{:z.1f} to {:z.1f}".format(*ends[name]) for name in ends]
    summary.insert(2, "interval", shown)
    titles = ["Instances", "Median (%)", "Its interval (%)", "Mean (%)", "Least (%)", "Most (%)"]
    notebook.table(summary.set_axis(titles, axis=1), decimals=1)
    return summary


def show_maps(paper: str, measures: list[str], alt: str) -> None:
    """Show what each input moves, and the maps over the first two."""
    notebook.say("The table gives each input's effect, and the maps vary the first two inputs.")
    effects = maps.effects(paper).dropna(axis=1).rename(columns="effect on the {} (%)".format)
    notebook.table(effects, decimals=0)
    page.figure(
        maps.figure([paper], measures, good_enough=good_enough, quantile=0.8),
        alt=alt,
        caption="Each cell has the median over its instances, and in brackets the 80th percentile.",
    )


# %% [markdown]
# ## Where each method is good enough, and where joint planning pays
#
# We measure two things on each instance. The *gap* is how much more the method that the paper advises costs than the best plan. The *saving* is how much less a joint
# plan costs than one in which maintenance and production are planned apart. Both are in per cent. The table says which plans we compare for each paper.
#
# | Paper | Its method | The best plan | Planned apart | Planned jointly |
# |---|---|---|---|---|
# | Aghezzaf 2007 | The best cyclic calendar | Proved | The cycle that is cheapest to maintain, then the best lots | Any calendar, with the lots |
# | Zhou 2012 | The decision for one job ahead | Proved | Each component's own interval, brought forward to a break | The optimum |
# | Chen 2015 | The immune search ICSA | Proved up to 10 jobs, then the best found | The best sequence for machines that never stop | The best sequence around the stops |
# | Hoyningen 2015 | FFD, at the third estimate | Proved for jobs of two lengths, otherwise the best found, with a bound | The interval from maintenance costs alone, and jobs as they come | FFD at its best interval |
# | Zhou 2015, our completion | None that we could read | Out of reach | Each component at its own interval | The best window, for the whole machine |
#
# Where the best plan is only the best that we found, the true gap is at least as wide, but for the noise of FFD's simulation.
#
# **Choosing a map's axes.** For each paper we draw a *map*: a grid of gaps or savings over two of the model's inputs. A model has more inputs than
# that, so we *screen* them first. We give each input a few levels, and solve 150 instances with every input at a random one. We rank the results, and
# ask how much of the variance in those ranks an input's level explains. That share is its *effect*. Chance alone gives a few per cent. The two inputs
# with the largest effect, on the gap or on the saving, become the axes.
#
# An effect depends on the range of levels that we chose, and the screening does not look for pairs of inputs that matter only together.
#
# **Reading a map.** Each cell has 15 instances, with the same random numbers in every cell. The other inputs stay at the paper's values, or vary at random around them as in the
# [populations](#Near-the-examples) below. The framed cell is the setting of the paper's own example. What counts as good enough is the reader's choice; the colours take a gap of 5 %.
#
# Trust a map's pattern more than a cell's digits. A smaller study with other instances, `prodmaint study maps --seed 1 --draws 7`, picks the same two inputs for every paper and shows the same
# patterns. Single cells move, most of all at the edge of what a lot-sizing plant can make.
#
# ### Aghezzaf 2007

# %% tags=["remove-input"]
show_maps(
    "aghezzaf2007",
    ["gap", "saving"],
    "Two maps over capacity and the capacity that a repair takes. Gap and saving are zero except "
    "in the corner with little capacity and long repairs.",
)

# %% tags=["remove-input"]
gap, saving = (maps.table("aghezzaf2007", each) for each in ("gap", "saving"))
notebook.say(f"""
    A cyclic calendar is nearly always as good as any: its widest median gap is
    {gap.max(axis=None):.1f} %, at the edge of what the plant can make. Capacity is the only link
    between the two plans, so joint planning saves nothing while there is enough of it, as in the
    paper's example. It saves over 1 % in {(saving > 1).sum(axis=None)} of the {saving.size} cells.
    In {np.isinf(saving).sum(axis=None)} of those, marked "only joint", the plan made apart most
    often cannot meet the demand at all. A cell counts the plants that have any plan, and says "no
    plan" if under a quarter do.
""")

# %% [markdown]
# ### Zhou 2012

# %% tags=["remove-input"]
show_maps(
    "zhou2012",
    ["gap", "saving"],
    "Two maps over the downtime cost and the length of a job. Gap and saving both grow towards "
    "dear downtime and short jobs.",
)

# %% tags=["remove-input"]
gap, wins = (maps.table("zhou2012", each) for each in ("gap", "wins"))
notebook.say(f"""
    The method suits the setting that it was shown in. With the paper's jobs its gap is
    {gap.loc["1", "10"]:.1f} % at the paper's downtime cost of 10, but {gap.loc["1", "20"]:.1f} % at
    20 and {gap.loc["1", "80"]:.0f} % at 80. It moves only the PMs that fall due in the next job, so
    it misses most chances to share a dear stop when jobs are short. [Its chapter](../zhou2012/beyond.ipynb#Each-method-on-random-plants)
    shows a remedy.

    The paper concludes that the method beats both advancing and postponing every PM. This table
    gives the share of the plants on which it does, for each cell of the map. A tie is no win.
""")
notebook.table(wins.map("{:.0f} %".format))

# %% [markdown]
# ### Chen 2015
#
# The paper maximises profit, most of which no plan can change. So we compare costs: those of tardiness and maintenance. ICSA's cost is the mean of three
# runs, each of the paper's 150 iterations. Beyond ten jobs we do not prove the optimum, and the other sequences come from 300 rounds of our own search,
# [iterated greedy](../chen2015/beyond.ipynb#Iterated-greedy).

# %% tags=["remove-input"]
show_maps(
    "chen2015",
    ["gap", "saving"],
    "Two maps over the number of jobs and the length of a stop. The gap grows with the jobs, and "
    "the saving with both.",
)

# %% tags=["remove-input"]
gap, saving = (maps.table("chen2015", each) for each in ("gap", "saving"))
notebook.say(f"""
    ICSA is close to the optimum at the paper's size, with a gap of {gap.loc["10", "1"]:.1f} %. With
    the same effort its gap is {gap.loc["20", "1"]:.1f} % at 20 jobs, and {gap.loc["50", "1"]:.0f} %
    at 50. Sequencing around the stops typically saves {saving.loc["10", "1"]:z.1f} % in a shop like
    the paper's, and {saving.loc["50", "1"]:.0f} % with 50 jobs, when the stops have added up to a
    long delay.
""")

# %% [markdown]
# ### Hoyningen 2015
#
# This paper has a whole study in place of an example, and we keep to the levels of its inputs. Each cell holds the paper's kinds of order equally often,
# apart from the one with 250 jobs, and goes through its other inputs in the same way. The frame marks the setting for which the paper draws its cost curves.
#
# The paper's cost, $K$, leaves out a constant: the PMs that it counts as unavoidable, and the delay that they cause. The *whole cost* has that constant put
# back. We give the gap as a share of each.

# %% tags=["remove-input"]
show_maps(
    "hoyningen2015",
    ["gap", "whole_gap", "saving"],
    "Three maps over the cost of a repair and the lifetime's coefficient of variation. The gap is "
    "widest at the least variation, and the saving largest at the cheapest repair.",
)

# %% tags=["remove-input"]
gap, whole = (maps.table("hoyningen2015", each) for each in ("gap", "whole_gap"))
notebook.say(f"""
    Where failures are predictable, with a low coefficient of variation, little is left in $K$, and
    so a share of it is large. The gap is then {gap["0.1"].min():.0f} to {gap["0.1"].max():.0f} % of
    $K$. The middle map gives the same gaps as a share of the whole cost. They run from {whole.min(axis=None):.1f} to
    {whole.max(axis=None):.1f} %.
""")

# %% [markdown]
# ### Zhou 2015, our completion
#
# Our pages of this paper end before its method and its example. So there is no gap to give, and the map is of our own model and our own machine.

# %% tags=["remove-input"]
show_maps(
    "zhou2015",
    ["saving"],
    "One map over the disassembly time and the PM time. The saving grows with the first, and falls "
    "with the second.",
)

# %% [markdown]
# A window pays most where it takes long to reach a component, and little time to maintain it.
#
# The maps do not rank the papers. Each is a share of its own model's cost, which includes the making of the goods for Aghezzaf 2007 only.
#
# ## What holds
#
# Below are each paper's main conclusions, in italics, with our verdict and its reason. Some of them speak of the paper's own example and tables:
#
# - In Aghezzaf 2007, Table 5 gives the capacities and the costs for each length of the PM cycle.
# - In Zhou 2012, Table 5 is the example's whole schedule, and Table 6 compares its cost with those of two simple rules. Components whose intervals differ
#   by no more than a share *epsilon* are moved together. A *scale* is the parameter of a Weibull lifetime that sets its length.
# - In Chen 2015, *aperiodic* PM comes whenever a machine's reliability falls to a threshold, and *periodic* PM at a fixed interval. Table 13 gives the
#   reliabilities under periodic PM. M5 is the example's last machine, and wear *accumulates* if the effects of all earlier PMs add up.
# - In Hoyningen 2015, Table 4 compares four rules for the sequence, and Tables 6 to 8 the three estimates. The *stated* lifetimes have the paper's $c_v$,
#   and the *inferred* ones have the Weibull shapes that its results point to. A *joint test* asks whether a whole printed table could be one of our draws.

# %% tags=["remove-input"]
notebook.scoreboard()

# %% [markdown]
# Each of the four papers that we could check has an input or an equation that its own tables do not use, and in
# each we could tell only because it printed those tables. The [errata](../../book/errata.md) have the details.
#
# ## Near the examples
#
# A map's cell has few instances. Around each paper's own setting we therefore also draw a larger *population* of them. It is large enough for confidence
# intervals, and it serves the last section too. But each population holds fixed an input that decides its result, so its figures hold only near the
# example. For anywhere else, use the maps.
#
# To *vary* an input is to multiply it by a random factor between 2/3 and 3/2.
#
# | Population | Its instances |
# |---|---|
# | Aghezzaf 2007 | The example, with a capacity of 8 to 15, a random season, and varied lifetime and maintenance inputs. We keep only plants that have a plan under any calendar, so that a plan from a wrong estimate has a cost too. The map has the tighter ones. |
# | Zhou 2012 | Eight components and 17 jobs, with each input uniform over its range in the paper, a downtime cost of 10, and a [guarded tail](../zhou2012/beyond.ipynb#A-loophole-in-Eq.-13), under which a component that is left overdue pays for its repairs. |
# | Chen 2015 | Ten random jobs on the example's five machines. |
# | Hoyningen, Order 8 | All 162 instances that the paper's study has for this order: six lifetimes, as stated, each under 27 cost settings. The jobs arrive in one fixed, shuffled sequence. |
# | Hoyningen, Orders 1-7 | Random instances of the rest of that study, each with newly drawn jobs. |
# | Zhou 2015, our completion | Our machine tool, with varied scales, durations and downtime cost. |
#
# ### The methods' gaps
#
# The table sums up the gaps in each population. ICSA's gap on an instance is the mean of ten runs. The median comes with a 95 % confidence interval that
# assumes no distribution. Order 8 has none, since we take all of its instances, and not a sample.

# %% tags=["hide-input"]
excess = costs["published"] - costs["best"]
gaps = describe((100 * excess / costs["best"]).drop(WINDOW, level="population"))
whole = (100 * excess / (costs["best"] + costs["unavoidable"])).groupby("population")
ours = 100 * (excess / costs["best"])[WINDOW]
drawn = costs.loc[DRAWN]
proved, at_most = 100 * (1 - drawn["bound"] / drawn["best"]), drawn["published"] / drawn["bound"]

# %% tags=["remove-input"]
notebook.say(f"""
    Near their examples, the first three methods are typically within
    {gaps.loc[[LOTS, JOBS, LINE], "median"].max():.1f} % of the optimum, and at worst
    {gaps.loc[[LOTS, JOBS, LINE], "max"].max():.1f} % above it. Hoyningen's advice is
    {gaps.loc[ORDER8, "median"]:.1f} % off in the median on Order 8, whose optimum we can prove, and
    {gaps.loc[DRAWN, "median"]:.1f} % off our best plan on the other orders. Those are shares of $K$.
    As shares of the whole cost they are {whole.median()[ORDER8]:.1f} % and
    {whole.median()[DRAWN]:.1f} %, and at worst {whole.max()[ORDER8]:.1f} % and
    {whole.max()[DRAWN]:.1f} %.

    On those other orders, [a bound](../hoyningen2015/beyond.ipynb#A-bound-for-any-order) proves our
    best plan to be within {proved.median():.1f} % of the optimum in the median, and within
    {proved.max():.1f} % at worst. So the advice's true gap has a median of at most
    {100 * (at_most.median() - 1):.1f} %.

    Zhou 2015 has no row, since the method would be our completion and not the paper's. On two
    components, one behind the other, our single window is {ours.median():.1f} % above the optimum in
    the median. That optimum is extrapolated from two grids.
""")

# %% [markdown]
# ### What joint planning saves
#
# The next table does the same for the saving, in per cent of the cost of the plan made apart.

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
    lifetime and the costs. So no single example tells what a model is worth. The last row is of another
    kind: that model has no jobs, and what is planned jointly there is the PM of different components.
""")
notebook.say(f"""
    A planner who ignores a flow shop's stops may find several sequences equally good, though they
    differ once the stops are in. We then take their mean cost, over at most 200 of them. Such ties
    matter. On the paper's example, two sequences are best for machines that never
    stop. With the stops they cost {ends[0]:,.0f} and {ends[-1]:,.0f}, so the saving is
    {100 * (1 - joint / ends[0]):.1f} or {100 * (1 - joint / ends[-1]):.1f} %, by the luck of the
    tie.
""")

# %% [markdown]
# ## What survives when the lifetime is estimated
#
# All five papers take the lifetime as known. A planner has only records. So for each instance we draw a few
# failure times from each true lifetime, fit it by maximum likelihood, make both plans with the fit, and price them
# with the truth. The records are kind to the planner: every one is a whole life that ended in a failure, and the family of the lifetime is known.
#
# The planner commits to the PM calendar, the schedule, the sequence, the interval or the policy. The lots
# then adapt to the true capacity, and the flow shop's machines stop at their true thresholds, as they would
# if their condition were monitored.
#
# We first ask how much of the saving from joint planning is *kept*. At 100 %, the joint plan saves as much as it does with known lifetimes. Below 0, it does
# worse than the plan made apart. The table repeats the figure's values. Its brackets hold 95 % intervals from resampling the instances, the bootstrap of
# [Efron (1979)](#References).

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
        *(f.rename(lambda n: textwrap.fill(n, 11)) for f in (kept, errors))
    ),
    alt="Bars of the share of the saving that is kept, for six populations and three sample "
    "sizes. Four are near 100 per cent throughout. The flow shop's are lower, and those "
    "of lot sizing have very long whiskers.",
    caption="The mean saving of the joint plan over the plan made apart from the same "
    "estimate, as a share of the mean saving with known lifetimes. Whiskers are two "
    "standard errors.",
)
notebook.table(intervals.rename_axis(columns="Saving kept (%)"))

# %% [markdown]
# That compares two planners with the same poor knowledge. The next table shows what the poor knowledge itself costs: how much dearer the joint plan is
# than it would be with known lifetimes.

# %% tags=["hide-input"]
regret = {
    f"{size} failures": (100 * (costs[f"joint_{size}"] / costs["joint"] - 1))
    .groupby("population", sort=False)
    .agg(["median", "mean", "max"])
    for size in sample_sizes
}
extra = pd.concat(regret, axis=1).rename_axis(None)
notebook.table(extra.rename(columns="{} (%)".format, level=1), decimals=1)
few, many = (regret[f"{size} failures"] for size in (sample_sizes[0], sample_sizes[-1]))

# %% tags=["remove-input"]
line_kept = "{:.0f} to {:.0f} %".format(*kept.loc[LINE].agg(["min", "max"]))
line_kept = "has no saving to keep" if kept.loc[LINE].isna().all() else f"keeps {line_kept} of it"
notebook.say(f"""
    For opportunistic PM, the single machine and the window, even the lower ends of the intervals
    keep a share of the saving of at least
    {pd.Series(lows).loc[[JOBS, ORDER8, DRAWN, WINDOW]].min():.0f} %. The flow shop {line_kept}.
    With {sample_sizes[0]} failures the worst plan costs {few["max"].max():.0f} % more than it
    would with known lifetimes. With {sample_sizes[-1]}, no population loses more than {many["mean"].max():.1f} % on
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
