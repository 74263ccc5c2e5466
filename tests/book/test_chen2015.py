import pytest

pytestmark = pytest.mark.slow


def test_faster_wear_lowers_the_best_profit(rerun):
    before, after = rerun("chen2015/overview", hazard_increase=0.3)
    assert after.number("This plan has # stops") > before.number("This plan has # stops")
    assert after.number("and a profit of #") < before.number("and a profit of #")
    # What reproduces is the paper's profit, whatever the wear of this run.
    assert after.number("its profit of # follow to") == before.number("and a profit of #")
