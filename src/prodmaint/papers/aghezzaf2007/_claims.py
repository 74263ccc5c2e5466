"""Every result that the paper prints, beside ours."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import pandas as pd

from prodmaint import InfeasibleError, lotsizing
from prodmaint._base import checks
from prodmaint.ledger import Claim, Finding
from prodmaint.lifetimes import minimal_repair_interval
from prodmaint.papers.aghezzaf2007._example import (
    PRINTED,
    cycle_costs,
    example,
    maintenance_of,
    with_rate,
)

_ID = "aghezzaf2007"
_TEXT = PRINTED["text"]
_INFERRED_RATE = 2

_TWO_LIFETIMES = Finding(
    "Table 5's capacities come from another lifetime than its costs",
    "The paper states a gamma lifetime with rate 1, which gives Table 4 and the maintenance costs. "
    "The capacities of Table 5 follow from rate 2 instead. The corrected values take the "
    "capacities, and only them, from rate 2, rounded to two decimals as printed. With either rate "
    "used throughout, the best joint cycle is also the best cycle for maintenance alone.",
)
_NO_GAIN = Finding(
    "With one lifetime, the example gains nothing from joint planning",
    "The printed gain needs capacities from rate 2 beside costs from rate 1, which no machine has. "
    "The computed value uses rate 1 throughout, and the corrected one rate 2 throughout. This is a "
    "finding about the example: on other inputs the model does gain.",
)
_CALENDAR_TIME = Finding(
    "Eq. 3\N{PRIME} takes the hazard at the date, not at the machine's age",
    "As printed, a PM would win no capacity back. The objective and Table 5 both restart the "
    "hazard at each PM, as the corrected value does, and as we do throughout.",
)
_MISPRINT = Finding(
    "The production cost for k = 8 has one misprinted digit",
    "Neither lifetime gives the printed value. No period has more capacity under k = 8 than under "
    "k = 7, so production cannot cost less. The printed total less the printed maintenance cost "
    "is 678.38 - 231.10 = 447.28, which is our corrected value. So one digit is misprinted.",
)
_LAST_DIGIT = Finding(
    "The text and Table 5 disagree on the last digit of the best total",
    "With the capacities from rate 2 we get the value in Table 5, which the text gives one "
    "hundredth higher. So we take the text's last digit as a misprint.",
)
_SWAPPED = Finding(
    "The shares a and b are swapped",
    "The shares are defined as a = L_p / C_max and b = L_r / C_max, with a at most b. The "
    "corrected values exchange them. No other result depends on this.",
)


def claims(problem: lotsizing.Problem | None = None) -> list[Claim]:
    """Judge the printed results against the stated inputs, or against a changed ``example``."""
    problem = problem or example()
    stated = cycle_costs(problem)
    inferred = cycle_costs(problem, capacity_rate=_INFERRED_RATE, rounded=True)
    return [
        *_table3(problem),
        *_table4(problem),
        *_table5(problem, stated, inferred),
        *_inputs_and_interval(problem),
        *_conclusions(stated, inferred, cycle_costs(with_rate(problem, _INFERRED_RATE))),
        _equation(problem),
    ]


def _table3(problem: lotsizing.Problem) -> Iterator[Claim]:
    printed = PRINTED["table3"]
    try:
        result = lotsizing.solve(replace(problem, maintenance=None), formulation="paper")
    except InfeasibleError:
        result = None
    words = {"production": "lot", "inventory": "closing stock", "setups": "number of set-ups"}
    for field, rows in printed.items():
        for i, row in enumerate(rows, 1):
            ours = getattr(result.plan.lots[i - 1], field) if result else [math.inf] * len(row)
            for t, (cell, value) in enumerate(zip(row, ours, strict=True), 1):
                yield Claim.number(
                    f"{_ID}.table3.{field}.item{i}.t{t}",
                    "Table 3",
                    f"the {words[field]} of product {i} in period {t}",
                    printed=cell,
                    computed=value,
                )
    cost = result.objective if result else math.inf
    yield _text("cost_without_maintenance", "the cost of Table 3's plan", cost)


def _table4(problem: lotsizing.Problem) -> Iterator[Claim]:
    failures = lotsizing.expected_failures(problem, [1])
    for age, cell in enumerate(PRINTED["table4"]["failures"]):
        yield Claim.number(
            f"{_ID}.table4.failures.age{age}",
            "Table 4",
            f"the expected failures between ages {age} and {age + 1}",
            printed=cell,
            computed=failures[age],
        )


def _table5(
    problem: lotsizing.Problem, stated: pd.DataFrame, inferred: pd.DataFrame
) -> Iterator[Claim]:
    printed = PRINTED["table5"]
    for k in stated.index:
        calendar = lotsizing.cyclic_calendar(problem, k)
        ours = lotsizing.capacities(problem, calendar)
        corrected = lotsizing.capacities(with_rate(problem, _INFERRED_RATE), calendar)
        for t, row in enumerate(printed["capacity"]):
            yield Claim.number(
                f"{_ID}.table5.capacity.k{k}.t{t + 1}",
                "Table 5",
                f"the capacity of period {t + 1} for k = {k}",
                printed=row[k - 1],
                computed=ours[t],
                corrected=corrected[t],
                finding=_TWO_LIFETIMES,
            )
    for row in ("maintenance", "production", "total"):
        for k, cell in enumerate(printed[row], 1):
            misprinted = (row, k) == ("production", 8)
            claim = Claim.number(
                f"{_ID}.table5.{row}.k{k}",
                "Table 5",
                f"the {row} cost for k = {k}",
                printed=cell,
                computed=stated[row][k],
                terms=2 if row == "total" else 1,
                corrected=inferred[row][k],
                finding=_MISPRINT if misprinted else _TWO_LIFETIMES,
            )
            rest = Decimal(printed["total"][k - 1]) - Decimal(printed["maintenance"][k - 1])
            yield replace(claim, intended=float(rest)) if misprinted else claim


def _inputs_and_interval(problem: lotsizing.Problem) -> Iterator[Claim]:
    maintenance = maintenance_of(problem)
    interval = minimal_repair_interval(
        maintenance.lifetime,
        pm_cost=_constant(maintenance.pm_cost),
        repair_cost=_constant(maintenance.repair_cost),
    )
    whole = _constant(problem.capacity)
    taken = maintenance.pm_capacity, maintenance.repair_capacity
    a, b = (each / whole if whole else math.inf for each in taken)

    yield _text("interval", "the best interval in Fig. 2", interval.age)
    yield _text("interval_in_periods", "that interval in whole periods", interval.age)
    yield _text("pm_share", "the share a of capacity that a PM takes", a, b, _SWAPPED)
    yield _text("repair_share", "the share b of capacity that a repair takes", b, a, _SWAPPED)


def _conclusions(
    stated: pd.DataFrame, inferred: pd.DataFrame, faster: pd.DataFrame
) -> Iterator[Claim]:
    def cycle(name: str, cost: str) -> Claim:
        # A tie is broken against the printed answer, which must not win by luck.
        ours, corrected = (
            max(_best(costs, cost), key=lambda k: abs(k - float(_TEXT[name])), default=math.inf)
            for costs in (stated, inferred)
        )
        claim = _text(name, f"the k with the least {cost} cost", ours, corrected, _TWO_LIFETIMES)
        if len(tied := sorted(_best(stated, cost))) <= 1:
            return claim
        tie = f"Under the stated inputs k = {', '.join(map(str, tied))} tie, so none is the best."
        return replace(claim, note=f"{claim.note} {tie} We show the furthest from the printed one.")

    def total(k: int) -> Claim:
        ours, corrected = stated["total"][k], inferred["total"][k]
        return _text(f"total_k{k}", f"the total for k = {k}", ours, corrected, _TWO_LIFETIMES, 2)

    def separate(costs: pd.DataFrame) -> str:
        if not _best(costs, "total"):
            return "no plan exists"
        return "optimal" if _best(costs, "maintenance") & _best(costs, "total") else "not optimal"

    yield cycle("best_production_cycle", "production")
    yield cycle("best_maintenance_cycle", "maintenance")
    yield cycle("best_cycle", "total")
    yield total(1)
    yield total(4)
    least, least_corrected = stated["total"].min(), inferred["total"].min()
    best = _text("best_total", "the least total cost", least, least_corrected, _LAST_DIGIT, 2)
    yield replace(best, intended=min(map(float, PRINTED["table5"]["total"])))
    yield Claim.statement(
        f"{_ID}.text.maintenance_first",
        "Section 5",
        "the plan that takes k from maintenance alone",
        printed=_TEXT["maintenance_first"],
        computed=separate(stated),
        corrected=separate(inferred),
        finding=_TWO_LIFETIMES,
    )
    yield Claim.statement(
        f"{_ID}.text.one_lifetime",
        "Section 5",
        "that plan, for a machine with one lifetime",
        printed=_TEXT["maintenance_first"],
        computed=separate(stated),
        corrected=separate(faster),
        finding=_NO_GAIN,
    )


def _equation(problem: lotsizing.Problem) -> Claim:
    """See whether the second PM under k = 4 restores the capacity, as it does in Table 5."""
    care, calendar = maintenance_of(problem), lotsizing.cyclic_calendar(problem, 4)
    by_date = care.repair_capacity * lotsizing.expected_failures(problem, [1])

    def words(first: object, fifth: object) -> str:
        return "as in period 1" if first == fifth else "another than in period 1"

    return Claim.statement(
        f"{_ID}.equation3.after_pm",
        "Eq. 3\N{PRIME}",
        "the capacity in the period of the second PM",
        printed=words(*(PRINTED["table5"]["capacity"][t][3] for t in (0, 4))),
        computed=words(*by_date[[0, 4]]),
        corrected=words(*lotsizing.capacities(problem, calendar)[[0, 4]]),
        finding=_CALENDAR_TIME,
    )


def _text(
    name: str,
    subject: str,
    computed: float,
    corrected: float | None = None,
    finding: Finding | None = None,
    terms: int = 1,
) -> Claim:
    return Claim.number(
        f"{_ID}.text.{name}",
        "Section 5",
        subject,
        printed=_TEXT[name],
        computed=computed,
        terms=terms,
        corrected=corrected,
        finding=finding,
    )


def _best(costs: pd.DataFrame, column: str) -> set[int]:
    least = costs[column].min()
    tied = costs.index[costs[column] <= least * (1 + 1e-9)]
    return set(tied.tolist()) if math.isfinite(least) else set()


def _constant(value: object) -> float:
    return checks.non_negative("an input that the paper keeps constant", value)
