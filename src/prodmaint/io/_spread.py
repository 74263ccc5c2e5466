"""A plan against real failures, in words, tables and a figure."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import Result, plots
from prodmaint._engine.deadline import NEVER, limited
from prodmaint._show import words
from prodmaint._show.answer import Answer
from prodmaint._show.document import extended
from prodmaint.io import _budget, _fitted
from prodmaint.io._front import fits_of, front_of
from prodmaint.io._json import simulation_fields
from prodmaint.simulation import FEWEST_TO_COMPARE, Simulation

_PERCENTILES = (1, 5, 25, 50, 75, 95, 99)
# If the worst runs in a hundred move the mean by this share, the answer says so.
_HEAVY = 0.1
# The interval of a bad case rests on twenty sections of the runs, and each must hold such a case.
_FEWEST_FOR_BAD_CASE = 400


def simulate(problem: Any, result: Result[Any], **options: Any) -> Simulation:
    """Call the model's ``simulate``, with the uncertainty that the problem's tables passed on.

    If ``read`` took the lifetimes from what ``fit`` wrote, each run draws its own. A lifetime
    that has been replaced since is taken as certain. The options are those of that ``simulate``,
    such as ``runs`` and ``seed``.
    """
    options.setdefault("uncertainty", _fitted.uncertainties(fits_of(problem)) or None)
    return front_of(problem).model.simulate(problem, result, **options)


def with_simulation(
    answer: Answer,
    problem: Any,
    result: Result[Any],
    best: Result[Any] | None = None,
    **options: Any,
) -> Answer:
    """Add to an answer what ``--simulate`` does: how the plan fares against drawn failures.

    Args:
        answer: From the model's ``answer``, or from :func:`compare`.
        problem: Of any model.
        result: The plan that the answer is about.
        best: Another plan, to compare it with on common random numbers.
        options: As for :func:`simulate`.
    """
    options.setdefault("uncertainty", _fitted.uncertainties(fits_of(problem)) or None)
    front = front_of(problem)
    with limited(None if best is None else NEVER.left / 2):
        noun, runs = front.objective(problem).in_a_run, simulate(problem, result, **options)
    options["runs"] = runs.runs  # They may have been cut short.
    shown, against = {"This plan" if best is None else "Your plan": runs}, []
    if best is not None:
        against = ["There was no time to simulate the best plan too."]
        with suppress(KeyboardInterrupt):
            NEVER.check()
            shown["The best plan"] = rival = simulate(problem, best, **options)
            against = [_against(noun, runs, rival)]
    harms, tables = front.spread(problem, result, runs, options)
    unit = _budget.unit_of(problem, noun)
    axis = f"{noun.capitalize()} ({unit})" if unit else noun.capitalize()
    spread = _spread(noun, unit, runs)
    if result.breakdown.get("tail"):
        spread += f" The {noun} here counts what is left at the horizon, and the budget does not."
    paragraphs = [spread, *harms, *_uncertainty(problem, noun, runs), *against]
    if runs.certain:
        shown["With the fit taken as certain"] = runs.certain
    return replace(
        answer,
        summary=[*answer.summary, *paragraphs],
        tables={**answer.tables, "spread": _table(shown), **tables},
        settings={**answer.settings, **{k: v for k, v in options.items() if k != "uncertainty"}},
        more_figures={
            **answer.more_figures,
            f"The {noun} in {runs.runs} runs against drawn failures.": lambda: (
                plots.simulation.spread(shown, axis)
            ),
        },
        json=extended(answer.json, {"simulation": simulation_fields(runs)}),
    )


def _spread(noun: str, unit: str, runs: Simulation) -> str:
    lead = f"In {runs.runs} runs against drawn failures, the {noun}"
    if runs.runs < FEWEST_TO_COMPARE:
        lead = f"These runs are too few to go by. {lead}"
    if not runs.std_error:
        return f"{lead} is always {words.amount_of(runs.mean, unit)}. {_failures(runs)}"
    text = (
        f"{lead} has a mean of {words.amount(runs.mean)} ± {words.amount_of(runs.std_error, unit)} "
        f"(standard error) and a median of {words.amount_of(runs.quantile(0.5), unit)}. In a bad "
        f"case, one run in twenty, it is {words.amount_of(runs.bad_case, unit)} or "
        f"{'less' if runs.maximise else 'more'}. {_failures(runs)}"
    )
    best_first = np.sort(runs.objectives)[:: -1 if runs.maximise else 1]
    usual = float(best_first[: runs.runs - runs.runs // 100].mean())
    if abs(usual - runs.mean) > _HEAVY * max(abs(runs.mean), abs(runs.bad_case)):
        text += (
            " The worst 1 % of the runs weigh heavily on the mean, which without them is "
            f"{words.amount(usual)}."
        )
    return text


def _failures(runs: Simulation) -> str:
    spared = float((runs.failures == 0).mean())
    if spared == 1:
        return "No run has a failure."
    text = f"A run has {words.amount(float(runs.failures.mean()))} failures on average"
    if spared > 0:
        text += f", and {words.chance(spared)} of the runs have none"
    return f"{text}."


def _uncertainty(problem: Any, noun: str, runs: Simulation) -> list[str]:
    if (certain := runs.certain) is None:
        return []
    text = "Each run draws its lifetimes from the fit's uncertainty too."
    uncertainties = _fitted.uncertainties(fits_of(problem))
    if lacking := [name for name, uncertainty in uncertainties.items() if not uncertainty]:
        text += f" The table has none for {words.listing(lacking, 10)}."
    if not runs.std_error or runs.runs < FEWEST_TO_COMPARE:
        return [text]
    ours, theirs = (float(np.std(each.objectives, ddof=1)) for each in (runs, certain))
    share = runs.uncertainty_share or 0
    adds = f"makes {words.chance(share)} of the variance" if share else "adds nothing to the spread"
    return [
        f"{text} With the fit taken as certain, the mean {noun} is {words.amount(certain.mean)}, "
        f"the bad case {words.amount(certain.bad_case)}, and the standard deviation "
        f"{words.amount(theirs)} in place of {words.amount(ours)}. So the uncertainty {adds}."
    ]


def _against(noun: str, runs: Simulation, rival: Simulation) -> str:
    lead = "Against the same failures"
    if rival.runs < runs.runs:
        lead += f", in the first {rival.runs} runs"
        runs = replace(runs, objectives=runs.objectives[: rival.runs])
    if runs.runs < FEWEST_TO_COMPARE:
        return f"{runs.runs} runs are too few to tell your plan from the best."
    if (runs.objectives == rival.objectives).all():
        return f"{lead}, the best plan has the same {noun} in every run."
    differs = f"{words.difference(runs.minus(rival))} on average"
    if runs.runs >= _FEWEST_FOR_BAD_CASE:
        bad = runs.minus(rival, 0.05 if runs.maximise else 0.95)
        differs += f", and {words.difference(bad)} in the bad case"
    return (
        f"{lead}, the best plan has a mean of {words.amount(rival.mean)} and a bad case of "
        f"{words.amount(rival.bad_case)}. Yours differs from it by {differs}. The brackets hold "
        "95 % confidence intervals."
    )


def _table(shown: dict[str, Simulation]) -> pd.DataFrame:
    columns = {
        "_".join(name.lower().split()): [each.mean, *(each.quantile(n / 100) for n in _PERCENTILES)]
        for name, each in shown.items()
    }
    return pd.DataFrame({"measure": ["mean", *(f"percentile {n}" for n in _PERCENTILES)]} | columns)
