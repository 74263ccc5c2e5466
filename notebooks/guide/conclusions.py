# %% [markdown]
# # Conclusions
#
# This chapter puts the five papers side by side. Everything on it is computed from the ledger and the
# models. The examples are small and few, so read the figures as cases, not as averages over industry.

# %% tags=["parameters"]
seed = 0  # of the first set of failure records
histories = 20  # sets of failure records for each model and sample size
sample_sizes = [10, 30, 100]  # failures behind each estimated lifetime

# %%
from collections import Counter
from dataclasses import replace

import pandas as pd

from prodmaint import (
    flowshop,
    lotsizing,
    notebook,
    opportunistic,
    papers,
    plots,
    singlemachine,
    studies,
    timewindow,
)
from prodmaint.ledger import Verdict

labels = {paper.id: f"{paper.id[:-4].capitalize()} {paper.id[-4:]}" for paper in papers.catalogue()}

# %% [markdown]
# ## What reproduced

# %%
ledger = {labels[paper.id]: paper.recorded() for paper in papers.catalogue()}
tally = pd.DataFrame(
    {verdict.value: sum(claim.verdict is verdict for claim in claims) for verdict in Verdict}
    for claims in ledger.values()
).set_axis(list(ledger))
causes = Counter(
    (name, claim.finding)
    for name, claims in ledger.items()
    for claim in claims
    if claim.verdict in (Verdict.EXPLAINED, Verdict.DIFFERS)
)
tally.loc["All"] = totals = tally.sum()
notebook.table(tally)
notebook.quote(
    claims=f"{totals.sum():,}",
    reproduced=f"{totals['reproduced']}",
    explained=f"{totals['explained']}",
    consistent=f"{totals['consistent']}",
    differs=f"{totals['differs']}",
    causes=f"{len(causes)}",
)
largest = [(*cause, count) for cause, count in causes.most_common(5)]
notebook.table(
    pd.DataFrame(largest, columns=["Paper", "The largest causes", "Claims"]), index=False
)

# %% [markdown]
# Of {glue:text}`claims` printed results, {glue:text}`reproduced` follow from the inputs as stated, and
# {glue:text}`explained` more after a named correction. Another {glue:text}`consistent` rest on random draws
# that were not published, and lie within the spread of ours. That leaves {glue:text}`differs` that we could
# not account for. (The first count is generous: a yes-or-no cell, or one from a random draw, can agree by chance.)
#
# The discrepancies come down to {glue:text}`causes` causes, which the
# [errata](../../book/errata.md) list. Each of the four papers that we could check has an input or an
# equation that its own tables do not use, and in each we could tell only because it printed those tables.
#
# ## How far the published methods are from the optimum

# %%
lots = papers.aghezzaf2007.seasonal_example(0.5, capacity=10)
plant = papers.zhou2012.example()
line = papers.chen2015.example()
order = papers.hoyningen2015.example()
tool = papers.zhou2015.example()
pair = replace(
    tool, components=[c for c in tool.components if c.name in ("way cover", "linear guides")]
)


def line_cost(method: str, seed: int = 0) -> float:
    """What tardiness and maintenance take from the margin, which no sequence changes."""
    result = flowshop.solve(line, method=method, seed=seed)
    return result.breakdown["margin"] - result.objective


coarse, fine = (timewindow.grid_optimum(pair, steps).cost for steps in (120, 240))
advised = round(singlemachine.decomposition_interval(order))
methods = {
    "Aghezzaf 2007: the best cycle, on its example": [
        lotsizing.solve(papers.aghezzaf2007.example(), calendar=kind).objective
        for kind in ("cyclic", "free")
    ],
    "… on our seasonal variant": [
        lotsizing.solve(lots, calendar=kind).objective for kind in ("cyclic", "free")
    ],
    "Zhou 2012: one job ahead, on its example": [
        opportunistic.solve(plant, method=method).objective for method in ("paper", "exact")
    ],
    "Chen 2015: ICSA, mean of 100 runs on its example": [
        sum(line_cost("icsa", s) for s in range(100)) / 100,
        line_cost("exact"),
    ],
    "Hoyningen 2015: the advice, on Order 8 in scenario 1": [
        singlemachine.evaluate(order, advised, rule="ffd").objective,
        singlemachine.solve(order).objective,
    ],
    "Zhou 2015: the best window, on two of our components": [
        timewindow.solve(pair).objective,
        2 * fine - coarse,
    ],
}
gaps = pd.DataFrame(methods, ["Cost", "Optimum"]).T
gaps["Above it (%)"] = 100 * (gaps["Cost"] / gaps["Optimum"] - 1)
notebook.table(gaps, decimals=1)
notebook.quote(widest=f"{gaps['Above it (%)'].max():.0f}")

# %% [markdown]
# The first five optima are proved; the last is extrapolated from a dynamic program. On these cases no
# published method is more than {glue:text}`widest` % above the optimum. The *beyond* pages find
# inputs on which the gap is wider: dear stops for Zhou 2012, large shops for Chen 2015, and other
# costs for Hoyningen 2015. At the papers' own sizes an exact method is quick, so there is little reason
# to accept any gap there.
#
# ## What joint planning is worth
#
# For each model we compare a plan whose parts are made apart with one that is made jointly.
#
# | Model and case | Apart | Jointly |
# |---|---|---|
# | Aghezzaf 2007, our seasonal variant | The cycle that is cheapest to maintain, then the best lots | Any calendar, with the lots |
# | Zhou 2012, its example | Each component's own interval, brought forward to a break | The optimum |
# | Chen 2015, its example | The best sequence for machines that never stop | The best sequence around the stops |
# | Hoyningen 2015, Order 8 in scenario 2 | The interval from maintenance costs alone, and jobs as they come | FFD at its best interval |
# | Zhou 2015, our machine tool | Each component at its own interval | The best window |

# %%
known = pd.DataFrame({labels[paper]: papers.comparison.costs(paper) for paper in labels}).T
saving = known["apart"] - known["joint"]
percent = 100 * saving / known["apart"]
notebook.table(known.rename(columns=str.capitalize).assign(**{"Saving (%)": percent}), decimals=1)
notebook.quote(least=f"{percent.min():.1f}", most=f"{percent.max():.1f}")

# %% [markdown]
# The savings run from {glue:text}`least` % to {glue:text}`most` %. Each is a share of that model's own cost,
# which includes the making of the goods for Aghezzaf 2007 but not for the others, so the rows do not rank the
# models. The last row joins the components' plans with each other, since that model has no jobs.
#
# ## What survives when the lifetime is estimated
#
# All five papers take the lifetime as known. A planner has only records. So we draw a few failure times from
# each true lifetime, fit it by maximum likelihood, make both plans with the fit, and price them with the
# truth. The records are kind to the planner: none is censored, and the family of the lifetime is known.
#
# The planner commits to the PM calendar, the schedule, the sequence, the interval or the policy. The lots
# then adapt to the true capacity, and the flow shop's machines stop at their true thresholds, as they would
# if their condition were monitored.

# %%
runs = {}
for paper, label in labels.items():
    for size in sample_sizes:
        tasks = {
            f"seed-{s}": {"paper": paper, "failures": size, "seed": s}
            for s in range(seed, seed + histories)
        }
        runs[label, f"{size} failures"] = pd.DataFrame(
            studies.run(papers.comparison.costs, tasks).values()
        )
runs = pd.concat(runs, names=["paper", "sample", "history"])


def summary(values: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the means over the histories, and two standard errors."""
    groups = values.groupby(["paper", "sample"], sort=False)
    return groups.mean().unstack(sort=False), 2 * groups.sem().unstack(sort=False)


def show(means: pd.DataFrame, errors: pd.DataFrame, digits: int) -> None:
    text = f"{{:z.{digits}f}}".format
    notebook.table(
        (means.map(text) + " ± " + errors.map(text)).rename_axis(index=None, columns=None)
    )


kept = summary(100 * (runs["apart"] - runs["joint"]).div(saving, level="paper"))
notebook.figure(
    plots.comparison.shares_kept(*kept),
    alt="Bars of the share of the saving that is kept, for five models and three sample sizes. They "
    "approach 100 per cent as the sample grows, except those of the flow shop, which stay far lower.",
    caption="The saving of the joint plan over the plan made apart from the same estimate, as a share of "
    "the saving with known lifetimes. Whiskers are two standard errors.",
)
show(*kept, digits=0)

# %% [markdown]
# That compares two planners with the same poor knowledge. The next table shows what the poor knowledge itself
# costs: how much dearer the joint plan is than with known lifetimes, in per cent.

# %%
regret = summary(100 * (runs["joint"].div(known["joint"], level="paper") - 1))
show(*regret, digits=1)
lost = regret[0].mul(known["joint"] / saving, axis=0)
notebook.quote(
    fewest=f"{sample_sizes[0]}",
    plenty=f"{sample_sizes[-1]}",
    swamped=f"{(lost.iloc[:, 0] > 50).sum()}",
    worst_with_plenty=f"{regret[0].iloc[:, -1].max():.1f}",
)

# %% [markdown]
# Three things stand out.
#
# - **Joint planning mostly survives.** From a few dozen failures on, four of the five models keep most of
#   the saving. With {glue:text}`fewest` failures the lot-sizing and single-machine results vary so much from
#   one set of records to the next that their means say little.
# - **A fine-tuned sequence does not.** The flow shop gains by fitting jobs around the exact times of the stops,
#   and even {glue:text}`plenty` failures do not pin those down.
# - **Records matter as much as the method.** With {glue:text}`fewest` failures, the error of the estimate costs
#   more than half of what joint planning saves in {glue:text}`swamped` of the five models. With
#   {glue:text}`plenty`, it costs at most {glue:text}`worst_with_plenty` % of the total.
