"""Models of the paper that are wrong on purpose, each with the claims that it gives."""

from collections.abc import Iterator
from dataclasses import replace

from prodmaint import flowshop
from prodmaint.ledger import Claim
from prodmaint.papers.chen2015._claims import judged
from prodmaint.papers.chen2015._study import study


def wrong_models() -> Iterator[tuple[str, list[Claim]]]:
    runs = study(equal_evaluations=False)

    def slower(problem: flowshop.Problem) -> flowshop.Problem:
        machines = [replace(m, pm_duration=1.1 * m.pm_duration) for m in problem.machines]
        return replace(problem, machines=machines)

    yield "PM takes 10 % longer", judged(runs, slower)
    yield "Cycles not rounded down", judged(runs, lambda p: replace(p, floor_cycles=False))
    weaker = judged(runs, lambda p: replace(p, age_reduction=1.1 * p.age_reduction))
    yield "PM leaves 10 % more age", weaker
    swapped = runs["method"].replace({"ICSA": "Elitist GA", "Elitist GA": "ICSA"})
    yield "ICSA and the elitist GA swapped", judged(runs.assign(method=swapped))
