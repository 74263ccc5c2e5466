"""A single machine's plan: the jobs in order, and the PMs between them."""

from prodmaint import Result, singlemachine
from prodmaint._reader import Hints, Notes, Source, finish
from prodmaint._show import words
from prodmaint.io import _plan_cells as cells
from prodmaint.io._front import Effort
from prodmaint.io.singlemachine._answer import spending
from prodmaint.io.singlemachine._horizon import against_yours
from prodmaint.singlemachine import Plan, Problem

_RESULTS = ("position", "duration", "if_it_fails_next_pm_after")


def read(
    source: Source, problem: Problem, hints: Hints, effort: Effort
) -> tuple[Result[Plan], Notes]:
    jobs = cells.Names("job", (job.name for job in problem.jobs))
    table = cells.table_of(source, hints, jobs, ["job"], ["then", "before"], _RESULTS)
    order = jobs.each_once(table)
    then, before = cells.marks(table, "then"), cells.marks(table, "before")
    cells.check_order(table)
    # A PM before a job is one after the job before it.
    pm_after = [
        job for job, *marked in zip(order, then, [*before[1:], False], strict=False) if any(marked)
    ]
    if "then" not in table and "before" not in table:
        table.ask("it has no column then, so it is taken to have no PM")
    pm_first = any(before[:1])
    pms = words.count(len(pm_after) + int(pm_first), "PM")
    table.layout = f"a plan, with {len(order)} jobs in the order of its rows and {pms}"
    notes = finish(table)
    return singlemachine.evaluate_sequence(problem, order, pm_after, pm_first=pm_first), notes


def differences(problem: Problem, given: Result[Plan], best: Result[Plan]) -> list[str]:
    ours, theirs = (
        ("the start", *plan.pm_after) if plan.pm_first else plan.pm_after
        for plan in (given.plan, best.plan)
    )
    order = cells.order_in_words(given.plan.sequence, best.plan.sequence)
    found = [f"{order} {cells.only_in(ours, theirs, 'a PM after')}".strip()]
    if given.method == "given":
        found.append(
            "Your plan is followed as written: after a failure the job starts again, and the order "
            "and the PMs stay. Our own plans may react to a failure, and their files hold only the "
            "path without failures. That path is what is valued here."
        )
    found += against_yours(problem, given, best)
    return [*found, spending(problem, given.plan, "spent on your plan")]
