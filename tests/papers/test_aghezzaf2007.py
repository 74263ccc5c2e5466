import itertools
from dataclasses import replace

import pytest

from prodmaint import lotsizing, papers
from prodmaint.papers import aghezzaf2007 as paper


@pytest.mark.slow
@pytest.mark.parametrize(("rate", "cycle", "total"), [(1, 4, 643.339), (2, 2, 880.396)])
def test_with_one_lifetime_joint_planning_picks_the_maintenance_cycle(rate, cycle, total):
    problem = paper.example(rate=rate)
    calendar = lotsizing.cyclic_calendar(problem, cycle)
    assert lotsizing.maintenance_first_calendar(problem) == calendar
    for kind in ("free", "cyclic"):
        result = lotsizing.solve(problem, calendar=kind)
        assert (result.plan.calendar, round(result.objective, 3)) == (calendar, total)


def test_table_3_is_the_only_optimal_plan():
    """Any other pattern of set-ups lacks a printed one or has one more, and each of those costs."""
    problem = replace(paper.example(), maintenance=None)
    marks = papers.get("aghezzaf2007").printed()["table3"]["setups"]
    for i, t in itertools.product(range(2), range(1, 8)):
        nudge = 0.01 if marks[i][t] == "1" else -0.01
        items = list(problem.items)
        setup_costs = [25] * 8
        setup_costs[t] += nudge
        items[i] = replace(items[i], setup_cost=setup_costs)
        nudged = lotsizing.solve(replace(problem, items=items))
        assert nudged.objective == pytest.approx(417 + max(nudge, 0))


@pytest.mark.slow
def test_the_claims_notice_a_changed_input():
    verdicts = {claim.id: claim.verdict for claim in paper.claims(paper.example(pm_cost=29))}
    assert verdicts["aghezzaf2007.table5.maintenance.k4"] == "differs"
    assert verdicts["aghezzaf2007.table4.failures.age0"] == "reproduced"


def test_the_season_keeps_total_demand():
    assert [sum(item.demand) for item in paper.seasonal_example(0.7).items] == pytest.approx(
        [20, 20]
    )
