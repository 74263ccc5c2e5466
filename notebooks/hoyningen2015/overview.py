# %% [markdown]
# # Jobs that restart after a failure: von Hoyningen-Huene and Kiesmüller 2015
#
# One machine works through an order of jobs. It fails more often as it ages, and a failure costs a
# repair, a delay, and all the work done on the current job. Preventive maintenance (PM) fits only
# between jobs. [von Hoyningen-Huene and Kiesmüller (2015)](#References) compare four simple rules for ordering the jobs and three
# formulas for the PM interval, and advise their third formula with *first fit decreasing* (FFD): always take the
# longest job that still fits before the next PM.

# %% tags=["parameters", "hide-input"]
# of the paper's Table 3: 1 to 3 fail twice as often as 4 to 6; a whole number from 1 to 6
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
    caption="Our plan for 100 jobs, as it runs while nothing fails.",
    remark="Long jobs go on the new machine; short ones come last, where a failure is likely "
    "and wastes little.",
)

# %% tags=["remove-input"]
notebook.scoreboard("hoyningen2015")

# %% [markdown]
# **What reproduces.** The paper's main conclusions. Ten of its eleven orders are random draws that it does not print, so
# most single numbers can at best be *consistent* with ours. Several lesser rankings hold on only some draws.
#
# **What does not.** The paper states how much the lifetime varies, which fixes its Weibull shape. But the one order whose
# jobs are published fits shapes of 10, 4 and 2, not those. The other orders' tables need those shapes too. The
# [errata](../../book/errata.md#errata-hoyningen2015) have this, a slip between two equations, and the values that fall outside our
# range.

# %% tags=["remove-input"]
beside = notebook.versus(best.objective, advice.objective, 0, "less", "the same", "more")
notebook.say(f"""
    **What we add.** Exact costs in place of most of the simulation, the best policy of all where
    it can be computed, and where it cannot, a policy of our own with a proved bound. For the order
    above in scenario {scenario}, the paper's advice (FFD with an interval of {interval}) has an
    expected cost of {advice.objective:.0f}. The plan shown costs {beside}: {best.objective:.0f}.
    No policy can cost less than {int(best.bound)}.
""")

# %% [markdown]
# ## Try it: the interval
#
# For the paper's one published order, Order 8, the best policy of all can be computed. Move the PM
# interval of FFD, and see how near it gets.

# %% tags=["hide-input"]
order8 = paper.instances(order=8, scenario=scenario)[-1]
optimum = singlemachine.solve(order8)
advised = round(singlemachine.decomposition_interval(order8))
intervals = [round(advised * share / 100) for share in range(76, 125, 3)]
notebook.slider(
    "PM interval of FFD",
    {tau: (singlemachine.evaluate(order8, tau, method="ffd"), optimum) for tau in intervals},
    names=("FFD", "The optimum"),
    start=advised,
    time="Time, while nothing fails",
    caption=f"Fifty long jobs and fifty short ones. The paper advises an interval of {advised}. The gap "
    "is how much more FFD is expected to cost.",
)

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
