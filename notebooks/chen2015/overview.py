# %% [markdown]
# # A flow shop with imperfect PM: Chen 2015
#
# In a *flow shop*, jobs pass down a line of machines, all in one order. A machine stops for preventive maintenance (PM) whenever
# its *reliability*, the chance that it has not failed since its last stop, falls to a threshold. PM does not quite renew it, so the
# stops come ever sooner, until it is replaced. That is the *aperiodic* policy; the *periodic* one keeps a fixed interval. [Chen et al. (2015)](#References) look for the order with the most profit, with a random search called the immune
# clonal selection algorithm (ICSA), and compare that with a genetic algorithm (GA).

# %% tags=["parameters", "hide-input"]
hazard_increase = 0.1  # by how much each further PM raises the hazard; a number from 0 to 2

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), hazard_increase=Number(0.1, 0, 2))
page.announce()

# %% tags=["hide-input"]
from dataclasses import replace

from prodmaint import Result, flowshop, notebook, plots
from prodmaint.papers import chen2015 as paper


def stops(result: Result) -> int:
    return sum(len(table.stops) for table in result.plan.timetables)


result = flowshop.solve(replace(paper.example(), hazard_increase=hazard_increase))
page.figure(
    plots.flowshop.gantt(result),
    alt="A Gantt chart of ten jobs on five machines, cut by thin marks for PM and one replacement.",
    caption="An optimal plan. A stop interrupts the job in progress.",
    remark="The stops of M5 draw closer together until it is replaced.",
)
notebook.say(f"This plan has {stops(result)} stops, and a profit of {result.objective:.0f}.")

# %% tags=["remove-input"]
notebook.scoreboard("chen2015")
periodic, aperiodic = (flowshop.solve(paper.example(each)) for each in ("periodic", "aperiodic"))
stated = flowshop.solve(paper.example(as_stated=True))
notebook.say(f"""
    **What reproduces.** The periodic policy's timetable and its profit of
    {periodic.objective:.0f}, as stated. The aperiodic policy's {stops(aperiodic)} stops, its
    timetable and its profit of {aperiodic.objective:.0f} follow to the last digit, but need two
    corrections.
""")
notebook.say(f"""
    **What does not.** The tables do not let wear accumulate as Eq. 2 does, and they replace M5
    after another cycle than Eq. 1 gives. With both equations as printed, the paper's inputs give
    a best profit of {stated.objective:.0f}. Our version of the paper's immune algorithm is
    quicker than the printed runs allow. It does beat a genetic algorithm at equal iterations. At
    equal effort it is slightly behind in profit, once the genetic algorithm keeps its best
    sequence. See the [errata](../../book/errata.md#errata-chen2015).
""")

# %% [markdown]
# **What we add.** A proof that both of the paper's profits are optimal and that it lists every tied
# sequence; a stronger search for large shops; and the cost of a failure at which the aperiodic policy
# starts to pay.
#
# ## Try it: wear
#
# The more each PM raises the hazard, the sooner the next one is due. The paper prints five runs of ICSA. For each rate of wear we make five too, and show the worst beside the proved
# optimum.

# %% tags=["hide-input"]
states = {}
for increase in (0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1):
    worn = replace(paper.example(), hazard_increase=increase)
    runs = [flowshop.solve(worn, method="icsa", seed=seed) for seed in range(5)]
    states[increase] = min(runs, key=lambda run: run.objective), flowshop.solve(worn)
notebook.slider(
    "Hazard increase with each PM",
    states,
    names=("ICSA, worst of five runs", "The optimum"),
    start=0.1,
    time="Time",
    measure="profit",
    caption="A row for each machine. The gap is the share of the best profit that the run misses. It "
    "jumps about, since each point rests on five random runs.",
)

# %% [markdown]
# ## Before and after
#
# The paper joins three lines of work. The first is imperfect PM, which [Pham and Wang (1996)](#References) survey. A PM may take off only
# part of the age, as in [Malik (1979)](#References), or leave a steeper hazard, as in [Nakagawa (1988)](#References); the paper does both. The second is
# scheduling with PM, which [Qi et al. (1999)](#References) show to be hard even on one machine, and which [Ruiz et al. (2007)](#References) bring to the
# flow shop. The third is the search: clonal selection is described by [de Castro and Von Zuben (2002)](#References). What the paper adds is a rule for replacement, and
# profit as the aim.
#
# Our own methods are older tools of the flow shop, fitted to its stops: the branch and bound of [Ignall and Schrage (1965)](#References), the
# iterated greedy of [Ruiz and Stützle (2007)](#References), the beam search of [Libralesso et al. (2022)](#References), and annealing. For maintenance models since then, see [de Jonge and Scarf (2020)](#References).
#
# Read on for [the model](model.ipynb), [the reproduction](reproduction.ipynb) and [what lies beyond](beyond.ipynb).

# %% [markdown]
# ## References
#
# - Chen, X., Xiao, L., Zhang, X., Xiao, W., Li, J. (2015). An Integrated Model of Production Scheduling and Maintenance Planning under Imperfect Preventive Maintenance. *Eksploatacja i Niezawodnosc – Maintenance and Reliability*, 17, 70–79.
# - de Castro, L. N., Von Zuben, F. J. (2002). Learning and optimization using the clonal selection principle. *IEEE Transactions on Evolutionary Computation*, 6, 239–251. <https://doi.org/10.1109/TEVC.2002.1011539>
# - de Jonge, B., Scarf, P. A. (2020). A review on maintenance optimization. *European Journal of Operational Research*, 285, 805–824. <https://doi.org/10.1016/j.ejor.2019.09.047>
# - Ignall, E., Schrage, L. (1965). Application of the branch and bound technique to some flow-shop scheduling problems. *Operations Research*, 13.
# - Libralesso, L., Focke, P. A., Secardin, A., Jost, V. (2022). Iterative beam search algorithms for the permutation flowshop. *European Journal of Operational Research*, 301, 217–234. <https://doi.org/10.1016/j.ejor.2021.10.015>
# - Malik, M. A. K. (1979). Reliable preventive maintenance scheduling. *AIIE Transactions*, 11, 221–228.
# - Nakagawa, T. (1988). Sequential imperfect preventive maintenance policies. *IEEE Transactions on Reliability*, 37, 295–298.
# - Pham, H., Wang, H. (1996). Imperfect maintenance. *European Journal of Operational Research*, 94, 425–438.
# - Qi, X., Chen, T., Tu, F. (1999). Scheduling the maintenance on a single machine. *Journal of the Operational Research Society*, 50, 1071–1078.
# - Ruiz, R., García-Díaz, J. C., Maroto, C. (2007). Considering scheduling and preventive maintenance in the flowshop sequencing problem. *Computers & Operations Research*, 34, 3314–3330.
# - Ruiz, R., Stützle, T. (2007). A simple and effective iterated greedy algorithm for the permutation flowshop scheduling problem. *European Journal of Operational Research*, 177, 2033–2049. <https://doi.org/10.1016/j.ejor.2005.12.009>
