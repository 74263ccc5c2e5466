"""Our completion of the paper in our studies."""

from dataclasses import replace
from typing import Any

from prodmaint import Result, timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.papers._baselines import Costs
from prodmaint.papers._baselines.timewindow import TimeWindow
from prodmaint.papers._factors import WEAR, multiple, varied, worn
from prodmaint.papers._subject import Design, Effort, Factor, Levels, Population, Random, Subject
from prodmaint.papers.zhou2015._example import example
from prodmaint.timewindow import Plan, Problem

_LABEL = "Zhou 2015, our completion"
_GRIDS = 120, 240


def _one_window(problem: Problem, effort: Effort) -> Result[Plan]:
    return timewindow.solve(problem, **effort.sampling)


def _varied_machine(random: Random, tool: Problem) -> Problem:
    parts = []
    for part in tool.components:
        fields = ("repair_duration", "pm_duration", "disassembly_duration")
        changes: Any = {name: varied(random, getattr(part, name)) for name in fields}
        lifetime = Weibull(part.lifetime.shape, varied(random, part.lifetime.scale))
        parts.append(replace(part, lifetime=lifetime, **changes))
    return replace(tool, components=tuple(parts), downtime_cost=varied(random, tool.downtime_cost))


def _machine_at(random: Random, at: Levels) -> Problem:
    tool = example()
    parts = tuple(
        replace(
            part,
            lifetime=worn(part.lifetime, at["wear"]),
            repair_duration=at["repair"] * part.repair_duration,
            pm_duration=at["pm"] * part.pm_duration,
            disassembly_duration=at["disassembly"] * part.disassembly_duration,
        )
        for part in tool.components
    )
    tool = replace(tool, components=parts, downtime_cost=at["downtime_cost"])
    return _varied_machine(random, tool)


def _machine(random: Random, number: int) -> Problem:
    return _varied_machine(random, example())


def _on_two_components(problem: Problem, random: Random) -> Costs:
    """The optimum is within reach only for a part of the machine: one that lies behind another."""
    pairs = [(a, b) for a in problem.components for b in problem.components if a.name in b.after]
    outer, inner = pairs[random.integers(len(pairs))]
    two = replace(outer, after=()), replace(inner, after=(outer.name,))
    pair = replace(problem, components=two)
    coarse, fine = (timewindow.grid_optimum(pair, steps).cost for steps in _GRIDS)
    best = _richardson_extrapolation(coarse, fine, _GRIDS[1] / _GRIDS[0])
    return {"published": _one_window(pair, Effort()).objective, "best": best}


def _richardson_extrapolation(coarse: float, fine: float, ratio: float) -> float:
    """Return the cost on an endlessly fine grid, from those on two grids.

    The fine one has ``ratio`` times the steps, M_2 / M_1 in Eq. O of notebooks/zhou2015/beyond,
    "The best of all policies".
    """
    return (ratio * fine - coarse) / (ratio - 1)


_FACTORS = {
    "disassembly": multiple("Disassembly time"),
    "repair": multiple("Repair time"),
    "pm": multiple("PM time"),
    "downtime_cost": Factor("Downtime cost per hour", (50, 100, 200, 400, 800), 200),
    "wear": WEAR,
}

SUBJECT = Subject[Problem, Plan](
    model=timewindow,
    published=_one_window,
    stream=4,
    completed_by_us=True,
    label=_LABEL,
    baselines=TimeWindow,
    design=Design(_FACTORS, _machine_at),
    populations=[Population("zhou2015", _LABEL, stream=5, draw=_machine, costs=_on_two_components)],
    questions={"spread": 1, "averaging": 1},
)
