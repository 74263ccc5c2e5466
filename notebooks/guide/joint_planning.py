# %% [markdown]
# # What joint planning is worth
#
# The case for planning production and preventive maintenance (PM) together is usually made against two planners who ignore each other. Real
# planners do not. The one for production knows that the machines stand still for some of the time, and allows for it. The one for maintenance
# knows that a stop costs output, and bundles the work. So we ask how much of the gain those two already have, and where a joint model still pays.
#
# None of the five papers measures this, and the whole chapter is ours. Only two of their models even have a joint decision: lot sizing chooses the
# lots with the PMs, and the single machine the order of the jobs with them. Opportunistic PM takes the order as given, and the flow shop the
# reliability thresholds that set off each PM. For those two we add the missing decision, with a search of our own.
#
# The short answer is that simple rules get most of the gain. If that is all you need, go to [the rule of thumb](#A-rule-of-thumb).

# %% tags=["parameters"]
downtime_cost = 80  # of the one plant below, for each hour of a stop; a number from 1 to 200
worthwhile = 2  # the least saving that is worth a joint model, in per cent; a number from 0.1 to 50

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), downtime_cost=Number(80, 1, 200), worthwhile=Number(2, 0.1, 50))
page.announce()

# %% [markdown]
# ## The ladder
#
# We set four pairs of planners on each plant, each more competent than the last. That is the *ladder*, and its *rungs* mean the same in every model.
#
# 1. *Blind*: each planner ignores the other.
# 2. An *allowance*: each knows the other's averages, and tunes a simple rule.
# 3. *In turn*: one fixes a plan, and the other optimises around it.
# 4. *Joint*: they choose together.
#
# | Model | Blind | Allowance | In turn | Joint |
# |---|---|---|---|---|
# | [Lot sizing](../aghezzaf2007/overview.ipynb) | Lots for the full capacity, and the PM cycle that is cheapest to maintain | Lots for the capacity less a flat margin, with the best of five margins and of the cycles | The better of PM first, on any calendar, and lots first | The optimum |
# | [Opportunistic PM](../zhou2012/overview.ipynb) | Each part at its own interval, moved to a break between jobs | The best common interval, or multiples of one, or an age from which a stop takes a part along | The best PMs for the given order | The order of the jobs too (ours) |
# | [Flow shop](../chen2015/overview.ipynb) | The best order for machines that never stop | The best order for times that are stretched by a tuned multiple of the mean downtime | The best order around the stops | Each machine's threshold too, where repairs cost (ours) |
# | [Single machine](../hoyningen2015/overview.ipynb) | The jobs as they come, with an interval from maintenance costs alone | The jobs as they come, at the best interval for them | The better of packing the jobs into a given interval, and the best PMs for a given order | The best policy that we find |
#
# On every rung a planner may optimise their own side, such as the lots. What is simple is how they account for the other. Every plan is then costed on the true plant.
# The window model has no production plan, and so is not on the ladder;
# [the conclusions](conclusions.ipynb) hold it against the best fixed calendar.
#
# We tried to be fair to the lower rungs. A rule is tuned on the very plant that it is judged on, as a planner with a spreadsheet could do. Where a
# flow-shop planner cannot tell several orders apart, we take their mean cost. There, the allowance and the plan made in turn also get equally many searches of the
# same length. Lots that overflow a period move to an earlier one with room.
#
# Nor may a plan win through the end of the horizon. Opportunistic plants have the [guarded tail](../zhou2012/beyond.ipynb#A-loophole-in-Eq.-13), and on
# every rung the last break renews the parts for which that pays. A flow shop whose repairs take time or money pays for them, and for the wear that is left at
# the end. Its plans are judged on common simulated failures, other than those that chose them.
#
# Here is the ladder on one plant: the example of Zhou 2012, with this page's `downtime_cost` in place of the paper's 10.

# %%
from prodmaint import notebook, papers

plant = papers.zhou2012.example(downtime_cost=downtime_cost)
climbed = papers.ladder.rungs(plant)
{rung: round(cost, 1) for rung, cost in climbed.items()}

# %% tags=["remove-input"]
notebook.say(f"""
    Against the blind plan, the joint one saves {100 * (1 - climbed["joint"] / climbed["blind"]):z.1f} %.
    Against the allowance, the same plan saves {100 * (1 - climbed["joint"] / climbed["allowance"]):z.1f} %.
    That is one plant, so we now turn to many.
""")

# %% [markdown]
# ## Simple rules get most of the gain
#
# For each model we draw plants with every input at a random level. The levels are those of [the maps](conclusions.ipynb), with three additions. Opportunistic
# plants have up to 136 jobs. Their parts' lifetimes range from all alike to a ratio of 30, where the paper's are so alike that one interval serves
# them all. And a flow shop's repairs take up to 8 times as long as a PM, and cost up to 16 times as much. `prodmaint study ladder` runs it all again.
#
# On each plant we also [try other simple rules](#Can-another-simple-rule-beat-the-allowance?). The *best simple rule* is the cheapest of those and the allowance.

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from scipy import stats

MODELS = {
    "aghezzaf2007": "Lot sizing",
    "zhou2012": "Opportunistic PM",
    "chen2015": "Flow shop",
    "hoyningen2015": "Single machine",
}
LOTS, PARTS, LINE, SINGLE = MODELS
study = papers.ladder.recorded_study()
costs = study.whole_costs()
page.figure(
    study.figure(MODELS),
    alt="One stacked bar for each of four models. Simple rules, in blue, make up most of every "
    "bar. Optimising in turn and jointly adds a sliver in lot sizing and opportunistic PM, and a "
    "few points in the flow shop and on the single machine.",
    caption="What each kind of planner adds to the saving. The blue part needs no joint model. "
    "The bars do not rank the models, since each is a share of its own model's cost.",
)

# %% [markdown]
# The table gives the shares with 95 % intervals, from resampling the plants. A share is the rung's mean saving over the blind plan, divided by the joint plan's.
# A planner may keep the plan of any column further left. On the single machine, all costs here are *whole costs*: the paper's $K$, with the unavoidable PMs put back.
# These shares, and the median savings below, have ids among [our findings](../../book/findings.md#What-joint-planning-is-worth).

# %% tags=["hide-input"]
found = papers.findings.recorded()


def share_of_gain(paper: str, planner: str) -> str:
    """Return the share of the joint plan's mean saving that a simpler planner gets too."""
    share = found[f"finding.ladder.{paper}.share.{planner}"]
    return f"{share.estimate:.0f} ({share.span(share.interval)})"


PLANNERS = {"allowance": "The allowance", "simple": "The best simple rule", "in_turn": "In turn"}
shares = {
    f"{title} (%)": {name: share_of_gain(paper, planner) for paper, name in MODELS.items()}
    for planner, title in PLANNERS.items()
}
notebook.table(pd.DataFrame(shares))

# %% tags=["remove-input"]
lots = study.costs.loc[LOTS]
possible = lots.dropna(subset="joint")
no_plan = possible.isna().sum()
free_repairs = study.costs["joint"][LINE].isna().sum()
notebook.say(f"""
    Of {len(lots)} lot-sizing plants, {len(lots) - len(possible)} cannot meet their demand under any
    plan. Of the other {len(possible)}, the blind planners have no plan for {no_plan["blind"]}
    ({100 * no_plan["blind"] / len(possible):.0f} %), which the figure leaves out. The allowance finds
    one for {len(possible) - no_plan["allowance"]}, and planning in turn for
    {len(possible) - no_plan["in_turn"]}. In
    {free_repairs} flow shops repairs are free. Those have no joint rung, since it would win by
    dropping PM, so the plan made in turn stands in for it.
""")

# %% [markdown]
# ## What is left for a joint model
#
# A planner who already has an allowance wants to know what more there is to gain. So here is the joint plan's saving against the allowance, and against the best simple rule.
# The median's 95 % interval assumes no distribution.

# %% tags=["hide-input"]
left = {planner: 100 * (1 - costs["joint"] / costs[planner]) for planner in ("allowance", "simple")}


def median_of(savings: pd.Series) -> str:
    low, high = stats.quantile_test(savings).confidence_interval()
    ends = "too few for an interval" if np.isnan(low) else f"{low:z.1f} to {high:z.1f}"
    return f"{savings.median():z.1f} ({ends})"


rows = {}
for paper, name in MODELS.items():
    for planner, savings in left.items():
        own = savings[paper].dropna()
        rows[name, PLANNERS[planner]] = {
            "Plants": len(own),
            "Median saving (%)": median_of(own),
            "Mean (%)": own.mean(),
            "Most (%)": own.max(),
            f"Plants that save over {worthwhile:g} % (%)": round(100 * (own > worthwhile).mean()),
        }
notebook.table(pd.DataFrame.from_dict(rows, orient="index").rename_axis(["", "Against"]), 1)

# %% [markdown]
# ### Where it is largest
#
# For each model we take the input whose level explains most of the ranks of that saving, against the best simple rule. We chose it after seeing the data, so the table
# shows where to look, and is no test.


# %% tags=["hide-input"]
def as_text(level: float | str) -> str:
    return level if isinstance(level, str) else f"{level:g}"


def by_level(savings: pd.Series, levels: pd.Series) -> pd.DataFrame:
    groups = savings.groupby(levels)
    columns = {"Plants": groups.size(), "Median saving (%)": groups.agg(median_of)}
    return pd.DataFrame(columns | {"Most (%)": groups.max()}).rename(as_text)


for paper, name in MODELS.items():
    savings = left["simple"][paper].dropna()
    levels, ranks = study.levels(paper).loc[savings.index], savings.round(2).rank()
    explained = {each: ranks.groupby(levels[each]).transform("mean").var() for each in levels}
    factor = max(explained, key=explained.get)
    notebook.say(f"**{name}.** This input explains {100 * explained[factor] / ranks.var():.0f} %.")
    notebook.table(by_level(savings, levels[factor]), 1)

# %% [markdown]
# ### When the lifetimes differ
#
# One interval for all parts can only be good if their lifetimes are alike. The table shows the joint plan's median saving against that rule and against the allowance, which may
# also give each part a multiple of the interval. The paper's example has a ratio of about 1.4.

# %% tags=["hide-input"]
parts = costs.loc[PARTS].droplevel("setting")
ratio = study.levels(PARTS).droplevel("setting")["Longest lifetime (× the shortest)"]
one_interval = study.rivals["cost"][PARTS].unstack()["one interval for all parts"]
against = {"one interval": one_interval, "the allowance": parts["allowance"]}
spread = {
    f"Against {name} (%)": (100 * (1 - parts["joint"] / other)).groupby(ratio).agg(median_of)
    for name, other in against.items()
}
notebook.table(pd.DataFrame({"Plants": ratio.value_counts(), **spread}).rename(as_text))

# %% [markdown]
# So where the lifetimes differ, one interval is a straw man too. Multiples of one interval close that gap, and the optimum has no more to offer than on the paper's own plant.
#
# ## Can another simple rule beat the allowance?
#
# A saving is only as good as its other side, so we tried. Rules of the allowance's kind that often won on trial plants became part of it, before this study's plants were drawn. The table has those,
# which can then no longer win, and the ones that stayed out. A negative number is a cost below the allowance's.

# %% tags=["hide-input"]
tried = {}
for paper, name in MODELS.items():
    recorded = study.costs.loc[paper].droplevel("setting")
    whole = recorded["allowance"] + recorded["unavoidable"].fillna(0)
    for rule, own in study.rivals["cost"][paper].groupby("rule", sort=False):
        above = (100 * (own.droplevel("rule") - recorded["allowance"]) / whole).dropna()
        tried[name, rule] = {
            "Plants": len(above),
            "Wins": (above < -0.01).sum(),
            "Median above the allowance (%)": above.median(),
            "Least (%)": above.min(),
        }
notebook.table(pd.DataFrame.from_dict(tried, orient="index"), 1)

# %% tags=["remove-input"]
alone = tried[MODELS[LINE], "each machine's own best threshold, and stretched times"]
notebook.say(f"""
    One rule wins often and by much. In a flow shop whose repairs cost, the maintenance planner can
    give each machine the threshold with the least cost in the long run, knowing only what an hour
    of its downtime costs on average. That beats the allowance in {alone["Wins"]} of
    {alone["Plants"]} shops, by {-alone["Median above the allowance (%)"]:.1f} % in the median. The
    ladder leaves the thresholds as given until its top rung, but this part of that rung's gain
    needs no joint planning. It is large because the repairs' times and costs are ours, and the
    paper's thresholds were not set for them.
""")

# %% [markdown]
# ## A rule of thumb
#
# **First tune the PM interval with the cost of downtime in it, and plan production for the mean downtime. A joint model is then worth building where a failure
# destroys work and the jobs can be reordered.** It is worth a trial in a flow shop whose repairs cost, and where capacity is tight. Elsewhere it seldom gains much.

# %% tags=["remove-input"]
beyond = left["simple"].dropna().groupby("paper")
median, over = beyond.median(), beyond.agg(lambda savings: 100 * (savings > worthwhile).mean())
roomy = study.levels(LOTS)["Capacity per period"] >= 10
by_room = (left["simple"][LOTS].dropna() > worthwhile).groupby(roomy).agg(["sum", "size"])
notebook.say(f"""
    Against the best simple rule:

    - **On the single machine**, where a failure starts a job again, the joint policy saves a median
      of {median[SINGLE]:.1f} %, and over {worthwhile:g} % on {over[SINGLE]:.0f} % of the plants. It
      chooses each job for the machine's age, which no average can do.
    - **In lot sizing**, it saves over {worthwhile:g} % on {by_room["sum"][False]} of the
      {by_room["size"][False]} plants with a capacity under 10, and on {by_room["sum"][True]} of the
      {by_room["size"][True]} with more.
    - **In the flow shop**, tune each machine's threshold for what its repairs cost. A joint search
      then saves a median of {median[LINE]:.1f} %, and over {worthwhile:g} % in {over[LINE]:.0f} % of
      the shops. The share is largest where the due dates are loose.
    - **With opportunistic PM**, give each part a multiple of one interval. Optimising the PMs and
      the order then saves a median of {median[PARTS]:.1f} %, and over {worthwhile:g} % on
      {over[PARTS]:.0f} % of the plants.
""")

# %% [markdown]
# A price on late work changes little in lot sizing, if the maintenance planner allows for that price and for the load: see [the chapter on real failures](real_failures.ipynb).
# With few failures on record, get more records first: [a poor estimate of the lifetime](conclusions.ipynb#What-survives-when-the-lifetime-is-estimated) can cost more than a joint model saves.
#
# To see where your own plant stands, call `papers.ladder.rungs` on its problem. Each [command](../../book/guide/answers.md) also gives its plan's saving against the allowance.
#
# ## Limits
#
# - The plants are drawn around the papers' examples, and are no sample of industry. A mean saving depends on the levels that we chose.
# - The joint rung is proved best in lot sizing, and on the single machine where the jobs have two lengths. Elsewhere it is the best that our search found, so
#   a better search could add to the joint plan's saving, and in a large flow shop to the lower rungs' too.
# - The simple rules are tuned with the true lifetimes, and the best of them is picked on the plant itself. A planner who does not tune gets less:
#   the table of rules shows how much.
# - Each plan covers one horizon. Lot sizing, as in the paper, does not charge for the age that the machine is left with.
