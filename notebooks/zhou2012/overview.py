# %% [markdown]
# # Opportunistic PM between jobs: Zhou 2012
#
# A plant has many components, and all of it stands still during the preventive maintenance (PM) of any one of
# them. Each component has a PM interval that would suit it best. But the plant works through a list of jobs, and
# a job may not be interrupted. So a PM that falls due during a job must be *advanced* to the start of that job,
# or *postponed* to its end.
#
# Either move costs something, since the PM no longer comes at its best age. It can also save something: PMs that
# meet at the same break share one stop of the plant. [Zhou et al. (2012)](#References) weigh the two before each
# job, and look no further ahead, which suits a shop whose job list keeps changing.

# %% tags=["parameters", "hide-input"]
downtime_cost = 10  # per hour of a stop; a number from 0 to 1,000

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), downtime_cost=Number(10, 0, 1000))
page.announce()

# %% tags=["hide-input"]
from dataclasses import replace

from prodmaint import notebook, opportunistic, plots
from prodmaint.papers import zhou2012 as paper

problem = paper.example(downtime_cost=downtime_cost)
plant = paper.before_job3(problem)
three = replace(plant, components=[plant.components[j] for j in (0, 2, 7)])
start = sum(job.duration for job in problem.jobs[:2])
page.figure(
    plots.opportunistic.decision(three, start, problem.jobs[2].duration, options=True),
    alt="Three components on a time axis. Two have a PM due inside the next job, with arrows "
    "to the job's start and end; the third is due later.",
    caption="Advancing and postponing. Each line runs from a component's last PM to the time at "
    "which the next is due. A PM that is due inside the next job must follow one of its two arrows.",
    remark="Component 8 is not yet due, and is left alone.",
)

# %% [markdown]
# ## A way through
#
# After this chapter you will be able to:
#
# - find each component's own PM interval, and price a move of that PM to either end of a job;
# - make the paper's decision before a job, and work out the cost of a whole schedule;
# - say why a method that sees one job ahead falls behind as stops get dearer.
#
# For one lecture, read this page and [the model](model.ipynb), and then why
# [the decision needs no enumeration](beyond.ipynb#The-decision-needs-no-enumeration), and how
# [each method fares on random plants](beyond.ipynb#Each-method-on-random-plants). The exact optimum can wait.
# Last, do [the exercises](exercises.ipynb).
#
# ## The paper's example
#
# The example has eight components and seventeen jobs. Each component has a Weibull lifetime, whose *scale* says
# roughly how many hours it lasts. Costs are counted up to a *horizon* of 550 production hours, which is the end
# of job 16. Here is the cheapest of all schedules, which our own solver finds.

# %% tags=["hide-input"]
best = opportunistic.solve(problem)
page.figure(
    plots.opportunistic.schedule(problem, best),
    alt="Eight components along seventeen jobs, with PMs lined up in columns at some of the "
    "breaks between jobs.",
    caption="The cheapest schedule.",
    remark="Components share each stop, and some breaks have no stop at all.",
)

# %% tags=["remove-input"]
if not any(best.plan.final_ages.values()):
    sooner = {name: stops[:-1] for name, stops in best.plan.schedule.items()}
    notebook.say(f"""
        It may seem odd that this schedule maintains everything at the horizon, when no work is left
        to protect. The reason lies in the paper's way of counting. A component is charged for the
        hours since its last PM in any case, at a rate that includes a whole stop of its own. A last
        PM replaces that charge by the real cost, in which all the components share one stop. Here
        that saves {opportunistic.evaluate(problem, sooner).objective - best.objective:.0f} of
        {best.objective:,.0f}. [A later page](beyond.ipynb#Why-the-optimum-maintains-everything-at-the-horizon)
        works it out.
    """)

# %% [markdown]
# ## What the paper concludes, and what we find
#
# The paper presents its method in four steps, each with a table:
#
# 1. It gives each component its own PM interval (Table 1).
# 2. It works through one decision in full, that before job 3 (Tables 3 and 4). To keep the choices few,
#    components whose intervals differ by no more than a share *epsilon* form a group, and move together.
# 3. It prints the schedule for all the jobs (Table 5), with a cell for each component and break.
# 4. It compares the method's cost with that of two simple rules: advance every PM, and postpone every PM (Table 6).
#
# One input needs care. Table 1 gives component 1 a scale of 50 hours, but the results that are printed for that
# component follow only from 100. We take the 50 for a misprint, and use 100 in every figure and cost of this chapter,
# unless we say otherwise. Here are the paper's main conclusions, in italics, each with our verdict and its reason.

# %% tags=["remove-input"]
notebook.scoreboard("zhou2012")

# %% [markdown]
# **What reproduces.** Once the scale is corrected, we get the paper's intervals for all components but one, and
# its worked decision. A few last digits still miss.
#
# **What does not.** The printed schedule is not the one that the published method makes, though many of its cells
# agree by chance. The printed costs of the three methods do not follow from the paper's formula. The
# [errata](../../book/errata.md#errata-zhou2012) give the details.

# %% tags=["remove-input"]
method, narrower, advance = (
    opportunistic.solve(problem, **options).plan.cost_rate
    for options in (
        {"method": "paper"},
        {"method": "paper", "epsilon": 0.14},
        {"method": "advance"},
    )
)
stated = paper.example(first_scale=50, downtime_cost=downtime_cost)
as_printed = [
    opportunistic.solve(stated, method=each).plan.cost_rate for each in ("paper", "advance")
]
beside = notebook.versus(method, advance, 4, "less than", "as much as", "more than")
turned = (narrower - advance) * (method - advance) < 0
rolling = opportunistic.rolling_horizon(problem, 1).plan.cost_rate
loophole = opportunistic.solve(replace(problem, tail="guarded")).objective > best.objective + 1e-6
notebook.say(f"""
    With the corrected scale, and by the paper's formula, the method costs {method:.4f} per hour, {beside} the {advance:.4f} of simply
    advancing every
    PM{", though a slightly narrower grouping turns that round" if turned else ""}. With the
    scale as printed, the two cost {as_printed[0]:.4f} and {as_printed[1]:.4f}.
""")
notebook.say(f"""
    **What we add.** The paper makes each decision by listing its alternatives; we show that only
    three of them can be best. We also find the exact optimum, which costs
    {best.plan.cost_rate:.4f} per hour. That needs the whole job list. If we instead solve anew at
    each break, and see only one job ahead as the paper's method does, the schedule costs
    {rolling:.4f}.
""")
if loophole:
    notebook.say("""
        At this downtime cost the optimum uses a [loophole](beyond.ipynb) in the paper's formula,
        which charges too little for a component that is left overdue.
    """)

# %% [markdown]
# ## Try it: the cost of a stop
#
# The slider sets the cost of an hour of downtime, which is 10 in the paper. The upper panel is the schedule of the
# paper's method, and the middle one is the optimum. As stops get dearer, the optimum gathers its PMs at fewer of
# them, and the paper's method falls further behind.
#
# We make one change to the costs here. A component that is overdue at the horizon pays for its expected repairs.
# Without that, the optimum could gain by never maintaining it, which is
# [a loophole](beyond.ipynb#A-loophole-in-Eq.-13) in the paper's formula.

# %% tags=["hide-input"]
guarded = {
    cost: replace(paper.example(downtime_cost=cost), tail="guarded")
    for cost in (0, 2, 5, 10, 15, 20, 30, 40, 60, 80)
}
notebook.slider(
    "Downtime cost per hour",
    {
        cost: (opportunistic.solve(each, method="paper"), opportunistic.solve(each))
        for cost, each in guarded.items()
    },
    names=("The paper's method", "The optimum"),
    start=10,
    time="Production hours",
    rows=[component.name for component in problem.plant.components],
    caption="A row for each component, and the total cost over the horizon. PMs that line up share a "
    "stop. The gap is how much more the paper's method costs.",
)

# %% [markdown]
# ## Before and after
#
# PMs that share a stop are *economically dependent*. [Thomas (1986)](#References) and [Dekker et al. (1997)](#References) survey the policies that
# exploit this. The paper's plan of giving each component its own interval, and then pricing the shifts that form a group,
# is close to the dynamic grouping of [Wildeman et al. (1997)](#References). It builds on [Zhou et al. (2009)](#References), where the plant may stop at any time.
# What is new is that stops must fall between jobs, and that the job list may change.
#
# Our exact program is not new either. [Gustavsson et al. (2014)](#References) study the same one, with a shared set-up cost and a cost for each
# interval, and trace it back to inventory theory. [de Jonge and Scarf (2020)](#References) review the later work.
#
# Read on for [the model](model.ipynb), [the reproduction](reproduction.ipynb) and [what lies beyond](beyond.ipynb).

# %% [markdown]
# ## References
#
# - de Jonge, B., Scarf, P. A. (2020). A review on maintenance optimization. *European Journal of Operational Research*, 285, 805–824. <https://doi.org/10.1016/j.ejor.2019.09.047>
# - Dekker, R., Wildeman, R. E., van der Duyn Schouten, F. A. (1997). A review of multi-component maintenance models with economic dependence. *Mathematical Methods of Operations Research*, 45, 411–435. <https://doi.org/10.1007/BF01194788>
# - Gustavsson, E., Patriksson, M., Strömberg, A.-B., Wojciechowski, A., Önnheim, M. (2014). Preventive maintenance scheduling of multi-component systems with interval costs. <https://doi.org/10.1016/j.cie.2014.02.009>
# - Thomas, L. C. (1986). A survey of maintenance and replacement models for maintainability and reliability of multi-item systems. *Reliability Engineering*, 16, 297–309.
# - Wildeman, R. E., Dekker, R., Smit, A. C. J. M. (1997). A dynamic policy for grouping maintenance activities. *European Journal of Operational Research*, 99, 530–551.
# - Zhou, X., Lu, Z., Xi, L. (2012). Preventive Maintenance Optimization for a Multi-Component System under Changing Job Shop Schedule. *Reliability Engineering and System Safety*, 101, 14–20.
# - Zhou, X., Xi, L., Lee, J. (2009). Opportunistic preventive maintenance scheduling for a multi-unit series system based on dynamic programming. *International Journal of Production Economics*, 118, 361–366.
