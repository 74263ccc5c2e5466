import pytest

from prodmaint import lotsizing, papers, studies
from prodmaint.papers import aghezzaf2007


def cost(capacity):
    return lotsizing.solve(aghezzaf2007.example(capacity=capacity)).objective


def press_once_there_is_a_plan(clock):
    """A search that has a plan answers Ctrl-C with it, and raises nothing."""
    cost(9)
    clock.ctrl_c_at, clock.looks = clock.looks - 1, 0
    cost(9)
    assert clock.looks >= clock.ctrl_c_at
    clock.looks = 0


def test_a_search_that_ctrl_c_cut_short_stops_the_study_and_is_not_saved(clock, tmp_path):
    press_once_there_is_a_plan(clock)
    tasks = {"tight": {"capacity": 9}, "roomy": {"capacity": 15}}
    with pytest.raises(KeyboardInterrupt):
        studies.run(cost, tasks, checkpoints=tmp_path)
    assert not list(tmp_path.glob("*.json"))


def test_nor_does_it_count_as_a_claim_that_has_moved(clock, monkeypatch):
    press_once_there_is_a_plan(clock)
    monkeypatch.setattr(aghezzaf2007, "claims", lambda: [cost(9)])
    with pytest.raises(KeyboardInterrupt):
        papers.get("aghezzaf2007").recompute()
