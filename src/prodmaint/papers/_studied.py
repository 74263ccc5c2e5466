"""Find the papers that are in our studies, and fill in what their subjects leave out."""

import importlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from statistics import fmean
from typing import Any

from prodmaint import ProdmaintError
from prodmaint.papers._baselines import USUAL, Baselines, Costs, unless_infeasible
from prodmaint.papers._catalogue import Paper, catalogue, optional_part
from prodmaint.papers._factors import Design
from prodmaint.papers._subject import Population, Subject

# A default population's stream is this far above its paper's, clear of those chosen by hand.
_DEFAULT_STREAMS = 1_000


@dataclass(frozen=True)
class Studied:
    """A paper's subject, and the fields of it that have defaults to look up."""

    id: str
    subject: Subject[Any, Any]
    label: str
    baselines: Baselines[Any, Any]
    design: Design[Any] | None
    populations: tuple[Population[Any], ...]
    against_allowance: Callable[[Any, Any], Costs]

    @property
    def method_in_words(self) -> str:
        """Name the method, without calling it the paper's if it is partly ours."""
        if self.subject.completed_by_us:
            return "our completion of the paper's method"
        return "the paper's method" if self.subject.method == "the method" else self.subject.method

    def example(self) -> Any:
        package = importlib.import_module(f"prodmaint.papers.{self.id}")
        return (self.subject.example or package.example)()

    def published_cost(self, problem: Any, seeds: int) -> float:
        """Return the cost of its method, as a mean over so many seeds if the method draws."""
        efforts = [USUAL]
        if self.subject.randomised:
            efforts = [replace(USUAL, seed=seed) for seed in range(seeds)]
        results = (self.subject.published(problem, effort) for effort in efforts)
        return fmean(map(self.baselines.cost, results))


@cache
def studied() -> Mapping[str, Studied]:
    """Return the papers that have a ``_subject.py``, by id, in the order of the book."""
    subjects = {}
    for paper in catalogue():
        if (subject := optional_part(paper.id, "_subject", "SUBJECT")) is not None:
            subjects[paper] = subject
    _refuse_repeats("stream", [(paper.id, each.stream) for paper, each in subjects.items()])
    papers = [_filled(paper, subject, subjects.values()) for paper, subject in subjects.items()]
    _check_populations(papers)
    return {paper.id: paper for paper in papers}


def design_of(paper_id: str) -> Design[Any]:
    """Return the design of a paper that is known to have one."""
    design = studied()[paper_id].design
    assert design is not None
    return design


def _filled(
    paper: Paper, subject: Subject[Any, Any], subjects: Iterable[Subject[Any, Any]]
) -> Studied:
    on_the_model = (other for other in subjects if other.model is subject.model)
    first = min(on_the_model, key=lambda other: other.stream)
    label = subject.label or paper.label
    baselines = (subject.baselines or first.baselines or Baselines)(subject.model)
    against = subject.against_allowance or first.against_allowance or partial(_allowance, baselines)
    design = subject.design or first.design
    populations = subject.populations
    if populations is None and design is not None:
        stream = _DEFAULT_STREAMS + subject.stream
        populations = [Population(paper.id, label, stream, design.near_the_example)]
    return Studied(paper.id, subject, label, baselines, design, tuple(populations or ()), against)


def _allowance(baselines: Baselines[Any, Any], truth: Any, believed: Any) -> Costs:
    result = unless_infeasible(baselines.allowance, believed, USUAL)
    if result is None:
        return {"allowance": None}
    if believed is truth:
        return {"allowance": baselines.cost(result)}
    return {"allowance": unless_infeasible(baselines.true_cost, truth, result)}


def _check_populations(papers: list[Studied]) -> None:
    populations = [(paper.id, each) for paper in papers for each in paper.populations]
    for field in "name", "label", "stream":
        values = [(paper_id, getattr(each, field)) for paper_id, each in populations]
        _refuse_repeats(f"population's {field}", values)
    for paper_id, population in populations:
        if population.name.partition(".")[0] != paper_id:
            raise ProdmaintError(
                f"{paper_id}/_subject.py: the population {population.name!r} must be named "
                f"{paper_id!r}, or that with a dot and a word."
            )


def _refuse_repeats(what: str, values: list[tuple[str, object]]) -> None:
    owners: dict[object, str] = {}
    for paper_id, value in values:
        if value in owners:
            raise ProdmaintError(
                f"{paper_id}/_subject.py: the {what} {value!r} is also used in "
                f"{owners[value]}/_subject.py. Give the newer one another."
            )
        owners[value] = paper_id
