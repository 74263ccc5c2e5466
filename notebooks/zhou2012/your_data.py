# %% [markdown]
# # Your own data
#
# This notebook does what `prodmaint opportunistic` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](run-a-notebook) on your files. With no file given, it
# uses the tables of this chapter's example.

# %% tags=["parameters"]
components = None  # a CSV, TSV or xlsx file
jobs = None  # a CSV, TSV or xlsx file
downtime_cost = 10
pm_duration = 2
horizon = None  # the end of the last job
tail = "guarded"
method = "exact"
time_limit = 60  # seconds
out = None  # a folder for the plan and the report

# %%
from prodmaint import io, notebook, opportunistic, papers

if components is None and jobs is None:
    components, jobs = io.opportunistic.tables(papers.zhou2012.example()).values()
problem = io.opportunistic.read(
    components,
    jobs,
    downtime_cost=downtime_cost,
    pm_duration=pm_duration,
    horizon=horizon,
    tail=tail,
)
result = opportunistic.solve(problem, method=method, time_limit=time_limit)
answer = io.opportunistic.answer(problem, result)
notebook.answer(answer)
if out is not None:
    answer.save(out)
notebook.quote(objective=f"{result.objective:.2f}", status=result.status)

# %% [markdown]
# For further work, `result` holds the whole plan. Its objective is {glue:text}`objective`, with the status
# {glue:text}`status`.
