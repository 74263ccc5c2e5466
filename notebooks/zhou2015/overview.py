# %% [markdown]
# # Time windows, failures and disassembly: Zhou 2015
#
# A machine tool stops whenever one of its components fails or is due for preventive maintenance
# (PM), and to reach one component the crew must take others off. {cite:t}`zhou2015` use every stop,
# planned or not, to maintain all components whose PM falls due within a *time window*, so that one
# disassembly serves several tasks.
#
# ```{important}
# Only the first pages of this paper were available to us. The policy and Eqs. (1) to (3) are the
# authors'. Every lettered equation, every example and every result in this chapter is ours, and may
# differ from what the rest of the paper says.
# ```

# %% tags=["parameters", "hide-input"]
seed = 0

# %% tags=["hide-input"]
from prodmaint import notebook, plots, timewindow
from prodmaint.papers import zhou2015 as paper

problem = paper.example()
alone = timewindow.evaluate(problem, 0).objective
result = timewindow.solve(problem, seed=seed)
planned = timewindow.solve(problem, method="planned-only")

notebook.quote(
    window=f"{result.plan.policy.window:,.0f}",
    saving=f"{100 * (1 - result.objective / alone):.0f}",
    planned_saving=f"{100 * (1 - planned.objective / alone):.0f}",
)
notebook.figure(
    plots.timewindow.timeline(result),
    alt="A timeline with a row for each of ten components. PMs line up in columns, most of which "
    "hold a failure.",
    caption="One simulated life of our own machine tool, with the best window. Each column is a "
    "stop, and most stops serve several components.",
)

# %% [markdown]
# ```{scoreboard} zhou2015
# ```
#
# **What we check instead.** The simulator agrees with two exact formulas and with a plain simulator
# that shares none of its code.
#
# **What our example shows.** A window of {glue:text}`window` hours saves {glue:text}`saving` % against
# maintaining each component alone, and nearly all of that comes from shared disassembly. Failures as
# opportunities help less surely. Here a window at planned stops alone saves more,
# {glue:text}`planned_saving` %; on the three small machines that we try, the paper's policy is ahead.
#
# **What we add.** Eq. (2) sets each component's interval as if it shared nothing. Tuning the intervals
# together with the window beats both policies on our machine. For two or three components, dynamic programming shows
# how far each is from the best of all policies.
#
# Read on for [the model](model), [the worked example](reproduction) and [what lies beyond](beyond).
