"""Give each printed result its verdict, and name the cause where it does not reproduce."""

from dataclasses import replace

from prodmaint.ledger import Claim, Finding, Verdict
from prodmaint.lifetimes import Weibull
from prodmaint.opportunistic import Problem
from prodmaint.papers.zhou2012._equations import equation_claims
from prodmaint.papers.zhou2012._example import INPUTS, example
from prodmaint.papers.zhou2012._readings import Cell, cells

_SCALE = Finding(
    "Component 1's scale is printed as 50, but used as 100",
    "Only a scale of 100 gives the interval and cost rate printed beside it, and the same value "
    "gives the groups and savings of job 3. The corrected values use 100.",
)
_DECIMALS = Finding(
    "A few cells miss by less than one unit of their last digit",
    "They would match if intervals and results had been kept to four decimals before being rounded "
    "to three. That is only a guess, so it earns them no better verdict. No decision depends on "
    "them.",
)
_COMPONENT_5 = Finding(
    "Component 5's results do not follow from its inputs",
    "We varied each of its inputs alone. A repair cost or a scale can be fitted to both printed "
    "values, but neither is a likely misprint of the stated one, and no other result in the paper "
    "confirms it. We keep the stated inputs.",
)
_SCHEDULE = Finding(
    "Table 5 does not follow from the published method",
    "The method gives another schedule, whether component 1 has scale 50 (computed) or 100 "
    "(corrected). Every cell is judged under 100. All but one of the printed decisions fit a "
    "simpler rule, in which each component takes its own cheaper option, with no grouping and no "
    "downtime term. That is a likely explanation, not an established one.",
)
_COSTS = Finding(
    "The costs in Table 6 do not follow from Eq. 13",
    "The corrected values give component 1 scale 100. We also tried the printed schedule of "
    "Table 5, Eq. 12 taken literally, and a stop of its own for every PM. None gives the table. "
    "The scale of 50, as printed, comes closer to it than 100 does.",
)
_SIGN = Finding(
    "Table 4 and Eq. 9 use the penalty with its sign reversed",
    "Eq. 6 makes the penalty of an earlier PM positive, and Eq. 3 subtracts it. Table 4 prints its "
    "negative, and Eq. 9 adds that. The totals are the same, so we compare the table's cells with "
    "the negated penalty.",
)
_BY_CHANCE = (
    "A cell is either marked or not, so many agree by chance: judge Table 5 as a whole, and as a "
    "whole it does not reproduce."
)
_RANKING = Finding(
    "The proposed method narrowly beats Model 1 as printed, and narrowly loses once corrected",
    "With component 1's scale of 50 as printed, the method costs 0.03 % less than Model 1. With a "
    "scale of 100 it costs 0.9 % more. We judge by 100, since the paper's own Tables 1, 3 and 4 "
    "need it. The loss turns on the grouping: at every epsilon from 0 to 0.14, in place of the "
    "paper's 0.15, the proposed method is the cheaper.",
)


def claims(problem: Problem | None = None, epsilon: float = INPUTS["epsilon"]) -> list[Claim]:
    """Judge the printed results against the paper's inputs, or against a changed ``example``.

    The problem gives the corrected values, which every claim must match. The computed ones use the
    stated scale of 50.
    """
    problem = problem or example()
    first, *others = problem.plant.components
    first = replace(first, lifetime=Weibull(first.lifetime.shape, INPUTS["scale"][0]))
    stated = replace(problem, plant=replace(problem.plant, components=[first, *others]))
    readings = cells(stated, epsilon), cells(problem, epsilon), cells(problem, epsilon, True)
    judged = [_judge(*cell) for cell in zip(*readings, strict=True)]
    return [*judged, _penalty_sign(readings[1]), *equation_claims(problem)]


def _judge(cell: Cell, corrected: Cell, twice_rounded: Cell) -> Claim:
    """Judge a cell under the one reading that the paper's results share, and name the cause."""
    if (claim := _claim(cell, corrected.value, _SCALE)).verdict is not Verdict.DIFFERS:
        return claim
    if _claim(cell, twice_rounded.value, None).verdict is not Verdict.DIFFERS:
        return _claim(cell, corrected.value, _DECIMALS)
    causes = {"table1": _COMPONENT_5, "table5": _SCHEDULE, "table6": _COSTS}
    cause = _RANKING if cell.id == "text.beats_model1" else causes.get(cell.id.partition(".")[0])
    return _claim(cell, corrected.value, cause)


def _claim(cell: Cell, corrected: float | str, finding: Finding | None) -> Claim:
    name = (f"zhou2012.{cell.id}", cell.location, cell.subject)
    if isinstance(cell.value, str):
        return Claim.statement(
            *name,
            printed=cell.printed,
            computed=cell.value,
            corrected=str(corrected),
            finding=finding,
            note=_BY_CHANCE if cell.location == "Table 5" and finding is not _SCHEDULE else "",
            basis="corrected",
        )
    return Claim.number(
        *name,
        printed=cell.printed,
        computed=cell.value,
        terms=cell.terms,
        corrected=float(corrected),
        finding=finding,
        basis="corrected",
    )


def _penalty_sign(computed: list[Cell]) -> Claim:
    cell = next(cell for cell in computed if cell.id == "table4.penalty.alternative1.j2")

    def sign(value: float) -> str:
        return "negative" if value < 0 else "positive"

    return Claim.statement(
        "zhou2012.table4.penalty_sign",
        "Table 4",
        "the sign of the penalty for an earlier PM",
        printed=sign(float(cell.printed)),
        computed=sign(-float(cell.value)),
        corrected=sign(float(cell.value)),
        finding=_SIGN,
    )
