from dataclasses import replace

import pytest

from prodmaint import papers, singlemachine
from prodmaint.papers import hoyningen2015, populations
from prodmaint.papers.populations import _audit

RECORD = populations.recorded_study()


def test_the_record_has_the_default_settings_and_at_least_50_instances_of_each_model():
    defaults = {name: populations.study.__kwdefaults__[name] for name in RECORD.settings}
    assert RECORD.settings == defaults | {"sample_sizes": list(defaults["sample_sizes"])}
    sizes = RECORD.costs.groupby("population").size()
    assert sizes.min() >= 50
    assert set(sizes.index) == RECORD.labels.keys()
    mapped = papers.maps.recorded_study().costs.index.unique("paper")
    assert {name.partition(".")[0] for name in sizes.index} >= set(mapped)


def test_no_plan_beats_a_proved_optimum():
    costs = RECORD.costs.loc[["aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015.order8"]]
    assert (costs.drop(columns="unavoidable").min(axis=1) >= costs["best"] - 1e-4).all()


def test_order_8_agrees_with_an_independent_replication():
    costs = RECORD.costs.loc["hoyningen2015.order8"]
    gaps = 100 * (costs["published"] / costs["best"] - 1)
    assert (round(gaps.mean(), 1), round(gaps.max(), 1)) == (10.2, 59.4)


@pytest.mark.slow
def test_a_fixed_sequence_can_be_far_from_the_optimum():
    problem = hoyningen2015.instances(8, 4)[0]
    fixed, best = singlemachine.solve(problem, rule="sequence"), singlemachine.solve(problem)
    assert fixed.objective / best.objective == pytest.approx(1.278, abs=1e-3)


@pytest.mark.slow
def test_a_record_that_has_moved_is_caught(monkeypatch):
    costs = RECORD.costs.copy()
    costs.loc[("zhou2012", 0), "joint_10"] += 1
    monkeypatch.setattr(_audit, "recorded_study", lambda: replace(RECORD, costs=costs))
    (change,) = _audit.audit(full=False).changes
    assert change.startswith("populations study, zhou2012 0, joint_10: recorded as")


def test_the_whole_cost_is_the_money_of_a_plan_and_its_delay():
    problem = hoyningen2015.instances(8, 1)[0]
    plan = singlemachine.solve(problem).plan
    whole = plan.repairs * problem.repair_cost + plan.pms * problem.pm_cost
    whole += (plan.makespan - problem.work) * problem.lateness_cost
    recorded = RECORD.costs.loc[("hoyningen2015.order8", 0)]
    assert recorded["best"] + recorded["unavoidable"] == pytest.approx(whole, abs=1e-3)
