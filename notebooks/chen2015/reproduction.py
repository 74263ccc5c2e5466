# %% [markdown]
# # Chen 2015: the reproduction
#
# This page regenerates each table and figure of [Chen et al. (2015)](#References), with the printed value beside
# ours. The symbols and equations are those of the [model](model.ipynb). Two parts matter most. Table 6, the lengths of the
# cycles between stops, shows how the paper's tables depart from its equations. Table 14 compares its two searches. Our copy
# of the paper has no images, so we drew all eight figures from their captions and the text.
#
# A cell below can hold three values. The first is the *printed* one. The *computed* one follows the paper's equations for
# replacement and for wear, Eqs. (1) and (2), as they are printed. The *corrected* one follows the reading that gives the paper's
# tables: wear does not accumulate, and machine M5 is replaced after nine cycles. The figures follow that reading too. A cell's
# mark is our verdict, which the [ledger](../../book/ledger.md) defines.
#
# The parameters set the random runs of the searches.

# %% tags=["parameters"]
seed = 0  # the first of the seeds; a whole number from 0 up
seeds = 100  # runs of each search under each policy; a whole number from 2 up
more_seeds = 600  # for the closest comparison; a whole number from 2 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    seed=Number(0, 0, whole=True),
    seeds=Number(100, 2, whole=True),
    more_seeds=Number(600, 2, whole=True),
)
page.announce()

# %%
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from prodmaint import flowshop, notebook, papers, plots
from prodmaint.papers import chen2015 as paper
from prodmaint.plots import diagrams

aperiodic, periodic = paper.example(), paper.example("periodic")
runs = paper.study(seeds, seed)
claims = paper.claims(runs)

# %% tags=["remove-input"]
printed = papers.get("chen2015").printed()

sequences = printed["aperiodic"]["sequences"] + printed["periodic"]["sequences"]
first, second, third = ([f"J{job}" for job in text.split(",")] for text in sequences)
machines = {machine.name.lower(): machine.name for machine in aperiodic.machines}

# %% [markdown]
# ## Figs. 1 to 4: the life of a machine
#
# These figures explain the aperiodic policy. We draw them for M5, the last machine of the example, which has the most work and
# is the only one to be replaced.

# %% tags=["hide-input"]
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(aperiodic, first), ["M5"]),
    alt="One machine's timeline of ten jobs, with nine PMs and a replacement inside the jobs.",
    caption="Fig. 1, for M5. Work and maintenance share the machine's time.",
)

# %% tags=["hide-input"]
notebook.figure(
    plots.flowshop.reliability({"Aperiodic": aperiodic, "Periodic": periodic}, "M5"),
    alt="Two sawtooth curves of reliability. One turns at the threshold each time; the other sinks "
    "further below it with each cycle.",
    caption="Fig. 2, for M5, with the periodic policy added. One policy shortens its cycles to hold "
    "the threshold; the other holds its cycles and loses reliability.",
)

# %% tags=["hide-input"]
notebook.figure(
    plots.flowshop.cost_rates(aperiodic),
    alt="Five curves of cost rate that fall steeply and then rise slowly, each with its least ringed.",
    caption="Fig. 3, for every machine. A longer life spreads the cost of replacement, until the "
    "cycles are so short that PM costs more. The minima are flat.",
)

# %% tags=["hide-input"]
notebook.figure(
    diagrams.machine_usage(),
    alt="A flow chart: work until the reliability is down to the threshold, then do PM if it still "
    "pays and replace if not.",
    caption="Fig. 4. The paper's Step 3 has the two branches the other way round; its tables follow "
    "the ones drawn here.",
)

# %% [markdown]
# ## Figs. 5 and 6: the search
#
# The first figure gives the steps of the paper's search, in which a sequence of jobs is called an *antibody*. The second shows
# how two sequences are recombined.

# %% tags=["hide-input"]
notebook.figure(
    diagrams.clonal_selection(),
    alt="A flow chart of eleven steps, which loops through sorting, cloning, recombining, mutating "
    "and selecting.",
    caption="Fig. 5. The immune clonal selection algorithm (ICSA).",
)

# %% tags=["hide-input"]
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
# Table 1 gives the processing time of each job on each machine:

# %% tags=["hide-input"]
times = pd.DataFrame({job.name: job.times for job in aperiodic.jobs}, machines.values())
notebook.table(times, decimals=0)

# %% [markdown]
# Tables 1, 2 and 3 also describe the machines. Below their inputs is each machine's total operating time, which Table 3
# adds up from the processing times.

# %% tags=["hide-input"]
stations = pd.json_normalize([asdict(machine) for machine in aperiodic.machines]).set_index("name")
titles = {
    "threshold": "Reliability threshold",
    "pm_duration": "Duration of a PM",
    "pm_cost": "Cost of a PM",
    "replacement_duration": "Duration of a replacement",
    "replacement_cost": "Cost of a replacement",
    "lifetime.shape": "Weibull shape",
    "lifetime.scale": "Weibull scale",
}
stations = stations[list(titles)].rename(columns=titles)
notebook.table(stations.rename_axis(None).T.map("{:g}".format))
notebook.claim_grid(claims, "table3.{row}.{column}", {"operating_time": "Total time"}, machines)

# %% [markdown]
# Table 4 gives each job's due date and prices. The first two prices are for a unit of processing time, and the last is for a
# unit of time by which the job is late.

# %% tags=["hide-input"]
orders = pd.DataFrame([asdict(job) for job in aperiodic.jobs]).set_index("name")
titles = {
    "due": "Due date",
    "unit_cost": "Cost",
    "unit_value": "Value",
    "tardiness_cost": "Penalty",
}
notebook.table(orders[list(titles)].rename(columns=titles).rename_axis(None).T, decimals=0)

# %% [markdown]
# Table 5 gives the settings of ICSA, which runs for 150 iterations.

# %% tags=["hide-input"]
meanings = {
    "population": "Sequences in the population",
    "newcomers": "Random newcomers in each iteration (Ar)",
    "selection": "Share that is cloned (Ps)",
    "clones": "Clones in each iteration (Cn)",
    "radius": "Similarity above which two are alike (Cir)",
    "inspiration": "How little density counts (Ip)",
    "recombination": "Chance of recombination (Pre)",
    "exchange": "Chance that two jobs are exchanged",
    "shift": "Chance that a job is moved",
    "inversion": "Chance that a part is reversed",
    "suppression": "Chance that a clone like a better one is dropped (Pd)",
}
icsa = pd.Series({words: getattr(flowshop.ICSA(), name) for name, words in meanings.items()})
notebook.table(icsa.map("{:g}".format).to_frame("Value"))

# %% [markdown]
# ## Table 6: the aperiodic cycles
#
# For each machine, the table gives the number of stops, and then the operating time in each cycle. The cycles shorten as the
# machine wears. The two claims below it are about replacement.

# %% tags=["hide-input"]
cycles = {f"cycle{i}": f"{i}" for i in range(1, 12)}
notebook.claim_grid(claims, "table6.{row}.{column}", machines, {"stops": "Stops"} | cycles, "Cycle")
notebook.claim_table(claims, "table6.life", "text.replaced")

m5 = aperiodic.machines[4]
lengths, n = np.cumsum(flowshop.cycle_lengths(aperiodic, "M5", 40)), np.arange(1, 40)
one_more = (n * m5.pm_cost + m5.replacement_cost) / (lengths[1:] + n * m5.pm_duration)
by_eq1 = replace(aperiodic, machines=[*aperiodic.machines[:4], replace(m5, cycles_per_life=None)])
later = flowshop.evaluate(by_eq1, first)

# %% tags=["remove-input"]
notebook.say(f"""
    **Wear.** From the third cycle on, Eq. (2) as printed gives shorter cycles than the table. If
    wear does not accumulate, every length matches but M5's last two, where the table has replaced
    the machine and starts a new life.

    **Replacement.** With these lengths, the cost rate of Eq. (1) is least for a life of
    {np.argmin(flowshop.life_cost_rates(aperiodic, "M5", 40)) + 1} cycles, and not the table's nine.
    We have one guess at the source of the nine. A life with $N$ PMs has $N + 1$ cycles, and if the
    sum in Eq. (1) runs over that many, the rate is least at $N =$ {n[one_more.argmin()]}. But such a
    life has one cycle more than the table's. So we take the nine as given. If M5 were replaced as
    Eq. (1) says, the paper's sequence would earn {later.objective:,.0f}, with a total tardiness of
    {later.plan.tardiness:.0f}.
""")

# %% [markdown]
# ## Tables 7 to 9 and Fig. 7: the aperiodic plan
#
# The paper reports two sequences that tie for the greatest profit, and calls them (a) and (b). They differ only in the order of
# their first two jobs.

# %% tags=["remove-input"]
notebook.claim_table(claims, "text.aperiodic")

# %% tags=["hide-input"]
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(aperiodic, first)),
    alt="A Gantt chart that starts with J1 and J2, with PMs on all machines and a replacement on M5.",
    caption="Fig. 7(a). M1's first PM falls due just as J7 ends, so it delays only the next job.",
)

# %% tags=["hide-input"]
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(aperiodic, second)),
    alt="The same Gantt chart with J2 before J1.",
    caption="Fig. 7(b). With J2 first, the line has caught up by the time that J6 arrives, so the "
    "two sequences tie.",
)


# %% [markdown]
# Table 7 is the timetable: when each job starts and ends on each machine. Our copy has Tables 7, 8, 9 and 11 sideways and
# interleaved. We read them column by column, and leave blank the one cell that is lost. Here is sequence (a):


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
# The timetable of sequence (b) is much the same, so it is folded:

# %% tags=["remove-input", "hide-output"]
show_timetable("table7b", second)

# %% [markdown]
# Table 8 gives each job's tardiness, the time by which it is late, under either sequence:

# %% tags=["remove-input"]
show_tardiness({"table8a": "8(a)", "table8b": "8(b)"}, first)

# %% [markdown]
# Table 9 gives each machine's reliability at the end of each cycle. The cycles are rounded down to whole units of time, which
# keeps it a little above the threshold.

# %% tags=["remove-input"]
notebook.claim_grid(claims, "table9.{column}.{row}", cycles, machines, "Cycle")

# %% [markdown]
# ## Tables 10 to 13 and Fig. 8: the periodic plan
#
# Under the periodic policy, every cycle of a machine is as long as its first. Here are the paper's claims about the best plan,
# and then Table 10, with each machine's number of stops and the length of its cycles.

# %% tags=["hide-input"]
notebook.claim_table(claims, "text.periodic", "fig8")
columns = {"stops": "Stops"} | dict(list(cycles.items())[:9])
notebook.claim_grid(claims, "table10.{row}.{column}", machines, columns, "Cycle")

# %% tags=["hide-input"]
notebook.figure(
    plots.flowshop.gantt(flowshop.evaluate(periodic, third)),
    alt="A Gantt chart with J7 before J6, fewer PMs and no replacement.",
    caption="Fig. 8, for the sequence of the text and Table 11. The paper's caption names the "
    "aperiodic sequence instead.",
)

# %% [markdown]
# Tables 11 and 12 give this plan's timetable, and each job's tardiness:

# %% tags=["remove-input"]
show_timetable("table11", third)
show_tardiness({"table12": "Tardiness"}, third)

# %% [markdown]
# Table 13 gives the reliability at the end of each cycle. The paper calls this policy's PM perfect, and that can be read in two
# ways. If the PM really is perfect, every cycle ends as reliable as the first. Or the planner only assumes so, and the machines
# wear as before. The paper points to the second reading: its Section 2.2 objects to fixed intervals because maintenance is
# imperfect, and its Section 4.3 speaks of the policy as assumed. So we judge by that reading, and count it as no correction.
# The table's later cycles still need the correction of Table 6, that wear does not accumulate.

# %% tags=["remove-input"]
notebook.claim_grid(
    claims, "table13.{column}.{row}", dict(list(cycles.items())[:8]), machines, "Cycle"
)

# %% [markdown]
# The next table gives each machine's lowest reliability under the periodic policy, for each reading. Only a PM that really is
# perfect keeps the threshold. The stops, and so the profit, are the same in all three.

# %% tags=["hide-input"]
readings = {
    "PM really is perfect": paper.example("periodic", as_stated=True),
    "Assumed perfect; wear as in Eq. (2)": replace(periodic, accumulate=True),
    "Assumed perfect; wear as in the tables": periodic,
}
lowest = {"Threshold": {machine.name: machine.threshold for machine in periodic.machines}}
for reading, problem in readings.items():
    lowest[reading] = {
        table.machine: min(cycle.reliability for cycle in table.cycles[:-1])
        for table in flowshop.evaluate(problem, third).plan.timetables
    }
notebook.table(pd.DataFrame(lowest).T, decimals=4)


# %% [markdown]
# ## Table 14: ICSA against the GA
#
# The paper prints five runs of ICSA and five of the genetic algorithm (GA), under each policy. For each run it gives the profit,
# the total tardiness and the *step*: the first iteration at the optimum, or the last iteration if the run never got there.
#
# The runs are random, and the paper gives no seeds. So we cannot repeat them, and can only ask whether they are *consistent*
# with many runs of our own. Each cell has our mean, and in its last line our range. An overall value must also be the mean of the
# five printed runs above it. Table 14(a) is for the aperiodic policy:


# %% tags=["hide-input"]
def show_runs(policy: str) -> None:
    rows = {f"run{run}": f"{run}" for run in range(1, 6)} | {"overall": "Overall"}
    for method in ("ICSA", "GA"):
        pattern = f"table14.{policy}.{method.lower()}" + ".{column}.{row}"
        notebook.claim_grid(claims, pattern, rows, ["step", "profit", "tardiness"], method)


show_runs("aperiodic")

# %% [markdown]
# Table 14(b) is for the periodic policy:

# %% tags=["remove-input"]
show_runs("periodic")

# %% [markdown]
# The paper leaves steps of both searches open, and the [model](model.ipynb) lists our choices. So we run two versions of each, and
# judge the cells by the one that fits better. A range is a weak test, so the [joint test](../../book/ledger.md) holds all ten
# printed runs of a search against ours at once. Here it is for the steps of both versions of ICSA. A p-value under 0.01 rejects one.

# %% tags=["hide-input"]
steps = [claim.printed for claim in claims if ".icsa.step.run" in claim.id]
fits = paper.icsa_fits(runs)
notebook.table(fits.rename(columns={"step": "mean step", "p_value": "p-value"}), decimals=4)

# %% tags=["remove-input"]
notebook.say(f"The paper's ICSA takes {np.mean(steps):.0f} steps on average.")
page.remark("""
    Our usual ICSA gets to the optimum sooner than that, and the test rejects it. The literal one
    fits. We found it by trying several readings, most of which do not fit, so it shows only that
    the paper's description can give its table. Elsewhere in this book ICSA means our usual
    version, which is the faster of the two here. Our plain GA succeeds far less often than the
    paper's, so the GA's cells are judged against one that keeps its best sequence.
""")

# %% [markdown]
# ### Is ICSA better?
#
# Five runs cannot settle that. Nor are iterations a fair measure of effort: one iteration of ICSA takes more *evaluations* than
# one of the GA, where an evaluation is the pricing of one sequence. So we run each search with many seeds, and give the GA two
# budgets: first as many iterations as ICSA, and then as many evaluations. We try both the plain GA and the *elitist* one, which
# always keeps its best sequence.
#
# In the table, brackets hold 95 % confidence intervals: that of [Clopper and Pearson (1934)](#References) for a share, and
# Student's, paired by seed, for a lead.

# %% tags=["hide-input"]
rates, leads = paper.success_rates(runs), paper.icsa_leads(runs)
share = "{0[optimal]:.0%} ({0[low]:.0%} to {0[high]:.0%})"
lead = "{0[lead]:.0f} ({0[low]:.0f} to {0[high]:.0f})"
comparison = {
    "runs at the optimum": rates.apply(share.format, axis=1),
    "mean profit": rates["profit"],
    "ICSA's lead in profit": leads.apply(lead.format, axis=1),
}
comparison = pd.DataFrame(comparison).loc[rates.index].reset_index()
notebook.table(comparison.rename(columns={"equal": "same number of"}), decimals=0, index=False)

full = {name: flowshop.solve(aperiodic, method=name, seed=seed) for name in ("icsa", "ga")}
efforts = [result.plan.convergence.evaluations for result in full.values()]
optimal = 100 * rates["optimal"]["aperiodic"].sort_index()


# %% tags=["remove-input"]
def standing(leads: pd.DataFrame, rival: str, equal: str) -> str:
    own = leads.xs((rival, equal), level=("method", "equal"))
    words = np.select(
        [own["low"] > 0, own["high"] < 0], ["ahead of", "behind"], "not clearly apart from"
    )
    name = {"GA": "the plain GA", "Elitist GA": "the elitist GA"}[rival]
    if len(set(words)) == 1:
        return f"{words[0]} {name} under both policies"
    return " and ".join(
        f"{w} {name} under the {p} policy" for w, p in zip(words, own.index, strict=True)
    )


notebook.say(f"""
    Over {seeds} seeds, and at equal iterations, ICSA's profit is
    {standing(leads, "GA", "iterations")}, and {standing(leads, "Elitist GA", "iterations")}. But
    an iteration of ICSA takes about {efforts[0] / efforts[1]:.0f} times the evaluations. At equal
    evaluations it is {standing(leads, "GA", "evaluations")}, and
    {standing(leads, "Elitist GA", "evaluations")}. ICSA finds the aperiodic optimum in
    {optimal["ICSA", "iterations"]:.0f} % of its runs, the plain GA in
    {optimal["GA", "evaluations"]:.0f} % and the elitist GA in
    {optimal["Elitist GA", "evaluations"]:.0f} %.
""")

# %% [markdown]
# The closest contest is that with the elitist GA at equal evaluations. We repeat it on further seeds, all of them new. A negative lead
# means that ICSA is behind.

# %% tags=["hide-input"]
further = paper.icsa_leads(paper.study(more_seeds, seed + max(seeds, 1_000), closest=True))
closest = further.xs(("Elitist GA", "evaluations"), level=("method", "equal")).rename_axis(None)
titles = {"lead": "ICSA's lead in profit", "low": "95 % interval: from", "high": "to"}
notebook.table(closest.rename(columns=titles), decimals=0)

# %% tags=["remove-input"]
notebook.say(f"""
    On these {more_seeds} seeds, ICSA is {standing(further, "Elitist GA", "evaluations")}.
""")
page.remark("""
    The difference is small, and a typical run of ICSA still gets to the optimum with fewer
    evaluations.
""")

# %% tags=["hide-input"]
page.figure(
    plots.flowshop.success(runs[runs["policy"] == "aperiodic"]),
    alt="Two panels of the share of runs at the optimum. ICSA rises first in both. Against "
    "evaluations the elitist GA catches up with it, and the plain GA stays low.",
    caption="The aperiodic example.",
    remark="Counted in evaluations, ICSA's lead is smaller, and the elitist GA catches up.",
)

# %% [markdown]
# ## The paper's conclusions
#
# The paper's Section 4.3 draws four conclusions. The first ranks its two policies, and the third its two searches. It ranks the searches by their means over five runs, and another
# five might rank them otherwise. So we draw many such five-run studies from our own runs. As for every paper, a ranking counts as
# reproduced only if it holds in 99 % of them.

# %% tags=["remove-input"]
possible = "discussion.same_sequence", "discussion.several_sequences", "discussion.more_factors"
possibilities = [claim for claim in claims if claim.id.endswith(possible)]
notebook.claim_table([claim for claim in claims if claim not in possibilities], "discussion")
held = {
    claim.id.partition("search.")[2]: f"{100 * claim.p_value:.2f} %"
    for claim in claims
    if ".discussion.search." in claim.id
}
notebook.say(f"""
    In the closest pairing of our versions, ICSA has more profit in {held["aperiodic.profit"]} of the
    aperiodic studies and {held["periodic.profit"]} of the periodic ones. It needs fewer iterations
    in {held["aperiodic.step"]} and {held["periodic.step"]}.
""")

# %% [markdown]
# The rest say only what may happen. The first conclusion adds that both policies may have the same best sequence, and the second
# says that the best sequence need not be unique. The fourth says that it helps to count more facts about each job. The paper
# gives no test of that, so we choose one: a planner who gives all jobs one tardiness cost should sometimes lose profit. One case
# bears out such a claim, so these are weak tests. We look for cases with the paper's own jobs and machines.

# %% tags=["remove-input"]
notebook.claim_table(possibilities, "discussion")
notebook.say("\n".join(f"- {claim.note}" for claim in possibilities))

# %% [markdown]
# ## References
#
# - Chen, X., Xiao, L., Zhang, X., Xiao, W., Li, J. (2015). An Integrated Model of Production Scheduling and Maintenance Planning under Imperfect Preventive Maintenance. *Eksploatacja i Niezawodnosc – Maintenance and Reliability*, 17, 70–79.
# - Clopper, C. J., Pearson, E. S. (1934). The use of confidence or fiducial limits illustrated in the case of the binomial. *Biometrika*, 26, 404–413. <https://doi.org/10.1093/biomet/26.4.404>
