# %% [markdown]
# # Chen 2015: beyond the paper
#
# [Chen et al. (2015)](#References) search at random, so they cannot know whether a better sequence exists. Here we
# prove that none does, solve larger shops, put a price on the reliability that their policy buys, and let the shop go on after its last job. The symbols and
# Eqs. (A) to (E) are those of the [model](model.ipynb).

# %% tags=["parameters"]
seed = 0  # the first seed of the random shops and of the searches; a whole number from 0 up
shops = 10  # random shops of each size; a whole number from 1 up
# their numbers of jobs, on five machines; a list of rising whole numbers from 2 to 100
sizes = [10, 13, 20, 50]

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    seed=Number(0, 0, whole=True),
    shops=Number(10, 1, whole=True),
    sizes=Number([10, 13, 20, 50], 2, 100, whole=True),
)
page.announce()

# %%
import math
from dataclasses import replace

import pandas as pd

from prodmaint import flowshop, notebook, plots
from prodmaint.papers import chen2015 as paper

problems = {policy: paper.example(policy) for policy in ("aperiodic", "periodic")}

# %% [markdown]
# ## Branch and bound
#
# Ten jobs have 3,628,800 sequences. *Branch and bound* ([Ignall and Schrage (1965)](#References)) builds them from the front, one job at a time,
# and drops a *partial sequence* as soon as it can show that none of its completions is worth trying. Only the tardiness cost depends on the
# sequence, so that is what we minimise.
#
# In Eq. (E) of the [model](model.ipynb), the busy times $F$ and $G$ depend on the work that a machine has done, and so on the *set* of jobs
# done but not on their order. All that a partial sequence hands on is therefore that set, its tardiness cost $Z$ so far, and each machine's idle time $U_k$.
# There are two ways to drop it.
#
# ### Dominance
#
# Let a second partial sequence have the same set, with cost $Z'$ and idle times $U'_k$. The first lags behind it by at most
# $\Delta = \max(0, \max_k (U_k - U'_k))$. Eq. (E) has only sums and maxima, and neither can enlarge a lag. So if both go on with the same jobs,
# none ends more than $\Delta$ later after the first. With $W$ the sum of $\mathit{dc}_m$ over the jobs left, that costs at most $W \Delta$. The second
# partial sequence is *dominated*, and can be dropped, if
#
# $$
# Z + W \Delta \le Z'. \tag{F}
# $$
#
# **Example.** Take $Z = 100$ with idle times $(0, 6)$, and $Z' = 300$ with $(0, 3)$. Then $\Delta = 3$. If the jobs left cost $W = 50$ for each
# unit of delay, then $100 + 150 \le 300$, and the second partial sequence is dropped.
#
# ### Lower bounds
#
# A *lower bound* is a cost that no completion can beat. If it is no lower than the best sequence so far, the partial sequence is dropped.
#
# No job can end sooner than if it went next and met no further stop. That gives each job left a least tardiness $\underline\theta_m$, and the first bound
# $Z + \sum_m \mathit{dc}_m \underline\theta_m$. But the jobs cannot all go next. So look at one machine $k$, and let $q_{mk}$ be the time that job $m$ needs on the
# machines after it.
#
# *Some job is last.* The machine's whole busy time $\Omega_k$ is the same in any order. So its last job leaves the line no sooner than $\Omega_k + U_k + q_{mk}$.
# We do not know which job that is, and take the one for which it adds least:
#
# $$
# \min_m \; \mathit{dc}_m \bigl( \max(0,\; \Omega_k + U_k + q_{mk} - \mathit{dt}_m) - \underline\theta_m \bigr). \tag{G}
# $$
#
# *The jobs must queue.* Choose any of the jobs left, and let only those use the machine, from the time that it is free. If job $m$ is then done at $e_m$, they add at least
#
# $$
# \sum_m \mathit{dc}_m \bigl( e_m + q_{mk} - \mathit{dt}_m - \underline\theta_m \bigr), \tag{H}
# $$
#
# in the order that makes this sum least. Putting $m$ just before $m'$ delays $m'$ at a cost of $\mathit{dc}_{m'} \mathit{it}_{mk}$, and the other way round
# costs $\mathit{dc}_m \mathit{it}_{m'k}$. So that order is by falling $\mathit{dc}_m / \mathit{it}_{mk}$, the rule of [Smith (1956)](#References). We choose each job whose term is positive.
#
# The bound adds the largest (G) or (H) of any machine to the first one.
#
# **Example.** On one machine, job A takes 4, is due at 4 and costs 1 for each unit late. Job B takes 2, is due at 2 and costs 3. Each would be on time if it went next, so
# the first bound is 0. But one of them ends at 6. That costs 2 for A and 12 for B, so (G) adds 2. The sequence B, A costs just that, and is proved best.
#
# ### The paper's example
#
# The search goes depth first: it finishes one partial sequence before it tries the next. Once the optimum is known, the same search lists the sequences that tie with it.
# The table has all of them, for both policies.

# %%
best = {policy: flowshop.solve(problem, method="exact") for policy, problem in problems.items()}

# %% tags=["hide-input"]
two = [
    flowshop.Job("A", [4], due=4, tardiness_cost=1),
    flowshop.Job("B", [2], due=2, tardiness_cost=3),
]
assert flowshop.solve(flowshop.Problem(two, [flowshop.Machine("M")])).breakdown["tardiness"] == -2

ties = [
    (policy, best[policy].status, best[policy].objective, " ".join(sequence))
    for policy, problem in problems.items()
    for sequence in sorted(flowshop.optimal_sequences(problem))
]
notebook.table(
    pd.DataFrame(ties, columns=["policy", "status", "profit", "sequence"]), 0, index=False
)

# %% [markdown]
# Both of the paper's profits are optimal, and it names every sequence that attains them.
#
# ## Larger shops
#
# The proof's effort grows exponentially with the jobs. For large shops we have three searches, which prove nothing but are quick. `method="auto"` tries for a proof on up to
# 20 jobs, and otherwise lets them take turns. [How the solvers search](../../book/solvers.md) has their order and settings, and the [benchmarks](../../book/benchmarks.md) their
# results on public shops. A first reading can skip their details, and go on to [the comparison](#Beside-the-paper's-searches).
#
# ### Iterated greedy
#
# This method is that of [Ruiz and Stützle (2007)](#References). Its one operation is *insertion*, as in [Nawaz et al. (1983)](#References): try a job at every place in a sequence, and leave it at the cheapest.
# To insert B into AC, it prices BAC, ABC and ACB. Each round has three steps:
#
# 1. Take a few random jobs out, and insert each again.
# 2. Take out and insert each job in turn, until none gains.
# 3. Go on from the result if it is cheaper. If it is dearer by $\delta$, go on from it all the same with the chance
#
# $$
# e^{-\delta / \Theta}, \tag{I}
# $$
#
# where $\Theta$ is a setting called the temperature. A loss of $\Theta$ is accepted about one time in three, and one of $5\Theta$ hardly ever. That lets the search
# leave a sequence that no single insertion improves.
#
# ### Beam search
#
# In a shop of hundreds of jobs, one round of insertions takes long. A *beam search* builds many sequences at once instead, a job at a time. It extends each unfinished
# sequence by each job that is left, ranks all of these, and keeps the best few. Everything depends on the rank.
#
# **For the makespan** we follow [Libralesso et al. (2022)](#References). A sequence grows from both ends towards the middle, each
# time at the end that leaves fewer extensions worth having. No machine can finish before it has done its work, made its stops, and
# stood idle for as long as it has at both ends so far. That gives a lower bound, by which we rank. Early on the bound says little, so
# the rank also counts the share of their time that the machines have stood idle, and counts it less as the sequence fills. The stops
# are our addition. They fall due by operating time, so those at the back are known before the middle is chosen.
#
# **For tardiness** a sequence grows from the front. Its rank has three parts: the cost so far, a price for idle time as in
# [Fernandez-Viagas et al. (2018)](#References), and an estimate of what each job that is left will cost.
#
# That estimate is ours. Take the best known sequence, and pretend that its first, second and later places always end at the times
# at which they do now. Choosing a sequence is then an *assignment problem*, of jobs to places, and its dual gives each place a price.
# A job that is left is charged the least that any later place would cost it, net of that price. So a job that is cheap now and dear
# later is taken first.
#
# ### Simulated annealing
#
# *Simulated annealing* ([Kirkpatrick et al. (1983)](#References)) swaps two jobs or moves one, accepts a loss by (I), and lowers $\Theta$ as it goes. Long moves matter most, since they decide which jobs are late,
# but they take the longest to value. Three devices make that quick.
#
# **Sweeping.** The search *sweeps* from the back of the sequence to the front, and tries only moves that end where the sweep stands. Behind that place every job has the same set of jobs ahead as before, and so meets the same stops. Let $\ell_{km}$
# be the longest path of operations and stops from machine $k$ at that place to the end of job $m$. If the machines come free there at the times $f$, the jobs behind cost
#
# $$
# c(f) = \sum_m \mathit{dc}_m \max\bigl(0,\; \max_k (f_k + \ell_{km}) - \mathit{dt}_m\bigr).
# $$
#
# No move changes $\ell$, so the jobs behind need not be scheduled again. As the sweep steps back, $\ell$ is updated for one more job.
#
# **Many moves at once.** Sixteen moves with neighbouring starts pass the same jobs, so the processor values them side by side.
#
# **A quick bound.** The cost $c$ is built from sums and maxima, so it is convex, and lies above its tangent. For the times $f'$ after a move,
#
# $$
# c(f') \ge c(f) + \sum_k w_k\,(f'_k - f_k).
# $$
#
# Here $w_k$ sums the tardiness costs of the late jobs whose longest path starts on machine $k$, which makes $w$ a subgradient of $c$. We first draw the loss that each move may make, and work out $c$ only for those that the tangent does not rule out.
#
# ### Bounds for large shops
#
# The bounds (G) and (H) count few of a large shop's late jobs. Two others take their place, and are quick enough to come with every search of ours.
#
# Both start from one machine $k$, and add up three times that job $m$ cannot avoid: the time until the first job can reach that
# machine, the machine's work and stops up to and including job $m$, and the job's time $q_{mk}$ on the machines after it. To keep this
# simple, we replace the stops by a straight line that lies below their total duration, so that they only stretch the processing times.
#
# *An assignment.* In position $n$, that work is at least the job's own time and the $n - 1$ shortest times of the machine. The worst machine gives a least tardiness cost for each job in each position, and the cheapest
# assignment of jobs to positions is a bound. It suits shops with few jobs for each machine, and weakens as the shortest times become untypical.
#
# *A surrogate machine.* All machines take the jobs in the same order. So the mean of the inequalities of several machines holds too, and is that of a single machine with the mean times $\bar p_m$ and some due dates $\bar d_m$. Its one constraint
# is that it does one job at a time. Lagrangian relaxation ([Fisher (1981)](#References)) drops that, and lets each job rent the machine at a price $\mu(t) \ge 0$:
#
# $$
# \sum_m \min_{\bar p_m \le e \le P} \Bigl[ \mathit{dc}_m \max(0, e - \bar d_m) + \int_{e - \bar p_m}^{e} \mu(t)\,dt \Bigr] - \int_0^P \mu(t)\,dt.
# $$
#
# Here $P$ is the sum of the mean times. A real sequence rents each moment once, so its rents cancel the last term, and this is a bound for any prices. A subgradient method raises it. We try the busiest 1, 2, 4, … machines, and keep the best.
# Neither bound sees the idle time between jobs. Given a time limit, the search spends up to a tenth of it on the next two steps, which see some of it.
#
# ### Prices for the machines' time
#
# A *time-indexed* relaxation keeps the machines apart. Each has its own price $\mu_k(t) \ge 0$, and a job pays rent for the time that it is worked on. In a real timetable the
# machines earn just what the jobs pay, so its tardiness cost is the jobs' tardiness and rent, less the machines' income. Now let each job choose its times as if it were alone, and each machine its own. The jobs can
# only pay less, and the machines only earn more. So for any prices, a lower bound is
#
# $$
# \sum_m v_m(0) - \sum_k Y_k(0, 0).
# $$
#
# **A job** passes down the line from time $t$ on, and may wait before any machine. With $e_k$ the end of its operation on machine $k$, and $K$ the last machine, it pays at least
#
# $$
# v_m(t) = \min_{e_0 = t,\;\; e_k \ge e_{k-1} + \mathit{it}_{mk}} \Bigl[ \mathit{dc}_m \max(0, e_K - \mathit{dt}_m) + \sum_k \int_{e_k - \mathit{it}_{mk}}^{e_k} \mu_k(s)\,ds \Bigr].
# $$
#
# **A machine** whose busy time is $G$ at time $t$ can still earn $Y_k(t, G)$. At each moment it either stands idle or lets $G$ run on. It then earns $\mu_k(t)$, unless $G$ lies in a stop. So every stop counts
# where it falls, with no straight line. Both $v$ and $Y$ are shortest or longest paths on a grid of time, which dynamic programming finds.
#
# **Example.** Take the two jobs of [above](#Lower-bounds), and a price of 1 until time 4, and of 0 after it. B starts at once, and pays 2. A pays 4 for any start up to time 4, since each unit of waiting saves 1 in
# rent and costs 1 in tardiness. The machine earns 4. The bound is $2 + 4 - 4 = 2$, which is the optimum.
#
# A subgradient method raises the prices where the jobs ask for more time than a machine offers, and lowers them elsewhere. Two details keep the bound a proof.
#
# - *A stop can split an operation*, while $v$ rents it in one piece. Within the time that the operation lasts, the cheapest moments lie together unless the price has a peak there. Then one piece costs no more than
#   the real pieces do. So we cut off every peak that is narrower than the machine's longest operation with its stops.
# - *The grid rounds.* We round down the time that a job has waited in all, and that a machine has stood idle, but never a processing time. Errors then do not add up along the line: no work moves by more than a cell. So we let the machine earn
#   the highest price of each cell and its two neighbours.
#
# ### A search by layers
#
# The same prices bound every completion of a partial sequence. If it has cost $Z$, and leaves machine $k$ free at time $f_k$ with the busy time $G_k$, none costs less than
#
# $$
# Z + \sum_{m \text{ left}} v_m(f_1) - \sum_k Y_k(f_k, G_k).
# $$
#
# A job that skips the first machine counts with $v_m(0)$. The bound is read from tables, and rises with each wait that the partial sequence has caused. In the example, A first gives $0 + 12 - 0 = 12$, and B first gives $0 + 4 - 2 = 2$.
#
# A *layer* holds the partial sequences of one length. We build each layer from the one before, which is dynamic programming over the sets of jobs done. All orders of a set then meet at once, so
# (F) drops each one that is dominated. Depth first, many of them are explored before the order that dominates them is found. We also drop each partial sequence whose bound, by the prices or by (G) and (H), reaches a *cutoff*.
#
# The cutoff starts at the cost of the best known sequence. Where a layer would be wider than we allow, we lower it until the layer fits. Whatever has been dropped then costs at least the last cutoff, or is no better than
# something kept. So a pass ends either with the optimum, or with that cutoff as a lower bound. We repeat it, about four times as wide, while time and memory last. For the makespan there are no prices, and only the machines' busy and idle times count.
#
# This often proves a shop of 20 jobs in seconds, and `method="exact"` turns to it when depth first does not end soon. In a large shop it gets through only the first few jobs, where it finds the idle time of a line that is filling.
# The waits of later jobs stay unseen. So a wide gap there, above all where few jobs are late, may say more about the bound than about the plan. The [benchmarks](../../book/benchmark-details.md) have the gaps.
#
# ### Beside the paper's searches
#
# How do the paper's searches fare as the shop grows? We draw random shops with the example's machines. The paper leaves steps of ICSA and of the
# GA open, so these are [our versions](model.ipynb#The-paper's-searches) of them. ICSA has its 150 iterations.
# Iterated greedy, the plain GA and the elitist GA, which keeps its best sequence, may each price as many sequences as ICSA does.
#
# We compare the tardiness cost, the one part of the profit that a search can change. The table says by how many per cent each search
# exceeds a yardstick: the median over the shops, and in brackets the largest excess. Up to 15 jobs the yardstick is the proved optimum.
# Beyond that it is the best sequence found, with the help of a longer run of iterated greedy.

# %% tags=["hide-input"]
rows, courses, longer = [], {}, []
for jobs in sizes:
    for number in range(seed, seed + shops):
        shop = paper.random_shop(jobs, 5, number)
        icsa = flowshop.solve(shop, method="icsa", seed=number)
        effort = icsa.plan.convergence.evaluations
        courses = {
            "Iterated greedy": flowshop.solve(
                shop, method="greedy", seed=number, evaluations=effort
            ),
            "ICSA": icsa,
            "GA": flowshop.solve(shop, method="ga", seed=number, evaluations=effort),
            "Elitist GA": flowshop.solve(
                shop, method=flowshop.GA(elites=1), seed=number, evaluations=effort
            ),
        }
        # A proof for 20 jobs can take minutes.
        method = "exact" if jobs <= 15 else "greedy"
        reference = flowshop.solve(shop, method=method, seed=number, iterations=500)
        costs = {name: -result.breakdown["tardiness"] for name, result in courses.items()}
        least = min(-reference.breakdown["tardiness"], *costs.values())
        beside = "the optimum" if reference.status == "optimal" else "the best found"
        # A small shop may have no late job, and then any cost at all is infinitely more.
        excess = {
            name: 100 * (cost / least - 1) if least else math.inf if cost else 0
            for name, cost in costs.items()
        }
        rows.append({"jobs": jobs, "% above": beside} | excess)
        if jobs == sizes[-1] and len(longer) < 6 and least:
            patient = flowshop.solve(shop, method="icsa", seed=number, iterations=1_500)
            cost = -patient.breakdown["tardiness"]
            longer.append({150: excess["ICSA"], 1_500: 100 * max(cost / least - 1, 0)})

groups = pd.DataFrame(rows).groupby(["jobs", "% above"])
gaps = groups.median()
shown = gaps.map("{:.1f}".format) + groups.max().map(" ({:.1f})".format)
notebook.table(shown.reset_index(), index=False)

# %% tags=["remove-input"]
notebook.say(f"""
    At {sizes[-1]} jobs our version of ICSA typically pays
    {gaps["ICSA"].iloc[-1]:.0f} % more than the best sequence found, and iterated greedy
    {gaps["Iterated greedy"].iloc[-1]:.0f} % more with as many evaluations.
""")
if longer:
    by_effort = pd.DataFrame(longer).median()
    notebook.say(f"""
        The paper chose its 150 iterations for ten jobs. With 1,500, the median over
        {len(longer)} of the largest shops goes from {by_effort[150]:.0f} to
        {by_effort[1_500]:.0f} %. The gap also depends on how tight the due dates are, as the
        [maps](../guide/conclusions.ipynb#Chen-2015) show.
    """)
page.remark("""
    At the paper's size ICSA and the elitist GA typically reach the optimum, but not always. They
    fall behind as the shop grows.
""")

# %% tags=["hide-input"]
page.figure(
    plots.flowshop.convergence(courses),
    alt="Four rising step curves of profit against evaluations. Iterated greedy ends highest.",
    caption="Each search's progress on the last and largest shop. An evaluation is the pricing of "
    "one sequence. The profit is negative while the penalties for tardiness exceed the margin.",
    remark="Iterated greedy gains most in one leap, when it has inserted each job once.",
)


# %% [markdown]
# ## What is reliability worth?
#
# The periodic policy earns more because it stops less, and failures are free in the paper's model.
# Under minimal repair, the expected number of failures in a cycle is the integral of its hazard. For a
# machine that works for $u_i$ in cycle $i$, which is $T_i$ in all but the last, the total is
#
# $$
# E = \sum_i B_{i-1} \bigl[ H(A_{i-1} + u_i) - H(A_{i-1}) \bigr]. \tag{J}
# $$
#
# The machines wear alike under both policies, as in the paper's Table 13. Like the stops, $E$ does not
# depend on the sequence. So a cost $c$ for each failure leaves both best sequences as they are, and
# with $E$ summed over the line, the aperiodic policy wins when
#
# $$
# c > \frac{I_{\text{periodic}} - I_{\text{aperiodic}}}{E_{\text{periodic}} - E_{\text{aperiodic}}}.
# $$
#
# Here $I$ is a policy's greatest profit, by Eq. (9). We call the right side the *break-even cost*. The table gives the expected failures $E$ on the paper's example, for each machine
# and for the whole line.


# %% tags=["hide-input"]
def break_even(aperiodic: flowshop.Problem) -> dict[str, float]:
    careful = flowshop.solve(aperiodic)
    regular = flowshop.solve(replace(aperiodic, policy="periodic"))
    forgone = regular.objective - careful.objective
    avoided = regular.plan.expected_failures - careful.plan.expected_failures
    return {"profit forgone": forgone, "failures avoided": avoided, "break-even": forgone / avoided}


failures = {
    policy: {table.machine: table.expected_failures for table in result.plan.timetables}
    | {"line": result.plan.expected_failures}
    for policy, result in best.items()
}
notebook.table(pd.DataFrame(failures).T)

turn = break_even(problems["aperiodic"])
replacements = [machine.replacement_cost for machine in problems["aperiodic"].machines]

# %% tags=["hide-input"]
notebook.figure(
    plots.flowshop.failure_costs(
        {"Periodic": best["periodic"], "Aperiodic": best["aperiodic"]}, most=2 * turn["break-even"]
    ),
    alt="A rising line for the aperiodic policy, which crosses the level line of the periodic one.",
    caption="Expected profit, net of failures, relative to the periodic policy's. The aperiodic "
    "policy wins to the right of the crossing.",
)

# %% tags=["remove-input"]
beside = notebook.versus(
    turn["break-even"], max(replacements), 0, "less than", "as much as", "more than"
)
notebook.say(f"""
    The aperiodic policy gives up {turn["profit forgone"]:.0f} in profit to avoid
    {turn["failures avoided"]:.2f} failures. It starts to win at **{turn["break-even"]:.0f} for
    each failure**, which is {beside} the {max(replacements):.0f} that the dearest replacement
    costs. Repairs still take no time here.
""")

# %% [markdown]
# ### Sensitivity
#
# The break-even cost rests on the two factors of wear, which are the paper's assumptions, and on our reading of its Eq. (2). In the
# example, a PM leaves a share of 0.1 of its cycle behind as age, and each further PM raises the hazard by 0.1. Each row changes one thing.

# %% tags=["hide-input"]
example = problems["aperiodic"]
variants = {
    "The example": example,
    "PM leaves no age": replace(example, age_reduction=0),
    "PM leaves a share of 0.3": replace(example, age_reduction=0.3),
    "Hazard rises by 0.05": replace(example, hazard_increase=0.05),
    "Hazard rises by 0.3": replace(example, hazard_increase=0.3),
    "Cycles not rounded down": replace(example, floor_cycles=False),
    "Eqs. 1 and 2 as printed": paper.example(as_stated=True),
}
sensitivity = pd.DataFrame({name: break_even(each) for name, each in variants.items()}).T
shown = {
    "Profit forgone": sensitivity["profit forgone"].map("{:,.0f}".format),
    "Failures avoided": sensitivity["failures avoided"],
    "Break-even cost of a failure": sensitivity["break-even"].map("{:,.0f}".format),
}
notebook.table(pd.DataFrame(shown), decimals=2)
low, high = sensitivity["break-even"].agg(["min", "max"])

# %% tags=["remove-input"]
notebook.say(f"""
    The break-even cost runs from {low:.0f} to {high:.0f} over these cases. It does not move
    steadily with the wear, because stops come whole, and one more can delay several late jobs.
""")

# %% [markdown]
# ## A shop that goes on
#
# The paper's profit ends with the last job, at the *horizon*. A real shop goes on, and a plan leaves it two things for which that profit does not pay:
# wear, and delay. With `tail="ongoing"` we charge for both. The charge is called the *tail*, and is no payment. None of this is in the paper.
#
# **Wear.** A machine repeats its life: $N$ cycles with $L = T_1 + \dots + T_N$ hours of work, $N - 1$ PMs and one replacement. So in the long run, $w$ hours of work cost
# $w / L$ of a life, whichever stops happen to fall within them. If those stops cost $C_w$, the charge for wear is
#
# $$
# \frac{w}{L} \bigl[ (N - 1)\,\mathit{PMC} + \mathit{RC} \bigr] - C_w. \tag{K}
# $$
#
# **Example.** A life has three cycles of 50 hours, a PM costs 10, and the replacement 100. Then 130 hours of work cost $130 / 150 \times 120 = 104$. Only two PMs
# fall within them, so the charge is 84. It is negative if the horizon pays for a replacement that earlier work has used up.
#
# In a simulation the repairs count in the same way, by Eq. (J). For the makespan, durations take the place of costs, on the busiest machine. A machine that is never replaced wears
# for ever, and has no steady rate. In place of its life we take its next cycles, over ten times the age by which a new one expects a failure, or over the horizon if that is longer.
#
# **Delay.** Time that a machine stands idle is lost to all later jobs. To price it, we put *typical jobs* behind the sequence. They have the mean times and the mean tardiness cost of the $n$ jobs
# that have not started, and repeat their due dates, one horizon later each time. There are $n$ of them, but a delay outlasts a short list, so that is repeated up to three times, for 12 jobs.
#
# A horizon is the busiest machine's work and stops, or the time in which $n - \sqrt n$ jobs fall due if that is longer. We take that pace from the middle half of the due dates. The $\sqrt n$ is a margin,
# since a few due dates say little, and it costs more to take a busy line for a slack one than the reverse.
#
# A few jobs also leave in doubt which machine is the bottleneck. So each of the $k$ busiest machines, five at most, gets a *scenario*. In it, its typical time is $\sqrt{k - 1}$ standard errors above its mean, and that of
# the other $k - 1$ is $1 / \sqrt{k - 1}$ below theirs. Over all scenarios, each machine then has the mean of its real jobs, with just that standard error. We chose these rules on other plants than the benchmark's.
#
# Let $Z_+(U)$ be the typical jobs' tardiness cost, or their makespan, behind a sequence that leaves the idle times $U$, as a mean over the scenarios. The charge for delay is
#
# $$
# Z_+(U) - Z_+(\underline U), \tag{L}
# $$
#
# where $\underline U$ has each machine wait only for the earliest job that could reach it. For the makespan, the busiest machine's work and stops plus (L) take the place of the last job's end,
# since the next jobs start while the line empties. Only (L) depends on the sequence. It is never negative, so a bound on the paper's tardiness cost still holds.
#
# **Example.** Job A is urgent, but the drill waits five hours for it. Within the horizon that is the cheaper order, by 2. It makes the typical jobs late.

# %%
jobs = [
    flowshop.Job("A", times=[5, 1], due=6, tardiness_cost=3),
    flowshop.Job("B", times=[1, 6], due=8, tardiness_cost=1),
]
line = [flowshop.Machine("saw"), flowshop.Machine("drill")]
going_on = flowshop.Problem(jobs, line, objective="tardiness", tail="ongoing")
parts = {
    " then ".join(order): flowshop.evaluate(going_on, order).breakdown
    for order in (["A", "B"], ["B", "A"])
}
notebook.table(pd.DataFrame(parts).T[["tardiness", "tail"]], decimals=0)

# %% [markdown]
# **The threshold.** On a short list of jobs, a low threshold pushes every stop past the horizon, and so looks cheapest. Under the ongoing tail, `best_threshold` therefore
# runs the same jobs from up to 40 states, which are spread evenly over each machine's life, and adds (K) to each. The mean is what such a list costs in the long run, lateness included.
# It takes each list to start on an empty line, so it underrates downtime in a shop whose backlog keeps growing.
#
# [The benchmarks](../../book/benchmarks.md) roll such plans forward. No tail can know the next orders, so one long plan that does remains better. The fairer yardstick is a policy
# that sees only the same jobs, but knows how later ones are drawn. (L) is cautious, and overrates what an order saves later. So an answer quotes only the saving within the horizon, where that is less.

# %% [markdown]
# ## From equations to code
#
# | Equation | Implemented in |
# |---|---|
# | (F) | [`_dominated`](../../src/prodmaint/flowshop/_branch_and_bound/kernels.py#_dominated) |
# | (G), (H) | [`bound`](../../src/prodmaint/flowshop/_branch_and_bound/kernels.py#bound) |
# | (I) | [`iterated_greedy`](../../src/prodmaint/flowshop/_iterated_greedy.py#iterated_greedy), which accepts a loss below $\Theta$ times an exponential draw; that has the same chance |
# | (J) | [`upkeep`](../../src/prodmaint/flowshop/_cycles.py#upkeep), in its last lines |
# | (K) | [`wear_charge`](../../src/prodmaint/flowshop/_long_run.py#wear_charge) |
# | (L) | [`Tail.charge`](../../src/prodmaint/flowshop/_tail.py#Tail.charge) |

# %% [markdown]
# ## References
#
# - Chen, X., Xiao, L., Zhang, X., Xiao, W., Li, J. (2015). An Integrated Model of Production Scheduling and Maintenance Planning under Imperfect Preventive Maintenance. *Eksploatacja i Niezawodnosc – Maintenance and Reliability*, 17, 70–79.
# - Fernandez-Viagas, V., Valente, J. M. S., Framinan, J. M. (2018). Iterated-greedy-based algorithms with beam search initialization for the permutation flowshop to minimise total tardiness. *Expert Systems with Applications*, 94, 58–69. <https://doi.org/10.1016/j.eswa.2017.10.050>
# - Fisher, M. L. (1981). The Lagrangian relaxation method for solving integer programming problems. *Management Science*, 27, 1–18. <https://doi.org/10.1287/mnsc.27.1.1>
# - Ignall, E., Schrage, L. (1965). Application of the branch and bound technique to some flow-shop scheduling problems. *Operations Research*, 13.
# - Kirkpatrick, S., Gelatt, C. D., Vecchi, M. P. (1983). Optimization by simulated annealing. *Science*, 220, 671–680. <https://doi.org/10.1126/science.220.4598.671>
# - Libralesso, L., Focke, P. A., Secardin, A., Jost, V. (2022). Iterative beam search algorithms for the permutation flowshop. *European Journal of Operational Research*, 301, 217–234. <https://doi.org/10.1016/j.ejor.2021.10.015>
# - Nawaz, M., Enscore, E. E., Ham, I. (1983). A heuristic algorithm for the m-machine, n-job flow-shop sequencing problem. *Omega*, 11, 91–95. <https://doi.org/10.1016/0305-0483(83)90088-9>
# - Ruiz, R., Stützle, T. (2007). A simple and effective iterated greedy algorithm for the permutation flowshop scheduling problem. *European Journal of Operational Research*, 177, 2033–2049. <https://doi.org/10.1016/j.ejor.2005.12.009>
# - Smith, W. E. (1956). Various optimizers for single-stage production. *Naval Research Logistics Quarterly*, 3, 59–66. <https://doi.org/10.1002/nav.3800030106>
