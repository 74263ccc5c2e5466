"""Whether the units behind one fit differ."""

import itertools

import numpy as np
import pytest
from scipy import stats

from prodmaint import lifetimes


def compared(unit, repeated=False, **data):
    return lifetimes.compare_units(lifetimes.fit(**data, repeated=repeated), unit, **data)


def log(random, scales, days):
    """Renew each unit at every failure, and leave its last life open."""
    ends = np.cumsum(np.c_[scales] * random.weibull(3, (len(scales), 60)), axis=1)
    lives = np.diff(np.minimum(ends, days), prepend=0)
    return {
        "unit": np.nonzero(lives)[0],
        "time": lives[lives > 0],
        "failed": (ends < days)[lives > 0],
    }


def test_a_belt_that_lasts_a_quarter_as_long_is_told_apart():
    found = compared(**log(np.random.default_rng(0), [120, 30], 730))
    assert found.p_value < 0.01 and found.rates[0] < 1 < found.rates[1]


@pytest.mark.parametrize(("units", "days"), [(3, 4), (200, 2)])
def test_units_that_are_alike_are_seldom_told_apart(units, days):
    random = np.random.default_rng(units)
    alarms = sum(compared(**log(random, [1] * units, days)).p_value <= 0.1 for _ in range(100))
    assert alarms <= stats.binom.ppf(0.999, 100, 0.1)


def test_one_life_for_each_unit_says_nothing_however_they_differ():
    assert compared(range(40), time=[*range(1, 21), *range(1000, 1020)]).p_value == 1
    assert compared(range(3), time=[1, 5, 40], count=[20, 30, 20]).p_value == 1


def test_few_lives_are_no_surer_than_the_ways_to_deal_them():
    ways = len(list(itertools.combinations(range(4), 2)))
    assert compared(list("aabb"), time=[1, 1.1, 900, 901]).p_value > 1 / ways


def test_repeated_failures_of_two_units_follow_the_binomial_test():
    ages = [*np.linspace(5, 95, 14), 100, 100]
    found = compared(list("a" * 12 + "bbab"), True, time=ages, failed=[1] * 14 + [0, 0])
    assert found.rates == pytest.approx({"a": 12 / 7, "b": 2 / 7})
    assert 0.5 < found.p_value / stats.binomtest(2, 14).pvalue < 2


def test_counts_and_narrow_inspections_stand_for_plain_records():
    plain = compared(list("aaabbb"), time=[3, 3, 5, 8, 9, 9])
    time = np.array([3, 5, 8, 9])
    other = compared(list("aabb"), time=time, lower=time - 1e-4, count=[2, 1, 1, 2])
    assert other.rates == pytest.approx(plain.rates, rel=1e-3)
