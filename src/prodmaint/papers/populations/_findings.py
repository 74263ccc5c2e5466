"""What we state from the populations near the papers' examples."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from prodmaint.ledger import OwnFinding
from prodmaint.papers._estimates import Sample
from prodmaint.papers.populations._study import Study, population_named

Found = Iterator[OwnFinding | None]
# A saving below this, in per cent, counts as none.
_NO_SAVING = 0.01
_OF_THE_PAPERS = ", as a share of the paper's cost"


def findings(study: Study) -> Found:
    for name, label in study.labels.items():
        paper, population = population_named(name)
        where = f'in the population "{label}"'
        instances = Sample("populations", name, where, drawn=population.size is None)
        costs = pd.DataFrame(study.costs.loc[name])
        yield from _gaps(instances, costs, paper.method_in_words)
        yield from _against_planning_apart(instances, costs)
        if "allowance" in costs:
            compared = costs.dropna(subset="allowance")
            yield from _savings(instances, compared)
            if paper.subject.completed_by_us:
                yield from _completion(instances, compared)
            # Even on a fixed set of instances, the failure records are drawn.
            sizes = study.settings["sample_sizes"]
            yield from _with_estimates(replace(instances, drawn=True), compared, sizes)


def _gaps(instances: Sample, costs: pd.DataFrame, method: str) -> Found:
    """Where a population has no bound, or its cost leaves nothing out, there are fewer."""
    costs = costs.reindex(columns=["published", "best", "bound", "unavoidable"])
    excess = 100 * (costs["published"] - costs["best"])
    words = method + " costs {} more than the best plan that we know"
    yield instances.median("gap", words.format("a median of {}"), excess / costs["best"])
    yield instances.mean("mean_gap", words.format("a mean of {}"), excess / costs["best"])
    words = words.format("a median of {}") + ", as a share of the whole cost"
    yield instances.median("whole_gap", words, excess / (costs["best"] + costs["unavoidable"]))
    words = "a proved bound lies a median of {} below the simulated cost of our best plan"
    yield instances.median("bound", words, 100 * (1 - costs["bound"] / costs["best"]))
    words = method + " costs a median of {} more than a proved bound"
    yield instances.median("gap_to_bound", words, 100 * (costs["published"] / costs["bound"] - 1))


def _against_planning_apart(instances: Sample, costs: pd.DataFrame) -> Found:
    words = "the model's plan saves a median of {} against planning apart, which is a weak rival"
    yield instances.median("against_apart", words, 100 * (1 - costs["joint"] / costs["apart"]))


def _savings(instances: Sample, costs: pd.DataFrame) -> Found:
    saved = costs["allowance"] - _own_plan(costs, "best")
    savings = 100 * saved / _whole_cost(costs)
    words = "the model's own plan saves {} against the allowance"
    yield instances.median("saving", words.format("a median of {}"), savings)
    yield instances.mean("mean_saving", words.format("a mean of {}"), savings)
    none = words.format(f"under {_NO_SAVING} %") + " on {} of the instances"
    yield instances.share("no_saving", none, savings < _NO_SAVING)
    if costs["unavoidable"].notna().any():
        words = words.format("a median of {}") + _OF_THE_PAPERS
        yield instances.median("saving_of_papers_cost", words, 100 * saved / costs["allowance"])


def _completion(instances: Sample, costs: pd.DataFrame) -> Found:
    excess = 100 * (costs["joint"] / costs["allowance"] - 1)
    words = "our completion of the paper's method costs"
    yield instances.median("above_allowance", words + " a median of {} above the allowance", excess)
    words += " more than the allowance on {} of the instances"
    yield instances.share("loses_to_allowance", words, excess > 0)


def _with_estimates(instances: Sample, costs: pd.DataFrame, sizes: Sequence[int]) -> Found:
    whole, with_truth = _whole_cost(costs), _own_plan(costs, "joint")
    saving = "the model's plan saves a mean of {} against the allowance"
    saved = costs["allowance"] - with_truth
    yield instances.mean("known.saving", f"{saving} with known lifetimes", 100 * saved / whole)
    for size in sizes:
        name, plan = f"failures_{size}", _own_plan(costs, "joint", f"_{size}")
        words = f"{saving} when both estimate each lifetime from {size} failures"
        saved = costs[f"allowance_{size}"] - plan
        yield instances.mean(f"{name}.saving", words, 100 * saved / whole)
        regrets = 100 * (plan - with_truth) / whole
        words = f"estimating each lifetime from {size} failures makes the model's plan dearer by"
        yield instances.median(f"{name}.regret", words + " a median of {}", regrets)
        yield instances.mean(f"{name}.mean_regret", words + " a mean of {}", regrets)


def _own_plan(costs: pd.DataFrame, usual: str, suffix: str = "") -> "pd.Series[float]":
    """Return the challenger's cost where there is one, and else that in the usual column."""
    challenger = costs.reindex(columns=[f"challenger{suffix}"]).iloc[:, 0]
    return challenger.fillna(costs[usual + suffix])


def _whole_cost(costs: pd.DataFrame) -> "pd.Series[float]":
    return costs["allowance"] + costs["unavoidable"].fillna(0)
