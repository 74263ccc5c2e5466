"""The paper in our studies."""

from dataclasses import replace

from prodmaint import Result, papers, singlemachine
from prodmaint.papers._baselines import USUAL, Costs, proved
from prodmaint.papers._baselines.singlemachine import SingleMachine
from prodmaint.papers._subject import Design, Effort, Factor, Levels, Population, Random, Subject
from prodmaint.papers.hoyningen2015._example import PUBLISHED_ORDER, SCENARIOS, SETTINGS, instances
from prodmaint.singlemachine import Plan, Problem

_TABLE_3 = papers.get("hoyningen2015").printed()["table3"]


def _advised(problem: Problem, effort: Effort) -> Result[Plan]:
    """Return FFD at the paper's third estimate of the interval."""
    interval = round(singlemachine.decomposition_interval(problem))
    return singlemachine.evaluate(problem, interval, method="ffd", **effort.sampling)


def _against_allowance(truth: Problem, believed: Problem) -> Costs:
    """The allowance's plan is a list of the jobs and their PMs, and so has an exact cost."""
    plan = SingleMachine(singlemachine).allowance(believed, USUAL).plan
    result = singlemachine.evaluate_sequence(
        truth, plan.sequence, plan.pm_after, next_pm_after=plan.next_pm_after
    )
    return {"allowance": result.objective}


def _order_at(random: Random, at: Levels) -> Problem:
    lifetimes = list(zip(_TABLE_3["mttf"], _TABLE_3["cv"], strict=True))
    scenario = lifetimes.index((at["mttf"], at["cv"])) + 1
    costs = {name: at[name] for name in ("repair_duration", "repair_cost", "lateness_cost")}
    draw = int(random.integers(1, 2**32))
    return replace(instances(at["order"], scenario, draw=draw)[0], **costs)


def _order_8(random: Random, number: int) -> Problem:
    scenario, setting = divmod(number, len(SETTINGS))
    return instances(PUBLISHED_ORDER, SCENARIOS[scenario])[setting]


def _against_the_optimum(problem: Problem, random: Random) -> Costs:
    return {
        "published": _advised(problem, USUAL).objective,
        "best": proved(singlemachine.solve(problem)).objective,
        "sequence": singlemachine.solve(problem, method="sequence").objective,
    }


def _drawn_order(random: Random, number: int) -> Problem:
    limits = PUBLISHED_ORDER, len(SCENARIOS) + 1, 2**32
    order, scenario, draw = random.integers(1, limits).tolist()
    problems: tuple[Problem, ...] = instances(order, scenario, draw=draw)
    return problems[random.integers(len(SETTINGS))]


def _against_the_bound(problem: Problem, random: Random) -> Costs:
    best = singlemachine.solve(problem, **USUAL.sampling)
    published = _advised(problem, USUAL)
    return {"published": published.objective, "best": best.objective, "bound": best.bound}


_FACTORS = {
    # The paper's order of 250 jobs is left out, since our search takes too long on it.
    "order": Factor(
        "Durations of the jobs",
        (12540, 1, 6, 8, 50100),
        8,
        ("mean 40", "1 to 100", "two bands", "10 or 90", "mean 100"),
    ),
    "cv": Factor("Lifetime's coefficient of variation", (0.1, 0.3, 0.5), 0.1),
    "mttf": Factor("Mean time to failure", (500, 1000), 500),
    "repair_duration": Factor("Duration of a repair", (10, 20, 30), 30),
    "repair_cost": Factor("Cost of a repair", (40, 69, 100), 100),
    "lateness_cost": Factor("Cost of lateness", (2, 10, 20), 20),
}
_MAP_LEVELS = {measure: {"order": (1, 8, 50100)} for measure in ("gap", "allowance_saving")}

SUBJECT = Subject[Problem, Plan](
    model=singlemachine,
    published=_advised,
    stream=3,
    against_allowance=_against_allowance,
    label="Hoyningen 2015",
    baselines=SingleMachine,
    design=Design(_FACTORS, _order_at, crossed=True, map_levels=_MAP_LEVELS),
    populations=[
        Population(
            "hoyningen2015.order8",
            "Hoyningen, Order 8",
            stream=3,
            draw=_order_8,
            size=len(SCENARIOS) * len(SETTINGS),
            costs=_against_the_optimum,
        ),
        Population(
            "hoyningen2015.drawn",
            "Hoyningen, Orders 1-7",
            stream=4,
            draw=_drawn_order,
            costs=_against_the_bound,
        ),
    ],
    example=lambda: instances(PUBLISHED_ORDER, 2)[-1],
)
