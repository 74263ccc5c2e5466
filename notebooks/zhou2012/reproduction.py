# %% [markdown]
# # Zhou 2012: the reproduction
#
# This page regenerates each table and figure of [Zhou et al. (2012)](#References), with the printed value beside ours.
# Tables 3 and 4 confirm our reading of the method; Tables 5 and 6 are where the paper's results and ours part.
# The [ledger](../../book/ledger.md) explains the verdicts. Our copy of the paper has no images, so we
# drew the three figures from their captions and the text.
#
# One input matters throughout. Table 1 gives component 1 a scale of 50, but the results printed for it
# need 100. *Computed* values use 50, as stated; *corrected* values and all figures use 100. Every cell
# must match under 100.
#
# The parameters are the paper's inputs. Change one, and the tables show which verdicts depend on it.

# %% tags=["parameters"]
downtime_cost = 10  # c^s; a number from 0 to 1,000
pm_duration = 2  # tau^p; a number from 0.1 to 20
epsilon = 0.15  # a number from 0 to 10
horizon = 550  # T; a number from 50 to 600

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    downtime_cost=Number(10, 0, 1000),
    pm_duration=Number(2, 0.1, 20),
    epsilon=Number(0.15, 0, 10),
    horizon=Number(550, 50, 600),
)
page.announce()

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

# %% tags=["remove-input"]
printed = papers.get("zhou2012").printed()
names = [component.name for component in problem.plant.components]

# %% [markdown]
# ## Table 1: each component alone

# %% tags=["hide-input"]
table1 = {
    c.name: [c.lifetime.shape, c.lifetime.scale, c.pm_cost_rate, c.repair_cost]
    for c in stated.plant.components
}
labels = ["Shape", "Scale, as stated", "PM cost per hour", "Repair cost"]
notebook.table(pd.DataFrame(table1, labels).rename_axis(columns="Component"), decimals=1)
rows = {"interval": "Interval", "cost_rate": "Cost per hour"}
notebook.claim_grid(claims, "table1.{row}.j{column}", rows, names, corner="Component")

# %% tags=["remove-input"]
page.remark("""
    With scale 100, component 1 matches on both counts. Component 7 misses by less than a unit of
    the last digit, as a value that was first shown to four decimals would. Component 5 is far
    off.
""")

# %% [markdown]
# To see whether one wrong input could be the cause of component 5's printed values, we fit each of
# the paper's inputs alone to the printed cost per hour, and look at the interval that it then gives:

# %% tags=["hide-input"]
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

# %% tags=["hide-input"]
durations = pd.DataFrame({job.name: [job.duration] for job in problem.jobs}, ["Hours"])
notebook.table(durations.rename_axis(columns="Job"), decimals=0)

# %% [markdown]
# ## Figs. 1 to 3: the decision before job 3

# %% tags=["hide-input"]
plant = paper.before_job3(problem)
start, duration = sum(job.duration for job in problem.jobs[:2]), problem.jobs[2].duration
three = replace(plant, components=[plant.components[j] for j in (0, 2, 7)])
page.figure(
    plots.opportunistic.decision(three, start, duration, options=True),
    alt="Three components on a time axis. Two have a PM due inside the next job, with arrows "
    "to the job's start and end; the third is due later.",
    caption="Fig. 1, with three of the example's components. A PM due inside the next job "
    "must move to its start or its end.",
)

# %% tags=["hide-input"]
decision = opportunistic.Planner(plant, epsilon=epsilon, stopped=True).consider(duration)
page.figure(
    plots.opportunistic.grouping(plant, list(decision.if_advanced), epsilon),
    alt="The intervals of five components, in three shaded bands.",
    caption="Fig. 2, for the components that are due in job 3. Each band reaches from a "
    "group's shortest interval to 1 + ε times that.",
)

# %% tags=["hide-input"]
page.figure(
    plots.opportunistic.decision(plant, start, duration),
    alt="Eight components on a time axis. Five have a PM due inside job 3, and three later.",
    caption="Fig. 3, the plant before job 3.",
    remark="Five PMs fall due in the job. The other three components have just been "
    "maintained, so the plant stops before it in any case.",
)

# %% [markdown]
# The ages in Fig. 3 are those that Table 5 leaves after two jobs.
#
# ## Table 3: the alternatives

# %% tags=["remove-input"]
notebook.claim_table(claims, "table3.")

# %% [markdown]
# ## Table 4: what each alternative saves
#
# We show the table in three parts. First the saving in repairs, $C^M$:

# %% tags=["hide-input"]
alternatives = range(1, 9)
due = {j: f"j = {j}" for j in printed["table4"]["components"]}
pattern = "table4.repairs.alternative{row}.j{column}"
notebook.claim_grid(claims, pattern, alternatives, due, corner="Alternative")

# %% [markdown]
# Then the columns headed $C^P$, which hold $-C^P$ as Eq. (6) defines it:

# %% tags=["hide-input"]
pattern = "table4.penalty.alternative{row}.j{column}"
notebook.claim_grid(claims, pattern, alternatives, due, corner="Alternative")

# %% [markdown]
# And last the downtime saving $C^D_G$ and the total $C^O_G$:

# %% tags=["hide-input"]
rows = {"downtime": "Downtime", "total": "Total"}
notebook.claim_grid(claims, "table4.{row}.alternative{column}", rows, alternatives, "Alternative")

# %% tags=["remove-input"]
page.remark("""
    With scale 100, every cell matches but for the last digit of two values, which double rounding
    would explain. That is a guess, so those cells, and with them the table, are marked as
    differing. The worked decision still confirms our reading of Eqs. (3) to (11).
""")

# %% [markdown]
# ## Table 5: the whole schedule

# %% tags=["hide-input"]
jobs = [job.name for job in problem.jobs]
notebook.claim_grid(
    claims, "table5.j{column}.k{row}", jobs, {n: f"j = {n}" for n in names}, "After job"
)

# %% tags=["hide-input"]
method = opportunistic.solve(replace(problem, horizon=None), method="paper", epsilon=epsilon)
marks = paper.printed_schedule()
decisions = paper.printed_decisions(problem)
own_choice = decisions.if_advanced > decisions.if_postponed
exceptions = decisions[own_choice != decisions.advanced]
notebook.table(exceptions, index=False)

# %% tags=["remove-input"]
notebook.say(f"""
    A cell is either marked or not, so many agree by chance. With scale 100, the published method
    differs from the table in
    {sum(len(set(marks[n]) ^ set(method.plan.schedule[n])) for n in names)} of its
    {len(names) * len(jobs)} cells. With scale 50 it differs in
    {sum(c.computed != c.printed for c in claims if ".table5." in c.id)}.
""")
notebook.say(f"""
    Replaying the table, we meet {len(decisions)} PMs that fall due inside a job. In
    {len(decisions) - len(exceptions)} cases it picks the end of the job that is better for that
    component alone, with no grouping and no downtime term. The exceptions, if any, are shown
    above.
""")
page.remark("""
    The one exception is a close call. So the table is far from arbitrary, and was probably made
    by that simpler rule. We cannot confirm it.
""")

# %% [markdown]
# ## Table 6: the comparison

# %% tags=["remove-input"]
notebook.claim_table(claims, "table6.", "text.beats")

# %% tags=["remove-input"]
page.remark("Neither scale gives the printed costs.")


# %% [markdown]
# Below are the other readings that we tried, for both scales: Eq. (12) taken literally, and a stop of
# its own for every PM.


# %% tags=["hide-input"]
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

# %% tags=["remove-input"]
page.remark("""
    None gives the printed 15.117, 14.997 and 13.821, though charging every PM its own stop does
    put the two models and Table 5 in the printed order.
""")


def outcome(scale: str, method: float | None = None) -> str:
    rates = tried.loc[(scale, "Eq. 13")]
    method, rival = method or rates["The method"], rates[["Model 1", "Model 2"]].idxmin()
    ends = notebook.versus(method, rates[rival], 3, "wins", "ties", "loses")
    return f"costs {method:.3f} per hour against {rates[rival]:.3f} for {rival}, and so {ends}"


narrower = max(
    opportunistic.solve(problem, method="paper", epsilon=hundredths / 100).plan.cost_rate
    for hundredths in range(15)
)
notebook.say(rf"""
    The paper concludes that its method beats both models, so we set it against the cheaper one.
    With the misprinted scale it {outcome("Scale 50")}. With the scale that the paper's other
    results use, it {outcome("Scale 100")}. With that scale and the worst $\varepsilon$ from 0 to 0.14, it
    {outcome("Scale 100", narrower)}.
""")
page.remark("""
    So the ranking turns on the grouping, and this example settles little either way. The
    [next page](beyond.ipynb) finds that the paper's conclusion holds on most random plants of
    this kind, if stops are as cheap as here.
""")

# %% [markdown]
# ## The numbers in the text

# %% tags=["remove-input"]
notebook.claim_table(
    [claim for claim in claims if claim.location != "Section 6"],
    "text.",
    "table4.penalty_sign",
    "equation",
)

# %% [markdown]
# ## References
#
# - Zhou, X., Lu, Z., Xi, L. (2012). Preventive Maintenance Optimization for a Multi-Component System under Changing Job Shop Schedule. *Reliability Engineering and System Safety*, 101, 14–20.
