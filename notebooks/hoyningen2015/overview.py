# %% [markdown]
# # Jobs that restart after a failure: von Hoyningen-Huene and Kiesmüller 2015
#
# One machine works through an order of jobs. It fails more often as it ages, and a failure costs a
# repair, a delay, and all the work done on the current job. Preventive maintenance (PM) fits only
# between jobs. {cite:t}`hoyningen2015` compare four simple rules for ordering the jobs and three
# formulas for the PM interval, and advise first fit decreasing (FFD) with their third formula.

# %% tags=["parameters", "hide-input"]
scenario = 1  # of the paper's Table 3: 1 to 3 fail twice as often as 4 to 6

# %% tags=["hide-input"]
from prodmaint import notebook, plots, singlemachine
from prodmaint.papers import hoyningen2015 as paper

problem = paper.instances(order=1, scenario=scenario)[-1]
interval = round(singlemachine.decomposition_interval(problem))
advice = singlemachine.evaluate(problem, interval, rule="ffd")
best = singlemachine.solve(problem)

notebook.quote(
    interval=f"{interval}",
    advice=f"{advice.objective:.0f}",
    best=f"{best.objective:.0f}",
)
notebook.figure(
    plots.singlemachine.plan(best),
    alt="Rows of jobs along the machine's age. Each row starts with long jobs and goes on with "
    "shorter ones, up to a PM at nearly the same age.",
    caption="Our plan for 100 jobs, as it runs while nothing fails. Long jobs go on the new "
    "machine; short ones come last, where a failure is likely and wastes little.",
)

# %% [markdown]
# ```{scoreboard} hoyningen2015
# ```
#
# **What reproduces.** The paper's main conclusions. FFD is on average the best of the four rules, and the
# formula that counts wasted work is on average the best of the three. Several lesser rankings hold on only some
# draws of the jobs.
#
# **What does not.** The one order whose jobs are published fits Weibull shapes of 10, 4 and 2, not the
# shapes that the stated coefficients of variation give. The other orders' tables need those shapes too. The
# {ref}`errata <errata-hoyningen2015>` have this, a slip between two equations, and the values that fall outside our
# range.
#
# **What we add.** Exact costs in place of most of the simulation, the best policy of all where it can be
# computed, and a better rule where it cannot. For the order above, the paper's advice (FFD with an
# interval of {glue:text}`interval`) has an expected cost of {glue:text}`advice`; the plan shown costs
# {glue:text}`best`.
#
# Read on for [the model](model), [the reproduction](reproduction) and [what lies beyond](beyond).
