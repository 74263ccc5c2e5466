"""The numbers and rankings in the paper's text."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from functools import cache

import numpy as np

from prodmaint.ledger import ERROR_RATE, Claim, Finding
from prodmaint.papers.hoyningen2015._example import (
    EXTRA_ORDERS,
    MAIN_ORDERS,
    PRINTED,
    PUBLISHED_ORDER,
    READINGS,
    SCENARIOS,
    example,
    instances,
)
from prodmaint.papers.hoyningen2015._findings import (
    DRAWS,
    EQUATION_15,
    EVERY_INSTANCE,
    SELDOM,
    SHAPES,
)
from prodmaint.papers.hoyningen2015._tables import RULES, TUNED_RULES
from prodmaint.papers.hoyningen2015._values import Cells, Values, on_draws
from prodmaint.singlemachine import Problem, decomposition_cost, decomposition_interval, solve

_ID = "hoyningen2015.text"
_TEXT = PRINTED["text"]
_LEVELS = {
    "MTTF": ("mttf500", "mttf1000"),
    "c_v": ("cv1", "cv3", "cv5"),
    "t_c": ("tc10", "tc20", "tc30"),
    "c_c": ("cc40", "cc69", "cc100"),
    "c_l": ("cl2", "cl10", "cl20"),
    "the jobs' mean duration": tuple(f"order{order}" for order in reversed(EXTRA_ORDERS)),
}
_FIXED = ("spt", "lpt", "random")


def text_claims(ours: Cells) -> Iterator[Claim]:
    """Yield the claims in the order of the paper's sections."""
    yield from _design()
    yield from _rules(ours)
    yield from _curves()
    yield from _intervals(ours)
    yield from _durations(ours)


def _design() -> Iterator[Claim]:
    count = sum(len(instances(order, each)) for order in MAIN_ORDERS for each in SCENARIOS)
    yield Claim.number(
        f"{_ID}.instances",
        "Section 4.1",
        "the number of instances",
        printed=_TEXT["instances"],
        computed=count,
    )
    for mttf, printed in PRINTED["table3"]["failures"].items():
        scenario = PRINTED["table3"]["mttf"].index(int(mttf)) + 1
        yield Claim.number(
            f"hoyningen2015.table3.mttf{mttf}.failures",
            "Table 3",
            f"the failures without PM for MTTF = {mttf}, by Eq. 3,",
            printed=printed,
            computed=instances(PUBLISHED_ORDER, scenario)[0].least_pms,
        )


def _rules(ours: Cells) -> Iterator[Claim]:
    def rows_led(cell: str) -> Callable[[Values], str]:
        return lambda v: "all" if v[f"other.all.{cell}"] == len(PRINTED["table4"]) else "not all"

    say = _Section("4.2", ours)
    yield say.that(
        "ffd_rows", "the rows in which FFD has the least average RPD", "all", rows_led("ffd_leads")
    )
    yield say.that(
        "ffd_instances",
        "the instances in which FFD is the cheapest rule",
        "all",
        lambda v: "all" if v["table4.all.ffd_max"] == 0 else "not all",
        EVERY_INSTANCE,
    )
    yield say.number(
        "ffd_highest_average", "the highest average RPD of FFD (%)", "other.all.ffd_highest_av"
    )
    yield say.that(
        "ffd_maximum",
        "the rows in which FFD's greatest RPD is below the averages of SPT and LPT",
        "all",
        rows_led("ffd_max_leads"),
    )
    yield say.least("makespan", "the shortest makespan", "other.all.{}_makespan_av", RULES)
    yield say.trend(
        "lpt_mttf", "the average RPD of LPT", "MTTF", "falls", "table4.{}.{}_av", ["lpt"]
    )
    yield say.trend(
        "rpd_cv",
        "the average RPD of the fixed sequences",
        "c_v",
        "falls",
        "table4.{}.{}_av",
        _FIXED,
    )


@cache
def _scenarios_of_fig5() -> tuple[set[int], set[int]]:
    """Return those that have the lower least cost, and the longer interval, in any order."""
    lower, longer = set(), set()
    for order, reading in itertools.product(MAIN_ORDERS, READINGS):
        spt = {k: solve(instances(order, k, reading=reading)[-1], method="spt") for k in (1, 3, 4)}
        lower.add(min((1, 3), key=lambda each: spt[each].objective))
        longer.add(max((1, 4), key=lambda each: spt[each].plan.interval or np.inf))
    return lower, longer


def _curves() -> Iterator[Claim]:
    lower, longer = _scenarios_of_fig5()
    for name, subject, printed, found in (
        ("lower_minimum", "of 1 and 3, with the lower least cost", 1, lower),
        ("longer_interval", "of 1 and 4, with the longer best interval", 4, longer),
    ):
        yield Claim.statement(
            f"{_ID}.{name}",
            "Section 4.3",
            f"the scenario, {subject} in Fig. 5",
            printed=f"scenario {printed}",
            computed=" or ".join(f"scenario {each}" for each in sorted(found)),
            note="The paper does not say which order its figure shows. We try our Orders 1 to 8, "
            "under both readings of Table 3.",
        )

    problem = example()
    interval = decomposition_interval(problem, 2)
    by_equation_15 = decomposition_cost(problem, [interval], 2)[0]

    def beside_equation_15(weighted: bool) -> str:
        cost = _cost_by_equation_14(problem, interval, weighted)
        return "equal" if np.isclose(cost, by_equation_15) else "unequal"

    yield Claim.statement(
        f"{_ID}.equation_15",
        "Section 4.4",
        "the costs of Eqs. 14 and 15",
        printed="equal",
        computed=beside_equation_15(weighted=True),
        corrected=beside_equation_15(weighted=False),
        finding=EQUATION_15,
    )


def _cost_by_equation_14(problem: Problem, interval: float, weighted: bool) -> float:
    """Return K_2 by Eqs. 11 and 12, which together are Eq. 14, if a failure wastes no time.

    As printed, the unavoidable PMs are ``weighted`` by the chance to survive. Eq. 15 drops that.
    """
    survived = problem.lifetime.survival(interval)
    cycles = problem.work / problem.lifetime.limited_mean(interval)
    repairs, pms = (1 - survived) * cycles, survived * cycles
    unavoidable = problem.least_pms * (survived if weighted else 1)
    makespan = problem.work + repairs * problem.repair_duration + pms * problem.pm_duration
    cost = repairs * problem.repair_cost + (pms - unavoidable) * problem.pm_cost
    return cost + (makespan - problem.due_date) * problem.lateness_cost


def _intervals(ours: Cells) -> Iterator[Claim]:
    say = _Section("4.5", ours)
    for approach, table in ((1, "table6"), (3, "table8")):
        for rule in TUNED_RULES:
            subject = f"the average Div of {RULES[rule]} at tau_{approach} (%)"
            yield say.number(f"div{approach}_{rule}", subject, f"{table}.all.{rule}_av")
    yield say.that(
        "tau1_excess",
        "the average excess of tau_1 over each rule's best interval",
        "at least 20 %",
        lambda v: (
            "at least 20 %" if min(v[f"table6.all.{r}_tau"] for r in TUNED_RULES) >= 20 else "less"
        ),
    )
    yield say.least("shortest_interval", "the shortest best interval", "other.all.{}_tau_av", RULES)
    for name, subject, factor, printed, pattern in (
        ("div1_tc", "the average Div at tau_1", "t_c", "rises", "table6.{}.{}_av"),
        ("div1_cl", "the average Div at tau_1", "c_l", "rises", "table6.{}.{}_av"),
        ("div1_cc", "the average Div at tau_1", "c_c", "falls", "table6.{}.{}_av"),
        ("div1_cv", "the average Div at tau_1", "c_v", "falls", "table6.{}.{}_av"),
        ("tau1_cv", "the average Div-tau of tau_1", "c_v", "rises", "table6.{}.{}_tau"),
        ("tau2_tc", "the average Div-tau of tau_2", "t_c", "falls", "table7.{}.{}_tau"),
        ("tau2_cl", "the average Div-tau of tau_2", "c_l", "rises", "table7.{}.{}_tau"),
    ):
        yield say.trend(name, subject, factor, printed, pattern, TUNED_RULES)

    def ranking(v: Values) -> str:
        tables = {"tau_1": "table6", "tau_2": "table7", "tau_3": "table8"}
        return ", ".join(
            sorted(tables, key=lambda d: sum(v[f"{tables[d]}.all.{r}_av"] for r in TUNED_RULES))
        )

    def too_long(v: Values) -> str:
        return ", ".join(RULES[r] for r in TUNED_RULES if v[f"table8.all.{r}_tau"] > 0) or "none"

    def side(end: str) -> Callable[[Values], str]:
        cells = [f"fig8.order{order}.{r}_{end}" for order in MAIN_ORDERS for r in TUNED_RULES]
        return lambda v: "above" if sum(np.sign(v[cell]) for cell in cells) > 0 else "below"

    yield say.that("ranking", "the estimates from best to worst", "tau_3, tau_1, tau_2", ranking)
    yield say.that(
        "tau3_too_long", "the rules for which tau_3 is on average too long", "FFD", too_long
    )
    where = "the side of the best interval on which tau_3 mostly lies where its Div is"
    yield say.that("tau3_at_worst", f"{where} greatest", "below", side("max"))
    yield say.that("tau3_at_best", f"{where} least", "above", side("min"))
    yield say.least("least_div3", "the least average Div at tau_3", "table8.all.{}_av", TUNED_RULES)
    yield say.least(
        "least_cost3", "the least average cost at tau_3", "other.all.{}_cost3_av", TUNED_RULES
    )


def _durations(ours: Cells) -> Iterator[Claim]:
    say = _Section("4.6", ours)
    long, medium, short = (f"order{order}" for order in EXTRA_ORDERS)
    durations = "the jobs' mean duration"

    def reaches(cell: str) -> Callable[[Values], str]:
        return lambda v: "never" if v[cell] > 0 else "sometimes"

    yield say.trend(
        "rpd_duration",
        "the average RPD of the fixed sequences",
        durations,
        "rises",
        "table9.{}.{}_av",
        _FIXED,
    )
    for order, mean in ((long, 100), (medium, 40)):
        subject = f"the least average RPD at a mean duration of {mean}"
        yield say.least(f"best_rule_{order}", subject, f"table9.{order}.{{}}_av", RULES)
    yield say.that(
        "short_jobs_worst_rule",
        "the rule with the greatest average RPD at a mean duration of 20",
        "SPT",
        lambda v: RULES[max(RULES, key=lambda rule: v[f"table9.{short}.{rule}_av"])],
    )
    yield say.that(
        "short_jobs_spt",
        "how often SPT is the cheapest rule at a mean duration of 20",
        "never",
        reaches(f"table9.{short}.spt_min"),
    )
    yield say.number(
        "long_jobs_div2_ffd",
        "the average Div of FFD at tau_2 and a mean duration of 100 (%)",
        f"table7.{long}.ffd_av",
    )
    yield say.that(
        "long_jobs_tau2",
        "how often tau_2 is best for FFD at a mean duration of 100",
        "never",
        reaches(f"other.{long}.ffd_div2_min"),
    )
    yield say.number(
        "long_jobs_repeated_time",
        "the rise in repeated time when the mean duration doubles (%)",
        "other.all.repeated_rise",
    )
    yield say.trend(
        "div2_duration",
        "the average Div at tau_2",
        durations,
        "rises",
        "table7.{}.{}_av",
        TUNED_RULES,
    )
    yield say.that(
        "long_jobs_div3",
        "the average Div of each rule at tau_3 and a mean duration of 100",
        "below 10 %",
        lambda v: (
            "below 10 %" if max(v[f"table8.{long}.{r}_av"] for r in TUNED_RULES) < 10 else "higher"
        ),
    )
    yield say.trend(
        "div3_duration",
        "the average Div at tau_3",
        durations,
        "rises",
        "table8.{}.{}_av",
        TUNED_RULES,
    )


class _Section:
    """Makes the claims of one section from the study's cells."""

    def __init__(self, number: str, ours: Cells) -> None:
        self._location, self._ours = f"Section {number}", ours

    def number(self, name: str, subject: str, cell: str) -> Claim:
        return on_draws((f"{_ID}.{name}", self._location, subject), _TEXT[name], cell, self._ours)

    def that(
        self,
        name: str,
        subject: str,
        printed: str,
        words: Callable[[Values], str],
        finding: Finding = SELDOM,
    ) -> Claim:
        """Make a claim that is reproduced only if it holds on nearly every draw."""
        share = float(np.mean([words(study) == printed for study in self._ours.studies]))
        sure = share >= 1 - ERROR_RATE
        return Claim.statement(
            f"{_ID}.{name}",
            self._location,
            subject,
            printed=printed,
            computed=words(self._ours.stated),
            corrected=words(self._ours.inferred),
            finding=SHAPES if sure else DRAWS if share >= ERROR_RATE else finding,
            note=f"It holds in {100 * share:.1f} % of the studies made of our draws."
            if not sure
            else "",
            basis="corrected" if sure else "draws",
            p_value=share,
        )

    def least(self, name: str, what: str, pattern: str, rules: Iterable[str]) -> Claim:
        """Make a claim that FFD has the least of something."""

        def words(values: Values) -> str:
            return RULES[min(rules, key=lambda rule: values[pattern.format(rule)])]

        return self.that(name, f"the rule with {what}", "FFD", words)

    def trend(
        self, name: str, what: str, factor: str, printed: str, pattern: str, rules: Iterable[str]
    ) -> Claim:
        """Make a claim that something rises or falls with a factor, for each of the rules."""

        def words(values: Values) -> str:
            rises = {
                values[pattern.format(high, rule)] > values[pattern.format(low, rule)]
                for rule in rules
                for low, high in itertools.pairwise(_LEVELS[factor])
            }
            return "mixed" if len(rises) > 1 else "rises" if rises.pop() else "falls"

        return self.that(name, f"the trend in {what} as {factor} grows", printed, words)
