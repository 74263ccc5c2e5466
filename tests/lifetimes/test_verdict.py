"""A fit, its summary and the advice that rests on it agree on wear-out."""

import math

import pandas as pd
import pytest

from benchmarks import doubts
from prodmaint import io, lifetimes

pytestmark = pytest.mark.filterwarnings("ignore::prodmaint.io.TableWarning")


def fitted_and_advised(records):
    table = io.records.read(records)
    fits = io.records.fit(table, skip_unfit=True)
    answer = io.records.answer(table, fits)
    parts = io.intervals.read(answer.tables["fits"], pm_cost=1, failure_cost=6)
    return fits, answer, io.intervals.answer(parts)


def test_two_like_lives_show_little():
    records = pd.DataFrame({"time": [147.5, 161.4, 10.2], "event": ["failed"] * 2 + ["censored"]})
    _, fitted, advised = fitted_and_advised(records)
    assert "do not show wear-out" in str(fitted) and "With only 2 failures" in str(fitted)
    assert "the shape may be 1 or below" in str(advised)
    assert advised.tables["intervals"]["age_high"].isna().all()


def test_the_range_of_the_pm_age_follows_the_shapes_interval():
    life = lifetimes.Weibull(6, 100)
    fits, _, advised = fitted_and_advised(doubts.records(life, "complete", 2, 100, seed=1))
    ranges = advised.tables["intervals"].set_index("component").fillna(math.inf)
    unsure = [name for name, fit in fits.items() if not fit.wears_out]
    assert unsure and (ranges.loc[unsure, "age_high"] == math.inf).all()
    true = lifetimes.age_replacement_interval(life, pm_cost=1, failure_cost=6).age
    assert ((ranges["age_low"] <= true) & (true <= ranges["age_high"])).mean() >= 0.9
