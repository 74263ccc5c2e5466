"""Failures that inspections found, and a known shape, against SciPy and closed forms."""

import numpy as np
import pytest
from scipy import optimize, stats

from prodmaint import InfeasibleError, InvalidInputError, lifetimes

PEERS = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}


def drawn(seed, kind):
    """Units enter late, are inspected at times of their own, and some are seen to fail."""
    random = np.random.default_rng(seed)
    shape = random.uniform(0.3, 1) if kind == "lognormal" else random.uniform(0.8, 4)
    lives = PEERS[kind].rvs(
        shape, scale=10.0 ** random.integers(-2, 5), size=80, random_state=random
    )
    entry = np.quantile(lives, 0.3) * random.integers(0, 2, 80) * (seed % 2)
    lives, entry = lives[lives > entry], entry[lives > entry]
    step = np.median(lives) * random.choice([0.3, 0.7], len(lives))
    lower = entry + (lives - entry) // step * step
    upper, end = lower + step, entry + 3 * step
    seen, failed = random.random(len(lives)) < 0.2 * (seed % 3), lives < end
    time = np.where(failed, np.where(seen, lives, upper), end)
    return {"time": time, "lower": np.where(failed & ~seen, lower, time)} | {
        "failed": failed,
        "entry": entry,
    }


def likelihood(kind, data, shape, scale):
    life, failed = PEERS[kind](shape, scale=scale), data["failed"]
    found = data["lower"] < data["time"]
    chances = life.sf(data["lower"][found]) - life.sf(data["time"][found])
    total = np.log(np.maximum(chances, 1e-300)).sum() - life.logsf(data["entry"]).sum()
    return (
        total
        + (life.logpdf(data["time"][failed & ~found]).sum())
        + life.logsf(data["time"][~failed]).sum()
    )


@pytest.mark.slow
@pytest.mark.parametrize("kind", PEERS)
@pytest.mark.parametrize("seed", range(6))
def test_the_fit_is_the_peak_of_scipys_likelihood(seed, kind):
    data = drawn(seed, kind)
    fit = lifetimes.fit(**data, lifetime=kind)
    ours = fit.lifetime.shape, fit.lifetime.scale
    assert fit.log_likelihood == pytest.approx(likelihood(kind, data, *ours))
    peak = optimize.minimize(
        lambda x: -likelihood(kind, data, *np.exp(x)), np.log(ours) + 0.2, method="Nelder-Mead"
    )
    assert -peak.fun <= fit.log_likelihood + 1e-7
    assert np.exp(peak.x) == pytest.approx(ours, rel=2e-3)
    ends = [lifetimes.fit(**data, lifetime=kind, shape=shape) for shape in fit.shape_interval]
    roots = [(2 * (fit.log_likelihood - end.log_likelihood)) ** 0.5 for end in ends]
    # With so many failures, both ends move by about as much, towards a wider spread.
    assert np.mean(roots) == pytest.approx(1.96, abs=0.015)
    assert (roots[0] < roots[1]) == (kind == "lognormal")


def test_the_points_of_a_life_table_are_its_shares_failed():
    edges, counts = [0, 500, 1000, 1500, 2000], [2, 5, 9, 7, 17]
    fit = lifetimes.fit([*edges[1:], 2000], lower=edges, count=counts, failed=[1, 1, 1, 1, 0])
    ages, hazards = np.transpose(fit.points)
    assert ages.tolist() == edges[1:]
    assert -np.expm1(-hazards) == pytest.approx(np.cumsum(counts[:4]) / 40)


def test_the_points_of_single_inspections_are_the_shares_pooled_to_rise():
    fit = lifetimes.fit(
        [1, 1, 2, 2, 3, 3, 4, 4],
        lower=[0, 1, 0, 2, 0, 3, 0, 4],
        failed=[1, 0] * 4,
        count=[1, 9, 5, 5, 3, 7, 8, 2],
    )
    shares = {age: -np.expm1(-hazard) for age, hazard in fit.points}
    assert shares == pytest.approx({1: 0.1, 2: 0.4, 4: 0.8}, abs=1e-4)


def test_a_known_shape_has_its_closed_form():
    times, counts = np.array([800, 1200, 1500]), np.array([4, 3, 1])
    fit = lifetimes.fit(times, count=counts, failed=[0, 0, 1], shape=2)
    assert fit.lifetime.scale == pytest.approx(np.sqrt(counts @ times**2))
    assert (fit.shape_interval, fit.wears_out) == ((2, 2), None)
    for scale in fit.scale_interval:
        ratio = (fit.lifetime.scale / scale) ** 2
        assert 2 * (ratio - 1 - np.log(ratio)) == pytest.approx(3.8415, abs=1e-3)


@pytest.mark.parametrize("kind", PEERS)
@pytest.mark.parametrize(
    ("time", "lower", "failed", "count"),
    [
        ([5, 5], [0, 5], [1, 0], [3, 4]),  # One inspection.
        ([5, 9], [0, 0], [1, 1], [3, 4]),  # Nothing was seen to work.
        ([5, 9], [0, 5], [1, 1], [3, 4]),
        ([5, 5, 9, 9], [0, 5, 0, 9], [1, 0, 1, 0], [6, 4, 2, 8]),  # Fewer have failed by later.
    ],
)
def test_inspections_that_settle_nothing_are_refused(kind, time, lower, failed, count):
    with pytest.raises(InfeasibleError, match="no finite estimate"):
        lifetimes.fit(time, lower=lower, failed=failed, count=count, lifetime=kind)


def test_a_lower_age_is_checked():
    with pytest.raises(InvalidInputError, match=r"lower\[1\] is 7"):
        lifetimes.fit([4, 6], lower=[1, 7])
