"""Run the screening and the maps, and read the record of them."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from prodmaint import InvalidInputError, studies
from prodmaint._base import checks
from prodmaint.papers import _recorded
from prodmaint.papers._baselines import Costs, unless_infeasible
from prodmaint.papers._factors import (
    Design,
    Factor,
    Levels,
    Random,
    drawn_levels,
    levels_in,
    setting_of,
)
from prodmaint.papers._studied import Studied, studied
from prodmaint.plots.comparison import Map, maps

Measure = Literal["gap", "whole_gap", "saving", "wins"]

_KEYS = ["paper", "setting", "instance"]
COLUMNS = ["published", "best", "apart", "joint", "rival", "unavoidable"]
# The screening has this many instances for each that a cell of a map has.
_SCREENED_PER_DRAW = 10
# A cell in which fewer than this share of the instances have any plan gets no value.
_LEAST_FEASIBLE = 0.25
# The cost of a method that draws is its mean over this many seeds.
_SEEDS = 3


@dataclass(frozen=True, eq=False)
class Study:
    """The costs on every instance of both stages."""

    settings: Mapping[str, Any]
    """The arguments of :func:`study` that decide the results."""
    screening: pd.DataFrame
    """As ``costs``, with every factor at a random level."""
    costs: pd.DataFrame
    """One line for each paper, setting of its map's two factors, and instance. ``published`` is the
    paper's method, ``best`` its yardstick, and ``apart`` and ``joint`` the two ways to plan. A cost
    is missing where there is no such plan. ``rival`` is the better of Zhou 2012's two simple rules,
    and ``unavoidable`` the constant that Hoyningen 2015's cost K leaves out."""

    def effects(self, paper: str) -> pd.DataFrame:
        """Return how much each factor moves the ``gap`` and the ``saving``, the strongest first.

        An effect is the share of the variance of the result's ranks that the factor's level
        explains, in per cent: a first-order sensitivity index.
        """
        effects = _effects(self.screening, paper)
        return effects.rename(lambda name: _design(paper).factors[name].label)

    def table(self, paper: str, measure: Measure = "gap", quantile: float = 0.5) -> pd.DataFrame:
        """Return a paper's map: a quantile, in per cent, over the instances that have any plan.

        Args:
            paper: Its id.
            measure: ``gap`` is the published method's cost above its yardstick, and ``whole_gap``
                the same as a share of the whole cost. ``saving`` is that of the joint plan. Each is
                infinite where the method, or the plan made apart, cannot meet the demand. ``wins``
                is no quantile, but the share of the instances on which the method beats ``rival``.
            quantile: From 0 to 1. It is a value that some instance has, so the median of an even
                number is the upper of the middle two.
        """
        checks.one_of("measure", measure, get_args(Measure))
        if checks.non_negative("quantile", quantile) > 1:
            raise InvalidInputError("quantile", quantile, "lie between 0 and 1")
        own = _of(self.costs, paper)
        values = _measure(own, measure).groupby("setting", sort=False)
        cells = (
            values.mean() if measure == "wins" else values.agg(partial(_quantile, share=quantile))
        ).where(values.count() >= _LEAST_FEASIBLE * values.size())
        down, across = self._axes(paper)
        return pd.DataFrame(
            cells.to_numpy().reshape(len(down.levels), -1), _ticks(down), _ticks(across)
        )

    def figure(
        self,
        papers: Iterable[str],
        measures: Iterable[Measure] = ("gap", "saving"),
        *,
        good_enough: float = 5,
        quantile: float | None = None,
    ) -> Figure:
        """Draw a row of maps for each paper, with the medians and its own example marked.

        A gap up to ``good_enough`` per cent is blue. A ``quantile`` is given under each median.
        """

        def drawn(paper: str, measure: Measure) -> Map:
            down, across = (each.levels.index(each.example) for each in self._axes(paper))
            second = None if quantile is None else self.table(paper, measure, quantile)
            label = studied()[paper].label
            return Map(label, measure, self.table(paper, measure), second, (down, across))

        measures = list(measures)
        return maps([[drawn(p, measure) for measure in measures] for p in papers], good_enough)

    def files(self) -> dict[str, str]:
        """Return the text of each file that ``prodmaint study`` writes, by name."""
        return _recorded.files("maps", self.settings, screening=self.screening, costs=self.costs)

    def _axes(self, paper: str) -> list[Factor]:
        setting = _of(self.costs, paper).index[0][0]
        return [_design(paper).factors[name] for name in _levels(paper, setting)]


def study(
    *,
    seed: int = 0,
    draws: int = 15,
    checkpoints: str | Path | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Study:
    """Screen each paper on ten times ``draws`` instances, and run ``draws`` in each cell.

    The last three arguments are those of :func:`prodmaint.studies.run`.
    """
    seed, draws = checks.seed(seed), checks.whole("draws", draws, least=2)
    running = {"checkpoints": checkpoints, "scheduler": scheduler, "progress": progress}
    return study_of(list(studied().values()), seed, draws, **running)


def study_of(papers: Sequence[Studied], seed: int, draws: int, **running: Any) -> Study:
    """Run the study for these papers alone. No paper's lines depend on another's."""

    def run(keys: list[tuple[str, str, int]]) -> pd.DataFrame:
        tasks = {
            " ".join(map(str, key)): dict(zip(_KEYS, key, strict=True), seed=seed) for key in keys
        }
        done = studies.run(perform, tasks, **running)
        index = pd.MultiIndex.from_tuples(keys, names=_KEYS)
        return pd.DataFrame(list(done.values()), index, COLUMNS, float)

    mapped = [paper.id for paper in papers if paper.design and len(paper.design.factors) >= 2]
    screened = itertools.product(mapped, range(_SCREENED_PER_DRAW * draws))
    screening = run([(paper, setting_of(_drawn(paper, n, seed)), n) for paper, n in screened])
    cells = []
    for paper in mapped:
        axes = _effects(screening, paper).index[:2]
        for levels in itertools.product(*(_design(paper).factors[name].levels for name in axes)):
            setting = setting_of(dict(zip(axes, levels, strict=True)))
            cells += [(paper, setting, number) for number in range(draws)]
    return Study({"seed": seed, "draws": draws}, screening, run(cells))


def perform(paper: str, setting: str, instance: int, seed: int) -> Costs:
    """Do one task. An instance has the same random numbers in every cell of a map."""
    source, design = studied()[paper], _design(paper)
    others = _balanced(paper, instance, seed) if design.crossed else design.example_levels
    random = _random(paper, seed, instance, 1)
    problem = design.problem(random, {**others, **_levels(paper, setting)})
    if source.subject.completed_by_us:  # There is only a saving to measure.
        return {**source.baselines.contest(problem).costs(None, random)}
    published = unless_infeasible(source.published_cost, problem, _SEEDS)
    return source.baselines.costs(problem, published, random)


def recorded_study() -> Study:
    """Return the study as this release recorded it."""
    tables = (_recorded.table("maps", name, _KEYS) for name in ("screening", "costs"))
    return Study(_recorded.settings("maps"), *tables)


def papers_in(costs: pd.DataFrame) -> dict[str, Studied]:
    """Return the papers that have lines in a table, by id."""
    present = costs.index.unique("paper")
    return {paper.id: paper for paper in studied().values() if paper.id in present}


def _design(paper: str) -> Design[Any]:
    design = studied()[paper].design
    assert design is not None
    return design


def _random(paper: str, seed: int, *key: int) -> Random:
    return np.random.default_rng([seed, studied()[paper].subject.stream, *key])


def _drawn(paper: str, instance: int, seed: int) -> Levels:
    return drawn_levels(_random(paper, seed, instance, 2), _design(paper).factors)


def _balanced(paper: str, instance: int, seed: int) -> Levels:
    """Take each factor's levels in shuffled rounds, so that a few instances hold all alike."""
    levels = {}
    for number, (name, factor) in enumerate(_design(paper).factors.items()):
        turn, place = divmod(instance, len(factor.levels))
        shuffled = _random(paper, seed, turn, 3, number).permutation(len(factor.levels))
        levels[name] = factor.levels[shuffled[place]]
    return levels


def _levels(paper: str, setting: str) -> Levels:
    return levels_in(_design(paper).factors, setting)


def _of(costs: pd.DataFrame, paper: str) -> pd.DataFrame:
    return pd.DataFrame(costs.xs(checks.one_of("paper", paper, papers_in(costs))))


def _measure(costs: pd.DataFrame, measure: Measure) -> "pd.Series[float]":
    """Return a result in per cent for each instance, missing where there is no plan at all."""
    excess = costs["published"] - costs["best"]
    if measure == "wins":
        return 100.0 * (costs["published"] < costs["rival"]).where(costs["rival"].notna())
    shares = {
        "gap": excess / costs["best"],
        "whole_gap": excess / (costs["best"] + costs["unavoidable"].fillna(0)),
        "saving": 1 - costs["joint"] / costs["apart"],
    }
    base = "joint" if measure == "saving" else "best"
    return (100 * shares[measure]).fillna(np.inf).where(costs[base].notna())


def _quantile(values: "pd.Series[float]", share: float) -> float:
    return float(values.quantile(share, interpolation="higher"))


def _effects(screening: pd.DataFrame, paper: str) -> pd.DataFrame:
    own = _of(screening, paper).dropna(subset="joint")
    levels = pd.DataFrame([_levels(paper, setting) for setting, _ in own.index], own.index)

    def explained(measure: Measure) -> dict[str, float]:
        # Ranks can hold an infinite gap, and the rounding keeps noise from parting equal values.
        ranks = _measure(own, measure).round(2).rank()
        means = {str(name): ranks.groupby(levels[name]).transform("mean") for name in levels}
        return {name: 100 * each.var() / (ranks.var() or 1) for name, each in means.items()}

    effects = pd.DataFrame({"gap": explained("gap"), "saving": explained("saving")})
    return effects.loc[effects.max(axis=1).sort_values(ascending=False, kind="stable").index]


def _ticks(factor: Factor) -> "pd.Index[str]":
    return pd.Index(factor.names or [f"{level:g}" for level in factor.levels], name=factor.label)
