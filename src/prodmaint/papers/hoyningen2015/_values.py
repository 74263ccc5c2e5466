"""Our values for each cell, and how a cell on unpublished draws is judged by them."""

import math
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Self

import numpy as np

from prodmaint.ledger import ERROR_RATE, Claim, Finding, Verdict
from prodmaint.papers.hoyningen2015 import _draws, _findings
from prodmaint.papers.hoyningen2015._cases import cases
from prodmaint.papers.hoyningen2015._example import PUBLISHED_ORDER
from prodmaint.papers.hoyningen2015._joint import JointTest
from prodmaint.papers.hoyningen2015._study import Study, recorded_study
from prodmaint.papers.hoyningen2015._tables import RULES, TABLES, Summary, printed_cells, summary

Values = dict[str, float]

# All of Order 8's durations are multiples of 10, so the next nine intervals cost the same.
_TIED = 9


@dataclass(frozen=True)
class Cells:
    """The columns of ``Study.cells``, each by the cell's name, and what the further draws say."""

    stated: Values
    inferred: Values
    low: Values
    high: Values
    std_error: Values
    studies: list[Values]
    """The cells of many studies, put together from the draws."""
    p_values: Values
    """By table, of its joint test."""

    @classmethod
    def of(cls, study: Study) -> Self:
        frame = study.cells.set_axis([".".join(name) for name in study.cells.index])
        columns: Any = frame[["stated", "inferred", "low", "high", "std_error"]].to_dict()
        draws = recorded_study().draws if study.draws is None else study.draws
        assert draws is not None
        pools, printed = _draws.as_pools(draws), printed_cells()
        tests = {table: JointTest(table, pools, columns["std_error"]) for table in TABLES}
        studies = _draws.composed(pools, study.settings["seed"])
        names = studies.columns.tolist()
        return cls(
            **columns,
            studies=[dict(zip(names, row, strict=True)) for row in studies.to_numpy().tolist()],
            p_values={
                table: test.p_value(np.array([float(printed[cell]) for cell in test.cells]))
                for table, test in tests.items()
            },
        )


def published(reading: str, seed: int, whole: bool = True, largest: bool = False) -> Summary:
    """Return Order 8, if asked with unrounded estimates or the largest of the best intervals."""
    results = _order_8(reading, seed, whole)
    best = {f"{rule}_tau": np.add(results[f"{rule}_tau"], _TIED * largest) for rule in RULES}
    return summary({**results, **best})


@cache
def _order_8(reading: str, seed: int, whole: bool) -> dict[str, list[float]]:
    return cases(PUBLISHED_ORDER, reading, seed, 0, 2, whole=whole)  # It needs no simulation.


def on_draws(
    place: tuple[str, str, str], printed: str, cell: str, ours: Cells, joint: bool = False
) -> Claim:
    """Judge a number by the range of our draws and, if asked, by its table's joint test.

    That range takes in the first draw too, which is the one that a claim shows.
    """
    first = ours.inferred[cell]
    p_value = ours.p_values[cell.partition(".")[0]] if joint else None
    judged = partial(
        Claim.number,
        *place,
        printed=printed,
        computed=ours.stated[cell],
        corrected=first,
        std_error=0 if math.isnan(ours.std_error[cell]) else ours.std_error[cell],
        spread=(min(ours.low[cell], first), max(ours.high[cell], first)),
        basis="draws",
        p_value=p_value,
    )
    if p_value is not None and p_value < ERROR_RATE:
        return judged(finding=_findings.REJECTED)
    if (claim := judged(finding=_findings.DRAWS)).verdict is Verdict.DIFFERS:
        return judged(finding=_findings.OUTSIDE)
    return claim


def with_finding(claim: Claim, finding: Finding, note: str = "") -> Claim:
    return replace(claim, finding=finding.title, note=f"{finding.note} {note}".strip())
