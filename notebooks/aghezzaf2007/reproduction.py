# %% [markdown]
# # Aghezzaf 2007: the reproduction
#
# This page regenerates each table and figure of [Aghezzaf et al. (2007)](#References), with the printed value beside
# ours. The symbols and equations are those of the [model](model.ipynb). The part to see is Table 5, which gives the
# capacities and costs for each PM cycle. It is the only table that does not follow from the stated inputs. Our copy of the
# paper has no images, so we drew both figures from their captions and the text.
#
# A cell below holds the *printed* value, and the one that we *computed* from the stated inputs. Where those differ and we
# found the cause, it also holds a *corrected* value. Its mark is our verdict, which the [ledger](../../book/ledger.md) defines.
#
# The parameters are the paper's inputs. Change one, and the tables show which verdicts depend on it.

# %% tags=["parameters"]
capacity = 15  # C_max; a number from 1 to 100
rate = 1  # of the gamma lifetime, whose shape is 2; a number from 0.1 to 10
pm_cost = 28  # c_p; a number from 0 to 1,000
repair_cost = 35  # c_r; a number from 0 to 1,000
pm_capacity = 1  # L_p; a number from 0 to 15
repair_capacity = 5  # L_r; a number from 0 to 15

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    capacity=Number(15, 1, 100),
    rate=Number(1, 0.1, 10),
    pm_cost=Number(28, 0, 1000),
    repair_cost=Number(35, 0, 1000),
    pm_capacity=Number(1, 0, 15),
    repair_capacity=Number(5, 0, 15),
)
page.announce()

# %%
from dataclasses import replace

import numpy as np
import pandas as pd

from prodmaint import InfeasibleError, lotsizing, notebook, papers, plots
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

# %% tags=["remove-input"]
printed = papers.get("aghezzaf2007").printed()
periods = pd.RangeIndex(1, problem.periods + 1, name="period")

# %% [markdown]
# ## Fig. 1: the strategy
#
# The machine gets a PM every $k$ periods, and a minimal repair whenever it fails in between.

# %% tags=["hide-input"]
page.figure(
    plots.lotsizing.strategy(problem, lotsizing.cyclic_calendar(problem, 3)),
    alt="A hazard curve that rises for three periods and drops to zero at each PM, with "
    "failures marked on it.",
    caption="Fig. 1, for k = 3. A PM resets the hazard; a minimal repair does not. The "
    "failures are an illustration, spaced as they would come on average.",
)

# %% [markdown]
# ## Tables 1 and 2: the inputs
#
# Table 1 has the costs of the two products, and Table 2 their demand in units.

# %% tags=["hide-input"]
fields = {
    "setup_cost": "Cost of a set-up",
    "unit_cost": "Cost of making a unit",
    "holding_cost": "Cost of holding a unit for a period",
}
table1 = {item.name: {fields[f]: getattr(item, f) for f in fields} for item in problem.items}
notebook.table(pd.DataFrame(table1).T, decimals=0)
demand = {f"Demand for {item.name.lower()}": item.demand for item in problem.items}
notebook.table(pd.DataFrame(demand, periods).T, decimals=0)

# %% [markdown]
# The paper gives no processing times. We take one unit of capacity for each unit made, which fits
# its printed plan: the first period there makes exactly the paper's capacity of 15 units.
#
# ## Table 3: a machine that never fails
#
# As a baseline, the paper plans the lots with the full capacity in every period. For each product, the table gives the
# units made, the units in stock at the end of the period, and a 1 where there is a set-up.

# %% tags=["hide-input"]
unfailing = replace(problem, maintenance=None)
try:
    least = lotsizing.solve(unfailing).objective
except InfeasibleError:
    least = np.inf
printed_lots = {
    item.name: [float(cell) for cell in row]
    for item, row in zip(problem.items, printed["table3"]["production"], strict=True)
}
# The printed plan is priced at the printed capacity, which it fills.
as_printed = lotsizing.evaluate(replace(paper.example(), maintenance=None), production=printed_lots)

rows = {
    f"{field}.item{i}": f"{label}, product {i}"
    for field, label in {"production": "Lot", "inventory": "Stock", "setups": "Set-up"}.items()
    for i in (1, 2)
}
notebook.claim_grid(claims, "table3.{row}.t{column}", rows, periods, corner="Period")

# %% tags=["remove-input"]
verdict = notebook.versus(least, as_printed.objective, 0, "would not be", "is", "would not be")
ours = "No plan meets the demand" if np.isinf(least) else f"The least cost is {least:.0f}"
if capacity == 15:
    notebook.say(f"""
        {ours}. The printed plan is feasible and costs {as_printed.objective:.0f}, so it {verdict}
        optimal. A test shows that adding or dropping any of its set-ups costs more.
    """)
else:
    notebook.say(f"""
        {ours}. The printed plan is for the paper's capacity of 15, and costs
        {as_printed.objective:.0f}.
    """)

# %% [markdown]
# ## Table 4: expected failures
#
# These are the values $m_u$ of Eq. (B): the failures that the machine expects in one period, by its age in periods.

# %% tags=["hide-input"]
ages = {age: f"{age} to {age + 1}" for age in range(problem.periods)}
notebook.claim_grid(
    claims, "table4.{row}.age{column}", {"failures": "Failures"}, ages, corner="Age"
)

# %% [markdown]
# ## Fig. 2: maintenance on its own
#
# If production is ignored, the best PM interval is the one with the least cost per period, by Eq. (C).

# %% tags=["hide-input"]
page.figure(
    plots.lifetimes.cost_rate(
        problem.maintenance.lifetime, pm_cost=pm_cost, repair_cost=repair_cost, until=12
    ),
    alt="The maintenance cost per period falls steeply, reaches a shallow minimum near four "
    "periods and rises slowly.",
    caption="Fig. 2, the cost of maintenance alone.",
    remark="The curve is flat beyond its minimum, so a longer cycle costs little more.",
)

# %% [markdown]
# ## Table 5: capacities and costs for each cycle length
#
# This is the paper's main result. For each cycle length $k$, it gives the capacity that maintenance leaves in each period,
# and then the costs. With the paper's inputs the reproduction fails here, and the very first cell shows why.

# %% tags=["remove-input"]
first_printed = float(printed["table5"]["capacity"][0][0])
notebook.say(rf"""
    A machine that has just been maintained expects $m_0$ failures in a period, the first entry of
    Table 4. Eq. (3′) takes $L_p + L_r\,m_0$ off its capacity of {capacity:g}, and leaves it
    {lotsizing.capacities(problem, [1])[0]:.2f} units. The table prints {first_printed:.2f}.
""")
stated = paper.example()
lost = stated.capacity - stated.maintenance.pm_capacity - first_printed
page.remark(f"""
    Read backwards, the printed value means {lost / stated.maintenance.repair_capacity:.2f} failures,
    and a gamma lifetime with **rate 2** in place of the stated rate 1 gives
    {lotsizing.expected_failures(paper.example(rate=2), [1])[0]:.2f} of them. The same change
    accounts for every capacity in the table.
""")
notebook.say(f"Below, the computed values use rate {rate:g}, and the corrected ones rate 2.")

# %% tags=["hide-input"]
cycles = {k: f"k = {k}" for k in periods}
notebook.claim_grid(claims, "table5.capacity.k{column}.t{row}", periods, cycles, corner="Period")

# %% tags=["remove-input"]
page.remark("""
    The maintenance costs, though, follow from the stated rate. The production costs follow from
    the printed capacities, rounding included, and the totals add the two.
""")

# %% tags=["hide-input"]
rows = {name: name.capitalize() for name in ("maintenance", "production", "total")}
notebook.claim_grid(claims, "table5.{row}.k{column}", rows, cycles, corner="Cost")

# %% tags=["remove-input"]
page.remark("""
    One cell fits neither lifetime: the production cost for $k = 8$. One of its digits is
    misprinted. No period has more capacity under $k = 8$ than under $k = 7$, so production cannot
    be cheaper, and the printed total less the printed maintenance cost is our corrected value:
    678.38 − 231.10 = 447.28. So the paper's own numbers explain the cell.
""")

# %% [markdown]
# ## The numbers in the text
#
# The paper's text quotes some of these results again, and adds a few values of its own.

# %% tags=["remove-input"]
notebook.claim_table(claims, "text.", "equation")

# %% [markdown]
# ## What the two lifetimes do to the conclusion
#
# The example is meant to show that the best cycle for maintenance alone is not the best once
# production counts. We run the paper's algorithm under three readings: with the stated rate for both costs and
# capacities, with the mixture that Table 5 prints, and with rate 2 for both. The *gain* is what the joint plan saves
# against the cycle that is best for maintenance alone.

# %% tags=["hide-input"]
readings = {
    "Stated rate throughout": paper.cycle_costs(problem),
    "As printed: mixed rates": paper.cycle_costs(problem, capacity_rate=2, rounded=True),
    "Rate 2 throughout": paper.cycle_costs(paper.example(rate=2, **inputs)),
}
rows = []
for costs in readings.values():
    best = float(costs.total.min())
    rows.append(
        {
            "k, maintenance alone": costs.maintenance.idxmin(),
            "k, joint": costs.total.idxmin() if np.isfinite(best) else "none",
            "least total": best,
            "gain from joint planning": float(costs.total[costs.maintenance.idxmin()]) - best,
        }
    )
summary = pd.DataFrame(rows, index=list(readings))
notebook.table(summary)

page.figure(
    plots.lotsizing.cycle_costs(readings),
    alt="Three panels of cost against cycle length. The minima of maintenance cost and total "
    "cost coincide in the outer panels and differ by one period in the middle one.",
    caption="Outlines mark the best cycle for maintenance alone (square) and overall (circle).",
    remark="They part only when the two rates are mixed. On the left the curves coincide, "
    "since production costs the same for every k.",
)


# %% tags=["remove-input"]
def outcome(reading: str) -> str:
    if np.isinf(least := readings[reading].total.min()):
        return "no cycle meets the demand"
    best = f"$k$ = {summary['k, joint'][reading]} costs least, {least:.2f}, and "
    if np.isinf(gain := summary["gain from joint planning"][reading]):
        return best + "the best cycle for maintenance alone cannot meet the demand"
    some = f"{gain:.2f}, or {100 * gain / least:.2f} %"
    return best + "joint planning gains " + notebook.versus(gain, 0, 2, "nothing", "nothing", some)


one, mixed, other = map(outcome, readings)
notebook.say(f"""
    With rate {rate:g} throughout, {one}. With rate 2 throughout, {other}. With the mixture,
    {mixed}.
""")
page.remark("""
    So the printed gain comes from the mixture. With one lifetime, whichever it is, there is none.
""")
page.remark(r"""
    That is a finding about the example, not the model. Since $L_r\,m_u$ is all that enters the
    capacity, the printed table is much like a plant whose repairs take longer, and the [next
    page](beyond.ipynb) shows consistent inputs for which the paper's conclusion holds.
""")

# %% [markdown]
# ## References
#
# - Aghezzaf, E. H., Jamali, M. A., Ait-Kadi, D. (2007). An Integrated Production and Preventive Maintenance Planning Model. *European Journal of Operational Research*, 181, 679–685. <https://doi.org/10.1016/j.ejor.2006.06.032>
