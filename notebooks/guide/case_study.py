# %% [markdown]
# # Case study: from work orders to next week's plan
#
# Two packaging lines each have four components that fail now and then. We go from the work orders in their
# maintenance system to a PM plan for one line's next jobs, with commands alone. Then a week passes, a PM is skipped,
# a rush order arrives, and we plan again. **The lines are invented and their work orders are simulated**, which lets us check
# at the end how good the plan really is.

# %% tags=["parameters"]
seed = 0  # a whole number from 0 up
# the stretches between overhauls that the log covers on each line; a whole number from 3 to 1,000
overhauls = 12
stretch = 400  # hours from one overhaul to the next; a number from 200 to 2,000

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    seed=Number(0, 0, whole=True),
    overhauls=Number(12, 3, 1000, whole=True),
    stretch=Number(400, 200, 2000),
)
page.announce()

# %% [markdown]
# ## The export
#
# The lines run day and night, so calendar hours are working hours. Until now each has been overhauled at
# fixed times, which makes every component new, and patched whenever something broke. The export lists those
# work orders newest first, among inspections that change nothing. An overhaul names no component. Here are its
# first rows.

# %% tags=["hide-input"]
import os
import shlex
import sys
import warnings
from contextlib import redirect_stderr, redirect_stdout, suppress
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

import numpy as np
import pandas as pd

from prodmaint import cli, io, notebook, opportunistic, plots

line = pd.DataFrame(
    {
        "component": ["cutter", "sealing bar", "conveyor", "sensor"],
        "shape": [3.0, 2.2, 2.6, 1.0],
        "scale": [220, 180, 330, 250],
        "pm_cost_rate": [40, 25, 60, 10],
        "repair_cost": [600, 350, 900, 150],
    }
)
since_overhaul = {"L1": stretch // 4, "L2": stretch // 2}


def simulate(stretches: int) -> pd.DataFrame:
    """Return work orders, each at a number of hours before the export."""
    rows = []
    for asset, age in since_overhaul.items():
        for before in range(stretches + 1):
            start, length = age + before * stretch, stretch if before else age
            rows += [(asset, "", "Overhaul", start), (asset, "", "Inspection", start - length / 2)]
            for part in line.itertuples():
                count = random.poisson((length / part.scale) ** part.shape)
                ages = length * random.random(count) ** (1 / part.shape)
                rows += [(asset, part.component, "Breakdown", start - each) for each in ages]
    return pd.DataFrame(rows, columns=["Asset", "Component", "Work type", "hours"])


random, watched = np.random.default_rng(seed), overhauls
orders = simulate(watched)
while min((orders["Component"] == part).sum() for part in line["component"]) < 3:
    orders = simulate(watched := 2 * watched)
if watched > overhauls:
    notebook.say(f"A fit needs a few failures of each component, so this log covers {watched}.")
orders = orders.sort_values("hours")
when = pd.Timestamp("2026-03-02") - pd.to_timedelta(orders.pop("hours"), unit="h")
orders.insert(0, "Finished", when.dt.strftime("%d %b %Y %H:%M"))
orders.insert(0, "Work order", [f"WO-{1000 + n}" for n in range(len(orders), 0, -1)])
jobs = pd.DataFrame(
    {"job": [f"J{k}" for k in range(1, 21)], "duration": random.integers(20, 70, 20)}
)
costs = line[["component", "pm_cost_rate", "repair_cost"]]
home, scratch = Path.cwd(), TemporaryDirectory()
os.chdir(scratch.name)
for name, table in {"orders": orders, "jobs": jobs, "costs": costs}.items():
    table.to_csv(f"{name}.csv", index=False)


def run(command: str) -> None:
    """Run a command, and show what a terminal would."""
    sys.argv, shown = shlex.split(command), StringIO()
    with redirect_stdout(shown), redirect_stderr(shown), suppress(SystemExit):
        cli.main()
    for paragraph in shown.getvalue().strip().split("\n\n"):
        is_table = "  " in paragraph
        lines = [text if is_table else fill(text, 72) for text in paragraph.splitlines()]
        print(*lines, sep="\n", end="\n\n")


notebook.table(orders.head(8), index=False)

# %% [markdown]
# ## The fit
#
# The first step is to estimate each component's lifetime. A patch leaves a component as old as it was, which is minimal repair, and
# the flag `--repeated` says so. The fit takes the Weibull shape and scale under which the log is most likely;
# [Meeker and Escobar (1998)](#References) describe the method. It also counts the stretches that ended with no failure, which are
# called *censored*.
#
# On this page, `run` types a command into a terminal for us. The first try meets a word that the command will not guess at:

# %%
run("prodmaint fit orders.csv --repeated")

# %% [markdown]
# We tell it to ignore the inspections, give the day of the export, and say that the lines run all 168 hours of the week. The ages then
# come in running hours, as the jobs do.

# %%
run("""prodmaint fit orders.csv --repeated --word Inspection=ignored --until 2026-03-02
       --hours-per-week 168 --out fitted""")

# %% [markdown]
# Without `--repeated`, each breakdown would count as a renewal, and the times *between* failures as
# lifetimes. That mixes the long gaps of a young component with the short ones of an old one, which tends to
# hide the wear. A shape above 1 means that a component wears out:

# %% tags=["hide-input"]
log = io.records.read(
    orders.drop(columns="Work order"), word={"Inspection": "ignored"}, until="2026-03-02"
)
with warnings.catch_warnings(action="ignore", category=io.TableWarning):
    naive = io.records.fit(log)
shapes = {
    "True shape": line.set_index("component")["shape"],
    "With --repeated": pd.read_csv("fitted/fits.csv", index_col="component")["shape"],
    "Without it (wrong)": pd.Series({name: fit.lifetime.shape for name, fit in naive.items()}),
}
notebook.table(pd.DataFrame(shapes).T, decimals=2)

# %% [markdown]
# ## The plan
#
# The jobs may not be interrupted, and the whole line stops for any PM, so the model is
# [opportunistic PM](../zhou2012/overview.ipynb). `fitted/ages.csv` has each component's lifetime and its age today. The
# planner adds two tables: the jobs, and the costs below. `pm_cost_rate` is the cost of a component's PM for each hour of the stop,
# and `repair_cost` that of one breakdown.

# %% tags=["remove-input"]
notebook.table(costs, index=False)

# %% [markdown]
# We plan for line L1, from Monday 2 March on. A stop takes two hours, and each hour of downtime costs 80. The line does not close after these twenty
# jobs, which [`tail = "ongoing"`](../../book/guide/ongoing.md) tells the model. None of this changes from week to week, so it goes into a file of settings.

# %%
settings = """
start = "2026-03-02"

[command.opportunistic]
components = "fitted/ages.csv"
unit = "L1"
costs = "costs.csv"
jobs = "jobs.csv"
downtime-cost = 80
pm-duration = 2
tail = "ongoing"
"""
Path("line.toml").write_text(settings)
run("prodmaint opportunistic --settings line.toml --out week1")

# %% tags=["hide-input"]
result = io.read_result("week1/result.json")
flags = {"downtime_cost": 80, "pm_duration": 2, "tail": "ongoing"}
problem = io.opportunistic.read("fitted/ages.csv", jobs, unit="L1", costs=costs, **flags)
notebook.figure(
    plots.opportunistic.schedule(problem, result),
    alt="A row for each component, with a mark at each of its PMs along the twenty jobs.",
    caption="The first plan. PMs share a stop wherever that pays.",
)

# %% [markdown]
# ## A week passes
#
# The crew works from the plan's work list. A spare part does not come in time, so the week's first PM is left out. The planner notes that with a *no* in the
# column *done*, either in the workbook or, as here, in `worklist.csv`. Whatever else the list has before next Monday counts as done.

# %% tags=["hide-input"]
work = pd.read_csv("week1/worklist.csv").assign(done="")
this_week = work["start"] < "2026-03-09"
skipped = work[this_week & (work["what"] == "PM")].head(1)
work.loc[skipped.index, "done"] = "no"
work.to_csv("week1/worklist.csv", index=False)
if skipped.empty:
    notebook.say("With these values the first week has no PM, so none can be skipped.")
notebook.table(work.loc[this_week, ["start", "end", "where", "what", "done"]], index=False)

# %% [markdown]
# [`advance`](../../book/guide/advance.md) writes the tables and the settings as things stand on that Monday. A job may not be interrupted, so the next plan starts when the
# running one ends.

# %%
run("prodmaint advance week1 week2 --to 2026-03-09")

# %% [markdown]
# Each component has aged by the hours of production since its last PM. A skipped PM renews nothing.

# %% tags=["hide-input"]
carried = pd.read_csv("week2/inputs/components.csv", index_col="component")["age"]
first = {part.name: part.age for part in problem.plant.components}
notebook.table(pd.DataFrame({"Age in week 1": first, "Age in week 2": carried}), decimals=0)

# %% [markdown]
# ## A rush order arrives
#
# An order of 90 hours must run next. The planner adds one row at the top of the jobs that are left, and runs the command that `advance` printed.

# %%
left = pd.read_csv("week2/inputs/jobs.csv")
rush = pd.DataFrame({"job": ["Rush"], "duration": [90]})
pd.concat([rush, left]).to_csv("week2/inputs/jobs.csv", index=False)
run("prodmaint opportunistic --settings week2/settings.toml --out week2")

# %% tags=["hide-input"]
second = io.read_result("week2/result.json")
changed = io.opportunistic.read("week2/inputs/components.csv", "week2/inputs/jobs.csv", **flags)
notebook.figure(
    plots.opportunistic.schedule(changed, second),
    alt="A row for each component, with a mark at each of its PMs along the rush order and the "
    "jobs that are left.",
    caption="The second plan, which starts with the rush order.",
)

# %% [markdown]
# Was it worth planning again? The crew could have kept the remaining PMs between the same jobs as before. If one is due just now, they may do it before or
# after the rush order, whichever is cheaper. Both plans are valued with the carried ages and the rush order.

# %% tags=["hide-input"]
finished = len(jobs) - len(left)


def cost_if_kept(first_stop: int) -> float:
    """Stop 0 comes before the rush order, and stop 1 after it."""
    kept = {
        part: [k - finished + 1 if k > finished else first_stop for k in stops if k >= finished]
        for part, stops in result.plan.schedule.items()
    }
    return opportunistic.evaluate(changed, kept).objective


old, new = min(cost_if_kept(0), cost_if_kept(1)), second.objective
notebook.say(f"""
    Kept as it was, the old plan has an expected cost of {old:,.0f}, and the new one of {new:,.0f}.
    Next Monday, `prodmaint advance week2 week3 --to 2026-03-16` starts the next round.
""")

# %% tags=["remove-input"]
os.chdir(home)
scratch.cleanup()

# %% [markdown]
# ## How good was the first plan?
#
# The plan takes each fitted shape at its word, even where the data do not show wear-out. A real planner could not tell what that costs.
# But we made the lines up, so we can price the plan with the true lifetimes. The table sets it beside the best plan for those
# lifetimes, the simple rule that was tuned on the same fits, and today's practice, with each overhaul put off to the next break between jobs.

# %% tags=["hide-input"]
truth = io.opportunistic.read(line.assign(age=since_overhaul["L1"]), jobs, **flags)
ends = since_overhaul["L1"] + jobs["duration"].cumsum()
today = [k + 1 for k in np.flatnonzero(np.diff(ends // stretch, prepend=0))]
by_rule = opportunistic.allowance(problem).plan.schedule
true_costs = pd.Series(
    {
        "Today's overhauls": opportunistic.evaluate(
            truth, dict.fromkeys(line["component"], today)
        ).objective,
        "The best simple rule, from the log": opportunistic.evaluate(truth, by_rule).objective,
        "Our plan, from the log": opportunistic.evaluate(truth, result.plan.schedule).objective,
        "The best plan, knowing the truth": opportunistic.solve(truth).objective,
    },
    name="True expected cost",
)
habit, rule, ours, best = true_costs
notebook.table(true_costs.to_frame(), decimals=0)

# %% tags=["remove-input"]
beside_rule, beside_habit = (
    notebook.versus(
        ours,
        other,
        0,
        f"{100 * (1 - ours / other):.1f} % less than",
        "as much as",
        f"{100 * (ours / other - 1):.1f} % more than",
    )
    for other in (rule, habit)
)
notebook.say(f"""
    The plan costs {beside_rule} the simple rule, and {beside_habit} today's overhauls. It is
    {100 * (ours / best - 1):.1f} % above the best one. That is one log; the
    [last chapter](conclusions.ipynb) repeats such a test over many.
""")

# %% [markdown]
# ## References
#
# - Meeker, W. Q., Escobar, L. A. (1998). Statistical Methods for Reliability Data. John Wiley & Sons.
