"""What we state from the maps: each cell, and the saving on the screened instances."""

from collections.abc import Iterator, Mapping

import pandas as pd

from prodmaint.ledger import OwnFinding
from prodmaint.papers._estimates import Sample
from prodmaint.papers._factors import Factor, levels_in
from prodmaint.papers.maps._measures import Measure, measured
from prodmaint.papers.maps._study import Study, gets_allowance, lines_for, papers_in, settings_on

_SAVING = "the model's own plan saves a median of {} against the allowance"
_OF_THE_PAPERS, _OF_THE_WHOLE = ", as a share of the paper's cost", ", as a share of the whole cost"


def findings(study: Study) -> Iterator[OwnFinding | None]:
    for paper, source in papers_in(study.costs).items():
        costs = lines_for(study.costs, paper)
        for measure, words in _measures(costs, source.method_in_words).items():
            axes, values = study._axes(paper, measure), measured(costs, measure)
            for setting in settings_on(axes):
                key, where = _cell(axes, setting)
                cell, instances = values.loc[[setting]], Sample("maps", paper, where)
                if measure == "wins":
                    yield instances.share(f"{measure}.{key}", words, cell.dropna() > 0)
                else:
                    yield instances.median(f"{measure}.{key}", words, cell)
        yield from _screened(study, paper)


def _measures(costs: pd.DataFrame, method: str) -> dict[Measure, str]:
    """Return the measures that a paper's lines have, each with its words."""
    gap = method + " costs a median of {} more than the best plan that we know"
    words: dict[Measure, str] = {"gap": gap, "allowance_saving": _SAVING}
    if costs["unavoidable"].notna().any():
        words = {measure: text + _OF_THE_PAPERS for measure, text in words.items()}
        words["whole_gap"] = gap + _OF_THE_WHOLE
        words["whole_allowance_saving"] = _SAVING + _OF_THE_WHOLE
    words["equal_effort_gap"] = (
        method + " costs a median of {} more than our search at equal effort"
    )
    words["wins"] = method + " beats the paper's simple rules on {} of the instances"
    return {name: text for name, text in words.items() if measured(costs, name).notna().any()}


def _cell(axes: Mapping[str, Factor], setting: str) -> tuple[str, str]:
    """Return a cell's part of an id, and its levels in words, whichever axis comes first."""
    keys, phrases = [], []
    for name, level in sorted(levels_in(axes, setting).items()):
        factor, text = axes[name], f"{level:g}"
        keys.append(f"{name}_{text.replace('.', '_')}")
        if factor.names:
            text = factor.names[factor.levels.index(level)]
        phrases.append(f'"{factor.label}" at {text}')
    return ".".join(keys), f"with {' and '.join(phrases)}"


def _screened(study: Study, paper: str) -> Iterator[OwnFinding | None]:
    costs, draws = lines_for(study.screening, paper), study.settings["draws"]
    costs = costs[[gets_allowance(paper, instance, draws) for _, instance in costs.index]]
    savings = measured(costs, "whole_allowance_saving").dropna()
    plants = Sample("maps", f"{paper}.screened", "on plants with every input at a random level")
    yield plants.median("saving", _SAVING, savings)
    words = "the model's own plan saves over 1 % against the allowance on {} of those with a plan"
    yield plants.share("saves_over_1", words, savings > 1)
    if len(savings) < len(costs):
        words = "the allowance has a plan for {} of those that have any"
        yield plants.share("allowance_has_a_plan", words, costs["allowance"][savings.index].notna())
