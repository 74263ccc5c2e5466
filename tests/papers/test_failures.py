from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, papers
from prodmaint.papers import failures
from prodmaint.papers._studied import studied
from prodmaint.papers.failures import _audit, _study

RECORD = failures.recorded_study()


def test_the_record_has_the_default_settings_and_at_least_50_instances_of_each_model():
    assert RECORD.settings == {
        name: failures.study.__kwdefaults__[name] for name in RECORD.settings
    }
    sizes = RECORD.spread["best_mean"].groupby("paper").count()
    mapped = papers.maps.recorded_study().costs.index.unique("paper")
    assert sizes.min() >= 50 and set(sizes.index) >= set(mapped)


def test_the_simulated_means_scatter_around_the_exact_ones_as_their_errors_say():
    spread = RECORD.spread
    scores = ((spread["best_mean"] - spread["exact"]) / spread["std_error"]).dropna()
    assert len(scores) > 200 and abs(scores.mean()) < 4 / len(scores) ** 0.5
    assert 0.85 < scores.std() < 1.15


def test_a_higher_service_level_is_never_cheaper_nor_a_plan_made_apart():
    costs = {
        plan: RECORD.service[[f"{plan}_{n}_cost" for n in (0.8, 0.9, 0.95, 0.99)]].fillna(1e9)
        for plan in ("joint", "apart")
    }
    assert (np.diff(costs["joint"]) >= -1e-4).all()
    assert (costs["apart"].to_numpy() >= costs["joint"].to_numpy() - 1e-4).all()


def test_the_priced_plants_are_those_with_a_plan_for_the_mean_capacity():
    planned = RECORD.service["joint_mean_cost"].dropna()
    assert RECORD.priced.dropna(how="all").index.equals(planned.index)


@pytest.mark.parametrize("price", [10, 50, 250])
def test_on_fresh_runs_a_plan_for_the_price_is_as_good_as_any_for_a_service_level(price):
    service = RECORD.service
    for ours, theirs in ("joint", "joint"), ("cheapest", "apart"):
        costs = [
            service[f"{theirs}_{n}_cost"] + price * service[f"{theirs}_{n}_late_work"]
            for n in ("mean", 0.8, 0.9, 0.95, 0.99)
        ]
        ratios = (RECORD.priced[f"{ours}_{price}_cost"] / np.fmin.reduce(costs)).dropna()
        # The scenarios are a sample, so a plan can lose a little by their luck.
        assert len(ratios) > 100 and ratios.mean() < 1 and ratios.max() < 1.02


def test_a_study_can_still_be_made_of_four_tables():
    tables = RECORD.spread, RECORD.service, RECORD.repairs, RECORD.averaging
    assert failures.Study(RECORD.settings, *tables).priced.empty


def test_no_belief_beats_the_proved_optimum_for_the_truth():
    costs = RECORD.averaging.loc[["aghezzaf2007", "zhou2012"]].dropna(subset="known")
    assert (costs.min(axis=1) >= costs["known"] - 1e-4).all()


def test_the_levels_are_those_of_each_lines_setting():
    levels = RECORD.levels("repairs", "chen2015")
    assert set(levels["Jobs"]) == {6, 10} and len(levels) == len(RECORD.repairs.loc["chen2015"])
    with pytest.raises(InvalidInputError, match="must be one of 'chen2015'"):
        RECORD.levels("repairs", "zhou2012")


@pytest.mark.slow
def test_a_record_that_has_moved_is_caught_and_a_small_study_has_its_columns(monkeypatch):
    paper = studied()["zhou2012"]
    paper = replace(paper, subject=replace(paper.subject, questions={"spread": 1}))
    fresh = _study.study_of([paper], seed=0, draws=2).spread
    assert fresh.to_numpy() == pytest.approx(RECORD.spread.loc[fresh.index].to_numpy(), abs=1e-4)

    moved = RECORD.spread.loc[fresh.index]
    moved.loc[fresh.index[0], "best_p95"] *= 1.001
    others = {name: getattr(RECORD, name)[:0] for name in _study.QUESTIONS}
    record = replace(RECORD, **others | {"spread": moved})
    monkeypatch.setattr(_audit, "recorded_study", lambda: record)
    (change,) = _audit.audit(full=False).changes
    assert change.startswith("failures study, spread zhou2012 0, best_p95: recorded as")
