import csv
import dataclasses
import json
import math

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks import public
from prodmaint import InfeasibleError, InvalidInputError
from prodmaint.lifetimes import _fit, _records, fit

PEERS = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}
kinds = pytest.mark.parametrize("kind", PEERS)


def records(text, **more):
    """Read times such as "5+ 12", where + marks a censored one."""
    words = text.split()
    times = [float(word.rstrip("+")) for word in words]
    return {"time": times, "failed": [not word.endswith("+") for word in words], **more}


CENSORED = records("5+ 12 20 28 35 40+ 40+ 40+")
LATE = records("12 20 28 35 40+ 40+", entry=[0, 10, 15, 30, 20, 35])


def parameters(found):
    return found.lifetime.shape, found.lifetime.scale


def summary(found):
    return [*parameters(found), *found.shape_interval, *found.scale_interval]


def simulate(random, peer, design, units):
    end = peer.isf(random.uniform(0.05, 0.6, units))
    entry = end * random.uniform(0, 0.7, units)
    if design == "censored":
        entry[:] = 0
    entry[::3] = 0
    if design != "repeated":
        life = peer.isf(peer.sf(entry) * random.random(units))
        return {"time": np.minimum(life, end), "failed": life <= end, "entry": entry}
    first, last = -peer.logsf(entry), -peer.logsf(end)
    unit = np.repeat(np.arange(units), random.poisson(last - first))
    ages = peer.isf(np.exp(-random.uniform(first[unit], last[unit])))
    return {
        "time": np.append(end, ages),
        "failed": np.arange(units + len(ages)) >= units,
        "entry": np.append(entry, 0 * ages),
        "repeated": True,
    }


def plain_log_likelihood(peer, shape, scale, time, failed, entry, repeated=False):
    alive = peer.logsf(time, shape, scale=scale)
    log_hazard = peer.logpdf(time, shape, scale=scale) - alive
    exposure = peer.logsf(entry, shape, scale=scale) - alive
    return log_hazard[failed].sum() - (exposure[~failed] if repeated else exposure).sum()


@pytest.mark.parametrize(
    ("data", "shape", "scale"),
    [
        ({"time": [10, 20, 30, 40, 50]}, 2.293807, 33.94291),
        (CENSORED, 2.103229, 42.53681),
        (records("2 3 5 7 8+", count=[1, 1, 1, 1, 200]), 1.354022, 144.7747),
        (LATE, 1.404212, 22.00016),
    ],
)
def test_known_weibull_fits(data, shape, scale):
    assert parameters(fit(**data)) == pytest.approx((shape, scale), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "shape", "scale"), [("bearing_cage", 2.035319, 11792.18), ("fans", 1.058446, 26296.8)]
)
def test_published_data_sets(name, shape, scale):
    rows = list(csv.DictReader(public.file(f"lifetimes/{name}.csv").read_text().splitlines()))
    found = fit(
        [float(row["time"]) for row in rows],
        failed=[row["event"].startswith("Fail") for row in rows],
        count=[int(row["count"]) for row in rows],
    )
    assert parameters(found) == pytest.approx((shape, scale), rel=2e-6)
    assert found.wears_out is False


@kinds
@pytest.mark.parametrize("unit", [1e-6, 1e6, 1e-200, 1e200])
def test_the_unit_of_time_does_not_matter(kind, unit):
    scaled = fit(np.multiply(CENSORED["time"], unit), failed=CENSORED["failed"], lifetime=kind)
    back = np.divide(summary(scaled), [1, unit, 1, 1, unit, unit])
    assert back == pytest.approx(summary(fit(**CENSORED, lifetime=kind)), rel=1e-6)


@pytest.mark.slow
@kinds
@pytest.mark.parametrize("design", ["censored", "late", "repeated"])
def test_estimates_and_intervals_agree_with_a_plain_likelihood(kind, design):
    data = simulate(np.random.default_rng(1), PEERS[kind](1.7, scale=50), design, 40)
    found = fit(**data, lifetime=kind, confidence=0.9)

    def loss(log_shape, log_scale):
        return -plain_log_likelihood(PEERS[kind], np.exp(log_shape), np.exp(log_scale), **data)

    best = optimize.minimize(lambda x: loss(*x), [0.5, 4], method="Nelder-Mead", tol=1e-7)
    assert parameters(found) == pytest.approx(np.exp(best.x), rel=1e-5)
    assert found.log_likelihood == pytest.approx(-best.fun, abs=1e-8)
    at_ends = [
        optimize.minimize_scalar(lambda x, end=end: loss(end, x), (3.9, 4)).fun
        for end in np.log(found.shape_interval)
    ] + [
        optimize.minimize_scalar(lambda x, end=end: loss(x, end), (0.4, 0.5)).fun
        for end in np.log(found.scale_interval)
    ]
    read = _records.read(**{"repeated": False} | data, count=None, lower=None, free_shape=True)
    peak = _fit.estimate(read, kind, None)
    falls = peak.value - np.array(_fit._levels(read, peak, 0.9))
    assert np.array(at_ends) - best.fun == pytest.approx(falls, abs=5e-5)
    assert 2 * falls[:2].mean() == pytest.approx(stats.chi2.ppf(0.9, 1), rel=0.1)


def test_repeated_failures_of_one_unit_have_crows_closed_form():
    ages = np.array([31, 58, 70, 88, 93, 100])
    found = fit([*ages, 100], failed=[True] * 6 + [False], repeated=True)
    shape = 6 / np.log(100 / ages).sum()
    assert parameters(found) == pytest.approx((shape, 100 / 6 ** (1 / shape)), rel=1e-12)
    assert (found.failures, found.censored, found.repeated) == (6, 1, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "design", "runs"),
    [
        ("weibull", "censored", 400),
        ("weibull", "late", 400),
        ("weibull", "repeated", 400),
        ("gamma", "late", 60),
        ("lognormal", "censored", 100),
    ],
)
def test_intervals_cover_the_truth_as_often_as_they_claim(kind, design, runs):
    random, peer = np.random.default_rng(0), PEERS[kind](1.7, scale=50)
    # At 80 %, intervals that are too wide show as plainly as those that are too narrow.
    fits = [
        fit(**simulate(random, peer, design, 40), lifetime=kind, confidence=0.8)
        for _ in range(runs)
    ]
    least, most = stats.binom.interval(0.999, runs, 0.8)
    assert least <= sum(f.shape_interval[0] < 1.7 < f.shape_interval[1] for f in fits) <= most
    assert least <= sum(f.scale_interval[0] < 50 < f.scale_interval[1] for f in fits) <= most


def test_wear_out_is_claimed_only_when_the_interval_lies_above_one():
    unsure, falling = fit(**CENSORED), fit([0.001, 0.1, 1, 30, 500, 20_000])
    assert unsure.shape_interval[0] < 1 < unsure.lifetime.shape and unsure.wears_out is False
    assert falling.shape_interval[1] < 1 and falling.wears_out is False
    assert [fit([80, 90, 95, 110], lifetime=k).wears_out for k in PEERS] == [True, True, None]


@kinds
def test_counts_stand_for_copies_and_empty_records_are_harmless(kind):
    copies = fit(**records("12 12 20 35 40+ 40+ 40+"), lifetime=kind)
    counted = records("40+ 12 20 35 0 99 0+ 500+", count=[3, 2, 1, 1, 0, 0, 4, 1])
    found = fit(**counted, entry=[0] * 7 + [500], lifetime=kind)
    assert summary(found) == pytest.approx(summary(copies), rel=1e-6)
    assert np.array(found.points) == pytest.approx(np.array(copies.points))
    assert (found.failures, found.censored) == (4, 8)


@kinds
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (records("400+ 650+ 900+ 1000"), "no failure comes before the largest time, 1000"),
        (records("7"), "largest time"),
        (records("7 7 7+"), "largest time"),
        (records("7 9+", count=[1, 0]), "largest time"),
        (records("7 9+", entry=[0, 9]), "largest time"),
        (records("7 7+", repeated=True), "largest time"),
        (records("400+ 650+"), "hold no failure"),
        (records("4 6+", count=[0, 1]), "hold no failure"),
        (records(""), "hold no failure"),
        (records("0 4 6"), "failure at time 0"),
        (records("4 6", entry=[4, 6]), "no unit was watched"),
        (records("11 12 500+ 900+", entry=[10] * 4), "every unit entered late"),
        (records("11 12 900+", entry=[10] * 3, repeated=True), "every unit entered late"),
        (records("4 6 9", repeated=True), "censored record for each unit"),
    ],
)
def test_records_without_a_finite_estimate_are_refused(kind, data, reason):
    with pytest.raises(InfeasibleError, match=reason):
        fit(**data, lifetime=kind)


@pytest.mark.parametrize(("kind", "gap"), [("gamma", 1e-5), ("lognormal", 1e-11)])
def test_failures_too_close_to_tell_a_spread_are_refused(kind, gap):
    with pytest.raises(InfeasibleError, match="next to no spread"):
        fit([1, 1 + gap, 1 + 2 * gap], lifetime=kind)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"time": [1, 2, -3]}, "time[2]"),
        ({"time": [1, math.nan, 3]}, "time[1]"),
        ({"time": [1, math.inf, 3]}, "time[1]"),
        ({"time": [1, "2", 3]}, "time[1]"),
        ({"time": [1, None, 3]}, "time[1]"),
        ({"time": [1, [2, 2], 3]}, "time[1]"),
        ({"time": 3}, "time"),
        ({"entry": [0, 2.5, 0]}, "entry[1]"),
        ({"entry": [-1, 0, 0]}, "entry[0]"),
        ({"count": [1, 1, 0.5]}, "count[2]"),
        ({"count": [1, -1, 1]}, "count[1]"),
        ({"count": [1, 1e300, 1]}, "count[1]"),
        ({"count": [1, 1]}, "the length of count"),
        ({"failed": [True, "no", True]}, "failed[1]"),
        ({"failed": [1, 0, 2]}, "failed[2]"),
        ({"failed": [True, False, True], "repeated": True}, "time[2]"),
        (records("1+ 2 9+", entry=[0, 0, 3], repeated=True), "time[1]"),
        (records("2 5 9+", entry=[0, 0, 3], repeated=True), "time[0]"),
        ({"confidence": 95}, "confidence"),
        ({"lifetime": "normal"}, "lifetime"),
        ({"repeated": "no"}, "repeated"),
    ],
)
def test_a_bad_record_is_named(change, field):
    with pytest.raises(InvalidInputError) as error:
        fit(**{"time": [1, 2, 3], **change})
    assert error.value.field == field


def test_points_are_the_middles_of_the_kaplan_meier_steps():
    found = fit(**records("2 3+ 5 8 9+", count=[2, 1, 1, 1, 1], entry=[0, 0, 0, 4, 5]))
    # At risk are 4 units at age 2, 2 at age 5 and 2 at age 8.
    ages, hazards = np.transpose(found.points)
    assert list(ages) == [2, 5, 8]
    assert np.exp(-hazards) == pytest.approx([3 / 4, 3 / 8, 3 / 16])


def test_points_of_repeated_failures_are_means_and_the_fit_fills_in_unwatched_ages():
    data = records("3 5 5 6+ 4+ 9 10+", entry=[0, 0, 0, 1, 1, 0, 8], repeated=True)
    found = fit(**data)
    hazard = found.lifetime.cumulative_hazard
    expected = hazard(1) + np.array([0.5, 2.5, 3.5 + hazard(8) - hazard(6)])
    assert np.transpose(found.points)[1] == pytest.approx(expected)


def test_a_large_fit_is_small_and_plain():
    time = np.random.default_rng(0).weibull(2, 100_000)
    found = fit(time)
    assert len(found.points) <= 200 and len(json.dumps(dataclasses.asdict(found))) < 10_000
    assert (found.points[0][0], found.points[-1][0]) == (time.min(), time.max())
