# %% [markdown]
# # The reproduction
#
# This page regenerates each table and figure of {cite:t}`aghezzaf2007`, with the printed value beside
# ours. The [ledger](../../book/ledger.md) explains the verdicts. Our copy of the paper has no images,
# so we drew both figures from their captions and the text.
#
# The parameters are the paper's inputs. Change one, and the tables show which verdicts depend on it;
# the prose describes the paper's values.

# %% tags=["parameters"]
capacity = 15  # C_max
rate = 1  # of the gamma lifetime, whose shape is 2
pm_cost = 28  # c_p
repair_cost = 35  # c_r
pm_capacity = 1  # L_p
repair_capacity = 5  # L_r

# %%
from dataclasses import replace

import pandas as pd

from prodmaint import lotsizing, notebook, papers, plots
from prodmaint.papers import aghezzaf2007 as paper

inputs = {
    "capacity": capacity,
    "pm_cost": pm_cost,
    "repair_cost": repair_cost,
    "pm_capacity": pm_capacity,
    "repair_capacity": repair_capacity,
}
problem = paper.example(rate=rate, **inputs)
claims = paper.claims(problem)
printed = papers.get("aghezzaf2007").printed()
periods = pd.RangeIndex(1, problem.periods + 1, name="period")

# %% [markdown]
# ## Fig. 1: the strategy

# %%
notebook.figure(
    plots.lotsizing.strategy(problem, lotsizing.cyclic_calendar(problem, 3)),
    alt="A hazard curve that rises for three periods and drops to zero at each PM, with failures "
    "marked on it.",
    caption="Fig. 1, for k = 3. A PM resets the hazard; a minimal repair does not. The failures "
    "are an illustration, spaced as they would come on average.",
)

# %% [markdown]
# ## Tables 1 and 2: the inputs

# %%
fields = {"setup_cost": "set-up cost", "unit_cost": "unit cost", "holding_cost": "holding cost"}
table1 = {item.name: {fields[f]: getattr(item, f) for f in fields} for item in problem.items}
notebook.table(pd.DataFrame(table1).T, decimals=0)
demand = {f"Demand for {item.name.lower()}": item.demand for item in problem.items}
notebook.table(pd.DataFrame(demand, periods).T, decimals=0)

# %% [markdown]
# The paper gives no processing times. We take one unit of capacity for each unit made, which fits
# Table 3: its first period makes exactly $C_{\max}$ units.
#
# ## Table 3: a machine that never fails

# %%
unfailing = replace(problem, maintenance=None)
optimum = lotsizing.solve(unfailing)
printed_lots = {
    item.name: [float(cell) for cell in row]
    for item, row in zip(problem.items, printed["table3"]["production"], strict=True)
}
# The printed plan is priced at the printed capacity, which it fills.
as_printed = lotsizing.evaluate(replace(paper.example(), maintenance=None), production=printed_lots)
notebook.quote(optimum=f"{optimum.objective:.0f}", printed_plan=f"{as_printed.objective:.0f}")

rows = {
    f"{field}.item{i}": f"{label}, product {i}"
    for field, label in {"production": "Lot", "inventory": "Stock", "setups": "Set-up"}.items()
    for i in (1, 2)
}
notebook.claim_grid(claims, "table3.{row}.t{column}", rows, periods, corner="Period")

# %% [markdown]
# The least cost is {glue:text}`optimum`. The printed plan is feasible and costs
# {glue:text}`printed_plan`, so it is optimal. It is also the only optimal plan: a test shows that
# adding or dropping any set-up costs more.
#
# ## Table 4: expected failures

# %%
ages = {age: f"{age} to {age + 1}" for age in range(problem.periods)}
notebook.claim_grid(claims, "table4.{row}.age{column}", ["failures"], ages, corner="Age")

# %% [markdown]
# ## Fig. 2: maintenance on its own

# %%
notebook.figure(
    plots.lifetimes.cost_rate(
        problem.maintenance.lifetime, pm_cost=pm_cost, repair_cost=repair_cost, until=12
    ),
    alt="The maintenance cost per period falls steeply, reaches a shallow minimum near four "
    "periods and rises slowly.",
    caption="Fig. 2. The curve is flat beyond its minimum, so a longer cycle costs little more.",
)

# %% [markdown]
# ## Table 5: capacities and costs for each cycle length
#
# Here the reproduction fails, and in a telling way. A machine that has just been maintained expects
# $m_0$ failures in a period, the first entry of Table 4, so Eq. (3′) leaves it
# $C_{\max} - L_p - L_r\,m_0 =$ {glue:text}`first_capacity` units. The table prints
# {glue:text}`first_printed`. Read backwards, that is {glue:text}`implied` failures, and a gamma
# lifetime with **rate 2** in place of the stated rate 1 gives {glue:text}`faster` of them. The same
# change accounts for every capacity in the table.

# %%
first_printed = float(printed["table5"]["capacity"][0][0])
faster = paper.example(rate=2, **inputs)
notebook.quote(
    first_capacity=f"{lotsizing.capacities(problem, [1])[0]:.2f}",
    first_printed=f"{first_printed:.2f}",
    implied=f"{(capacity - pm_capacity - first_printed) / repair_capacity:.2f}",
    faster=f"{lotsizing.expected_failures(faster, [1])[0]:.2f}",
)
cycles = {k: f"k = {k}" for k in periods}
notebook.claim_grid(claims, "table5.capacity.k{column}.t{row}", periods, cycles, corner="Period")

# %% [markdown]
# The maintenance costs, though, follow from the stated rate. The production costs follow from the
# printed capacities, rounding included, and the totals add the two.

# %%
rows = {name: name.capitalize() for name in ("maintenance", "production", "total")}
notebook.claim_grid(claims, "table5.{row}.k{column}", rows, cycles, corner="Cost")

# %% [markdown]
# One cell fits neither lifetime: the production cost for $k = 8$. It looks like a misprint of one
# digit. No period has more capacity under $k = 8$ than under $k = 7$, so production cannot be cheaper,
# and the printed total beneath it uses our corrected value.
#
# ## The numbers in the text

# %%
notebook.claim_table(claims, "text.", "equation")

# %% [markdown]
# ## What the two lifetimes do to the conclusion
#
# The example is meant to show that the best cycle for maintenance alone is not the best once
# production counts. We run the paper's algorithm under each of the three readings.

# %%
readings = {
    "Stated rate throughout": paper.cycle_costs(problem),
    "As printed: mixed rates": paper.cycle_costs(problem, capacity_rate=2, rounded=True),
    "Rate 2 throughout": paper.cycle_costs(faster),
}
summary = pd.DataFrame(
    {
        "k, maintenance alone": costs.maintenance.idxmin(),
        "k, joint": costs.total.idxmin(),
        "least total": costs.total.min(),
        "gain from joint planning": costs.total[costs.maintenance.idxmin()] - costs.total.min(),
    }
    for costs in readings.values()
).set_axis(list(readings))
notebook.table(summary)

stated, mixed, _ = summary.to_dict("records")
notebook.quote(
    best_cycle=f"{stated['k, joint']}",
    best_total=f"{stated['least total']:.2f}",
    mixed_gain=f"{mixed['gain from joint planning']:.2f}",
    mixed_share=f"{100 * mixed['gain from joint planning'] / mixed['least total']:.2f}",
)
notebook.figure(
    plots.lotsizing.cycle_costs(readings),
    alt="Three panels of cost against cycle length. The minima of maintenance cost and total cost "
    "coincide in the outer panels and differ by one period in the middle one.",
    caption="Outlines mark the best cycle for maintenance alone (square) and overall (circle). They "
    "part only when the two rates are mixed. On the left the curves coincide, since production "
    "costs the same for every k.",
)

# %% [markdown]
# With one lifetime throughout, whichever it is, joint planning gains nothing here. The stated inputs
# give $k =$ {glue:text}`best_cycle` at a cost of {glue:text}`best_total`. The printed gain of
# {glue:text}`mixed_gain`, or {glue:text}`mixed_share` %, comes from the mixture.
#
# That is a finding about the example, not the model. Since $L_r\,m_a$ is all that enters the
# capacity, the printed table is much like a plant whose repairs take longer, and the
# [next page](beyond) shows consistent inputs for which the paper's conclusion holds.
