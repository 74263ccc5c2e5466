"""Every result that the paper prints, beside ours."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from prodmaint.ledger import Claim, Verdict
from prodmaint.papers.hoyningen2015 import _findings
from prodmaint.papers.hoyningen2015._example import PUBLISHED_ORDER, READINGS
from prodmaint.papers.hoyningen2015._joint import exact
from prodmaint.papers.hoyningen2015._study import Study, recorded_study
from prodmaint.papers.hoyningen2015._tables import (
    FACTOR_ROWS,
    ROW_LABELS,
    RULES,
    alone,
    cells,
    printed_cells,
)
from prodmaint.papers.hoyningen2015._text import text_claims
from prodmaint.papers.hoyningen2015._values import Cells, Values, on_draws, published, with_finding

_STATISTICS = {"av": "average", "max": "greatest", "min": "least", "tau": "average"}


def claims(study: Study | None = None) -> list[Claim]:
    """Judge the printed results against a full study.

    By default that is the recorded one, with Order 8 computed afresh.
    """
    source = study or recorded_study()
    ours, seed = Cells.of(source), source.settings["seed"]
    if study is None:
        for reading in READINGS:
            getattr(ours, reading).update(cells({PUBLISHED_ORDER: published(reading, seed)}))
    return [*_tables(ours, seed), *text_claims(ours)]


def _tables(ours: Cells, seed: int) -> Iterator[Claim]:
    order8 = alone(published("stated", seed))
    choices = [
        cells({PUBLISHED_ORDER: published("inferred", seed, whole, largest)})
        for whole, largest in itertools.product((True, False), (False, True))
    ]
    for name, printed in printed_cells().items():
        table, row, column = name.split(".")
        rule, statistic = column.split("_")
        rpd = table in ("table4", "table9")
        measure = "RPD" if rpd else "Div-tau" if statistic == "tau" else "Div"
        subject = (
            f"the {_STATISTICS[statistic]} {measure} of {RULES[rule]} (%) for {ROW_LABELS[row]}"
        )
        place = (f"hoyningen2015.{name}", f"Table {table.removeprefix('table')}", subject)
        if exact(name):
            yield _exact(place, printed, name, ours, choices)
            continue
        claim = on_draws(place, printed, name, ours, joint=True)
        consistent = claim.verdict is Verdict.CONSISTENT
        if consistent and rule == "random" and row == f"order{PUBLISHED_ORDER}":
            claim = with_finding(claim, _findings.RANDOM_ORDER)
        if consistent and rule != "random" and row in FACTOR_ROWS and statistic in ("max", "min"):
            beyond = (order8[name] - float(printed)) * (1 if statistic == "max" else -1)
            error = ours.std_error[f"{table}.order{PUBLISHED_ORDER}.{column}"]
            margin = Claim.number(*place, printed=printed, computed=0, std_error=error).tolerance
            if beyond > (margin or 0):
                note = f"Here Order 8 gives {order8[name]:.1f}."
                claim = with_finding(claim, _findings.IMPOSSIBLE, note)
        yield claim


def _exact(
    place: tuple[str, str, str], printed: str, name: str, ours: Cells, choices: list[Values]
) -> Claim:
    """Judge a cell of Order 8. It must match under every choice that the paper leaves to us."""
    judged = partial(
        Claim.number,
        *place,
        printed=printed,
        computed=ours.stated[name],
        std_error=ours.std_error[name],
        finding=_findings.SHAPES,
        basis="corrected",
    )
    values = [ours.inferred[name] + choice[name] - choices[0][name] for choice in choices]
    claim, *others = (judged(corrected=value) for value in values)
    if all(each.verdict is not Verdict.DIFFERS for each in (claim, *others)):
        return claim
    claim = replace(claim, corrected=values[0], basis="draws", spread=(min(values), max(values)))
    differs = claim.verdict is Verdict.DIFFERS
    return with_finding(claim, _findings.GAP if differs else _findings.OUR_CHOICES)
