"""What a fit says of itself: its standard errors, its rivals, and whether it follows the data."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks import doubts
from prodmaint import InvalidInputError, io, lifetimes
from prodmaint.lifetimes import _newton

pytestmark = pytest.mark.filterwarnings("ignore::prodmaint.io.TableWarning")


@pytest.mark.slow
@pytest.mark.parametrize("design", ["complete", "heavily censored", "repeated"])
@pytest.mark.parametrize("failures", [10, 100])
def test_the_range_of_the_pm_age_holds_the_truth_about_95_times_in_100(failures, design):
    covered, poor = doubts.trial(lifetimes.Weibull(2.5, 100), design, failures, 6, samples=250)
    # Ten repeated failures are a mean. The samples with far fewer get wide ranges.
    most = 0.995 if (design, failures) == ("repeated", 10) else 0.99
    assert 0.91 <= covered <= most and poor < 0.04


def test_the_standard_errors_are_those_of_the_closed_form():
    """A lognormal's complete sample has errors 1 / sqrt(2 n) and sigma / sqrt(n), uncorrelated."""
    ages = np.random.default_rng(1).lognormal(3, 0.7, 50)
    fit = lifetimes.fit(ages, lifetime="lognormal")
    found = lifetimes.assess(fit, time=ages).uncertainty
    expected = 0.1, fit.lifetime.shape / 50**0.5, 0
    assert (found.shape_error, found.scale_error, found.correlation) == pytest.approx(
        expected, abs=1e-5
    )


@pytest.mark.parametrize("family", lifetimes.FAMILIES)
@pytest.mark.parametrize("design", ["censored", "inspected"])
def test_newtons_method_agrees_with_the_nested_searches(family, design, monkeypatch):
    table = io.records.read(doubts.records(lifetimes.Weibull(2, 50), design, 8, 2, seed=3))

    def numbers():
        fits = io.records.fit(table, lifetime=family).values()
        return [
            x
            for f in fits
            for x in (f.lifetime.shape, f.lifetime.scale, *f.shape_interval, *f.scale_interval)
        ]

    quick = numbers()
    monkeypatch.setattr(_newton, "peak", lambda *_: None)
    assert quick == pytest.approx(numbers(), rel=1e-5)


def test_a_fit_of_inspections_has_its_points_after_a_pickle():
    def fit():
        return lifetimes.fit([10, 20, 30], lower=[0, 10, 20], count=[2, 5, 3])

    assert pickle.loads(pickle.dumps(fit())) == fit() and len(fit().points) == 3


@pytest.mark.parametrize("life", doubts.LIVES[1:])
def test_the_best_family_of_many_records_is_the_true_one(life):
    law = doubts.FAMILIES[type(life).__name__.lower()](life)
    ages = law.ppf((np.arange(400) + 0.5) / 400)
    fit = lifetimes.fit(ages, lifetime="best")
    assert type(fit.lifetime) is type(life)
    shape, _, scale = stats.gamma.fit(ages, floc=0)
    aic = 4 - 2 * stats.gamma.logpdf(ages, shape, scale=scale).sum()
    assert lifetimes.assess(fit, time=ages).families["gamma"].aic == pytest.approx(aic)
    with pytest.raises(InvalidInputError, match="come with one family"):
        lifetimes.fit(ages, lifetime="best", shape=2)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("inspected", [False, True])
def test_two_populations_fit_no_family_and_the_interval_says_so(seed, inspected):
    rng = np.random.default_rng(seed)
    ages = np.append(30 * rng.weibull(4, 15), 400 * rng.weibull(6, 25))
    lower = np.floor(ages / 20) * 20
    frame = pd.DataFrame({"lower": lower, "upper": lower + 20} if inspected else {"time": ages})
    table = io.records.read(frame)
    answer = io.records.answer(table, io.records.fit(table))
    assert "none of the families fits the Kaplan–Meier" in json.loads(answer.json())["warnings"][0]
    parts = io.intervals.read(answer.tables["fits"], pm_cost=1, failure_cost=9)
    assert "does not follow its own records" in str(io.intervals.answer(parts))


@pytest.mark.parametrize("seed", range(3))
def test_a_sound_log_is_seldom_asked_about(seed):
    rng, asked = np.random.default_rng(seed), 0
    for _ in range(10):
        rows = []
        for unit in range(int(rng.integers(2, 9))):
            days = rng.integers(0, 200) + np.cumsum([0, *100 * rng.weibull(2.5, 12)])
            rows += [(unit, day, "failed" if n else "installed") for n, day in enumerate(days)]
        log = pd.DataFrame(rows, columns=["unit", "date", "event"]).query("date < 700")
        table = io.records.read(log.assign(date=pd.to_datetime(log["date"].round(), unit="D")))
        said = str(io.records.answer(table, io.records.fit(table)))
        if "--from" in said or "--merge" in said:
            asked += 1
    assert asked <= 1
