"""What lot sizing brings to the common tests."""

# ruff: noqa: E501 (A case reads best on one line.)

from dataclasses import replace

from prodmaint import lotsizing
from prodmaint.lifetimes import Weibull
from prodmaint.papers import aghezzaf2007
from tests.common import Cases, Command, table

LINE = "lot-sizing a.csv b.csv --capacity"
ITEMS = "item,setup_cost,holding_cost"
ITEM = f"{ITEMS}|A,100,1"
LOTS = Command(
    f"{LINE} 60", f"{ITEMS}|bolt,100,1|nut,10,1", "period,bolt,nut|May,30,1|June,10,1|July,40,1"
)
WORN = LOTS.with_flags("--shape 2 --scale 2 --pm-cost 30 --repair-cost 40")

KNOWN_VALUES = [
    (Command(f"{LINE} 50", ITEM, "period,A|1,0|2,0|3,30|4,0"), 100),
    (Command(f"{LINE} 50", ITEM, "period,a|1,5"), 100),
    (Command(f"{LINE} 50", ITEM, "period,A|3,1|1,5|2,0"), 102),
]
BAD_INPUTS = [
    (Command(f"{LINE} 9", ITEM, "period,A|May,5|June,20"), "period June: "),
    (Command(f"{LINE} 9", ITEM, "period,A|1,5|2,20"), "short by 7"),
    (Command(f"{LINE} 9", ITEM, "period,A|1,5|3,2"), "row 3: period 3 follows"),
    (Command(f"{LINE} 9", ITEM, "period,A,B|1,5,1"), "'B' holds numbers"),
    (Command(f"{LINE} 9", ITEM, "period,AA|1,5"), "Did you mean 'A'?"),
    (Command(f"{LINE} nan", ITEM, "period,A|1,5"), "--capacity is nan"),
    (Command(f"{LINE} 9 --shape 2", ITEM, ""), "--scale must be given"),
    (Command(f"{LINE} 9 --cycle 2", ITEM, "period,A|1,5"), "--cycle is 2"),
    (Command(f"{LINE} 9 --time-limit 0", ITEM, "period,A|1,5"), "--time-limit"),
]
PLANS_BY_HAND = [
    (LOTS, "period,nut,bolt|July,,40|May,3,40|June,0,0", 200 + 10 + 10 + 3),
    (WORN, "period,maintenance|May,PM|July,x", 223 + 60 + 40 * 1.25),
    (WORN, '"","period","maintenance"|"1","May","PM"|"2","June",NA', 223 + 30 + 90),
]
BAD_PLANS = [
    (LOTS, "period,bolt,nut|May,80,3|June,,|July,,", "row 2: The lots take 83 units of capacity in period May"),
    (LOTS, "period,bolt,nut|May,30,3|June,9,|July,41,", "row 3: The lots leave item 'bolt' short by 1"),
    (LOTS, "period,bolt|May,40|June,0|July,40", "there is no column for item 'nut'"),
    (LOTS, "period,bolt,nut|May,40,3|July,40,0", "there is no row for period 'June'"),
    (LOTS, "period,maintenance|May,PM", "row 2: it has a PM, but the machine has no"),
    (WORN, "period,maintenance|May,|June,PM", "row 2: the first period has no PM"),
    (WORN, "period,maintenance|May,soon", "row 2: column 'maintenance' is 'soon'"),
    (WORN.with_flags("--pm-capacity 50"), "period,maintenance|May,PM", "row 2: Demand cannot be met"),
]  # fmt: skip


def command_with_names(names):
    demand = f"period,{','.join(names)}|$p_${',1' * len(names)}"
    return Command(f"{LINE} 90", table(ITEMS, "{},9,1", names), demand)


def command_with_fit(_):
    line = f"{LINE} 9 --fit fitted/fits.csv --pm-cost 1 --repair-cost 9 --age 30"
    return Command(line, f"{ITEMS}|A,1,1", table("period,A", "{},1", range(1, 13)))


def problem_with_names(names):
    items = [
        lotsizing.Item(name, [n + 1, 2.1, 0, 1 / 3], setup_cost=9, holding_cost=1 + n)
        for n, name in enumerate(names[:3])
    ]
    pm_cost = 99 if len(names[0]) % 2 else 9
    care = lotsizing.Maintenance(Weibull(3, 3), pm_cost=pm_cost, repair_cost=9, age=1)
    return lotsizing.Problem(items, 1e9, care, names[-4:])


def answer_with_lifetime(make):
    problem = aghezzaf2007.example()
    maintenance = replace(problem.maintenance, lifetime=make(2, 4))
    return lotsizing.solve(replace(problem, maintenance=maintenance)).objective


def slider(capacity):
    problem = aghezzaf2007.seasonal_example(0.8, capacity=capacity)
    result = lotsizing.solve(problem, calendar="cyclic")
    return result.objective, len(result.plan.calendar)


def check_marks(tips):
    periods = {row for what, row in tips if what == "PM first"}
    assert periods == {f"Period {n}" for n in range(4, 16, 2)}


CASES = Cases(
    status="optimal",
    objective=643.339,
    chances={"overload_chance", "shortage_chance"},
    known_values=KNOWN_VALUES,
    bad_inputs=BAD_INPUTS,
    plans_by_hand=PLANS_BY_HAND,
    bad_plans=BAD_PLANS,
    command_with_names=command_with_names,
    command_with_fit=command_with_fit,
    problem_with_names=problem_with_names,
    answer_with_lifetime=answer_with_lifetime,
    table_to_shorten="demand",
    slider=slider,
    plant_flags="--cycle 2 --time-limit 1",
    check_marks=check_marks,
)
