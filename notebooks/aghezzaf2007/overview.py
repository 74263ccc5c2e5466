# %% [markdown]
# # Lot sizing with periodic PM: Aghezzaf 2007
#
# One machine makes several products in *lots*: batches that each cost a set-up, and are then held in
# stock until they are due. Time is cut into periods, such as weeks, and each period has a limited capacity.
#
# The machine fails more often as it ages. Preventive maintenance (PM) makes it new again, but both PM and repairs take
# capacity that production needs. So the two plans depend on each other. [Aghezzaf et al. (2007)](#References) choose the
# PM *cycle* $k$, the number of periods from one PM to the next, together with the lots.
#
# ## A way through
#
# After this chapter you will be able to:
#
# - turn a lifetime and a PM cycle into each period's expected failures, cost and capacity;
# - write the choice of lots as a mixed-integer program, and find the best cycle with it;
# - say when planning the two together can save anything.
#
# For one lecture, read this page and [the model](model.ipynb), and then
# [a plant where the calendar matters](beyond.ipynb#A-plant-where-the-calendar-matters). The solver for larger plants can wait.
# Last, do [the exercises](exercises.ipynb).
#
# ## The paper's example
#
# The example has two products and eight periods. The machine's lifetime follows a gamma distribution. The figure shows
# the best plan for the inputs that the paper states.

# %% tags=["parameters", "hide-input"]
capacity = 15  # units per period, before maintenance; a number from 1 to 100

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), capacity=Number(15, 1, 100))
page.announce()

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, Result, lotsizing, notebook, plots
from prodmaint.papers import aghezzaf2007 as paper

problem = paper.example(capacity=capacity)
costs = paper.cycle_costs(problem)
inferred = paper.cycle_costs(problem, capacity_rate=2, rounded=True)

try:
    page.figure(
        plots.lotsizing.plan(lotsizing.solve(problem, method="cyclic")),
        alt="Stacked bars of two products' lots in eight periods, under a capacity line that steps "
        "down between PMs.",
        caption=f"An optimal plan for the paper's example, with a capacity of {capacity:g}. Expected "
        "repairs take more capacity as the machine ages; a PM wins it back.",
    )
except InfeasibleError:
    notebook.say(f"With a capacity of {capacity:g}, there is no cyclic plan to show.")

# %% [markdown]
# ## What the paper concludes, and what we find
#
# The paper first plans the lots for a machine that never fails, and then the PM with no regard to production. Its main
# result is its Table 5, which joins the two. For each cycle $k$, that table gives the capacity left in each period, and
# the costs of maintenance and of production. The best cycle there is not the one that is best for maintenance alone,
# and the paper concludes that joint planning pays.
#
# We find that this table mixes two lifetimes. Its maintenance costs follow from the stated one. Its capacities follow
# only from a machine whose lives are half as long. Here are the paper's main conclusions, in italics, each with our
# verdict and its reason.

# %% tags=["remove-input"]
notebook.scoreboard("aghezzaf2007")


# %% [markdown]
# **What reproduces.** The plan for a machine that never fails, the expected failures in each period, the best interval
# for maintenance alone, and the maintenance cost of every cycle.
#
# **What does not.** The capacities of Table 5, and with them its production costs, need the second lifetime. The
# [errata](../../book/errata.md#errata-aghezzaf2007) also list some small slips, one of them in the equation for the
# capacity.


# %% tags=["remove-input"]
def best_cycle(costs: pd.DataFrame) -> str:
    if np.isinf(least := costs.total.min()):
        return "no cycle meets the demand"
    tied = costs.index[np.isclose(costs.total, least, rtol=1e-9)]
    return f"the best cycle is $k$ = {' or '.join(map(str, tied))}, at a cost of {least:.2f}"


apart = costs.total[costs.maintenance.idxmin()]
if np.isinf(costs.total.min()):
    gain = ""
elif np.isinf(apart):
    gain = "The cycle that is best for maintenance alone cannot meet the demand, so joint planning is needed."
elif (saved := apart - costs.total.min()) < 0.005:
    gain = "Planning maintenance alone does as well, so this example shows no gain from joint planning."
else:
    gain = f"That is {saved:.2f} less than with the cycle that is best for maintenance alone."
notebook.say(f"""
    With that mixture of lifetimes, {best_cycle(inferred)}. With the stated lifetime throughout,
    {best_cycle(costs)}. {gain}
""")


# %% [markdown]
# **What we add.** The paper's idea holds all the same: with tighter capacity and seasonal demand, joint planning can
# pay. We also drop the rule that PM comes at equal distances. A *calendar* is the list of periods that open with a PM; the
# paper's calendars are *cyclic*, and a *free* one can be cheaper. One mixed-integer program finds it together with the lots.
#
# ## Try it: capacity
#
# This is the paper's example with a seasonal peak in demand. The upper panel is the best plan with a cyclic calendar, and
# the middle one is the best with a free calendar. With ample capacity the two cost the same. Lower the capacity, and the
# free calendar starts to gain, since it can keep the machine young in just the periods that must be filled.


# %% tags=["hide-input"]
def planned(capacity: float, calendar: str) -> Result:
    return lotsizing.solve(paper.seasonal_example(0.8, capacity=capacity), method=calendar)


capacities = [*np.arange(8.25, 11, 0.25).tolist(), 11, 12, 13]
notebook.slider(
    "Capacity per period",
    {units: (planned(units, "cyclic"), planned(units, "free")) for units in capacities},
    names=("Best cyclic calendar", "Best free calendar"),
    start=9,
    time="Time (periods)",
    decimals=2,
    caption="Each bar takes the share of its period that it takes of the capacity. The gap is how "
    "much more the best cyclic calendar costs than the best of all. It jumps about, because set-ups "
    "and PMs come whole.",
)

# %% tags=["remove-input"]
try:
    planned(8, "free")
except InfeasibleError:
    notebook.say(f"""
        The slider stops at {capacities[0]:g}, because at a capacity of 8 there is no plan to show.
        PM and repairs then leave too little to meet the peak in demand, under any calendar and
        however early the lots are made.
    """)

# %% [markdown]
# ## Before and after
#
# Lot sizing begins with the economic order quantity of [Harris (1913)](#References), and [Wagner and Whitin (1958)](#References) solve it
# for a demand that varies. With limited capacity it is NP-hard ([Bitran and Yanasse (1982)](#References)): no method is known
# whose time grows only polynomially with its size. The PM policy is that of [Barlow and Hunter (1960)](#References).
#
# Most earlier work on both plans at once is about the order of jobs around known stops, as in [Lee (1996)](#References). At the
# level of periods the paper knows of one forerunner, [Weinstein and Chung (1999)](#References), who plan first and then simulate
# the failures. Its own step is to put the machine's reliability into the plan.
#
# [Aghezzaf and Najid (2008)](#References) continue the work, and [Nourelfath et al. (2010)](#References) take it to systems with several
# states of wear. PM that need not be cyclic is not our idea: see [Fitouhi and Nourelfath (2012)](#References).
#
# Read on for [the model](model.ipynb), [the reproduction](reproduction.ipynb) and [what lies beyond](beyond.ipynb).

# %% [markdown]
# ## References
#
# - Aghezzaf, E. H., Jamali, M. A., Ait-Kadi, D. (2007). An Integrated Production and Preventive Maintenance Planning Model. *European Journal of Operational Research*, 181, 679–685. <https://doi.org/10.1016/j.ejor.2006.06.032>
# - Aghezzaf, E. H., Najid, N. M. (2008). Integrated production planning and preventive maintenance in deteriorating production systems. *Information Sciences*, 178, 3382–3392. <https://doi.org/10.1016/j.ins.2008.05.007>
# - Barlow, R., Hunter, L. C. (1960). Optimum preventive maintenance policies. *Operations Research*, 8, 90–100. <https://doi.org/10.1287/opre.8.1.90>
# - Bitran, G. R., Yanasse, H. H. (1982). Computational complexity of the capacitated lot size problem. *Management Science*, 28, 1174–1186. <https://doi.org/10.1287/mnsc.28.10.1174>
# - Fitouhi, M.-C., Nourelfath, M. (2012). Integrating noncyclical preventive maintenance scheduling and production planning for a single machine. *International Journal of Production Economics*, 136, 344–351. <https://doi.org/10.1016/j.ijpe.2011.12.021>
# - Harris, F. W. (1913). How many parts to make at once. *Factory, The Magazine of Management*, 10, 135–136, 152.
# - Lee, C. Y. (1996). Machine scheduling with an availability constraint. *Journal of Global Optimization*, 9, 395–416.
# - Nourelfath, M., Fitouhi, M.-C., Machani, M. (2010). An integrated model for production and preventive maintenance planning in multi-state systems. *IEEE Transactions on Reliability*, 59, 496–506. <https://doi.org/10.1109/tr.2010.2056412>
# - Wagner, H. M., Whitin, T. M. (1958). Dynamic version of the economic lot size model. *Management Science*, 5, 89–96. <https://doi.org/10.1287/mnsc.5.1.89>
# - Weinstein, L., Chung, C.-H. (1999). Integrating maintenance and production decisions in a hierarchical production planning environment. *Computers & Operations Research*, 26, 1059–1074. <https://doi.org/10.1016/s0305-0548(99)00022-2>
