"""What opportunistic PM brings to the common tests."""

# ruff: noqa: E501 (A case reads best on one line.)

from dataclasses import replace

from prodmaint import opportunistic
from prodmaint.lifetimes import Weibull
from prodmaint.papers import zhou2012
from tests.common import Cases, Command, table, with_lifetimes

LINE = "opportunistic a.csv b.csv"
PARTS = "component,shape,scale,pm_cost_rate,repair_cost"
STOPS = Command(
    f"{LINE} --downtime-cost 5 --pm-duration 1 --tail guarded",
    f'{PARTS}|"belt, left",1,100,2,50|fan,1,50,3,50',
    "job,duration|A,10|B,20",
)

PLANS_BY_HAND = [
    (STOPS, "after_job,maintain", 15 + 30),
    (STOPS, 'after_job,maintain|,fan|A,"fan, belt, left"|A,fan', 45 + 2 * 5 + 2 * 3 + 2),
]
BAD_PLANS = [
    (STOPS, "after_job,maintain|Z,fan", "row 2: after_job is 'Z'"),
    (STOPS, 'after_job,maintain|A,"fan, fann"', "row 2: maintain is 'fann', but must be one of the components (did you mean 'fan'?)"),
]  # fmt: skip


def command_with_names(names):
    line = f"{LINE} --downtime-cost 10 --pm-duration 2 --tail guarded"
    return Command(line, table(PARTS, "{},2,20,1,200", names), "job,duration|$j_$,30|=2,30")


def command_with_fit(fits):
    parts = fits.assign(pm_cost_rate=9, repair_cost=9).to_csv(index=False)
    line = f"{LINE} --downtime-cost 1 --pm-duration 1"
    return Command(line, parts, "job,duration|A,30|B,45|C,20")


def problem_with_names(names, size=4):
    parts = [
        opportunistic.Component(
            name, Weibull(2, 40 + n % 9), pm_cost_rate=1, repair_cost=60, age=30
        )
        for n, name in enumerate(names[:size])
    ]
    plant = opportunistic.Plant(parts, downtime_cost=9, pm_duration=1)
    jobs = [opportunistic.Job(name, 17) for name in names[-6:]]
    return opportunistic.Problem(plant, jobs, tail="guarded")


def answer_with_lifetime(make):
    problem = zhou2012.example()
    plant = replace(problem.plant, components=with_lifetimes(problem.plant.components, make))
    return opportunistic.solve(replace(problem, plant=plant)).objective


def slider(downtime_cost):
    problem = replace(zhou2012.example(downtime_cost=downtime_cost), tail="guarded")
    result = opportunistic.solve(problem, method="paper")
    return result.objective, sum(map(len, result.plan.schedule.values()))


CASES = Cases(
    status="optimal",
    objective=6600.584,
    parts=lambda problem: problem.plant.components,
    plans_by_hand=PLANS_BY_HAND,
    bad_plans=BAD_PLANS,
    command_with_names=command_with_names,
    command_with_fit=command_with_fit,
    problem_with_names=problem_with_names,
    answer_with_lifetime=answer_with_lifetime,
    table_to_shorten="components",
    slider=slider,
    plant_flags="--method advance",
)
