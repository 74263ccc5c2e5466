# %% [markdown]
# # Chen 2015: the model
#
# We build the model of [Chen et al. (2015)](#References) in three steps: when each machine stops, what that does to
# the jobs, and how the paper searches for a sequence. Numbered equations keep the paper's numbers;
# lettered ones are ours.
#
# | Symbol | Meaning | In `prodmaint.flowshop` |
# |---|---|---|
# | $\lambda_1(t)$, $H(t)$ | hazard of a new machine, and its integral | `Machine.lifetime` |
# | $R_f$ | reliability at which a cycle ends | `threshold` |
# | $T_i$ | operating time in cycle $i$ | `cycle_lengths` |
# | $a$, $b_i$ | age reduction factor, hazard increase factor | `age_reduction`, `hazard_increase` |
# | $\mathit{PMT}$, $\mathit{PMC}$ | duration and cost of a PM | `pm_duration`, `pm_cost` |
# | $\mathit{RT}$, $\mathit{RC}$ | those of a replacement | `replacement_duration`, `replacement_cost` |
# | $N$, $\mathit{cr}$ | cycles in a life, and its cost rate | `cycles_per_life`, `life_cost_rates` |
# | $\mathit{it}_{mk}$ | time of job $m$ on machine $k$ | `Job.times` |
# | $\mathit{dt}_m$, $\mathit{dc}_m$ | due date, cost per unit of tardiness | `due`, `tardiness_cost` |
# | $\mathit{pv}_m$, $\mathit{pc}_m$ | value and cost per unit of processing time | `unit_value`, `unit_cost` |
# | $t_{cm}$, $\theta_m$ | when job $m$ leaves the line, and its tardiness | `Plan.deliveries` |
#
# All jobs are ready at time 0, and all machines are new. A machine ages only while it works. A
# failure gets a minimal repair, which takes no time, costs nothing and leaves the hazard as it was.

# %% tags=["parameters"]
machine_number = 5  # the machine for which the formulas are checked; a whole number from 1 to 5
seed = 1  # of the sequence for which the timetable is checked; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    machine_number=Number(5, 1, 5, whole=True),
    seed=Number(1, 0, whole=True),
)
page.announce()

# %%
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import integrate

from prodmaint import flowshop, notebook, plots
from prodmaint.papers import chen2015 as paper

problem = paper.example()
machine = problem.machines[machine_number - 1]

# %% [markdown]
# ## Imperfect PM
#
# The paper's example has ten jobs and five machines, M1 to M5. We use it to check each formula.
#
# A *cycle* is the operating time between two stops. Let $\lambda_i(t)$ be the hazard at time $t$ into
# cycle $i$. A PM falls short of renewal in two ways. It leaves a share $a$ of the cycle behind as
# age ([Malik (1979)](#References)), and it makes the machine wear faster by a factor $b_i$ ([Nakagawa (1988)](#References)):
#
# $$
# \lambda_{i+1}(t) = b_i\,\lambda_i(t + a T_i). \tag{2}
# $$
#
# The example has $a = 0.1$, and a factor that grows with each PM:
#
# $$
# b_i = 1 + 0.1\,(i - 1). \tag{19}
# $$
#
# Substituting (2) into itself shows that every cycle has the new machine's hazard, shifted and scaled.
# That is, $\lambda_{i+1}(t) = B_i\,\lambda_1(t + A_i)$, with
#
# $$
# A_i = a\,(T_1 + \dots + T_i), \qquad B_i = b_1 b_2 \cdots b_i. \tag{A}
# $$
#
# The paper's tables follow from another reading, in which only the latest PM counts, as if (2) had
# $\lambda_1$ on its right:
#
# $$
# A_i = a\,T_i, \qquad B_i = b_i. \tag{B}
# $$
#
# (B) is our default, and `accumulate=True` gives (A). They agree in the first two cycles.
#
# ## The length of a cycle
#
# The chance of no failure in the first $t$ of a cycle falls at the rate $R' = -\lambda R$, so
#
# $$
# R_{i+1}(t) = \exp\left( -\int_0^t \lambda_{i+1}(u)\,du \right). \tag{3}
# $$
#
# The cycle ends when $R_{i+1}(T_{i+1}) = R_f$, which is the paper's (4). Take logarithms, and use (A)
# or (B) for the integral:
#
# $$
# -\ln R_f = B_i\,\bigl[ H(A_i + T_{i+1}) - H(A_i) \bigr]. \tag{5}
# $$
#
# The right side is the expected number of failures in the cycle, so the policy gives each cycle the
# same risk. It rises with $T_{i+1}$, so there is one root. For a Weibull lifetime,
# $H(t) = (t / \eta)^\beta$ with scale $\eta$ and shape $\beta$, the root is
#
# $$
# T_{i+1} = \eta \left[ \left( \frac{A_i}{\eta} \right)^{\beta} - \frac{\ln R_f}{B_i} \right]^{1/\beta} - A_i,
# \tag{C}
# $$
#
# starting from $A_0 = 0$ and $B_0 = 1$. Say that $\eta = 100$, $\beta = 2$ and $-\ln R_f = 0.25$. Then $T_1 = 50$. The PM leaves
# $A_1 = 5$, so $T_2 = 100 \sqrt{0.05^2 + 0.25} - 5 = 45.2$. Other lifetimes get a root finder. The paper then rounds down,
#
# $$
# T_i \leftarrow \lfloor T_i \rfloor, \tag{20}
# $$
#
# and the rounded length goes into the next cycle. `floor_cycles=False` turns this off. A cycle that
# floors to zero raises an error, since the work would never be done. A machine whose hazard does not
# rise gets no PM at all; that rule is ours.
#
# `cycle_lengths` implements (5) and (20). Below are the first nine cycles of one machine, and then a table of their lengths
# under both readings of the wear. We check them without (A), (B) or (C): we nest the hazard functions as (2) says, integrate
# them numerically, and see that the threshold is crossed within one unit of time after each length.

# %%
flowshop.cycle_lengths(problem, machine.name, 9)


# %% tags=["hide-input"]
def after_pm(hazard: Callable, i: int, length: float) -> Callable:
    return lambda t: (1 + 0.1 * (i - 1)) * hazard(t + 0.1 * length)


lengths = {}
for reading, accumulate in {"(A), as printed": True, "(B), as in the tables": False}.items():
    lengths[reading] = flowshop.cycle_lengths(
        replace(problem, accumulate=accumulate), machine.name, 9
    )
    new = hazard = machine.lifetime.hazard
    for i, length in enumerate(lengths[reading], 1):
        at, past = (np.exp(-integrate.quad(hazard, 0, t)[0]) for t in (length, length + 1))
        assert at >= machine.threshold > past
        hazard = after_pm(hazard if accumulate else new, i, length)
notebook.table(pd.DataFrame(lengths, pd.RangeIndex(1, 10, name="Length of cycle")).T, decimals=0)

# %% [markdown]
# ## When to replace
#
# As the cycles shorten, each PM buys less work. A replacement makes the machine new, and the cycles
# start again from $T_1$. The paper prices a life of $N$ cycles per unit of time as
#
# $$
# \mathit{cr}(N) = \frac{N \cdot \mathit{PMC} + \mathit{RC}}{\sum_{i=1}^N T_i + N \cdot \mathit{PMT}} \tag{1}
# $$
#
# and replaces the machine where that is least. (A life whose last stop is the replacement has only
# $N - 1$ PMs, and takes $\mathit{RT}$ as well. We keep (1) as printed.)
#
# One more cycle adds $\mathit{PMC}$ to the numerator and $T_{N+1} + \mathit{PMT}$ to the denominator.
# A ratio rises exactly when the ratio of the additions is above it, so the life ends at the first $N$
# with
#
# $$
# \frac{\mathit{PMC}}{T_{N+1} + \mathit{PMT}} > \mathit{cr}(N). \tag{D}
# $$
#
# While the cycles keep shortening, the left side keeps growing and $\mathit{cr}$ never falls again.
# The library applies (D), unless `cycles_per_life` is given. We check it against the least of (1),
# with one job so long that every machine is replaced. The table gives each machine's best life by this rule. The paper's own
# tables replace M5 sooner, after nine cycles, and our copy of its example follows them.

# %% tags=["hide-input"]
by_eq1 = replace(problem, machines=[replace(m, cycles_per_life=None) for m in problem.machines])
endless = replace(by_eq1, jobs=[flowshop.Job("Long", [9000] * 5)], objective="makespan")
lives = {}
for table in flowshop.evaluate(endless, ["Long"]).plan.timetables:
    rates = flowshop.life_cost_rates(by_eq1, table.machine, 100)
    first = [stop.kind for stop in table.stops].index("replacement") + 1
    assert first == np.argmin(rates) + 1
    lives[table.machine] = {
        "Cycles in a life": f"{first}",
        "Cost per unit of time": f"{min(rates):.3f}",
    }
notebook.table(pd.DataFrame(lives))

# %% [markdown]
# ## The timetable
#
# A machine's *service time* $\mathit{wt}$ is the work that it has done. Each job adds its time $\mathit{it}_m$ on that machine, or
# the part of it that fits before a stop:
#
# $$
# \mathit{wt} \leftarrow \mathit{wt} + \begin{cases}
# \mathit{it}_m & \text{if job } m \text{ ends in this cycle,} \cr
# \overline{\mathit{it}}_m & \text{its finished part, otherwise.}
# \end{cases} \tag{6}
# $$
#
# So the stops fall due at the service times $T_1$, $T_1 + T_2$, and so on. The paper's tables show
# three further rules. An interrupted job resumes after the stop. A stop that falls due just as a job
# ends starts then, and does not delay that job. No stop follows the last job.
#
# The paper gives the completion time of the $m$-th job as the work so far plus the durations $t_r$ of
# the stops so far:
#
# $$
# t_{cm} = \sum_{r} t_r + \sum_{m' \le m} \mathit{it}_{m'}. \tag{7}
# $$
#
# That holds on the first machine, which never waits. Further down the line a machine may stand idle
# until the job arrives, and the paper's tables include this. So we split the time on machine $k$ into busy and idle:
#
# - $F_{mk}$ is its busy time up to the end of job $m$, the right side of (7).
# - $G_{mk}$ is the same, with a stop that falls due just as job $m$ ends. $G_{0k} = 0$.
# - $U_{mk}$ is its idle time up to the start of job $m$, and $C_{mk}$ the time at which that job leaves it.
#
# The machine is free for job $m$ at $G_{m-1,k} + U_{m-1,k}$. The job arrives at $C_{m,k-1}$, and starts at the later of the
# two. Taking the busy time $G_{m-1,k}$ off that start leaves the new idle time:
#
# $$
# U_{mk} = \max\bigl( U_{m-1,k},\; C_{m,k-1} - G_{m-1,k} \bigr), \qquad C_{mk} = F_{mk} + U_{mk}, \tag{E}
# $$
#
# from $U_{0k} = C_{m0} = 0$. For example, a machine that has been busy for 30 and idle for 5 is free at 35. If the next job arrives at
# 42, the idle time becomes $\max(5, 42 - 30) = 12$. On the last machine, $C_{mk}$ is $t_{cm}$. In our version a job with
# time 0 passes the machine by without queueing.
#
# `evaluate` implements (E). We check it on a random sequence by working through each job one unit of
# time after another.

# %%
jobs = [problem.jobs[m] for m in np.random.default_rng(seed).permutation(len(problem.jobs))]
result = flowshop.evaluate(problem, [job.name for job in jobs])

# %% tags=["hide-input"]
ends, stop_costs = dict.fromkeys(jobs, 0), 0
for k, station in enumerate(problem.machines):
    cycles = flowshop.cycle_lengths(problem, station.name, 20)
    clock, cycle, worked, to_do = 0, 0, 0, sum(job.times[k] for job in jobs)
    for job in jobs:
        clock = max(clock, ends[job])
        for _ in range(int(job.times[k])):
            clock, worked, to_do = clock + 1, worked + 1, to_do - 1
            ends[job] = clock
            if worked == cycles[cycle] and to_do:
                worn_out = cycle + 1 == station.cycles_per_life
                clock += station.replacement_duration if worn_out else station.pm_duration
                stop_costs += station.replacement_cost if worn_out else station.pm_cost
                cycle, worked = 0 if worn_out else cycle + 1, 0

assert [delivery.end for delivery in result.plan.deliveries] == list(ends.values())
page.figure(
    plots.flowshop.gantt(result),
    alt="A Gantt chart of the ten jobs in a random order, with long gaps on the later machines.",
    caption="A random sequence. Each machine has the same stops as under any other; only the "
    "gaps and the jobs that are interrupted change.",
)

# %% [markdown]
# ## The profit
#
# A job's *tardiness* is the time by which it misses its due date,
#
# $$
# \theta_m = \max(0,\; t_{cm} - \mathit{dt}_m), \tag{8}
# $$
#
# and with $\mathit{cp}_r$ the cost of stop $r$,
# the profit is
#
# $$
# I_{\text{total}} = \sum_{m,k} \mathit{it}_{mk}\,(\mathit{pv}_m - \mathit{pc}_m) - \sum_r \mathit{cp}_r
# - \sum_m \theta_m\,\mathit{dc}_m. \tag{9}
# $$
#
# The first term is the *margin*: what the jobs are worth, less the cost of processing them. The second is the cost of the
# stops, and the third the penalty for tardiness. The table gives these terms for the random sequence above, with costs as
# negative numbers. A poor sequence can lose more in penalties than the jobs earn.

# %% tags=["hide-input"]
margin = sum(sum(job.times) * (job.unit_value - job.unit_cost) for job in jobs)
penalty = sum(job.tardiness_cost * max(0, ends[job] - job.due) for job in jobs)
assert result.objective == margin - stop_costs - penalty
terms = pd.DataFrame([{**result.breakdown, "profit": result.objective}])
notebook.table(terms.rename(columns={"pm": "PM"}).map("{:,.0f}".format), index=False)

# %% [markdown]
# A machine's total work is the same in any order, and so are its stops. Only the last term of (9)
# depends on the sequence: the problem is to minimise weighted tardiness. With
# `objective="makespan"` the library minimises the *makespan*, the latest $t_{cm}$, instead.
#
# **The periodic policy** repeats $T_1$ and never replaces a machine. Its (10), (11) and (12) are (7),
# (8) and (9) with those stops; `policy="periodic"` selects it. The paper calls its PM perfect. We take that for the
# planner's assumption, and let the machines wear as under the other policy; the
# [reproduction](reproduction.ipynb) gives the reasons.
#
# ## The paper's searches
#
# The *immune clonal selection algorithm* (ICSA), after [de Castro and Von Zuben (2002)](#References), keeps a population of sequences. It copies the good
# ones, varies the copies, and favours sequences that are unlike the rest. Its terms come from the immune system:
# a copy is a *clone*, and the quality of a sequence is its *affinity*. That is its profit $p$, scaled so that the worst of the
# population has 0 and the best has 1:
#
# $$
# \mathit{aff} = \frac{p - \min p}{\max p - \min p}. \tag{13}
# $$
#
# To keep the population varied, ICSA measures how alike two sequences are. At each position, a job has the frequency $\mathit{hk} = 1$ if both have it there,
# and $\tfrac12$ if one does. The entropy of the position sums
#
# $$
# \mathit{HK} = -\mathit{hk} \ln \mathit{hk} \tag{14}
# $$
#
# over its jobs, which gives 0 where the two agree and $\ln 2$ where they differ. With
# $\overline{\mathit{HK}}$ the mean over the positions, their *similarity* is
#
# $$
# \mathit{ayy} = \frac{1}{1 + \overline{\mathit{HK}}}, \tag{15}
# $$
#
# so two sequences that differ in half of their positions have $\mathit{ayy} = 1 / (1 + 0.347) = 0.74$. They count as *alike* above a
# radius $\mathit{Cir}$, and a sequence's *density* is the share of the population that is like it:
#
# $$
# \mathit{density} = \frac{\#\{\text{sequences with } \mathit{ayy} > \mathit{Cir}\}}{\text{population size}}. \tag{16}
# $$
#
# Each sequence $s$ chosen for cloning gets its share of $\mathit{Cn}$ copies in all,
#
# $$
# \mathit{Cn}_s = \operatorname{round}\left( \mathit{Cn}\,\frac{\mathit{aff}_s}{\sum \mathit{aff}} \right). \tag{17}
# $$
#
# The clones are then mixed in pairs (*recombination*) and changed at random (*mutation*). The next population takes the
# sequences with the highest *incentive*, which rewards affinity and holds back those in a crowd:
#
# $$
# \mathit{act} = \mathit{aff} \cdot e^{-\mathit{density} / \mathit{Ip}}. \tag{18}
# $$
#
# The setting $\mathit{Ip}$ says how little density counts. At the paper's $\mathit{Ip} = 100$ the second factor is above 0.99, so density does little more than
# break ties.
#
# The paper compares ICSA with a *genetic algorithm* (GA). That draws parents with a chance that rises with their profit
# (*roulette*), recombines each pair, and mutates some of the children.
# `solve` runs either, with `method="icsa"` or `"ga"`; the classes `ICSA` and `GA` hold their settings.
#
# The paper's description leaves the points below open, so we had to choose. None of our defaults is fitted to its results.
# The symbols are the paper's names for its settings, whose values are in Table 5 of the [reproduction](reproduction.ipynb).
#
# | Open point | Our choice |
# |---|---|
# | How (14) is taken over positions | The mean. A sum would make only identical sequences alike at $\mathit{Cir} = 0.7$. |
# | The use of the selection rate $\mathit{Ps}$ | That share of the population, the best, is cloned. |
# | Recombination | The clones of the better half are paired in order with those of the worse, with chance $\mathit{Pre}$. Each keeps the part between two random cuts, and takes the other jobs in its mate's order, from just after that part. Fig. 6 of the reproduction shows an example. |
# | Mutation | Exchange, inversion and shift in turn, each with its chance, at two random positions. |
# | Whether a mutant stays | Unless it is worse, as the paper says of recombination. |
# | The use of the suppression rate $\mathit{Pd}$ | A clone that is like a better clone is dropped with that chance. |
# | Which population the clones join in Step 9 | The current one. The paper names the initial population; the *literal* ICSA, `ICSA(merge_with_first=True, suppression=1)`, goes back to that in every iteration, and drops every clone that is like a better one. |
# | How many sequences survive an iteration | As many as the population has. Of those, the $\mathit{Ar}$ sequences with the lowest incentives give way to random ones. |
# | The GA's roulette | In proportion to (13), since a profit can be negative. |
# | The GA's operators | ICSA's recombination, and one exchange in a child with chance 0.05. |
# | Whether the GA keeps its best | It does not, as none is mentioned; `GA(elites=1)`, the *elitist* GA, does. Both report the best seen. |
# | What counts as an evaluation | Each sequence that is drawn, recombined or mutated. |

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (2), (19), (A), (B), (20) | [`_wear`](../../src/prodmaint/flowshop/_cycles.py#_wear) |
# | (3), (5), (C) | [`time_to_expect`](../../src/prodmaint/lifetimes/_distributions.py#time_to_expect), which solves (5) for the length |
# | (1) | [`_rate`](../../src/prodmaint/flowshop/_cycles.py#_rate), which [`life_cost_rates`](../../src/prodmaint/flowshop/_cycles.py#life_cost_rates) applies to each $N$ |
# | (D) | [`life`](../../src/prodmaint/flowshop/_cycles.py#life) |
# | (6) | [`passage`](../../src/prodmaint/flowshop/_passage.py#passage), which adds up the work and finds the stops in it |
# | (7), (E) | [`Passage.advance`](../../src/prodmaint/flowshop/_passage.py#Passage.advance) |
# | (8) | [`_delivery`](../../src/prodmaint/flowshop/_evaluate.py#_delivery) |
# | (9) | [`result_of`](../../src/prodmaint/flowshop/_evaluate.py#result_of), in which `model.fixed` holds the first two terms |
# | (13) | [`affinities`](../../src/prodmaint/flowshop/_evolution/operators.py#affinities), which is written for costs, so that the least is best |
# | (14), (15) | [`count_alike`](../../src/prodmaint/flowshop/_evolution/operators.py#count_alike), which turns them into a limit on the positions that differ |
# | (16), (17), (18) | [`clonal_selection`](../../src/prodmaint/flowshop/_evolution/algorithms.py#clonal_selection) |

# %% [markdown]
# ## References
#
# - Chen, X., Xiao, L., Zhang, X., Xiao, W., Li, J. (2015). An Integrated Model of Production Scheduling and Maintenance Planning under Imperfect Preventive Maintenance. *Eksploatacja i Niezawodnosc – Maintenance and Reliability*, 17, 70–79.
# - de Castro, L. N., Von Zuben, F. J. (2002). Learning and optimization using the clonal selection principle. *IEEE Transactions on Evolutionary Computation*, 6, 239–251. <https://doi.org/10.1109/TEVC.2002.1011539>
# - Malik, M. A. K. (1979). Reliable preventive maintenance scheduling. *AIIE Transactions*, 11, 221–228.
# - Nakagawa, T. (1988). Sequential imperfect preventive maintenance policies. *IEEE Transactions on Reliability*, 37, 295–298.
