# %% [markdown]
# # Conclusions
#
# ## What joint planning is worth
#
# Most of what is credited to planning production and preventive maintenance (PM) together needs no joint model. Two planners get it by allowing for each other's averages, with simple
# rules. A joint model adds next to nothing on the typical lot-sizing plant and with opportunistic PM, a little in a flow shop whose repairs cost, and the most where a failure restarts
# a job. [The chapter before](joint_planning.ipynb) has the figures, and [a rule of thumb](joint_planning.ipynb#A-rule-of-thumb) for when to integrate.
#
# ## Five more questions
#
# Each paper tries its method on one example, or in one study, and what holds there need not hold elsewhere. So we put the five papers side by side,
# try each method on many more instances, and ask:
#
# 1. Where is a paper's method good enough, and where does its model's best plan beat a competent planner's?
# 2. Which of the papers' own conclusions hold?
# 3. How large are the gaps and the savings near the papers' examples?
# 4. What is left of the savings when the lifetimes must be estimated from records?
# 5. What did the papers leave for later?
#
# All the instances are ours, and are not a sample of industry. Every cost here is a mean; [When the machine really fails](real_failures.ipynb) has the
# spread around it. Each figure is one of [our findings](../../book/findings.md), and links to its id, interval and count.
#
# ## The five papers in brief
#
# If you have not read the chapters, these are the terms that this one uses.
#
# - **[Aghezzaf 2007](../aghezzaf2007/overview.ipynb): lot sizing.** One machine makes products in batches, or *lots*. The paper's *cyclic
#   calendar* has a PM every so many periods.
# - **[Zhou 2012](../zhou2012/overview.ipynb): opportunistic PM.** Components can share a stop between two jobs. Before each job, the paper's
#   method decides which of the PMs that fall due in it to *advance* to its start, and which to *postpone* to its end.
# - **[Chen 2015](../chen2015/overview.ipynb): a flow shop.** Jobs pass down a line of machines. The paper seeks the best sequence with a random
#   search, the immune clonal selection algorithm (ICSA), and compares that with a genetic algorithm (GA). It leaves several steps open, so every result here is of
#   [our version of ICSA](../chen2015/model.ipynb#The-paper's-searches).
# - **[Hoyningen 2015](../hoyningen2015/overview.ipynb): a single machine**, on which a failure starts a job again. The paper advises *first fit
#   decreasing* (FFD), which takes the longest job that fits before the next PM. It has three estimates of the PM interval, and advises the *third
#   estimate*, the only one that counts the work lost in a failure. An *order* is a list of jobs. The paper's Orders 1 to 7 are random draws that it
#   does not print, and its *Order 8* has fifty long jobs and fifty short ones. It describes a lifetime by its mean and its *coefficient of
#   variation* $c_v$, the standard deviation over the mean.
# - **[Zhou 2015](../zhou2015/overview.ipynb): a time window.** At every stop, all components whose PM is due within a *window* get it too. We have
#   only the first pages of this paper, so the model is *our completion* of it.

# %% tags=["parameters"]
good_enough = 5  # the largest gap that a map shows as blue, in per cent; a number from 0.1 to 100
seed = 0  # of the populations near the examples; a whole number from 0 up
histories = 100  # instances in each random population, each with its own failure records; a whole number from 6 up
# failures behind each estimated lifetime; a list of rising whole numbers from 5 to 1,000
sample_sizes = [10, 30, 100]

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    good_enough=Number(5, 0.1, 100),
    seed=Number(0, 0, whole=True),
    histories=Number(100, 6, whole=True),
    sample_sizes=Number([10, 30, 100], 5, 1000, whole=True),
)
page.announce()

# %% tags=["hide-input"]
from operator import attrgetter

import pandas as pd

from prodmaint import notebook, papers
from prodmaint.ledger import OwnFinding

# The maps take over half an hour, so they are always the recorded ones: see `prodmaint study`.
maps = papers.maps.recorded_study()
recorded = papers.findings.recorded()
# This study takes about twenty minutes, so it is run here only if the record is of other settings.
settings = {"seed": seed, "draws": histories, "sample_sizes": list(sample_sizes)}
study, found = papers.populations.recorded_study(), recorded
if study.settings != settings:
    study = papers.populations.study(**settings)
    found = {id: each for id, each in recorded.items() if each.study != "populations"}
    found |= papers.findings.of("populations", study)
LOTS, JOBS, LINE, WINDOW = "aghezzaf2007", "zhou2012", "chen2015", "zhou2015"
ORDER8, DRAWN = "hoyningen2015.order8", "hoyningen2015.drawn"
ESTIMATE = attrgetter("estimate")


def linked(finding: OwnFinding, words: str) -> str:
    """Link to a finding, unless it comes from a run that the ledger does not have."""
    if finding != recorded.get(finding.id):
        return words
    return f"[{words}](../../book/findings.md#{finding.id})"


def stated(finding: OwnFinding | None, decimals: int = 1, interval: bool = False) -> str:
    """Return a finding's estimate in words."""
    if finding is None:
        return "(too few to tell)"
    words = f"{finding.estimate:z.{decimals}f} %"
    if interval:
        low, high = finding.interval
        words += f" ({low:z.{decimals}f} to {high:z.{decimals}f})"
    return linked(finding, words)


def at_worst(findings: list[OwnFinding], decimals: int = 1) -> str:
    """Return the greatest value that any instance behind these findings has."""
    finding = max(findings, key=lambda each: each.extremes[1])
    return linked(finding, f"{finding.extremes[1]:z.{decimals}f} %")


def cells(start: str) -> list[OwnFinding]:
    """Return the findings of the maps whose ids go on like this."""
    return [each for id, each in found.items() if id.startswith(f"finding.maps.{start}")]


def cell(name: str, decimals: int = 1) -> str:
    return stated(found[f"finding.maps.{name}"], decimals, interval=True)


def span(findings: list[OwnFinding], decimals: int = 0) -> str:
    least, most = (stated(end(findings, key=ESTIMATE), decimals) for end in (min, max))
    return f"from {least} to {most}"


def near(population: str, key: str) -> OwnFinding | None:
    return found.get(f"finding.populations.{population}.{key}")


def describe(key: str, populations: list[str]) -> None:
    """Show each population's median, with its interval, and its mean and range."""
    rows = {}
    for name in populations:
        if median := near(name, key):
            rows[study.labels[name]] = {
                "Instances": median.n,
                "Median (%)": median.estimate,
                # Order 8's instances are the paper's whole design, and no sample.
                "Its interval (%)": "" if name == ORDER8 else median.span(median.interval),
                "Mean (%)": near(name, f"mean_{key}").estimate,
                "Least (%)": median.extremes[0],
                "Most (%)": median.extremes[1],
            }
    notebook.table(pd.DataFrame.from_dict(rows, orient="index"), decimals=1)


def show_maps(paper: str, measures: list[str], alt: str) -> None:
    """Show what each input moves, and the maps."""
    notebook.say("The table gives each input's effect. A map varies the two with the largest.")
    titles = {"gap": "Effect on the gap (%)", "allowance_saving": "Effect on the saving (%)"}
    effects = maps.effects(paper)[list(titles)].dropna(axis=1)
    notebook.table(effects.rename(columns=titles), decimals=0)
    page.figure(
        maps.figure([paper], measures, good_enough=good_enough),
        alt=alt,
        caption="Each cell has the median over its instances, and below it the 95 % interval.",
    )


# %% [markdown]
# ## Where each method is good enough, and where it beats an allowance
#
# We measure two things on each instance, both in per cent. The *gap* is how much more the method that the paper advises costs than the best plan. The *saving*
# is how much less the model's own plan costs than the *allowance*: the plan of a competent planner, who knows the other side's averages and tunes a simple rule.
#
# | Paper | Its method | The best plan | The allowance | The model's own plan |
# |---|---|---|---|---|
# | Aghezzaf 2007 | The best cyclic calendar | Proved | Lots that leave a flat margin of capacity, and the best PM cycle for them | The optimum: any calendar, with the lots |
# | Zhou 2012 | The decision for one job ahead | Proved | The best of many simple rules, such as multiples of one interval | The optimum for the given order of the jobs |
# | Chen 2015 | Our version of ICSA | Proved up to 10 jobs, then the best found | The best sequence for times that are stretched by a tuned multiple of the mean downtime | The best sequence around the stops, with as much search |
# | Hoyningen 2015 | FFD, at the third estimate | Proved for jobs of two lengths, otherwise the best found, with a bound | The jobs as they come, at their best PM interval | Our best policy for the order and the PMs |
# | Zhou 2015, our completion | None that we could read | Out of reach | The best fixed calendar that groups PMs | Our [policy by gains](../zhou2015/beyond.ipynb#Weighing-gains-against-disassembly), which may use a failure as an opportunity |
#
# Only the models of Aghezzaf 2007 and Hoyningen 2015 have a joint decision. Zhou 2012 takes the jobs as given, and Chen 2015 the PM thresholds. So their savings
# here are those of planning *in turn*, where one planner optimises around the other's plan. [The chapter before](joint_planning.ipynb) adds the joint decision to both.
# Zhou 2015 has no production plan at all.
#
# Where the best plan is only the best that we found, the true gap is at least as wide, but for the noise of a simulation.
#
# **Choosing a map's axes.** A *map* is a grid of gaps or savings over two of the model's inputs. A model has more inputs than
# that, so we *screen* them first. We give each input a few levels, and solve 150 instances with every input at a random one. We rank the results, and
# ask how much of the variance in those ranks an input's level explains. That share is its *effect*. Chance alone gives a few per cent. The gap and the
# saving each get the two inputs with the largest effect on them.
#
# An effect depends on the range of levels that we chose, and the screening does not look for pairs of inputs that matter only together. Where two effects are close,
# other instances could give other axes. Slow maps keep only some of an input's levels.
#
# **Reading a map.** We draw 15 instances for each cell, with the same random numbers in every cell. The other inputs stay at the paper's values, or vary at random around them as in the
# [populations](#Near-the-examples) below. The framed cell is the setting of the paper's own example. What counts as good enough is the reader's choice: the colours take it from the parameter `good_enough`, at the top of this page.
#
# A cell gives the median, and a 95 % confidence interval for it that assumes no distribution. The text has that interval in brackets. Some lot-sizing plants have no plan at all, and then
# the cell gives the number $n$ of those that have one. Under six, there is no such interval, and the cell says "too few".
#
# ### Aghezzaf 2007

# %% tags=["remove-input"]
show_maps(
    "aghezzaf2007",
    ["gap", "allowance_saving"],
    "Two maps over capacity. The gap is zero except with little capacity and long repairs, and the "
    "saving except with little capacity and dear set-ups.",
)

# %% tags=["remove-input"]
too_few = maps.cells(LOTS)["low"].isna().sum(axis=None)
savings = cells(f"{LOTS}.allowance_saving")
(has_a_plan,), (over_1,) = cells(f"{LOTS}.screened.allowance"), cells(f"{LOTS}.screened.saves")
notebook.say(f"""
    A cyclic calendar is nearly always as good as any. Among the cells with enough plants, its
    widest median gap is {stated(max(cells(f"{LOTS}.gap"), key=ESTIMATE))}. At the edge of what a
    plant can make, {too_few} cells have too few plants to tell.

    Capacity is the only link between the two plans, so joint planning saves nothing while there
    is enough of it, as in the paper's example. Its median saving is over 1 % in
    {sum(each.estimate > 1 for each in savings)} of the {len(savings)} cells with enough plants: with
    a capacity of 8 and dear set-ups it is {cell(f"{LOTS}.allowance_saving.capacity_8.setup_cost_4")}.

    A median hides the plants at the edge. Of the {over_1.n} screened plants that have any plan, the
    allowance has one for {stated(has_a_plan, 0)}, and the optimum saves over 1 % on
    {stated(over_1, 0, interval=True)}.
""")

# %% [markdown]
# ### Zhou 2012

# %% tags=["remove-input"]
show_maps(
    "zhou2012",
    ["gap", "allowance_saving"],
    "The gap grows towards dear downtime and short jobs. The saving, over the length of a job and "
    "the cost of a PM, is nearly zero everywhere.",
)

# %% tags=["remove-input"]
(screened,) = cells(f"{JOBS}.screened.saving")
notebook.say(f"""
    The method suits the setting that it was shown in. With the paper's jobs its gap is
    {cell(f"{JOBS}.gap.downtime_cost_10.duration_1")} at the paper's downtime cost of 10, but
    {cell(f"{JOBS}.gap.downtime_cost_20.duration_1")} at 20 and
    {cell(f"{JOBS}.gap.downtime_cost_80.duration_1", 0)} at 80. It
    moves only the PMs that fall due in the next job, so it misses most chances to share a dear stop
    when jobs are short. [Its chapter](../zhou2012/beyond.ipynb#Each-method-on-random-plants)
    shows a remedy.

    A tuned simple rule does far better. The optimum saves at most {at_worst([screened])} against the
    allowance on the {screened.n} screened plants. Their components' lifetimes are much alike, as the
    paper's are; [the chapter before](joint_planning.ipynb) also lets them differ.

    The paper concludes that its method beats both advancing and postponing every PM. This table
    gives the share of the 15 plants on which it does, for each cell of the gap's map. A tie is no win.
""")
notebook.table(maps.table("zhou2012", "wins").map("{:.0f} %".format))

# %% [markdown]
# ### Chen 2015
#
# The paper maximises profit, most of which no plan can change. So we compare costs: those of tardiness and maintenance. The cost of our version of ICSA is the mean of three
# runs, each of the paper's 150 iterations. Beyond ten jobs we do not prove the optimum, and the best plan comes from 300 rounds of our own search,
# [iterated greedy](../chen2015/beyond.ipynb#Iterated-greedy).
#
# In a large shop, those rounds price dozens of times as many sequences as ICSA does. So the second map has *equal effort*: one run of each search, with
# iterated greedy stopped once it has priced as many sequences, whole or partial, as ICSA. A negative gap there is a win for ICSA.
#
# The saving is slow to find, so its screening has only 75 shops. The allowance and the plan around the stops each get seven searches of the same length, or a proof.

# %% tags=["remove-input"]
show_maps(
    "chen2015",
    ["gap", "equal_effort_gap", "allowance_saving"],
    "Three maps. The gap of our version of ICSA grows with the jobs, is widest at the example's "
    "due dates, and is halved at equal effort. The saving grows with the jobs and the stops.",
)

# %% tags=["remove-input"]
notebook.say(f"""
    Our version of ICSA is close to the optimum at the paper's size, with a gap of
    {cell(f"{LINE}.gap.jobs_10.tightness_0_4")}. At 50 jobs, with due dates about as tight as the paper's,
    its gap is {cell(f"{LINE}.gap.jobs_50.tightness_0_4", 0)}, and at equal effort
    {cell(f"{LINE}.equal_effort_gap.jobs_50.tightness_0_4", 0)}.
    [More iterations](../chen2015/beyond.ipynb#Beside-the-paper's-searches) close much of the gap.

    That is the map's worst cell, for the due dates matter too. With the loosest, the gap at 50 jobs is
    {cell(f"{LINE}.gap.jobs_50.tightness_0", 0)}, since it is easy to be on time. With the tightest it is
    {cell(f"{LINE}.gap.jobs_50.tightness_0_8")}, since even the best sequence is very late.
""")
long_stops = [each for each in cells(f"{LINE}.allowance_saving") if each.id.endswith("stops_4")]
notebook.say(f"""
    Sequencing around the stops saves {cell(f"{LINE}.allowance_saving.jobs_10.stops_1")} against the
    allowance in a shop like the paper's, and {cell(f"{LINE}.allowance_saving.jobs_50.stops_1")} with
    50 jobs. With stops four times as long, the medians run {span(long_stops, 1)}.
""")

# %% [markdown]
# ### Hoyningen 2015
#
# This paper has a whole study in place of an example, and we keep to the levels of its inputs. The screening has five of its kinds of order, and the maps three: Order 1, Order 8, and
# 50 jobs of mean 100. A cell's instances go through the levels of the other inputs equally often. The frame marks the setting for which the paper draws its cost curves.
#
# The paper's cost, $K$, leaves out a constant: the PMs that it counts as unavoidable, and the delay that they cause. The *whole cost* has that constant put
# back, and is the fairer scale on which to set this model beside the others. We give the gap and the saving as a share of each.

# %% tags=["remove-input"]
MEASURES = ["gap", "allowance_saving", "whole_gap", "whole_allowance_saving"]
show_maps(
    "hoyningen2015",
    MEASURES,
    "Four maps over the lifetime's coefficient of variation and the jobs' durations. As shares of "
    "K, gap and saving are largest at the least variation. Of the whole cost they are a few per cent.",
)

# %% tags=["remove-input"]
gap, saving = (cells(f"hoyningen2015.{each}.cv_0_1") for each in MEASURES[:2])
whole_gap, whole_saving = (cells(f"hoyningen2015.{each}") for each in MEASURES[2:])
notebook.say(f"""
    Where failures are predictable, with a low coefficient of variation, little is left in $K$, and
    so a share of it is large. The median gaps then run {span(gap)} of $K$, and the
    savings {span(saving)}. As shares of the whole cost, over all cells, the gaps run
    {span(whole_gap)} and the savings {span(whole_saving)}.
""")

# %% [markdown]
# ### Zhou 2015, our completion
#
# Our pages of this paper end before its method and its example. So there is no gap to give, and all results are of our own model and our own machine.
#
# The best calendar and the tuned policy take seconds for each machine. So the screening has only 30 machines, on which chance alone gives effects of 10 to 20 %, and the map has four cells.
# Both come from local searches. Where ours for the policy finds nothing cheaper, it keeps the calendar.

# %% tags=["remove-input"]
show_maps(
    "zhou2015",
    ["allowance_saving"],
    "One map over the disassembly time and the repair time. The saving is least at the example, and "
    "several times that with long disassembly and short repairs.",
)

# %% [markdown]
# To use failures as opportunities pays in every cell, and most where it takes long to reach a component, and little time to repair it. But that takes a calculation at each failure,
# of which components to add: a calendar needs none, and a window on our example does no better than the calendar.
#
# The maps do not rank the papers. Each is a share of its own model's cost, which includes the making of the goods for Aghezzaf 2007 only.
#
# ## What holds
#
# Below are each paper's main conclusions, in italics, with our verdict and its reason. Some of them speak of the paper's own example and tables:
#
# - In Aghezzaf 2007, Table 5 gives the capacities and the costs for each length of the PM cycle.
# - In Zhou 2012, Table 5 is the example's whole schedule, and Table 6 compares its cost with those of two simple rules. Components whose intervals differ
#   by no more than a share *epsilon* are moved together. A *scale* is the parameter of a Weibull lifetime that sets its length.
# - In Chen 2015, *aperiodic* PM comes whenever a machine's reliability falls to a threshold, and *periodic* PM at a fixed interval. Table 13 gives the
#   reliabilities under periodic PM. M5 is the example's last machine, and wear *accumulates* if the effects of all earlier PMs add up.
# - In Hoyningen 2015, Table 4 compares four rules for the sequence, and Tables 6 to 8 the three estimates. The *stated* lifetimes have the paper's $c_v$,
#   and the *inferred* ones have the Weibull shapes that its results point to. A *joint test* asks whether a whole printed table could be one of our draws.

# %% tags=["remove-input"]
notebook.scoreboard("aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015", "zhou2015")

# %% [markdown]
# Each of the four papers that we could check has an input or an equation that its own tables do not use, and in
# each we could tell only because it printed those tables. The [errata](../../book/errata.md) have the details.
#
# ## Near the examples
#
# A map's cell has few instances. Around each paper's own setting we therefore also draw a larger *population* of them. It is large enough for confidence
# intervals, and it serves the last section too. But each population holds fixed an input that decides its result, so its figures hold only near the
# example. For anywhere else, use the maps.
#
# To *vary* an input is to multiply it by a random factor between 2/3 and 3/2.
#
# | Population | Its instances |
# |---|---|
# | Aghezzaf 2007 | The example, with a capacity of 8 to 15, a random season, and varied lifetime and maintenance inputs. We keep only plants that have a plan under any calendar, so that a plan from a wrong estimate has a cost too. The map has the tighter ones. |
# | Zhou 2012 | Eight components and 17 jobs, with each input uniform over its range in the paper, a downtime cost of 10, and a [guarded tail](../zhou2012/beyond.ipynb#A-loophole-in-Eq.-13), under which a component that is left overdue pays for its repairs. |
# | Chen 2015 | Ten random jobs on the example's five machines. |
# | Hoyningen, Order 8 | All 162 instances that the paper's study has for this order: six lifetimes, as stated, each under 27 cost settings. The jobs arrive in one fixed, shuffled sequence. |
# | Hoyningen, Orders 1-7 | Random instances of the rest of that study, each with newly drawn jobs. |
# | Zhou 2015, our completion | Our machine tool, with varied scales, durations and downtime cost. |
#
# ### The methods' gaps
#
# The table sums up the gaps in each population. For Chen 2015 it is that of our version of ICSA, as the mean of ten runs. The median comes with a 95 % confidence interval that
# assumes no distribution. Order 8 has none, since we take all of its instances, and not a sample.

# %% tags=["hide-input"]
describe("gap", [name for name in study.labels if name != WINDOW])

# %% tags=["remove-input"]
gaps = [near(name, "gap") for name in (LOTS, JOBS, LINE)]
order8, drawn = (near(name, "whole_gap") for name in (ORDER8, DRAWN))
notebook.say(f"""
    Near their examples, the first three methods are typically within
    {stated(max(gaps, key=ESTIMATE))} of the optimum, and at worst {at_worst(gaps)} above it.
    Hoyningen's advice is {stated(near(ORDER8, "gap"))} off in the median on Order 8, whose optimum
    we can prove, and {stated(near(DRAWN, "gap"))} off our best plan on the other orders. Those are
    shares of $K$. As shares of the whole cost they are {stated(order8)} and {stated(drawn)}, and at
    worst {at_worst([order8])} and {at_worst([drawn])}.

    On those other orders we have [a proved bound](../hoyningen2015/beyond.ipynb#A-bound-for-any-order)
    on the optimum, but our best plan's cost is simulated, over 2,000 runs. The bound lies
    {stated(near(DRAWN, "bound"), interval=True)} below that cost in the median, and
    {at_worst([near(DRAWN, "bound")])} at worst. Up to the noise of the simulation, the advice's true
    gap has a median of at most {stated(near(DRAWN, "gap_to_bound"))}.

    Zhou 2015 has no row, since the method would be our completion and not the paper's. On two
    components, one behind the other, our single window is {stated(near(WINDOW, "gap"))} above the
    optimum in the median. That optimum is extrapolated from two grids.
""")

# %% [markdown]
# ### What joint planning saves
#
# The next table does the same for the saving, in per cent of the allowance's cost. For Hoyningen 2015 that is the whole cost. As in the maps, the rows of Zhou 2012 and
# Chen 2015 are savings of planning in turn. The allowance is slow for lot sizing and for the window, so only their first instances have it.

# %% tags=["hide-input"]
describe("saving", list(study.labels))

# %% tags=["remove-input"]
none = {name: stated(near(name, "no_saving"), 0) for name in (LOTS, JOBS, LINE)}
of_k = {name: stated(near(name, "saving_of_papers_cost"), 0) for name in (ORDER8, DRAWN)}
order8 = near(ORDER8, "saving")
notebook.say(f"""
    The saving is under 0.01 % on {none[LOTS]} of the lot-sizing plants, {none[JOBS]} of
    Zhou's plants and {none[LINE]} of the flow shops. On a single machine its medians are
    {stated(order8)} and {stated(near(DRAWN, "saving"))} of the whole cost, or {of_k[ORDER8]} and
    {of_k[DRAWN]} of $K$. On one and the same order it runs from
    {linked(order8, f"{order8.span(order8.extremes)} %")} of the whole cost, with the lifetime and
    the costs. So no single example tells what a model is worth.

    A weak rival flatters a model. Against components that each keep their own interval, Zhou 2012's
    optimum would seem to save {stated(near(JOBS, "against_apart"))} in the median, and a single
    window {stated(near(WINDOW, "against_apart"), 0)}.
""")
if dearer := near(WINDOW, "loses_to_allowance"):
    notebook.say(f"""
        Yet that window, with the intervals that the paper gives the components, is dearer than the
        best fixed calendar on {stated(dearer, 0)} of {dearer.n} machines, by
        {stated(near(WINDOW, "above_allowance"), 0)} in the median.
    """)

# %% [markdown]
# ## What survives when the lifetime is estimated
#
# All five papers take the lifetime as known. A planner has only records. So for each instance we draw a few
# failure times from each true lifetime, fit it by maximum likelihood, make both plans with the fit, and price them
# with the truth. The records are kind to the planner: every one is a whole life that ended in a failure, and the family of the lifetime is known.
#
# Both planners have the same records. Each commits to the PM calendar, the schedule, the sequence, the interval or the policy. The lots
# then adapt to the true capacity, by each planner's own method, and the flow shop's machines stop at their true thresholds, as they would
# if their condition were monitored. On the single machine, the model's plan here is FFD at its best interval, since we can value our best policy only under the lifetime that it was made for.
#
# The savings are too small to speak of a share that is kept, so the table gives the saving itself, in per cent of the allowance's whole cost with known lifetimes. Below 0,
# the allowance is the cheaper plan. Most instances of some populations save nothing, so we give the mean. Its brackets hold a 95 % interval from resampling the instances, the bootstrap of
# [Efron (1979)](#References). With few instances, such an interval is rather too narrow.

# %% tags=["hide-input"]
keys = {f"{size} failures": f"failures_{size}" for size in sample_sizes}
enough = [name for name in study.labels if near(name, "known.saving")]
rows = {}
for name in enough:
    row = rows[study.labels[name]] = {"Instances": near(name, "known.saving").n}
    for title, key in (keys | {"Known lifetimes": "known"}).items():
        mean = near(name, f"{key}.saving")
        row[title] = f"{mean.estimate:z.2f} ({mean.span(mean.interval)})" if mean else "too few"
notebook.table(pd.DataFrame.from_dict(rows, orient="index").rename_axis(columns="Mean saving (%)"))

# %% [markdown]
# That compares two planners with the same poor knowledge. The next table shows what the poor knowledge itself costs: how much dearer the model's plan is
# than it would be with known lifetimes, on the same instances and the same scale.

# %% tags=["hide-input"]
rows = {}
for name in enough:
    row = rows[study.labels[name]] = {}
    for title, key in keys.items():
        if median := near(name, f"{key}.regret"):
            row[title, "median (%)"] = median.estimate
            row[title, "mean (%)"] = near(name, f"{key}.mean_regret").estimate
            row[title, "max (%)"] = median.extremes[1]
notebook.table(pd.DataFrame.from_dict(rows, orient="index"), decimals=2)


# %% tags=["remove-input"]
def regrets(size: int) -> dict[str, OwnFinding]:
    means = {name: near(name, f"failures_{size}.mean_regret") for name in enough}
    return {name: mean for name, mean in means.items() if mean}


few, many = regrets(sample_sizes[0]), list(regrets(sample_sizes[-1]).values())
outweighed = sum(mean.estimate > near(name, "known.saving").estimate for name, mean in few.items())
notebook.say(f"""
    With {sample_sizes[0]} failures, the estimate costs more on average than that plan saves
    with known lifetimes in {outweighed} of the {len(few)} populations, and the worst
    plan loses {at_worst(list(few.values()), 0)}. With {sample_sizes[-1]}, no population loses more than
    {stated(max(many, key=ESTIMATE))} on average, and the worst plan loses {at_worst(many, 0)}.
""")
page.remark("""
    What follows from this:
    - **With few records, get more records first.** In the four models that plan production, an
      estimate from ten failures costs about as much as the plans of these tables save, and in most
      populations several times as much.
    - **Of those, only Order 8 has a saving clearly left with ten failures.** Its long and short jobs
      can be packed well under any estimate. With thirty, a small one shows in lot sizing, in
      opportunistic PM and on the other orders too. There FFD has only a small part of our best
      policy's saving.
    - **In the flow shop, no saving shows even with a hundred failures.** It comes from fitting jobs
      around the times of the stops, which an estimate moves. The allowance needs only their average.
    - **In the window model, the saving survives ten failures**, on these few machines. It comes from
      using a failure's disassembly for PMs, which the fixed calendar never does.
    - **Poor records are a risk more than a steady cost.** The typical plan loses little, and a
      rare one loses much.
""")

# %% [markdown]
# ## What the papers left for later
#
# Two of the papers end with plans for further work. Two state none, and for the fifth we lack the last pages. Here is what each
# says, in our words, and what this book knows of it. We have not surveyed what the authors published afterwards.
#
# **Aghezzaf 2007** (Section 6) names three extensions that its authors were working on.
#
# - *Several machines.* Nothing. Our lot sizing has one machine, as the paper's has.
# - *Other maintenance strategies.* We try one: PM in any periods, and not only at equal distances. It
#   [can pay where capacity is tight](../aghezzaf2007/beyond.ipynb#Where-joint-planning-pays). Every PM still renews the machine, and every repair is minimal.
# - *Joining the model to the scheduling of operations.* Nothing. The flow shop and the single machine schedule jobs around PM, but no
#   model here decides both the lots and their order.
#
# **Zhou 2012** states no future work. Its conclusion (Section 7) says that production decisions should enter the planning of PM,
# while its model takes the order of the jobs as given. [What joint planning is worth](joint_planning.ipynb) adds a search over that order, which is
# ours, and measures what it gains. The paper is meant for a job list that keeps changing, but its example has a fixed one. We
# [try both](../zhou2012/beyond.ipynb#What-it-is-worth-to-see-ahead), and find that looking further ahead helps most when the list can be trusted.
#
# **Chen 2015** (Section 5) wants to come closer to practice, and names two ways.
#
# - *Sensors that track each machine's health, and feed the schedule as it runs.* Nothing. No model here observes a machine's condition. The nearest
#   that we come is to [estimate the lifetime from records](#What-survives-when-the-lifetime-is-estimated), before the plan is made.
# - *Planning PM and replacement together with inventory and purchasing, to avoid sudden breakdowns.* Nothing on spare parts or purchasing. On
#   breakdowns, which are free in the paper, we ask [what one must cost](../chen2015/beyond.ipynb#What-is-reliability-worth?) before its policy pays. We also
#   [let repairs take time](real_failures.ipynb), and [search over the reliability thresholds](joint_planning.ipynb), which the paper takes from experts.
#
# **Hoyningen 2015** states no future work; its conclusion (Section 5) only sums up. It looks for simple rules, and compares them with each other,
# which leaves open how far they are from the best that can be done. We compute [the best policy of all](../hoyningen2015/beyond.ipynb#The-best-policy-of-all)
# where the jobs have few lengths, and [a bound](../hoyningen2015/beyond.ipynb#A-bound-for-any-order) elsewhere. [What joint planning is worth](joint_planning.ipynb)
# shows how much of the gain a well-chosen interval captures by itself, with the jobs as they come.
#
# **Zhou 2015.** Our pages end in Section 3. They state no future work, and we cannot say whether the rest does. Their introduction (Section 1) names two
# gaps that the paper itself sets out to fill: a failure is also a chance for PM, and components can share their disassembly.
# [Our completion](../zhou2015/model.ipynb) has both, and for two or three components we set its window against
# [the best of all policies](../zhou2015/beyond.ipynb#The-best-of-all-policies). That tells nothing of the paper's own results.

# %% [markdown]
# ## References
#
# - Efron, B. (1979). Bootstrap methods: Another look at the jackknife. *The Annals of Statistics*, 7, 1–26. <https://doi.org/10.1214/aos/1176344552>
