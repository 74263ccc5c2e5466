"""Table 14 and the conclusions drawn from it, beside our runs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from statistics import mean

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats

from prodmaint import papers
from prodmaint.ledger import ERROR_RATE, Claim, Verdict
from prodmaint.papers.chen2015 import _findings
from prodmaint.papers.chen2015._study import POLICIES, icsa_leads, literal_runs, stated_runs

_PRINTED = papers.get("chen2015").printed()
_MEASURES = {
    "step": "the first iteration at the optimum",
    "profit": "the profit",
    "tardiness": "the total tardiness",
}
# Each search of the paper, and those of ours that it may be.
_READINGS = {"ICSA": ["ICSA", "Literal ICSA"], "GA": ["GA", "Elitist GA"]}
_RUNS_IN_A_STUDY, _STUDIES = 5, 100_000


def search_claims(runs: pd.DataFrame) -> Iterator[Claim]:
    """Judge the runs of Table 14, their means, and the rankings of Section 4.3."""
    runs = _with_literal_runs(runs[runs["equal"] == "iterations"])
    seeds = tuple(runs["seed"].unique().tolist())
    # The stated periodic policy has the same stops as the corrected one, and so the same runs.
    aperiodic = stated_runs(seeds), literal_runs("aperiodic", seeds, as_stated=True)
    stated = pd.concat([*aperiodic, runs[runs["policy"] == "periodic"]])
    tests = {
        method: {ours: _p_values(method, runs[runs["method"] == ours]) for ours in readings}
        for method, readings in _READINGS.items()
    }
    for policy in POLICIES:
        for method, tried in tests.items():
            ours = max(tried, key=lambda reading: min(tried[reading].values()))
            note = f"The {method} that fits the whole table better is ours called {ours!r}."
            arms = (r[(r["policy"] == policy) & (r["method"] == ours)] for r in (stated, runs))
            for claim in _block(policy, method, tried[ours], *arms):
                yield replace(claim, note=f"{claim.note} {note}") if claim.basis else claim
    for measure, sign, words in (("step", -1, "fewer iterations"), ("profit", 1, "more profit")):
        for policy in POLICIES:
            share = _share_of_studies(runs[runs["policy"] == policy], measure, sign)
            yield Claim.statement(
                f"chen2015.discussion.search.{policy}.{measure}",
                "Section 4.3",
                f"the search with {words} under the {policy} policy",
                printed="ICSA",
                computed=_leader(stated, policy, measure, sign),
                corrected=_leader(runs, policy, measure, sign),
                finding=_findings.FEW_RUNS,
                note=f"It holds in {100 * share:.2f} % of them. The search that we name is the one "
                "that leads over all our runs, by a 95 % interval of the mean difference.",
                basis="corrected" if share >= 1 - ERROR_RATE else "draws",
                p_value=share,
            )


def icsa_fits(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the mean step of each version of ICSA, and the p-value of the printed steps."""
    runs = _with_literal_runs(runs)
    versions = {name: runs[runs["method"] == name] for name in _READINGS["ICSA"]}
    fits = {
        name: {"step": own["step"].mean(), "p_value": _p_values("ICSA", own)["step"]}
        for name, own in versions.items()
    }
    return pd.DataFrame.from_dict(fits, orient="index")


def _with_literal_runs(runs: pd.DataFrame) -> pd.DataFrame:
    seeds = tuple(runs["seed"].unique().tolist())
    return pd.concat([runs, *(literal_runs(policy, seeds) for policy in POLICIES)])


def _share_of_studies(runs: pd.DataFrame, measure: str, sign: int) -> float:
    """Return how often ICSA's mean leads in a study like the paper's, in the closest pairing."""
    random = np.random.default_rng(0)

    def means(method: str) -> NDArray[np.float64]:
        values = sign * runs.loc[runs["method"] == method, measure].to_numpy(float)
        return np.asarray(random.choice(values, (_STUDIES, _RUNS_IN_A_STUDY)).mean(axis=1))

    icsas, rivals = (list(map(means, _READINGS[method])) for method in ("ICSA", "GA"))
    return min(float(np.mean(icsa > rival)) for icsa in icsas for rival in rivals)


def _leader(runs: pd.DataFrame, policy: str, measure: str, sign: int) -> str:
    runs = runs[runs["method"] != "Literal ICSA"]
    ends = sign * icsa_leads(runs, measure).loc[policy, ["low", "high"]].to_numpy()
    return "ICSA" if ends.min() > 0 else "GA" if ends.max() < 0 else "neither"


def _cells(policy: str, method: str, measure: str) -> list[str]:
    """Return the five runs, and then their mean."""
    return list(_PRINTED["table14"][policy][method.lower()][measure].split())


def _p_values(method: str, ours: pd.DataFrame) -> dict[str, float]:
    """Test each measure by Mann and Whitney under each policy, and join the two by Fisher."""

    def test(policy: str, measure: str) -> float:
        printed = list(map(float, _cells(policy, method, measure)[:-1]))
        values = ours.loc[ours["policy"] == policy, measure].tolist()
        if len({*printed, *values}) == 1:
            return 1.0
        return float(stats.mannwhitneyu(printed, values, method="asymptotic").pvalue)

    return {
        measure: float(stats.combine_pvalues([test(each, measure) for each in POLICIES]).pvalue)
        for measure in _MEASURES
    }


def _block(
    policy: str, method: str, p_values: dict[str, float], stated: pd.DataFrame, ours: pd.DataFrame
) -> Iterator[Claim]:
    location = "Table 14(a)" if policy == "aperiodic" else "Table 14(b)"
    for measure, words in _MEASURES.items():
        *cells, overall = _cells(policy, method, measure)
        stem = f"chen2015.table14.{policy}.{method.lower()}.{measure}"
        judge = partial(_on_runs, stated[measure], ours[measure], p_values[measure])
        for run, cell in enumerate(cells, 1):
            subject = f"{words} in {method}'s {policy} run {run}"
            yield judge((f"{stem}.run{run}", location, subject), cell)
        place = f"{stem}.overall", location, f"the mean of {words} in {method}'s {policy} runs"
        average = mean(map(float, cells))
        added_up = Claim.number(*place, printed=overall, computed=average, finding=_findings.MEAN)
        yield added_up if added_up.verdict is Verdict.DIFFERS else judge(place, overall)


def _on_runs(
    stated: pd.Series, ours: pd.Series, p_value: float, place: tuple[str, str, str], printed: str
) -> Claim:
    make = partial(
        Claim.number,
        *place,
        printed=printed,
        computed=stated.mean(),
        corrected=None if np.array_equal(stated, ours) else ours.mean(),
        spread=(ours.min(), ours.max()),
        basis="draws",
        p_value=p_value,
    )
    claim = make(finding=_findings.SEEDS)
    return make(finding=_findings.CHOICES) if claim.verdict is Verdict.DIFFERS else claim
