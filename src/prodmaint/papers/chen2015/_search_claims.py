"""Table 14 and the conclusions drawn from it, beside our runs."""

from collections.abc import Iterator
from statistics import mean

import pandas as pd

from prodmaint import papers
from prodmaint.ledger import Claim
from prodmaint.papers.chen2015 import _findings
from prodmaint.papers.chen2015._study import POLICIES, icsa_leads

_PRINTED = papers.get("chen2015").printed()
_MEASURES = {
    "step": "the first iteration at the optimum",
    "profit": "the profit",
    "tardiness": "the total tardiness",
}
_RUNS = (
    "A single run is random, so we give the mean and the range of our runs on the example as "
    "Tables 6 and 10 have it. Those of the GA are with and without elitism. For a run that "
    "reached the optimum, the iteration is compared with those of our runs that did."
)
_MEANS = "An overall value is checked against the mean of the five printed runs."


def search_claims(runs: pd.DataFrame) -> Iterator[Claim]:
    """Judge the runs of Table 14, their means, and the rankings of Section 4.3."""
    runs = runs[runs["equal"] == "iterations"]
    for policy in POLICIES:
        for method in ("ICSA", "GA"):
            ours = runs[(runs["policy"] == policy) & runs["method"].str.endswith(method)]
            yield from _block(policy, method, ours)
    for measure, sign, words in (("step", -1, "fewer iterations"), ("profit", 1, "more profit")):
        leads = sign * icsa_leads(runs, measure)[["low", "high"]]
        for policy in POLICIES:
            ends = leads.loc[policy].to_numpy()
            yield Claim.statement(
                f"chen2015.discussion.search.{policy}.{measure}",
                "Section 4.3",
                f"the search with {words} under the {policy} policy",
                printed="ICSA",
                computed="ICSA" if ends.min() > 0 else "GA" if ends.max() < 0 else "neither",
                finding=_findings.CHOICES,
                note="A search leads if the 95 % interval of the mean difference excludes zero, "
                "both with and without elitism in the GA.",
            )


def _block(policy: str, method: str, ours: pd.DataFrame) -> Iterator[Claim]:
    printed = _PRINTED["table14"][policy][method.lower()]
    location = "Table 14(a)" if policy == "aperiodic" else "Table 14(b)"
    optimal = [cell == _PRINTED[policy]["profit"] for cell in printed["profit"].split()]
    for measure, words in _MEASURES.items():
        *cells, overall = printed[measure].split()
        stem = f"chen2015.table14.{policy}.{method.lower()}.{measure}"
        for run, cell in enumerate(cells):
            # A run that fails is entered with its last iteration, which says nothing of the pace.
            alike = ours[ours["optimal"]] if measure == "step" and optimal[run] else ours
            values = (ours if alike.empty else alike)[measure]
            yield Claim.number(
                f"{stem}.run{run + 1}",
                location,
                f"{words} in {method}'s {policy} run {run + 1}",
                printed=cell,
                computed=values.mean(),
                spread=(values.min(), values.max()),
                finding=_findings.CHOICES,
                note=_RUNS,
            )
        average = mean(map(float, cells))
        yield Claim.number(
            f"{stem}.overall",
            location,
            f"the mean of {words} in {method}'s {policy} runs",
            printed=overall,
            computed=average,
            corrected=float(f"{average:.5g}"),
            finding=_findings.MEAN,
            note=_MEANS,
        )
