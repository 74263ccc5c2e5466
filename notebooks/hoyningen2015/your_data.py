# %% [markdown]
# # Your own data
#
# This notebook does what `prodmaint single-machine` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](run-a-notebook) on your files. With no file given, it
# uses the tables of this chapter's example.

# %% tags=["parameters"]
jobs = None  # a CSV, TSV or xlsx file
lifetime = "weibull"
shape = 4
scale = 550
pm_duration = 10
pm_cost = 10
repair_duration = 30
repair_cost = 100
lateness_cost = 20
rule = "best"
seed = 0
time_limit = 60  # seconds
out = None  # a folder for the plan and the report

# %%
from prodmaint import io, notebook, papers, singlemachine

if jobs is None:
    jobs = io.singlemachine.tables(papers.hoyningen2015.example())["jobs"]
problem = io.singlemachine.read(
    jobs,
    lifetime=lifetime,
    shape=shape,
    scale=scale,
    pm_duration=pm_duration,
    pm_cost=pm_cost,
    repair_duration=repair_duration,
    repair_cost=repair_cost,
    lateness_cost=lateness_cost,
)
result = singlemachine.solve(problem, rule=rule, seed=seed, time_limit=time_limit)
answer = io.singlemachine.answer(problem, result)
notebook.answer(answer)
if out is not None:
    answer.save(out)
notebook.quote(objective=f"{result.objective:.2f}", status=result.status)

# %% [markdown]
# For further work, `result` holds the whole plan. Its objective is {glue:text}`objective`, with the status
# {glue:text}`status`.
