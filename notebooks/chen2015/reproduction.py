# %% [markdown]
# # The reproduction
#
# This page regenerates each table and figure of {cite:t}`chen2015`, with the printed value beside
# ours. The [ledger](../../book/ledger.md) explains the verdicts. Our copy of the paper has no images,
# so we drew all eight figures from their captions and the text.
#
# *Computed* values follow Eqs. 1 and 2 as printed. *Corrected* values, and the figures, follow the
# reading that gives the paper's tables: wear does not accumulate, and M5 is replaced after nine
# cycles. The parameters set the random runs; the prose describes the values below.

# %% tags=["parameters"]
seed = 0  # the first of the seeds
seeds = 100  # runs of each search under each policy
more_seeds = 600  # for the closest comparison

# %%
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from prodmaint import flowshop, notebook, papers, plots
from prodmaint.papers import chen2015 as paper
from prodmaint.papers.chen2015 import diagrams

aperiodic, periodic = paper.example(), paper.example("periodic")
runs = paper.study(seeds, seed)
claims = paper.claims(runs)
printed = papers.get("chen2015").printed()

sequences = printed["aperiodic"]["sequences"] + printed["periodic"]["sequences"]
first, second, third = ([f"J{job}" for job in text.split(",")] for text in sequences)
machines = {machine.name.lower(): machine.name for machine in aperiodic.machines}

# %% [markdown]
# ## Figs. 1 to 4: the life of a machine

# %%
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(aperiodic, first), ["M5"]),
    alt="One machine's timeline of ten jobs, with nine PMs and a replacement inside the jobs.",
    caption="Fig. 1, for M5. Work and maintenance share the machine's time.",
)

# %%
notebook.figure(
    plots.flowshop.reliability({"Aperiodic": aperiodic, "Periodic": periodic}, "M5"),
    alt="Two sawtooth curves of reliability. One turns at the threshold each time; the other sinks "
    "further below it with each cycle.",
    caption="Fig. 2, for M5, with the periodic policy added. One policy shortens its cycles to hold "
    "the threshold; the other holds its cycles and loses reliability.",
)

# %%
notebook.figure(
    plots.flowshop.cost_rates(aperiodic),
    alt="Five curves of cost rate that fall steeply and then rise slowly, each with its least ringed.",
    caption="Fig. 3, for every machine. A longer life spreads the cost of replacement, until the "
    "cycles are so short that PM costs more. The minima are flat.",
)

# %%
notebook.figure(
    diagrams.machine_usage(),
    alt="A flow chart: work until the reliability is down to the threshold, then do PM if it still "
    "pays and replace if not.",
    caption="Fig. 4. The paper's Step 3 has the two branches the other way round; its tables follow "
    "the ones drawn here.",
)

# %% [markdown]
# ## Figs. 5 and 6: the search

# %%
notebook.figure(
    diagrams.clonal_selection(),
    alt="A flow chart of eleven steps, which loops through sorting, cloning, recombining, mutating "
    "and selecting.",
    caption="Fig. 5. The immune clonal selection algorithm (ICSA).",
)

# %%
notebook.figure(
    diagrams.recombination(
        [1, 5, 6, 9, 4, 3, 7, 2, 8, 10], [2, 1, 7, 6, 9, 4, 10, 8, 5, 3], (4, 6)
    ),
    alt="Two parent sequences and a child, which has three jobs from the second and the rest from "
    "the first.",
    caption="Fig. 6, as we read it. The child keeps the second parent's jobs between the cuts. The "
    "others follow in the first parent's order, from the right cut and round to the front.",
)

# %% [markdown]
# ## Tables 1 to 5: the inputs
#
# Table 1, the processing times:

# %%
times = pd.DataFrame({job.name: job.times for job in aperiodic.jobs}, machines.values())
notebook.table(times, decimals=0)

# %% [markdown]
# The machines, from Tables 1, 2 and 3, and the total operating times that Table 3 adds up:

# %%
stations = pd.json_normalize([asdict(machine) for machine in aperiodic.machines]).set_index("name")
notebook.table(stations.drop(columns="cycles_per_life").rename_axis(None).T.map("{:g}".format))
notebook.claim_grid(claims, "table3.{row}.{column}", {"operating_time": "Total"}, machines)

# %% [markdown]
# Table 4, the jobs, and Table 5, the settings of ICSA, which runs for 150 iterations:

# %%
orders = pd.DataFrame([asdict(job) for job in aperiodic.jobs]).set_index("name")
notebook.table(orders.drop(columns="times").rename_axis(None).T, decimals=0)
notebook.table(pd.Series(asdict(flowshop.ICSA())).map("{:g}".format).to_frame("value"))

# %% [markdown]
# ## Table 6: the aperiodic cycles

# %%
cycles = {f"cycle{i}": f"{i}" for i in range(1, 12)}
notebook.claim_grid(claims, "table6.{row}.{column}", machines, {"stops": "Stops"} | cycles, "Cycle")
notebook.claim_table(claims, "table6.life", "text.replaced")

m5 = aperiodic.machines[4]
lengths, n = np.cumsum(flowshop.cycle_lengths(aperiodic, "M5", 40)), np.arange(1, 40)
one_more = (n * m5.pm_cost + m5.replacement_cost) / (lengths[1:] + n * m5.pm_duration)
by_eq1 = replace(aperiodic, machines=[*aperiodic.machines[:4], replace(m5, cycles_per_life=None)])
later = flowshop.evaluate(by_eq1, first)
notebook.quote(
    life=f"{np.argmin(flowshop.life_cost_rates(aperiodic, 'M5', 40)) + 1}",
    pms=f"{n[one_more.argmin()]}",
    later_profit=f"{later.objective:.0f}",
    later_tardiness=f"{later.plan.tardiness:.0f}",
)

# %% [markdown]
# From the third cycle on, Eq. 2 as printed gives shorter cycles than the table. Without accumulation
# every length matches but M5's last two, where the table starts a new life. With these lengths
# Eq. 1 is least at {glue:text}`life` cycles, not nine. If the sum in Eq. 1 runs over $N + 1$ cycles,
# as $N$ PMs would suggest, it is least at $N =$ {glue:text}`pms`. That may be the source of the nine,
# though such a life has one cycle more than the table's. We take the nine as given. Under Eq. 1 the
# paper's sequence would earn {glue:text}`later_profit`, with a tardiness of
# {glue:text}`later_tardiness`.
#
# ## Tables 7 to 9 and Fig. 7: the aperiodic plan

# %%
notebook.claim_table(claims, "text.aperiodic")

# %%
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(aperiodic, first)),
    alt="A Gantt chart that starts with J1 and J2, with PMs on all machines and a replacement on M5.",
    caption="Fig. 7(a). M1's first PM falls due just as J7 ends, so it delays only the next job.",
)

# %%
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(aperiodic, second)),
    alt="The same Gantt chart with J2 before J1.",
    caption="Fig. 7(b). With J2 first, the line has caught up by the time that J6 arrives, so the "
    "two sequences tie.",
)

# %% [markdown]
# Our copy has Tables 7, 8, 9 and 11 sideways and interleaved. We read them column by column, and
# leave blank the one cell that is lost. Table 7(a):


# %% tags=["hide-input"]
def show_timetable(table: str, sequence: list[str]) -> None:
    jobs = {job.lower(): job for job in sequence}
    rows = {
        f"{key}.{moment}": f"{name} {moment}"
        for key, name in machines.items()
        for moment in ("start", "end")
    }
    notebook.claim_grid(claims, table + ".{column}.{row}", rows, jobs)


def show_tardiness(tables: dict[str, str], sequence: list[str]) -> None:
    notebook.claim_grid(claims, "{row}.{column}", tables, {job.lower(): job for job in sequence})


show_timetable("table7a", first)

# %% [markdown]
# Table 7(b), folded:

# %% tags=["hide-output"]
show_timetable("table7b", second)

# %% [markdown]
# Table 8, the tardiness of each job under either sequence:

# %%
show_tardiness({"table8a": "8(a)", "table8b": "8(b)"}, first)

# %% [markdown]
# Table 9, the reliability at the end of each cycle. Flooring the cycles keeps it a little above the
# threshold.

# %%
notebook.claim_grid(claims, "table9.{column}.{row}", cycles, machines, "Cycle")

# %% [markdown]
# ## Tables 10 to 13 and Fig. 8: the periodic plan
#
# The best plan, and Table 10's cycles:

# %%
notebook.claim_table(claims, "text.periodic", "fig8")
columns = {"stops": "Stops"} | dict(list(cycles.items())[:9])
notebook.claim_grid(claims, "table10.{row}.{column}", machines, columns, "Cycle")

# %%
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(periodic, third)),
    alt="A Gantt chart with J7 before J6, fewer PMs and no replacement.",
    caption="Fig. 8, for the sequence of the text and Table 11. The paper's caption names the "
    "aperiodic sequence instead.",
)

# %% [markdown]
# Tables 11 and 12, the timetable and the tardiness:

# %%
show_timetable("table11", third)
show_tardiness({"table12": "Tardiness"}, third)

# %% [markdown]
# Table 13, the reliability at the end of each cycle. The paper calls this policy's PM perfect, which
# would make every cycle like the first. The printed values are those of machines that wear as before,
# under a planner who believes that they do not.

# %%
notebook.claim_grid(
    claims, "table13.{column}.{row}", dict(list(cycles.items())[:8]), machines, "Cycle"
)

# %% [markdown]
# ## Table 14: ICSA against the GA
#
# The paper prints five runs of each search, without seeds, so a run can at best be consistent with ours.
# *Step* is the first iteration at the optimum, or the last iteration if the run never got there. An overall
# value must also be the mean of the five printed runs above it. Table 14(a), aperiodic:


# %%
def show_runs(policy: str) -> None:
    rows = {f"run{run}": f"{run}" for run in range(1, 6)} | {"overall": "Overall"}
    for method in ("ICSA", "GA"):
        pattern = f"table14.{policy}.{method.lower()}" + ".{column}.{row}"
        notebook.claim_grid(claims, pattern, rows, ["step", "profit", "tardiness"], method)


show_runs("aperiodic")

# %% [markdown]
# Table 14(b), periodic:

# %%
show_runs("periodic")

# %%
steps = [claim for claim in claims if ".icsa.step.run" in claim.id]
ours = runs.loc[runs["method"] == "ICSA", "step"]
notebook.quote(
    printed_steps=f"{pd.Series([claim.printed for claim in steps]).mean():.0f}",
    our_steps=f"{ours.mean():.0f}",
    our_median=f"{ours.median():.0f}",
    pace_chance=f"{steps[0].p_value:.5f}",
)

# %% [markdown]
# A range is a weak test: each of ICSA's ten counts lies within ours. But the paper's ICSA takes
# {glue:text}`printed_steps` steps on average, and ours {glue:text}`our_steps`, with a median of
# {glue:text}`our_median`. A [joint test](../../book/ledger.md) gives the ten together a chance of
# {glue:text}`pace_chance`, so they differ. **Our ICSA is not the paper's**, and what follows is about ours. Our plain
# GA succeeds far less often than the paper's, so the GA's cells are judged against one that keeps its best
# sequence. The [model](model) lists the choices that may account for all this.
#
# ### Is ICSA better?
#
# Five runs cannot settle that, and iterations are not a fair measure: an iteration of ICSA takes
# about {glue:text}`ratio` times the evaluations of the GA's. We run {glue:text}`seeds` seeds, and
# give each GA first ICSA's iterations, then the evaluations that ICSA takes for them.

# %%
rates, leads = paper.success_rates(runs), paper.icsa_leads(runs)
share = "{0[optimal]:.0%} ({0[low]:.0%} to {0[high]:.0%})"
lead = "{0[lead]:.0f} ({0[low]:.0f} to {0[high]:.0f})"
comparison = {
    "runs at the optimum": rates.apply(share.format, axis=1),
    "mean profit": rates["profit"],
    "ICSA's lead in profit": leads.apply(lead.format, axis=1),
}
notebook.table(pd.DataFrame(comparison).loc[rates.index].reset_index(), decimals=0, index=False)

full = {name: flowshop.solve(aperiodic, method=name, seed=seed) for name in ("icsa", "ga")}
efforts = [result.plan.convergence.evaluations for result in full.values()]
optimal = 100 * rates["optimal"]["aperiodic"].sort_index()
notebook.quote(
    seeds=f"{seeds}",
    ratio=f"{efforts[0] / efforts[1]:.0f}",
    icsa=f"{optimal['ICSA', 'iterations']:.0f}",
    plain=f"{optimal['GA', 'evaluations']:.0f}",
    elitist=f"{optimal['Elitist GA', 'evaluations']:.0f}",
)

# %% [markdown]
# Brackets hold 95 % confidence intervals: Clopper and Pearson's for a share, and Student's, paired by
# seed, for a lead.
#
# At equal iterations the paper's claim holds against both GAs. At equal evaluations it holds against
# the plain GA, which finds the aperiodic optimum in {glue:text}`plain` % of its runs to ICSA's
# {glue:text}`icsa` %. The elitist GA finds it in {glue:text}`elitist` %. So many seeds cannot separate those
# two, and we try {glue:text}`more_seeds` others:

# %%
further = paper.icsa_leads(paper.study(more_seeds, seed + 1_000))
notebook.table(further.xs(("Elitist GA", "evaluations"), level=("method", "equal")), decimals=0)
notebook.quote(more_seeds=f"{more_seeds}")

# %% [markdown]
# At equal evaluations ICSA's lead in profit is negative, if small. A typical run of ICSA still gets to the
# optimum with fewer evaluations:

# %%
notebook.figure(
    plots.flowshop.success(runs[runs["policy"] == "aperiodic"]),
    alt="Two panels of the share of runs at the optimum. ICSA rises first in both. Against "
    "evaluations the elitist GA catches up with it, and the plain GA stays low.",
    caption="The aperiodic example. Counted in evaluations, ICSA's lead is smaller, and the elitist "
    "GA catches up.",
)

# %% [markdown]
# ## The paper's conclusions

# %%
notebook.claim_table(claims, "discussion")
