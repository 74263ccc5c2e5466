import pytest

pytestmark = pytest.mark.slow


def test_a_longer_life_lengthens_the_interval_and_lowers_the_cost(rerun):
    before, after = rerun("hoyningen2015/overview", scenario=4)
    assert after.number("with an interval of #") > 1.5 * before.number("with an interval of #")
    best = after.number("costs less: #")
    assert best < min(before.number("costs less: #"), after.number("an expected cost of #"))
