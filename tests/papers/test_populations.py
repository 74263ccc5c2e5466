from dataclasses import replace

import numpy as np
import pytest

from prodmaint import papers, singlemachine
from prodmaint.papers import hoyningen2015, populations
from prodmaint.papers._baselines import Effort
from prodmaint.papers._studied import studied
from prodmaint.papers.populations import _audit, _study

RECORD = populations.recorded_study()
TWIN = """
from prodmaint import opportunistic
from prodmaint.papers._baselines.opportunistic import Opportunistic
from prodmaint.papers._subject import Subject

class Twin(Opportunistic):
    allowance = Opportunistic.best

SUBJECT = Subject(
    model=opportunistic, published=Twin(opportunistic).best, stream=99, baselines=Twin
)
"""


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


@pytest.mark.parametrize("name", ["aghezzaf2007", "zhou2012", "hoyningen2015.order8"])
def test_the_allowance_has_the_same_cost_if_the_lifetimes_are_believed_rightly(name):
    paper, population = _study.population_named(name)
    truth = population.draw(np.random.default_rng([0, population.stream, 1]), 1)
    known = paper.baselines.allowance(truth, Effort()).objective
    assert paper.against_allowance(truth, replace(truth))["allowance"] == pytest.approx(known)
    assert RECORD.costs.loc[(name, 1), "allowance"] == pytest.approx(known, abs=1e-4)


def test_both_tasks_of_an_instance_fit_the_same_failure_records(add_paper):
    """Here the allowance is the joint plan, so it must cost what that does with each estimate."""
    add_paper("twin", {"_subject.py": TWIN})
    costs = _study.study_of([studied()["twin"]], seed=0, draws=3, sample_sizes=[5]).costs
    assert costs["allowance_5"].tolist() == pytest.approx(costs["joint_5"].tolist())
    assert (costs["joint_5"] > costs["joint"]).all()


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
    (change,) = _audit.audit(full=False, only="zhou2012").changes
    assert change.startswith("populations study, zhou2012 0, joint_10: recorded as")


def test_the_whole_cost_is_the_money_of_a_plan_and_its_delay():
    problem = hoyningen2015.instances(8, 1)[0]
    plan = singlemachine.solve(problem).plan
    whole = plan.repairs * problem.repair_cost + plan.pms * problem.pm_cost
    whole += (plan.makespan - problem.work) * problem.lateness_cost
    recorded = RECORD.costs.loc[("hoyningen2015.order8", 0)]
    assert recorded["best"] + recorded["unavoidable"] == pytest.approx(whole, abs=1e-3)
