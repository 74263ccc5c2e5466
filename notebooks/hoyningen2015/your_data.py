# %% [markdown]
# # Hoyningen 2015: your own data
#
# This notebook does what `prodmaint single-machine` does. The [guide](../../book/guide/commands.md) describes
# the tables and settings, and says [how to run it](../../book/guide/notebooks.md) on your files. With no file given, it
# uses the tables of this chapter's example. Where the answer names a flag that is a parameter below, set that:
# `time_unit = "hours"` for `--time-unit hours`. Any other flag goes into a [settings file](../../book/guide/commands.md#settings),
# whose path is the parameter `settings`. For `--simulate`, that file is:
#
# ```toml
# [command.single-machine]
# simulate = true
# ```
#
# The answer compares its plan with that of a planner who takes the jobs as they are listed, and tunes one PM interval.
# That saving is what the choice of the order and of each PM's place is worth. The saving against no PM at all, which follows it, also holds what PM itself is worth.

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
fit = None  # a fits.csv, in place of lifetime, shape and scale; a path, or None
start = None  # when the plan begins, such as "2026-03-26 06:00"; text, or None
shifts = None  # such as "Mon-Fri 06:00-22:00"; text, a list of texts, or None
closed = None  # days without work; text, a list of texts, or None
time_zone = None  # such as Europe/Berlin; text, or None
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
    fit=File(),
    start=Text(),
    shifts=Text(many=True),
    closed=Text(many=True),
    time_zone=Text(),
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

problem, result, answer = notebook.run("single-machine", page, globals())

# %% tags=["remove-input"]
notebook.say(f"""
    For further work, `result` holds the whole plan. Its objective is {result.objective:.2f}, with
    the status {result.status}.
""")
