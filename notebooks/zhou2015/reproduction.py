# %% [markdown]
# # A worked example of our own
#
# The example of {cite:t}`zhou2015` is not in the pages that we have, so there is nothing to reproduce.
# This page applies their policy, as we [completed it](model), to **a machine tool that we invented**.
# Its numbers are meant to be plausible; they come neither from the paper nor from a plant. The prose
# describes the results with the parameters below.

# %% tags=["parameters"]
horizon = 20_000  # operating hours
downtime_cost = 200  # per hour, c^s
disassembly_cost = 60  # per hour, c^d
runs = 10_000
seed = 0

# %%
from dataclasses import replace

import numpy as np
import pandas as pd

from prodmaint import Result, notebook, plots, timewindow
from prodmaint.papers import zhou2015 as paper
from prodmaint.timewindow import Estimate, Plan, Policy

problem = replace(
    paper.example(), horizon=horizon, downtime_cost=downtime_cost, disassembly_cost=disassembly_cost
)
settings = {"runs": runs, "seed": seed}

# %% [markdown]
# ## The machine
#
# It is a machining centre with a belt-driven spindle, one feed axis and a coolant pump.

# %%
notebook.figure(
    plots.timewindow.graph(problem),
    alt="A graph in three parts. The spindle bearings lie behind the motor and the drawbar, which lie "
    "behind the belt and the rotary union. The ball screw lies behind the axis motor and the guides, "
    "which lie behind the way cover. The coolant pump stands alone.",
    caption="Our machine tool's disassembly graph, with the time to take each component off. Two "
    "paths lead from the belt to the bearings, but the belt comes off once.",
)

# %% [markdown]
# The lifetimes are Weibull. Times are in hours, and costs are per hour.

# %%
inputs = {
    part.name: {
        "Shape": part.lifetime.shape,
        "Scale": f"{part.lifetime.scale:.0f}",
        "Repair cost": f"{part.repair_cost_rate:.0f}",
        "Repair time": part.repair_duration,
        "PM cost": f"{part.pm_cost_rate:.0f}",
        "PM time": part.pm_duration,
    }
    for part in problem.components
}
notebook.table(pd.DataFrame.from_dict(inputs, orient="index"), decimals=1)

# %% [markdown]
# The paper's Eqs. (1) to (3) give each component its interval and its reliability threshold.

# %%
own = pd.DataFrame(timewindow.thresholds(problem)).set_index("name").rename_axis(None)
own.columns = ["Disassembly, Eq. (3)", "Interval", "Threshold, Eq. (1)", "Cost per hour, Eq. (2)"]
notebook.table(own, decimals=2)

# %% [markdown]
# ## The best window

# %%
alone = timewindow.evaluate(problem, 0)
best = timewindow.solve(problem, **settings)
window = best.plan.policy.window


def summary(result: Result[Plan]) -> dict[str, str]:
    plan = result.plan
    rows = {
        "Repair cost": (plan.repair_cost, ",.0f"),
        "PM cost": (plan.pm_cost, ",.0f"),
        "Disassembly cost": (plan.disassembly_cost, ",.0f"),
        "Downtime cost": (plan.downtime_cost, ",.0f"),
        "Total cost": (Estimate(result.objective, result.std_error), ",.0f"),
        "Stops": (plan.stops, ".2f"),
        "Failures": (plan.failures, ".2f"),
        "PMs": (plan.pms, ".2f"),
        "Downtime (h)": (plan.downtime, ".1f"),
        "Availability": (plan.availability, ".3%"),
    }
    return {
        name: f"{value.mean:{form}}" + (f" ± {value.std_error:{form}}" if value.std_error else "")
        for name, (value, form) in rows.items()
    }


notebook.quote(
    window=f"{window:,.0f}",
    cost=f"{best.objective:,.0f}",
    saving=f"{100 * (1 - best.objective / alone.objective):.1f}",
    stops_alone=f"{alone.plan.stops.mean:.0f}",
    stops=f"{best.plan.stops.mean:.0f}",
)
notebook.table(
    pd.DataFrame(
        {"Window 0 (exact)": summary(alone), "Best window (± standard error)": summary(best)}
    )
)

# %% [markdown]
# The best window is {glue:text}`window` hours. It costs {glue:text}`cost`, which is
# {glue:text}`saving` % less than maintaining each component alone, and it cuts the stops from
# {glue:text}`stops_alone` to {glue:text}`stops`. There are more PMs than before, since they come early.
# They pay for themselves in fewer failures and less disassembly.

# %%
windows = np.linspace(0, 3000, 121)
curves = {
    "The paper's policy (simulated)": timewindow.cost_curve(
        problem, windows, runs=max(2, runs // 5), seed=seed
    ),
    "Failures are no opportunities (exact)": timewindow.cost_curve(
        problem, np.linspace(0, 3000, 601), failure_window=0
    ),
}
notebook.figure(
    plots.timewindow.cost_curves(curves),
    alt="Two cost curves against the window. The simulated one falls unevenly to a minimum near 1,300 "
    "hours and then climbs. The exact one is a staircase that reaches a lower minimum near 1,800 hours.",
    caption="The cost against the window, with a 95 % band around the simulated curve. Random "
    "failures smooth the steps of the fixed calendar. With them, too wide a window is costly.",
)

# %% [markdown]
# ## One run

# %%
notebook.figure(
    plots.timewindow.timeline(best),
    alt="A timeline with a row for each of ten components. PMs line up in columns, most of which "
    "hold a failure.",
    caption="The first of the simulated runs, with the best window. Most PMs are done at failures. A "
    "grey dot is a component that came off only to give access.",
)

# %% [markdown]
# ## The paper's two ideas, switched off
#
# The paper argues that failures are opportunities too, and that shared disassembly matters. We switch
# off each in turn, and then both, and search for the best window again. Without sharing, each task pays
# for its whole disassembly, Eq. (3), whatever else the stop does.

# %%
unshared = replace(problem, shared_disassembly=False)
variants = {
    "Both ideas": best,
    "Failures are no opportunities": timewindow.solve(problem, method="planned-only"),
    "No shared disassembly": timewindow.solve(unshared, **settings),
    "Neither idea": timewindow.solve(unshared, method="planned-only"),
}
ideas = pd.DataFrame.from_dict(
    {
        name: {
            "Best window (h)": f"{result.plan.policy.window:,.0f}",
            "Cost": f"{result.objective:,.0f}",
            "Standard error": f"{result.std_error:.0f}" if result.std_error else "exact",
            "Saving against window 0 (%)": 100 * (1 - result.objective / alone.objective),
        }
        for name, result in variants.items()
    },
    orient="index",
)
planned = variants["Failures are no opportunities"]
blind = timewindow.saving(
    problem, window, against=variants["No shared disassembly"].plan.policy, **settings
)
same_window = timewindow.saving(problem, window, against=Policy(window, 0), **settings)


def interval(estimate: Estimate) -> str:
    return f"{estimate.mean:,.0f} ± {1.96 * estimate.std_error:,.0f}"


notebook.quote(
    blind=interval(blind),
    same_window=interval(same_window),
    planned_window=f"{planned.plan.policy.window:,.0f}",
    planned_lead=interval(
        timewindow.saving(problem, planned.plan.policy, against=window, **settings)
    ),
)
notebook.table(ideas, decimals=1)

# %% [markdown]
# **Shared disassembly is what makes a window pay.** Without it, a stop in our model has nothing to
# share, and the small saving that is left comes from how the cycles fit the horizon. A planner who chose
# the window as if nothing were shared would lose {glue:text}`blind` where it is. (Each ± in the
# prose is a 95 % interval, from paired runs.)
#
# **Failures as opportunities cut both ways.** With the window held at {glue:text}`window` hours, using
# them saves {glue:text}`same_window`, though that window happens to give a poor fixed calendar. With its
# own best window, {glue:text}`planned_window` hours, the policy that ignores failures is ahead by {glue:text}`planned_lead`. A failure on the
# spindle opens nothing on the feed axis, yet the window brings the axis's PMs forward all the same. That
# throws away life, saves no disassembly, and can part components that would have shared a stop.
#
# This is a result about our machine and our completion, not a verdict on the paper. The small machine on
# the [model](model) page comes out the other way, and a fixed cost for each stop would give every failure
# something to share.
#
# ## Sensitivity to the costs
#
# We vary the downtime cost and the disassembly cost, one at a time, and search again each time.

# %%
factors = [0, 0.25, 1, 4, 16]
fields = {
    "downtime_cost": "Downtime cost per hour",
    "disassembly_cost": "Disassembly cost per hour",
}
methods = {"window": "The paper's policy", "planned-only": "Failures are no opportunities"}
rows = []
for field, label in fields.items():
    for factor in factors:
        changed = replace(problem, **{field: factor * getattr(problem, field)})
        baseline = timewindow.evaluate(changed, 0).objective
        for method, policy in methods.items():
            result = timewindow.solve(changed, method=method, **settings)
            saved = 100 * (1 - result.objective / baseline)
            error = 100 * (result.std_error or 0) / baseline
            rows.append(
                (label, getattr(changed, field), policy, result.plan.policy.window, saved, error)
            )
study = pd.DataFrame(rows, columns=["input", "value", "policy", "window", "saving", "error"])
savings = {
    label: group.pivot_table("saving", "value", "policy", sort=False)
    for label, group in study.groupby("input", sort=False)
}
papers_policy = study[study.policy == methods["window"]]
notebook.quote(
    narrowest=f"{papers_policy.window.min():,.0f}",
    widest=f"{papers_policy.window.max():,.0f}",
    largest_error=f"{study.error.max():.2f}",
)
notebook.figure(
    plots.timewindow.sensitivity(savings),
    alt="Two panels of savings. They level off as downtime gets dearer, and are greatest where "
    "disassembly is dearest. The policy that ignores failures leads, except there.",
    caption="The saving of the best window as each cost changes. Dear disassembly raises it most, and "
    "closes the gap between the two policies.",
)

# %%
shown = study.assign(policy=study.policy.map({text: key for key, text in methods.items()}))
table = shown.pivot_table(["window", "saving"], ["input", "value"], "policy", sort=False)
table.index = [f"{label}: {value:g}" for label, value in table.index]
names = {"window": "paper's policy", "planned-only": "planned stops only"}
kinds = {"window": "Window (h)", "saving": "Saving (%)"}
table.columns = [f"{kinds[kind]}, {names[method]}" for kind, method in table.columns]
notebook.table(table, decimals=1)

# %% [markdown]
# Downtime is charged on repair, PM and disassembly alike. Once it dominates, it scales every term of
# Eq. (F), and the saving levels off. The disassembly cost falls only on the term that grouping shrinks,
# so it raises the saving further. The best window of the paper's policy is steady: it stays between
# {glue:text}`narrowest` and {glue:text}`widest` hours. No saving has a standard error above
# {glue:text}`largest_error` points. So the wobble is not noise: the costs move the intervals, which then
# fit each other and the horizon better or worse. On the staircase of the fixed calendar, the search can
# also miss a very narrow step.
