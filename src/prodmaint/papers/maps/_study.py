"""Run the screening and the maps, and read the record of them."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from prodmaint import InvalidInputError, studies
from prodmaint._base import checks
from prodmaint.papers import _recorded
from prodmaint.papers._baselines import USUAL, Costs, unless_infeasible
from prodmaint.papers._estimates import median_interval
from prodmaint.papers._factors import Factor, Levels, Random, drawn_levels, levels_in, setting_of
from prodmaint.papers._studied import Studied, design_of, studied
from prodmaint.papers.maps._measures import AXES_OF, Measure, explained, measured, quantile_of
from prodmaint.plots.comparison import Map, maps

# A paper, the levels of some of its factors, and the number of an instance.
Key = tuple[str, str, int]

_KEYS = ["paper", "setting", "instance"]
COLUMNS = ["published", "best", "apart", "joint", "rival", "unavoidable"]
COLUMNS += ["allowance", "challenger", "one_run", "equal_effort"]
# The screening has this many instances for each that a cell of a map has.
_SCREENED_PER_DRAW = 10
# A cell in which fewer than this share of the instances have any plan gets no value.
_LEAST_FEASIBLE = 0.25
# The cost of a method that draws is its mean over this many seeds.
_SEEDS = 3
_TITLES = {
    "gap": "Gap of {}",
    "whole_gap": "Gap of {}",
    "equal_effort_gap": "Gap of {}, equal effort",
    "wins": "Wins of {}",
    "saving": "Saving against planning apart",
    "allowance_saving": "Saving against the allowance",
    "whole_allowance_saving": "Saving against the allowance",
}


@dataclass(frozen=True, eq=False)
class Study:
    """The costs on every instance of both stages."""

    settings: Mapping[str, Any]
    """The arguments of :func:`study` that decide the results."""
    screening: pd.DataFrame
    """As ``costs``, with every factor at a random level."""
    costs: pd.DataFrame
    """One line for each paper, setting of a map's two factors, and instance. ``published`` is the
    paper's method, ``best`` its yardstick, and ``apart`` and ``joint`` the plans that ignore and
    heed each other. ``rival`` is the better of Zhou 2012's two simple rules, and ``unavoidable``
    the constant that Hoyningen 2015's cost K leaves out. ``allowance`` is the competent planner's
    plan, and ``challenger`` the plan that we set against it, where that is not ``best``.
    ``one_run`` is a published search with one seed, and ``equal_effort`` ours with its effort.
    A cost is missing where there is no such plan, or no map needs it."""

    def effects(self, paper: str) -> pd.DataFrame:
        """Return how much each factor moves the ``gap``, ``saving`` and ``allowance_saving``.

        An effect is the share of the variance of the result's ranks that the factor's level
        explains, in per cent: a first-order sensitivity index. The factors that move one of the
        first two most come first.
        """
        effects = _effects(self.screening, paper, self.settings["draws"])
        return effects.rename(lambda name: design_of(paper).factors[name].label)

    def table(self, paper: str, measure: Measure = "gap", quantile: float = 0.5) -> pd.DataFrame:
        """Return a paper's map: a quantile, in per cent, over the instances that have any plan.

        Its axes are the two factors that move the measure most.

        Args:
            paper: Its id.
            measure: ``gap`` is the published method's cost above its yardstick, and
                ``equal_effort_gap`` that above our search with the same effort.
                ``allowance_saving`` is what the model's own plan saves against a competent
                planner's. ``saving`` is what the joint plan saves against planning apart, which is
                a much weaker rival. ``whole_gap`` and ``whole_allowance_saving`` are shares of the
                whole cost. Each is infinite where the dearer side cannot meet the demand. ``wins``
                is no quantile, but the share of the instances on which the method beats ``rival``.
            quantile: From 0 to 1. At 0.5 it is the ordinary median. Any other is a value that some
                instance has.
        """
        if checks.non_negative("quantile", quantile) > 1:
            raise InvalidInputError("quantile", quantile, "lie between 0 and 1")

        def value(cell: "pd.Series[float]") -> float:
            if cell.count() < _LEAST_FEASIBLE * len(cell):
                return np.nan
            return cell.mean() if measure == "wins" else quantile_of(cell, quantile)

        return self._tabulated(paper, measure, value)

    def cells(self, paper: str, measure: Measure = "gap") -> pd.DataFrame:
        """Return the ``count``, ``median``, ``low`` and ``high`` of a map, each as a table.

        The count is that of the instances with any plan. The last two are the ends of a 95 %
        confidence interval for the median, which assumes no distribution and needs six instances.
        """
        statistics: dict[str, Callable[[pd.Series[float]], float]] = {
            "count": pd.Series.count,
            "median": partial(quantile_of, share=0.5),
            "low": lambda cell: median_interval(cell)[0],
            "high": lambda cell: median_interval(cell)[1],
        }
        tables = {name: self._tabulated(paper, measure, each) for name, each in statistics.items()}
        return pd.concat(tables, axis=1)

    def figure(
        self,
        papers: Iterable[str],
        measures: Iterable[Measure] = ("gap", "saving"),
        *,
        good_enough: float = 5,
        quantile: float | None = None,
    ) -> Figure:
        """Draw each paper's maps, with the :meth:`cells` and its own example marked.

        A gap up to ``good_enough`` per cent is blue. A ``quantile`` is given under each interval.
        """

        def drawn(paper: str, measure: Measure) -> Map:
            cells, source = self.cells(paper, measure), studied()[paper]
            axes = self._axes(paper, measure).values()
            down, across = (each.levels.index(each.example) for each in axes)
            second = None if quantile is None else self.table(paper, measure, quantile)
            label, what = source.label, _TITLES[measure].format(source.subject.method)
            if lines_for(self.costs, paper)["unavoidable"].notna().any():
                label += ", of the whole cost" if "whole" in measure else ", of the paper's cost"
            is_saving = AXES_OF[measure] != "gap"
            return Map(f"{label}\n{what} (%)", is_saving, cells, second, (down, across))

        shown = [drawn(paper, measure) for paper, measure in itertools.product(papers, measures)]
        return maps(shown, good_enough, self.settings["draws"])

    def files(self) -> dict[str, str]:
        """Return the text of each file that ``prodmaint study`` writes, by name."""
        return _recorded.files("maps", self.settings, screening=self.screening, costs=self.costs)

    def _axes(self, paper: str, measure: Measure) -> dict[str, Factor]:
        """Of the pairs of factors that the costs have, take that which moves the measure most."""
        screened = AXES_OF[checks.one_of("measure", measure, AXES_OF)]
        settings = lines_for(self.costs, paper).index.unique("setting")
        pairs = dict.fromkeys(tuple(_levels(paper, setting)) for setting in settings)
        effects = _effects(self.screening, paper, self.settings["draws"])[screened]
        return _mapped(paper, screened, max(pairs, key=lambda pair: effects[list(pair)].sum()))

    def _tabulated(
        self, paper: str, measure: Measure, statistic: "Callable[[pd.Series[float]], float]"
    ) -> pd.DataFrame:
        axes = self._axes(paper, measure)
        values = measured(lines_for(self.costs, paper), measure)
        cells = values.groupby("setting").agg(statistic).reindex(settings_on(axes))
        down, across = axes.values()
        return pd.DataFrame(
            cells.to_numpy().reshape(len(down.levels), -1), _ticks(down), _ticks(across)
        )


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
    mapped = [paper.id for paper in papers if paper.design and len(paper.design.factors) >= 2]
    screened = itertools.product(mapped, range(_SCREENED_PER_DRAW * draws))
    keys = [(paper, setting_of(_drawn(paper, n, seed)), n) for paper, n in screened]
    lines = _Lines(seed, running)
    lines.add(perform, keys)
    lines.add(with_allowance, [key for key in keys if gets_allowance(key[0], key[2], draws)])
    screening = lines.table()

    lines = _Lines(seed, running)
    for paper in mapped:
        effects = _effects(screening, paper, draws)
        grid = partial(_grid, paper, effects, draws)
        lines.add(perform, grid("saving") + grid("gap"))
        if studied()[paper].subject.at_equal_effort:
            lines.add(at_equal_effort, grid("gap"))
        lines.add(with_allowance, cells := grid("allowance_saving"))
        lines.add(perform, [key for key in cells if "challenger" not in lines.costs[key]])
    return Study({"seed": seed, "draws": draws}, screening, lines.table())


class _Lines:
    """Fills a table, and does each task only once for an instance that several maps share."""

    def __init__(self, seed: int, running: Mapping[str, Any]) -> None:
        self.costs: dict[Key, Costs] = {}
        self._seed, self._running = seed, running
        self._done: dict[tuple[object, Key], Costs] = {}

    def add(self, task: Callable[..., Costs], keys: Sequence[Key]) -> None:
        # The name of a task is that of its checkpoint, so the kinds must differ in it.
        suffix = "" if task is perform else f" {task.__name__}"
        waiting: dict[Key, Key] = {}
        for key in keys:
            if (task, self._in_full(key)) not in self._done:
                waiting.setdefault(self._in_full(key), key)
        tasks = {
            " ".join(map(str, key)) + suffix: dict(zip(_KEYS, key, strict=True), seed=self._seed)
            for key in waiting.values()
        }
        results = studies.run(task, tasks, **self._running).values()
        self._done |= {(task, key): costs for key, costs in zip(waiting, results, strict=True)}
        for key in keys:
            self.costs[key] = self.costs.get(key, {}) | self._done[task, self._in_full(key)]

    def table(self) -> pd.DataFrame:
        index = pd.MultiIndex.from_tuples(list(self.costs), names=_KEYS)
        return pd.DataFrame(list(self.costs.values()), index, COLUMNS, float)

    def _in_full(self, key: Key) -> Key:
        paper, _, instance = key
        return paper, setting_of(_all_levels(*key, self._seed)), instance


def perform(paper: str, setting: str, instance: int, seed: int) -> Costs:
    """Do the task of the gap, and of the saving against planning apart."""
    source, problem = studied()[paper], _instance(paper, setting, instance, seed)
    if source.subject.completed_by_us:  # There is only a saving to measure.
        return dict(source.baselines.apart_and_joint(problem, problem))
    published = unless_infeasible(source.published_cost, problem, _SEEDS)
    return source.baselines.costs(problem, published)


def with_allowance(paper: str, setting: str, instance: int, seed: int) -> Costs:
    """Do the task of the saving against the allowance."""
    problem = _instance(paper, setting, instance, seed)
    return studied()[paper].against_allowance(problem, problem)


def at_equal_effort(paper: str, setting: str, instance: int, seed: int) -> Costs:
    """Do the task of the gap at equal effort."""
    subject, cost = studied()[paper].subject, studied()[paper].baselines.cost
    assert subject.at_equal_effort is not None
    problem = _instance(paper, setting, instance, seed)
    theirs = subject.published(problem, USUAL)
    return {"one_run": cost(theirs), "equal_effort": cost(subject.at_equal_effort(problem, theirs))}


TASKS = {"joint": perform, "allowance": with_allowance, "one_run": at_equal_effort}
"""Each kind of task, by a column that it fills."""


def recorded_study() -> Study:
    """Return the study as this release recorded it."""
    tables = (_recorded.table("maps", name, _KEYS) for name in ("screening", "costs"))
    return Study(_recorded.settings("maps"), *tables)


def papers_in(costs: pd.DataFrame) -> dict[str, Studied]:
    """Return the papers that have lines in a table, by id."""
    present = costs.index.unique("paper")
    return {paper.id: paper for paper in studied().values() if paper.id in present}


def _instance(paper: str, setting: str, instance: int, seed: int) -> Any:
    """Draw a problem. An instance has the same random numbers in every cell of a map."""
    random = _random(paper, seed, instance, 1)
    return design_of(paper).problem(random, _all_levels(paper, setting, instance, seed))


def _all_levels(paper: str, setting: str, instance: int, seed: int) -> Levels:
    design = design_of(paper)
    others = _balanced(paper, instance, seed) if design.crossed else design.example_levels
    return {**others, **_levels(paper, setting)}


def _random(paper: str, seed: int, *key: int) -> Random:
    return np.random.default_rng([seed, studied()[paper].subject.stream, *key])


def _drawn(paper: str, instance: int, seed: int) -> Levels:
    return drawn_levels(_random(paper, seed, instance, 2), design_of(paper).factors)


def _balanced(paper: str, instance: int, seed: int) -> Levels:
    """Take each factor's levels in shuffled rounds, so that a few instances hold all alike."""
    levels = {}
    for number, (name, factor) in enumerate(design_of(paper).factors.items()):
        turn, place = divmod(instance, len(factor.levels))
        shuffled = _random(paper, seed, turn, 3, number).permutation(len(factor.levels))
        levels[name] = factor.levels[shuffled[place]]
    return levels


def _levels(paper: str, setting: str) -> Levels:
    return levels_in(design_of(paper).factors, setting)


def lines_for(costs: pd.DataFrame, paper: str) -> pd.DataFrame:
    lines = costs.xs(checks.one_of("paper", paper, papers_in(costs)))
    return pd.DataFrame(lines).reindex(columns=COLUMNS)


def gets_allowance(paper: str, instance: int, draws: int) -> bool:
    return instance < design_of(paper).screened_with_allowance * draws


def _effects(screening: pd.DataFrame, paper: str, draws: int) -> pd.DataFrame:
    own = lines_for(screening, paper).dropna(subset="joint")
    levels = pd.DataFrame([_levels(paper, setting) for setting, _ in own.index], own.index)
    effects = pd.DataFrame()
    for measure in "gap", "saving":
        effects[measure] = explained(measured(own, measure), levels)
    strongest = effects.max(axis=1).sort_values(ascending=False, kind="stable")
    fewer = own[[gets_allowance(paper, instance, draws) for _, instance in own.index]]
    effects["allowance_saving"] = explained(measured(fewer, "allowance_saving"), levels)
    return effects.loc[strongest.index]


def _grid(paper: str, effects: pd.DataFrame, draws: int, measure: Measure) -> list[Key]:
    """Return the instances of a measure's map, or none if the paper has no such result."""
    if effects[measure].isna().all():
        return []
    strongest = effects[measure].nlargest(2).index
    axes = _mapped(paper, measure, [name for name in effects.index if name in strongest])
    return [(paper, setting, n) for setting in settings_on(axes) for n in range(draws)]


def _mapped(paper: str, measure: Measure, names: Iterable[str]) -> dict[str, Factor]:
    """Return these factors with the levels that a measure's map has."""
    design, axes = design_of(paper), {}
    for name in names:
        factor = design.factors[name]
        levels = design.map_levels.get(measure, {}).get(name, factor.levels)
        words = [factor.names[factor.levels.index(level)] for level in levels if factor.names]
        axes[name] = factor._replace(levels=levels, names=tuple(words))
    return axes


def settings_on(axes: Mapping[str, Factor]) -> list[str]:
    pairs = itertools.product(*(factor.levels for factor in axes.values()))
    return [setting_of(dict(zip(axes, levels, strict=True))) for levels in pairs]


def _ticks(factor: Factor) -> "pd.Index[str]":
    return pd.Index(factor.names or [f"{level:g}" for level in factor.levels], name=factor.label)
