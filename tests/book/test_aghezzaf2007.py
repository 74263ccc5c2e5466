import math

import pytest

from prodmaint import lotsizing, papers

pytestmark = pytest.mark.slow


def test_dearer_pm_lengthens_the_cycle_and_raises_the_cost(rerun):
    before, after = rerun("aghezzaf2007/reproduction", pm_cost=60)
    for words in "With rate 1 throughout, $k$ = #", "costs least, #":
        assert after.number(words) > before.number(words)
    assert "*Written for pm_cost = 28, not for this run:* So the printed gain" in after
    assert "Written for" not in before and "differs from the book" not in before


def test_the_capacity_that_a_sentence_works_out_follows_the_parameter(rerun):
    before, after = rerun("aghezzaf2007/reproduction", capacity=3)
    failures = 1 - math.log(2)
    for prose, capacity in (before, 15), (after, 3):
        assert prose.number("and leaves it #") == round(capacity - 1 - 5 * failures, 2)


def test_no_best_cycle_is_named_where_none_meets_the_demand(rerun):
    _, after = rerun("aghezzaf2007/overview", capacity=9)
    assert "With that mixture of lifetimes, no cycle meets the demand." in after
    best = lotsizing.solve(papers.aghezzaf2007.example(capacity=9), calendar="cyclic")
    assert after.number("at a cost of #") == round(best.objective, 2)
    assert "`capacity` is 9, not 15" in after
