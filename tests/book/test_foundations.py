import pytest

pytestmark = pytest.mark.slow


def test_a_part_that_does_not_wear_gets_no_interval(rerun):
    before, after = rerun("guide/foundations", shape=1)
    assert "Renewal waits longer" in before and "Renewal waits longer" not in after
    assert "PM pays under neither" in after and "inf hours" not in after
