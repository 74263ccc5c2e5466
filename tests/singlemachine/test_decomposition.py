import math

import numpy as np
import pytest
from scipy import integrate

from prodmaint import singlemachine as sm
from prodmaint.lifetimes import Weibull
from prodmaint.papers.hoyningen2015 import instances
from tests.singlemachine.reference import drawn, make


def test_approach_3_is_eq_15_with_eqs_8_and_9():
    problem, interval = make([4, 6, 8, 10]), 15
    failed = 1 - math.exp(-((interval / 20) ** 3))
    length = integrate.quad(lambda t: math.exp(-((t / 20) ** 3)), 0, interval)[0]
    cycles = (28 + 28 / length * failed * 3.5) / length
    pms = (1 - failed) * cycles - 28 / (20 * math.gamma(4 / 3))
    expected = failed * cycles * (20 + (3 + 3.5) * 2) + pms * (4 + 1 * 2)
    assert sm.decomposition_cost(problem, [interval], 3) == pytest.approx([expected])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("approach", [1, 2, 3])
def test_each_interval_minimises_its_cost(seed, approach):
    problem = drawn(seed)
    least = sm.decomposition_cost(problem, np.linspace(0.5, 300, 30_000), approach).min()
    interval = min(sm.decomposition_interval(problem, approach), 300)
    assert sm.decomposition_cost(problem, [interval], approach)[0] <= least + 1e-9


def test_order_8_has_its_known_intervals():
    problem = instances(8, 2)[-1]
    assert [round(sm.decomposition_interval(problem, d)) for d in (1, 2, 3)] == [292, 306, 255]


@pytest.mark.parametrize("approach", [1, 2, 3])
@pytest.mark.parametrize("problem", [make([5, 5], Weibull(1, 20)), make([5, 5], pm_cost=900)])
def test_pm_that_never_pays_has_no_finite_interval(problem, approach):
    assert sm.decomposition_interval(problem, approach) == math.inf
