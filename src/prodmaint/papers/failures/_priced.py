"""A question for lot sizing: what does joint planning save once late work has a price?"""

import math
from dataclasses import replace
from functools import cache

from prodmaint import lotsizing
from prodmaint.papers._factors import Random
from prodmaint.papers._studied import Studied
from prodmaint.papers.failures._questions import JUDGED, Question, Values, judging_seed
from prodmaint.papers.failures._scenarios import Calendar, Planner, Priced, Scenarios
from prodmaint.papers.failures._service import SERVICE

# For a unit of work that is one period late.
PRICES = (10, 50, 250)
SCENARIOS = 1_000
# To a maintenance planner, calendars within this share of the least cost are about equally good.
TIED = 0.02


def priced(paper: Studied, problem: lotsizing.Problem, random: Random) -> Values:
    """Plan for each price on common scenarios, and judge the plans on common fresh runs."""
    seed, shape = judging_seed(random), (SCENARIOS, problem.periods)
    scenarios = Scenarios(problem, random.random(shape))
    if not any(_fits_on_average(scenarios, calendar) for calendar in scenarios.calendars):
        return {}

    @cache
    def judged(calendar: Calendar, lots: tuple[tuple[float, ...], ...]) -> tuple[float, float]:
        """Return a plan's expected cost without the price, and its mean late work."""
        assert problem.maintenance is not None
        # The lots need only fit while nothing fails.
        unhindered = replace(problem, maintenance=replace(problem.maintenance, repair_capacity=0))
        production = {item.name: row for item, row in zip(problem.items, lots, strict=True)}
        result = lotsizing.evaluate(unhindered, calendar, production)
        runs = paper.baselines.simulated(problem, result, JUDGED, seed)
        return result.objective, float(runs.outcomes["late_work"].mean())

    values: Values = {}
    for price in PRICES:
        for name, plan in plans(scenarios, price).items():
            cost, late_work = judged(plan.calendar, tuple(map(tuple, plan.lots)))
            values[f"{name}_{price}_cost"] = cost + price * late_work
            values[f"{name}_{price}_late_work"] = late_work
            values[f"{name}_{price}_pms"] = len(plan.calendar)
            if name == "joint":
                values[f"{name}_{price}_in_sample"] = plan.cost
    # The choice of scenarios should matter most where a rare one is dearest.
    price = max(PRICES)
    for name, plan in plans(Scenarios(problem, random.random(shape)), price).items():
        cost, late_work = judged(plan.calendar, tuple(map(tuple, plan.lots)))
        values[f"{name}_{price}_recost"] = cost + price * late_work
    return values


def plans(scenarios: Scenarios, price: float) -> dict[str, Priced]:
    """Return the plan of each planner who has one. They differ only in the calendars they try."""
    problem, upkeep = scenarios.problem, scenarios.upkeep
    floors = {each: scenarios.cost_without_lots(each, price) for each in scenarios.calendars}
    possible = [each for each, floor in floors.items() if floor < math.inf]
    cycles = [lotsizing.cyclic_calendar(problem, k + 1) for k in range(problem.periods)]
    least = min(upkeep.values())

    def cost_without_stock(calendar: Calendar) -> float:
        return upkeep[calendar] + price * scenarios.late_without_stock(calendar)

    choices = {
        "cheapest": [lotsizing.maintenance_first_calendar(problem)],
        "early": [min(possible, key=floors.__getitem__)],
        "when_due": [min(possible, key=cost_without_stock)],
        "tied": [each for each in possible if upkeep[each] <= (1 + TIED) * least],
        "cycle": cycles,
        "joint": possible,
    }
    planner = Planner(scenarios, price)
    return {name: plan for name, choice in choices.items() if (plan := planner.best(choice))}


def _fits_on_average(scenarios: Scenarios, calendar: Calendar) -> bool:
    """Say whether the paper's model has lots for this calendar."""
    capacity = lotsizing.capacities(scenarios.problem, calendar)
    return bool((capacity.cumsum() >= scenarios.work_due).all())


# It shares that question's stream, so as to have the same plants and the same judging runs.
PRICED = Question(stream=SERVICE.stream, measure=priced, model=lotsizing)
