# %% [markdown]
# # Your own data
#
# This notebook does what `prodmaint flowshop` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](run-a-notebook) on your files. With no file given, it
# uses the tables of this chapter's example.

# %% tags=["parameters"]
jobs = None  # a CSV, TSV or xlsx file
machines = None  # a CSV, TSV or xlsx file
policy = "aperiodic"
objective = "profit"
method = "auto"
seed = 0
time_limit = None  # seconds; None for a fixed effort
out = None  # a folder for the plan and the report

# %%
from prodmaint import flowshop, io, notebook, papers

if jobs is None and machines is None:
    jobs, machines = io.flowshop.tables(papers.chen2015.example()).values()
problem = io.flowshop.read(jobs, machines, policy=policy, objective=objective)
result = flowshop.solve(problem, method=method, seed=seed, time_limit=time_limit)
answer = io.flowshop.answer(problem, result)
notebook.answer(answer)
if out is not None:
    answer.save(out)
notebook.quote(objective=f"{result.objective:.2f}", status=result.status)

# %% [markdown]
# For further work, `result` holds the whole plan. Its objective is {glue:text}`objective`, with the status
# {glue:text}`status`.
