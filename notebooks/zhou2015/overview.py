# %% [markdown]
# # Time windows, failures and disassembly: Zhou 2015
#
# A machine tool stops whenever one of its components fails or is due for preventive maintenance (PM). To reach one
# component, the crew must take others off, and that *disassembly* takes time and money.
#
# [Zhou et al. (2015)](#References) treat every stop, planned or not, as an opportunity. Each component has a PM interval of
# its own. Whenever the machine stops, the crew also maintains every component whose PM would fall due within a *time window*
# from now, so that one disassembly serves several tasks. A narrow window shares little. A wide one shares much, but throws
# away life that the components still had. The question is how wide to make it.
#
# > **Only the first pages of this paper were available to us.** The policy and Eqs. (1) to (3) are the
# > authors'. Every lettered equation, every example and every result in this chapter is ours, and may
# > differ from what the rest of the paper says.
#
# ## A way through
#
# After this chapter you will be able to:
#
# - work out what a stop costs when its tasks share their disassembly;
# - simulate a machine from stop to stop, and check the simulation against a formula;
# - compare two windows on the same failures, and say how sure the difference is.
#
# For one lecture, read this page and [the model](model.ipynb), and then the worked example as far as
# [the paper's two ideas](reproduction.ipynb#The-paper's-two-ideas,-switched-off). The better policies and the bound can wait.
# Last, do [the exercises](exercises.ipynb).
#
# ## Our example
#
# We invented a machine tool with ten components, and simulate it over 20,000 operating hours. A failed component gets a
# *minimal repair*, which leaves it as old as it was, and a PM makes it new.

# %% tags=["parameters", "hide-input"]
seed = 0  # a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), seed=Number(0, 0, whole=True))
page.announce()

# %% tags=["hide-input"]
from dataclasses import replace

from prodmaint import notebook, plots, timewindow
from prodmaint.papers import zhou2015 as paper

problem = paper.example()
alone = timewindow.evaluate(problem, 0).objective
result = timewindow.solve(problem, seed=seed)
planned = timewindow.solve(problem, method="planned-only")

page.figure(
    plots.timewindow.timeline(result),
    alt="A timeline with a row for each of ten components. PMs line up in columns, most of "
    "which hold a failure.",
    caption="One simulated life of our own machine tool, with the best window. Each column is "
    "a stop.",
    remark="Most stops serve several components.",
)

# %% [markdown]
# ## What we find
#
# Our pages of the paper print no result, so this chapter has no verdicts.
#
# **What we check instead.** Our simulator agrees with the exact cost in the two cases that have a formula, and with a
# plain simulator that shares none of its code.

# %% tags=["remove-input"]
unshared = timewindow.solve(replace(problem, shared_disassembly=False), seed=seed)
beside = notebook.versus(planned.objective, result.objective, 0, "more", "as much", "less")
notebook.say(f"""
    **What our example shows.** The best window, of {result.plan.policy.window:,.0f} hours, saves
    {100 * (1 - result.objective / alone):.0f} % against maintaining each component alone. The paper
    has two ideas, and we can switch off each.

    - *Sharing the disassembly.* If every task had to pay for its own, the best window would save
      {100 * (1 - unshared.objective / alone):.0f} %.
    - *Using failures as opportunities.* This helps less surely. A window that applies only at
      planned stops saves {beside} here, {100 * (1 - planned.objective / alone):.0f} %. But on
      [three smaller machines](beyond.ipynb#The-best-of-all-policies), the paper's policy is ahead.
""")

# %% [markdown]
# **What we add.** The paper sets each component's interval as if it shared nothing. We tune the intervals together with
# the window, which beats both of the policies above on our machine. For two or three components we can also compute the
# best of all policies, by dynamic programming, and see how far a window is from it.
#
# ## Try it: the window
#
# The upper panel is the paper's policy, with the window that the slider sets. Widen it, and the PMs gather at fewer stops.
# The cost falls at first, and rises again once too much life is thrown away. The middle panel stays fixed: it is our own
# policy with tuned intervals, which serves as the yardstick. It is not proved best.

# %% tags=["hide-input"]
tuned = timewindow.solve(problem, method="intervals", seed=seed)
notebook.slider(
    "Window in hours",
    {
        window: (timewindow.evaluate(problem, window, method="simulate", seed=seed), tuned)
        for window in range(0, 2601, 200)
    },
    names=("The paper's policy", "Tuned intervals"),
    start=1200,
    time="Operating hours",
    rows=[part.name for part in problem.components],
    caption="One simulated life under each policy. The costs are means over 10,000 lives, and the gap is "
    "how much more the paper's policy costs.",
)

# %% [markdown]
# ## Before and after
#
# Using one part's failure to maintain another is *opportunistic* maintenance, which goes back at least to [Radner and Jorgenson (1963)](#References);
# [Wang (2002)](#References) surveys it. Rules that look at the state of the other components are studied by [van der Duyn Schouten and Vanneste (1993)](#References), and
# [Zhou et al. (2009)](#References) group PMs at planned stops. In such models a stop has one fixed cost to share.
#
# The paper's step is *structural* dependence: what is shared depends on which components must come off. [Dao and Zuo (2017)](#References) also describe that by a graph,
# to choose the work for a break between missions. [Olde Keizer et al. (2017)](#References) review the kinds of dependence.
#
# Read on for [the model](model.ipynb), [the worked example](reproduction.ipynb), [what lies beyond](beyond.ipynb) and [a cost that no policy can beat](bound.ipynb).

# %% [markdown]
# ## References
#
# - Dao, C. D., Zuo, M. J. (2017). Selective maintenance of multi-state systems with structural dependence. *Reliability Engineering and System Safety*, 159, 184–195. <https://doi.org/10.1016/j.ress.2016.11.013>
# - Olde Keizer, M. C. A., Flapper, S. D. P., Teunter, R. H. (2017). Condition-based maintenance policies for systems with multiple dependent components: A review. *European Journal of Operational Research*, 261, 405–420.
# - Radner, R., Jorgenson, D. W. (1963). Opportunistic replacement of a single part in the presence of several monitored parts. *Management Science*.
# - van der Duyn Schouten, F. A., Vanneste, S. G. (1993). Two simple control policies for a multi-component maintenance system. *Operations Research*, 41, 1125–1136.
# - Wang, H. (2002). A survey of maintenance policies of deteriorating systems. *European Journal of Operational Research*, 139, 469–489. <https://doi.org/10.1016/S0377-2217(01)00197-7>
# - Zhou, X., Huang, K., Xi, L., Lee, J. (2015). Preventive Maintenance Modeling for Multi-Component Systems with Considering Stochastic Failures and Disassembly Sequence. *Reliability Engineering and System Safety*, 142, 231–237.
# - Zhou, X., Xi, L., Lee, J. (2009). Opportunistic preventive maintenance scheduling for a multi-unit series system based on dynamic programming. *International Journal of Production Economics*, 118, 361–366.
