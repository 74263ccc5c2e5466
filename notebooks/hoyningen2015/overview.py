# %% [markdown]
# # Jobs that restart after a failure: von Hoyningen-Huene and Kiesmüller 2015
#
# One machine works through an *order*: a list of jobs with one due date. It fails more often as it ages, and a failure costs
# a repair, a delay, and all the work done on the current job, which must start again. Preventive maintenance (PM) makes the
# machine new, but fits only between jobs. So the planner must choose both the sequence of the jobs and the *PM interval*, the
# age that no job may take the machine past.
#
# [von Hoyningen-Huene and Kiesmüller (2015)](#References) compare four simple rules for the sequence: shortest job first,
# longest first, a random sequence, and *first fit decreasing* (FFD). FFD always takes the longest job that still fits before the
# next PM.
#
# They also compare three formulas, or *estimates*, for the interval. The first counts only the costs of PM and repairs. The
# second adds the cost of finishing late. The third also counts the work that a failure wastes. Their advice is FFD with the
# third estimate.
#
# ## A way through
#
# After this chapter you will be able to:
#
# - compute the expected repairs, PMs and wasted work of a sequence exactly, with no simulation;
# - derive the three estimates of the interval, and say what each leaves out;
# - explain why short jobs belong at the ages at which a failure is likely.
#
# For one lecture, read this page and [the model](model.ipynb), whose section on simulating FFD can wait. Then read about
# [the best policy of all](beyond.ipynb#The-best-policy-of-all), and [what it does](beyond.ipynb#What-the-best-policy-does).
# Last, do [the exercises](exercises.ipynb).
#
# ## The paper's study
#
# In place of one example, the paper has a study of many instances. It combines three *factors*:
#
# - **Eight orders** of 100 jobs each, and three more with longer or shorter jobs. All but one are random draws that the paper
#   does not print. The exception is *Order 8*, which has fifty jobs of length 90 and fifty of length 10.
# - **Six failure scenarios.** Each is a Weibull lifetime, whose mean is 500 in scenarios 1 to 3, and 1,000 in scenarios 4 to 6. Within
#   each three, its *coefficient of variation* $c_v$, the standard deviation over the mean, is 0.1, 0.3 and 0.5. The lower that is, the
#   more predictable the failures are. So scenario 1 has frequent and predictable failures.
# - **27 cost settings**, for the cost and duration of a repair and the cost of lateness.
#
# The figure shows our own best plan for one such instance: an order that we drew as the paper drew its first, at the highest costs.

# %% tags=["parameters", "hide-input"]
# of the failures: 1 to 3 fail twice as often as 4 to 6; a whole number from 1 to 6
scenario = 1

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), scenario=Number(1, 1, 6, whole=True))
page.announce()

# %% tags=["hide-input"]
from prodmaint import notebook, plots, singlemachine
from prodmaint.papers import hoyningen2015 as paper

problem = paper.instances(order=1, scenario=scenario)[-1]
interval = round(singlemachine.decomposition_interval(problem))
advice = singlemachine.evaluate(problem, interval, method="ffd")
best = singlemachine.solve(problem)

page.figure(
    plots.singlemachine.plan(best),
    alt="Rows of jobs along the machine's age. Each row starts with long jobs and goes on "
    "with shorter ones, up to a PM at nearly the same age.",
    caption="Our plan for 100 jobs, as it runs while nothing fails. Each row is a cycle, from a new "
    "machine to the next PM.",
    remark="Long jobs go on the new machine; short ones come last, where a failure is likely "
    "and wastes little.",
)

# %% [markdown]
# ## What the paper concludes, and what we find
#
# The paper's Table 4 compares the four rules, and its Tables 6 to 8 give the cost of using each of the three estimates. Since we
# cannot repeat its random orders, we draw many of our own. We then ask whether a printed table, taken as a whole, could be one of
# ours. That is the *joint test*.
#
# One input needs care. A Weibull lifetime's $c_v$ fixes its *shape*, the parameter that says how sharply it wears out. But the
# paper's results for Order 8 do not fit the shapes that its three $c_v$ give. They fit shapes of 10, 4 and 2, whose $c_v$ are
# close to the stated ones. We call the two readings the *stated* and the *inferred* lifetimes, and try both. Here are the paper's
# main conclusions, in italics, each with our verdict and its reason.

# %% tags=["remove-input"]
notebook.scoreboard("hoyningen2015")

# %% [markdown]
# **What reproduces.** The paper's two main rankings, of the rules and of the estimates, both by their averages. Most of its single numbers rest on the orders that it does not print, and
# so can at best be consistent with ours. Several lesser rankings hold on only some draws.
#
# **What does not.** The tables do not follow from the stated lifetimes. They need the inferred ones, and that goes for the random
# orders as well as for Order 8. The [errata](../../book/errata.md#errata-hoyningen2015) have this, a slip between two equations,
# and the values that fall outside our range.

# %% tags=["remove-input"]
beside = notebook.versus(best.objective, advice.objective, 0, "less", "the same", "more")
notebook.say(f"""
    **What we add.** The paper simulates its costs; we compute most of them exactly. Where the jobs
    are few, or of few lengths, we also find the best policy of all. Elsewhere we have a policy of
    our own, and a proved bound on how much better any other could be.

    For the order above in scenario {scenario}, the paper's advice (FFD with an interval of {interval}) has an
    expected cost of {advice.objective:.0f}. The plan shown costs {beside}: {best.objective:.0f}.
    No policy can cost less than {int(best.bound)}.
""")

# %% [markdown]
# ## Try it: the interval
#
# Order 8 has only two lengths of job, so its best policy of all can be computed. The middle panel shows that policy. The upper one
# shows FFD, with the PM interval that the slider sets. The cost does not change smoothly: it drops wherever the order needs fewer
# PMs, and creeps up in between, as failures grow more likely.

# %% tags=["hide-input"]
order8 = paper.instances(order=8, scenario=scenario)[-1]
optimum = singlemachine.solve(order8)
advised = round(singlemachine.decomposition_interval(order8))
# Only multiples of the short job's length matter. We go nearly one long job to either side.
short, long = 10, 90
fit = advised // long
intervals = range((fit - 1) * long + short, (fit + 1) * long, short)
notebook.slider(
    "PM interval of FFD",
    {tau: (singlemachine.evaluate(order8, tau, method="ffd"), optimum) for tau in intervals},
    names=("FFD", "The optimum"),
    start=advised // short * short,
    time="Time, while nothing fails",
    caption=f"The paper advises an interval of {advised}, which gives the same plan as "
    f"{advised // short * short}. The gap is how much more FFD is expected to cost than the optimum.",
)

# %% tags=["remove-input"]
beyond = singlemachine.evaluate(order8, intervals.stop, method="ffd")
notebook.say(f"""
    The slider ends at {intervals[-1]}. At {intervals.stop}, a cycle has room for {fit + 1} long jobs in
    place of {fit}, and the gap is {100 * (beyond.objective / optimum.objective - 1):.0f} %.
""")
page.remark("""
    That is far off the scale of the figure. FFD then runs a long job at just the ages at which a
    failure is likely, and each such failure wastes most of that job.
""")

# %% [markdown]
# ## Before and after
#
# Much of the scheduling literature takes the machine's stops as known; [Lee (1996)](#References) and [Ma et al. (2010)](#References) survey it. Filling the time between two PMs
# with jobs is then bin packing, the home of FFD ([Coffman et al. (1997)](#References)), and [Chen (2008)](#References) applies the rule in that way.
#
# [Cassady and Kutanoglu (2003)](#References) and [Cassady and Kutanoglu (2005)](#References) add random failures, and plan jobs and PM together for a few jobs;
# [Sortrakul et al. (2005)](#References) reach more with a genetic algorithm. In those works an interrupted job resumes. In [Adiri et al. (1989)](#References) it restarts, but there
# is one failure and no PM. The paper has all three: restarts, many failures and PM.
#
# Computing meets the same trade, when a long calculation saves checkpoints so that a crash wastes less ([Young (1974)](#References)). Our way of placing PMs between given
# jobs resembles that of [Toueg and Babaoglu (1983)](#References) for checkpoints. For later work on maintenance, see [de Jonge and Scarf (2020)](#References).
#
# Read on for [the model](model.ipynb), [the reproduction](reproduction.ipynb) and [what lies beyond](beyond.ipynb).

# %% [markdown]
# ## References
#
# - Adiri, I., Bruno, J., Frostig, E., Rinnooy Kan, A. H. G. (1989). Single machine flow-time scheduling with a single breakdown. *Acta Informatica*, 26, 679–696.
# - Cassady, C. R., Kutanoglu, E. (2003). Minimizing job tardiness using integrated preventive maintenance planning and production scheduling. *IIE Transactions*, 35, 503–513.
# - Cassady, C. R., Kutanoglu, E. (2005). Integrating preventive maintenance planning and production scheduling for a single machine. *IEEE Transactions on Reliability*, 54, 304–309.
# - Chen, J. (2008). Scheduling of nonresumable jobs and flexible maintenance activities on a single machine to minimize makespan. *European Journal of Operational Research*, 190, 90–102.
# - Coffman, E. G., Garey, M. R., Johnson, D. S. (1997). Approximation algorithms for bin packing: A survey. *Approximation Algorithms for NP-hard Problems*, PWS Publishing Company, 46–93.
# - de Jonge, B., Scarf, P. A. (2020). A review on maintenance optimization. *European Journal of Operational Research*, 285, 805–824. <https://doi.org/10.1016/j.ejor.2019.09.047>
# - Lee, C. Y. (1996). Machine scheduling with an availability constraint. *Journal of Global Optimization*, 9, 395–416.
# - Ma, Y., Chu, C., Zuo, C. (2010). A survey of scheduling with deterministic machine availability constraints. *Computers & Industrial Engineering*, 58, 199–211. <https://doi.org/10.1016/j.cie.2009.04.014>
# - Sortrakul, N., Nachtmann, H. L., Cassady, C. R. (2005). Genetic algorithms for integrated preventive maintenance planning and production scheduling for a single machine. *Computers in Industry*, 56, 161–168.
# - Toueg, S., Babaoglu, O. (1983). On the optimum checkpoint selection problem. Cornell University. <https://ecommons.cornell.edu/handle/1813/6386>
# - von Hoyningen-Huene, W., Kiesmüller, G. P. (2015). Maintenance and Production Scheduling on a Single Machine with Stochastic Failures. Institut für Betriebswirtschaftslehre der Universität Kiel. <https://hdl.handle.net/10419/106608>
# - Young, J. W. (1974). A first order approximation to the optimum checkpoint interval. *Communications of the ACM*, 17, 530–531. <https://doi.org/10.1145/361147.361115>
