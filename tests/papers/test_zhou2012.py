"""The check values come from a replication that shares no code with this one."""

import pytest

from prodmaint import opportunistic
from prodmaint.papers import zhou2012 as paper


@pytest.mark.parametrize(
    ("options", "rate"),
    [
        ({"method": "advance"}, 12.2998),
        ({"method": "postpone"}, 13.3011),
        ({"method": "paper"}, 12.4151),
        ({"method": "paper", "epsilon": 0}, 12.2334),
        ({"method": "exact"}, 12.0011),
    ],
)
def test_costs_per_hour_at_550_hours(options, rate):
    assert round(opportunistic.solve(paper.example(), **options).plan.cost_rate, 4) == rate


def test_the_optimum_for_the_whole_job_list():
    assert round(opportunistic.solve(paper.example(horizon=None)).objective, 3) == 7197.281


def test_the_printed_schedule_mostly_follows_each_components_own_saving():
    problem = paper.example()
    assert (
        round(opportunistic.evaluate(problem, paper.printed_schedule()).plan.cost_rate, 4)
        == 12.3264
    )
    decisions = paper.printed_decisions(problem)
    fits = (decisions.if_advanced > decisions.if_postponed) == decisions.advanced
    assert (fits.sum(), len(fits)) == (76, 77)


def test_the_claims_notice_a_changed_input():
    verdicts = {claim.id: claim.verdict for claim in paper.claims(paper.example(downtime_cost=11))}
    assert verdicts["zhou2012.table1.cost_rate.j2"] == "differs"
    assert verdicts["zhou2012.table4.downtime.alternative1"] == "differs"
