"""Intervals and the verdict on wear-out hold their level from two failures up."""

import math

import numpy as np
import pytest
from scipy import stats

from benchmarks import few_failures
from prodmaint import InvalidInputError, lifetimes


@pytest.mark.parametrize("confidence", [0.9, 0.95, 0.99])
def test_two_lives_have_about_the_exact_interval(confidence):
    """The shape times the difference of their logarithms has a logistic distribution."""
    tails = np.array([1 - confidence, 1 + confidence]) / 2
    exact = stats.halflogistic.ppf(tails) / math.log(161 / 147)
    found = lifetimes.fit([147, 161], confidence=confidence)
    assert found.shape_interval == pytest.approx(exact, rel=0.3)
    assert found.wears_out == (exact[0] > 1)


@pytest.mark.parametrize("ages", [[70, 95], [31, 58, 70, 88, 93]])
@pytest.mark.parametrize("ends_at_a_failure", [False, True])
def test_one_repaired_unit_has_crows_exact_interval(ages, ends_at_a_failure):
    end = ages[-1] if ends_at_a_failure else 100
    found = lifetimes.fit([*ages, end], failed=[True] * len(ages) + [False], repeated=True)
    quantiles = stats.chi2.ppf([0.025, 0.975], 2 * (len(ages) - ends_at_a_failure))
    assert found.shape_interval == pytest.approx(quantiles / 2 / np.log(end / np.array(ages)).sum())


def test_records_closed_just_after_a_failure_say_what_those_closed_at_it_do():
    at, after = (
        lifetimes.fit([470, 500, end], failed=[1, 1, 0], count=[1, 1, 8]) for end in (500, 501)
    )
    assert after.shape_interval == pytest.approx(at.shape_interval, rel=0.2)
    assert not at.wears_out and not after.wears_out


@pytest.mark.slow
def test_intervals_from_two_failures_hold_their_level():
    designs = [design for design in few_failures.DESIGNS if design != "inspected"]
    fits = [few_failures.misses("weibull", design, 2, 120, n) for n, design in enumerate(designs)]
    missed, samples = sum(table.sum() for table in fits), 120 * len(designs)
    for what, level in ("narrow", 0.025), ("wide", 0.025), ("scale", 0.05):
        least, most = stats.binom.interval(0.999, samples, level)
        assert least <= missed[what] <= most
    assert missed["plain"] > 2 * missed["shape"]


@pytest.mark.parametrize("family", lifetimes.FAMILIES)
@pytest.mark.parametrize("confidence", [1e-9, 0.5, 1 - 1e-12])
def test_an_interval_holds_its_estimate_at_any_confidence(family, confidence):
    found = lifetimes.fit([40, 90, 30], failed=[1, 1, 0], lifetime=family, confidence=confidence)
    assert found.shape_interval[0] <= found.lifetime.shape <= found.shape_interval[1]
    assert found.scale_interval[0] <= found.lifetime.scale <= found.scale_interval[1]


@pytest.mark.parametrize("family", lifetimes.FAMILIES)
def test_a_region_is_stretched_on_one_side_to_reach_a_shape(family):
    found = lifetimes.fit([80, 95, 130], lifetime=family)

    def shapes(reach):
        region = found.uncertainty.region(found.lifetime, reach=reach)
        return sorted(life.shape for life in region)

    low, *_, high = shapes(None)
    assert shapes(low / 2)[::23] == pytest.approx([low / 2, high])
    assert shapes(high * 2)[::23] == pytest.approx([low, high * 2])
    assert shapes(low * 1.1) == shapes(None)
    with pytest.raises(InvalidInputError, match="reach"):
        shapes(0)
