"""A flow shop's plan: the jobs, in order."""

from prodmaint import Result, flowshop
from prodmaint._reader import Hints, Notes, Source, finish
from prodmaint.flowshop import Plan, Problem
from prodmaint.io import _plan_cells as cells
from prodmaint.io._front import Effort
from prodmaint.io.flowshop._answer import uncosted
from prodmaint.io.flowshop._horizon import within


def read(
    source: Source, problem: Problem, hints: Hints, effort: Effort
) -> tuple[Result[Plan], Notes]:
    jobs = cells.Names("job", (job.name for job in problem.jobs))
    table = cells.table_of(
        source, hints, jobs, ["job"], results=["position", "end", "due", "tardiness", "due_date"]
    )
    order = jobs.each_once(table)
    cells.check_order(table)
    table.layout = f"a plan, with {len(order)} jobs in the order of its rows"
    notes = finish(table)
    return flowshop.evaluate(problem, order), notes


def differences(problem: Problem, given: Result[Plan], best: Result[Plan]) -> list[str]:
    order = cells.order_in_words(given.plan.sequence, best.plan.sequence)
    late = [
        sum(bool(each.tardiness) for each in plan.deliveries) for plan in (given.plan, best.plan)
    ]
    if any(late):
        order += f" Of your jobs {late[0]} end late, and of its jobs {late[1]}."
    saved = within(problem, best, given, "yours", "the best plan")
    return list(filter(None, [order, saved, uncosted(problem, given.plan)]))
