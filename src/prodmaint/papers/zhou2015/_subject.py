"""Our completion of the paper in our studies."""

from dataclasses import replace
from typing import Any

from prodmaint import Result, timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.papers._baselines import RUNS, SEARCH_SEED, USUAL, Costs
from prodmaint.papers._baselines.timewindow import TimeWindow
from prodmaint.papers._factors import WEAR, multiple, varied, worn
from prodmaint.papers._subject import Design, Effort, Factor, Levels, Population, Random, Subject
from prodmaint.papers.zhou2015._example import example
from prodmaint.timewindow import Plan, Problem

_LABEL = "Zhou 2015, our completion"
_COARSE_STEPS = 120
_CHALLENGER = Effort(sampling={"runs": 1_000, "seed": SEARCH_SEED})


def _one_window(problem: Problem, effort: Effort) -> Result[Plan]:
    return timewindow.solve(problem, **effort.sampling)


def _against_allowance(truth: Problem, believed: Problem) -> Costs:
    """The challenger weighs gains against disassembly at each stop. It may keep the calendar."""
    baselines = TimeWindow(timewindow)
    calendar = baselines.allowance(believed, USUAL)
    challenger = min(calendar, baselines.best(believed, _CHALLENGER), key=baselines.cost)
    return {
        name: timewindow.evaluate(truth, result.plan.policy, runs=RUNS).objective
        for name, result in {"allowance": calendar, "challenger": challenger}.items()
    }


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
    best = timewindow.extrapolated_optimum(pair, _COARSE_STEPS)
    return {"published": _one_window(pair, Effort()).objective, "best": best}


_FACTORS = {
    "disassembly": multiple("Disassembly time"),
    "repair": multiple("Repair time"),
    "pm": multiple("PM time"),
    "downtime_cost": Factor("Downtime cost per hour", (50, 100, 200, 400, 800), 200),
    "wear": WEAR,
}
# An instance takes seconds against the allowance, so that map has two levels of each factor.
_MAP_LEVELS = {
    "allowance_saving": {
        "disassembly": (1, 4),
        "repair": (0.25, 1),
        "pm": (0.25, 1),
        "downtime_cost": (200, 800),
        "wear": (0.5, 1),
    }
}

SUBJECT = Subject[Problem, Plan](
    model=timewindow,
    published=_one_window,
    stream=4,
    completed_by_us=True,
    against_allowance=_against_allowance,
    label=_LABEL,
    baselines=TimeWindow,
    design=Design(_FACTORS, _machine_at, screened_with_allowance=2, map_levels=_MAP_LEVELS),
    populations=[
        Population(
            "zhou2015",
            _LABEL,
            stream=5,
            draw=_machine,
            costs=_on_two_components,
            share_with_allowance=0.1,
        )
    ],
    questions={"spread": 1, "averaging": 1},
)
