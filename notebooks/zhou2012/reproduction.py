# %% [markdown]
# # The reproduction
#
# This page regenerates each table and figure of {cite:t}`zhou2012`, with the printed value beside ours.
# The [ledger](../../book/ledger.md) explains the verdicts. Our copy of the paper has no images, so we
# drew the three figures from their captions and the text.
#
# One input matters throughout. Table 1 gives component 1 a scale of 50, but the results printed for it
# need 100. *Computed* values use 50, as stated; *corrected* values and all figures use 100. Every cell
# must match under 100.
#
# The parameters are the paper's inputs. Change one, and the tables show which verdicts depend on it;
# the prose describes the paper's values.

# %% tags=["parameters"]
downtime_cost = 10  # c^s
pm_duration = 2  # tau^p
epsilon = 0.15
horizon = 550  # T

# %%
from collections.abc import Callable
from dataclasses import replace

import pandas as pd
from scipy import optimize

from prodmaint import notebook, opportunistic, papers, plots
from prodmaint.lifetimes import Interval
from prodmaint.papers import zhou2012 as paper

inputs = {"downtime_cost": downtime_cost, "pm_duration": pm_duration, "horizon": horizon}
problem = paper.example(**inputs)
stated = paper.example(first_scale=50, **inputs)
claims = paper.claims(problem, epsilon)
printed = papers.get("zhou2012").printed()
names = [component.name for component in problem.plant.components]

# %% [markdown]
# ## Table 1: each component alone

# %%
table1 = {
    c.name: [c.lifetime.shape, c.lifetime.scale, c.pm_cost_rate, c.repair_cost]
    for c in stated.plant.components
}
labels = ["Shape", "Scale, as stated", "PM cost per hour", "Repair cost"]
notebook.table(pd.DataFrame(table1, labels).rename_axis(columns="Component"), decimals=1)
rows = {"interval": "Interval", "cost_rate": "Cost per hour"}
notebook.claim_grid(claims, "table1.{row}.j{column}", rows, names, corner="Component")

# %% [markdown]
# With scale 100, component 1 matches on both counts. Component 7 misses by less than a unit of the
# last digit, as a value that was first shown to four decimals would. Component 5 is far off. To see
# whether one wrong input could be the cause, we fit each input alone to the printed cost per hour, and
# look at the interval that it then gives:

# %%
fifth = paper.example().plant.components[4]
changes = {
    "shape": (lambda x: replace(fifth, lifetime=replace(fifth.lifetime, shape=x)), 1.3, 2.4),
    "scale": (lambda x: replace(fifth, lifetime=replace(fifth.lifetime, scale=x)), 50, 200),
    "PM cost per hour": (lambda x: replace(fifth, pm_cost_rate=x), 1, 60),
    "repair cost": (lambda x: replace(fifth, repair_cost=x), 50, 600),
}


def fitted(change: Callable, low: float, high: float) -> dict[str, float]:
    def alone(x: float) -> Interval:
        return replace(paper.example().plant, components=[change(x)]).intervals[fifth.name]

    target = float(printed["table1"]["cost_rate"][4])
    value = optimize.brentq(lambda x: alone(x).cost_rate - target, low, high)
    return {"fitted value": value, "interval": alone(value).age}


notebook.table(pd.DataFrame({name: fitted(*change) for name, change in changes.items()}), 2)

# %% [markdown]
# Another scale or another repair cost would give the printed interval too. But neither value looks
# like a misprint of the stated one, and nothing else in the paper confirms it, so we keep the inputs
# and record a difference.
#
# ## Table 2: the jobs

# %%
durations = pd.DataFrame({job.name: [job.duration] for job in problem.jobs}, ["Hours"])
notebook.table(durations.rename_axis(columns="Job"), decimals=0)

# %% [markdown]
# ## Figs. 1 to 3: the decision before job 3

# %%
plant = paper.before_job3(problem)
start, duration = sum(job.duration for job in problem.jobs[:2]), problem.jobs[2].duration
three = replace(plant, components=[plant.components[j] for j in (0, 2, 7)])
notebook.figure(
    plots.opportunistic.decision(three, start, duration, options=True),
    alt="Three components on a time axis. Two have a PM due inside the next job, with arrows to the "
    "job's start and end; the third is due later.",
    caption="Fig. 1, with three of the example's components. A PM due inside the next job must move "
    "to its start or its end.",
)

# %%
decision = opportunistic.Planner(plant, epsilon=epsilon, stopped=True).consider(duration)
notebook.figure(
    plots.opportunistic.grouping(plant, list(decision.if_advanced), epsilon),
    alt="The intervals of five components, in three shaded bands.",
    caption="Fig. 2, for the components that are due in job 3. Each band reaches from a group's "
    "shortest interval to 1 + ε times that.",
)

# %%
notebook.figure(
    plots.opportunistic.decision(plant, start, duration),
    alt="Eight components on a time axis. Five have a PM due inside job 3, and three later.",
    caption="Fig. 3. Five PMs fall due in job 3. The other three components have just been "
    "maintained, so the plant stops before the job in any case.",
)

# %% [markdown]
# The ages in Fig. 3 are those that Table 5 leaves after two jobs.
#
# ## Table 3: the alternatives

# %%
notebook.claim_table(claims, "table3.")

# %% [markdown]
# ## Table 4: what each alternative saves
#
# We show the table in three parts. First the saving in repairs, $C^M$:

# %%
alternatives = range(1, 9)
due = {j: f"j = {j}" for j in printed["table4"]["components"]}
pattern = "table4.repairs.alternative{row}.j{column}"
notebook.claim_grid(claims, pattern, alternatives, due, corner="Alternative")

# %% [markdown]
# Then the columns headed $C^P$, which hold $-C^P$ as Eq. (6) defines it:

# %%
pattern = "table4.penalty.alternative{row}.j{column}"
notebook.claim_grid(claims, pattern, alternatives, due, corner="Alternative")

# %% [markdown]
# And last the downtime saving $C^D_G$ and the total $C^O_G$:

# %%
rows = {"downtime": "Downtime", "total": "Total"}
notebook.claim_grid(claims, "table4.{row}.alternative{column}", rows, alternatives, "Alternative")

# %% [markdown]
# With scale 100, every cell matches but for the last digit of two values, which double rounding would
# explain. That is a guess, so those cells, and with them the table, are marked as differing. The worked decision
# still confirms our reading of Eqs. (3) to (11).
#
# ## Table 5: the whole schedule

# %%
jobs = [job.name for job in problem.jobs]
notebook.claim_grid(
    claims, "table5.j{column}.k{row}", jobs, {n: f"j = {n}" for n in names}, "After job"
)

# %%
method = opportunistic.solve(replace(problem, horizon=None), method="paper", epsilon=epsilon)
marks = paper.printed_schedule()
decisions = paper.printed_decisions(problem)
own_choice = decisions.if_advanced > decisions.if_postponed
exceptions = decisions[own_choice != decisions.advanced]
notebook.quote(
    cells=f"{len(names) * len(jobs)}",
    different=f"{sum(len(set(marks[n]) ^ set(method.plan.schedule[n])) for n in names)}",
    different_as_stated=f"{sum(c.computed != c.printed for c in claims if '.table5.' in c.id)}",
    decisions=f"{len(decisions)}",
    fitting=f"{len(decisions) - len(exceptions)}",
)
notebook.table(exceptions, index=False)

# %% [markdown]
# A cell is either marked or not, so many agree by chance. With scale 100, the published method
# differs from the table in {glue:text}`different` of its {glue:text}`cells` cells, from the first job on. With
# scale 50 it differs in {glue:text}`different_as_stated`.
#
# The table is far from arbitrary, though. Replaying it, we meet {glue:text}`decisions` PMs that fall due
# inside a job. In {glue:text}`fitting` cases the table picks the end of the job that is better for that
# component alone, with no grouping and no downtime term; the exception, shown above, is a close call.
# So the table was probably made by that simpler rule. We cannot confirm it.
#
# ## Table 6: the comparison

# %%
notebook.claim_table(claims, "table6.", "text.beats")

# %% [markdown]
# Neither scale gives the printed costs. Below are the other readings that we tried, for both scales:
# Eq. (12) taken literally, and a stop of its own for every PM.


# %%
def readings(problem: opportunistic.Problem) -> pd.DataFrame:
    results = {
        "Model 1": opportunistic.solve(problem, method="advance"),
        "Model 2": opportunistic.solve(problem, method="postpone"),
        "The method": opportunistic.solve(problem, method="paper", epsilon=epsilon),
        "Table 5": opportunistic.evaluate(problem, marks),
    }
    plant, totals = problem.plant, {}
    for label, result in results.items():
        pms = [name for stop in result.plan.stops for name in stop.components]
        rebate = plant.pm_duration * sum(plant.intervals[name].cost_rate for name in pms)
        unshared = plant.stop_cost * (len(pms) - len(result.plan.stops))
        totals[label] = [result.objective + extra for extra in (0, -rebate, unshared)]
    return pd.DataFrame(totals, ["Eq. 13", "Eq. 12 literally", "A stop for every PM"]) / horizon


tried = pd.concat({"Scale 50": readings(stated), "Scale 100": readings(problem)})
notebook.table(tried)
rates = tried.loc[("Scale 100", "Eq. 13")]
notebook.quote(method_rate=f"{rates['The method']:.3f}", advance_rate=f"{rates['Model 1']:.3f}")
narrower = opportunistic.solve(problem, method="paper", epsilon=0.14)
notebook.quote(narrower_rate=f"{narrower.plan.cost_rate:.3f}")

# %% [markdown]
# None gives the printed 15.117, 14.997 and 13.821, though charging every PM its own stop does put the
# two models and Table 5 in the printed order.
#
# The paper concludes that its method beats both models. With the misprinted scale it does, barely.
# With the scale that the paper's other results use, it costs {glue:text}`method_rate` per hour against
# {glue:text}`advance_rate` for Model 1. Our finding is fragile too: with $\varepsilon = 0.14$ the method costs
# {glue:text}`narrower_rate`, and wins again. So this example settles nothing either way. The
# [next page](beyond) finds that the paper's conclusion holds on most random plants of this kind, if stops are
# as cheap as here.
#
# ## The numbers in the text

# %%
notebook.claim_table(
    [claim for claim in claims if claim.location != "Section 6"],
    "text.",
    "table4.penalty_sign",
    "equation",
)
