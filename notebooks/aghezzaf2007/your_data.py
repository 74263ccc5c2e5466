# %% [markdown]
# # Aghezzaf 2007: your own data
#
# This notebook does what `prodmaint lot-sizing` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](../../book/guide/notebooks.md) on your files. With no file given, it
# uses the tables of this chapter's example. Where the answer names a flag that is a parameter below, set that:
# `time_unit = "hours"` for `--time-unit hours`. Any other flag goes into a [settings file](../../book/guide/commands.md#settings),
# whose path is the parameter `settings`. For `--simulate`, that file is:
#
# ```toml
# [command.lot-sizing]
# simulate = true
# ```
#
# The answer compares its plan with that of a planner who keeps the same margin of capacity free for maintenance in
# every period, and does PM on a fixed cycle, with both tuned. It then compares it with the best lots for the cycle that is cheapest to maintain.

# %% tags=["parameters"]
items = None  # a CSV, TSV or xlsx file; a path, or None
demand = None  # a CSV, TSV or xlsx file; a path, or None
capacity = 15  # a number from 0 up
lifetime = "gamma"  # None here and in the six below for no maintenance; one of weibull, gamma, lognormal, None
shape = 2  # a number from 0 up, or None
scale = 1  # a number from 0 up, or None
pm_cost = 28  # a number from 0 up, or None
repair_cost = 35  # a number from 0 up, or None
pm_capacity = 1  # a number from 0 up, or None
repair_capacity = 5  # a number from 0 up, or None
age = None  # periods since the last PM; a number from 0 up, or None
method = "free"  # the PM calendars to choose from; one of free, cyclic
calendar = None  # another name for method, in its place; one of free, cyclic, None
seed = 0  # a whole number from 0 up
time_limit = 60  # seconds; a number from 0 up, or None
fit = None  # a fits.csv, in place of lifetime, shape and scale; a path, or None
period = None  # the length of a period; one of day, week, month, None
tail = "paper"  # one of paper, guarded, ongoing
column = None  # a role and its title, as the flag takes them; text, a list of texts, or None
ignore = None  # titles of columns to leave out; text, a list of texts, or None
where = None  # a title and the values of the rows to keep; text, a list of texts, or None
time_unit = None  # one of minutes, hours, days, None
date_order = None  # one of dmy, mdy, ymd, None
encoding = None  # such as cp1250; text, or None
settings = None  # a TOML file with further flags; a path, or None
out = None  # a folder for the plan and the report; a path, or None

# %% tags=["remove-input"]
from prodmaint.notebook import Choice, File, Number, Page, Text

page = Page(
    globals(),
    items=File(),
    demand=File(),
    capacity=Number(15, 0),
    lifetime=Choice("gamma", ["weibull", "gamma", "lognormal", None]),
    shape=Number(2, 0, optional=True),
    scale=Number(1, 0, optional=True),
    pm_cost=Number(28, 0, optional=True),
    repair_cost=Number(35, 0, optional=True),
    pm_capacity=Number(1, 0, optional=True),
    repair_capacity=Number(5, 0, optional=True),
    age=Number(None, 0, optional=True),
    method=Choice("free", ["free", "cyclic"]),
    calendar=Choice(None, ["free", "cyclic", None]),
    seed=Number(0, 0, whole=True),
    time_limit=Number(60, 0, optional=True),
    fit=File(),
    period=Choice(None, ["day", "week", "month", None]),
    tail=Choice("paper", ["paper", "guarded", "ongoing"]),
    column=Text(many=True),
    ignore=Text(many=True),
    where=Text(many=True),
    time_unit=Choice(None, ["minutes", "hours", "days", None]),
    date_order=Choice(None, ["dmy", "mdy", "ymd", None]),
    encoding=Text(),
    settings=File(),
    out=File(),
)

# %%
from prodmaint import notebook

problem, result, answer = notebook.run("lot-sizing", page, globals())

# %% tags=["remove-input"]
notebook.say(f"""
    For further work, `result` holds the whole plan. Its objective is {result.objective:.2f}, with
    the status {result.status}.
""")
