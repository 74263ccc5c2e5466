"""What we state from the ladder."""

from collections.abc import Iterator

from prodmaint.ledger import OwnFinding
from prodmaint.papers._estimates import Sample
from prodmaint.papers.ladder._study import Study

_SIMPLE = {"allowance": "the allowance", "simple": "the best simple rule"}
_PLANNERS = _SIMPLE | {"in_turn": "planning in turn"}


def findings(study: Study) -> Iterator[OwnFinding | None]:
    for paper, costs in study.whole_costs().groupby("paper", sort=False):
        plants = Sample("ladder", str(paper), "on plants with every input at a random level")
        with_blind = costs.dropna(subset="blind")
        gains = 1 - with_blind.div(with_blind["blind"], axis="index")
        for planner, name in _PLANNERS.items():
            words = (
                f"{name} gets {{}} of what the joint plan saves on average against planners who "
                "ignore each other"
            )
            yield plants.ratio(f"share.{planner}", words, gains[planner], gains["joint"])
        for planner, name in _SIMPLE.items():
            words = f"the joint plan saves a median of {{}} against {name}"
            savings = 100 * (1 - costs["joint"] / costs[planner])
            yield plants.median(f"saving.{planner}", words, savings)
