"""What the single machine brings to the common tests."""

from dataclasses import replace

from prodmaint import singlemachine
from prodmaint.papers import hoyningen2015
from tests.common import Cases, Command, table, with_lifetimes

LINE = "single-machine a.csv --lateness-cost 1"
WORN = f"{LINE} --shape 2 --scale 100 --pm-duration 1 --pm-cost 1 --repair-duration 5"
WORN += " --repair-cost 9"
# It practically never fails.
PRESS = Command(
    f"{LINE} --shape 1 --scale 1e15 --pm-duration 2 --pm-cost 7 --repair-duration 1"
    " --repair-cost 1",
    "job,duration|A,1|B,2",
)

BAD_INPUTS = [(Command(WORN, "job,duration|A,1|B,9000"), "row 3: job 'B' can practically")]
PLANS_BY_HAND = [
    (PRESS, "job,then|B,PM|A,", 9),
    (PRESS, "job,before,then|B,ja,nein|A,ja,ja", 27),
]
BAD_PLANS = [(PRESS, "job,then|A,PM", "there is no row for job 'B'")]


def value_as_written(problem, result):
    """The file holds the path without failures."""
    plan = result.plan
    return singlemachine.evaluate_sequence(
        problem, plan.sequence, plan.pm_after, pm_first=plan.pm_first
    ).objective


def command_with_fit(_):
    line = f"{LINE} --fit fitted/fits.csv --pm-duration 1 --pm-cost 5 --repair-duration 2"
    return Command(f"{line} --repair-cost 40", "job,duration|A,30|B,45|C,20")


def problem_with_names(names):
    jobs = [singlemachine.Job(name, 90 + 13 * (n % 8)) for n, name in enumerate(names)]
    return replace(hoyningen2015.example(), jobs=jobs, age=400 if len(names[0]) % 2 else 0)


def answer_with_lifetime(make):
    (problem,) = with_lifetimes([hoyningen2015.example()], make)
    problem = replace(problem, jobs=problem.jobs[::12])
    played = hoyningen2015.simulate_plainly(problem, None, rule="spt", runs=5)
    return singlemachine.solve(problem).objective, *played.mean(axis=0)


def slider(interval):
    result = singlemachine.evaluate(hoyningen2015.instances(8, 1)[-1], interval, rule="ffd")
    return result.objective, len(result.plan.pm_after)


CASES = Cases(
    status="optimal",
    planned=lambda example: (example, singlemachine.evaluate(example, 390, method="ffd")),
    chances={"late_chance"},
    value_as_written=value_as_written,
    bad_inputs=BAD_INPUTS,
    plans_by_hand=PLANS_BY_HAND,
    bad_plans=BAD_PLANS,
    command_with_names=lambda names: Command(WORN, table("job,duration", "{},30", names)),
    command_with_fit=command_with_fit,
    problem_with_names=problem_with_names,
    answer_with_lifetime=answer_with_lifetime,
    table_to_shorten="jobs",
    slider=slider,
    plant_flags="--method spt",
)
