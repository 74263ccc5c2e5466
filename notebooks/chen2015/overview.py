# %% [markdown]
# # A flow shop with imperfect PM: Chen 2015
#
# Jobs pass down a line of machines, all in one order. A machine stops for preventive maintenance
# (PM) whenever its reliability falls to a threshold. PM does not quite renew it, so the stops come
# ever sooner, until it is replaced. {cite:t}`chen2015` look for the order with the most profit.

# %% tags=["parameters", "hide-input"]
hazard_increase = 0.1  # by how much each further PM raises the hazard

# %% tags=["hide-input"]
from dataclasses import replace

from prodmaint import flowshop, notebook, plots
from prodmaint.papers import chen2015 as paper

result = flowshop.solve(replace(paper.example(), hazard_increase=hazard_increase))
notebook.quote(
    profit=f"{result.objective:.0f}",
    stops=f"{sum(len(table.stops) for table in result.plan.timetables)}",
    periodic=f"{flowshop.solve(paper.example('periodic')).objective:.0f}",
    stated=f"{flowshop.solve(paper.example(as_stated=True)).objective:.0f}",
)
notebook.figure(
    plots.flowshop.gantt(result),
    alt="A Gantt chart of ten jobs on five machines, cut by thin marks for PM and one replacement.",
    caption="An optimal plan for the paper's example. A stop interrupts the job in progress, and "
    "the stops of M5 draw closer together until it is replaced.",
)

# %% [markdown]
# ```{scoreboard} chen2015
# ```
#
# **What reproduces.** The periodic policy's timetable and its profit of {glue:text}`periodic`, as
# stated. The aperiodic policy's {glue:text}`stops` stops, its timetable and its profit of
# {glue:text}`profit` follow to the last digit, but need two corrections.
#
# **What does not.** The tables do not let wear accumulate as Eq. 2 does, and they replace M5 after
# another cycle than Eq. 1 gives. With both equations as printed the best profit is
# {glue:text}`stated`. Our version of the paper's immune algorithm is quicker than the printed runs allow.
# It does beat a genetic algorithm at equal iterations. At equal effort it is slightly behind in profit, once the
# genetic algorithm keeps its best sequence.
# See the {ref}`errata <errata-chen2015>`.
#
# **What we add.** A proof that both of the paper's profits are optimal and that it lists every tied
# sequence; iterated greedy for large shops; and the cost of a failure at which the aperiodic policy
# starts to pay.
#
# Read on for [the model](model), [the reproduction](reproduction) and [what lies beyond](beyond).
