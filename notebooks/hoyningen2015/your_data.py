# %% [markdown]
# # Hoyningen 2015: your own data
#
# This notebook does what `prodmaint single-machine` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](../../book/guide/notebooks.md) on your files. With no file given, it
# uses the tables of this chapter's example.

# %% tags=["parameters"]
jobs = None  # a CSV, TSV or xlsx file; a path, or None
lifetime = "weibull"  # one of weibull, gamma, lognormal
shape = 4  # a number from 0 up
scale = 550  # a number from 0 up
pm_duration = 10  # a number from 0 up
pm_cost = 10  # a number from 0 up
repair_duration = 30  # a number from 0 up
repair_cost = 100  # a number from 0 up
lateness_cost = 20  # a number from 0 up
age = 0  # the working time since the last PM or repair; a number from 0 up
method = "best"  # one of best, spt, lpt, ffd, random, given, sequence
# another name for method, in its place; one of best, spt, lpt, ffd, random, given, sequence, None
rule = None
seed = 0  # a whole number from 0 up
time_limit = 60  # seconds; a number from 0 up, or None
out = None  # a folder for the plan and the report; a path, or None

# %% tags=["remove-input"]
from prodmaint.notebook import Choice, File, Number, Page

page = Page(
    globals(),
    jobs=File(),
    lifetime=Choice("weibull", ["weibull", "gamma", "lognormal"]),
    shape=Number(4, 0),
    scale=Number(550, 0),
    pm_duration=Number(10, 0),
    pm_cost=Number(10, 0),
    repair_duration=Number(30, 0),
    repair_cost=Number(100, 0),
    lateness_cost=Number(20, 0),
    age=Number(0, 0),
    method=Choice("best", ["best", "spt", "lpt", "ffd", "random", "given", "sequence"]),
    rule=Choice(None, ["best", "spt", "lpt", "ffd", "random", "given", "sequence", None]),
    seed=Number(0, 0, whole=True),
    time_limit=Number(60, 0, optional=True),
    out=File(),
)

# %%
from prodmaint import io, notebook, papers, singlemachine

with notebook.plain_errors():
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
        age=age,
    )
    result = singlemachine.solve(problem, method=rule or method, seed=seed, time_limit=time_limit)
    answer = io.singlemachine.answer(problem, result)
    notebook.answer(answer)
    if out is not None:
        answer.save(out)

# %% tags=["remove-input"]
notebook.say(f"""
    For further work, `result` holds the whole plan. Its objective is {result.objective:.2f}, with
    the status {result.status}.
""")
