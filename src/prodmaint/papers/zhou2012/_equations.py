"""Two slips in the equations, each shown on the example."""

from collections.abc import Iterator

from prodmaint import opportunistic
from prodmaint.ledger import Claim, Finding
from prodmaint.opportunistic import Planner, Problem
from prodmaint.papers.zhou2012._example import before_job3, printed_schedule

_EQUATION_10 = Finding(
    "Eq. 10 charges for a stop that is not made",
    "If every PM is postponed and the plant is running before the job, there is one stop, after "
    "it. Eq. 10 counts two, since it has a correction for no postponed PM but none for no advanced "
    "one. The corrected value adds that. Table 4 is not affected, because its plant stops anyway. "
    "Elsewhere we follow the printed equation.",
)
_EQUATION_12 = Finding(
    "Eq. 12 subtracts hours that the clock never counted",
    "The horizon is the sum of the first 16 jobs, with no time for PM. Eq. 12 still takes each "
    "PM's hours off it, so that under Table 5 some components end with a negative age. The "
    "corrected value leaves those hours out, as we do throughout.",
)


def equation_claims(problem: Problem) -> Iterator[Claim]:
    plant = before_job3(problem)

    def downtime(correct: bool) -> str:
        decision = Planner(plant, correct_eq10=correct).consider(problem.jobs[2].duration)
        split = decision.split([False] * len(decision.groups))
        saved = max(len(split.postpone) - 1, 0) * plant.stop_cost
        return "the stops saved" if split.downtime_saving == saved else "one stop fewer"

    yield Claim.statement(
        "zhou2012.equation10.postpone_all",
        "Eq. 10",
        "what the downtime saving counts when a running plant postpones every PM",
        printed="the stops saved",
        computed=downtime(False),
        corrected=downtime(True),
        finding=_EQUATION_10,
    )

    plan = opportunistic.evaluate(problem, printed_schedule()).plan

    def ages(hours: float) -> str:
        least = min(age - hours * len(plan.schedule[name]) for name, age in plan.final_ages.items())
        return "an age" if least >= 0 else "at times negative"

    yield Claim.statement(
        "zhou2012.equation12.last_cycle",
        "Eq. 12",
        "the time from the last PM to the horizon under Table 5",
        printed="an age",
        computed=ages(plant.pm_duration),
        corrected=ages(0),
        finding=_EQUATION_12,
    )
