# %% [markdown]
# # Lot sizing with periodic PM: Aghezzaf 2007
#
# One machine makes several products in lots. It fails more often as it ages, and both repairs and
# preventive maintenance (PM) take capacity that production needs. {cite:t}`aghezzaf2007` choose the
# PM cycle and the lots together, at the least expected cost.

# %% tags=["parameters", "hide-input"]
capacity = 15  # units per period, before maintenance

# %% tags=["hide-input"]
from prodmaint import lotsizing, notebook, plots
from prodmaint.papers import aghezzaf2007 as paper

problem = paper.example(capacity=capacity)
result = lotsizing.solve(problem, calendar="cyclic")
costs = paper.cycle_costs(problem)
inferred = paper.cycle_costs(problem, capacity_rate=2, rounded=True)

notebook.quote(
    cost=f"{result.objective:.2f}",
    cycle=f"{costs.total.idxmin()}",
    inferred_cycle=f"{inferred.total.idxmin()}",
)
notebook.figure(
    plots.lotsizing.plan(result),
    alt="Stacked bars of two products' lots in eight periods, under a capacity line that steps "
    "down between PMs.",
    caption="An optimal plan for the paper's example. Expected repairs take more capacity as the "
    "machine ages; a PM wins it back.",
)

# %% [markdown]
# ```{scoreboard} aghezzaf2007
# ```
#
# **What reproduces.** The plan without maintenance (Table 3), the expected failures (Table 4), the
# best interval (Fig. 2) and all maintenance costs in Table 5.
#
# **What does not.** Table 5's capacities follow from a machine that fails at another rate than the
# one its costs use. With that mixture we get the paper's best cycle of
# {glue:text}`inferred_cycle` periods. With the stated lifetime throughout, the best cycle is
# {glue:text}`cycle` periods, at a cost of {glue:text}`cost`, and planning maintenance alone finds
# the same one. So the example does not show a gain from joint planning. The
# {ref}`errata <errata-aghezzaf2007>` also list some small slips, one of them in Eq. (3′).
#
# **What we add.** The paper's idea holds all the same. With tighter capacity and seasonal demand,
# joint planning can pay, and a calendar that need not be cyclic can pay more. One mixed-integer
# program finds that calendar together with the lots.
#
# Read on for [the model](model), [the reproduction](reproduction) and [what lies beyond](beyond).
