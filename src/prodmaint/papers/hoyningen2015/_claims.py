"""Every result that the paper prints, beside ours."""

import math

import numpy as np

from prodmaint.ledger import Claim, Finding, Verdict
from prodmaint.papers.hoyningen2015._cases import cases
from prodmaint.papers.hoyningen2015._findings import (
    DRAWS,
    OUTSIDE,
    RANDOM_ORDER,
    SHAPES,
    STRICT_FIT,
    Cells,
    on_draws,
)
from prodmaint.papers.hoyningen2015._inputs import PUBLISHED_ORDER, READINGS
from prodmaint.papers.hoyningen2015._study import Study, recorded_study
from prodmaint.papers.hoyningen2015._tables import ROW_LABELS, RULES, cells, printed_cells, summary
from prodmaint.papers.hoyningen2015._text import text_claims

_STATISTICS = {"av": "average", "max": "greatest", "min": "least", "tau": "average"}


def claims(study: Study | None = None) -> list[Claim]:
    """Judge the printed results against a full study.

    By default that is the recorded one, with Order 8 computed afresh.
    """
    source = study or recorded_study()
    values = {
        column: {
            ".".join(name): value
            for name, value in zip(source.cells.index, source.cells[column], strict=True)
        }
        for column in Cells._fields
    }
    if study is None:
        for reading in READINGS:
            results = cases(
                PUBLISHED_ORDER, reading, source.settings["seed"], 0, source.settings["runs"]
            )
            columns = {name: np.array(column) for name, column in results.items()}
            values[reading] |= cells({PUBLISHED_ORDER: summary(columns)})
    ours = Cells(**values)
    return [
        *(_cell(name, text, ours) for name, text in printed_cells().items()),
        *text_claims(ours),
    ]


def _cell(name: str, printed: str, ours: Cells) -> Claim:
    table, row, column = name.split(".")
    rule, statistic = column.split("_")
    measure = "RPD" if table in ("table4", "table9") else "Div-tau" if statistic == "tau" else "Div"
    subject = f"the {_STATISTICS[statistic]} {measure} of {RULES[rule]} (%) for {ROW_LABELS[row]}"
    place = (f"hoyningen2015.{name}", f"Table {table.removeprefix('table')}", subject)
    if math.isnan(ours.std_error[name]):
        return on_draws(*place, printed=printed, cell=name, ours=ours)

    # Order 8 decides this cell, so the draws matter only to Random and to a maximum over orders.
    shuffled = rule == "random"
    drawn = shuffled or row != f"order{PUBLISHED_ORDER}"

    def judged(finding: Finding) -> Claim:
        return Claim.number(
            *place,
            printed=printed,
            computed=ours.stated[name],
            std_error=ours.std_error[name],
            corrected=None if shuffled else ours.inferred[name],
            spread=(ours.low[name], ours.high[name]) if drawn else None,
            finding=finding,
        )

    claim = judged(RANDOM_ORDER if shuffled else SHAPES)
    if claim.verdict is Verdict.DIFFERS:
        return judged(OUTSIDE if shuffled else STRICT_FIT)
    return judged(DRAWS) if claim.verdict is Verdict.CONSISTENT and not shuffled else claim
