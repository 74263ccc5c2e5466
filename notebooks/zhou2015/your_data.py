# %% [markdown]
# # Your own data
#
# This notebook does what `prodmaint window` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](run-a-notebook) on your files. With no file given, it
# uses the tables of this chapter's example.

# %% tags=["parameters"]
components = None  # a CSV, TSV or xlsx file
horizon = 20_000
downtime_cost = 200
disassembly_cost = 60
method = "window"
seed = 0
time_limit = 60  # seconds
out = None  # a folder for the plan and the report

# %%
from prodmaint import io, notebook, papers, timewindow

if components is None:
    components = io.timewindow.tables(papers.zhou2015.example())["components"]
problem = io.timewindow.read(
    components, horizon=horizon, downtime_cost=downtime_cost, disassembly_cost=disassembly_cost
)
result = timewindow.solve(problem, method=method, seed=seed, time_limit=time_limit)
answer = io.timewindow.answer(problem, result)
notebook.answer(answer)
if out is not None:
    answer.save(out)
notebook.quote(objective=f"{result.objective:.2f}", status=result.status)

# %% [markdown]
# For further work, `result` holds the whole plan. Its objective is {glue:text}`objective`, with the status
# {glue:text}`status`.
