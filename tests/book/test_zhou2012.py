import pytest

pytestmark = pytest.mark.slow


def test_cheaper_downtime_lowers_every_cost_and_turns_the_ranking_round(rerun):
    before, after = rerun("zhou2012/overview", downtime_cost=5)
    method = "formula, the method costs #"
    for words in "which costs #", method, "the # of simply", "schedule costs #":
        assert after.number("which costs #") <= after.number(words) < before.number(words)
    assert "12.4151 per hour, more than the 12.2998" in before
    assert "11.8061 per hour, less than the 12.1849" in after
