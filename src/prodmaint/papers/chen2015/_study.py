"""The experiment of Table 14, over many seeds instead of five."""

from functools import cache, partial
from pathlib import Path
from typing import Any

import pandas as pd
from scipy import stats

from prodmaint import flowshop, studies
from prodmaint._base import checks
from prodmaint.flowshop import Policy
from prodmaint.papers.chen2015._example import example

POLICIES: tuple[Policy, ...] = ("aperiodic", "periodic")
# The paper does not say whether its GA keeps its best sequence, so we run it both ways.
_RIVALS = {"GA": flowshop.GA(), "Elitist GA": flowshop.GA(elites=1)}
# The literal ICSA takes longer, and every check of the ledger runs it.
_LITERAL_SEEDS = 40
_ARM = ["policy", "method", "equal"]


def study(
    seeds: int = 100,
    first_seed: int = 0,
    *,
    equal_evaluations: bool = True,
    closest: bool = False,
    checkpoints: str | Path | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> pd.DataFrame:
    """Run ICSA and both GAs on the example, under each policy and seed; return a row a run.

    ``equal`` says what a GA has as many of as ICSA: ``iterations``, or ``evaluations``. ``step``
    is the iteration that reached the proved optimum or, as in Table 14, the last if none did. A
    run ends there, and ``evaluations`` counts its effort. ``closest`` runs only ICSA and the
    elitist GA at equal evaluations. The other arguments are those of :func:`prodmaint.studies.run`.
    """
    first = checks.whole("first_seed", first_seed, least=0)
    tasks = {
        f"{policy}-{seed}": {"policy": policy, "seed": seed, "equal_evaluations": equal_evaluations}
        | ({"closest": True} if closest else {})
        for policy in POLICIES
        for seed in range(first, first + checks.whole("seeds", seeds, least=2))
    }
    done = studies.run(
        trial, tasks, checkpoints=checkpoints, scheduler=scheduler, progress=progress
    )
    return pd.DataFrame([row for rows in done.values() for row in rows])


def trial(
    policy: Policy,
    seed: int,
    equal_evaluations: bool,
    as_stated: bool = False,
    closest: bool = False,
) -> list[dict[str, Any]]:
    """Run every method from the same first population."""
    run, effort = partial(_run, policy, seed, as_stated), _yardsticks(policy, as_stated)[2]
    rows = [run("ICSA", flowshop.ICSA())]
    if closest:
        return [*rows, run("Elitist GA", _RIVALS["Elitist GA"], effort)]
    for budget in [None, effort] if equal_evaluations else [None]:
        rows += [run(name, rival, budget) for name, rival in _RIVALS.items()]
    return rows


def _run(
    policy: Policy,
    seed: int,
    as_stated: bool,
    name: str,
    method: flowshop.ICSA | flowshop.GA,
    evaluations: int | None = None,
) -> dict[str, Any]:
    problem, optimum, _ = _yardsticks(policy, as_stated)
    result = flowshop.solve(
        problem, method=method, seed=seed, evaluations=evaluations, target=optimum
    )
    course = result.plan.convergence
    assert course is not None
    return {
        "policy": policy,
        "method": name,
        "equal": "iterations" if evaluations is None else "evaluations",
        "seed": seed,
        "profit": result.objective,
        "tardiness": result.plan.tardiness,
        "optimal": result.objective == optimum,
        "step": course.iterations,
        "evaluations": course.evaluations,
    }


@cache
def literal_runs(policy: Policy, seeds: tuple[int, ...], as_stated: bool = False) -> pd.DataFrame:
    """Return the runs of an ICSA that takes Step 9 literally, for the first few of these seeds."""
    method = flowshop.ICSA(suppression=1, merge_with_first=True)
    chosen = seeds[:_LITERAL_SEEDS]
    return pd.DataFrame([_run(policy, seed, as_stated, "Literal ICSA", method) for seed in chosen])


@cache
def stated_runs(seeds: tuple[int, ...]) -> pd.DataFrame:
    """Return the aperiodic runs of these seeds, with Eqs. 1 and 2 as they are printed."""
    return pd.DataFrame([row for seed in seeds for row in trial("aperiodic", seed, False, True)])


def success_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each arm's share of optimal runs, its exact 95 % interval, and its means."""
    arms = runs.groupby(_ARM, sort=False)
    rates = arms[["optimal", "profit", "step", "evaluations"]].mean()
    limits = [stats.binomtest(hits.sum(), len(hits)).proportion_ci() for _, hits in arms["optimal"]]
    rates.insert(1, "low", [limit.low for limit in limits])
    rates.insert(2, "high", [limit.high for limit in limits])
    return rates


def icsa_leads(runs: pd.DataFrame, measure: str = "profit") -> pd.DataFrame:
    """Return the mean of ICSA's value less each GA's, with a 95 % t interval paired by seed."""
    values = runs.set_index(["policy", "seed"])
    icsa = values[values["method"] == "ICSA"][measure].astype(float)
    rivals = runs[runs["method"] != "ICSA"].join(icsa.rename("icsa"), on=["policy", "seed"])
    gaps = rivals.assign(gap=rivals["icsa"] - rivals[measure]).groupby(_ARM, sort=False)["gap"]
    lead, margin = gaps.mean(), gaps.sem() * stats.t.ppf(0.975, gaps.count() - 1)
    return pd.DataFrame({"lead": lead, "low": lead - margin, "high": lead + margin})


@cache
def _yardsticks(policy: Policy, as_stated: bool) -> tuple[flowshop.Problem, float, int]:
    """Return the problem, its optimum, and the evaluations of a full-length run of ICSA."""
    problem = example(policy, as_stated=as_stated)
    course = flowshop.solve(problem, method="icsa").plan.convergence
    assert course is not None
    return problem, flowshop.solve(problem, method="exact").objective, course.evaluations
