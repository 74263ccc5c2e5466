# %% [markdown]
# # Zhou 2012: the reproduction
#
# This page regenerates each table and figure of [Zhou et al. (2012)](#References), with the printed value beside ours.
# The symbols and equations are those of the [model](model.ipynb). The paper's one worked decision (Tables 3 and 4)
# confirms our reading of the method. Its whole schedule (Table 5) and its costs (Table 6) are where its results and
# ours part. Our copy of the paper has no images, so we drew the three figures from their captions and the text.
#
# One input matters throughout. Table 1 gives component 1 a Weibull scale of 50 hours, but the results printed for it
# need 100. So a cell below can hold three values: the *printed* one, the one *computed* with 50 as stated, and the one
# *corrected* with 100. A cell counts as a match only if it matches under 100, and all figures use 100. Its mark is our
# verdict, which the [ledger](../../book/ledger.md) defines.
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
#
# The first table has the inputs for the eight components. The second has what Eq. (2) makes of them: the PM interval
# that suits each component alone, and its cost per hour at that interval.

# %% tags=["hide-input"]
table1 = {
    c.name: [c.lifetime.shape, c.lifetime.scale, c.pm_cost_rate, c.repair_cost]
    for c in stated.plant.components
}
labels = ["Shape", "Scale, as stated (hours)", "PM cost per hour", "Repair cost"]
notebook.table(pd.DataFrame(table1, labels).rename_axis(columns="Component"), decimals=1)
rows = {"interval": "Interval (hours)", "cost_rate": "Cost per hour"}
notebook.claim_grid(claims, "table1.{row}.j{column}", rows, names, corner="Component")

# %% tags=["remove-input"]
page.remark("""
    With scale 100, component 1 matches on both counts. Component 7 misses by less than a unit of
    the last digit, as a value that was first shown to four decimals would. Component 5 is far
    off.
""")

# %% [markdown]
# Could one wrong input be the cause of component 5's printed values? With all else as in the paper, we take each of its four
# inputs in turn, and change it until the cost per hour is the printed one. The table gives the value that this takes, and the interval
# that follows. If that input were the cause, the interval would be the printed one too.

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
    return {"Value that gives the printed cost": value, "Interval (hours)": alone(value).age}


notebook.table(pd.DataFrame({name: fitted(*change) for name, change in changes.items()}), 2)

# %% [markdown]
# Another scale or another repair cost would give the printed interval too. But neither value looks
# like a misprint of the stated one, and nothing else in the paper confirms it, so we keep the inputs
# and record a difference.
#
# ## Table 2: the jobs
#
# The jobs are done in this order.

# %% tags=["hide-input"]
durations = pd.DataFrame({job.name: [job.duration] for job in problem.jobs}, ["Hours"])
notebook.table(durations.rename_axis(columns="Job"), decimals=0)

# %% [markdown]
# ## Figs. 1 to 3: the decision before job 3
#
# The paper works through one decision in full. Two jobs are done, and job 3 is about to start. The three figures show
# the choice for a single PM, the groups that move together, and the state of the whole plant.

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
# The ages in Fig. 3 are those that the paper's schedule, Table 5 below, leaves after two jobs.
#
# ## Table 3: the alternatives
#
# The paper has three groups. Each can be advanced or postponed, which makes $2^3 = 8$ alternatives. With its stated scale of
# 50 the groups are different, so some of the printed alternatives do not arise.

# %% tags=["remove-input"]
notebook.claim_table(claims, "table3.")

# %% [markdown]
# ## Table 4: what each alternative saves
#
# The method takes the alternative with the greatest total saving. We show the table in three parts. In the first two,
# a row is an alternative of Table 3, and a column is a component $j$ that is due. First comes the saving in repairs,
# $C^M$ of Eq. (5). It is positive where the PM is advanced, and negative where it is postponed.

# %% tags=["hide-input"]
alternatives = range(1, 9)
due = {j: f"j = {j}" for j in printed["table4"]["components"]}
pattern = "table4.repairs.alternative{row}.j{column}"
notebook.claim_grid(claims, pattern, alternatives, due, corner="Alternative")

# %% [markdown]
# Next comes the penalty of Eq. (6). The paper heads these columns $C^P$, but they hold $-C^P$.

# %% tags=["hide-input"]
pattern = "table4.penalty.alternative{row}.j{column}"
notebook.claim_grid(claims, pattern, alternatives, due, corner="Alternative")

# %% [markdown]
# Last come the downtime saving $C^D_G$ of Eq. (10), and the total $C^O_G$, which adds that to an alternative's entries in
# the two parts above.

# %% tags=["hide-input"]
rows = {"downtime": "Downtime", "total": "Total"}
notebook.claim_grid(claims, "table4.{row}.alternative{column}", rows, alternatives, "Alternative")

# %% tags=["remove-input"]
page.remark("""
    With scale 100, every cell matches but for the last digit of two values, each of which is printed
    four times. Double rounding would explain that, but it is a guess. So those cells, and with them
    the table, are marked as a *minor miss*. The worked decision still confirms our reading of
    Eqs. (3) to (11).
""")

# %% [markdown]
# ## Table 5: the whole schedule
#
# The paper now applies its method to all the jobs. A row is the break after a job, and a column is a component $j$. A cell
# says whether that component gets a PM at that break.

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

# %% tags=["remove-input"]
notebook.say(f"""
    With scale 100, the published method differs from the table in
    {sum(len(set(marks[n]) ^ set(method.plan.schedule[n])) for n in names)} of its
    {len(names) * len(jobs)} cells. With scale 50 it differs in
    {sum(c.computed != c.printed for c in claims if ".table5." in c.id)}. A cell has only two
    possible values, so many of the others agree by chance.
""")
notebook.say(f"""
    What rule did make the table, then? We follow its schedule job by job, and meet
    {len(decisions)} PMs that fall due inside a job. For each we ask which end of the job is better
    for that component alone, with no grouping and no downtime term. The table picks that end in
    {len(decisions) - len(exceptions)} cases.
""")
if len(exceptions):
    notebook.say("Here are the others, with the component's net saving at either end:")
    titles = ["Component", "Job", "The table's choice", "Saving if advanced", "Saving if postponed"]
    choice = exceptions["advanced"].map({True: "advance", False: "postpone"})
    notebook.table(exceptions.assign(advanced=choice).set_axis(titles, axis=1), index=False)
page.remark("""
    The one exception is a close call. So the table is far from arbitrary, and was probably made
    by that simpler rule. We cannot confirm it.
""")

# %% [markdown]
# ## Table 6: the comparison
#
# The paper compares the cost per hour of its method, by Eq. (13), with that of two simple rules. *Model 1* advances every
# PM that falls due, and *Model 2* postpones every one.

# %% tags=["remove-input"]
notebook.claim_table(claims, "table6.", "text.beats")

# %% tags=["remove-input"]
page.remark("Neither scale gives the printed costs, though the 50 as printed comes closer.")


# %% [markdown]
# Perhaps the paper counts its costs in another way than we do. We tried two more readings, under both scales. One takes
# Eq. (12) literally, and subtracts the time of the PMs from each tail. The other charges every PM a stop of its own. The
# table gives the cost per hour under each, and its last column prices the printed schedule.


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

refit = changes["repair cost"][0](
    fitted(*changes["repair cost"])["Value that gives the printed cost"]
)
components = [refit if each.name == refit.name else each for each in problem.plant.components]
refitted = readings(replace(problem, plant=replace(problem.plant, components=components)))
notebook.say(f"""
    The authors may also have used other inputs for component 5. With scale 100, and the repair cost
    that gives that component's printed results, the method costs
    {refitted.loc["Eq. 13", "The method"]:.3f} against {refitted.loc["Eq. 13", "Model 1"]:.3f} for Model 1.
""")
page.remark("""
    We judge by the scale of 100, since the paper's own Tables 1, 3 and 4 need it. But the ranking
    turns on that correction and on the grouping, so this example settles little either way. The
    [next page](beyond.ipynb) finds that the paper's conclusion holds on most random plants of
    this kind, if stops are as cheap as here.
""")

# %% [markdown]
# ## The numbers in the text
#
# The text around the worked decision gives some more values, such as the ratios that form the groups.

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
