# %% [markdown]
# # Hoyningen 2015: the reproduction
#
# This page regenerates each table and figure of [von Hoyningen-Huene and Kiesmüller (2015)](#References), with the printed value beside
# ours. The symbols, the equations and the four rules (SPT, LPT, Random and FFD) are those of the [model](model.ipynb). The
# [ledger](../../book/ledger.md) explains the verdicts. Our copy of the paper has no images, so we drew all nine figures from
# their captions and the text.
#
# **What to see.** The paper's five tables of results hold some 900 numbers, so their grids are folded. Three things matter:
#
# 1. The paper prints the jobs of only one of its orders, Order 8. Its results for that order
#    [point to other lifetimes](#The-published-order-points-to-other-shapes) than it states.
# 2. Under either reading of the lifetimes, FFD is on average [the best of the four rules](#Table-4-and-Fig.-4:-the-four-rules).
# 3. The PM interval must count the work that a failure wastes, [above all for long jobs](#Table-9-and-Fig.-9:-longer-and-shorter-jobs).
#
# The whole study is too long to run with the page. Its tables ship with the package, and
# [`prodmaint study`](../../book/studies.md) makes them again. Order 8 and the cost curves are computed
# here.

# %% tags=["parameters"]
order = 1  # of Table 2, for the curves of Figs. 5 to 7; the paper does not name its own; a whole number from 1 to 8
seed = 0  # draws that order's jobs and its random sequence; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(
    globals(),
    order=Number(1, 1, 8, whole=True),
    seed=Number(0, 0, whole=True),
)
page.announce()

# %%
import math
from dataclasses import replace

import numpy as np
import pandas as pd

from prodmaint import notebook, papers, plots, singlemachine
from prodmaint.papers import hoyningen2015 as paper

study = paper.recorded_study()
claims = paper.claims()

# %% tags=["remove-input"]
printed = papers.get("hoyningen2015").printed()
READINGS = {"stated": "stated shapes", "inferred": "inferred shapes"}
RULES = {"spt": "SPT", "lpt": "LPT", "ffd": "FFD", "random": "Random"}
TUNED = ["spt", "lpt", "ffd"]
STATISTICS = {"av": "Av", "max": "Max", "min": "Min", "tau": "Div-τ"}


def grid(table: str, rules: list[str]) -> None:
    """Show one of the paper's tables, or its columns for some of the rules."""
    labels = study.table(table).index[: len(printed[table])]
    names = {name: name.split("_") for name in study.table(table).columns}
    columns = {name: f"{RULES[r]} {STATISTICS[s]}" for name, (r, s) in names.items() if r in rules}
    rows = dict(zip(printed[table], labels, strict=True))
    notebook.claim_grid(claims, f"{table}.{{row}}.{{column}}", rows, columns)


def averages(table: str, reading: str, rules: list[str]) -> pd.DataFrame:
    values = study.table(table, reading)
    return pd.DataFrame({RULES[rule]: values[f"{rule}_av"] for rule in rules})


# %% [markdown]
# ## Figs. 1 to 3 and Table 1: the policy and the rules
#
# The paper first explains its PM policy, in which the machine is maintained whenever it reaches a given age.

# %% tags=["hide-input"]
notebook.figure(
    plots.singlemachine.age_policy(10, [13, 7, 11, 12, 4, 14]),
    alt="A sawtooth of the machine's age, which drops to zero at four PMs and at two earlier failures.",
    caption="Fig. 1. PM comes at a fixed age, not a fixed time: a failure renews the machine and "
    "moves all later PMs. The failures are an illustration.",
)

# %% [markdown]
# It then shows two of its rules on a small example. Table 1 has the seven jobs, and the PM interval is 10. In Figs. 2 and 3, each
# row is one cycle, from a new machine to the next PM.

# %% tags=["hide-input"]
jobs = [singlemachine.Job(f"J{j}", p) for j, p in enumerate(printed["table1"]["durations"], 1)]
seven = replace(paper.example(), jobs=jobs, pm_duration=1)
notebook.table(pd.DataFrame({job.name: [job.duration] for job in jobs}, ["Duration"]), 0)

# %% tags=["hide-input"]
notebook.figure(
    plots.singlemachine.plan(
        singlemachine.evaluate(seven, printed["table1"]["interval"], method="lpt")
    ),
    alt="Seven jobs in four rows, the first two of which hold one long job each.",
    caption="Fig. 2. LPT needs three PMs, since nothing short is at hand to follow the long jobs.",
)

# %% tags=["hide-input"]
notebook.figure(
    plots.singlemachine.plan(
        singlemachine.evaluate(seven, printed["table1"]["interval"], method="ffd")
    ),
    alt="The same jobs in three rows, of which two reach the interval exactly.",
    caption="Fig. 3. FFD fills each cycle with short jobs, and needs two PMs.",
)

# %% [markdown]
# ## Tables 2, 3 and 5: the design
#
# Eight orders, six failure scenarios and 27 cost settings make the instances. An order is a list of jobs, and a scenario is a
# lifetime of the machine. A PM takes $t_p = 7$ and
# costs $c_p = 20$. The settings combine a repair's duration $t_c \in \{10, 20, 30\}$, its cost $c_c \in \{40, 69, 100\}$ and
# the cost of lateness $c_l \in \{2, 10, 20\}$.
#
# Table 2 describes the eight orders. We add the three of Table 9, which have longer or shorter jobs. Each of those is named by its
# number of jobs and their mean duration, so that Order 50100 has 50 jobs with a mean of 100.

# %% tags=["hide-input"]
rows = {}
for name, recipe in printed["orders"].items():
    problem = paper.instances(int(name), 1)[0]
    parts = [
        f"{count} of {low}" if low == high else f"{count} uniform on {low} to {high}"
        for count, low, high in recipe.get("parts", [])
    ]
    stated = ", ".join(parts) or f"{recipe['jobs']} with mean {recipe['mean']}"
    rows[f"Order {name}"] = {
        "Jobs and their durations, as stated": stated,
        "Mean duration in our draw": problem.work / len(problem.jobs),
    }
notebook.table(pd.DataFrame.from_dict(rows, orient="index"), decimals=1)

# %% [markdown]
# Table 3 gives each scenario's mean time to failure (MTTF) and its coefficient of variation $c_v$, the lifetime's standard deviation
# over its mean. Scenarios 1 to 3 fail twice as often as 4 to 6, and the failures are most predictable in 1 and 4.
# We run the study under two readings of that table. The *stated* shapes are the Weibull shapes that these $c_v$ give. The
# *inferred* shapes are 10, 4 and 2, for reasons that come below.

# %% tags=["hide-input"]
rows = {}
for scenario in range(1, 7):
    stated, inferred = (paper.instances(8, scenario, reading=each)[0] for each in READINGS)
    shape = inferred.lifetime.shape
    rows[f"Scenario {scenario}"] = {
        "MTTF": stated.lifetime.mean,
        "Unavoidable PMs, Eq. (3)": stated.least_pms,
        "Stated variation": printed["table3"]["cv"][scenario - 1],
        "Stated shape": stated.lifetime.shape,
        "Inferred shape": shape,
        "Inferred variation": math.sqrt(
            math.gamma(1 + 2 / shape) / math.gamma(1 + 1 / shape) ** 2 - 1
        ),
    }
notebook.table(pd.DataFrame(rows).T, decimals=2)

# %% [markdown]
# Table 5 defines the three estimates of the interval, $\tau_1$, $\tau_2$ and $\tau_3$. We add their values for Order 8 in scenario 1 at
# the highest costs.

# %% tags=["hide-input"]
table5 = pd.DataFrame(
    {
        "Cost that it minimises": ["K₁", "K₂", "K₂"],
        "Work wasted by a failure": ["", "none", "half the mean job"],
    },
    [1, 2, 3],
)
table5["Interval"] = [
    singlemachine.decomposition_interval(paper.example(), d) for d in table5.index
]
notebook.table(table5.rename_axis(columns="Estimate"), decimals=1)

# %% [markdown]
# ## How we judge the tables
#
# The paper's results are in five tables, and use three measures. All three are in per cent.
#
# | Measure | Meaning | Tables |
# |---|---|---|
# | RPD, Eq. (6) | How much more a rule costs than the best of the four, each at its own best interval | 4 and 9 |
# | Div, Eq. (16) | How much more a rule costs at an estimated interval than at its best one | 6, 7 and 8, for $\tau_1$, $\tau_2$ and $\tau_3$ |
# | Div-τ, Eq. (17) | How much longer the estimated interval is than the best one | The same |
#
# A row of a table is a group of instances, such as all those with one order or one MTTF. A cell gives the average (Av), the maximum
# (Max) or the minimum (Min) of a measure over that group.

# %% tags=["remove-input"]
notebook.say(rf"""
    To find a rule's best interval we try every whole $\tau$, up to an age that one machine in a million reaches, and no PM at
    all. All costs are exact, except FFD's on the drawn orders. Those come from
    {study.settings["runs"]:,} runs of [our simulator](model.ipynb), which are more precise than
    the paper's 50,000 plain ones.
""")

# %% [markdown]
# **Order 8** has no random jobs, so we judge it cell by cell, except under the rule Random. Our values are exact, but the paper's are
# simulated, so the tolerance includes three standard errors of *its* simulation. To get them, we add the noise of 50,000 plain runs to
# our exact curves, and make the tables again many times. We take the noise to be independent between intervals. If the paper reused its
# random numbers, the tolerances are too wide, above all for Div-τ.

# %% tags=["remove-input"]
notebook.say(f"""
    **The other orders** are random draws that the paper does not print. A cell shows the value of
    our first draw. We draw each kind of order
    {study.settings["draws"]} more times, with the inferred shapes, and put whole studies together
    from these draws. For Table 9 we make half as many draws, from uniform distributions of random
    width, since the paper gives only their means. Such a cell is *consistent* at best: it must
    lie in the range of all our draws, and its table must pass a [joint test](../../book/ledger.md). That test
    asks whether the printed table, as a whole, lies further from our mean than our own tables do. A
    p-value under 0.01 would reject it.

    A statement in words, such as a ranking, has no range. It too shows the words of our first draw,
    but is judged by the share of those studies in which it holds.
""")

# %% tags=["hide-input"]
tests = {c.location: c.p_value for c in claims if c.p_value and c.location.startswith("Table")}
notebook.table(pd.DataFrame(tests, ["p-value"]), decimals=2)

# %% tags=["remove-input"]
notebook.say(f"""
    No table is rejected. That needs the inferred shapes:
    {sum(c.finding.startswith("Many extremes") for c in claims)} of the consistent maxima and
    minima are impossible under the stated $c_v$, since Order 8 alone goes beyond them.
""")

# %% [markdown]
# ## The published order points to other shapes
#
# The table has each average (Av) and maximum (Max) that the paper prints for Order 8, beside our exact values under both readings, all in per cent.
# The standard error is that of the paper's simulation.

# %% tags=["hide-input"]
order8 = study.cells.xs("order8", level="row").dropna(subset="printed")
order8 = order8[order8.index.get_level_values("column").str.fullmatch("(spt|lpt|ffd)_(av|max)")]
misses = (
    order8[list(READINGS)].sub(order8["printed"], axis=0).abs().div(order8["std_error"], axis=0)
)
shown = order8[["printed", *READINGS, "std_error"]].rename(
    columns=READINGS | {"std_error": "standard error"}
)
shown.index = [
    f"Table {table[-1]}, {RULES[column[:3]]} {STATISTICS[column[4:]]}"
    for table, column in shown.index
]
notebook.table(shown, decimals=2)

# %% tags=["remove-input"]
notebook.say(f"""
    Under the stated $c_v$, {(misses["stated"] > 3).sum()} of these {len(order8)} cells are off by
    more than three standard errors, and one by {misses["stated"].max():.0f}. With shapes 10, 4
    and 2 it is {(misses["inferred"] > 3).sum()} cells, and at most {misses["inferred"].max():.1f}
    standard errors. The $c_v$ of these shapes round to the stated ones, so Table 3 may well be a
    rounded description of them. That is our inference; the paper does not say so.
""")

# %% [markdown]
# The largest misses left are Table 8's averages, and they turn on a choice of ours. The paper tries only whole
# intervals in its search, but does not say whether it rounds $\tau_3$. We round it. Our values come closer to the printed ones if
# it is left unrounded. They also do if a job must end strictly below $\tau$, although the paper's wording lets it end at $\tau$. The table gives
# the average Div for Order 8 under each of the three choices.

# %% tags=["hide-input"]
divs, best_costs = [], {}
for scenario in range(1, 7):
    for problem in paper.instances(8, scenario, reading="inferred"):
        tau3 = singlemachine.decomposition_interval(problem, 3)
        for rule in TUNED:
            least = singlemachine.solve(problem, method=rule).objective
            best_costs[scenario, problem, rule] = least
            tried = (round(tau3), tau3, round(tau3) - 0.5)
            costs = [singlemachine.evaluate(problem, tau, method=rule).objective for tau in tried]
            divs.append((RULES[rule], *(100 * (cost / least - 1) for cost in costs)))
fit = pd.DataFrame(
    divs, columns=["Average Div (%)", "rounded", "unrounded", "rounded, ends below τ"]
)
fit = fit.groupby("Average Div (%)", sort=False).mean()
table8 = order8.loc["table8", "printed"][[f"{rule}_av" for rule in TUNED]]
notebook.table(fit.assign(printed=table8.to_numpy()).T, 2)

# %% [markdown]
# Div-τ turns on another choice. All of Order 8's durations are multiples of ten, so its cost is the same for ten intervals in a row.
# We take the smallest of them as the best one.
# A cell that matches under only some of these roundings and tie-breaks is marked consistent, with the spread.

# %% [markdown]
# ## Table 4 and Fig. 4: the four rules
#
# The RPD of Eq. (6) is how far a rule lies above the best of the four, in per cent. In the folded tables, the *computed* value is
# for the stated shapes, and the *corrected* one for the inferred shapes. *Our spread* is the range over our draws, all with the inferred
# shapes. So it holds the corrected value, and need not hold the computed one.

# %% tags=["remove-input", "hide-output"]
grid("table4", ["spt", "lpt"])
grid("table4", ["random", "ffd"])

# %% tags=["hide-input"]
panels = {}
for reading, label in READINGS.items():
    rpd = averages("table4", reading, list(RULES))
    for factor, title in {"MTTF": "MTTF", "c_v": "Variation"}.items():
        part = rpd.filter(like=factor, axis=0)
        panels[f"{title}\n({label})"] = part.rename(lambda row: row.split()[-1])
notebook.figure(
    plots.singlemachine.comparison(panels, "Average RPD (%)"),
    alt="Bars for four rules by MTTF and by coefficient of variation, under both readings. FFD's "
    "bars are barely visible, and the others shrink as the variation grows.",
    caption="Fig. 4, by the lifetime's mean and its coefficient of variation. FFD is nearly always "
    "the best rule, and the choice matters less the more random the failures are.",
)

# %% tags=["remove-input"]
notebook.claim_table(
    claims, *(f"text.{name}" for name in ("ffd_", "makespan", "lpt_mttf", "rpd_cv"))
)

# %% [markdown]
# ## Figs. 5 to 7: cost against the interval

# %% tags=["remove-input"]
if order == 8:
    drawn = "Order 8 at the highest costs"
else:
    drawn = f"our draw of Order {order} at the highest costs, with 1,000 runs for FFD"
notebook.say(f"All three are for {drawn}. A dot marks each least cost.")


# %% tags=["hide-input"]
def curve(scenario: int, reading: str, rule: str, intervals: range) -> singlemachine.Curve:
    problem = paper.instances(order, scenario, reading=reading, seed=seed)[-1]
    return singlemachine.curve(problem, intervals, method=rule, runs=1_000)


def by_scenario(ranges: dict[int, range]) -> dict[str, dict[str, singlemachine.Curve]]:
    return {
        label: {f"Scenario {k}": curve(k, reading, "spt", ranges[k]) for k in ranges}
        for reading, label in READINGS.items()
    }


fig5 = by_scenario(dict.fromkeys((1, 3, 4), range(50, 1400)))
page.figure(
    plots.singlemachine.cost_curves(fig5),
    alt="Three cost curves in each of two panels. Those of scenarios 1 and 4 dip deeply; that "
    "of scenario 3 is shallow. All level off for long intervals.",
    caption="Fig. 5, for SPT. Short intervals waste PMs, and long ones level off at the cost "
    "of no PM.",
    remark="Unpredictable failures (scenario 3) leave little to gain.",
)

# %% tags=["hide-input"]
page.figure(
    plots.singlemachine.cost_curves(by_scenario({1: range(320, 460), 4: range(600, 860)})),
    alt="Two stepped curves in each of two panels, with sudden drops near their minima.",
    caption="Fig. 6. Close up, the cost moves in steps: it drops where the order needs one PM "
    "fewer, and climbs in between as failures grow more likely.",
)

# %% tags=["hide-input"]
names = {"SPT": "spt", "LPT": "lpt", "FFD": "ffd", "Random": "given"}
fig7 = {
    label: {name: curve(1, reading, rule, range(300, 450)) for name, rule in names.items()}
    for reading, label in READINGS.items()
}
page.figure(
    plots.singlemachine.cost_curves(fig7),
    alt="Stepped cost curves of four rules in each of two panels. FFD's has the lowest minimum.",
    caption="Fig. 7, for scenario 1.",
    remark="FFD fills its cycles, so it needs fewer PMs at short intervals and meets more "
    "failures at long ones.",
)

# %% [markdown]
# The table gives the lowest point of each curve in Figs. 5 and 7. Below it are the claims that the paper's text makes about these
# figures, and one about its equations.

# %% tags=["hide-input"]
minima = {
    (label, name): (each.intervals[each.cost().argmin()], each.cost().min())
    for label, scenarios, rules in zip(fig5, fig5.values(), fig7.values(), strict=True)
    for name, each in (
        {f"SPT, {k.lower()}": c for k, c in scenarios.items() if k != "Scenario 1"}
        | {f"{rule}, scenario 1": c for rule, c in rules.items()}
    ).items()
}
least = pd.DataFrame(minima, ["best interval", "least cost"]).T
notebook.table(
    least.unstack(0, sort=False).swaplevel(axis=1)[list(READINGS.values())].sort_index(), 1
)
notebook.claim_table(claims, "text.lower_minimum", "text.longer_interval", "text.equation_15")

# %% [markdown]
# ## Tables 6 to 8 and Fig. 8: the estimated intervals
#
# What does it cost to use an estimate in place of a rule's best interval? There is one table for each estimate. Av and Max are the
# average and the greatest added cost, Div. The column Div-τ is the estimate's average distance from the best interval.
#
# ### Table 6: the classical interval
#
# The first estimate, $\tau_1$, counts only the costs of PM and repairs.

# %% tags=["remove-input", "hide-output"]
for rule in TUNED:
    grid("table6", [rule])

# %% [markdown]
# ### Table 7: with lateness
#
# The second estimate, $\tau_2$, adds the cost of the delay that PM and repairs cause.

# %% tags=["remove-input", "hide-output"]
for rule in TUNED:
    grid("table7", [rule])

# %% [markdown]
# ### Which equation made Table 7
#
# Eqs. (14) and (15) of the [model](model.ipynb) differ by $F(\tau)\,pm_\text{least}\,c_p$, so they give different intervals $\tau_2$. To tell which one the
# paper used, we compute the average Div of both on Order 8, with the inferred shapes.

# %% tags=["hide-input"]
taus, added = np.arange(1, 3001), []
for scenario in range(1, 7):
    for problem in paper.instances(8, scenario, reading="inferred"):
        by_15 = singlemachine.decomposition_cost(problem, taus, approach=2)
        by_14 = by_15 + (1 - problem.lifetime.survival(taus)) * problem.least_pms * problem.pm_cost
        for rule in TUNED:
            least = best_costs[scenario, problem, rule]
            for name, estimate in {"Eq. 14": by_14, "Eq. 15": by_15}.items():
                result = singlemachine.evaluate(problem, taus[estimate.argmin()], method=rule)
                added.append((rule, name, 100 * (result.objective / least - 1)))
table7 = order8.loc["table7"]
fits = pd.DataFrame(added, columns=["rule", "equation", "av"]).pivot_table(
    "av", "equation", "rule"
)[TUNED]
for name, column in {"printed": "printed", "its standard error": "std_error"}.items():
    fits.loc[name] = [table7.loc[f"{rule}_av", column] for rule in TUNED]
notebook.table(fits.rename(columns=RULES).rename_axis(index=None, columns="Average Div (%)"), 2)
off = (fits.iloc[:2] - fits.loc["printed"]).abs() / fits.loc["its standard error"]
notebook.say(f"""
    Eq. (15) lies within {off.loc["Eq. 15"].max():.1f} standard errors of the three printed averages. Eq. (14) misses
    each by {off.loc["Eq. 14"].min():.0f} or more. So the table fits {off.max(axis=1).idxmin()}.
""")

# %% [markdown]
# ### Table 8: with lateness and wasted work
#
# The third estimate, $\tau_3$, also counts the work that a failure wastes. It is the one that the paper advises.

# %% tags=["remove-input", "hide-output"]
for rule in TUNED:
    grid("table8", [rule])


# %% [markdown]
# When does $\tau_3$ do badly? For each order and rule, Fig. 8 picks the instance in which it adds the most cost, and the one in which it
# adds the least. A bar shows how far $\tau_3$ is from the best interval there; it points down if $\tau_3$ is too short.


# %% tags=["hide-input"]
def extremes(reading: str) -> dict[str, pd.DataFrame]:
    values = study.table("fig8", reading).iloc[:8].rename(lambda row: row.split()[-1])
    ends = {"max": "Order, in its worst instance", "min": "Order, in its best instance"}
    return {
        label: pd.DataFrame({RULES[rule]: values[f"{rule}_{end}"] for rule in TUNED})
        for end, label in ends.items()
    }


notebook.figure(
    plots.singlemachine.comparison(extremes("inferred"), "τ₃ above the best interval (%)"),
    alt="Bars for eight orders. On the left all point down by a few percent; on the right they are "
    "near zero.",
    caption="Fig. 8, with the inferred shapes. The worst cases come from an interval that is only "
    "slightly too short, and so just misses a step of Fig. 6.",
)

# %% [markdown]
# The same figure with the stated shapes:

# %% tags=["remove-input", "hide-output"]
notebook.figure(
    plots.singlemachine.comparison(extremes("stated"), "τ₃ above the best interval (%)"),
    alt="The same bars under the stated coefficients of variation, with the same pattern.",
    caption="Fig. 8, with the stated shapes.",
)

# %% [markdown]
# The claims of the paper's text on these tables:

# %% tags=["remove-input", "hide-output"]
notebook.claim_table([claim for claim in claims if claim.location == "Section 4.5"], "text.")

# %% [markdown]
# ## Table 9 and Fig. 9: longer and shorter jobs
#
# The jobs of the eight main orders last about 50 on average. The paper ends with three orders of the same total work, whose jobs last 20,
# 40 and 100. Table 9 compares the four rules on them, as Table 4 did. Fig. 9 shows the cost that the second and third estimates add.
#
# The paper does not say how these durations are distributed, so our draws vary widely. Table 9 is consistent with them, but
# [that says little](../guide/wrong_models.ipynb#What-the-printed-numbers-cannot-tell): much else would be too.

# %% tags=["remove-input", "hide-output"]
grid("table9", ["spt", "lpt"])
grid("table9", ["random", "ffd"])

# %% tags=["hide-input"]
means = {"Order 25020": 20, "Order 12540": 40, "all instances": 50, "Order 50100": 100}
panels = {
    f"Mean job duration\n{estimate}, {label}": averages(table, reading, TUNED)
    .loc[list(means)]
    .rename(means)
    for reading, label in READINGS.items()
    for table, estimate in (("table7", "τ₂"), ("table8", "τ₃"))
}
notebook.figure(
    plots.singlemachine.comparison(panels, "Average added cost, Div (%)"),
    alt="Bars for three rules by mean job duration. With the second estimate they grow steeply with "
    "the duration; with the third they stay near or below ten percent.",
    caption="Fig. 9. Ignoring wasted work (τ₂) costs more the longer the jobs are. Counting it "
    "(τ₃) keeps the added cost small.",
)

# %% tags=["remove-input"]
notebook.claim_table([claim for claim in claims if claim.location == "Section 4.6"], "text.")

# %% [markdown]
# ## Our tables in full
#
# Here is each table as our first draw gives it with shapes 10, 4 and 2, with the row for all instances. All values are in per cent.

# %% tags=["remove-input", "hide-output"]
FACTORS = {
    "c_v": "Variation",
    "t_c": "Repair time",
    "c_c": "Repair cost",
    "c_l": "Lateness cost",
}


def title_of(column: str) -> str:
    rule, statistic = column.split("_")
    return f"{RULES[rule]} {STATISTICS[statistic]}"


def in_words(row: str) -> str:
    return FACTORS.get(row[:3], row[:3]) + row[3:]


for name in ("table4", "table6", "table7", "table8", "table9"):
    values = study.table(name).rename_axis(index=None, columns=f"Table {name[-1]}")
    values.columns = values.columns.map(title_of)
    notebook.table(values.rename(in_words), decimals=1)

# %% [markdown]
# ## References
#
# - von Hoyningen-Huene, W., Kiesmüller, G. P. (2015). Maintenance and Production Scheduling on a Single Machine with Stochastic Failures. Institut für Betriebswirtschaftslehre der Universität Kiel. <https://hdl.handle.net/10419/106608>
