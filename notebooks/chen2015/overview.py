# %% [markdown]
# # A flow shop with imperfect PM: Chen 2015
#
# In a *flow shop*, jobs pass down a line of machines, all in one order. Each job earns a margin, and pays a penalty if it is
# late. [Chen et al. (2015)](#References) look for the order with the most profit, on a line whose machines must stop for
# preventive maintenance (PM).
#
# Their PM is *imperfect*: it does not quite renew a machine, which wears a little faster after each one. The paper compares
# two policies for it.
#
# - The *aperiodic* policy stops a machine whenever its *reliability*, the chance that it has not failed since its last stop,
#   falls to a threshold. As the machine wears, these stops come ever sooner, until it is replaced.
# - The *periodic* policy is that of a planner who takes PM to be perfect. It keeps the first interval for ever, and never
#   replaces a machine.
#
# To find a good order, the paper uses a random search, the *immune clonal selection algorithm* (ICSA). It compares that with
# a genetic algorithm (GA).
#
# ## A way through
#
# After this chapter you will be able to:
#
# - compute how a machine's cycles shorten as it wears, and when to replace it;
# - lay out the timetable of a sequence around the stops, and find its profit;
# - compare two random searches fairly, at equal effort and over many seeds.
#
# For one lecture, read this page and [the model](model.ipynb), whose list of open points in the searches can wait. Then read
# [whether ICSA is better](reproduction.ipynb#Is-ICSA-better?), and [what reliability is worth](beyond.ipynb#What-is-reliability-worth?).
# Last, do [the exercises](exercises.ipynb), of which the second also needs [branch and bound](beyond.ipynb#Branch-and-bound).
#
# ## The paper's example
#
# The example has ten jobs, J1 to J10, and five machines, M1 to M5. Here is its best plan under the aperiodic policy.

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
notebook.say(f"This plan has {stops(result)} stops, and a profit of {result.objective:,.0f}.")

# %% [markdown]
# ## What the paper concludes, and what we find
#
# The paper prints the best order and the whole timetable under each policy. It then gives each machine's reliability at the
# end of each interval, for the periodic policy in its Table 13. Last, it compares five runs of each search.
#
# Its tables depart from its equations in two ways. By its equation for wear, the effects of all earlier PMs add up, or
# *accumulate*; in the tables, only the latest PM counts. And the tables replace machine M5 after nine *cycles*, or stretches of
# work between stops, which is not what its equation for replacement gives. The plan above follows the tables. Here are the
# paper's main conclusions, in italics, each with our verdict and its reason.

# %% tags=["remove-input"]
notebook.scoreboard("chen2015")
periodic, aperiodic = (flowshop.solve(paper.example(each)) for each in ("periodic", "aperiodic"))
stated = flowshop.solve(paper.example(as_stated=True))
notebook.say(f"""
    **What reproduces.** The periodic policy's timetable and its profit of
    {periodic.objective:,.0f} follow from the inputs as stated. The aperiodic policy's
    {stops(aperiodic)} stops, its timetable and its profit of {aperiodic.objective:,.0f} follow to
    the last digit, but only with those two departures.
""")
notebook.say(f"""
    **What does not.** With both equations as printed, the paper's inputs give a best aperiodic
    profit of {stated.objective:,.0f}.

    The paper leaves several steps of ICSA open, and our usual version of it needs fewer iterations
    than the printed runs do; a more literal one fits them. Ours does beat the GA when both get the same number of iterations. But an
    iteration of ICSA tries more sequences. When both may try equally many, and the GA keeps its
    best sequence, ICSA is slightly behind in profit. The
    [errata](../../book/errata.md#errata-chen2015) give the details.
""")

# %% [markdown]
# **What we add.** We prove that both of the paper's profits are optimal, and that it lists every sequence that attains them.
# We give stronger searches for large shops. And since failures cost nothing in the paper, we ask how much one must cost before
# the aperiodic policy starts to pay.
#
# ## Try it: wear
#
# The slider sets how much each further PM raises the *hazard*, the rate at which a machine fails. The paper has 0.1. Both
# panels show a plan that is proved best for its policy. As the wear grows, the aperiodic policy stops ever more often to hold
# its thresholds, and loses profit. The periodic policy takes no notice of wear, so its plan stays the same.

# %% tags=["hide-input"]
states = {}
for increase in (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1):
    worn = replace(paper.example(), hazard_increase=increase)
    states[increase] = flowshop.solve(worn), flowshop.solve(replace(worn, policy="periodic"))
assert all(each.status == "optimal" for pair in states.values() for each in pair)
notebook.slider(
    "Hazard increase with each PM",
    states,
    names=("Aperiodic PM", "Periodic PM"),
    start=0.1,
    time="Time",
    measure="profit",
    caption="A row for each machine. The gap is the share of the periodic policy's profit that the "
    "aperiodic one gives up. It does not rise evenly, because it matters which job a stop delays.",
)

# %% tags=["remove-input"]
usual, most = ([each.plan.expected_failures for each in states[at]] for at in (0.1, 1))
notebook.say(f"""
    The gap is only one side of the trade, since the profit leaves out the failures. At the paper's
    wear, the line expects {usual[0]:.1f} failures under aperiodic PM and {usual[1]:.1f} under
    periodic PM. At the right end of the slider it expects {most[0]:.1f} and {most[1]:.1f}.
    [A later page](beyond.ipynb#What-is-reliability-worth?) puts a price on that difference.
""")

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
