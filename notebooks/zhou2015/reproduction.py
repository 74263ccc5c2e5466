# %% [markdown]
# # Zhou 2015: a worked example of our own
#
# The example of [Zhou et al. (2015)](#References) is not in the pages that we have, so there is nothing to reproduce.
# This page applies their policy, as we [completed it](model.ipynb), to **a machine tool that we invented**.
# Its numbers are meant to be plausible; they come neither from the paper nor from a plant.

# %% tags=["parameters"]
horizon = 20_000  # operating hours; a number from 1,000 to 100,000
downtime_cost = 200  # per hour, c^s; a number from 0 to 10,000
disassembly_cost = 60  # per hour, c^d; a number from 0 to 10,000
runs = 10_000  # a whole number from 100 up
seed = 0  # a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    horizon=Number(20_000, 1000, 100_000),
    downtime_cost=Number(200, 0, 10_000),
    disassembly_cost=Number(60, 0, 10_000),
    runs=Number(10_000, 100, whole=True),
    seed=Number(0, 0, whole=True),
)
page.announce()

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
# It is a machining centre with three assemblies: a belt-driven spindle, one feed axis and a coolant pump. In the figure, an
# arrow leads from a component to one that lies behind it, and that can be reached only once it is off.

# %% tags=["hide-input"]
notebook.figure(
    plots.timewindow.graph(problem),
    alt="A graph in three parts. The spindle bearings lie behind the motor and the drawbar, which lie "
    "behind the belt and the rotary union. The ball screw lies behind the axis motor and the guides, "
    "which lie behind the way cover. The coolant pump stands alone.",
    caption="Our machine tool's disassembly graph, with the time to take each component off. Two "
    "paths lead from the belt to the bearings, but the belt comes off once.",
)

# %% [markdown]
# Each component has a Weibull lifetime, with a shape and a scale. A repair and a PM each have a duration, and a cost for each
# hour of that work. Downtime and disassembly are charged on top, at the rates among this page's parameters.

# %% tags=["hide-input"]
inputs = {
    part.name: {
        "Shape": part.lifetime.shape,
        "Scale (h)": f"{part.lifetime.scale:.0f}",
        "Repair: cost per hour": f"{part.repair_cost_rate:.0f}",
        "Repair: hours": part.repair_duration,
        "PM: cost per hour": f"{part.pm_cost_rate:.0f}",
        "PM: hours": part.pm_duration,
    }
    for part in problem.components
}
notebook.table(pd.DataFrame.from_dict(inputs, orient="index"), decimals=1)

# %% [markdown]
# The paper's Eqs. (1) to (3), which the [model](model.ipynb) derives, give each component its PM interval. Its *threshold* is the
# chance that it gets through that interval without a failure.

# %% tags=["hide-input"]
own = pd.DataFrame(timewindow.thresholds(problem)).set_index("name").rename_axis(None)
own.columns = [
    "Disassembly (h), Eq. (3)",
    "Interval (h)",
    "Threshold, Eq. (1)",
    "Cost per hour, Eq. (2)",
]
notebook.table(own, decimals=2)

# %% [markdown]
# ## The best window
#
# We compare two policies: a window of 0, under which each component is maintained alone, and the best window. The table gives the
# expected totals over the horizon. Those of the first are exact, and those of the second are simulated.

# %%
alone = timewindow.evaluate(problem, 0)  # a window of 0 shares no stops
best = timewindow.solve(problem, **settings)
window = best.plan.policy.window


# %% tags=["hide-input"]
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


notebook.table(
    pd.DataFrame(
        {"Window 0 (exact)": summary(alone), "Best window (± standard error)": summary(best)}
    )
)

# %% tags=["remove-input"]
change = 100 * (best.objective / alone.objective - 1)
beside = notebook.versus(
    change, 0, 1, f"{-change:.1f} % less than", "as much as", f"{change:.1f} % more than"
)
notebook.say(f"""
    The best window is {window:,.0f} hours. It costs {best.objective:,.0f}, which is {beside}
    maintaining each component alone. The machine stops {best.plan.stops.mean:.1f} times on
    average, against {alone.plan.stops.mean:.1f}.
""")
page.remark("""
    There are more PMs than before, since they come early. They pay for themselves in fewer
    failures and less disassembly.
""")

# %% tags=["hide-input"]
windows = np.linspace(0, 3000, 121)
curves = {
    "The paper's policy (simulated)": timewindow.cost_curve(
        problem, windows, runs=max(2, runs // 5), seed=seed
    ),
    "Failures are no opportunities (exact)": timewindow.cost_curve(
        problem, np.linspace(0, 3000, 601), failure_window=0
    ),
}
page.figure(
    plots.timewindow.cost_curves(curves),
    alt="Two cost curves against the window. The simulated one falls unevenly to a minimum "
    "near 1,300 hours and then climbs. The exact one is a staircase that reaches a lower "
    "minimum near 1,800 hours.",
    caption="The cost against the window, with a 95 % band around the simulated curve.",
    remark="Random failures smooth the steps of the fixed calendar. With them, too wide a "
    "window is costly.",
)

# %% [markdown]
# ## One run
#
# Those are means over many runs. A single run shows how the stops come about.

# %% tags=["hide-input"]
page.figure(
    plots.timewindow.timeline(best),
    alt="A timeline with a row for each of ten components. PMs line up in columns, most of "
    "which hold a failure.",
    caption="The first of the simulated runs, with the best window. A grey dot is a component "
    "that came off only to give access.",
    remark="Most PMs are done at failures.",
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

# %% tags=["hide-input"]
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
own_window = timewindow.saving(problem, window, against=planned.plan.policy, **settings)


def compared(extra: Estimate) -> str:
    """Put into words what another policy costs beyond the best window."""
    margin = 1.96 * (extra.std_error or 0)
    if abs(extra.mean) <= margin:
        return f"makes no clear difference ({extra.mean:z,.0f} ± {margin:,.0f})"
    return f"costs {abs(extra.mean):,.0f} ± {margin:,.0f} {'more' if extra.mean > 0 else 'less'}"


notebook.table(ideas, decimals=1)

# %% tags=["remove-input"]
notebook.say(f"""
    **Shared disassembly.** Suppose that a planner chose the window as if nothing were shared, and
    used it on the real machine. Beside the best window, that choice {compared(blind)}. (Each ± in
    the prose is a 95 % interval, from paired runs.)
""")
page.remark("""
    Sharing is what makes a window pay. Without it, a stop in our model has nothing to share, and
    the small saving that is left comes from how the cycles fit the horizon.
""")
notebook.say(f"""
    **Failures as opportunities.** With the window held at {window:,.0f} hours, the policy that
    ignores failures {compared(same_window)}. With its own best window,
    {planned.plan.policy.window:,.0f} hours, it {compared(own_window)}.
""")
page.remark("""
    So using the failures can cut both ways. The first comparison flatters it, since that window
    happens to give a poor fixed calendar. The second shows its drawback. A failure on the spindle
    opens nothing on the feed axis, yet the window brings the axis's PMs forward all the same. That
    throws away life, saves no disassembly, and can part components that would have shared a stop.
""")
page.remark("""
    This is a result about our machine and our completion, not a verdict on the paper. The small
    machine on the [model](model.ipynb) page comes out the other way, and a fixed cost for each
    stop would give every failure something to share.
""")

# %% [markdown]
# ## Sensitivity to the costs
#
# We vary the downtime cost and the disassembly cost, one at a time, and search for the best window again each time. The *saving* is
# against a window of 0. The figure shows it for both policies, and the table adds their windows.

# %% tags=["hide-input"]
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
page.figure(
    plots.timewindow.sensitivity(savings),
    alt="Two panels of savings. They level off as downtime gets dearer, and are greatest "
    "where disassembly is dearest. The policy that ignores failures leads, except there.",
    caption="The saving of the best window as each cost changes.",
    remark="Dear disassembly raises it most, and closes the gap between the two policies.",
)

# %% tags=["hide-input"]
shown = study.assign(policy=study.policy.map({text: key for key, text in methods.items()}))
table = shown.pivot_table(["window", "saving"], ["input", "value"], "policy", sort=False)
table.index = [f"{label}: {value:g}" for label, value in table.index]
names = {"window": "paper's policy", "planned-only": "planned stops only"}
kinds = {"window": "Window (h)", "saving": "Saving (%)"}
table.columns = [f"{kinds[kind]}, {names[method]}" for kind, method in table.columns]
notebook.table(table, decimals=1)

# %% tags=["remove-input"]
notebook.say(f"""
    The best window of the paper's policy lies between {papers_policy.window.min():,.0f} and
    {papers_policy.window.max():,.0f} hours. No saving has a standard error above
    {study.error.max():.2f} points.
""")
page.remark("""
    Downtime is charged on repair, PM and disassembly alike. Once it dominates, it scales every
    term of a stop's cost, and the saving levels off. The disassembly cost falls only on the one
    term that sharing shrinks, so it raises the saving further.

    The wobble in the curves is not noise. The costs move the intervals, which then fit each other
    and the horizon better or worse. Where failures are no opportunities, the cost is a staircase in
    the window, and the search can also miss a very narrow step.
""")

# %% [markdown]
# ## References
#
# - Zhou, X., Huang, K., Xi, L., Lee, J. (2015). Preventive Maintenance Modeling for Multi-Component Systems with Considering Stochastic Failures and Disassembly Sequence. *Reliability Engineering and System Safety*, 142, 231–237.
