# %% [markdown]
# # Opportunistic PM between jobs: Zhou 2012
#
# A plant has many components, and all of it stands still while any of them is maintained. A job may
# not be interrupted, so each PM that falls due during a job must move to its start or its end, where
# it can share a stop with others. {cite:t}`zhou2012` decide this one job at a time, which suits a shop
# whose job list keeps changing.

# %% tags=["parameters", "hide-input"]
downtime_cost = 10  # per hour of a stop

# %% tags=["hide-input"]
from prodmaint import notebook, opportunistic, plots
from prodmaint.papers import zhou2012 as paper

problem = paper.example(downtime_cost=downtime_cost)
best = opportunistic.solve(problem)
notebook.quote(
    optimum=f"{best.plan.cost_rate:.4f}",
    method=f"{opportunistic.solve(problem, method='paper').plan.cost_rate:.4f}",
    advance=f"{opportunistic.solve(problem, method='advance').plan.cost_rate:.4f}",
    rolling=f"{opportunistic.rolling_horizon(problem, 1).plan.cost_rate:.4f}",
)
notebook.figure(
    plots.opportunistic.schedule(problem, best),
    alt="Eight components along seventeen jobs, with PMs lined up in columns at some of the breaks "
    "between jobs.",
    caption="The cheapest schedule for the paper's example. Components share each stop, and "
    "some breaks have no stop at all.",
)

# %% [markdown]
# ```{scoreboard} zhou2012
# ```
#
# **What reproduces.** The intervals of Table 1, except for one component, and the worked decision of
# Tables 3 and 4, once a scale misprinted as 50 is read as 100. A few last digits still miss.
#
# **What does not.** The schedule in Table 5 is not the one that the published method makes, though
# many of its cells agree by chance. The costs in Table 6 do not follow from the paper's formula. By
# that formula the method costs {glue:text}`method` per hour, more than the {glue:text}`advance` of
# simply advancing every PM, though a slightly narrower grouping turns that round. The {ref}`errata <errata-zhou2012>` give the details.
#
# **What we add.** Each decision takes linear time, so it needs no grouping. The exact optimum costs
# {glue:text}`optimum` per hour. A rolling horizon that sees no further than the paper's method does
# costs {glue:text}`rolling`.
#
# Read on for [the model](model), [the reproduction](reproduction) and [what lies beyond](beyond).
