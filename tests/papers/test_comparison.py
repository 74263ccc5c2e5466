import pytest

from prodmaint import papers

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("paper", papers.maps.recorded_study().costs.index.unique("paper"))
def test_joint_planning_saves_and_a_huge_sample_is_as_good_as_the_truth(paper):
    known = papers.comparison.costs(paper)
    assert known["joint"] < known["apart"]
    assert papers.comparison.costs(paper, failures=20_000) == pytest.approx(known, rel=0.03)


def test_no_estimate_beats_the_optimum_for_the_truth():
    known = papers.comparison.costs("zhou2012")["joint"]
    estimated = [papers.comparison.costs("zhou2012", 5, seed)["joint"] for seed in range(5)]
    assert min(estimated) >= known and len(set(estimated)) > 1


def test_the_flow_shop_planned_apart_costs_the_mean_of_its_tied_sequences():
    assert papers.comparison.costs("chen2015")["apart"] == (47_915 + 53_539) / 2
