# %% [markdown]
# # Zhou 2012: your own data
#
# This notebook does what `prodmaint opportunistic` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](../../book/guide/notebooks.md) on your files. With no file given, it
# uses the tables of this chapter's example.

# %% tags=["parameters"]
components = None  # a CSV, TSV or xlsx file; a path, or None
jobs = None  # a CSV, TSV or xlsx file; a path, or None
downtime_cost = 10  # a number from 0 up
pm_duration = 2  # a number from 0 up
horizon = None  # None for the end of the last job; a number from 0 up, or None
tail = "paper"  # one of paper, guarded
method = "exact"  # one of exact, paper, advance, postpone
time_limit = 60  # seconds; a number from 0 up, or None
out = None  # a folder for the plan and the report; a path, or None

# %% tags=["remove-input"]
from prodmaint.notebook import Choice, File, Number, Page

page = Page(
    globals(),
    components=File(),
    jobs=File(),
    downtime_cost=Number(10, 0),
    pm_duration=Number(2, 0),
    horizon=Number(None, 0, optional=True),
    tail=Choice("paper", ["paper", "guarded"]),
    method=Choice("exact", ["exact", "paper", "advance", "postpone"]),
    time_limit=Number(60, 0, optional=True),
    out=File(),
)

# %%
from functools import partial

from prodmaint import io, notebook, opportunistic, papers

with notebook.plain_errors():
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
    plan = partial(opportunistic.solve, method=method, time_limit=time_limit)
    result = plan(problem)
    answer = io.opportunistic.answer(problem, result, replan=plan)
    notebook.answer(answer)
    if out is not None:
        answer.save(out)

# %% tags=["remove-input"]
notebook.say(f"""
    For further work, `result` holds the whole plan. Its objective is {result.objective:.2f}, with
    the status {result.status}.
""")
