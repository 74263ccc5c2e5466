import pytest

pytestmark = pytest.mark.slow


def test_dearer_disassembly_raises_the_cost_and_what_a_window_saves(rerun):
    before, after = rerun("zhou2015/reproduction", disassembly_cost=1000, runs=500)
    assert after.number("It costs #") > 2 * before.number("It costs #")
    assert after.number("which is # % less") > before.number("which is # % less") + 3
