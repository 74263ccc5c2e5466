"""Climb the ladder on drawn instances, and read the record of that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from prodmaint import studies
from prodmaint._base import checks
from prodmaint.papers import _recorded
from prodmaint.papers._baselines import USUAL
from prodmaint.papers._factors import Factor, Levels, Random, drawn_levels, levels_in, setting_of
from prodmaint.papers._studied import Studied, design_of, studied
from prodmaint.papers.ladder._rungs import RUNGS
from prodmaint.plots.ladder import steps

_KEYS = ["paper", "setting", "instance"]
_RIVAL_KEYS = ["paper", "instance", "rule"]
# It parts this study's random numbers from those of the others.
_STREAM = 5


@dataclass(frozen=True, eq=False)
class Study:
    """The costs on instances whose factors are all at random levels."""

    settings: Mapping[str, Any]
    """The arguments of :func:`study` that decide the results."""
    costs: pd.DataFrame
    """One line for each paper, setting and instance, with the four rungs. A cost is missing where
    there is no such plan. ``unavoidable`` is the constant that Hoyningen 2015's K leaves out."""
    rivals: pd.DataFrame
    """The ``cost`` of other simple rules, with which we tried to beat the allowance. It has a line
    for each paper, instance and rule."""

    def levels(self, paper: str) -> pd.DataFrame:
        """Return each factor's level, or that level's name, for a paper's lines of ``costs``."""
        index = self.costs.xs(checks.one_of("paper", paper, self.costs.index.unique("paper"))).index
        factors = _factors(paper)
        levels = pd.DataFrame([levels_in(factors, setting) for setting, _ in index], index)
        for name, factor in factors.items():
            if factor.names:
                levels[name] = levels[name].map(dict(zip(factor.levels, factor.names, strict=True)))
        return levels.rename(columns=lambda name: factors[name].label)

    def whole_costs(self) -> pd.DataFrame:
        """Return what each planner pays, with ``unavoidable`` put back, where any has a plan.

        ``simple`` is the cheapest of the allowance and its rivals on that instance. A planner may
        keep the plan of a simpler one, so from there on no cost is above the one before it.
        """
        costs = self.costs.dropna(subset="in_turn")
        rivals = self.rivals["cost"].groupby(["paper", "instance"]).min()
        table = costs[list(RUNGS)].copy()
        table.insert(2, "simple", rivals.reindex(costs.droplevel("setting").index).to_numpy())
        planners = table.columns[1:]
        table[planners] = np.fmin.accumulate(table[planners].to_numpy(), axis=1)
        return table.add(costs["unavoidable"].fillna(0), axis="index")

    def figure(self, labels: Mapping[str, str] | None = None) -> Figure:
        """Draw the mean saving of each planner, on the instances where the blind one has a plan.

        ``labels`` chooses the papers, by id, and names their bars. By default all are drawn.
        """
        costs = self.whole_costs().dropna(subset="blind")
        savings = 100 * (1 - costs.div(costs["blind"], axis="index"))
        groups = savings.groupby("paper", sort=False)
        labels = labels or {paper: studied()[paper].label for paper in costs.index.unique("paper")}
        names = [f"{label}\n({groups.size()[paper]} plants)" for paper, label in labels.items()]
        return steps(groups.mean().loc[list(labels)].set_axis(names))

    def files(self) -> dict[str, str]:
        """Return the text of each file that ``prodmaint study`` writes, by name."""
        return _recorded.files("ladder", self.settings, costs=self.costs, rivals=self.rivals)


def study(
    *,
    seed: int = 0,
    draws: int = 150,
    checkpoints: str | Path | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Study:
    """Run ``draws`` instances for each paper whose model is on the ladder.

    The last three arguments are those of :func:`prodmaint.studies.run`.
    """
    seed, draws = checks.seed(seed), checks.whole("draws", draws, least=2)
    running = {"checkpoints": checkpoints, "scheduler": scheduler, "progress": progress}
    return study_of(list(studied().values()), seed, draws, **running)


def study_of(papers: Sequence[Studied], seed: int, draws: int, **running: Any) -> Study:
    """Run the study for these papers alone. No paper's lines depend on another's."""
    climbing = [paper.id for paper in papers if paper.design and paper.baselines.on_the_ladder]
    keys = [(paper, instance) for paper in climbing for instance in range(draws)]
    tasks = {f"{paper} {n}": {"paper": paper, "instance": n, "seed": seed} for paper, n in keys}
    done = studies.run(perform, tasks, **running)
    return tabulated({"seed": seed, "draws": draws}, dict(zip(keys, done.values(), strict=True)))


def perform(paper: str, instance: int, seed: int) -> dict[str, Any]:
    """Do one task of the study."""
    baselines = studied()[paper].baselines
    random, levels = _drawn(paper, instance, seed)
    problem = baselines.with_ladder_factors(design_of(paper).problem(random, levels), levels)
    costs = baselines.rungs(problem, USUAL) | {"unavoidable": baselines.unavoidable(problem)}
    return {"costs": costs, "rivals": baselines.rivals(problem, USUAL)}


def tabulated(settings: Mapping[str, Any], done: Mapping[tuple[str, int], Any]) -> Study:
    """Make the tables from what :func:`perform` returned for each paper and instance."""
    keys = [(paper, setting_of(_drawn(paper, n, settings["seed"])[1]), n) for paper, n in done]
    costs = pd.DataFrame(
        [task["costs"] for task in done.values()],
        pd.MultiIndex.from_tuples(keys, names=_KEYS),
        [*RUNGS, "unavoidable"],
        float,
    )
    tried = [(*key, *rival) for key, task in done.items() for rival in task["rivals"].items()]
    rivals = pd.DataFrame(tried, columns=[*_RIVAL_KEYS, "cost"]).set_index(_RIVAL_KEYS)
    return Study(settings, costs, rivals.astype(float))


def recorded_study() -> Study:
    """Return the study as this release recorded it."""
    costs = _recorded.table("ladder", "costs", _KEYS)
    rivals = _recorded.table("ladder", "rivals", _RIVAL_KEYS)
    return Study(_recorded.settings("ladder"), costs, rivals)


def _factors(paper: str) -> dict[str, Factor]:
    return {**design_of(paper).factors, **studied()[paper].baselines.ladder_factors}


def _drawn(paper: str, instance: int, seed: int) -> tuple[Random, Levels]:
    random = np.random.default_rng([seed, studied()[paper].subject.stream, instance, _STREAM])
    return random, drawn_levels(random, _factors(paper))
