"""Run the questions, and read the record of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from prodmaint import ProdmaintError, studies
from prodmaint._base import checks
from prodmaint.papers import _recorded
from prodmaint.papers._factors import Factor, Levels, Random, drawn_levels, levels_in, setting_of
from prodmaint.papers._studied import Studied, design_of, studied
from prodmaint.papers.failures._priced import PRICED
from prodmaint.papers.failures._questions import AVERAGING, SPREAD, Values
from prodmaint.papers.failures._repairs import REPAIRS
from prodmaint.papers.failures._service import SERVICE

QUESTIONS = {
    "spread": SPREAD,
    "service": SERVICE,
    "repairs": REPAIRS,
    "averaging": AVERAGING,
    "priced": PRICED,
}

_KEYS = ["paper", "setting", "instance"]


@dataclass(frozen=True, eq=False)
class Study:
    """A table for each question, with a line for each paper, setting and instance.

    Every value is a cost unless its name says otherwise, and is missing where there is no such
    plan. A flow shop's cost is what its plan takes from the margin, and a single machine's is K
    with the unavoidable PMs put back. A ``margin`` is half the width of the 95 % confidence
    interval of a difference between two plans.
    """

    settings: Mapping[str, Any]
    """The arguments of :func:`study` that decide the results."""
    spread: pd.DataFrame
    """The mean and three percentiles of the ``simple`` policy, the ``paper``'s method and the
    ``best`` plan. For the last, also its mean ``failures``, the ``std_error`` of its mean, and the
    ``exact`` mean where the model has one."""
    service: pd.DataFrame
    """Lot sizing, ``joint`` and ``apart``, for the ``mean`` capacity and at four service levels:
    the cost, the chances of an ``overload`` and a ``shortage``, and the mean ``late_work``."""
    repairs: pd.DataFrame
    """The flow shop's optimum as ``planned``, and its simulated mean when it is ``kept``,
    ``reordered`` for the repairs, ``tuned`` to the best ``threshold``, or made ``periodic``."""
    averaging: pd.DataFrame
    """The true cost of the plan for the ``known`` lifetimes, and from ten failures each, for their
    ``estimate``, for that with its shape's bias ``corrected``, and for the ``averaged`` hazard."""
    priced: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The plants of ``service`` at three prices of late work, with the best lots for each planner's
    calendar: the ``cheapest`` cycle to maintain, the best of those that are nearly ``tied`` with
    the cheapest calendar, those chosen for work that is made ``early`` or ``when_due``, the best
    ``cycle``, and the ``joint`` optimum. Each has its ``cost`` on fresh runs with the price paid,
    its mean ``late_work`` and its number of ``pms``. The joint plan also has its cost
    ``in_sample``. The highest price has a ``recost``, of the plan from other scenarios."""

    def levels(self, question: str, paper: str) -> pd.DataFrame:
        """Return the level of each factor, for a paper's lines of one of the tables."""
        table = getattr(self, checks.one_of("question", question, QUESTIONS))
        index = table.xs(checks.one_of("paper", paper, table.index.unique("paper"))).index
        factors = _factors(question, paper)
        levels = pd.DataFrame([levels_in(factors, setting) for setting, _ in index], index)
        return levels.rename(columns=lambda name: factors[name].label)

    def files(self) -> dict[str, str]:
        """Return the text of each file that ``prodmaint study`` writes, by name."""
        tables = {question: getattr(self, question) for question in QUESTIONS}
        return _recorded.files("failures", self.settings, **tables)


def study(
    *,
    seed: int = 0,
    draws: int = 50,
    checkpoints: str | Path | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Study:
    """Run ``draws`` instances for each question and model, and up to six times as many if quick.

    The last three arguments are those of :func:`prodmaint.studies.run`.
    """
    seed, draws = checks.seed(seed), checks.whole("draws", draws, least=2)
    running = {"checkpoints": checkpoints, "scheduler": scheduler, "progress": progress}
    return study_of(list(studied().values()), seed, draws, **running)


def study_of(papers: Sequence[Studied], seed: int, draws: int, **running: Any) -> Study:
    """Run the study for these papers alone. No paper's lines depend on another's."""
    for paper in papers:
        _check_questions(paper)
    tasks: dict[str, dict[str, Any]] = {
        f"{name} {paper.id} {n}": {"question": name, "paper": paper.id, "instance": n, "seed": seed}
        for name in QUESTIONS
        for paper in papers
        if paper.design is not None
        for n in range(paper.subject.questions.get(name, 0) * draws)
    }
    done = studies.run(perform, tasks, **running)

    def table(question: str) -> pd.DataFrame:
        asked = {name: task for name, task in tasks.items() if task["question"] == question}
        index = pd.MultiIndex.from_tuples([_key(**task) for task in asked.values()], names=_KEYS)
        return pd.DataFrame([done[name] for name in asked], index, dtype=float).sort_index(axis=1)

    return Study({"seed": seed, "draws": draws}, *map(table, QUESTIONS))


def perform(question: str, paper: str, instance: int, seed: int) -> Values:
    """Do one task of the study."""
    source = studied()[paper]
    random, levels = _drawn(question, paper, instance, seed)
    problem = source.baselines.with_failure_factors(
        design_of(paper).problem(random, levels), levels
    )
    return QUESTIONS[question].measure(source, problem, random)


def recorded_study() -> Study:
    """Return the study as this release recorded it."""
    tables = (_recorded.table("failures", name, _KEYS) for name in QUESTIONS)
    return Study(_recorded.settings("failures"), *tables)


def _check_questions(paper: Studied) -> None:
    fitting = [
        name for name, each in QUESTIONS.items() if each.model in (None, paper.subject.model)
    ]
    for name in paper.subject.questions:
        if name not in fitting:
            raise ProdmaintError(
                f"{paper.id}/_subject.py: {name!r} is no question for its model. "
                f"Those are {', '.join(fitting)}."
            )


def _factors(question: str, paper: str) -> dict[str, Factor]:
    factors = {**design_of(paper).factors, **studied()[paper].baselines.failure_factors}
    for name, levels in QUESTIONS[question].levels.items():
        if name in factors:
            factors[name] = factors[name]._replace(levels=levels)
    return factors


def _drawn(question: str, paper: str, instance: int, seed: int) -> tuple[Random, Levels]:
    streams = QUESTIONS[question].stream, studied()[paper].subject.stream
    random = np.random.default_rng([seed, *streams, instance, 4])
    return random, drawn_levels(random, _factors(question, paper))


def _key(question: str, paper: str, instance: int, seed: int) -> tuple[str, str, int]:
    return paper, setting_of(_drawn(question, paper, instance, seed)[1]), instance
