# %% [markdown]
# # Your own data
#
# This notebook does what `prodmaint lot-sizing` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](run-a-notebook) on your files. With no file given, it
# uses the tables of this chapter's example.

# %% tags=["parameters"]
items = None  # a CSV, TSV or xlsx file
demand = None  # a CSV, TSV or xlsx file
capacity = 15
lifetime = "gamma"  # null here and below for no maintenance
shape = 2
scale = 1
pm_cost = 28
repair_cost = 35
pm_capacity = 1
repair_capacity = 5
calendar = "free"
time_limit = 60  # seconds
out = None  # a folder for the plan and the report

# %%
from prodmaint import io, lotsizing, notebook, papers

if items is None and demand is None:
    items, demand = io.lotsizing.tables(papers.aghezzaf2007.example()).values()
problem = io.lotsizing.read(
    items,
    demand,
    capacity=capacity,
    lifetime=lifetime,
    shape=shape,
    scale=scale,
    pm_cost=pm_cost,
    repair_cost=repair_cost,
    pm_capacity=pm_capacity,
    repair_capacity=repair_capacity,
)
result = lotsizing.solve(problem, calendar=calendar, time_limit=time_limit)
answer = io.lotsizing.answer(problem, result)
notebook.answer(answer)
if out is not None:
    answer.save(out)
notebook.quote(objective=f"{result.objective:.2f}", status=result.status)

# %% [markdown]
# For further work, `result` holds the whole plan. Its objective is {glue:text}`objective`, with the status
# {glue:text}`status`.
