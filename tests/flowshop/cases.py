"""What the flow shop brings to the common tests."""

# ruff: noqa: E501 (A case reads best on one line.)

from dataclasses import replace

from benchmarks.models.flowshop import with_repairs
from prodmaint import flowshop
from prodmaint.papers import chen2015
from tests.common import Cases, Command, table, with_lifetimes

LINE = "flowshop a.csv --objective makespan"
WORN = f"{LINE} --machines b.csv"
MACHINES = "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost"
SHOP = Command(LINE, "job,M1,M2|A,3,1|B,1,4|C,2,2")

KNOWN_VALUES = [
    (Command(LINE, "job,M|J,4"), 4),
    (Command(LINE, "job,M1,M2,under_way|A,1,5,|B,5,1,yes"), 11),
    (
        Command("flowshop a.csv --objective tardiness", "job,M,due,tardiness_cost|A,4,1,2|B,3,3,5"),
        12,
    ),
    (Command(LINE, "job,M1,Note,M2|A,3,x,0|B,0,,5"), 5),
    (Command(f"{LINE} --sequence 'B, A'", "job,1,2|A,1,5|B,5,1"), 11),
    (Command(WORN, "job,M1,M2|J,25,1", f"{MACHINES}|M2,1,9,70%,1,1,1,1|M1,1,9,0.7,1,1,1,1"), 26),
]
BAD_INPUTS = [
    (Command("flowshop a.csv", "job,M|J,4"), "use --objective makespan"),
    (Command(LINE, "job,M1,M2|J,4,"), "row 2: column 'M2' is blank"),
    (Command(LINE, "job,M1,M2|J,4,nan"), "row 2: column 'M2' is 'nan'"),
    (Command(f"{LINE} --sequence K", "job,M|J,4"), "'K'"),
    (Command(WORN, "job,M|J,4", f"{MACHINES}|M,2,9,70,1,1,1,1"), "b.csv, row 2: threshold is 70, but must lie between 0 and 1 (did you mean 0.7?)"),
    (Command(WORN, "job,M|J,4", f"{MACHINES}|M,2,0.5,0.9,1,1,1,1"), "b.csv, row 2: machine 'M'"),
]  # fmt: skip
PLANS_BY_HAND = [
    (SHOP, "job|A|C|B", 11),
    (SHOP, "Nr;Job|1;b|2;c|3;a", 8),
]
BAD_PLANS = [
    (SHOP, "job|A|B", "row 1: there is no row for job 'C'"),
    (SHOP, "job|A|B|C|A", "row 5: job 'A' is repeated from row 2"),
    (SHOP, "job|A|B|C|D", "row 5: job is 'D', but must be one of the jobs"),
    (SHOP.with_flags("--sequence A,B,C"), "job|A|B|C", "--sequence is 'A,B,C', but must be left out"),
    (SHOP.with_flags("--ignore colour"), "job|A|B|C", "there is no column 'colour'"),
]  # fmt: skip
SUGGESTIONS = [
    (Command("flowshop a.csv", "job,M|X,4"), "--objective makespan", 4),
    (Command("flowshop a.csv", "job,M,due|X,4,1"), "--objective tardiness", 3),
    (
        Command(
            "flowshop a.csv --objective tardiness",
            "job,M1,M2,due,tardiness_cost|A,5,1,6,3|B,1,6,8,1",
        ),
        "--tail ongoing",
        6,
    ),
    (Command(LINE, "2 2|1 5|2 1"), "--jobs-as rows", 7),
    (Command(LINE, "Machine,A,B|Saw,1,2|Drill,5,1"), "--jobs-as columns", 7),
]


def planned(example):
    problem = with_repairs(example)
    return problem, flowshop.solve(problem)


def command_with_fit(fits):
    upkeep = "pm_duration", "pm_cost", "replacement_duration", "replacement_cost", "repair_cost"
    machines = fits.rename(columns={"component": "machine"})
    machines = machines.assign(**dict.fromkeys(upkeep, 9), threshold=0.3)
    jobs = "job,saw,due,unit_cost,unit_value,tardiness_cost|A,200,5000,0,1,1"
    return Command("flowshop a.csv --machines b.csv", jobs, machines.to_csv(index=False))


def problem_with_names(names):
    shop = chen2015.example()
    jobs = [replace(job, name=name) for job, name in zip(shop.jobs, names, strict=False)]
    return replace(shop, jobs=jobs)


def answer_with_lifetime(make):
    problem = chen2015.example()
    result = flowshop.solve(replace(problem, machines=with_lifetimes(problem.machines, make)))
    return result.objective, sum(len(timetable.stops) for timetable in result.plan.timetables)


def slider(hazard_increase):
    result = flowshop.solve(replace(chen2015.example(), hazard_increase=hazard_increase))
    stops = [stop for timetable in result.plan.timetables for stop in timetable.stops]
    return result.objective, sum(stop.kind == "pm" for stop in stops)


CASES = Cases(
    status="optimal",
    objective=213553,
    planned=planned,
    parts=lambda problem: problem.machines,
    chances={"late_chance", "newly_late_chance"},
    known_values=KNOWN_VALUES,
    bad_inputs=BAD_INPUTS,
    plans_by_hand=PLANS_BY_HAND,
    bad_plans=BAD_PLANS,
    suggestions=SUGGESTIONS,
    mentions=[
        ": its lines name the machines, so leave",
        "the figures below are costs with a minus",
    ],
    command_with_names=lambda names: Command(LINE, table("job,$m_$", "{},3", names)),
    command_with_fit=command_with_fit,
    problem_with_names=problem_with_names,
    quick_plan=lambda problem: flowshop.solve(problem, method="greedy", iterations=3),
    answer_with_lifetime=answer_with_lifetime,
    table_to_shorten="jobs",
    slider=slider,
    plant_flags="--time-limit 0.3",
)
