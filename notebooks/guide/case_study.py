# %% [markdown]
# # Case study: from work orders to a plan
#
# Two packaging lines each have four components that fail now and then. We go from the work orders in their
# maintenance system to a PM plan for one line's next jobs, with commands alone. **The lines are invented and
# their work orders are simulated**, which lets us check at the end how good the plan really is.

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
import shlex
import subprocess
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

import numpy as np
import pandas as pd

from prodmaint import io, notebook, opportunistic, plots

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
when = pd.Timestamp("2026-03-01") - pd.to_timedelta(orders.pop("hours"), unit="h")
orders.insert(0, "Finished", when.dt.strftime("%d %b %Y %H:%M"))
orders.insert(0, "Work order", [f"WO-{1000 + n}" for n in range(len(orders), 0, -1)])
jobs = pd.DataFrame(
    {"job": [f"J{k}" for k in range(1, 21)], "duration": random.integers(20, 70, 20)}
)
costs = line[["component", "pm_cost_rate", "repair_cost"]]
folder = Path((scratch := TemporaryDirectory()).name)
for name, table in {"orders": orders, "jobs": jobs, "costs": costs}.items():
    table.to_csv(folder / f"{name}.csv", index=False)


def run(command: str) -> None:
    """Run a command in the folder of the tables, and show what a terminal would."""
    program = [sys.executable, "-c", "from prodmaint.cli import main; main()"]
    words = program + shlex.split(command)[1:]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    for paragraph in (done.stdout or done.stderr).strip().split("\n\n"):
        print(paragraph if "\n" in paragraph else fill(paragraph, 72), end="\n\n")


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
run("""prodmaint fit orders.csv --repeated --word Inspection=ignored --until 2026-03-01
       --hours-per-week 168 --out fitted""")

# %% [markdown]
# Without `--repeated`, each breakdown would count as a renewal, and the times *between* failures as
# lifetimes. That mixes the long gaps of a young component with the short ones of an old one, which tends to
# hide the wear. A shape above 1 means that a component wears out:

# %% tags=["hide-input"]
log = io.records.read(
    orders.drop(columns="Work order"), word={"Inspection": "ignored"}, until="2026-03-01"
)
with warnings.catch_warnings(action="ignore", category=io.TableWarning):
    naive = io.records.fit(log)
shapes = {
    "True shape": line.set_index("component")["shape"],
    "With --repeated": pd.read_csv(folder / "fitted/fits.csv", index_col="component")["shape"],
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
# We plan for line L1, where a stop takes two hours and each hour of downtime costs 80. `--tail guarded` makes a component that is
# overdue after the last job pay for its expected repairs, so that the plan gains nothing by neglecting it.
# The answer first compares the plan with the best simple rule, such as one common interval, which a planner could tune without a solver.

# %%
run("""prodmaint opportunistic fitted/ages.csv jobs.csv --unit L1 --costs costs.csv
       --downtime-cost 80 --pm-duration 2 --tail guarded --out plan""")

# %% tags=["hide-input"]
result = io.read_result(folder / "plan/result.json")
settings = {"downtime_cost": 80, "pm_duration": 2, "tail": "guarded"}
problem = io.opportunistic.read(
    folder / "fitted/ages.csv", jobs, unit="L1", costs=costs, **settings
)
notebook.figure(
    plots.opportunistic.schedule(problem, result),
    alt="A row for each component, with a mark at each of its PMs along the twenty jobs.",
    caption="The plan. PMs share a stop wherever that pays.",
)

# %% [markdown]
# A plan may end with a PM after the last job. The model charges each component for the wear that it hands on, and a shared stop
# [can cost less than that charge](../zhou2012/beyond.ipynb#Why-the-optimum-maintains-everything-at-the-horizon).
#
# ## When things change
#
# Before the first job starts, the cutter breaks beyond patching and is replaced, so it is new. A rush order also makes every
# hour of downtime three times as dear. The crew has the plan above. Is it worth changing? `--plan` values the old plan under the
# new inputs, beside the new best one.

# %%
ages = pd.read_csv(folder / "fitted/ages.csv")
ages.loc[(ages["unit"] == "L1") & (ages["component"] == "cutter"), "age"] = 0
ages.to_csv(folder / "today.csv", index=False)
run("""prodmaint opportunistic today.csv jobs.csv --unit L1 --costs costs.csv
       --downtime-cost 240 --pm-duration 2 --tail guarded --plan plan/plan.csv""")

# %% tags=["remove-input"]
scratch.cleanup()

# %% [markdown]
# ## How good was the first plan?
#
# The plan takes each fitted shape at its word, even where the data do not show wear-out. A real planner could not tell what that costs.
# But we made the lines up, so we can price the plan with the true lifetimes. The table sets it beside the best plan for those
# lifetimes, the simple rule that was tuned on the same fits, and today's practice, with each overhaul put off to the next break between jobs.

# %% tags=["hide-input"]
truth = io.opportunistic.read(line.assign(age=since_overhaul["L1"]), jobs, **settings)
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
